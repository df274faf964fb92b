"""Simulate the overlap at many parameter points, with several networks at each."""

from __future__ import annotations

import os
import reprlib
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.budget import check_fits, memory_budget
from explorer.checks import check_flag, check_number, check_path, check_whole
from explorer.display import with_progress
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, check_parameters
from explorer.patterns.activity import BALANCED, active_count, warn_if_blank_scores
from explorer.patterns.signs import check_signs
from explorer.seeds import check_seed
from explorer.simulation.checks import DefaultInt, check_executor, check_sweeps
from explorer.simulation.design import FLAGS, Design
from explorer.simulation.footprint import Footprint
from explorer.simulation.rules.own import RuleFunction
from explorer.simulation.storage.checkpoints import Checkpoint
from explorer.simulation.sweeps.measures import Measure, check_measures
from explorer.simulation.sweeps.realisation import Realisation, SweepSettings
from explorer.simulation.sweeps.results import RESULT_COLUMNS, Sweep
from explorer.simulation.sweeps.scheduling import Results, run_here, run_on

_DEFAULT_SIZE = DefaultInt(500)
_MOST_SUBMITTED = 1024
_LISTED = ("size", "sweeps", "seed", "damage")
_COLUMNS = {*vars(Parameters()), *_LISTED, *FLAGS, "rule", "patterns", *RESULT_COLUMNS}


def sweep(
    points: Sequence[Parameters],
    *,
    size: int = _DEFAULT_SIZE,
    repeats: int = 4,
    sweeps: int = 60,
    seed: int = 0,
    normalise: bool = False,
    split_inhibition: bool = False,
    averaged: bool = False,
    damage: float = 0.0,
    rule: str | RuleFunction = "hebb",
    measure: Mapping[str, Measure] | None = None,
    transfer: Transfer | None = None,
    patterns: ArrayLike | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    budget: float | None = None,
    progress: bool = False,
) -> Sweep:
    """Simulate networks at each of several parameter points, and return their mean overlap.

    Each network stores ``pattern_count(load, size)`` random patterns and starts in the first. At T>0 its
    overlap with that pattern is averaged over the second half of the run. At T=0 the overlap is that of the
    fixed point, or of the last state if no fixed point is reached.

    Parameters
    ----------
    points : sequence of Parameters
        The parameter points. The result at one point does not depend on the other points.
    size : int, default 500
        The number of neurons N. Leave it out if you pass ``patterns``.
    repeats : int, default 4
        The number of realisations at each point. Each has its own patterns, branch weights, update order
        and noise.
    sweeps : int, default 60
        The length of each run. As a unit of time, one sweep is N updates of single neurons.
    seed : int, default 0
        The seed of all realisations. Every point uses the same random numbers.
    normalise : bool, default False
        Whether the B branch weights of each synapse sum exactly to its stored weight.
    split_inhibition : bool, default False
        Whether synapses with a negative stored weight bypass the branches and act directly on the soma.
    averaged : bool, default False
        Whether the soma receives the ensemble average F̄(u) of Eq. 23. No branch weights are then sampled.
    damage : float, default 0
        The damage to the first pattern that gives the initial state, as for `flip_fraction`.
    rule : {"hebb", "projection", "trained"} or callable, default "hebb"
        The learning rule, as for `Network`. A function ``rule(patterns, p, rng)`` returns the weights.
    measure : dict of callable, optional
        Further numbers to record, by name. Each function takes a realisation's `Network` and its `Run`, and
        returns one number.
    transfer : callable, optional
        A branch function for every point, linear controls included. Prefer ``Parameters(transfer=f)``, which
        ``p.linear()`` drops.
    patterns : array_like, optional
        Your own patterns of ±1, with shape (P, N). Every network then stores all of them and starts in the
        first. They set the size N and the load P/N, so the points must not differ in their load.
    checkpoint : str or path-like, optional
        An .npz file in which finished realisations are kept. A later call computes only what the file lacks,
        and gives the numbers of an unbroken sweep. It may have other ``points``, ``repeats``, ``executor``,
        ``budget`` and ``progress``. If any other argument differs, the file is refused and left unchanged.
    executor : concurrent.futures.Executor, optional
        A pool of threads or processes that runs the realisations. The numbers do not depend on it.
    budget : float, optional
        The memory budget in bytes. The default is 560 MB, or the value of DENDRITE_EXPLORER_MEMORY_MB.
    progress : bool, default False
        Whether to show a progress bar.

    Returns
    -------
    Sweep
        The mean ``overlap`` and its standard ``error`` at each point, and each realisation's ``values``.
        ``measures`` has the mean of each measure.

    See Also
    --------
    stream_sweep : The same simulation, with partial results on the way.
    overlap : The overlap that the theory predicts.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.sweep([ex.Parameters(temperature=t) for t in (0.5, 1)]).overlap.round(1)
    array([0.8, 0.6])
    >>> active = {"active": lambda net, run: (run.state > 0).mean()}
    >>> ex.sweep([ex.Parameters(activity=0.1)], measure=active).measures["active"]
    array([0.1])
    """
    progress = check_flag("progress", progress)
    snapshots = stream_sweep(
        points,
        size=size,
        repeats=repeats,
        sweeps=sweeps,
        seed=seed,
        normalise=normalise,
        split_inhibition=split_inhibition,
        averaged=averaged,
        damage=damage,
        rule=rule,
        measure=measure,
        transfer=transfer,
        patterns=patterns,
        checkpoint=checkpoint,
        executor=executor,
        budget=budget,
    )
    with closing(snapshots):
        return deque(with_progress(snapshots, progress, "sweep"), maxlen=1)[0]


