"""Take the manual's screenshots: ``python -m docs.screenshots [NAME ...]``. Each is ``pictures/NAME.png``."""

import io
import sys
from collections.abc import Iterable
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser import driving, servers

PICTURES = Path(__file__).resolve().with_name("pictures")
SCREEN = {"width": 1366, "height": 768}
# What follows the server's address in the link to each view.
VIEWS = {
    "overview": "",
    "memory-lab": "?panel=memory&picture_set=letters&picture_count=5&temperature=0&damage=0.1",
}


def screenshots(names: Iterable[str] = VIEWS) -> None:
    with servers.dashboard_server() as server, sync_playwright() as playwright:
        # With reduced motion, a film shows its last frame at once.
        page = servers.launch_chromium(playwright).new_page(viewport=SCREEN, reduced_motion="reduce")
        for name in names:
            servers.open_app(page, server.url + VIEWS[name])
            driving.settle(page)
            with Image.open(io.BytesIO(page.screenshot())) as shot:
                small = shot.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
                small.save(PICTURES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    screenshots(sys.argv[1:] or VIEWS)
