"""Tables with a column of areas for each sample."""

import re
from itertools import takewhile

from kovats.formats.meaning.our_columns import begins_our_columns
from kovats.formats.source import without_extension
from kovats.formats.table import Table
from kovats.formats.text import headers

# mzmine names a column for each sample.
_SAMPLE_AREA = re.compile(
    r"(?i)(.+?) peak (?:area|height)|datafile:(.+):area|area[ _:-]+(?!sum|ratio|percent|pct|"
    r"%)([^\s(\[].*)"
)
# MS-DIAL and eRah put the samples after this column, under their bare names.
_BEFORE_SAMPLES = ("eispectrum", "msmsspectrum", "foundin")
_WORD = r"^\s*\p{L}{5}"


def sample_area_columns(table: Table) -> dict[str, int]:
    """Columns that each hold one sample's areas, by the sample's name."""
    named = {
        without_extension(next(filter(None, found.groups()))): position
        for position, header in enumerate(table.headers)
        if (found := _SAMPLE_AREA.fullmatch(header.strip()))
    }
    last = headers.first_named(table.headers, _BEFORE_SAMPLES)
    if named or last is None:
        return named
    theirs = takewhile(
        lambda position: not begins_our_columns(table.headers[position]),
        range(last + 1, len(table.headers)),
    )
    positions = [at for at in theirs if not table.columns[at].str.contains(_WORD).any()]
    return {table.headers[at]: at for at in _without_class_summaries(table.headers, positions)}


def _without_class_summaries(names: list[str], positions: list[int]) -> list[int]:
    """MS-DIAL ends with each class's mean and then its deviation, under the same header.

    Our DataFrames number a repeated header by its place, and those of pandas with ".1".
    """

    def repeats(first: int, second: int) -> bool:
        return names[second] in (names[first] + end for end in ("", f"_{second + 1}", ".1"))

    for classes in range(1, (len(positions) + 1) // 2):
        if all(map(repeats, positions[-2 * classes : -classes], positions[-classes:])):
            return positions[: -2 * classes]
    return positions
