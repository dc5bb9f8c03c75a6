"""The probability that a peak is each compound, given the rest of its sample."""

from dataclasses import dataclass, replace

import numpy as np

from kovats.arrays import Bools, Floats, Ints, rank_within
from kovats.identify.candidates import Pairs, nearby
from kovats.identify.model import student
from kovats.identify.offset import Offsets, fit_offsets
from kovats.identify.priors import Prior, odds
from kovats.identify.reference import Reference
from kovats.progress import tracked

# Rows closer than this are one peak, seen as several ions or listed with several hits.
_SAME_PEAK = 0.3
_ISOMER_SPAN = 200.0
_WRONG_INDICES = 0.01
# No sample has more resolved compounds; a longer table lists ions or scans.
_MOST_COMPOUNDS = 600
_PEAKS_AT_ONCE = 2000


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
    model, count = reference.model, len(indices)
    peaks, compounds = pairs.peaks, pairs.compounds
    residuals = indices[peaks] - reference.centre[compounds]
    timed, compared = np.flatnonzero(~np.isnan(residuals)), ~np.isnan(pairs.scores)
    spreads = np.hypot(reference.spread[compounds], blur[peaks])
    spectral = _spectral_odds(pairs.scores, reference)
    close_share, loose = _loose_fits(residuals, compared, reference, prior.span)
    # Spectra without indices may be a collection with replicates rather than one run.
    is_joint = choices.one_peak_each and count <= _MOST_COMPOUNDS and len(timed) > 0
    second_peaks = model.second_peaks_with_spectra if compared.any() else model.second_peaks
    # An isomer that the library lacks has much the same spectrum, and elutes nearby.
    isomer_density = np.where(
        np.isnan(residuals), 0.25 / prior.span, 1 / (_ISOMER_SPAN * reference.width)
    )
    chances, offsets, free = prior.chances, Offsets.unknown(reference), np.ones(len(peaks))
    # The second round knows what else the sample holds, and which compounds are taken.
    for is_last in (False, True) if is_joint else (True,):
        weights = odds(chances)[compounds] * spectral
        look_alike = np.zeros(count)
        np.maximum.at(look_alike, peaks[compared], (weights * isomer_density)[compared])
        unknown = prior.unknown_density + model.missing_isomers * look_alike
        if choices.fit_offset:
            other = unknown + np.bincount(peaks, weights * free * loose, count)
            close = (weights * free * close_share)[timed]
            offsets = fit_offsets(reference, indices, peaks[timed], compounds[timed], close, other)
        densities = loose.copy()
        densities[timed] += close_share[timed] * offsets.likelihood(
            indices[peaks[timed]], residuals[timed], spreads[timed]
        )
        ratios = weights * densities / unknown[peaks]
        if is_joint:
            free = _unclaimed(pairs, ratios, second_peaks)
        total = 1 + np.bincount(peaks, ratios * free, count)
        probabilities = ratios * free / total[peaks]
        if not is_last:
            present = np.minimum(np.bincount(compounds, probabilities, len(chances)), 1)
            chances = prior.in_company(present)
    order = np.lexsort((-probabilities.round(12), peaks))
    best = order[rank_within(peaks[order]) < choices.top]
    shown = np.where(np.isnan(indices) | (not choices.fit_offset), np.nan, offsets.mean(indices))
    return Ranking(pairs.take(best), probabilities[best], 1 / total, shown)


def _loose_fits(
    residuals: Floats, compared: Bools, reference: Reference, span: float
) -> tuple[Floats, Floats]:
    """The share of each pair's index term that is its own spread, and the rest's density.

    Beside a spectrum the index is a soft term, since spectral libraries often carry rough indices.
    Where no index can be compared, any place in the run is as likely as another.
    """
    model = reference.model
    rough = student(residuals, np.array(model.rough_spread * reference.width))
    loose = compared * (model.rough_indices * rough + _WRONG_INDICES / span)
    close_share = 1 - compared * (model.rough_indices + _WRONG_INDICES)
    return close_share, np.where(np.isnan(residuals), 1 / span, loose)


def _spectral_odds(scores: Floats, reference: Reference) -> Floats:
    """How much likelier each cosine is for the same compound than for an unknown; 1 without one."""
    model = reference.model
    ratio = (1.03 - model.spectral_even) / (1.03 - scores) * (scores / model.spectral_even) ** 0.5
    return np.where(np.isnan(scores), 1.0, ratio**model.spectral_weight)


def _unclaimed(pairs: Pairs, ratios: Floats, second_peaks: float) -> Floats:
    """For each pair, how free the compound is of other peaks' claims (belief propagation)."""
    free = np.ones(len(ratios))
    for _ in range(15):
        offers = ratios * free
        claims = ratios / (1 + np.bincount(pairs.peaks, offers)[pairs.peaks] - offers)
        rivals = np.bincount(pairs.compounds, claims)[pairs.compounds] - claims
        free = second_peaks + (1 - second_peaks) / (1 + rivals)
    return free
