"""Every chart and every panel uses a user's branch function and circuit, or refuses them with the reason."""

import functools
import inspect
import re

import numpy as np
import pytest

import explorer as ex
from explorer.plotting.tables import in_words, points
from explorer.ui.panels import PANELS
from explorer.ui.widgets.page_data import equations, outline
from tests.public_calls import FUNCTIONS, P, arguments_of


def nmda(u):
    return u + 0.7 / (1 + np.exp(-(u - 0.12) / 0.03))


def rectifier(u):
    return np.maximum(u, 0)


def spike(u):
    return np.where(u < P.dendritic_threshold, u, P.spike_strength)


ARGUMENTS = {name: inspect.signature(one).parameters for name, one in FUNCTIONS.items()}
CHARTS = [name for name in FUNCTIONS if name.startswith("charts.") and "p" in ARGUMENTS[name]]
CIRCUITS = [{"connectivity": 0.5}, {"activity": 0.3}, {"placement": "random"}]
THETA_OR_D = re.compile(r"θ(?!=∞)|\\theta|(?<![A-Za-z])B?D(?![A-Za-z])")  # θ=∞ is the linear network

NEED_THE_SPIKE = {"charts.monotonicity", "charts.capacity_by_branches", "neuron", "tree", "paper"}
NEED_THE_PAPERS_CIRCUIT = {
    f"charts.{name}"
    for name in (
        *("capacity_by_threshold", "drift", "effective_input", "monotonicity", "recall"),  # its equations
        *("recall_by_load", "training_errors"),  # the rules that these compare
    )
}
SAME_IN_EVERY_CIRCUIT = {"charts.dendritic_transfer"}
SAME_FOR_EVERY_BRANCH = {"charts.synapses_by_memory"}


@pytest.fixture(autouse=True)
def few_points(monkeypatch):
    """The long charts repeat one computation at many points, and a few show what it uses."""
    monkeypatch.setattr("explorer.charts.learning.LOADS", (0.3, 1.4))
    monkeypatch.setattr("explorer.charts.common.branch_scan._SOLVED_NUMBERS", 2)
    monkeypatch.setattr("explorer.charts.circuit._BRANCHES", (1,))
    for name in ("REPEATS", "_HALVINGS", "_MAP_COLUMNS", "_MAP_ROWS"):
        monkeypatch.setattr(f"explorer.charts.basins.{name}", 2)


def chart(name, p, **arguments):
    return FUNCTIONS[name](**{**arguments_of(name), "p": p, **arguments})


def numbers(drawn):
    """The plotted numbers, less those of the linear networks."""
    return [point[1:5] for point in points(drawn) if not point[0].startswith("linear")]


def same(first, second):
    return np.array_equal(numbers(first), numbers(second), equal_nan=True)


def words(drawn):
    labels = [one.label for one in drawn.series]
    return " ".join([drawn.title, drawn.x.label, drawn.y.label, *labels, in_words(drawn.about)])


@pytest.mark.parametrize("name", sorted(set(CHARTS) - SAME_FOR_EVERY_BRANCH))
def test_a_chart_uses_an_own_branch_and_forgets_theta_and_d(name):
    own = P.replace(transfer=nmda)
    if name in NEED_THE_SPIKE:
        with pytest.raises(ValueError, match=r"needs the paper's spike.*nmda"):
            chart(name, own)
        return
    draw = functools.partial(chart, name, **({"rough": True} if name == "charts.phase_map" else {}))
    drawn = draw(own)
    assert not THETA_OR_D.search(words(drawn))
    assert words(drawn).count("nmda") == 1
    assert not same(drawn, draw(P))
    assert same(drawn, draw(own.replace(dendritic_threshold=0.3, spike_strength=0.1)))
    if "transfer" in ARGUMENTS[name]:
        by_argument = draw(P, transfer=nmda)
        assert same(drawn, by_argument)
        assert sorted(re.split(r",? ", words(drawn))) == sorted(re.split(r",? ", words(by_argument)))


@pytest.mark.parametrize("circuit", CIRCUITS, ids=str)
@pytest.mark.parametrize("name", sorted(set(CHARTS) - SAME_IN_EVERY_CIRCUIT))
def test_a_chart_takes_a_circuit_or_refuses_it(name, circuit):
    (changed,), refined = circuit, {"theory": "refined"} if "theory" in ARGUMENTS[name] else {}
    for theory in ("paper", "low_load", ["refined", "paper"]) if refined and "circuit" not in name else ():
        if isinstance(theory, str) or "Theories" in ARGUMENTS[name]["theory"].annotation:
            with pytest.raises(ValueError, match=f"covers only the paper's circuit, so {changed}"):
                chart(name, P.replace(**circuit), theory=theory)
    if name in NEED_THE_PAPERS_CIRCUIT:
        with pytest.raises(ValueError, match=f"covers only the paper's circuit, so {changed}"):
            chart(name, P.replace(**circuit), **refined)
    else:
        assert not same(chart(name, P.replace(**circuit), **refined), chart(name, P, **refined))


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("overlap_by_temperature", "dendritic"),
        ("overlap_by_load", "dendritic"),
        ("rivals_by_temperature", "linear, matched"),
        ("effective_input", "dendritic"),
        ("drift", "dendritic"),
    ],
)
def test_the_spike_as_an_own_branch_gives_the_same_curve(name, label):
    built_in, own = (
        next(line for line in chart(f"charts.{name}", p).series if line.label == label)
        for p in (P, P.replace(transfer=spike))
    )
    x = np.linspace(0.013, min(built_in.x.max(), own.x.max()), 40)
    assert np.interp(x, own.x, own.y) == pytest.approx(np.interp(x, built_in.x, built_in.y), abs=0.01)


