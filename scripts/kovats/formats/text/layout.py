"""Find the tables in a grid of cells: titles, headers, unit rows, totals and footers."""

import logging
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import polars as pl

from kovats.arrays import Bools, Ints
from kovats.errors import InputError, counted
from kovats.formats.table import Table, stacked
from kovats.formats.text import headers
from kovats.formats.text.numbers import is_number

log = logging.getLogger(__name__)

HEAD_ROWS = 300
Row = list[str]

_STARTS_AS_NUMBER = r"""^\s*(?:="|')?[-+−]?[.,]?\d"""
_VALUE = re.compile(_STARTS_AS_NUMBER + r"[\d.,:;\s'’eE+\"-]*(?:min|s|sec)?\s*$")
TOTAL = re.compile(
    r"(?i)(?:(?:grand|sub) ?)?(?:totals?|totale|totaal|totaux|sum|summe|somme|suma|somma|soma|"
    r"gesamt|insgesamt|razem|итого|average|mean|mittelwert|maximum|minimum)"
    r"(?: (?:identified|area|peaks?))?\s*(?:\(?%\)?)?\s*:?"
)
_UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|[-#%]|a\.?u\.?|counts?|cts|[mµu]?[vau]+|pa|i\.?u\.?|units?|"
    r"[mµunk]?[glm]|ppm|da|°c|\w{1,6}[*·/]\w{1,3}"
)
_REMARK = re.compile(r"^[#*=_-]|:|(?:\S+ ){3}")
_PART_TITLE = re.compile(r"(?i)signal|channel|detector|\bTIC\b|sample|injection name|data ?file")


def _cells(row: Sequence[str | None]) -> Row:
    return [(cell or "").strip() for cell in row]


def head_rows(grid: pl.DataFrame) -> list[Row]:
    return [_cells(row) for row in grid.head(HEAD_ROWS).rows()]


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _is_value(cell: str) -> bool:
    return _VALUE.match(cell) is not None


def _key_column(row: Row, hint: str | None) -> int | None:
    """The column whose numbers tell a data row from any other: the time, else the index."""
    if hint and not hint.isdecimal():
        for position, cell in enumerate(row):
            if cell and headers.squash(cell) == headers.squash(hint):
                return position
    if (time := headers.best_time_column(row)) is not None:
        return time
    return next(iter(headers.columns_for(row, "index")), None)


def find_header(rows: Sequence[Row], hint: str | None = None) -> tuple[int, int] | None:
    """The header among the first rows, and the strength of the evidence for it."""
    best: tuple[int, int] | None = None
    values_above = 0
    for number, row in enumerate(rows):
        numeric = sum(map(is_number, row))
        key = _key_column(row, hint) if numeric < _filled(row) else None
        known = headers.count_known(row) if numeric < _filled(row) else 0
        following = [other for other in rows[number + 1 : number + 9] if _filled(other)]
        # "Run time (min), 30" above a table is a setting, not a header.
        is_setting = _filled(row) == 2 and numeric == 1
        if (known or key is not None) and not is_setting:
            strength = min(known, 6)
            # R leaves the row names out of the header, which shifts the values by one.
            if key is not None and any(any(map(_is_value, o[key : key + 2])) for o in following):
                strength += 10
            if following and _filled(row) * 2 < max(map(_filled, following)) + (_filled(row) == 1):
                strength -= 10
            if strength > (best[1] if best else 0):
                best = (number, strength)
        values_above += numeric > 0 and best is not None and best[1] > 10
        if values_above > 3:
            break
    return best


def _first_full_row(rows: Sequence[Row]) -> tuple[int, bool]:
    """Where a table with no known header starts, and whether that row is a header at all."""
    usual = Counter(map(_filled, rows)).most_common(1)[0][0]
    start = next(i for i, row in enumerate(rows) if _filled(row) >= min(usual, 2))
    for number in range(start, len(rows)):
        if any(map(_is_value, rows[number])):
            above = rows[number - 1]
            has_header = number > start and _filled(above) >= _filled(rows[number]) - 1
            return (number - 1, True) if has_header else (number, False)
    return start, False


