"""Times the index and a sign-off of `orthosolid review` on a large archive.

Example: python3 scripts/review/index_benchmark.py target/release/orthosolid 10000
"""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from check import angle
from driver import Checker, chromium, served

SHEETS_PER_FOLDER = 200
REPEATS = 5
NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def make_results(binary: Path, folder: Path, count: int) -> None:
    """Every second sheet is signed off."""
    names = [f"{number // SHEETS_PER_FOLDER}/{number}.dxf" for number in range(count)]
    for name in names:
        (folder / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "in" / name).write_text(angle())
    subprocess.run([binary, "batch", "in", "-o", "out", "--quiet"], cwd=folder, check=True)
    solid = json.loads((folder / "out/0/0.dxf.json").read_text())["solutions"][0]["fingerprint"]
    entry = {"verdict": "accepted", "name": "checker", "time": "2026-01-05T09:00:00Z", "solid": solid}
    for name in names[::2]:
        (folder / "out" / f"{name}.review.json").write_text(json.dumps({"format": 1, "entries": [entry]}))


def measure(label: str, action: Callable[[], object]) -> None:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    print(f"{label:32}{1000 * statistics.median(times):6.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the orthosolid executable")
    parser.add_argument("count", type=int, nargs="?", default=10_000, help="how many sheets (default: 10000)")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        make_results(args.binary.resolve(), Path(name), args.count)
        with chromium() as browser, served(args.binary.resolve(), Path(name) / "out") as address:
            checker = Checker(browser, address)

            def in_page(script: str) -> Callable[[], object]:
                return lambda: checker.read(f"{script}; {NEXT_FRAME}")

            def accept() -> None:
                with checker.page.expect_navigation():
                    checker.press("a")
                checker.wait()

            print(f"{args.count} sheets; the median of {REPEATS}")
            measure("load the index", lambda: checker.page.goto(address))
            measure("sort it by message", in_page("document.querySelector('[data-sort=message]').click()"))
            measure("scroll far", in_page("document.getElementById('table').scrollTop += 100000"))
            measure("filter it", in_page("document.querySelector('#reviews .unchecked').click()"))
            checker.click("#start")
            checker.wait()
            measure("accept, and show the next sheet", accept)


if __name__ == "__main__":
    main()
