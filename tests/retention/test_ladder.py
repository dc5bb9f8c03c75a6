import numpy as np
import pytest
from scipy.io import netcdf_file

from conftest import DATA
from kovats.retention.check import find_faults
from kovats.retention.ladder import Ladder
from kovats.retention.members import member_named
from ladder_numbering import false_alarms, outcome
from simulation import SIGMA, elution_times

OVEN = [(0, 50), (2, 50), (30, 330)]
CARBONS = np.arange(8, 31)
TIMES = elution_times(CARBONS, OVEN, 1.2).round(3)


def peak_list(times, areas=None):
    areas = np.full(len(times), 1000) if areas is None else areas
    return "RT,Area\n1.3,900000\n" + "".join(
        f"{t:.3f},{a:.0f}\n" for t, a in zip(times, areas, strict=True)
    )


def rungs(result):
    return dict(zip(map(int, result["carbon_number"]), result.numbers("rt"), strict=True))


def test_simulated_sigma_runs_need_no_anchor():
    assert [outcome(seed) for seed in range(15)] == ["right"] * 15


def test_an_oven_hold_is_no_fault():
    assert false_alarms(40) == 0


@pytest.mark.parametrize(
    ("times", "kind", "names"),
    [
        (np.delete(TIMES, 9), "skipped", "C16/C17"),
        (np.insert(TIMES, 10, TIMES[9] + 0.03), "doubled", "C17/C18"),
        (np.insert(TIMES, 10, TIMES[9] + 0.3), "doubled", "C17/C18"),
        (TIMES + 0.3 * (CARBONS == 17), "mislabelled", "C17 "),
    ],
)
def test_a_fault_is_reported_by_name(times, kind, names):
    (fault,) = find_faults(Ladder.of(800 + 100 * np.arange(len(times)), times))
    assert fault.kind == kind
    assert fault.message.startswith(names)


def test_a_member_without_a_peak_is_stepped_over(kovats):
    kept = CARBONS != 15
    result = kovats("ladder", kovats.file(peak_list(TIMES[kept])), "--anchor", f"C20={TIMES[12]}")
    assert rungs(result) == dict(zip(CARBONS[kept], TIMES[kept], strict=True))
    assert "no peak for C15" in result.messages


@pytest.mark.parametrize(
    ("mix", "members"),
    [
        ("even-c10-c40", range(10, 31, 2)),
        ("fame-c8-c30", [8, 9, *range(10, 31, 2)]),
        ("c8-c20", range(10, 21)),
    ],
)
def test_mixes(kovats, mix, members):
    kept = np.isin(CARBONS, members)
    result = kovats(
        "ladder", kovats.file(peak_list(TIMES[kept])), "--mix", mix, "--anchor", f"C12={TIMES[4]}"
    )
    assert rungs(result) == dict(zip(CARBONS[kept], TIMES[kept], strict=True))
    assert set(result["ri_scale"]) == {"fame" if "fame" in mix else "alkane"}


def test_an_isothermal_run(kovats):
    times = 1.2 + 0.5 * 2.0 ** np.arange(6)
    text = peak_list([*times, 4.1, 12], [*[1000] * 6, 90, 150])
    assert rungs(kovats("ladder", kovats.file(text), "--first", 8)) == dict(enumerate(times, 8))


def test_the_label_is_never_counted_from(kovats):
    assert "--anchor" in kovats.refuses(
        "ladder", kovats.file(peak_list(TIMES[:13])), "--mix", "c8-c20"
    )
    # C10-C24 and C15-C29 have their doubled members in the same places.
    short = peak_list(TIMES[2:17], 1000 * (1 + (SIGMA[2:17] % 5 == 0)))
    assert "--anchor" in kovats.refuses("ladder", kovats.file(short), "--mix", "sigma-r8769")


