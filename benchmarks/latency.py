"""The page against a bare Voila page, in one Chromium: ``python -m benchmarks.latency [PANEL ...]``.

The bare page is stock Voila with one ipywidgets slider and as many bqplot figures as the panel. Each figure
has one line of 200 points, to which the slider assigns stored numbers. Its template's two CDN requests fail
at once, as no host name resolves. Nagle's algorithm is off on both servers, as it would hold some of a move's
messages back by 40 ms.

A move is timed in the page, from the mouse event of a held slider to the frame painted after the last of
the plots has changed. Both pages get 60 moves to new values, in alternating blocks of 20, with 80 ms of
rest after each. Each panel is timed again with the processor of both pages throttled fourfold; kernels are
not throttled. Paper has no slider, and Learning's plots are trained once its sliders rest.

A page load is timed from navigation to the first drawn curve, with an empty browser cache and a new kernel:
the median of five alternating loads, after one that warms the servers.
"""

import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
import numpy as np
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from benchmarks.report import Row, run
from explorer.ui.computing.arguments import evaluate
from explorer.ui.panels import DASHBOARD, PANELS
from explorer.ui.state.setup import Setup
from tests.browser import driving, servers

BARE = """
import os, urllib.parse
import bqplot, ipywidgets, numpy as np

count = int(urllib.parse.parse_qs(os.environ["QUERY_STRING"])["figures"][0])
x = np.linspace(0, 1, 200)
stored = [np.sin(9 * x + step / 10) for step in range(101)]
lines, figures = [], []
for _ in range(count):
    scales = {"x": bqplot.LinearScale(min=0, max=1), "y": bqplot.LinearScale(min=-1, max=1)}
    lines.append(bqplot.Lines(x=x, y=stored[0], scales=scales))
    axes = [bqplot.Axis(scale=scales["x"]), bqplot.Axis(scale=scales["y"], side="left")]
    figures.append(bqplot.Figure(marks=lines[-1:], axes=axes, layout={"width": "420px", "height": "300px"}))
slider = ipywidgets.IntSlider(max=100, readout=False, layout={"width": "600px"})
slider.observe(lambda change: [setattr(line, "y", stored[change.new]) for line in lines], "value")
ipywidgets.VBox([slider, ipywidgets.Box(figures, layout={"flex_flow": "row wrap"})])
"""
BARE_FLAGS = (
    "--template=lab",
    "--Voila.kernel_websocket_connection_class=explorer.server.connection.Undelayed",
)
TIME_NEXT_MOVE = """(watched) => {
  const figures = [...document.querySelectorAll(".bqplot.figure")];
  window.elapsed = new Promise((resolve, reject) => {
    let start;
    addEventListener("pointermove", (event) => (start = event.timeStamp), { once: true, capture: true });
    const changes = watched.map((index) => new Promise((changed) => {
      const observer = new MutationObserver((records) => {
        const isNew = ({ target, attributeName: name, oldValue }) => target.getAttribute(name) !== oldValue;
        if (start && records.some(isNew)) changed(observer.disconnect());
      });
      const drawing = { subtree: true, attributeFilter: ["d", "href"], attributeOldValue: true };
      observer.observe(figures[index], drawing);
    }));
    // bqplot draws in an animation frame, and the next task runs once that frame is painted.
    Promise.all(changes).then(() => setTimeout(() => resolve(performance.now() - start)));
    setTimeout(() => reject(new Error("a plot did not change")), 20000);
  });
}"""
NOTE_FIRST_CURVE = """window.firstCurve = new Promise((resolve) => {
  const look = () =>
    document.querySelector(".curve .line[d]") ? resolve(performance.now()) : setTimeout(look, 5);
  look();
})"""
COUNT_FRAMES = """async () => {
  let frames = 0;
  const film = document.querySelector(".dx-film");
  new MutationObserver(() => frames++).observe(film, { attributeFilter: ["data-frame"] });
  const start = performance.now();
  film.querySelector(".dx-play").click();
  await new Promise((resolve) => setTimeout(resolve, 3000));
  return (1000 * frames) / (performance.now() - start);
}"""
# For each panel, a slider and the plots that it redraws at once.
MOVES = {
    "overview": ("spike_strength", [1, 2]),
    "memory": ("spike_strength", [1]),
    "neuron": ("cell_strength", [1, 2]),
    "tree": ("inner_strength", [1]),
    "threshold": ("spike_strength", [0, 1]),
    "convergence": ("spike_strength", [0]),
    "retrieval": ("spike_strength", [0, 1]),
    "capacity": ("neuron_threshold", [0, 1]),  # past D=0.6 a move of D changes no curve
    "branches": ("spike_strength", [0, 1]),
    "phase": ("temperature", [0, 1]),
    "fair": ("spike_strength", [0, 1]),
}
SIMULATING = " while N=4000 is simulated"
OTHER_MOVES = {
    # T leaves a simulation of m(T) running, where any other slider would end it.
    ("retrieval", SIMULATING): ("temperature", [0, 1]),
    ("phase", ", coarse map after D moves"): ("spike_strength", [1]),
}
BLOCKS, MOVES_A_BLOCK, THUMB = 3, 20, 16
MOST_MEDIAN, MOST_P95 = 1.1, 1.3


