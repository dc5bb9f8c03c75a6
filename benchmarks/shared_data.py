"""Other people's files, which lie beside the checkout and are never copied into it."""

import csv
from collections import defaultdict
from pathlib import Path

from kovats.formats.meaning.ladder_table import read_ladders
from kovats.formats.source import ReadOptions, Source
from kovats.retention.ladder import Ladder

SHARED = Path(__file__).resolve().parents[2] / "shared"
REAL = SHARED / "real"

# Every distinct alkane ladder, but for the two with a wrong label.
_ALKANE_LADDERS = {
    "ladders/riassigner_Alkanes_min.csv": None,
    "ladders/msdial_14_n-Alkanes.txt": None,
    "ladders/amdis_chemclipse_calibration2.cal": None,
    "ladders/openchrom_chromatogram1.cal": None,
    "ladders/gnps_mzmine_style_kovats_table.csv": None,
    "ladders/metams_RI.csv": None,
    "ladders/leppert_RT_no_gradient.csv": None,
    "ladders/lucero_Hidrocarbon_RTs.csv": "Current RT in minutes",
    "ladders/simat_RIStandards.csv": None,
    "ladder_runs/pygecko_fid_C8-C29/assignment.tsv": None,
    "ladder_runs/pygecko_mzml_C10-C34/assignment.tsv": None,
    "studies/hylaeae_two_columns/ladder_rtx5.csv": None,
    "studies/hylaeae_two_columns/ladder_wax.csv": None,
    "studies/bee_chc/truth_ladder.csv": "mean_RT",
}
_ASSIGNED_RUNS = ("mzmine_C8-C30", "sigma_C8-C20_2005", "sigma_C21-C40_2005")


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def alkane_ladders() -> dict[str, Ladder]:
    ladders = {
        name: read_ladders(Source.at(REAL / name), ReadOptions(rt_column=column), "alkane")[
            0
        ].ladder
        for name, column in _ALKANE_LADDERS.items()
    }
    for run in _ASSIGNED_RUNS:
        rows = [
            r for r in rows_of(REAL / "ladder_runs" / run / "peaks.tsv") if r["true_carbon_number"]
        ]
        indices = [100 * int(row["true_carbon_number"]) for row in rows]
        ladders[run] = Ladder.of(indices, [float(row["rt"]) for row in rows])
    return ladders


def isothermal_series() -> dict[str, tuple[Ladder, float]]:
    """Each series with its known hold-up time."""
    grouped = defaultdict(list)
    for path in sorted(REAL.glob("isothermal/*/series.tsv")):
        for row in rows_of(path):
            grouped[row["series"]].append(row)
    return {
        name: (
            Ladder.of(
                [100 * int(r["carbon_number"]) for r in rows], [float(r["rt"]) for r in rows]
            ),
            float(rows[0]["measured_holdup"]),
        )
        for name, rows in grouped.items()
    }
