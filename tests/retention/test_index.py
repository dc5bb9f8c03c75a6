import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from conftest import DATA
from kovats.retention.calibration import METHODS, Calibration
from kovats.retention.ladder import Ladder
from kovats.retention.uncertainty import index_uncertainty

ORANGE = DATA / "orange_ladder.csv"
ISOTHERMAL = [DATA / "sigma_isothermal_peaks.tsv", "--ladder", DATA / "sigma_isothermal_ladder.tsv"]


@st.composite
def ladders(draw):
    steps = draw(
        st.lists(st.tuples(st.integers(1, 3), st.floats(0.05, 9)), min_size=2, max_size=12)
    )
    carbons, times = np.cumsum(steps, axis=0).T
    return Ladder.of(100 * (carbons + 5), times + 2)


def test_the_examples_of_sigma_bulletin_r8769(kovats):
    assert kovats("index", *ISOTHERMAL, "--method", "kovats", "--holdup", 0.7)[
        "retention_index"
    ] == ["", "1864.29"]
    peaks, ladder = (DATA / f"sigma_programmed_{part}.tsv" for part in ("peaks", "ladder"))
    assert kovats("index", peaks, "--ladder", ladder)["retention_index"] == ["1851.47"]


def test_the_holdup_time_comes_from_the_holdup_tool(kovats):
    adjusted = kovats("holdup", ISOTHERMAL[0], "--marker", "Air")
    result = kovats("index", adjusted, *ISOTHERMAL[1:], "--method", "kovats")
    assert (result["retention_index"][1], result["ri_status"]) == (
        "1864.29",
        ["not_retained", "ok"],
    )
    assert "--holdup" in kovats.refuses("index", *ISOTHERMAL, "--method", "kovats")
    assert "first rung (C18 at 2.16)" in kovats.refuses(
        "index", *ISOTHERMAL, "--method", "kovats", "--holdup", 42
    )


@given(ladders(), st.sampled_from(METHODS))
def test_indices_hit_the_rungs_rise_and_invert(ladder, method):
    calibration = Calibration(ladder, method, 1.0)
    np.testing.assert_allclose(calibration.index(ladder.times), ladder.indices)
    wanted = np.linspace(ladder.indices[0] - 5, ladder.indices[-1] + 150, 60)
    times = calibration.time(wanted)
    assert np.all(np.diff(times) > 0)
    np.testing.assert_allclose(calibration.index(times, extrapolate=True), wanted, atol=1e-5)


@given(ladders(), st.sampled_from(METHODS), st.floats(0, 1))
def test_the_time_unit_does_not_matter(ladder, method, share):
    time = ladder.times[0] + share * np.ptp(ladder.times)
    in_seconds = Calibration(ladder.with_times(60 * ladder.times), method, 60.0).index(60 * time)
    np.testing.assert_allclose(in_seconds, Calibration(ladder, method, 1.0).index(time))


def test_gaps_row_order_and_statuses(kovats):
    ladder = kovats.file("carbon_number,rt\n16,20\n10,8\n12,12\n")
    peaks = kovats.file("id,rt\na,7\nb,8\nc,10\nd,14\ne,20\nf,21\ng,?\nh,-1\n")
    result = kovats("index", peaks, "--ladder", ladder)
    assert result.numbers("retention_index") == [None, 1000, 1100, 1300, 1600, None, None, None]
    assert result["ri_status"] == [
        "before_ladder",
        *["ok"] * 4,
        "after_ladder",
        "no_time",
        "no_time",
    ]
    extended = kovats("index", peaks, "--ladder", ladder, "--extrapolate")
    assert [(r["retention_index"], r["ri_status"]) for r in extended.rows[::5]] == [
        ("950.00", "extrapolated"),
        ("1650.00", "extrapolated"),
    ]


def test_falling_rungs_are_named(kovats):
    message = kovats.refuses(
        "index", DATA / "orange_oil.csv", "--ladder", DATA / "ladder_falling.tsv"
    )
    assert "C10 at 8.765 and C11 at 5.75" in message


def test_minutes_and_seconds(kovats):
    peaks, ladder = kovats.file("rt\n345\n435.45\n"), kovats.file("C,rt\n10,5.75\n11,8.765\n")
    message = kovats.refuses("index", peaks, "--ladder", ladder)
    assert all(
        part in message for part in ("345 to 435", "5.75 to 8.765", "--rt-unit", "--ladder-unit")
    )
    assert "--ladder-unit" in kovats.refuses("index", peaks, "--ladder", ladder, "--rt-unit", "s")
    assert kovats(
        "index", peaks, "--ladder", ladder, "--rt-unit", "s", "--ladder-unit", "min"
    ).numbers("retention_index") == [1000, 1050]
    assert kovats("index", kovats.file("RT (s)\n435.45\n"), "--ladder", ORANGE).numbers(
        "retention_index"
    ) == [1050]


