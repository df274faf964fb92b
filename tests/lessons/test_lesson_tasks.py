"""Every task of every lesson: its claim is true, and its axes fit it from end to end.

A check does the tasks of one panel in order, and yields after each "Predict".
"""

import re
from functools import partial

import nbformat
import numpy as np
import pytest

import explorer as ex
from explorer.lessons.problems import PROBLEMS
from tests.lessons.notebooks import PATHS, run, sources
from tests.ui.tasks.walking import Task


def answer(name):
    return PROBLEMS[name].answer.value


def choose(task, **values):
    task.visit.handle({"type": "set", "values": values})
    assert task.visit.refusals == {}


def film(task):
    return task.results.automatic.update["film"]


def damaged_cat(task):
    for damage, kind, overlap in [(0.4, "noise", 1), (0.8, "noise", -1), (0.5, "bottom", 1)]:
        choose(task, damage=str(damage), damage_kind=kind)
        linear = film(task)["recall"].linear
        assert linear.overlaps[-1, 0] == overlap
        assert (np.diff(linear.energy) <= 0).all()
        yield


def similar_letters(task):
    for count, all_stable in ((answer("1.4"), True), (answer("1.4") + 1, False)):
        task.move(picture_count=count)
        assert all(film(task)["stable"]["linear"]) == all_stable
    task.move(picture_count=5)
    assert not any(film(task)["stable"]["linear"])
    assert task.outcomes["linear"].startswith("a mixture")
    yield
    choose(task, picture_set="random")
    assert film(task)["stable"]["linear"] == [True] * 5
    yield


def one_neuron(task):
    def mean_input(branches):
        curve = task.series("input_by_branches", "E[F], exact")
        return np.interp(branches, curve.x, curve.y)

    spikes = ex.somatic_curve(branches=[3, 10, 30]).spikes_mean
    assert mean_input(10) > 100
    assert spikes.round().tolist() == [3, 5, 1]
    yield
    task.move(inputs=300)
    assert 195 < mean_input(10) < 200
    yield
    task.move(inputs=100)
    assert mean_input(3) < 60 < 100 < mean_input(30) < mean_input(10)
    yield
    task.move(inputs=200)
    assert task.series("input_by_branches", f"best B = {answer('2.3')}").x == answer("2.3")


def effective_threshold(task):
    def threshold(**values):
        task.move(**values)
        return task.series("effective_input", "ϑ").x

    first = threshold(spike_strength=4)
    assert first < 6 / 2
    yield
    assert threshold(spike_strength=6) < first
    yield
    assert threshold(spike_strength=2).size == 0
    yield
    assert threshold(spike_strength=4, load=0) == pytest.approx([2])
    yield
    assert threshold(spike_strength=answer("3.3"), load=0.8) == pytest.approx([2])
    assert threshold(spike_strength=1.4, branches=answer("3.2")).size == 1


def noise(task):
    def outcomes(temperature):
        task.move(temperature=temperature)
        return list(task.outcomes.values())

    assert outcomes(0.3) == ["recalled", "recalled"]
    both = film(task)["recall"]
    assert 0.9 < both.linear.overlaps[-50:, 0].mean() < both.dendritic.overlaps[-50:, 0].mean()
    yield
    assert (outcomes(1), outcomes(2)) == (["lost", "recalled"], ["lost", "partly recalled"])
    assert film(task)["recall"].dendritic.overlaps[-50:, 0].mean() == pytest.approx(0.5, abs=0.1)
    yield
    assert outcomes(6) == ["lost", "lost"]
    yield


