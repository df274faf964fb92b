import numpy as np
import pytest

import explorer as ex
from tests.ui.tasks.walking import checks


def at_the_marker(task, label):
    curve = task.series("input_by_branches", label)
    return np.interp(task.visit.setup.values["cell_branches"], curve.x, curve.y)


@checks("neuron", "Put all input on three branches")
def put_all_input_on_three_branches(task):
    task.says(r"3\.0 of the 3 branches spike")
    assert task.chart("drawn_input").title == "3 of 3 branches spike"
    assert at_the_marker(task, "E[F], exact") == pytest.approx(60, abs=0.5)
    assert at_the_marker(task, "linear") > 60


@checks("neuron", "Spread the input over thirty branches")
def spread_the_input_over_thirty_branches(task):
    task.says(r"(0\.[5-9]|1\.[0-4]) of the 30 branches spike")
    assert at_the_marker(task, "E[F], exact") == pytest.approx(at_the_marker(task, "linear"), rel=0.1)


@checks("neuron", "Fix the total number of synapses")
def fix_the_total_number_of_synapses(task):
    neuron = task.visit.setup.argument("neuron")
    fixed, free = ex.somatic_input(**neuron), ex.somatic_input(**neuron | {"synapses": "binomial"})
    assert fixed.mean == pytest.approx(free.mean)
    assert [round(value) for value in (fixed.mean, free.std, fixed.std)] == [126, 23, 20]
    task.says(r"F = 126 ± 20\*")
