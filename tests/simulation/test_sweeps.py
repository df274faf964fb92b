import itertools
import multiprocessing
from concurrent.futures import CancelledError, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import explorer as ex
from explorer.seeds import realisation_seed
from explorer.simulation.sweeps import scheduling
from tests.simulation.test_footprint import estimate

P = ex.Parameters()
MIXED = [
    q.replace(load=load, temperature=temperature)
    for q in (P, P.linear(), P.replace(branches=3), P.replace(spike_strength=0.8))
    for load, temperature in itertools.product([0, 0.2], [0, 0.5, 1.5])
]
SMALL = {"size": 90, "repeats": 3, "sweeps": 9, "seed": 7}


def assert_identical(first, second, where=slice(None)):
    for name in ("overlap", "error", "count"):
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name)[where])


@pytest.mark.parametrize("flag", [None, "normalise", "split_inhibition", "averaged"])
def test_a_sweep_is_the_mean_of_plain_runs(flag):
    options = {flag: True} if flag else {}
    result = ex.sweep(MIXED, **SMALL, **options)
    for index, p in enumerate(MIXED):
        values = []
        for seed in (realisation_seed(7, repeat) for repeat in range(3)):
            patterns = ex.random_patterns(ex.pattern_count(p.load, 90), 90, seed)
            overlap = ex.Network(patterns, p, seed, **options).run(patterns[0], 9, seed).overlap
            values.append(overlap[4:].mean() if p.temperature else overlap[-1])
        assert result.overlap[index] == pytest.approx(np.mean(values))
        assert result.error[index] == pytest.approx(np.std(values, ddof=1) / np.sqrt(3))


@pytest.mark.parametrize("rule", ["hebb", "projection"])
def test_a_sweep_of_own_patterns_is_made_of_plain_runs_on_them(rule):
    patterns = ex.letters("ABCD", 10)
    points = [P, P.linear(), P.replace(temperature=0.7)]
    result = ex.sweep(points, patterns=patterns, repeats=3, sweeps=9, seed=7, damage=0.2, rule=rule)
    for (index, p), repeat in itertools.product(enumerate(points), range(3)):
        seed = realisation_seed(7, repeat)
        cue = ex.flip_fraction(patterns[0], 0.2, seed)
        overlap = ex.Network(patterns, p, seed, rule=rule).run(cue, 9, seed).overlap
        assert result.values[index, repeat] == pytest.approx(
            overlap[4:].mean() if p.temperature else overlap[-1]
        )
    assert result.to_frame().loc[0, ["size", "load", "patterns"]].tolist() == [100, 0.04, "own"]


def test_a_sweep_of_own_patterns_worked_out_step_by_step():
    # The pattern is outvoted in its last pixel. That neuron's weights are (1 − 2)/4 from each of the others,
    # so it turns off, while they receive at least (3 + 3 − 1)/4 and stay on. The overlap ends at 2/4.
    patterns = [[1, 1, 1, 1], [1, 1, 1, -1], [1, 1, 1, -1]]
    result = ex.sweep([P.linear().replace(neuron_threshold=0)], patterns=patterns, size=4)
    assert result.values.tolist() == [[0.5] * 4]


def test_a_point_does_not_depend_on_the_others():
    points = MIXED + [P.replace(temperature=t) for t in np.linspace(0, 3, 40)] + MIXED[:2]
    together = ex.sweep(points, **SMALL)
    assert_identical(ex.sweep(points[::-1], **SMALL), together, slice(None, None, -1))
    for index in (0, 4, 23, 62, 65):
        assert_identical(ex.sweep([points[index]], **SMALL), together, [index])


