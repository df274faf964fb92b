"""The Hopfield network with nonlinear dendrites (Eqs. 16–19 and 28)."""

from __future__ import annotations

import copy
import itertools
import math
import os
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from explorer.budget import check_fits, memory_budget
from explorer.checks import check_flag, check_path, check_whole
from explorer.display import html_table, with_progress
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, check_parameters, named
from explorer.model.quantities import symbol_of
from explorer.patterns.signs import CompactSigns, check_signs, pack
from explorer.seeds import check_seed
from explorer.simulation.checks import check_cue, check_sweeps
from explorer.simulation.couplings.dense import Couplings, HebbianCouplings, sign_products
from explorer.simulation.design import Design, Storage
from explorer.simulation.dynamics.states import Replicas, fields_of, fixed_states, neuron_input, sum_fields
from explorer.simulation.dynamics.trajectory import Trajectory
from explorer.simulation.runs import NeuronInput, Recording, Run
from explorer.simulation.steps import finish
from explorer.simulation.storage.network_files import SavedNetwork, read_network, write_network

_FRAMES_AT_ONCE, _FRAME_BYTES = 64, 2**22


class Network:
    """A Hopfield network of N neurons, each with B nonlinear dendritic branches, that stores P patterns.

    A network cannot be changed. `with_parameters` gives the same network at other parameters.

    Parameters
    ----------
    patterns : array_like
        The patterns to store, as ±1 with shape (P, N). They set the load α = P/N, so ``p.load`` is not used.
    p : Parameters
        The parameters of the neurons and their branches.
    seed : int, default 0
        The seed from which the branch weights are sampled or trained.
    normalise : bool, default False
        Whether the B branch weights of each synapse sum exactly to its stored weight.
    split_inhibition : bool, default False
        Whether synapses with a negative stored weight bypass the branches and act directly on the soma.
    averaged : bool, default False
        Whether the soma receives the ensemble average F̄(u) of Eq. 23. No branch weights are then sampled.
    rule : {"hebb", "projection", "trained"}, default "hebb"
        The learning rule. "hebb" is Eq. 16. The other two go beyond the paper: "projection" also stores
        correlated patterns, and "trained" learns each branch's weights through the dendrites.
    transfer : callable, optional
        A function of an array that the branches apply in place of f. The parameters θ and D are then unused.
    budget : float, optional
        The memory budget in bytes. A larger network is refused. The default is 560 MB, or the value of
        DENDRITE_EXPLORER_MEMORY_MB.
    progress : bool, default False
        Whether to show a progress bar while the weights are computed.

    See Also
    --------
    load_network : Read a network that `save` has written.
    sweep : Simulate many networks at many parameters.

    Notes
    -----
    The Hebbian weights are w[n, m] = Σ_μ ξ_n^μ ξ_m^μ / N, with w[n, n] = 0 (Eq. 16). Each branch gets a
    Gaussian weight with mean w/B and variance Var[w]·w²/B². Branch b of neuron n receives
    u_b = Σ_m w[n, b, m]·v_m, and the soma receives G = Σ_b f(u_b) (Eq. 19).

    At T=0 an updated neuron turns on if G ≥ Θ (Eq. 18). At T>0 it turns on with the probability
    1/(1 + exp(−2(G − Θ)/T)) (Eq. 28).

    Examples
    --------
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
        design = Design(rule, normalise, split_inhibition, averaged, transfer).checked()
        storage = Storage(check_signs("patterns", patterns, 2), rule)
        self._set_up(storage, p, check_seed(seed), design, memory_budget(budget))
        self._couple(check_flag("progress", progress))

    def _set_up(self, storage: Storage, p: Parameters, seed: int, design: Design, budget: float) -> None:
        self._storage, self._patterns = storage, storage.patterns
        self._seed, self._design, self._budget = seed, design, budget
        self._set_parameters(p)
        self._pattern_bits = np.ascontiguousarray(pack(self._patterns).T)

    def _set_parameters(self, p: Parameters) -> None:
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
        """Return the network with the same patterns, seed and options at other parameters.

        The new network shares the stored weights. It also shares the branch weights, unless B, Var[w] or
        ``averaged`` changes. A trained network is trained again if θ, D, B or Θ changes.

        Parameters
        ----------
        p : Parameters
            The new parameters. Their load is not used.
        averaged : bool, optional
            A new value of the option ``averaged``. By default it stays as it is.

        Returns
        -------
        Network
            The new network. This one is unchanged.
        """
        other = copy.copy(self)
        for cached in ("_energy_threshold", "_branch_weights", "_somatic_weights"):
            vars(other).pop(cached, None)
        if averaged is not None:
            other._design = replace(self._design, averaged=averaged).checked()
        other._set_parameters(p)
        if other._design.key(p) != self._design.key(self._parameters):
            if self._design.rule == "trained":
                for cached in ("_weights", "_stored"):
                    vars(other).pop(cached, None)
            other._couple()
        return other

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save the network to an .npz file, which `load_network` reads.

        The file holds the patterns, parameters, options and weights, and no pickles. It cannot hold a
        ``transfer`` function, so pass the same function to `load_network`.

        Parameters
        ----------
        path : str or path-like
            The name of the file, used exactly as given. An existing file is replaced only once the new one
            is complete.

        See Also
        --------
        load_network : Read the file.
        """
        path, couplings = check_path("path", path), self._couplings
        projection = self._stored if self._design.rule == "projection" else None
        branches = (
            couplings if isinstance(couplings, Couplings) and couplings.wiring.sampled_branches else None
        )
        saved = SavedNetwork(
            self._patterns, self._parameters, self._seed, self._design, projection, branches, self._errors
        )
        write_network(path, saved)

    @classmethod
    def _restore(cls, saved: SavedNetwork, budget: float) -> Self:
        network = cls.__new__(cls)
        storage = Storage(saved.patterns, saved.design.rule, saved.projection)
        network._set_up(storage, saved.parameters, saved.seed, saved.design, budget)
        if saved.branches is None:
            network._couple()
        else:
            network._couplings, network._errors = saved.branches, saved.training_errors
        return network

    @cached_property
    def _stored(self) -> Couplings:
        """The weights before they are divided among branches. In a trained network, the branches' sum."""
        if isinstance(learnt := self._couplings, Couplings) and self._design.rule == "trained":
            return Couplings(learnt.counts.sum(axis=1, dtype=np.int32, keepdims=True), learnt.steps)
        return finish(self._storage.matrix())

    def _repr_html_(self) -> str:
        count, size = self._patterns.shape
        values = {symbol_of(name): [named(value)] for name, value in self.parameters.in_use().items()}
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
        """The number of neurons N."""
        return self._patterns.shape[1]

    @property
    def patterns(self) -> np.ndarray:
        """A copy of the stored patterns, with shape (P, N)."""
        return CompactSigns(self._patterns, self._budget).wide

    @property
    def training_errors(self) -> np.ndarray:
        """The fraction of wrong neurons in each epoch of training. It is empty unless rule="trained"."""
        return np.array(self._errors)

    @property
    def weights(self) -> np.ndarray:
        """The stored weights w[n, m] from neuron m to neuron n, as a read-only array.

        They are symmetric unless the network is trained. In a trained network they are the branches' sum.
        """
        return self._weights

    @property
    def branch_weights(self) -> np.ndarray:
        """The weights w[n, b, m] from neuron m to branch b of neuron n, as a read-only array.

        If no branch weights are sampled, each branch has the mean w/B. With ``split_inhibition``, the
        inhibitory weights are zero here and appear in `somatic_weights`.
        """
        return self._branch_weights

    @property
    def somatic_weights(self) -> np.ndarray:
        """The weights w[n, m] from neuron m directly to the soma of neuron n, as a read-only array.

        With ``split_inhibition``, each is the sum of an inhibitory synapse's branch weights. Otherwise all
        are zero.
        """
        return self._somatic_weights

    # The runs never read these three arrays, so the public properties above must refuse an assignment.
    @cached_property
    def _weights(self) -> np.ndarray:
        self._check_array_fits("weights", self.size**2)
        return self._as_floats(self._stored.rows.T, self._stored.steps)

    @cached_property
    def _branch_weights(self) -> np.ndarray:
        self._check_array_fits("branch_weights", self._couplings.dendrites * self.size**2)
        couplings = self._stored if isinstance(self._couplings, HebbianCouplings) else self._couplings
        branches = self.parameters.branches
        counts = couplings.counts[:, : couplings.dendrites].transpose(2, 1, 0)
        floats = self._as_floats(counts, couplings.steps * (branches // couplings.dendrites))
        return np.broadcast_to(floats, (self.size, branches, self.size))

    @cached_property
    def _somatic_weights(self) -> np.ndarray:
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
        """Return the overlap m = ξ·v/N of a state v with a stored pattern ξ.

        Parameters
        ----------
        state : array_like
            The state, with shape (N,). Each entry is ±1, or 0 if it is unknown.
        pattern : int, default 0
            The index of the stored pattern.

        Returns
        -------
        float
            The overlap, from −1 to 1.
        """
        signs = self._check_state(state)
        return float(np.mean(self._patterns[self._check_pattern(pattern)] * signs))

    def energy(self, state: ArrayLike) -> float:
        """Return the energy E = −½ v·w·v + ϑ Σv of a state v (Eq. 27).

        Here w is `weights` and ϑ the effective threshold. In the linear network ϑ = Θ, which gives Eq. 15.
        No energy function is known for split inhibition, for a transfer function or for ϑ=∞. In those cases
        Θ is used in place of ϑ.

        Parameters
        ----------
        state : array_like
            The state, with shape (N,). Each entry is ±1, or 0 if it is unknown.

        Returns
        -------
        float
            The energy.
        """
        return float(self._measure(self._check_state(state)[None])[1][0])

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
        replica = Replicas(self._couplings, [self.parameters], self._design.neurons, self._check_state(state))
        return bool(replica.fixed()[0])

    def stable_patterns(self) -> np.ndarray:
        """Return which of the stored patterns are fixed points of the noise-free update rule (Eq. 18).

        Returns
        -------
        numpy.ndarray
            A boolean for each pattern, with shape (P,).
        """
        return fixed_states(self._couplings, self.parameters, self._design.neurons, self._patterns)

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
        fields = fields_of(self._couplings, signs, slice(at, at + 1))
        return neuron_input(self._couplings, self.parameters, self._design.neurons, fields)

    def run(
        self,
        cue: ArrayLike,
        sweeps: int = 20,
        seed: int = 1,
        *,
        pattern: int = 0,
        update: str = "asynchronous",
        progress: bool = False,
    ) -> Run:
        """Run the network from a cue, and measure the overlap and the energy after each sweep.

        Parameters
        ----------
        cue : array_like
            The initial state, with shape (N,). Each entry is ±1, or 0 if it is unknown. An unknown neuron
            sends no input to the others until its first update sets it to ±1.
        sweeps : int, default 20
            The number of sweeps. One sweep is N updates of single neurons.
        seed : int, default 1
            The seed of the update order and the thermal noise.
        pattern : int, default 0
            The index of the stored pattern with which the overlap is measured.
        update : {"asynchronous", "synchronous"}, default "asynchronous"
            An asynchronous sweep updates N randomly chosen neurons one after another, so it may choose a
            neuron twice or not at all. A synchronous sweep updates all neurons at once from the same state.
        progress : bool, default False
            Whether to show a progress bar.

        Returns
        -------
        Run
            The final ``state``, the ``overlap`` and ``energy`` after each sweep, and whether the run has
            ``converged`` to a fixed point or ended in a ``cycle`` of two states.

        See Also
        --------
        record : The same run, with the states on the way.

        Examples
        --------
        >>> import explorer as ex
        >>> classical = ex.Parameters(neuron_threshold=0).linear()
        >>> ex.Network([[1, 1, -1, -1]], classical).run([1, 0, 0, -1]).state
        array([ 1,  1, -1, -1])
        >>> ex.Network([[1, 1]], classical).run([1, -1], update="synchronous")
        <Run of 20 sweeps of 2 neurons, ending at m = 0 in a cycle of two states>
        """
        trajectory = self._trajectory(check_cue(cue, self.size), update)
        sweeps, seed, pattern = check_sweeps(sweeps), check_seed(seed), self._check_pattern(pattern)
        progress = check_flag("progress", progress)
        frames = (trajectory.state.copy() for _ in trajectory.sweeps(sweeps, seed))
        overlap, energy = np.empty(sweeps), np.empty(sweeps)
        at_once = max(
            1, min(_FRAMES_AT_ONCE, _FRAME_BYTES // self.size, sweeps // 20 if progress else sweeps)
        )

        def steps() -> Iterator[float]:
            for first in range(0, sweeps, at_once):
                states = np.array(list(itertools.islice(frames, at_once)))
                overlaps, energy[first : first + at_once] = self._measure(states)
                overlap[first : first + at_once] = overlaps[:, pattern]
                yield (first + len(states)) / sweeps

        deque(with_progress(steps(), progress, "run"), maxlen=0)
        converged, cycle = trajectory.converged(), trajectory.in_cycle()
        return Run(trajectory.state.astype(np.int64), converged, overlap, energy, cycle)

    def record(
        self,
        cue: ArrayLike,
        sweeps: int = 20,
        seed: int = 1,
        every: int | None = None,
        *,
        update: str = "asynchronous",
    ) -> Recording:
        """Run the network from a cue as `run` does, and record its state at regular intervals.

        Parameters
        ----------
        cue : array_like
            The initial state, with shape (N,). Each entry is ±1, or 0 if it is unknown.
        sweeps : int, default 20
            The number of sweeps. One sweep is N updates of single neurons.
        seed : int, default 1
            The seed of the update order and the thermal noise.
        every : int, optional
            The number of single-neuron updates between two frames. The default is N, which is one sweep.
            With synchronous updates it must be a multiple of N.
        update : {"asynchronous", "synchronous"}, default "asynchronous"
            Whether the neurons are updated one after another or all at once, as in `run`.

        Returns
        -------
        Recording
            The ``time``, ``states``, ``overlaps`` and ``energy`` of each frame. The first frame is the cue.
            The last is the final state, even if fewer than ``every`` updates precede it.
        """
        trajectory = self._trajectory(check_cue(cue, self.size), update)
        sweeps, seed = check_sweeps(sweeps), check_seed(seed)
        every = self.size if every is None else check_whole("every", every, 1)
        if trajectory.synchronous and every % self.size:
            raise ValueError(
                f"every must be a multiple of N={self.size} with update='synchronous', because all neurons "
                f"are updated at once; got {every}"
            )
        updates = sweeps * self.size
        every = min(every, max(1, updates))
        count = 1 + -(-updates // every)
        footprint = replace(self._footprint, frames=count)
        footprint.check(self._budget)

        # Each frame first collects the changes since the frame before it. Their running sum is the states.
        states = np.zeros((count, self.size), np.int8)
        states[0] = trajectory.state
        for sweep, (neurons, changes) in enumerate(trajectory.sweeps(sweeps, seed)):
            steps = np.flatnonzero(changes)
            frames = 1 + (sweep * self.size + steps) // every
            np.add.at(states.reshape(-1), frames * self.size + neurons[steps], changes[steps])
        np.cumsum(states, axis=0, dtype=np.int8, out=states)
        time = np.minimum(np.arange(count) * every, updates) / self.size
        kept = CompactSigns(states, self._budget, footprint.bytes())
        return Recording(time, *self._measure(states), trajectory.converged(), trajectory.in_cycle(), kept)

    def settles(
        self, cue: ArrayLike, sweeps: int = 200, seed: int = 1, *, update: str = "asynchronous"
    ) -> bool:
        """Return whether the network reaches a fixed point from a cue.

        This is ``run(...).converged``, but faster, because nothing is measured on the way.

        Parameters
        ----------
        cue : array_like
            The initial state, with shape (N,). Each entry is ±1, or 0 if it is unknown.
        sweeps : int, default 200
            The largest number of sweeps to wait for.
        seed : int, default 1
            The seed of the update order.
        update : {"asynchronous", "synchronous"}, default "asynchronous"
            Whether the neurons are updated one after another or all at once, as in `run`.

        Returns
        -------
        bool
            Whether a fixed point is reached. At T>0 it is always False.
        """
        trajectory = self._trajectory(check_cue(cue, self.size), update)
        sweeps, seed = check_sweeps(sweeps), check_seed(seed)
        if self.parameters.temperature > 0:
            return False
        return trajectory.converged() or any(trajectory.converged() for _ in trajectory.sweeps(sweeps, seed))

    def _check_state(self, state: ArrayLike) -> np.ndarray:
        return check_signs("state", state, 1, self.size, unknown=True)

    def _check_pattern(self, pattern: int) -> int:
        return check_whole("pattern", pattern, 0, len(self._patterns) - 1)

    def _trajectory(self, cue: np.ndarray, update: str) -> Trajectory:
        return Trajectory(self._couplings, self.parameters, self._design.neurons, cue, update)

    @cached_property
    def _energy_threshold(self) -> float:
        from explorer.theory.effective_input.threshold import effective_threshold

        p = self.parameters
        if self._design.split_inhibition or self._design.transfer or math.isinf(p.dendritic_threshold):
            return p.neuron_threshold
        threshold = effective_threshold(p)
        return threshold if math.isfinite(threshold) else p.neuron_threshold

    def _measure(self, states: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return each state's overlaps and energy. The sums are exact, so equal states get equal values."""
        products = sign_products(pack(states), self._pattern_bits, self.size)
        known: int | np.ndarray = self.size
        if np.count_nonzero(states) < states.size:
            # An unknown neuron counts once as −1 and once as +1, which cancel.
            products += sign_products(pack(states, unknown_as=1), self._pattern_bits, self.size)
            products //= 2
            known = np.count_nonzero(states, axis=1)
        if self._design.rule == "hebb":  # N·v·w·v = Σ (ξ·v)² − P·v·v
            quadratic = (
                np.einsum("fp,fp->f", products, products, dtype=np.int64) - len(self._patterns) * known
            )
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


def load_network(
    path: str | os.PathLike[str], *, transfer: Transfer | None = None, budget: float | None = None
) -> Network:
    """Load a network from a file that `Network.save` has written.

    With the same cue and seed, the loaded network gives the same run as the saved one. A trained network is
    not trained again.

    Parameters
    ----------
    path : str or path-like
        The name of the file.
    transfer : callable, optional
        The network's transfer function, if it had one. A file holds no code, so the function must be passed
        again. Its values are compared with those recorded in the file.
    budget : float, optional
        The memory budget in bytes, as for `Network`.

    Returns
    -------
    Network
        The saved network.

    Raises
    ------
    ValueError
        If the file is damaged or is not a saved network, if the network exceeds the budget, or if
        ``transfer`` is not the function with which it was saved.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.Network(ex.random_patterns(3, 100), ex.Parameters()).save("network.npz")
    >>> ex.load_network("network.npz")
    <Network of 100 neurons storing 3 patterns, rule 'hebb'>
    """
    path, budget = check_path("path", path), memory_budget(budget)
    return Network._restore(read_network(path, transfer, budget), budget)
