import math

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import curve_fit

from conftest import DATA
from kovats.retention import gas
from kovats.retention.holdup import fit_holdup
from kovats.retention.ladder import Ladder

PEAKS = DATA / "isothermal_peaks.tsv"
COLUMN = ["--length", 30, "--diameter", 0.25, "--gas", "helium", "--temperature", 100]


def test_a_typed_time(kovats):
    row = kovats("holdup", DATA / "sigma_isothermal_peaks.tsv", "--time", 0.7).rows[1]
    assert (row["holdup_time"], row["adjusted_rt"]) == ("0.7", "1.85")
    assert float(row["retention_factor"]) == pytest.approx(1.85 / 0.7)


def test_each_sample_has_its_own_marker(kovats):
    peaks = kovats.file("sample,name,rt\na,CH4,1\na,x,3\nb,x,3\nb,CH4,2\nb,early,1\n")
    assert kovats("holdup", peaks, "--marker", "ch4").numbers("retention_factor") == [
        0,
        2,
        0.5,
        0,
        None,
    ]
    assert "names: CH4, x" in kovats.refuses("holdup", peaks, "--marker", "air")


@given(
    st.floats(0.3, 200),
    st.floats(0.1, 3),
    st.floats(1.3, 2.8),
    st.sets(st.integers(0, 6), min_size=3),
)
def test_the_fit_recovers_the_time_of_an_exact_series(holdup, first_k, growth, steps):
    steps = np.array(sorted(steps))
    ladder = Ladder.of(100 * (steps + 7), holdup * (1 + first_k * growth**steps))
    assert fit_holdup(ladder).time == pytest.approx(holdup, rel=1e-5)


def test_the_standard_error_agrees_with_curve_fit():
    carbons, times = np.arange(6.0), np.array([1.702, 2.197, 3.204, 5.19, 9.22, 17.18])
    best, covariance = curve_fit(
        lambda z, t, a, b: t + np.exp(a + b * z), carbons, times, [1, -1, 0.7], sigma=times
    )
    fit = fit_holdup(Ladder.of(100 * (carbons + 8), times))
    assert (fit.time, fit.standard_error) == pytest.approx(
        (best[0], math.sqrt(covariance[0, 0])), rel=1e-3
    )


def test_the_first_four_alkanes_are_left_out():
    fit = fit_holdup(Ladder.of([100, 300, 500, 600, 700], [1.19, 1.5, 1.7, 2.2, 3.2]))
    assert (fit.time, fit.rungs, fit.standard_error) == (pytest.approx(1.2), 3, None)


@pytest.mark.parametrize("rungs", [3, 4, 6, 17])
def test_a_programmed_ladder_is_refused(kovats, rungs):
    ladder = kovats.file(
        "".join((DATA / "orange_ladder.csv").read_text().splitlines(True)[: rungs + 1])
    )
    assert "temperature-programmed" in kovats.refuses("holdup", PEAKS, "--ladder", ladder)


@pytest.mark.parametrize("name", gas.GASES)
def test_viscosities_between_the_fitted_points_agree_with_coolprop(name):
    for kelvin in (233.0, 273.15, 313.0, 373.0, 473.0, 573.0, 723.0):
        assert gas.viscosity(name, kelvin) == pytest.approx(
            PropsSI("V", "T", kelvin, "P", 2e5, name.capitalize()), rel=0.005
        )


def test_the_worked_example_of_a_column():
    assert gas.holdup_time(30, 0.25e-3, 23.2e-6, 170e3, 0) == pytest.approx(83.8, abs=0.05)


@pytest.mark.parametrize(("outlet", "outlet_pressure"), [("ambient", 101325), ("vacuum", 0)])
def test_a_set_flow_carries_the_gas_in_the_column_out_in_the_holdup_time(
    kovats, outlet, outlet_pressure
):
    bore, kelvin, flow = 0.249e-3, 373.15, 1.2e-6 / 60
    carried = flow * 101325 * kelvin / 298.15  # pressure x volume, for each second
    gradient = 256 * PropsSI("V", "T", kelvin, "P", 2e5, "Helium") * carried / (math.pi * bore**4)
    held = (
        quad(lambda x: math.sqrt(outlet_pressure**2 + gradient * x), 0, 30)[0]
        * math.pi
        * bore**2
        / 4
    )
    options = [*COLUMN, "--film", 0.5, "--outlet", outlet]
    gauge_psi = (math.sqrt(outlet_pressure**2 + gradient * 30) - 101325) / 6894.757
    for setting in (["--flow", 1.2], ["--inlet-pressure", gauge_psi, "--pressure-unit", "psi"]):
        assert kovats("holdup", PEAKS, *options, *setting).numbers("holdup_time")[
            0
        ] == pytest.approx(held / carried / 60, rel=0.002)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--time", 72], "later than every peak"),
        ([*COLUMN, "--inlet-pressure", 50, "--outlet-pressure", 80], "outlet pressure"),
        ([*COLUMN, "--flow", 1, "--outlet", "vacuum", "--temperature", -300], "absolute zero"),
        ([*COLUMN, "--flow", 1], "--outlet"),
        (["--time", 1, "--marker", "methane"], "not allowed"),
    ],
)
def test_impossible_input(kovats, options, expected):
    assert expected in kovats.refuses("holdup", PEAKS, *options)