def table_in(grid: pl.DataFrame, label: str, hint: str | None = None) -> Table | None:
    """Every table in the grid, stacked. None if the grid holds no data row."""
    filled = grid.select(pl.any_horizontal(pl.all().str.contains(r"\S").fill_null(False)))
    lines = np.flatnonzero(filled.to_series().to_numpy())
    if len(lines) == 0:
        return None
    if len(lines) < len(grid):
        grid = grid[lines]
    head = head_rows(grid)
    found = find_header(head, hint)
    start, has_header = (found[0], True) if found else _first_full_row(head)
    starts = [start, *_further_headers(grid, start, head[start], hint)] if found else [start]
    after_gap = np.diff(lines, prepend=-1) > 1
    tables, titles, top = [], list[str](), 0
    for first, stop in zip(starts, [*starts[1:], len(grid)], strict=True):
        title = _title(grid[top:first], titles[-1] if titles else "")
        block = _Block(grid[first:stop], after_gap[first:stop], label, hint, has_header)
        table, used = block.table(is_last=stop == len(grid))
        top = first + used
        if len(table):
            tables.append(table)
            titles.append(title)
    if not tables:
        return None
    key = "sample" if re.match(r"(?i)sample|injection|data", titles[0]) else "signal"
    return stacked(tables, key, [re.sub(r"(?i)^sample( name)?\W+", "", t) for t in titles])


def _has_value(grid: pl.DataFrame, key: int) -> Bools:
    return grid.to_series(key).str.contains(_STARTS_AS_NUMBER).fill_null(False).to_numpy()


def _further_headers(grid: pl.DataFrame, start: int, header: Row, hint: str | None) -> list[int]:
    key = _key_column(header, hint)
    if key is None:
        return []
    rows = np.flatnonzero(~_has_value(grid, key))
    rows = rows[rows > start + 1]
    if len(rows) > 5000:  # mostly rows without a time: look only for the same header again
        rows = rows[(grid.to_series(key).gather(rows) == header[key]).fill_null(False).to_numpy()]
    found = []
    for number, cells in zip(rows, map(_cells, grid[rows].rows()), strict=True):
        is_other_header = 0 in headers.time_columns(cells).values() and (
            headers.count_known(cells) > 1 and not any(map(is_number, cells))
        )
        if cells == header or is_other_header:
            found.append(int(number))
    return found


def _title(above: pl.DataFrame, previous: str) -> str:
    """What the rows above a header call its table. A mere page break keeps the last title."""
    lines = [" ".join(filter(None, _cells(row))) for row in above.tail(60).rows()]
    named = [line for line in lines if _PART_TITLE.match(line)]
    plain = [line for line in lines if re.search(r"\w", line) and not re.search(r"(?i)page", line)]
    return re.sub(r"\s+", " ", (named or plain or [previous])[-1])


