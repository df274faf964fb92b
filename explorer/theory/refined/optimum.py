"""The θ, D and Θ that give a circuit its highest capacity at T=0, by the refined theory.

The capacity is the highest load at which the equations have a solution. So one search finds the best settings
and their fold together: it maximises the load over states and settings, with the equations as constraints.
That costs about as much as two curves. The search is local, and the capacity that is returned is always that
of the whole curve.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy  # which loads scipy.optimize only when it is used

from explorer.model.parameters import Parameters, check_parameters, require_spike
from explorer.numerics.arrays import Array
from explorer.numerics.relaxation import Linearisation
from explorer.theory.refined import threshold_table
from explorer.theory.refined.circuit import Circuit
from explorer.theory.refined.layout import Resolution
from explorer.theory.refined.solution import RefinedTheory
from explorer.theory.retrieval import capacity
from explorer.theory.sweeps import load_direction, paths_from

Bounds = Sequence[tuple[float, float]]

_STATE_BOUNDS = [(-3, 0.01), (-4, 0.01), (-1, 6), (-2, 2)]
_HIGHEST_ONSET, _HIGHEST_JUMP = 3, 7  # of θ and of D − θ, so that D is at most 10
_DIFFERENCE = 1e-5
_PACE = 0.1  # scales the objective, so that the first steps stay near the fold
_COLD = np.zeros(1)


class Optimum(NamedTuple):
    """A network with the best settings that were found, and its capacity α_c."""

    p: Parameters
    capacity: float


def best_linear(p: Parameters) -> Optimum:
    """Return the linear network in p's circuit, with the Θ that gives it the highest capacity."""
    return _with_capacity(best_linear_network(p))


def best_linear_network(p: Parameters) -> Parameters:
    """Return the network of `best_linear` alone, so that its curve can be given a warm start."""
    threshold = threshold_table.look_up(check_parameters("p", p).connectivity, p.activity)
    if threshold is None:
        threshold = search_linear_threshold(p.connectivity, p.activity)
    return p.linear().replace(neuron_threshold=threshold)


def best_dendrites(p: Parameters) -> Optimum:
    """Return ``p`` with the θ, D and Θ that give its branches and its circuit the highest capacity.

    D is at least θ, because a falling F̄ can make a network oscillate. It is at most 10.
    """
    require_spike(p, "The search for θ, D and Θ")
    blank = p.replace(dendritic_threshold=0, spike_strength=0, neuron_threshold=0, load=0, temperature=0)
    best = _best_dendrites(blank)
    return Optimum(best.p.replace(load=p.load, temperature=p.temperature), best.capacity)


@lru_cache(maxsize=1024)
def search_linear_threshold(connectivity: float, activity: float) -> float:
    """Return the Θ that gives a linear network its highest capacity."""
    if activity == 0.5:
        return 0.0  # by the symmetry between on and off
    p = Parameters(connectivity=connectivity, activity=activity).linear()
    halfway = 1 - 2 * activity  # between the signals of a neuron that is on and one that is off
    (found,), load = _maximise_load(lambda x: p.replace(neuron_threshold=x[0]), [1.1 * halfway], [(-2, 2)])

    def loss(threshold: float) -> float:
        return -capacity(p.replace(neuron_threshold=round(threshold, 3)), "refined").value

    if -loss(found) < 0.99 * load:
        # With very sparse patterns, activity explodes at one fold and dies out at another. The best Θ is
        # then the corner where the two meet, which only whole curves show.
        found = scipy.optimize.fminbound(loss, found - 0.08, found + 0.08, xtol=4e-3)
    return round(float(found), 3)


@lru_cache(maxsize=256)
def _best_dendrites(p: Parameters) -> Optimum:
    """There are two kinds of optimum, and a search starts near each.

    In one, a spike adds to a sum that is mostly linear. In the other, the soma asks only if there are spikes.
    """
    sharing = p.branches / Circuit.of(p).clusters  # the branches that share a pattern's signal
    on, halfway = 2 * (1 - p.activity), 1 - 2 * p.activity

    def network(x: Array) -> Parameters:
        """The settings are the signal at which spikes begin, ln(D − θ) and Θ/D, each for all branches."""
        threshold, strength = x[0] / sharing, (x[0] + math.exp(x[1])) / sharing
        return p.replace(
            dendritic_threshold=threshold, spike_strength=strength, neuron_threshold=x[2] * strength * sharing
        )

    starts = [0.65 * on, math.log(1.4 * on), 0.1 + halfway / 4], [0.57 * on, math.log(6), 0.5]
    bounds = (1e-3, _HIGHEST_ONSET), (-3, math.log(_HIGHEST_JUMP)), (-1, 3)
    found = [_with_capacity(_rounded(network(_maximise_load(network, each, bounds)[0]))) for each in starts]
    return max(found, key=lambda optimum: optimum.capacity)


def _rounded(p: Parameters) -> Parameters:
    names = "dendritic_threshold", "spike_strength", "neuron_threshold"
    return p.replace(**{name: round(getattr(p, name), 3) + 0.0 for name in names})  # + 0.0 turns −0 into 0


def _with_capacity(p: Parameters) -> Optimum:
    return Optimum(p, capacity(p, "refined").value)


def _maximise_load(
    network: Callable[[Array], Parameters], settings: list[float], bounds: Bounds
) -> tuple[Array, float]:
    """The settings near these that give ``network(settings)`` its highest fold, and the load there.

    The search moves a point (state, ln α, settings).
    """
    theory = RefinedTheory(network(np.array(settings)), Resolution.MAP)
    direction = load_direction(theory)
    (path,) = paths_from(theory, direction, direction.scan[:1], _COLD, tolerance=0.05)
    if path is None or len(path.points) < 2:
        return np.array(settings), 0.0
    *state, coordinate = path.points[-1]
    count, log_load = len(state), math.log(direction.value(coordinate))

    @lru_cache(maxsize=1)
    def equations(*point: float) -> Linearisation:
        theory = RefinedTheory(network(np.array(point[count + 1 :])), Resolution.MAP)
        return theory.linearise(np.array([point[:count]]), np.exp([point[count]]), _COLD)

    def jacobian(point: Array) -> Array:
        flow, by_state, _ = equations(*point)
        moved = [equations(*point + step).flow for step in _DIFFERENCE * np.eye(point.size)[count:]]
        return np.hstack([by_state[0], (np.vstack(moved) - flow).T / _DIFFERENCE])

    start = np.r_[state, log_load, settings]
    gradient = -_PACE * np.eye(start.size)[count]
    result = scipy.optimize.minimize(
        lambda point: (gradient @ point, gradient),
        start,
        jac=True,
        method="SLSQP",
        bounds=[*_STATE_BOUNDS[:count], (log_load - 1, log_load + 3), *bounds],
        constraints={"type": "eq", "fun": lambda point: equations(*point).flow[0], "jac": jacobian},
        options={"ftol": 2e-4 * _PACE, "maxiter": 20},
    )
    return result.x[count + 1 :], math.exp(result.x[count])


if __name__ == "__main__":
    threshold_table.write(search_linear_threshold)
