"""Linear controls with the same gain as the dendritic network. This goes beyond the paper."""

from typing import NamedTuple

from explorer.model.parameters import Parameters
from explorer.theory.effective_input.transfer import effective_input


class ScaledNetwork(NamedTuple):
    """A network whose weights are scaled by ``gain`` is ``p``, with Θ and T both divided by the gain."""

    name: str
    p: Parameters
    gain: float = 1.0

    def at(self, temperature: float) -> Parameters:
        return self.p.replace(temperature=temperature / self.gain)


def with_linear_controls(p: Parameters) -> tuple[ScaledNetwork, ScaledNetwork, ScaledNetwork]:
    """The linear network with the same F̄(1) − F̄(−1) as ``p``, that network with Θ=0, and ``p`` itself."""
    few = p.replace(load=0)
    gain = max((effective_input(1.0, few) - effective_input(-1.0, few)) / 2, 1e-6)
    matched = p.linear().replace(neuron_threshold=p.neuron_threshold / gain)
    return (
        ScaledNetwork("linear, matched", matched, gain),
        ScaledNetwork("linear, matched, Θ=0", matched.replace(neuron_threshold=0), gain),
        ScaledNetwork("dendritic", p),
    )
