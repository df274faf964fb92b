from tests.ui.tasks.walking import checks


@checks("branches", "Go to the paper's best number")
def go_to_the_papers_best_number(task):
    task.says(r"B = 30\*\* resists noise best, up to T_c = 53\.8")


@checks("branches", "Then take the weight noise away")
def then_take_the_weight_noise_away(task):
    task.says(r"B = 1\*\* resists.*near \*\*B = \d\d")
