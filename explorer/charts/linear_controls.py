"""The dendritic network against linear controls with the same gain. This goes beyond the paper."""

from __future__ import annotations

from dataclasses import replace

from explorer.charts.capacity import WITHOUT_NOISE
from explorer.charts.common.arguments import records_arguments
from explorer.charts.common.overlap_curves import OVERLAP, curve_marks, load_axis, temperature_axis
from explorer.charts.common.styles import DENDRITIC, LINEAR, NetworkStyle, StyledNetwork
from explorer.charts.common.theories import NAMES_WITHOUT_NOISE, theory_legend
from explorer.model.parameters import Parameters, check_parameters
from explorer.plotting.chart import Chart
from explorer.theory.linear_controls import ScaledNetwork, with_linear_controls
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import Theory, load_sweep, temperature_sweep

_STYLES = (LINEAR, NetworkStyle("contrast", "dashdot", "square"), DENDRITIC)


@records_arguments
def rivals_by_temperature(
    p: Parameters, *, theory: Theory = "paper", highest_temperature: float | None = None, rough: bool = False
) -> Chart:
    """Plot m(T) of the dendritic network beside two linear controls with the same gain.

    The weights of both controls are multiplied by the gain g = (F̄(1) − F̄(−1))/2. One keeps the neuron
    threshold Θ, and the other has Θ = 0. For a circuit other than the paper's, g compares the somatic inputs
    of an on and an off neuron in a stored pattern, and only the refined theory applies.

    Parameters
    ----------
    p : Parameters
        The dendritic network. All three have its load. Its temperature is not used.
    theory : {"paper", "low_load", "refined"}, default "paper"
        "paper" is App. A7. "refined" includes the thermal fluctuations of the crosstalk. "low_load" is
        Eq. 30, for a single pattern.
    highest_temperature : float, optional
        The end of the T axis. By default the axis contains every transition.
    rough : bool, default False
        Has no effect: the lines always have full accuracy.

    Returns
    -------
    Chart
        A line for each of the three networks, with a diamond at its critical temperature.

    See Also
    --------
    rivals_by_load : The same networks against the load.
    cue_map : Their basins of attraction.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.rivals_by_temperature(ex.Parameters(load=0)).series[0].label
    'linear, matched'
    """
    networks = styled_controls(p)
    curves = [scaled_temperature_sweep(scaled, theory) for scaled, _ in networks]
    x = temperature_axis((curve.transition.value for curve in curves), highest_temperature)
    series = []
    for (_, styled), curve in zip(networks, curves, strict=True):
        series += curve_marks(styled, curve, x, "T_c")
    series += theory_legend([theory])
    return Chart("Overlap against temperature", x, OVERLAP, series, about={"temperature": None})


@records_arguments
def rivals_by_load(p: Parameters, *, theory: Theory = "paper", rough: bool = False) -> Chart:
    """Plot m(α) at T = 0 of the dendritic network beside two linear controls with the same gain.

    Parameters
    ----------
    p : Parameters
        The dendritic network. Its load and temperature are not used.
    theory : {"paper", "low_load", "refined"}, default "paper"
        "paper" is Eq. 31. "refined" includes the noise of the branch weights. "low_load" is Eq. 30, which
        has no crosstalk.
    rough : bool, default False
        Has no effect: the lines always have full accuracy.

    Returns
    -------
    Chart
        A line for each of the three networks, with a diamond at its capacity.

    See Also
    --------
    rivals_by_temperature : The same networks against the temperature, and how the controls are made.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.rivals_by_load(ex.Parameters())
    <Chart 'Overlap against load, at T = 0': overlap m against load α>
    """
    networks = [styled for _, styled in styled_controls(p)]
    x, series = load_axis([one.p for one in networks]), []
    for one in networks:
        series += curve_marks(one, load_sweep(one.p, theory), x, "α_c")
    series += theory_legend([theory], NAMES_WITHOUT_NOISE)
    return Chart("Overlap against load, at T = 0", x, OVERLAP, series, about=WITHOUT_NOISE)


def styled_controls(p: Parameters) -> list[tuple[ScaledNetwork, StyledNetwork]]:
    """The two linear controls and then the dendritic network, each with its name and style in a chart."""
    networks = with_linear_controls(check_parameters("p", p))
    return [
        (one, StyledNetwork(one.name, one.p, style)) for one, style in zip(networks, _STYLES, strict=True)
    ]


def scaled_temperature_sweep(network: ScaledNetwork, theory: Theory) -> OverlapCurve:
    """m(T) of a network whose weights are multiplied by its gain, which multiplies every temperature."""
    along, overlaps, transition, _ = temperature_sweep(network.p, theory)
    return OverlapCurve(
        network.gain * along, overlaps, replace(transition, value=network.gain * transition.value)
    )
