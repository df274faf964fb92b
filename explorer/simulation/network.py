"""The Hopfield network with nonlinear dendrites (Eqs. 16–19 and 28)."""

import copy
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from explorer.budget import check_fits, memory_budget
from explorer.parameters import Parameters, check_choice, check_flag, check_parameters, check_whole
from explorer.patterns.signs import SIGN, check_signs, pack
from explorer.seeds import check_seed, schedule
from explorer.simulation.checks import check_sweeps
from explorer.simulation.couplings import RULES, Wiring, finish, sign_products, store, wire
from explorer.simulation.dynamics import Replicas, fixed_states, sum_fields
from explorer.simulation.footprint import Footprint

_FRAMES_AT_ONCE = 64


@dataclass(frozen=True, eq=False)
class Run:
    """The final state, and after each sweep the overlap with the first pattern and the energy.

    There are always ``sweeps`` entries; the cue is not among them. ``converged`` says that T=0 and the
    final state is a fixed point.
    """

    state: np.ndarray
    converged: bool
    overlap: np.ndarray
    energy: np.ndarray


@dataclass(frozen=True, eq=False)
class Recording:
    """A run frame by frame, from the cue to the final state.

    ``time`` is in sweeps, ``states`` is int8 of shape (frames, N), and ``overlaps`` has shape (frames, P).
    """

    time: np.ndarray
    states: np.ndarray
    overlaps: np.ndarray
    energy: np.ndarray
    converged: bool


