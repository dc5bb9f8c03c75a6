"""Whole processes, beside RIAssigner and matchms (whose results must agree) and beside 1.0.0."""

import argparse
import compileall
import io
import os
import re
import statistics
import subprocess
import sys
import tarfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

import speed_inputs as inputs
from kovats.arrays import Floats
from study_inputs import study

CHECKOUT = Path(__file__).resolve().parents[1]
WORK = CHECKOUT / ".work"
FOLDER = WORK / "bench"
OURS, THEIRS = FOLDER / "ours.tsv", FOLDER / "theirs.tsv"
RELEASED = "cc80b6f"
PHASE = ("--phase", "DB-5")
Command = Sequence[str | Path]

# A child's peak memory counts that of the process it was forked from, so a small one forks it.
_MEASURE = """import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - start, peak / 1e6)
sys.exit(status != 0)"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def measure(command: Command, repeats: int) -> Cost:
    """The median time and the highest peak memory."""
    runs = []
    for _ in range(repeats):
        done = subprocess.run(
            [sys.executable, "-S", "-c", _MEASURE, *command], capture_output=True, text=True
        )
        if done.returncode:
            raise SystemExit(f"{command} failed:\n{done.stderr[-2000:]}")
        runs.append([float(figure) for figure in done.stdout.split()[-2:]])
    return Cost(statistics.median(run[0] for run in runs), max(run[1] for run in runs))


def kovats(*arguments: str | Path, repeats: int = 5) -> Cost:
    return measure([sys.executable, "-m", "kovats", *arguments, "-o", OURS], repeats)


def released(*arguments: str | Path, repeats: int) -> Cost:
    """The same job in 1.0.0, taken from this checkout's history, on the runtime that it needs."""
    folder = FOLDER / "released"
    if not folder.is_dir():
        archive = subprocess.check_output(
            ["git", "archive", RELEASED, "scripts", "tool_data"], cwd=CHECKOUT
        )
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        compileall.compile_dir(folder, quiet=1)
    settings = [f"PYTHONPATH={folder / 'scripts'}", "POLARS_FORCE_PKG=32"]
    return measure(["/usr/bin/env", *settings, sys.executable, "-m", "kovats", *arguments], repeats)


def show(job: str, ours: Cost, peer: Cost | None = None) -> None:
    beside = (
        f"{peer.seconds:.1f} s, {peer.megabytes:.0f} MB | {peer.seconds / ours.seconds:.1f}"
        if peer
        else " | "
    )
    print(f"| {job} | {ours.seconds:.2f} s, {ours.megabytes:.0f} MB | {beside} |", flush=True)


def _indices(path: Path, kind: str) -> Floats:
    if kind == "msp":
        return np.array(
            re.findall(r"(?im)^RETENTION_?INDEX: *(\S+)", path.read_text()), dtype=float
        )
    return pl.read_csv(path, separator="," if path.suffix == ".csv" else "\t")[
        "retention_index"
    ].to_numpy()


def compare_index(job: str, peaks: Path, peer_repeats: int = 1) -> None:
    kind, ladder = peaks.suffix[1:], inputs.ladder(FOLDER)
    theirs = THEIRS.with_suffix(peaks.suffix)
    theirs.unlink(missing_ok=True)  # its MSP writer appends
    peer = measure(
        [WORK / "riassigner/bin/python", "-m", "RIAssigner", "compute",
         "--reference", ladder, "csv", "seconds",
         "--query", peaks, kind, "seconds", "--method", "kovats", "--output", theirs],
        peer_repeats,
    )  # fmt: skip
    ours = kovats("index", peaks, "--ladder", ladder)
    # RIAssigner sorts by time, and the index rises with it.
    np.testing.assert_allclose(
        np.sort(_indices(OURS, kind)), np.sort(_indices(theirs, kind)), atol=0.006
    )
    show(job, ours, peer)


