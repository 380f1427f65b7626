"""Tests `orthosolid review` in Chromium. Example: python3 scripts/review/check.py target/release/orthosolid"""

import csv
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from driver import Checker, Point, chromium, served
from playwright.sync_api import Browser

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
ANGLE_VOLUME = 40 * (80 * 10 + 30 * 20) - math.pi * 8 * 8 * 10
MARKUP = "<img src=x onerror=alert(1)>"


def line(start: Point, end: Point, layer: str = "OUTLINE") -> str:
    return f"0\nLINE\n8\n{layer}\n10\n{start[0]}\n20\n{start[1]}\n11\n{end[0]}\n21\n{end[1]}\n"


def circle(centre: Point, radius: float) -> str:
    return f"0\nCIRCLE\n8\nOUTLINE\n10\n{centre[0]}\n20\n{centre[1]}\n40\n{radius}\n"


def note(text: str) -> str:
    return f"0\nTEXT\n8\n0\n10\n100\n20\n70\n40\n2\n1\n{text}\n"


def polygon(*corners: Point) -> list[str]:
    return [line(a, b) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)]


def rectangle(x: float, y: float, width: float, height: float) -> list[str]:
    return polygon((x, y), (x + width, y), (x + width, y + height), (x, y + height))


def dxf(entities: list[str]) -> str:
    header = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n"
    return f"{header}0\nSECTION\n2\nENTITIES\n{''.join(entities)}0\nENDSEC\n0\nEOF\n"


def angle(*, without: tuple[str, ...] = (), plus: tuple[str, ...] = ()) -> str:
    """An L-shaped block, 80 by 40 by 30, with a hole through its foot, in third angle."""
    entities = [
        *polygon((0, 0), (80, 0), (80, 10), (30, 10), (30, 30), (0, 30)),
        *rectangle(0, 50, 80, 40),
        line((30, 50), (30, 90)),
        circle((55, 70), 8),
        *rectangle(100, 0, 40, 30),
        line((100, 10), (140, 10)),
        *(line((x, 0), (x, 10), "HIDDEN") for x in (47, 63, 112, 128)),
    ]
    assert all(entity in entities for entity in without)
    return dxf([entity for entity in entities if entity not in without] + list(plus))


@dataclass
class Office:
    """An archive in `in`, and its results in `out`."""

    binary: Path
    folder: Path
    browser: Browser

    @property
    def out(self) -> Path:
        return self.folder / "out"

    def put(self, name: str, content: str) -> None:
        (self.folder / "in").mkdir(exist_ok=True)
        (self.folder / "in" / name).write_text(content)

    def batch(self, *flags: str) -> str:
        command = [str(self.binary), "batch", "in", "-o", "out", *flags]
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def row(self, sheet: str) -> dict[str, str]:
        with (self.out / "summary.csv").open(encoding="utf-8-sig", newline="") as table:
            return next(row for row in csv.DictReader(table) if row["sheet"] == sheet)

    def solid(self, sheet: str) -> dict[str, Any]:
        solid: dict[str, Any] = json.loads((self.out / f"{sheet}.json").read_text())["solutions"][0]
        return solid


