"""Take the manual's screenshots: ``python -m docs.screenshots [NAME ...]``. Each is ``pictures/NAME.png``."""

import io
import re
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import nbformat
from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser import driving, servers
from tests.lessons.notebooks import write_lesson_of_the_manual

PICTURES = Path(__file__).resolve().with_name("pictures")
SCREEN = {"width": 1366, "height": 768}
# What follows the server's address in the link to each view.
VIEWS = {
    "overview": "",
    "memory-lab": "?panel=memory&picture_set=letters&picture_count=5&temperature=0&damage=0.1",
}
NAMES = (*VIEWS, "own-sliders", "own-lesson")


def screenshots(names: Iterable[str] = NAMES) -> None:
    lessons = {"own-sliders": _own_sliders, "own-lesson": _own_lesson}
    with tempfile.TemporaryDirectory() as folder:
        _write_example_as_lesson(Path(folder))
        write_lesson_of_the_manual(Path(folder))
        with servers.dashboard_server("--lessons", folder) as server, sync_playwright() as playwright:
            # With reduced motion, a film shows its last frame at once.
            page = servers.launch_chromium(playwright).new_page(viewport=SCREEN, reduced_motion="reduce")
            for name in names:
                png = (
                    _view(page, server.url + VIEWS[name])
                    if name in VIEWS
                    else lessons[name](page, server.url)
                )
                with Image.open(io.BytesIO(png)) as shot:
                    small = shot.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
                    small.save(PICTURES / f"{name}.png", optimize=True)


def _view(page: Page, url: str) -> bytes:
    servers.open_app(page, url)
    driving.settle(page)
    return page.screenshot()


def _write_example_as_lesson(folder: Path) -> None:
    """The first two examples of notebooks.md, of which the second calls ``ex.interact``."""
    text = PICTURES.with_name("notebooks.md").read_text(encoding="utf-8")
    code = "\n".join(re.findall(r"(?ms)^```python\n(.*?)^```", text)[:2])
    nbformat.write(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), folder / "sliders.ipynb"
    )


def _own_sliders(page: Page, server_url: str) -> bytes:
    _view(page, f"{server_url}lessons/sliders.ipynb")
    driving.press(page, "Pin curves")
    driving.type_value(page, "steepness", 10)
    page.mouse.move(0, 0)
    return page.locator(".dx-app").screenshot()


def _own_lesson(page: Page, server_url: str) -> bytes:
    _view(page, f"{server_url}lessons/noise.ipynb")
    page.get_by_role("textbox", name="Your prediction").fill("Yes, a little.")
    driving.type_value(page, "spike_strength", 0.8)
    page.get_by_label("Answer", exact=True).fill("1.75")
    page.get_by_role("button", name="Check").click()
    page.get_by_text("is right").wait_for()
    page.mouse.move(0, 0)
    height = page.evaluate("document.querySelector('.dx-exercise').getBoundingClientRect().bottom + scrollY")
    return page.screenshot(
        full_page=True, clip={"x": 0, "y": 0, "width": SCREEN["width"], "height": height + 16}
    )


if __name__ == "__main__":
    screenshots(sys.argv[1:] or NAMES)
