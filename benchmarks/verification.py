"""Leave one laboratory out of the built-in library, and check its names with the rest.

The estimate is fitted without that laboratory too. One name in five is swapped for an isomer,
drawn by how many laboratories report it.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
import polars as pl

from identification import cases, fixed_window_excludes, share, with_swaps
from kovats.arrays import Floats, Ints
from kovats.identify.recognition import Claim, Recogniser
from kovats.identify.reference import Conditions, Reference
from kovats.identify.verdicts import NamedPeaks, Verification

_WINDOWS = {"semi-non-polar": 20, "polar": 50}


def verified(reference: Reference, compounds: Ints, indices: Floats, samples: Ints) -> Verification:
    library = reference.library
    claims = [Claim(name) for name in library.compounds["name"].gather(compounds)]
    nothing = np.zeros(len(claims))
    peaks = NamedPeaks(claims, indices, nothing, samples, nothing + np.nan, nothing > 0)
    return Verification(reference, Recogniser(library, library, "none", claims), peaks)


def checked_names(phase: str, seeds: Sequence[int] = (1, 2, 3)) -> pl.DataFrame:
    randoms, frames = [np.random.default_rng(seed) for seed in seeds], []
    for lab, group in groupby(cases(phase), lambda case: case.lab):
        own = list(group)
        reference = Reference(own[0].library, Conditions(phase))
        tables = [with_swaps(reference, case, random) for random in randoms for case in own]
        peaks = pl.concat(tables)
        if peaks.is_empty():
            continue
        samples = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
        named, indices = peaks["named"].to_numpy(), peaks["index"].to_numpy()
        checked = verified(reference, named, indices, samples)
        frames.append(
            peaks.with_columns(
                lab=pl.lit(lab),
                excluded=pl.Series([one.word == "excluded" for one in checked.verdicts]),
                apart=np.abs(indices - reference.index[named]),
            )
        )
    return pl.concat(frames)


def kept_and_excluded(names: pl.DataFrame, excluded: pl.Expr) -> tuple[float, float]:
    """The shares of true names kept, and of swapped ones excluded."""
    flags = names.select("swapped", out=excluded)
    return 1 - share(flags.filter(swapped=False)["out"]), share(flags.filter("swapped")["out"])


def main() -> None:
    print("| Phase | Rule | True names kept | Swaps excluded |\n|---|---|---|---|")
    for phase, usual in _WINDOWS.items():
        names = checked_names(phase)
        equal, _ = fixed_window_excludes(names, kept_and_excluded(names, pl.col("excluded"))[0])
        rules = {
            "verify": pl.col("excluded"),
            f"a window of {equal:.0f}": pl.col("apart") > equal,
            f"a window of {usual}": pl.col("apart") > usual,
        }
        for name, rule in rules.items():
            kept, excluded = kept_and_excluded(names, rule)
            print(f"| {phase} | {name} | {kept:.1%} | {excluded:.1%} |")


if __name__ == "__main__":
    main()
