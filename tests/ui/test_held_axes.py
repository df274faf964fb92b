import numpy as np
import pytest

import explorer as ex

PLOT = "overlap_by_temperature"


def x_ends(view):
    """The end of the first plot's x axis, on the page and in ``charts``."""
    return view._visit.results.on_page()[0].chart.x.high, view.charts[0].x.high


def drag(view, **content):
    view._act({"type": "set", "values": {}, "dragging": True, **content}, [])


def test_an_axis_changes_only_when_the_plot_would_leave_it_or_be_too_small_to_read():
    view = ex.panel("retrieval", charts=[PLOT], spike_strength=0.8)
    first, _ = x_ends(view)
    view.set(spike_strength=0.4)
    held, own = x_ends(view)
    assert own < held == first
    lines = [one for one in view._visit.results.on_page()[0].chart.series if one.style == "solid"]
    assert max(np.nanmax(one.x) for one in lines) == held, "the curves fill the axis"
    view.set(spike_strength=1.2)
    grown, own = x_ends(view)
    assert grown >= max(own, 2 * first)
    view.set(spike_strength=0.1)
    held, own = x_ends(view)
    assert held == own < grown / 4


def test_a_widgets_charts_do_not_depend_on_where_the_sliders_were():
    moved, fresh = (ex.panel("retrieval", charts=[PLOT], spike_strength=start) for start in (0.8, 0.4))
    moved.set(spike_strength=0.4)
    assert x_ends(moved)[0] != x_ends(fresh)[0]
    assert (moved.charts[0].x, moved.charts[0].to_csv()) == (fresh.charts[0].x, fresh.charts[0].to_csv())


def test_an_axis_grows_under_a_dragged_slider_but_not_under_a_dragged_marker():
    view = ex.panel("retrieval", charts=[PLOT], spike_strength=0.4)
    first, _ = x_ends(view)
    drag(view, drag={"plot": PLOT, "label": "T = 1", "x": first + 1, "y": 0})
    held, own = x_ends(view)
    assert held == first < own
    drag(view, values={"temperature": "1", "spike_strength": "2"})
    grown, own = x_ends(view)
    assert grown >= own > first
    drag(view, values={"spike_strength": "0.1"})
    assert x_ends(view)[0] == grown
    view._act({"type": "reset"}, [])
    assert x_ends(view)[0] == first


def test_fixed_axes_give_way_to_a_value_typed_beyond_the_task():
    view = ex.panel(
        "retrieval", charts=[PLOT], sliders={"spike_strength": (0.2, 1)}, axes={PLOT: {"x": (0, 7)}}
    )
    assert view._outline["controls"]["spike_strength"]["stops"][-1] == "1"
    view.set(spike_strength=0.2)
    assert x_ends(view)[0] == 7
    view.set(spike_strength=5)
    held, own = x_ends(view)
    assert held >= own > 7


@pytest.mark.parametrize(
    ("ranges", "cause"),
    [
        ({"axes": [0, 1]}, "axes must be a dict"),
        ({"axes": {"m": {"x": (0, 1)}}}, "each of axes must be one of 'overlap_by_temperature'"),
        ({"axes": {"drift": {"z": (0, 1)}}}, "must be one of 'x', 'y'; got 'z'"),
        (
            {"axes": {"drift": {"y": (1, 1)}}},
            r"axes\['drift'\]\['y'\] must be a low end and a larger high end",
        ),
        ({"axes": {"drift": {"y": (0, np.inf)}}}, "must be a finite number"),
        ({"sliders": {"load": (0.1, 0.2)}}, "must hold its starting value, 0.002"),
        ({"sliders": {"variant": (0, 1)}}, "two or more stops of a slider"),
    ],
)
def test_bad_ranges_are_named(ranges, cause):
    with pytest.raises(ValueError, match=cause):
        ex.panel("retrieval", **ranges)
