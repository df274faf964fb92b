from tests.ui.tasks.walking import checks


def stable(task):
    return [sum(flags) for flags in task.results.automatic.update["film"]["stable"].values()]


@checks("memory", "Hide the lower part of a picture")
def hide_the_lower_part_of_a_picture(task):
    assert task.outcomes == {"linear": "a mixture of “cat” and “tree”", "dendritic": "recalled"}
    task.move(target=2)
    assert task.outcomes["dendritic"] == "recalled"


@checks("memory", "Store five letters")
def store_five_letters(task):
    overlaps = task.chart("picture_likeness").heatmap.values
    assert overlaps.min() > 0  # each pair agrees in more than half of its pixels
    assert [outcome.startswith("a mixture") for outcome in task.outcomes.values()] == [True, True]
    assert stable(task) == [0, 0]
    task.says("Hebb's rule mixes")


@checks("memory", "Store them by the projection rule")
def store_them_by_the_projection_rule(task):
    assert stable(task) == [5, 5]
    assert task.outcomes == {"linear": "recalled", "dendritic": "recalled"}


@checks("memory", "Let the networks learn them")
def let_the_networks_learn_them(task):
    assert task.results.automatic.update["calls"]["picture_overlaps"]["rule"] == "trained"
    assert stable(task) == [5, 5]
    assert task.outcomes == {"linear": "recalled", "dendritic": "recalled"}
