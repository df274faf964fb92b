import numpy as np
import pytest

import explorer as ex
from tests.ui.tasks.walking import checks


def retrieval_states(task, kind):
    overlaps = task.series("drift", f"dendritic, {kind}").x
    return overlaps[overlaps > 0]


def overlap_at_own_temperature(task, label="dendritic"):
    curve = task.series("overlap_by_temperature", label)
    return np.interp(task.p.temperature, curve.x, curve.y)


@checks(
    "retrieval", "Watch the transition happen", point={"drift": ["dendritic, stable", "dendritic, unstable"]}
)
def the_fixed_points_meet_and_vanish(task):
    gaps = []
    for temperature in (1.8, 2.1, 2.4):
        task.move(temperature=temperature)
        (stable,), (unstable,) = (retrieval_states(task, kind) for kind in ("stable", "unstable"))
        assert overlap_at_own_temperature(task) == pytest.approx(stable, abs=0.005), "both plots agree"
        gaps.append(stable - unstable)
    assert gaps[0] > gaps[1] > gaps[2] > 0
    task.move(temperature=2.6)
    assert retrieval_states(task, "stable").size == retrieval_states(task, "unstable").size == 0
    assert overlap_at_own_temperature(task) == 0


@checks("retrieval", "Let other patterns destroy a memory")
def crosstalk_destroys_the_stable_state(task):
    assert retrieval_states(task, "stable").size == 1
    task.says(r"only the dendritic network")
    task.move(load=0.02)
    assert task.series("overlap_by_temperature", "dendritic, T_c").x < task.p.temperature
    assert retrieval_states(task, "stable").size == 0
    (destroyed,) = retrieval_states(task, "destroyed by crosstalk")
    alone = overlap_at_own_temperature(task, "dendritic, single pattern (Eq. 30)")
    assert alone == pytest.approx(destroyed, abs=0.005)
    task.says(r"the other stored patterns destroy it")
    assert abs(ex.sweep([task.p], size=1000, repeats=1).overlap[0]) < destroyed / 2


@checks("retrieval", "Let every positive input spike")
def the_overlap_falls_as_one_over_the_temperature(task):
    curve = task.series("overlap_by_temperature", "dendritic")
    hot = curve.x > 5
    # At high T, Eq. 30 becomes m = (BD + m)/2T.
    expected = task.p.branches * task.p.spike_strength / (2 * curve.x[hot] - 1)
    assert curve.y[hot] == pytest.approx(expected, rel=0.01)
    task.says(r"some overlap at ..every.. temperature")
    task.simulate()
    points = task.series("overlap_by_temperature", "dendritic, simulated")
    line, fluctuation = np.interp(points.x, curve.x, curve.y), task.visit.setup.values["size"] ** -0.5
    assert points.x.max() <= curve.x.max()
    assert np.count_nonzero(line > 4 * fluctuation) > 6
    assert points.y[line > 4 * fluctuation] == pytest.approx(line[line > 4 * fluctuation], abs=0.01)
    task.says(r"A finite network loses the pattern once m is only a few times its own fluctuation")


@checks("retrieval", "Compare four network sizes")
def larger_networks_fail_closer_to_the_refined_theory(task):
    line = task.series("finite_size", "refined theory, N = ∞")
    alone = task.series("finite_size", "N = ∞, single pattern (Eq. 30)")
    assert alone.x[alone.y > 0].max() > 1.3 * line.x[line.y > 0].max()
    # Two of the four sizes are enough, and take a fifth of the time.
    small, large = ex.charts.finite_size(task.p, sizes=(1000, 16_000)).series[-2:]
    misses = [np.abs(one.y - np.interp(one.x, line.x, line.y)).mean() for one in (small, large)]
    assert misses[1] < min(0.02, misses[0] / 2)
