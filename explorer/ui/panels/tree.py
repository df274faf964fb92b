"""Two levels of spiking branches (App. A3, Fig. A3.2)."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from explorer import charts
from explorer.charts.tree import Statistic, Trees
from explorer.display import number
from explorer.theory.neuron.tree import TreeMap
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations

_STATISTICS = {"mean": "mean", "std": "standard deviation"}
_UNFINISHED = "Each cell is the result of 400 sampled inputs. The blank cells are still to come."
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
        words = _largest_error(trees, tree_statistic, maps[tree_statistic]) if progress == 1 else _UNFINISHED
        yield {
            "progress": progress,
            "layers": layers,
            "calls": {name: {"seed": seed} for name in layers},
            "reading": words,
        }


def _largest_error(trees: Trees, statistic: Statistic, sampled: Any) -> str:
    theory, name = getattr(trees.theory, statistic), _STATISTICS[statistic]
    row, column = worst = np.unravel_index(np.abs(theory - sampled).argmax(), sampled.shape)
    predicted, found = number(float(theory[worst])), number(sampled[worst])
    if predicted == found:
        return f"The theory's {name} agrees with the samples for every tree."
    return (
        f"The theory errs most at B₁ = {trees.inner[column]}, B₂ = {trees.outer[row]}. It predicts a {name} "
        f"of {predicted}, and the samples give {found}."
    )


def reading(tree: dict[str, Any], tree_statistic: Statistic) -> str:
    trees = Trees.of(**tree)
    return _best_tree(trees.theory) if tree_statistic == "mean" else _largest_spread(trees)


def _largest_spread(trees: Trees) -> str:
    spread = trees.theory.std
    row, column = np.unravel_index(spread.argmax(), spread.shape)
    largest = number(round(spread.max(), 3))
    if np.allclose(spread, spread.max()):
        return f"In the Gaussian approximation, every tree gives a standard deviation of **{largest}**."
    return (
        f"In the Gaussian approximation, the soma's input varies most at **B₁ = {trees.inner[column]}** and "
        f"**B₂ = {trees.outer[row]}**. Its standard deviation there is {largest}."
    )


def _best_tree(theory: TreeMap) -> str:
    is_best, largest = np.isclose(theory.mean, theory.mean.max()), number(theory.mean.max())
    best = "**B₁ = {}** (inner branches) and **B₂ = {}** (outer branches on each)".format(*theory.best)
    if is_best.all():
        return f"In the Gaussian approximation, every tree gives the soma a mean input of **{largest}**."
    if is_best.sum() > 1:
        return (
            f"In the Gaussian approximation, several trees give the largest mean input, {largest}. "
            f"One has {best}."
        )
    return f"In the Gaussian approximation, the best tree has {best}. Its soma receives {largest} on average."


PANEL = Panel(
    name="tree",
    title="Tree",
    question="Which tree of branches gives the soma the most input?",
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
    automatic=Job(sample, "rest", "Continue"),
    note="The soma has B₁ inner branches. Each of these has B₂ outer branches, which carry the synapses. "
    "Each cell of the sampled map is the result of 400 random inputs. The paper's theory assumes that the "
    "input of every branch is Gaussian. That assumption fails where the input of a level is close to its "
    "threshold.",
    equations={
        **equations.TRANSFER,
        "Each level l passes its output to the next, and the soma receives u₀ = F (App. A3):": r"\mathrm"
        r" E[u_{l-1}]=B_l\big(P_{\mathrm{NL},l}D_l"
        r"+(1-P_{\mathrm{NL},l})\,\mathrm E[u_l]-C_{\mathrm{NL},l}\big)",
    },
    prompts=(
        Prompt(
            "Make the inner branches linear",
            "Only the total number of outer branches, B₁·B₂, matters now. The theory is much closer to the "
            "samples.",
            {"inner_threshold": float("inf")},
            watch="theory_map",
        ),
        Prompt(
            "Halve the input",
            "The best tree now has fewer inner branches, so that each still receives enough to spike.",
            {"tree_inputs": 500},
            watch="theory_map",
        ),
    ),
    figures=("A3.2",),
    needs_spike=True,
)
