"""Charts, words and equations that several panels use."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import explorer as ex


def number(value: float, digits: int = 4) -> str:
    return f"{value + 0.0:.{digits}g}".replace("inf", "∞").replace("-", "−").replace("e−", "e-")


def networks(p: ex.Parameters) -> list[tuple[Any, ex.Parameters, Any, Any]]:
    """Name (which is also its colour), parameters, line and marker of the two networks."""
    return [("linear", p.linear(), "longdash", "square"), ("dendritic", p, "solid", "circle")]


def hollow(marker: str) -> Any:
    return f"open {marker}"


def upright(label: str, x: float, axis: ex.Axis, style: Any = "thin", listed: bool = True) -> ex.Series:
    """A guide across the whole plot, long enough for an axis that is held still."""
    reach = 20 * (axis.high - axis.low)
    return ex.Series(label, x, [axis.low - reach, axis.high + reach], "guide", style, listed=listed)


def around_spike(p: ex.Parameters, low: float, high: float) -> NDArray[np.float64]:
    """Inputs from low to high, dense where F̄ rises, at u = Bθ."""
    width = max((p.load * p.weight_variance) ** 0.5, 1e-9)
    steep = p.branches * p.dendritic_threshold + width * np.linspace(-4, 4, 33)
    return np.union1d(np.linspace(low, high, 61), steep[(steep > low) & (steep < high)])


def drift_chart(p: ex.Parameters) -> ex.Chart:
    m = around_spike(p, 0, 1)
    curves, marks = [], []
    for name, network, line, marker in networks(p):
        curves.append(ex.Series(name, m, ex.delta_m(m, network), name, line))
        points = ex.fixed_points(network)
        for stable, kind, style in ((True, "stable", marker), (False, "unstable", hollow(marker))):
            # Where Δm jumps upwards across 0, nothing can rest: that is no unstable fixed point.
            overlaps = [at.overlap for at in points if at.stable == stable and (stable or not at.jump)]
            label = kind if name == "dendritic" else f"linear, {kind}"
            marks.append(ex.Series(label, overlaps, 0, name, style, listed=name == "dendritic"))
    highest = max(0.05, *(1.05 * curve.y.max() for curve in curves))
    y = ex.Axis.covering("drift Δm", highest, -np.clip(2 * highest, 0.2, 0.4))
    zero = ex.Series("zero", [0, 1], 0, "guide", "thin", listed=False)
    return ex.Chart("Does the overlap grow or fade?", ex.Axis("overlap m", 0, 1), y, [zero, *curves, *marks])


def simulated_sweep(
    points: Sequence[ex.Parameters], size: int, variant: str, seed: int, sweeps: int = 60, repeats: int = 4
) -> Iterator[Any]:
    """Snapshots of a sweep. The variant applies to the dendritic networks; the linear one has no branches."""
    return ex.stream_sweep(
        points,
        size=size,
        repeats=repeats,
        sweeps=sweeps,
        seed=seed,
        normalise=variant == "normalised",
        split_inhibition=variant == "split",
        averaged=variant == "averaged",
    )


def simulated_points(p: ex.Parameters, x: ArrayLike, sweep: Any) -> list[ex.Series]:
    """Markers for a sweep whose first half is linear and whose second half is dendritic."""
    halves = zip(networks(p), *(np.reshape(a, (2, -1)) for a in (x, sweep.overlap, sweep.error)), strict=True)
    return [
        ex.Series(f"{name}, simulated", at, overlap, name, marker, error)
        for (name, _, _, marker), at, overlap, error in halves
    ]


def crosstalk_warning(p: ex.Parameters) -> str:
    """For panels that show Eq. 30, at loads where it is too hopeful."""
    return " **At this load the truth is worse:** see the Phase diagram." * (p.load > 0.01)
