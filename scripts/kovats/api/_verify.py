"""Check tentative names against the library's indices."""

import logging
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import polars as pl

from kovats.api._result import Result
from kovats.api.steps import library_use
from kovats.api.steps.checks import tool
from kovats.api.steps.comparison_columns import gathered, library_columns, provenance, report_offset
from kovats.api.steps.inputs import Input, Inputs, source_of, sources_of
from kovats.arrays import Floats, Ints
from kovats.formats.meaning.hit_list import Hit, read_hits
from kovats.formats.meaning.indices import read_indices
from kovats.formats.meaning.summary import summary_of
from kovats.formats.reader import read_table
from kovats.formats.source import ReadOptions
from kovats.identify.names import clean_cas
from kovats.identify.reasons import Judge
from kovats.identify.verdicts import fit_samples
from kovats.messages import headline
from kovats.progress import tracked

log = logging.getLogger(__name__)

_WEBBOOK = "https://webbook.nist.gov/cgi/cbook.cgi?ID=C{}&Mask=2000"


@tool
def verify(
    peaks: Input,
    *,
    phase: str,
    library: Inputs | None = None,
    derivative: str = "none",
    temperature: float | None = None,
    no_offset: bool = False,
    scale: str | None = None,
    ri_column: str | None = None,
    name_column: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Result:
    """Give each tentative name a verdict, from its measured index and the library's."""
    reading = ReadOptions(sheet, decimal=decimal, encoding=encoding)
    choice = library_use.LibraryChoice(
        sources_of(library, "library"), phase, derivative, temperature, reading
    )
    table = read_table(source_of(peaks, "peaks"), reading)
    measured, hits = read_indices(table, ri_column), read_hits(table, name_column)
    reference = library_use.reference_for_table(choice, table, measured, scale)
    found = library_use.look_up(reference, hits)
    rows = np.array([hit.row for hit in hits])
    indices, samples = measured[rows], table.sample_codes()[rows]
    blur = library_use.blur_of(table, reference)[rows]
    fits = fit_samples(
        reference, indices, blur, samples, [one.rows for one in found], not no_offset
    )
    judge, offsets = Judge(reference), np.nan_to_num(fits.offsets)
    verdicts, reasons, alternatives = [], [], []
    for at in tracked(range(len(hits)), "checking names"):
        compound = int(fits.compounds[at])
        if compound < 0:
            verdict, reason = judge.unchecked(
                found[at], any(hits[at][1:]), not np.isnan(indices[at])
            )
        else:
            verdict, reason = judge.verdict(
                found[at], compound, indices[at], fits.misfits[at], fits.spreads[at]
            )
        is_refuted = verdict in ("doubtful", "excluded")
        alternatives.append(
            judge.alternatives(compound, indices[at] - offsets[at]) if is_refuted else ""
        )
        verdicts.append(verdict)
        reasons.append(reason)
    count, described = len(table), reference.library.compounds
    compounds = fits.compounds[:count]
    named = np.array(
        [
            c if c >= 0 or len(one.rows) != 1 else one.rows[0]
            for c, one in zip(compounds, found, strict=False)
        ]
    )
    headline(", ".join(f"{n} {verdict}" for verdict, n in Counter(verdicts[:count]).most_common()))
    report_offset(fits.offsets[:count][compounds >= 0])
    numbers = gathered(described["cas"], named)
    added = {
        "verdict": pl.Series(verdicts[:count]),
        "reason": pl.Series(reasons[:count]),
        "candidate_id": gathered(described["compound_id"], named),
        **library_columns(reference, compounds, measured),
        "alternatives": pl.Series(alternatives[:count]),
        "checked_as": gathered(described["name"], named),
        "isomer_open": pl.Series(["yes" * one.leaves_isomer_open for one in found[:count]]),
        "surviving_hits": _surviving(hits, verdicts, indices, samples)[:count],
        "webbook": pl.Series(
            [_link(hit.cas or hit.name, cas) for hit, cas in zip(hits, numbers, strict=False)]
        ),
        **provenance(reference, compounds, fits.offsets[:count]),
        "sources": gathered(reference.sources, compounds),
    }
    added["verdict_basis"] = ""
    names = pl.Series([hit.name or hit.cas for hit in hits[:count]])
    return Result(
        table.extended(added), summary=lambda: summary_of("verify", table, measured, names, added)
    )


@lru_cache(maxsize=4096)
def _link(written: str, known: str | None) -> str:
    cas = clean_cas(written) or known
    return _WEBBOOK.format(cas.replace("-", "")) if cas else ""


def _surviving(
    hits: Sequence[Hit], verdicts: Sequence[str], indices: Floats, samples: Ints
) -> pl.Series:
    """For a peak with several hits, side by side or on rows of their own, those not excluded."""
    names = [hit.name or hit.cas or hit.inchikey for hit in hits]
    frame = pl.DataFrame({"name": names, "verdict": verdicts, "index": indices, "sample": samples})
    peak = ("sample", "index")
    text = pl.format("{} ({})", "name", pl.col("verdict").str.replace_all("_", " "))
    survivors = (
        text.filter(pl.col("verdict") != "excluded")
        .unique(maintain_order=True)
        .head(10)
        .str.join("; ")
    )
    checked = frame.filter(pl.col("verdict") != "not_checked")
    peaks = (
        checked.group_by(peak)
        .agg(hits=pl.col("name").n_unique(), surviving=survivors)
        .filter(pl.col("hits") > 1)
    )
    return frame.join(peaks, on=peak, how="left", maintain_order="left")["surviving"].replace(
        "", "none"
    )
