"""Storing pictures of one's own and recalling one of them, as in the Memory lab."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.charts.common.arguments import records_arguments
from explorer.charts.common.styles import DENDRITIC, LINEAR, NetworkStyle
from explorer.checks import check_flag, check_whole
from explorer.model.parameters import Parameters, check_parameters
from explorer.patterns.damage import damaged
from explorer.patterns.drawings import DRAWINGS, drawing
from explorer.patterns.files.choices import check_shape
from explorer.patterns.signs import check_signs, pattern_overlaps
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Series
from explorer.simulation.experiments.films import filmed
from explorer.simulation.experiments.recall import Comparison
from explorer.simulation.network import Recording
from explorer.simulation.runs import compact_states

_EVERY = 3  # of the film's frames, so many make one point


@records_arguments
def picture_overlaps(
    p: Parameters,
    patterns: ArrayLike | None = None,
    *,
    target: int = 0,
    damage: float = 0.2,
    damage_kind: str = "noise",
    shape: Sequence[int] | None = None,
    cue: ArrayLike | None = None,
    rule: str = "hebb",
    sweeps: int = 15,
    seed: int = 0,
    simulate: bool = True,
) -> Chart:
    """Plot the overlap with a stored picture while the linear and the dendritic network recall it.

    The overlap of the state v with the picture ξ is m = ξ·v/N. A thin line shows the overlap with the
    other stored picture that is closest to the final state.

    Parameters
    ----------
    p : Parameters
        The dendritic network, which is compared with its linear network. The patterns decide the load.
    patterns : array_like of shape (P, N), optional
        The stored pictures, with values −1 and +1. By default they are three drawings of 32×32 pixels.
    target : int, default 0
        The index of the picture to recall.
    damage : float, default 0.2
        The share of the picture's pixels that is flipped or hidden in the cue.
    damage_kind : {"noise", "bottom", "right"}, default "noise"
        Whether random pixels are flipped, or the bottom or the right side of the picture is hidden.
    shape : tuple of int, optional
        The rows and columns of a picture, which are needed to hide a side. By default it is square.
    cue : array_like of shape (N,), optional
        The initial state, in place of the damaged picture. Each entry is ±1, or 0 if it is unknown.
    rule : {"hebb", "projection", "trained"}, default "hebb"
        How the pictures are stored, as in ``explorer.Network``.
    sweeps : int, default 15
        The length of the run. A sweep is N updates of single neurons.
    seed : int, default 0
        The seed of the damage, the branch weights and the updates.
    simulate : bool, default True
        With False, nothing is simulated and the chart is empty.

    Returns
    -------
    Chart
        The overlaps against time.

    See Also
    --------
    picture_energy : The energy in the same runs.
    explorer.compare_recall : The same runs, frame by frame.

    Examples
    --------
    >>> import explorer as ex
    >>> p = ex.Parameters(temperature=0)
    >>> chart = ex.charts.picture_overlaps(p, ex.letters("ABC", 16), rule="projection", damage=0.1)
    >>> float(chart.series[0].y[-1])
    1.0
    """
    chart = Chart("Overlap with the picture", _time(p, sweeps), Axis("overlap m", -1, 1))
    if not check_flag("simulate", simulate):
        return chart
    recall = _recall(p, patterns, target, damage, damage_kind, shape, cue, rule, sweeps, seed)
    return replace(chart, series=overlap_lines(recall, target), about=_as_arrays(patterns=patterns, cue=cue))


@records_arguments
def picture_energy(
    p: Parameters,
    patterns: ArrayLike | None = None,
    *,
    target: int = 0,
    damage: float = 0.2,
    damage_kind: str = "noise",
    shape: Sequence[int] | None = None,
    cue: ArrayLike | None = None,
    rule: str = "hebb",
    sweeps: int = 15,
    seed: int = 0,
    simulate: bool = True,
) -> Chart:
    """Plot the energy per neuron while the linear and the dendritic network recall a stored picture.

    The energy is E = −½ Σ w[n, m] v[n] v[m] + ϑ Σ v[n] (Eq. 27). For the linear network, Θ takes the place
    of ϑ (Eq. 15).

    Parameters
    ----------
    p : Parameters
        The dendritic network, which is compared with its linear network. The patterns decide the load.
    patterns : array_like of shape (P, N), optional
        The stored pictures, with values −1 and +1. By default they are three drawings of 32×32 pixels.
    target : int, default 0
        The index of the picture to recall.
    damage : float, default 0.2
        The share of the picture's pixels that is flipped or hidden in the cue.
    damage_kind : {"noise", "bottom", "right"}, default "noise"
        Whether random pixels are flipped, or the bottom or the right side of the picture is hidden.
    shape : tuple of int, optional
        The rows and columns of a picture, which are needed to hide a side. By default it is square.
    cue : array_like of shape (N,), optional
        The initial state, in place of the damaged picture. Each entry is ±1, or 0 if it is unknown.
    rule : {"hebb", "projection", "trained"}, default "hebb"
        How the pictures are stored, as in ``explorer.Network``.
    sweeps : int, default 15
        The length of the run. A sweep is N updates of single neurons.
    seed : int, default 0
        The seed of the damage, the branch weights and the updates.
    simulate : bool, default True
        With False, nothing is simulated and the chart is empty.

    Returns
    -------
    Chart
        E/N against time.

    See Also
    --------
    picture_overlaps : The overlaps in the same runs.

    Examples
    --------
    >>> import explorer as ex
    >>> energy = ex.charts.picture_energy(ex.Parameters(temperature=0)).series[0].y
    >>> bool(energy[-1] < energy[0])
    True
    """
    time, lines = _time(p, sweeps), []
    if check_flag("simulate", simulate):
        lines = energy_lines(
            _recall(p, patterns, target, damage, damage_kind, shape, cue, rule, sweeps, seed)
        )
    energy = Axis.covering("E/N", *(line.y for line in lines)) if lines else Axis("E/N", 0, 0)
    return Chart("Energy", time, energy, lines, about=_as_arrays(patterns=patterns, cue=cue))


@records_arguments
def picture_likeness(patterns: ArrayLike | None = None, *, names: Sequence[str] = ()) -> Chart:
    """Plot the overlap ξᵖ·ξᵠ/N of every pair of pictures as a matrix.

    Hebb's rule mixes pictures that have a large overlap.

    Parameters
    ----------
    patterns : array_like of shape (P, N), optional
        The pictures, with values −1 and +1. By default they are three drawings of 32×32 pixels.
    names : list of str, optional
        A name for each picture, which the axes show. Without names, the pictures are numbered from 1.

    Returns
    -------
    Chart
        A heatmap with a row and a column for each picture.

    See Also
    --------
    explorer.pattern_overlaps : The same matrix as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.picture_likeness(ex.letters("EF", 8)).heatmap.values.shape
    (2, 2)
    """
    overlaps = pattern_overlaps(_patterns(patterns))
    numbers, axis = np.arange(1, len(overlaps) + 1), Axis("picture", 0.5, len(overlaps) + 0.5)
    grid = Heatmap("overlap", numbers, numbers, overlaps, -1, 1, "diverging", names=names)
    about = {**_as_arrays(patterns=patterns), "names": None}  # the axes show the names
    return Chart("Overlaps between the pictures", axis, axis, heatmap=grid, about=about)


def overlap_lines(recall: Comparison, target: int) -> list[Series]:
    """Each network's overlap with the target, and with the other picture closest to its final state."""
    lines, closest_lines = [], []
    for name, run, style in _runs(recall):
        time, overlaps = run.time[::_EVERY], run.overlaps[::_EVERY]
        lines.append(Series(name, time, overlaps[:, target], style.colour, style.line))
        if others := [index for index in range(overlaps.shape[1]) if index != target]:
            closest = max(others, key=np.abs(overlaps[-1]).__getitem__)
            label = f"{name} with picture {closest + 1}"
            closest_lines.append(
                Series(label, time, overlaps[:, closest], style.colour, "thin", listed=False)
            )
    legend = Series("closest other picture", [], [], "guide", "thin", guide=True)
    return [*lines, *closest_lines, legend] if closest_lines else lines


