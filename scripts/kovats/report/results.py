"""Read the output of `index`, `match` or `verify` back in, for the report."""

import logging
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from kovats.arrays import Floats, Ints
from kovats.errors import InputError, listing
from kovats.formats.meaning.hit_list import read_hits
from kovats.formats.meaning.indices import read_indices
from kovats.formats.meaning.sample_areas import sample_area_columns
from kovats.formats.table import Table
from kovats.formats.text import headers
from kovats.formats.times import has_times, read_times
from kovats.report.claims import with_claims
from kovats.report.peaks import WORST_FIRST, Measured, Sample, distinct
from kovats.retention.units import conversion

log = logging.getLogger(__name__)

_TEXTS = """ri_method ri_scale ri_status ri_rungs ri_drift ri_warning ri_reference holdup_time
    library_phase library_name library_basis prior run_warning candidate candidate_id candidate_cas
    checked_as isomer_open verdict verdict_basis surviving_hits sources compound_key compound_class
    contaminant spectral_score""".split()
_FIGURES = """probability library_ri library_sd library_labs ri_offset estimated_ri estimated_low
    estimated_high""".split()
# Headers by which a list shows that its names come from a search with mass spectra.
_SEARCH_SCORE = re.compile(
    r"libraryid|qual(?:ity)?|[rf]?si|[rf]?match|r?mf|.*(?:matchfactor|similarity|dotproduct).*"
)
_FEATURE_NUMBER = ("featureid", "alignmentid", "alignid", "rowid")


@dataclass(frozen=True)
class Results:
    """One table, with `peaks` and `areas` as in `Measured`."""

    label: str
    samples: list[Sample]
    peaks: pl.DataFrame
    areas: pl.DataFrame
    unit: str | None


def read_results(table: Table, name: str) -> Results:
    """`name` is the sample's, unless the table holds several."""
    is_ranked = {"rank", "candidate"} <= set(table.headers)
    tool = "verify" if "verdict" in table.headers else "match" if is_ranked else ""
    if is_ranked:
        table = table.take(np.flatnonzero(~(table.numbers(table.named("rank")) > 1)))
    times, unit = _times(table)
    by_sample, is_percent = _areas(table)
    values = np.column_stack(list(by_sample.values()))
    stated, runs = _runs(table)
    peaks = pl.DataFrame(
        {
            "run": runs,
            "time": times,
            "index": read_indices(table),
            "size": values[:, 0] if len(by_sample) == 1 else np.nansum(values, axis=1),
            "feature": table.text(headers.first_named(table.headers, _FEATURE_NUMBER)),
            **_given_names(table, tool),
            **_own_columns(table, tool),
        },
        nan_to_null=True,
    ).with_columns(tool=pl.lit(tool), searched=_was_searched(table))
    if "" in by_sample:
        names = stated if len(stated) > 1 else [name]
        areas = {"peak": np.arange(len(table)), "sample": runs, "area": values[:, 0]}
    else:
        names = stated = list(by_sample)
        rows, columns = np.nonzero(values > 0)
        areas = {"peak": rows, "sample": columns, "area": values[rows, columns]}
        peaks = peaks.with_columns(run=pl.lit(0, pl.Int64))
    phases = distinct(peaks, "library_phase")
    if len(phases) > 1:
        raise InputError(
            f"{table.label}: mixes phases ({listing(phases)}); give a table for each column"
        )
    samples = [
        Sample(own or name, theirs, "".join(phases), is_percent)
        for own, theirs in zip(names, stated, strict=True)
    ]
    return Results(table.label, samples, peaks, pl.DataFrame(areas), unit)


def _runs(table: Table) -> tuple[list[str], Ints]:
    """The samples that the rows name, in order of appearance, and each row's."""
    names = table.sample_names()
    if names is None:
        return [""], np.zeros(len(table), np.int64)
    own = names.unique(maintain_order=True).to_list()
    return own, names.cast(pl.Enum(own)).to_physical().to_numpy().astype(np.int64)


def _times(table: Table) -> tuple[Floats, str | None]:
    if has_times(table):
        try:
            times = read_times(table)
            return times.values, times.unit
        except InputError as error:  # times only place the peaks in the figure
            log.warning(f"the chromatogram is drawn against the index ({error.message})")
    return np.full(len(table), np.nan), None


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


def _given_names(table: Table, tool: str) -> dict[str, pl.Series]:
    if table.find("name") is None and table.find("cas") is None:
        names = [""] * len(table)
        if tool != "verify" or "candidate" not in table.headers:
            return {"given": pl.Series(names), "given_cas": pl.Series(names)}
    if tool == "match":  # its candidates are not the user's names
        table = replace(table, headers=[h if h != "candidate" else "" for h in table.headers])
    hits = read_hits(table, None)[: len(table)]
    return {
        "given": pl.Series([hit.name or hit.cas for hit in hits]),
        "given_cas": pl.Series([hit.cas for hit in hits]),
    }


