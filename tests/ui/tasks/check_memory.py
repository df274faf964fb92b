from tests.ui.tasks.walking import checks


@checks("memory", "Hide the lower part of a picture")
def hide_the_lower_part_of_a_picture(task):
    assert task.outcomes["linear"].startswith("a mixture of “cat” and “tree”")
    assert task.outcomes["dendritic"] == "recalled"


@checks("memory", "Store five letters")
def store_five_letters(task):
    task.says("0 of 5")
    assert task.outcomes["dendritic"].startswith("a mixture")


@checks("memory", "Store them by the projection rule")
def store_them_by_the_projection_rule(task):
    task.says(r"5 of 5\*\* in both")
    assert task.outcomes["dendritic"] == "recalled"


@checks("memory", "Let the networks learn them")
def let_the_networks_learn_them(task):
    task.says(r"beyond the paper.*5 of 5\*\* in both")
    assert task.outcomes == {"linear": "recalled", "dendritic": "recalled"}
