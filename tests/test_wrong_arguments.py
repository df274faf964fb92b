"""Every public function and class answers an argument of the wrong kind with a ValueError that names it."""

import inspect
import itertools
import re
from collections.abc import Iterator

import numpy as np
import pytest

import explorer as ex
from tests.public_calls import FUNCTIONS, NOT_CALLED, P, arguments_of

AXIS = ex.Axis("x", 0, 1)
CHART = ex.Chart("title", AXIS, AXIS, [ex.Series("line", [0, 1], [1, 0])])
# The calls that public_calls leaves out. The test makes the two files.
OTHER_CALLS = {
    "Axis": {"label": "x", "low": 0, "high": 1},
    "Branch": {},
    "Chart": {"title": "title", "x": AXIS, "y": AXIS},
    "Charts": {"charts": [CHART]},
    "Heatmap": {"label": "map", "x": [0, 1], "y": [0, 1], "values": np.eye(2), "low": 0, "high": 1},
    "Network": {"patterns": [[1, -1]], "p": P},
    "Parameters": {},
    "Series": {"label": "line", "x": [0, 1], "y": [1, 0]},
    "dashboard": {},
    "exercise": {"name": "1.2"},
    "interact": {"function": ex.charts.drift},
    "load_network": {"path": "network.npz"},
    "load_patterns": {"path": "patterns.npy"},
    "panel": {"name": "threshold"},
    "plot": {"chart": CHART},
}
RESULT_CLASSES = {"FixedPoint", "RetrievalCurve", "Transition"}
# These arguments rightly take a second kind of value, such as one number in place of a list.
ALSO_VALID = {
    "Chart": {"x": str, "y": str},
    "Series": {"x": int, "y": int},
    "charts.tree_map": {"inner": int, "outer": int},
    "paper_figure": {"name": int},
    "uniform_tree": {"branching": int, "thresholds": int, "strengths": int, "couplings": np.ndarray},
}
# Their messages call the argument ``name`` by what it names.
CALLED = {"panel": {"name": "panel"}, "paper_figure": {"name": "figure"}}


def valid_call(name):
    """The function, and a valid value for each of its named arguments."""
    function = FUNCTIONS.get(name) or getattr(ex, name)
    signature = inspect.signature(function)
    given = OTHER_CALLS[name] if name in OTHER_CALLS else arguments_of(name)
    defaults = {
        one.name: one.default for one in signature.parameters.values() if one.default is not one.empty
    }
    return function, defaults | given


def wrong_values(argument, valid):
    """Values of other kinds, such as the function's other arguments have."""
    if argument in ("p", "parameters"):
        return [0.5, np.array([0.1, 0.5]), "text"]
    values = [P]
    if isinstance(valid, tuple | list | range | dict | str):
        values.append(6)
    if isinstance(valid, int | float | str):
        values.append(np.array([0.1, 0.5]))
    if valid is not None and not isinstance(valid, str):
        values.append("text")
    return values


def fault(function, arguments, names):
    """What is wrong with the function's answer, or None if it is a ValueError with one of these names."""
    try:
        if isinstance(result := function(**arguments), Iterator):
            next(result)
    except ValueError as error:
        return None if set(names) & set(re.findall(r"\w+", str(error))) else f"names no argument: {error}"
    except Exception as error:
        return repr(error)
    return "accepted"


def test_every_public_function_and_class_is_tried():
    classes = {
        name
        for name in ex.__all__
        if inspect.isclass(one := getattr(ex, name)) and not issubclass(one, Exception)
    }
    assert set(OTHER_CALLS) == NOT_CALLED | classes - RESULT_CLASSES


@pytest.mark.parametrize("name", [*FUNCTIONS, *OTHER_CALLS])
def test_a_wrong_or_swapped_argument_raises_a_value_error_that_names_it(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if name.startswith("load_"):
        np.save("patterns.npy", [[1, -1]])
        ex.Network([[1, -1]], P).save("network.npz")
    function, valid = valid_call(name)
    faults = {}
    for argument, value in valid.items():
        called = CALLED.get(name, {}).get(argument, argument)
        for wrong in wrong_values(argument, value):
            if type(wrong) is not ALSO_VALID.get(name, {}).get(argument):
                faults[f"{argument}={wrong!r:.12}"] = fault(function, valid | {argument: wrong}, [called])
    for first, second in itertools.combinations(valid, 2):
        if "p" in (first, second) and valid[first] is not None and valid[second] is not None:
            swapped = valid | {first: valid[second], second: valid[first]}
            faults[f"{first} swapped with {second}"] = fault(function, swapped, [first, second])
    found = [f"{call}: {text:.150}" for call, text in faults.items() if text]
    assert not found, "\n".join(found)


@pytest.mark.parametrize("cells", [6, (6,), (6, 6, 6)])
def test_a_pair_must_have_two_entries(cells):
    with pytest.raises(ValueError, match="cells must be"):
        ex.charts.phase_map(P, cells=cells)


def test_the_switches_that_were_released_with_0_and_1_still_take_them():
    def series(marked):
        return len(ex.charts.critical_overlap_by_branches(P, marked=marked).series)

    assert series(None) == series(0) == series(False) < series(True) == series(1)
