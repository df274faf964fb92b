"""The panels of the refined theory against the Threshold panel: ``python -m benchmarks.network_panels``.

Moves are timed as in ``benchmarks.latency``, from the mouse event of a held slider to the painted frame. The
Threshold panel computes next to nothing, so it measures the page itself. All panels take turns in one page,
with 20 moves a turn, and each gets two turns of each kind:

- A slow drag moves one stop at a time, so the kernel can solve the next stop while the page paints.
- A quick drag skips every other stop, so each curve is further from its warm start.

``--drag slow`` or ``--drag quick`` measures only that kind. With ``--against PYTHON``, the page of that
installation, such as an earlier release, takes each turn too, and no panel may be slower than it is there.
"""

import argparse
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from playwright.sync_api import Page, sync_playwright

from benchmarks.latency import THUMB, Hand, open_page
from benchmarks.report import Row, run
from explorer.ui.panels import PANELS
from tests.browser import driving, servers

# For each panel, a slider and the plots that it redraws at once.
MOVES = {
    "threshold": ("spike_strength", [0, 1]),
    "retrieval": ("spike_strength", [0, 1]),
    "capacity": ("neuron_threshold", [0, 1]),
    "branches": ("spike_strength", [0, 1]),
    "phase": ("spike_strength", [1]),
    "fair": ("spike_strength", [0, 1]),
    "circuit": ("neuron_threshold", [0]),
}
STRIDES = {"slow": 1, "quick": 2}
# The first stop of each turn. No stop is visited twice, so no solution comes from a cache.
FIRST_STOPS = {"slow": (22, 43), "quick": (64, 65)}
MOST_RATIO = 1.3


def turn(page: Page, name: str, first_stop: int, stride: int) -> list[float]:
    setting, watched = MOVES[name]
    driving.go_to(page, f"panel={name}")
    driving.settle(page)
    slider = driving.slider(page, setting)
    hand = Hand(page, slider, int(slider.get_attribute("max")), THUMB / 2, watched)
    hand.stop = first_stop
    hand.move_a_block(page_settles=True, throttling=1, stride=stride)
    driving.go_to(page, "panel=threshold")  # so that no job of this panel slows the other page's turn
    return hand.times


def medians(pages: list[Page], drag: str) -> dict[str, list[float]]:
    """For each panel, the median time of a move on each of the pages."""
    times = defaultdict(list)
    for first_stop in FIRST_STOPS[drag]:
        for name in MOVES:
            for page in pages:
                times[name, page] += turn(page, name, first_stop, STRIDES[drag])
    return {name: [statistics.median(times[name, page]) for page in pages] for name in MOVES}


def ratio_row(what: str, target: str, most: float, own: float, other: float) -> Row:
    measured = f"{own / other:.2f}× ({own:.0f} against {other:.0f} ms)"
    return Row(what, f"≤ {most}× {target}", measured, own <= most * other)


def measure(drags: Sequence[str] = tuple(STRIDES), against: str | None = None) -> Iterator[Row]:
    with sync_playwright() as playwright, ExitStack() as stack:
        browser, pages = servers.launch_chromium(playwright), []
        for python in filter(None, [sys.executable, against]):
            server = stack.enter_context(servers.dashboard_server(command=[python, "-m", "explorer.cli"]))
            pages.append(stack.enter_context(open_page(browser, f"{server.url}?panel=threshold")))
            pages[-1].wait_for_selector(servers.READY)
        for drag in drags:
            times = medians(pages, drag)
            reference = times.pop("threshold")[0]
            for name, (own, *others) in times.items():
                what = f"slider to plot, {PANELS[name].title}, {drag} drag"
                yield ratio_row(what, "Threshold", MOST_RATIO, own, reference)
                yield from (ratio_row(what, "the other installation", 1, own, other) for other in others)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--drag", choices=STRIDES)
    parser.add_argument("--against", metavar="PYTHON")
    chosen = parser.parse_args()
    run(lambda: measure([chosen.drag] if chosen.drag else list(STRIDES), chosen.against))
