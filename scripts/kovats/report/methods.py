"""A methods paragraph that says only what the result tables record."""

import re
from collections.abc import Sequence
from statistics import median

from kovats import __version__
from kovats.report.peaks import Record
from kovats.report.references import CITED_PER_COMPOUND

_METHODS = {
    "linear": "by linear interpolation (van den Dool and Kratz, 1963)",
    "kovats": "by logarithmic interpolation of adjusted retention times (Kováts, 1958)",
    "spline": "by monotone cubic interpolation",
}
_STANDARDS = {
    "alkane": "n-alkanes",
    "fame": "saturated fatty acid methyl esters (100 × the carbon number of the acid)",
    "fiehn": "fatty acid methyl esters on the Fiehn scale",
    "lee": "aromatic hydrocarbons on the Lee scale",
    "custom": "reference compounds with assigned indices",
}


def _and(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _numbers(texts: Sequence[str]) -> list[float]:
    return [float(text) for text in texts if re.fullmatch(r"-?\d+(?:\.\d+)?", text)]


def _range(values: Sequence[float], style: str) -> str:
    low, high = format(min(values), style), format(max(values), style)
    return low if low == high else f"{low} to {high}"


def paragraph(record: Record, samples: int, tolerance: float, least_probability: float) -> str:
    sentences = [*_indices(record), *_identification(record, least_probability)]
    if "of all" in record["areas"]:
        sentences.append(
            "Area percentages are shares of the summed area of each sample's peaks, without "
            "response factors."
        )
    if "of indexed" in record["areas"]:
        sentences.append(
            "Area percentages are shares of the summed area of the peaks that have an index, "
            "without response factors."
        )
    if "as given" in record["areas"]:
        sentences.append("Area percentages are as exported by the instrument's software.")
    if samples > 1:
        sentences.append(
            f"The {samples} samples were aligned by compound, and unknown peaks by index within "
            f"{tolerance:g} units; the measured index is their mean."
        )
    return " ".join(sentences)


def _indices(record: Record) -> list[str]:
    methods = [_METHODS[method] for method in record["ri_method"] if method in _METHODS]
    if not methods:
        return [
            "Retention indices were taken as given in the input and processed with kovats "
            f"{__version__}."
        ]
    carbons = [
        int(number) for rungs in record["ri_rungs"] for number in re.findall(r"C(\d+)", rungs)
    ]
    used = (
        f" (C{min(carbons)} to C{max(carbons)} enclose the peaks)"
        if carbons and "extrapolated" not in record["ri_status"]
        else ""
    )
    standards = (
        _and([_STANDARDS.get(scale, scale) for scale in record["ri_scale"]])
        or "reference compounds"
    )
    sentences = [
        f"Retention indices were calculated with kovats {__version__} {_and(methods)} between "
        f"{standards}{used}."
    ]
    if "kovats" in record["ri_method"] and (holdups := _numbers(record["holdup_time"])):
        sentences.append(
            f"The hold-up time was {_range(holdups, '.4g')} {_and(record['unit'])}".rstrip() + "."
        )
    if drifts := _numbers(record["ri_drift"]):
        sentences.append(
            "Ladder times were interpolated between injections before and after the samples, "
            f"which differed by at most {max(map(abs, drifts)):.1f} index units."
        )
    if "extrapolated" in record["ri_status"]:
        sentences.append("Indices outside the ladder were extrapolated and are marked so.")
    if record["ri_warning"]:
        sentences.append(
            "The ladder check found a suspect rung; the indices that it affects are marked."
        )
    return sentences


def _identification(record: Record, least_probability: float) -> list[str]:
    if not record["tool"]:
        return []
    libraries = (
        _and([name.replace("built-in", "the built-in library") for name in record["library_name"]])
        or "a library"
    )
    phase = f" for {_and(record['library_phase'])} columns" if record["library_phase"] else ""
    sentences = []
    if "verify" in record["tool"]:
        sentences.append(
            f"Tentative names were checked against the indices{phase} in {libraries}, allowing for "
            "the spread between laboratories; peaks whose name was excluded are listed as unknown."
        )
    if "match" in record["tool"]:
        evidence = (
            "the index and the cosine similarity of the mass spectrum"
            if record["spectra"]
            else "the index alone"
        )
        prior = ", favouring often reported compounds" if "frequency" in record["prior"] else ""
        sentences.append(
            f"Candidates{phase} from {libraries} were ranked by probability (p) from "
            f"{evidence}{prior}; a peak is named where p is at least {least_probability:g}."
        )
    if offsets := _numbers(record["offset"]):
        sentences.append(
            f"Each run's offset from the library (median {median(offsets):+.1f} units) was fitted "
            "and allowed for; the indices shown are not corrected for it."
        )
    sentences.append(
        "A literature index is the median over laboratories, with their standard deviation and "
        f"number; up to {CITED_PER_COMPOUND} of its sources are cited. Agreement of indices "
        "supports an identification but does not prove it."
    )
    return sentences
