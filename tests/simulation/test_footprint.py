import re
import tracemalloc
from contextlib import contextmanager
from dataclasses import replace

import pytest

import explorer as ex
from explorer.budget import BUDGET_VARIABLE, DEFAULT_BUDGET, memory_budget
from explorer.simulation.design import Design

P = ex.Parameters()


def estimate(size, count, p, frames=0, **options):
    """``p`` is the parameters, or the number of branches."""
    p = P.replace(branches=p) if isinstance(p, int) else p
    return replace(Design.of(**options).footprint(size, count, p), frames=frames).bytes()


@contextmanager
def peak_below(limit, share=0.0):
    tracemalloc.start()
    try:
        yield
        assert share * limit <= tracemalloc.get_traced_memory()[1] <= limit
    finally:
        tracemalloc.stop()


def test_the_budget_comes_from_the_argument_then_the_environment(monkeypatch):
    monkeypatch.delenv(BUDGET_VARIABLE, raising=False)
    assert memory_budget() == DEFAULT_BUDGET
    monkeypatch.setenv(BUDGET_VARIABLE, "1.5")
    assert (memory_budget(), memory_budget(7)) == (1.5e6, 7)
    patterns = ex.random_patterns(1, 500)
    with pytest.raises(ValueError, match=r"budget is 1\.5 MB"):
        ex.Network(patterns, P)
    assert ex.Network(patterns, P, budget=1e8).size == 500
    for bad in ("lots", "-1", "nan"):
        monkeypatch.setenv(BUDGET_VARIABLE, bad)
        with pytest.raises(ValueError, match=BUDGET_VARIABLE):
            memory_budget()


def test_a_refusal_allocates_nothing_and_names_the_true_limits():
    patterns = ex.random_patterns(1, 4000)
    ex.Network(patterns[:, :5], P)
    with peak_below(1e6), pytest.raises(ValueError, match="averaged") as refusal:
        ex.Network(patterns, P.replace(branches=30), budget=DEFAULT_BUDGET)
    size, branches = map(int, re.findall(r"up to (\d+)", str(refusal.value)))
    assert estimate(size, 1, 30) <= DEFAULT_BUDGET < estimate(size + 1, 1, 30)
    assert estimate(4000, 1, branches) <= DEFAULT_BUDGET < estimate(4000, 1, branches + 1)


def test_absurd_sizes_are_refused_in_the_same_way():
    with pytest.raises(ValueError, match="N up to"):
        ex.stream_sweep([P], size=10**200)
    with pytest.raises(ValueError, match="B up to"):
        ex.Network([[1, -1]], P.replace(branches=10**30))
    with pytest.raises(ValueError, match=r"up to \d+ frames"):
        ex.Network(ex.random_patterns(1, 100), P).record([1] * 100, 10**6, every=1)


def test_the_largest_grid_at_full_load_fits_the_default_budget():
    assert estimate(4096, 4096, 2, rule="projection", frames=162) <= DEFAULT_BUDGET


def test_large_circuits_fit_the_default_budget():
    assert estimate(100_000, 200, P.replace(connectivity=0.005, placement="random")) <= DEFAULT_BUDGET
    assert estimate(4000, 2400, P.replace(branches=16, placement="clustered")) <= DEFAULT_BUDGET


def test_a_diluted_network_is_refused_with_the_synapses_that_would_fit():
    p = P.replace(connectivity=0.05, placement="random")
    with pytest.raises(ValueError, match="synapses for each neuron") as refusal:
        ex.Network(ex.random_patterns(1, 100_000), p, budget=DEFAULT_BUDGET)
    inputs = int(re.findall(r"up to (\d+) synapses", str(refusal.value))[0])
    fits, exceeds = (estimate(100_000, 1, p.replace(connectivity=k / 100_000)) for k in (inputs, inputs + 1))
    assert fits <= DEFAULT_BUDGET < exceeds


@pytest.mark.parametrize(
    ("count", "size", "changes", "options"),
    [
        (1, 1500, {}, {}),
        (1200, 1200, {"branches": 1}, {}),
        (5, 300, {"branches": 100}, {"split_inhibition": True, "normalise": True}),
        (5, 1500, {"branches": 250}, {"averaged": True}),
        (1000, 1000, {}, {"rule": "projection"}),
        (20, 10_000, {"connectivity": 0.03, "placement": "random"}, {}),
        (50, 3000, {"connectivity": 0.2, "activity": 0.1, "branches": 4}, {}),
        (300, 1500, {"connectivity": 0.3, "placement": "clustered", "branches": 8}, {}),
        (1500, 2000, {"placement": "clustered", "branches": 8}, {}),
        (400, 1500, {"activity": 0.1}, {}),
        (200, 800, {"placement": "clustered", "branches": 8}, {"rule": "projection"}),
    ],
)
def test_the_estimate_bounds_the_real_peak(count, size, changes, options):
    p = P.replace(temperature=1, **changes)
    patterns = ex.random_patterns(count, size, activity=p.activity)

    def use(patterns):
        net = ex.Network(patterns, p, **options)
        net.record(patterns[0], 2)
        net.stable_patterns()

    use(patterns[:1, :9])  # imports and compilation are not the network's
    with peak_below(estimate(size, count, p, frames=3, **options), share=0.5):
        use(patterns)


def test_a_sweep_holds_one_network_at_a_time():
    points = [P.replace(branches=branches, temperature=1) for branches in (7, 8)]
    ex.sweep(points, size=9)
    with peak_below(estimate(800, 1, 8)):
        ex.sweep(points, size=800, repeats=2, sweeps=2)
