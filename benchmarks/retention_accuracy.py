"""Accuracy of interpolation, uncertainty and hold-up fitting on real ladders."""

import numpy as np

from kovats.arrays import Floats
from kovats.retention.calibration import Calibration
from kovats.retention.holdup import fit_holdup
from kovats.retention.ladder import Ladder
from kovats.retention.uncertainty import index_uncertainty
from shared_data import alkane_ladders, isothermal_series


def _errors(ladder: Ladder, kept: slice, method: str, holdup: float | None, inside: bool) -> Floats:
    """Rows of absolute error and uncertainty for the rungs that are not kept."""
    sparse = Ladder(ladder.indices[kept], ladder.times[kept])
    calibration = Calibration(sparse, method, holdup)
    left_out = ~np.isin(ladder.indices, sparse.indices)
    times = ladder.times[left_out]
    errors = np.abs(calibration.index(times, extrapolate=not inside) - ladder.indices[left_out])
    return np.column_stack([errors, index_uncertainty(calibration, times, holdup_sd=0)])[
        ~np.isnan(errors)
    ]


def left_out_rungs(method: str) -> Floats:
    """Every second rung predicted from the others, starting from the first and the second."""
    cases: list[tuple[Ladder, float | None]] = [(one, None) for one in alkane_ladders().values()]
    if method == "kovats":
        cases = [(one, holdup) for one, holdup in isothermal_series().values() if len(one) > 4]
    return np.vstack(
        [
            _errors(ladder, slice(start, None, 2), method, holdup, inside=True)
            for ladder, holdup in cases
            for start in (0, 1)
        ]
    )


def extrapolated_rungs() -> Floats:
    """One and two rungs beyond each end."""
    ladders = alkane_ladders().values()
    return np.vstack([_errors(one, slice(2, -2), "linear", None, inside=False) for one in ladders])


def holdup_errors() -> Floats:
    series = isothermal_series().values()
    return np.array([abs(fit_holdup(ladder).time / known - 1) for ladder, known in series])


def main() -> None:
    print("case\trungs\tmedian error\t90th percentile\twithin 2u\tmedian u")
    cases = {method: left_out_rungs(method) for method in ("linear", "spline", "kovats")}
    for name, rows in (cases | {"extrapolated": extrapolated_rungs()}).items():
        errors, uncertainties = rows.T
        print(
            f"{name}\t{len(rows)}\t{np.median(errors):.2f}\t{np.percentile(errors, 90):.1f}\t"
            f"{np.mean(errors <= 2 * uncertainties):.1%}\t{np.median(uncertainties):.2f}"
        )
    errors = holdup_errors()
    print(
        f"hold-up fit, {len(errors)} series: median error {np.median(errors):.1%}, "
        f"90th percentile {np.percentile(errors, 90):.1%}"
    )


if __name__ == "__main__":
    main()
