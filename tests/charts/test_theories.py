"""The `theory` argument has one meaning in every chart, and a legend names what is not the refined theory."""

import inspect

import numpy as np
import pytest

import explorer as ex

P = ex.Parameters(dendritic_threshold=0.2, spike_strength=0.8, load=0.02)
THEORIES = ("low_load", "paper", "refined")


def by_label(chart):
    return {one.label: one for one in chart.series}


def legend(chart):
    return " | ".join(one.label for one in chart.series if one.listed)


def last_retrieval(line):
    return line.x[line.y > 0].max()


@pytest.mark.parametrize("theory", THEORIES)
def test_charts_of_temperature_end_at_the_critical_temperature(theory):
    expected = pytest.approx(ex.critical_temperature(P, theory).value, rel=1e-6)
    assert by_label(ex.charts.overlap_by_temperature(P, theory=[theory]))["dendritic, T_c"].x == expected
    assert by_label(ex.charts.rivals_by_temperature(P, theory=theory))["dendritic, T_c"].x == expected
    boundary = ex.charts.phase_map(P, theory=theory, cells=(2, 2)).series[0]
    assert np.interp(P.load, boundary.x, boundary.y) == pytest.approx(expected.expected, rel=0.01)
    line = ex.charts.finite_size(P.replace(weight_variance=0), theory=theory, seed=None).series[0]
    without_weight_noise = ex.critical_temperature(P.replace(weight_variance=0), theory).value
    assert last_retrieval(line) == pytest.approx(without_weight_noise, rel=1e-3)


@pytest.mark.parametrize("theory", THEORIES)
def test_charts_of_branches_pass_through_the_transition(theory):
    transition = ex.critical_temperature(P, theory)
    for chart, expected in (
        (ex.charts.critical_temperature_by_branches, transition.value),
        (ex.charts.critical_overlap_by_branches, transition.overlap),
    ):
        (line,) = (one for one in chart(P, theory=[theory]).series if one.style == "solid")
        assert line.y[line.x == P.branches] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("theory", THEORIES)
def test_charts_of_load_end_at_the_capacity(theory):
    capacity = ex.capacity(P, theory).value
    for chart in (ex.charts.overlap_by_load, ex.charts.rivals_by_load):
        line = by_label(chart(P, theory=theory))["dendritic"]
        assert last_retrieval(line) == pytest.approx(min(capacity, 0.2), rel=1e-6)
    assert by_label(ex.charts.capacity_by_threshold(P, theory=theory))["dendritic"].y == pytest.approx(
        min(capacity, 1), rel=1e-6
    )


def test_the_legend_names_the_equation_that_paper_stands_for():
    alone = ex.charts.overlap_by_temperature(P)
    assert by_label(alone)["dendritic, T_c"].x == ex.critical_temperature(P, "low_load").value
    assert "Eq. 30" in legend(alone)
    loaded = ex.charts.overlap_by_temperature(P, size=100)
    assert by_label(loaded)["dendritic, T_c"].x == ex.critical_temperature(P, "paper").value
    assert "App. A7" in legend(loaded)
    assert "Eq. 30" in legend(ex.charts.overlap_by_temperature(P, size=50, theory="refined")), "one pattern"
    assert "Eq. 30" in legend(ex.charts.critical_temperature_by_branches(P))
    assert "Eq. 31" in legend(ex.charts.overlap_by_load(P))
    assert "App. A7" in legend(ex.charts.phase_map(P, cells=(2, 2)))


def test_only_the_leading_theory_is_drawn_strongly():
    drawn = by_label(ex.charts.overlap_by_temperature(P, theory=["refined", "low_load", "paper"]))
    lines = [drawn[f"dendritic{name}"] for name in ("", ", paper's App. A7", ", single pattern (Eq. 30)")]
    assert [line.faint for line in lines] == [False, True, True]
    assert last_retrieval(lines[0]) < last_retrieval(lines[1]) < last_retrieval(lines[2])


@pytest.mark.parametrize(
    "name",
    [
        name
        for name in ex.charts.__all__
        if "theory" in inspect.signature(getattr(ex.charts, name)).parameters
    ],
)
@pytest.mark.parametrize("theory", ["exact", [], ["both"]])
def test_an_unknown_theory_is_refused(name, theory):
    with pytest.raises(ValueError, match=r"theory.* must be one of 'low_load', 'paper', 'refined'"):
        getattr(ex.charts, name)(P, theory=theory)
