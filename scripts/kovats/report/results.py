"""Read the output of `index`, `match` or `verify` back in, for the report."""

import logging
from dataclasses import replace

import numpy as np

from kovats.arrays import Floats
from kovats.errors import InputError
from kovats.formats.meaning.hit_list import read_hits
from kovats.formats.meaning.indices import read_indices
from kovats.formats.meaning.sample_areas import sample_area_columns
from kovats.formats.table import Table
from kovats.formats.times import has_times, read_times
from kovats.identify.names import clean_cas, spellings
from kovats.report.peaks import Peak, Record
from kovats.retention.units import conversion

log = logging.getLogger(__name__)

_RECORDED = (
    "ri_method ri_scale ri_status ri_rungs ri_drift ri_warning holdup_time library_phase "
    "library_name prior"
)
_PEAK_TEXTS = (
    "candidate candidate_id candidate_cas checked_as isomer_open verdict surviving_hits sources "
    "ri_status ri_warning"
)
_PEAK_FIGURES = "probability library_ri library_sd library_labs ri_offset"
_VERDICTS = {"consistent", "plausible", "doubtful", "excluded", "not_in_library", "not_checked"}


def read_peaks(table: Table, name: str, record: Record, indexed_only: bool) -> list[Peak]:
    """One peak for each sample that it has an area in. Notes what was done in `record`."""
    is_ranked = {"rank", "candidate"} <= set(table.headers)
    tool = "verify" if "verdict" in table.headers else "match" if is_ranked else ""
    if is_ranked:
        table = table.take(np.flatnonzero(~(table.numbers(table.named("rank")) > 1)))
    for key in _RECORDED.split():
        record.add(key, table.result_column(key).unique(maintain_order=True).to_list())
    record.add("tool", [tool])
    record.add("spectra", ["used"] * any(table.result_column("spectral_score")))
    peaks = _described(table, tool, _times(table, record))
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
        log.warning(f"the chromatogram is drawn against the index ({error.message})")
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


def _described(table: Table, tool: str, times: Floats) -> list[Peak]:
    indices = read_indices(table)
    cells = {key: table.result_column(key).to_list() for key in _PEAK_TEXTS.split()}
    figures = {key: table.numbers(table.named(key)) for key in _PEAK_FIGURES.split()}
    if strange := set(cells["verdict"]) - _VERDICTS - {""} if tool == "verify" else None:
        raise InputError(
            f"{table.label}: '{min(strange)}' is not a verdict of the verify tool; "
            "use its output unchanged"
        )
    has_names = tool != "match" and (table.find("name"), table.find("cas")) != (None, None)
    hits = read_hits(table, None) if has_names else None
    peaks = []
    for row in range(len(table)):
        text = {key: column[row] for key, column in cells.items()}
        name, cas = text["candidate"], text["candidate_cas"]
        if hits:
            own = (spellings(hits[row].name) or [hits[row].cas])[0]
            # A name that left its isomer open keeps its own spelling: the index did not settle it.
            name = own if own and text["isomer_open"] else text["checked_as"] or own
            cas = clean_cas(hits[row].cas)
        verdicts = {"verify": text["verdict"], "match": "candidate" if name else "", "": ""}
        peak = Peak(
            sample="",
            time=times[row],
            index=indices[row],
            percent=np.nan,
            name=name,
            compound_id=text["candidate_id"],
            cas=cas,
            verdict=verdicts[tool],
            probability=figures["probability"][row] if tool == "match" else np.nan,
            library_index=figures["library_ri"][row],
            library_sd=figures["library_sd"][row],
            library_labs=figures["library_labs"][row],
            offset=figures["ri_offset"][row],
            sources=tuple(filter(None, text["sources"].split(";"))),
            note=_note(text),
        )
        peaks.append(peak)
    return peaks


def _note(text: dict[str, str]) -> str:
    notes = []
    if text["ri_status"] == "extrapolated":
        notes.append("index extrapolated")
    if text["ri_warning"]:
        notes.append("suspect rung in the ladder")
    if text["verdict"] == "excluded" and text["surviving_hits"] not in ("", "none"):
        notes.append(f"other hits not excluded: {text['surviving_hits']}")
    return "; ".join(notes)
