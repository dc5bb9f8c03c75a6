"""The table, workbook and PDF for a paper."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from kovats.api._result import Result
from kovats.api.steps.checks import tool
from kovats.api.steps.inputs import Input, Inputs, source_of, sources_of
from kovats.arrays import Floats
from kovats.errors import InputError, listing
from kovats.formats.builtin import builtin_sources
from kovats.formats.meaning.chromatogram import read_trace
from kovats.formats.reader import read_document, read_table
from kovats.formats.source import ReadOptions, Source
from kovats.formats.table import Table
from kovats.identify.model import SCALE_WIDTH
from kovats.report import methods
from kovats.report.alignment import align
from kovats.report.paper import Paper
from kovats.report.peaks import Peak, Record
from kovats.report.results import read_peaks
from kovats.retention.units import conversion, differ_by_sixty
from kovats.settings import setting


@tool
def report(
    tables: Inputs,
    *,
    sample_names: str | Sequence[str] | None = None,
    title: str = "Retention indices and composition",
    trace: Input | None = None,
    tolerance: float | None = None,
    min_probability: float = 0.5,
    indexed_only: bool = False,
    design: Input | None = None,
    internal_standard: str | None = None,
    standard_amount: float | None = None,
    drop_contaminants: bool = False,
    min_percent: float | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Result:
    """Line up the results of `verify`, `match` or `index` in the table for a paper.

    The result also has `.workbook`, `.pdf` and `.plot`.
    """
    reading = ReadOptions(sheet, decimal=decimal, encoding=encoding)
    sources = sources_of(tables, "tables", required=True)
    names = _sample_names(sample_names, sources)
    paper = _paper(sources, names, reading, title, tolerance, min_probability, indexed_only)
    signal = None if trace is None else _trace(source_of(trace, "trace"), reading, paper)

    @cache
    def plot() -> bytes:
        from kovats.report.figure import draw_report

        return draw_report(paper, signal)

    def workbook() -> bytes:
        from kovats.report.workbook import workbook

        return workbook(paper)

    def pdf() -> bytes:
        from kovats.report.pdf import pdf

        return pdf(paper, plot())

    table = Table.of("report", {key: column.texts() for key, column in paper.columns.items()})
    return Result(table, {"plot": plot, "workbook": workbook, "pdf": pdf})


def _sample_names(given: str | Sequence[str] | None, sources: Sequence[Source]) -> list[str]:
    if not given:
        return [source.stem for source in sources]
    names = given.split(",", len(sources) - 1) if isinstance(given, str) else given
    if len(names) != len(sources):
        raise InputError(
            f"give {setting('sample_names')} one name for each of the {len(sources)} tables"
        )
    return [name.strip() for name in names]


def _paper(
    sources: Sequence[Source],
    names: Sequence[str],
    reading: ReadOptions,
    title: str,
    tolerance: float | None,
    min_probability: float,
    indexed_only: bool,
) -> Paper:
    record, peaks = Record(), list[Peak]()
    for number, (source, name) in enumerate(zip(sources, names, strict=True), 1):
        own = read_peaks(read_table(source, reading), name, record, indexed_only)
        if {peak.sample for peak in own} & {peak.sample for peak in peaks}:
            own = [replace(peak, sample=f"{peak.sample} ({number})") for peak in own]
        peaks += own
    if not peaks:
        raise InputError(f"{sources[0].label}: has no peak with an index and an area to report")
    for key, what in (("ri_scale", "scales"), ("library_phase", "phases")):
        if len(record[key]) > 1:
            raise InputError(
                f"the tables are on different {what} ({listing(record[key])}), so their indices "
                "cannot be aligned; make a report for each"
            )
    tolerance = tolerance or 4 * SCALE_WIDTH.get("".join(record["ri_scale"]), 1.0)
    samples = list(dict.fromkeys(peak.sample for peak in peaks))
    return Paper(
        title,
        align(peaks, tolerance, min_probability),
        samples,
        next(iter(record["unit"]), None),
        methods.paragraph(record, len(samples), tolerance, min_probability),
        {row["doi"] or row["source_id"]: row for row in builtin_sources().rows(named=True)},
    )


def _trace(source: Source, reading: ReadOptions, paper: Paper) -> tuple[Floats, Floats]:
    trace = read_trace(read_document(source, reading.for_other_files(), prefer_trace=True).table)
    if trace is None:
        raise InputError(
            f"{source.label}: is not a detector trace; give evenly spaced times and their readings"
        )
    times = trace[0].values * conversion(trace[0].unit, paper.unit)
    peaks = np.array([row.time for row in paper.rows])
    if not np.isnan(peaks).all() and differ_by_sixty(peaks, times):
        raise InputError(
            f"{source.label}: its times and the peaks' look like minutes and seconds mixed; "
            "state the unit in both headers"
        )
    return times, trace[1]
