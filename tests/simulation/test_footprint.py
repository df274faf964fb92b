import re
import tracemalloc
from contextlib import contextmanager

import pytest

import explorer as ex
from explorer.budget import BUDGET_VARIABLE, DEFAULT_BUDGET, memory_budget
from explorer.simulation.footprint import Footprint

P = ex.Parameters()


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
    assert Footprint(size, 1, 30).bytes() <= DEFAULT_BUDGET < Footprint(size + 1, 1, 30).bytes()
    assert Footprint(4000, 1, branches).bytes() <= DEFAULT_BUDGET < Footprint(4000, 1, branches + 1).bytes()


def test_absurd_sizes_are_refused_in_the_same_way():
    with pytest.raises(ValueError, match="N up to"):
        ex.stream_sweep([P], size=10**200)
    with pytest.raises(ValueError, match="B up to"):
        ex.Network([[1, -1]], P.replace(branches=10**30))
    with pytest.raises(ValueError, match=r"up to \d+ frames"):
        ex.Network(ex.random_patterns(1, 100), P).record([1] * 100, 10**6, every=1)


def test_the_largest_grid_at_full_load_fits_the_default_budget():
    assert Footprint(4096, 4096, 2, projection=True, frames=162).bytes() <= DEFAULT_BUDGET


@pytest.mark.parametrize(
    ("count", "size", "branches", "options"),
    [
        (1, 1500, 2, {}),
        (1200, 1200, 1, {}),
        (5, 300, 100, {"split_inhibition": True, "normalise": True}),
        (5, 1500, 250, {"averaged": True}),
        (1000, 1000, 2, {"rule": "projection"}),
    ],
)
def test_the_estimate_bounds_the_real_peak(count, size, branches, options):
    patterns, p = ex.random_patterns(count, size), P.replace(branches=branches, temperature=1)

    def use(patterns):
        net = ex.Network(patterns, p, **options)
        net.record(patterns[0], 2)
        net.stable_patterns()

    use(patterns[:1, :9])  # imports and compilation are not the network's
    drawn = 0 if "averaged" in options else branches
    footprint = Footprint(size, count, drawn, "split_inhibition" in options, "rule" in options, frames=3)
    with peak_below(footprint.bytes(), share=0.6):
        use(patterns)


def test_a_sweep_holds_one_network_at_a_time():
    points = [P.replace(branches=branches, temperature=1) for branches in (7, 8)]
    ex.sweep(points, size=9)
    with peak_below(Footprint(800, 1, 8).bytes()):
        ex.sweep(points, size=800, repeats=2, sweeps=2)