def _own_columns(table: Table, tool: str) -> dict[str, pl.Series | Floats]:
    nothing = table.text(None)
    present = {header.lower() for header in table.headers}
    texts = {key: table.result_column(key) if key in present else nothing for key in _TEXTS}
    if tool != "verify":
        texts["verdict"] = nothing
    if strange := set(texts["verdict"].unique()) - set(WORST_FIRST):
        raise InputError(
            f"{table.label}: '{min(strange)}' is not a verdict of the verify tool; "
            "use its output unchanged"
        )
    return {**texts, **{key: table.numbers(table.named(key)) for key in _FIGURES}}


def _was_searched(table: Table) -> bool:
    has_score = any(_SEARCH_SCORE.fullmatch(headers.squash(header)) for header in table.headers)
    return has_score or table.has_spectra()


def by_phase(tables: Sequence[Results], unit: str | None) -> list[Measured]:
    """The tables of each phase put together, with their times in `unit`."""
    phases = list(dict.fromkeys(filter(None, (table.samples[0].phase for table in tables))))
    plain = [table.label for table in tables if not table.samples[0].phase]
    if plain and len(phases) > 1:
        raise InputError(
            f"{plain[0]}: does not say which of the phases ({listing(phases)}) it is from; "
            "run it through Verify or Match first"
        )
    named = list(_with_own_names(tables))
    return [
        _stacked([table for table in named if table.samples[0].phase in ("", phase)], phase, unit)
        for phase in phases or [""]
    ]


def _with_own_names(tables: Sequence[Results]) -> Iterable[Results]:
    """Samples of the same name get their phase, or else their table's number."""
    phases: dict[str, set[str]] = {}
    for sample in (sample for table in tables for sample in table.samples):
        phases.setdefault(sample.name, set()).update(filter(None, [sample.phase]))
    taken: set[str] = set()
    for number, table in enumerate(tables, 1):
        names = [s.name + f" ({s.phase})" * (len(phases[s.name]) > 1) for s in table.samples]
        if taken.intersection(names):
            names = [f"{name} ({number})" for name in names]
        taken.update(names)
        samples = [
            replace(sample, name=name, stated_name=sample.stated_name or sample.name)
            for sample, name in zip(table.samples, names, strict=True)
        ]
        yield replace(table, samples=samples)


def _stacked(tables: Sequence[Results], phase: str, unit: str | None) -> Measured:
    samples: list[Sample] = []
    peak_parts, area_parts, count = [], [], 0
    for table in tables:
        time = pl.col("time") * conversion(table.unit, unit)
        # A run is known by its first sample.
        peak_parts.append(table.peaks.with_columns(time, pl.col("run") + len(samples)))
        area_parts.append(
            table.areas.with_columns(pl.col("peak") + count, pl.col("sample") + len(samples))
        )
        samples += [replace(sample, phase=phase) for sample in table.samples]
        count += len(table.peaks)
    peaks = pl.concat(peak_parts, rechunk=True).with_columns(peak=pl.int_range(count))
    peaks = _each_peak_once(with_claims(peaks))
    places = np.full(count, -1)
    places[peaks["peak"].to_numpy()] = np.arange(len(peaks))
    areas = pl.concat(area_parts, rechunk=True)
    areas = areas.with_columns(peak=places[areas["peak"].to_numpy()]).filter(pl.col("peak") >= 0)
    return Measured(phase, samples, peaks.drop("peak"), areas)


def _each_peak_once(peaks: pl.DataFrame) -> pl.DataFrame:
    """Where a peak is listed once for each hit, the row of its first hit that is not excluded."""
    is_hit = (pl.col("given") != "") & pl.any_horizontal(pl.col("time", "size").is_not_null())
    is_placed = pl.any_horizontal(pl.col("time", "index").is_not_null())
    alone = pl.when(is_hit & is_placed).then(-1).otherwise("peak")
    same_peak = ["run", "time", "index", "size", "feature", alone.alias("alone")]
    is_excluded = pl.col("verdict") == "excluded"
    chosen = peaks.group_by(same_peak).agg(
        pl.col("peak").get(is_excluded.cast(pl.Int8).arg_min()),
        passed_over=pl.when(is_excluded.first() & ~is_excluded.all()).then(pl.col("name").first()),
    )
    return peaks.join(chosen.select("peak", "passed_over"), on="peak", maintain_order="left")
