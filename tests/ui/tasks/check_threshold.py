import numpy as np

from tests.ui.tasks.walking import checks


def thresholds(task):
    return task.series("effective_input", "ϑ").x


@checks("threshold", "Smooth the step with noisy weights")
def smooth_the_step_with_noisy_weights(task):
    assert np.diff(task.series("effective_input", "dendritic").y).max() < 0.1 * 8  # the step is BD = 8 high
    (before,) = thresholds(task)
    task.move(spike_strength=8)
    (after,) = thresholds(task)
    assert after < before - 0.5
    task.says(rf"less\*\* input.*ϑ = {after:.3g}")


@checks("threshold", "Make the spikes too weak")
def make_the_spikes_too_weak(task):
    assert task.series("effective_input", "dendritic").y.max() < 6
    task.says("no effective threshold")
    task.move(branches=4)
    assert len(thresholds(task)) == 1


@checks("threshold", "Make a spike weaker than its trigger")
def make_a_spike_weaker_than_its_trigger(task):
    above = task.series("effective_input", "dendritic").y >= task.p.neuron_threshold
    assert np.count_nonzero(np.diff(above)) == len(thresholds(task)) == 2
    task.says("crosses Θ twice")