def stream_sweep(
    points: Sequence[Parameters],
    *,
    size: int = _DEFAULT_SIZE,
    repeats: int = 4,
    sweeps: int = 60,
    seed: int = 0,
    normalise: bool = False,
    split_inhibition: bool = False,
    averaged: bool = False,
    damage: float = 0.0,
    rule: str | RuleFunction = "hebb",
    measure: Mapping[str, Measure] | None = None,
    transfer: Transfer | None = None,
    patterns: ArrayLike | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    budget: float | None = None,
) -> Generator[Sweep, None, None]:
    """Simulate networks as `sweep` does, and give partial results while the simulation runs.

    Parameters
    ----------
    points : sequence of Parameters
        The parameter points.
    size : int, default 500
        The number of neurons N. Leave it out if you pass ``patterns``.
    repeats : int, default 4
        The number of realisations at each point.
    sweeps : int, default 60
        The length of each run. As a unit of time, one sweep is N updates of single neurons.
    seed : int, default 0
        The seed of all realisations.
    normalise, split_inhibition, averaged : bool, default False
        The model's options, as for `Network`.
    damage : float, default 0
        The damage to the first pattern that gives the initial state, as for `flip_fraction`.
    rule : {"hebb", "projection", "trained"} or callable, default "hebb"
        The learning rule, as for `Network`.
    measure : dict of callable, optional
        Further numbers to record, by name. See `sweep`.
    transfer : callable, optional
        A branch function for every point. Prefer ``Parameters(transfer=f)``.
    patterns : array_like, optional
        Your own patterns of ±1, with shape (P, N), in place of random ones. See `sweep`.
    checkpoint : str or path-like, optional
        An .npz file from which an interrupted sweep resumes. See `sweep`.
    executor : concurrent.futures.Executor, optional
        A pool of threads or processes that runs the realisations.
    budget : float, optional
        The memory budget in bytes.

    Returns
    -------
    generator of Sweep
        Snapshots of the results, about five or more each second. Only the last has ``progress`` equal to 1.
        Close the generator to cancel the simulation.

    See Also
    --------
    sweep : The final result alone.

    Examples
    --------
    >>> import explorer as ex
    >>> *_, last = ex.stream_sweep([ex.Parameters()], size=100)
    >>> last.progress
    1.0
    """
    points = _check_points(points)
    if patterns is not None:
        patterns = _check_own_patterns(patterns, size, points)
    size = check_whole("size", size, 1) if patterns is None else patterns.shape[1]
    repeats, budget = check_whole("repeats", repeats, 1), memory_budget(budget)
    design = Design.of(rule, normalise, split_inhibition, averaged, transfer)
    sweeps, damage = check_sweeps(sweeps, least=1), check_number("damage", damage, 0, 1)
    measures = check_measures(measure, _COLUMNS)
    settings = SweepSettings(design, size, sweeps, damage, check_seed(seed), patterns, budget, measures)
    check_executor(executor)

    footprints = [design.footprint(size, settings.pattern_count(p), design.at(p)) for p in points]
    largest = max(footprints, key=Footprint.bytes, default=Footprint(1, 1))
    largest.check(budget)
    table_bytes = 32 * repeats * len(points) * (1 + len(measures))
    check_fits(f"repeats={repeats} at {len(points)} points", table_bytes, budget, "Use fewer repeats.")
    _check_meaning(points, settings)

    points = [p.replace(load=settings.pattern_count(p) / size) for p in points]
    simulated = [design.at(p) for p in points]
    results = Results(points, repeats, list(measures), _options(settings))
    jobs = _unfinished(simulated, settings, results.table[..., 0])
    if executor is None:
        snapshots = run_here(jobs, results)
    else:
        at_once = _MOST_SUBMITTED
        if isinstance(executor, ThreadPoolExecutor):  # threads share one budget
            at_once = int(min(at_once, budget / largest.bytes()))
        snapshots = run_on(executor, at_once, jobs, results)
    if checkpoint is None:
        return snapshots
    file = Checkpoint(check_path("checkpoint", checkpoint), simulated, settings, results.table)
    return file.saving(snapshots)


