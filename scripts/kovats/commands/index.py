"""kovats index: retention indices from a ladder."""

import argparse
import logging
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import polars as pl

from kovats import galaxy
from kovats.arrays import Floats, Ints, group_rows
from kovats.commands import batches, calibrating, options
from kovats.errors import InputError, blaming, counted
from kovats.formats.ladders import read_ladders
from kovats.formats.numbers import formatted
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_document
from kovats.formats.source import Source
from kovats.formats.times import carried_columns, read_times
from kovats.retention.calibration import STATUSES, Calibration
from kovats.retention.check import Fault
from kovats.retention.uncertainty import HOLDUP_RELATIVE_SD, index_uncertainty

log = logging.getLogger(__name__)

_ROWS_AT_ONCE = 50_000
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
    table = document.table
    times = read_times(table)
    injections = [
        calibrating.in_unit_of(one, times, table.label)
        for source in args.ladder + args.ladder_after
        for one in read_ladders(source, options.ladder_reading(args), args.scale)
    ]
    scales = sorted({one.ladder.scale for one in injections})
    if len(scales) > 1 or len({one.unit for one in injections} - {None}) > 1:
        raise InputError(
            "the ladders differ in scale or time unit; give --scale or --rt-unit, or use one kind"
        )
    faults = {id(one.ladder): calibrating.checked(one, args.method) for one in injections}
    holdups = (
        calibrating.holdup_times(table, args.holdup, times.unit)
        if args.method == "kovats" or args.holdup
        else None
    )
    result = _Result(args, times.values, table.numbers(table.named("holdup_se")))
    for assignment in batches.assign(args, table, injections):
        suspects = [
            (one.ladder.times[f.rungs[0] - (f.rungs[0] > 0 and len(f.rungs) == 1)], f)
            for one in assignment.injections
            for f in faults[id(one.ladder)]
        ]
        for rows, holdup in _by_holdup(assignment.rows, holdups):
            with blaming(assignment.injections[0].label):
                calibration = Calibration(assignment.ladder, args.method, holdup)
                result.add(replace(assignment, rows=rows), calibration, suspects)
    result.report()
    added = result.columns(scales[0])
    if document.records:
        index = added.pop("retention_index")
        fields = {name: column for name, column in added.items() if name != "ri_rungs"}
        outputs: list[Output] = [(args.output, document.records.with_fields(index, fields))]
    else:
        outputs = [(args.output, tsv(table.extended(added | carried_columns(table, times))))]
    if args.galaxy_form:
        datatype = "tsv" if not document.records else "mgf" if document.records.is_mgf else "msp"
        outputs.append(galaxy.datatype_file("output", datatype))
    if args.plot:
        from kovats.plots.calibration import draw_calibration

        outputs.append(
            (
                args.plot,
                [
                    draw_calibration(
                        result.calibrations,
                        times.values,
                        result.indices,
                        times.unit or injections[0].unit,
                    )
                ],
            )
        )
    return outputs


def _by_holdup(rows: Ints, holdups: Floats | None) -> list[tuple[Ints, float | None]]:
    if holdups is None:
        return [(rows, None)]
    distinct, codes = np.unique(holdups[rows], return_inverse=True)
    return [
        (rows[part], float(holdup))
        for part, holdup in zip(group_rows(codes), distinct, strict=True)
    ]


class _Result:
    """The new columns, filled in one calibration at a time."""

    def __init__(self, args: argparse.Namespace, times: Floats, holdup_errors: Floats) -> None:
        self.args, self.times, self.holdup_errors = args, times, holdup_errors
        self.indices, self.uncertainties, self.drifts = np.full((3, len(times)), np.nan)
        # Text columns are kept as positions in a list of their distinct values.
        self.status, self.rungs, self.warnings = np.zeros((3, len(times)), dtype=np.int32)
        self.texts: dict[str | None, int] = {None: 0}
        self.calibrations: list[Calibration] = []

    def _code(self, text: str) -> int:
        return self.texts.setdefault(text, len(self.texts))

    def add(
        self,
        assignment: batches.Assignment,
        calibration: Calibration,
        suspects: list[tuple[float, Fault]],
    ) -> None:
        self.calibrations.append(calibration)
        names, between = calibration.ladder.names, assignment.bracket
        segments = np.array([self._code(f"{a}-{b}") for a, b in pairwise(names)])
        for first in range(0, len(assignment.rows), _ROWS_AT_ONCE):
            rows = assignment.rows[first : first + _ROWS_AT_ONCE]
            times = self.times[rows]
            self.indices[rows] = indices = calibration.index(times, self.args.extrapolate)
            self.status[rows] = calibration.status(times, self.args.extrapolate)
            rows, times = rows[~np.isnan(indices)], times[~np.isnan(indices)]
            self.rungs[rows] = segments[calibration.segment(times)]
            self.uncertainties[rows] = index_uncertainty(
                calibration,
                times,
                self.args.timing_sd,
                self._holdup_sd(calibration, assignment.rows[0]),
            )
            if between:
                before, after = (
                    replace(calibration, ladder=one).index(times, True)
                    for one in (between.before, between.after)
                )
                self.drifts[rows] = after - before
                self.uncertainties[rows] = np.hypot(
                    self.uncertainties[rows],
                    np.nan_to_num(after - before) * between.uncertain_share,
                )
            for start, fault in sorted(suspects, key=lambda suspect: suspect[0]):
                ladder = calibration.ladder.times
                # A mistyped rung spoils its two segments; any other fault, all later ones.
                stop = (
                    ladder[min(fault.rungs[0] + 1, len(ladder) - 1)]
                    if len(fault.rungs) == 1
                    else np.inf
                )
                self.warnings[rows[(times > start) & (times < stop)]] = self._code(fault.message)

    def _holdup_sd(self, calibration: Calibration, row: int) -> float | None:
        fitted = self.holdup_errors[row]
        if self.args.holdup_sd is not None or self.args.holdup is not None or np.isnan(fitted):
            typed: float | None = self.args.holdup_sd
            return typed
        # A fit's own standard error does not show its bias.
        return float(np.hypot(fitted, HOLDUP_RELATIVE_SD * (calibration.holdup or 0)))

    def report(self) -> None:
        for status, count in zip(
            STATUSES[1:], np.bincount(self.status, minlength=len(STATUSES))[1:], strict=True
        ):
            if count:
                log.warning(f"{counted(count, 'peak')} {_STATUS_MEANS[status]}")
        drifts = self.drifts[~np.isnan(self.drifts)]
        if len(drifts):
            log.info(
                f"drift between the ladders: median {np.median(drifts):+.1f}, at most "
                f"{np.abs(drifts).max():.1f} index units"
            )

    def columns(self, scale: str) -> dict[str, pl.Series]:
        texts = pl.Series(list(self.texts), dtype=pl.String)
        columns = {
            "retention_index": formatted(self.indices, 2),
            "ri_uncertainty": formatted(np.maximum(self.uncertainties, 0.005), 2),
            "ri_method": pl.repeat(self.args.method, len(self.times), eager=True),
            "ri_scale": pl.repeat(scale, len(self.times), eager=True),
            "ri_status": pl.Series(STATUSES).gather(self.status),
            "ri_rungs": texts.gather(self.rungs),
        }
        if not np.isnan(self.drifts).all():
            columns["ri_drift"] = formatted(self.drifts, 2)
        if self.warnings.any():
            columns["ri_warning"] = texts.gather(self.warnings)
        return columns
