"""Peak memory of `ladder` on a simulated profile run of over 1 GB, which is deleted afterwards."""

import sys
import tempfile
from pathlib import Path

import polars as pl

import raw_run_files as runs
from speed import measure

CARBONS = range(8, 41)
LEAST_BYTES, MOST_MEGABYTES = 1e9, 500


def main() -> None:
    peaks = [(runs.time_of(carbon), runs.alkane(carbon, 0.01)) for carbon in CARBONS]
    for write in (runs.mzml, runs.mzxml):
        with tempfile.TemporaryDirectory() as folder:
            run, ladder = Path(folder, "run"), Path(folder, "ladder.tsv")
            scans = runs.scans_of(peaks, step=0.001, points_per_mass=200)
            with run.open("w") as stream:
                stream.writelines(write(scans, bits=64, packed=False))
            size = run.stat().st_size
            cost = measure([sys.executable, "-m", "kovats", "ladder", run, "-o", ladder], 1)
            found = pl.read_csv(ladder, separator="\t")["carbon_number"].to_list()
        print(f"{write.__name__}: {size / 1e9:.2f} GB in {cost.megabytes:.0f} MB")
        if found != list(CARBONS) or size < LEAST_BYTES or cost.megabytes > MOST_MEGABYTES:
            raise SystemExit(f"missed the target; the rungs were {found}")


if __name__ == "__main__":
    main()
