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
