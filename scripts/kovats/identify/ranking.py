"""The probability that a peak is each compound, given the rest of its sample."""

from dataclasses import dataclass

import numpy as np

from kovats.arrays import Bools, Floats, Ints, expand_ranges, rank_within
from kovats.identify.model import student
from kovats.identify.offset import Offsets, fit_offsets
from kovats.identify.priors import Prior, odds
from kovats.identify.reference import Reference
from kovats.identify.spectra import Spectra, search
from kovats.progress import tracked

# Candidates are sought this far from a peak, in semi-non-polar index units.
_WINDOW = 60.0
# Rows closer than this are one peak, seen as several ions or listed with several hits.
_SAME_PEAK = 0.3
_ISOMER_SPAN = 200.0
_WRONG_INDICES = 0.01
# No sample has more resolved compounds; a longer table lists ions or scans.
_MOST_COMPOUNDS = 600
_PAIRS_AT_ONCE = 200_000


@dataclass(frozen=True, eq=False)
class Pairs:
    """Peaks with their candidate compounds, in order of peak."""

    peaks: Ints
    compounds: Ints
    # Spectral cosine; NaN where the peak or the compound has no spectrum.
    scores: Floats

    def take(self, rows: Ints) -> "Pairs":
        return Pairs(self.peaks[rows], self.compounds[rows], self.scores[rows])

    @classmethod
    def joined(cls, parts: "list[Pairs]") -> "Pairs":
        return cls(
            *(
                np.concatenate([getattr(p, f) for p in parts])
                for f in ("peaks", "compounds", "scores")
            )
        )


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


def rank_samples(
    reference: Reference,
    indices: Floats,
    samples: list[Ints],
    similar: Pairs | None,
    choices: Choices,
) -> Ranking:
    """Rank each sample, given as its rows, on its own."""
    unknown, offsets = np.full((2, len(indices)), np.nan)
    counts = (
        np.bincount(similar.peaks, minlength=len(indices)) if similar else np.zeros(0, np.int64)
    )
    starts = np.cumsum(counts) - counts
    pairs, probabilities = [], []
    for rows in tracked(samples, "ranking"):
        if similar:
            peaks, own = expand_ranges(starts[rows], counts[rows])
            found = rank_with_spectra(
                reference,
                indices[rows],
                Pairs(peaks, similar.compounds[own], similar.scores[own]),
                choices,
            )
        else:
            found = rank_by_index(reference, indices[rows], choices)
        pairs.append(Pairs(rows[found.pairs.peaks], found.pairs.compounds, found.pairs.scores))
        probabilities.append(found.probabilities)
        unknown[rows], offsets[rows] = found.unknown, found.offsets
    return Ranking(Pairs.joined(pairs), np.concatenate(probabilities), unknown, offsets)


def rank_by_index(reference: Reference, indices: Floats, choices: Choices) -> Ranking:
    """Rank one sample's peaks. Rows with the same index are worked out once."""
    rows = np.flatnonzero(~np.isnan(indices))
    crowded = is_feature_table(indices, reference)
    distinct, peak_of = np.unique(np.round(indices[rows] / reference.unit, 1), return_inverse=True)
    if not crowded:
        is_new = np.diff(distinct, prepend=distinct[:1]) > _SAME_PEAK
        peak_of = np.cumsum(is_new, dtype=np.int64)[peak_of]
        distinct = np.bincount(peak_of, indices[rows] / reference.unit) / np.bincount(peak_of)
    distinct = distinct * reference.unit
    prior = Prior(reference, choices.prior, distinct)
    if crowded:
        found = _rank_apart(reference, distinct, prior, choices.top)
    else:
        found = _rank_together(
            reference, distinct, _nearby(reference, distinct, reference.offered), prior, choices
        )
    counts = np.bincount(found.pairs.peaks, minlength=len(distinct))
    owner, picked = expand_ranges((np.cumsum(counts) - counts)[peak_of], counts[peak_of])
    unknown, offsets = np.full((2, len(indices)), np.nan)
    unknown[rows], offsets[rows] = found.unknown[peak_of], found.offsets[peak_of]
    pairs = Pairs(rows[owner], found.pairs.compounds[picked], found.pairs.scores[picked])
    return Ranking(pairs, found.probabilities[picked], unknown, offsets)


def rank_with_spectra(
    reference: Reference, indices: Floats, similar: Pairs, choices: Choices
) -> Ranking:
    """`similar` holds each peak's best spectral matches; the index is then a soft term."""
    has_spectrum = np.bincount(similar.peaks, minlength=len(indices)) > 0
    compared = np.zeros(len(reference.index), dtype=bool)
    compared[reference.compound_of_value[reference.library.spectra.counts > 0]] = True
    parts = [
        similar,
        _nearby(reference, np.where(has_spectrum, indices, np.nan), reference.offered & ~compared),
        _nearby(reference, np.where(has_spectrum, np.nan, indices), reference.offered),
    ]
    pairs = Pairs.joined(parts)
    prior = Prior(reference, choices.prior, indices[~np.isnan(indices)])
    return _rank_together(
        reference, indices, pairs.take(np.argsort(pairs.peaks, kind="stable")), prior, choices
    )


def _nearby(reference: Reference, indices: Floats, allowed: Bools) -> Pairs:
    known = np.flatnonzero(allowed & ~np.isnan(reference.centre))
    known = known[np.argsort(reference.centre[known], kind="stable")]
    reach = _WINDOW * reference.width
    first = np.searchsorted(reference.centre[known], indices - reach)
    peaks, places = expand_ranges(
        first, np.searchsorted(reference.centre[known], indices + reach) - first
    )
    return Pairs(peaks, known[places], np.full(len(peaks), np.nan))


def _rank_apart(reference: Reference, indices: Floats, prior: Prior, top: int) -> Ranking:
    """Each peak on its own, a block at a time."""
    alone = Choices(top, fit_offset=False, one_peak_each=False)
    size = max(1, _PAIRS_AT_ONCE * 20 // len(reference.index))
    pairs, blocks = [], []
    for first in range(0, len(indices), size):
        part = indices[first : first + size]
        block = _rank_together(
            reference, part, _nearby(reference, part, reference.offered), prior, alone
        )
        pairs.append(Pairs(block.pairs.peaks + first, block.pairs.compounds, block.pairs.scores))
        blocks.append(block)
    fields = ("probabilities", "unknown", "offsets")
    return Ranking(
        Pairs.joined(pairs), *(np.concatenate([getattr(b, f) for b in blocks]) for f in fields)
    )


def _rank_together(
    reference: Reference, indices: Floats, pairs: Pairs, prior: Prior, choices: Choices
) -> Ranking:
    model, count = reference.model, len(indices)
    peaks, compounds = pairs.peaks, pairs.compounds
    residuals = indices[peaks] - reference.centre[compounds]
    timed, compared = np.flatnonzero(~np.isnan(residuals)), ~np.isnan(pairs.scores)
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
            indices[peaks[timed]], residuals[timed], reference.spread[compounds[timed]]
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
