"""The panels of the refined theory against the Threshold panel: ``python -m benchmarks.network_panels``.

Moves are timed as in ``benchmarks.latency``, from the mouse event of a held slider to the painted frame. The
Threshold panel computes next to nothing, so it measures the page itself. All panels take turns in one page,
with 20 moves a turn, and each gets two turns of each kind:

- A slow drag moves one stop at a time. The kernel then solves the next stop while the page paints.
- A quick drag skips every other stop, so each move waits for its whole solution.

The argument ``slow`` or ``quick`` measures only that kind.
"""

import statistics
import sys
from collections import defaultdict
from collections.abc import Iterator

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
    return hand.times


def measure(*only: str) -> Iterator[Row]:
    with (
        sync_playwright() as playwright,
        servers.dashboard_server() as server,
        open_page(servers.launch_chromium(playwright), f"{server.url}?panel=threshold") as page,
    ):
        page.wait_for_selector(servers.READY)
        for drag in only or STRIDES:
            times = defaultdict(list)
            for first_stop in FIRST_STOPS[drag]:
                for name in MOVES:
                    times[name] += turn(page, name, first_stop, STRIDES[drag])
            reference = statistics.median(times.pop("threshold"))
            for name, own in times.items():
                median = statistics.median(own)
                yield Row(
                    f"slider to plot, {PANELS[name].title}, {drag} drag",
                    f"≤ {MOST_RATIO}× Threshold",
                    f"{median / reference:.2f}× ({median:.0f} against {reference:.0f} ms)",
                    median <= MOST_RATIO * reference,
                )


if __name__ == "__main__":
    run(lambda: measure(*sys.argv[1:]))