def a_failed_sheet_is_corrected_by_clicks_and_stays_accepted(office: Office) -> None:
    missing = (line((112, 0), (112, 10), "HIDDEN"), line((63, 0), (63, 10), "HIDDEN"), line((30, 50), (30, 90)))
    wrong = (line((63, 0), (63, 10)), line((30, 50), (30, 75)), line((30, 75), (30, 90)), line((0, 20), (30, 20)))
    scribbles = (line((8, 50), (14, 90)), line((14, 50), (20, 90)))
    office.put("a.dxf", angle(without=missing, plus=wrong + scribbles))
    office.put("b.dxf", "")
    office.put("good.dxf", angle())
    assert "2 failed" in office.batch("--no-repair")
    with served(office.binary, office.out) as address:
        checker = Checker(office.browser, address)
        checker.open()
        checker.click("#filters .failed")
        checker.click("#start")
        checker.wait()
        assert (checker.text("#status"), checker.text("#position")) == ("failed", "1 of 2")
        assert checker.page.is_disabled("#accept")
        checker.click_at((15, 20))
        checker.button("menu", "Ignore")
        checker.drag((22, 72), (6, 68))
        checker.button("menu", "Ignore")
        checker.click_at((63, 5))
        checker.button("menu", "Hidden")
        checker.wait()
        # Nothing in this view is in line with the line's place: it comes from the circle in the top view.
        checker.button("tools", "Line")
        checker.button("pens", "Hidden")
        checker.click_at((112.3, 0.3))
        checker.click_at((111.7, 9.8))
        checker.wait()
        assert checker.text("#status") == "exact", checker.text("#message")
        checker.click("#undo")
        checker.wait()
        assert checker.text("#status") == "failed" and not (office.out / "a.dxf.step").exists()
        checker.click("#redo")
        checker.wait()
        with checker.page.expect_download() as download:
            checker.click("#downloads a:has-text('STEP')")
        seen = Path(download.value.path()).read_bytes()
        checker.click("#accept")
        checker.page.wait_for_url("**/b.dxf.html")
        checker.wait()
        checker.click("#to-index")
        assert checker.text("#count") == "1 of 3 sheets" and checker.text("#checked") == "1 of 3 checked"
    settings = (office.out / "a.dxf.toml").read_text()
    assert '{ from = [112.0, 0.0], role = "hidden", to = [112.0, 10.0] }' in settings, settings
    assert "3 sheets unchanged" in office.batch("--no-repair")
    assert "1 accepted" in office.batch("--no-repair", "--redo")
    row = office.row("a.dxf")
    assert [row[key] for key in ("status", "corrected", "review", "reviewer")] == [
        "exact",
        "yes",
        "accepted",
        "checker",
    ]
    assert (office.out / "a.dxf.step").read_bytes() == seen and (office.out / "a.dxf.toml").read_text() == settings
    assert math.isclose(office.solid("a.dxf")["volume"], ANGLE_VOLUME)
    assert office.solid("a.dxf")["fingerprint"] == office.solid("good.dxf")["fingerprint"]


def a_plate_gets_its_thickness_its_size_and_a_hole_and_its_sign_off_lapses(office: Office) -> None:
    office.put("plate.dxf", dxf([*rectangle(0, 0, 60, 40), circle((15, 12), 4), line((20, 0), (20, -9))]))
    office.batch()
    with served(office.binary, office.out) as address:
        checker = Checker(office.browser, address)
        checker.open("plate.dxf.html")
        checker.enter("#thickness", "x")
        checker.wait()
        assert "`x` is no number" in checker.text("#notice")
        checker.enter("#thickness", "2,5")
        checker.wait()
        checker.click_at((40, 40))
        checker.enter("#true-length", "120")
        checker.wait()
        assert office.solid("plate.dxf")["size"] == [120, 2.5, 80]
        checker.press("a")
        checker.page.wait_for_selector(".row .accepted")
        checker.open("plate.dxf.html")
        checker.press("o")
        checker.click_at((45, 12.1))
        for key in ["1", "0", "Enter"]:
            checker.press(key)
        checker.wait()
        assert [hole["diameter"] for hole in office.solid("plate.dxf")["holes"]] == [10, 16]
        assert checker.text("#standing b") == "lapsed" and "since it was accepted" in checker.text("#standing")
        checker.press("Control+z")
        checker.wait()
        assert checker.text("#standing b") == "accepted"


def views_are_named_by_boxes_and_a_stretch_of_a_line_is_ignored(office: Office) -> None:
    office.put("a.dxf", angle(without=(line((80, 10), (30, 10)),), plus=(line((80, 10), (0, 10)),)))
    office.batch("--no-repair", "--view", "front=-5,45,85,95")
    with served(office.binary, office.out) as address:
        checker = Checker(office.browser, address)
        checker.open("a.dxf.html")
        checker.click("#fit")
        checker.button("tools", "View")
        boxes = {"Top": ((-4, 94), (84, 46)), "Right": ((96, 34), (144, -4)), "Front": ((-4, 34), (84, -4))}
        for name, box in boxes.items():
            assert not (office.out / "a.dxf.toml").exists()
            checker.drag(*box)
            checker.button("menu", name)
        checker.wait()
        assert checker.text("#status") == "failed"
        checker.button("tools", "Stretch")
        checker.click_at((15, 10))
        checker.press("x")
        checker.wait()
        clicked = (office.out / "a.dxf.toml").read_text()
        checker.click("#undo")
        checker.wait()
        checker.drag((0.2, 10.1), (29.7, 9.9))
        checker.press("x")
        checker.wait()
        assert sorted((office.out / "a.dxf.toml").read_text()) == sorted(clicked)
    assert math.isclose(office.solid("a.dxf")["volume"], ANGLE_VOLUME)


