"""The released API, as recorded at each release. Add a record for a new release, and never edit one."""

import importlib
import inspect
import json
import operator
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import explorer as ex

RECORDS = {"7484583": "api-v1.json", "c2903cc": "api-v2.json", "d83b85e": "api-v3.json"}
P = ex.Parameters(spike_strength=0.8, load=0.02, temperature=0.6)
PAIR = {"linear": P.linear().replace(temperature=0), "strong": P.replace(temperature=0)}
PATTERNS = ex.random_patterns(4, 200, seed=3)
CUE = ex.flip_fraction(PATTERNS[0], 0.2, seed=4)


def chart():
    return ex.Chart("t", ex.Axis("x", 0, 1), ex.Axis("y", 0, 1), [ex.Series("s", [0, 1], [1, 0])])


def run(p=P, **options):
    result = ex.Network(PATTERNS, p, seed=5, **options).run(CUE, sweeps=6, seed=6)
    return [*result.overlap, *result.energy, result.state @ np.arange(200)]


def swept(**options):
    result = ex.sweep([P, P.linear(), P.replace(temperature=1.5)], size=200, sweeps=10, seed=7, **options)
    return [result.overlap, result.error]


OBJECTS = {
    "Parameters": lambda: P,
    "Network": lambda: ex.Network(PATTERNS, P),
    "run": lambda: ex.Network(PATTERNS, P).run(CUE, 2),
    "recording": lambda: ex.Network(PATTERNS, P).record(CUE, 2),
    "sweep": lambda: ex.sweep([P], size=100, sweeps=4),
    "comparison": lambda: ex.compare_recall(PATTERNS, CUE, P, sweeps=2),
    "trace": lambda: ex.trace_convergence(PAIR, size=50)["strong"],
    "tally": lambda: next(iter(ex.count_settled(PAIR, size=50, runs=2))),
    "outcome": lambda: ex.name_outcome(CUE, PATTERNS, 0),
    "Transition": lambda: ex.critical_temperature(P),
    "FixedPoint": lambda: ex.fixed_points(P)[0],
    "RetrievalCurve": lambda: ex.retrieval_curve(P, 2),
    "somatic input": lambda: ex.somatic_input(100, 10),
    "somatic limits": lambda: ex.somatic_limits(100, 10),
    "drawn input": lambda: ex.draw_input(100, 10),
    "tree map": lambda: ex.two_level_map([2, 3], [2, 3]),
    "Chart": chart,
    "Axis": lambda: chart().x,
    "Series": lambda: chart().series[0],
    "dashboard": lambda: ex.panel("threshold"),
    "plot": lambda: ex.plot(chart()),
    "Charts": lambda: ex.Charts([chart()]),
    "Heatmap": lambda: ex.Heatmap("h", [0, 1], [0, 1], np.eye(2), 0, 1),
    "Branch": lambda: ex.Branch(),
    "gallery": lambda: ex.show(PATTERNS, (10, 20)),
    "exercise": lambda: ex.exercise("1.2"),
}
RUNS = {
    "drawn": run,
    "without noise": lambda: run(P.replace(temperature=0)),
    "linear": lambda: run(P.linear()),
    "no weight noise": lambda: run(P.replace(weight_variance=0)),
    "averaged": lambda: run(averaged=True),
    "normalised": lambda: run(normalise=True),
    "split": lambda: run(split_inhibition=True),
    "projection": lambda: run(rule="projection"),
    "sweep": swept,
    "averaged sweep": lambda: swept(averaged=True),
    "recall": lambda: ex.compare_recall(PATTERNS, CUE, P, sweeps=3, frames=6, seed=8).dendritic.overlaps,
    "drawn input": lambda: ex.draw_input(100, 10, seed=9).branch_inputs,
    "theory": lambda: [ex.overlap(P), ex.critical_temperature(P).value, ex.capacity(P).value],
    "phase diagram": lambda: ex.phase_diagram(P, [0.01, 0.05], [0.3, 1.2]),
    "boundary": lambda: ex.retrieval_boundary(P, [0.01, 0.05]),
    "trained": lambda: run(rule="trained"),
    "own branch": lambda: run(transfer=np.tanh),
    "recording": lambda: ex.Network(PATTERNS, P, seed=5).record(CUE, sweeps=3, seed=6).overlaps,
    "recall curve": lambda: [ex.least_cue(P), *ex.recall_curve(P, 0.5, [1, 2])],
    "synchronous": lambda: ex.Network(PATTERNS, P, seed=5).run(CUE, 6, seed=6, update="synchronous").overlap,
    "projection sweep": lambda: swept(rule="projection"),
    "sweep of own patterns": lambda: ex.sweep([P], patterns=PATTERNS, sweeps=10, seed=7).overlap,
    "own branch, averaged": lambda: run(transfer=np.tanh, averaged=True),
    "own branch's mean": lambda: ex.effective_input([-0.5, 0.1, 0.9], P, transfer=np.tanh),
}


