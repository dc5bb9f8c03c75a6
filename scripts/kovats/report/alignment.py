"""Line peaks up across samples: by compound, and by index for unknowns."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from kovats.identify.names import parse
from kovats.report.peaks import Peak

_WORST_FIRST = (
    "doubtful",
    "not_in_library",
    "not_checked",
    "",
    "candidate",
    "plausible",
    "consistent",
)
# Two peaks with one name are one row only within this many tolerances.
_SAME_NAME_FACTOR = 8


def mean_of(values: Iterable[float]) -> float:
    known = [value for value in values if not math.isnan(value)]
    return fmean(known) if known else math.nan


@dataclass(frozen=True)
class Row:
    """At most one peak from each sample."""

    peaks: Sequence[Peak]
    is_named: bool

    @cached_property
    def index(self) -> float:
        return mean_of(peak.index for peak in self.peaks)

    @cached_property
    def time(self) -> float:
        return mean_of(peak.time for peak in self.peaks)

    @property
    def probability(self) -> float:
        return mean_of(peak.probability for peak in self.peaks)

    @property
    def name(self) -> str:
        return self.peaks[0].name if self.is_named else "Unknown"

    @property
    def verdict(self) -> str:
        if not self.is_named:
            return ""
        worst = min((peak.verdict for peak in self.peaks), key=_WORST_FIRST.index)
        return (
            f"candidate, p = {self.probability:.2f}"
            if worst == "candidate"
            else worst.replace("_", " ") or "not checked"
        )

    @property
    def note(self) -> str:
        notes = [peak.note for peak in self.peaks]
        if not self.is_named:
            notes += [f"{p.name} excluded" for p in self.peaks if p.verdict == "excluded"]
            candidates = [peak for peak in self.peaks if peak.verdict == "candidate"]
            if best := max(candidates, key=lambda peak: peak.probability, default=None):
                notes.append(f"best candidate: {best.name}, p = {best.probability:.2f}")
        return "; ".join(filter(None, dict.fromkeys(notes)))

    def percent(self, sample: str) -> float:
        return next((peak.percent for peak in self.peaks if peak.sample == sample), math.nan)


def align(peaks: Sequence[Peak], tolerance: float, least_probability: float) -> list[Row]:
    """Rows in elution order. An excluded name or an improbable candidate makes an unknown."""
    named: dict[object, list[Peak]] = {}
    unknown: list[Peak] = []
    for peak in peaks:
        if peak.name and peak.verdict != "excluded":
            named.setdefault(peak.compound_id or parse(peak.name), []).append(peak)
        else:
            unknown.append(peak)
    rows = []
    for same in named.values():
        for cluster in _clusters(same, _SAME_NAME_FACTOR * tolerance, join_unindexed=True):
            row = Row(cluster, is_named=True)
            if row.probability < least_probability:
                unknown += cluster
            else:
                rows.append(row)
    rows += [
        Row(cluster, is_named=False)
        for cluster in _clusters(unknown, tolerance, join_unindexed=False)
    ]
    first_time = min(
        (row.time for row in rows if not math.isnan(row.index + row.time)), default=0.0
    )

    def place(row: Row) -> tuple[float, float]:
        if not math.isnan(row.index):
            return row.index, 0.0
        if math.isnan(row.time):
            return math.inf, math.inf
        return (-math.inf if row.time < first_time else math.inf), row.time

    return sorted(rows, key=place)


def _clusters(peaks: Sequence[Peak], width: float, join_unindexed: bool) -> list[list[Peak]]:
    """Join neighbours in index, the closest first, while each sample has one peak in a cluster."""
    indexed = sorted(
        (peak for peak in peaks if not math.isnan(peak.index)), key=lambda peak: peak.index
    )
    # Each run of joined peaks is known by its two ends.
    other_end = list(range(len(indexed)))
    for left in sorted(
        range(len(indexed) - 1), key=lambda i: indexed[i + 1].index - indexed[i].index
    ):
        start, stop = other_end[left], other_end[left + 1]
        joined = indexed[start : stop + 1]
        if joined[-1].index - joined[0].index <= width and len({p.sample for p in joined}) == len(
            joined
        ):
            other_end[start], other_end[stop] = stop, start
    clusters, start = [], 0
    while start < len(indexed):
        clusters.append(indexed[start : other_end[start] + 1])
        start = other_end[start] + 1
    by_time: dict[float, list[Peak]] = {}
    for peak in (peak for peak in peaks if math.isnan(peak.index)):
        homes = clusters if join_unindexed else [by_time[peak.time]] if peak.time in by_time else []
        home = next((one for one in homes if all(p.sample != peak.sample for p in one)), None)
        if home is None:
            clusters.append(home := [])
            by_time[peak.time] = home
        home.append(peak)
    return clusters
