"""Retrieval over the α–T plane, solved and simulated (Fig. A10.1)."""

from collections.abc import Iterator
from typing import Any

from explorer import charts
from explorer.charts.phase import MARKER, SIMULATED_REPEATS, SIMULATED_SWEEPS, map_top, simulate_plane
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Series
from explorer.theory.retrieval import critical_temperature, overlap
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.retrieval_sentences import who_retrieves
from explorer.ui.panels.common.simulation_sentences import about_the_points


def _shared_span(p: Parameters) -> tuple[float, float]:
    """One T axis for both maps, so that the eye can compare them."""
    return 0, max(map_top(p), map_top(p.linear()))


def _moves_linear_map(last_moved: str) -> bool:
    """Only Θ changes the linear map. Under every other slider its fine version stays."""
    return last_moved == "neuron_threshold"


_MAP: dict[str, Any] = {
    "marked": True,
    "span": _shared_span,
    "drags": {MARKER: lambda x, y: {"load": x, "temperature": y}},
    "on_axes": lambda _x, _y: {},
}
PLOTS = (
    Plot(
        charts.phase_map,
        name="linear_map",
        p=lambda p: p.linear(),
        theory="refined",
        rough=_moves_linear_map,
        **_MAP,
    ),
    Plot(charts.phase_map, "p", name="dendritic_map", theory=sliders.theories, rough=True, **_MAP),
)


def fine_maps(p: Parameters, paper_theory: bool) -> Iterator[Update]:
    """The boundary takes many solutions, so a rough map stands in for it while a slider moves."""
    maps = {
        "linear_map": charts.phase_map(p.linear(), theory="refined"),
        "dendritic_map": charts.phase_map(p, theory=sliders.theories(paper_theory)),
    }
    layers = {name: _marks(chart) for name, chart in maps.items()}
    yield {"layers": layers, "calls": {name: {"rough": False} for name in layers}}


def _marks(chart: Chart) -> list[Series | Heatmap]:
    return [mark for mark in (*chart.series, chart.heatmap) if mark is not None]


def simulate(p: Parameters, size: int, variant: str, seed: int) -> Iterator[Update]:
    layers, call = {}, {"size": size, "seed": seed, "variant": variant}
    for done, (name, network) in enumerate((("linear_map", p.linear()), ("dendritic_map", p))):
        for progress, marks in simulate_plane(network, size, seed, variant, axis_top=_shared_span(p)[1]):
            layers[name] = marks
            words = about_the_points(SIMULATED_REPEATS, size, (done + progress) / 2, variant)
            yield {
                "progress": (done + progress) / 2,
                "layers": dict(layers),
                "calls": dict.fromkeys(layers, call),
                "reading": f"{words} Each run lasts {SIMULATED_SWEEPS} sweeps.",
            }


def reading(p: Parameters) -> str:
    where = f"α = {number(p.load)} and T = {number(p.temperature)}"
    words = who_retrieves(where, overlap(p.linear(), "refined"), overlap(p, "refined"))
    if any(critical_temperature(network.replace(load=0)).value for network in (p.linear(), p)):
        return f"{words} Click a map to move the point."
    return (
        f"{words} At Θ = {number(p.neuron_threshold)} even a single pattern is lost. Bring Θ nearer to 0, or "
        "press Reset."
    )


PANEL = Panel(
    name="phase",
    title="Phase diagram",
    question="Under which load and noise does a memory survive?",
    controls=("load", "temperature", *sliders.without("load", "temperature")),
    folded=sliders.SWEEP_SETTINGS,
    switches=("paper_theory",),
    plots=PLOTS,
    reading=reading,
    automatic=Job(
        fine_maps,
        "rest",
        ignores=("load", "temperature"),
        draws=("linear_map", "dendritic_map"),
        is_theory=True,
    ),
    requested=Job(simulate, "request", "Simulate", ignores=("load", "temperature")),
    click_sets=("load", "temperature"),
    note="A network retrieves inside its phase boundary, and a stronger colour means a higher overlap. Both "
    "maps are the refined theory, on the same axes. The paper's App. A7 gives the same result for the linear "
    "network. With dendrites it overestimates T_c, because it leaves out the thermal fluctuations of the "
    "crosstalk. A simulated network counts as recalling if it keeps 70% of the overlap that the theory "
    "predicts.",
    equations={
        **equations.REFINED,
        "App. A7, averaged over ξ = ±1 and a standard normal z, with": r"u=\xi m+\sqrt{\alpha r}\,z,\qquad "
        r"v=\tanh\frac{\bar F(u)-\Theta}T",
        "the overlap m and the crosstalk r solve": r"m=\langle\xi v\rangle,\qquad r=\frac{\langle v^2\rangle}"
        r"{\big(1-\langle(1-v^2)\,\bar F'(u)\rangle/T\big)^2}",
        **equations.EFFECTIVE_INPUT,
    },
    prompts=(
        Prompt(
            "Draw the textbook diagram",
            "With Θ = 0, no spikes and no weight noise, both maps show the classical Hopfield network. Its "
            "phase boundary runs from T = 1 at α = 0 down to T = 0 at α = 0.138.",
            {
                "dendritic_threshold": float("inf"),
                "neuron_threshold": 0,
                "weight_variance": 0,
                "load": 0.05,
                "temperature": 0.4,
            },
        ),
        Prompt(
            "Find a place that only dendrites reach",
            "The point lies outside the linear network's boundary and inside the dendritic one's. Press "
            "Simulate to check both maps against simulated networks.",
            {"spike_strength": 0.8, "load": 0.05, "temperature": 0.6},
            watch="dendritic_map",
        ),
    ),
    figures=("A10.1",),
)