def test_wrong_anchors_are_refused(kovats):
    run = DATA / "ladder_run.csv"
    assert "is C14, not C15" in kovats.refuses("ladder", run, "--anchor", "C12=12.5 C15=20.8")
    assert "no member" in kovats.refuses("ladder", run, "--anchor", "C12=750")
    assert "C12=4.57" in kovats.refuses("ladder", run, "--anchor", "twelve")


def test_molecular_ions(kovats):
    records = (
        f"Name: peak\nRT: {time}\nNum Peaks: 5\n57 999\n71 600\n85 400\n86 25\n{14 * carbon + 2} "
        f"{30 * (carbon < 20)}\n\n"
        for carbon, time in zip(CARBONS[2:], TIMES[2:], strict=True)
    )
    assert rungs(kovats("ladder", kovats.file("".join(records)))) == dict(
        zip(CARBONS[2:], TIMES[2:], strict=True)
    )


@pytest.mark.parametrize("overlap", [0, 2])
def test_two_injections_merge(kovats, overlap):
    runs = [kovats.file(peak_list(times)) for times in (TIMES[: 13 + overlap], TIMES[13:])]
    assert rungs(kovats("ladder", *runs, "--anchor", f"C12={TIMES[4]}")) == dict(
        zip(CARBONS, TIMES, strict=True)
    )


@pytest.mark.parametrize("kind", ["columns", "shimadzu", "andi"])
def test_a_trace(kovats, kind):
    clock = np.arange(0, 32, 0.004)
    signal = (
        50
        + clock**2
        + 9e5 * np.exp(-(((clock - 1.3) / 0.1) ** 2))
        + np.random.default_rng(1).normal(0, 8, len(clock))
    )
    signal += sum(4000 * np.exp(-(((clock - time) / 0.03) ** 2)) for time in TIMES)
    text = "".join(
        f"{time:.3f}\t{reading:.0f}\n" for time, reading in zip(clock, signal, strict=True)
    )
    if kind == "shimadzu":
        text = (
            "[Header]\nVersion\t5\n\n[Chromatogram (Ch1)]\nInterval(msec)\t240\nStart "
            "Time(min)\t0\nR.Time (min)\tIntensity\n" + text
        )
    path, unit = kovats.file(text), 1
    if kind == "andi":
        with netcdf_file(path, "w") as file:
            file.createDimension("point_number", len(clock))
            file.createVariable("ordinate_values", "f", ("point_number",))[:] = signal
            file.createVariable("actual_sampling_interval", "f", ()).data[()] = 0.24
        unit = 60
    plot = kovats.folder / "plot.png"
    found = rungs(kovats("ladder", path, "--anchor", f"C12={TIMES[4] * unit}", "--plot", plot))
    assert found == pytest.approx(dict(zip(CARBONS, TIMES * unit, strict=True)), abs=0.002 * unit)
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_markers_in_a_sample_that_has_indices_of_its_own(kovats):
    text = (
        "Name,RT,RI,Area\nC10,5,1003.2,9\npinene,6,1051.7,5\n2-methylundecane,7,1163,5\n"
        "x,7.5,1170.5,1\nn-Dodecane,9,1201.9,9\n"
    )
    result = kovats("ladder", kovats.file(text))
    assert (rungs(result), result["retention_index"]) == ({10: 5, 12: 9}, ["1000", "1200"])


@pytest.mark.parametrize(
    "name",
    [
        "2-Methyldecane",
        "Decanal",
        "1-Decene",
        "C10H20",
        "C18:1",
        "Isooctane",
        "Cyclohexane",
        "methyl oleate",
        "Decane, 2-methyl-",
        "Methyl acetate-d3",
        "12",
    ],
)
def test_what_is_no_rung(name):
    assert member_named(name) is None


def test_a_late_peak_does_not_pass_for_a_member_that_never_eluted(kovats):
    times = [*TIMES[:15], TIMES[14] + 0.72 * (TIMES[15] - TIMES[14])]
    assert max(rungs(kovats("ladder", kovats.file(peak_list(times)), "--first", 8))) == 22
