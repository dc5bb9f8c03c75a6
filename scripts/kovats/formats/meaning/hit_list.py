"""The tentative names in a table: one for each row, or several side by side."""

import re
from typing import NamedTuple

from kovats.errors import InputError
from kovats.formats.table import Table
from kovats.formats.text import headers
from kovats.identify.names import is_unnamed
from kovats.settings import setting

_NUMBERED = re.compile(r"(?i)(?:hit ?#?(\d+)[ _]*(.*)|(.*?)[ _#]*\(?(\d+)\)?)")
_ROLES = ("name", "cas", "inchikey")


class Hit(NamedTuple):
    row: int
    name: str
    cas: str
    inchikey: str


def read_hits(table: Table, name_column: str | None) -> list[Hit]:
    """Every row's first hit, in row order; then the further hits that are filled in."""
    first = {role: table.find(role) for role in _ROLES}
    if name_column:
        first["name"] = table.pick(name_column, setting("name_column"))
    numbered = _numbered_columns(table)
    if first["name"] is None and 1 in numbered:
        first |= numbered[1]
    if first["name"] is None:
        first["name"] = table.named("candidate")
    if all(position is None for position in first.values()):
        raise InputError(
            f"{table.label}: has no names, CAS numbers or InChIKeys among the columns "
            f"{table.quoted_headers()}; name the column with {setting('name_column')}"
        )
    for role, position in first.items():
        if position is not None:
            table.say_taken(
                {"name": "names", "cas": "CAS numbers", "inchikey": "InChIKeys"}[role], position
            )
    further = [
        hit for number in sorted(numbered) if number > 1 for hit in _hits(table, numbered[number])
    ]
    return _hits(table, first) + [hit for hit in further if hit.name or hit.cas]


def _hits(table: Table, columns: dict[str, int | None]) -> list[Hit]:
    names, numbers, keys = (table.texts(columns.get(role)) for role in _ROLES)
    unnamed = {name for name in set(names) if is_unnamed(name)}
    return [
        Hit(
            row,
            "" if name in unnamed else name,
            cas if re.search("[1-9]", cas) else "",
            key if len(key) > 13 else "",
        )
        for row, (name, cas, key) in enumerate(zip(names, numbers, keys, strict=True))
    ]


def _numbered_columns(table: Table) -> dict[int, dict[str, int | None]]:
    """Columns such as "Library/ID 2" and "Hit 3 CAS", by the hit's number."""
    found: dict[int, dict[str, int | None]] = {}
    for position, header in enumerate(table.headers):
        if parts := _NUMBERED.fullmatch(header.strip()):
            stem = parts[3] if parts[1] is None else parts[2] or "name"
            for role in _ROLES:
                if headers.columns_for([stem], role):
                    found.setdefault(int(parts[1] or parts[4]), {})[role] = position
    return found
