"""Measures `orthosolid batch` on copies of a few sheets: throughput on one core and on two, and memory.

Needs Linux. Example: python3 scripts/batch_benchmark.py target/release/orthosolid 10000
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"
SHEETS_PER_FOLDER = 200
POLL_SECONDS = 0.05


@dataclass
class Run:
    seconds: float
    peak_kb: int


def make_archive(folder: Path, originals: list[Path], count: int) -> Path:
    for number in range(count):
        original = originals[number % len(originals)]
        copy = folder / str(number // SHEETS_PER_FOLDER) / f"{number}-{original.name}"
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(original, copy)
    return folder


def peak_kb(pid: int) -> int:
    """The most memory that the process has held. Its workers, which last one sheet each, are not counted."""
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) if found else 0


def run_batch(binary: Path, archive: Path, output: Path, cores: list[int], sheets: int) -> Run:
    pinned = ["taskset", "--cpu-list", ",".join(map(str, cores))]
    command = [*pinned, str(binary), "batch", str(archive), "-o", str(output), "--jobs", str(len(cores)), "--quiet"]
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(command) as batch:
        while batch.poll() is None:
            peak = max(peak, peak_kb(batch.pid))
            time.sleep(POLL_SECONDS)
    seconds = time.perf_counter() - start
    if batch.returncode != 0:
        sys.exit(f"the run ended with status {batch.returncode}")
    rows = (output / "summary.csv").read_bytes().count(b"\r\n") - 1
    if rows != sheets:
        sys.exit(f"the summary has {rows} rows for {sheets} sheets")
    return Run(seconds, peak)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the orthosolid executable")
    parser.add_argument("count", type=int, nargs="?", default=10_000, help="how many sheets (default: 10000)")
    parser.add_argument("--sheets", type=Path, nargs="+", help="the sheets to copy (default: the bracket fixtures)")
    args = parser.parse_args()
    originals = args.sheets or sorted(FIXTURES.glob("bracket*.d[xw][fg]"))
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2 or args.count < 10:
        sys.exit("this needs two cores and at least ten sheets")
    binary, tenth = args.binary.resolve(), args.count // 10

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        small = make_archive(scratch / "small", originals, tenth)
        large = make_archive(scratch / "large", originals, args.count)
        few = run_batch(binary, small, scratch / "few", cores, tenth)
        one = run_batch(binary, large, scratch / "one", cores[:1], args.count)
        shutil.rmtree(scratch / "one")
        two = run_batch(binary, large, scratch / "two", cores, args.count)
        again = run_batch(binary, large, scratch / "two", cores, args.count)

    print(f"{args.count} sheets, copied from {len(originals)}")
    for label, run in [("one core", one), ("two cores", two), ("two cores, all done", again)]:
        print(f"{label:20}{run.seconds:9.1f} s{args.count / run.seconds:9.1f} sheets/s{run.peak_kb / 1024:8.1f} MB")
    print(f"two cores give {one.seconds / two.seconds:.2f} times the throughput of one")
    growth = 1024 * (two.peak_kb - few.peak_kb) / (args.count - tenth)
    print(f"memory with {tenth} sheets is {few.peak_kb / 1024:.1f} MB; each further sheet adds {growth:.0f} bytes")


if __name__ == "__main__":
    main()
