"""Give carbon numbers to a series of peaks. The label on the vial is never counted from."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from kovats.arrays import Bools, Floats, Ints
from kovats.errors import InputError
from kovats.retention.check import Fault, find_faults, roughness
from kovats.retention.ladder import Ladder
from kovats.retention.mixes import Mix
from kovats.settings import setting

# Natural logarithm of the odds by which the best numbering must beat the next.
_LEAST_LOG_ODDS = 7.0
# The same for each skipped member, peak left out, or unit of roughness in the spacing.
_FLAW = 9.0
_LEAST_RUNGS = 9
# So many molecular ions must give one count, and such ions be this share of all that were seen.
_LEAST_IONS = 3
_LEAST_SHARE_OF_IONS = 0.6


def number_from(times: Floats, mix: Mix, position: int, carbon: int) -> Ints:
    """Number the series from one known peak, stepping over members that have no peak.

    Peaks that fall outside the mix, or between its members, get 0.
    """
    if carbon not in mix.members:
        raise InputError(
            f"C{carbon} is not in this mix (C{mix.members[0]} to C{mix.members[-1]}); "
            f"check the anchor and {setting('mix')}"
        )
    members = np.array(mix.members)
    places = mix.members.index(carbon) + np.arange(len(times)) - position
    extra = np.zeros(len(times), dtype=bool)
    for _ in range(len(times) // 3 + 1):
        rungs = np.flatnonzero((places >= 0) & (places < len(members)) & ~extra)
        faults = find_faults(Ladder(100.0 * members[places[rungs]], times[rungs]))
        # Mend outwards from the anchor, because each repair renumbers what lies beyond it.
        faults.sort(key=lambda fault: abs(rungs[fault.rungs[0]] - position))
        gap = next((fault for fault in faults if fault.kind == "skipped"), None)
        if gap is not None:
            split = rungs[gap.rungs[1]]
            places = places + (np.arange(len(times)) >= split) - (position >= split)
        elif (spare := _spare_peak(faults, rungs, members[places[rungs]], position)) is not None:
            extra[spare] = True
            places = places - (np.arange(len(times)) > spare) + (position > spare)
        else:
            break
    inside = (places >= 0) & (places < len(members)) & ~extra
    return np.where(inside, members[np.clip(places, 0, len(members) - 1)], 0)


def _spare_peak(faults: Sequence[Fault], rungs: Ints, carbons: Ints, anchor: int) -> int | None:
    """A peak where the mix has no member, such as an impurity at C31 in Sigma's."""
    for fault in faults:
        at_gap = len(fault.rungs) == 2 and np.diff(carbons[list(fault.rungs)])[0] > 1
        if at_gap and fault.kind == "mislabelled" and rungs[fault.rungs[1]] != anchor:
            return int(rungs[fault.rungs[1]])
    return None


