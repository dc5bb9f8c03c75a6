"""kovats import: any supported export to a clean table."""

import argparse
import logging

import numpy as np
import polars as pl

from kovats.commands import options
from kovats.errors import counted
from kovats.formats import numbers, peak_lists
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_table
from kovats.formats.source import Source
from kovats.formats.times import carried_columns, has_times, index_column, read_times

log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Source.at, metavar="FILE", help="a table, report or spectra")
    options.add_reading(parser)


def run(args: argparse.Namespace) -> list[Output]:
    table = read_table(args.file, options.reading(args))
    added: dict[str, pl.Series | str] = {}
    is_library = table.peak_lists is not None or index_column(table) is not None
    if is_library and not (has_times(table) or args.rt_column):
        log.warning(
            f"{table.label}: has no retention times; it can serve as a library or for match"
        )
        added["rt"] = ""
    else:
        times = read_times(table)
        added["rt"] = numbers.significant(times.values, 15)
        if times.unit:
            added["rt_unit"] = times.unit
        elif args.rt_column and "rt" in carried_columns(table, times):
            added["rt_unit"] = ""  # marks our rt as the chosen one
        if untimed := int(np.isnan(times.values).sum()):
            log.warning(f"{table.label}: {counted(untimed, 'row')} without a retention time")
    if table.peak_lists is not None and (spectra := table.spectra()):
        added["spectrum"] = peak_lists.as_cells(*spectra)
    return [(args.output, tsv(table.extended(added)))]
