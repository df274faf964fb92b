"""The linear and the dendritic network recalling the same cue, fast enough to follow a slider."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from explorer.budget import memory_budget
from explorer.checks import check_whole
from explorer.model.parameters import Parameters, check_parameters
from explorer.patterns.signs import CompactSigns, check_signs, pack, unpack
from explorer.seeds import check_seed
from explorer.simulation.checks import check_sweeps
from explorer.simulation.couplings.wiring import Wiring
from explorer.simulation.design import Design
from explorer.simulation.footprint import Footprint
from explorer.simulation.network import Network, build_network
from explorer.simulation.rules.own import RuleFunction
from explorer.simulation.rules.rule import Rule
from explorer.simulation.runs import NeuronInput, Recording, compact_states
from explorer.simulation.steps import finish


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """The result of `compare_recall`: two recordings with the same cue, update order and noise.

    A comparison holds no weights, so keeping it takes little memory.

    Parameters
    ----------
    linear : Recording
        The run of the classical network.
    dendritic : Recording
        The run of the network with dendrites.
    averaged : bool
        Whether the averaged network ran, because sampled branch weights would have exceeded the budget.
    _networks : callable
        Returns both networks, and builds them again if they have been freed.
    """

    linear: Recording
    dendritic: Recording
    averaged: bool
    _networks: Callable[[], tuple[Network, Network]]

    def __repr__(self) -> str:
        return f"<Comparison of a linear and a dendritic {repr(self.linear)[1:-1]}>"

    def neuron_inputs(self, neuron: int) -> tuple[NeuronInput, NeuronInput]:
        """Return the input to one neuron in every frame of both recordings.

        Parameters
        ----------
        neuron : int
            The index of the neuron.

        Returns
        -------
        tuple of NeuronInput
            The input in the linear network and in the dendritic network, as `Network.neuron_input` gives it.
        """
        with _last.lock:
            linear, dendritic = self._networks()
            return (
                linear.neuron_input(neuron, compact_states(self.linear)),
                dendritic.neuron_input(neuron, compact_states(self.dendritic)),
            )

    @cached_property
    def linear_stable(self) -> np.ndarray:
        """A boolean for each stored pattern: whether it is a fixed point of the linear network."""
        with _last.lock:
            return self._networks()[0].stable_patterns()

    @cached_property
    def dendritic_stable(self) -> np.ndarray:
        """A boolean for each stored pattern: whether it is a fixed point of the dendritic network."""
        with _last.lock:
            return self._networks()[1].stable_patterns()


@dataclass(frozen=True)
class _Recipe:
    """All that decides the stored weights, with the patterns as bits so that it is small and comparable."""

    bits: bytes
    shape: tuple[int, int]
    rule: Rule
    seed: int

    def linear_network(self, p: Parameters) -> Network:
        count, size = self.shape
        patterns = unpack(np.frombuffer(self.bits, np.uint8).reshape(count, -1), size)
        # compare_recall has checked the pair as a whole against the budget.
        return finish(build_network(patterns, p.linear(), self.seed, Design(self.rule), np.inf))


class _LastPair:
    """The networks last used. Hold ``lock`` while using them, so that two pairs never exist at once."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.forget()

    def forget(self) -> None:
        self._recipe: _Recipe | None = None
        self._wiring: Wiring | None = None
        self._linear: Network | None = None
        self._dendritic: Network | None = None

    def networks(self, recipe: _Recipe, p: Parameters, averaged: bool) -> tuple[Network, Network]:
        if self._linear is None or recipe != self._recipe:
            self.forget()
            self._linear, self._recipe = recipe.linear_network(p), recipe
        wiring = Design(recipe.rule, averaged=averaged).wiring(p)
        if wiring != self._wiring:
            self._dendritic = None  # free the old branches before drawing new ones
        self._dendritic = (self._dendritic or self._linear).with_parameters(p, averaged=averaged)
        self._wiring = wiring
        self._linear = self._linear.with_parameters(p.linear())
        return self._linear, self._dendritic


_last = _LastPair()


def compare_recall(
    patterns: ArrayLike,
    cue: ArrayLike,
    p: Parameters,
    *,
    sweeps: int = 20,
    frames: int = 80,
    seed: int = 0,
    rule: str | RuleFunction = "hebb",
    budget: float | None = None,
) -> Comparison:
    """Record the classical network and the network with dendrites as they recall the same cue.

    The last pair of networks is kept. So a call that changes only the cue, θ, D, Θ or T samples no new
    weights, and is fast.

    Parameters
    ----------
    patterns : array_like
        The patterns to store, as ±1 with shape (P, N).
    cue : array_like
        The initial state, with shape (N,). Each entry is ±1, or 0 if it is unknown.
    p : Parameters
        The parameters of the network with dendrites. The classical network has ``p.linear()``.
    sweeps : int, default 20
        The length of each run. One sweep is N asynchronous updates of single neurons.
    frames : int, default 80
        The largest number of evenly spaced frames that follow the cue in each recording.
    seed : int, default 0
        The seed of the branch weights, the update order and the noise.
    rule : {"hebb", "projection", "trained"} or callable, default "hebb"
        The learning rule of both networks, as for `Network`.
    budget : float, optional
        The memory budget in bytes. If sampled branch weights would exceed it, the averaged network runs
        instead.

    Returns
    -------
    Comparison
        The recordings ``linear`` and ``dendritic``, and whether the second network was ``averaged``.

    See Also
    --------
    forget_networks : Free the pair of networks that is kept.

    Examples
    --------
    >>> import explorer as ex
    >>> patterns = ex.random_patterns(3, 400)
    >>> both = ex.compare_recall(patterns, patterns[0], ex.Parameters())
    >>> float(both.dendritic.overlaps[-1, 0])
    1.0
    """
    signs = check_signs("patterns", patterns, 2)
    count, size = signs.shape
    cue, p = check_signs("cue", cue, 1, size, unknown=True), check_parameters("p", p)
    sweeps, seed, budget = check_sweeps(sweeps), check_seed(seed), memory_budget(budget)
    frames = min(check_whole("frames", frames, 1), max(1, sweeps * size))
    design = Design.of(rule)
    recipe = _Recipe(pack(signs).tobytes(), (count, size), design.rule, seed)
    del signs

    # The size of an own rule's weights is not known in advance, so Hebb's stands in for it.
    largest = max((each.footprint(size, count, p) for each in (design, Design())), key=Footprint.bytes)
    sampled = replace(largest, frames=2 * (frames + 1))
    (sampled.averaged() or sampled).check(budget)
    averaged = sampled.bytes() > budget
    every = max(1, -(-sweeps * size // frames))
    with _last.lock:
        linear, dendritic = (
            network.record(cue, sweeps, seed, every) for network in _last.networks(recipe, p, averaged)
        )
    # The networks have no budget of their own, so the states that a user reads are held to this one.
    linear, dendritic = (
        replace(one, _states=CompactSigns(compact_states(one), budget)) for one in (linear, dendritic)
    )
    return Comparison(linear, dendritic, averaged, partial(_networks_of, recipe, p, averaged))


def _networks_of(recipe: _Recipe, p: Parameters, averaged: bool) -> tuple[Network, Network]:
    return _last.networks(recipe, p, averaged)


def forget_networks() -> None:
    """Free the networks that `compare_recall` keeps.

    If another thread is comparing, this waits until it has finished.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.forget_networks()
    """
    with _last.lock:
        _last.forget()