def drift(task):
    def stable(network, temperature):
        task.move(temperature=temperature)
        labels = (f"{network}, stable", f"{network}, destroyed by crosstalk")
        return max(m for series in task.chart("drift").series if series.label in labels for m in series.x)

    assert stable("linear", 0.5) > stable("dendritic", 0.5)
    assert 0.3 > stable("linear", 0.76) > stable("linear", 0.77) > 0 == stable("linear", 0.8)
    yield
    assert stable("dendritic", 2) > 0.2
    task.move(temperature=2.3)
    for kind in ("unstable", "destroyed by crosstalk"):
        assert task.series("drift", f"dendritic, {kind}").x == pytest.approx([0.2], abs=0.05)
    assert stable("dendritic", 2.4) == 0
    yield
    task.move(spike_strength=answer("4.2"))
    task.says(r"\b3(\.00?)?\b(?!\.\d)")
    task.move(spike_strength=0.4, dendritic_threshold=0.2)
    task.says(f"{answer('4.3'):.2f}")


def cue(task):
    def outcome(**values):
        task.move(**values)
        return task.outcomes["dendritic"]

    assert (outcome(damage=0.2), outcome(damage=0.45)) == ("recalled", "lost")
    yield
    assert outcome(damage=0.2, branches=8) == "lost"
    assert task.series("drift", "dendritic, unstable").x == pytest.approx([0.8], abs=0.01)
    assert outcome(damage=0) == "recalled"
    yield


def capacity(task):
    def point(network, **values):
        task.move(**values)
        return task.series("capacity_by_threshold", network)

    for load, networks in ((0.09, "only the dendritic network"), (0.15, "neither network")):
        task.move(load=load)
        task.says(networks)
    assert task.series("overlap_by_load", "dendritic, α_c").y > 0.9
    yield
    one, five, ten = (point("dendritic", spike_strength=strength) for strength in (1, 5, 10))
    assert np.r_[one.y, five.y] == pytest.approx(ten.y.item(), rel=0.002)
    assert ten.x < five.x < one.x
    yield
    dendritic = point("dendritic", spike_strength=0.4, neuron_threshold=0)
    assert 0.85 < dendritic.y / task.series("capacity_by_threshold", "linear").y < 1
    yield
    task.says(f"{answer('5.1') / 2000:.3f}")


def linear_controls(task):
    def dendrites_win():
        """In T_c, in the highest T with m ≥ 0.9, and in capacity."""
        ((_, *rows),) = task.tables.values()
        dendritic, control = (np.array([float(cell.strip("*")) for cell in row[1:]]) for row in rows)
        return (dendritic > control).tolist()

    assert dendrites_win() == [True, True, False]
    p = task.p.linear().replace(neuron_threshold=0)
    task.says(rf"\*\*{ex.capacity(p).value:.3f}\*\*")
    yield
    task.move(spike_strength=0.4)
    assert dendrites_win() == [True, False, False]
    assert task.series("rivals_by_temperature", "dendritic, T_c").y < 0.7
    yield


def branches(task):
    def critical(label, *counts):
        curve = task.series("critical_temperature_by_branches", label)
        return np.interp(counts, curve.x, curve.y)

    assert critical("dendritic", 2, 40, 100).argmax() == 1
    yield
    task.move(branches=220)
    assert critical("dendritic", 220) == pytest.approx(critical("linear", 220), rel=0.01)
    yield
    task.move(branches=10, weight_variance=0)
    assert critical("dendritic", 2, 40, 100).argmax() == 1
    one, ten, forty = critical("single pattern (Eq. 30)", 1, 10, 40)
    assert one > ten > forty > 0.9 * one
    yield
    task.visit.handle({"type": "reset"})
    for count, is_enough in ((answer("6.1"), True), (answer("6.1") + 1, False)):
        task.move(branches=count, weight_variance=0.1)
        ((_, row),) = task.tables.values()
        assert (float(row[1]) > 45) == is_enough
    task.move(dendritic_threshold=0.01)
    task.says(rf"best, B = {answer('6.3')}\b")
    explained = (count for count, why in PROBLEMS["6.3"].answer.mistakes.items() if "refined" in why)
    task.says(rf"refined theory.* \*\*B = {next(explained)}\*\*")