def energy_lines(recall: Comparison) -> list[Series]:
    size = compact_states(recall.linear).shape[1]
    return [
        Series(name, run.time[::_EVERY], run.energy[::_EVERY] / size, style.colour, style.line)
        for name, run, style in _runs(recall)
    ]


def _runs(recall: Comparison) -> list[tuple[str, Recording, NetworkStyle]]:
    return [("linear", recall.linear, LINEAR), ("dendritic", recall.dendritic, DENDRITIC)]


def _as_arrays(**given: ArrayLike | None) -> dict[str, object]:
    """An export names an array by its shape, and would spell out a list."""
    return {name: np.asarray(values) for name, values in given.items() if values is not None}


def _time(p: Parameters, sweeps: int) -> Axis:
    check_parameters("p", p)
    return Axis("time in sweeps", 0, check_whole("sweeps", sweeps, 1))


def _patterns(patterns: ArrayLike | None) -> NDArray[np.int8]:
    return check_signs(
        "patterns", [drawing(name, 32) for name in DRAWINGS[:3]] if patterns is None else patterns, 2
    )


def _recall(
    p: Parameters,
    patterns: ArrayLike | None,
    target: int,
    damage: float,
    damage_kind: str,
    shape: Sequence[int] | None,
    cue: ArrayLike | None,
    rule: str,
    sweeps: int,
    seed: int,
) -> Comparison:
    signs = _patterns(patterns)
    count, size = signs.shape
    picture = signs[check_whole("target", target, 0, count - 1)]
    if cue is None:
        grid = (math.isqrt(size), math.isqrt(size)) if shape is None else check_shape(shape)
        if damage_kind != "noise" and math.prod(grid) != size:
            raise ValueError(f"shape must be the (rows, columns) of {size} pixels; got {shape!r:.60}")
        cue = damaged(picture, grid, damage_kind, damage, seed)
    return filmed(
        signs, check_signs("cue", cue, 1, size, unknown=True), p, sweeps=sweeps, seed=seed, rule=rule
    )
