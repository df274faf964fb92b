import numpy as np
import pytest

import explorer as ex
from explorer.charts.tree import Trees

P = ex.Parameters(spike_strength=0.7, load=0.01)


def by_label(chart):
    return {series.label: series for series in chart.series}


def test_several_networks_are_told_apart_by_what_differs():
    networks = [P, P.replace(spike_strength=2)]
    curves = by_label(ex.charts.effective_input(networks))
    for label, p in zip(("D=0.7", "D=2"), networks, strict=True):
        assert curves[label].y == pytest.approx(ex.effective_input(curves[label].x, p))
        assert curves[f"{label}, ϑ"].x == pytest.approx([ex.effective_threshold(p)])


def test_a_branch_of_ones_own_has_its_threshold_where_the_curve_meets_theta():
    p = P.replace(weight_variance=0)
    threshold = by_label(ex.charts.effective_input(p, transfer=np.tanh))["ϑ"]
    assert threshold.x == pytest.approx([2 * np.arctanh(0.4 / 2)], abs=1e-4)
    branch = by_label(ex.charts.dendritic_transfer(p, transfer=np.tanh))["dendritic"]
    assert branch.y == pytest.approx(np.tanh(branch.x))


def test_the_drawn_trees_deliver_what_the_sampled_map_says():
    def received(seed):
        return float(ex.charts.tree_drawing(5, 10, seed=seed).series[-1].label.partition("= ")[2])

    drawn = [received(seed) for seed in range(100)]
    expected = ex.two_level_map(5, 10, method="sampled")
    assert np.mean(drawn) == pytest.approx(expected.mean.item(), abs=4 * expected.std.item() / 10)


def test_a_drawn_tree_has_every_branch():
    lines = by_label(ex.charts.tree_drawing(4, 7))
    strokes = {label: np.isnan(series.x).sum() for label, series in lines.items()}
    assert strokes["outer, quiet"] + strokes["outer, spiking"] == 28
    assert strokes["no spike"] + strokes["spike"] == 4


def test_no_tree_is_called_best_on_a_half_filled_map():
    trees = Trees.of(range(1, 4), range(1, 4))
    kinds = [len(trees.marks("mean", "sampled", maps["mean"])) for _, maps in trees.sampling(0)]
    assert kinds == [1, 1, 2]


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda: ex.charts.effective_input(0.4), "p must be a Parameters"),
        (lambda: ex.charts.effective_input(P, span=(1, 0)), "span's high end"),
        (lambda: ex.charts.somatic_input("time"), "along must be one of"),
        (lambda: ex.charts.somatic_input(input=5), "got 'input'"),
        (lambda: ex.charts.somatic_input(inputs="many"), "inputs"),
        (lambda: ex.charts.tree_map(inner=[1, 2, 5]), "inner must rise in even steps"),
        (lambda: ex.charts.tree_drawing(outer_strength="x"), "outer_strength"),
        (lambda: ex.charts.convergence_energy([P]), "must map one or more names"),
    ],
)
def test_bad_arguments_are_named(draw, cause):
    with pytest.raises(ValueError, match=cause):
        draw()
