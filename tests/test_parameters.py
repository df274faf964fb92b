import dataclasses
import math

import numpy as np
import pytest

import explorer as ex
from explorer.model.quantities import QUANTITIES


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("temperature", -0.1),
        ("temperature", math.inf),
        ("load", math.nan),
        ("branches", 0),
        ("branches", 2.5),
        ("branches", True),
        ("spike_strength", "0.4"),
        ("dendritic_threshold", -math.inf),
        ("weight_variance", None),
    ],
)
def test_a_bad_value_names_the_argument_the_value_and_what_is_allowed(name, value):
    with pytest.raises(ValueError, match=f"{name} must be a .*number.*; got {value!r}"):
        ex.Parameters(**{name: value})


def test_replace_validates_and_leaves_the_original():
    p = ex.Parameters()
    assert p.replace(temperature=np.float32(1)).temperature == 1.0
    assert p.temperature == 0.0
    with pytest.raises(ValueError, match="'temprature'"):
        p.replace(temprature=1)
    with pytest.raises(dataclasses.FrozenInstanceError):
        p.temperature = 2


def test_linear_keeps_threshold_load_and_temperature():
    linear = ex.Parameters(temperature=0.5, load=0.1, neuron_threshold=0.2).linear()
    assert (linear.dendritic_threshold, linear.branches, linear.weight_variance) == (math.inf, 1, 0)
    assert (linear.temperature, linear.load, linear.neuron_threshold) == (0.5, 0.1, 0.2)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("dendritic_threshold", [0, 0.005, 0.05, 0.1, 0.6, 1, 3, 5, 6]),
        ("spike_strength", [0.4, 0.6, 0.8, 1, 2, 3, 4, 5, 6]),
        ("branches", [1, 2, 30, 250]),
        ("neuron_threshold", [0, 0.4, 6]),
        ("load", [0, 1 / 4000, 1 / 2000, 0.08]),
        ("temperature", [0, 0.7, 2.6, 25, 70]),
    ],
)
def test_sliders_stop_at_the_papers_values(name, values):
    stops = QUANTITIES[name].stops()
    assert set(values) <= set(stops)
    assert stops == sorted(set(stops))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("connectivity", 0),
        ("connectivity", 1.5),
        ("activity", 1),
        ("placement", "tidy"),
        ("transfer", "tanh"),
    ],
)
def test_a_bad_circuit_or_branch_function_is_refused(name, value):
    with pytest.raises(ValueError, match=f"{name} must be .*; got {value!r}"):
        ex.Parameters(**{name: value})


def test_linear_drops_the_dendrites_and_keeps_the_circuit():
    p = ex.Parameters(transfer=np.tanh, connectivity=0.2, activity=0.1, placement="clustered")
    assert p.linear() == ex.Parameters(connectivity=0.2, activity=0.1).linear()
    assert (p.linear().transfer, p.linear().connectivity, p.linear().activity) == (None, 0.2, 0.1)


def test_only_parameters_in_use_are_shown():
    assert list(ex.Parameters().in_use()) == list(QUANTITIES)
    p = ex.Parameters(transfer=np.tanh, placement="random")
    assert set(p.in_use()) == {"branches", "neuron_threshold", "load", "temperature", "transfer", "placement"}
    assert "tanh" in p._repr_html_()
    assert "θ" not in p._repr_html_()


def test_a_cache_tells_a_function_from_what_it_was_before():
    @dataclasses.dataclass
    class Gain:  # unhashable, as such classes are
        factor: float

        def __call__(self, u):
            return self.factor * u

    gain = Gain(1.0)
    cache = {ex.Parameters(transfer=gain): "before"}
    assert ex.Parameters(transfer=gain) in cache
    gain.factor = 2.0
    assert ex.Parameters(transfer=gain) not in cache
