"""Figs. 2 and A3.2: the somatic input of one neuron."""

import math
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

import explorer as ex
from explorer.charts.chart import Axis, Chart, Colour, Heatmap, Marker, Series
from explorer.paper.captions import NEURON_SAMPLES, TREE_INNER, TREE_OUTER
from explorer.paper.figures.declaration import FigureData, Frames, Request, key

# The axis, the points of the lines and the points that are sampled, by the argument that varies.
NEURON_RANGES = {
    "inputs": (Axis("active synapses S", 0, 300), np.arange(0, 301, 2), np.arange(20, 301, 20)),
    "branches": (Axis("branches B", 0, 40), np.arange(1, 41), np.r_[1:12:2, 14:41:3]),
}
_LAWS: dict[str, tuple[Colour, Marker]] = {
    "binomial": ("dendritic", "circle"),
    "multinomial": ("contrast", "square"),
}
_FRAME_SECONDS = 0.15


def somatic_input(request: Request) -> Frames:
    for seed, progress in ((None, 0.0), (request.seed, 1.0)):
        yield FigureData([*_row("A", "inputs", seed), *_row("B", "branches", seed)], progress)


def _row(letter: str, varied: str, seed: int | None) -> list[Chart]:
    """E[F], Std[F] and the spike count against S or B, with samples if there is a seed."""
    axis, x, sampled_x = NEURON_RANGES[varied]
    dense: dict[str, Any] = {varied: x}
    sparse: dict[str, Any] = {varied: sampled_x, "method": "sampled", "samples": NEURON_SAMPLES, "seed": seed}
    lines = {
        (law, method): ex.somatic_curve(**dense, synapses=law, method=method.lower())
        for law in _LAWS
        for method in ("Gaussian", "exact")
    }
    samples = {} if seed is None else {law: ex.somatic_curve(**sparse, synapses=law) for law in _LAWS}
    limits = {law: ex.somatic_limits(**dense, synapses=law) for law in _LAWS}

    def theory(name: str, field: str, law: str, colour: Colour) -> list[Series]:
        gaussian, exact = (getattr(lines[law, method], field) for method in ("Gaussian", "exact"))
        return [
            Series(f"{name}, Gaussian", x, gaussian, colour, "solid", listed=False),
            Series(f"{name}, exact", x, exact, colour, "dashed", listed=False),
        ]

    def sampled(name: str, field: str, law: str, colour: Colour, marker: Marker) -> list[Series]:
        if not samples:
            return []
        spread = getattr(samples[law], field.replace("mean", "std"))
        # The standard error of a mean, or that of a standard deviation for normal data.
        error = spread / math.sqrt(NEURON_SAMPLES * (1 if field.endswith("mean") else 2))
        values = getattr(samples[law], field)
        return [Series(f"{name}, {law} samples", sampled_x, values, colour, marker, error, listed=False)]

    methods = [key("Gaussian", "ink", "solid"), key("exact", "ink", "dashed")]
    laws = [key(law, *look) for law, look in _LAWS.items()]
    top = 250 if varied == "inputs" else 150
    saturated = limits["binomial"].saturated_mean
    linear = limits["binomial"].linear_mean
    mean = [
        *methods,
        *laws,
        Series("linear", x, np.where(linear <= top, linear, np.nan), "linear", "longdash"),
        Series("saturated", x, np.where(saturated <= top, saturated, np.nan), "guide", "dashdot"),
        *theory("E[F]", "mean", "binomial", "ink"),
    ]
    if varied == "branches":
        best = ex.best_branches()
        mean.append(Series(f"best B={best}", [best, best], [0, top], "guide", "thin"))
    std = [*methods, *laws, key("linear", "ink", "longdash")]
    for law, (colour, marker) in reversed(_LAWS.items()):
        mean += sampled("E[F]", "mean", law, colour, marker)
        std += [
            Series(f"Std[F], {law}, linear", x, limits[law].linear_std, colour, "longdash", listed=False),
            *theory(f"Std[F], {law}", "std", law, colour),
            *sampled("Std[F]", "std", law, colour, marker),
        ]
    spikes = [
        *methods,
        key("E[k]", "other", "circle"),
        key("Std[k], binomial", "shade4", "square"),
        *theory("E[k]", "spikes_mean", "binomial", "other"),
        *theory("Std[k], binomial", "spikes_std", "binomial", "shade4"),
        *sampled("E[k]", "spikes_mean", "binomial", "other", "circle"),
        *sampled("Std[k]", "spikes_std", "binomial", "shade4", "square"),
    ]
    counts = Axis.covering("spiking branches k", lines["binomial", "exact"].spikes_mean)
    return [
        Chart(f"{letter}1  Mean somatic input", axis, Axis("E[F]", 0, top), mean),
        Chart(f"{letter}2  Its spread", axis, Axis("Std[F]", 0, 30), std),
        Chart(f"{letter}3  Spiking branches", axis, counts, spikes),
    ]


def two_levels(request: Request) -> Frames:
    inner, outer = np.array(TREE_INNER), np.array(TREE_OUTER)
    x, y = (
        Axis(label, cells[0] - cells.step / 2, cells[-1] + cells.step / 2)
        for label, cells in (("inner branches B₁", TREE_INNER), ("outer branches B₂", TREE_OUTER))
    )
    theory = ex.two_level_map(inner, outer)
    highest = {"E[F]": Axis.covering("", theory.mean).high, "Std[F]": Axis.covering("", theory.std).high}

    def chart(title: str, name: str, values: NDArray[np.float64]) -> Chart:
        marks = []
        if name == "E[F]" and not np.isnan(values).any():
            row, column = np.unravel_index(values.argmax(), values.shape)
            marks.append(Series("largest", inner[column], outer[row], "ink", "circle"))
        return Chart(title, x, y, marks, Heatmap(name, inner, outer, values.copy(), 0, highest[name]))

    solved = [chart("C  Mean, theory", "E[F]", theory.mean), chart("D  Spread, theory", "Std[F]", theory.std)]
    mean, std = np.full((2, len(outer), len(inner)), np.nan)

    def frame() -> FigureData:
        drawn = [chart("A  Mean, sampled", "E[F]", mean), chart("B  Spread, sampled", "Std[F]", std)]
        work = np.outer(outer, inner)
        return FigureData([*drawn, *solved], float(work[~np.isnan(mean)].sum() / work.sum()))

    due = 0.0
    for row, column in np.ndindex(mean.shape):
        if time.monotonic() >= due:
            yield frame()
            due = time.monotonic() + _FRAME_SECONDS
        cell = ex.two_level_map(inner[column], outer[row], method="sampled", seed=request.seed)
        mean[row, column], std[row, column] = cell.mean.item(), cell.std.item()
    yield frame()
