"""One visitor's memory: ``python -m benchmarks.visitor``.

Figures are the resident memory of the visitor's kernel, in millions of bytes; a peak is the kernel's own
high-water mark, which needs Linux. Growth is taken over the second of two like rounds, each of 2,000 slider
moves and 100 panel changes, as the first also loads what each panel needs. Flat means under 2%.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil
from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.report import Row, run
from explorer.ui.panels import PANELS
from tests.browser import driving, servers

WIGGLE = """async ([moves, turn]) => {
  const app = document.querySelector(".dx-app");
  const sliders = [...app.querySelectorAll(".dx-main-controls input[type=range]")];
  for (let move = 0; move < moves; move++) {
    const slider = sliders[move % sliders.length];
    const step = 1 + Math.floor(move / sliders.length + turn) % 9;
    slider.dataset.home ??= slider.value;
    slider.value = Number(slider.dataset.home) + (move < moves - sliders.length ? step : 0);
    slider.dispatchEvent(new Event("input"));
    while (app.dataset.settled !== "true") await new Promise((resolve) => setTimeout(resolve, 2));
  }
}"""


@contextmanager
def visiting(browser: Browser, query: str = "") -> Iterator[tuple[Page, psutil.Process]]:
    with servers.dashboard_server() as server:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        # A kernel that has to compile is larger, and only the first after an install can be.
        subprocess.run([sys.executable, "-m", "explorer.server.warm"], check=True)
        servers.open_app(page, f"{server.url}?{query}")
        driving.settle(page)
        yield page, server.kernels()[0]
        problems = page.locator(".dx-problem").all_inner_texts()
        if problems:
            raise RuntimeError(problems)
        servers.leave(page)


def peak(kernel: psutil.Process) -> float:
    return int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{kernel.pid}/status").read_text())[1]) * 1024 / 1e6


def overview_rows(browser: Browser) -> Iterator[Row]:
    with visiting(browser) as (page, kernel):
        opening = peak(kernel)
        yield Row("memory on the Overview, with its recall", "≤ 220 MB", f"{opening:.0f} MB", opening <= 220)
        for name in PANELS["overview"].controls:
            for key in ["Home", *["ArrowRight"] * 8, *["PageUp"] * 10]:
                driving.slider(page, name).press(key)
                driving.settle(page)
            driving.press(page, "Reset")
        highest = peak(kernel)
    yield Row("the same, each slider taken end to end", "≤ 300 MB", f"peak {highest:.0f} MB", highest <= 300)


def largest_row(browser: Browser) -> Row:
    with visiting(browser, "grid=64&branches=5") as (page, kernel), tempfile.TemporaryDirectory() as folder:
        driving.type_value(page, "load", 1)
        driving.type_value(page, "load", 0.002)
        driving.open_panel(page, "memory")
        photo = np.full((6000, 8400, 3), 230, np.uint8)
        photo[:, :4200] = 20
        Image.fromarray(photo).save(path := Path(folder, "photo.png"))
        driving.upload(page, "Add pictures", "fitted to this grid", path)
        driving.press(page, "Store 1 picture")
        driving.open_panel(page, "retrieval")
        driving.type_value(page, "branches", 7)
        driving.press(page, "at the paper's N = 4000")
        highest = peak(kernel)
    what = "memory at the largest sizes: 64×64 with B=5 and α up to 1, a 50-megapixel upload, N=4000 with B=7"
    return Row(what, "≤ 900 MB", f"peak {highest:.0f} MB", highest <= 900)


def growth_row(browser: Browser) -> Row:
    names = [name for name, panel in PANELS.items() if panel.plots]
    with visiting(browser) as (page, kernel):
        session, sizes = page.context.new_cdp_session(page), []
        for _ in range(2):
            for turn in range(100):
                driving.open_panel(page, names[turn % len(names)], jobs=False)
                page.evaluate(WIGGLE, [20, turn])
            driving.settle(page)
            session.send("HeapProfiler.collectGarbage")
            sizes.append(
                (kernel.memory_info().rss / 1e6, session.send("Runtime.getHeapUsage")["usedSize"] / 1e6)
            )
    (before, page_before), (after, page_after) = sizes
    measured = f"{before:.0f} to {after:.0f} MB; the page's heap {page_before:.0f} to {page_after:.0f} MB"
    return Row(
        "memory over 2,000 slider moves and 100 panel changes", "flat", measured, after < 1.02 * before
    )


def measure() -> Iterator[Row]:
    with sync_playwright() as playwright:
        browser = servers.launch_chromium(playwright)
        yield from overview_rows(browser)
        yield largest_row(browser)
        yield growth_row(browser)


if __name__ == "__main__":
    run(measure)
