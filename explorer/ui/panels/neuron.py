"""One neuron under random input (Figs. 1, 2; App. A1, A2)."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

import explorer as ex
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.shared import number, upright

MOST_BRANCHES = 40


@lru_cache(maxsize=8)
def curve(others: tuple[Any, ...], along: str, most: int, method: str, seed: int) -> tuple[Any, Any]:
    points = 13 if method == "sampled" else 41 if along == "inputs" else most
    x = np.unique(np.linspace(0 if along == "inputs" else 1, most, points).round().astype(int))
    return x, ex.somatic_curve(**dict([*others, (along, x)]), method=method, seed=seed)


def statistics(neuron: tuple[Any, ...], along: str, method: str, seed: int = 0) -> tuple[Any, Any]:
    """Values of S or B, and the somatic input at each."""
    most = MOST_BRANCHES if along == "branches" else ex.Axis.covering("", 200, dict(neuron)["inputs"]).high
    return curve(tuple(item for item in neuron if item[0] != along), along, int(most), method, seed)


def best_number(neuron: tuple[Any, ...]) -> tuple[int, float]:
    """The B with the largest exact mean, and that mean. Of equals, the smallest B."""
    branches, exact = statistics(neuron, "branches", "exact")
    best = np.isclose(exact.mean, exact.mean.max(), rtol=1e-12, atol=1e-12).argmax()
    return branches[best], exact.mean[best]


def statistics_chart(neuron: tuple[Any, ...], along: str, of: str) -> ex.Chart:
    given, prefix = dict(neuron), "spikes_" * (of == "k")
    (x, gaussian), (_, exact) = (statistics(neuron, along, method) for method in ("gaussian", "exact"))
    series = [
        ex.Series("mean", x, getattr(exact, prefix + "mean")),
        ex.Series("Std", x, getattr(exact, prefix + "std"), "contrast"),
        ex.Series("Gaussian", x, getattr(gaussian, prefix + "mean"), "ink", "dotted"),
        ex.Series("Gaussian Std", x, getattr(gaussian, prefix + "std"), "ink", "dotted", listed=False),
    ]
    y = ex.Axis.covering(
        "somatic input F" if of == "F" else "spiking branches k", 1, *(1.03 * s.y for s in series)
    )
    if of == "F":
        limits = ex.somatic_limits(
            **{k: v for k, v in {**given, along: x}.items() if k != "dendritic_threshold"}
        )
        series += [
            ex.Series("linear", x, limits.linear_mean, "linear", "longdash"),
            ex.Series("linear Std", x, limits.linear_std, "linear", "longdash", listed=False),
            ex.Series("saturated", x, limits.saturated_mean, "guide", "dashdot"),
        ]
    if (of, along) == ("F", "branches"):
        series.append(ex.Series("best B", *best_number(neuron), "ink", "open square"))
    series.append(upright(f"your {'S' if along == 'inputs' else 'B'}", given[along], y, listed=False))
    axis = ex.Axis("active synapses S" if along == "inputs" else "branches B", 0, x[-1])
    return ex.Chart(f"{'Somatic input' if of == 'F' else 'Spikes'} against {axis.label[-1]}", axis, y, series)


def branch_lines(x: Any, tips: Any) -> tuple[Any, Any]:
    """From the soma to each branch's foot, and up to its tip."""
    ones = np.ones(len(x))
    xs, ys = [0.5 * ones, x, x, np.nan * ones], [0.06 * ones, 0.3 * ones, tips, ones]
    return np.ravel(xs, "F"), np.ravel(ys, "F")