class Hand:
    """Holds a slider and moves it by ``stride`` stops at a time."""

    def __init__(self, page: Page, track: Locator, last: int, inset: float, watched: list[int]) -> None:
        box = track.bounding_box()
        self.page, self.watched, self.times = page, watched, []
        self.xs = np.linspace(box["x"] + inset, box["x"] + box["width"] - inset, last + 1)
        self.y, self.stop = box["y"] + box["height"] / 2, min(max(last - 61, 0), 20)

    def move_a_block(self, page_settles: bool, throttling: int, stride: int = 1) -> None:
        # Throttling burns a core, so only the page in use has it.
        mouse, devtools = self.page.mouse, self.page.context.new_cdp_session(self.page)
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": throttling})
        mouse.move(self.xs[self.stop], self.y)
        mouse.down()
        self.page.wait_for_timeout(150)
        for _ in range(MOVES_A_BLOCK):
            self.stop += stride
            self.page.evaluate(TIME_NEXT_MOVE, self.watched)
            mouse.move(self.xs[self.stop], self.y)
            self.times.append(self.page.evaluate("elapsed"))
            if page_settles:
                self.page.wait_for_function("document.querySelector('.dx-app').dataset.settled === 'true'")
            self.page.wait_for_timeout(80)
        mouse.up()
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": 1})


@contextmanager
def open_page(browser: Browser, url: str) -> Iterator[Page]:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(NOTE_FIRST_CURVE)
    page.goto(url, wait_until="commit")
    page.wait_for_selector(".bqplot .tick", state="attached", timeout=servers.PATIENCE * 1000)
    yield page
    servers.leave(page)


def plots_on(name: str) -> int:
    return sum(bool(evaluate(plot.when, Setup(DASHBOARD, name))) for plot in PANELS[name].plots)


def slider_row(browser: Browser, ours: str, bare: str, name: str, case: str, throttling: int) -> Row:
    figures, simulating = plots_on(name), case == SIMULATING
    setting, watched = OTHER_MOVES[name, case] if case else MOVES[name]
    with (
        open_page(browser, f"{ours}?panel={name}&size=4000") as app,
        open_page(browser, f"{bare}?figures={figures}") as plain,
    ):
        app.wait_for_selector(servers.READY)
        driving.settle(app)
        app.wait_for_timeout(4500)  # the opening recall plays to its end
        slider = driving.slider(app, setting)
        on_app = Hand(app, slider, int(slider.get_attribute("max")), THUMB / 2, watched)
        on_plain = Hand(plain, plain.locator(".noUi-base"), 100, 0, list(range(figures)))
        on_plain.stop = 0
        for _ in range(BLOCKS):
            on_plain.move_a_block(page_settles=False, throttling=throttling)
            if simulating:
                driving.press(app, "Simulate", jobs=False)
                app.wait_for_timeout(1000)
            on_app.move_a_block(page_settles=True, throttling=throttling)
            if simulating:
                driving.press(app, "Cancel")  # fails if the simulation ended before the moves did
            driving.settle(app)
    (median, p95), (bare_median, bare_p95) = (
        np.percentile(hand.times, [50, 95]) for hand in (on_app, on_plain)
    )
    return Row(
        f"slider to plot, {PANELS[name].title}{case}{', throttled' if throttling > 1 else ''}",
        f"≤ {MOST_MEDIAN}× bare, p95 ≤ {MOST_P95}×",
        f"median {median / bare_median:.2f}× ({median:.0f} against {bare_median:.0f} ms); "
        f"p95 {p95 / bare_p95:.2f}× ({p95:.0f} against {bare_p95:.0f} ms)",
        median <= MOST_MEDIAN * bare_median and p95 <= MOST_P95 * bare_p95,
    )


def load_row(browser: Browser, ours: str, bare: str) -> Row:
    times: dict[str, list[float]] = {ours: [], f"{bare}?figures={plots_on('overview')}": []}
    for _ in range(6):
        for url, loads in times.items():
            with open_page(browser, url) as page:
                loads.append(page.evaluate("firstCurve") / 1000)
                page.wait_for_timeout(2500)  # so that this kernel's start does not slow the next
    app, plain = (statistics.median(loads[1:]) for loads in times.values())
    measured = f"{app / plain:.2f}× ({app:.2f} against {plain:.2f} s)"
    return Row("page load to first plot", "≤ 1.3× bare", measured, app / plain <= 1.3)


def animation_row(browser: Browser, ours: str) -> Row:
    with open_page(browser, ours) as page:
        page.wait_for_selector(servers.READY)
        driving.settle(page)
        driving.press(page, "Restart")
        rate = page.evaluate(COUNT_FRAMES)
    measured = f"{rate:.0f} frames/s; the player asks for 40"
    return Row("recall animation, two 32×32 networks", "≥ 30 frames/s", measured, rate >= 30)


def measure(*only: str) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(BARE)])
        notebook.metadata["kernelspec"] = {
            "name": "python3",
            "language": "python",
            "display_name": "Python 3",
        }
        nbformat.write(notebook, path := Path(folder, "bare.ipynb"))
        browser = servers.launch_chromium(
            playwright, "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        )
        with servers.dashboard_server() as ours, servers.voila_server(path, *BARE_FLAGS) as bare:
            cases = [(name, "") for name in MOVES] + list(OTHER_MOVES)
            for throttling in (1, 4):
                for name, case in cases:
                    # A simulation ends before twenty throttled moves do.
                    if name in (only or MOVES) and (throttling == 1 or case != SIMULATING):
                        yield slider_row(browser, ours.url, bare.url, name, case, throttling)
            if not only:
                yield load_row(browser, ours.url, bare.url)
                yield animation_row(browser, ours.url)


if __name__ == "__main__":
    run(lambda: measure(*sys.argv[1:]))
