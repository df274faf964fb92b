"""One neuron under random input (Figs. 1 and 2)."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.checks import check_choice, check_flag, check_whole
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import legend_entry, vertical_line
from explorer.plotting.marks import Colour, Marker, Series
from explorer.plotting.sketches import BLANK, Stroke, fan, soma
from explorer.theory.neuron.somatic_input import (
    SomaticInput,
    draw_input,
    first_largest,
    somatic_curve,
    somatic_limits,
)

Along = Literal["inputs", "branches"]
SAMPLES = 2000
MOST_BRANCHES = 40
FIGURE_2: Mapping[str, Any] = {
    "inputs": 100,
    "branches": 10,
    "dendritic_threshold": 10,
    "spike_strength": 20,
    "weight_mean": 1,
    "weight_variance": 2,
    "synapses": "binomial",
    "direct_mean": 0,
}
_LAWS: dict[str, tuple[Colour, Marker]] = {
    "binomial": ("dendritic", "circle"),
    "multinomial": ("contrast", "square"),
}
_MOST_DOTS = 300


class _Statistic(NamedTuple):
    name: str
    field: str  # of a SomaticInput
    law: str
    colour: Colour
    marker: Marker


def somatic_input(
    along: Along = "inputs",
    *,
    spread: bool = False,
    gaussian: bool = False,
    seed: int | None = None,
    highest: int | None = None,
    **neuron: Any,
) -> Chart:
    """Plot the input F to the soma of one neuron against the number of synapses or of branches (Fig. 2).

    The soma receives F = Σ f(u_b) + u_S, the outputs of all branches and a direct input (Eqs. 6 and 12).
    The solid line is exact (App. A2). With ``synapses="both"``, the standard deviations for binomial and
    for multinomial synapses are compared.

    Parameters
    ----------
    along : {"inputs", "branches"}, default "inputs"
        What the x axis shows: the number of active synapses S, or the number of branches B.
    spread : bool, default False
        Whether to plot the standard deviation Std[F] in place of the mean E[F].
    gaussian : bool, default False
        Whether to add the Gaussian approximation of App. A1.
    seed : int, optional
        If given, markers show the results of 2000 sampled inputs each.
    highest : int, optional
        The end of the x axis. By default it is at least S = 300 or B = 40.
    **neuron
        Arguments of ``explorer.somatic_input``, each one value. The defaults are those of Fig. 2: inputs=100,
        branches=10, dendritic_threshold=10, spike_strength=20, weight_mean=1, weight_variance=2,
        synapses="binomial" and direct_mean=0.

    Returns
    -------
    Chart
        E[F] or Std[F] against S or B.

    See Also
    --------
    spiking_branches : How many branches spike.
    explorer.somatic_input : The same statistics as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.somatic_input("branches", spike_strength=20).series[-1].label
    'best B = 11'
    """
    given = _checked(along, neuron)
    x = _axis(along, given, highest)
    shown = _spreads(given) if check_flag("spread", spread) else _means(given)
    series = _theory(along, x, given, shown, gaussian)
    y = Axis.covering("Std[F]" if spread else "somatic input E[F]", 1, *(1.03 * one.y for one in series))
    series += _limits(along, x, given, spread)
    if along == "branches" and not spread and (best := best_number(**given)):
        series.append(Series(f"best B = {best[0]}", *best, "ink", "diamond"))
    title = "Std[F]" if spread else "Somatic input"
    return _chart(title, along, given, x, y, [*series, *_sampled(along, x, given, shown, seed)], seed)


def spiking_branches(
    along: Along = "inputs",
    *,
    gaussian: bool = False,
    seed: int | None = None,
    highest: int | None = None,
    **neuron: Any,
) -> Chart:
    """Plot the mean and the standard deviation of the number k of branches that spike (Fig. 2).

    The mean is E[k] = B·P_NL, where P_NL is the probability that the input of a branch reaches θ.

    Parameters
    ----------
    along : {"inputs", "branches"}, default "inputs"
        What the x axis shows: the number of active synapses S, or the number of branches B.
    gaussian : bool, default False
        Whether to add the Gaussian approximation of App. A1.
    seed : int, optional
        If given, markers show the results of 2000 sampled inputs each.
    highest : int, optional
        The end of the x axis. By default it is at least S = 300 or B = 40.
    **neuron
        Arguments of ``explorer.somatic_input``, each one value. The defaults are those of Fig. 2: inputs=100,
        branches=10, dendritic_threshold=10, spike_strength=20, weight_mean=1, weight_variance=2,
        synapses="binomial" and direct_mean=0.

    Returns
    -------
    Chart
        E[k] and Std[k] against S or B.

    See Also
    --------
    somatic_input : The input that reaches the soma.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.spiking_branches("branches").y.label
    'spiking branches k'
    """
    given = _checked(along, neuron)
    x, shown = _axis(along, given, highest), _spikes(given)
    series = _theory(along, x, given, shown, gaussian)
    y = Axis.covering("spiking branches k", 1, *(1.03 * one.y for one in series))
    return _chart("Spikes", along, given, x, y, [*series, *_sampled(along, x, given, shown, seed)], seed)


def drawn_input(*, seed: int = 0, **neuron: Any) -> Chart:
    """Sketch one neuron under one random input (Fig. 1).

    The length of each branch shows its input, and its dots are its active synapses. A branch that
    reaches the line θ spikes.

    Parameters
    ----------
    seed : int, default 0
        The seed of the random input.
    **neuron
        Arguments of ``explorer.somatic_input``, each one value. The defaults are those of Fig. 2: inputs=100,
        branches=10, dendritic_threshold=10, spike_strength=20, weight_mean=1, weight_variance=2,
        synapses="binomial" and direct_mean=0.

    Returns
    -------
    Chart
        A drawing without axes.

    See Also
    --------
    explorer.draw_input : The same input as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.drawn_input(branches=3).title
    '3 of 3 branches spike'
    """
    given = _checked("inputs", neuron)
    drawn = draw_input(**given, seed=seed)
    count, threshold = len(drawn.counts), given["dendritic_threshold"]
    scale = max(1.3 * threshold if threshold < np.inf else 0, drawn.branch_inputs.max(), 1e-9)
    x, foot = (np.arange(count) + 0.5) / count, 0.36
    tips = foot + (1 - foot) * np.clip(drawn.branch_inputs / scale, 0, 1)
    dots = np.minimum(drawn.counts, _MOST_DOTS // count)
    heights = np.concatenate(
        [np.linspace(foot + 0.02, tip, many) for tip, many in zip(tips, dots, strict=True)]
    )

    def branches(chosen: NDArray[np.bool_]) -> Stroke:
        return fan((0.5, 0.1), (x[chosen], foot), straight_on_to=tips[chosen])

    series = [
        Series("no spike", *branches(~drawn.spiking), "linear"),
        Series("spike", *branches(drawn.spiking), "dendritic", "thick"),
        Series("synapse", np.repeat(x, dots) + 0.25 / count, heights, "contrast", "dot"),
        Series("θ", [0, 1], foot + (1 - foot) * threshold / scale, "guide", "dashdot", guide=True),
        soma(drawn.total),
    ]
    title = _count_in_words(int(drawn.spiking.sum()), count)
    return Chart(title, BLANK, BLANK, series, about={**given, "seed": seed})


def _count_in_words(spiking: int, branches: int) -> str:
    if branches == 1:
        return "The branch spikes" if spiking else "The branch does not spike"
    return f"1 of {branches} branches spikes" if spiking == 1 else f"{spiking} of {branches} branches spike"


def best_number(**neuron: Any) -> tuple[int, float] | None:
    """The B with the largest exact E[F] among those plotted, and that E[F]. None if all B give the same."""
    given = _checked("branches", neuron)
    branches, exact = _curve("branches", _axis("branches", given), given, _laws(given)[0], "exact")
    best = first_largest(exact.mean)
    return None if np.allclose(exact.mean, exact.mean[0]) else (int(branches[best]), float(exact.mean[best]))


def sampled_points(along: Along, of: Literal["mean", "spikes"], seed: int, **neuron: Any) -> list[Series]:
    """What a seed adds to ``somatic_input`` or to ``spiking_branches``."""
    given = _checked(along, neuron)
    shown = _means(given) if of == "mean" else _spikes(given)
    return _sampled(along, _axis(along, given), given, shown, seed)


def _checked(along: str, neuron: Mapping[str, Any]) -> dict[str, Any]:
    check_choice("along", along, ("inputs", "branches"))
    for name, value in neuron.items():
        check_choice("an argument's name", name, tuple(FIGURE_2))
        if np.ndim(value):
            raise ValueError(f"{name} must be one value; got {value!r:.60}")
    given = {**FIGURE_2, **neuron}
    check_choice("synapses", given["synapses"], (*_LAWS, "both"))
    somatic_limits(given["inputs"], given["branches"])  # checks the two that the axes depend on
    return given


def _laws(given: Mapping[str, Any]) -> list[str]:
    return list(_LAWS) if given["synapses"] == "both" else [given["synapses"]]


def _means(given: Mapping[str, Any]) -> list[_Statistic]:
    return [_Statistic("E[F]", "mean", _laws(given)[0], "dendritic", "circle")]  # both laws have one mean


def _spreads(given: Mapping[str, Any]) -> list[_Statistic]:
    return [_Statistic(f"Std[F], {law}", "std", law, *_LAWS[law]) for law in _laws(given)]


def _spikes(given: Mapping[str, Any]) -> list[_Statistic]:
    law = _laws(given)[0]
    return [
        _Statistic("E[k]", "spikes_mean", law, "dendritic", "circle"),
        _Statistic("Std[k]", "spikes_std", law, "other", "square"),
    ]


def _axis(along: Along, given: Mapping[str, Any], highest: int | None = None) -> Axis:
    label, usual = ("active synapses S", 300) if along == "inputs" else ("branches B", MOST_BRANCHES)
    if highest is None:
        return Axis.covering(label, usual, given[along])
    return Axis(label, 0, check_whole("highest", highest, 1))


def _curve(
    along: Along, axis: Axis, given: Mapping[str, Any], law: str, method: str, seed: int = 0
) -> tuple[NDArray[np.int64], SomaticInput[NDArray[np.float64]]]:
    others = tuple((name, value) for name, value in {**given, "synapses": law}.items() if name != along)
    return _kept_curve(along, int(axis.high), others, method, seed)


@lru_cache(maxsize=12)
def _kept_curve(
    along: Along, most: int, others: tuple[tuple[str, Any], ...], method: str, seed: int
) -> tuple[NDArray[np.int64], SomaticInput[NDArray[np.float64]]]:
    points = 16 if method == "sampled" else 61 if along == "inputs" else MOST_BRANCHES
    x = np.unique(np.linspace(0 if along == "inputs" else 1, most, points).round().astype(int))
    x = x[x > 0] if method == "sampled" else x  # without a synapse there is nothing to sample
    neurons: dict[str, Any] = {**dict(others), along: x}
    return x, somatic_curve(**neurons, method=method, samples=SAMPLES, seed=seed)


def _theory(
    along: Along, axis: Axis, given: Mapping[str, Any], shown: list[_Statistic], gaussian: bool
) -> list[Series]:
    series = []
    for name, field, law, colour, _ in shown:
        x, exact = _curve(along, axis, given, law, "exact")
        series += [
            legend_entry("with spikes" if field == "mean" else name, colour, "solid"),
            Series(f"{name}, exact", x, getattr(exact, field), colour, listed=False),
        ]
        if check_flag("gaussian", gaussian):
            rough = getattr(_curve(along, axis, given, law, "gaussian")[1], field)
            series.append(Series(f"{name}, Gaussian", x, rough, "ink", "dotted", listed=False))
    return [*series, legend_entry("Gaussian", "ink", "dotted")] if gaussian else series


def _limits(along: Along, axis: Axis, given: Mapping[str, Any], spread: bool) -> list[Series]:
    """The two limits: a neuron in which no branch spikes, and one in which all do."""
    x = _curve(along, axis, given, _laws(given)[0], "exact")[0]
    sizes: dict[str, Any] = {name: value for name, value in given.items() if name != "dendritic_threshold"}
    sizes[along] = x
    sizes.pop("synapses", None)
    limits = {law: somatic_limits(**sizes, synapses=law) for law in _laws(given)}
    if spread:
        return [
            legend_entry("linear", "linear", "longdash"),
            *(
                Series(f"Std[F], {law}, linear", x, one.linear_std, "linear", "longdash", listed=False)
                for law, one in limits.items()
            ),
        ]
    either = limits[_laws(given)[0]]
    return [
        Series("linear", x, either.linear_mean, "linear", "longdash"),
        Series("all spike", x, either.saturated_mean, "guide", "dashdot"),
    ]


def _sampled(
    along: Along, axis: Axis, given: Mapping[str, Any], shown: list[_Statistic], seed: int | None
) -> list[Series]:
    if seed is None:
        return []
    series = []
    for name, field, law, colour, marker in shown:
        x, sampled = _curve(along, axis, given, law, "sampled", seed)
        # The standard error of a mean, or that of a standard deviation for normal data.
        error = getattr(sampled, field.replace("mean", "std")) / np.sqrt(
            SAMPLES * (2 if "std" in field else 1)
        )
        label = f"{name.removesuffix(f', {law}')}, {law} samples"
        series.append(Series(label, x, getattr(sampled, field), colour, marker, error, listed=False))
    return series


def _chart(
    title: str,
    along: Along,
    given: Mapping[str, Any],
    x: Axis,
    y: Axis,
    series: list[Series],
    seed: int | None,
) -> Chart:
    symbol = "S" if along == "inputs" else "B"
    here = vertical_line(f"{symbol} = {given[along]}", given[along], y)
    about = {**given, "seed": seed}
    return Chart(f"{title} against {symbol}", x, y, [here, *series], about=about)
