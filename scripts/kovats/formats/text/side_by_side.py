"""Tables that stand next to each other, one for each sample."""

import re
from collections.abc import Sequence

from kovats.formats.text import headers
from kovats.formats.text.cells import Row, filled, is_value

# A table's title, its columns in the grid, and their headers.
Part = tuple[str, list[int], Row]


def parts(rows: Sequence[Row], start: int) -> list[Part]:
    """The tables under the header in `rows[start]`, or none if it heads a single one."""
    titles = next((row for row in reversed(rows[:start]) if filled(row)), [])
    header = _written_out(rows[start], titles, rows[start + 1 :])
    used = [position for position, cell in enumerate(header) if cell]
    # R and pandas number a repeated header: RT, RT.1, RT.2.
    names = [re.sub(r"\.\d+$", "", header[position]) for position in used]
    width = _period([headers.squash(name) for name in names])
    if width is None:
        return []
    shared = len(used) - width * names.count(names[-1])
    if shared < 0 or not _is_peak_table(names[-width:], has_shared=shared > 0):
        return []
    groups = [used[first : first + width] for first in range(shared, len(used), width)]
    return [
        (title, used[:shared] + group, names[: shared + width])
        for title, group in zip(_titles(titles, groups), groups, strict=True)
    ]


def _written_out(header: Row, titles: Row, body: Sequence[Row]) -> Row:
    """GCalignR names the samples in one row, and the columns that each of them has only once."""
    own = header[: filled(header)]
    widest = max((i + 1 for row in body for i, cell in enumerate(row) if cell), default=0)
    key = headers.best_time_column(own)
    if key is None or not all(own) or not len(own) < widest <= len(own) * filled(titles):
        return header
    count = filled(titles)
    repeated = own * count
    times = [[row[i] for row in body] for i in range(key, widest, len(own))]
    # Unquoted decimal commas double the cells of a row too.
    has_fractions = any(re.search(r"\d[.,]\d", cell) for row in body for cell in row)
    is_repeated = len(times) > 1 and all(any(map(is_value, cells)) for cells in times)
    fits = widest > len(repeated) - len(own) and len(repeated) <= len(header)
    return repeated if is_repeated and fits and (has_fractions or count > 2) else header


def _period(names: Row) -> int | None:
    """After how many columns the last headers repeat, if they do so wherever they stand."""
    if len(names) < 4 or names[-1] not in names[:-1]:
        return None
    width = names[-2::-1].index(names[-1]) + 1
    count = names.count(names[-1])
    return width if width > 1 and names[-width * count :] == names[-width:] * count else None


def _is_peak_table(header: Row, has_shared: bool) -> bool:
    """Indices or times beside one list of names are more often of two phases than of samples."""
    has_time, has_index = headers.time_columns(header), headers.columns_for(header, "index")
    has_amount = headers.amount_columns(header)
    if has_shared:
        return bool(has_time and has_amount and not has_index)
    return bool(has_time or (has_index and has_amount))


def _titles(row: Row, groups: list[list[int]]) -> list[str]:
    """What the row above calls each table; numbers where it does not tell them apart."""
    above = [" ".join(filter(None, row[group[0] : group[-1] + 1])) for group in groups]
    for names in (above, [cell for cell in row if cell]):
        if len(set(filter(None, names))) == len(names) == len(groups):
            return names
    return [f"table {number + 1}" for number in range(len(groups))]
