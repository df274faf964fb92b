"""The simulated basins of attraction of the dendritic network and its linear controls."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.charts.common import simulated
from explorer.charts.common.arguments import records_arguments
from explorer.charts.common.overlap_curves import TEMPERATURE, temperature_axis
from explorer.charts.common.simulated import Marks
from explorer.charts.common.styles import StyledNetwork
from explorer.charts.common.theories import highest_critical_temperature, single_pattern
from explorer.charts.linear_controls import scaled_temperature_sweep, styled_controls
from explorer.charts.phase import RECALL_SHARE, centres
from explorer.checks import check_flag
from explorer.model.parameters import Parameters, check_parameters
from explorer.patterns.signs import flip_fraction, pattern_count, random_signs
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import legend_entry
from explorer.plotting.marks import Heatmap, Series
from explorer.seeds import realisation_seed
from explorer.simulation.network import Network
from explorer.simulation.sweeps.sweep import sweep
from explorer.theory.linear_controls import ScaledNetwork, with_linear_controls

REPEATS, SWEEPS = 8, 30
_AVERAGED_SWEEPS = 5  # at the end of a run
_HALVINGS = 5  # of the range of initial overlaps, which gives the border to ±1/64
_SHARES_OF_CRITICAL = np.array([0, 0.3, 0.55, 0.75, 0.9])
_HOTTEST = 10  # where retrieval never ends, the temperatures are shares of this
_MAP_CUES, _MAP_COLUMNS, _MAP_ROWS = Axis("", 0, 0.8), 10, 16


class _Border(NamedTuple):
    """One network's critical initial overlaps as [temperature, realisation], and NaN where there is none."""

    network: ScaledNetwork
    styled: StyledNetwork
    temperatures: NDArray[np.float64]
    needed: NDArray[np.float64]  # the overlap that counts as recall
    values: NDArray[np.float64]


@records_arguments
def cue_map(
    p: Parameters, *, size: int | None = 1000, seed: int = 0, heatmap: bool = True, progress: bool = False
) -> Chart:
    """Plot the border of the basin of attraction against T, for the dendritic network and its controls.

    The border is the critical initial overlap: a cue with a higher overlap is recalled. It is found by
    bisection in each of 8 simulated networks. The line is their mean, and the band is its standard error.
    A run counts as recall if, after 30 sweeps, it has 70% of the overlap that the theory predicts. A line
    leaves out the temperatures at which more than a quarter of the networks lose even the whole pattern.

    Parameters
    ----------
    p : Parameters
        The dendritic network. All three have its load. Its temperature is not used.
    size : int or None, default 1000
        The number of neurons. With None, nothing is simulated.
    seed : int, default 0
        The seed of the simulation.
    heatmap : bool, default True
        Whether to add a map of the overlap that the dendritic network reaches from each cue.
    progress : bool, default False
        Whether to show a progress bar during the simulation.

    Returns
    -------
    Chart
        A line with a band for each of the three networks, over the map.

    See Also
    --------
    rivals_by_temperature : How the controls are made.
    explorer.least_cue : The critical initial overlap for a single pattern, by Eq. 30.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.cue_map(ex.Parameters(load=0.03), size=100).heatmap
    <Heatmap 'm': 16×10 cells>
    """
    networks = with_linear_controls(check_parameters("p", p))
    x = temperature_axis(scaled_temperature_sweep(one, "refined").transition.value for one in networks)
    y = Axis("critical initial overlap", 0, 1)
    chart = Chart("Weakest cue that is recalled", x, y, about={"temperature": None, "heatmap": None})
    if size is None:
        return chart
    chart = chart.adding(*simulated.finished(simulate_basins(p, size, seed), progress))
    return chart.adding(_reached_overlaps(p, size, seed)) if check_flag("heatmap", heatmap) else chart


def simulate_basins(p: Parameters, size: int, seed: int) -> Iterator[Marks]:
    """Find the three borders in one realisation after another. The marks follow each that is complete."""
    count = pattern_count(p.load, size)
    borders = [_empty_border(*pair, count, size) for pair in styled_controls(p)]
    marks = _border_marks(borders, 0, size)
    for repeat in range(REPEATS):
        own_seed = realisation_seed(seed, repeat)
        patterns = random_signs(count, size, own_seed, activity=p.activity)
        for done, border in enumerate(borders):
            for _ in _fill_in(border, repeat, patterns, own_seed):
                yield Marks((repeat + done / len(borders)) / REPEATS, marks)
        marks = _border_marks(borders, repeat + 1, size)
    yield Marks(1.0, marks)


