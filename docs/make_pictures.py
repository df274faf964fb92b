"""Make the README's animation and the gallery of docs/paper.md: ``python -m docs.make_pictures``."""

import io
from dataclasses import replace
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

import explorer as ex
from tests.browser import driving, servers

HERE = Path(__file__).parent
FRAMES, FRAME_MS, LAST_MS = range(0, 151, 4), 110, 2500


def animation() -> None:
    """The Overview's recall, frame by frame."""
    with servers.dashboard_server() as server, sync_playwright() as playwright:
        page = servers.launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        servers.open_app(page, server.url)
        driving.settle(page)
        shots = []
        for frame in FRAMES:
            page.locator(".dx-app").evaluate("(root, frame) => root.app.player.seek(frame)", frame)
            shots.append(Image.open(io.BytesIO(page.screenshot())).convert("RGB"))
    palette = shots[-1].quantize(96)
    first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in shots)
    first.save(
        HERE / "overview.gif",
        save_all=True,
        append_images=rest,
        duration=[FRAME_MS] * len(rest) + [LAST_MS],
        loop=0,
    )


def gallery() -> None:
    """One chart of each of six figures."""
    chosen = {"2": 3, "3": 0, "5": 0, "6": 1, "7": 1, "A10.1": 1}
    charts = [replace(ex.paper_figure(name)[at], title=f"Fig. {name}") for name, at in chosen.items()]
    ex.Charts(charts).save(file := HERE / "gallery.png", caption=False)
    with Image.open(file) as picture:
        picture.convert("RGB").reduce(3).quantize(96).save(file, optimize=True)


if __name__ == "__main__":
    animation()
    gallery()
