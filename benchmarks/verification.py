"""Leave one laboratory out of the built-in library, and check its names with the rest.

The estimate is fitted without that laboratory too. One name in five is swapped for an isomer,
drawn by how many laboratories report it.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
import polars as pl

from identification import Case, cases, share
from kovats.arrays import Floats, Ints
from kovats.formats.builtin import read_library_folder
from kovats.identify.library import Library
from kovats.identify.recognition import Claim, Recogniser
from kovats.identify.reference import Conditions, Reference
from kovats.identify.spectra import Spectra
from kovats.identify.verdicts import NamedPeaks, Verification
from shared_data import SHARED, rows_of

_SWAPPED_SHARE = 0.2
_WINDOWS = {"semi-non-polar": 20, "polar": 50}


def verified(
    reference: Reference, compounds: Ints, indices: Floats, samples: Ints, estimate: bool = True
) -> Verification:
    library = reference.library
    claims = [Claim(name) for name in library.compounds["name"].gather(compounds)]
    nothing = np.zeros(len(claims))
    peaks = NamedPeaks(claims, indices, nothing, samples, nothing + np.nan, nothing > 0)
    return Verification(
        reference, Recogniser(library, library, "none", claims), peaks, True, estimate
    )


def _with_swaps(reference: Reference, case: Case, random: np.random.Generator) -> pl.DataFrame:
    """The peaks whose compound another laboratory has measured."""
    known = reference.table.drop_nulls("ri")
    rows = dict(zip(known["compound_id"], known["compound"], strict=True))
    truth = np.array([rows.get(one, -1) for one in case.ids])
    indices, truth = case.indices[truth >= 0], truth[truth >= 0]
    formulas = reference.library.compounds["formula"].to_numpy()
    labs = reference.table["labs"].fill_null(0).to_numpy() * reference.offered * (formulas != "")
    named = truth.copy()
    for peak in np.flatnonzero(random.random(len(truth)) < _SWAPPED_SHARE):
        chances = labs * (formulas == formulas[truth[peak]]).astype(float)
        chances[truth[peak]] = 0
        if chances.any():
            named[peak] = random.choice(len(chances), p=chances / chances.sum())
    return pl.DataFrame({"index": indices, "named": named, "swapped": named != truth})


def checked_names(
    phase: str, seeds: Sequence[int] = (1, 2, 3), estimate: bool = True
) -> pl.DataFrame:
    randoms, frames = [np.random.default_rng(seed) for seed in seeds], []
    for lab, group in groupby(cases(phase), lambda case: case.lab):
        own = list(group)
        reference = Reference(own[0].library, Conditions(phase))
        tables = [_with_swaps(reference, case, random) for random in randoms for case in own]
        peaks = pl.concat(tables)
        if peaks.is_empty():
            continue
        samples = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
        named, indices = peaks["named"].to_numpy(), peaks["index"].to_numpy()
        checked = verified(reference, named, indices, samples, estimate)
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


def window_that_keeps(names: pl.DataFrame, kept: float) -> float:
    return float(np.quantile(names.filter(swapped=False)["apart"].to_numpy(), kept))


def misidentified_excluded() -> pl.Series:
    """Each published value that is wrong for its name, judged alone and without its laboratory."""
    values = read_library_folder().values
    labs = dict(values.select("source", "lab").rows())
    excluded = []
    wrong = pl.DataFrame(rows_of(SHARED / "library" / "misidentified.tsv"))
    for (source, phase), rows in wrong.group_by("source_id", "phase_class", maintain_order=True):
        rest = values.filter(pl.col("lab") != labs.get(source, ""))
        reference = Reference(Library(rest, Spectra.none(len(rest))), Conditions(phase))
        named = np.array(
            [reference.table["compound_id"].index_of(one) for one in rows["compound_id"]]
        )
        indices = rows["ri"].cast(pl.Float64).to_numpy()
        checked = verified(reference, named, indices, np.arange(len(rows)))
        excluded += [one.word == "excluded" for one in checked.verdicts]
    return pl.Series(excluded)


def main() -> None:
    print("| Phase | Rule | True names kept | Swaps excluded |\n|---|---|---|---|")
    for phase, usual in _WINDOWS.items():
        names = checked_names(phase)
        equal = window_that_keeps(names, kept_and_excluded(names, pl.col("excluded"))[0])
        rules = {
            "verify": pl.col("excluded"),
            f"a window of {equal:.0f}": pl.col("apart") > equal,
            f"a window of {usual}": pl.col("apart") > usual,
        }
        for name, rule in rules.items():
            kept, excluded = kept_and_excluded(names, rule)
            print(f"| {phase} | {name} | {kept:.1%} | {excluded:.1%} |")
    if SHARED.is_dir():
        flags = misidentified_excluded()
        print(f"\nMisidentified values excluded: {flags.sum()} of {len(flags)}")


if __name__ == "__main__":
    main()
