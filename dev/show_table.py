"""Print a TSV file with its columns lined up: show_table.py FILE"""

import csv
import sys
from pathlib import Path

with Path(sys.argv[1]).open(encoding="utf-8", newline="") as stream:
    rows = list(csv.reader(stream, delimiter="\t"))
widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
for cells in rows:
    print("  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)).rstrip())