def _check_points(points: Sequence[Parameters]) -> list[Parameters]:
    if not isinstance(points, Iterable):
        raise ValueError(f"points must be a sequence of Parameters; got {reprlib.repr(points)}")
    return [check_parameters(f"points[{index}]", p) for index, p in enumerate(points)]


def _check_own_patterns(patterns: ArrayLike, size: int, points: Sequence[Parameters]) -> np.ndarray:
    signs = check_signs("patterns", patterns, 2)
    if size is not _DEFAULT_SIZE and check_whole("size", size, 1) != signs.shape[1]:
        raise ValueError(f"size must be left out, or be the patterns' N={signs.shape[1]}; got {size}")
    if len(loads := {p.load for p in points}) > 1:
        raise ValueError(
            "points must all have the same load, because patterns sets the load to P/N; got loads from "
            f"{min(loads):g} to {max(loads):g}. To vary the load, run one sweep for each patterns[:P]."
        )
    return signs


def _check_meaning(points: Sequence[Parameters], settings: SweepSettings) -> None:
    """Refuse an activity that gives no pattern, and warn of results that would mislead."""
    for activity in {p.activity for p in points}:
        if settings.patterns is not None:
            warn_if_blank_scores(settings.patterns[:1], activity)
        elif activity != BALANCED:
            active_count(activity, settings.size)
    settings.design.warn_if_linear_gets_transfer(points)


def _options(settings: SweepSettings) -> dict[str, Any]:
    """Return the arguments that a result's table lists beside each point."""
    options = {name: getattr(settings, name) for name in _LISTED}
    options |= {
        name: getattr(value, "__name__", value) for name, value in vars(settings.design).items() if value
    } | {"rule": settings.design.rule.name}
    return options if settings.patterns is None else options | {"patterns": "own"}


def _unfinished(
    points: Sequence[Parameters], settings: SweepSettings, values: np.ndarray
) -> Iterator[Realisation]:
    """Yield the work for the cells of ``values`` that are still NaN. Points with equal weights share it."""
    groups: dict[object, list[int]] = {}
    for index, p in enumerate(points):
        groups.setdefault((p.load, settings.design.key(p)), []).append(index)
    for repeat in range(values.shape[1] if groups else 0):
        for group in groups.values():
            if missing := {index: points[index] for index in group if np.isnan(values[index, repeat])}:
                yield Realisation(missing, settings, repeat)
