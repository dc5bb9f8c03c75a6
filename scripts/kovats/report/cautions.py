"""The warnings that bear on the whole result, and so travel into the PDF and the workbook."""

from collections.abc import Sequence

import polars as pl

from kovats.errors import listing
from kovats.report.peaks import Measured
from kovats.report.results import Results

_MOST_NAMED = 3


def cautions(tables: Sequence[Results], phases: Sequence[Measured]) -> list[str]:
    found = [warning for phase in phases for warning in _run_warnings(phase, len(tables) > 1)]
    if plain := [table.label for table in tables if not table.peaks["tool"][0]]:
        found.append(
            f"No name in {listing(plain, _MOST_NAMED)} was checked: Match or Verify has not been "
            "run, so there are no literature indices or verdicts."
        )
    return found


def _run_warnings(phase: Measured, has_others: bool) -> list[str]:
    """Each distinct one, with its samples where it is not about all of them."""
    warned = (
        phase.peaks.filter(pl.col("run_warning") != "")
        .group_by("run_warning", maintain_order=True)
        .agg(pl.col("run").unique(maintain_order=True))
    )
    found = []
    for warning, runs in warned.rows():
        names = listing((phase.samples[run].name for run in runs), _MOST_NAMED)
        is_general = len(runs) == phase.peaks["run"].n_unique() and not has_others
        found.append(warning if is_general else f"{names}: {warning}")
    return found
