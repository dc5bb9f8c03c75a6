"""Spectrum records (MSP, MSL, MGF): read as a table, and written back with new fields."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import polars as pl

from kovats.errors import InputError
from kovats.formats.source import check_shape
from kovats.formats.spectra import peak_lists
from kovats.formats.table import Table
from kovats.formats.text import headers

# Runs of lines that start with a letter; the peak lists lie between them.
_FIELD_LINES = re.compile(r"\n((?:[ \t]*[A-Za-z][^\n]*\n)+)")
_COUNT_KEYS = {"numpeaks", "numberofpeaks"}
_NAME_KEYS = {"name", "compoundname"}
_INDEX_KEYS = {"ri", "retentionindex", "kovats", "kovatsindex"}
_OUR_KEYS = {"riuncertainty", "rimethod", "riscale", "ristatus", "riwarning", "ridrift"}
# Golm and MoNA keep fields inside other fields.
_NESTED = re.compile(
    r'(?i)^(RI|MST N|METB CAS|METB InChIKey): *(.*)|"(retention index|retention time|cas|'
    r'column|derivatization type)=([^"]*)"'
)


@dataclass(slots=True)
class _Record:
    start: int
    # Where new fields go: before "Num Peaks", or after the last field.
    fields_end: int
    values: dict[str, str] = field(default_factory=dict)
    peaks_start: int = 0
    peaks_end: int = 0


class RecordFile:
    def __init__(self, text: str, encoding: str, label: str) -> None:
        if "\n" not in text[:100_000]:
            text = text.replace("\r", "\n")
        self.label = label
        self.encoding = "utf-8" if encoding.startswith(("utf-16", "utf-32")) else encoding
        self.newline = "\r\n" if "\r\n" in text[:5000] else "\n"
        self.is_mgf = re.search(r"(?im)^\s*BEGIN IONS", text[:20_000]) is not None
        self._text = f"\n{text}\n"
        self._spellings: dict[str, str] = {}
        self._records = list(self._parse())
        self._check_whole()

    @property
    def datatype(self) -> str:
        return "mgf" if self.is_mgf else "msp"

    @staticmethod
    def recognises(text: str) -> bool:
        head = text[:20_000].replace("\r", "\n")
        if re.search(r"(?im)^\s*(?:BEGIN IONS\s*$|num[ _]?peaks\s*:)", head):
            return True
        return bool(
            re.match(r"(?i)\s*name\s*:[^\t\n]*\n", head)
            and re.search(r"(?im)^(?:ri|rt|retention[ _]?(?:time|index))\s*:", head)
        )

    def _parse(self) -> Iterator[_Record]:
        text, mark = self._text, "=" if self.is_mgf else ":"
        keys: dict[str, str] = {}
        record: _Record | None = None
        closed = True
        for block in _FIELD_LINES.finditer(text):
            position = block.start(1)
            if record is not None and not record.peaks_end:
                between = text[record.peaks_start : position]
                if closed or self.is_mgf or between.lstrip()[:1] in "(0123456789":
                    record.peaks_end, closed = position, True
            for line in block[1][:-1].split("\n"):
                written, found, value = line.partition(mark)
                key = keys.get(written)
                if key is None:
                    key = keys[written] = headers.squash(written)
                    self._spellings.setdefault(key, written.strip())
                after = position + len(line) + 1
                if self.is_mgf:
                    begins = key == "beginions"
                else:
                    named_again = key in _NAME_KEYS and record is not None and key in record.values
                    begins = bool(found) and (closed or named_again)
                if begins:
                    if record is not None:
                        yield record
                    record, closed = _Record(position, after), False
                if record is not None and key != "endions":
                    if found and not (self.is_mgf and closed):
                        known = record.values.get(key)
                        value = value.strip()
                        record.values[key] = value if known is None else f"{known} | {value}"
                    if not closed:
                        closed = key in _COUNT_KEYS and not self.is_mgf
                        record.fields_end = position if closed else after
                        record.peaks_start = after
                position = after
        if record is not None:
            record.peaks_end = record.peaks_end or len(text)
            yield record

    def _check_whole(self) -> None:
        if not self._records:
            raise InputError(f"{self.label}: holds no spectrum record; export it again")
        last = self._records[-1]
        if self.is_mgf:
            whole = "END IONS" in self._text[last.start :].upper()
        else:
            declared = last.values.get("numpeaks", "")
            listed = self._text[last.peaks_start : last.peaks_end]
            if declared.isdecimal():
                whole = len(re.findall(peak_lists.NUMBER, listed)) >= 2 * int(declared)
            else:
                whole = "numpeaks" not in self._records[0].values
        if not whole:
            raise InputError(
                f"{self.label}: record {len(self._records)} stops short, so the file is "
                "truncated; export it again"
            )

    def table(self) -> Table:
        keys = dict.fromkeys(key for record in self._records for key in record.values)
        check_shape(self.label, len(self._records), len(keys))
        columns = {
            self._spellings[key]: pl.Series(
                [record.values.get(key) for record in self._records], dtype=pl.String
            )
            for key in keys
        } or {"name": pl.repeat("", len(self._records), eager=True)}
        table = Table.of(self.label, _with_dialects_merged(columns))
        table.peak_lists = peak_lists.PeakLists(
            self._text, [(record.peaks_start, record.peaks_end) for record in self._records]
        )
        return table

    def with_fields(self, index: pl.Series, others: Mapping[str, pl.Series]) -> Iterator[bytes]:
        """The file with an index and other fields in each record, and the rest as it was."""
        text, mark = self._text, "=" if self.is_mgf else ": "
        extra = pl.select(
            pl.concat_str(
                [
                    f"{key.upper()}{mark}" + column.cast(pl.String) + self.newline
                    for key, column in others.items()
                ],
                ignore_nulls=True,
            )
        ).to_series()
        pieces, done = [], 1
        for record, value, rest in zip(self._records, index.cast(pl.String), extra, strict=True):
            fields = text[record.start : record.fields_end]
            if not _INDEX_KEYS.isdisjoint(record.values) or "ristatus" in record.values:
                fields = "".join(map(self._set_aside, fields.splitlines(keepends=True)))
            # AMDIS reads only RI; matchms and MS-DIAL read either key.
            key = "RI" if "ri" in record.values else "RETENTIONINDEX"
            line = f"{key}{mark}{value}{self.newline}" if value else ""
            pieces += [text[done : record.start], fields, line, rest]
            done = record.fields_end
        pieces.append(text[done:-1])
        for start in range(0, len(pieces), 4000):
            encoding = self.encoding if start == 0 else self.encoding.removesuffix("-sig")
            yield "".join(pieces[start : start + 4000]).encode(encoding)

    def _set_aside(self, line: str) -> str:
        """Keep an earlier index as <key>_INPUT, unless it only said that there was none."""
        written, mark, value = line.partition("=" if self.is_mgf else ":")
        key = headers.squash(written)
        if key in _INDEX_KEYS and re.fullmatch(r"\s*(?:(?:-1|0)(?:[.,]0*)?)?\s*", value):
            return ""
        return f"{written.rstrip()}_INPUT{mark}{value}" if key in _INDEX_KEYS | _OUR_KEYS else line


def _with_dialects_merged(columns: dict[str, pl.Series]) -> dict[str, pl.Series]:
    """Lift nested fields, and join keys that records of one file spell differently."""
    for header in [h for h in columns if headers.squash(h) in ("synon", "comments", "comment")]:
        if not columns[header].str.contains(r"RI: |MST N: |(?i:retention \w+|cas)=").any():
            continue
        lifted: dict[str, list[str | None]] = {}
        for row, cell in enumerate(columns[header]):
            for part in (cell or "").split(" | "):
                for found in _NESTED.findall(part):
                    key = (found[0] or found[2]).replace("MST N", "analyte").removeprefix("METB ")
                    cells = lifted.setdefault(key, [None] * len(columns[header]))
                    cells[row] = found[1] or found[3]
        for key, cells in lifted.items():
            nested = pl.Series(cells, dtype=pl.String)
            columns[key] = columns[key].fill_null(nested) if key in columns else nested
    for family in (_INDEX_KEYS, _NAME_KEYS, {"rt", "retentiontime"}):
        first, *others = [h for h in columns if headers.squash(h) in family] or [""]
        for other in others:
            if not (columns[first].is_not_null() & columns[other].is_not_null()).any():
                columns[first] = columns[first].fill_null(columns.pop(other))
    return columns
