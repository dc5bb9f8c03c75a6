"""A seeded study for the speed benchmark: many samples of one essential oil, in one table."""

from pathlib import Path

import numpy as np
import polars as pl

from kovats.formats.builtin import read_library_folder

# Each sample lacks some of the study's compounds, and some peaks have no name.
_COMPOUNDS_PER_PEAK = 1.2
_UNNAMED_SHARE = 0.15
# In index units: this laboratory's distance from the library, a run's shift, a peak's noise.
_LAB_SCATTER, _RUN_SHIFT, _JITTER = 2.0, 0.6, 0.3


def _compounds(count: int, random: np.random.Generator) -> pl.DataFrame:
    """Library compounds, drawn by how many laboratories report each, in order of elution."""
    values = read_library_folder().values.filter(phase_class="semi-non-polar", derivative="")
    known = (
        values.group_by("name")
        .agg(pl.col("ri").median(), labs=pl.col("lab").n_unique().cast(pl.Float64))
        .filter(pl.col("ri").is_between(800, 3000))
        .sort("name")
    )
    labs = known["labs"].to_numpy()
    return known[random.choice(len(known), count, replace=False, p=labs / labs.sum())].sort("ri")


def study(folder: Path, samples: int = 300, peaks: int = 200) -> Path:
    random, path = np.random.default_rng(5), folder / f"study_{samples}_{peaks}.tsv"
    compounds = _compounds(round(peaks * _COMPOUNDS_PER_PEAK), random)
    count = len(compounds)
    own_indices = compounds["ri"].to_numpy() + random.normal(0, _LAB_SCATTER, count)
    names = np.where(random.random(count) < _UNNAMED_SHARE, "", compounds["name"].to_numpy())
    usual_areas = random.lognormal(11, 1.5, count)
    tables = []
    for sample in range(samples):
        found = random.choice(count, peaks, replace=False)
        indices = own_indices[found] + random.normal(random.normal(0, _RUN_SHIFT), _JITTER, peaks)
        columns = {
            "sample": f"oil_{sample + 1:03}",
            "rt": (2 + (indices - 750) / 40).round(3),
            "retention_index": indices.round(2),
            "area": (usual_areas[found] * random.lognormal(0, 0.3, peaks)).astype(np.int64),
            "name": pl.Series(names[found].tolist()).replace("", None),
        }
        tables.append(pl.DataFrame(columns).sort("retention_index", maintain_order=True))
    pl.concat(tables).write_csv(path, separator="\t")
    return path
