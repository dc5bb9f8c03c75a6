"""Steps that the tools which take a ladder or a hold-up time have in common."""

import argparse
import logging
from dataclasses import replace

import numpy as np

from kovats.arrays import Floats, group_rows
from kovats.commands import options
from kovats.errors import InputError, listing
from kovats.formats import headers
from kovats.formats.ladders import LadderInjection
from kovats.formats.table import Table
from kovats.formats.times import Times
from kovats.identify.names import parse
from kovats.retention.calibration import METHODS
from kovats.retention.check import Fault, find_faults, oven_shape
from kovats.retention.scales import SCALES
from kovats.retention.units import conversion, differ_by_sixty

log = logging.getLogger(__name__)

_HOLDUP_HEADERS = ("holduptime", "holduptimemin", "holduptimes")


def add_method(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--method",
        choices=METHODS,
        default="linear",
        help="linear or spline for a programmed run, kovats for an isothermal one "
        "(default: linear)",
    )
    add("--holdup", type=options.not_negative, metavar="T", help="hold-up time, in the peaks' unit")
    add("--scale", choices=SCALES, help="default: from the ladder")
    add("--extrapolate", action="store_true", help="also give numbers outside the ladder")
    add(
        "--timing-sd",
        type=options.not_negative,
        metavar="T",
        help="repeatability of a retention time",
    )
    add(
        "--holdup-sd",
        type=options.not_negative,
        metavar="T",
        help="uncertainty of the hold-up time",
    )


def checked(injection: LadderInjection, method: str | None = None) -> list[Fault]:
    """Warn of suspect rungs, and of a ladder whose shape contradicts the method."""
    faults = find_faults(injection.ladder)
    for fault in faults:
        log.warning(f"{injection.label}: {fault.message}")
    shape = oven_shape(injection.ladder)
    if shape == "programmed" and method == "kovats":
        log.warning(
            f"{injection.label}: the ladder looks temperature-programmed, but the Kováts index is "
            "for isothermal runs; use --method linear"
        )
    elif shape == "isothermal" and method in ("linear", "spline"):
        log.warning(
            f"{injection.label}: the ladder looks isothermal, but the {method} index is for "
            "programmed runs; use --method kovats"
        )
    return faults


def in_unit_of(injection: LadderInjection, peaks: Times, label: str) -> LadderInjection:
    """The ladder in the peaks' time unit. With a unit unknown, the two must fit as they are."""
    ladder = injection.ladder
    if not (peaks.unit and injection.unit) and differ_by_sixty(peaks.values, ladder.times):
        unstated = {"--rt-unit": peaks.unit, "--ladder-unit": injection.unit}
        raise InputError(
            f"{label}: its times ({np.nanmin(peaks.values):.4g} to {np.nanmax(peaks.values):.4g}) "
            f"and those of {injection.label} ({ladder.times[0]:.4g} to {ladder.times[-1]:.4g}) "
            "look like minutes and seconds mixed; give "
            f"{' and '.join(o for o, unit in unstated.items() if not unit)} (min or s)"
        )
    return replace(
        injection, ladder=injection.ladder_in(peaks.unit), unit=peaks.unit or injection.unit
    )


def single(injections: list[LadderInjection]) -> LadderInjection:
    if len(injections) > 1:
        raise InputError(
            f"this tool takes one ladder, but there are {len(injections)} "
            f"({listing((one.label for one in injections), 3)}); give a file with one injection"
        )
    return injections[0]


def holdup_times(table: Table, typed: float | None, unit: str | None) -> Floats | None:
    """Each row's hold-up time: the option, else the holdup tool's column."""
    if typed is not None:
        return np.full(len(table), typed)
    position = table.named("holdup_time")
    if position is None:
        position = headers.first_named(table.headers, _HOLDUP_HEADERS)
    if position is None:
        return None
    values = table.numbers(position) * conversion(headers.unit_in(table.headers[position]), unit)
    for rows in group_rows(table.sample_codes()):
        known = values[rows][~np.isnan(values[rows])]
        # Often the time is typed once, in the first row.
        if len(known) < len(rows) and len(set(known)) != 1:
            raise InputError(
                f"{table.label}: row {rows[np.isnan(values[rows])][0] + 1} has no "
                f"'{table.headers[position]}'; fill it in or give --holdup"
            )
        values[rows[np.isnan(values[rows])]] = known[0]
    table.say_taken("hold-up time", position)
    return values


def times_of_named_peak(table: Table, times: Floats, name: str, option: str) -> Floats:
    """For each row, the time of the peak with this name in the row's own sample."""
    position = table.find("name")
    columns = range(len(table.headers)) if position is None else [position]
    is_named = np.zeros(len(table), dtype=bool)
    for column in columns:
        is_named |= (table.text(column).str.to_lowercase() == name.strip().lower()).to_numpy()
    if not is_named.any() and position is not None:
        is_named = np.array([parse(cell) == parse(name) for cell in table.texts(position)])
    found, samples = np.empty(len(table)), table.sample_names()
    for rows in group_rows(table.sample_codes()):
        named = np.unique(times[rows][is_named[rows] & ~np.isnan(times[rows])])
        if len(named) != 1:
            where = "" if samples is None else f" in '{samples[int(rows[0])]}'"
            known = listing(dict.fromkeys(filter(None, table.take(rows).texts(position))), 8)
            raise InputError(
                f"{table.label}: {len(named) or 'no'} peaks with a time are named '{name}'{where}; "
                f"give {option} the name of exactly one" + (f" (names: {known})" if known else "")
            )
        found[rows] = named[0]
    return found
