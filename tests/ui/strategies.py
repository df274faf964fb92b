import math

from hypothesis import strategies as st

from explorer.ui.settings import SETTINGS
from explorer.ui.settings.controls import Choice, Number


def corners(name):
    control = SETTINGS[name]
    if isinstance(control, Number):
        return [control.stops[0], control.stops[-1], *[math.inf] * control.quantity.infinite]
    return list(control.options) if isinstance(control, Choice) else [False, True]


def value_of(name):
    """A corner, a slider stop or any typed value."""
    control, ends = SETTINGS[name], st.sampled_from(corners(name))
    if not isinstance(control, Number):
        return ends
    between = st.integers if control.quantity.whole else st.floats
    return ends | st.sampled_from(control.stops) | between(control.stops[0], control.stops[-1])


def values_of(names):
    return st.fixed_dictionaries({}, optional={name: value_of(name) for name in names})