def test_a_ladder_that_contradicts_the_method(kovats):
    isothermal = [DATA / "isothermal_peaks.tsv", "--ladder", DATA / "isothermal_ladder.tsv"]
    kovats_method = ["--method", "kovats", "--holdup", 1.2]
    assert "looks isothermal" in kovats("index", *isothermal).messages
    assert "looks" not in kovats("index", *isothermal, *kovats_method).messages
    assert (
        "looks temperature-programmed"
        in kovats("index", DATA / "orange_oil.csv", "--ladder", ORANGE, *kovats_method).messages
    )


def test_peaks_behind_a_suspect_rung_are_marked(kovats):
    result = kovats("index", kovats.file("rt\n10\n45\n"), "--ladder", DATA / "ladder_skipped.tsv")
    assert "C16/C17" in result.messages
    assert ["skipped" in warning for warning in result["ri_warning"]] == [False, True]


@pytest.mark.parametrize(
    ("ladder", "options", "index", "scale"),
    [
        ("Alkan;RT\nDecan;4\nDodekan;8\n", [], 1100, "alkane"),
        ("formula,rt\nC10H22,4\nC12H26,8\n", [], 1100, "alkane"),
        ("name,rt\nn-C10,4\nnC12,8\n", [], 1100, "alkane"),
        ("10 4\n12 8\n", [], 1100, "alkane"),
        ("4.0,1000\n8.0,1200\n", [], 1100, "alkane"),
        ("10,4.0\n12,8.0\n", [], 1100, "alkane"),
        ("10,4\n12,8\n", [], 1100, "alkane"),
        ("Num\tRT(min)\n10\t4\n12\t8\n", [], 1100, "alkane"),
        ("RI,RT\n1000,4\n1200,8\n", [], 1100, "alkane"),
        ("C10,C12,C14\n4,8,12\n", [], 1100, "alkane"),
        ("Alkane;C10;C12;C14\nRT (min);4,0;8,0;12,0\n", [], 1100, "alkane"),
        ("carbon number,10,12,14\nrt,4,8,12\n", [], 1100, "alkane"),
        ("decane\tdodecane\n4\t8\n", [], 1100, "alkane"),
        ('name,rt\nmethyl caprate,4\n"Dodecanoic acid, methyl ester",8\n', [], 1100, "fame"),
        ("name,rt\nC10:0,4\nC10:1,5\nC12:0,8\n", [], 1100, "fame"),
        ("C,rt\n10,4\n12,8\n", ["--scale", "fiehn"], (381020 + 487220) / 2, "fiehn"),
        ("name,RI,rt\nFAME_10,1000,4\nFAME_12,1200,8\n", ["--scale", "fiehn"], 434120, "fiehn"),
        ("RI,rt\n381020,4\n487220,8\n", [], 434120, "fiehn"),
        ("name,rt\nNaphthalene,4\nPhenanthrene,8\n", [], 250, "lee"),
        ("name,RI,rt\nPCB 28,1861,4\nPCB 52,1927,8\n", [], 1894, "custom"),
    ],
)
def test_ladder_layouts_and_scales(kovats, ladder, options, index, scale):
    path = kovats.file(ladder)
    result = kovats("index", kovats.file("rt\n6\n"), "--ladder", path, *options)
    assert (result.numbers("retention_index"), result["ri_scale"]) == ([index], [scale])
    assert kovats("predict", result, "--ladder", path, *options).numbers("predicted_rt") == [6]
    tidy = kovats("ladder", path, *options)
    assert kovats("index", kovats.file("rt\n6\n"), "--ladder", tidy).rows == result.rows


def test_alkanes_cannot_define_another_scale(kovats):
    assert "lee scale" in kovats.refuses(
        "index", DATA / "orange_oil.csv", "--ladder", ORANGE, "--scale", "lee"
    )


