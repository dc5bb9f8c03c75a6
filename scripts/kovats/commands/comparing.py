"""Steps that the tools which consult a library have in common."""

import argparse
import logging
from collections.abc import Sequence

import numpy as np
import polars as pl

from kovats.arrays import Floats, Ints
from kovats.commands import options
from kovats.errors import InputError, listing
from kovats.formats.builtin import read_library_folder
from kovats.formats.hits import Hit
from kovats.formats.libraries import read_library
from kovats.formats.library_tables import Defaults
from kovats.formats.numbers import formatted, with_mark
from kovats.formats.source import ReadOptions, Source
from kovats.formats.table import Table
from kovats.identify import phases
from kovats.identify.finder import Finder, Found, with_synonyms_from
from kovats.identify.library import BUILTIN, Library, merged
from kovats.identify.reference import DERIVATIVE_CHOICES, Conditions, Reference
from kovats.retention.scales import FIEHN_FLOOR, SCALES

log = logging.getLogger(__name__)

# Published indices have about this much too, so the spread between laboratories holds it.
_USUAL_UNCERTAINTY = 3.0
NO_PROOF = "an index that agrees never proves identity; one that differs widely disproves it"


def add_library(parser: argparse.ArgumentParser, phase_required: bool = True) -> None:
    add = parser.add_argument
    add(
        "--phase",
        required=phase_required,
        metavar="NAME",
        help="a phase class or a column's trade name",
    )
    add(
        "--library",
        action="append",
        type=Source.at,
        metavar="FILE",
        help="in place of the built-in one; repeat it for several, with 'builtin' for that one",
    )
    add(
        "--derivative",
        choices=DERIVATIVE_CHOICES,
        default="none",
        help="how the sample was derivatised (default: none)",
    )
    add(
        "--temperature",
        type=options.celsius,
        metavar="C",
        help="column temperature of an isothermal run",
    )


