"""Numbered references for the literature indices."""

from collections import Counter
from collections.abc import Mapping, Sequence

# A common compound has sixty sources, which no printed table can carry.
CITED_PER_COMPOUND = 3


def choose(sources: Sequence[Sequence[str]]) -> tuple[list[str], list[list[int]]]:
    """The references in order of first citation, and each row's numbers.

    Sources that serve many rows are preferred, which keeps the list short.
    """
    use = Counter(source for own in sources for source in own)
    numbers: dict[str, int] = {}
    cited = []
    for own in sources:
        chosen = sorted(own, key=lambda source: (-use[source], source))[:CITED_PER_COMPOUND]
        cited.append(sorted(numbers.setdefault(source, len(numbers) + 1) for source in chosen))
    return list(numbers), cited


def citation(source: str, credits: Mapping[str, Mapping[str, str]]) -> str:
    """A full citation where the source is known; else its DOI or name as it is."""
    credit = credits.get(source)
    if credit is None:
        return f"doi:{source}" if source.startswith("10.") else source
    authors = credit["authors"].split("; ")
    who = ", ".join(authors) if len(authors) <= 2 else f"{authors[0]} et al."
    doi = f" doi:{credit['doi']}" if credit["doi"] else ""
    return f"{who} ({credit['year']}). {credit['title'].rstrip('.')}. {credit['journal']}.{doi}"