def refined_results():
    overlaps = ex.phase_diagram(P, [0.01, 0.05], [0.3, 0.9], theory="refined")
    return [ex.overlap(P, theory="refined"), *overlaps.ravel().tolist()]


@cache
def record(release):
    return json.loads(Path(__file__).with_name(RECORDS[release]).read_text(encoding="utf-8"))


def recorded(part):
    """Each release, with each name in this part of its record."""
    return [(release, name) for release in RECORDS for name in record(release)[part]]


def arguments_of(function):
    """Name, kind and default of each argument; "?" stands for a default that has no literal."""
    arguments = []
    for one in inspect.signature(function).parameters.values():
        default = None if one.default is one.empty else repr(one.default)
        arguments.append([one.name, one.kind.name, "?" if default and "<" in default else default])
    return arguments


def assert_accepts_old_calls(name, function, old):
    now = {argument: (kind, default) for argument, kind, default in arguments_of(function)}
    positional = [argument for argument, kind, _ in old if kind.startswith("POSITIONAL")]
    assert list(now)[: len(positional)] == positional, name
    for argument, kind, default in old:
        assert now[argument][0] in (kind, "POSITIONAL_OR_KEYWORD"), (name, argument)
        assert default in (None, now[argument][1]) or (default == "?" and now[argument][1]), (name, argument)
    for added in now.keys() - {argument for argument, *_ in old}:
        assert now[added][1] is not None or now[added][0].startswith("VAR"), (name, added)


@pytest.mark.parametrize("release", RECORDS)
def test_released_names_take_the_released_arguments(release):
    for name, old in record(release)["calls"].items():
        assert_accepts_old_calls(name, operator.attrgetter(name)(ex), old)


@pytest.mark.parametrize(("release", "name"), recorded("members"))
def test_results_keep_their_members(release, name):
    thing = OBJECTS[name]()
    for member, old in record(release)["members"][name].items():
        assert hasattr(thing, member), member
        if old is not None:
            assert_accepts_old_calls(member, getattr(thing, member), old)


@pytest.mark.parametrize(("release", "name"), recorded("results"))
def test_a_seed_gives_the_released_run(release, name):
    assert np.ravel(RUNS[name]()).tolist() == pytest.approx(record(release)["results"][name], rel=1e-7)


def test_the_refined_theory_keeps_its_released_results():
    assert refined_results() == pytest.approx(record("c2903cc")["refined"], abs=1e-4)


@pytest.mark.parametrize("release", ["c2903cc", "d83b85e"])
def test_a_csv_export_keeps_its_columns(release):
    header, first_row = ex.charts.dendritic_transfer(P).to_csv().splitlines()[:2]
    released_header, released_row = record(release)["csv"]
    assert header.split(",")[-3:] == released_header.split(",")[-3:] == ["error", "value", "parameters"]
    assert first_row.split(",", 5)[-1] == released_row.split(",", 5)[-1]


@pytest.mark.parametrize("release", ["c2903cc", "d83b85e"])
def test_panels_keep_the_names_of_their_controls_and_charts(release):
    for name, parts in record(release)["panels"].items():
        for argument, names in parts.items():
            ex.panel(name, **{argument: names}).close()
    assert set(record(release)["settings"]) <= set(ex.panel("threshold").values)


def test_the_modules_that_hosts_name_stay_in_place():
    assert inspect.isclass(importlib.import_module("explorer.server.connection").Undelayed)
    assert importlib.util.find_spec("explorer.server.warm")
