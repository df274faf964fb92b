"""The Hopfield network with nonlinear dendrites (Eqs. 16–19 and 28)."""

import copy
import itertools
import math
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from explorer.budget import check_fits, memory_budget
from explorer.display import html_table, with_progress
from explorer.parameters import (
    QUANTITIES,
    Parameters,
    check_flag,
    check_parameters,
    check_whole,
)
from explorer.patterns.signs import CompactSigns, check_signs, pack
from explorer.seeds import check_seed, schedule
from explorer.simulation.checks import check_sweeps
from explorer.simulation.couplings import Couplings, HebbianCouplings, sign_products
from explorer.simulation.design import Design, Storage
from explorer.simulation.dynamics import Replicas, fields_of, fixed_states, neuron_input, sum_fields
from explorer.simulation.runs import NeuronInput, Recording, Run
from explorer.simulation.steps import finish
from explorer.theory.effective_input.branch_function import Transfer

_FRAMES_AT_ONCE, _FRAME_BYTES = 64, 2**22


class Network:
    """N neurons with B nonlinear branches each, storing ``patterns`` of shape (P, N).

    The patterns set the load, whatever ``p.load`` says, and ``seed`` draws the branch weights.

    - ``normalise``: each synapse's branch weights sum exactly to its stored weight.
    - ``split_inhibition``: synapses with a negative stored weight bypass the branches and reach the soma.
    - ``averaged``: no branches are drawn, and the soma gets the ensemble average F̄(u) of Eq. 23.
    - ``rule``: "hebb" (Eq. 16), or beyond the paper "projection", which also stores correlated patterns,
      and "trained", which learns each branch's weights through the dendrites.
    - ``transfer``: any function of an array, for the branches to apply in place of f. θ and D are then
      unused.
    - ``budget``: the bytes that the network may take; a larger one is refused.
    - ``progress``: show a bar while the weights are made.

    >>> import explorer as ex
    >>> patterns = ex.random_patterns(3, 400)
    >>> ex.Network(patterns, ex.Parameters()).run(ex.flip_fraction(patterns[0], 0.2))
    <Run of 20 sweeps of 400 neurons, ending at m = 1>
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
        transfer: Transfer | None = None,
        budget: float | None = None,
        progress: bool = False,
    ) -> None:
        self._patterns = check_signs("patterns", patterns, 2)
        self._seed = check_seed(seed)
        self._design = Design(rule, normalise, split_inhibition, averaged, transfer).checked()
        self._budget = memory_budget(budget)
        self._adopt(p)
        self._pattern_bits = np.ascontiguousarray(pack(self._patterns).T)
        self._storage = Storage(self._patterns, rule)
        self._couple(check_flag("progress", progress))

    def _adopt(self, p: Parameters) -> None:
        count, size = self._patterns.shape
        self._parameters = check_parameters("p", p).replace(load=count / size)
        self._footprint = self._design.footprint(size, count, p)
        self._footprint.check(self._budget)

    def _couple(self, progress: bool = False) -> None:
        self._errors: list[float] = []

        def steps() -> Iterator[float]:
            self._couplings = yield from self._design.couple(
                self._storage, self._parameters, self._seed, self._errors
            )

        deque(with_progress(steps(), progress, "weights"), maxlen=0)

    def with_parameters(self, p: Parameters, *, averaged: bool | None = None) -> Self:
        """The network that the same patterns, seed and options give for ``p``.

        It shares the stored weights, and also the drawn ones unless B, Var[w] or ``averaged`` changes. A
        trained network learns afresh unless only T changes.
        """
        other = copy.copy(self)
        for cached in ("_energy_threshold", "branch_weights", "somatic_weights"):
            vars(other).pop(cached, None)
        if averaged is not None:
            other._design = replace(self._design, averaged=averaged).checked()
        other._adopt(p)
        if other._design.key(p) != self._design.key(self._parameters):
            if self._design.rule == "trained":
                for cached in ("weights", "_stored"):
                    vars(other).pop(cached, None)
            other._couple()
        return other

    @cached_property
    def _stored(self) -> Couplings:
        """The weights before they are shared out over branches; of a trained network, the branches' sum."""
        if isinstance(learnt := self._couplings, Couplings) and self._design.rule == "trained":
            return Couplings(learnt.counts.sum(axis=1, dtype=np.int32, keepdims=True), learnt.steps)
        return finish(self._storage.matrix())

    def _repr_html_(self) -> str:
        count, size = self._patterns.shape
        values = {QUANTITIES[name].symbol: [value] for name, value in vars(self.parameters).items()}
        return html_table(f"Network, rule {self._design.rule!r}", {"N": [size], "P": [count], **values})

    def __repr__(self) -> str:
        return (
            f"<Network of {self.size} neurons storing {len(self._patterns)} patterns, rule "
            f"{self._design.rule!r}>"
        )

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
        return CompactSigns("patterns", self._patterns, self._budget).wide

    @cached_property
    def weights(self) -> np.ndarray:
        """The stored weights w[n, m], symmetric unless trained. Read-only, and made on first use."""
        self._check_array_fits("weights", self.size**2)
        return self._as_floats(self._stored.rows.T, self._stored.steps)

    @property
    def training_errors(self) -> np.ndarray:
        """For each epoch of rule="trained", the share of neurons that erred on the damaged patterns."""
        return np.array(self._errors)

    @cached_property
    def branch_weights(self) -> np.ndarray:
        """w[n, b, m], from neuron m to branch b of neuron n. Read-only, and made on first use.

        Where no branches are drawn each has the mean w/B. Inhibition that is split off is zero here.
        """
        self._check_array_fits("branch_weights", self._couplings.dendrites * self.size**2)
        couplings = self._stored if isinstance(self._couplings, HebbianCouplings) else self._couplings
        branches = self.parameters.branches
        counts = couplings.counts[:, : couplings.dendrites].transpose(2, 1, 0)
        floats = self._as_floats(counts, couplings.steps * (branches // couplings.dendrites))
        return np.broadcast_to(floats, (self.size, branches, self.size))

    @cached_property
    def somatic_weights(self) -> np.ndarray:
        """w[n, m] straight to the soma: each inhibitory synapse's drawn weights summed if split, else 0."""
        couplings = self._couplings
        if isinstance(couplings, HebbianCouplings) or not self._design.split_inhibition:
            return np.broadcast_to(0.0, (self.size, self.size))
        self._check_array_fits("somatic_weights", self.size**2)
        return self._as_floats(couplings.counts[:, -1].T, couplings.steps)

    def _check_array_fits(self, name: str, entries: int) -> None:
        check_fits(f"{name} as an array", 8 * entries, self._budget, "The network runs without it.")

    @staticmethod
    def _as_floats(counts: np.ndarray, steps: float) -> np.ndarray:
        floats = np.divide(counts, steps, order="C")
        floats.flags.writeable = False
        return floats

    def overlap(self, state: ArrayLike, pattern: int = 0) -> float:
        """m = ξ·v/N with one stored pattern, by default the first."""
        stored = self._patterns[check_whole("pattern", pattern, 0, len(self._patterns) - 1)]
        return float(np.mean(stored * check_signs("state", state, 1, self.size)))

    def energy(self, state: ArrayLike) -> float:
        """E = −½ v·w·v + ϑ Σv with the symmetric weights (Eq. 27; Eq. 15 for the linear network).

        Θ stands in for ϑ where no energy function is known: for split inhibition, a transfer, and ϑ=∞.
        """
        return float(self._measure(check_signs("state", state, 1, self.size)[None])[1][0])

    def is_fixed_point(self, state: ArrayLike) -> bool:
        """Whether the noise-free rule (Eq. 18) leaves every one of the N neurons as it is."""
        return bool(self._start("state", state).fixed()[0])

    def stable_patterns(self) -> np.ndarray:
        """For each stored pattern, whether it is a fixed point."""
        return fixed_states(self._couplings, self.parameters, self._design.neurons, self._patterns)

    def neuron_input(self, neuron: int, states: ArrayLike) -> NeuronInput:
        """What one neuron's branches and soma receive in each of ``states``, of shape (frames, N)."""
        at, signs = (
            check_whole("neuron", neuron, 0, self.size - 1),
            check_signs("states", states, 2, self.size),
        )
        fields = fields_of(self._couplings, signs, slice(at, at + 1))
        return neuron_input(self._couplings, self.parameters, self._design.neurons, fields)

    def run(
        self, cue: ArrayLike, sweeps: int = 20, seed: int = 1, *, pattern: int = 0, progress: bool = False
    ) -> Run:
        """Update ``sweeps``·N randomly chosen neurons, one at a time, starting from ``cue``.

        The overlap is that with the stored ``pattern``. ``progress`` shows a progress bar.
        """
        pattern = check_whole("pattern", pattern, 0, len(self._patterns) - 1)
        sweeps, seed = check_sweeps(sweeps), check_seed(seed)
        replica = self._start("cue", cue)
        frames = (replica.states[0] for _ in self._sweeps(replica, sweeps, seed))
        overlap, energy = np.empty(sweeps), np.empty(sweeps)
        at_once = max(
            1, min(_FRAMES_AT_ONCE, _FRAME_BYTES // self.size, sweeps // 20 if progress else sweeps)
        )

        def steps() -> Iterator[float]:
            for first in range(0, sweeps, at_once):
                states = np.array([state.copy() for state in itertools.islice(frames, at_once)])
                overlaps, energy[first : first + at_once] = self._measure(states)
                overlap[first : first + at_once] = overlaps[:, pattern]
                yield (first + len(states)) / sweeps

        deque(with_progress(steps(), check_flag("progress", progress), "run"), maxlen=0)
        return Run(replica.states[0].astype(np.int64), self._converged(replica), overlap, energy)

    def record(self, cue: ArrayLike, sweeps: int = 20, seed: int = 1, every: int | None = None) -> Recording:
        """The same trajectory as ``run``, with a frame each ``every`` updates (by default each sweep).

        Frame 0 is the cue, and the last frame is the final state even if it follows sooner.
        """
        sweeps, seed = check_sweeps(sweeps), check_seed(seed)
        updates = sweeps * self.size
        every = min(self.size if every is None else check_whole("every", every, 1), max(1, updates))
        count = 1 + -(-updates // every)
        footprint = replace(self._footprint, frames=count)
        footprint.check(self._budget)
        replica = self._start("cue", cue)
        states = np.zeros((count, self.size), np.int8)
        states[0] = replica.states[0]
        for sweep, (neurons, changes) in enumerate(self._sweeps(replica, sweeps, seed)):
            steps = np.flatnonzero(changes)
            frames = 1 + (sweep * self.size + steps) // every
            np.add.at(states.reshape(-1), frames * self.size + neurons[steps], changes[steps])
        np.cumsum(states, axis=0, dtype=np.int8, out=states)
        time = np.minimum(np.arange(count) * every, updates) / self.size
        kept = CompactSigns("states", states, self._budget, footprint.bytes())
        return Recording(time, kept, *self._measure(states), self._converged(replica))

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
        return Replicas(self._couplings, [self.parameters], self._design.neurons, start)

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
        from explorer.theory.effective_input.threshold import effective_threshold

        p = self.parameters
        if self._design.split_inhibition or self._design.transfer or math.isinf(p.dendritic_threshold):
            return p.neuron_threshold
        threshold = effective_threshold(p)
        return threshold if math.isfinite(threshold) else p.neuron_threshold

    def _measure(self, states: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each state's overlaps and energy. Sums are whole numbers, so equal states get equal values."""
        products = sign_products(pack(states), self._pattern_bits, self.size)
        if self._design.rule == "hebb":  # N·v·w·v = Σ (ξ·v)² − P·N
            quadratic = np.einsum("fp,fp->f", products, products, dtype=np.int64) - self._patterns.size
            steps = float(self.size)
        else:
            steps = self._stored.steps
            quadratic = np.empty(len(states), np.int64)
            fields, previous = np.zeros(self.size, np.int64), np.zeros(self.size, np.int8)
            for frame, state in enumerate(states):
                fields += sum_fields(self._stored.rows, (state - previous)[None])[0]
                quadratic[frame], previous = fields @ state, state
        energy = -0.5 * quadratic / steps + self._energy_threshold * states.sum(axis=1)
        return products / self.size, energy