def test_timing_and_holdup_uncertainty_agree_with_monte_carlo():
    random, rungs = np.random.default_rng(1), 1.2 + 0.5 * 2.0 ** np.arange(4)
    draws = []
    for _ in range(4000):
        peak, early, late = (
            np.array([2.5, rungs[1], rungs[2]])
            + random.normal(0, 0.004, 3)
            - random.normal(1.2, 0.1)
        )
        draws.append(100 * math.log(peak / early) / math.log(late / early))
    calibration = Calibration(Ladder.of([800, 900, 1000, 1100], rungs), "kovats", 1.2)
    assert index_uncertainty(calibration, np.array([2.5]), 0.004, 0.1)[0] == pytest.approx(
        np.std(draws), rel=0.05
    )


BEFORE, AFTER = "C,rt\n10,10\n11,20\n", "C,rt\n10,11\n11,21\n"


def test_drift_is_interpolated_by_injection_order(kovats):
    ladders = kovats.file(
        "injection_order,C,rt\n0,10,10\n0,11,20\n10,10,11\n10,11,21\n20,10,13\n20,11,23\n"
    )
    peaks = kovats.file("sample,injection_order,rt\na,2,15.2\nb,15,17\nc,10,16\n")
    result = kovats("index", peaks, "--ladder", ladders, "--timing-sd", 0)
    assert result.numbers("retention_index") == [1050, 1050, 1050]
    assert result.numbers("ri_drift") == [-10, -20, -10]
    # A random walk pinned at both ladders: |drift| x sqrt(w (1 - w)), beside the other terms.
    first, second, third = result.numbers("ri_uncertainty")
    assert math.sqrt(second**2 - third**2) == pytest.approx(10, abs=0.1)
    assert math.sqrt(first**2 - third**2) == pytest.approx(4, abs=0.1)


def test_a_sample_of_a_collection_finds_its_place_by_name(kovats):
    ladders = [
        "--ladder",
        kovats.file(BEFORE, "mix1.csv"),
        "--ladder",
        kovats.file(AFTER, "mix2.csv"),
    ]
    peaks = kovats.file("rt\n15.25\n", "s1.csv")
    for sequence in (
        "file\nmix1\ns1\ns2\ns3\nmix2\n",
        "sample,injection_order\ns3,7\ns1,5\ns2,6\n",
    ):
        assert kovats("index", peaks, *ladders, "--sequence", kovats.file(sequence))[
            "retention_index"
        ] == ["1050.00"]
    stated = ["--injection-order", 2, "--ladder-order", 1, "--ladder-order", 5]
    assert kovats("index", peaks, *ladders, *stated)["retention_index"] == ["1050.00"]
    midway = kovats("index", peaks, *ladders)
    assert midway["retention_index"] == ["1047.50"]
    assert "midway" in midway.messages
    assert "'s1.csv'" in kovats.refuses(
        "index", peaks, *ladders, "--sequence", kovats.file("sample\nx\ny\n")
    )


def test_each_batch_or_spiked_sample_has_its_own_ladder(kovats):
    for key in ("batch", "sample"):
        ladders = kovats.file(f"{key},C,rt\nA,10,10\nA,11,20\nB,10,12\nB,11,22\n")
        result = kovats("index", kovats.file(f"{key},rt\nB,17\nA,17\n"), "--ladder", ladders)
        assert result.numbers("retention_index") == [1050, 1070]
        assert "'Z'" in kovats.refuses(
            "index", kovats.file(f"{key},rt\nZ,17\nA,17\n"), "--ladder", ladders
        )


def test_a_second_run_does_not_pass_off_the_first_runs_warning_as_its_own(kovats):
    first = kovats("index", kovats.file("rt\n45\n"), "--ladder", DATA / "ladder_skipped.tsv")
    (row,) = kovats("index", first, "--ladder", ORANGE).rows
    assert "ri_warning" not in row
    assert "skipped" in row["ri_warning_input"]


def test_a_result_chosen_as_the_ladder_by_mistake_is_refused(kovats):
    peaks = DATA / "orange_oil.csv"
    for mistake in (
        kovats("index", peaks, "--ladder", ORANGE),
        kovats.file("RT,RI,Area\n4,931.2,5\n9,1103,7\n"),
    ):
        assert "is no ladder" in kovats.refuses("index", peaks, "--ladder", mistake)


@given(ladders())
def test_a_long_table_agrees_with_numpys_interpolation(ladder):
    times = np.r_[ladder.times, np.random.default_rng(1).uniform(*ladder.times[[0, -1]], 3000)]
    np.testing.assert_allclose(
        Calibration(ladder).index(times), np.interp(times, ladder.times, ladder.indices)
    )
