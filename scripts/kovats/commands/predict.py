"""kovats predict: expected times and windows on the user's own ladder."""

import argparse
import logging
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from kovats.arrays import Floats
from kovats.commands import calibrating, comparing, options
from kovats.errors import InputError, blaming
from kovats.formats.hits import read_hits
from kovats.formats.ladders import read_ladders
from kovats.formats.numbers import significant
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_table
from kovats.formats.source import Source
from kovats.formats.table import Table
from kovats.formats.times import index_column, read_indices
from kovats.identify.finder import Found
from kovats.identify.model import SCALE_WIDTH
from kovats.identify.reference import Reference
from kovats.retention.calibration import STATUSES, Calibration
from kovats.retention.holdup import fit_holdup
from kovats.retention.homologues import predict_members
from kovats.retention.ladder import Ladder
from kovats.retention.scales import FIEHN
from kovats.retention.uncertainty import index_uncertainty

log = logging.getLogger(__name__)

# Half a window for a bare index: most laboratories agree within this on a 5 % phenyl column.
_USUAL_ALLOWANCE = 10.0
# Half a window for a library value, in units of its heavy-tailed spread.
_LIBRARY_SPREADS = 3.2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "targets",
        nargs="?",
        type=Source.at,
        metavar="TARGETS",
        help="a table of indices or compound names",
    )
    add("--ladder", type=Source.at, metavar="FILE")
    calibrating.add_method(parser)
    comparing.add_library(parser, phase_required=False)
    add(
        "--window",
        type=options.not_negative,
        metavar="RI",
        help="half-width in index units (default: from the spread)",
    )
    add(
        "--series",
        action="store_true",
        help="predict missing and further members of the ladder itself",
    )
    add("--first", type=options.count, metavar="C", help="with --series, the first carbon number")
    add(
        "--last",
        type=options.count,
        metavar="C",
        help="with --series, the last (default: two more)",
    )
    add(
        "--rt-unit",
        type=options.time_unit,
        metavar="min|s",
        help="unit of the result (default: the ladder's)",
    )
    add("--ri-column", help="header or number of the retention index column")
    add("--name-column", help="header or number of the column of names")
    options.add_reading(parser, times=False)
    options.add_ladder_reading(parser)


def run(args: argparse.Namespace) -> list[Output]:
    source = args.ladder or (args.targets if args.series else None)
    if source is None or not (args.targets or args.series):
        raise InputError("give a table of targets and --ladder, or a ladder and --series")
    injection = calibrating.single(read_ladders(source, options.ladder_reading(args), args.scale))
    if args.rt_unit and not injection.unit:
        raise InputError(
            f"{injection.label}: does not state its time unit, which --rt-unit needs; give "
            "--ladder-unit"
        )
    calibrating.checked(injection, args.method)
    unit = args.rt_unit or injection.unit
    ladder = injection.ladder_in(unit)
    with blaming(injection.label):
        must_fit = args.holdup is None and args.series and args.method == "kovats"
        calibration = Calibration(
            ladder, args.method, fit_holdup(ladder).time if must_fit else args.holdup
        )
        if args.series:
            return [
                (args.output, tsv(_series(args, calibration).extended({"rt_unit": unit or ""})))
            ]
    table = read_table(args.targets, replace(options.reading(args), rt_unit=None))
    added = _predictions(args, _targets(args, table, ladder.scale), calibration)
    return [(args.output, tsv(table.extended({**added, "predicted_unit": unit or ""})))]


@dataclass(frozen=True)
class _Targets:
    indices: Floats
    # How far from its index each compound may elute, and why a row has no index.
    allowances: Floats
    problems: list[str]
    notes: list[str]


def _targets(args: argparse.Namespace, table: Table, scale: str) -> _Targets:
    if others := set(table.result_column("ri_scale")) - {"", scale}:
        raise InputError(
            f"{table.label}: its indices are on the {min(others)} scale and the ladder on the "
            f"{scale} scale; use a ladder of the same scale"
        )
    has_indices = args.ri_column or index_column(table) is not None
    if not has_indices and not args.phase:
        raise InputError(
            f"{table.label}: has no index column ({table.quoted_headers()}); add one, or give "
            "--phase to look names up in the library"
        )
    indices = read_indices(table, args.ri_column) if has_indices else np.full(len(table), np.nan)
    allowances = np.full(len(table), _USUAL_ALLOWANCE * SCALE_WIDTH.get(scale, 1.0))
    targets = _Targets(indices, allowances, ["no_index"] * len(table), [""] * len(table))
    if args.phase and np.isnan(indices).any():
        reference = comparing.load_reference(args, scale, args.method == "kovats")
        _fill_in(
            targets, reference, comparing.look_up(reference, read_hits(table, args.name_column))
        )
    return targets


