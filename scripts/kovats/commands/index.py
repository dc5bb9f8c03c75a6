"""kovats index: retention indices from a ladder."""

import argparse
import logging
from pathlib import Path

import numpy as np
import polars as pl

from kovats import galaxy
from kovats.arrays import Floats, Ints, group_rows
from kovats.commands import batches, calibrating, options
from kovats.errors import InputError, blaming, counted
from kovats.formats.ladders import LadderInjection, read_ladders
from kovats.formats.numbers import formatted, significant
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_document
from kovats.formats.source import Source
from kovats.formats.table import Table
from kovats.formats.times import Times, carried_columns, read_times
from kovats.retention.calibration import STATUSES, Calibration
from kovats.retention.indexing import Indexing
from kovats.retention.uncertainty import HOLDUP_RELATIVE_SD

log = logging.getLogger(__name__)

_STATUS_MEANS = {
    "before_ladder": "before the first rung, without an index (see --extrapolate)",
    "after_ladder": "after the last rung, without an index (see --extrapolate)",
    "extrapolated": "outside the ladder; extrapolated indices are often 10 to 20 units off",
    "no_time": "without a readable time",
    "not_retained": "at or before the hold-up time",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "peaks", type=Source.at, metavar="PEAKS", help="a peak table, MSP, MSL or MGF"
    )
    parser.add_argument(
        "--ladder",
        action="append",
        required=True,
        type=Source.at,
        metavar="FILE",
        help="repeat it for several injections",
    )
    calibrating.add_method(parser)
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="PNG of the calibration and the peaks"
    )
    batches.add_batches(parser)
    options.add_reading(parser)
    options.add_ladder_reading(parser)


def run(args: argparse.Namespace) -> list[Output]:
    document = read_document(args.peaks, options.reading(args))
    table, records = document.table, document.records
    times = read_times(table)
    injections = _injections(args, table, times)
    result = _index(args, table, times, injections)
    _report(result)
    added = _columns(result, args.method, injections[0].ladder.scale)
    if records:
        del added["ri_rungs"]
        content = records.with_fields(added.pop("retention_index"), added)
    else:
        if args.method == "kovats" and args.holdup is not None:
            added["holdup_time"] = significant(np.full(len(table), args.holdup), 12)
        content = tsv(
            table.extended(added | carried_columns(table, times), ["ri_drift", "ri_warning"])
        )
    outputs: list[Output] = [(args.output, content)]
    if args.galaxy_form:
        outputs.append(galaxy.datatype_file("output", records.datatype if records else "tsv"))
    if args.plot:
        from kovats.plots.calibration import draw_calibration

        png = draw_calibration(
            result.calibrations, times.values, result.indices, injections[0].unit
        )
        outputs.append((args.plot, [png]))
    return outputs


def _injections(args: argparse.Namespace, table: Table, times: Times) -> list[LadderInjection]:
    injections = [
        calibrating.in_unit_of(one, times, table.label)
        for source in args.ladder + args.ladder_after
        for one in read_ladders(source, options.ladder_reading(args), args.scale)
    ]
    scales, units = {one.ladder.scale for one in injections}, {one.unit for one in injections}
    if len(scales) > 1 or len(units - {None}) > 1:
        raise InputError(
            "the ladders differ in scale or time unit; give --scale or --rt-unit, or use one kind"
        )
    return injections


def _index(
    args: argparse.Namespace, table: Table, times: Times, injections: list[LadderInjection]
) -> Indexing:
    faults = {one.ladder: calibrating.checked(one, args.method) for one in injections}
    uses_holdup = args.method == "kovats" or args.holdup
    holdups = calibrating.holdup_times(table, args.holdup, times.unit) if uses_holdup else None
    fit_errors = table.numbers(table.named("holdup_se") if args.holdup is None else None)
    result = Indexing(times.values, args.extrapolate, args.timing_sd)
    for assignment in batches.assign(args, table, injections):
        for rows, holdup in _by_holdup(assignment.rows, holdups):
            with blaming(assignment.injections[0].label):
                calibration = Calibration(assignment.ladder, args.method, holdup)
            sd = args.holdup_sd
            if sd is None and holdup and fit_errors[rows[0]] > 0:
                # A fit's own standard error does not show its bias.
                sd = np.hypot(fit_errors[rows[0]], HOLDUP_RELATIVE_SD * holdup)
            result.add(rows, calibration, sd, assignment.bracket)
        for one in assignment.injections:
            result.mark(assignment.rows, faults[one.ladder])
    return result


def _by_holdup(rows: Ints, holdups: Floats | None) -> list[tuple[Ints, float | None]]:
    if holdups is None:
        return [(rows, None)]
    codes = np.unique(holdups[rows], return_inverse=True)[1]
    return [(rows[part], float(holdups[rows[part[0]]])) for part in group_rows(codes)]


def _report(result: Indexing) -> None:
    for status, count in zip(STATUSES, np.bincount(result.status), strict=False):
        if count and status != "ok":
            log.warning(f"{counted(count, 'peak')} {_STATUS_MEANS[status]}")
    drifts = result.drifts[~np.isnan(result.drifts)]
    if len(drifts):
        log.info(
            f"drift between the ladders: median {np.median(drifts):+.1f}, "
            f"at most {np.abs(drifts).max():.1f} index units"
        )


def _columns(result: Indexing, method: str, scale: str) -> dict[str, pl.Series]:
    texts = pl.Series(list(result.texts), dtype=pl.String)
    columns = {
        "retention_index": formatted(result.indices, 2),
        "ri_uncertainty": formatted(np.maximum(result.uncertainties, 0.01), 2),
        "ri_method": pl.repeat(method, len(result.times), eager=True),
        "ri_scale": pl.repeat(scale, len(result.times), eager=True),
        "ri_status": pl.Series(STATUSES).gather(result.status),
        "ri_rungs": texts.gather(result.rungs),
    }
    if not np.isnan(result.drifts).all():
        columns["ri_drift"] = formatted(result.drifts, 2)
    if result.warnings.any():
        columns["ri_warning"] = texts.gather(result.warnings)
    return columns
