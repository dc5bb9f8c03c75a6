"""Tables as people save them."""

import csv
import io
import zipfile

import openpyxl
import polars as pl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from conftest import DATA
from kovats.errors import InputError
from kovats.formats import source
from kovats.formats.reader import read_table
from kovats.formats.source import Source
from kovats.formats.times import read_times

NAMES = [
    "limonene",
    "1,8-cineole",
    "methyl salicylate",
    "Öl; süß",
    'the "big" one',
    "C10",
    "2-nonanone",
]
HEADERS = [
    "RT",
    "rt",
    "R.T.",
    "RETENTION TIME",
    "Retentionszeit",
    "Temps de rétention",
    "Tiempo de retención",
    "tR",
]


@st.composite
def saved_tables(draw):
    times = draw(
        st.lists(st.integers(100, 299_999).map(lambda n: n / 100), min_size=2, max_size=12)
    )
    names = [draw(st.sampled_from(NAMES)) for _ in times]
    separator, mark = draw(st.sampled_from(",;\t")), draw(st.sampled_from(".,"))
    thousands = draw(st.sampled_from(["", " ", "'", "," if mark == "." else "."]))
    unit_in = draw(st.sampled_from(["header", "row", "cell"]))
    header = draw(st.sampled_from(HEADERS)) + " [s]" * (unit_in == "header")
    written = [
        f"{t:,.2f}".translate({44: thousands, 46: mark}) + " s" * (unit_in == "cell") for t in times
    ]
    rows = [["Name", header, "Area"], *[["", "s", "counts"]] * (unit_in == "row")]
    rows += [
        [name, time, str(100 + row)]
        for row, (name, time) in enumerate(zip(names, written, strict=True))
    ]
    if draw(st.booleans()):
        rows.insert(draw(st.integers(2, len(rows))), ["", "", ""])
    rows += [["Total", "", "999"]] * draw(st.booleans())
    order = draw(st.permutations(range(3)))
    rows = [[row[column] for column in order] for row in rows]
    titles = draw(
        st.sampled_from(
            [[], [["Report, day 1"], []], [["Sample Name", "oil"], ["Run time (min)", "45"]]]
        )
    )
    stream = io.StringIO()
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    csv.writer(stream, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(
        titles + rows
    )
    encoding = draw(
        st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
    )
    return stream.getvalue().encode(encoding), names, times


@settings(max_examples=300)
@given(saved_tables())
def test_any_dialect_reads_back_the_same_values(tmp_path, saved):
    content, names, times = saved
    (tmp_path / "file").write_bytes(content)
    table = read_table(Source.at(tmp_path / "file"))
    read = read_times(table)
    assert (table.texts(table.find("name")), read.values.tolist(), read.unit) == (names, times, "s")


@settings(max_examples=250)
@given(st.sampled_from(sorted(DATA.glob("orange_*"))), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, path, data):
    content = path.read_bytes()
    start, stop = sorted(data.draw(st.integers(0, len(content))) for _ in range(2))
    noise = data.draw(st.text('\n\t ,;"#:=[]0.-RT', max_size=6)).encode()
    (tmp_path / "file").write_bytes(
        content[:start] + noise + content[stop:] * data.draw(st.booleans())
    )
    try:
        table = read_table(Source.at(tmp_path / "file"))
        assert len(read_times(table).values) == len(table) > 0
        table.spectra()
    except InputError as error:
        assert str(error).startswith("file: ")


READABLE = {
    "spaces, names with spaces": "Name RT Area\nalpha pinene 4.27 100\nlimonene 6.62 2000\n",
    "spaces, long headers": "Peak Ret Time Compound Name\n1 4.27 alpha pinene\n2 6.62 limonene\n",
    "aligned, empty cell": "Name          RT (min)   Area\nalpha pinene      4.27    100\n      "
    "            "
    "6.62   2000\n",
    "aligned, decimal commas": "Name      RT     Area\npinene    4,27   100,5\nlimonene  "
    "6,62   20,5\n",
    "one column": "RT\n4.27\n6.62\n",
    "one column, decimal commas": "Retentionszeit\n4,27\n6,62\n",
    "one column, no header": "4.27\n6.62",
    "no header": "pinene,4.27\nlimonene,6.62\n",
    "no header, counted": "1\t4.27\n2\t6.62\n",
    "no header, semicolons": "pinene;4,27\nlimonene;6,62\n",
    "no header, spaces": "alpha pinene 4.27\nlimonene 6.62\n",
    "sep line": "sep=;\nname;rt\na;4,27\nb;6,62\n",
    "row names": '"rt","mz"\n"a",4.27,93\n"b",6.62,68\n',
    "mixed units": "name\trt\na\t4.27 min\nb\t397.2 s\n",
    "clock": "name,RT\na,4:16.2\nb,6:37.2\n",
    "both units": "RT (min),RT (s)\n4.27,256\n6.62,397\n",
    "other times beside": "Start RT,Library RT,RT,RT max,RRT,Delta "
    "RT\n4,4.2,4.27,5,1,0.1\n6,6.5,6.62,7,2,0.1\n",
    "stray quotation mark": 'name\trt\n"alpha pinene\t4.27\nlimonene\t6.62\n',
    "repeated header": "name,rt\na,4.27\nPage 2\nname,rt\nb,6.62\n",
    "remarks": "# made today\nname,rt\na,4.27\n# checked\nb,6.62\n\nPrinted by: the lab\n",
    "Russian": "Название;Время удерживания, мин\nпинен;4,27\nлимонен;6,62\n",
    "Chromeleon": "Injection Name:\toil\nInjection Time:\t12:30\nRun Time "
    "(min):\t45.00\n\nIntegration Results\n"
    "No.\tPeak Name\tRetention Time\tArea\tRelative "
    "Area\n\t\tmin\tpA*min\t%\n\tFID\tFID\tFID\tFID\n"
    "1\tpinene\t4.270\t1.5\t25.00\n2\tn.a.\t6.620\t4.5\t75.00\nTotal:\t\t\t6.0\t100.00\n",
    "TotalChrom": "Software Version : 6.3.2        Date : 1/2/2020 10:11:12\nSample Name : oil\n\n"
    "                 DEFAULT REPORT\n\nPeak  Component      Time      Area     Height   Area\n"
    "  #     Name        [min]    [uV*sec]    [uV]     [%]\n----  ------------  ------  "
    "----------  -------  -----\n"
    "   1  alpha pinene   4.270     1500.25   700.10  25.00\n   2                 6.620     "
    "4500.75  2100.30  75.00\n"
    "                            ----------  -------  -----\n                               "
    "6001.00  2800.40 100.00\n\n"
    "Missing Component Report\nAll components were found\n",
    "AMDIS": "FileName\tCAS\tName\tRT\tRI\tWidth\tExpec. RT\tRT-RT(lib)\n"
    "C:\\A.FIN\t80568\t?pinene\t4.270\t928.0\t5 "
    "scans\t4.3\t-0.03\nC:\\A.FIN\t138863\tlimonene\t6.620\t1029\t>6 scans\t6.6\t0.02\n",
    "MSD area percent": "  Data File : A.D\n  Signal     : TIC: A.D\\data.ms\n\n peak  R.T. first  "
    "max last  PK   "
    "peak      corr.   corr.    % of\n"
    "   #   min   scan scan scan  TY  height     area    % max.   total\n ---  ----- ----- ---- "
    "---- ---  -------   -------  ------  -------\n"
    "  1   4.270   855  860  875 rBV  1822685  14727243 100.00%  53.695%\n  2   6.620   899  903  "
    "913 rVB2 1155322   9070851  61.59%  33.072%\n\n"
    "                        Sum of corrected areas:    27427479\n\nMETHOD.M Thu Jun 06 "
    "16:31:17 2024\n",
    "Xcalibur": "PEAK LIST\noil.raw\nRT: 0.00 - 45.00\nNumber of detected peaks: 2\nApex RT\tStart "
    "RT\tEnd RT\tArea\t%Area\n4.27\t4.2\t4.3\t1\t25\n6.62\t6.5\t6.7\t3\t75\n",
    "two-line header": "Peak\tRetention\tPeak\nNo.\tTime\tArea\n1\t4.27\t10\n2\t6.62\t30\n",
}


@pytest.mark.parametrize("kind", READABLE)
def test_layouts(kovats, kind):
    encoding = "cp1251" if kind == "Russian" else "utf-8"
    assert kovats("import", kovats.file(READABLE[kind], encoding=encoding)).numbers("rt") == [
        4.27,
        6.62,
    ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("name\trt\na\t1,234\nb\t2,345\n", "--decimal"),
        ("name\trt\na\t987\nb\t1.234\n", "--decimal"),
        ("name,rt\na,4,27\nb,6,62\n", "line 2 has 3 cells under 2 headers"),
        ("name,area,rt\npinene,5,4.27\n1,8-cineole,9,6.62\n", "line 3"),
        ("name,rt,area\na,4.27,1\nb,5.1,2\nc,6", "truncated"),
        ("RT 1,RT 2\n4.2,4.4\n6.1,6.3\n", "'RT 1', 'RT 2'); choose one with --rt-column"),
        ("a,4.27,100.5\nb,6.62,300.5\n", "--rt-column"),
        ("name,mass\na,93\n", "--rt-column"),
        ("name\trt\na\t4,266\nb\t5.07\nc\t6.6\n", "mixes decimal marks"),
    ],
)
def test_an_ambiguous_table_is_refused_with_the_cause(kovats, content, expected):
    assert expected in kovats.refuses("import", kovats.file(content))


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("name\trt\na\t1,234\n", ["--decimal", "comma"], 1.234),
        ("name\trt\na\t1,234\n", ["--decimal", "point"], 1234),
        ("name\trt\tarea\na\t1,234\t0,5\n", [], 1.234),
        ("name\tRT (min)\na\t1,234\n", [], 1.234),
        ("name;rt\na;1,234\n", [], 1.234),
        ('name,rt\na,"1,234"\n', [], 1234),
        ("name;rt;area\na;1.234;0,5\nb;987;1,5\n", [], 1234),
        ("RT 1,RT 2\n4.2,4.4\n", ["--rt-column", "rt 2"], 4.4),
        ("RT,other\n4.2,4.4\n", ["--rt-column", "2"], 4.4),
    ],
)
def test_what_settles_a_table_also_reaches_the_next_tool(kovats, content, options, expected):
    for first in (["import"], ["holdup", "--time", "0.5"]):
        output = kovats(*first, kovats.file(content), *options)
        assert kovats("import", output).numbers("rt")[0] == expected


