"""kovats ladder: a ladder injection to a checked ladder table."""

import argparse
import logging
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from kovats.commands import options
from kovats.commands.calibrating import checked
from kovats.errors import InputError, blaming, listing
from kovats.formats import numbers
from kovats.formats.ladders import LadderInjection, ladders_in
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_table
from kovats.formats.rungs import NoRungsError
from kovats.formats.runs import read_run
from kovats.formats.source import Source
from kovats.formats.table import Table, stacked
from kovats.retention.check import Fault
from kovats.retention.ladder import Ladder
from kovats.retention.ladder_run import Anchor, Run, merge, number_runs
from kovats.retention.mixes import MIXES, Mix
from kovats.retention.scales import SCALES, index_of_carbon
from kovats.retention.units import conversion

log = logging.getLogger(__name__)


def _anchors(text: str) -> list[Anchor]:
    pattern = r"(?i)\s*(?:n-?)?C?(\d+)\s*[=:]\s*(\d+(?:[.,]\d+)?)\s*[,;]?"
    if not re.fullmatch(f"(?i)(?:{pattern[4:]})+", text):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a carbon number and time such as C12=4.57"
        )
    return [Anchor(int(c), float(t.replace(",", "."))) for c, t in re.findall(pattern, text)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "runs",
        nargs="+",
        type=Source.at,
        metavar="RUN",
        help="peak list, trace or spectra; several are merged",
    )
    add(
        "--mix",
        action="append",
        type=str.lower,
        choices=MIXES,
        help="the mix injected; once, or for each run",
    )
    add(
        "--anchor",
        action="extend",
        type=_anchors,
        default=[],
        metavar="C12=4.57",
        help="a peak you know",
    )
    add(
        "--first",
        action="append",
        type=options.count,
        default=[],
        help="carbon number of the first member seen",
    )
    add("--scale", choices=SCALES, help="default: from the mix or the names")
    add("--plot", type=Path, metavar="FILE", help="PNG of the run and of the spacing")
    options.add_reading(parser)


def run(args: argparse.Namespace) -> list[Output]:
    names = args.mix or ["alkanes"]
    mixes = [MIXES[name] for name in names] * (len(args.runs) if len(names) == 1 else 1)
    if not args.mix and args.scale in ("fame", "fiehn"):
        mixes = [
            MIXES["fame-c8-c30"]
            if args.scale == "fiehn"
            else replace(MIXES["alkanes"], scale="fame")
        ] * len(args.runs)
    if len(mixes) != len(args.runs) or len(args.first) > len(args.runs):
        raise InputError("give --mix once or once for each run, and --first at most once for each")
    tables = [read_table(source, options.reading(args)) for source in args.runs]
    scale = args.scale or ("fame" if mixes[0].scale == "fame" else None)
    ladders = [] if args.anchor or args.first else _named_rungs(tables, scale)
    runs: list[Run] = []
    if not ladders:
        runs, ladders = _found_rungs(tables, mixes, args)
    if len(tables) > 1:
        ladders = [_merged(ladders)]
    faults = [checked(one) for one in ladders]
    parts = [_as_table(one, found) for one, found in zip(ladders, faults, strict=True)]
    outputs: list[Output] = [
        (args.output, tsv(stacked(parts, "sample", [one.sample for one in ladders])))
    ]
    if args.plot:
        from kovats.plots.ladder import draw_ladder

        outputs.append(
            (args.plot, [draw_ladder(ladders[0].ladder, runs, faults[0], ladders[0].unit)])
        )
    return outputs


def _named_rungs(tables: Sequence[Table], scale: str | None) -> list[LadderInjection]:
    """The rungs that every file names itself; none if a file does not."""
    try:
        return [one for table in tables for one in ladders_in(table, scale)]
    except NoRungsError:
        return []
    except InputError as error:
        # Names from a spectral search are often wrong for alkanes, whose spectra are all alike.
        if any(table.find("area") is None for table in tables):
            raise
        log.warning(f"the names do not make a ladder and are ignored ({error})")
        return []


def _found_rungs(
    tables: Sequence[Table], mixes: Sequence[Mix], args: argparse.Namespace
) -> tuple[list[Run], list[LadderInjection]]:
    if args.scale in ("lee", "custom"):
        raise InputError(
            f"the {args.scale} scale has no series to find; name the rungs in the table"
        )
    read = [read_run(table, mix.scale) for table, mix in zip(tables, mixes, strict=True)]
    unit = next((unit for _, unit in read if unit), None)
    runs = [replace(run, times=run.times * conversion(own, unit)) for run, own in read]
    ladders = []
    for run, mix, rungs in zip(
        runs, mixes, number_runs(runs, mixes, args.anchor, args.first), strict=True
    ):
        scale = args.scale or mix.scale
        with blaming(run.label):
            ladder = Ladder.of(
                [index_of_carbon(int(c), scale) for c in rungs.carbons], rungs.times, scale
            )
        ladders.append(LadderInjection(ladder, unit, run.label))
        log.info(
            f"{run.label}: {ladder.names[0]} at {ladder.times[0]:g} to {ladder.names[-1]}, "
            f"numbered by {rungs.numbered_by}"
        )
        unseen = [
            f"C{c}"
            for c in mix.members
            if rungs.carbons[0] < c < rungs.carbons[-1] and c not in rungs.carbons
        ]
        if unseen:
            log.warning(
                f"{run.label}: no peak for {listing(unseen)}; the spacing there shows a gap, so "
                "it was stepped over"
            )
        if not args.mix and len(args.anchor) < 2 and rungs.numbered_by == "the anchor":
            log.info("taken as consecutive homologues; for even members only, give --mix")
    return runs, ladders


def _merged(ladders: Sequence[LadderInjection]) -> LadderInjection:
    unit = next((one.unit for one in ladders if one.unit), None)
    label = " + ".join(one.label for one in ladders)
    with blaming(label):
        whole = merge([one.ladder_in(unit) for one in ladders])
    return LadderInjection(whole, unit, label)


def _as_table(injection: LadderInjection, faults: Sequence[Fault]) -> Table:
    ladder = injection.ladder
    status, notes = ["ok"] * len(ladder), [""] * len(ladder)
    for fault in faults:
        for rung in fault.rungs:
            status[rung], notes[rung] = "suspect", fault.message
    columns: dict[str, pl.Series | Sequence[object]] = {
        "carbon_number": [name[1:] if name[0] == "C" else "" for name in ladder.names],
        "retention_index": numbers.significant(ladder.indices),
        "rt": numbers.significant(ladder.times, 10),
        "status": status,
        "rt_unit": [injection.unit] * len(ladder),
        "ri_scale": [ladder.scale] * len(ladder),
        "note": notes,
    }
    if injection.batch:
        columns["batch"] = [injection.batch] * len(ladder)
    if injection.order is not None:
        columns["injection_order"] = numbers.significant(np.full(len(ladder), injection.order))
    return Table.of(injection.label, columns)
