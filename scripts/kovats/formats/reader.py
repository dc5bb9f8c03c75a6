"""The one reader behind every tool. It goes by content: a Galaxy dataset has no extension."""

from dataclasses import dataclass

import numpy as np

from kovats.errors import InputError, listing
from kovats.formats import workbook
from kovats.formats.instruments import READERS, agilent, andi
from kovats.formats.meaning.summary import refuse_summary
from kovats.formats.source import ReadOptions, Source, decode, with_unix_line_ends
from kovats.formats.spectra import massbank
from kovats.formats.spectra.records import RecordFile
from kovats.formats.table import Table
from kovats.formats.text import delimited
from kovats.formats.text.layout import require_rows
from kovats.settings import setting

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff")


@dataclass(frozen=True)
class Document:
    table: Table
    # Set for MSP, MSL and MGF, which `index` writes back in their own format.
    records: RecordFile | None = None


def read_table(source: Source, options: ReadOptions | None = None) -> Table:
    return read_document(source, options).table


def read_document(
    source: Source, options: ReadOptions | None = None, prefer_trace: bool = False
) -> Document:
    """Read any supported file. One with both peaks and a trace gives its peaks by default."""
    options = options or ReadOptions()
    data, label = source.read_bytes(), source.label
    if data.startswith(_PICTURES):
        raise InputError(
            f"{label}: is a plot or a picture; choose the table instead, such as 'Ladder' or "
            "'Retention indices'"
        )
    records = None
    is_workbook = workbook.is_workbook(data)
    if is_workbook:
        table = workbook.read_workbook(data, label, options)
    elif data.startswith(b"PAR1"):
        table = workbook.read_parquet(data, label)
    elif andi.is_andi(data):
        peaks, trace = andi.read_andi(data, label)
        table = (trace or peaks) if prefer_trace else (peaks or trace)
    else:
        text, encoding = decode(data, label, options.encoding)
        del data
        if RecordFile.recognises(text):
            records = RecordFile(text, encoding, label)
            table = records.table()
        else:
            table = _read_text(with_unix_line_ends(text), label, options, prefer_trace)
    table = require_rows(table, label)
    if options.sheet and not is_workbook:
        table, records = _one_part(table, options.sheet), None
    refuse_summary(table)
    table.options = options
    return Document(table, records)


def _one_part(table: Table, choice: str) -> Table:
    """One sample, sheet or signal of a file that holds several, by name or number."""
    names = table.sample_names()
    parts = [] if names is None else names.unique(maintain_order=True).to_list()
    fitting = [part for part in parts if part == choice]
    if not fitting and choice.isdecimal():
        fitting = parts[int(choice) - 1 : int(choice)]
    fitting = fitting or [part for part in parts if choice.casefold() in part.casefold()]
    if names is None or len(fitting) != 1:
        raise InputError(
            f"{table.label}: has no single sheet, sample or signal '{choice}'; "
            + (f"choose one of {listing(parts, 30)}" if parts else f"leave {setting('sheet')} out")
        )
    return table.take(np.flatnonzero((names == fitting[0]).to_numpy()))


def _read_text(text: str, label: str, options: ReadOptions, prefer_trace: bool) -> Table | None:
    if text[:200].lstrip().lower().startswith(("<?xml", "<!doctype", "<html", "%pdf", "{\\rtf")):
        raise InputError(
            f"{label}: is a document or raw-data file, not a table; export the peak list as text "
            "or xlsx"
        )
    if massbank.is_massbank(text):
        return massbank.read_massbank(text, label)
    for read in READERS:
        if table := read(text, label, prefer_trace):
            return table
    table = delimited.read_text_table(text, label, options.rt_column)
    return table and agilent.with_chemstation_headers(table)
