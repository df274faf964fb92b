"""Every array of ±1 that a user receives is wide enough for the products that a student computes."""

import tracemalloc

import numpy as np
import pytest

import explorer as ex
from explorer.seeds import generator

P = ex.Parameters()
PATTERNS = ex.random_patterns(3, 400).astype(np.int8)
CUE = PATTERNS[0]


def loaded():
    np.save("patterns.npy", PATTERNS)
    return ex.load_patterns("patterns.npy")


RECEIVED = {
    "load_patterns": loaded,
    "random_patterns": lambda: ex.random_patterns(3, 400),
    "flip_fraction": lambda: ex.flip_fraction(CUE, 0.1),
    "drawing": lambda: ex.drawing("cat", 20),
    "letters": lambda: ex.letters("AB", 20),
    "a network's patterns": lambda: ex.Network(PATTERNS, P).patterns,
    "a run's state": lambda: ex.Network(PATTERNS, P).run(CUE, 2).state,
    "a recording's states": lambda: ex.Network(PATTERNS, P).record(CUE, 2).states,
    "a linear recall": lambda: ex.compare_recall(PATTERNS, CUE, P, sweeps=1).linear.states,
    "a dendritic recall": lambda: ex.compare_recall(PATTERNS, CUE, P, sweeps=1).dendritic.states,
    "a gallery's patterns": lambda: ex.show(PATTERNS).patterns,
}


@pytest.mark.parametrize("name", RECEIVED)
def test_products_of_received_signs_do_not_overflow(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    signs = np.atleast_2d(RECEIVED[name]())
    assert signs.dtype == np.int64
    assert signs[0] @ signs[0] == 400
    assert signs[0] @ (signs[:1].T @ signs[:1]) @ signs[0] == 400**2


@pytest.mark.parametrize(("count", "size"), [(1, 1), (3, 7), (5, 200_001)])
def test_patterns_drawn_in_pieces_are_those_of_one_draw(count, size):
    at_once = generator(4, "patterns").integers(2, size=(count, size), dtype=np.int16)
    np.testing.assert_array_equal(ex.random_patterns(count, size, seed=4), 2 * at_once - 1)


@pytest.mark.parametrize(("budget", "dtype"), [(17e6, np.int64), (16e6, np.int32), (4.6e6, np.int32)])
def test_patterns_are_int32_where_memory_matters_and_stay_within_the_budget(budget, dtype):
    tracemalloc.start()
    try:
        patterns = ex.random_patterns(10, 100_000, budget=budget)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert patterns.dtype == dtype
    assert patterns.nbytes < peak <= budget


def test_random_patterns_have_the_released_limit_of_three_bytes_an_entry():
    assert ex.random_patterns(10, 100_000, budget=3e6).dtype == np.int32
    with pytest.raises(ValueError, match=r"count=10 with size=100001 needs 3 MB"):
        ex.random_patterns(10, 100_001, budget=3e6)


def test_recorded_states_can_be_read_even_if_the_wide_type_exceeds_the_budget():
    tight, ample = (ex.Network(PATTERNS, P, budget=room).record(CUE, 10, every=1) for room in (15e6, 1e9))
    assert (tight.states.dtype, ample.states.dtype) == (np.int32, np.int64)
    np.testing.assert_array_equal(tight.states, ample.states)