class Network:
    """N neurons with B nonlinear branches each, storing ``patterns`` of shape (P, N).

    The patterns set the load, whatever ``p.load`` says, and ``seed`` draws the branch weights.

    - ``normalise``: each synapse's branch weights sum exactly to its stored weight.
    - ``split_inhibition``: synapses with a negative stored weight bypass the branches and reach the soma.
    - ``averaged``: no branches are drawn, and the soma gets the ensemble average F̄(u) of Eq. 23.
    - ``rule``: "hebb" (Eq. 16), or "projection", which also stores correlated patterns but lies outside
      the paper's theory.
    - ``budget``: the bytes that the network may take; a larger one is refused.
    """

    def __init__(
        self,
        patterns: ArrayLike,
        p: Parameters,
        seed: int = 0,
        *,
        normalise: bool = False,
        split_inhibition: bool = False,
        averaged: bool = False,
        rule: str = "hebb",
        budget: float | None = None,
    ) -> None:
        self._patterns = check_signs("patterns", patterns, 2)
        self._seed = check_seed(seed)
        self._normalise = check_flag("normalise", normalise)
        self._split = check_flag("split_inhibition", split_inhibition)
        self._averaged = check_flag("averaged", averaged)
        self._rule = check_choice("rule", rule, RULES)
        self._budget = memory_budget(budget)
        wiring = self._adopt(p)
        self._pattern_bits = np.ascontiguousarray(pack(self._patterns).T)
        self._stored = finish(store(self._patterns, rule))
        self._couplings = finish(wire(self._stored, wiring, self._seed))

    def _adopt(self, p: Parameters) -> Wiring:
        count, size = self._patterns.shape
        self._parameters = check_parameters("p", p).replace(load=count / size)
        wiring = Wiring.of(p, self._normalise, self._split, self._averaged)
        self._footprint = Footprint(
            size, count, wiring.drawn_branches, self._split, self._rule == "projection"
        )
        self._footprint.check(self._budget)
        return wiring

    def with_parameters(self, p: Parameters, *, averaged: bool | None = None) -> Self:
        """The network that the same patterns, seed and options give for ``p``.

        It shares the stored weights, and also the drawn ones unless B, Var[w] or ``averaged`` changes.
        """
        other = copy.copy(self)
        for cached in ("_energy_threshold", "branch_weights", "somatic_weights"):
            vars(other).pop(cached, None)
        if averaged is not None:
            other._averaged = check_flag("averaged", averaged)
        wiring = other._adopt(p)
        if wiring != self._couplings.wiring:
            other._couplings = finish(wire(self._stored, wiring, self._seed))
        return other

    def __repr__(self) -> str:
        return f"<Network of {self.size} neurons storing {len(self._patterns)} patterns, {self.parameters}>"

    @property
    def parameters(self) -> Parameters:
        """The parameters, with the load P/N of the stored patterns."""
        return self._parameters

    @property
    def size(self) -> int:
        """N, the number of neurons."""
        return self._patterns.shape[1]

    @property
    def patterns(self) -> np.ndarray:
        """A copy of the stored patterns, shape (P, N)."""
        return self._patterns.astype(SIGN)

    @cached_property
    def weights(self) -> np.ndarray:
        """The symmetric stored weights w[n, m], with a zero diagonal. Read-only, and made on first use."""
        return self._as_floats("weights", self._stored.rows, self._stored.steps)

    @cached_property
    def branch_weights(self) -> np.ndarray:
        """w[n, b, m], from neuron m to branch b of neuron n. Read-only, and made on first use.

        Where no branches are drawn each has the mean w/B. Inhibition that is split off is zero here.
        """
        couplings, branches = self._couplings, self.parameters.branches
        counts = couplings.counts[:, : couplings.dendrites].transpose(2, 1, 0)
        floats = self._as_floats(
            "branch_weights", counts, couplings.steps * (branches // couplings.dendrites)
        )
        return np.broadcast_to(floats, (self.size, branches, self.size))

    @cached_property
    def somatic_weights(self) -> np.ndarray:
        """w[n, m] straight to the soma: each inhibitory synapse's drawn weights summed if split, else 0."""
        if not self._split:
            return np.broadcast_to(0.0, (self.size, self.size))
        return self._as_floats("somatic_weights", self._couplings.counts[:, -1].T, self._couplings.steps)

    def _as_floats(self, name: str, counts: np.ndarray, steps: float) -> np.ndarray:
        check_fits(f"{name} as an array", 8 * counts.size, self._budget, "The network runs without it.")
        floats = np.divide(counts, steps, order="C")
        floats.flags.writeable = False
        return floats

    def overlap(self, state: ArrayLike, pattern: int = 0) -> float:
        """m = ξ·v/N with one stored pattern, by default the first."""
        stored = self._patterns[check_whole("pattern", pattern, 0, len(self._patterns) - 1)]
        return float(np.mean(stored * check_signs("state", state, 1, self.size)))

    def energy(self, state: ArrayLike) -> float:
        """E = −½ v·w·v + ϑ Σv with the symmetric weights (Eq. 27; Eq. 15 for the linear network).

        Θ stands in for ϑ where no energy function is known: for split inhibition, and when ϑ=∞.
        """
        return float(self._measure(check_signs("state", state, 1, self.size)[None])[1][0])

    def is_fixed_point(self, state: ArrayLike) -> bool:
        """Whether the noise-free rule (Eq. 18) leaves every one of the N neurons as it is."""
        return bool(self._start("state", state).fixed()[0])

    def stable_patterns(self) -> np.ndarray:
        """For each stored pattern, whether it is a fixed point."""
        return fixed_states(self._couplings, self.parameters, self._averaged, self._patterns)

    def run(self, cue: ArrayLike, sweeps: int = 20, seed: int = 1) -> Run:
        """Update ``sweeps``·N randomly chosen neurons, one at a time, starting from ``cue``."""
        sweeps, seed = check_sweeps(sweeps), check_seed(seed)
        replica = self._start("cue", cue)
        frames = (replica.states[0] for _ in self._sweeps(replica, sweeps, seed))
        overlap, energy = np.empty(sweeps), np.empty(sweeps)
        for first in range(0, sweeps, _FRAMES_AT_ONCE):
            part = slice(first, first + _FRAMES_AT_ONCE)
            states = np.array([state.copy() for state in itertools.islice(frames, _FRAMES_AT_ONCE)])
            overlaps, energy[part] = self._measure(states)
            overlap[part] = overlaps[:, 0]
        return Run(replica.states[0].astype(SIGN), self._converged(replica), overlap, energy)

    def record(self, cue: ArrayLike, sweeps: int = 20, seed: int = 1, every: int | None = None) -> Recording:
        """The same trajectory as ``run``, with a frame each ``every`` updates (by default each sweep).

        Frame 0 is the cue, and the last frame is the final state even if it follows sooner.
        """
        sweeps, seed = check_sweeps(sweeps), check_seed(seed)
        updates = sweeps * self.size
        every = min(self.size if every is None else check_whole("every", every, 1), max(1, updates))
        count = 1 + -(-updates // every)
        replace(self._footprint, frames=count).check(self._budget)
        replica = self._start("cue", cue)
        states = np.zeros((count, self.size), np.int8)
        states[0] = replica.states[0]
        for sweep, (neurons, changes) in enumerate(self._sweeps(replica, sweeps, seed)):
            steps = np.flatnonzero(changes)
            frames = 1 + (sweep * self.size + steps) // every
            np.add.at(states.reshape(-1), frames * self.size + neurons[steps], changes[steps])
        np.cumsum(states, axis=0, dtype=np.int8, out=states)
        time = np.minimum(np.arange(count) * every, updates) / self.size
        return Recording(time, states, *self._measure(states), self._converged(replica))

    def settles(self, cue: ArrayLike, sweeps: int = 200, seed: int = 1) -> bool:
        """``run(cue, sweeps, seed).converged``, without measuring anything on the way."""
        sweeps, seed = check_sweeps(sweeps), check_seed(seed)
        replica = self._start("cue", cue)
        if self.parameters.temperature > 0:
            return False
        done = self._sweeps(replica, sweeps, seed)
        return self._converged(replica) or any(self._converged(replica) for _ in done)

    def _start(self, name: str, state: ArrayLike) -> Replicas:
        start = check_signs(name, state, 1, self.size)
        return Replicas(self._couplings, [self.parameters], self._averaged, start)

    def _converged(self, replica: Replicas) -> bool:
        return self.parameters.temperature == 0 and bool(replica.fixed()[0])

    def _sweeps(self, replica: Replicas, sweeps: int, seed: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Run sweep after sweep, giving each one's neurons and their changes; none once at a fixed point."""
        settled = False
        for order, noise in itertools.islice(
            schedule(self.size, seed, self.parameters.temperature > 0), sweeps
        ):
            settled = settled or self._converged(replica)
            steps = 0 if settled else self.size
            yield order[:steps], replica.update(order[:steps], noise[:steps])[:, 0]

    @cached_property
    def _energy_threshold(self) -> float:
        from explorer.theory.network.threshold import effective_threshold

        p = self.parameters
        if self._split or math.isinf(p.dendritic_threshold):
            return p.neuron_threshold
        threshold = effective_threshold(p)
        return threshold if math.isfinite(threshold) else p.neuron_threshold

    def _measure(self, states: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each state's overlaps and energy. Sums are whole numbers, so equal states get equal values."""
        products = sign_products(pack(states), self._pattern_bits, self.size)
        if self._rule == "hebb":  # N·v·w·v = Σ (ξ·v)² − P·N
            quadratic = np.einsum("fp,fp->f", products, products, dtype=np.int64) - self._patterns.size
        else:
            quadratic = np.empty(len(states), np.int64)
            fields, previous = np.zeros(self.size, np.int64), np.zeros(self.size, np.int8)
            for frame, state in enumerate(states):
                fields += sum_fields(self._stored.rows, (state - previous)[None])[0]
                quadratic[frame], previous = fields @ state, state
        energy = -0.5 * quadratic / self._stored.steps + self._energy_threshold * states.sum(axis=1)
        return products / self.size, energy
