"""Two levels of spiking branches (App. A3, Fig. A3.2)."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

import explorer as ex
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.shared import number

INNER, OUTER = 20, 30  # the most branches on each level


def up_to(most: int) -> Any:
    return np.arange(1, most + 1)


@lru_cache(maxsize=2)
def analytic(tree: tuple[Any, ...]) -> Any:
    return ex.two_level_map(up_to(INNER), up_to(OUTER), **dict(tree))


def map_chart(title: str, *marks: ex.Series | ex.Heatmap) -> ex.Chart:
    x, y = ex.Axis("inner branches B₁", 0.5, INNER + 0.5), ex.Axis("outer branches B₂", 0.5, OUTER + 0.5)
    return ex.Chart(title, x, y).adding(*marks)


def heat(tree: tuple[Any, ...], of: str, values: Any) -> ex.Heatmap:
    """Analytic and sampled maps share their colours."""
    label, scale = "E[F]" if of == "mean" else "Std[F]", ex.Axis.covering("", getattr(analytic(tree), of))
    return ex.Heatmap(label, up_to(INNER), up_to(OUTER), values, scale.low, scale.high)


def mean_analytic(tree: tuple[Any, ...]) -> ex.Chart:
    inner, outer = analytic(tree).best
    best = ex.Series("best", inner, outer, "ink", "open circle")
    return map_chart("Mean, analytic", heat(tree, "mean", analytic(tree).mean), best)


def std_analytic(tree: tuple[Any, ...]) -> ex.Chart:
    return map_chart("Std, analytic", heat(tree, "std", analytic(tree).std))


def mean_sampled() -> ex.Chart:
    return map_chart("Mean, sampled")


def std_sampled() -> ex.Chart:
    return map_chart("Std, sampled")


def mean_difference() -> ex.Chart:
    return map_chart("Mean, analytic − sampled")


def std_difference() -> ex.Chart:
    return map_chart("Std, analytic − sampled")


def sample(tree: tuple[Any, ...], seed: int) -> Iterator[Update]:
    maps = {of: np.full((OUTER, INNER), np.nan) for of in ("mean", "std")}
    for outer in up_to(OUTER):
        row = ex.two_level_map(up_to(INNER), [outer], **dict(tree), method="sampled", seed=seed)
        layers: dict[str, list[ex.Series | ex.Heatmap]] = {}
        for of, values in maps.items():
            values[outer - 1] = getattr(row, of)[0]
            gap = getattr(analytic(tree), of) - values
            reach = ex.Axis.covering("", np.abs(gap)).high
            difference = ex.Heatmap("Δ", up_to(INNER), up_to(OUTER), gap, -reach, reach, "diverging")
            layers |= {f"{of}_sampled": [heat(tree, of, values.copy())], f"{of}_difference": [difference]}
        best = np.unravel_index(np.nanargmax(maps["mean"]), (OUTER, INNER))
        layers["mean_sampled"].append(ex.Series("best", best[1] + 1, best[0] + 1, "ink", "open circle"))
        words = furthest_off(analytic(tree).mean, maps["mean"]) if outer == OUTER else ""
        yield {"progress": outer / OUTER, "layers": layers, "reading": words}


def furthest_off(predicted: Any, sampled: Any) -> str:
    row, column = worst = np.unravel_index(np.abs(predicted - sampled).argmax(), sampled.shape)
    return (
        f"It is furthest off at B₁ = {column + 1}, B₂ = {row + 1}: {number(predicted[worst])} against "
        f"{number(sampled[worst])} sampled."
    )


def reading(tree: tuple[Any, ...]) -> str:
    inner, outer = analytic(tree).best
    return (
        "The soma has B₁ inner branches, each with B₂ outer ones that carry the synapses, and both levels "
        f"can spike. By the Gaussian recursion the soma receives most, {number(analytic(tree).mean.max())}, "
        f"at **B₁ = {inner}, B₂ = {outer}**."
    )


PANEL = Panel(
    name="tree",
    title="Tree",
    question="Which tree of branches delivers the most?",
    controls=("tree_inputs", "inner_threshold", "inner_strength", "outer_threshold", "outer_strength"),
    folded=("weight_mean", "synapse_variance", "independent_synapses", "seed"),
    plots=(
        Plot(mean_analytic, "tree"),
        Plot(mean_sampled),
        Plot(mean_difference),
        Plot(std_analytic, "tree"),
        Plot(std_sampled),
        Plot(std_difference),
    ),
    reading=reading,
    automatic=Job(sample, "rest"),
    note="Each sampled cell holds 400 inputs. The recursion takes every level's input as Gaussian, which "
    "fails where a level sits close to its threshold.",
    equations={
        **equations.TRANSFER,
        "Each level feeds the next, down to the soma, u₀ = F (App. A3):": r"\mathrm E[u_{l-1}]=B_l\big("
        r"P_{\mathrm{NL},l}D_l+(1-P_{\mathrm{NL},l})\,\mathrm E[u_l]-C_{\mathrm{NL},l}\big)",
    },
    prompts=(
        Prompt(
            "Make the inner branches linear",
            "Only the number of outer branches, B₁·B₂, matters now, and the recursion is much closer.",
            {"inner_threshold": float("inf")},
        ),
        Prompt(
            "Halve the input", "The best tree shrinks, to keep its branches spiking.", {"tree_inputs": 500}
        ),
    ),
    figures=("A3.2",),
)
