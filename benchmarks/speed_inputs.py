"""Seeded inputs for the speed benchmark."""

from itertools import product
from pathlib import Path

import numpy as np
import polars as pl

from kovats.formats.builtin import read_library_folder

_CARBONS = np.arange(8, 41)
_TIMES = 120 + 75 * (_CARBONS - 8) - 0.6 * (_CARBONS - 8) ** 2


def ladder(folder: Path) -> Path:
    path = folder / "ladder.csv"
    pl.DataFrame({"Carbon_Number": _CARBONS, "RT": _TIMES.round(2)}).write_csv(path)
    return path


def peak_table(folder: Path, rows: int) -> Path:
    random, path = np.random.default_rng(1), folder / f"peaks_{rows}.csv"
    columns = {
        "name": [f"feature_{row}" for row in range(rows)],
        "mz": random.uniform(50, 600, rows).round(4),
        "rt": random.uniform(_TIMES[0], _TIMES[-1], rows).round(3),
        "area": random.integers(1000, 10_000_000, rows),
    }
    pl.DataFrame(columns).write_csv(path)
    return path


def named_indices(folder: Path, rows: int) -> Path:
    """Compounds of the built-in library with noise on their indices."""
    random, path = np.random.default_rng(2), folder / f"named_{rows}.csv"
    values = read_library_folder().values.filter(phase_class="semi-non-polar", derivative="")
    drawn = values[random.integers(0, len(values), rows)]
    drawn.select(
        "name",
        RI=(drawn["ri"] + random.normal(0, 3, rows)).round(2),
    ).write_csv(path)
    return path


def unknown_names(folder: Path, rows: int) -> Path:
    """Distinct systematic names of esters that no library has."""
    path = folder / f"unknown_{rows}.tsv"
    alkyls = "methyl ethyl propyl butyl pentyl hexyl heptyl octyl nonyl decyl".split()
    acids = "oct non dec undec dodec tridec tetradec pentadec hexadec".split()
    names = [
        f"{alcohol} {place}-{branch}-7-{group}{acid}anoate"
        for alcohol, place, branch, group, acid in product(
            alkyls,
            range(2, 7),
            alkyls[:5],
            ("chloro", "hydroxy", "methoxy", "oxo", "phenyl"),
            acids,
        )
    ]
    random = np.random.default_rng(6)
    chosen = random.choice(names, rows, replace=False)
    indices = random.uniform(1400, 3400, rows).round(1)
    pl.DataFrame({"name": chosen, "RI": indices}).write_csv(path, separator="\t")
    return path


def spectra(folder: Path, count: int, library_size: int | None = None) -> Path:
    """An MSP library of 60 to 140 peaks each; or, with `library_size`, noisy copies from one."""
    path = folder / f"spectra_{count}_{library_size or 'library'}.msp"
    noise = np.random.default_rng(3)
    with path.open("w") as stream:
        for number in range(count):
            entry = number * (library_size // count) if library_size else number
            random = np.random.default_rng([4, entry])
            masses = np.sort(
                random.choice(np.arange(40, 500), random.integers(60, 140), replace=False)
            )
            heights, index = random.exponential(1, len(masses)) ** 3, random.uniform(850, 3900)
            if library_size:
                heights, index = (
                    heights * noise.lognormal(0, 0.2, len(masses)),
                    index + noise.normal(0, 4),
                )
            time = np.interp(index, 100 * _CARBONS, _TIMES)
            stream.write(
                f"NAME: compound {entry}\nRETENTIONTIME: {time:.2f}\nRETENTIONINDEX: "
                f"{index:.1f}\nNum Peaks: {len(masses)}\n"
            )
            scaled = np.ceil(999 * heights / heights.max()).astype(int)
            stream.write("".join(map("{}\t{}\n".format, masses.tolist(), scaled.tolist())) + "\n")
    return path