class _Block:
    """One header and the rows up to the next."""

    def __init__(
        self, grid: pl.DataFrame, after_gap: Bools, label: str, hint: str | None, has_header: bool
    ) -> None:
        self.grid, self.after_gap, self.label, self.has_header = grid, after_gap, label, has_header
        self.header = [cell or "" for cell in grid.row(0)] if has_header else [""] * grid.width
        self.key = _key_column(_cells(self.header), hint)
        self.units: dict[str, str] = {}

    def table(self, is_last: bool) -> tuple[Table, int]:
        """The table, and how many rows it and its totals take up."""
        first = int(self.has_header)
        while self.has_header and first < min(len(self.grid), 4) and self._absorb(first):
            first += 1
        dropped, used = self._other_rows(first, is_last)
        body = self.grid[first:]
        if len(dropped):
            log.info(f"{self.label}: left out {counted(len(dropped), 'row')} of totals or remarks")
            body = body.filter(~np.isin(np.arange(first, len(self.grid)), dropped))
        kept = [
            position
            for position, header in enumerate(self.header)
            if header.strip() or body.to_series(position).str.contains(r"\S").any()
        ] or [0]
        names = [self.header[i] if self.has_header else f"column_{i + 1}" for i in kept]
        columns = [body.to_series(position) for position in kept]
        table = Table(self.label, names, columns, units=self.units, has_header=self.has_header)
        return table, used

    def _absorb(self, number: int) -> bool:
        """Take a row under the header into it, if it holds units or the rest of the headers."""
        row = _cells(self.grid.row(number))
        if any(map(is_number, row)):
            return False
        if all(set(cell) <= set("-=_|+: ") for cell in row) and len("".join(row)) > len(row):
            return True
        under_key = row[self.key] if self.key is not None else ""
        is_channel = _filled(row) > 1 and not row[0] and len(set(filter(None, row))) == 1
        if is_channel and not headers.unit_named(under_key):
            return bool(re.search(r"(?i)fid|tcd|ecd|tic|det|uv|ms|front|back|channel", under_key))
        continues_key = under_key and headers.time_rank(under_key) == 2
        if not (
            continues_key or all(_UNIT.fullmatch(c) or headers.unit_named(c) for c in row if c)
        ):
            return False
        for position, cell in enumerate(row):
            header = self.header[position].strip()
            if (unit := headers.unit_named(cell)) and headers.time_rank(header) is not None:
                self.units[self.header[position]] = unit
            elif "%" in cell or (cell and under_key and self._continues(header, cell)):
                self.header[position] = f"{header} {cell}".strip()
        return True

    @staticmethod
    def _continues(header: str, cell: str) -> bool:
        return not header or bool(headers.count_known([cell]) and not headers.unit_named(cell))

    def _other_rows(self, first: int, is_last: bool) -> tuple[Ints, int]:
        """Rows that are totals, remarks or the next table's title; and where the table ends."""
        count = len(self.grid)
        has_value = np.ones(count, bool) if self.key is None else _has_value(self.grid, self.key)
        last_value = int(np.flatnonzero(has_value)[-1]) if has_value.any() else count
        suspects = np.union1d(np.flatnonzero(~has_value)[-5000:], np.arange(count)[-4:])
        suspects = suspects[suspects >= first]
        dropped, used, closed = [], count, False
        for number, row in zip(suspects, map(_cells, self.grid[suspects].rows()), strict=True):
            lead = next(cell for cell in row if cell)
            alone = _filled(row) == 1 and not _is_value(lead) and _filled(_cells(self.header)) != 1
            in_tail = number > last_value or (self.key is None and number >= count - 4)
            is_remark = alone and (
                lead.startswith("#")
                or not re.search(r"\w", lead)
                or (in_tail and self.after_gap[number] and bool(_REMARK.search(lead)))
            )
            if TOTAL.fullmatch(lead) or (
                in_tail and not has_value[number] and any(map(TOTAL.fullmatch, row))
            ):
                closed = number >= last_value
            elif is_remark or (number > last_value and (closed or not is_last)):
                if not (closed or is_remark or alone or self.after_gap[number]):
                    continue
                closed, used = in_tail, min(used, int(number)) if in_tail else used
            else:
                continue
            dropped.append(number)
        return np.array(dropped, dtype=np.int64), used


def require_rows(table: Table | None, label: str) -> Table:
    if table is None or len(table) == 0:
        raise InputError(f"{label}: holds no data rows; export the peak table with its peaks")
    return table


def grid_of(rows: Sequence[Sequence[str]]) -> pl.DataFrame:
    width = max(map(len, rows), default=0) or 1
    padded = [[*row, *[""] * (width - len(row))] for row in rows]
    return pl.DataFrame(padded, schema=grid_schema(width), orient="row")


def grid_schema(width: int) -> dict[str, type[pl.String]]:
    return {f"c{position}": pl.String for position in range(width)}
