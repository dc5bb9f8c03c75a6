"""A verdict on a tentative name, with its reason in plain words."""

from functools import cached_property

import numpy as np

from kovats.arrays import Ints
from kovats.errors import listing
from kovats.identify.finder import Found
from kovats.identify.reference import Reference

# A name that leaves the isomer open may mean one this far off that the library lacks.
_ISOMERS_WITHIN = 100.0
_MOST_ALTERNATIVES = 6
_LEVELS = (("consistent", "within"), ("doubtful", "beyond"), ("excluded", "far beyond"))


class Judge:
    def __init__(self, reference: Reference) -> None:
        self._reference = reference
        self.names: list[str] = reference.library.compounds["name"].to_list()
        self._labs: list[int] = reference.table["labs"].fill_null(0).to_list()

    def unchecked(self, found: Found, has_name: bool, has_index: bool) -> tuple[str, str]:
        """For a row that could not be compared with any value."""
        if not has_name:
            return "not_checked", "The row has no name, CAS number or InChIKey."
        if not has_index:
            return "not_checked", "The row has no retention index."
        if found.rows:
            phase = self._reference.conditions.phase
            return (
                "not_in_library",
                f"The library has {self.names[found.rows[0]]}, but no {phase} index for it.",
            )
        return "not_in_library", "The library has no entry with this name or identifier."

    def verdict(
        self, found: Found, compound: int, index: float, misfit: float, spread: float
    ) -> tuple[str, str]:
        reference, model = self._reference, self._reference.model
        level = int(misfit >= model.doubtful_from) + int(misfit >= model.excluded_from)
        verdict, how_far = _LEVELS[level]
        difference, labs = index - reference.index[compound], self._labs[compound]
        side = "below" if difference < 0 else "above"
        reason = f"{abs(difference):.0f} {side} the library's {reference.index[compound]:.0f}"
        if abs(misfit * spread - abs(difference)) >= reference.unit:
            reason += f" ({misfit * spread:.0f} allowing for offsets)"
        reason += f", {how_far} the usual {model.doubtful_from * spread:.0f}."
        if verdict == "consistent":
            reason += " A fit is no proof."
        if labs == 1:
            reason += " The library's value rests on one laboratory."
        checked = [row for row in found.rows if not np.isnan(reference.index[row])]
        if len(checked) > 1:
            each = listing((f"{self.names[row]} {reference.index[row]:.0f}" for row in checked), 6)
            reason += f" The name fits several entries, and each was checked: {each}."
        elif found.leaves_isomer_open:
            reason += (
                " The name leaves the isomer open, and the library has an index for only this one."
            )
            if verdict == "excluded" and abs(difference) < _ISOMERS_WITHIN * reference.unit:
                verdict = "doubtful"
        if found.is_contradictory:
            reason += (
                " The name and the CAS number or InChIKey are of different compounds; the "
                "identifier was checked."
            )
            verdict = "doubtful" if verdict == "consistent" else verdict
        return verdict, reason

    @cached_property
    def _isomers(self) -> list[Ints]:
        """For each compound, those with its formula and derivative that have an index."""
        kinds = self._reference.library.compounds.select("formula", "derivative").rows()
        families: dict[tuple[str, str], list[int]] = {}
        for row in np.flatnonzero(~np.isnan(self._reference.index)).tolist():
            if kinds[row][0]:
                families.setdefault(kinds[row], []).append(row)
        arrays = {kind: np.array(rows) for kind, rows in families.items()}
        nothing = np.zeros(0, dtype=np.int64)
        return [arrays.get(kind, nothing) for kind in kinds]

    def alternatives(self, compound: int, corrected_index: float) -> str:
        """Isomers that are consistent with the index, the likeliest first."""
        reference, rows = self._reference, self._isomers[compound]
        rows = rows[rows != compound]
        misfits = np.abs(corrected_index - reference.centre[rows]) / reference.spread[rows]
        fitting = [
            (-self._labs[row] / (3 + misfit**2) ** 2, row)
            for row, misfit in zip(rows, misfits, strict=True)
            if misfit < reference.model.doubtful_from
        ]
        return "; ".join(
            f"{self.names[row]} ({reference.index[row]:.0f})"
            for _, row in sorted(fitting)[:_MOST_ALTERNATIVES]
        )
