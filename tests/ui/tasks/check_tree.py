from tests.ui.tasks.walking import checks


@checks("tree", "Make the inner branches linear")
def make_the_inner_branches_linear(task):
    task.says(r"furthest off")


@checks("tree", "Halve the input")
def halve_the_input(task):
    task.says(r"most, 9\d\d")
