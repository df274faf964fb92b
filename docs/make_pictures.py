"""Make the manual's pictures: ``python -m docs.make_pictures [PAGE ...]``.

A picture that directly follows a page's Python example shows the chart of that example's last line. With
pages, such as ``sweeps.md``, only their examples are drawn.
"""

import ast
import contextlib
import io
import re
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import sync_playwright

import explorer as ex
from docs.screenshots import screenshots
from tests.browser import driving, servers

HERE = Path(__file__).resolve().parent
FRAMES, FRAME_MS, LAST_MS = range(0, 151, 4), 110, 2500
EXAMPLE = re.compile(r"(?ms)^```python\n(.*?)^```\n(?:\n!\[[^\]]*\]\(([^)]+)\))?")


def examples(page: Path) -> None:
    """Run the page's examples in order, up to the last that has a picture."""
    blocks = EXAMPLE.findall(page.read_text(encoding="utf-8"))
    while blocks and not blocks[-1][1]:
        blocks.pop()
    names: dict[str, object] = {"__name__": "__main__"}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for code, picture in blocks:
            if not picture:
                exec(code, names)
                continue
            *statements, last = ast.parse(code).body
            exec(ast.unparse(ast.Module(statements, [])), names)
            chart = eval(re.sub(r"\.save\(.*", "", ast.unparse(last)), names)
            save_small(chart, page.parent / picture, 2)


def save_small(chart: Any, file: Path, reduction: int) -> None:
    chart.save(file, **({"caption": False} if isinstance(chart, ex.Chart | ex.Charts) else {}))
    with Image.open(file) as picture:
        picture.convert("RGB").reduce(reduction).quantize(96).save(file, optimize=True)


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
    save_small(ex.Charts(charts), HERE / "gallery.png", 3)


if __name__ == "__main__":
    chosen = [HERE / name for name in sys.argv[1:]]
    for page in chosen or sorted(HERE.glob("*.md")):
        examples(page)
    if not chosen:
        animation()
        gallery()
        screenshots()
