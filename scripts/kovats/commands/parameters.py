"""kovats parameters: the IUPAC retention parameters that the inputs allow."""

import argparse
import logging
from dataclasses import replace

import numpy as np
import polars as pl

from kovats.arrays import Floats, group_rows
from kovats.commands import calibrating, options, pressures
from kovats.errors import InputError, counted
from kovats.formats import headers
from kovats.formats.numbers import significant
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_table
from kovats.formats.source import Source
from kovats.formats.table import Table
from kovats.formats.times import carried_columns, read_times
from kovats.retention import gas
from kovats.retention.parameters import NEEDS, Conditions, missing_inputs, retention_parameters
from kovats.retention.units import conversion

log = logging.getLogger(__name__)

_WHAT_GIVES = {
    "holdup": "--holdup",
    "flow": "--flow or --meter-flow",
    "compression": "--inlet-pressure",
    "kelvin": "--temperature",
    "phase_grams": "--phase-mass",
    "standard": "--standard",
    "isothermal": "an isothermal run",
    "unit": "--rt-unit",
    "speed": "--chart-speed",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("peaks", type=Source.at, metavar="PEAKS")
    add("--mode", choices=("gc", "lc"), default="gc", help="in liquid chromatography j is 1")
    add("--programmed", action="store_true", help="a programmed or gradient run")
    add(
        "--axis",
        choices=("time", "volume", "distance"),
        default="time",
        help="the table holds times, mL or mm of chart",
    )
    add("--chart-speed", type=options.positive, metavar="MM_MIN")
    add("--holdup", type=options.positive, metavar="T", help="in the table's unit")
    add(
        "--elution-start",
        type=options.not_negative,
        default=0.0,
        metavar="T",
        help="if later than injection",
    )
    add("--standard", metavar="NAME", help="the peak that relative retention refers to")
    add("--phase-mass", type=options.positive, metavar="G", help="mass of stationary phase")
    flow = parser.add_mutually_exclusive_group().add_argument
    flow(
        "--flow",
        type=options.positive,
        metavar="ML_MIN",
        help="at the outlet, at column temperature",
    )
    flow(
        "--meter-flow", type=options.positive, metavar="ML_MIN", help="a soap-film meter's reading"
    )
    add("--dry-meter", action="store_true", help="the reading holds no water vapour")
    add("--ambient-temperature", type=options.celsius, metavar="C", help="at the flow meter")
    pressures.add_pressures(parser)
    options.add_reading(parser)


def run(args: argparse.Namespace) -> list[Output]:
    table = read_table(args.peaks, options.reading(args))
    if args.axis != "time" and not args.rt_column:
        table.options = replace(table.options, rt_column=_axis_column(table, args.axis))
    read = read_times(table)
    flow = _flow(args)
    # Volumes and distances become minutes if they can; if not, only their ratios are of use.
    per_minute = {"time": 1.0, "volume": flow, "distance": args.chart_speed}[args.axis]
    unit = read.unit if args.axis == "time" else "min" if per_minute else None
    scale = 1 / (per_minute or 1.0)
    holdup = calibrating.holdup_times(table, args.holdup, read.unit)
    if holdup is not None and (np.any(holdup <= 0) or not np.any(read.values >= holdup)):
        raise InputError(
            f"{table.label}: the hold-up time {holdup.min():g} must be above zero and before the "
            "last peak; check its value and unit"
        )
    if holdup is not None and (early := int(np.sum(read.values < holdup))):
        log.warning(
            f"{counted(early, 'peak')} before the hold-up time, left without adjusted values"
        )
    standard = None
    if args.standard:
        named = calibrating.times_of_named_peak(table, read.values, args.standard, "--standard")
        standard = named * scale
    programmed = args.programmed or bool(
        {"linear", "spline"} & set(table.result_column("ri_method"))
    )
    volume_per_unit = 1.0 if args.axis == "volume" else None
    if flow and unit:
        volume_per_unit = flow * conversion(unit, "min")
    conditions = Conditions(
        holdup=None if holdup is None else holdup * scale,
        flow=volume_per_unit,
        compression=_compression(args),
        elution_start=args.elution_start * scale,
        kelvin=None if args.temperature is None else gas.kelvin(args.temperature),
        phase_grams=args.phase_mass,
        standard=standard,
        isothermal=not programmed,
    )
    values = _for_each_sample(table, read.values * scale, conditions)
    added: dict[str, pl.Series | str] = {}
    withheld: dict[str, list[str]] = {}
    for name in NEEDS:
        needs = missing_inputs(name, conditions)
        if flow and "flow" in needs:  # the flow is known, but not what the table's numbers are
            needs[needs.index("flow")] = "unit" if args.axis == "time" else "speed"
        if _is_time(name) and args.axis == "volume" and not flow:
            needs.append("flow")
        if needs:
            withheld.setdefault(
                " and ".join(dict.fromkeys(_WHAT_GIVES[need] for need in needs)), []
            ).append(name)
        else:
            added[_with_unit(name, unit, args.axis)] = significant(values[name])
    for needs_text, names in withheld.items():
        log.info(f"{', '.join(names)}: not given, needs {needs_text}")
    if not programmed:
        log.info("the run is taken as isothermal (or isocratic); if it was not, give --programmed")
    carried = carried_columns(table, read) if args.axis == "time" else {}
    return [(args.output, tsv(table.extended(added | carried)))]


def _axis_column(table: Table, axis: str) -> str | None:
    signs = {"volume": {"volume", "vr", "ml"}, "distance": {"distance", "mm"}}[axis]
    found = [header for header in table.headers if signs & set(headers.words(header))]
    return found[0] if len(found) == 1 else None


def _flow(args: argparse.Namespace) -> float | None:
    """F_c in mL/min."""
    if args.meter_flow is None or args.mode == "lc":
        flow: float | None = args.flow or args.meter_flow
        return flow
    if args.temperature is None or args.ambient_temperature is None:
        raise InputError("a flow meter reading also needs --temperature and --ambient-temperature")
    column, ambient = gas.kelvin(args.temperature), gas.kelvin(args.ambient_temperature)
    at_ambient = gas.column_flow(
        args.meter_flow, column, ambient, pressures.ambient(args), not args.dry_meter
    )
    outlet = pressures.absolute(args, args.outlet_pressure)
    if outlet <= 0:
        raise InputError("a flow meter cannot measure the flow into a vacuum; give --flow")
    at_outlet = at_ambient * pressures.ambient(args) / outlet
    log.info(f"flow at the column outlet: {at_outlet:.5g} mL/min")
    return at_outlet


def _compression(args: argparse.Namespace) -> float | None:
    if args.mode == "lc":
        return 1.0
    if args.inlet_pressure is None:
        return None
    outlet = pressures.absolute(args, args.outlet_pressure)
    if outlet == 0:
        raise InputError(
            "j and the corrected quantities are all zero with a vacuum outlet; leave the "
            "pressures out"
        )
    return gas.compression_factor(pressures.absolute(args, args.inlet_pressure), outlet)


def _for_each_sample(table: Table, times: Floats, conditions: Conditions) -> dict[str, Floats]:
    """Neighbouring peaks must be of one run."""
    values: dict[str, Floats] = {}
    for rows in group_rows(table.sample_codes()):
        holdup, standard = (
            None if known is None else known[rows]
            for known in (conditions.holdup, conditions.standard)
        )
        for name, part in retention_parameters(
            times[rows], replace(conditions, holdup=holdup, standard=standard)
        ).items():
            values.setdefault(name, np.empty(len(times)))[rows] = part
    return values


def _is_time(name: str) -> bool:
    return name.endswith("_time") and not name.startswith("relative")


def _with_unit(name: str, unit: str | None, axis: str) -> str:
    if "volume" in name:
        return f"{name}_ml_per_g" if name.startswith("specific") else f"{name}_ml"
    if not _is_time(name):
        return name
    if unit is None and axis == "distance":
        return name.replace("_time", "_distance_mm")
    return f"{name}_{unit}" if unit else name
