"""kovats holdup: hold-up time, adjusted time and retention factor."""

import argparse
import logging

import numpy as np

from kovats.arrays import Floats
from kovats.commands import calibrating, options, pressures
from kovats.errors import InputError, blaming, counted
from kovats.formats.ladders import read_ladders
from kovats.formats.numbers import significant
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_table
from kovats.formats.source import Source
from kovats.formats.table import Table
from kovats.formats.times import Times, carried_columns, read_times
from kovats.retention import gas
from kovats.retention.holdup import fit_holdup
from kovats.retention.parameters import adjusted_times
from kovats.retention.units import conversion

log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("peaks", type=Source.at, metavar="PEAKS")
    route = parser.add_mutually_exclusive_group(required=True).add_argument
    route("--time", type=options.positive, metavar="T", help="the hold-up time, in the peaks' unit")
    route("--marker", metavar="NAME", help="an unretained peak in the table, such as methane")
    route("--ladder", type=Source.at, metavar="FILE", help="an isothermal ladder to fit it to")
    route("--length", type=options.positive, metavar="M", help="column length, to calculate it")
    add = parser.add_argument_group("with --length").add_argument
    add("--diameter", type=options.positive, metavar="MM", help="inner diameter")
    add("--film", type=options.not_negative, default=0.0, metavar="UM", help="film thickness")
    add("--gas", choices=gas.GASES, type=str.lower)
    add(
        "--flow",
        type=options.positive,
        metavar="ML_MIN",
        help="set flow, in place of --inlet-pressure",
    )
    add("--outlet", choices=("ambient", "vacuum"), help="vacuum for a mass spectrometer")
    pressures.add_pressures(parser)
    options.add_reading(parser)
    options.add_ladder_reading(parser)


def run(args: argparse.Namespace) -> list[Output]:
    table = read_table(args.peaks, options.reading(args))
    times = read_times(table)
    holdup, error = _holdup(args, table, times)
    adjusted = adjusted_times(times.values, holdup)
    early = int(np.sum(times.values < holdup))
    if np.isnan(adjusted).all():
        raise InputError(
            f"{table.label}: the hold-up time {holdup[0]:g} is later than every peak (the last is "
            f"at {np.nanmax(times.values):g}); check its value and unit"
        )
    if early:
        log.warning(
            f"{counted(early, 'peak')} before the hold-up time, left without an adjusted time"
        )
    added = {
        "holdup_time": significant(holdup, 12),
        "adjusted_rt": significant(adjusted),
        "retention_factor": significant(adjusted / holdup),
    }
    if error is not None:
        added["holdup_se"] = significant(np.full(len(table), error), 3)
    return [
        (args.output, tsv(table.extended(added | carried_columns(table, times), ["holdup_se"])))
    ]


def _holdup(args: argparse.Namespace, table: Table, times: Times) -> tuple[Floats, float | None]:
    if args.marker is not None:
        return calibrating.times_of_named_peak(table, times.values, args.marker, "--marker"), None
    if args.ladder:
        injection = calibrating.single(read_ladders(args.ladder, options.ladder_reading(args)))
        injection = calibrating.in_unit_of(injection, times, table.label)
        calibrating.checked(injection)
        with blaming(injection.label):
            fit = fit_holdup(injection.ladder)
        error = "" if fit.standard_error is None else f", standard error {fit.standard_error:.2g}"
        log.info(f"hold-up time {fit.time:.5g} from {fit.rungs} rungs{error}")
        return np.full(len(table), fit.time), fit.standard_error
    if args.time:
        return np.full(len(table), args.time), None
    if times.unit is None:
        raise InputError(
            f"{table.label}: does not say whether its times are minutes or seconds; give --rt-unit"
        )
    return np.full(len(table), _from_column(args) * conversion("s", times.unit)), None


def _from_column(args: argparse.Namespace) -> float:
    lacking = [
        f"--{name}" for name in ("diameter", "gas", "temperature") if getattr(args, name) is None
    ]
    if (args.inlet_pressure is None) == (args.flow is None):
        lacking.append("one of --inlet-pressure and --flow")
    if (args.outlet is None) == (args.outlet_pressure is None):
        lacking.append("one of --outlet and --outlet-pressure")
    if lacking:
        raise InputError(f"the hold-up time of a column also needs {', '.join(lacking)}")
    bore = args.diameter * 1e-3 - 2 * args.film * 1e-6
    if bore <= 0:
        raise InputError("the film fills the column; give --diameter in mm and --film in µm")
    temperature = gas.kelvin(args.temperature)
    eta = gas.viscosity(args.gas, temperature)
    outlet = 0.0 if args.outlet == "vacuum" else pressures.absolute(args, args.outlet_pressure)
    if args.flow is None:
        inlet = pressures.absolute(args, args.inlet_pressure)
    else:
        inlet = gas.inlet_pressure(
            args.flow * 1e-6 / 60, args.length, bore, eta, temperature, outlet
        )
    seconds = gas.holdup_time(args.length, bore, eta, inlet, outlet)
    log.info(f"hold-up time {seconds:.1f} s, with {inlet / 1000:.1f} kPa absolute at the inlet")
    return seconds
