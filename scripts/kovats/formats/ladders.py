"""Ladder tables, long or wide, with rungs given by number, index, formula or name."""

import logging
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from kovats.arrays import Bools, Floats, Ints
from kovats.errors import InputError, blaming, counted, listing
from kovats.formats import headers, numbers
from kovats.formats.reader import read_table
from kovats.formats.source import ReadOptions, Source
from kovats.formats.table import Table
from kovats.formats.times import Times, has_times, index_column, indices_in, read_times
from kovats.retention.ladder import Ladder
from kovats.retention.members import Member, member_named
from kovats.retention.scales import FIEHN, index_of_carbon

log = logging.getLogger(__name__)

_LONGEST_CHAIN = 120


@dataclass(frozen=True)
class LadderInjection:
    ladder: Ladder
    unit: str | None
    label: str
    sample: str = ""
    batch: str = ""
    order: float | None = None


class NoRungsError(InputError):
    """The table has times, but nothing says which rung each one is."""


def read_ladders(
    source: Source, options: ReadOptions, scale: str | None = None
) -> list[LadderInjection]:
    return ladders_in(read_table(source, options), scale)


def ladders_in(table: Table, scale: str | None = None) -> list[LadderInjection]:
    """One ladder for each injection that the table holds."""
    table = _as_long(table)
    times = read_times(table)
    with blaming(table.label):
        indices, scale = _rung_indices(table, times, scale)
    predicted = (table.text(table.named("status")) == "predicted").to_numpy()
    if predicted.any():
        log.info(f"{table.label}: left out {counted(predicted.sum(), 'predicted rung')}")
    usable = ~np.isnan(times.values) & ~np.isnan(indices) & ~predicted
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


def _rung_indices(table: Table, times: Times, scale: str | None) -> tuple[Floats, str]:
    """Each row's index (NaN if it is no rung), and the scale."""
    timed = ~np.isnan(times.values)
    position, members = _members(table, timed, times.column)
    own = indices_in(table, index_column(table))
    if not table.has_header and position is None:
        own = _headerless_indices(table)
    if np.nanmax(own, initial=0) <= _LONGEST_CHAIN and position is None:
        members, own = _numbered(own), np.full(len(table), np.nan)
    has_own = not np.isnan(own[timed]).all()
    series = _main_series(members, timed, scale)
    members = [m if m and m.series in (series, None) else None for m in members]
    numbered = np.array([member.number if member else 0 for member in members])
    is_sample = has_own and position is not None and np.any(own[timed] % 1 > 0) and (
        (numbered[timed] > 0).mean() < 0.5
    )  # fmt: skip
    if not numbered[timed].any() and not has_own:
        raise NoRungsError(
            f"{table.label}: none of the columns {table.quoted_headers()} says which "
            "rung each time "
            "is; add a carbon_number column, or give a raw ladder run to the ladder tool first"
        )
    if has_own and not is_sample:
        scale = (
            scale
            or _stated_scale(table)
            or _scale_of(own[timed], numbered[timed], series, table.label)
        )
        if scale == "custom" or not _is_other_scale(own, numbered, series, scale):
            table.say_taken(f"rung indices ({scale} scale)", index_column(table) or 0)
            return own, scale
    scale = scale or _stated_scale(table) or series or _unnamed_series(numbered[timed], table.label)
    if scale == "custom":
        raise InputError("the custom scale needs an index column in the ladder; add one")
    if not numbered[timed].any():
        numbered = np.nan_to_num(own / 100).astype(np.int64)
    if (scale == "lee") != (series == "lee") or (series == "alkane") > (scale == "alkane") or (
        series == "fame" and scale == "alkane"
    ):  # fmt: skip
        raise InputError(
            f"the rungs are not the standards of the {scale} scale; leave --scale out, or give "
            "their indices in an index column"
        )
    _report_unnamed(table, position, timed & (numbered == 0))
    table.say_taken(f"rungs ({scale} scale)", position or 0)
    return np.array(
        [
            index_of_carbon(n, scale) if n and seen else np.nan
            for n, seen in zip(numbered, timed, strict=True)
        ]
    ), scale


