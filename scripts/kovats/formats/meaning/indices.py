"""Retention indices out of a table: which column holds the measured ones."""

import numpy as np

from kovats.arrays import Floats
from kovats.errors import InputError
from kovats.formats.table import Table
from kovats.formats.text import headers
from kovats.settings import setting

PLAUSIBLE_INDEX = (50.0, 2e6)


def read_indices(table: Table, choice: str | None = None) -> Floats:
    """Measured retention indices; -1, 0 and empty mean that there is none."""
    position = table.pick(choice, setting("ri_column")) if choice else index_column(table)
    if position is None:
        raise InputError(
            f"{table.label}: no retention index among the columns {table.quoted_headers()}; "
            f"run the index tool first, or name the column with {setting('ri_column')}"
        )
    table.say_taken("indices", position)
    return indices_in(table, position)


def indices_in(table: Table, position: int | None) -> Floats:
    values = table.numbers(position, PLAUSIBLE_INDEX)
    values[(values <= 0) | (values > 5 * PLAUSIBLE_INDEX[1])] = np.nan
    return values


def index_column(table: Table) -> int | None:
    # Ours, even when empty: the user's older column must not stand in for it.
    if "retention_index" in table.headers:
        return table.named("retention_index")
    for position in headers.columns_for(table.headers, "index"):
        values = indices_in(table, position)
        # A bare "Index" is often a row number.
        is_count = headers.squash(table.headers[position]) == "index" and not np.any(
            np.nan_to_num(values[:1]) >= 100
        )
        if not is_count and not np.isnan(values).all():
            return position
    return None
