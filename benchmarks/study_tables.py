"""The report against a published table: cuticular hydrocarbons of ten nurse bees."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
import polars as pl

from kovats import api
from kovats.arrays import Floats
from shared_data import REAL

BEES = REAL / "studies" / "bee_chc"
_STANDARDS = [BEES / "STDL2302_2.CSV", BEES / "STDH2302_2.CSV"]
# Their indices differ from ours by up to 4.3.
_SAME_PEAK = 5


@dataclass(frozen=True)
class Comparison:
    published: int
    found: int
    # The largest, in percentage points, over every compound and bee, with their compounds as the
    # total: of our shares as they are, and after their correction for the response.
    raw_difference: float
    corrected_difference: float
    rows: int
    pdf_pages: int


@cache
def _ladder() -> api.Result:
    return api.ladder(_STANDARDS, mix=["c8-c20", "c21-c40"], anchor="C15=18.217")


def _responses(indices: Floats) -> Floats:
    """The standard's area of the next n-alkane, by which the authors divide each area.

    It falls elevenfold from C21 to C35. The rule follows from their areas and the raw ones.
    """
    runs = [api.index(path, ladder=_ladder()).table for path in _STANDARDS]
    peaks = pl.concat(run.select("retention_index", pl.col("Area").cast(float)) for run in runs)
    places, areas = peaks.to_numpy().T
    rungs = np.ceil(indices / 100) * 100
    return np.array([areas[np.abs(places - rung) <= _SAME_PEAK].max() for rung in rungs])


def bee_tables() -> list[api.Result]:
    return [
        api.verify(api.index(path, ladder=_ladder()), phase="HP-5MS")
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
    published = pairs.select(bees).fill_null(0).to_numpy()
    ours = pairs.select(f"area_percent named_{bee}" for bee in bees).fill_null(0).to_numpy()

    def difference(areas: Floats) -> float:
        return float(100 * np.abs(areas / areas.sum(0) - published / published.sum(0)).max())

    corrected = ours / _responses(pairs["RI"].to_numpy())[:, None]
    pages = len(re.findall(rb"/Type /Page\b", report.pdf))
    return Comparison(
        len(theirs), len(pairs), difference(ours), difference(corrected), len(report.table), pages
    )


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
            f"within {found.corrected_difference:.2f} points with their response correction and "
            f"{found.raw_difference:.1f} without; {found.rows} rows, and "
            f"{found.pdf_pages} PDF pages with figure and methods"
        )


if __name__ == "__main__":
    main()
