from tests.ui.tasks.walking import checks


@checks("threshold", "Smooth the step with noisy weights")
def smooth_the_step_with_noisy_weights(task):
    task.says(r"ϑ = 2\.46")


@checks("threshold", "Make the spikes too weak")
def make_the_spikes_too_weak(task):
    task.says(r"no effective threshold")


@checks("threshold", "Let a spike give less than it takes")
def let_a_spike_give_less_than_it_takes(task):
    task.says(r"crosses Θ twice")
