from tests.ui.tasks.walking import checks


@checks("overview", "Turn the noise down")
def turn_the_noise_down(task):
    assert task.outcomes == {"linear": "recalled", "dendritic": "recalled"}


@checks("overview", "Switch the dendritic spikes off")
def switch_the_dendritic_spikes_off(task):
    assert task.outcomes == {"linear": "lost", "dendritic": "lost"}


@checks("overview", "Give it eight branches")
def give_it_eight_branches(task):
    task.says(r"cue, m = 0\.6, is below its least cue, 0\.78")
    assert task.outcomes["dendritic"] == "lost"


@checks("overview", "Store a hundred patterns, without noise")
def store_a_hundred_patterns_without_noise(task):
    assert task.outcomes["linear"] != task.outcomes["dendritic"] == "recalled"
