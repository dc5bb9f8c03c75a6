"""Peak sizes and detector traces, for the ladder tool and the report."""

import logging

import numpy as np

from kovats.arrays import Floats
from kovats.errors import InputError
from kovats.formats.meaning.sample_areas import sample_area_columns
from kovats.formats.table import Table
from kovats.formats.times import Times, read_times
from kovats.retention.ladder_run import Run
from kovats.retention.numbering import molecular_ion_carbons
from kovats.retention.trace import is_trace, pick_peaks
from kovats.settings import setting

log = logging.getLogger(__name__)


def read_trace(table: Table) -> tuple[Times, Floats] | None:
    """The times and readings, if the table is a detector trace."""
    return _as_trace(table, read_times(table, keep_zero=True))


def _as_trace(table: Table, times: Times) -> tuple[Times, Floats] | None:
    if table.find("area") is not None or not is_trace(times.values[~np.isnan(times.values)]):
        return None
    position = table.find("height")
    if position is None:
        others = (i for i in reversed(range(len(table.headers))) if i != times.column)
        position = next((i for i in others if not np.isnan(table.numbers(i)).all()), None)
    if position is None:
        return None
    table.say_taken("detector signal", position)
    signal = table.numbers(position)
    read = ~np.isnan(times.values + signal)
    return Times(times.values[read], times.unit, times.column), signal[read]


def read_run(table: Table, scale: str) -> tuple[Run, str | None]:
    """One ladder injection's peaks, from a peak list, spectra or a trace; and their time unit."""
    names = table.sample_names()
    if names is not None and 1 < names.n_unique() < len(table):
        raise InputError(
            f"{table.label}: holds {names.n_unique()} samples, sheets or signals (first "
            f"'{names[0]}'); choose the ladder injection with {setting('sheet')}"
        )
    times = read_times(table, keep_zero=True)
    if trace := _as_trace(table, times):
        clock, signal = trace
        return Run(
            table.label, *pick_peaks(clock.values, signal), trace=(clock.values, signal)
        ), clock.unit
    spectra = table.spectra()
    sizes = _sizes(table, times.column)
    ions: list[int | None] = []
    if spectra is not None:
        counts, masses, intensities = spectra
        ends = np.cumsum(counts)
        parts = zip(np.split(masses, ends[:-1]), np.split(intensities, ends[:-1]), strict=True)
        ions = [molecular_ion_carbons(mass, intensity, scale) for mass, intensity in parts]
        if sizes is None:
            sizes = np.array([part.sum() for part in np.split(intensities, ends[:-1])])
    if sizes is None or not np.any(sizes > 0):
        log.warning(
            f"{table.label}: has no areas or heights, so the series is found by spacing alone"
        )
        sizes = np.ones(len(table))
    rows = np.flatnonzero((times.values > 0) & (sizes > 0))
    return Run(
        table.label, times.values[rows], sizes[rows], [ions[row] for row in rows] if ions else []
    ), times.unit


def _sizes(table: Table, time_column: int) -> Floats | None:
    found = [
        table.find("area"),
        table.find("area_percent"),
        *sample_area_columns(table).values(),
        table.find("height"),
    ]
    if len(table.headers) == 2 and not table.has_header:
        found.append(1 - time_column)
    position = next((position for position in found if position is not None), None)
    if position is None:
        return None
    table.say_taken("peak sizes", position)
    return table.numbers(position)