def _fill_in(targets: _Targets, reference: Reference, found: list[Found]) -> None:
    """Give the rows that have only a name their library's index."""
    names = reference.library.compounds["name"]
    usual_offset = reference.model.offset_size * reference.width
    for row in np.flatnonzero(np.isnan(targets.indices)):
        known = [one for one in found[row].rows if not np.isnan(reference.index[one])]
        targets.notes[row] = "; ".join(f"{names[c]} ({reference.index[c]:.0f})" for c in known[:8])
        targets.problems[row] = "ambiguous_name" if known else "not_in_library"
        if len(known) == 1 and not found[row].is_contradictory:
            spread = np.hypot(reference.spread[known[0]], usual_offset)
            targets.indices[row] = reference.index[known[0]]
            targets.allowances[row] = _LIBRARY_SPREADS * spread


def _predictions(
    args: argparse.Namespace, targets: _Targets, calibration: Calibration
) -> dict[str, pl.Series]:
    indices, times = targets.indices, calibration.time(targets.indices)
    status = np.array(STATUSES)[calibration.status(times, args.extrapolate)]
    status = np.where(np.isnan(times), "before_ladder", status)
    status = np.where(np.isnan(indices), targets.problems, status)
    shown = np.where(np.isin(status, ("ok", "extrapolated")), 1.0, np.nan)
    uncertainties = index_uncertainty(calibration, shown * times, args.timing_sd, args.holdup_sd)
    half = np.hypot(targets.allowances, 2 * uncertainties) if args.window is None else args.window
    start = np.nan_to_num(calibration.time(indices - half), nan=calibration.holdup or 0.0)
    if others := Counter(status[status != "ok"].tolist()):
        counts = ", ".join(f"{count} {name}" for name, count in others.items())
        log.warning(f"{counts}; see prediction_status")
    return {
        "predicted_rt": significant(shown * times, 12),
        "window_start": significant(shown * start, 6),
        "window_end": significant(shown * calibration.time(indices + half), 6),
        "target_ri": significant(indices),
        "prediction_status": pl.Series(status),
        "prediction_note": pl.Series(targets.notes),
    }


def _series(args: argparse.Namespace, calibration: Calibration) -> Table:
    ladder = calibration.ladder
    if not all(name[0] == "C" for name in ladder.names):
        raise InputError(
            "a series is predicted from carbon numbers; give the rungs by number or name"
        )
    seen = [int(name[1:]) for name in ladder.names]
    first, last = args.first or seen[0], args.last or seen[-1] + 2
    if not seen[0] - 20 <= first <= last <= seen[-1] + 20:
        raise InputError(
            f"C{first} to C{last} is no range within 20 carbons of the members seen (C{seen[0]} "
            f"to C{seen[-1]}); check --first and --last"
        )
    carbons = np.union1d(np.arange(first, last + 1), seen)
    # Fiehn's values are not linear in the chain length, so predict on the plain ester scale.
    plain = replace(calibration, ladder=Ladder(100.0 * np.array(seen), ladder.times))
    times, uncertainties = predict_members(plain, 100.0 * carbons)
    is_seen = np.isin(carbons, seen)
    times[is_seen] = ladder.times
    half_widths = 2 * np.nan_to_num(uncertainties) if args.window is None else args.window
    start, end = (
        predict_members(plain, 100.0 * carbons + side * half_widths)[0] for side in (-1, 1)
    )
    indices = [FIEHN.get(c) if ladder.scale == "fiehn" else 100 * c for c in carbons.tolist()]
    unseen = np.where(is_seen, np.nan, 1.0)
    columns = {
        "carbon_number": pl.Series(carbons),
        "retention_index": pl.Series(indices),
        "rt": significant(times, 10),
        "status": pl.Series(np.where(is_seen, "measured", "predicted")),
        "predicted_rt": significant(unseen * times, 6),
        "window_start": significant(unseen * start, 6),
        "window_end": significant(unseen * end, 6),
    }
    return Table.of("series", columns).extended({"ri_scale": ladder.scale})