def _members(
    table: Table, timed: Bools, time_column: int
) -> tuple[int | None, list[Member | None]]:
    """The column that identifies the rungs, and each row's member."""
    by_role = {r: headers.columns_for(table.headers, r) for r in ("carbon", "name", "formula")}
    others = [i for i in range(min(len(table.headers), 4)) if i != time_column]
    best: tuple[int | None, list[Member | None]] = (None, [None] * len(table))
    # A formula also fits isomers, so it counts only where there are no names.
    formulas = [] if any(map(table.has_values, by_role["name"])) else by_role["formula"]
    others = [i for i in others if i not in by_role["formula"]]
    for position in dict.fromkeys([*by_role["name"], *formulas, *others]):
        cells = table.texts(position)
        named = {cell: member_named(cell) for cell in set(cells)}
        members = [named[cell] for cell in cells]
        if _count(members, timed) > max(_count(best[1], timed), 1):
            best = (position, members)
    counts = by_role["carbon"] if table.has_header else others
    for position in [*counts, *by_role["name"]]:
        values = numbers.with_mark(numbers.tidy(table.columns[position]), ".")
        numbered = _numbered(np.where(values % 100 == 0, values / 100, values))
        # 1, 2, 3 under "Num" or "n" counts the rows.
        is_count = values[0] == 1 and "carbon" not in headers.squash(table.headers[position])
        if not is_count and _count(numbered, timed) >= max(_count(best[1], timed), timed.sum() / 2):
            return position, _with_series(table, numbered, best[1])
    return best


def _with_series(
    table: Table, numbered: list[Member | None], named: list[Member | None]
) -> list[Member | None]:
    """Numbers say which member, names say which series. They must not contradict each other."""
    for row, (number, name) in enumerate(zip(numbered, named, strict=True), 1):
        if number and name and name.series == "alkane" and number.number != name.number:
            log.warning(
                f"{table.label}: row {row} is named as C{name.number} but numbered "
                f"{number.number}; the number is used"
            )
    kinds = {member.series for member in named if member} - {None}
    if "lee" in kinds:
        return named
    series = (
        kinds.pop()
        if len(kinds) == 1
        else "fame"
        if "fame" in map(headers.squash, table.headers)
        else None
    )
    pairs = [(n.number, m.number) for n, m in zip(numbered, named, strict=True) if n and m]
    # An ester's carbon number may count its methyl group too.
    shift = int(series == "fame" and bool(pairs) and all(n == m + 1 for n, m in pairs))
    return [member and Member(series, member.number - shift) for member in numbered]


def _numbered(values: Floats) -> list[Member | None]:
    return [
        Member(None, int(value)) if 0 < value <= _LONGEST_CHAIN and value % 1 == 0 else None
        for value in values
    ]


def _count(members: list[Member | None], timed: Bools) -> int:
    return sum(1 for member, seen in zip(members, timed, strict=True) if member and seen)


def _headerless_indices(table: Table) -> Floats:
    for position in range(len(table.headers)):
        values = numbers.with_mark(numbers.tidy(table.columns[position]), ".")
        if np.isin(values, list(FIEHN.values())).all():
            return values
    return np.full(len(table), np.nan)


def _main_series(members: list[Member | None], timed: Bools, scale: str | None) -> str | None:
    seen = Counter(
        m.series for m, has_time in zip(members, timed, strict=True) if m and m.series and has_time
    )
    wanted = "fame" if scale == "fiehn" else scale
    return wanted if wanted in seen else next(iter(dict(seen.most_common(1))), None)


def _stated_scale(table: Table) -> str | None:
    return next(filter(None, table.texts(table.named("ri_scale"))), None)


def _scale_of(own: Floats, numbered: Ints, series: str | None, label: str) -> str:
    known = own[~np.isnan(own)]
    if np.isin(known, list(FIEHN.values())).all():
        return "fiehn"
    if np.all(known % 100 == 0) and np.all((own == 100 * numbered)[numbered > 0]):
        return series or _unnamed_series((known // 100).astype(np.int64), label)
    apart = np.abs(own - 100 * numbered)[numbered > 0]
    if series in ("alkane", "lee") and np.all(apart < 50):
        if departing := int(np.sum(apart > 0)):
            log.warning(
                f"{label}: the index column departs from the defined value for "
                f"{counted(departing, 'rung')}; the file's values are used"
            )
        return series
    return "custom"


def _is_other_scale(own: Floats, numbered: Ints, series: str | None, scale: str) -> bool:
    """Whether the index column is on one of the two ester scales and the other is wanted."""
    is_fiehn = np.nanmax(own) > 100_000
    return scale in ("fame", "fiehn") and is_fiehn != (scale == "fiehn") and (
        bool(numbered.any()) or not is_fiehn
    )  # fmt: skip


def _unnamed_series(carbons: Ints, label: str) -> str:
    seen = sorted(set(carbons.tolist()) - {0})
    if len(seen) > 5 and seen == list(FIEHN)[: len(seen)]:
        log.warning(
            f"{label}: C8, C9, C10, C12, C14 and so on is the usual FAME mix, so the fame scale is "
            "used; if these are alkanes, give --scale alkane"
        )
        return "fame"
    return "alkane"


def _report_unnamed(table: Table, position: int | None, unnamed: Bools) -> None:
    if unnamed.any():
        cells = table.text(position).filter(unnamed)
        log.warning(
            f"{table.label}: {counted(len(cells), 'row')} with a time but no known rung left out "
            f"of the ladder ({listing((repr(cell) for cell in cells), 3)})"
        )
