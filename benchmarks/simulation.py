"""Simulated ladder runs, from the thermodynamics of a 5 % phenyl column and an oven programme."""

from collections.abc import Sequence

import numpy as np

from kovats.arrays import Floats, Ints

SIGMA = np.array([*range(8, 31), 32])


def elution_times(carbons: Ints, oven: Sequence[tuple[float, float]], holdup: float) -> Floats:
    """Minutes at which n-alkanes leave the column. `oven` lists (minute, °C) corners."""
    minutes, celsius = np.array(oven).T
    clock = np.arange(0, minutes[-1] + 120, 0.005)
    kelvin = np.interp(clock, minutes, celsius) + 273.15
    # Enthalpy and entropy of solution both grow linearly with the chain.
    log_k = ((530 + 500 * carbons[:, None]) / kelvin) - (6.3 + 0.745 * carbons[:, None]) + 1.5
    travelled = np.cumsum(0.005 / (holdup * (1 + np.exp(log_k))), axis=1)
    return np.array([np.interp(1.0, row, clock) for row in travelled])


def random_oven(random: np.random.Generator, holds: bool) -> list[tuple[float, float]]:
    """One ramp, or two with a hold between them."""
    start, rate = random.uniform(40, 70), random.uniform(3, 15)
    oven = [(0.0, start), (random.uniform(0.1, 4), start)]
    if holds:
        middle = random.uniform(150, 240)
        oven.append((oven[-1][0] + (middle - start) / rate, middle))
        oven.append((oven[-1][0] + random.uniform(0.1, 10), middle))
        start, rate = middle, rate * random.uniform(0.6, 3)
    end = random.uniform(290, 330)
    return [*oven, (oven[-1][0] + (end - start) / rate, end)]


def sigma_run(random: np.random.Generator, lost: int) -> tuple[Floats, Floats, Ints]:
    """Times, areas and true carbon numbers (0 for other peaks) of a Sigma R8769 injection."""
    carbons = SIGMA[lost:]
    times = elution_times(carbons, random_oven(random, random.random() < 0.2), random.uniform(1, 2))
    times += random.normal(0, 0.003, len(times))
    response = np.exp(-random.uniform(0.01, 0.08) * (carbons - 8))
    areas = 1e6 * response * np.where(carbons % 5 == 0, 2, 1) * random.normal(1, 0.1, len(times))
    count = random.integers(3, 25)
    other_times = np.r_[
        times[0] * random.uniform(0.6, 0.9), random.uniform(times[0] * 0.8, times[-1] * 1.1, count)
    ]
    other_areas = np.r_[
        1e6 * random.uniform(20, 500), np.median(areas) * 10 ** random.uniform(-3, -0.4, count)
    ]
    order = np.argsort(np.r_[times, other_times])
    truth = np.r_[carbons, np.zeros(count + 1, dtype=np.int64)]
    return np.r_[times, other_times][order], np.r_[areas, other_areas][order], truth[order]
