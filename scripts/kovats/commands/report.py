"""kovats report: the table, workbook and PDF for a paper."""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from kovats.arrays import Floats
from kovats.commands import options
from kovats.errors import InputError, listing
from kovats.formats.builtin import builtin_sources
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_document, read_table
from kovats.formats.results import read_peaks
from kovats.formats.runs import read_trace
from kovats.formats.source import Source
from kovats.formats.table import Table
from kovats.identify.model import SCALE_WIDTH
from kovats.report import methods
from kovats.report.alignment import align
from kovats.report.paper import Paper
from kovats.report.peaks import Peak, Record
from kovats.retention.units import conversion, differ_by_sixty


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "tables",
        nargs="+",
        type=Source.at,
        metavar="TABLE",
        help="results of verify, match or index",
    )
    add(
        "--workbook",
        type=Path,
        metavar="FILE",
        help="xlsx; or give -o NAME.xlsx for this and NAME.pdf",
    )
    add("--pdf", type=Path, metavar="FILE")
    add("--plot", type=Path, metavar="FILE", help="the PDF's figure as PNG")
    add("--sample-names", metavar="A,B", help="a name for each table (default: its file's)")
    add("--title", default="Retention indices and composition")
    add(
        "--trace",
        type=Source.at,
        metavar="FILE",
        help="the first sample's detector trace, for the figure",
    )
    add(
        "--tolerance",
        type=options.positive,
        metavar="RI",
        help="for aligning unknowns (default: 4 units)",
    )
    add(
        "--min-probability",
        type=options.not_negative,
        default=0.5,
        metavar="P",
        help="for naming a candidate (default: 0.5)",
    )
    add(
        "--indexed-only",
        action="store_true",
        help="leave out peaks without an index, such as the solvent",
    )
    options.add_reading(parser, times=False)


def run(args: argparse.Namespace) -> list[Output]:
    paper = _paper(args)
    files = {".xlsx": args.workbook, ".pdf": args.pdf}
    outputs: list[Output] = []
    if args.output and args.output.suffix.lower() in files:
        files = {suffix: path or args.output.with_suffix(suffix) for suffix, path in files.items()}
    else:
        table = Table.of("report", {key: column.texts() for key, column in paper.columns.items()})
        outputs.append((args.output, tsv(table)))
    if files[".xlsx"]:
        from kovats.formats.report_workbook import workbook

        outputs.append((files[".xlsx"], [workbook(paper)]))
    if files[".pdf"] or args.plot:
        from kovats.formats.report_pdf import pdf
        from kovats.plots.report import draw_report

        figure = draw_report(paper, _trace(args, paper))
        if args.plot:
            outputs.append((args.plot, [figure]))
        if files[".pdf"]:
            outputs.append((files[".pdf"], [pdf(paper, figure)]))
    return outputs


def _paper(args: argparse.Namespace) -> Paper:
    record, peaks = Record(), list[Peak]()
    names = [source.stem for source in args.tables]
    if args.sample_names:
        names = [name.strip() for name in args.sample_names.split(",", len(names) - 1)]
        if len(names) != len(args.tables):
            raise InputError(
                f"give --sample-names one name for each of the {len(args.tables)} tables"
            )
    for number, (source, name) in enumerate(zip(args.tables, names, strict=True), 1):
        own = read_peaks(read_table(source, options.reading(args)), name, record, args.indexed_only)
        if {peak.sample for peak in own} & {peak.sample for peak in peaks}:
            own = [replace(peak, sample=f"{peak.sample} ({number})") for peak in own]
        peaks += own
    if not peaks:
        raise InputError(f"{args.tables[0].label}: has no peak with an index and an area to report")
    for key, what in (("ri_scale", "scales"), ("library_phase", "phases")):
        if len(record[key]) > 1:
            raise InputError(
                f"the tables are on different {what} ({listing(record[key])}), so their indices "
                "cannot be aligned; make a report for each"
            )
    tolerance = args.tolerance or 4 * SCALE_WIDTH.get("".join(record["ri_scale"]), 1.0)
    samples = list(dict.fromkeys(peak.sample for peak in peaks))
    return Paper(
        args.title,
        align(peaks, tolerance, args.min_probability),
        samples,
        next(iter(record["unit"]), None),
        methods.paragraph(record, len(samples), tolerance, args.min_probability),
        {row["doi"] or row["source_id"]: row for row in builtin_sources().rows(named=True)},
    )


def _trace(args: argparse.Namespace, paper: Paper) -> tuple[Floats, Floats] | None:
    if args.trace is None:
        return None
    trace = read_trace(
        read_document(args.trace, options.other_reading(args), prefer_trace=True).table
    )
    if trace is None:
        raise InputError(
            f"{args.trace.label}: is not a detector trace; give evenly spaced times and "
            "their readings"
        )
    times = trace[0].values * conversion(trace[0].unit, paper.unit)
    peaks = np.array([row.time for row in paper.rows])
    if not np.isnan(peaks).all() and differ_by_sixty(peaks, times):
        raise InputError(
            f"{args.trace.label}: its times and the peaks' look like minutes and seconds mixed; "
            "state the unit in both headers"
        )
    return times, trace[1]
