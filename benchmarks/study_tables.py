"""The report against a published table: cuticular hydrocarbons of ten nurse bees."""

import re
from dataclasses import dataclass

import numpy as np
import polars as pl

from kovats import api
from shared_data import REAL

BEES = REAL / "studies" / "bee_chc"
# Their indices differ from ours by up to 4.3, as they interpolate differently.
_SAME_PEAK = 5


@dataclass(frozen=True)
class Comparison:
    published: int
    found: int
    # In percentage points, over every compound and bee, with their compounds as the total.
    largest_difference: float
    rows: int
    pdf_pages: int


def bee_tables() -> list[api.Result]:
    standards = [BEES / "STDL2302_2.CSV", BEES / "STDH2302_2.CSV"]
    ladder = api.ladder(standards, mix=["c8-c20", "c21-c40"], anchor="C15=18.217")
    return [
        api.verify(api.index(path, ladder=ladder), phase="HP-5MS")
        for path in sorted(BEES.glob("named_*.csv"))
    ]


def compare(report: api.Result) -> Comparison:
    theirs = pl.read_csv(BEES / "truth_group_table_Ca01Nu.csv", infer_schema_length=None)
    bees = [name for name in theirs.columns if name.isdecimal()]
    named = report.table.filter(pl.col("compound") != "Unknown").with_row_index("row")
    pairs = (
        theirs.join(named, left_on="Compound", right_on="name_given")
        .with_columns(distance=(pl.col("RI") - pl.col("retention_index")).abs())
        .filter(pl.col("distance") <= _SAME_PEAK)
        .sort("distance")
        .unique("RI", keep="first", maintain_order=True)
        .unique("row", keep="first")
    )
    shares = [
        100 * areas / areas.sum(axis=0)
        for columns in (bees, [f"area_percent named_{bee}" for bee in bees])
        for areas in [pairs.select(columns).fill_null(0).to_numpy()]
    ]
    pages = len(re.findall(rb"/Type /Page\b", report.pdf))
    difference = float(np.abs(shares[0] - shares[1]).max())
    return Comparison(len(theirs), len(pairs), difference, len(report.table), pages)


def main() -> None:
    tables = bee_tables()
    reports = {
        "no options": api.report(tables),
        "design, unknowns from 1 %": api.report(
            tables, design=BEES / "Samples_data.csv", min_percent=1
        ),
    }
    for options, report in reports.items():
        found = compare(report)
        print(
            f"Bees, {options}: {found.found} of {found.published} published compounds, shares "
            f"within {found.largest_difference:.2f} points; {found.rows} rows, and "
            f"{found.pdf_pages} PDF pages with figure and methods"
        )


if __name__ == "__main__":
    main()
