"""`ladder` from the names in hit lists: from tables to the fit, and from the fit to a table."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from kovats.api._result import Result
from kovats.api.steps import library_use
from kovats.arrays import Bools, Floats
from kovats.errors import InputError, counted
from kovats.formats.meaning.borrowed_rungs import INFERRED, REJECTED
from kovats.formats.meaning.hit_list import Hit, read_hits
from kovats.formats.table import Table
from kovats.formats.text.numbers import formatted, significant
from kovats.formats.times import read_times
from kovats.messages import headline
from kovats.retention.inference import Inference, infer
from kovats.retention.trust import Claims
from kovats.retention.units import conversion
from kovats.settings import setting

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Peaks:
    """The peaks of all runs, each with its first hit."""

    hits: list[Hit]
    times: Floats
    runs: list[str]
    unit: str | None


def from_names(
    tables: Sequence[Table],
    choice: library_use.LibraryChoice,
    name_column: str | None,
    scale: str,
) -> Result:
    peaks = _peaks_in(tables, name_column)
    reference = library_use.load_reference(choice, scale, choice.temperature is not None)
    found = [
        [row for row in one.rows if not np.isnan(reference.index[row])]
        for one in library_use.look_up(reference, peaks.hits)
    ]
    known = np.array([peak for peak, rows in enumerate(found) if len(rows) == 1], dtype=np.int64)
    compounds = np.array([found[peak][0] for peak in known], dtype=np.int64)
    offset_sd = reference.model.offset_size * reference.width
    spreads = np.hypot(reference.spread[compounds], offset_sd)
    claims = Claims(peaks.times[known], reference.index[compounds], spreads, compounds)
    try:
        inference = infer(claims, peaks.times, offset_sd)
    except InputError as error:
        raise InputError(
            f"{error.message}; check {setting('phase')} and {setting('derivative')}, or add "
            "more hit lists of the same sequence"
        ) from error
    first = known[np.unique(inference.joined, return_index=True)[1]]
    names = [peaks.hits[peak].name or peaks.hits[peak].cas for peak in first]
    is_estimate = np.zeros(len(first), dtype=bool)
    _report(inference, len(peaks.hits) - len(known))

    def plot() -> bytes:
        from kovats.plots.named_ladder import draw_named_ladder

        return draw_named_ladder(inference, names, is_estimate, peaks.unit)

    table = _as_table(inference, names, is_estimate, peaks.unit, scale)
    return Result(table, {"plot": plot})


def _peaks_in(tables: Sequence[Table], name_column: str | None) -> _Peaks:
    all_times = [read_times(table) for table in tables]
    unit = next((times.unit for times in all_times if times.unit), None)
    first_hits: dict[tuple[str, float], Hit] = {}
    for table, times in zip(tables, all_times, strict=True):
        samples = table.sample_names()
        runs = [table.label] * len(table) if samples is None else samples.to_list()
        values = times.values * conversion(times.unit, unit)
        for hit in read_hits(table, name_column)[: len(table)]:
            if not np.isnan(values[hit.row]):
                first_hits.setdefault((runs[hit.row], values[hit.row]), hit)
    run_of_peak, time_of_peak = zip(*first_hits, strict=True)
    return _Peaks(list(first_hits.values()), np.array(time_of_peak), list(run_of_peak), unit)


def _report(inference: Inference, unusable: int) -> None:
    trusted, indices = inference.trusted, inference.rungs.indices
    headline(
        f"{indices.min():.0f} to {indices.max():.0f}, inferred from names: "
        f"{trusted.sum()} trusted, {(~trusted).sum()} rejected"
    )
    log.warning(
        "this ladder rests on the hit list's names, not on injected standards; its indices have an "
        f"uncertainty of about {np.median(inference.fitted.uncertainties[trusted]):.0f} units"
    )
    if unusable:
        log.info(f"{counted(unusable, 'peak')} without a name, or without one index for it")


def _as_table(
    inference: Inference, names: list[str], is_estimate: Bools, unit: str | None, scale: str
) -> Table:
    claims, trusted, between = inference.claims, inference.trusted, inference.between
    fitted, left_out = inference.fitted, inference.left_out
    if_trusted = np.where(trusted, 1.0, np.nan)
    notes = [
        "trusted" if is_trusted else f"the other names put this peak at {index:.0f}"
        for is_trusted, index in zip(trusted, fitted.indices, strict=True)
    ]
    named = {
        "retention_index": formatted(if_trusted * fitted.indices, 2),
        "rt": claims.times,
        "status": np.where(trusted, INFERRED, REJECTED),
        "note": notes,
        "name": names,
        "library_ri": formatted(claims.indices, 1),
        "library_basis": np.where(is_estimate, "estimate", "measured"),
        "ri_uncertainty": formatted(if_trusted * fitted.uncertainties, 2),
        "ri_left_out": formatted(if_trusted * left_out.indices, 2),
        "ri_left_out_uncertainty": formatted(if_trusted * left_out.uncertainties, 2),
    }
    tracing = {
        "retention_index": formatted(between.indices, 2),
        "rt": between.times,
        "status": INFERRED,
        "note": "a point on the fitted curve",
        "ri_uncertainty": formatted(between.uncertainties, 2),
    }
    rows = pl.concat([pl.DataFrame(named), pl.DataFrame(tracing)], how="diagonal")
    rows = rows.sort("rt", maintain_order=True)
    released: dict[str, pl.Series | Sequence[object]] = {
        "carbon_number": [""] * len(rows),
        "retention_index": rows["retention_index"],
        "rt": significant(rows["rt"].to_numpy(), 10),
        "status": rows["status"],
        "rt_unit": [unit] * len(rows),
        "ri_scale": [scale] * len(rows),
    }
    rest = {column.name: column for column in rows if column.name not in released}
    return Table.of("ladder from names", released | rest)
