"""Exports made of [named] sections: Shimadzu text files and MSD ChemStation's RESULTS.CSV."""

import re

from kovats.formats.table import Table, stacked
from kovats.formats.text import headers
from kovats.formats.text.delimited import read_text_table
from kovats.formats.text.layout import require_rows

_FIRST_SECTION = re.compile(r'(?i)\s*"?\[(?:header|contents|[^\n\]]*peak table[^\n\]]*)\]')
_SECTION = re.compile(r'(?m)^"?\[([^\n]*)\]"?[\t,; ]*\n')
_SAMPLE = re.compile(r'(?m)^"?(Sample Name|Data File Name)"?[\t,;]"?([^\t\n"]+)')


def read_sections(text: str, label: str, prefer_trace: bool) -> Table | None:
    if not _FIRST_SECTION.match(text):
        return None
    preferred = _tables(text, label, prefer_trace)
    return require_rows(preferred or _tables(text, label, not prefer_trace), label)


def _tables(text: str, label: str, want_trace: bool) -> Table | None:
    """The peak tables, or else the traces, of every sample and signal in the file."""
    samples: list[tuple[str, dict[str, Table]]] = [("", {})]
    pieces = _SECTION.split(text)
    for title, body in zip(pieces[1::2], pieces[2::2], strict=True):
        if title == "Header":
            samples.append((f"sample {len(samples)}", {}))
        if named := _SAMPLE.search(body[:5000]):
            name = re.split(r"[\\/]", named[2])[-1].strip(",; ")
            if all(name != other for other, _ in samples):
                samples[-1] = (name, samples[-1][1])
        is_trace = re.search(r"(?i)chromatogram", title) is not None
        is_peaks = re.search(r"(?i)peak table", title) or re.search(r"(?m)^Header=", body)
        if (is_trace if want_trace else is_peaks) and (table := _section_table(body, label)):
            samples[-1][1][title] = table
    several_signals = any(len(signals) > 1 for _, signals in samples)
    found = [(sample, title, t) for sample, signals in samples for title, t in signals.items()]
    if not found:
        return None
    tables = [t.extended({"signal": title}) if several_signals else t for _, title, t in found]
    return stacked(tables, "sample", [sample for sample, _, _ in found])


def _section_table(body: str, label: str) -> Table | None:
    if re.search(r'(?m)^"?# of (?:Peaks|Points)"?[\t,;]"?0\b', body):
        return None
    if "Header=" in body:
        body = re.sub(r"(?m)^(?:Header|\d+)=[,;]", "", body[body.index("Header=") :])
    table = read_text_table(body, label)
    if table is None or not headers.time_columns(table.headers):
        return None
    # Both vendors write minutes unless the header says otherwise.
    for position in headers.time_columns(table.headers):
        header = table.headers[position]
        table.units[header] = headers.unit_in(header) or "min"
    return table