def a_note_is_ignored_and_taken_back(office: Office) -> None:
    office.put("a.dxf", dxf([*rectangle(0, 0, 130, 60), note("THICKNESS 5")]))
    office.batch()
    with served(office.binary, office.out) as address:
        checker = Checker(office.browser, address)
        checker.open("a.dxf.html")
        for label, status in [("Ignore", "failed"), ("As drawn", "exact")]:
            checker.click_at((108.8, 71))
            checker.button("menu", label)
            checker.wait()
            assert checker.text("#status") == status
    assert office.solid("a.dxf")["size"] == [130, 5, 60] and not (office.out / "a.dxf.toml").exists()


def a_finding_is_carried_out_by_one_click(office: Office) -> None:
    office.put("a.dxf", angle(without=(line((47, 0), (47, 10), "HIDDEN"),)))
    office.batch()
    with served(office.binary, office.out) as address:
        checker = Checker(office.browser, address)
        checker.open("a.dxf.html")
        assert checker.text("#status") == "repaired"
        checker.button("findings", "Add")
        checker.wait()
        assert checker.text("#status") == "exact"
        checker.click("#reset")
        checker.wait()
        assert checker.text("#status") == "repaired" and not (office.out / "a.dxf.toml").exists()


def a_finding_names_its_line_though_a_figure_has_moved_it(office: Office) -> None:
    # The step of 30 is called 31, so the stray line that prolongs it moves too.
    figure = "0\nDIMENSION\n8\n0\n70\n0\n1\n31\n10\n30\n20\n38\n13\n0\n23\n30\n14\n30\n24\n30\n"
    office.put("a.dxf", angle(plus=(line((30, 0), (30, 10), "HIDDEN"), figure)))
    office.batch()
    with served(office.binary, office.out) as address:
        checker = Checker(office.browser, address)
        checker.open("a.dxf.html")
        assert "(31, 0)" in checker.text("#findings"), checker.text("#findings")
        checker.button("findings", "Ignore")
        checker.wait()
        assert "no edge of the part" not in checker.text("#findings"), checker.text("#findings")


def lines_and_faces_point_at_each_other_and_the_solid_is_cut_and_measured(office: Office) -> None:
    office.put(
        "a.dxf", angle(without=(line((30, 50), (30, 90)),), plus=(line((30, 50), (30, 90), "<b>"), note(MARKUP)))
    )
    office.batch()
    with served(office.binary, office.out, MARKUP) as address:
        checker = Checker(office.browser, address)
        checker.open("a.dxf.html")
        checker.point_at((47, 5))
        assert "layer HIDDEN" in checker.text("#line-probe") and "gives bore Ø16" in checker.text("#line-probe")
        checker.point_at((30, 70))
        assert "layer <b>" in checker.text("#line-probe") and "gives plane at X 30" in checker.text("#line-probe")
        checker.button("poses", "Top")
        checker.read("workbench.page.solid.draw(2)")
        high, low = checker.on_solid(0.35, 0.5), checker.on_solid(0.72, 0.5)
        checker.page.mouse.move(*high)
        assert checker.text("#face-probe") == "plane at Z 30" and checker.text("#line-probe").startswith("6 lines")
        checker.click("#measure")
        for place in (high, low):
            checker.page.mouse.click(*place)
        assert checker.text("#face-probe").endswith("20 mm apart"), checker.text("#face-probe")
        for _ in "XYZ":
            checker.click("#cut")
        checker.page.wait_for_function("() => workbench.page.solid.raster.faces.includes(Raster.CUT)")
        checker.enter("#comment", "<i>x")
        checker.wait()
        assert checker.text("#history").startswith(f"{MARKUP}: <i>x") and not checker.page.locator("img, i").count()
        checker.open()
        assert checker.text(".row .review").strip() == "<i>x" and not checker.page.locator("i").count()


