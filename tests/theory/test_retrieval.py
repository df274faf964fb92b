import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings

import explorer as ex
from explorer.model.quantities import QUANTITIES
from tests.theory.reference import CLASSICAL, FIG_5, NEEDS_NOISE, TWO_CROSSINGS, anywhere


@pytest.mark.parametrize("p", [FIG_5, CLASSICAL, NEEDS_NOISE, TWO_CROSSINGS])
def test_each_cell_is_the_overlap(p):
    loads, temperatures = [0, 0.001, 0.02, 0.1, 0.2], [0, 0.1, 0.6, 1.5]
    cells = [[ex.overlap(p.replace(load=load, temperature=t)) for load in loads] for t in temperatures]
    assert ex.phase_diagram(p, loads, temperatures) == pytest.approx(np.array(cells), abs=1e-12)


def test_the_classical_boundary():
    boundary = ex.retrieval_boundary(CLASSICAL, [0, 0.01, 0.05, 0.1, 0.14, 1e-6])
    assert boundary[:-1] == pytest.approx([1, 0.801, 0.542, 0.315, 0], abs=5e-4)
    assert (1 - boundary[-1]) / math.sqrt(1e-6) == pytest.approx(1.95, abs=0.05)


def test_the_classical_boundary_bends_back():
    held = ex.phase_diagram(CLASSICAL, [0.1381], [0, 0.005, 0.023, 0.04])[:, 0] > 0
    assert held.tolist() == [False, False, True, False]
    assert 0.023 < ex.retrieval_boundary(CLASSICAL, [0.1381])[0] < 0.04


@pytest.mark.parametrize("p", [FIG_5, NEEDS_NOISE, TWO_CROSSINGS, FIG_5.replace(dendritic_threshold=0)])
def test_the_boundary_is_the_top_of_the_map(p):
    loads, temperatures = np.array([0.0005, 0.01, 0.05, 0.1, 0.3]), np.geomspace(0.01, 100, 80)
    boundary, held = ex.retrieval_boundary(p, loads), ex.phase_diagram(p, loads, temperatures) > 0
    top = np.where(held, temperatures[:, None], 0).max(axis=0)
    assert top[0] > 0
    assert ((top <= boundary) & (boundary <= 1.13 * top)).all()


def test_a_jump_at_zero_retrieves_at_any_temperature():
    p = FIG_5.replace(dendritic_threshold=0, weight_variance=0)
    assert ex.retrieval_boundary(p, [0, 0.01, 0.5]).tolist() == [math.inf, math.inf, 0]


def test_every_corner_of_the_sliders():
    ends = {name: [quantity.stops()[0], quantity.stops()[-1]] for name, quantity in QUANTITIES.items()}
    ends["dendritic_threshold"].append(math.inf)
    loads, temperatures = ends.pop("load"), ends.pop("temperature")
    for values, load in itertools.product(itertools.product(*ends.values()), loads):
        p = ex.Parameters(**dict(zip(ends, values, strict=True)), load=load)
        overlaps = [ex.critical_temperature(p).overlap, ex.capacity(p).overlap]
        overlaps += [*ex.low_load_overlap(p, temperatures), *ex.phase_diagram(p, [load], temperatures)[:, 0]]
        assert all(0 <= overlap <= 1 for overlap in overlaps)


@settings(max_examples=25)
@given(anywhere)
def test_a_finite_boundary_has_retrieval_everywhere(p):
    boundary = ex.retrieval_boundary(p, [p.load])[0]
    assert boundary >= 0
    if 1e-8 < boundary < math.inf:
        below, above = ex.phase_diagram(p, [p.load], [boundary * (1 - 1e-6), boundary * 1.02])[:, 0]
        assert below > above == 0


def test_empty_axes_give_empty_results():
    assert ex.phase_diagram(FIG_5, [], [1, 2]).shape == (2, 0)
    assert ex.retrieval_boundary(FIG_5, []).shape == (0,)


@pytest.mark.parametrize(
    ("loads", "temperatures", "message"),
    [
        ([-1], [1], "loads must be"),
        ([[0.1]], [1], "loads must be a one-dimensional"),
        ([0.1], [math.nan], "temperatures must be"),
        (np.zeros(2000), np.zeros(2000), "at most 1000000 cells"),
    ],
)
def test_bad_axes_are_named(loads, temperatures, message):
    with pytest.raises(ValueError, match=message):
        ex.phase_diagram(FIG_5, loads, temperatures)


def test_too_long_a_boundary_is_refused():
    with pytest.raises(ValueError, match="loads must be at most 10000 values; got 10001"):
        ex.retrieval_boundary(FIG_5, np.zeros(10_001))
