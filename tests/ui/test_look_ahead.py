import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from explorer.ui.computing.look_ahead import expected_setup
from explorer.ui.computing.panel_results import PanelResults
from explorer.ui.panels import DASHBOARD
from explorer.ui.state.setup import Setup

START = Setup(DASHBOARD, "threshold").changing({"spike_strength": 0.5})


@pytest.mark.parametrize(("moved_to", "expected"), [(0.52, 0.54), (0.48, 0.46)])
def test_a_move_by_one_stop_is_expected_to_go_on(moved_to, expected):
    now = START.changing({"spike_strength": moved_to})
    assert expected_setup(START, now) == START.changing({"spike_strength": expected})


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"spike_strength": 0.54},
        {"spike_strength": 0.511},
        {"spike_strength": 0.52, "branches": 3},
        {"branches": 1},
        {"seed": 1},
        {"show_monotonicity": True},
    ],
)
def test_nothing_is_expected_after_any_other_change(changes):
    assert expected_setup(START, START.changing(changes)) is None


@pytest.mark.parametrize(("last", "guessed"), [(0.54, True), (0.7, False)])
def test_what_was_solved_ahead_shows_only_once_the_slider_gets_there(last, guessed):
    def numbers(results):
        return [results.reading, *(one.chart.to_csv() for one in results.shown())]

    def afresh(strength):
        results = PanelResults(START, None, lambda: None)
        results.show(START.changing({"spike_strength": strength}))
        return numbers(results)

    async def drag():
        results = PanelResults(START, asyncio.get_running_loop(), lambda: None)
        results.show(START, inline=True)
        results.show(START.changing({"spike_strength": 0.52}))
        while results._solved_ahead.setup is None:
            await asyncio.sleep(0.005)
        assert numbers(results) == afresh(0.52)
        ahead = results._solved_ahead
        results.show(START.changing({"spike_strength": last}), inline=True)
        assert numbers(results) == afresh(last)
        assert (results._theory.charts == ahead.charts) == guessed
        results.close()

    # In a thread of its own, since Playwright may hold this one's loop.
    with ThreadPoolExecutor(1) as pool:
        pool.submit(asyncio.run, asyncio.wait_for(drag(), 60)).result()
