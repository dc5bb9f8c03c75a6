"""Build one library from tables, spectra and other libraries."""

import logging

from kovats.api._result import Result
from kovats.api.steps import library_use
from kovats.api.steps.checks import tool
from kovats.api.steps.inputs import Inputs, sources_of
from kovats.errors import counted, listing
from kovats.formats.meaning.library_file import as_table
from kovats.formats.meaning.literature_table import Defaults
from kovats.formats.source import ReadOptions
from kovats.identify.conflicts import consensus_of
from kovats.identify.phases import require_column

log = logging.getLogger(__name__)


@tool
def library(
    files: Inputs,
    *,
    phase: str | None = None,
    scale: str = "alkane",
    temperature: float | None = None,
    source: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Result:
    """Build one library from tables, spectra, other libraries or "builtin".

    `phase`, `scale`, `temperature` and `source` hold for values whose file does not say.
    """
    if phase:
        require_column(phase)
    reading = ReadOptions(sheet, decimal=decimal, encoding=encoding)
    defaults = Defaults(phase, scale, temperature, source)
    sources = sources_of(files, "files", required=True)
    library = library_use.load_libraries(sources, defaults, reading)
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
    return Result(as_table(library, consensus))