def phase_diagram(task):
    boundary = task.series("dendritic_map", "boundary")
    assert (np.diff(np.interp(np.linspace(0.005, 0.1, 9), boundary.x, boundary.y)) < 0).all()
    yield
    task.move(temperature=1.2)
    task.says("only the dendritic network")
    yield


def learning(task):
    def largest_load(label):
        points = task.series("recall_by_load", label)
        return points.x[points.y >= 0.9].max()

    assert [largest_load("trained, dendritic"), largest_load("trained, linear")] == pytest.approx([1, 0.4])
    yield
    choose(task, per_synapse="true")
    assert largest_load("trained, dendritic") < largest_load("trained, linear")
    yield


def thin_and_sparse(task):
    def capacity(network):
        (diamond,) = (
            one for one in task.chart("circuit_overlap").series if re.match(f"{network}.*α_c", one.label)
        )
        return diamond.x.item()

    assert capacity("linear") == pytest.approx(0.138, abs=5e-4)
    task.move(connectivity=0.2)
    assert capacity("linear") == pytest.approx(0.047, abs=5e-4)
    yield
    task.move(connectivity=1, activity=0.1)
    assert capacity("linear") == pytest.approx(0.49, abs=5e-3)
    yield
    assert capacity("dendritic") < 0.1
    task.results.complete_theory()
    task.visit.handle({"type": "remedy", "index": 0})
    assert 0.97 < capacity("dendritic") / capacity("linear") <= 1
    yield


def clustered(task):
    def capacity(**values):
        task.move(**values)
        return task.series("capacity_by_branches", "dendritic, your settings").y.item()

    few, more, most = (capacity(branches=count) for count in (8, 16, 32))
    assert [more / few, most / more] == pytest.approx([2, 2], abs=0.1)
    assert more == pytest.approx(0.63, abs=5e-3)
    yield
    assert capacity(branches=16, dendritic_threshold=0.3) < more / 2
    yield
    choose(task, per_weight="true")
    task.results.complete_theory()
    assert (task.series("capacity_by_branches", "dendritic, best θ, D and Θ").y[1:] < 0.1).all()
    yield


CHECKS = {
    1: [damaged_cat, similar_letters],
    2: [one_neuron],
    3: [effective_threshold],
    4: [noise, drift, cue],
    5: [capacity, linear_controls],
    6: [branches],
    7: [phase_diagram],
    8: [learning],
    9: [thin_and_sparse, clustered],
}
# These curves may leave their axes. What has to show is where they cross a level.
POINTS = {
    effective_threshold: {"effective_input": ["ϑ", "Θ = 6"]},
    drift: {"drift": ["Δm=0", "linear, stable", "dendritic, stable"]},
}
PANELS = [(lesson, check) for lesson, checks in CHECKS.items() for check in checks]


@pytest.mark.parametrize(("lesson", "check"), PANELS, ids=[check.__name__ for _, check in PANELS])
def test_the_tasks_of_a_panel_show_what_the_lesson_claims(lesson, check, monkeypatch):
    if check is branches:  # each stop of θ or Var[w] costs a whole scan of the refined theory
        monkeypatch.setattr("tests.ui.tasks.walking.STOPS_WALKED", 2)
    cells = nbformat.read(PATHS[lesson - 1], 4).cells
    places = [index for index, cell in enumerate(cells) if re.search(r"(?m)^ex\.panel", cell.source)]
    place, names = dict(zip(CHECKS[lesson], places, strict=True))[check], {}
    for cell in cells[: place + 1]:
        view = run(cell.source, names) if cell.cell_type == "code" else None
    task = Task(view._visit)
    task.assert_axes_fit(POINTS.get(check))
    assert len(list(check(task))) == cells[place - 1].source.count("**Predict:**")


