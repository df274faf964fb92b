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


@checks("branches", "Store more patterns", jobs=False)
def the_best_number_rises_and_its_critical_temperature_falls(task):
    branches, highest = best(task)
    task.move(load=0.005)
    assert best(task)[0] > branches + 5
    assert best(task)[1] < 0.7 * highest
