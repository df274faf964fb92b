from tests.ui.tasks.walking import checks


@checks("capacity", "Load it between the two limits")
def load_it_between_the_two_limits(task):
    task.says(r"are 0\.00 and (0\.99|1\.00)")


@checks("capacity", "Take the neuron's threshold away")
def take_the_neurons_threshold_away(task):
    task.says(r"α_c = 0\.138")
