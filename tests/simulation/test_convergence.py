import numpy as np
import pytest

import explorer as ex
from explorer.seeds import realisation_seed

STRONG = ex.Parameters(spike_strength=2, load=0.08)
NETWORKS = {"linear": STRONG.linear(), "strong": STRONG, "split": STRONG, "twin": STRONG}


def test_traces_share_their_start_and_mark_real_rises():
    traces = ex.trace_convergence(NETWORKS, split=["split"])
    assert list(traces) == list(NETWORKS)
    for trace in traces.values():
        assert trace.energy.shape == trace.distance.shape == (1001,)
        assert trace.distance[0] == 0
        assert set(np.rint(np.diff(trace.distance) * 100)) <= {-1, 0, 1}
        np.testing.assert_array_equal(trace.rises, 1 + np.flatnonzero(np.diff(trace.energy) > 1e-7))
    assert not traces["linear"].distance.any()
    assert traces["strong"].distance.any()
    assert traces["split"].rises.size > 0
    assert traces["split"].energy[0] == traces["linear"].energy[0]
    np.testing.assert_array_equal(traces["twin"].energy, traces["strong"].energy)


def test_symmetric_networks_never_gain_energy_not_even_at_ties():
    networks = {"linear": STRONG.linear(), "noiseless": STRONG.replace(weight_variance=0)}
    for seed in range(15):
        for trace in ex.trace_convergence(networks, sweeps=5, seed=seed).values():
            assert trace.rises.size == 0
            assert trace.energy[-1] < trace.energy[0]


def test_the_count_repeats_the_traced_experiment():
    snapshots = list(ex.count_settled(NETWORKS, split=["split"], runs=12, sweeps=8, seed=2))
    traces = [
        ex.trace_convergence(NETWORKS, split=["split"], sweeps=8, seed=realisation_seed(2, run))
        for run in range(12)
    ]
    assert snapshots[-1].settled == {name: sum(run[name].converged for run in traces) for name in NETWORKS}
    assert 0 < snapshots[-1].settled["linear"] < 12
    assert [(s.runs, s.progress) for s in (snapshots[0], snapshots[-1])] == [(0, 0), (12, 1)]
    assert not any(snapshots[0].settled.values())


def test_linear_networks_always_settle_and_very_asymmetric_or_hot_ones_do_not():
    networks = {
        "linear": STRONG.linear(),
        "asymmetric": STRONG.replace(weight_variance=20),
        "hot": STRONG.replace(temperature=0.1),
    }
    *_, last = ex.count_settled(networks, runs=40)
    assert last.settled["hot"] == 0
    assert last.settled["asymmetric"] < last.settled["linear"] == 40


@pytest.mark.parametrize("function", [ex.trace_convergence, ex.count_settled])
@pytest.mark.parametrize(
    ("networks", "options", "message"),
    [
        ({}, {}, "networks must map"),
        ({"a": 1}, {}, r"networks\['a'\]"),
        ({"a": STRONG, "b": STRONG.replace(load=0.2)}, {}, "the same load"),
        (NETWORKS, {"split": "split"}, "split must be a collection"),
        (NETWORKS, {"split": ["spilt"]}, "a name in split"),
        (NETWORKS, {"size": 10**5}, "memory budget"),
        (NETWORKS, {"sweeps": -1}, "sweeps"),
    ],
)
def test_bad_input_is_refused_at_the_call(function, networks, options, message):
    with pytest.raises(ValueError, match=message):
        function(networks, **options)
