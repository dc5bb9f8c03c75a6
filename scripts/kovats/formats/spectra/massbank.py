"""MassBank records, one or many in a file."""

import re

from kovats.errors import InputError
from kovats.formats.spectra.peak_lists import PeakLists
from kovats.formats.table import Table

_FIELDS = {
    "accession": r"ACCESSION: (.*)",
    "name": r"CH\$NAME: (.*)",
    "formula": r"CH\$FORMULA: (.*)",
    "cas": r"CH\$LINK: CAS (\S*)",
    "inchikey": r"CH\$LINK: INCHIKEY (.*)",
    "derivative": r"MS\$FOCUSED_ION: DERIVATIVE_TYPE (.*)",
    "column": r"AC\$CHROMATOGRAPHY: COLUMN_NAME (.*)",
    "RI": r"AC\$CHROMATOGRAPHY: (?:RETENTION_INDEX|KOVATS_RTI) +([\d.]+)",
    "retention_time": r"AC\$CHROMATOGRAPHY: RETENTION_TIME (.*)",
    "source": r"ACCESSION: (MSBNK-[^-\s]+)",
    "licence": r"LICENSE: (.*)",
}


def is_massbank(text: str) -> bool:
    return text[:200].lstrip().startswith("ACCESSION:")


def read_massbank(text: str, label: str) -> Table:
    columns: dict[str, list[str]] = {key: [] for key in (*_FIELDS, "synonyms")}
    spans: list[tuple[int, int]] = []
    starts = [match.start() for match in re.finditer(r"(?m)^ACCESSION:", text)]
    for start, stop in zip(starts, [*starts[1:], len(text)], strict=True):
        peaks = re.compile(r"PK\$PEAK:.*\n([^/]*)//").search(text, start, stop)
        if peaks is None:
            raise InputError(
                f"{label}: record {len(spans) + 1} has no closing '//', so the file is truncated; "
                "download it again"
            )
        spans.append(peaks.span(1))
        fields = text[start : peaks.start()]
        for key, pattern in _FIELDS.items():
            found = re.search(pattern, fields)
            columns[key].append(found[1].strip() if found else "")
        columns["synonyms"].append("|".join(re.findall(_FIELDS["name"], fields)[1:]))
        # Some contributors state the derivative only in the title.
        titled = re.search(r"RECORD_TITLE: .*?; *((?:\d+|n) ?(?:TMS|TBDMS))", fields)
        if titled and not columns["derivative"][-1]:
            columns["derivative"][-1] = titled[1]
    table = Table.of(label, columns)
    table.peak_lists = PeakLists(text, spans)
    return table
