"""The finished report, in the form that each writer lays out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from kovats.report import references
from kovats.report.alignment import Row

Cell = str | float


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    cells: Sequence[Cell]
    # None for text.
    decimals: int | None = None

    def texts(self) -> list[str]:
        return [cell if isinstance(cell, str) else self._rounded(cell) for cell in self.cells]

    def _rounded(self, number: float) -> str:
        # Halves go up, as they do in the workbook.
        return "" if math.isnan(number) else f"{number * (1 + 1e-12):.{self.decimals}f}"


@dataclass(frozen=True)
class Paper:
    title: str
    rows: Sequence[Row]
    samples: Sequence[str]
    unit: str | None
    methods: str
    credits: Mapping[str, Mapping[str, str]]

    @cached_property
    def _cited(self) -> tuple[list[str], list[list[int]]]:
        return references.choose(
            [row.peaks[0].sources if row.is_named else () for row in self.rows]
        )

    @property
    def references(self) -> list[str]:
        return [references.citation(source, self.credits) for source in self._cited[0]]

    @cached_property
    def columns(self) -> dict[str, Column]:
        rows = self.rows

        def of_compound(field: str) -> list[Cell]:
            nothing = "" if field == "cas" else math.nan
            return [getattr(row.peaks[0], field) if row.is_named else nothing for row in rows]

        columns = [
            Column("number", "No.", [float(n + 1) for n in range(len(rows))], 0),
            Column("compound", "Compound", [row.name for row in rows]),
            Column("cas", "CAS", of_compound("cas")),
            Column("retention_index", "RI measured", [row.index for row in rows], 0),
            Column("library_ri", "RI literature", of_compound("library_index"), 0),
            Column("library_sd", "SD", of_compound("library_sd"), 0),
            Column("library_labs", "Labs", of_compound("library_labs"), 0),
            Column("verdict", "Verdict", [row.verdict for row in rows]),
            *(
                Column(f"area_percent {sample}", f"Area % {sample}", cells, 2)
                for sample in self.samples
                for cells in [[row.percent(sample) for row in rows]]
                if not all(map(math.isnan, cells))
            ),
            Column("references", "Refs", [", ".join(map(str, cited)) for cited in self._cited[1]]),
            Column("note", "Note", [row.note for row in rows]),
        ]
        return {column.key: column for column in columns}

    @property
    def area_columns(self) -> list[Column]:
        return [column for key, column in self.columns.items() if key.startswith("area_percent")]

    def total_named(self, column: Column) -> float:
        cells = (
            float(cell) for cell, row in zip(column.cells, self.rows, strict=True) if row.is_named
        )
        return sum(cell for cell in cells if not math.isnan(cell))
