"""MSP, MSL and MGF."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from conftest import DATA

LADDER = DATA / "orange_ladder.csv"
OURS = ("RETENTIONINDEX", "RI_UNCERTAINTY", "RI_METHOD", "RI_SCALE", "RI_STATUS")
PEAK_STYLES = [
    "{} {}\n",
    "{}\t{}\n",
    "{}:{} ",
    "{} {}; ",
    "( {} {}) ",
    '{} {} "b2/0.1"\n',
    "{},{}\n",
    "{} {} 17\n",
    "{},0 {},0\n",
]


@given(
    st.lists(st.tuples(st.integers(30, 600), st.integers(1, 999)), min_size=1, max_size=9),
    st.sampled_from(PEAK_STYLES),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["", "\n"]),
)
def test_peak_lists_in_any_dialect(kovats, peaks, style, ending, gap):
    listed = "".join(style.format(*peak) for peak in peaks).rstrip("\n")
    text = f"Name: x\nRT: 5\nNum Peaks: {len(peaks)}\n{listed}\n{gap}" * 2
    result = kovats("import", kovats.file(text.replace("\n", ending)))
    assert result["spectrum"] == [" ".join(f"{mass}:{height}" for mass, height in peaks)] * 2


@pytest.mark.parametrize(
    ("text", "added"),
    [
        (
            "NAME: ä\r\nRetentionTime: 7.2575\r\nComment: a: b\r\nNum Peaks: "
            "1\r\n41.00\t1e3\r\n\r\n",
            "RETENTIONINDEX: 1050.00\r\n",
        ),
        (
            "COM=x\nBEGIN IONS\nTITLE=a=b\nRTINSECONDS=435.45\n41.0 10\nEND IONS\n",
            "RETENTIONINDEX=1050.00\n",
        ),
        (
            "NAME: a\nRT: 7.2575\nNum Peaks: 0\nNAME: b\nRT: 99\nNum Peaks: 0",
            "RI_STATUS: after_ladder\n",
        ),
    ],
)
def test_index_adds_its_fields_and_leaves_the_rest(kovats, text, added):
    written = kovats("index", kovats.file(text), "--ladder", LADDER).text
    assert added in written
    assert "".join(line for line in written.splitlines(True) if not line.startswith(OURS)) == text


@pytest.mark.parametrize("old", ["-1", "0", "", "0.0"])
def test_a_placeholder_is_no_index(kovats, old):
    path = kovats.file(
        f"NAME: a\nRETENTIONTIME: 7.2575\nRETENTIONINDEX: {old}\nNum Peaks: 1\n41 10\n"
    )
    assert kovats("index", path, "--ladder", LADDER).text.count("RETENTIONINDEX") == 1
    assert "run the index tool first" in kovats.refuses("match", path, "--phase", "DB-5")


def test_an_earlier_index_is_set_aside_and_not_used(kovats):
    text = (
        "NAME: a\nRI:700\nRT: 7.2575\nNum Peaks: 1\n(41 10)\nNAME: b\nRI: 800\nRT: 2\nNum Peaks: "
        "1\n(41 10)\n"
    )
    written = kovats("index", kovats.file(text), "--ladder", LADDER)
    assert "RI_INPUT:700\nRT: 7.2575\nRI: 1050.00\n" in written.text
    assert kovats("predict", written, "--ladder", LADDER)["predicted_rt"] == ["7.2575", ""]


@pytest.mark.parametrize("name", ["orange_spectra.msp", "orange_spectra.mgf"])
def test_a_truncated_file_is_refused(kovats, name):
    assert "record 4 stops short" in kovats.refuses(
        "import", kovats.file((DATA / name).read_bytes()[:-30])
    )
