"""A module for each instrument or program whose text export is no plain table."""

from kovats.formats.instruments import agilent, amdis, openlab, sections

# Each takes the text, the file's label and whether a trace is preferred to peaks, and returns None
# for text that is not its own.
READERS = (
    agilent.read_search_report,
    agilent.read_traces,
    openlab.read_boxed_report,
    sections.read_sections,
    amdis.read_calibration,
)
