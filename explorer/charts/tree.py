"""A neuron with two levels of branches (App. A3, Fig. A3.2)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from explorer.checks import check_choice, check_number, check_pair, check_whole
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Series
from explorer.plotting.sketches import BLANK, Stroke, fan, soma
from explorer.seeds import check_seed
from explorer.theory.neuron.gaussian import reaches
from explorer.theory.neuron.somatic_input import draw_input
from explorer.theory.neuron.synapses import MOST_BRANCHES
from explorer.theory.neuron.tree import TreeMap, two_level_map

Statistic = Literal["mean", "std"]
Method = Literal["gaussian", "sampled", "difference"]
INNER, OUTER = range(1, 21), range(1, 31)
FIGURE_A3_2: Mapping[str, Any] = {
    "inputs": 1000,
    "inner_threshold": 100,
    "inner_strength": 200,
    "outer_threshold": 5,
    "outer_strength": 10,
    "weight_mean": 1,
    "weight_variance": 2,
    "synapses": "multinomial",
}
_SYMBOLS = {"mean": "E[F]", "std": "Std[F]"}
_SOURCES = {"gaussian": "Gaussian theory", "sampled": "sampled", "difference": "theory − sampled"}


@dataclass(frozen=True)
class Trees:
    """Every tree with B₁ from ``inner`` and B₂ from ``outer``."""

    inner: tuple[int, ...]
    outer: tuple[int, ...]
    tree: tuple[tuple[str, Any], ...]

    @classmethod
    def of(cls, inner: Sequence[int] = INNER, outer: Sequence[int] = OUTER, **tree: Any) -> Trees:
        return cls(
            _evenly_spaced("inner", inner), _evenly_spaced("outer", outer), tuple(_checked(tree).items())
        )

    @property
    def theory(self) -> TreeMap:
        return _solved(self)

    def sampling(self, seed: int) -> Iterator[tuple[float, dict[str, NDArray[np.float64]]]]:
        """The share of the work that is done and each statistic's map, after each row."""
        maps = {name: np.full((len(self.outer), len(self.inner)), np.nan) for name in _SYMBOLS}
        work = np.cumsum(self.outer) / sum(self.outer)
        for row, outer in enumerate(self.outer):
            drawn = two_level_map(self.inner, [outer], **dict(self.tree), method="sampled", seed=seed)
            maps["mean"][row], maps["std"][row] = drawn.mean[0], drawn.std[0]
            yield float(work[row]), {name: values.copy() for name, values in maps.items()}

    def marks(
        self, statistic: Statistic, method: Method, values: NDArray[np.float64]
    ) -> list[Series | Heatmap]:
        """A map of the values on the theory's colour scale. Once it is complete, the best tree is marked."""
        inner, outer, theory = np.array(self.inner), np.array(self.outer), getattr(self.theory, statistic)
        if method == "difference":
            reach = Axis.covering("", np.abs(theory - values)).high
            return [
                Heatmap(f"Δ{_SYMBOLS[statistic]}", inner, outer, theory - values, -reach, reach, "diverging")
            ]
        scale = Axis.covering("", theory)
        grid = Heatmap(_SYMBOLS[statistic], inner, outer, values, scale.low, scale.high)
        if statistic == "std" or np.isnan(values).any():
            return [grid]
        row, column = np.unravel_index(values.argmax(), values.shape)
        best: tuple[int, int] = self.theory.best if method == "gaussian" else (inner[column], outer[row])
        return [grid, Series("best", *best, "ink", "diamond")]


def tree_map(
    statistic: Statistic = "mean",
    method: Method = "gaussian",
    *,
    inner: Sequence[int] = INNER,
    outer: Sequence[int] = OUTER,
    marked: tuple[int, int] | None = None,
    seed: int | None = 0,
    **tree: Any,
) -> Chart:
    """Map the somatic input of a tree with two levels over its numbers of branches (Fig. A3.2).

    The soma has B₁ inner branches, and each of these has B₂ outer branches, which carry the synapses.
    On a map of the mean, a diamond marks the tree with the largest input.

    Parameters
    ----------
    statistic : {"mean", "std"}, default "mean"
        Whether to show the mean E[F] or the standard deviation Std[F].
    method : {"gaussian", "sampled", "difference"}, default "gaussian"
        The Gaussian theory of App. A3, 400 sampled inputs for each tree, or the theory minus the samples.
    inner, outer : sequence of int, default 1 to 20 and 1 to 30
        The values of B₁ and of B₂. Each must rise in even steps.
    marked : tuple of int, optional
        The (B₁, B₂) of one tree to mark.
    seed : int or None, default 0
        The seed of the samples. With None nothing is sampled, and a map that needs samples is empty.
    **tree
        Arguments of ``explorer.two_level_map``, each one value. The defaults are those of Fig. A3.2:
        inputs=1000, inner_threshold=100, inner_strength=200, outer_threshold=5, outer_strength=10,
        weight_mean=1, weight_variance=2 and synapses="multinomial".

    Returns
    -------
    Chart
        A heatmap over B₁ and B₂.

    See Also
    --------
    tree_drawing : A sketch of one of these trees.
    explorer.two_level_map : The same map as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.tree_map(inner=range(1, 5), outer=range(1, 4)).heatmap.values.shape
    (3, 4)
    """
    check_choice("statistic", statistic, tuple(_SYMBOLS))
    source = _SOURCES[check_choice("method", method, tuple(_SOURCES))]
    if seed is not None:
        check_seed(seed)
    trees = Trees.of(inner, outer, **tree)
    x, y = _cells("inner branches B₁", trees.inner), _cells("outer branches B₂", trees.outer)
    about = {**dict(trees.tree), "seed": None if method == "gaussian" else seed}
    chart = Chart(f"{'Mean' if statistic == 'mean' else 'Std[F]'}, {source}", x, y, about=about)
    if marked is not None:
        across, up = (check_number("marked", one) for one in check_pair("marked", marked, "inner, outer"))
        chart = chart.adding(Series("the drawn tree", across, up, "contrast", "circle", guide=True))
    if method == "gaussian":
        return chart.adding(*trees.marks(statistic, method, getattr(trees.theory, statistic)))
    if seed is None:
        return chart
    *_, (_, sampled) = trees.sampling(seed)
    return chart.adding(*trees.marks(statistic, method, sampled[statistic]))


