"""Energy and Hamming distance, update by update (Figs. 4, A6.1)."""

from collections.abc import Iterator

from explorer import charts
from explorer.charts.convergence import distances, energies
from explorer.parameters import Parameters
from explorer.simulation.convergence import count_settled, trace_convergence
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

SWEEPS = 10
SPLIT = ("split",)


def four_networks(
    p: Parameters, stored_patterns: int, small_size: int, weak_threshold: float, weak_strength: float
) -> dict[str, Parameters]:
    strong = p.replace(load=stored_patterns / small_size, temperature=0)
    weak = strong.replace(dendritic_threshold=weak_threshold, spike_strength=weak_strength)
    return {"linear": strong.linear(), "weak": weak, "strong": strong, "split": strong}


PLOTS = tuple(
    Plot(chart, p=four_networks, split=SPLIT, size=lambda small_size: small_size, seed=None)
    for chart in (charts.convergence_energy, charts.convergence_distance)
)


def trace(
    p: Parameters,
    stored_patterns: int,
    small_size: int,
    weak_threshold: float,
    weak_strength: float,
    seed: int,
) -> Iterator[Update]:
    four = four_networks(p, stored_patterns, small_size, weak_threshold, weak_strength)
    traces = trace_convergence(four, split=SPLIT, size=small_size, sweeps=SWEEPS, seed=seed)
    counts = ", ".join(f"{name} {len(run.rises)}" for name, run in traces.items())
    moving = [name for name, run in traces.items() if not run.converged]
    end = f"Still moving: **{', '.join(moving)}**." if moving else "**All four have settled.**"
    layers = {"convergence_energy": energies(traces), "convergence_distance": distances(traces)}
    calls = {name: {"seed": seed} for name in layers}
    yield {"layers": layers, "calls": calls, "reading": f"{end} Rises in energy: {counts}."}


def repeat(
    p: Parameters,
    stored_patterns: int,
    small_size: int,
    weak_threshold: float,
    weak_strength: float,
    seed: int,
) -> Iterator[Update]:
    four = four_networks(p, stored_patterns, small_size, weak_threshold, weak_strength)
    for tally in count_settled(four, split=SPLIT, size=small_size, runs=1000, sweeps=200, seed=seed):
        counts = ", ".join(f"{name} **{count}**" for name, count in tally.settled.items())
        yield {
            "progress": tally.progress,
            "reading": f"Of {tally.runs} runs, settled within 200 sweeps: {counts}.",
        }


def reading() -> str:
    return "Four networks without noise share one random start; the sliders set the **strong** one."


_FIGURE_4 = {"spike_strength": 2}


PANEL = Panel(
    name="convergence",
    title="Convergence",
    question="Does a network with dendrites still come to rest?",
    controls=(
        "weight_variance",
        "dendritic_threshold",
        "spike_strength",
        "branches",
        "neuron_threshold",
        "stored_patterns",
    ),
    folded=("weak_threshold", "weak_strength", "small_size", "seed"),
    plots=PLOTS,
    reading=reading,
    automatic=Job(trace, "move", ignores=("load", "temperature")),
    requested=Job(repeat, "request", "Repeat 1000 times", ignores=("load", "temperature")),
    note="The weak network has weaker spikes. The split one is the strong one, but sends inhibition straight "
    "to the soma. "
    "Weight noise alone can part even the weak network from the linear one. A falling energy guarantees "
    "rest only for symmetric weights. Drawn branch weights are not quite symmetric, so it can rise, and a "
    "rare run never settles. The split network has no known energy; it is shown with ϑ = Θ.",
    equations={
        "The update (Eq. 18):": r"v_n\leftarrow\operatorname{sign}(G_n-\Theta)",
        **equations.ENERGY,
        "The distance between two states:": r"d=\frac1{2N}\sum_n|v_n-v'_n|",
    },
    prompts=(
        Prompt(
            "Make the weights exact",
            "Without weight noise the strong network's energy never rises.",
            {**_FIGURE_4, "weight_variance": 0},
        ),
        Prompt(
            "Make them very noisy",
            "Rises are common now. Press Repeat to see whether every run still settles.",
            {**_FIGURE_4, "weight_variance": 1},
        ),
    ),
    figures=("4", "A6.1"),
)
