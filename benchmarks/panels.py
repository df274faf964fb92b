"""The theory behind one slider move, without a browser: ``python -m benchmarks.panels``.

Each of a panel's main sliders steps from the opening set-up through up to 20 of its stops, spread over its
whole range. A step is all that the panel computes for its plots and its sentence. The figure is the median
CPU time of a step of the panel's slowest slider.
"""

import statistics
import time
from collections.abc import Iterator

from benchmarks.report import Row, run
from explorer.paper.figures.catalogue import FIGURES
from explorer.ui.computing.panel_results import PanelResults
from explorer.ui.panels import DASHBOARD, PANELS
from explorer.ui.settings import SETTINGS
from explorer.ui.settings.controls import Number
from explorer.ui.state.setup import Setup

MOST_MS = 10


def step_times(start: Setup, setting: str, stops: list[float]) -> list[float]:
    results = PanelResults(Setup(DASHBOARD), None, lambda: None)
    results.show(start)
    times = []
    for stop in stops[:: -(-len(stops) // 20)]:
        setup = start.changing({setting: stop})
        begun = time.process_time()
        results.show(setup)
        times.append(1000 * (time.process_time() - begun))
    return times


def move_row(start: Setup, where: str = "") -> Row:
    panel = PANELS[start.panel]
    sliders = [control for setting in panel.controls if isinstance(control := SETTINGS[setting], Number)]
    times = {slider.label: step_times(start, slider.name, slider.stops) for slider in sliders}
    slowest = max(times, key=lambda label: statistics.median(times[label]))
    median, longest = statistics.median(times[slowest]), max(map(max, times.values()))
    measured = f"{median:.1f} ms ({slowest}); longest step of any slider {longest:.0f} ms"
    return Row(f"theory for a move, {panel.title}{where}", f"≤ {MOST_MS} ms", measured, median <= MOST_MS)


def measure() -> Iterator[Row]:
    simulated = ("memory", "convergence", "learning")
    for name, panel in PANELS.items():
        if panel.plots and name not in simulated:
            yield move_row(Setup(DASHBOARD).visiting(name))
    figure_7 = Setup(DASHBOARD, "branches").changing(FIGURES["7"].parameters.in_use())
    yield move_row(figure_7, " as in Fig. 7, with 250 values of B")
    clustered = {"dendritic_threshold": 0.58, "spike_strength": 7.5, "neuron_threshold": 3.25}
    clustered |= {"branches": 16, "placement": "clustered"}
    yield move_row(Setup(DASHBOARD, "circuit").changing(clustered), ", clustered with B=16")


if __name__ == "__main__":
    run(measure)
