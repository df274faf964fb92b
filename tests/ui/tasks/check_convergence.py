from tests.ui.tasks.walking import checks


@checks("convergence", "Make the weights exact")
def make_the_weights_exact(task):
    task.says(r"strong 0,")


@checks("convergence", "Make them very noisy")
def make_them_very_noisy(task):
    task.says(r"strong \d\d,")
