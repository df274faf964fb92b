"""Energy and Hamming distance, update by update (Figs. 4, A6.1)."""

from collections.abc import Iterator
from typing import Any

import explorer as ex
from explorer.charts.chart import corners
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

SWEEPS = 10
LOOKS: dict[str, Any] = {
    "linear": ("linear", "longdash"),
    "weak": ("shade1", "thick"),
    "strong": ("dendritic", "solid"),
    "split": ("contrast", "dashed"),
}


def four_networks(
    p: ex.Parameters, stored_patterns: int, small_size: int, weak_threshold: float, weak_strength: float
) -> dict[str, ex.Parameters]:
    strong = p.replace(load=stored_patterns / small_size, temperature=0)
    weak = strong.replace(dendritic_threshold=weak_threshold, spike_strength=weak_strength)
    return {"linear": strong.linear(), "weak": weak, "strong": strong, "split": strong}


def energy_chart(small_size: int) -> ex.Chart:
    return ex.Chart("Energy", ex.Axis("updates", 0, SWEEPS * small_size), ex.Axis("energy E", 0, 0))


def distance_chart(small_size: int) -> ex.Chart:
    x, y = ex.Axis("updates", 0, SWEEPS * small_size), ex.Axis("Hamming distance d", 0, 0)
    return ex.Chart("Share of neurons that differ from the linear network", x, y)


def staircase(name: str, values: Any) -> ex.Series:
    return ex.Series(name, *corners(values), *LOOKS[name])


def trace(
    p: ex.Parameters,
    stored_patterns: int,
    small_size: int,
    weak_threshold: float,
    weak_strength: float,
    seed: int,
) -> Iterator[Update]:
    four = four_networks(p, stored_patterns, small_size, weak_threshold, weak_strength)
    traces = ex.trace_convergence(four, split=["split"], size=small_size, sweeps=SWEEPS, seed=seed)
    order = ["weak", "linear", "strong", "split"]  # the thick line goes underneath
    rises = [
        ex.Series(
            f"rise, {name}",
            run.rises,
            run.energy[run.rises],
            LOOKS[name][0],
            "open square",
            None,
            name == "strong",
        )
        for name, run in traces.items()
        if name != "linear"
    ]
    counts = ", ".join(f"{name} {len(run.rises)}" for name, run in traces.items())
    moving = [name for name, run in traces.items() if not run.converged]
    end = f"Still moving: **{', '.join(moving)}**." if moving else "**All four have settled.**"
    layers = {
        "energy_chart": [*(staircase(name, traces[name].energy) for name in order), *rises],
        "distance_chart": [staircase(name, traces[name].distance) for name in order if name != "linear"],
    }
    yield {"layers": layers, "reading": f"Rises in energy: {counts}. {end}"}


def repeat(
    p: ex.Parameters,
    stored_patterns: int,
    small_size: int,
    weak_threshold: float,
    weak_strength: float,
    seed: int,
) -> Iterator[Update]:
    four = four_networks(p, stored_patterns, small_size, weak_threshold, weak_strength)
    for tally in ex.count_settled(four, split=["split"], size=small_size, runs=1000, sweeps=200, seed=seed):
        counts = ", ".join(f"{name} **{count}**" for name, count in tally.settled.items())
        yield {
            "progress": tally.progress,
            "reading": f"Of {tally.runs} runs, settled within 200 sweeps: {counts}.",
        }


def reading() -> str:
    return (
        "Four networks without noise share their patterns, random start and order of updates. The sliders "
        "set the **strong** one; the **split** one is the same but sends inhibition straight to the soma."
    )


_FIGURE_4 = {"spike_strength": 2}

PANEL = Panel(
    name="convergence",
    title="Convergence",
    question="Does a network with dendrites still come to rest?",
    controls=(*sliders.without("load", "temperature"), "stored_patterns", "weight_variance"),
    folded=("weak_threshold", "weak_strength", "small_size", "seed"),
    plots=(Plot(energy_chart, "small_size"), Plot(distance_chart, "small_size")),
    reading=reading,
    automatic=Job(trace, "move", ignores=("load", "temperature")),
    requested=Job(repeat, "request", "Repeat 1000 times", ignores=("load", "temperature")),
    note="Weight noise alone can part even the weak network from the linear one. A falling energy guarantees "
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
