import openpyxl
import pytest

from conftest import DATA

PHASE = ["--phase", "DB-5"]


def verified(kovats, table, name):
    return kovats.file(kovats("verify", kovats.file(table), *PHASE), name)


def test_samples_align_by_compound_and_unknowns_by_index(kovats):
    first = verified(kovats, "name,RI,area\nlimonene,1030,60\n,1200,30\nlinalool,935,10\n", "a.tsv")
    second = verified(kovats, "name,RI,area\n,1202,1\nD-Limonene,1032,2\n,1300,1\n", "b.tsv")
    result = kovats("report", first, second)
    assert result["compound"] == ["Unknown", "Limonene", "Unknown", "Unknown"]
    assert result.numbers("retention_index") == [935, 1031, 1201, 1300]
    assert result.numbers("area_percent a") == [10, 60, 30, None]
    assert result.numbers("area_percent b") == [None, 50, 25, 25]
    assert (result["note"][0], result["references"]) == (
        "Linalool excluded",
        ["", "1, 2, 3", "", ""],
    )


def test_an_area_counts_once_however_many_rows_its_peak_has(kovats):
    hits = verified(
        kovats, "name,RI,area\nlimonene,935,75\nα-pinene,935,75\nlinalool,1100,25\n", "s.tsv"
    )
    result = kovats("report", hits)
    assert (result["compound"], result.numbers("area_percent s")) == (
        ["α-Pinene", "Linalool"],
        [75, 25],
    )
    candidates = kovats("match", kovats.file("RI,area\n935,75\n1100,25\n"), *PHASE)
    assert kovats("report", candidates, "--sample-names", "s").numbers("area_percent s") == [75, 25]


def test_an_improbable_candidate_is_not_named(kovats):
    result = kovats(
        "report", kovats("match", kovats.file("RI\n1030\n"), *PHASE), "--min-probability", 0.95
    )
    assert result["compound"] == ["Unknown"]
    assert result["note"][0].startswith("best candidate: Limonene")


@pytest.mark.parametrize(
    "table",
    [
        "sample,RI,area\nA,1000,1\nA,1100,3\nB,1000,5\n",
        "RI,A Peak area,B Peak area\n1000,1,5\n1100,3,0\n",
    ],
)
def test_one_table_with_many_samples(kovats, table):
    result = kovats("report", kovats.file(table))
    assert (result.numbers("area_percent A"), result.numbers("area_percent B")) == (
        [25, 75],
        [100, None],
    )


def test_the_solvent_can_be_left_out(kovats):
    indexed = kovats(
        "index", kovats.file("rt,area\n2,90\n5,4\n9,6\n"), "--ladder", DATA / "orange_ladder.csv"
    )
    options = [indexed, "--sample-names", "s"]
    assert kovats("report", *options).numbers("area_percent s") == [90, 4, 6]
    assert kovats("report", *options, "--indexed-only").numbers("area_percent s") == [40, 60]


def test_users_text_stays_text(kovats):
    names = ["=1+1", "+cmd $\\frac$", "-2 <b>&", "@SUM(A1)"]
    table = "name,RI,area\n" + "".join(
        f"{name},{1000 + 50 * n},{10**n}\n" for n, name in enumerate(reversed(names))
    )
    kovats(
        "report",
        verified(kovats, table, "=$x^$.tsv"),
        "--title",
        "<para $^$",
        "-o",
        kovats.folder / "out.xlsx",
    )
    book = openpyxl.load_workbook(kovats.folder / "out.xlsx")
    assert [cell.value for cell in book["Compounds"]["B"][1:5]] == names[::-1]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert (kovats.folder / "out.pdf").read_bytes().startswith(b"%PDF")


def test_the_methods_say_what_was_done(kovats):
    def methods(peaks):
        kovats("report", peaks, "--workbook", kovats.folder / "out.xlsx")
        return openpyxl.load_workbook(kovats.folder / "out.xlsx")["Methods"]["A2"].value

    adjusted = kovats("holdup", DATA / "isothermal_peaks.tsv", "--marker", "methane")
    indexed = kovats(
        "index", adjusted, "--ladder", DATA / "isothermal_ladder.tsv", "--method", "kovats"
    )
    text = methods(kovats("match", indexed, "--phase", "wax", "--no-offset", "--prior", "flat"))
    assert all(
        part in text
        for part in ("Kováts", "1.2 min", "for polar columns", "index alone", "does not prove")
    )
    assert not any(
        part in text for part in ("van den Dool", "offset", "often reported", "Tentative")
    )
    assert "taken as given" in methods(DATA / "orange_indices.tsv")


def test_different_scales_are_not_aligned(kovats):
    tables = [kovats.file(f"RI,ri_scale\n1000,{scale}\n") for scale in ("alkane", "fame")]
    assert "different scales" in kovats.refuses("report", *tables)


def test_a_detector_trace_is_drawn(kovats):
    trace = "".join(f"{n / 100},{1 + 99 * (n % 1000 == 662)}\n" for n in range(3000))
    peaks = kovats("index", DATA / "orange_hits.csv", "--ladder", DATA / "orange_ladder.csv")
    sticks, drawn = kovats.folder / "sticks.png", kovats.folder / "drawn.png"
    kovats("report", peaks, "--sample-names", "oil", "--plot", sticks)
    kovats(
        "report",
        peaks,
        "--sample-names",
        "oil",
        "--plot",
        drawn,
        "--trace",
        kovats.file("Time,Signal\n" + trace),
    )
    assert sticks.read_bytes() != drawn.read_bytes()
    assert "not a detector trace" in kovats.refuses(
        "report", peaks, "--plot", drawn, "--trace", DATA / "orange_oil.csv"
    )


@pytest.mark.parametrize(("option", "kind"), [("--pdf", "is a PDF"), ("--plot", "is a plot")])
def test_a_document_as_input_says_what_to_choose(kovats, option, kind):
    """Galaxy offers the newest dataset, which after a report is one of these."""
    document = kovats.folder / "document"
    kovats("report", DATA / "orange_indices.tsv", option, document)
    message = kovats.refuses("report", document)
    assert kind in message and "; choose " in message


def test_a_pdf_behind_a_blank_line_is_no_table(kovats):
    assert "is a document" in kovats.refuses("report", kovats.file("\n%PDF-1.4\n1 0 obj\n"))