def a_rival_is_chosen_for_good(office: Office) -> None:
    office.put("a.dxf", (FIXTURES / "puzzles/cube-two-views.dxf").read_text())
    office.batch()
    with served(office.binary, office.out) as address:
        checker = Checker(office.browser, address)
        checker.open("a.dxf.html")
        checker.press("ArrowRight")
        chosen = checker.read("workbench.page.shown.measures.fingerprint")
        assert chosen != office.solid("a.dxf")["fingerprint"] and checker.page.is_disabled("#accept")
        differences = "({ faces, otherEdges }) => [faces.size > 0, otherEdges.length > 0]"
        assert checker.read(f"({differences})(workbench.page.solid.differences)") == [True, True]
        checker.click("#choose")
        checker.wait()
    office.batch("--redo")
    assert office.solid("a.dxf")["fingerprint"] == chosen


def two_reviewers_do_not_overwrite_each_other(office: Office) -> None:
    office.put("a.dxf", angle())
    office.batch()
    with served(office.binary, office.out, "first") as one, served(office.binary, office.out, "second") as other:
        first, second = Checker(office.browser, one), Checker(office.browser, other)
        for checker in (first, second):
            checker.open("a.dxf.html")
        first.enter("#scale", "1:2")
        first.wait()
        second.click("#accept")
        second.wait()
        assert "somebody else" in second.text("#notice") and second.page.input_value("#scale") == "1:2"
        assert second.text("#standing b") == "unchecked" and "160 × 80 × 60" in second.text("#facts")
        second.click("#reject")
        second.page.wait_for_selector(".row .rejected")
        first.click("#undo")
        first.wait()
        assert "somebody else" in first.text("#notice") and first.text("#standing b") == "rejected"
        first.click("#withdraw")
        first.wait()
        assert first.text("#standing b") == "unchecked"


def the_index_keeps_its_filter_when_going_back(office: Office) -> None:
    for name in ("gear-1.dxf", "gear-2.dxf", "shaft.dxf"):
        office.put(name, angle())
    office.batch()
    checker = Checker(office.browser, office.out.as_uri() + "/")
    checker.page.goto(checker.address + "index.html")
    checker.click("#reviews .unchecked")
    checker.page.fill("#search", "gear")
    checker.click(".row .name a")
    checker.page.wait_for_selector("#sheet")
    checker.page.go_back()
    checker.page.reload()
    assert (checker.text("#count"), checker.page.input_value("#search")) == ("2 of 3 sheets", "gear")
    assert checker.page.get_attribute("#reviews .unchecked", "aria-pressed") == "true" and not checker.errors


def the_command_on_a_stored_page_writes_beside_that_page(office: Office) -> None:
    office.put("it's.dxf", (FIXTURES / "puzzles/cube-two-views.dxf").read_text())
    archive = office.folder / "in"
    subprocess.run([office.binary, "batch", ".", "-o", "../out", "-q"], cwd=archive, check=True)
    checker = Checker(office.browser, "")
    checker.page.goto((office.out / "it's.dxf.html").as_uri())
    checker.press("ArrowRight")
    command = checker.text("#command").replace("orthosolid", '"$0"', 1)
    subprocess.run(["sh", "-c", command, office.binary], cwd=archive, check=True, capture_output=True)
    assert (office.out / "it's.dxf.picked.step").exists() and len(list(archive.iterdir())) == 1


CHECKS: list[Callable[[Office], None]] = [
    a_failed_sheet_is_corrected_by_clicks_and_stays_accepted,
    a_plate_gets_its_thickness_its_size_and_a_hole_and_its_sign_off_lapses,
    views_are_named_by_boxes_and_a_stretch_of_a_line_is_ignored,
    a_note_is_ignored_and_taken_back,
    a_finding_is_carried_out_by_one_click,
    a_finding_names_its_line_though_a_figure_has_moved_it,
    lines_and_faces_point_at_each_other_and_the_solid_is_cut_and_measured,
    a_rival_is_chosen_for_good,
    two_reviewers_do_not_overwrite_each_other,
    the_index_keeps_its_filter_when_going_back,
    the_command_on_a_stored_page_writes_beside_that_page,
]


def main() -> None:
    """Further arguments pick the checks whose names contain them."""
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with chromium() as browser:
        for check in CHECKS:
            if any(word in check.__name__ for word in sys.argv[2:] or [""]):
                with tempfile.TemporaryDirectory() as folder:
                    check(Office(Path(sys.argv[1]).resolve(), Path(folder), browser))
                for context in browser.contexts:
                    context.close()
                print(f"ok: {check.__name__.replace('_', ' ')}", flush=True)


if __name__ == "__main__":
    main()
