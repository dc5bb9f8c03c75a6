"""Simulated GC-MS runs of a ladder, written as mzML, mzXML and ANDI-MS."""

import base64
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy.io import netcdf_file

from kovats.arrays import Floats

# Minutes, masses and intensities.
Scan = tuple[float, Floats, Floats]

MASSES = np.arange(35, 620)
_BLEED = {73: 0.4, 207: 1.0, 208: 0.2, 267: 0.1, 268: 0.03, 281: 0.5, 282: 0.15, 355: 0.1}
_PEAK_SD = 0.012


def time_of(carbon: float) -> float:
    return 1.0 + 0.5 * (carbon - 8) - 0.004 * (carbon - 8) ** 2


def spectrum_of(ions: dict[int, float]) -> Floats:
    return np.array([ions.get(mass, 0.0) for mass in MASSES.tolist()])


def alkane(carbon: int, molecular_ion: float) -> Floats:
    """Alkyl ions with their alkenyl and carbon-13 neighbours, falling from m/z 57."""
    ions = {14 * carbon + 2: molecular_ion, 14 * carbon + 3: 0.011 * carbon * molecular_ion}
    for size in range(3, carbon - 1):
        level = 0.55 ** abs(size - 4) + 0.01
        alkyl = 14 * size + 1
        ions |= {alkyl - 2: 0.2 * level, alkyl - 1: 0.15 * level}
        ions |= {alkyl: level, alkyl + 1: 0.011 * size * level}
    return spectrum_of(ions)


def scans_of(
    peaks: Sequence[tuple[float, Floats]], step: float = 0.008, points_per_mass: int = 1
) -> Iterator[Scan]:
    """Peaks on a rising column bleed, with counting noise, stray spikes and a threshold."""
    random = np.random.default_rng(1)
    apexes, spectra = np.array([time for time, _ in peaks]), np.array([one for _, one in peaks])
    offsets = np.linspace(-0.3, 0.3, points_per_mass + 2)[1:-1]
    end, bleed = apexes.max() + 0.4, spectrum_of(_BLEED)
    for time in np.arange(apexes.min() - 0.3, end, step):
        heights = 2e4 * np.exp(-0.5 * ((time - apexes) / _PEAK_SD) ** 2)
        counts = random.poisson(heights @ spectra + 3e3 * (time / end) ** 4 * bleed + 1.0)
        counts[random.integers(len(counts), size=3)] += 150
        seen = counts > 5
        masses = (1.0011 * MASSES[seen, None] + offsets).ravel()
        yield float(time), masses, np.repeat(counts[seen] / len(offsets), len(offsets))


def _encoded(values: Floats, dtype: str, packed: bool) -> str:
    data = values.astype(dtype).tobytes()
    return base64.b64encode(zlib.compress(data) if packed else data).decode()


def _term(accession: str, name: str, value: object = "", unit: str = "") -> str:
    return f'<cvParam cvRef="MS" accession="MS:{accession}" name="{name}" value="{value}"{unit}/>'


def _mzml_array(values: Floats, term: str, bits: int, packed: bool) -> str:
    width = _term({32: "1000521", 64: "1000523"}[bits], f"{bits}-bit float")
    packing = ("1000574", "zlib compression") if packed else ("1000576", "no compression")
    binary = f"<binary>{_encoded(values, f'<f{bits // 8}', packed)}</binary>"
    return f"<binaryDataArray>{width}{_term(*packing)}{term}{binary}</binaryDataArray>"


def mzml(
    scans: Iterable[Scan],
    bits: int = 32,
    packed: bool = True,
    unit: str = "minute",
    levels: Sequence[int] = (1,),
) -> Iterator[str]:
    """Each scan is written once for each MS level, and is a hundred times larger at level 2."""
    code, factor = {"minute": ("0000031", 1), "second": ("0000010", 60)}[unit]
    stated = f' unitCvRef="UO" unitAccession="UO:{code}" unitName="{unit}"'
    yield (
        '<?xml version="1.0" encoding="utf-8"?>\n<mzML xmlns="http://psi.hupo.org/ms/mzml" '
        'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="1.1.9" '
        'xsi:schemaLocation="http://psi.hupo.org/ms/mzml http://schema.invalid/mzML.xsd">'
        '<cvList count="1"><cv id="MS" URI="http://vocabulary.invalid/ms.obo"/></cvList>'
        '<run id="ladder"><spectrumList>\n'
    )
    for number, (time, masses, intensities) in enumerate(scans):
        for level in levels:
            yield (
                f'<spectrum id="scan={number}.{level}" defaultArrayLength="{len(masses)}">'
                + _term("1000511", "ms level", level)
                + f"<scanList><scan>{_term('1000016', 'scan start time', time * factor, stated)}"
                + "</scan></scanList><binaryDataArrayList>"
                + _mzml_array(masses, _term("1000514", "m/z array"), bits, packed)
                + _mzml_array(
                    intensities * 100 ** (level - 1),
                    _term("1000515", "intensity array"),
                    bits,
                    packed,
                )
                + "</binaryDataArrayList></spectrum>\n"
            )
    yield "</spectrumList></run></mzML>\n"


def mzxml(
    scans: Iterable[Scan], bits: int = 32, packed: bool = True, levels: Sequence[int] = (1,)
) -> Iterator[str]:
    """Scans of a higher level are nested in the one before."""
    yield '<?xml version="1.0" encoding="ISO-8859-1"?>\n<mzXML><msRun>\n'
    for number, (time, masses, intensities) in enumerate(scans):
        pairs = _encoded(np.column_stack([masses, intensities]), f">f{bits // 8}", packed)
        for level in levels:
            yield (
                f'<scan num="{number * len(levels) + level}" msLevel="{level}" '
                f'peaksCount="{len(masses)}" retentionTime="PT{60 * time:.4f}S">'
                f'<peaks precision="{bits}" byteOrder="network" contentType="m/z-int" '
                f'compressionType="{"zlib" if packed else "none"}">{pairs}</peaks>'
            )
        yield "</scan>" * len(levels) + "\n"
    yield "</msRun></mzXML>\n"


def write_andi(path: Path, scans: Iterable[Scan], with_totals: bool = True) -> None:
    """Masses are stored as whole numbers with a scale factor, as older instruments do."""
    times, masses, intensities = zip(*scans, strict=True)
    counts = np.array([len(one) for one in masses])
    variables = {
        "scan_acquisition_time": ("d", "scan", 60 * np.array(times)),
        "total_intensity": (
            "d",
            "scan",
            [one.sum() if with_totals else -9999 for one in intensities],
        ),
        "scan_index": ("i", "scan", np.cumsum(counts) - counts),
        "point_count": ("i", "scan", counts),
        "mass_values": ("h", "point", np.round(20 * np.concatenate(masses))),
        "intensity_values": ("f", "point", np.concatenate(intensities)),
    }
    with netcdf_file(path, "w") as file:
        file.createDimension("scan", len(times))
        file.createDimension("point", counts.sum())
        for name, (kind, dimension, values) in variables.items():
            file.createVariable(name, kind, (dimension,))[:] = values
        file.variables["mass_values"].scale_factor = 0.05
