import pytest

import explorer as ex


def test_a_remanent_overlap_is_not_drawn_as_recall():
    drawn = {one.label: one for one in ex.charts.overlap_by_load(ex.Parameters(), size=400).series}
    points, remnants = drawn["linear, simulated"], drawn["linear, remanent overlap"]
    assert not ((points.x > 0.1) & (points.y > 0.1)).any()
    assert (remnants.style, (remnants.y[remnants.x > 0.1] > 0.1).all()) == ("cross", True)


def test_once_one_spike_is_enough_a_stronger_one_gains_no_capacity():
    one, five = (ex.Parameters(spike_strength=strength, load=0.125) for strength in (1, 5))
    simulated = ex.sweep([one, five], size=600).values
    assert simulated[0].tolist() == simulated[1].tolist()
    assert ex.overlap(one, "refined") == pytest.approx(ex.overlap(five, "refined"))
    assert ex.capacity(one).value < ex.capacity(five).value
