"""Sweeps of a user's own model, and the numbers that they record."""

import multiprocessing
import warnings
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import explorer as ex
from explorer.seeds import realisation_seed
from tests.simulation.test_sweeps import SMALL, P

MEASURES = {"active": lambda net, run: (run.state > 0).mean(), "E": lambda net, run: net.energy(run.state)}
POINTS = [
    P.replace(temperature=0.8, load=0.1),
    P.replace(load=0.1, transfer=np.tanh),
    P.linear().replace(load=0.1),
    P.replace(activity=0.2, connectivity=0.6, placement="random", temperature=0.3, load=0.1),
    P.replace(placement="clustered", load=0.1),
]


def noisy_hebb(patterns, p, rng):
    size = patterns.shape[1]
    return patterns.T @ patterns / size + rng.normal(0, 0.01 * p.branches, (size, size))


@pytest.mark.parametrize(("rule", "points"), [("hebb", POINTS), (noisy_hebb, POINTS[:4])])
def test_each_number_is_that_of_a_plain_run(rule, points):
    result = ex.sweep(points, **SMALL, damage=0.1, rule=rule, measure=MEASURES)
    for (index, repeat), overlap in np.ndenumerate(result.values):
        p, seed = points[index], realisation_seed(7, repeat)
        patterns = ex.random_patterns(9, 90, seed, activity=p.activity)
        net = ex.Network(patterns, p, seed, rule=rule)
        run = net.run(ex.flip_fraction(patterns[0], 0.1, seed, activity=p.activity), 9, seed)
        assert overlap == pytest.approx(run.overlap[4:].mean() if p.temperature else run.overlap[-1])
        for name, measure in MEASURES.items():
            assert result.measure_values[name][index, repeat] == measure(net, run)
    np.testing.assert_allclose(
        ex.sweep(points, **SMALL, damage=0.1, rule=rule).values, result.values, atol=1e-12
    )
    frame, each = result.to_frame(), result.to_frame(each=True)
    np.testing.assert_allclose(frame["E"], result.measure_values["E"].mean(axis=1))
    np.testing.assert_allclose(frame["E_error"], each["E"].groupby(each.index // 3).sem())
    np.testing.assert_array_equal(frame["active"], result.measures["active"])


def test_lambdas_reach_another_process():
    points = [P.replace(transfer=lambda u: 2 * u, temperature=1)]
    options = SMALL | {"measure": MEASURES, "rule": lambda patterns, p, rng: patterns.T @ patterns / 90}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        there = ex.sweep(points, **options, executor=pool)
    np.testing.assert_equal(vars(there), vars(ex.sweep(points, **options)))


@pytest.mark.parametrize(
    ("measure", "message"),
    [
        (len, "measure must be a dict of functions"),
        ({"x": 3}, r"measure\['x'\] must be a function"),
        ({3: len}, "must be a string"),
        ({"load": len}, "must not use the name 'load'"),
        ({"x": len, "x_error": len}, "must not use the name 'x_error'"),
        ({"x": lambda net, run: run.overlap}, r"measure\['x'\] must return one real number; got array"),
        ({"x": lambda net, run: None}, "got None"),
    ],
)
def test_a_bad_measure_is_named(measure, message):
    with pytest.raises(ValueError, match=message):
        ex.sweep([P], **SMALL, measure=measure)


def test_a_measure_s_own_error_says_where_it_arose():
    with pytest.raises(TypeError, match=r"raised by measure\['x'\], which is called with \(net, run\)"):
        ex.sweep([P], **SMALL, measure={"x": lambda run: 0})


def test_a_table_has_the_parameters_that_are_in_use():
    own = P.replace(transfer=np.tanh)
    frame = ex.sweep([own, own.linear()], **SMALL).to_frame()
    assert {"dendritic_threshold", "spike_strength", "activity"}.isdisjoint(frame)
    assert frame["transfer"].fillna("").tolist() == ["tanh", ""]
    frame = ex.sweep(POINTS, **SMALL).to_frame()
    assert frame["spike_strength"].isna().tolist() == [False, True, False, False, False]
    assert frame["activity"].tolist() == [0.5, 0.5, 0.5, 0.2, 0.5]


def test_the_argument_transfer_warns_that_it_reaches_a_linear_control():
    hot = P.replace(temperature=1.5)
    with pytest.warns(UserWarning, match=r"Parameters\(transfer=") as caught:
        old = ex.sweep([hot, hot.linear()], transfer=lambda u: 3 * u)
    own = hot.replace(transfer=lambda u: 3 * u)
    new = ex.sweep([own, own.linear()])
    assert caught[0].filename == __file__
    assert old.overlap[0] == new.overlap[0]
    assert abs(new.overlap[1]) < 0.2 < 0.9 < old.overlap[1]


def test_a_blank_network_scores_nothing_once_the_activity_is_named():
    patterns, silent = ex.random_patterns(5, 500, activity=0.1), P.linear().replace(neuron_threshold=9)
    with pytest.warns(UserWarning, match=r"blank state.*m = 0.80.*activity=0.1"):
        assert ex.sweep([silent], patterns=patterns).overlap == pytest.approx(0.8)
    with warnings.catch_warnings(action="error"):
        assert ex.sweep([silent.replace(activity=0.1)], patterns=patterns).overlap == pytest.approx(0)
