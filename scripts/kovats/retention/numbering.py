"""Give carbon numbers to a series of peaks. The label on the vial is never counted from."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from kovats.arrays import Bools, Floats, Ints
from kovats.errors import InputError
from kovats.retention.check import Fault, find_faults
from kovats.retention.ladder import Ladder
from kovats.retention.mixes import Mix

# Natural logarithm of the odds by which the best numbering must beat the next.
_LEAST_LOG_ODDS = 7.0


def number_from(times: Floats, mix: Mix, position: int, carbon: int) -> Ints:
    """Number the series from one known peak, stepping over members that have no peak.

    Peaks that fall outside the mix, or between its members, get 0.
    """
    if carbon not in mix.members:
        raise InputError(
            f"C{carbon} is not in this mix (C{mix.members[0]} to C{mix.members[-1]}); "
            "check the anchor and --mix"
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
    middle = len(times) // 2
    scored = []
    for carbon in mix.members:
        carbons = number_from(times, mix, middle, carbon)
        rungs = carbons > 0
        doubled = np.isin(carbons[rungs], mix.doubled)
        if rungs.sum() < 9 or doubled.sum() < 2:
            continue
        misfit, convincing = _size_misfit(np.log(sizes[rungs]), doubled)
        # A full-sized peak in step with the series but outside the mix speaks against a numbering.
        fitting = np.abs(np.diff(np.log(sizes))) < np.log(2.5)
        strays = np.sum(~rungs * np.where(np.r_[fitting[:middle], True, fitting[middle:]], 1, 0.4))
        faults = len(find_faults(Ladder(100 * carbons[rungs].astype(float), times[rungs])))
        unseen = np.ptp(np.searchsorted(mix.members, carbons[rungs])) + 1 - rungs.sum()
        scored.append(
            (misfit + 8 * (strays + faults + unseen), convincing and strays <= 2, carbons)
        )
    scored.sort(key=lambda entry: entry[0])
    if not scored:
        return None
    cost, convincing, carbons = scored[0]
    is_clear = len(scored) == 1 or scored[1][0] - cost >= _LEAST_LOG_ODDS
    return carbons if is_clear and convincing else None


def _size_misfit(logs: Floats, doubled: Bools) -> tuple[float, bool]:
    """How badly sizes fit a smooth response with those members doubled, and whether each is."""
    trend = np.vander(np.linspace(-1, 1, len(logs)), 4 if len(logs) > 14 else 3)
    halved = logs - np.log(2) * doubled
    weights = np.ones(len(logs))
    for _ in range(8):  # reweighting, so that one co-eluting impurity does not decide
        fit = np.linalg.lstsq(trend * weights[:, None], halved * weights, rcond=None)[0]
        residuals = halved - trend @ fit
        weights = 1 / np.sqrt(1 + (residuals / 0.25) ** 2)
    factor = 2 * np.exp(np.median(residuals[doubled]) - np.median(residuals[~doubled]))
    convincing = 1.5 < factor < 2.7 and residuals[doubled].min() > -0.45
    return float(2.5 * np.log1p((residuals / 0.12) ** 2 / 4).sum()), bool(convincing)


def molecular_ion_carbons(masses: Floats, intensities: Floats, scale: str) -> int | None:
    """The carbon number that a spectrum's molecular ion gives, if it shows one."""
    nominal = np.round(masses / 1.0011).astype(np.int64)  # less the mass defect of CH2
    level = np.bincount(nominal, intensities, minlength=nominal.max(initial=0) + 2)
    remainder = 46 if scale == "fame" else 2
    for mass in range(len(level) - 2, 70, -1):
        # An isotope peak of a fragment has the same mass, but is smaller than its neighbour.
        stands_out = level[mass] > 1.5 * max(level[mass - 2], level[mass - 1], level[mass + 1])
        if (mass - remainder) % 14 == 0 and stands_out and level[mass] > 0.001 * level.max():
            return (mass - remainder) // 14
    return None


def number_by_ions(times: Floats, seen: Sequence[int | None], mix: Mix) -> Ints | None:
    """The numbering that most molecular ions agree on; None without a clear majority."""
    votes = Counter(
        tuple(number_from(times, mix, position, carbon).tolist())
        for position, carbon in enumerate(seen)
        if carbon is not None and carbon in mix.members
    )
    if not votes:
        return None
    carbons, count = votes.most_common(1)[0]
    return np.array(carbons) if count >= 3 and count > 0.6 * votes.total() else None
