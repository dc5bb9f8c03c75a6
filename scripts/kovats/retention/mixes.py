"""Ladder mixes that laboratories buy."""

from dataclasses import dataclass

from kovats.retention.scales import FIEHN


@dataclass(frozen=True)
class Mix:
    members: tuple[int, ...]
    scale: str = "alkane"
    # Members at double concentration.
    doubled: tuple[int, ...] = ()


def _from_to(first: int, last: int, step: int = 1) -> tuple[int, ...]:
    return tuple(range(first, last + 1, step))


MIXES = {
    "alkanes": Mix(_from_to(1, 120)),
    "sigma-r8769": Mix((*_from_to(8, 30), 32), doubled=_from_to(10, 30, 5)),
    "c7-c30": Mix(_from_to(7, 30)),
    "c7-c40": Mix(_from_to(7, 40)),
    "c8-c20": Mix(_from_to(8, 20)),
    "c21-c40": Mix(_from_to(21, 40)),
    "even-c10-c40": Mix(_from_to(10, 40, 2)),
    "fame-c8-c30": Mix(tuple(FIEHN), "fame"),
    "even-fame": Mix(_from_to(4, 40, 2), "fame"),
}
