"""Column pressures as instruments show them, for `holdup` and `parameters`."""

import argparse

from kovats.commands import options
from kovats.retention.gas import ATMOSPHERE, PASCALS_IN


def add_pressures(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("temperature and pressures").add_argument
    add("--temperature", type=options.celsius, metavar="C", help="column temperature")
    add("--inlet-pressure", type=options.finite, metavar="P")
    add(
        "--outlet-pressure",
        type=options.finite,
        metavar="P",
        help="if the outlet is not at ambient pressure",
    )
    add(
        "--pressure-type",
        choices=("gauge", "absolute"),
        default="gauge",
        help="of both (default: gauge, as instruments show)",
    )
    add("--pressure-unit", choices=PASCALS_IN, default="kPa", help="default: kPa")
    add(
        "--ambient-pressure",
        type=options.positive,
        metavar="P",
        help="absolute (default: 101.325 kPa)",
    )


def ambient(args: argparse.Namespace) -> float:
    stated: float | None = args.ambient_pressure
    return ATMOSPHERE if stated is None else stated * PASCALS_IN[args.pressure_unit]


def absolute(args: argparse.Namespace, pressure: float | None) -> float:
    """In pascals; the ambient pressure for one that is not given."""
    if pressure is None:
        return ambient(args)
    return float(
        pressure * PASCALS_IN[args.pressure_unit] + ambient(args) * (args.pressure_type == "gauge")
    )