@pytest.mark.parametrize(
    "pool",
    [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_pools_give_identical_numbers(pool):
    with pool() as executor:
        assert_identical(ex.sweep(MIXED, **SMALL, executor=executor), ex.sweep(MIXED, **SMALL))


def test_a_dask_cluster_gives_identical_numbers_also_after_a_cancelled_sweep():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        cancelled = ex.stream_sweep(MIXED, **SMALL, executor=client.get_executor())
        next(cancelled)
        cancelled.close()
        assert_identical(ex.sweep(MIXED, **SMALL, executor=client.get_executor()), ex.sweep(MIXED, **SMALL))


def test_snapshots_fill_in_and_do_not_change_afterwards():
    snapshots = list(ex.stream_sweep(MIXED, **SMALL))
    progress = [snapshot.progress for snapshot in snapshots]
    assert progress == sorted(progress)
    assert progress[0] == 0 < progress[-2] < progress[-1] == 1
    assert {int(count) for snapshot in snapshots for count in snapshot.count} == {0, 1, 2, 3}
    for snapshot in snapshots:
        np.testing.assert_array_equal(np.isnan(snapshot.overlap), snapshot.count == 0)
        np.testing.assert_array_equal(np.isnan(snapshot.error), snapshot.count < 2)


def test_a_large_network_can_be_left_while_its_weights_are_drawn(monkeypatch):
    monkeypatch.setattr(scheduling, "_SNAPSHOT_SECONDS", 0)
    snapshots = ex.stream_sweep([P], size=1500, repeats=1)
    building = list(itertools.takewhile(lambda snapshot: snapshot.progress < 0.19, snapshots))
    snapshots.close()
    assert len(building) > 30


def test_no_points_give_an_empty_finished_sweep():
    result = ex.sweep([])
    assert (result.overlap.shape, result.progress) == ((0,), 1)


class Idle(Executor):
    def __init__(self):
        self.submitted = {}

    def submit(self, *call):
        self.submitted[future := Future()] = call
        return future


class IdleThreads(Idle, ThreadPoolExecutor):
    pass


def test_closing_cancels_pending_work_and_stops_running_work():
    executor = Idle()
    snapshots = ex.stream_sweep(MIXED, **SMALL, executor=executor)
    assert next(snapshots).progress == next(snapshots).progress == 0
    snapshots.close()
    assert len(executor.submitted) == 3 * 2 * 3  # wirings × loads × repeats
    assert all(future.cancelled() for future in executor.submitted)
    function, *arguments = next(iter(executor.submitted.values()))
    with pytest.raises(CancelledError):
        function(*arguments)


def test_a_worker_s_error_reaches_the_caller_and_cancels_the_rest():
    executor = Idle()
    snapshots = ex.stream_sweep(MIXED, **SMALL, executor=executor)
    next(snapshots)
    first, *others = executor.submitted
    first.set_exception(MemoryError("worker"))
    with pytest.raises(MemoryError, match="worker"):
        next(snapshots)
    assert all(future.cancelled() for future in others)


def test_threads_together_stay_within_the_budget():
    executor = IdleThreads()
    next(ex.stream_sweep([P], repeats=9, executor=executor, budget=2.5 * estimate(500, 1, 2)))
    assert len(executor.submitted) == 2


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        (P, {}, "points must be a sequence"),
        ([P, 0.5], {}, r"points\[1\]"),
        ([P], {"size": 0}, "size"),
        ([P], {"repeats": 0}, "repeats"),
        ([P], {"repeats": 10**12}, "repeats.*memory budget"),
        ([P], {"sweeps": 0}, "sweeps"),
        ([P], {"executor": 2}, "executor"),
        ([P], {"checkpoint": True}, "checkpoint must be the name of a file"),
        ([P], {"patterns": [[1, 0]]}, "patterns .* got the value 0"),
        ([P], {"patterns": [[1, -1]], "size": 500}, "size must be left out, or be .* N=2; got 500"),
        ([P, P.replace(load=0.1)], {"patterns": [[1, -1]]}, "points must all have the same load"),
        ([P], {"patterns": np.ones((1, 9000))}, "N=9000.*memory budget"),
        ([P], {"size": 10**200, "rule": "trained"}, "would take too long"),
        ([P, P.replace(branches=30)], {"size": 4000}, "B=30.*memory budget"),
    ],
)
def test_bad_input_is_refused_at_the_call(points, options, message):
    with pytest.raises(ValueError, match=message):
        ex.stream_sweep(points, **options)


@pytest.mark.parametrize("averaged", [False, True])
def test_simulation_meets_the_theory_away_from_transitions(averaged):
    strong = P.replace(spike_strength=0.8)
    hot = [P.linear().replace(temperature=0.5), P.replace(temperature=1), strong.replace(temperature=2)]
    loaded = [P.linear().replace(load=0.03), strong.replace(load=0.06)]
    both = [strong.replace(load=0.01, temperature=1.2)]
    lost = [P.linear().replace(temperature=1.2), P.replace(temperature=3.5)]
    result = ex.sweep(hot + loaded + both + lost, size=1500, repeats=3, sweeps=40, averaged=averaged)
    expected = [
        *(ex.low_load_overlap(p.replace(load=1 / 1500)) for p in hot),
        *map(ex.zero_temperature_overlap, loaded),
        *map(ex.overlap, both + lost),
    ]
    np.testing.assert_allclose(result.overlap, expected, atol=0.03)