def number_by_doubles(times: Floats, sizes: Floats, mix: Mix) -> Ints | None:
    """Number the series from its members at double concentration; None if that is not certain."""
    if len(times) < _LEAST_RUNGS:
        return None
    scored, places = [], np.arange(len(times))
    for carbon in mix.members:
        carbons = number_from(times, mix, len(times) // 2, carbon)
        # The ends of the series may be impurities, which their sizes then give away.
        options = [
            _judged(times, sizes, mix, carbons * (places >= first) * (places < len(times) - last))
            for first, last in product(range(3), repeat=2)
        ]
        scored.append(min(options, key=lambda option: option[0]))
    (cost, convincing, carbons), *others = sorted(scored, key=lambda option: option[0])
    # Anchors one skipped member apart lead to the same numbering, which is no rival.
    rival = next((c for c, _, theirs in others if not np.array_equal(theirs, carbons)), np.inf)
    return carbons if convincing and rival - cost >= _LEAST_LOG_ODDS else None


def _judged(times: Floats, sizes: Floats, mix: Mix, carbons: Ints) -> tuple[float, bool, Ints]:
    """What speaks against a numbering, in log odds, and whether its doubled members convince."""
    rungs = carbons > 0
    doubled = np.isin(carbons[rungs], mix.doubled)
    if rungs.sum() < _LEAST_RUNGS or doubled.sum() < 2:
        return np.inf, False, carbons
    misfit, convincing = _size_misfit(carbons[rungs], np.log(sizes[rungs]), doubled)
    # Leaving out a peak that is in step is worse if its size fits too.
    singles = rungs & ~np.isin(carbons, mix.doubled)
    ratios = (sizes / np.interp(times, times[singles], sizes[singles]))[~rungs]
    strays = np.where((ratios > 0.75) & (ratios < 2.8), _FLAW, 0.7 * _FLAW).sum()
    unseen = np.ptp(np.searchsorted(mix.members, carbons[rungs])) + 1 - rungs.sum()
    cost = (
        misfit
        + strays
        + _FLAW * (unseen + roughness(carbons[rungs].astype(float), times[rungs], 1))
    )
    return float(cost), bool(convincing and strays <= 2.5 * _FLAW), carbons


def _size_misfit(carbons: Ints, logs: Floats, doubled: Bools) -> tuple[float, bool]:
    """How badly sizes fit a smooth response with those members doubled, and whether each is."""
    trend = np.vander((carbons - 20) / 10, 4 if len(logs) > 14 else 3)
    halved = logs - np.log(2) * doubled
    weights = np.ones(len(logs))
    for _ in range(8):  # reweighting, so that one co-eluting impurity does not decide
        fit = np.linalg.lstsq(trend * weights[:, None], halved * weights, rcond=None)[0]
        residuals = halved - trend @ fit
        weights = 1 / np.sqrt(1 + (residuals / 0.25) ** 2)
    factor = 2 * np.exp(np.median(residuals[doubled]) - np.median(residuals[~doubled]))
    convincing = 1.5 < factor < 2.7 and residuals[doubled].min() > -0.45
    return float(2.5 * np.log1p((residuals / 0.12) ** 2 / 4).sum()), bool(convincing)


def number_by_ions(times: Floats, seen: Sequence[int | None], mix: Mix) -> Ints | None:
    """Number the series from the molecular ions that agree with each other; None if few do."""
    ions = {peak: carbon for peak, carbon in enumerate(seen) if carbon and carbon in mix.members}
    even_only = replace(mix, members=tuple(carbon for carbon in mix.members if carbon % 2 == 0))
    for members in (mix, even_only):
        counts = {
            peak: tuple(number_from(times, members, peak, carbon).tolist())
            for peak, carbon in ions.items()
            if carbon in members.members
        }
        votes = Counter(counts.values())
        sure = {peak: count for peak, count in counts.items() if votes[count] >= _LEAST_IONS}
        if len(sure) > _LEAST_SHARE_OF_IONS * len(ions):
            carbons = _between_sure_members(sure, ions)
            return carbons if np.all(np.diff(carbons[carbons > 0]) > 0) else None
    return None


def _between_sure_members(counts: dict[int, tuple[int, ...]], ions: dict[int, int]) -> Ints:
    """A peak's number is what the nearest sure members on both sides count for it, or else 0.

    Beyond the outermost of them, an ion that is one carbon off shows that the count has slipped.
    """
    sure, counted = np.array(list(counts)), np.array(list(counts.values()))
    peaks = np.arange(counted.shape[1])
    before = np.maximum(np.searchsorted(sure, peaks, side="right") - 1, 0)
    after = np.minimum(np.searchsorted(sure, peaks), len(sure) - 1)
    carbons: Ints = counted[before, peaks] * (counted[before, peaks] == counted[after, peaks])
    slipped = [peak for peak, carbon in ions.items() if abs(carbon - carbons[peak]) == 1]
    if any(peak < sure[0] for peak in slipped):
        carbons[: sure[0]] = 0
    if any(peak > sure[-1] for peak in slipped):
        carbons[sure[-1] + 1 :] = 0
    return carbons
