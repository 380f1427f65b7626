"""Runs the Windows build under Wine, as an office would. `check.sh` builds it and calls this."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.error
import urllib.request
from pathlib import Path
from typing import Any

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
PROGRAMS = Path(sys.argv[1]).resolve()
ORTHOSOLID = ["wine", str(PROGRAMS / "orthosolid.exe")]
ARCHIVE = "R&D archive"
# With the folders above it, this passes the 260 characters that Windows allows without a special prefix.
DEEP = "/".join(["a folder with a long name " + "x" * 60] * 3)
BATCH = ["batch", ARCHIVE, "-o", "solids\\", "--no-repair", "--jobs", "1"]
FAULTY = "gears/faulty.dxf"
MISSING_LINE = {"added-lines": [{"role": "hidden", "from": [50, 147], "to": [59, 147]}]}


def run(*arguments: str, exits: int = 0) -> str:
    command = [*ORTHOSOLID, *arguments]
    ran = subprocess.run(command, check=False, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert ran.returncode == exits, (arguments, ran.returncode, ran.stdout, ran.stderr)
    return ran.stdout + ran.stderr


def start(*arguments: str) -> subprocess.Popen[str]:
    command = [*ORTHOSOLID, *arguments]
    return subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def first_line(process: subprocess.Popen[str]) -> str:
    assert process.stdout
    return process.stdout.readline().strip()


def report(path: str) -> Any:  # noqa: ANN401
    return json.loads(Path(path).read_text())


def converted(output: str) -> int:
    return len(re.findall(r"^\[\d+/\d+", output, re.MULTILINE))


def make_archive() -> None:
    names = ["a.dwg", "Чертёж №1.dwg", "gears/b [2].dwg", "gears/c.dwg", f"{DEEP}/d.dwg"]
    for name, original in [*((name, "bracket.dwg") for name in names), (FAULTY, "bracket-faulty.dxf")]:
        Path(ARCHIVE, name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(FIXTURES / original, Path(ARCHIVE, name))


def convert() -> None:
    for _ in ("written", "replaced"):
        run("convert", f"{ARCHIVE}\\a.dwg", "-o", "one\\", "--report", "one\\a.json", "--strict")
    solid, expected = report("one/a.json")["solutions"][0], report(str(FIXTURES / "expected.json"))["bracket.dwg"]
    assert solid["step"] == "a.step" and abs(solid["volume"] / expected["volume"] - 1) < 1e-6
    assert "MANIFOLD_SOLID_BREP" in Path("one/a.step").read_text()
    run("convert", f"{ARCHIVE}\\a.dwg", "-o", "NUL", "--strict")
    assert "is an input" in run("audit", f"{ARCHIVE}\\{FAULTY}", "--fixed", f"{ARCHIVE}\\{FAULTY}".upper(), exits=2)


def wildcards() -> None:
    assert run("audit", f"{ARCHIVE}\\g*\\*.DWG").count("no findings") == 2
    assert "no file matches" in run("batch", f"{ARCHIVE}\\*.pdf", "-o", "none", exits=2)


def a_printed_command() -> None:
    run("convert", f"{ARCHIVE}\\a.dwg", "-o", "my solids\\a.step", "--layer", "A, B=ignore", "--html", "page.html")
    found = re.search(r'application/json">(.*?)</script>', Path("page.html").read_text(), re.DOTALL)
    assert found
    Path("again.bat").write_text(json.loads(found[1])["command"] + " --pick 1\r\n")
    environment = {**os.environ, "WINEPATH": "Z:" + str(PROGRAMS).replace("/", "\\")}
    subprocess.run(["wine", "cmd", "/c", "again.bat"], env=environment, check=True, capture_output=True)
    assert Path("picked.step").read_bytes() == Path("my solids/a.step").read_bytes()


def a_resumed_batch() -> None:
    with start(*BATCH) as killed:
        assert first_line(killed).startswith("[1/6")
        killed.kill()
    assert not Path("solids/summary.csv").exists()
    output = run(*BATCH)
    assert 1 <= converted(output) <= 5 and "6 sheets: 5 exact, 0 ambiguous, 0 repaired, 1 failed" in output, output
    assert converted(run(*BATCH)) == 0 and Path(f"solids/{DEEP}/d.dwg.step").exists()
    assert converted(run("batch", f"{ARCHIVE}\\GEARS\\C.DWG", *BATCH[2:])) == 0
    assert "\ngears/c.dwg,exact," in Path("solids/summary.csv").read_text()


def locks() -> None:
    with start(*BATCH, "--redo") as first:
        assert first_line(first).startswith("[1/6")
        assert "another run is writing" in run(*BATCH, exits=2)
        first.communicate()


def a_table_that_is_open() -> None:
    holder = ["wine", str(PROGRAMS / "hold_open.exe"), "solids\\summary.csv"]
    with subprocess.Popen(holder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as spreadsheet:
        assert first_line(spreadsheet) == "held"
        Path("solids/a.dwg.toml").write_text("scale = 2\r\n")
        assert "close it there" in run(*BATCH, exits=2)
    assert converted(run(*BATCH)) == 0 and ",yes," in Path("solids/summary.csv").read_text()


def review() -> None:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with start("review", "solids", "--no-open") as server:
        try:
            address = first_line(server)

            def get(path: str, body: object = None) -> bytes:
                data = None if body is None else json.dumps(body).encode()
                request = urllib.request.Request(address + path, data, {"Origin": address.rsplit("/", 2)[0]})
                with opener.open(request) as answer:
                    return bytes(answer.read())

            def ask(action: str, body: object = None) -> Any:  # noqa: ANN401
                return json.loads(get(f".orthosolid/{action}/{FAULTY}", body))

            assert FAULTY.encode() in get("") and b"review.js" in get(f"{FAULTY}.html")
            ask("settings", {"revision": ask("sheet")["revision"], "settings": MISSING_LINE})
            state = ask("convert", {})
            assert state["status"] == "exact", state["message"]
            ask(
                "sign",
                {"revision": state["revision"], "solid": state["solid"], "verdict": "accepted", "name": "checker"},
            )
            assert get(f"{FAULTY}.step") == Path(f"solids/{FAULTY}.step").read_bytes()
            for path in ("..%5Cone%5Ca.step", "Z%3A/a.step", "a.dwg%3Astream.step"):
                try:
                    raise AssertionError(get(path))
                except urllib.error.HTTPError as refusal:
                    assert refusal.code == 404
        finally:
            server.kill()
    output = run(*BATCH)
    assert converted(output) == 0 and "6 exact" in output and "1 accepted" in output, output


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        make_archive()
        for step in (convert, wildcards, a_printed_command, a_resumed_batch, locks, a_table_that_is_open, review):
            step()
            print(f"ok: {step.__name__.replace('_', ' ')}", flush=True)


if __name__ == "__main__":
    main()
