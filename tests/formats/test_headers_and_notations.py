"""Headers, ways of writing a time, and stray bytes."""

import pytest

from kovats.formats.source import decode
from kovats.formats.text import headers

MEANINGS = {
    "time": "Reten. time [min]|Retention I (min)|Ret. (min)|Elution time|Peak Time|Retent. Zeit|"
    "保留时间(分钟)|保留時間/min|保持時間（分）|ﾘﾃﾝｼｮﾝﾀｲﾑ|出峰时间",
    "name": "Common Name|Compound Name (IUPAC)|Name of the compound|Volatile compounds|"
    "Nombre del compuesto|Peak identity|化合物名称|组分名|成分名|ピーク名",
    "index": "Reten. index|Kovats' index|Retention time index|LRI I|"
    "保留指数|保持指標|保留指数计算值",
    "area": "Raw peak area|Área del pico|峰面积|ピーク面積",
    "area_percent": "Norm. Area [%]|Relative content (%)|相对含量/%|面積％|峰面积百分比",
    "cas": "CAS Reg. No.|CAS号|CAS登録番号",
    "carbon": "No. of carbon atoms|碳数|炭素数",
    None: "Retention II (sec)|Retention factor|Library RI|Library RI 2|Library Name|Method name|"
    "Compound class|Peak(s)|Run time|Height [%]|Area/Height|"
    "相对保留时间|调整保留时间|保留时间偏差|文献保留指数|分子量",
}


@pytest.mark.parametrize(
    ("header", "role"), [(one, role) for role, all_ in MEANINGS.items() for one in all_.split("|")]
)
def test_what_a_header_means(header, role):
    roles = [one for one in MEANINGS if one not in ("time", None)]
    found = [one for one in roles if headers.columns_for([header], one)]
    assert found + ["time"] * bool(headers.time_columns([header])) == [role] * bool(role)


@pytest.mark.parametrize(
    ("header", "name", "encoding"),
    [
        ("名称,保留时间(分)", "柠檬烯", "gbk"),
        ("名稱,滯留時間(分)", "檸檬烯", "big5"),
        ("化合物名,保持時間(分)", "リモネン", "cp932"),
    ],
)
def test_east_asian_code_pages(kovats, header, name, encoding):
    result = kovats("import", kovats.file(f"{header}\n{name},6.62\n", encoding=encoding))
    assert result.cells[1] == [name, "6.62", "6.62", "min"]


@pytest.mark.parametrize(
    "cell", ["[7.25 minute]", "7.25 (min)", "7'15\"", "7 min 15 s", "7分15秒", "7.25分", "0:07:15"]
)
def test_ways_to_write_a_time(kovats, cell):
    result = kovats("import", kovats.file(f"name\tRT\na\t{cell}\n"))
    assert (result["rt"], result["rt_unit"]) == (["7.25"], ["min"])


@pytest.mark.parametrize(
    ("cells", "minutes", "warns"),
    [
        ("6:30 25:03:00", [6.5, 25.05], True),
        ("0:45:00 6:30:00", [0.75, 6.5], True),
        ("0:06:37.2 7:15:00", [6.62, 7.25], True),
        ("0:58:12 1:05:00", [58.2, 65], False),
        ("0:05:00 0:10:00", [5, 10], False),
    ],
)
def test_minutes_that_a_spreadsheet_took_for_hours(kovats, cells, minutes, warns):
    result = kovats("import", kovats.file("RT\n" + cells.replace(" ", "\n")))
    assert result.numbers("rt") == pytest.approx(minutes)
    assert result.messages.count("minutes and seconds") == warns


@pytest.mark.parametrize("header", ["t'R (min)", "t′R", "tR'", "RT’ [min]", "t'(R)"])
def test_adjusted_times_are_not_adjusted_again(kovats, header):
    peaks = kovats.file(f"Name\t{header}\nx\t1.85\n")
    ladder = kovats.file(f"Carbon\t{header}\n18\t1.46\n19\t2.11\n")
    result = kovats("index", peaks, "--ladder", ladder, "--method", "kovats", "--holdup", 0)
    assert result["retention_index"] == ["1864.29"]  # Sigma R8769
    assert "already adjusted" in result.messages
    for path in (peaks, kovats.file(kovats("import", peaks))):
        for tool, *options in (
            ["index", "--ladder", ladder, "--method", "kovats", "--holdup"],
            ["parameters", "--holdup"],
            ["holdup", "--time"],
        ):
            assert "taken off twice" in kovats.refuses(tool, path, *options, 0.7)


def test_the_time_since_injection_is_preferred_to_the_adjusted_one(kovats):
    result = kovats("import", kovats.file("t'R\ttR\n1.85\t2.55\n"))
    assert result["rt"] == ["2.55"]
    assert "adjusted" not in result.messages


@pytest.mark.parametrize("stray", ["\x1a\r\n", "\0\0\0\0", "\x1b\n", "\0\n"])
@pytest.mark.parametrize(
    "content",
    [
        "name,RT\nä,5.43\nb,6.70\n",
        "NAME:a\nRT: 5.43\nNum Peaks:1\n41 200\n\nNAME:b\nRT: 6.70\nNum Peaks:1\n69 800\n",
    ],
)
def test_a_stray_control_byte_is_no_part_of_the_data(kovats, content, stray):
    path = kovats.file(content + stray, encoding="cp1252")
    assert kovats("import", path).numbers("rt") == [5.43, 6.7]


def test_a_control_byte_inside_a_number_does_not_join_its_halves(kovats):
    assert kovats("import", kovats.file("name,RT\na,5\x0143\nb,6.7\n")).numbers("rt") == [None, 6.7]


def test_a_large_utf8_file_with_one_bad_byte_stays_utf8():
    data = b"plain,1\n" * 30_000 + "α-pinene,2\n".encode() * 50 + b"\xd6l,3\n"
    assert decode(data, "large")[0].endswith("α-pinene,2\nÖl,3\n")


def test_a_row_is_one_line_and_a_quotation_mark_is_quoted(kovats):
    text = kovats("import", kovats.file('"Na\nme",RT\n"two\r\nlines",1\n"2""-O-acetyl",2\n')).text
    assert text == 'Na me\tRT\trt\ntwo lines\t1\t1\n"2""-O-acetyl"\t2\t2\n'


def test_cells_as_the_first_release_wrote_them(kovats):
    written = 'Name\tRT\t"a\nnote"\n2"-O-acetyl\t1\t"two\nlines\tand a tab"\n"""b"""\t2\t5" vial\n'
    assert [row[:3] for row in kovats("import", kovats.file(written)).cells] == [
        ["Name", "RT", "a note"],
        ['2"-O-acetyl', "1", "two lines and a tab"],
        ['"b"', "2", '5" vial'],
    ]
