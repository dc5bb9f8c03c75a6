"""The probability that a peak is each compound, given the rest of its sample."""

from dataclasses import dataclass, replace

import numpy as np

from kovats.arrays import Floats, Ints, rank_within
from kovats.identify.candidates import Pairs, nearby
from kovats.identify.evidence import Evidence
from kovats.identify.offset import Offsets
from kovats.identify.priors import Prior, odds
from kovats.identify.reference import Reference
from kovats.progress import tracked

# Rows closer than this are one peak, seen as several ions or listed with several hits.
_SAME_PEAK = 0.3
# No sample has more resolved compounds; a longer table lists ions or scans.
_MOST_COMPOUNDS = 600
_PEAKS_AT_ONCE = 2000
_CLAIM_ROUNDS = 15


@dataclass(frozen=True, eq=False)
class Ranking:
    """The best pairs of each peak, most probable first."""

    pairs: Pairs
    probabilities: Floats
    # For each peak: the probability that it is in no library entry, and the run's offset there.
    unknown: Floats
    offsets: Floats


@dataclass(frozen=True)
class Choices:
    top: int = 5
    prior: str = "frequency"
    fit_offset: bool = True
    one_peak_each: bool = True


def is_feature_table(indices: Floats, reference: Reference) -> bool:
    """Whether there are too many rows for each to be a compound of one sample."""
    return len(np.unique(np.round(indices[~np.isnan(indices)] / reference.unit))) > _MOST_COMPOUNDS


def rank_samples(
    reference: Reference,
    indices: Floats,
    blur: Floats,
    samples: list[Ints],
    similar: Pairs | None,
    choices: Choices,
) -> Ranking:
    """Rank each sample, given as its rows, on its own.

    `blur` is each index's uncertainty beyond what the spread between laboratories already holds.
    """
    unknown, offsets = np.full((2, len(indices)), np.nan)
    pairs, probabilities = [], []
    for rows in tracked(samples, "ranking"):
        if similar:
            own = similar.of_peaks(rows)
            found = rank_with_spectra(reference, indices[rows], blur[rows], own, choices)
        else:
            found = rank_by_index(reference, indices[rows], blur[rows], choices)
        pairs.append(replace(found.pairs, peaks=rows[found.pairs.peaks]))
        probabilities.append(found.probabilities)
        unknown[rows], offsets[rows] = found.unknown, found.offsets
    return Ranking(Pairs.joined(pairs), np.concatenate(probabilities), unknown, offsets)


def rank_by_index(reference: Reference, indices: Floats, blur: Floats, choices: Choices) -> Ranking:
    """Rank one sample's peaks. Rows with the same index are worked out once."""
    rows = np.flatnonzero(~np.isnan(indices))
    crowded = is_feature_table(indices, reference)
    rounded, peak_of = np.unique(np.round(indices[rows] / reference.unit, 1), return_inverse=True)
    if not crowded:
        is_new = np.diff(rounded, prepend=rounded[:1]) > _SAME_PEAK
        peak_of = np.cumsum(is_new, dtype=np.int64)[peak_of]
    at, blur = (np.bincount(peak_of, one[rows]) / np.bincount(peak_of) for one in (indices, blur))
    prior = Prior(reference, choices.prior, at)
    if crowded:
        found = _rank_apart(reference, at, blur, prior, choices.top)
    else:
        found = _rank_together(
            reference, at, blur, nearby(reference, at, reference.offered), prior, choices
        )
    owner, picked = found.pairs.rows_of(peak_of)
    unknown, offsets = np.full((2, len(indices)), np.nan)
    unknown[rows], offsets[rows] = found.unknown[peak_of], found.offsets[peak_of]
    pairs = replace(found.pairs.take(picked), peaks=rows[owner])
    return Ranking(pairs, found.probabilities[picked], unknown, offsets)


