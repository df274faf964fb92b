import numpy as np

from tests.ui.tasks.walking import checks

TEMPERATURES, OVERLAPS = "critical_temperature_by_branches", "critical_overlap_by_branches"


def at_own_branches(task, chart):
    line = task.series(chart, "dendritic")
    solved = np.isfinite(line.x)
    return np.interp(task.p.branches, line.x[solved], line.y[solved])


def best(task):
    task.results.complete_theory()
    line = task.series(TEMPERATURES, "dendritic")
    branches = int(line.x[np.nanargmax(line.y)])
    task.says(rf"best number of branches is ..B = {branches}\b")
    return branches, np.nanmax(line.y)


@checks("branches", "Add too many branches")
def the_critical_temperature_collapses_where_spikes_need_half_the_overlap(task):
    _, highest = best(task)
    assert task.series(TEMPERATURES, "Bθ = ½").x[0] == 100
    task.move(branches=80)
    assert at_own_branches(task, TEMPERATURES) > highest * 0.7
    assert at_own_branches(task, OVERLAPS) < 0.5
    task.move(branches=120)
    assert at_own_branches(task, TEMPERATURES) < highest * 0.1
    assert at_own_branches(task, OVERLAPS) > 0.5
    task.says(r"Bθ = 0\.6\. Strong noise leaves at most m ≈ ½")


@checks("branches", "See why few branches are worse", jobs=False)
def a_load_costs_most_with_few_branches(task):
    assert best(task)[0] == 1
    before = task.series(TEMPERATURES, "dendritic").y[0]
    task.move(load=0.001)
    branches, highest = best(task)
    assert 35 <= branches <= 45
    assert task.series(TEMPERATURES, "dendritic").y[0] < 0.1 * before < 0.5 * before < highest
