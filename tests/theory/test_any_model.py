"""Every function of the theory uses a branch function and a circuit, or refuses it. None ignores it."""

import dataclasses
import inspect
from functools import partial

import numpy as np
import pytest
from scipy.special import expit

import explorer as ex
from explorer.theory import retrieval
from explorer.theory.linear_controls import with_linear_controls

P = ex.Parameters(spike_strength=0.8, load=0.02, temperature=1.2)
U = np.array([-0.3, 0.15, 0.22, 0.7])
LOADS, TEMPERATURES = np.array([0.01, 0.05]), np.array([0, 0.8])
ARGUMENTS = {
    "u": U,
    "m": U,
    "temperature": 1.0,
    "temperatures": TEMPERATURES,
    "loads": LOADS,
    "branches": [1, 3],
    "highest_temperature": 4,
    "highest_load": 0.2,
    "start": 0.4,
    "times": [1, 2],
}
FOR_CHARTS = [
    retrieval.temperature_sweep,
    retrieval.load_sweep,
    retrieval.phase_boundary,
    retrieval.overlap_map,
    retrieval.coarse_overlap_map,
    with_linear_controls,
]
NEED_THE_SPIKE = {"spike_probability", "spike_correction", "zero_threshold_asymptote"}
CIRCUITS = [{"connectivity": 0.2}, {"activity": 0.2}, {"placement": "random"}]


def calls():
    """Each function that takes parameters, as a function of p alone, for each theory that it takes."""
    public = [getattr(ex, name) for name in ex.__all__]
    public = [one for one in public if inspect.isfunction(one) and ".theory." in one.__module__]
    for function in public + FOR_CHARTS:
        takes = inspect.signature(function).parameters
        if "p" in takes:
            given = {name: value for name, value in ARGUMENTS.items() if name in takes}
            for theory in retrieval.THEORIES if "theory" in takes else [None]:
                call = partial(function, **given, **({"theory": theory} if theory else {}))
                if function is retrieval.phase_boundary and theory == "paper":
                    continue  # it is slow, and made of the curves that temperature_sweep gives
                yield pytest.param(call, id=f"{function.__name__}-{theory}")


EVERY_FUNCTION = pytest.mark.parametrize("call", list(calls()))


def numbers(result):
    """The numbers in any result, as one array."""
    if isinstance(result, ex.Parameters | str | None):
        return np.zeros(0)
    if dataclasses.is_dataclass(result):
        result = tuple(vars(result).values())
    if isinstance(result, tuple):
        return np.concatenate([np.zeros(0), *map(numbers, result)])
    return np.ravel(result).astype(float)


def differ(first, second):
    return not np.array_equal(numbers(first), numbers(second), equal_nan=True)


def nmda(u):
    return 0.2 * u + 0.5 * expit((u - 0.3) / 0.1)


def spike(u):
    return np.where(u < 0.1, u, 0.8)


@EVERY_FUNCTION
def test_a_branch_function_is_used_or_refused(call):
    """The paper's spike as a user's function must give the closed forms, whatever θ and D are."""
    misleading = P.replace(dendritic_threshold=0.3, spike_strength=0)
    if call.func.__name__ in NEED_THE_SPIKE:
        with pytest.raises(ValueError, match=r"needs the paper's spike .* got spike"):
            call(p=misleading.replace(transfer=spike))
        return
    found, expected = call(p=misleading.replace(transfer=spike)), call(p=P)
    assert differ(call(p=misleading), expected)
    if call.func is ex.retrieval_curve:  # its points are not the same ones
        found, expected = (np.nanmax(curve.unstable_temperature) for curve in (found, expected))
    if call.func is retrieval.phase_boundary:  # where it is steep, a tiny error in α is a large one in T
        found, expected = ((line.loads, line.temperatures[:30]) for line in (found, expected))
    if hasattr(expected, "transition"):
        along = np.linspace(0, min(0.98 * expected.transition.value, 1), 9)
        found, expected = ((c.transition.value, *map(c.at, along)) for c in (found, expected))
    tolerance = 3e-3 if call.keywords.get("theory") == "refined" else 3e-4
    assert numbers(found) == pytest.approx(numbers(expected), rel=tolerance, abs=tolerance / 10)


@EVERY_FUNCTION
@pytest.mark.parametrize("circuit", CIRCUITS, ids=lambda circuit: next(iter(circuit)))
def test_a_circuit_is_used_or_refused(call, circuit):
    p = P.replace(**circuit)
    if call.func is ex.dendritic_transfer:  # one branch is the same in every circuit
        assert not differ(call(p=p), call(p=P))
    elif call.func is with_linear_controls:
        _, without_threshold, dendritic = call(p=p)
        assert (without_threshold.p, dendritic.p) == (p.linear().replace(neuron_threshold=0), p)
    elif call.keywords.get("theory") == "refined":
        assert differ(call(p=p), call(p=P))
    else:
        with pytest.raises(ValueError, match=f"only the paper's circuit, so {next(iter(circuit))} must be"):
            call(p=p)


@pytest.mark.parametrize(
    "call", [c for c in calls() if "transfer" in inspect.signature(c.values[0]).parameters]
)
def test_the_argument_transfer_is_the_parameter(call):
    assert not differ(call(p=P, transfer=nmda), call(p=P.replace(transfer=nmda)))
    with pytest.raises(ValueError, match="transfer is given twice"):
        call(p=P.replace(transfer=spike), transfer=nmda)


@pytest.mark.parametrize("theory", retrieval.THEORIES)
def test_no_cache_outlasts_a_change_of_the_function(theory):
    gain = 1
    p = ex.Parameters(transfer=lambda u: gain * u, neuron_threshold=0, load=0.01, weight_variance=0)
    before = ex.critical_temperature(p, theory).value
    gain = 2
    assert ex.critical_temperature(p, theory).value == pytest.approx(2 * before, rel=1e-3)
