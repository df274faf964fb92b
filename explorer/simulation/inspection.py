"""What can be asked of a network without running it: its weights, and what it makes of a state."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_whole
from explorer.display import html_table
from explorer.model.parameters import Parameters, named
from explorer.model.quantities import symbol_of
from explorer.patterns.signs import CompactSigns, check_signs
from explorer.simulation.checks import check_state
from explorer.simulation.dynamics.neurons import neuron_input
from explorer.simulation.dynamics.replicas import Replicas, fixed_states
from explorer.simulation.overlaps import StoredPatterns
from explorer.simulation.parts import Parts
from explorer.simulation.runs import NeuronInput
from explorer.simulation.weight_arrays import Synapses, WeightArrays

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class Inspectable:
    """The part of `Network` that shows its weights and measures states."""

    _parts: Parts

    def _repr_html_(self) -> str:
        sizes = {"N": [self.size], "P": [len(self._signs)]}
        values = {symbol_of(name): [named(value)] for name, value in self.parameters.in_use().items()}
        return html_table(f"Network, {self._parts.rule.label}", sizes | values)

    def __repr__(self) -> str:
        return (
            f"<Network of {self.size} neurons storing {len(self._signs)} patterns, {self._parts.rule.label}>"
        )

    @property
    def _signs(self) -> np.ndarray:
        return self._parts.plan.patterns.signs

    @cached_property
    def _arrays(self) -> WeightArrays:
        return WeightArrays(self._parts)

    @property
    def parameters(self) -> Parameters:
        """The parameters, with the load P/N of the stored patterns."""
        return self._parts.plan.parameters

    @property
    def size(self) -> int:
        """The number of neurons N."""
        return self._signs.shape[1]

    @property
    def patterns(self) -> np.ndarray:
        """A copy of the stored patterns, with shape (P, N)."""
        return CompactSigns(self._signs, self._parts.plan.budget).wide

    @property
    def training_errors(self) -> np.ndarray:
        """The fraction of wrong neurons in each epoch of training. It is empty unless rule="trained"."""
        return np.array(self._parts.learnt.errors)

    @property
    def weights(self) -> np.ndarray:
        """The stored weights w[n, m] from neuron m to neuron n, as a read-only array.

        A missing synapse has the weight 0. Where a rule sets each branch's weights, these are their sum.
        """
        return self._arrays.weights

    @property
    def sparse_weights(self) -> csr_array:
        """A copy of `weights` as a scipy.sparse array, which fits in memory for a large diluted network."""
        return self._arrays.sparse_weights()

    @property
    def branch_weights(self) -> np.ndarray:
        """The weights w[n, b, m] from neuron m to branch b of neuron n, as a read-only array.

        If no branch weights are sampled, each branch has the mean w/B. With ``split_inhibition``, the
        inhibitory weights are zero here and appear in `somatic_weights`.
        """
        return self._arrays.branch_weights

    @property
    def somatic_weights(self) -> np.ndarray:
        """The weights w[n, m] from neuron m directly to the soma of neuron n, as a read-only array.

        With ``split_inhibition``, each is the sum of an inhibitory synapse's branch weights. Otherwise all
        are zero.
        """
        return self._arrays.somatic_weights

    def synapses(self, neuron: int) -> Synapses:
        """Return the synapses that reach one neuron.

        Parameters
        ----------
        neuron : int
            The index of the neuron.

        Returns
        -------
        Synapses
            The ``source``, ``branch`` and ``weight`` of each synapse, and the ``memories`` that it stores.
        """
        return self._arrays.synapses(check_whole("neuron", neuron, 0, self.size - 1))

    def overlap(self, state: ArrayLike, pattern: int = 0) -> float:
        """Return the overlap m = ξ·v/N of a state v with a stored pattern ξ.

        With an activity a other than ½ it is m = (ξ − ξ̄)·(v − ξ̄)/(Nσ²), where ξ̄ = 2a − 1 and σ² = 1 − ξ̄².

        Parameters
        ----------
        state : array_like
            The state, with shape (N,). Each entry is ±1, or 0 if it is unknown.
        pattern : int, default 0
            The index of the stored pattern.

        Returns
        -------
        float
            The overlap, which is 1 for the pattern itself.
        """
        signs, activity = check_state("state", state, self.size), self.parameters.activity
        at = check_whole("pattern", pattern, 0, len(self._signs) - 1)
        one = StoredPatterns(self._signs[at : at + 1])
        return float(one.sums(signs[None], activity)[0, 0] / one.norm(activity))

    def energy(self, state: ArrayLike) -> float:
        """Return the energy E = −½ v·w·v + ϑ Σv of a state v (Eq. 27).

        Here w is `weights` and ϑ the effective threshold. In the linear network ϑ = Θ, which gives Eq. 15.
        Θ stands in for an infinite ϑ, and with split inhibition, another placement or the argument
        ``transfer``. With sparse patterns, the first term has v − ξ̄ for v. If w is not symmetric, an update
        can raise E.

        Parameters
        ----------
        state : array_like
            The state, with shape (N,). Each entry is ±1, or 0 if it is unknown.

        Returns
        -------
        float
            The energy.
        """
        return float(self._parts.measure(check_state("state", state, self.size)[None])[1][0])

    def is_fixed_point(self, state: ArrayLike) -> bool:
        """Return whether the noise-free update rule (Eq. 18) leaves every neuron of a state unchanged.

        Parameters
        ----------
        state : array_like
            The state, with shape (N,). A state with an unknown neuron (0) is never a fixed point.

        Returns
        -------
        bool
            Whether the state is a fixed point. The temperature is not used.
        """
        parts, signs = self._parts, check_state("state", state, self.size)
        return bool(Replicas(parts.couplings, [self.parameters], parts.neurons, signs).fixed()[0])

    def stable_patterns(self) -> np.ndarray:
        """Return which of the stored patterns are fixed points of the noise-free update rule (Eq. 18).

        Returns
        -------
        numpy.ndarray
            A boolean for each pattern, with shape (P,).
        """
        return fixed_states(self._parts.couplings, self.parameters, self._parts.neurons, self._signs)

    def neuron_input(self, neuron: int, states: ArrayLike) -> NeuronInput:
        """Return the input to one neuron's branches and soma in each of several states.

        Parameters
        ----------
        neuron : int
            The index of the neuron.
        states : array_like
            The states, with shape (frames, N), such as those of a recording.

        Returns
        -------
        NeuronInput
            The branches' ``inputs`` and ``spiking``, the input to the ``soma``, and the neuron's ``chance``
            of turning on.
        """
        at = check_whole("neuron", neuron, 0, self.size - 1)
        signs = check_signs("states", states, 2, self.size, unknown=True)
        return neuron_input(self._parts.couplings, self.parameters, self._parts.neurons, at, signs)
