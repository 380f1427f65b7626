"""Starts `orthosolid review`, and works its page in Chromium with the mouse and the keyboard alone."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

Point = tuple[float, float]

# A backstop for a busy machine. No check depends on how long anything takes.
PATIENCE_MS = 180_000
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
ON_SCREEN = """(point) => {
    const { sheet } = workbench.page;
    const { x, y } = new DOMPoint(...sheet.linework.toPicture(point)).matrixTransform(sheet.root.getScreenCTM());
    return [x, y];
}"""


@contextmanager
def chromium() -> Iterator[Browser]:
    """`CHROMIUM` names the program if it is not `chromium`."""
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if not program:
        raise SystemExit("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@contextmanager
def served(binary: Path, folder: Path, name: str = "checker") -> Iterator[str]:
    """Gives the server's address, and kills it afterwards without warning."""
    command = [str(binary), "review", str(folder), "--no-open", "--name", name]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().strip()
        finally:
            server.kill()


class Checker:
    """Somebody at a browser of their own. Points are in the sheet's coordinates, and each action is counted."""

    def __init__(self, browser: Browser, address: str) -> None:
        self.address = address
        self.page: Page = browser.new_context(viewport={"width": 1440, "height": 900}).new_page()
        self.page.set_default_timeout(PATIENCE_MS)
        self.errors: list[str] = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error.stack)))
        self.clicks = self.keys = 0

    def open(self, path: str = "") -> None:
        self.page.goto(self.address + path)
        if path.endswith(".html"):
            self.wait()

    def wait(self) -> None:
        """Until all is saved and converted."""
        self.page.wait_for_selector("body[data-state=ready]", state="attached")
        assert not self.errors, self.errors

    def text(self, selector: str) -> str:
        return self.page.inner_text(selector)

    def read(self, expression: str) -> Any:  # noqa: ANN401
        return self.page.evaluate(expression)

    def point_at(self, point: Point) -> None:
        self.page.mouse.move(*self.page.evaluate(ON_SCREEN, list(point)))

    def click_at(self, point: Point) -> None:
        self.point_at(point)
        self.page.mouse.down()
        self.page.mouse.up()
        self.clicks += 1

    def drag(self, start: Point, end: Point) -> None:
        self.point_at(start)
        self.page.mouse.down()
        self.point_at(end)
        self.page.mouse.up()
        self.clicks += 1

    def click(self, selector: str) -> None:
        self.page.click(selector)
        self.clicks += 1

    def button(self, group: str, label: str) -> None:
        self.click(f"#{group} button:has-text('{label}')")

    def press(self, key: str) -> None:
        self.page.keyboard.press(key)
        self.keys += 1

    def enter(self, selector: str, text: str) -> None:
        self.click(selector)
        for key in [*text, "Enter"]:
            self.press(key)

    def on_solid(self, across: float, down: float) -> Point:
        """The place on the screen at these shares of the solid's pane."""
        box = self.page.locator("#solid").bounding_box()
        assert box
        return box["x"] + across * box["width"], box["y"] + down * box["height"]
