from tests.ui.tasks.walking import checks


@checks("learning", "Count synapses, not neurons")
def count_synapses_not_neurons(task):
    task.says(r"recalled up to \*\*0\.2\d?\*\* with trained dendrites, 0\.[34] trained")


@checks("learning", "Ask only whether it is stored")
def ask_only_whether_it_is_stored(task):
    task.says(r"stored up to \*\*1\.4 or more")
