"""Tables with a column of areas for each sample."""

import re

from kovats.formats.source import without_extension
from kovats.formats.table import Table
from kovats.formats.text import headers

# mzmine names a column for each sample.
_SAMPLE_AREA = re.compile(
    r"(?i)(.+?) peak (?:area|height)|datafile:(.+):area|area[ _:-]+(?!sum|ratio|percent|pct|"
    r"%)([^\s(\[].*)"
)


def sample_area_columns(table: Table) -> dict[str, int]:
    """Columns that each hold one sample's areas, by the sample's name."""
    named = {
        without_extension(next(filter(None, found.groups()))): position
        for position, header in enumerate(table.headers)
        if (found := _SAMPLE_AREA.fullmatch(header.strip()))
    }
    squashed = [headers.squash(header) for header in table.headers]
    # MS-DIAL and eRah put the samples last, under their bare names. MS-DIAL adds class means
    # and deviations, whose headers repeat.
    for last in ("eispectrum", "foundin"):
        if last in squashed and not named:
            for position in range(squashed.index(last) + 1, len(squashed)):
                header = table.headers[position]
                if table.is_ours(position) or table.headers.count(header) > 1:
                    break
                named[header] = position
    return named
