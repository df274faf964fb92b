from tests.ui.tasks.walking import checks


@checks("fair", "Weaken the spikes")
def weaken_the_spikes(task):
    task.says(r"win\*\* on noise borne.*lose\*\* on noise with m")


@checks("fair", "Find a recall that needs noise")
def find_a_recall_that_needs_noise(task):
    task.says(r"win\*\* on noise borne")
