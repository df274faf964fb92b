import math

import pytest

from explorer.ui.settings import SETTINGS
from explorer.ui.settings.controls import Number, as_text


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("load", "1/4000", 0.00025),
        ("load", " 0,125 ", 0.125),
        ("temperature", "2.295", 2.295),
        ("temperature", "2,5", 2.5),
        ("neuron_threshold", "−0.5", -0.5),
        ("dendritic_threshold", "∞", math.inf),
        ("branches", "3e1", 30),
    ],
)
def test_typed_values(name, text, value):
    assert SETTINGS[name].parse(text) == value


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("temperature", "hot", "from 0 to 100; got 'hot'"),
        ("temperature", "inf", "got inf"),
        ("temperature", "nan", "got nan"),
        ("load", "1/0", "got '1/0'"),
        ("branches", "251", "whole number from 1 to 250"),
        ("inputs", "1,000", "ambiguous"),
        ("rule", "oja", "one of 'hebb', 'projection'"),
    ],
)
def test_refused_values_name_the_cause(name, text, cause):
    with pytest.raises(ValueError, match=f"{name}.*{cause}"):
        SETTINGS[name].parse(text)


@pytest.mark.parametrize("name", SETTINGS)
def test_every_stop_and_default_survives_as_text(name):
    control = SETTINGS[name]
    assert control.parse(as_text(control.default)) == control.default
    if isinstance(control, Number):
        assert control.default in control.stops
        assert [control.parse(as_text(stop)) for stop in control.stops] == control.stops
