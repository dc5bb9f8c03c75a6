"""The report as a short PDF."""

import io
import math
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Image, KeepTogether, Paragraph, SimpleDocTemplate, Table

from kovats.report.paper import Column, Paper

_MOST_ROWS, _MOST_SAMPLES, _SAMPLES_BESIDE, _SAMPLES_PER_TABLE = 200, 24, 4, 8
_MARGIN = 18 * mm
_WIDTH = A4[0] - 2 * _MARGIN - 12
_FONT, _BOLD = "DejaVuSans", "DejaVuSans-Bold"
_BODY = ParagraphStyle("body", fontName=_FONT, fontSize=8.5, leading=12, spaceAfter=4)
_SMALL = ParagraphStyle("small", _BODY, fontSize=7.5, leading=9.5, spaceAfter=2)
_HEADING = ParagraphStyle(
    "heading", _BODY, fontName=_BOLD, fontSize=10.5, spaceBefore=10, keepWithNext=True
)
_TITLE = ParagraphStyle("title", _HEADING, fontSize=14, leading=18, spaceBefore=0, spaceAfter=6)
_CAPTION = ParagraphStyle("caption", _SMALL, spaceBefore=10, spaceAfter=4)
_RIGHT = ParagraphStyle("right", _SMALL, alignment=2, rightIndent=4)
_REFERENCE = ParagraphStyle(
    "reference", _SMALL, leftIndent=18, bulletFontName=_FONT, bulletFontSize=7.5
)


def _text(text: str, style: Any = _SMALL) -> Any:
    return Paragraph(escape(text), style)


def pdf(paper: Paper, figure: bytes) -> bytes:
    # PDF's standard fonts have no Greek letters; Matplotlib brings one that has.
    for name in (_FONT, _BOLD):
        pdfmetrics.registerFont(
            TTFont(name, Path(matplotlib.get_data_path()) / "fonts" / "ttf" / f"{name}.ttf")
        )
    image = Image(io.BytesIO(figure))
    image.drawWidth, image.drawHeight = _WIDTH, _WIDTH * image.imageHeight / image.imageWidth
    caption = (
        "Figure 1. Peaks, numbered as in Table 1, and the difference between measured and "
        "literature index along the run."
    )
    story = [
        _text(paper.title, _TITLE),
        KeepTogether([image, _text(caption)]),
        *_tables(paper),
        _text("Methods", _HEADING),
        _text(paper.methods, _BODY),
    ]
    if paper.references:
        story.append(_text("References", _HEADING))
        story += [
            Paragraph(escape(text), _REFERENCE, bulletText=f"{n}.")
            for n, text in enumerate(paper.references, 1)
        ]
    buffer = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN)
    document = SimpleDocTemplate(
        buffer, pagesize=A4, title=paper.title, author="", invariant=True, **margins
    )
    document.build(story, onFirstPage=_page_number, onLaterPages=_page_number)
    return buffer.getvalue()


def _page_number(canvas: Any, document: Any) -> None:
    canvas.setFont(_FONT, 7.5)
    canvas.drawCentredString(A4[0] / 2, 10 * mm, str(document.page))


def _tables(paper: Paper) -> list[Any]:
    columns, areas = paper.columns, paper.area_columns[:_MOST_SAMPLES]
    size = [sum(p.percent for p in row.peaks if not math.isnan(p.percent)) for row in paper.rows]
    rows = sorted(
        sorted(range(len(size)), key=lambda row: (not paper.rows[row].is_named, -size[row]))[
            :_MOST_ROWS
        ]
    )
    spreads = [f" ± {sd}" if sd else "" for sd in columns["library_sd"].texts()]
    literature = [
        f"{ri}{spread} ({labs})" if ri else ""
        for ri, spread, labs in zip(
            columns["library_ri"].texts(), spreads, columns["library_labs"].texts(), strict=True
        )
    ]
    names = [f"{row.name} ({row.note})" if row.note else row.name for row in paper.rows]
    number, compound = (
        (columns["number"], 10 * mm),
        (Column("", "Compound", [name[:300] for name in names]), 0.0),
    )
    beside = [(column, 16 * mm) for column in areas] if len(areas) <= _SAMPLES_BESIDE else []
    main = [
        number,
        compound,
        (Column("", "RI", columns["retention_index"].cells, 0), 14 * mm),
        (Column("", "RI lit. ± SD (labs)", literature), 27 * mm),
        (columns["verdict"], 21 * mm if beside[2:] else 31 * mm),
        *beside,
        (columns["references"], 15 * mm),
    ]
    caption = "Table 1. Compounds in elution order. RI, retention index; –, not detected."
    if len(rows) < len(size) or len(areas) < len(paper.area_columns):
        caption += (
            f" Shown: {len(rows)} of {len(size)} rows and {len(areas)} of "
            f"{len(paper.area_columns)} samples; the workbook has all."
        )
    story = [_text(caption, _CAPTION), _table(paper, main, rows)]
    for first in range(0, 0 if beside else len(areas), _SAMPLES_PER_TABLE):
        part = [(column, 16 * mm) for column in areas[first : first + _SAMPLES_PER_TABLE]]
        short = (Column("", "Compound", [row.name[:300] for row in paper.rows]), 0.0)
        story += [
            _text("Table 1, continued. Area percentages.", _CAPTION),
            _table(paper, [number, short, *part], rows),
        ]
    return story


def _table(paper: Paper, layout: list[tuple[Column, float]], rows: list[int]) -> Any:
    """`layout` pairs columns with widths; the one with none takes what is left."""
    has_totals = any(column in paper.area_columns for column, _ in layout)
    cells = []
    for column, width in layout:
        texts, is_area = column.texts(), column in paper.area_columns
        title = "Area %" if is_area and len(paper.samples) == 1 else column.title[:60]
        total = f"{paper.total_named(column):.2f}" if is_area else "" if width else "Total named"
        body = [texts[row] or "–" * is_area for row in rows] + [total] * has_totals
        cells.append(
            [_text(text, _SMALL if column.decimals is None else _RIGHT) for text in [title, *body]]
        )
    widths = [width or _WIDTH - sum(width for _, width in layout) for _, width in layout]
    style = [
        ("LINEABOVE", (0, 0), (-1, 0), 0.8, "black"),
        ("LINEBELOW", (0, 0), (-1, 0), 0.4, "black"),
        ("LINEBELOW", (0, -1), (-1, -1), 0.8, "black"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), 1.5) for side in ("TOP", "BOTTOM", "RIGHT")),
        ("LEFTPADDING", (0, 0), (-1, -1), 5),
        *[("LINEABOVE", (0, -1), (-1, -1), 0.4, "black")] * has_totals,
    ]
    return Table(list(zip(*cells, strict=True)), colWidths=widths, repeatRows=1, style=style)
