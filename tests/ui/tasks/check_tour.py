import numpy as np
import pytest

import explorer as ex
from tests.ui.tasks.walking import checks


def critical_temperatures(task, chart):
    """Where the diamonds stand, for the dendritic network and for all others."""
    found = {"linear": [], "dendritic": []}
    for series in task.chart(chart).series:
        if series.style == "diamond" and not series.guide:
            found["dendritic" if series.colour == "dendritic" else "linear"] += series.x.tolist()
    return found


def run_overlaps(task, network):
    return getattr(task.results.automatic.update["film"]["recall"], network).overlaps[:, 0]


@checks("tour", "memory")
def the_cat_comes_back(task):
    for damage in (0.2, 0.3, 0.4):
        task.move(damage=damage)
        assert run_overlaps(task, "linear")[0] == pytest.approx(1 - 2 * damage, abs=0.01)
        assert task.outcomes["linear"] == "recalled"


@checks("tour", "noise")
def noise_erases_the_cat(task):
    assert task.outcomes["linear"] == "recalled"
    task.move(temperature=1)
    assert task.outcomes["linear"] == "lost"
    assert abs(run_overlaps(task, "linear")[-1]) < 0.15


@checks("tour", "spike")
def a_spike_has_one_strength_and_is_far_more_than_its_input(task):
    for strength in task.sliders["spike_strength"]:
        task.move(spike_strength=strength)
        curve = task.series("dendritic_transfer", "dendritic")
        assert set(curve.y[curve.x > task.p.dendritic_threshold]) == {strength}
        assert strength >= 5 * task.p.dendritic_threshold


@checks("tour", "neuron")
def spikes_lift_the_soma_far_above_its_threshold(task):
    assert task.outcomes == {"linear": "lost", "dendritic": "recalled"}
    task.visit.film.page_data()
    drawn = task.visit.film.neuron_data()
    linear, dendritic = (np.frombuffer(drawn[name]["soma"], "<f4")[0] for name in ("linear", "dendritic"))
    assert abs(linear - task.p.neuron_threshold) < task.p.temperature / 2
    assert dendritic - task.p.neuron_threshold > 1.5 * task.p.temperature
    assert run_overlaps(task, "linear")[0] == run_overlaps(task, "dendritic")[0]
    task.move(spike_strength=0.1)
    assert task.outcomes == {"linear": "lost", "dendritic": "lost"}


def valley_depth(task, network):
    """How far the landscape falls again, on the way from m = 0 to m = 1."""
    curves = (one for one in task.chart("drift").series if one.colour == network and not one.guide)
    heights = next(curves).y
    return (np.maximum.accumulate(heights) - heights).max()


@checks("tour", "valley")
def the_valley_grows_shallow_and_vanishes(task):
    assert valley_depth(task, "linear") == 0
    depths, balls = [], []
    for temperature in (1, 2, 4, 5):
        task.move(temperature=temperature)
        depths.append(valley_depth(task, "dendritic"))
        ball = task.series("drift", "dendritic, now")
        curve = next(one for one in task.chart("drift").series if one.colour == "dendritic" and not one.guide)
        assert ball.y == pytest.approx(np.interp(ball.x, curve.x, curve.y), abs=1e-3), (
            "the ball is on its curve"
        )
        balls.append(ball.x[-1])
    assert depths[0] > depths[1] > depths[2] > depths[3] == 0
    assert balls[0] > 0.8
    assert balls[2] < 0.2, "thrown out while there is still a valley"


@checks("tour", "gain")
def the_critical_temperature_doubles(task):
    before = critical_temperatures(task, "overlap_by_temperature")
    task.move(spike_strength=1)
    after = critical_temperatures(task, "overlap_by_temperature")
    assert before["linear"] == after["linear"] == pytest.approx([0.6], abs=0.05)
    assert [*before["dendritic"], *after["dendritic"]] == pytest.approx([1.6, 3.4], abs=0.05)


@checks("tour", "cue")
def too_much_damage_triggers_no_spikes(task):
    assert ex.least_cue(task.p) == pytest.approx(0.2, abs=0.01)
    task.move(damage=0.38)
    assert task.outcomes == {"linear": "lost", "dendritic": "recalled"}
    task.move(damage=0.46)
    assert task.outcomes == {"linear": "lost", "dendritic": "lost"}


@checks("tour", "fair")
def the_linear_controls_gain_and_still_fail_first(task):
    unstrengthened = ex.charts.overlap_by_temperature(task.p.linear(), theory="refined", linear=False)
    (weakest,) = next(one.x for one in unstrengthened.series if one.style == "diamond")
    for strength in task.sliders["spike_strength"]:
        task.move(spike_strength=strength)
        found = critical_temperatures(task, "rivals_by_temperature")
        assert weakest < min(found["linear"]) <= max(found["linear"]) < min(found["dendritic"]) / 2
