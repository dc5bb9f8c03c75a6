"""Any supported export to a clean table."""

import logging

import numpy as np
import polars as pl

from kovats.api._result import Result
from kovats.api.steps.checks import tool
from kovats.api.steps.inputs import Input, source_of
from kovats.errors import counted
from kovats.formats.meaning.indices import index_column
from kovats.formats.reader import read_table
from kovats.formats.source import ReadOptions
from kovats.formats.spectra import peak_lists
from kovats.formats.text import numbers
from kovats.formats.times import carried_columns, has_times, read_times

log = logging.getLogger(__name__)


@tool
def import_(
    file: Input,
    *,
    sheet: str | None = None,
    rt_column: str | None = None,
    rt_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Result:
    """Turn an instrument's export, report or spectra into a clean table."""
    reading = ReadOptions(sheet, rt_column, rt_unit, decimal, encoding)
    table = read_table(source_of(file, "file"), reading)
    added: dict[str, pl.Series | str] = {}
    is_library = table.peak_lists is not None or index_column(table) is not None
    if is_library and not (has_times(table) or rt_column):
        log.warning(
            f"{table.label}: has no retention times; it can serve as a library or for match"
        )
        added["rt"] = ""
    else:
        times = read_times(table)
        added["rt"] = numbers.significant(times.values, 15)
        if times.unit:
            added["rt_unit"] = times.unit
        elif rt_column and "rt" in carried_columns(table, times):
            added["rt_unit"] = ""  # marks our rt as the chosen one
        if untimed := int(np.isnan(times.values).sum()):
            log.warning(f"{table.label}: {counted(untimed, 'row')} without a retention time")
    if table.peak_lists is not None and (spectra := table.spectra()):
        added["spectrum"] = peak_lists.as_cells(*spectra)
    return Result(table.extended(added))
