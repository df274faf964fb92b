"""Two levels of spiking branches (App. A3, Fig. A3.2)."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from explorer import charts
from explorer.charts.tree import Statistic, Trees
from explorer.display import number
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

_MAP: dict[str, Any] = {
    "statistic": lambda tree_statistic: tree_statistic,
    "marked": lambda inner_branches, outer_branches: (inner_branches, outer_branches),
    "seed": None,
    "drags": {"the drawn tree": lambda x, y: {"inner_branches": x, "outer_branches": y}},
}
PLOTS = (
    Plot(
        charts.tree_drawing,
        "**tree",
        "seed",
        inner=lambda inner_branches: inner_branches,
        outer=lambda outer_branches: outer_branches,
    ),
    Plot(charts.tree_map, "**tree", name="theory_map", method="gaussian", **_MAP),
    Plot(charts.tree_map, "**tree", name="sampled_map", method="sampled", **_MAP),
    Plot(
        charts.tree_map,
        "**tree",
        name="difference_map",
        when=lambda tree_difference: tree_difference,
        method="difference",
        **_MAP,
    ),
)


def sample(tree: dict[str, Any], tree_statistic: Statistic, seed: int) -> Iterator[Update]:
    trees = Trees.of(**tree)
    for progress, maps in trees.sampling(seed):
        layers = {
            "sampled_map": trees.marks(tree_statistic, "sampled", maps[tree_statistic]),
            "difference_map": trees.marks(tree_statistic, "difference", maps[tree_statistic]),
        }
        words = "Sampling 400 inputs a tree…" if progress < 1 else _furthest_off(trees, maps["mean"])
        yield {
            "progress": progress,
            "layers": layers,
            "calls": {name: {"seed": seed} for name in layers},
            "reading": words,
        }


def _furthest_off(trees: Trees, sampled: Any) -> str:
    row, column = worst = np.unravel_index(np.abs(trees.theory.mean - sampled).argmax(), sampled.shape)
    return (
        f"The theory's mean is furthest off at B₁ = {trees.inner[column]}, B₂ = {trees.outer[row]}: "
        f"{number(float(trees.theory.mean[worst]))} against {number(sampled[worst])} sampled."
    )


def reading(tree: dict[str, Any]) -> str:
    theory = Trees.of(**tree).theory
    inner, outer = theory.best
    return (
        "The soma has B₁ inner branches, each with B₂ outer ones. By the paper's "
        f"theory it receives most, {number(theory.mean.max())}, at **B₁ = {inner}, B₂ = {outer}**."
    )


PANEL = Panel(
    name="tree",
    title="Tree",
    question="Which tree of branches delivers the most?",
    controls=(
        "inner_branches",
        "outer_branches",
        "tree_inputs",
        "inner_threshold",
        "inner_strength",
        "outer_threshold",
        "outer_strength",
    ),
    folded=("weight_mean", "synapse_variance", "independent_synapses", "seed"),
    switches=("tree_statistic", "tree_difference"),
    plots=PLOTS,
    reading=reading,
    automatic=Job(sample, "rest", "Go on"),
    note="The outer branches carry the synapses. Each sampled cell holds 400 inputs. The theory takes every "
    "level's input as Gaussian, which fails where a level sits close to its threshold.",
    equations={
        **equations.TRANSFER,
        "Each level feeds the next, down to the soma, u₀ = F (App. A3):": r"\mathrm E[u_{l-1}]=B_l\big("
        r"P_{\mathrm{NL},l}D_l+(1-P_{\mathrm{NL},l})\,\mathrm E[u_l]-C_{\mathrm{NL},l}\big)",
    },
    prompts=(
        Prompt(
            "Make the inner branches linear",
            "Only the number of outer branches, B₁·B₂, matters now, and the theory is much closer.",
            {"inner_threshold": float("inf")},
        ),
        Prompt(
            "Halve the input", "The best tree shrinks, to keep its branches spiking.", {"tree_inputs": 500}
        ),
    ),
    figures=("A3.2",),
)