def tree_drawing(inner: int = 6, outer: int = 12, *, seed: int = 0, **tree: Any) -> Chart:
    """Sketch a tree with two levels of branches under one random input (Fig. A3.1).

    The branches that spike are orange.

    Parameters
    ----------
    inner : int, default 6
        The number of inner branches B₁, which end at the soma.
    outer : int, default 12
        The number of outer branches B₂ on each inner branch.
    seed : int, default 0
        The seed of the random input.
    **tree
        Arguments of ``explorer.two_level_map``, each one value. The defaults are those of Fig. A3.2:
        inputs=1000, inner_threshold=100, inner_strength=200, outer_threshold=5, outer_strength=10,
        weight_mean=1, weight_variance=2 and synapses="multinomial".

    Returns
    -------
    Chart
        A drawing without axes.

    See Also
    --------
    tree_map : The somatic input of many such trees.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.tree_drawing(2, 3).title
    'A tree of 2 × 3'
    """
    inner = check_whole("inner", inner, 1, MOST_BRANCHES)
    outer, given = check_whole("outer", outer, 1, MOST_BRANCHES // inner), _checked(tree)
    two_level_map(inner, outer, **given)  # checks the values under their own names
    synapses = {name: given[name] for name in ("weight_mean", "weight_variance", "synapses")}
    twigs = draw_input(
        given["inputs"],
        inner * outer,
        given["outer_threshold"],
        given["outer_strength"],
        **synapses,
        seed=seed,
    )
    gathered = twigs.outputs.reshape(inner, outer).sum(axis=1)
    spiking = reaches(gathered, given["inner_threshold"])
    received = np.where(spiking, given["inner_strength"], gathered).sum()

    def crown(shares: NDArray[np.float64], width: float, low: float, rise: float) -> NDArray[np.float64]:
        turn = np.pi * (0.92 - 0.84 * shares)
        return np.array([0.5 + width * np.cos(turn), low + rise * np.sin(turn)])

    fork = (np.arange(inner) + 0.5) / inner
    tip = np.repeat(fork, outer) + 0.86 / inner * (np.tile(np.arange(outer) + 0.5, inner) / outer - 0.5)
    forks, tips = crown(fork, 0.26, 0.14, 0.4), crown(tip, 0.51, 0.2, 0.8)
    feet = np.repeat(forks, outer, axis=1)

    def outer_lines(chosen: NDArray[np.bool_]) -> Stroke:
        x, y = np.stack([feet, tips, np.full_like(tips, np.nan)], axis=2)[:, chosen]
        return x.ravel(), y.ravel()

    series = [
        Series("outer, quiet", *outer_lines(~twigs.spiking), "linear", "thin", listed=False),
        Series("outer, spiking", *outer_lines(twigs.spiking), "dendritic", "thin", listed=False),
        Series("no spike", *fan((0.5, 0.1), tuple(forks[:, ~spiking])), "linear", "thick"),
        Series("spike", *fan((0.5, 0.1), tuple(forks[:, spiking])), "dendritic", "thick"),
        soma(received),
    ]
    return Chart(
        f"A tree of {inner} × {outer}",
        BLANK,
        BLANK,
        series,
        about={**given, "inner": inner, "outer": outer, "seed": seed},
    )


@lru_cache(maxsize=2)
def _solved(trees: Trees) -> TreeMap:
    return two_level_map(trees.inner, trees.outer, **dict(trees.tree))


def _checked(tree: Mapping[str, Any]) -> dict[str, Any]:
    for name, value in tree.items():
        check_choice("an argument's name", name, tuple(FIGURE_A3_2))
        if np.ndim(value):
            raise ValueError(f"{name} must be one value; got {value!r:.60}")
    return {**FIGURE_A3_2, **tree}


def _evenly_spaced(name: str, values: Sequence[int]) -> tuple[int, ...]:
    counts = tuple(check_whole(name, value, 1) for value in np.ravel(values).tolist())
    steps = set(np.diff(counts))
    if not counts or len(steps) > 1 or min(steps, default=1) < 1:
        raise ValueError(f"{name} must rise in even steps, as range(1, 21) does; got {values!r:.60}")
    return counts


def _cells(label: str, counts: tuple[int, ...]) -> Axis:
    half = (counts[1] - counts[0] if counts[1:] else 1) / 2
    return Axis(label, counts[0] - half, counts[-1] + half)
