import numpy as np

from tests.ui.tasks.walking import checks

NETWORKS = ("linear, matched", "linear, matched, Θ=0", "dendritic")


def curves(task):
    return [task.series("rivals_by_temperature", label) for label in NETWORKS]


def highest_temperatures(task, overlap=1e-9):
    """For each of the three networks, the highest T at which it keeps this overlap."""
    return [curve.x[curve.y >= overlap].max() for curve in curves(task)]


@checks("fair", "Make the dendrites lose", jobs=False)
def the_product_of_branches_and_threshold_decides(task):
    *controls, dendritic = highest_temperatures(task)
    assert dendritic < min(controls)
    task.says(r"less noise.*Bθ = 0\.8")
    task.move(dendritic_threshold=0.025)
    *controls, dendritic = highest_temperatures(task)
    assert dendritic > 1.2 * max(controls)
    task.says(r"more noise.*Bθ = 0\.2")


@checks("fair", "Weaken the spikes", jobs=False)
def a_clear_overlap_lasts_longer_in_the_control(task):
    *controls, dendritic = highest_temperatures(task)
    assert dendritic > max(controls)
    assert task.series("rivals_by_temperature", "dendritic, T_c").y < 0.6
    _, without_threshold, dendritic = highest_temperatures(task, 0.9)
    assert without_threshold > dendritic
    (_, own, control) = next(iter(task.tables.values()))
    assert [cell.startswith("**") for cell in own[1:3] + control[1:3]] == [True, False, False, True]


@checks("fair", "Find a recall that needs noise", jobs=False)
def an_overlap_appears_only_with_noise(task):
    assert task.p.neuron_threshold > task.p.branches * task.p.spike_strength
    dendritic = curves(task)[-1]
    assert dendritic.y[0] == 0
    assert 0.2 < np.max(dendritic.y) < 0.5