def test_a_row_without_a_time_is_kept_wherever_it_stands(kovats):
    result = kovats(
        "import", kovats.file("name,rt\nfirst,\nb,4.2\nTotal ion,n.d.\nc,5\n\nlast one,\n")
    )
    assert result["name"] == ["first", "b", "Total ion", "c", "last one"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("α-pinene", "cp1253"),
        ("β-pinene", "gbk"),
        ("γ-terpinene", "cp932"),
        ("kwas masłowy", "cp1250"),
        ("Süßholz", "cp1252"),
    ],
)
def test_code_pages(kovats, name, encoding):
    assert kovats("import", kovats.file(f"name,rt\n{name},4.2\n", encoding=encoding))["name"] == [
        name
    ]


def workbook(sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def test_all_sheets_are_kept_or_one_is_chosen(kovats):
    sheets = {
        "notes": [["by", "us"], ["on", "Monday"]],
        "A": [["Title"], [], ["id", "RT (min)"], ["007", 4.27]],
        "B": [["id", "Ret. Time (s)"], [8, 397.2]],
    }
    path = kovats.file(workbook(sheets))
    result = kovats("import", path)
    assert (result["id"], result["sheet"], result.numbers("rt")) == (
        ["007", "8"],
        ["A", "B"],
        [4.27, 6.62],
    )
    assert kovats("import", path, "--sheet", "B")["rt"] == ["397.2"]
    assert "notes, A, B" in kovats.refuses("import", path, "--sheet", "C")


def test_xls_and_parquet(kovats):
    book, old, columnar = xlwt.Workbook(), io.BytesIO(), io.BytesIO()
    sheet = book.add_sheet("peaks")
    for row, value in enumerate(["RT", 4.27, 6.62]):
        sheet.write(row, 0, value)
    book.save(old)
    pl.DataFrame({"RT": [4.27, 6.62], "ions": [[93], [68, 93]]}).write_parquet(columnar)
    for stream in (old, columnar):
        assert kovats("import", kovats.file(stream.getvalue()))["rt"] == ["4.27", "6.62"]


def test_size_limits(kovats):
    with (large := kovats.folder / "large").open("wb") as stream:
        stream.truncate(source.MAX_FILE_BYTES + 1)
    assert "1000 MB" in kovats.refuses("import", large)
    assert "line longer" in kovats.refuses(
        "import", kovats.file("rt\n" + "1" * (source.MAX_LINE_CHARACTERS + 2))
    )
    assert "columns" in kovats.refuses(
        "import", kovats.file("rt" + ",a" * source.MAX_COLUMNS + "\n1,2\n")
    )


def test_workbook_limits(kovats, monkeypatch):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "RT", 1
    book.save(stream)
    assert "stray cells" in kovats.refuses("import", kovats.file(stream.getvalue()))
    monkeypatch.setattr("kovats.formats.workbook.MAX_UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 2 * 10**6)
    assert "unpacks to more" in kovats.refuses("import", kovats.file(stream.getvalue()))


def test_signals_and_samples_of_one_file_are_told_apart(kovats):
    table = "[Peak Table({})]\n# of Peaks\t1\nPeak#\tR.Time\tArea\n1\t{}\t5\n\n"
    head = "[Header]\nData File Name\tC:\\data\\{}.gcd\n\n"
    text = (
        head.format("a")
        + table.format("Ch1", 1.5)
        + table.format("Ch2", 2.5)
        + head.format("b")
        + table.format("Ch1", 3.5)
    )
    result = kovats("import", kovats.file(text))
    assert result["sample"] == ["a.gcd", "a.gcd", "b.gcd"]
    assert [signal[-4:-1] for signal in result["signal"]] == ["Ch1", "Ch2", "Ch1"]
    assert kovats("import", kovats.file(text), "--sheet", "b.gcd")["rt"] == ["3.5"]


def test_our_unit_column_does_not_apply_to_another_time_column(kovats):
    imported = kovats("import", kovats.file("RT (min),Other RT (s)\n4.5,100\n"))
    result = kovats("import", imported, "--rt-column", "Other RT (s)")
    assert (result["rt"], result["rt_unit"]) == (["100"], ["s"])


def test_one_stray_byte_does_not_garble_a_utf8_file(kovats):
    content = "name,rt\nα-pinene,4.2\nβ-pinene,5.1\nγ-terpinene,7\n".encode() + b"\xd6l,9\n"
    assert kovats("import", kovats.file(content))["name"] == [
        "α-pinene",
        "β-pinene",
        "γ-terpinene",
        "Öl",
    ]


def test_peaks_and_ladder_in_one_workbook(kovats):
    path = kovats.file(workbook({"oil": [["RT"], [6]], "alkanes": [["C", "RT"], [10, 4], [11, 8]]}))
    options = ["--sheet", "oil", "--ladder", path, "--ladder-sheet", "alkanes"]
    assert kovats("index", path, *options)["retention_index"] == ["1050.00"]
