"""Spectrum records and hit lists as other programs write them."""

import pytest

from conftest import DATA, needs_shared
from kovats import api
from shared_data import REAL

# 7.2575 min is halfway between its C10 and C11.
LADDER = ("--ladder", DATA / "orange_ladder.csv")
PHASE = ("--phase", "DB-5")
PEAKS = "Num Peaks: 2\n68 999\n93 600\n"


@pytest.mark.parametrize(
    "record",
    [
        "Name: {0}\nSample: {0}\nRT: 7.2575\nNum Peaks: 1\n{1} 10\n\n",
        "BEGIN IONS\nSAMPLE={0}\nRTINSECONDS=435.45\n{1} 10\nEND IONS\n",
    ],
)
def test_one_sample_of_several_keeps_its_records(kovats, record):
    path = kovats.file("".join(record.format(*one) for one in [("a", 41), ("b", 43), ("a", 57)]))
    indexed = kovats("index", path, *LADDER, "--sheet", "a")
    assert "43 10" not in indexed.text
    assert kovats("import", indexed)["spectrum"] == ["41:10", "57:10"]
    assert kovats("import", path, "--sheet", "b")["spectrum"] == ["43:10"]


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ("41,100; 53,200;\n68,999; 93,600;", "41:100 53:200 68:999 93:600"),
        ("41,100 53,200 68,999\n93,600", "41:100 53:200 68:999 93:600"),
        ("(41,100)(53,200)\n(68,999)(93,600)", "41:100 53:200 68:999 93:600"),
        ("41,1 1,5\n53,1 2\n68,1 9,5\n93,1 6", "41.1:1.5 53.1:2 68.1:9.5 93.1:6"),
        ("41 100\n53 200 1\n68 999 1\n93 600", "41:100 53:200 68:999 93:600"),
    ],
)
def test_num_peaks_says_what_a_comma_is(kovats, listed, expected):
    path = kovats.file(f"Name: a\nNum Peaks: 4\n{listed}\n")
    assert kovats("import", path)["spectrum"] == [expected]


def test_a_wrong_num_peaks_is_reported(kovats):
    result = kovats("import", kovats.file(f"Name: a\nNum Peaks: 2\n41 10\n\nName: b\n{PEAKS}"))
    assert "not the number of peaks listed in 1 record (1)" in result.messages


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize(
    "layout", ["Num Peaks: 1\nSMILES: {}\n{} 9\n", "Num Peaks: 1\n{1} 9\nSMILES: {0}\n\n"]
)
def test_a_late_field_stays_in_its_record(kovats, layout, gap, ending):
    text = f"Name: a\n{layout.format('CO', 31)}{gap}Name: b\n{layout.format('CC', 30)}"
    result = kovats("import", kovats.file(text.replace("\n", ending)))
    assert [(row["Name"], row["SMILES"], row["spectrum"]) for row in result.rows] == [
        ("a", "CO", "31:9"),
        ("b", "CC", "30:9"),
    ]


@pytest.mark.parametrize(
    "fields",
    [
        "Name: a\nRETENTIONTIME: [7.25 minute]",
        "Name: a\nRETENTIONTIME: 7.2-7.3",
        "Name: Rt: 7.2500 (Align ID: 1) @ Myrcene",
        "Name: Component at scan 952 (7.250 min) [Model = +66u]",
        "Name: run_RT_7.250_SCAN_614",
        "Name: a\nComment: library RT=9.1, RT=7.25 min",
    ],
)
def test_the_time_is_found_wherever_it_is(kovats, fields):
    assert kovats("import", kovats.file(f"{fields}\n{PEAKS}"))["rt"] == ["7.25"]


def test_erah_names_are_plain(kovats):
    path = kovats.file(f"Name: Rt: 7.25 (Align ID: 1) @ Myrcene\n{PEAKS}")
    assert kovats("import", path)["Name"] == ["Myrcene"]


def test_the_middle_of_an_mgf_range(kovats):
    path = kovats.file("BEGIN IONS\nRTINSECONDS=433.45-437.45\n68 999\nEND IONS\n")
    assert "RETENTIONINDEX=1050.00\n" in kovats("index", path, *LADDER).text


def test_a_library_needs_no_times(kovats):
    result = kovats("import", kovats.file(f"NAME: a\nRETENTIONTIME: -1\nRI: 933\n{PEAKS}"))
    assert result["rt"] == [""]
    assert "has no retention times" in result.messages


@pytest.mark.parametrize(
    ("peaks", "lines"),
    [("( 68 999) ( 93 600)", ["RI"]), ("68 999; 93 600;", ["RETENTIONINDEX", "RI"])],
)
def test_the_index_goes_where_amdis_and_openchrom_look(kovats, peaks, lines):
    written = kovats("index", kovats.file(f"NAME: a\nRT: 7.2575\nNUM PEAKS: 2\n{peaks}\n"), *LADDER)
    assert [line[:-9] for line in written.text.split("\n") if line.endswith(": 1050.00")] == lines
    assert kovats("predict", written, *LADDER)["predicted_rt"] == ["7.2575"]


