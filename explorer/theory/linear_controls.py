"""Linear controls with the same gain as the dendritic network. This goes beyond the paper."""

from typing import NamedTuple

import numpy as np

from explorer.model.parameters import Parameters

LEAST_GAIN = 1e-6  # stands in for a gain of 0 or less


class ScaledNetwork(NamedTuple):
    """A network whose weights are scaled by ``gain`` is ``p``, with Θ and T both divided by the gain."""

    name: str
    p: Parameters
    gain: float = 1.0

    def at(self, temperature: float) -> Parameters:
        return self.p.replace(temperature=temperature / self.gain)


def _gain(p: Parameters) -> float:
    """Half the difference between the somatic inputs of an on and an off neuron in a stored pattern.

    For the paper's circuit it is (F̄(1) − F̄(−1))/2 without a load. It is 1 for a linear network.
    """
    signals = 2 * np.array([1 - p.activity, -p.activity])
    receiving = 1 if p.placement == "clustered" else p.branches  # the other branches add a constant
    on, off = p.branch.effective_input(signals, receiving, 0.0)
    return max(float(on - off) / 2, LEAST_GAIN)


def with_linear_controls(p: Parameters) -> tuple[ScaledNetwork, ScaledNetwork, ScaledNetwork]:
    """The linear network with the same gain as ``p``, that network with Θ=0, and ``p`` itself."""
    gain = _gain(p)
    matched = p.linear().replace(neuron_threshold=p.neuron_threshold / gain)
    return (
        ScaledNetwork("linear, matched", matched, gain),
        ScaledNetwork("linear, matched, Θ=0", matched.replace(neuron_threshold=0), gain),
        ScaledNetwork("dendritic", p),
    )
