"""Sentences and legends, held against the picture that they stand beside."""

import functools
from types import SimpleNamespace

import numpy as np
import pytest

import explorer as ex
from explorer.charts.basins import simulate_basins
from explorer.charts.tree import Trees
from explorer.ui.computing.arguments import arguments_of
from explorer.ui.panels.common.sentences import tables_in
from explorer.ui.widgets.page_data import status


def drawn(chart):
    return {one.label: one for one in chart.series}


def legend(chart):
    return " | ".join(one.label for one in chart.series if one.listed)


def opened(visitor, panel, **values):
    visitor.do("panel", name=panel)
    visitor.move(**values)
    return visitor.results


def updates(visitor):
    job = visitor.results.panel.requested
    return job.run(**arguments_of(job.run, visitor.setup, job.ignores))


@pytest.mark.parametrize(
    "values",
    [
        {"spike_strength": 0.2},
        {"spike_strength": 0.2, "load": 0},
        {"spike_strength": 0.1, "branches": 3, "neuron_threshold": 0.3, "dendritic_threshold": 0.05},
    ],
)
def test_spikes_that_just_reach_the_threshold_have_their_own_sentence(visitor, values):
    results = opened(visitor, "threshold", **values)
    p = visitor.setup.parameters
    assert "The spikes just reach the threshold" in results.sentence
    assert ("no effective threshold" in results.sentence) == (not ex.threshold_crossings(p))
    cold, warm = ex.sweep([p.replace(temperature=at) for at in (0, 0.1)], size=400, repeats=1).overlap
    assert (cold, warm) == pytest.approx((1, 0.5), abs=0.03), "on at T = 0, and else half of the time"


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"spike_strength": 0.2}, "Eq. 31 needs an effective threshold"),
        ({"spike_strength": 0.2, "load": 0}, "Eq. 31 needs an effective threshold"),
        ({"spike_strength": 0.1, "dendritic_threshold": 0.4}, "F̄ crosses Θ more than once"),
    ],
)
def test_eq_31_is_quoted_plainly_only_with_one_threshold(visitor, values, words):
    assert words in opened(visitor, "capacity", paper_theory="true", **values).sentence


def test_a_legend_lists_no_threshold_that_is_not_drawn():
    tied = ex.Parameters(spike_strength=0.2)
    assert "ϑ" not in legend(ex.charts.effective_input(tied))
    assert "dendritic: not drawn, as it has no ϑ" in legend(ex.charts.capacity_by_threshold(tied))


def test_a_single_pattern_has_no_remanent_overlap():
    p = ex.Parameters(load=0).linear()
    chart = ex.charts.overlap_by_temperature(p, size=4000, linear=False, highest_temperature=2)
    points, critical = drawn(chart)["dendritic, simulated"], drawn(chart)["dendritic, T_c"].x
    assert ((points.x > critical) & (points.y > 0.1)).any()
    assert "remanent" not in legend(chart)


def test_the_legend_holds_where_small_networks_outlast_the_transition():
    p = ex.Parameters(spike_strength=1, load=0.13, weight_variance=0.1)
    chart = ex.charts.overlap_by_temperature(p, theory="refined", size=300, linear=False)
    line, points = drawn(chart)["dendritic"], drawn(chart)["dendritic, simulated"]
    assert np.nanmax(points.y - np.interp(points.x, line.x, line.y)) > 0.5
    assert "N = 300 (a small N blurs the transition)" in legend(chart)


@pytest.mark.parametrize("panel", ["retrieval", "capacity", "phase"])
def test_the_page_says_that_the_theory_is_not_for_inhibition_at_the_soma(visitor, panel):
    opened(visitor, panel, variant="split", size=100)
    *_, last = updates(visitor)
    *_, marks = last["layers"].values()
    assert "The theory is for another network" in last["reading"]
    assert any("inhibition at the soma (the theory is for another network)" in one.label for one in marks)


