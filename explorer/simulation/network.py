"""The Hopfield network with nonlinear dendrites (Eqs. 16–19 and 28)."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from explorer.budget import memory_budget
from explorer.checks import check_flag, check_path, check_whole
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, check_parameters
from explorer.patterns.activity import warn_if_blank_scores
from explorer.patterns.signs import check_signs
from explorer.seeds import Schedule, check_seed
from explorer.simulation.checks import DefaultInt, DefaultText, check_sweeps
from explorer.simulation.design import Design
from explorer.simulation.dynamics.replicas import Replicas
from explorer.simulation.dynamics.starting import RepeatedSeeds, Start, check_start
from explorer.simulation.dynamics.trajectory import Trajectory
from explorer.simulation.inspection import Inspectable
from explorer.simulation.overlaps import StoredPatterns
from explorer.simulation.parts import Parts, Plan
from explorer.simulation.rules.own import GivenWeights, RuleFunction
from explorer.simulation.runs import Recording, Run
from explorer.simulation.steps import Steps, finish
from explorer.simulation.storage.network_files import read_network, write_network

_SEED, _FIRST_PATTERN, _ASYNCHRONOUS = DefaultInt(1), DefaultInt(0), DefaultText("asynchronous")
_PROGRESS_STEPS = 20
_MOST_REPLICAS, _KEPT_BYTES, _STATE_BYTES = 32, 2**19, 2**21


class Network(Inspectable):
    """A Hopfield network of N neurons, each with B nonlinear dendritic branches, that stores P patterns.

    A network cannot be changed. `with_parameters` gives the same network at other parameters.

    Parameters
    ----------
    patterns : array_like
        The patterns to store, as ±1 with shape (P, N). They set the load α = P/N, so ``p.load`` is not used.
    p : Parameters
        The parameters of the neurons, their branch function and their circuit.
    seed : int, default 0
        The seed of the synapses, of the branch weights and of the rule's random numbers.
    normalise : bool, default False
        Whether the B branch weights of each synapse sum exactly to its stored weight.
    split_inhibition : bool, default False
        Whether synapses with a negative stored weight bypass the branches and act directly on the soma.
    averaged : bool, default False
        Whether the soma receives the ensemble average F̄(u) of Eq. 23. No branch weights are then sampled.
    rule : {"hebb", "projection", "trained"} or callable, default "hebb"
        The learning rule. "hebb" is Eq. 16. "projection" also stores correlated patterns, and "trained"
        learns each branch's weights through the dendrites. A function of your own is called as
        ``rule(patterns, p, rng)``, and returns such an array as ``weights`` takes.
    weights : array_like or scipy.sparse matrix, optional
        Your own weights in place of a rule's. ``weights[n, m]`` leads from neuron m to neuron n, and is
        divided among the branches as ``p`` says. With shape (N, B, N), each branch has its own weights.
        They need not be symmetric. The patterns then serve only to measure overlaps.
    transfer : callable, optional
        A branch function of your own. Prefer ``Parameters(transfer=…)``, since this one stays through
        `with_parameters`, and leaves Θ in place of ϑ in the `energy`.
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
    `Parameters` describes the other circuits.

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
        rule: str | RuleFunction = "hebb",
        weights: Any = None,
        transfer: Transfer | None = None,
        budget: float | None = None,
        progress: bool = False,
    ) -> None:
        design = Design.of(rule, normalise, split_inhibition, averaged, transfer)
        signs, p = check_signs("patterns", patterns, 2), check_parameters("p", p)
        if weights is not None:
            if rule != "hebb":
                raise ValueError(f"weights take the place of a rule; got rule={design.rule.name!r} as well")
            design = replace(design, rule=GivenWeights.of(weights, signs.shape[1], p))
        plan = Plan(StoredPatterns(signs), p, check_seed(seed), design, memory_budget(budget))
        self._parts = finish(plan.build(), check_flag("progress", progress), "weights")
        self._repeated_seeds = RepeatedSeeds(signs)
        warn_if_blank_scores(signs, p.activity)

    @classmethod
    def _of(cls, parts: Parts, repeated_seeds: RepeatedSeeds | None = None) -> Self:
        network = cls.__new__(cls)
        network._parts = parts
        network._repeated_seeds = repeated_seeds or RepeatedSeeds(parts.plan.patterns.signs)
        return network

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy makes its own weight arrays, since copied arrays would be writable."""
        return self._of, (self._parts,)

    def with_parameters(self, p: Parameters, *, averaged: bool | None = None) -> Self:
        """Return the network with the same patterns, seed and options at other parameters.

        The new network shares all weights that the change leaves as they are. A trained network is trained
        again if more than T or Var[w] changes, and a rule of your own is called again after any change.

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
        plan = self._parts.plan
        design = plan.design if averaged is None else replace(plan.design, averaged=averaged)
        design.warn_if_linear_gets_transfer([check_parameters("p", p)])
        parts = finish(replace(plan, parameters=p, design=design).build(self._parts))
        return self._of(parts, self._repeated_seeds)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save the network to an .npz file, which `load_network` reads.

        The file holds the patterns, parameters, options and weights, and no pickles. It cannot hold a
        ``transfer`` function, so pass the same function to `load_network`. Of a rule of your own, it holds
        the name and the weights.

        Parameters
        ----------
        path : str or path-like
            The name of the file, used exactly as given. An existing file is replaced only once the new one
            is complete.

        See Also
        --------
        load_network : Read the file.
        """
        write_network(check_path("path", path), self._parts)

    def run(
        self,
        cue: ArrayLike | Run | Recording,
        sweeps: int = 20,
        seed: int = _SEED,
        *,
        pattern: int = _FIRST_PATTERN,
        update: str = _ASYNCHRONOUS,
        progress: bool = False,
    ) -> Run:
        """Run the network from a cue, and measure the overlap and the energy after each sweep.

        Parameters
        ----------
        cue : array_like or Run or Recording
            The initial state, with shape (N,). Each entry is ±1, or 0 if it is unknown. An unknown neuron
            sends no input to the others until its first update sets it to ±1. An earlier run is continued,
            with the numbers of an unbroken run. It keeps its ``seed``, ``pattern`` and ``update``, unless you
            give others.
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
        start, sweeps = check_start(cue, self._signs, seed, update, pattern), check_sweeps(sweeps)
        at_once = sweeps // _PROGRESS_STEPS if check_flag("progress", progress) else sweeps
        self._repeated_seeds.warn_if_repeated(start)
        run = finish(Trajectory(self._parts, start).run(sweeps, at_once), progress, "run")
        self._repeated_seeds.note(start, run, self.parameters)
        return run

    def record(
        self,
        cue: ArrayLike | Run | Recording,
        sweeps: int = 20,
        seed: int = _SEED,
        every: int | None = None,
        *,
        update: str = _ASYNCHRONOUS,
    ) -> Recording:
        """Run the network from a cue as `run` does, and record its state at regular intervals.

        Parameters
        ----------
        cue : array_like or Run or Recording
            The initial state or an earlier run, as in `run`.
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
        start, sweeps = check_start(cue, self._signs, seed, update, _FIRST_PATTERN), check_sweeps(sweeps)
        every = self.size if every is None else check_whole("every", every, 1)
        self._repeated_seeds.warn_if_repeated(start)
        recording = Trajectory(self._parts, start).record(sweeps, every)
        self._repeated_seeds.note(start, recording, self.parameters)
        return recording

    def settles(
        self,
        cue: ArrayLike | Run | Recording,
        sweeps: int = 200,
        seed: int = _SEED,
        *,
        update: str = _ASYNCHRONOUS,
    ) -> bool:
        """Return whether the network reaches a fixed point from a cue.

        This is ``run(...).converged``, but faster, because nothing is measured on the way.

        Parameters
        ----------
        cue : array_like or Run or Recording
            The initial state or an earlier run, as in `run`.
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
        start = check_start(cue, self._signs, seed, update, _FIRST_PATTERN)
        return Trajectory(self._parts, start).settles(check_sweeps(sweeps))


