"""Read the output of `index`, `match` or `verify` back in, for the report."""

import logging
from dataclasses import replace

import numpy as np

from kovats.arrays import Floats
from kovats.errors import InputError
from kovats.formats.hits import read_hits
from kovats.formats.runs import sample_area_columns
from kovats.formats.table import Table
from kovats.formats.times import has_times, read_indices, read_times
from kovats.identify.names import clean_cas, spellings
from kovats.report.peaks import Peak, Record
from kovats.retention.units import conversion

log = logging.getLogger(__name__)

_RECORDED = (
    "ri_method ri_scale ri_status ri_rungs ri_drift ri_warning holdup_time library_phase "
    "library_name prior"
)
_VERDICTS = {"consistent", "doubtful", "excluded", "not_in_library", "not_checked"}


def read_peaks(table: Table, name: str, record: Record, indexed_only: bool) -> list[Peak]:
    """One peak for each sample that it has an area in. Notes what was done in `record`."""
    ours = {header.lower(): position for position, header in enumerate(table.headers)}
    tool = (
        "verify" if "verdict" in ours else "match" if "candidate" in ours and "rank" in ours else ""
    )
    if tool and "rank" in ours and "peak" in ours:
        table = table.take(np.flatnonzero(~(table.numbers(ours["rank"]) > 1)))
    for key in _RECORDED.split():
        record.add(key, table.text(ours.get(key)).unique(maintain_order=True).to_list())
    record.add("tool", [tool])
    record.add("spectra", ["used"] * any(table.texts(ours.get("spectral_score"))))
    peaks = _described(table, ours, tool, _times(table, record))
    offsets = [peak.offset for peak in peaks if not np.isnan(peak.offset)]
    record.add("offset", [f"{np.median(offsets):.2f}"] if offsets else [])
    areas, is_percent = _areas(table)
    names = table.sample_names()
    samples = [name] * len(table) if names is None or names.n_unique() == 1 else names.to_list()
    found = []
    for sample, values in areas.items():
        rows = _one_row_each(peaks, samples, values, keep_absent=len(areas) == 1)
        counted = [row for row in rows if not (indexed_only and np.isnan(peaks[row].index))]
        totals: dict[str, float] = {}
        for row in counted:
            totals[samples[row]] = totals.get(samples[row], 0.0) + float(np.nan_to_num(values[row]))
        for row in counted:
            total = 100.0 if is_percent and not indexed_only else totals[samples[row]] or np.nan
            found.append(
                replace(
                    peaks[row], sample=sample or samples[row], percent=100 * values[row] / total
                )
            )
    if not np.isnan(list(areas.values())).all():
        record.add(
            "areas", ["of indexed" if indexed_only else "as given" if is_percent else "of all"]
        )
    return found


def _times(table: Table, record: Record) -> Floats:
    if not has_times(table):
        return np.full(len(table), np.nan)
    try:
        times = read_times(table)
    except InputError as error:  # times only place the peaks in the figure
        log.warning(f"the chromatogram is drawn against the index ({error})")
        return np.full(len(table), np.nan)
    if not record["unit"]:
        record.add("unit", [times.unit or ""])
    return times.values * conversion(times.unit, next(iter(record["unit"]), None))


def _areas(table: Table) -> tuple[dict[str, Floats], bool]:
    """Areas by sample ("" for the table's own), and whether they are percentages already."""
    wide = sample_area_columns(table)
    position = table.find("area")
    if len(wide) > 1 or (wide and position is None):
        return {sample: table.numbers(column) for sample, column in wide.items()}, False
    is_percent = position is None
    position = table.find("area_percent") if is_percent else position
    if position is None:
        log.warning(f"{table.label}: has no area column, so it gets no area percentages")
    else:
        table.say_taken("areas", position)
    return {"": table.numbers(position)}, is_percent


def _one_row_each(
    peaks: list[Peak], samples: list[str], areas: Floats, keep_absent: bool
) -> list[int]:
    """Where a peak is listed once for each hit, the row of its first hit that is not excluded."""
    chosen: dict[object, int] = {}
    for row, peak in enumerate(peaks):
        if keep_absent or areas[row] > 0:
            key = (
                (samples[row], str((peak.time, peak.index, areas[row])))
                if peak.verdict in _VERDICTS and not np.isnan(peak.index)
                else row
            )
            if key not in chosen or (peaks[chosen[key]].verdict == "excluded" != peak.verdict):
                chosen[key] = row
    return list(chosen.values())


def _described(table: Table, ours: dict[str, int], tool: str, times: Floats) -> list[Peak]:
    def texts(key: str) -> list[str]:
        return table.texts(ours.get(key))

    indices = read_indices(table)
    ids, verdicts = texts("candidate_id"), texts("verdict")
    if tool == "match":
        names, numbers = texts("candidate"), texts("candidate_cas")
        verdicts = ["candidate" if name else "" for name in names]
    else:
        names, numbers = [""] * len(table), [""] * len(table)
        if any(table.find(role) is not None for role in ("name", "cas")):
            hits = read_hits(table, None)[: len(table)]
            names, numbers = (
                [(spellings(h.name) or [h.cas])[0] for h in hits],
                [clean_cas(h.cas) for h in hits],
            )
        # A name that left its isomer open keeps its own spelling: the index did not settle it.
        names = [
            own if vague and own else known or own
            for own, known, vague in zip(
                names, texts("checked_as"), texts("isomer_open"), strict=True
            )
        ]
        if strange := set(verdicts) - _VERDICTS - {""}:
            raise InputError(
                f"{table.label}: '{min(strange)}' is not a verdict of the verify tool; use its "
                "output unchanged"
            )
    notes = [
        "; ".join(
            filter(
                None,
                [
                    "index extrapolated" * (status == "extrapolated"),
                    "suspect rung in the ladder" * bool(warning),
                    f"other hits not excluded: {hits}"
                    * (verdict == "excluded" and hits not in ("", "none")),
                ],
            )
        )
        for status, warning, hits, verdict in zip(
            texts("ri_status"), texts("ri_warning"), texts("surviving_hits"), verdicts, strict=True
        )
    ]
    figures = [
        table.numbers(ours.get(key))
        for key in ("probability", "library_ri", "library_sd", "library_labs", "ri_offset")
    ]
    if tool != "match":
        figures[0][:] = np.nan
    sources = [tuple(filter(None, cell.split(";"))) for cell in texts("sources")]
    return [
        Peak(
            "",
            times[r],
            indices[r],
            np.nan,
            names[r],
            ids[r],
            numbers[r],
            verdicts[r],
            figures[0][r],
            figures[1][r],
            figures[2][r],
            figures[3][r],
            figures[4][r],
            sources[r],
            notes[r],
        )
        for r in range(len(table))
    ]
