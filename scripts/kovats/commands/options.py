"""Options that several tools share."""

import argparse
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from kovats.formats.headers import UNIT_OF_WORD
from kovats.formats.source import ReadOptions, Source
from kovats.formats.table import DECIMAL_MARKS
from kovats.retention.gas import ZERO_CELSIUS


def finite(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number such as 1.25")
    return value


def positive(text: str) -> float:
    if finite(text) <= 0:
        raise argparse.ArgumentTypeError(f"must be above zero, not {text}")
    return float(text)


def not_negative(text: str) -> float:
    if finite(text) < 0:
        raise argparse.ArgumentTypeError(f"cannot be negative, as {text} is")
    return float(text)


def count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1, not '{text}'")
    return int(text)


def celsius(text: str) -> float:
    if finite(text) <= -ZERO_CELSIUS:
        raise argparse.ArgumentTypeError(f"{text} °C is not above absolute zero")
    return float(text)


def time_unit(text: str) -> str:
    if text.lower() not in UNIT_OF_WORD:
        raise argparse.ArgumentTypeError(f"must be min or s, not '{text}'")
    return UNIT_OF_WORD[text.lower()]


def add_reading(parser: argparse.ArgumentParser, times: bool = True) -> None:
    group = parser.add_argument_group("reading files")
    group.add_argument("--sheet", help="read one sheet, sample or signal (default: all)")
    if times:
        group.add_argument("--rt-column", help="header or number of the retention time column")
        group.add_argument("--rt-unit", type=time_unit, metavar="min|s", help="unit of the times")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="decimal mark, if 1,234 is unclear")
    group.add_argument("--encoding", help="code page of a text file that is not Unicode")
    parser.set_defaults(rt_column=None, rt_unit=None)


def reading(args: argparse.Namespace) -> ReadOptions:
    return ReadOptions(args.sheet, args.rt_column, args.rt_unit, args.decimal, args.encoding)


def other_reading(args: argparse.Namespace) -> ReadOptions:
    """For files beside the main input, to which its sheet and columns do not apply."""
    return ReadOptions(decimal=args.decimal, encoding=args.encoding)


def add_ladder_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the ladder")
    group.add_argument("--ladder-sheet", help="read one sheet, sample or signal of the ladder file")
    group.add_argument("--ladder-rt-column", help="header or number of the ladder's time column")
    group.add_argument("--ladder-unit", type=time_unit, metavar="min|s", help="unit of its times")


def ladder_reading(args: argparse.Namespace) -> ReadOptions:
    return replace(
        other_reading(args),
        sheet=args.ladder_sheet,
        rt_column=args.ladder_rt_column,
        rt_unit=args.ladder_unit,
        column_option="--ladder-rt-column",
        unit_option="--ladder-unit",
    )


def input_paths(args: argparse.Namespace) -> Iterator[Path]:
    for value in vars(args).values():
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, Source):
                yield item.path


def relabel(args: argparse.Namespace, labels: Mapping[str, str]) -> None:
    """Call each input by its name in Galaxy."""

    def labelled(item: object) -> object:
        is_named = isinstance(item, Source) and str(item.path) in labels
        return (
            Source(item.path, labels[str(item.path)])
            if is_named and isinstance(item, Source)
            else item
        )

    for name, value in vars(args).items():
        setattr(
            args, name, list(map(labelled, value)) if isinstance(value, list) else labelled(value)
        )
