import numpy as np

from tests.ui.tasks.walking import checks


def final_overlap(task, network):
    return task.series("recall", f"{network}, simulated").y[-1]


def spiking_share(task):
    """Of the branches of the neurons that should be on, in the cue."""
    film = task.results.automatic.update["film"]
    neurons = np.flatnonzero(film["patterns"][0] > 0)[::25]
    return np.mean([film["recall"].neuron_inputs(at)[1].spiking[0] for at in neurons])


@checks("overview", "Turn the noise down")
def turn_the_noise_down(task):
    assert task.outcomes == {"linear": "recalled", "dendritic": "recalled"}
    task.move(temperature=0.5)
    assert task.outcomes["linear"] == "recalled"
    task.move(temperature=0.6)
    assert final_overlap(task, "linear") > 0.5
    task.move(temperature=0.8)
    assert final_overlap(task, "linear") < 0.35
    task.move(temperature=0.9)
    assert task.outcomes["linear"] == "lost"
    task.move(temperature=3.05)
    assert task.outcomes["dendritic"] == "partly recalled"


@checks("overview", "Switch the dendritic spikes off")
def switch_the_dendritic_spikes_off(task):
    assert spiking_share(task) == 0
    assert task.outcomes == {"linear": "lost", "dendritic": "lost"}


@checks("overview", "Give each neuron eight branches")
def give_each_neuron_eight_branches(task):
    assert spiking_share(task) < 0.01
    assert task.outcomes["dendritic"] == "lost"
    task.move(damage=0.05)
    assert spiking_share(task) > 0.9
    assert task.outcomes["dendritic"] == "recalled"


@checks("overview", "Store a hundred patterns, without noise")
def store_a_hundred_patterns_without_noise(task):
    assert abs(len(task.results.automatic.update["film"]["patterns"]) - 100) <= 2
    assert 0.05 < final_overlap(task, "linear") < 0.5
    assert task.outcomes["dendritic"] == "recalled"
    # The run is no exception: it is what most networks do.
    means = [task.series("recall", f"{network}, mean").y[-1] for network in ("linear", "dendritic")]
    assert means[0] < 0.5 < 0.9 < means[1]
