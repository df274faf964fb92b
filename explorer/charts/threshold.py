"""From a branch's spike to the neuron's effective threshold (Figs. 3 and A5.1)."""

from __future__ import annotations

import numpy as np

from explorer.charts.common.arguments import Networks, as_list, check_span, records_arguments
from explorer.charts.common.branch_shape import has_spike, onset, summed_inputs
from explorer.charts.common.styles import compared
from explorer.display import number
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, require_paper_circuit, require_spike
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import horizontal_line
from explorer.plotting.marks import Series
from explorer.theory.effective_input import transfer as theory
from explorer.theory.effective_input.threshold import threshold_crossings


@records_arguments
def dendritic_transfer(
    p: Networks, *, transfer: Transfer | None = None, span: tuple[float, float] | None = None
) -> Chart:
    """Plot the transfer function f(u) of one dendritic branch (Eq. 1).

    A branch passes on its input, f(u) = u, below the threshold θ. From θ on it spikes, and f(u) = D.
    A branch function of your own is drawn in its place.

    Parameters
    ----------
    p : Parameters or list of Parameters
        The dendritic network, or several to compare.
    transfer : callable, optional
        A branch function of your own. It is the same as ``Parameters(transfer=…)``.
    span : tuple of float, optional
        The lowest and the highest input u. By default the range contains θ.

    Returns
    -------
    Chart
        The output of a branch against its input.

    See Also
    --------
    effective_input : What all branches together pass to the soma.

    Examples
    --------
    >>> import explorer as ex
    >>> [series.label for series in ex.charts.dendritic_transfer(ex.Parameters()).series]
    ['linear', 'dendritic', 'spike (θ, D)']
    """
    networks = compared(p, linear=False, transfer=transfer)
    reaches = [max(2 * onset(one.p), 0.5 if has_spike(one.p) else 1) for one in networks]
    high = Axis.covering("", 0.5, reaches).high
    x = Axis("branch input u", *(check_span(span) if span is not None else (-high / 2, high)))
    series = [Series("linear", [x.low, x.high], [x.low, x.high], "linear", "longdash")]
    for label, one, style in networks:
        corners = [onset(one)] if has_spike(one) else one.branch.jumps
        jumps = np.array([[np.nextafter(at, -np.inf), at] for at in corners])
        u = np.linspace(
            x.low, x.high, 2 if has_spike(one) else 301
        )  # the spike is straight between its jumps
        u = np.union1d(u, jumps[(x.low < jumps) & (jumps < x.high)])
        series.append(Series(label, u, one.branch(u), style.colour, style.line))
        if has_spike(one):
            name = "spike (θ, D)" if len(networks) == 1 else f"{label}, spike"
            listed = len(networks) == 1 and not one.branch.is_linear
            series.append(Series(name, onset(one), one.spike_strength, style.colour, "circle", listed=listed))
    y = Axis.covering("branch output f", *(1.1 * one.y for one in series))
    return Chart("What one branch passes on", x, y, series)


