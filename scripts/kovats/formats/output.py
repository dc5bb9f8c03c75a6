"""Writing results: UTF-8 TSV, and files that appear whole or not at all."""

import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
import polars as pl

from kovats.errors import InputError
from kovats.formats.table import Table

# Where a file goes (None: standard output), and its content.
Output = tuple[Path | None, Iterable[bytes]]

_ROWS_AT_ONCE = 20_000
_NEEDS_QUOTES = r'^"|[\t\n\r]'


def tsv(table: Table) -> Iterator[bytes]:
    """Quotes only a cell that would otherwise break its row, so that Galaxy shows plain text."""
    yield ("\t".join(_quoted(pl.Series(table.headers))) + "\n").encode()
    for start in range(0, len(table), _ROWS_AT_ONCE):
        cells = [column.slice(start, _ROWS_AT_ONCE) for column in table.columns]
        text = _joined(cells)
        # Counting the separators in the result is far quicker than searching every cell.
        breaks = np.count_nonzero(np.frombuffer(text, np.uint8) <= ord("\r"))
        if breaks != len(cells) * len(cells[0]) or b'"' in text:
            text = _joined(list(map(_quoted, cells)))
        yield text


def _joined(columns: list[pl.Series]) -> bytes:
    buffer = io.BytesIO()
    frame = pl.DataFrame({str(position): column for position, column in enumerate(columns)})
    frame.write_csv(buffer, separator="\t", include_header=False, quote_style="never")
    return buffer.getvalue()


def _quoted(cells: pl.Series) -> pl.Series:
    if cells.dtype != pl.String:
        return cells
    needs_quotes = cells.str.contains(_NEEDS_QUOTES)
    if not needs_quotes.any():
        return cells
    quoted = '"' + cells.str.replace_all('"', '""', literal=True) + '"'
    return quoted.zip_with(needs_quotes.fill_null(False), cells)


def write_all(outputs: Sequence[Output], inputs: Iterable[Path] = ()) -> None:
    """Write every output beside its place first, so that a failure leaves nothing behind."""
    taken = {path.resolve() for path in inputs}
    staged: list[tuple[Path, Path]] = []
    streams: list[Output] = []
    try:
        for path, content in outputs:
            if path is None or (path.exists() and not path.is_file() and not path.is_dir()):
                streams.append((path, content))
                continue
            target = path.resolve()
            if target in taken or target.is_dir():
                raise InputError(
                    f"{path}: is a folder, an input or another output; name a new file"
                )
            taken.add(target)
            staged.append((target.with_name(f".{target.name}.{os.getpid()}.part"), target))
            _write(staged[-1][0], content, path)
        for part, target in staged:
            part.replace(target)
    finally:
        for part, _ in staged:
            if part.exists():
                part.unlink()
    for path, content in streams:
        if path is None:
            sys.stdout.buffer.writelines(content)
            sys.stdout.buffer.flush()
        else:
            _write(path, content, path)


def _write(path: Path, content: Iterable[bytes], shown: Path) -> None:
    try:
        with path.open("wb") as stream:
            stream.writelines(content)
    except OSError as error:
        raise InputError(f"{shown}: cannot be written ({error.strerror})") from error
