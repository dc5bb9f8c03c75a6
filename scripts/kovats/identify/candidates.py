"""Which compounds are worth considering for a peak: those near its index, or alike in spectrum."""

from dataclasses import dataclass, replace

import numpy as np

from kovats.arrays import Bools, Floats, Ints, expand_ranges
from kovats.identify.reference import Reference
from kovats.identify.spectra import Spectra, search

# Candidates are sought this far from a peak, in semi-non-polar index units.
_WINDOW = 60.0
_MOST_ON_EACH_SIDE = 250


@dataclass(frozen=True, eq=False)
class Pairs:
    """Peaks with their candidate compounds, in order of peak."""

    peaks: Ints
    compounds: Ints
    # Spectral cosine; NaN where the peak or the compound has no spectrum.
    scores: Floats

    def take(self, rows: Ints) -> "Pairs":
        return Pairs(self.peaks[rows], self.compounds[rows], self.scores[rows])

    def rows_of(self, peaks: Ints) -> tuple[Ints, Ints]:
        """The pairs of these peaks: the position in `peaks` that each belongs to, and its row."""
        first = np.searchsorted(self.peaks, peaks)
        return expand_ranges(first, np.searchsorted(self.peaks, peaks, side="right") - first)

    def of_peaks(self, peaks: Ints) -> "Pairs":
        owner, rows = self.rows_of(peaks)
        return replace(self.take(rows), peaks=owner)

    @classmethod
    def joined(cls, parts: "list[Pairs]") -> "Pairs":
        return cls(
            *(
                np.concatenate([getattr(p, f) for p in parts])
                for f in ("peaks", "compounds", "scores")
            )
        )


def nearby(reference: Reference, indices: Floats, allowed: Bools) -> Pairs:
    known = np.flatnonzero(allowed & ~np.isnan(reference.centre))
    known = known[np.argsort(reference.centre[known], kind="stable")]
    reach = _WINDOW * reference.width
    first, middle, stop = (
        np.searchsorted(reference.centre[known], indices + by) for by in (-reach, 0, reach)
    )
    first = np.maximum(first, middle - _MOST_ON_EACH_SIDE)
    peaks, places = expand_ranges(first, np.minimum(stop, middle + _MOST_ON_EACH_SIDE) - first)
    return Pairs(peaks, known[places], np.full(len(peaks), np.nan))


def similar_compounds(
    reference: Reference, spectra: Spectra, tolerance: float | None, top: int
) -> Pairs:
    """Each peak's most similar compounds, each by the best of its library spectra."""
    library, owners = reference.library, reference.compound_of_value
    usable = np.flatnonzero(reference.offered[owners] & (library.spectra.counts > 0))
    sources = library.values["source"].rank("dense").to_numpy().astype(np.int64)
    found = search(spectra, library.spectra, usable, sources, tolerance, top)
    order = np.lexsort((-found.scores, owners[found.entries], found.queries))
    pairs = Pairs(found.queries, owners[found.entries], found.scores).take(order)
    is_first = np.diff(pairs.peaks * len(reference.index) + pairs.compounds, prepend=-1) != 0
    return pairs.take(np.flatnonzero(is_first))
