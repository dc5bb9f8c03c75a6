"""Print some columns of a TSV file, lined up: show_table.py FILE COLUMN..."""

import csv
import sys
from pathlib import Path

path, *names = sys.argv[1:]
with Path(path).open(encoding="utf-8", newline="") as stream:
    rows = [
        names,
        *([row[name] for name in names] for row in csv.DictReader(stream, delimiter="\t")),
    ]
widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
for cells in rows:
    print("  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)).rstrip())