def search(queries: int, entries: int, repeats: int) -> tuple[Cost, list[Path], pl.DataFrame]:
    files = [inputs.spectra(FOLDER, queries, entries), inputs.spectra(FOLDER, entries)]
    cost = kovats("match", files[0], "--library", files[1], "--phase", "DB-5", repeats=repeats)
    firsts = pl.read_csv(OURS, separator="\t").filter(rank=1)
    np.testing.assert_array_equal(firsts["candidate"], firsts["NAME"])
    return cost, files, firsts


def compare_search() -> None:
    ours, files, firsts = search(500, 5000, repeats=5)
    peer = measure(
        [
            WORK / "matchms/bin/python",
            Path(__file__).with_name("matchms_search.py"),
            *files,
            THEIRS,
        ],
        3,
    )
    theirs = pl.read_csv(THEIRS, separator="\t")
    np.testing.assert_array_equal(firsts["candidate"], theirs["candidate"])
    np.testing.assert_allclose(firsts["spectral_score"], theirs["spectral_score"], atol=2e-4)
    show("match, 500 x 5,000 spectra", ours, peer)


def beside_the_release(job: str, *arguments: str | Path, repeats: int = 3) -> None:
    show(
        job,
        kovats(*arguments, repeats=repeats),
        released(*arguments, "-o", THEIRS, repeats=repeats),
    )


def whole_study() -> None:
    table, verified = study(FOLDER), FOLDER / "verified.tsv"
    beside_the_release("match, 300 samples of 200 peaks", "match", table, *PHASE)
    beside_the_release("verify, the same", "verify", table, *PHASE)
    # Both versions report the table that 1.0.0 verified.
    THEIRS.replace(verified)
    documents = ["--workbook", FOLDER / "report.xlsx", "--pdf", FOLDER / "report.pdf"]
    beside_the_release("report, the same", "report", verified, *map(str, documents))


def small_jobs() -> None:
    indices = CHECKOUT / "test-data" / "orange_indices.tsv"
    for tool in ("match", "verify"):
        beside_the_release(f"{tool}, one oil", tool, indices, *PHASE, repeats=5)


def unknown_names() -> None:
    for count in (200, 10_000):
        cost = kovats("verify", inputs.unknown_names(FOLDER, count), *PHASE, repeats=1)
        estimates = pl.read_csv(OURS, separator="\t", infer_schema=False)["estimated_ri"]
        if estimates.null_count() > count / 20:
            raise SystemExit("verify estimated too few of the names for its time to count.")
        show(f"verify, {count:,} names that need an estimate", cost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--million", action="store_true", help="also run the peer on 1,000,000 peaks"
    )
    with_million = parser.parse_args().million
    FOLDER.mkdir(parents=True, exist_ok=True)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    compileall.compile_dir(CHECKOUT / "scripts", quiet=1)
    print("| Job | kovats | Peer | Times faster |\n|---|---|---|---|")
    compare_index("index, 100 peaks", inputs.peak_table(FOLDER, 100), peer_repeats=3)
    compare_index("index, 100,000 peaks", inputs.peak_table(FOLDER, 100_000))
    job, million = "index, 1,000,000 peaks", inputs.peak_table(FOLDER, 1_000_000)
    if with_million:
        compare_index(job, million)
    else:
        show(job, kovats("index", million, "--ladder", inputs.ladder(FOLDER)))
    compare_index("index, MSP of 20,000 spectra", inputs.spectra(FOLDER, 20_000))
    compare_search()
    show("match, 10,000 x 100,000 spectra", search(10_000, 100_000, repeats=1)[0])
    print("\n| Job | kovats | 1.0.0 | Times faster |\n|---|---|---|---|")
    small_jobs()
    whole_study()
    for tool in ("match", "verify"):
        rows = inputs.named_indices(FOLDER, 100_000)
        beside_the_release(f"{tool}, 100,000 rows in one sample", tool, rows, *PHASE)
    unknown_names()


if __name__ == "__main__":
    main()
