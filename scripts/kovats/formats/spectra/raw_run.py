"""A raw GC-MS run: its total ion current in memory, and its scans left in the file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from kovats.arrays import Floats, Ints
from kovats.errors import InputError
from kovats.formats.table import Table

# The masses and intensities of the scans with these rising row numbers.
ScanReader = Callable[[Ints], Iterator[tuple[Floats, Floats]]]


@dataclass(kw_only=True)
class RawRun(Table):
    """A table with a row for each scan."""

    read_scans: ScanReader


def raw_run(
    label: str, times: Floats, unit: str | None, totals: Floats, read_scans: ScanReader
) -> RawRun:
    if not np.all(np.diff(times) >= 0) or not np.all(np.isfinite(totals)):
        raise damaged(label)
    cells = Table.of(label, {"time": _texts(np.round(times, 6)), "intensity": _texts(totals)})
    units = {"time": unit} if unit else {}
    return RawRun(label, cells.headers, cells.columns, units=units, read_scans=read_scans)


def _texts(values: Floats) -> list[str]:
    return [str(value) for value in values]


def damaged(label: str) -> InputError:
    return InputError(f"{label}: is a truncated or damaged raw run; convert or upload it again")


def no_peak_list(label: str) -> InputError:
    return InputError(
        f"{label}: is a raw GC-MS run, not a peak list; give its integrated or deconvoluted "
        "peaks, or use the ladder tool if it is the ladder injection"
    )
