"""What a panel shows during a drag, and that no draft outlasts it."""

from unittest.mock import patch

import pytest

import explorer as ex
from explorer.theory.drafts import _versions
from explorer.theory.refined.solution import RefinedTheory

PANELS = pytest.mark.parametrize("name", ["retrieval", "capacity", "fair"])


def numbers(view):
    results = view._visit.results
    return [results.reading, *(shown.chart.to_csv() for shown in results.shown()[:2])]


def dragged_and_final(name):
    """A panel whose slider is still held, and the numbers of one that was opened at that value."""
    final = numbers(ex.panel(name, neuron_threshold=0.31))
    _versions.cache_clear()
    view = ex.panel(name)
    view._act({"type": "set", "values": {"neuron_threshold": "0.31"}, "dragging": True}, [])
    assert numbers(view) != final, "a draft"
    return view, final


@PANELS
def test_letting_go_of_a_slider_gives_the_final_curves(name):
    view, final = dragged_and_final(name)
    view._act({"type": "set", "values": {}, "dragging": False}, [])
    assert numbers(view) == final


@PANELS
def test_each_move_of_a_drag_guides_the_next(name):
    view, evaluations = ex.panel(name), []
    _versions.cache_clear()
    for threshold in ("0.31", "0.29"):
        with patch.object(
            RefinedTheory, "linearise", autospec=True, side_effect=RefinedTheory.linearise
        ) as counted:
            view._act({"type": "set", "values": {"neuron_threshold": threshold}, "dragging": True}, [])
        evaluations.append(counted.call_count)
    first, second = evaluations
    assert 0 < second < first / 2


@PANELS
def test_charts_are_final_while_a_slider_is_still_held(name):
    view, final = dragged_and_final(name)
    assert [chart.to_csv() for chart in view.charts[:2]] == final[1:]