def results_of(lesson):
    """The variables that a lesson's own code leaves."""
    names = {}
    for cell in sources(PATHS[lesson - 1], "code"):
        if not cell.startswith(("ex.panel", "ex.exercise")):
            run(cell.partition("\nex.interact")[0], names)
    return names


def test_what_the_code_of_lesson_7_shows():
    names = results_of(7)
    p, drawn = names["p"], {one.label: one for one in names["chart"].series}
    assert names["run"].overlap[-1] == 1
    assert names["check"].overlap == pytest.approx([0, 0.75], abs=0.05)
    on, off = (curve.y[-1] for curve in names["curves"])
    assert on > 0.95
    assert off == pytest.approx(0.7, abs=0.05)
    linear, dendritic = names["recall"](p.replace(temperature=1)).series
    assert abs(linear.y[-1]) < 0.3 < 0.7 < dendritic.y[-1]
    small, refined, single = (
        drawn[f"D=0.8{kind}"] for kind in (", simulated", "", ", single pattern (Eq. 30)")
    )
    assert small.y[:7] == pytest.approx(np.interp(small.x[:7], refined.x, refined.y), abs=0.03)
    failing = small.x[np.flatnonzero(small.y < 0.1)[0]]
    assert np.interp(failing, single.x, single.y) > 0.3
    assert ex.sweep([p.replace(temperature=failing)], size=2000, repeats=2, sweeps=100).overlap[0] < 0.1


def test_what_the_code_of_lesson_8_shows():
    names = results_of(8)
    hebbian, trained = (np.reshape(names["ends"], (2, 8, -1)) == names["letters"]).all(axis=2).sum(axis=1)
    assert (hebbian, trained) == (0, 8)
    hebb, signs = (curve.y for curve in names["by_rule"])
    is_low = names["loads"] < 0.101
    assert min(*hebb[is_low], *signs[is_low]) > 0.95
    assert (signs[~is_low] < hebb[~is_low]).all()
    assert (np.array(names["states"]) == names["stored"][[1, 2, 3, 0, 1]]).all()

    def critical(network):
        return ex.critical_temperature(network, "refined").value

    q, drawn = names["q"], {one.label: one for one in names["comparison"].series}
    sigmoid, saturating, non_monotonic = (
        drawn[f"transfer={f.__name__}, T_c"].x.item() for f in names["branches"]
    )
    assert saturating < critical(q.linear()) < 1 < 1.2 < sigmoid < non_monotonic
    theory, simulated = drawn["transfer=non_monotonic"], drawn["transfer=non_monotonic, simulated"]
    others = (drawn[label] for label in ("linear", "transfer=sigmoid", "transfer=saturating"))
    assert np.interp(0.2, theory.x, theory.y) < 0.9 < min(np.interp(0.2, one.x, one.y) for one in others)
    cool = simulated.x < 0.7 * non_monotonic
    assert simulated.y[cool] == pytest.approx(np.interp(simulated.x[cool], theory.x, theory.y), abs=0.04)
    six, seven = (critical(q.replace(transfer=partial(names["sigmoid"], steepness=k))) for k in (6, 7))
    assert six < critical(q.linear()) < seven


@pytest.mark.parametrize(
    "branches",
    [
        "[lambda u: np.maximum(u, 0)]",
        "[sigmoid, saturating, non_monotonic, np.tanh, np.sign, partial(sigmoid, steepness=5)]",
    ],
)
def test_lesson_8_takes_any_list_of_branch_functions(branches):
    names, (imports, *cells) = {}, sources(PATHS[7], "code")
    for cell in [imports, *(cell for cell in cells if re.search(r"\bbranches\b(?!=)", cell))]:
        own = re.sub(r"(?m)^branches = .*", f"branches = {branches}", cell)
        run(own.replace("size=600", "size=100"), names)
    curves = [one for one in names["comparison"].series if one.label.endswith(", simulated")]
    assert len(curves) == len(names["branches"]) + 1