def load_network(
    path: str | os.PathLike[str], *, transfer: Transfer | None = None, budget: float | None = None
) -> Network:
    """Load a network from a file that `Network.save` has written.

    With the same cue and seed, the loaded network gives the same run as the saved one. A trained network is
    not trained again. A network with a rule of your own keeps that rule's weights, whatever its parameters.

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
    return Network._of(read_network(path, transfer, budget))


def build_network(
    patterns: np.ndarray, p: Parameters, seed: int, design: Design, budget: float
) -> Steps[Network]:
    """Build a network in steps from int8 patterns and checked arguments. It does not warn of blank states."""
    return Network._of((yield from Plan(StoredPatterns(patterns), p, seed, design, budget).build()))


def run_steps(network: Network, cue: np.ndarray, sweeps: int, seed: int) -> Steps[Run]:
    """`Network.run` from an int8 cue, with a step for each sweep."""
    return Trajectory(network._parts, Start(cue, Schedule(seed))).run(sweeps, 1)


def replicas_of(network: Network, points: Sequence[Parameters], cue: np.ndarray) -> Replicas:
    """Return copies of the network at points with its couplings, which all start from an int8 cue."""
    return Replicas(network._parts.couplings, points, network._parts.neurons, cue)


def most_replicas(network: Network) -> int:
    """Return how many replicas should run together: as many as have room in a core's own cache."""
    kept = network._parts.couplings.keep(np.zeros((1, network.size), np.int8))
    return max(1, min(_MOST_REPLICAS, _KEPT_BYTES // kept.nbytes, _STATE_BYTES // network.size))
