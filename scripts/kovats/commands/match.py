"""kovats match: library candidates for each peak, ranked by probability."""

import argparse
import logging

import numpy as np
import polars as pl

from kovats.arrays import Floats, group_rows, rank_within
from kovats.commands import comparing, options
from kovats.errors import InputError, counted
from kovats.formats.numbers import formatted
from kovats.formats.output import Output, tsv
from kovats.formats.reader import read_table
from kovats.formats.table import Table
from kovats.formats.times import index_column, read_indices
from kovats.identify.candidates import Pairs, similar_compounds
from kovats.identify.priors import PRIORS
from kovats.identify.ranking import (
    Choices,
    Ranking,
    is_feature_table,
    rank_samples,
)
from kovats.identify.reference import Reference
from kovats.identify.spectra import Spectra

log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    comparing.add_measured(parser)
    add = parser.add_argument
    add("--top", type=options.count, default=5, help="candidates for each peak (default: 5)")
    add(
        "--prior",
        choices=PRIORS,
        default="frequency",
        help="favour often reported compounds (in the built-in library, plant volatiles), or not",
    )
    add(
        "--independent",
        action="store_true",
        help="a compound may give several peaks, as in GCxGC slices",
    )
    add(
        "--mz-tolerance",
        type=options.not_negative,
        metavar="DA",
        help="for accurate masses; 0 for nominal (default: from the data)",
    )
    add("--no-spectra", action="store_true", help="rank by the index alone")


def run(args: argparse.Namespace) -> list[Output]:
    table = read_table(args.peaks, options.reading(args))
    parsed = None if args.no_spectra else table.spectra()
    spectra_only = parsed is not None and not args.ri_column and index_column(table) is None
    indices = np.full(len(table), np.nan) if spectra_only else read_indices(table, args.ri_column)
    reference = comparing.reference_for_table(args, table, indices)
    _check_offered(reference, bool(args.library))
    choices = Choices(args.top, args.prior, not args.no_offset, not args.independent)
    similar = None
    if parsed is not None and parsed[0].any() and reference.library.spectra.counts.any():
        similar = similar_compounds(reference, Spectra(*parsed), args.mz_tolerance, args.top)
        if spectra_only:
            log.warning(
                f"{table.label}: has no retention indices, so it is matched on spectra alone"
            )
    elif spectra_only:
        read_indices(table)  # raises the error that says what to do
    samples = group_rows(table.sample_codes())
    if similar is None and any(is_feature_table(indices[rows], reference) for rows in samples):
        log.info(
            "too many peaks for one sample's compounds, so each is ranked on its own, "
            "with no offset"
        )
    if args.prior == "frequency" and reference.reports is not None:
        log.info(
            "often reported compounds are favoured; in the built-in library these are plant "
            "volatiles, so for other samples give --prior flat"
        )
    ranking = rank_samples(
        reference, indices, comparing.blur_of(table, reference), samples, similar, choices
    )
    comparing.report_offset(ranking.offsets)
    return [(args.output, tsv(_candidate_rows(table, reference, indices, ranking, args)))]


def _check_offered(reference: Reference, is_own: bool) -> None:
    hidden = int((~reference.offered).sum())
    choice = reference.conditions.derivative
    kind = "are derivatives" if choice == "none" else "are not TMS derivatives"
    if not reference.offered.any():
        raise InputError(
            f"library {reference.library.title}: all its entries {kind}, which --derivative "
            f"{choice} leaves out; give --derivative any"
        )
    if hidden and is_own:
        log.warning(f"{hidden} library entries {kind} and are left out; see --derivative")


def _candidate_rows(
    table: Table, reference: Reference, indices: Floats, ranking: Ranking, args: argparse.Namespace
) -> Table:
    bare = np.flatnonzero(np.bincount(ranking.pairs.peaks, minlength=len(table)) == 0)
    if len(bare):
        log.info(f"{counted(len(bare), 'peak')} without an index or without a candidate")
    nothing = np.full(len(bare), np.nan)
    pairs = Pairs.joined([ranking.pairs, Pairs(bare, np.full(len(bare), -1), nothing)])
    order = np.argsort(pairs.peaks, kind="stable")
    pairs, probabilities = pairs.take(order), np.r_[ranking.probabilities, nothing][order]
    peaks, compounds, described = pairs.peaks, pairs.compounds, reference.library.compounds
    is_flat = args.prior == "flat" or reference.reports is None
    return table.take(peaks).extended(
        {
            "peak": pl.Series(peaks + 1),
            "rank": pl.Series((rank_within(peaks) + 1) * (compounds >= 0)).replace(0, None),
            "candidate": comparing.gathered(described["name"], compounds),
            "candidate_id": comparing.gathered(described["compound_id"], compounds),
            "candidate_cas": comparing.gathered(described["cas"], compounds),
            **comparing.library_columns(reference, compounds, indices[peaks]),
            # Rounded down, so that a peak's probabilities never add up to more than one.
            "probability": formatted(np.floor(probabilities * 1e4) / 1e4, 4),
            "spectral_score": formatted(pairs.scores, 4),
            "not_in_library_probability": formatted(ranking.unknown[peaks], 4),
            "candidate_inchikey": comparing.gathered(described["inchikey"], compounds),
            **comparing.provenance(reference, compounds, ranking.offsets[peaks]),
            "prior": "flat" if is_flat else "frequency",
            "sources": comparing.gathered(reference.sources, compounds),
        }
    )
