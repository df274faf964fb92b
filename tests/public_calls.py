"""A small, valid call of every public function, for the tests that hold them all to one rule."""

import inspect

import numpy as np

import explorer as ex

P = ex.Parameters(spike_strength=0.8, load=0.02, temperature=0.6)
# These need a file, or make a widget.
NOT_CALLED = {"load_patterns", "load_network", "dashboard", "panel", "exercise", "plot", "interact"}
FUNCTIONS = {
    prefix + name: getattr(module, name)
    for prefix, module in (("", ex), ("charts.", ex.charts))
    for name in module.__all__
    if inspect.isfunction(getattr(module, name)) and name not in NOT_CALLED
}


def _required():
    patterns = ex.random_patterns(2, 16)
    return {
        **{name: np.array([0.1, 0.5]) for name in ("u", "m", "temperature", "temperatures", "times")},
        **{name: patterns[0].copy() for name in ("pattern", "cue", "state")},
        **{name: np.array([2, 3]) for name in ("branches", "inner", "outer")},
        "p": P,
        "points": [P],
        "networks": {"cold": P.replace(temperature=0)},
        "patterns": patterns,
        "loads": np.array([0.01, 0.05]),
        "load": 0.05,
        "highest_load": 0.2,
        "highest_temperature": 2.0,
        "start": 0.8,
        "fraction": 0.25,
        "target": 0,
        "count": 2,
        "size": 50,
        "side": 8,
        "name": "cat",
        "text": "AB",
        "tree": ex.uniform_tree([2, 2], [5, 2], [8, 4]),
        "branching": [2, 2],
        "thresholds": [5, 2],
        "strengths": [8, 4],
    }


_OWN = {
    "paper_figure": {"name": "6"},
    "count_settled": {"size": 50, "runs": 2},
    "sweep": {"size": 50, "sweeps": 4},
    "stream_sweep": {"size": 50, "sweeps": 4},
    "charts.cue_map": {"size": 100},
    "charts.finite_size": {"sizes": (100, 200)},
    "charts.phase_map": {"cells": (6, 6)},
    "charts.recall_by_load": {"size": 10},
    "charts.training_errors": {"size": 20, "count": 8},
    "charts.tree_map": {"inner": range(1, 4), "outer": range(1, 4)},
}


def arguments_of(name):
    """Fresh keyword arguments for the function of this name in FUNCTIONS."""
    values = _required()
    required = [
        one.name
        for one in inspect.signature(FUNCTIONS[name]).parameters.values()
        if one.default is one.empty and one.kind is not one.VAR_KEYWORD
    ]
    return {argument: values[argument] for argument in required} | _OWN.get(name, {})
