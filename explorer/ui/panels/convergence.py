"""Energy and Hamming distance, update by update (Figs. 4, A6.1)."""

from collections.abc import Iterator

from explorer import charts
from explorer.charts.common.branch_shape import has_spike
from explorer.charts.convergence import SPLIT, STRONG, WEAK, distances, energies
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.simulation.experiments.convergence import count_settled, trace_convergence
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.sentences import table

SWEEPS = 10
RUNS, MOST_SWEEPS = 1000, 200  # when the experiment is repeated
_IN_WORDS = {3: "three", 4: "four"}
_WHY_IT_RESTS = (
    "If the weights are symmetric, the energy never rises, and so the network must come to rest at a fixed "
    "point. Sampled branch weights are not quite symmetric. The energy can then rise, and a rare run never "
    "comes to rest."
)


def compared_networks(
    p: Parameters, stored_patterns: int, small_size: int, weak_threshold: float, weak_strength: float
) -> dict[str, Parameters]:
    strong = p.replace(load=stored_patterns / small_size, temperature=0)
    if not has_spike(p):  # weak and strong are kinds of the paper's spike
        return {"linear": strong.linear(), "dendritic": strong, SPLIT: strong}
    weak = strong.replace(dendritic_threshold=weak_threshold, spike_strength=weak_strength)
    return {"linear": strong.linear(), WEAK: weak, STRONG: strong, SPLIT: strong}


PLOTS = tuple(
    Plot(chart, p=compared_networks, split=(SPLIT,), size=lambda small_size: small_size, seed=None)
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
    networks = compared_networks(p, stored_patterns, small_size, weak_threshold, weak_strength)
    traces = trace_convergence(networks, split=(SPLIT,), size=small_size, sweeps=SWEEPS, seed=seed)
    rows: list[list[str | float]] = [
        [name, len(run.rises), "yes" if run.converged else "**no**"] for name, run in traces.items()
    ]
    counts = table("This run", ["Network", "Updates that raised the energy", "At rest"], rows)
    layers = {"convergence_energy": energies(traces), "convergence_distance": distances(traces)}
    calls = {name: {"seed": seed} for name in layers}
    outcome = _outcome(sum(run.converged for run in traces.values()), len(traces))
    yield {"layers": layers, "calls": calls, "reading": outcome + counts}


def _outcome(at_rest: int, count: int) -> str:
    if at_rest == count:
        return f"At T = 0, **all {_IN_WORDS[count]}** networks come to rest from the same start."
    return f"At T = 0, **{at_rest} of the {count}** networks came to rest within {SWEEPS} sweeps."


def reading(p: Parameters, weak_threshold: float, weak_strength: float) -> str:
    if not has_spike(p):
        return (
            f"One is linear, and one has your branch function. The third has it too, with {SPLIT}: its "
            "negative inputs bypass the branches."
        )
    return (
        f"One is linear, one is {WEAK} (θ = {number(weak_threshold)}, D = {number(weak_strength)}), and one "
        f"is {STRONG} (your sliders). The fourth has {SPLIT}: its negative inputs bypass the branches."
    )


def repeat(
    p: Parameters,
    stored_patterns: int,
    small_size: int,
    weak_threshold: float,
    weak_strength: float,
    seed: int,
) -> Iterator[Update]:
    networks = compared_networks(p, stored_patterns, small_size, weak_threshold, weak_strength)
    tallies = count_settled(
        networks, split=(SPLIT,), size=small_size, runs=RUNS, sweeps=MOST_SWEEPS, seed=seed
    )
    for tally in tallies:
        caption = f"Runs that came to rest within {MOST_SWEEPS} sweeps"
        counts = table(caption, ["Runs", *tally.settled], [[tally.runs, *tally.settled.values()]])
        yield {"progress": tally.progress, "reading": counts}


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
    requested=Job(repeat, "request", f"Repeat {RUNS} times", ignores=("load", "temperature")),
    note=f"{_WHY_IT_RESTS} Weight noise alone can make even the weakly nonlinear network differ from the "
    "linear one. The network with somatic inhibition has the same θ and D as the strongly nonlinear one. "
    "No energy function is known for it, so its curve uses ϑ = Θ.",
    own_branch_note=f"{_WHY_IT_RESTS} No energy function is known for the network with somatic inhibition, "
    "so its curve uses ϑ = Θ.",
    spike_settings=("weak_threshold", "weak_strength"),
    equations={
        "The update (Eq. 18):": r"v_n\leftarrow\operatorname{sign}(G_n-\Theta)",
        **equations.ENERGY,
        "The Hamming distance between two states:": r"d=\frac1{2N}\sum_n|v_n-v'_n|",
    },
    prompts=(
        Prompt(
            "Make the weights exact",
            "Without weight noise, the energy of the strongly nonlinear network never rises.",
            {**_FIGURE_4, "weight_variance": 0},
        ),
        Prompt(
            "Make the weights very noisy",
            "Many updates now raise the energy of the strongly nonlinear network. Press Repeat to count the "
            "runs that still come to rest.",
            {**_FIGURE_4, "weight_variance": 1},
        ),
    ),
    figures=("4", "A6.1"),
)
