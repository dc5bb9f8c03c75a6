"""kovats library: build one library from tables, spectra and other libraries."""

import argparse
import logging

from kovats.commands import options
from kovats.commands.comparing import load_libraries
from kovats.errors import counted, listing
from kovats.formats.libraries import as_table
from kovats.formats.library_tables import Defaults
from kovats.formats.output import Output, tsv
from kovats.formats.source import Source
from kovats.identify.conflicts import consensus_of
from kovats.identify.phases import require_column
from kovats.retention.scales import SCALES

log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=Source.at,
        metavar="FILE",
        help="tables, MSP, MSL, MassBank records, libraries, or 'builtin'",
    )
    add = parser.add_argument_group("for values whose file does not say").add_argument
    add("--phase", metavar="NAME", help="a phase class or a column's trade name")
    add("--scale", choices=SCALES, default="alkane", help="default: alkane")
    add(
        "--temperature",
        type=options.celsius,
        metavar="C",
        help="column temperature, for isothermal values",
    )
    add(
        "--source",
        metavar="NAME",
        help="who measured them (default: each file is a source of its own)",
    )
    options.add_reading(parser, times=False)


def run(args: argparse.Namespace) -> list[Output]:
    if args.phase:
        require_column(args.phase)
    defaults = Defaults(args.phase, args.scale, args.temperature, args.source)
    library = load_libraries(args.files, defaults, options.reading(args))
    consensus = consensus_of(library)
    disputed = (
        library.values["name"]
        .filter(consensus["conflict"].is_not_null())
        .unique(maintain_order=True)
    )
    if len(disputed):
        log.warning(
            f"conflicting values for {counted(len(disputed), 'compound')} "
            f"({listing(disputed, 5)}); see the conflict column"
        )
    log.info(
        f"{counted(len(library.values), 'value')} for {counted(len(library.compounds), 'compound')}"
    )
    return [(args.output, tsv(as_table(library, consensus)))]
