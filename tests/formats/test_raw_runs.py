"""mzML, mzXML and ANDI. The right answers are what the simulated runs were made from."""

import gzip
import socket
from unittest import mock

import numpy as np
import pytest
from scipy.io import netcdf_file

import raw_run_files as runs
from conftest import DATA, needs_shared
from kovats.formats import source
from kovats.retention.mixes import MIXES
from kovats.retention.numbering import number_by_ions
from shared_data import REAL, rows_of

CARBONS = range(16, 26)
SIX_SCANS = [(1 + n / 100, np.array([57.0, 71.0]), np.array([10.0 * n, 5.0])) for n in range(6)]


def members(carbons=CARBONS):
    """The last two show no molecular ion."""
    return [(runs.time_of(c), runs.alkane(c, 0.01 * (c not in carbons[-2:]))) for c in carbons]


def assert_ladder(result, carbons=CARBONS, per_minute=1):
    assert result.numbers("carbon_number") == list(carbons)
    expected = [per_minute * runs.time_of(carbon) for carbon in carbons]
    assert result.numbers("rt") == pytest.approx(expected, abs=0.005 * per_minute)
    assert set(result["rt_unit"]) == {"min" if per_minute == 1 else "s"}


@pytest.mark.parametrize(
    ("write", "options", "points_per_mass"),
    [
        (runs.mzml, {"levels": (1, 2)}, 1),
        (runs.mzml, {"bits": 64, "packed": False, "unit": "second"}, 5),
        (runs.mzxml, {"levels": (1, 2), "packed": False}, 1),
        (runs.mzxml, {"bits": 64}, 1),
    ],
)
def test_a_raw_run_is_numbered_by_its_molecular_ions(kovats, write, options, points_per_mass):
    scans = runs.scans_of(members(), points_per_mass=points_per_mass)
    result = kovats("ladder", kovats.file("".join(write(scans, **options))))
    assert_ladder(result, per_minute=60 if "unit" in options else 1)


def andi_run(kovats, peaks, **options):
    path = kovats.file(b"")
    runs.write_andi(path, runs.scans_of(peaks), **options)
    return path


@pytest.mark.parametrize(
    ("carbons", "with_totals"),
    [(CARBONS, False), (range(10, 41, 2), True), ([*range(9, 15), *range(16, 23)], True)],
)
def test_andi_runs_of_whole_even_and_gapped_series(kovats, carbons, with_totals):
    path = andi_run(kovats, members(carbons), with_totals=with_totals)
    assert_ladder(kovats("ladder", path), carbons, 60)


def test_a_siloxane_in_step_is_no_member(kovats):
    siloxane = runs.spectrum_of({73: 2.0, 147: 1.0, 221: 0.8, 281: 0.6})
    path = andi_run(kovats, [(runs.time_of(15), siloxane), *members()])
    assert_ladder(kovats("ladder", path), per_minute=60)


def test_without_molecular_ions_an_anchor_is_asked_for(kovats):
    path = andi_run(kovats, [(runs.time_of(c), runs.alkane(c, 0)) for c in range(16, 36)])
    assert "nothing that says which is which" in kovats.refuses("ladder", path)


@pytest.mark.parametrize(
    ("seen", "expected"),
    [
        ([10, 11, 12, 13, 31, None, None, None], [10, 11, 12, 13, 14, 15, 16, 17]),
        ([10, 11, 12, 13, None, 14, 15, 16], [10, 11, 12, 13, 0, 14, 15, 16]),
        ([8, 10, 11, 12, 13, 14, None, None], [0, 10, 11, 12, 13, 14, 15, 16]),
        ([10, 11, 12, 13, 14, None, 17, None], [10, 11, 12, 13, 14, 0, 0, 0]),
        ([20, 20, 20, 20, 20, 20, 20, 20], None),
    ],
)
def test_counting_never_overrules_ions_that_show_a_slip(seen, expected):
    carbons = number_by_ions(np.arange(1.0, 9.0), seen, MIXES["alkanes"])
    assert (None if carbons is None else carbons.tolist()) == expected


@needs_shared
def test_all_rungs_of_a_real_run(kovats):
    folder = REAL / "ladder_runs" / "pygecko_mzml_C10-C34"
    result, truth = kovats("ladder", *folder.glob("*.mzML")), rows_of(folder / "assignment.tsv")
    assert result["carbon_number"] == [row["carbon_number"] for row in truth]
    assert result.numbers("rt") == pytest.approx([float(row["rt"]) for row in truth], abs=0.006)


