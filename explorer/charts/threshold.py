"""From a branch's spike to the neuron's effective threshold (Figs. 3 and A5.1)."""

import numpy as np
from numpy.typing import NDArray

from explorer.charts.arguments import Networks, around_spike, as_list, check_span, records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.guides import horizontal_line
from explorer.charts.marks import Series
from explorer.charts.styles import compared
from explorer.display import number
from explorer.parameters import Parameters
from explorer.theory.effective_input import transfer as theory
from explorer.theory.effective_input.branch_function import Transfer, apply
from explorer.theory.effective_input.threshold import threshold_crossings


@records_arguments
def dendritic_transfer(p: Networks, *, transfer: Transfer | None = None) -> Chart:
    """f(u), what one branch passes on (Eq. 1), or else the function ``transfer``.

    >>> import explorer as ex
    >>> [series.label for series in ex.charts.dendritic_transfer(ex.Parameters()).series]
    ['linear', 'dendritic', 'spike (θ, D)']
    """
    given = as_list(p)
    high = Axis.covering("", 0.5, [2 * one.dendritic_threshold for one in given]).high
    x = Axis("branch input u", -high / 2, high)
    ends = np.array([x.low, x.high])
    series = [Series("linear", ends, ends, "linear", "longdash")]
    for label, one, style in compared(p, linear=False):
        edge = np.array([np.nextafter(one.dendritic_threshold, -np.inf), one.dendritic_threshold])
        u = np.linspace(x.low, x.high, 301) if transfer else np.union1d(ends, edge[edge < x.high])
        output = apply(transfer, u) if transfer else theory.dendritic_transfer(u, one)
        series.append(Series(label, u, output, style.colour, style.line))
        if not transfer:
            spike = "spike (θ, D)" if len(given) == 1 else f"{label}, spike"
            series.append(
                Series(
                    spike,
                    one.dendritic_threshold,
                    one.spike_strength,
                    style.colour,
                    "circle",
                    listed=len(given) == 1,
                )
            )
    y = Axis.covering("branch output f", *(1.1 * one.y for one in series))
    return Chart("What one branch passes on", x, y, series)


@records_arguments
def effective_input(
    p: Networks, *, span: tuple[float, float] | None = None, transfer: Transfer | None = None
) -> Chart:
    """F̄(u), the mean input to the soma (Eq. 23), and the ϑ at which it reaches Θ (Eq. 26).

    ``span`` is the lowest and highest u. With ``transfer`` the branches apply that function.

    >>> import explorer as ex
    >>> chart = ex.charts.effective_input(ex.Parameters())
    >>> [series.x.round(3).tolist() for series in chart.series if series.label == "ϑ"]
    [[0.198]]
    """
    given = as_list(p)
    x = Axis("summed input u", *(check_span(span) if span is not None else _span(given)))
    thresholds = dict.fromkeys(one.neuron_threshold for one in given)
    series = [horizontal_line(f"Θ = {number(theta)}", theta, x, "dashdot") for theta in thresholds]
    series.append(Series("linear", [x.low, x.high], [x.low, x.high], "linear", "longdash"))
    for label, one, style in compared(p, linear=False):
        u = around_spike(one, x.low, x.high, 301 if transfer else 81)
        mean = theory.effective_input(u, one, transfer=transfer)
        crossings = _crossings(u, mean - one.neuron_threshold) if transfer else threshold_crossings(one)
        if len(given) == 1 and not transfer:
            spread = theory.effective_std(u, one)
            band = np.r_[u, u[::-1]], np.r_[mean + spread, (mean - spread)[::-1]]
            series.insert(0, Series("± Std", *band, style.colour, "area"))
        name = "ϑ" if len(given) == 1 else f"{label}, ϑ"
        series += [
            Series(label, u, mean, style.colour, style.line),
            Series(name, crossings, one.neuron_threshold, style.colour, "circle", listed=len(given) == 1),
        ]
    heights = [one.y for one in series if one.style != "area"]
    y = Axis.covering("somatic input F̄", *heights, 1.1 * np.concatenate(heights).max())
    return Chart("What reaches the soma", x, y, series)


@records_arguments
def monotonicity(p: Networks) -> Chart:
    """The θ–D plane, shaded where F̄ peaks and falls back (App. A5).

    >>> import explorer as ex
    >>> ex.charts.monotonicity(ex.Parameters()).x.label
    'dendritic threshold θ'
    """
    given = as_list(p)
    reach = [1.1 * value for one in given for value in (one.dendritic_threshold, one.spike_strength)]
    x = Axis.covering("dendritic threshold θ", 1.5, reach)
    series = [Series("it peaks: D < θ", [0, x.high, x.high], [0, 0, x.high], "guide", "area", guide=True)]
    if len(given) == 1:
        series.append(horizontal_line("BD = Θ", given[0].neuron_threshold / given[0].branches, x, "dashdot"))
    for label, one, style in compared(p, linear=False):
        name = "θ and D" if len(given) == 1 else label
        series.append(Series(name, one.dendritic_threshold, one.spike_strength, style.colour, "circle"))
    return Chart("Does F̄ only ever rise?", x, Axis("spike strength D", 0, x.high), series)


def _span(networks: list[Parameters]) -> tuple[float, float]:
    """Round ends around the onset of spikes, Θ and ϑ."""
    marks = [-0.5, 1.0]
    for p in networks:
        onset = p.branches * p.dendritic_threshold + 3 * (p.load * p.weight_variance) ** 0.5
        marks += [1.2 * onset, 1.2 * p.neuron_threshold, *threshold_crossings(p)[:1]]
    axis = Axis.covering("", marks)
    return Axis.covering("", -0.2 * axis.high, axis.low).low, axis.high


def _crossings(u: NDArray[np.float64], excess: NDArray[np.float64]) -> NDArray[np.float64]:
    at = np.flatnonzero(np.diff(excess >= 0))
    return u[at] - excess[at] * np.diff(u)[at] / np.diff(excess)[at]
