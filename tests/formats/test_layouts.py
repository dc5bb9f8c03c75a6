"""Totals, metadata and tables side by side."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kovats.formats.reader import read_table
from kovats.formats.source import Source

TOTALCHROM = """"DEFAULT REPORT"
"Peak","Time","Area","Component","Height","Norm. Area"
"#","[min]","[uV*sec]","Name","[uV]","[%]"
------,------,------,------,------,------
1,5.430,1000.00,"alpha-Pinene",250.00,10.00
2,7.600,6000.00,"Limonene",1500.00,60.00
3,9.330,3000.00,"Linalool",750.00,30.00
"","",------,"",------,------
"","",10000.00,"",2500.00,100.00
"""
STORED = '"Report stored in ASCII file :","c:\\gc\\oil.TX0 "\n'
MISSING = '"Missing Component Report"\n"Component","Expected Retention"\n"Myrcene",6.700\n'
PEAKS = "Name,RT,Area\na,5.43,12.5\nb,7.6,60.1\nc,9.33,20.2\n"


def table_of(text):
    return read_table(Source(None, "file", text.encode()))


@pytest.mark.parametrize(
    "content",
    [
        TOTALCHROM + STORED,
        TOTALCHROM + MISSING + STORED,
        PEAKS + ",,92.8\n",
        PEAKS + "Yhteensä,,92.8\n",
        PEAKS + ",22.36,92.8\n",
        PEAKS + ",0,92.8\n",
        PEAKS.replace("\na,", "\n,,92.8\na,"),
        PEAKS + "合计,,100\n",
        PEAKS + "Monoterpene hydrocarbons,,72.6\nOthers,,20.2\nTotal identified (%),,92.8\n",
        PEAKS.replace("c,", ",,72.6\nc,") + ",,20.2\n,,92.8\n",
        PEAKS.replace("c,", "Sum of terpenes,,72.6\n---,---,---\nc,"),
        "Name;RT;oil A;oil B\na;5,43;1,5;2\nb;7,6;2,5;3\nc;9,33;3;4\n;;7,0;9\n",
        "Time    Area  Height\n5.43    10.0     1.0\n7.60    60.0     6.0\n9.33    30.0     3.0\n"
        "       -----   -----\n       100.0    10.0\n",
    ],
)
def test_totals_are_left_out(kovats, content):
    result = kovats("import", kovats.file(content))
    assert result.numbers("rt") == [5.43, 7.6, 9.33]
    assert "left out" in result.messages


@pytest.mark.parametrize(
    "content",
    [
        PEAKS + ",,7.2\n",
        PEAKS + "d,,50\n",
        PEAKS + "d,12.1,92.8\n",
        PEAKS + '"hexanoic acid, methyl ester",,3\n',
        "Name,RT,Area\na,1,10\nb,2,20\nc,,30\nd,4,40\n",
        "Name,RT,Area\na,1,10\nb,2,20\nc,3,30\nd,-,-\n",
        "Name,RI,%,Class\na,932,0.1,Esters\nb,940,0.1,Esters\nc,,0.2,Esters\nd,999,5,Esters\n",
    ],
)
def test_peaks_that_only_resemble_a_total_are_kept(content):
    assert len(table_of(content)) == 4


@given(st.lists(st.lists(st.integers(1, 10**7), min_size=2, max_size=6), min_size=1, max_size=4))
def test_unlabelled_subtotals_never_count_as_peaks(groups):
    lines = ["RT,Area"]
    for areas in groups:
        lines += [f"{len(lines) + row}.5,{area}" for row, area in enumerate(areas)]
        lines.append(f",{sum(areas)}")
    table = table_of("\n".join([*lines, f",{sum(map(sum, groups))}\n"]))
    assert table.numbers(1).tolist() == [area for areas in groups for area in areas]


@pytest.mark.parametrize(
    "content",
    [
        "oil1\toil2\nRT\tArea\n5.43\t100\t5.83\t200\n6.7\t101\t\t\n",
        "oil1\toil2\nRT\tArea\n5.43\t100\tNA\tNA\n6.7\t101\t5.83\t200\n",
        "oil1,oil2\nRT,Area\n5.43,100,5.83,200\n6.7,101\n",
        "oil1,,oil2,\nRT,Area,RT,Area\n5.43,100,5.83,200\n6.7,101,,\n",
        "oil1;;;oil2;\nRT;Area;;RT;Area\nmin;%;;min;%\n5,43;100;;5,83;200\n6,7;101;;Total;200\n",
        "oil1,,oil2,\nRT,Area,RT.1,Area.1\n5.43,100,5.83,200\n6.7,101,,\n",
    ],
)
def test_tables_side_by_side_are_samples(kovats, content):
    result = kovats("import", kovats.file(content))
    assert result["sample"] == ["oil1", "oil1", "oil2"]
    assert result.numbers("rt") == [5.43, 6.7, 5.83]
    assert [row[1] for row in result.cells[1:]] == ["100", "101", "200"]


def test_decimal_commas_are_no_second_table(kovats):
    assert "shifted" in kovats.refuses("import", kovats.file("Sample,oil\nRT,Area\n5,43,100,5\n"))


def test_chinese_headers_over_a_ruler():
    table = table_of(
        " 峰  保留时间 类型   峰面积     峰高\n----|-------|----|---------|--------|\n"
        "   1   2.629 BB     12.5000   6.1000\n"
    )
    assert table.headers == ["峰", "保留时间", "类型", "峰面积", "峰高"]


def test_samples_beside_one_list_of_names(kovats):
    path = kovats.file("Name,RT,Area,RT,Area\na,5.43,100,5.83,200\n")
    assert kovats("import", path).cells[1:] == [
        ["a", "5.43", "100", "table 1", "5.43"],
        ["a", "5.83", "200", "table 2", "5.83"],
    ]
    assert kovats("import", path, "--rt-column", 4)["rt"] == ["5.83"]


def test_a_row_of_equal_units_is_no_peak():
    assert len(table_of("Name,RI,Area\n,-,-\nlimonene,1029,90\n")) == 1


def test_a_header_over_several_columns():
    table = table_of("Name,RI,,Area,\n,exp,lit,oil A,oil B\nlimonene,1029,1024,90,60\n")
    assert table.headers == ["Name", "RI exp", "RI lit", "Area oil A", "Area oil B"]
    assert len(table) == 1


def test_a_sample_that_is_named_on_its_first_row_only():
    table = table_of("Sample,RT\noil A,1\n,2\noil B,1\n,2\n")
    assert table.sample_names().to_list() == ["oil A", "oil A", "oil B", "oil B"]


def test_settings_with_decimal_commas_are_no_header(kovats):
    settings = (
        '"Delay Time:",0,00,"min","End Time:",20,00,"min"\n"Sampling Rate:",12,5000,"pts/s",,\n'
        '"Sample Volume:",1,000000,"ul","Area Reject:",0,000000\n"Sample Amount:",1,0000\n'
    )
    table = '"Peak","Time","Area"\n"#","[min]","[uV*s]"\n1,"5,430","200,00"\n2,"14,110","200,00"\n'
    result = kovats("import", kovats.file(settings + table))
    assert (result.numbers("rt"), result["rt_unit"][0]) == ([5.43, 14.11], "min")


@pytest.mark.parametrize(
    ("metadata", "line"),
    [
        (
            "Injection Information:\nInjection\toil\nTime\t4:52:02 PM\nWeight\t1,0000\n\n"
            "Chromatogram Data Information:\nTime Min. (min)\t0,000000\nTime Max. (min)\t54,0\n"
            "Data Points\t3241\nDetector\tFID\nSignal Min.\t-0,774900\nChannel\tFID\n\n"
            "Chromatogram Data:\nTime (min)\tStep (s)\tValue (pA)\n",
            "5,{0:03}000\t0,06\t4,{0}\n",
        ),
        ('#"+EI TIC Scan oil.D "\n#Point,X(Minutes),Y(Counts)\n', "{0},5.{0:03},4{0}\n"),
        ("Sample,oil\nTime unit,min\nRate,20\nPoints,120\n", "5.{0:03},4{0}\n"),
        ("Operator: me\nRate 20\nPoints 120\n", "5.{0:03} 4{0}\n"),
    ],
)
def test_a_trace_under_its_metadata(kovats, metadata, line):
    result = kovats(
        "import",
        kovats.file(metadata + "".join(map(line.format, range(120)))),
        *["--rt-column", "1"] * ("Rate" in metadata),
    )
    assert result.numbers("rt") == pytest.approx([5 + step / 1000 for step in range(120)])