@pytest.mark.parametrize(
    ("old", "kept"),
    [
        ('Comments: "retention index=1100"', '"retention index_INPUT=1100"'),
        ("Comment: RI=1100 CRI=4", "RI_INPUT=1100 CRI=4"),
        ("Synon: RI: 1100", "Synon: RI_INPUT: 1100"),
        ("AC$CHROMATOGRAPHY: RETENTION_INDEX 1100", "RETENTION_INDEX_INPUT 1100"),
    ],
)
def test_a_nested_index_is_set_aside(kovats, old, kept):
    text = f"Name: a\nRetention_time: 7.2575\n{old}\n{PEAKS}\nName: b RI=1200\nRetention_time: 2\n"
    written = kovats("index", kovats.file(f"{text}{old}\n{PEAKS}"), *LADDER)
    assert written.text.count(kept) == 2
    assert kovats("predict", written, *LADDER)["predicted_rt"] == ["7.2575", ""]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("Name: A\nRI: s=1030/2/1004 n=1020/3/1100 p=1200/7/800", [1030, 1020, 1200]),
        ("Name: A\nRetention_index: Any=990\nComment: n=3", [990]),
        ("Name: A\nRetention_index: a=990/3/5", [990]),
        ("CH$NAME: A\nCH$NAME: B\nAC$CHROMATOGRAPHY: RETENTION_INDEX 1214.5", [1214.5]),
    ],
)
def test_library_values_under_other_tags(kovats, fields, expected):
    result = kovats("library", kovats.file(f"{fields}\n{PEAKS}"), *PHASE)
    assert (set(result["name"]), result.numbers("ri")) == ({"A"}, expected)
    assert "warning" not in result.messages


def test_records_without_name_or_index_are_reported(kovats):
    messages = kovats("library", kovats.file(f"Label: a\nX: 1214\n{PEAKS}"), *PHASE).messages
    assert "no name in 1 record" in messages
    assert "no index in 1 record" in messages


def massbank(name, *lines):
    return "\n".join(
        [
            f"ACCESSION: MSBNK-Lab-{name}",
            f"CH$NAME: {name}",
            *lines,
            "PK$PEAK: m/z\n  68 9 999\n//\n",
        ]
    )


def test_a_deprecated_massbank_record_is_left_out(kovats):
    index = "AC$CHROMATOGRAPHY: KOVATS_RTI 1029"
    bare = "ACCESSION: MSBNK-Lab-C\nDEPRECATED: 2019-11-25 noisy\n//\n"
    text = massbank("A", index) + massbank("B", "DEPRECATED: 2019-11-25 wrong", index) + bare
    result = kovats("library", kovats.file(text), *PHASE)
    assert result["name"] == ["A"]
    assert "2 deprecated records (MSBNK-Lab-B, MSBNK-Lab-C)" in result.messages


@pytest.mark.parametrize("scale", ["alkane", "lee"])
def test_massbank_indices_keep_their_scales(kovats, scale):
    text = massbank("A", "AC$CHROMATOGRAPHY: KOVATS_RTI 1580", "AC$CHROMATOGRAPHY: LEE_RTI 270.2")
    result = kovats("library", kovats.file(text), *PHASE, "--scale", scale)
    assert (result["ri"], result["scale"]) == (["1580", "270.2"], ["alkane", "lee"])


def test_a_records_structure_goes_after_the_released_columns(kovats):
    mona = 'Name: A\nRT: 5\nComments: "SMILES=CCO" "cas=64-17-5"\nNum Peaks: 1\n31 999\n'
    for text in (mona, massbank("A", "CH$SMILES: CCO")):
        *_, spectrum, last = api.import_(kovats.file(text)).table.columns
        assert (spectrum, last.lower()) == ("spectrum", "smiles")


def component(time, extra=""):
    return (
        f"NAME: |SC100|CN1|MP1-MODN:93(%80.0)|AM12|RT{time}|RA0.5|IS180|XN190{extra}|MO2: 93 41\n"
        "RE\n2100 2800 4300\n700 0 \nNUM PEAKS: 3\n(41,200 )(93,999 )\n(77,31 B0.1)\n\n"
    )


def test_amdis_components(kovats):
    text = component("5.4300") + component("6.7000", "|RI1032.5")
    result = kovats("import", kovats.file(text))
    assert (result["rt"], result["rt_unit"]) == (["5.43", "6.7"], ["min"] * 2)
    assert (result["RI"], result["Area"]) == (["", "1032.5"], ["190"] * 2)
    assert result["spectrum"] == ["41:200 77:31 93:999"] * 2
    assert "component 2 stops short" in kovats.refuses("import", kovats.file(text[:-8]))


def hit_list(unknown):
    return (
        f"Unknown: {unknown}          Compound in Library Factor = N/A\n"
        "Hit 1  : <<Limonene>>;<<C10H16>>; MF: 910; CAS:138-86-3; Lib: <<a;b>>; RI: 1030.\n"
        "Hit 2  : <<Camphene>>; <<C10H16>>; MF: 890; CAS: 0; Lib: <<mainlib>>; RI: 952.\n"
    )


def test_nist_hits_are_checked_with_the_index_of_the_unknown(kovats):
    result = kovats("verify", kovats.file(hit_list("ID=0|RT=7.60|RI=1029.2")), *PHASE)
    assert result["verdict"] == ["consistent", "excluded"]
    assert (result["RI"], result["Library RI"]) == (["1029.2"] * 2, ["1030", "952"])


def test_the_index_of_a_search_library_is_never_the_measured_one(kovats):
    path = kovats.file(hit_list("peak 1"))
    assert "run the index tool first" in kovats.refuses("verify", path, *PHASE)
    assert "no retention indices" in kovats.refuses("library", path, *PHASE)


@needs_shared
def test_real_components_and_hits(kovats):
    components = kovats("import", REAL / "spectra" / "amdis_components.ELU")
    assert (len(components.rows), components["rt"][0]) == (509, "5.5127")
    hits = kovats("import", REAL / "peaks" / "nist_ms_search.TXT")
    assert (len(set(hits["Unknown"])), len(hits.rows)) == (3, 30)