def _empty_border(network: ScaledNetwork, styled: StyledNetwork, count: int, size: int) -> _Border:
    """A border to be found at temperatures below T_c at which the theory has retrieval."""
    loaded = network.p.replace(load=count / size)
    p, theory = single_pattern(loaded) if count == 1 else (loaded, "refined")
    curve = scaled_temperature_sweep(network._replace(p=p), theory)
    critical = curve.transition.value
    temperatures = np.unique((critical if critical < np.inf else _HOTTEST) * _SHARES_OF_CRITICAL)
    expected = np.array([curve.at(temperature) for temperature in temperatures])
    held = expected > 0
    values = np.full((np.count_nonzero(held), REPEATS), np.nan)
    return _Border(network, styled, temperatures[held], RECALL_SHARE * expected[held], values)


def _fill_in(border: _Border, repeat: int, patterns: NDArray[np.int8], seed: int) -> Iterator[None]:
    """Enter one realisation's critical initial overlaps, and pause after each run."""
    if not border.temperatures.size:
        return
    network = Network(patterns, border.network.p, seed)
    for row, temperature in enumerate(border.temperatures.tolist()):
        heated = network.with_parameters(border.network.at(temperature))
        border.values[row, repeat] = yield from _critical_overlap(
            heated, patterns[0], border.needed[row], seed
        )


def _critical_overlap(
    network: Network, pattern: NDArray[np.int8], needed: float, seed: int
) -> Generator[None, None, float]:
    """Bisect between initial overlaps that fail and that recall. NaN if the pattern itself is lost."""

    def recalls(initial: float) -> bool:
        cue = flip_fraction(pattern, (1 - initial) / 2, seed, activity=network.parameters.activity)
        return bool(network.run(cue, SWEEPS, seed).overlap[-_AVERAGED_SWEEPS:].mean() >= needed)

    failing, recalling = 0.0, 1.0
    for _ in range(_HALVINGS):
        middle = (failing + recalling) / 2
        failing, recalling = (failing, middle) if recalls(middle) else (middle, recalling)
        yield
    return np.nan if recalling == 1 and not recalls(1) else (failing + recalling) / 2


def _border_marks(borders: list[_Border], repeats: int, size: int) -> list[Series | Heatmap]:
    """The mean of the first ``repeats`` realisations as a line, in a band of one standard error."""
    bands, lines = [], []
    for border in borders:
        label, _, style = border.styled
        found = np.isfinite(border.values[:, :repeats]).sum(axis=1)
        rows = found >= max(0.75 * repeats, 2)
        x, values = border.temperatures[rows], border.values[rows]
        mean = np.nanmean(values, axis=1)
        error = np.nanstd(values, axis=1, ddof=1) / np.sqrt(found[rows])
        outline = np.r_[x, x[::-1]], np.r_[mean - error, (mean + error)[::-1]]
        bands.append(Series(f"{label}, ± standard error", *outline, style.colour, "area", listed=False))
        # A line through a single point would not show.
        lines.append(Series(label, x, mean, style.colour, style.marker if x.size == 1 else style.line))
    if repeats < 2:
        return [*bands, *lines]
    return [
        *bands,
        *lines,
        legend_entry(f"± standard error of {repeats} networks, N = {size}", "ink", "area"),
    ]


def _reached_overlaps(p: Parameters, size: int, seed: int) -> Heatmap:
    """The overlap that the dendritic network reaches from each cue at each T, as the mean of two runs."""
    # Eq. 30 overestimates the dendritic T_c at a finite load, by about this factor.
    overestimate = (1 + 5 * p.load**0.5) / 1.15 if p.has_paper_circuit else 1
    ends = [
        one.gain * highest_critical_temperature(one.p) / (overestimate if one.p == p else 1)
        for one in with_linear_controls(p)
    ]
    temperatures = centres(Axis.covering(TEMPERATURE, 1, np.nan_to_num(ends, posinf=_HOTTEST)), _MAP_COLUMNS)
    cues = centres(_MAP_CUES, _MAP_ROWS)
    points = [p.replace(temperature=temperature) for temperature in temperatures]
    reached = [
        sweep(points, size=size, seed=seed, repeats=2, sweeps=SWEEPS, damage=(1 - cue) / 2).overlap
        for cue in cues
    ]
    return Heatmap("m", temperatures, cues, np.array(reached), 0, 1)
