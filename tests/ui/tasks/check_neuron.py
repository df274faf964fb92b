from tests.ui.tasks.walking import checks


@checks("neuron", "Crowd the input onto three branches")
def crowd_the_input_onto_three_branches(task):
    task.says(r"3.0 of 3 branches spike")


@checks("neuron", "Spread it over thirty")
def spread_it_over_thirty(task):
    task.says(r"1\.\d of 30 branches")


@checks("neuron", "Fix the total number of synapses")
def fix_the_total_number_of_synapses(task):
    task.says(r"126 ± 20\*")
