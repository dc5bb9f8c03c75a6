"""Ladders of a sample's own compounds: from the user's table, or from a hit list's names."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kovats.errors import InputError
from kovats.retention.curve import Curve, Shape
from kovats.retention.inference import infer
from kovats.retention.trust import Claims
from simulation import elution_times, random_oven

ANCHORS = """Name,RT,RI
alpha-Pinene,5.1,934
Limonene,7.4,1030
Linalool,9.5,1099
Camphor,10.9,1145
Caryophyllene,18.2,1420
"""
HITS = "Name,RT,Area\nMyrcene,6.45,20\nLimonene,7.4,50\nCamphor,10.9,5\nBornyl acetate,14.6,10\n"


@pytest.mark.parametrize("through_ladder", [None, [], ["--scale", "alkane"]])
def test_a_users_anchors_are_declared_and_left_out(kovats, through_ladder):
    ladder = kovats.file(ANCHORS)
    if through_ladder is not None:
        ladder = kovats("ladder", ladder, *through_ladder)
    result = kovats("index", kovats.file(HITS), "--ladder", ladder, "--scale", "alkane")
    assert set(result["ri_reference"]) == {"literature indices of 5 compounds"}
    assert result["ri_anchor"] == ["", "Limonene", "Camphor", ""]
    between_neighbours = [934 + 165 * 2.3 / 4.4, 1099 + 321 * 1.4 / 8.7]
    assert result.numbers("ri_left_out")[1:3] == pytest.approx(between_neighbours, abs=0.01)
    assert min(result.numbers("ri_uncertainty")) > 3
    assert "warning" not in result.messages


def test_an_anchor_is_known_in_another_run_and_in_spectra(kovats):
    peaks = [("unknown", 7.4), ("Limonene", 7.55), ("Bornanone", 10.95), ("other", 11.02)]
    records = "".join(f"Name: {name}\nRT: {time}\nNum Peaks: 1\n68 999\n\n" for name, time in peaks)
    ladder = ["--ladder", kovats.file(ANCHORS), "--scale", "alkane"]
    read_back = kovats("import", kovats("index", kovats.file(records), *ladder))
    assert read_back["RI_ANCHOR"] == ["", "Limonene", "Camphor", ""]
    assert read_back.numbers("RI_LEFT_OUT")[1] == pytest.approx(934 + 165 * 2.45 / 4.4, abs=0.01)


def test_injected_alkanes_borrow_nothing(kovats):
    ladder = kovats.file("Name,RT,RI\nnonane,4,900\nmarker b,7,1000\nC16,20,1600\n")
    assert "ri_reference" not in kovats("index", kovats.file(HITS), "--ladder", ladder).cells[0]


# A user's library, and a run in which the index is 700 + 40 t exactly.
COMPOUNDS = {f"standard {letter}x": 900 + 37 * n for n, letter in enumerate("ABCDEFGHIJKLMNOPQRST")}
LIBRARY = "name,ri\n" + "".join(f"{name},{index}\n" for name, index in COMPOUNDS.items())
TRUTH = np.array(list(COMPOUNDS.values()))
WRONG = {2: 15, 7: 12, 12: 7, 15: 2}
NAMES = [list(COMPOUNDS)[WRONG.get(n, n)] for n in range(len(COMPOUNDS))]


def hit_list(names=NAMES, times=(TRUTH - 700) / 40):
    return "Name,RT\n" + "".join(map("{},{:.3f}\n".format, names, times))


@pytest.fixture
def from_names(kovats):
    return ["--from-names", "--phase", "DB-5", "--library", kovats.file(LIBRARY)]


def test_wrong_names_are_rejected_and_their_peaks_indexed(kovats, from_names):
    plot = kovats.folder / "names.png"
    ladder = kovats("ladder", kovats.file(hit_list()), *from_names, "--plot", plot)
    assert ladder.cells[0][:4] == ["carbon_number", "retention_index", "rt", "status"]
    rejected = [row["name"] for row in ladder.rows if row["status"] == "rejected"]
    assert rejected == [NAMES[peak] for peak in WRONG]
    assert plot.read_bytes().startswith(b"\x89PNG")
    result = kovats("index", kovats.file(hit_list()), "--ladder", ladder)
    assert result.numbers("retention_index") == pytest.approx(TRUTH, abs=1)
    assert set(result["ri_reference"]) == {"inferred from 16 names"}
    assert result["ri_anchor"] == ["" if n in WRONG else name for n, name in enumerate(NAMES)]
    assert all(3 <= uncertainty < 10 for uncertainty in result.numbers("ri_uncertainty"))
    assert "warning" not in result.messages


def test_a_name_does_not_vouch_for_itself_through_its_replicates(kovats, from_names):
    times = (TRUTH - 700) / 40
    times[-1] += 8 / 40
    runs = [kovats.file(hit_list(times=times + drift)) for drift in (0, 0.01, -0.01)]
    result = kovats("index", runs[1], "--ladder", kovats("ladder", *runs, *from_names))
    last = result.rows[-1]
    assert last["ri_anchor"] == NAMES[-1]
    assert float(last["ri_left_out"]) == pytest.approx(TRUTH[-1] + 8.4, abs=1)
    assert float(last["retention_index"]) < float(last["ri_left_out"]) - 1


def test_names_that_make_no_ladder_are_refused(kovats, from_names):
    def refusal(*runs):
        return kovats.refuses("ladder", *map(kovats.file, runs), *from_names)

    assert "too few names agree" in refusal(hit_list(np.random.default_rng(1).permutation(NAMES)))
    assert "too few names agree" in refusal(hit_list(NAMES[::-1]))
    assert "too few names have" in refusal(hit_list(NAMES[:4]))
    other_oven = hit_list(NAMES[:12], (TRUTH - 700) / 25)
    assert "does not fit the other hit lists" in refusal(hit_list(), other_oven)
    assert "--phase" in kovats.refuses("ladder", kovats.file(hit_list()), "--from-names")


def test_leaving_points_out_equals_fitting_without_them():
    times = np.linspace(5, 30, 12)
    indices, noise = 700 + 40 * times + 9 * np.sin(times), np.linspace(2, 6, 12)
    shape, out = Shape(5, 30, 1400, 1000, 0.5, 0.06), np.array([3, 4])
    rest = Curve(shape, *(np.delete(values, out) for values in (times, indices, noise)))
    at_once = Curve(shape, times, indices, noise).left_out(out)
    assert np.array(at_once) == pytest.approx(np.array(rest.at(times[out])), rel=1e-4)


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.booleans())
def test_rungs_rise_and_follow_the_oven(seed, holds):
    random, carbons = np.random.default_rng(seed), np.arange(8, 22)
    alkanes = elution_times(carbons, random_oven(random, holds), 1.5)
    truth = random.uniform(900, 2000, 50)
    times = np.interp(truth, 100 * carbons, alkanes).round(2)
    claimed = np.r_[random.uniform(900, 2000, 15), truth[15:] + random.normal(0, 3, 35)]
    rungs = infer(Claims(times, claimed, np.full(50, 4.0), np.arange(50)), times, 3.0).rungs
    assert np.all(np.diff(rungs.times) > 0)
    assert np.all(np.diff(rungs.indices) > 0)
    assert np.median(np.abs(np.interp(times, rungs.times, rungs.indices) - truth)) < 4.5


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.integers(0, 40))
def test_unrelated_names_make_no_ladder(seed, count):
    times, indices = np.random.default_rng(seed).uniform([3, 900], [40, 2000], (count, 2)).T
    with pytest.raises(InputError, match="too few names"):
        infer(Claims(times, indices, np.full(count, 4.0), np.arange(count)), times, 3.0)
