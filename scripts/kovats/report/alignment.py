"""Line peaks up across runs: by compound first, then by index."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from kovats.arrays import Bools, Floats, Ints, group_rows

# In tolerances: how far apart one compound's peaks may lie, and how near two peaks with different
# names must be to count as one peak.
SAME_NAME_WIDTH, RIVAL_NAME_WIDTH = 3.0, 0.25
_LEAST_NAMES_FOR_SHIFT = 4
_NO_NAME = -1
# A chain of pairs: its score, its last pair, and the chain before that.
Chain = tuple[float, tuple[int, int], "Chain | None"]


@dataclass(frozen=True)
class Alignment:
    # Each peak's row; rows are numbered in order of elution.
    rows: Ints
    # For each row, a neighbour that no run has as well and that may be the same peak; else -1.
    twins: Ints
    largest_shift: float


def align(peaks: pl.DataFrame, names: pl.Series, tolerance: float) -> Alignment:
    """`names` holds a key for each peak whose name may guide it, and null for the others."""
    runs = peaks["run"].to_numpy()
    codes = (names.rank("dense").cast(pl.Int64) - 1).fill_null(_NO_NAME).to_numpy()
    places = _places(peaks["index"].to_numpy(), peaks["time"].to_numpy())
    shifts = _run_shifts(places, codes, runs, SAME_NAME_WIDTH * tolerance)
    places = places - shifts
    rows = np.full(len(peaks), -1)
    placed = np.flatnonzero(~np.isnan(places))
    placed = placed[np.argsort(places[placed], kind="stable")]
    # The fullest run lays the rows out. A second round lets the first runs see all of them.
    in_turn = sorted((placed[own] for own in group_rows(runs[placed])), key=len, reverse=True)
    layout = _Layout(tolerance)
    for own in in_turn * 2:
        rows[own] = layout.add(places[own], codes[own])
    _add_unplaced(rows, codes, runs)
    rows, twins = _join_neighbours(rows, places, codes, runs, tolerance)
    return Alignment(rows, twins, float(np.abs(shifts).max()))


def _places(indices: Floats, times: Floats) -> Floats:
    """The index; for a peak outside the ladder, a stand-in that keeps its distance in time."""
    known = np.flatnonzero(~np.isnan(indices + times))
    known = known[np.argsort(times[known], kind="stable")]
    if len(known) < 2 or np.ptp(times[known]) == 0 or np.ptp(indices[known]) == 0:
        return indices
    beyond = times - times.clip(times[known[0]], times[known[-1]])
    slope = np.ptp(indices[known]) / np.ptp(times[known])
    by_time = np.interp(times, times[known], indices[known]) + slope * beyond
    return np.where(np.isnan(indices), by_time, indices)


def _run_shifts(places: Floats, codes: Ints, runs: Ints, farthest: float) -> Floats:
    """For each peak, its run's median distance from the other runs, at the names they share."""
    frame = pl.DataFrame({"place": places, "name": codes, "run": runs}, nan_to_null=True)
    shared = (
        frame.filter(pl.col("name") != _NO_NAME, pl.len().over("name", "run") == 1)
        .drop_nulls()
        .filter(pl.len().over("name") > 1)
        .with_columns(shift=pl.col("place") - pl.col("place").median().over("name"))
        .filter(pl.col("shift").abs() <= farthest)
    )
    shifts = shared.group_by("run").agg(pl.col("shift").median(), pl.len())
    shifts = shifts.filter(pl.col("len") >= _LEAST_NAMES_FOR_SHIFT)
    joined = frame.join(shifts, on="run", how="left", maintain_order="left")
    return joined["shift"].fill_null(0.0).to_numpy()


class _Layout:
    """The rows so far, each with its mean place and the first name that it was given."""

    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance
        self.places, self.counts = np.empty(0), np.empty(0)
        self.codes = np.empty(0, np.int64)

    def add(self, places: Floats, codes: Ints) -> Ints:
        """The row for each peak of one run, given in order of elution."""
        rows = np.full(len(places), -1)
        # Each name gets a stretch of the axis to itself, so that one pass pairs them all.
        stretch = np.abs(np.r_[places, self.places, self.tolerance]).max() * 4 * SAME_NAME_WIDTH
        own, theirs = np.flatnonzero(codes != _NO_NAME), np.flatnonzero(self.codes != _NO_NAME)
        first, second = pair_in_order(
            (places + stretch * codes)[own],
            (self.places + stretch * self.codes)[theirs],
            SAME_NAME_WIDTH * self.tolerance,
        )
        rows[own[first]] = theirs[second]
        own, theirs = np.flatnonzero(rows < 0), np.setdiff1d(np.arange(len(self.places)), rows)
        is_named = codes[own] != _NO_NAME, self.codes[theirs] != _NO_NAME
        first, second = pair_in_order(places[own], self.places[theirs], self.tolerance, is_named)
        rows[own[first]] = theirs[second]
        new = np.flatnonzero(rows < 0)
        rows[new] = len(self.places) + np.arange(len(new))
        self.places = np.r_[self.places, places[new]]
        self.counts = np.r_[self.counts, np.zeros(len(new))]
        self.codes = np.r_[self.codes, codes[new]]
        self.counts[rows] += 1
        self.places[rows] += (places - self.places[rows]) / self.counts[rows]
        self.codes[rows] = np.where(self.codes[rows] == _NO_NAME, codes, self.codes[rows])
        return rows