def add_measured(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("peaks", type=Source.at, metavar="PEAKS", help="a table or spectra with retention indices")
    add_library(parser)
    add("--no-offset", action="store_true", help="do not fit the run's own offset from the library")
    add(
        "--scale",
        choices=SCALES,
        help="of the indices, if the table does not say (default: alkane)",
    )
    add("--ri-column", help="header or number of the retention index column")
    options.add_reading(parser, times=False)


def _stated(table: Table, header: str) -> list[str]:
    return sorted(set(table.result_column(header).unique()) - {""})


def reference_for_table(args: argparse.Namespace, table: Table, indices: Floats) -> Reference:
    scales = sorted({*_stated(table, "ri_scale"), *filter(None, [args.scale])})
    methods = {method == "kovats" for method in _stated(table, "ri_method")}
    if len(scales) > 1 or len(methods) > 1:
        found = listing(scales) if len(scales) > 1 else "isothermal and programmed"
        raise InputError(
            f"{table.label}: its indices are of several kinds ({found}); use one kind at a time"
        )
    if methods == {False} and args.temperature is not None:
        raise InputError(
            f"{table.label}: its indices are from a programmed run; leave --temperature out"
        )
    known = indices[~np.isnan(indices)]
    scale = (
        scales[0]
        if scales
        else "fiehn"
        if len(known) and np.median(known) > FIEHN_FLOOR
        else "alkane"
    )
    if scale == "alkane" and len(known) and np.median(known) < 100:
        raise InputError(
            f"{table.label}: values such as {known[0]:g} are not retention indices; run the index "
            "tool first, or give --ri-column"
        )
    reference = load_reference(args, scale, methods == {True} or args.temperature is not None)
    if doubted := int((table.result_column("ri_warning") != "").sum()):
        log.warning(f"{table.label}: {doubted} indices rest on a suspect rung; see ri_warning")
    log.info(NO_PROOF)
    return reference


def blur_of(table: Table, reference: Reference) -> Floats:
    """The uncertainty of each index beyond the usual, as after extrapolation."""
    stated = np.nan_to_num(with_mark(table.result_column("ri_uncertainty"), "."))
    return np.sqrt(np.maximum(stated**2 - (_USUAL_UNCERTAINTY * reference.unit) ** 2, 0))


def load_reference(args: argparse.Namespace, scale: str, isothermal: bool) -> Reference:
    sources = args.library or [Source.at(BUILTIN)]
    (phases.require_column if args.library else phases.require_class)(args.phase)
    library = load_libraries(
        sources,
        Defaults(args.phase, "alkane" if scale == "fiehn" else scale),
        options.other_reading(args),
    )
    phase = phases.phase_key(args.phase)
    reference = Reference(
        library, Conditions(phase, scale, isothermal, args.temperature, args.derivative)
    )
    if np.isnan(reference.index).all():
        held = library.values.drop_nulls("ri").select(
            pl.format("{} on the {} scale", "phase_class", "scale")
        )
        found = (
            f"has no {phase} indices on the {scale} scale (only "
            f"{listing(sorted(held.to_series().unique())) or 'spectra'})"
        )
        if not library.spectra.counts.any():
            raise InputError(
                f"library {library.title}: {found}, and phases and scales are never mixed; give a "
                "--library that has"
            )
        log.warning(f"library {library.title}: {found}")
    if isothermal and args.temperature is None:
        log.info(
            "isothermal indices are compared with a wider allowance; give --temperature "
            "to narrow it"
        )
    return reference


def load_libraries(sources: Sequence[Source], defaults: Defaults, reading: ReadOptions) -> Library:
    # The built-in library goes first, so that shared compounds keep its ids and names.
    libraries = [read_library(source, defaults, reading) for source in dict.fromkeys(sources)]
    return merged(sorted(libraries, key=lambda library: library.title != BUILTIN))


def gathered(column: pl.Series, compounds: Ints) -> pl.Series:
    """The compounds' cells; empty for -1."""
    return column.gather(pl.Series(compounds).replace(-1, None))


def library_columns(reference: Reference, compounds: Ints, indices: Floats) -> dict[str, pl.Series]:
    values = np.where(compounds < 0, np.nan, reference.index[compounds]).round(1)
    return {
        "library_ri": formatted(values, 1),
        "library_sd": gathered(formatted(reference.table["sd"].to_numpy(), 1), compounds),
        "library_labs": gathered(reference.table["labs"], compounds),
        "delta_ri": formatted(indices - values, 2),
    }


def provenance(
    reference: Reference, compounds: Ints, offsets: Floats
) -> dict[str, pl.Series | str]:
    """How the comparison was made, which the report turns into its methods paragraph."""
    return {
        "ri_offset": formatted(offsets, 1),
        "library_basis": gathered(reference.table["basis"].fill_null("no index"), compounds),
        "library_phase": reference.conditions.phase,
        "library_name": reference.library.title,
    }


def report_offset(offsets: Floats) -> None:
    known = offsets[~np.isnan(offsets)]
    if len(known):
        log.info(
            f"the run's own offset from the library is {np.median(known):+.1f} index units "
            f"({known.min():+.1f} to {known.max():+.1f}) and is allowed for; see --no-offset"
        )


def look_up(reference: Reference, hits: Sequence[Hit]) -> list[Found]:
    """The compounds that each hit may mean."""
    compounds = reference.library.compounds
    if BUILTIN not in reference.library.values["library"]:
        compounds = with_synonyms_from(read_library_folder(), compounds)
    finder = Finder(compounds)
    derivatised = {"none": False, "tms": True, "any": None}[reference.conditions.derivative]
    found = {
        key: finder.find(*key, derivatised)
        for key in {(hit.name, hit.cas, hit.inchikey) for hit in hits}
    }
    return [found[hit.name, hit.cas, hit.inchikey] for hit in hits]
