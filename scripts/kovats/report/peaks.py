"""What the report knows about each peak, and about how its results were made."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Peak:
    """Numbers are NaN where unknown."""

    sample: str
    time: float
    index: float
    percent: float
    name: str
    compound_id: str
    cas: str
    # A verdict of `verify`, "candidate" from `match`, or "".
    verdict: str
    probability: float
    library_index: float
    library_sd: float
    library_labs: float
    offset: float
    sources: tuple[str, ...]
    note: str


@dataclass
class Record:
    """The distinct values that the result tables hold in the columns that record a choice."""

    values: dict[str, list[str]] = field(default_factory=dict)

    def add(self, key: str, texts: list[str]) -> None:
        known = self.values.setdefault(key, [])
        known[:] = filter(None, dict.fromkeys([*known, *texts]))

    def __getitem__(self, key: str) -> list[str]:
        return self.values.get(key, [])
