"""Mass spectra written as text, in records or in a table's cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from kovats.arrays import Bools, Floats, Ints
from kovats.errors import InputError
from kovats.progress import tracked

_BLOCK = 2000
_HEAVIEST = 100_000
_SEPARATORS = [":", ";", "(", ")", "\t", "\n", "\r"]
NUMBER = r"\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"


@dataclass(frozen=True)
class PeakLists:
    """Stretches of a file's text. They are parsed only when a tool needs spectra."""

    text: str
    spans: Sequence[tuple[int, int]]

    def take(self, rows: Ints) -> "PeakLists":
        return PeakLists(self.text, [self.spans[row] for row in rows.tolist()])

    def blocks(self) -> Iterator[pl.Series]:
        for first in tracked(range(0, len(self.spans), _BLOCK), "reading spectra"):
            texts = [self.text[start:stop] for start, stop in self.spans[first : first + _BLOCK]]
            yield pl.Series(texts, dtype=pl.String)


def column_blocks(cells: pl.Series) -> Iterator[pl.Series]:
    for first in tracked(range(0, len(cells), _BLOCK), "reading spectra"):
        yield cells.slice(first, _BLOCK).fill_null("")


def parse(blocks: Iterator[pl.Series], label: str) -> tuple[Ints, Floats, Floats]:
    """The number of peaks in each spectrum, then all masses and intensities end to end."""
    counts, masses, intensities = [], [], []
    done = 0
    for block in blocks:
        count, values, regular = _tokenise(block)
        if not regular.all():
            texts = block.to_list()
            for row in np.flatnonzero(~regular):
                texts[row] = _regular_text(texts[row], label, done + int(row) + 1)
            count, values, _ = _tokenise(pl.Series(texts, dtype=pl.String))
        if len(strange := np.flatnonzero((values[0::2] < 0) | (values[0::2] > _HEAVIEST))):
            number = done + np.searchsorted(np.cumsum(count), 2 * strange[0], side="right") + 1
            raise InputError(
                f"{label}: spectrum {number} has the mass {values[2 * strange[0]]:g}; "
                "correct or remove it"
            )
        counts.append(count // 2)
        masses.append(values[0::2].copy())
        intensities.append(values[1::2].copy())
        done += len(block)
    return np.concatenate(counts), np.concatenate(masses), np.concatenate(intensities)


def _tokenise(block: pl.Series) -> tuple[Ints, Floats, Bools]:
    tokens = block.str.replace_many(_SEPARATORS, [" "] * len(_SEPARATORS)).str.split(" ")
    owner = np.repeat(np.arange(len(block)), tokens.list.len().cast(pl.Int64).to_numpy())
    flat = tokens.explode(empty_as_null=False)
    present = flat != ""
    owner = owner[present.to_numpy()]
    values = flat.filter(present).cast(pl.Float64, strict=False).to_numpy()
    count = np.bincount(owner, minlength=len(block))
    regular = count % 2 == 0
    regular[owner[~np.isfinite(values)]] = False
    # A third number on a line is a charge or a relative intensity.
    regular &= ~block.str.contains(r"^\s*[\d.]+[ \t]+[\d.eE+]+[ \t]+[\d.]+[ \t\r]*\n").to_numpy()
    return count, values, regular


def _regular_text(text: str, label: str, row: int) -> str:
    """Mass and intensity pairs, without annotations, comments and decimal commas."""
    if not re.search(r"\d", text):
        return ""
    pairs: list[str] = []
    for line in re.sub(r'"[^"\n]*"|#.*', "", text).splitlines():
        cells = [cell.strip(",") for cell in re.split(r"[\s:;()\[\]]+", line) if cell.strip(",")]
        if len(cells) > 1 and (":" in line or len(cells) <= 3):
            cells = [cell.replace(",", ".") for cell in cells]
        else:
            cells = [part for cell in cells for part in cell.split(",")]
        numeric = [bool(re.fullmatch(f"-?{NUMBER}", cell)) for cell in cells]
        if all(numeric) and len(cells) % 2 == 0:
            pairs += cells
        elif numeric[:2] == [True, True] and (len(cells) == 3 or not numeric[2]):
            pairs += cells[:2]
        else:
            raise InputError(
                f"{label}: spectrum {row} holds '{line.strip()[:40]}' where pairs of mass and "
                "intensity belong; correct or remove it"
            )
    return " ".join(pairs)


def as_cells(counts: Ints, masses: Floats, intensities: Floats) -> pl.Series:
    """Spectra as "41:100 43:999" cells, as MS-DIAL and ChromaTOF write them."""
    mass, intensity = (
        pl.Series(values).cast(pl.String).str.strip_suffix(".0") for values in (masses, intensities)
    )
    pairs = mass + ":" + intensity
    ends = np.cumsum(counts).tolist()
    cells = [
        pairs.slice(end - count, count).str.join(" ").item()
        for end, count in zip(ends, counts.tolist(), strict=True)
    ]
    return pl.Series(cells, dtype=pl.String)
