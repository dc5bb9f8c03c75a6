"""Which rows the PDF's table prints and its figure labels."""

import math

import numpy as np

from kovats.arrays import Bools, Ints
from kovats.errors import counted
from kovats.report.paper import Paper

# A table of up to this many rows is printed whole. A longer one keeps only its largest unknowns.
_SHORT_TABLE, _MOST_UNKNOWNS, _MOST_ROWS = 50, 12, 400


def printed_rows(paper: Paper) -> tuple[Ints, dict[str, Bools]]:
    """The rows to print, and the lines that sum up the others."""
    is_named = paper.rows["is_named"].to_numpy()
    is_shown = np.ones(len(is_named), bool)
    is_sum = paper.rows["row"].is_null().to_numpy()
    largest = np.nan_to_num(np.fmax.reduce(paper.shares.percents, axis=1))
    if len(is_named) > _SHORT_TABLE:
        unknown = np.flatnonzero(~is_named & ~is_sum)
        unknown = unknown[np.argsort(-largest[unknown], kind="stable")]
        # With a threshold of their own, the user has said which unknowns matter.
        most = _SHORT_TABLE if paper.minor else _MOST_UNKNOWNS * bool(largest.any())
        is_shown[unknown[most if is_named.any() else _SHORT_TABLE :]] = False
        named = np.flatnonzero(is_named)
        on_both = (paper.rows["agreement"] != "").to_numpy()
        is_shown[named[np.lexsort((-largest[named], ~on_both[named]))][_MOST_ROWS:]] = False
    hidden = {}
    for kind, rows in (("named", is_named & ~is_shown), ("unknown", ~is_named & ~is_shown)):
        if rows.any():
            below = math.ceil(largest[rows].max() * 100) / 100
            limit = f", each at most {below:g} %" * (below > 0)
            hidden[f"{counted(int(rows.sum()), f'further {kind} peak')}{limit}"] = rows
    return np.flatnonzero(is_shown), hidden