def pair_in_order(
    first: Floats, second: Floats, width: float, is_named: tuple[Bools, Bools] | None = None
) -> tuple[Ints, Ints]:
    """Pair values that lie within `width`, keeping their order; never two that are both named.

    Needleman and Wunsch's recursion in a band, for the largest sum of 2 − (distance / width)²
    over the pairs. Pairing the nearest first would cross the two peaks of a shifted doublet.
    """
    order = np.argsort(first, kind="stable"), np.argsort(second, kind="stable")
    ours, theirs = first[order[0]], second[order[1]]
    starts = np.searchsorted(theirs, ours - width).tolist()
    stops = np.searchsorted(theirs, ours + width, "right").tolist()
    named = is_named or (np.zeros(len(first), bool), np.zeros(len(second), bool))
    ours_named, theirs_named = named[0][order[0]].tolist(), named[1][order[1]].tolist()
    others = theirs.tolist()
    # best[j] is the best chain that uses only the first j of theirs.
    best: list[Chain] = [(0.0, (-1, -1), None)]
    for i, value in enumerate(ours.tolist()):
        best += [best[-1]] * (stops[i] + 1 - len(best))
        before = best[starts[i]]
        for j in range(starts[i], stops[i]):
            chain = best[j] if best[j][0] > best[j + 1][0] else best[j + 1]
            score = before[0] + 2 - ((value - others[j]) / width) ** 2
            if score > chain[0] and not (ours_named[i] and theirs_named[j]):
                chain = (score, (i, j), before)
            before, best[j + 1] = best[j + 1], chain
    pairs, chain = [], best[-1]
    while chain[2] is not None:
        pairs.append(chain[1])
        chain = chain[2]
    found = np.array(pairs, np.int64).reshape(-1, 2)
    return order[0][found[:, 0]], order[1][found[:, 1]]


def _add_unplaced(rows: Ints, codes: Ints, runs: Ints) -> None:
    """A peak with no index and no time joins a row of its name that lacks its run."""
    count = int(rows.max()) + 1
    for peak in np.flatnonzero(rows < 0):
        rows[peak], count = count, count + 1
        if codes[peak] != _NO_NAME:
            homes = np.setdiff1d(
                rows[(codes == codes[peak]) & (rows >= 0)], rows[runs == runs[peak]]
            )
            rows[peak] = homes[0] if len(homes) else rows[peak]


def _join_neighbours(
    rows: Ints, places: Floats, codes: Ints, runs: Ints, tolerance: float
) -> tuple[Ints, Ints]:
    """Join rows that no run tells apart, and number the rows in order of elution.

    Only now is it known whether two names ever occur together, and so are two peaks.
    """
    frame = pl.DataFrame(
        {"row": rows, "place": places, "run": runs, "name": codes}, nan_to_null=True
    )
    found = frame.group_by("row").agg(pl.col("place").mean(), "run", pl.col("name").max())
    joined: list[_Row] = []
    numbers = np.zeros(rows.max() + 1, np.int64)
    for number, place, own, name in found.sort("place", "row", nulls_last=True).rows():
        row = _Row(np.nan if place is None else place, set(own), name)
        at = len(joined) - 1
        while at >= 0 and row.place - joined[at].place <= tolerance:
            if row.runs.isdisjoint(joined[at].runs):
                row.twin = at
                break
            at -= 1
        if row.twin >= 0 and joined[at].takes(row, tolerance):
            joined[at].runs |= row.runs
            joined[at].name = max(joined[at].name, row.name)
        else:
            at = len(joined)
            joined.append(row)
        numbers[number] = at
    twins = np.array([row.twin for row in joined])
    later = np.flatnonzero(twins >= 0)
    twins[twins[later]] = later
    return numbers[rows], twins


@dataclass
class _Row:
    place: float
    runs: set[int]
    name: int
    twin: int = -1

    def takes(self, later: "_Row", tolerance: float) -> bool:
        are_rivals = self.name != later.name and _NO_NAME not in (self.name, later.name)
        return not are_rivals or later.place - self.place <= RIVAL_NAME_WIDTH * tolerance
