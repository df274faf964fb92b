"""A neuron with two levels of branches (App. A3, Fig. A3.2).

``tree`` stands for the arguments of ``ex.two_level_map``: inputs, inner_threshold, inner_strength,
outer_threshold, outer_strength, weight_mean, weight_variance and synapses. Their defaults are Fig. A3.2's.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.marks import Heatmap, Series
from explorer.charts.sketches import BLANK, Stroke, fan, soma
from explorer.parameters import check_choice, check_whole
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
_SOURCES = {"gaussian": "theory", "sampled": "sampled", "difference": "theory − sampled"}


@dataclass(frozen=True)
class Trees:
    """Every tree with B₁ from ``inner`` and B₂ from ``outer``."""

    inner: tuple[int, ...]
    outer: tuple[int, ...]
    tree: tuple[tuple[str, Any], ...]

    @classmethod
    def of(cls, inner: Sequence[int] = INNER, outer: Sequence[int] = OUTER, **tree: Any) -> "Trees":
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
        """A map of these values, coloured as the theory's is, and the best tree once all are in."""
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
    """E[F] or Std[F] over the numbers of inner and outer branches (App. A3).

    ``method`` is the "gaussian" recursion, "sampled" inputs (none if ``seed`` is None) or their "difference".
    ``marked`` is one tree's (B₁, B₂), and ``tree`` are arguments of ``ex.two_level_map``.

    >>> import explorer as ex
    >>> ex.charts.tree_map(inner=range(1, 5), outer=range(1, 4)).heatmap.values.shape
    (3, 4)
    """
    check_choice("statistic", statistic, tuple(_SYMBOLS))
    source = _SOURCES[check_choice("method", method, tuple(_SOURCES))]
    trees = Trees.of(inner, outer, **tree)
    x, y = _cells("inner branches B₁", trees.inner), _cells("outer branches B₂", trees.outer)
    about = {**dict(trees.tree), "seed": None if method == "gaussian" else seed}
    chart = Chart(f"{'Mean' if statistic == 'mean' else 'Spread'}, {source}", x, y, about=about)
    if marked is not None:
        chart = chart.adding(Series("the drawn tree", *marked, "contrast", "circle", guide=True))
    if method == "gaussian":
        return chart.adding(*trees.marks(statistic, method, getattr(trees.theory, statistic)))
    if seed is None:
        return chart
    *_, (_, sampled) = trees.sampling(seed)
    return chart.adding(*trees.marks(statistic, method, sampled[statistic]))


def tree_drawing(inner: int = 6, outer: int = 12, *, seed: int = 0, **tree: Any) -> Chart:
    """A sketch of the tree with B₁ = ``inner`` and B₂ = ``outer`` under one random input (Fig. A3.1).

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
        Series("passes u on", *fan((0.5, 0.1), tuple(forks[:, ~spiking])), "linear", "thick"),
        Series("spikes", *fan((0.5, 0.1), tuple(forks[:, spiking])), "dendritic", "thick"),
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
