"""What 1.0.0 released keeps working. Never regenerate tests/stored: users hold such files."""

from pathlib import Path

import pytest

from conftest import DATA, Result

RELEASE = Path(__file__).with_name("stored") / "1.0.0"
LADDER = DATA / "orange_ladder.csv"
OPTIONS = {
    "import": [],
    "holdup": ["--time", "1.5"],
    "index": ["--ladder", LADDER],
    "parameters": ["--holdup", "1.5"],
    "match": ["--phase", "DB-5", "--top", "1"],
    "verify": ["--phase", "DB-5"],
    "predict": ["--ladder", LADDER],
}
ON_TIMES = ["import", "holdup", "index", "parameters"]
ON_INDICES = ["match", "predict"]
NAMED = ["index.tsv", "match.tsv", "verify.tsv", "predict.tsv"]
TAKEN_BY = {
    **dict.fromkeys(["import.tsv", "holdup.tsv", "parameters.tsv"], ON_TIMES),
    **dict.fromkeys(["ladder.tsv", "series.tsv"], ON_TIMES + ON_INDICES),
    **dict.fromkeys(NAMED, (*ON_TIMES, *ON_INDICES, "verify")),
    "report.tsv": ["import", *ON_INDICES, "verify"],
    "library.tsv": ["import", *ON_INDICES, "verify"],
}
MADE_BY = {
    "import.tsv": ["import", DATA / "orange_chemstation.txt"],
    "ladder.tsv": ["ladder", LADDER],
    "holdup.tsv": ["holdup", DATA / "orange_oil.csv", "--time", "1.5"],
    "index.tsv": ["index", DATA / "orange_hits.csv", "--ladder", LADDER],
    "match.tsv": ["match", RELEASE / "outputs" / "index.tsv", "--phase", "DB-5"],
    "verify.tsv": ["verify", RELEASE / "outputs" / "index.tsv", "--phase", "DB-5"],
    "parameters.tsv": ["parameters", DATA / "orange_oil.csv", "--holdup", "1.5"],
    "predict.tsv": ["predict", DATA / "targets.tsv", "--ladder", LADDER, "--phase", "DB-5"],
    "series.tsv": ["predict", "--ladder", LADDER, "--series"],
    "library.tsv": ["library", DATA / "terpenes.msp", DATA / "standards.tsv", "--phase", "DB-5"],
    "report.tsv": ["report", RELEASE / "outputs" / "verify.tsv"],
}


def stored(name):
    return Result((RELEASE / "outputs" / name).read_text(), "")


@pytest.mark.parametrize(
    ("name", "tool"), [(name, tool) for name, tools in TAKEN_BY.items() for tool in tools]
)
def test_a_stored_table_comes_back_whole(kovats, name, tool):
    before = stored(name).cells[1:]
    after = kovats(tool, RELEASE / "outputs" / name, *OPTIONS[tool]).cells[1:]
    assert [row[: len(before[0])] for row in after] == before


@pytest.mark.parametrize("tool", ["import", "holdup", "parameters", "match", "verify", "predict"])
def test_stored_spectra_open(kovats, tool):
    path = RELEASE / "outputs" / "index.msp"
    assert len(kovats(tool, path, *OPTIONS[tool]).rows) == path.read_text().count("Num Peaks")


@pytest.mark.parametrize("name", ["ladder.tsv", "series.tsv"])
def test_a_stored_ladder_gives_limonene_its_index(kovats, name):
    # 1000 + 100 × 0.867 / 3.015
    ladder = RELEASE / "outputs" / name
    assert "1028.76" in kovats("index", DATA / "orange_oil.csv", "--ladder", ladder).text
    assert kovats("ladder", ladder)["rt"] == stored("ladder.tsv")["rt"]


@pytest.mark.parametrize("name", [*NAMED, "report.tsv", "library.tsv", "index.msp"])
def test_a_stored_result_serves_as_a_library_and_makes_a_report(kovats, name):
    path = RELEASE / "outputs" / name
    library = kovats("library", path, "--phase", "DB-5")
    assert all(library["name"])
    assert kovats("match", DATA / "orange_indices.tsv", "--phase", "DB-5", "--library", path).rows
    assert any(kovats("report", path)["retention_index"])


@pytest.mark.parametrize("name", MADE_BY)
def test_released_columns_keep_their_places(kovats, name):
    released = stored(name).cells[0]
    assert kovats(*MADE_BY[name]).cells[0][: len(released)] == released
