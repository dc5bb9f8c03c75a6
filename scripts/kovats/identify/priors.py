"""How likely each compound is to be in a sample, before its own peak is looked at."""

import numpy as np

from kovats.arrays import Floats
from kovats.identify.reference import Reference

# A compound that the user added to the built-in library is one that the user expects.
_ADDED_CHANCE = 0.15
_TYPICAL_SPAN = 1200.0


class Prior:
    def __init__(self, reference: Reference, kind: str, indices: Floats) -> None:
        """`indices` are the sample's."""
        self._reference = reference
        self._reports = reference.reports if kind == "frequency" else None
        known = reference.offered & ~np.isnan(reference.index)
        self.span = max(
            _TYPICAL_SPAN * reference.unit, float(np.ptp(indices)) if len(indices) else 0.0
        )
        if self._reports is None:
            # Without frequencies, up to three peaks in four are taken to be in the library.
            peaks = max(len(indices), 20)
            expected = min(0.75 * peaks, 0.5 * known.sum())
            self.chances = reference.offered * (expected / known.sum() if known.any() else 0.01)
            self.unknown_density = (peaks - expected) / self.span
        else:
            self.chances = self._frequencies(*self._reports)
            # Compounds that are known only on other phases elute here too.
            elsewhere = self.chances[~known].sum() / _TYPICAL_SPAN
            self.unknown_density = (reference.model.unknown_density + elsewhere) / reference.unit

    def _frequencies(self, reported: Floats, weights: Floats) -> Floats:
        reference = self._reference
        discount = 1 - reference.model.rarity_discount / np.maximum(reported.sum(axis=0), 1)
        chances = discount * (weights @ reported) / (weights.sum() + weights.mean())
        return np.asarray(
            np.maximum(chances, _ADDED_CHANCE * (reference.added_to_builtin & reference.offered))
        )

    def in_company(self, present: Floats) -> Floats:
        """Chances from the sources whose compounds are most like those `present` in the sample."""
        if self._reports is None or present.sum() < 3:
            return self.chances
        reported, weights = self._reports
        # A common compound says little about which kind of sample this is.
        telling = -np.log(np.clip(self.chances, 0.02, 1))
        shared = reported @ (present * telling)
        likeness = shared / np.sqrt((reported @ telling) * (present @ telling) + 1e-9)
        evidence = present.sum() / (present.sum() + 5)
        return self._frequencies(
            reported, weights * np.exp(self._reference.model.company * 2 * evidence * likeness)
        )


def odds(chances: Floats) -> Floats:
    return np.asarray(chances / (1 - np.minimum(chances, 0.9)))
