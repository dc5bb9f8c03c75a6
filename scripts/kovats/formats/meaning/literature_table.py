"""Library values from other people's tables and spectrum records."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from kovats.arrays import Bools, Floats
from kovats.errors import InputError, counted, listing
from kovats.formats.meaning.indices import PLAUSIBLE_INDEX, index_column
from kovats.formats.table import Table
from kovats.formats.text import headers, numbers
from kovats.identify import names, phases
from kovats.retention.scales import FIEHN_FLOOR
from kovats.settings import setting

log = logging.getLogger(__name__)

_NIST_TAGS = {"SemiStdNP": "semi-non-polar", "StdNP": "non-polar", "(?:Std)?Polar": "polar"}
_INDEX_WORDS = re.compile(r"(?i)(?<![a-z])(?:l?ri|ki|kovats|retention|index|on)(?![a-z])|[()\[\]]")
_WITH_SPREAD = r"^\s*(?P<ri>[\d.,]+)\s*(?:±|\+/?-)\s*(?P<sd>[\d.,]+)\s*(?:\((?P<count>\d+)\))?"
_ESTIMATE = re.compile(r"(?i)estim|predic|(?<![a-z])(?:est|pred|qsrr|qspr)(?![a-z])|in.?silico")
# What our tools write beside a measured index.
_DERIVED_COLUMN = re.compile(
    r"(?:library|consensus|delta|target)ri|"
    r"ri(?:leftout|anchor|reference|uncertainty|drift|offset|rungs|warning)"
)


@dataclass(frozen=True)
class Defaults:
    """What holds for rows that do not say."""

    phase: str | None = None
    scale: str = "alkane"
    temperature: float | None = None
    source: str | None = None
    # Keep a compound that has no measured index, as in a list of suspects.
    keep_unindexed: bool = False


def _first_of(table: Table, *wanted: str) -> pl.Series:
    squashed = [headers.squash(header) for header in table.headers]
    return table.text(next((squashed.index(name) for name in wanted if name in squashed), None))


def _or(cells: pl.Series, default: str | pl.Series) -> pl.Series:
    return pl.select(pl.when(cells != "").then(cells).otherwise(pl.lit(default))).to_series()


def _mapped(cells: pl.Series, convert: Callable[[str], str]) -> pl.Series:
    return cells.replace_strict(
        {cell: convert(cell) for cell in cells.unique()}, return_dtype=pl.String
    )


def values_in(table: Table, has_spectrum: Bools, defaults: Defaults, source: str) -> pl.DataFrame:
    described = _described(table, defaults, source).with_row_index("row")
    measured = _indices(table, defaults)
    if measured.is_empty() and not has_spectrum.any() and not defaults.keep_unindexed:
        raise InputError(
            f"{table.label}: has no retention indices that were measured, among the columns "
            f"{table.quoted_headers()}; name the column RI, or after its phase"
        )
    measured = _independent(measured, table)
    values = described.join(measured, on="row", how="left", maintain_order="left_right")
    values = values.with_columns(pl.col("phase_class", "column").fill_null(""))
    is_named = ~values["name"].str.contains(r"(?i)^(?:\W*|unknown|null)$")
    is_wanted = is_named & (values["ri"].is_not_null() | defaults.keep_unindexed)
    usable = has_spectrum[values["row"]] | is_wanted.to_numpy()
    if not usable.any():
        raise InputError(
            f"{table.label}: no row has both a name and an index of its own; check its columns"
        )
    if not usable.all():
        log.warning(
            f"{table.label}: left out {counted((~usable).sum(), 'row')} with no name or no index"
        )
    guessed = (
        pl.when(pl.col("ri") > FIEHN_FLOOR).then(pl.lit("fiehn")).otherwise(pl.lit(defaults.scale))
    )
    return values.filter(usable).with_columns(
        scale=pl.when(pl.col("scale") != "").then("scale").otherwise(guessed),
        name=pl.when(pl.col("name") != "")
        .then("name")
        .otherwise(pl.format("unknown {}", pl.col("row") + 1)),
    )


def _independent(measured: pl.DataFrame, table: Table) -> pl.DataFrame:
    """Without the indices that are no measurement of the compound that their row names."""
    reasons = {
        "extrapolated": _first_of(table, "ristatus") == "extrapolated",
        "of an excluded name": _first_of(table, "verdict") == "excluded",
        "inferred from names": _first_of(table, "rireference").str.contains("inferred"),
        "of a peak that served as a rung": _first_of(table, "rianchor") != "",
    }
    for reason, holds in reasons.items():
        doubted = holds.gather(measured["row"])
        if count := int(doubted.sum()):
            log.warning(f"{table.label}: left out {counted(count, 'value')} ({reason})")
            measured = measured.filter(~doubted)
    return measured


def _described(table: Table, defaults: Defaults, source: str) -> pl.DataFrame:
    """Everything about each row but its index."""
    cas = _mapped(table.text(table.find("cas")), names.clean_cas)
    inchikey = table.text(table.find("inchikey")).str.extract(names.INCHIKEY, 0).fill_null("")
    given_id = _first_of(table, "compoundid")
    # Golm's Name is a code; its plain name is nested in a synonym line.
    name = _or(table.text(table.named("analyte")), table.text(table.find("name")))
    structure = table.text(table.find("structure"))
    name = _or(name, _or(given_id, _or(cas, _or(inchikey, structure))))
    if (name == "").all() and table.peak_lists is None:
        raise InputError(
            f"{table.label}: has no compound names among the columns {table.quoted_headers()}; "
            "call that column Name"
        )
    stated = _first_of(table, "derivative", "derivatizationtype")
    stated = _mapped(
        stated,
        lambda text: (
            _derivative(f"parent, {text}") or text * (text.lower() not in ("none", "no", "na", "-"))
        ),
    )
    in_name = _mapped(name, _derivative)
    suffix = pl.select(
        pl.when((stated != "") & (in_name == "")).then(", " + stated).otherwise(pl.lit(""))
    ).to_series()
    temperature = table.numbers(table.find("temperature"))
    method = (
        _first_of(table, "rimethod", "indextype").str.to_lowercase().replace("isothermal", "kovats")
    )
    doi = _first_of(table, "doi")
    sources = _or(_first_of(table, "source", "sourceid", "reference"), _or(doi, source))
    frame = {
        "compound_id": given_id,
        "name": name + suffix.str.replace(" (count unstated)", "", literal=True),
        "formula": table.text(table.find("formula")).str.replace_all(" ", ""),
        "cas": cas,
        "inchikey": inchikey,
        "smiles": structure,
        "derivative": _or(stated, in_name),
        "synonyms": _first_of(table, "synonyms", "synon").str.replace_all(
            r"\s*(?:\||;\s|\$\$)\s*", "|"
        ),
        "scale": _first_of(table, "riscale", "scale").str.to_lowercase(),
        "method": method,
        "source": sources,
        "lab": _or(_first_of(table, "lab", "laboratory"), sources),
        "doi": doi,
        "licence": _first_of(table, "licence", "license"),
        "temperature_c": pl.Series(temperature).fill_nan(defaults.temperature),
    }
    implied = (
        pl.when(pl.col("temperature_c").is_null())
        .then(pl.lit("linear"))
        .otherwise(pl.lit("kovats"))
    )
    return pl.DataFrame(frame).with_columns(
        method=pl.when(pl.col("method") != "").then("method").otherwise(implied)
    )


def _derivative(name: str) -> str:
    derivative = names.split_derivative(name)[1]
    is_unstated = derivative and re.search(r"(?i)\b[nx] ?TMS|count unstated", name)
    return f"{derivative} (count unstated)" if is_unstated else derivative


def _indices(table: Table, defaults: Defaults) -> pl.DataFrame:
    """A row for each index in the table: its row there, its phase, and any stated spread."""
    table = _without_derived_columns(table)
    parts = _nist_tags(table)
    wide = {i: name for i, header in enumerate(table.headers) if (name := _phase_in(header))}
    position = index_column(table)
    if position is None:
        position = next(
            (i for i, h in enumerate(table.headers) if {"ri", "lri", "ki"} & set(headers.words(h))),
            None,
        )
    if wide:
        parts += [
            _values(table, i, pl.repeat(name, len(table), eager=True)) for i, name in wide.items()
        ]
    elif position is not None:
        column = table.text(table.named("column"))
        phase = _or(table.text(table.find("phase")), column)
        is_golm = table.text(table.find("name")).str.contains("_VAR5_")
        phase = _or(phase, is_golm.replace_strict({True: "VAR5", False: ""}))
        plain = _values(table, position, phase, is_tagged=bool(parts))
        parts.append(_with_default_phase(plain, defaults, table.label))
    empty = _measured(np.zeros(0), np.zeros(0), np.zeros(0), pl.Series([], dtype=pl.String))
    values = pl.concat([empty, *parts])
    values = values.with_columns(phase_class=_mapped(values["column"], phases.phase_key))
    others = sorted(set(values["phase_class"]) - set(phases.CLASSES))
    if others:
        log.warning(
            f"{table.label}: {listing(others)} is in no phase class, so it matches only "
            "its own name"
        )
    return values


def _without_derived_columns(table: Table) -> Table:
    """The table with no header on an estimate, or on a value that we took from elsewhere."""
    derived = [
        header
        for header in table.headers
        if _ESTIMATE.search(header) or _DERIVED_COLUMN.match(headers.squash(header))
    ]
    return replace(table, headers=["" if h in derived else h for h in table.headers])


def _phase_in(header: str) -> str | None:
    name = _INDEX_WORDS.sub(" ", header).strip(" _-.")
    return name if phases.is_column(name) else None


def _measured(ri: Floats, sd: Floats, count: Floats, column: pl.Series) -> pl.DataFrame:
    frame = pl.DataFrame({"ri": ri, "sd": sd, "count": count, "column": column}).fill_nan(None)
    return frame.with_row_index("row").filter(pl.col("ri") > 0)


def _values(
    table: Table, position: int, column: pl.Series, is_tagged: bool = False
) -> pl.DataFrame:
    cells = table.text(position)
    spread = cells.str.extract_groups(_WITH_SPREAD).struct
    ri = table.read_numbers(spread.field("ri").fill_null(cells), position, PLAUSIBLE_INDEX)
    sd, count = (numbers.with_mark(spread.field(name), ".") for name in ("sd", "count"))
    sd = np.where(
        np.isnan(sd), numbers.with_mark(_first_of(table, "sd", "risd", "librarysd"), "."), sd
    )
    unread = cells.filter(np.isnan(ri) & cells.str.contains(r"\d").to_numpy())
    if len(unread) and not is_tagged:
        log.warning(
            f"{table.label}: left out {counted(len(unread), 'value')} in "
            f"'{table.headers[position]}' "
            f"such as '{unread[0][:30]}': estimates and ranges are not measured indices"
        )
    table.say_taken("indices", position)
    return _measured(ri, sd, count, column)


def _with_default_phase(values: pl.DataFrame, defaults: Defaults, label: str) -> pl.DataFrame:
    unstated = (values["column"] == "").sum()
    if unstated and defaults.phase is None:
        raise InputError(
            f"{label}: does not say which column its indices are from; give {setting('phase')}"
        )
    if unstated:
        log.info(
            f"{label}: states no phase for {counted(int(unstated), 'value')}; taken as "
            f"{defaults.phase}"
        )
    return values.with_columns(column=_or(values["column"], defaults.phase or ""))


def _nist_tags(table: Table) -> list[pl.DataFrame]:
    """SemiStdNP=value/deviation/count, wherever a record keeps it."""
    parts = []
    for cells in table.columns:
        if not cells.str.contains(r"(?:StdNP|Polar)=\d").any():
            continue
        for tag, phase in _NIST_TAGS.items():
            found = cells.str.extract_groups(rf"\b{tag}=(\d+(?:\.\d+)?)(?:/([\d.]+)/(\d+))?").struct
            ri, sd, count = (numbers.with_mark(found.field(name), ".") for name in "123")
            parts.append(_measured(ri, sd, count, pl.repeat(phase, len(table), eager=True)))
    return parts