def rank_with_spectra(
    reference: Reference, indices: Floats, blur: Floats, similar: Pairs, choices: Choices
) -> Ranking:
    """`similar` holds each peak's best spectral matches; the index is then a soft term."""
    has_spectrum = np.bincount(similar.peaks, minlength=len(indices)) > 0
    uncompared = reference.offered & ~reference.has_spectrum
    pairs = Pairs.joined(
        [
            similar,
            nearby(reference, np.where(has_spectrum, indices, np.nan), uncompared),
            nearby(reference, np.where(has_spectrum, np.nan, indices), reference.offered),
        ]
    )
    pairs = pairs.take(np.argsort(pairs.peaks, kind="stable"))
    prior = Prior(reference, choices.prior, indices[~np.isnan(indices)])
    return _rank_together(reference, indices, blur, pairs, prior, choices)


def _rank_apart(
    reference: Reference, indices: Floats, blur: Floats, prior: Prior, top: int
) -> Ranking:
    """Each peak on its own, a block at a time."""
    alone = Choices(top, fit_offset=False, one_peak_each=False)
    pairs, blocks = [], []
    for first in tracked(range(0, len(indices), _PEAKS_AT_ONCE), "ranking"):
        part = slice(first, first + _PEAKS_AT_ONCE)
        candidates = nearby(reference, indices[part], reference.offered)
        block = _rank_together(reference, indices[part], blur[part], candidates, prior, alone)
        pairs.append(replace(block.pairs, peaks=block.pairs.peaks + first))
        blocks.append(block)
    fields = ("probabilities", "unknown", "offsets")
    return Ranking(
        Pairs.joined(pairs), *(np.concatenate([getattr(b, f) for b in blocks]) for f in fields)
    )


def _rank_together(
    reference: Reference,
    indices: Floats,
    blur: Floats,
    pairs: Pairs,
    prior: Prior,
    choices: Choices,
) -> Ranking:
    """P(compound c | peak p) = r(p, c) f(p, c) / (1 + sum over c' of r(p, c') f(p, c')).

    r = prior odds × spectral odds × density of the index / density of unknown compounds, and f is
    how free c is of other peaks' claims. A second round knows what else the sample holds.
    """
    evidence = Evidence(reference, indices, blur, pairs, prior)
    # Spectra without indices may be a collection with replicates rather than one run.
    is_joint = choices.one_peak_each and len(indices) <= _MOST_COMPOUNDS and len(evidence.timed) > 0
    chances, offsets, free = prior.chances, Offsets.unknown(reference), np.ones(len(pairs.peaks))
    for is_last in (False, True) if is_joint else (True,):
        weights = odds(chances)[pairs.compounds] * evidence.spectral_odds
        unknown = evidence.unknown_density(weights)
        if choices.fit_offset:
            offsets = evidence.offsets(weights * free, unknown)
        ratios = weights * evidence.index_density(offsets) / unknown[pairs.peaks]
        if is_joint:
            free = _unclaimed(pairs, ratios, evidence.second_peaks)
        total = 1 + np.bincount(pairs.peaks, ratios * free, len(indices))
        probabilities = ratios * free / total[pairs.peaks]
        if not is_last:
            present = np.bincount(pairs.compounds, probabilities, len(chances))
            chances = prior.in_company(np.minimum(present, 1))
    best = _most_probable(pairs, probabilities, choices.top)
    shown = np.where(np.isnan(indices) | (not choices.fit_offset), np.nan, offsets.mean(indices))
    return Ranking(pairs.take(best), probabilities[best], 1 / total, shown)


def _most_probable(pairs: Pairs, probabilities: Floats, top: int) -> Ints:
    order = np.lexsort((-probabilities.round(12), pairs.peaks))
    return order[rank_within(pairs.peaks[order]) < top]


def _unclaimed(pairs: Pairs, ratios: Floats, second_peaks: float) -> Floats:
    """For each pair, how free the compound is of other peaks' claims (belief propagation)."""
    free = np.ones(len(ratios))
    for _ in range(_CLAIM_ROUNDS):
        offers = ratios * free
        claims = ratios / (1 + np.bincount(pairs.peaks, offers)[pairs.peaks] - offers)
        rivals = np.bincount(pairs.compounds, claims)[pairs.compounds] - claims
        free = second_peaks + (1 - second_peaks) / (1 + rivals)
    return free
