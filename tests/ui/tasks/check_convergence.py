import numpy as np

from tests.ui.tasks.walking import checks


def rises(task):
    """How often the strongly nonlinear network's curve goes up, which the table must count too."""
    count = np.count_nonzero(np.diff(task.series("convergence_energy", "strongly nonlinear").y) > 1e-9)
    assert ["strongly nonlinear", str(count)] in [row[:2] for row in task.tables["This run"]]
    return count


@checks("convergence", "Make the weights exact")
def make_the_weights_exact(task):
    assert rises(task) == 0


@checks("convergence", "Make the weights very noisy")
def make_the_weights_very_noisy(task):
    assert rises(task) >= 10