@records_arguments
def effective_input(
    p: Networks, *, span: tuple[float, float] | None = None, transfer: Transfer | None = None
) -> Chart:
    """Plot the mean input F̄(u) to the soma against the summed input u of the neuron (Eq. 23).

    A marker shows the effective threshold ϑ, at which F̄(ϑ) = Θ (Eq. 26). For a single network, a band
    shows the standard deviation of the somatic input.

    Parameters
    ----------
    p : Parameters or list of Parameters
        The dendritic network, or several to compare.
    span : tuple of float, optional
        The lowest and the highest input u. By default the range contains Θ and ϑ.
    transfer : callable, optional
        A branch function of your own. It is the same as ``Parameters(transfer=…)``.

    Returns
    -------
    Chart
        The mean somatic input against the summed input.

    See Also
    --------
    dendritic_transfer : The output of one branch.
    explorer.effective_input : F̄ as numbers.
    explorer.effective_threshold : The value of ϑ.

    Examples
    --------
    >>> import explorer as ex
    >>> chart = ex.charts.effective_input(ex.Parameters())
    >>> [series.x.round(3).tolist() for series in chart.series if series.label == "ϑ"]
    [[0.198]]
    """
    networks = compared(p, linear=False, transfer=transfer)
    given = [one.p for one in networks]
    x = Axis("summed input u", *(check_span(span) if span is not None else _span(given)))
    thresholds = dict.fromkeys(one.neuron_threshold for one in given)
    series = [horizontal_line(f"Θ = {number(theta)}", theta, x, "dashdot") for theta in thresholds]
    series.append(Series("linear", [x.low, x.high], [x.low, x.high], "linear", "longdash"))
    for label, one, style in networks:
        u, crossings = summed_inputs(one, x.low, x.high, 81), threshold_crossings(one)
        mean = theory.effective_input(u, one)
        if len(given) == 1:
            spread = theory.effective_std(u, one)
            band = np.r_[u, u[::-1]], np.r_[mean + spread, (mean - spread)[::-1]]
            series.insert(0, Series("± std. deviation", *band, style.colour, "area"))
        name, listed = ("ϑ", bool(crossings)) if len(given) == 1 else (f"{label}, ϑ", False)
        series += [
            Series(label, u, mean, style.colour, style.line),
            Series(name, crossings, one.neuron_threshold, style.colour, "circle", listed=listed),
        ]
    heights = [one.y for one in series if one.style != "area"]
    y = Axis.covering("somatic input F̄", *heights, 1.1 * np.concatenate(heights).max())
    return Chart("What reaches the soma", x, y, series)


@records_arguments
def monotonicity(p: Networks) -> Chart:
    """Plot the plane of θ and D, shaded where the mean somatic input F̄ is not monotonic (App. A5).

    For D < θ, F̄ rises to a peak and falls again. Below the line BD = Θ, the spikes of all branches
    together do not turn the neuron on.

    Parameters
    ----------
    p : Parameters or list of Parameters
        The dendritic network, or several to compare. Each must have the paper's spike and circuit.

    Returns
    -------
    Chart
        The plane, with a marker for each network.

    See Also
    --------
    effective_input : The curve F̄(u) itself.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.monotonicity(ex.Parameters()).x.label
    'dendritic threshold θ'
    """
    given = as_list(p)
    for one in given:
        require_spike(one, "The plot of App. A5")
        require_paper_circuit(one, "The plot of App. A5")
    reach = [1.1 * value for one in given for value in (one.dendritic_threshold, one.spike_strength)]
    x = Axis.covering("dendritic threshold θ", 1.5, reach)
    far = 20 * x.high  # so that the shade also fills axes that are held still
    series = [Series("F̄ has a peak: D < θ", [0, far, far], [0, 0, far], "guide", "area", guide=True)]
    if len(given) == 1:
        series.append(horizontal_line("BD = Θ", given[0].neuron_threshold / given[0].branches, x, "dashdot"))
    for label, one, style in compared(p, linear=False):
        name = "θ and D" if len(given) == 1 else label
        series.append(Series(name, one.dendritic_threshold, one.spike_strength, style.colour, "circle"))
    return Chart("Where F̄ is not monotonic", x, Axis("spike strength D", 0, x.high), series)


def _span(networks: list[Parameters]) -> tuple[float, float]:
    """A range of u with round ends that contains Θ, ϑ and the input at which F̄ is steepest."""
    marks = [-0.5, 1.0]
    for p in networks:
        steep = p.branches * onset(p) + 3 * (p.load * p.weight_variance) ** 0.5
        marks += [1.2 * steep, 1.2 * p.neuron_threshold, *threshold_crossings(p)[:1]]
    axis = Axis.covering("", marks)
    return Axis.covering("", -0.2 * axis.high, axis.low).low, axis.high
