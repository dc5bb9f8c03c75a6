import polars as pl
import pytest
from report_tables import checked, column, methods, printed, sheet

from conftest import DATA
from kovats import api


def matched(names, **further):
    """Two peaks as `match` writes them, with terpenes for candidates."""
    columns = {
        "Name": names,
        "RI": [935, 1100],
        "rank": 1,
        "candidate": ["α-Pinene", "Linalool"],
        "library_ri": [934, 1099],
        "probability": 0.9,
    }
    return pl.DataFrame(columns | further)


def test_a_candidate_never_replaces_the_users_name():
    result = api.report(matched(["alpha-pinene", "Guaiacol"], compound_class="terpene"))
    assert column(result, "compound") == ["alpha-pinene", "Guaiacol"]
    assert column(result, "library_ri") == [934, None]
    assert column(result, "compound_class") == ["terpene", None]
    assert column(result, "note")[1] == "best candidate: Linalool, p = 0.90"


def test_a_name_from_the_index_alone_is_tentative(monkeypatch):
    result = api.report(matched(["Feature_12", ""], spectral_score=[0.97, None]))
    assert column(result, "identified_by") == [
        "spectrum, measured index",
        "measured index alone (tentative)",
    ]
    assert {"α-Pinene", "Linalool (tentative)"} <= set(printed(result, monkeypatch))


def test_an_estimate_is_never_literature(monkeypatch):
    result = api.report(matched(["", ""], library_basis=["programmed", "estimate"]))
    assert (column(result, "library_ri"), column(result, "estimated_ri")) == (
        [934, None],
        [None, 1099],
    )
    assert "est. 1099" in printed(result, monkeypatch)


def test_the_methods_count_each_basis_and_no_reference_peak():
    bases = ["measured", "estimate", "own standard", "reference peak", ""]
    table = checked(
        *[("s", name, 1000 + 50 * number, 1) for number, name in enumerate("abcde")],
        verdict=["consistent", "plausible", "excluded", "consistent", "not_in_library"],
        verdict_basis=bases,
        ri_method="linear",
        ri_scale="alkane",
        ri_reference="literature indices of 5 compounds",
    )
    result = api.report(table)
    text = methods(result)
    assert "Of 5 named peaks, 3 could be checked" in text
    assert "1 against an index estimated from the structure" in text
    assert "literature indices of 5 compounds" in text
    assert "n-alkanes" not in text
    assert column(result, "verdict")[3] == "not checked"


def test_each_work_that_the_methods_cite_is_in_the_references():
    result = api.report(api.index(DATA / "orange_hits.csv", ladder=DATA / "orange_ladder.csv"))
    assert "van den Dool and Kratz, 1963" in methods(result)
    assert [work[:14] for _, work in sheet(result, "References")[1:]] == ["van den Dool H"]
    assert "Match or Verify has not been run" in result.warnings[0]


def test_a_runs_warning_travels_into_every_document(monkeypatch):
    table = checked(("a", "x", 1000, 1), ("b", "x", 1000, 1), run_warning=["", "One carbon off."])
    result = api.report(table)
    assert result.warnings == ["b: One carbon off."]
    assert sheet(result, "Warnings")[1] == ("b: One carbon off.",)
    assert printed(result, monkeypatch)[1] == "Warning. b: One carbon off."


@pytest.mark.parametrize(
    ("name", "warns"), [("柠檬烯", True), ("ليمونين", True), ("α-пинен", False)]
)
def test_a_name_that_the_font_cannot_print_is_warned_of(name, warns):
    result = api.report(checked(("s", name, 1030, 1)))
    assert result.pdf.startswith(b"%PDF")
    assert any(name in warning for warning in result.warnings) == warns


def test_a_long_table_is_printed_without_its_small_unknowns(monkeypatch):
    rows = [("s", "x" * (n == 0), 1000 + 10 * n, 1 + (n > 87)) for n in range(100)]
    texts = printed(api.report(checked(*rows)), monkeypatch)
    # 87 unknowns of area 1, in a total of 112.
    assert (texts.count("Unknown"), "77.68" in texts) == (12, True)
    assert "87 further unknown peaks, each at most 0.9 %" in texts


def test_markup_in_a_name_or_group_is_printed_as_text(monkeypatch):
    table = checked(("<i>", "<b>x</b> & $a^$", 1030, 1))
    design = pl.DataFrame({"sample": ["<i>"], "group": ["_$\\frac$<"]})
    assert "<b>x</b> & $a^$" in printed(api.report(table, design=design), monkeypatch)


def test_the_index_is_the_one_that_was_compared():
    table = checked(("s", "x", 1030, 1), second=1200, library_ri=1198, delta_ri=2)
    assert column(api.report(table), "retention_index") == [1200]


@pytest.mark.parametrize(
    "edit",
    [lambda text: text, lambda text: text + "Total\t\t\t4\t\t\n", lambda t: t.replace("\t", ";")],
)
def test_results_read_alike_whether_or_not_they_were_edited(kovats, edit):
    texts = [
        checked(("s", '"x"', 1000, 1), ("s", "y", 1100, area)).write_csv(separator="\t")
        for area in (1, 3)
    ]
    result = api.report([kovats.file(texts[0], "a.tsv"), kovats.file(edit(texts[1]), "b.tsv")])
    assert column(result, "compound") == ['"x"', "y"]
    assert (column(result, "area_percent a"), column(result, "area_percent b")) == (
        [50, 50],
        [25, 75],
    )
