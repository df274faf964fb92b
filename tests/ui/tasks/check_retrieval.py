from tests.ui.tasks.walking import checks


@checks("retrieval", "Stand just below the cliff")
def stand_just_below_the_cliff(task):
    task.says(r"gives it 2\.34")


@checks("retrieval", "Let every positive input spike")
def let_every_positive_input_spike(task):
    task.says(r"trace at ..any.. temperature.* and 0\.56")


@checks("retrieval", "Let four sizes decide")
def let_four_sizes_decide(task):
    task.says(r"T_c = 3\.39.*gives it 4\.67")
