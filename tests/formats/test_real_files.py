"""Other people's files and results."""

import numpy as np
import pytest

from conftest import needs_shared
from shared_data import REAL, SHARED, rows_of

pytestmark = needs_shared
MANIFEST = [
    row
    for name in ("MANIFEST.tsv", "MANIFEST-2.tsv")
    for row in (rows_of(REAL / name) if SHARED.is_dir() else [])
    if row["records"] and not row["path"].endswith(".ELU")
]
RUNS = REAL / "ladder_runs"


@pytest.mark.parametrize("entry", MANIFEST, ids=lambda entry: entry["path"])
def test_record_count_and_first_time(kovats, entry):
    options = ["--rt-column", "Current RT in minutes"] * ("lucero" in entry["path"])
    options += ["--sheet", "1"] * entry["path"].endswith(".xlsx")
    result = kovats(
        "ladder" if entry["path"].startswith("ladders/") else "import",
        REAL / entry["path"],
        *options,
    )
    assert len(result.rows) == int(entry["records"])
    if entry["first_time"]:
        assert result.numbers("rt")[0] == pytest.approx(float(entry["first_time"]))
        assert result.rows[0].get("rt_unit", "") in (entry["unit"], "")


@pytest.mark.parametrize(
    ("case", "options", "inside"),
    [
        ("msdial_standards_run07", [], 28),
        ("orange_oil_linear", [], 9),
        ("orange_oil_log_kovats_holdup", ["--method", "kovats", "--holdup", 95 / 60], 11),
        ("riassigner_xcms", [], 4424),
        ("targetsearch_fame_fiehn", [], 1883),
    ],
)
def test_indices_agree_with_other_programs(kovats, case, options, inside):
    folder = REAL / "indices" / case
    rows = kovats("index", folder / "peaks.tsv", "--ladder", folder / "ladder.tsv", *options).rows
    differences = [
        float(row["retention_index"]) - float(row["expected_ri"])
        for row in rows
        if row["ri_status"] == "ok"
    ]
    assert len(differences) == inside
    assert np.abs(differences).max() < 0.006


@pytest.mark.parametrize(
    ("pattern", "anchor", "seconds"),
    [
        ("fastgc*/Leppert*", "C12=0.43", 1),
        ("pygecko*/*.xy", "C12=4.57", 1),
        ("sigma_C8*/STD*", "C12=8.43", 1),
        ("sigma_C21*/STD*", "C25=34.9", 1),
        ("mzmine*/*.csv", "C12=15.9", 1),
        ("mzmine*/*.mgf", None, 60),
    ],
)
def test_ladder_runs_get_their_true_numbers(kovats, pattern, anchor, seconds):
    (run,) = RUNS.glob(pattern)
    (truth,) = run.parent.glob("*.tsv")
    expected = {
        number: float(row["rt"]) * seconds
        for row in rows_of(truth)
        if (number := row.get("carbon_number") or row.get("true_carbon_number"))
    }
    if "fastgc" in pattern:
        expected["8"] = 0.159  # a peak in step with the series, ahead of the authors' list
    result = kovats("ladder", run, *["--anchor", anchor] * bool(anchor))
    assert dict(zip(result["carbon_number"], result.numbers("rt"), strict=True)) == pytest.approx(
        expected, abs=0.001 * seconds
    )
    assert set(result["status"]) == {"ok"}


def test_a_total_row_does_not_halve_the_areas(kovats):
    areas = kovats("import", REAL / "peaks/totalchrom.TX0").numbers("Area")
    assert 100 * areas[0] / sum(areas) == pytest.approx(6.79, abs=0.005)


def test_numbers_that_wrap_inside_a_box(kovats):
    areas = kovats("import", REAL / "peaks/openlab_boxed.txt").numbers("Area")
    assert (areas[0], sum(areas)) == (53.0992, pytest.approx(14465.9079, abs=0.001))


def test_a_sheet_of_hits_is_joined_to_its_peaks(kovats):
    result = kovats("import", REAL / "peaks/shimadzu_hits.xlsx")
    assert (len(result.rows), result["rt"][0]) == (80, "2.681")
    assert (result["Library RI"][0], result["Library RI 3"][0]) == ("1653", "1128")
    scores = [cell for row in result.rows for key, cell in row.items() if key.startswith("SI")]
    assert sum(map(bool, scores)) == 1875
    assert "Library RI" in kovats.refuses(
        "verify", REAL / "peaks/shimadzu_hits.xlsx", "--sheet", 2, "--phase", "DB-5"
    )


def test_a_real_labelling_mistake_and_a_real_oven_hold(kovats):
    assert "C27/C28" in kovats("ladder", REAL / "ladders/german_Alkanmix-FID.csv").messages
    assert "warning" not in kovats("ladder", REAL / "ladders/msdial_14_n-Alkanes.txt").messages


def test_real_ambiguities_are_refused(kovats):
    peaks = REAL / "peaks/xcms_variable_metadata.csv"
    assert "--ladder-unit" in kovats.refuses(
        "index", peaks, "--ladder", REAL / "ladders/riassigner_Alkanes_min.csv"
    )
    assert "--ladder-rt-column" in kovats.refuses(
        "index", peaks, "--ladder", REAL / "ladders/lucero_Hidrocarbon_RTs.csv"
    )


def test_k_and_the_separation_factor_agree_with_the_instrument(kovats):
    result = kovats("parameters", REAL / "peaks/shimadzu_labsolutions.txt", "--holdup", 1.843)
    np.testing.assert_allclose(result.numbers("retention_factor"), result.numbers("k'"), atol=0.003)
    np.testing.assert_allclose(
        result.numbers("separation_factor")[2:], result.numbers("Sep.Factor")[2:], rtol=0.005
    )


def test_the_limonene_oxide_at_928_is_excluded(kovats):
    folder = REAL / "indices/orange_oil_linear"
    result = kovats(
        "verify",
        kovats("index", folder / "peaks.tsv", "--ladder", folder / "ladder.tsv"),
        "--phase",
        "DB-5",
    )
    assert [row["rt"] for row in result.rows if row["verdict"] == "excluded"] == ["4.27"]


def test_accurate_masses_are_recognised_and_quadrupole_decimals_are_not(kovats):
    records, options = (
        SHARED / "massbank/NILU.txt",
        ["--phase", "DB-5", "--top", 1, "--derivative", "any"],
    )
    result = kovats("match", records, "--library", records, *options)
    assert "accurate mass" in result.messages
    assert np.median(result.numbers("spectral_score")) == 1
    assert (
        "nominal mass"
        in kovats("match", REAL / "peaks/chromatof_2d.csv", "--library", records, *options).messages
    )
