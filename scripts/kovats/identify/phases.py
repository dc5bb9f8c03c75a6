"""Stationary phase classes and the trade names of their columns."""

import re
from functools import lru_cache

from kovats.errors import InputError
from kovats.settings import setting

# Spellings are compared without case, spaces or punctuation.
_COLUMNS = {
    "non-polar": "DB-1, HP-1, SPB-1, Rtx-1, ZB-1, BP-1, CP-Sil 5 CB, SE-30, OV-1, OV-101",
    "semi-non-polar": "DB-5, HP-5, VF-5ms, Rtx-5, Rxi-5Sil MS, ZB-5, SLB-5ms, BPX5, CP-Sil 8 CB, "
    "SE-52, SE-54",
    "mid-polar": "DB-17, Rxi-17Sil MS, OV-17",
    "polar": "DB-Wax, Carbowax 20M, Innowax, Supelcowax 10, Stabilwax, FFAP",
}
CLASSES = tuple(_COLUMNS)

_MAKERS = (
    "(?:db|hp|vf|rtx|rxi|shrxi|shrtx|shi|sh|zb|slb|spb|bp|bpx|ov|tg|tr|at|pe|br|ec|mdn|mxt|trb|cbp|"
    "elite|equity|optima|inertcap|mega|ultraalloy|ua|tc|sapiens)"
)
_GRADE = "(?:sil|ms|ui|ht|plus|np|msi|accent|lowbleed|ultrainert|inferno|i|amine|semivolatiles|ta)*"
_PATTERNS = {
    "non-polar": rf"(?:standard|std)?(?:nonpolar|apolar|np)|{_MAKERS}1{_GRADE}|"
    rf"cpsil5(?:cb)?{_GRADE}"
    r"|se30|ov101|sp2100|(?:hp)?ultra1|(?:100)?(?:poly)?(?:di)?methyl(?:poly)?(?:siloxane|silicone)"
    r"|pdms|hp101|petrocoldh|(?:hp)?pona",
    "semi-non-polar": rf"semi(?:standard|std)?(?:nonpolar|np)|{_MAKERS}5{_GRADE}|se5[24]"
    rf"|cpsil8(?:cb)?{_GRADE}|(?:hp)?ultra2|5(?:di)?phenyl(?:95)?[a-z]*|var5|notstated5phenylinferred",
    "mid-polar": rf"(?:mid|medium)polar(?:ity)?|{_MAKERS}(?:17|50){_GRADE}|cpsil24(?:cb)?"
    r"|50(?:di)?phenyl(?:50)?[a-z]*",
    "polar": r"(?:standard|std)?polar|(?!.*(?:chiral|dex))[a-z]*wax[a-z]*(?:10|20m|5[278]|"
    r"250|320)?[a-z]*"
    rf"|{_MAKERS}?ffap(?:cb)?|(?:hp|cw|c|peg)20m|(?:bp|cbp)2[01]|peg|polyethyleneglycol|nukol",
}
# Column dimensions, makers and trade marks around the name.
_TRIMMINGS = re.compile(
    r"[,;(]?\s\(?\d+(?:[.,]\d+)?\s*(?:mm|m\s*(?:[x×*,;/)]|$)).*|[®™]"
    r"|\b(?:agilent|j ?& ?w|restek|supelco|phenomenex|zebron|thermo|sge|shimadzu|varian|"
    r"capillary|column|phase|gc)\b"
)


@lru_cache(maxsize=1024)
def class_of(name: str) -> str | None:
    for text in (name.lower(), _TRIMMINGS.sub("", name.lower())):
        squashed = re.sub(r"[^a-z0-9]", "", text)
        for phase, pattern in _PATTERNS.items():
            if re.fullmatch(pattern, squashed):
                return phase
    return None


def require_class(name: str) -> str:
    phase = class_of(name)
    if phase is None:
        known = "; ".join(f"{phase} ({columns})" for phase, columns in _COLUMNS.items())
        raise InputError(
            f"the phase '{name}' is not known; give {setting('phase')} one of: {known}"
        )
    return phase


def is_column(name: str) -> bool:
    """Whether a name is in a class, or at least reads as a column's, such as DB-624."""
    squashed = re.sub(r"[^a-z0-9]", "", name.lower())
    return bool(
        class_of(name)
        or re.fullmatch(rf"(?:{_MAKERS}|sp|se|cpsil)(?:\d{{2,4}}|xlb)(?:cb)?{_GRADE}", squashed)
    )


def require_column(name: str) -> None:
    """A user's own library may be on a phase that has no class."""
    if not is_column(name):
        require_class(name)


def phase_key(name: str) -> str:
    """The class, or for a column outside the classes (DB-624) a spelling-proof form of its name."""
    return class_of(name) or re.sub(r"[^A-Z0-9]", "", name.upper())
