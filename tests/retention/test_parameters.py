import math

import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from kovats.retention.gas import compression_factor

PEAKS = "name,RT (min)\nlate,10\nair,2\nstandard,6\n"
EVERYTHING = [
    "--holdup",
    2,
    "--flow",
    3,
    "--inlet-pressure",
    101.325,
    "--temperature",
    273.15,
    "--phase-mass",
    0.5,
    "--standard",
    "standard",
    "--elution-start",
    1,
]
J = 9 / 14  # 1.5 x 3 / 7, at twice the outlet pressure


def test_every_quantity_against_its_definition(kovats):
    row = kovats("parameters", kovats.file(PEAKS), *EVERYTHING).rows[0]
    assert {name: float(cell) for name, cell in list(row.items())[2:]} == pytest.approx(
        {
            "compression_factor": J, "holdup_time_min": 2, "total_time_min": 10,
            "peak_elution_time_min": 9, "adjusted_time_min": 8, "corrected_time_min": 10 * J,
            "net_time_min": 8 * J, "holdup_volume_ml": 6, "corrected_holdup_volume_ml": 6 * J,
            "total_volume_ml": 30, "peak_elution_volume_ml": 27, "adjusted_volume_ml": 24,
            "corrected_volume_ml": 30 * J, "net_volume_ml": 24 * J,
            "specific_volume_ml_per_g": 48 * J, "specific_volume_0c_ml_per_g": 24 * J,
            "retention_factor": 4, "log_retention_factor": math.log10(4), "retardation_factor": 0.2,
            "relative_retention": 2, "separation_factor": 2, "relative_retention_time": 10 / 6,
        }
    )  # fmt: skip


@given(st.floats(1, 20))
def test_j_is_the_outlet_pressure_over_the_mean_pressure(ratio):
    mean = quad(lambda x: math.sqrt(ratio**2 - (ratio**2 - 1) * x), 0, 1)[0]
    assert compression_factor(ratio * 1e5, 1e5) == pytest.approx(1 / mean)


def test_a_wet_flow_meter(kovats):
    options = ["--meter-flow", 2, "--temperature", 100, "--ambient-temperature", 22]
    water = PropsSI("P", "T", 295.15, "Q", 0, "Water")
    volume = kovats("parameters", kovats.file(PEAKS), *options).numbers("total_volume_ml")[0]
    assert volume == pytest.approx(10 * 2 * 373.15 / 295.15 * (1 - water / 101325), rel=1e-4)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("RT (s)\n600\n", ["--holdup", 120]),
        ("Volume (mL)\n30\n", ["--axis", "volume", "--holdup", 6]),
        ("Distance (mm)\n50\n", ["--axis", "distance", "--chart-speed", 5, "--holdup", 10]),
    ],
)
def test_seconds_volumes_and_distances_in_liquid_chromatography(kovats, table, options):
    (row,) = kovats("parameters", kovats.file(table), "--mode", "lc", "--flow", 3, *options).rows
    assert (row["net_volume_ml"], row["adjusted_volume_ml"], row["retention_factor"]) == (
        "24",
        "24",
        "4",
    )


def test_what_is_withheld_and_why(kovats):
    programmed = kovats("parameters", kovats.file(PEAKS), *EVERYTHING, "--programmed")
    assert "relative_retention_time" in programmed.rows[0]
    assert not {"relative_retention", "separation_factor"} & set(programmed.rows[0])
    assert "separation_factor: not given, needs an isothermal run" in programmed.messages
    bare = kovats("parameters", kovats.file("rt\n5\n"), "--holdup", 1, "--flow", 1)
    assert "adjusted_volume: not given, needs --rt-unit" in bare.messages
    assert "net_time: not given, needs --inlet-pressure" in bare.messages


def test_neighbours_are_of_one_sample(kovats):
    peaks = kovats.file("sample,rt\na,2\nb,3\na,5\nb,7\n")
    assert kovats("parameters", peaks, "--holdup", 1).numbers("separation_factor") == [
        None,
        None,
        4,
        3,
    ]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--standard", "menthol"], "'menthol'"),
        (["--inlet-pressure", -5], "outlet pressure"),
        (["--holdup", 60], "before the last peak"),
    ],
)
def test_impossible_input(kovats, options, expected):
    assert expected in kovats.refuses("parameters", kovats.file(PEAKS), *options)
