import pytest

from tests.ui.tasks.walking import checks


def place(task, label):
    """The effective threshold and the capacity."""
    diamond = task.series("capacity_by_threshold", label)
    return diamond.x.item(), diamond.y.item()


@checks("capacity", "Choose a load between the two capacities")
def the_threshold_falls_and_the_capacity_stops_growing(task):
    assert place(task, "linear")[1] < task.p.load < place(task, "dendritic")[1]
    task.says(r"only the dendritic network")
    places = []
    for strength in (0.4, 1, 2):
        task.move(spike_strength=strength)
        places.append(place(task, "dendritic"))
    thresholds, capacities = zip(*places, strict=True)
    assert thresholds[0] > thresholds[1] > thresholds[2]
    assert capacities[0] < capacities[1] == pytest.approx(capacities[2], rel=1e-3)


@checks("capacity", "Remove the neuron's threshold")
def dendrites_lower_the_highest_capacity(task):
    assert place(task, "linear") == pytest.approx((0, 0.138), abs=5e-4)
    threshold, capacity = place(task, "dendritic")
    assert abs(threshold) > 0.02
    assert capacity < place(task, "dendritic, Eq. 31")[1] < place(task, "linear")[1]