@pytest.mark.parametrize("write", [runs.mzml, runs.mzxml])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_import_streams_the_total_ion_current_offline(kovats, monkeypatch, write, pack):
    monkeypatch.setattr(source, "MAX_FILE_BYTES", 100)
    network = mock.Mock(side_effect=OSError)
    for name in ("getaddrinfo", "create_connection"):
        monkeypatch.setattr(socket, name, network)
    monkeypatch.setattr(socket.socket, "connect", network)
    scans = [*SIX_SCANS, (1.06, np.zeros(0), np.zeros(0))]
    result = kovats("import", kovats.file(pack("".join(write(scans, levels=(1, 2))).encode())))
    assert result.numbers("intensity") == [5, 15, 25, 35, 45, 55, 0]
    assert result.numbers("rt") == pytest.approx([time for time, _, _ in scans])
    assert "left out 7 scans" in result.messages
    network.assert_not_called()


@pytest.mark.parametrize("write", [runs.mzml, runs.mzxml])
@pytest.mark.parametrize("is_external", [False, True])
@pytest.mark.parametrize("padding", [0, 100_000])
def test_no_entity_is_expanded(kovats, write, is_external, padding):
    entity = f'SYSTEM "{kovats.file("private").as_uri()}"' if is_external else '"private"'
    declaration = f"?><!-- <mzML {' ' * padding}--><!DOCTYPE run [<!ENTITY e {entity}>]>"
    text = "".join(write(SIX_SCANS)).replace("?>", declaration, 1).replace("<scan", "&e;<scan", 1)
    with mock.patch("lxml.etree.iterparse") as parse:
        message = kovats.refuses("import", kovats.file(text))
    assert ("damaged" if padding else "declares an XML document type") in message
    parse.assert_not_called()


@pytest.mark.parametrize("kept", [0.5, 0.98])
@pytest.mark.parametrize("kind", ["mzml", "mzxml", "gzip", "andi"])
def test_a_truncated_run_is_refused(kovats, kind, kept):
    path = kovats.file("".join((runs.mzxml if kind == "mzxml" else runs.mzml)(SIX_SCANS)))
    if kind == "andi":
        runs.write_andi(path, SIX_SCANS)
    data = gzip.compress(path.read_bytes()) if kind == "gzip" else path.read_bytes()
    assert "truncated" in kovats.refuses("import", kovats.file(data[: int(kept * len(data))]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("zlib compression", "MS-Numpress linear prediction compression", "uses MS-Numpress"),
        ('level" value="1"', 'level" value="2"', "no MS1 scans"),
        ("<binary>e", "<binary>A", "damaged"),
    ],
)
def test_what_cannot_be_read_is_named(kovats, old, new, message):
    text = "".join(runs.mzml(SIX_SCANS)).replace(old, new)
    assert message in kovats.refuses("import", kovats.file(text))


def test_a_raw_run_is_no_peak_list_but_a_trace(kovats):
    ladder = DATA / "orange_ladder.csv"
    for path in (andi_run(kovats, members()), kovats.file("".join(runs.mzml(SIX_SCANS)))):
        assert "not a peak list" in kovats.refuses("index", path, "--ladder", ladder)
        assert "not a peak list" in kovats.refuses("match", path, "--phase", "DB-5")
        assert "not a peak list" in kovats.refuses("parameters", path, "--holdup", 1)
    peaks = kovats("index", kovats.file("RT (min),Area\n5.0,10\n6.1,30\n"), "--ladder", ladder)
    report = kovats("report", peaks, "--trace", andi_run(kovats, members()))
    assert "detector signal from column 'intensity'" in report.messages


@pytest.mark.parametrize("missing", [-9999, 9.96921e36])
def test_andi_null_values_are_empty(kovats, missing):
    path = kovats.file(b"")
    with netcdf_file(path, "w") as file:
        file.createDimension("peak", 3)
        file.createVariable("peak_retention_time", "f", ("peak",))[:] = [256, 327.2, 397]
        file.createVariable("peak_area", "f", ("peak",))[:] = [10, missing, 70]
    result = kovats("import", path)
    assert (result.numbers("peak_area"), result["rt"]) == ([10, None, 70], ["256", "327.2", "397"])


def test_netcdf4_is_named(kovats):
    assert "classic netCDF" in kovats.refuses("import", kovats.file(b"\x89HDF\r\n\x1a\n\0\0"))


@pytest.mark.parametrize(
    "header", ["RT,Base peak intensity,z-axis,Scan", "Time,FID1A,m/z,Point", "Time,a,b,c"]
)
def test_the_signal_among_other_columns(kovats, header):
    times, apexes = np.arange(0.5, 6.5, 0.02), 1.0 + 0.9 * np.arange(6)
    signal = 500 + 9e4 * np.exp(-0.5 * ((times[:, None] - apexes) / 0.03) ** 2).sum(axis=1)
    rows = [
        f"{time:.2f},{level:.0f},{57 if 600 < level < 5e4 else 44},{number}\n"
        for number, (time, level) in enumerate(zip(times, signal, strict=True))
    ]
    result = kovats("ladder", kovats.file(f"{header}\n{''.join(rows)}"), "--first", 10)
    assert result.numbers("rt") == pytest.approx(apexes, abs=0.005)
