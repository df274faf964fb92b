"""The controls that a user asks for in ``ex.interact``: a range, a list of choices or a switch."""

import inspect
import math
import numbers
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.checks import check_number, shown
from explorer.model.parameters import Parameters, named
from explorer.model.quantities import Quantity
from explorer.ui.settings import SETTINGS
from explorer.ui.settings.controls import Choice, Control, Menu, Number, Toggle, as_text

MOST_STOPS = 1000
_USUAL_STOPS = 100
_LEAST_OF_OUR_STOPS = 10  # a range that holds fewer of a parameter's usual stops gets even ones
_TRANSFER = Menu("transfer", "Branch function", "What a branch passes to the soma.", {}, None)


def parameter_control(name: str, given: object, p: Parameters) -> Control:
    """Return the dashboard's control for a parameter of the model, with the user's range or choices."""
    ours, start = SETTINGS.get(name, _TRANSFER), getattr(p, name)
    control: Control
    if given is True and isinstance(ours, Choice):
        control = _menu(name, ours.label, ours.meaning, list(ours.options), start, ours.options)
    elif isinstance(given, list | Mapping):
        labels = ours.options if isinstance(ours, Choice) else {None: "the paper's spike"}
        control = _menu(name, ours.label, ours.meaning, given, start, labels)
    elif isinstance(ours, Number):
        control = _parameter_slider(ours, given, start)
    else:
        raise ValueError(f"{name} must be a list or a dict of choices; got {shown(given)}")
    for value in control.stops if isinstance(control, Number) else control.options.values():
        p.replace(**{name: value})  # refuses what the model does not allow
    return control


def fixed_parameter(name: str, p: Parameters) -> Control:
    """Return a control that does not show, and takes every value that the model allows."""
    ours = SETTINGS[name]
    if isinstance(ours, Number):
        return Number(ours.quantity, getattr(p, name), False, (ours.quantity.least, ours.quantity.most))
    return parameter_control(name, True, p)


def argument_control(name: str, given: object, argument: inspect.Parameter | None, meaning: str) -> Control:
    """Return the control for an argument of the user's function. It starts at the argument's default."""
    label, start = name.replace("_", " "), argument.default if argument else inspect.Parameter.empty
    if isinstance(given, bool):
        return Toggle(name, label, meaning, given)
    if isinstance(given, list | Mapping):
        return _menu(name, label, meaning, given, start, {})
    takes_floats = isinstance(start, float) or (
        argument is not None and argument.annotation in (float, "float")
    )
    whole = not takes_floats and _are_whole(given)
    stops = _stops(name, given, whole=whole)
    if not isinstance(start, numbers.Real) or not stops[0] <= float(start) <= stops[-1]:
        start = stops[(len(stops) - 1) // 2]
    return _slider(Quantity(name, "", label, meaning, (0,), whole=whole), stops, start)


def _parameter_slider(ours: Number, given: object, start: float) -> Number:
    quantity = ours.quantity
    if given is True:
        return _slider(quantity, sorted({*ours.stops, start} - {math.inf}), start)
    stops = _stops(ours.name, given, whole=quantity.whole)
    low, high = stops[0], stops[-1]
    if isinstance(given, tuple) and len(given) == 2 and ours.stops[0] <= low and high <= ours.stops[-1]:
        usual = sorted({low, *ours.stops_within(low, high), high})
        stops = usual if len(usual) >= _LEAST_OF_OUR_STOPS else stops
    return _slider(replace(quantity, infinite=False), stops, min(max(start, low), high))


def _slider(quantity: Quantity, stops: Sequence[float], start: Any) -> Number:
    slider = Number(quantity, start, own_stops=tuple(stops))
    return replace(slider, default=slider.check(start))


def _are_whole(given: Any) -> bool:
    several = given if isinstance(given, tuple | range) or np.ndim(given) == 1 else ()
    return all(isinstance(one, numbers.Integral) for one in several[:3])


def _stops(name: str, given: object, *, whole: bool) -> list[float]:
    """The ascending stops of (low, high), of (low, high, step), of a range or of an array."""
    if isinstance(given, tuple) and len(given) in (2, 3):
        given = _stepped(
            name, *(check_number(f"each number of {name}", one, whole=whole) for one in given), whole=whole
        )
    elif not isinstance(given, range) and not (isinstance(given, np.ndarray) and given.ndim == 1):
        raise ValueError(
            f"{name} must be a range (low, high) or (low, high, step), an array of a slider's values, "
            f"a list or a dict of choices, or True or False; got {shown(given)}"
        )
    if len(given) > MOST_STOPS + 1:
        raise ValueError(f"{name} must have at most {MOST_STOPS} steps; got {len(given) - 1}")
    values = [check_number(f"each value of {name}", one, whole=whole) for one in given]
    stops = sorted({int(one) if whole else float(f"{one:.12g}") for one in values})
    if len(stops) < 2:
        raise ValueError(f"{name} must have two or more different values; got {shown(given)}")
    return stops


def _stepped(name: str, low: float, high: float, step: float | None = None, *, whole: bool) -> list[float]:
    """Both ends, and the stops between them. Without a step, these are about a hundred round numbers."""
    if not low < high or (step is not None and not step >= (high - low) / MOST_STOPS):
        given = (low, high) if step is None else (low, high, step)
        raise ValueError(
            f"{name} must run from low to a larger high in at most {MOST_STOPS} steps; got {given}"
        )
    first = low
    if step is None:
        decade = 10.0 ** math.floor(math.log10((high - low) / _USUAL_STOPS))
        step = next(
            decade * one for one in (1, 2, 5, 10) if (high - low) / (decade * one) <= 1.5 * _USUAL_STOPS
        )
        step = max(step, 1) if whole else step
        first = step * math.ceil(low / step)
    digits = 9 - math.floor(math.log10(step))
    between = (round(first + step * count, digits) for count in range(math.ceil((high - first) / step)))
    return [low, *(one for one in between if low < one < high), high]


def _menu(name: str, label: str, meaning: str, given: Any, start: object, labels: Mapping[Any, str]) -> Menu:
    """``given`` lists the values, or has them by their labels. ``labels`` has ours for some values."""
    values = list(given.values() if isinstance(given, Mapping) else given)
    values = [one.item() if isinstance(one, np.generic) else one for one in values]
    if not 1 <= len(values) <= MOST_STOPS or not all(
        isinstance(one, Hashable) and one == one for one in values
    ):
        raise ValueError(
            f"{name} must have 1 to {MOST_STOPS} choices that are numbers, names or functions; "
            f"got {shown(given)}"
        )
    texts = (
        map(str, given)
        if isinstance(given, Mapping)
        else (labels.get(one, as_text(named(one))) for one in values)
    )
    options = dict(zip(texts, values, strict=True))
    if len(options) < len(values) or len(set(values)) < len(values):
        raise ValueError(
            f"the choices of {name} must differ, and so must their names; got {shown(given)}. "
            "A dict gives each choice a name."
        )
    menu = Menu(name, label, meaning, options, values[0])
    return (
        replace(menu, default=menu.check(start)) if isinstance(start, Hashable) and start in values else menu
    )