def schematic(neuron: tuple[Any, ...], seed: int) -> ex.Chart:
    """Branches rise from the soma; each is as long as its input, and its dots are its active synapses."""
    given = dict(neuron)
    drawn = ex.draw_input(**given, seed=seed)
    threshold, count = given["dendritic_threshold"], given["branches"]
    scale = max(1.3 * threshold if threshold < np.inf else 0, drawn.branch_inputs.max(), 1e-9)
    x, tips = (np.arange(count) + 0.5) / count, 0.3 + 0.7 * np.clip(drawn.branch_inputs / scale, 0, 1)

    dots = np.minimum(drawn.counts, 300 // count)
    heights = np.concatenate([np.linspace(0.32, tip, n) for tip, n in zip(tips, dots, strict=True)])
    turn = np.linspace(0, 2 * np.pi, 25)
    quiet, spiking = (branch_lines(x[chosen], tips[chosen]) for chosen in (~drawn.spiking, drawn.spiking))
    series = [
        ex.Series("passes u on", *quiet, "linear"),
        ex.Series("spikes: gives D", *spiking, "dendritic", "thick"),
        ex.Series("active synapse", np.repeat(x, dots) + 0.25 / count, heights, "contrast", "dot"),
        ex.Series("θ", [0, 1], 0.3 + 0.7 * threshold / scale, "guide", "dashdot"),
        ex.Series(
            f"soma: F = {drawn.total:.1f}",
            0.5 + 0.12 * np.cos(turn),
            0.045 + 0.055 * np.sin(turn),
            "ink",
            "area",
        ),
    ]
    return ex.Chart("One drawn input", ex.Axis("", 0, 1), ex.Axis("", 0, 1), series)


def input_by_synapses(neuron: tuple[Any, ...]) -> ex.Chart:
    return statistics_chart(neuron, "inputs", "F")


def input_by_branches(neuron: tuple[Any, ...]) -> ex.Chart:
    return statistics_chart(neuron, "branches", "F")


def spikes_by_synapses(neuron: tuple[Any, ...]) -> ex.Chart:
    return statistics_chart(neuron, "inputs", "k")


def spikes_by_branches(neuron: tuple[Any, ...]) -> ex.Chart:
    return statistics_chart(neuron, "branches", "k")


def sample(neuron: tuple[Any, ...], seed: int) -> Iterator[Update]:
    layers = {}
    for along, name in (("inputs", "synapses"), ("branches", "branches")):
        x, sampled = statistics(neuron, along, "sampled", seed)
        for chart, mean, std in (
            ("input", sampled.mean, sampled.std),
            ("spikes", sampled.spikes_mean, sampled.spikes_std),
        ):
            layers[f"{chart}_by_{name}"] = [
                ex.Series("sampled", x, mean, "dendritic", "circle", std / 2000**0.5, listed=False),
                ex.Series("sampled Std", x, std, "contrast", "square", listed=False),
            ]
    yield {"layers": layers}


def reading(neuron: tuple[Any, ...]) -> str:
    given, exact = dict(neuron), ex.somatic_input(**dict(neuron))
    plain = given["inputs"] * given["weight_mean"] + given["direct_mean"]
    best, _ = best_number(neuron)
    return (
        f"On average {exact.spikes_mean:.1f} of {given['branches']} branches spike, and the soma receives "
        f"**{number(exact.mean, 5)} ± {number(exact.std, 3)}** where plain addition gives "
        f"{number(plain, 5)}. Of up to {MOST_BRANCHES} branches, **B = {best}** delivers most: a few "
        "branches saturate and waste input, and among many none gets enough to spike."
    )


PANEL = Panel(
    name="neuron",
    title="Neuron",
    question="What do spiking branches make of a neuron's input?",
    controls=("inputs", "cell_branches", "cell_threshold", "cell_strength", "synapses"),
    folded=("weight_mean", "synapse_variance", "direct_input", "seed"),
    plots=(
        Plot(schematic, "neuron", "seed"),
        Plot(input_by_synapses, "neuron"),
        Plot(input_by_branches, "neuron"),
        Plot(spikes_by_synapses, "neuron"),
        Plot(spikes_by_branches, "neuron"),
    ),
    reading=reading,
    automatic=Job(sample, "rest"),
    note="Solid lines are exact (App. A2), dotted ones the Gaussian approximation (App. A1), markers 2000 "
    "sampled inputs. Here θ and D count synaptic weights, so they are apart from the networks' sliders.",
    equations={
        **equations.TRANSFER,
        "The soma's input, with x synapses on a branch (Eqs. 2, 6, 12):": r"F=\sum_{b=1}^B f(u_b)+u_S,\qquad "
        r"u_b=\sum_{i=1}^{x_b}w_i",
        "Its mean for Gaussian u (Eqs. 7–9):": r"\mathrm E[F]=B\big(P_\mathrm{NL}D+(1-P_\mathrm{NL})\,"
        r"\mathrm E[u]-C_\mathrm{NL}\big)+\mathrm E[u_S],\qquad\mathrm E[k]=BP_\mathrm{NL}",
    },
    prompts=(
        Prompt(
            "Crowd the input onto three branches",
            "All three spike, and most input is wasted.",
            {"cell_branches": 3},
        ),
        Prompt(
            "Spread it over thirty",
            "Hardly a branch spikes: the neuron is linear again.",
            {"cell_branches": 30},
        ),
        Prompt(
            "Fix the total number of synapses",
            "The mean stays as it was, and only the spread shrinks.",
            {"synapses": "multinomial"},
        ),
    ),
    figures=("2",),
)