@pytest.mark.parametrize(
    "changes",
    [
        {"transfer": nmda},
        {"connectivity": 0.4, "placement": "clustered"},
        {"activity": 0.3, "neuron_threshold": 1, "transfer": nmda},
    ],
    ids=lambda changes: "-".join(changes),
)
@pytest.mark.parametrize("name", ["overlap_by_temperature", "overlap_by_load"])
def test_simulated_points_lie_on_the_refined_lines(name, changes):
    drawn = chart(f"charts.{name}", P.replace(load=0.01, **changes), theory="refined", size=600)
    series = {one.label: one for one in drawn.series}
    line, simulated = series["dendritic"], series["dendritic, simulated"]
    below = simulated.x < 0.5 * line.x[line.y > 0].max()
    assert below.sum() >= 3
    assert simulated.y[below] == pytest.approx(np.interp(simulated.x[below], line.x, line.y), abs=0.05)


@pytest.mark.parametrize("circuit", CIRCUITS, ids=str)
def test_a_large_network_of_any_circuit_lies_on_the_line_of_an_infinite_one(circuit):
    drawn = chart("charts.finite_size", P.replace(load=0.005, **circuit), sizes=[1000])
    line, simulated = drawn.series[0], drawn.series[-1]
    assert simulated.y[0] == pytest.approx(np.interp(simulated.x[0], line.x, line.y), abs=0.04)


def test_a_legend_tells_branch_functions_and_circuits_apart():
    def labels(*networks):
        drawn = ex.charts.overlap_by_load(list(networks), theory="refined")
        return [one.label for one in drawn.series if one.listed and not one.guide]

    assert labels(P, P.replace(transfer=nmda)) == ["linear", "θ=0.1, D=0.8", "transfer=nmda"]
    assert labels(P, P.replace(connectivity=0.5)) == ["linear, c=1", "linear, c=0.5", "c=1", "c=0.5"]
    steeper = [P.replace(transfer=lambda u, gain=gain: gain * u) for gain in (1, 2)]
    assert labels(*steeper) == ["linear", "transfer=<lambda> (1)", "transfer=<lambda> (2)"]


@pytest.mark.parametrize("transfer", [rectifier, np.tanh, np.sign, np.abs, np.negative, np.zeros_like])
def test_learning_copes_with_any_branch_function(transfer):
    p = P.replace(transfer=transfer)
    for drawn in (ex.charts.training_errors(p, size=12, count=6), ex.charts.recall_by_load(p, size=6)):
        assert all(((one.y >= 0) & (one.y <= 1)).all() for one in drawn.series)


@pytest.mark.parametrize("name", PANELS)
def test_a_panel_uses_an_own_branch_and_forgets_theta_and_d(name):
    switches = {one: True for one in PANELS[name].switches if one in ("paper_theory", "branch_details")}
    view = ex.panel(name, P.replace(transfer=nmda), **switches)
    results = view._visit.results
    if name in NEED_THE_SPIKE:
        assert "needs the paper's spike" in results.error
        assert view.charts == []
        return
    charts = results.finished_charts()
    assert results.errors + results.refusals == []
    page = outline(results.panel, results.setup)
    shown = [page["controls"][one]["symbol"] for one in page["main"] if "symbol" in page["controls"][one]]
    text = [results.sentence, page["note"], str(page["prompts"]), equations(results.panel), *shown]
    assert not THETA_OR_D.findall(" ".join([*text, *map(words, charts)]))
    assert any("nmda" in words(one) for one in charts)
    view.close()


@pytest.mark.parametrize("circuit", CIRCUITS, ids=str)
@pytest.mark.parametrize("name", PANELS)
def test_a_panel_has_a_circuit_among_its_controls_or_refuses_it(name, circuit):
    (changed,) = circuit
    if changed in PANELS[name].settings:
        assert ex.panel(name, P.replace(**circuit)).parameters == P.replace(**circuit)
    else:
        with pytest.raises(ValueError, match=changed):
            ex.panel(name, P.replace(**circuit))
