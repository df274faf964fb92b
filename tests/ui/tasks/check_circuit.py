import numpy as np
import pytest

from tests.ui.tasks.walking import checks

HOPFIELD = 0.138
BEST = "dendritic, best θ, D and Θ"


def capacities(task):
    """Of the linear network, and of the dendritic one."""
    linear, dendritic = task.chart("capacity_by_branches").series[:2]
    return linear.y[0], dendritic.y[0]


@checks("circuit", "Thin the wiring", jobs=False)
def both_networks_store_less(task):
    linear, dendritic = capacities(task)
    assert dendritic < linear < HOPFIELD / 2
    task.says("The linear network stores \\*\\*more")
    task.move(connectivity=0.05)
    assert capacities(task)[1] < capacities(task)[0] < linear / 2
    assert capacities(task)[1] < dendritic


@checks("circuit", "Make the patterns sparse")
def the_button_draws_level(task):
    linear, dendritic = capacities(task)
    assert dendritic < HOPFIELD < linear / 3
    assert [remedy.label for remedy in task.results.remedies] == ["Use the best θ, D and Θ"]
    task.visit.handle({"type": "remedy", "index": 0})
    assert capacities(task)[1] == pytest.approx(linear, rel=0.01)
    task.says("about as much")
    assert task.results.remedies == []


@checks("circuit", "Give each memory its own branch")
def the_capacity_grows_but_not_for_each_weight(task):
    linear, dendritic = capacities(task)
    assert linear == pytest.approx(HOPFIELD, abs=5e-4)
    assert 4 < dendritic / linear < 5
    task.says("16 times as many weights")
    assert (np.diff(task.series("capacity_by_branches", BEST).y[1:]) > 0).all()
    task.visit.handle({"type": "set", "values": {"per_weight": "true"}})
    task.results.complete_theory()
    assert capacities(task) == pytest.approx((linear, dendritic / 16))
    assert (task.series("capacity_by_branches", BEST).y <= 1.001 * linear).all()