@pytest.mark.parametrize("panel", ["retrieval", "capacity", "phase"])
def test_only_a_finished_simulation_calls_each_point_a_mean_of_all_its_networks(visitor, panel):
    opened(visitor, panel, size=100)
    *cancelled, finished = updates(visitor)
    assert cancelled
    assert all("So far a point is the mean of 1 to" in one["reading"] for one in cancelled)
    assert "Each point is the mean of" in finished["reading"]


def test_the_basins_legend_counts_the_networks_that_are_done():
    stream = simulate_basins(ex.Parameters(load=0.03), 100, 0)
    halfway = next(marks for progress, marks in stream if progress >= 0.5)
    assert halfway[-1].label == "± standard error of 4 networks, N = 100"


HOT = ex.Parameters(dendritic_threshold=0.005, spike_strength=4, branches=30, load=0.0005)


@pytest.mark.parametrize("chart", [ex.charts.overlap_by_temperature, ex.charts.rivals_by_temperature])
def test_a_high_critical_temperature_has_its_marker(chart):
    critical = ex.critical_temperature(HOT, "refined").value
    whole = chart(HOT, theory="refined")
    assert 100 < drawn(whole)["dendritic, T_c"].x == pytest.approx(critical)
    assert critical < whole.x.high
    assert f"T_c = {critical:.3g}, beyond the axis" in legend(
        chart(HOT, theory="refined", highest_temperature=50)
    )


def test_a_phase_map_contains_a_high_boundary():
    chart = ex.charts.phase_map(HOT, theory="refined", cells=(2, 2))
    assert 100 < np.nanmax(chart.series[0].y) <= chart.y.high


def test_every_rise_that_the_table_counts_has_a_marker(visitor):
    results = opened(visitor, "convergence", weight_variance=1)
    marks = drawn(results.shown()[0].chart)
    counts = {name: int(count) for name, count, _ in tables_in(results.sentence)["This run"][1:]}
    assert sum(map(bool, counts.values())) == 3
    for name, count in counts.items():
        assert (marks[f"{name}: rises"].x.size if count else 0) == count


def test_the_tree_speaks_of_the_statistic_that_its_maps_show(visitor, monkeypatch):
    few_trees = functools.partial(Trees.of, inner=range(8, 21, 4), outer=range(4, 31, 8))
    monkeypatch.setattr("explorer.ui.panels.tree.Trees", SimpleNamespace(of=few_trees))
    results = opened(visitor, "tree", tree_statistic="std")
    theory, sampled = few_trees().theory.std, results.shown()[2].chart.heatmap.values
    assert f"Its standard deviation there is {theory.max():.3g}." in results.sentence
    predicted, found = (one.flat[np.abs(theory - sampled).argmax()] for one in (theory, sampled))
    expected = f"a standard deviation of {predicted:.3g}, and the samples give {found:.3g}."
    assert expected in results.automatic.update["reading"]


def test_a_refusal_names_the_choice_in_the_menu(visitor):
    results = opened(visitor, "capacity", size=4000, branches=40)
    visitor.do("run")
    (refusal,) = status(results)["errors"]
    assert "“Ensemble average (uses F̄)” in the menu “Simulated network”" in refusal
    assert "=True" not in refusal


@pytest.mark.filterwarnings("ignore:transfer decreases")
@pytest.mark.parametrize(
    ("panel", "transfer", "words"),
    [
        ("threshold", np.tanh, "needs **more** input"),
        ("threshold", np.ones_like, "never crosses Θ"),
        ("threshold", np.negative, "turns off at the summed input u = −0.4."),
        ("threshold", np.abs, "switches at the summed inputs u = −0.4 and 0.4."),
        ("threshold", lambda u: np.sin(12 * u), "more than twice"),
        ("fair", np.negative, "**no gain** to match"),
    ],
)
def test_a_sentence_assumes_nothing_of_an_own_branch(panel, transfer, words):
    assert words in ex.panel(panel, ex.Parameters(transfer=transfer))._visit.results.sentence
