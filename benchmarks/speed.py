"""Whole processes, side by side with RIAssigner and matchms, after checking that results agree."""

import argparse
import compileall
import os
import re
import statistics
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

import speed_inputs as inputs
from kovats.arrays import Floats

CHECKOUT = Path(__file__).resolve().parents[1]
WORK = CHECKOUT / ".work"
FOLDER = WORK / "bench"
OURS, THEIRS = FOLDER / "ours.tsv", FOLDER / "theirs.tsv"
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


def show(job: str, ours: Cost, peer: Cost | None = None, target: str = "") -> None:
    beside = (
        f"{peer.seconds:.1f} s, {peer.megabytes:.0f} MB | {peer.seconds / ours.seconds:.1f}"
        if peer
        else " | "
    )
    print(
        f"| {job} | {ours.seconds:.2f} s, {ours.megabytes:.0f} MB | {beside} | {target} |",
        flush=True,
    )


def _indices(path: Path, kind: str) -> Floats:
    if kind == "msp":
        return np.array(
            re.findall(r"(?im)^RETENTION_?INDEX: *(\S+)", path.read_text()), dtype=float
        )
    return pl.read_csv(path, separator="," if path.suffix == ".csv" else "\t")[
        "retention_index"
    ].to_numpy()


def compare_index(job: str, peaks: Path, target: str, peer_repeats: int = 1) -> None:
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
    show(job, ours, peer, target)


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
    show("match, 500 x 5,000 spectra", ours, peer, "5 times, 300 MB")


def scaling() -> None:
    for tool in ("match", "verify"):
        for per_sample, shape in ((10**9, "one sample"), (100, "samples of 100")):
            for rows in (10_000, 100_000):
                cost = kovats(
                    tool,
                    inputs.named_indices(FOLDER, rows, per_sample),
                    "--phase",
                    "DB-5",
                    repeats=1,
                )
                show(f"{tool}, {rows:,} rows, {shape}", cost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--million", action="store_true", help="also run the peer on 1,000,000 peaks"
    )
    with_million = parser.parse_args().million
    FOLDER.mkdir(parents=True, exist_ok=True)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    compileall.compile_dir(CHECKOUT / "scripts", quiet=1)
    print("| Job | kovats | Peer | Times faster | Target |\n|---|---|---|---|---|")
    compare_index(
        "index, 100 peaks", inputs.peak_table(FOLDER, 100), "8 times, 120 MB", peer_repeats=3
    )
    compare_index("index, 100,000 peaks", inputs.peak_table(FOLDER, 100_000), "40 times, 200 MB")
    job, million, target = (
        "index, 1,000,000 peaks",
        inputs.peak_table(FOLDER, 1_000_000),
        "150 times, 500 MB",
    )
    if with_million:
        compare_index(job, million, target)
    else:
        show(job, kovats("index", million, "--ladder", inputs.ladder(FOLDER)), None, target)
    compare_index(
        "index, MSP of 20,000 spectra", inputs.spectra(FOLDER, 20_000), "20 times, 300 MB"
    )
    compare_search()
    show(
        "match, 10,000 x 100,000 spectra", search(10_000, 100_000, repeats=1)[0], None, "60 s, 2 GB"
    )
    scaling()


if __name__ == "__main__":
    main()
