"""Ladder tables, long or wide, of one injection or several."""

import logging
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from kovats.errors import blaming, counted
from kovats.formats.meaning.borrowed_rungs import REJECTED, borrowed_rungs
from kovats.formats.meaning.rung_labels import rung_indices
from kovats.formats.reader import read_table
from kovats.formats.source import ReadOptions, Source
from kovats.formats.table import Table
from kovats.formats.text import headers
from kovats.formats.times import has_times, read_times
from kovats.retention.ladder import Ladder
from kovats.retention.members import member_named
from kovats.retention.units import conversion

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class LadderInjection:
    ladder: Ladder
    unit: str | None
    label: str
    sample: str = ""
    batch: str = ""
    order: float | None = None

    def ladder_in(self, unit: str | None) -> Ladder:
        return self.ladder.with_times(self.ladder.times * conversion(self.unit, unit))


def read_ladders(
    source: Source, options: ReadOptions, scale: str | None = None
) -> list[LadderInjection]:
    return ladders_in(read_table(source, options), scale)


def ladders_in(table: Table, scale: str | None = None) -> list[LadderInjection]:
    """One ladder for each injection that the table holds."""
    table = _as_long(table)
    times = read_times(table)
    with blaming(table.label):
        indices, scale = rung_indices(table, times, scale)
    status = table.text(table.named("status")).to_numpy()
    predicted = status == "predicted"
    if predicted.any():
        log.info(f"{table.label}: left out {counted(predicted.sum(), 'predicted rung')}")
    usable = ~np.isnan(times.values) & ~np.isnan(indices) & ~predicted & (status != REJECTED)
    borrowed = borrowed_rungs(table, np.where(usable, indices, np.nan), scale)
    batches, orders = table.texts(table.find("batch")), table.numbers(table.find("order"))
    names = table.sample_names()
    samples = [""] * len(table) if names is None else names.to_list()
    # A column that differs from rung to rung does not tell injections apart.
    if len(set(samples)) == len(table):
        samples = [""] * len(table)
    if len(np.unique(orders[usable], equal_nan=False)) == usable.sum():
        orders[:] = np.nan
    injections: dict[tuple[str, str, float | None], list[int]] = {}
    for row in np.flatnonzero(usable):
        order = None if np.isnan(orders[row]) else float(orders[row])
        injections.setdefault((samples[row], batches[row], order), []).append(int(row))
    found = []
    for (sample, batch, order), rows in (injections or {("", "", None): []}).items():
        part = sample or batch or f"injection {order or 0:g}"
        label = f"{table.label} ({part})" if len(injections) > 1 else table.label
        with blaming(label):
            ladder = Ladder.of(indices[rows], times.values[rows], scale)
        ladder = replace(ladder, borrowed=tuple(borrowed[row] for row in rows if row in borrowed))
        found.append(LadderInjection(ladder, times.unit, label, sample, batch, order))
    return found


def _as_long(table: Table) -> Table:
    """Turn a table with a column for each rung into one with a row for each."""
    rungs = [i for i, header in enumerate(table.headers) if _wide_rung(header)]
    if len(rungs) < 2 or (has_times(table) and len(rungs) < 3):
        transposed = len(table) <= 3 < len(table.headers) and headers.time_columns(table.texts(0))
        return _transposed(table) if transposed else table
    others = [i for i in range(len(table.headers)) if i not in rungs]
    if others and len(table) > 1 and len(headers.time_columns(table.texts(others[0]))) == 1:
        return _transposed(table)
    rows = np.repeat(np.arange(len(table)), len(rungs))
    by_row = (np.arange(len(rows)) % len(rungs)) * len(table) + rows
    times = pl.concat([table.columns[i] for i in rungs]).gather(by_row)
    names = [_wide_rung(table.headers[i]) for i in rungs] * len(table)
    stated = [table.headers[i] for i in (*rungs, *others)] + table.texts(
        others[0] if others else None
    )
    unit = next(filter(None, map(headers.unit_in, stated)), None)
    long = Table.of(table.label, {"name": names, "rt": times})
    long.units = {"rt": unit} if unit else {}
    for position in others:
        header = table.headers[position]
        is_known = any(headers.columns_for([header], role) for role in ("batch", "order"))
        if is_known or "sample" not in long.headers:
            long = long.extended(
                {header if is_known else "sample": table.columns[position].gather(rows)}
            )
    return replace(long, options=table.options, usual_decimal_mark=table.usual_decimal_mark)


def _wide_rung(header: str) -> str | None:
    name = " ".join(word for word in header.split() if not headers.unit_named(word))
    if name.isdecimal():
        return f"C{int(name) // 100 if int(name) % 100 == 0 else name}"
    return name if member_named(name) else None


def _transposed(table: Table) -> Table:
    rows = [table.headers, *zip(*(table.texts(i) for i in range(len(table.headers))), strict=True)]
    first = rows[0][0] if headers.count_known(rows[0][:1]) else "carbon_number"
    columns = [pl.Series(row[1:], dtype=pl.String) for row in rows]
    return replace(table, headers=[first, *(row[0] for row in rows[1:])], columns=columns)
