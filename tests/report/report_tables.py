"""Result tables written out by hand, so that a test does not depend on the library."""

import io

import openpyxl
import polars as pl
from reportlab.platypus import Paragraph, Table


def checked(*rows, phase="semi-non-polar", **further):
    """A table as `verify` writes it, from (sample, name, index, area) and further columns."""
    frame = pl.DataFrame(rows, schema=["sample", "name", "RI", "area"], orient="row", strict=False)
    columns = {"verdict": "consistent", "library_phase": phase} | further
    return frame.with_columns(
        pl.Series(name, cells if isinstance(cells, list) else [cells] * len(rows))
        for name, cells in columns.items()
    )


def column(result, name):
    return result.table[name].to_list()


def sheet(result, name):
    return list(openpyxl.load_workbook(io.BytesIO(result.workbook))[name].values)


def methods(result):
    return sheet(result, "Methods")[1][0]


def printed(result, monkeypatch):
    """The texts that go into the PDF, in order."""
    texts = []

    def collect(item):
        if isinstance(item, Table):
            for row in item._cellvalues:
                for cell in row:
                    collect(cell)
        elif isinstance(item, Paragraph | str):
            texts.append(item if isinstance(item, str) else item.getPlainText())

    monkeypatch.setattr(
        "reportlab.platypus.BaseDocTemplate.build", lambda _, story: list(map(collect, story))
    )
    assert result.pdf == b""
    return texts
