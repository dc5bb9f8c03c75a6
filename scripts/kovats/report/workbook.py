"""The report as an Excel workbook."""

import datetime
import io
import math
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from kovats.report.paper import Column, Paper
from kovats.report.references import citation

# A fixed date, so that the same input gives the same bytes.
_CREATED = datetime.datetime(2000, 1, 1)


def workbook(paper: Paper) -> bytes:
    buffer = io.BytesIO()
    book = xlsxwriter.Workbook(buffer, {"in_memory": True})
    book.set_properties({"title": paper.title, "created": _CREATED})
    sheet = _add_sheet(book, "Compounds", list(paper.columns.values()))
    total = book.add_format({"top": 1, "num_format": "0.00"})
    for position, column in enumerate(paper.columns.values()):
        if column in paper.area_columns:
            sheet.write_number(len(paper.rows) + 1, position, paper.total_named(column), total)
        else:
            sheet.write_string(
                len(paper.rows) + 1, position, "Total named" * (column.key == "compound"), total
            )
    numbers = [float(number + 1) for number in range(len(paper.references))]
    _add_sheet(
        book,
        "References",
        [Column("", "No.", numbers, 0), Column("", "Reference", paper.references)],
    )
    _add_sheet(book, "Methods", [Column("", "Methods", [paper.methods])]).set_row(1, 220)
    _add_sheet(book, "Peaks", _every_peak(paper))
    sourced = [
        (row.name, source) for row in paper.rows if row.is_named for source in row.peaks[0].sources
    ]
    credits = [citation(source, paper.credits) for _, source in sourced]
    _add_sheet(
        book,
        "All sources",
        [Column("", "Compound", [name for name, _ in sourced]), Column("", "Source", credits)],
    )
    book.close()
    return buffer.getvalue()


def _every_peak(paper: Paper) -> list[Column]:
    peaks = [peak for row in paper.rows for peak in row.peaks]
    return [
        Column("", "No.", [float(n + 1) for n, row in enumerate(paper.rows) for _ in row.peaks], 0),
        Column("", "Sample", [peak.sample for peak in peaks]),
        Column("", f"RT ({paper.unit})" if paper.unit else "RT", [peak.time for peak in peaks], 3),
        Column("", "RI", [peak.index for peak in peaks], 1),
        Column("", "Area %", [peak.percent for peak in peaks], 2),
        Column("", "Name or candidate", [peak.name for peak in peaks]),
        Column("", "Verdict", [peak.verdict.replace("_", " ") for peak in peaks]),
        Column("", "Probability", [peak.probability for peak in peaks], 2),
    ]


def _add_sheet(book: Any, name: str, columns: Sequence[Column]) -> Any:
    sheet = book.add_worksheet(name)
    for position, column in enumerate(columns):
        is_text = column.decimals is None
        align = {"align": "left", "indent": 1} if is_text else {"align": "right"}
        heading = book.add_format(
            {"bold": True, "top": 1, "bottom": 1, "text_wrap": True, "valign": "top", **align}
        )
        number_format = "@" if is_text else f"{0:.{column.decimals}f}"
        style = book.add_format(
            {"num_format": number_format, "text_wrap": is_text, "valign": "top", **align}
        )
        # Never `write`, which would turn a name that begins with = into a formula.
        sheet.write_string(0, position, column.title, heading)
        for row, cell in enumerate(column.cells, 1):
            if isinstance(cell, str):
                sheet.write_string(row, position, cell, style)
            elif not math.isnan(cell):
                sheet.write_number(row, position, cell, style)
        longest = max(map(len, [*column.texts(), column.title.removeprefix("Area % ")]))
        sheet.set_column(position, position, min(longest + 3, 100 if len(columns) < 3 else 45))
    # Not every spreadsheet program makes a row tall enough for wrapped headers.
    sheet.set_row(0, 32 if any(column.title.startswith("Area % ") for column in columns) else 16)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    return sheet
