"""The standard uncertainty of an index. docs/methods.md gives the measured coverage."""

from dataclasses import replace

import numpy as np

from kovats.arrays import Floats, Ints
from kovats.retention.calibration import Calibration
from kovats.retention.ladder import Ladder

# Typical error of a hold-up time fitted to homologues.
HOLDUP_RELATIVE_SD = 0.02
# Weights of a segment's bend, its change across the segment, the ladder's typical bend, and the
# bend again in an end segment. They were fitted for 95 % coverage of left-out rungs.
_BEND_WEIGHTS = {
    "linear": (0.6, 1.3, 0.6, 0.0),
    "spline": (0.0, 0.6, 0.5, 0.5),
    "kovats": (0.7, 2.2, 1.2, 1.9),
}
_BEND_WEIGHTS_OUTSIDE = (2.0, 2.0, 1.0, 0.0)
# Change of slope from one segment to the next, assumed for a ladder of two rungs.
_UNSEEN_BEND = {"linear": 0.1, "kovats": 0.01, "spline": 0.1}


def index_uncertainty(
    calibration: Calibration,
    times: Floats,
    timing_sd: float | None = None,
    holdup_sd: float | None = None,
) -> Floats:
    """Timing, curvature, extrapolation and hold-up in quadrature. Drift is the caller's to add."""
    ladder, knots = calibration.ladder, calibration.knots
    first = calibration.segment(times)
    share = (calibration.axis(times) - knots[first]) / np.diff(knots)[first]
    step = np.diff(ladder.indices)[first]
    variance = _timing_variance(calibration, times, first, share, timing_sd)
    variance += _borrowed_variance(ladder, first, share)
    inside = (share >= 0) & (share <= 1)
    within = _bend(calibration, _BEND_WEIGHTS[calibration.method])
    beyond = np.hypot(
        _bend(calibration, _BEND_WEIGHTS_OUTSIDE), _UNSEEN_BEND[calibration.method] / 4
    )
    bend = np.where(inside, within[first], beyond[first])
    # A parabola leaves its chord by bend x share x (1 - share), inside the segment or beyond it.
    variance += (step * bend * share * (1 - share)) ** 2
    if calibration.method == "kovats" and calibration.holdup:
        sd = HOLDUP_RELATIVE_SD * calibration.holdup if holdup_sd is None else holdup_sd
        nudge = 1e-6 * calibration.holdup
        nudged = replace(calibration, holdup=calibration.holdup - nudge)
        slope = (calibration.index(times, True) - nudged.index(times, True)) / nudge
        variance += (slope * sd) ** 2
    return np.sqrt(variance)


def _borrowed_variance(ladder: Ladder, first: Ints, share: Floats) -> Floats | float:
    """The errors of neighbouring rungs are much alike, so between them they do not average out."""
    if not ladder.borrowed:
        return 0.0
    stated = {rung.index: rung.uncertainty for rung in ladder.borrowed}
    rungs = np.array([stated.get(index, 0.0) for index in ladder.indices.tolist()])
    between = np.clip(share, 0, 1)
    return np.asarray(((1 - between) * rungs[first] + between * rungs[first + 1]) ** 2)


def _timing_variance(
    calibration: Calibration, times: Floats, first: Ints, share: Floats, timing_sd: float | None
) -> Floats:
    """The peak and its two rungs each bring one timing error."""
    ladder = calibration.ladder
    sd = timing_scatter(calibration) if timing_sd is None else timing_sd
    slope = (np.diff(ladder.indices) / np.diff(calibration.knots))[first]
    if calibration.method != "kovats":
        return (sd * slope) ** 2 * (1 + (1 - share) ** 2 + share**2)
    adjusted = ladder.times - (calibration.holdup or 0.0)
    peak = np.exp(-calibration.axis(times))
    weights = peak**2 + ((1 - share) / adjusted[first]) ** 2 + (share / adjusted[first + 1]) ** 2
    return np.asarray((sd * slope) ** 2 * weights)


def _bend(calibration: Calibration, weights: tuple[float, ...]) -> Floats:
    """For each segment, the curvature that the rungs around it show, relative to its own rise."""
    knots, indices = calibration.knots, calibration.ladder.indices
    unseen = _UNSEEN_BEND[calibration.method]
    if len(knots) == 2:
        return np.array([unseen])
    slopes = np.diff(indices) / np.diff(knots)
    second = np.diff(slopes) / (knots[2:] - knots[:-2])
    before, after = (
        np.array([np.r_[second[0], second], np.r_[second, second[-1]]]) * np.diff(knots) / slopes
    )
    size, change = np.hypot(before, after) / np.sqrt(2), (after - before) / 2
    change[[0, -1]] = change[[1, -2]] if len(change) > 2 else unseen / 4
    at_end = np.isin(np.arange(len(size)), [0, len(size) - 1])
    terms = [(before + after) / 2, change, np.full(len(size), np.median(size)), size * at_end]
    bend: Floats = np.linalg.norm(np.array(terms).T * weights, axis=1)
    return bend


def timing_scatter(calibration: Calibration) -> float:
    """Timing repeatability as far as one ladder shows it: its rounding, and a floor."""
    times = calibration.ladder.times
    written = next(
        (10.0**-places for places in range(5) if np.allclose(times, times.round(places), 0, 1e-9)),
        0.0,
    )
    gaps = np.diff(times)
    typical = gaps.min() if calibration.method == "kovats" else np.median(gaps)
    # Times such as 10, 12, 14 in a made-up ladder are not rounded to whole minutes.
    return float(np.hypot(min(written / np.sqrt(12), 0.01 * typical), 0.001 * typical))
