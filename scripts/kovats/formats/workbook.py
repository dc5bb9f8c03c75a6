"""Spreadsheets (xlsx, xls, ods) and Parquet."""

import io
import logging
import re
import zipfile

import polars as pl

from kovats.errors import InputError, listing
from kovats.formats.source import MAX_UNPACKED_BYTES, ReadOptions, check_shape
from kovats.formats.table import Table, stacked
from kovats.formats.text import headers, layout

log = logging.getLogger(__name__)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(data: bytes, label: str, options: ReadOptions) -> Table | None:
    import python_calamine

    try:
        if data.startswith(b"PK"):
            _check_unpacked(data, label)
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            name: book.get_sheet_by_name(name).to_python()
            for name in _chosen_sheets(book.sheet_names, label, options.sheet)
        }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged file can make the Rust reader panic
        raise InputError(
            f"{label}: is not a readable workbook (truncated, locked or another kind of archive); "
            "save it again as xlsx"
        ) from error
    tables = {}
    for name, rows in sheets.items():
        grid = layout.grid_of([[_cell_text(cell) for cell in row] for row in rows])
        if (table := layout.table_in(grid, label, options.rt_column)) is not None:
            table.usual_decimal_mark = "."
            tables[name] = table
    tables = _without_cover_sheets(tables, label)
    return stacked(list(tables.values()), "sheet", list(tables)) if tables else None


def _without_cover_sheets(tables: dict[str, Table], label: str) -> dict[str, Table]:
    peaks = {
        name: table
        for name, table in tables.items()
        if headers.time_columns(table.headers) or headers.columns_for(table.headers, "index")
    }
    if peaks and len(peaks) < len(tables):
        skipped = listing(name for name in tables if name not in peaks)
        log.info(f"{label}: left out sheets with no time or index column: {skipped}")
    return peaks or tables


def _chosen_sheets(names: list[str], label: str, choice: str | None) -> list[str]:
    if choice is None:
        return names
    for name in names:
        if name.strip().casefold() == choice.strip().casefold():
            return [name]
    if choice.isdecimal() and 1 <= int(choice) <= len(names):
        return [names[int(choice) - 1]]
    raise InputError(f"{label}: has no sheet '{choice}'; choose one of {listing(names, 30)}")


def _check_unpacked(data: bytes, label: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{label}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB; "
                "save the sheet as text"
            )
        # One stray cell far out makes the reader allocate the whole rectangle up to it.
        for name in archive.namelist():
            if re.search(r"worksheets/[^/]*\.xml$", name):
                with archive.open(name) as member:
                    sheet = member.read(MAX_UNPACKED_BYTES)
                cells = re.findall(rb'c r="([A-Z]{1,3})(\d+)"[^>/]*>', sheet)
                letters = max({cell[0] for cell in cells} | {b"A"}, key=lambda c: (len(c), c))
                width = sum((code - 64) * 26**i for i, code in enumerate(reversed(letters)))
                check_shape(label, 4 * max((int(cell[1]) for cell in cells), default=0), width)


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"  # the digits that a spreadsheet shows
    return str(cell).upper() if isinstance(cell, bool) else str(cell)


def read_parquet(data: bytes, label: str) -> Table:
    try:
        scan = pl.scan_parquet(io.BytesIO(data))
        check_shape(label, scan.select(pl.len()).collect().item(), len(scan.collect_schema()))
        frame = pl.read_parquet(io.BytesIO(data))
        columns = [_parquet_text(column) for column in frame.get_columns()]
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise InputError(
            f"{label}: is a truncated or damaged Parquet file; export it again"
        ) from error
    return Table(
        label,
        frame.columns,
        columns or [pl.Series([])],
        usual_decimal_mark=".",
        number_types={name: kind for name, kind in frame.schema.items() if kind.is_numeric()},
    )


def _parquet_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Duration):
        return pl.Series(
            [None if cell is None else str(cell) for cell in column.to_list()], dtype=pl.String
        )
    return column.cast(pl.String)
