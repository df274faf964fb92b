import asyncio
import base64
import functools
import threading
from concurrent.futures import ThreadPoolExecutor

import ipywidgets
import numpy as np
import pytest

import explorer as ex
from explorer.ui.declaration.panel import Panel
from tests.ui.exporting import chart_of

P = ex.Parameters(load=0.02, spike_strength=0.8)
X = np.linspace(0, 1, 5)


def line(p, slope=2, **others):
    """How steep is a line?"""
    return ex.Chart("Line", "x", "y", [ex.Series("line", X, p.load + slope * X)])


def act(view, type, **content):
    """Send a message as the page does, and return the replies."""
    replies = []
    view.send = replies.append
    view._act({"type": type, **content}, [])
    return replies


def stops(view, name):
    return [float(stop) for stop in view._outline["controls"][name]["stops"]]


def test_a_parameter_changes_p_and_any_other_name_is_an_argument():
    view = ex.interact(line, P, load=(0, 0.1), slope=(1, 50))
    assert isinstance(view._visit.results.panel, Panel)
    assert (view._outline["question"], view._outline["main"]) == ("How steep is a line?", ["load", "slope"])
    assert (view.parameters, view.values["slope"]) == (P, 2)
    view.set(slope=20)
    act(view, "set", values={"load": "0.05"})
    assert view.parameters == P.replace(load=0.05)
    assert view.charts[0].series[0].y[[0, -1]].tolist() == [0.05, 20.05]
    act(view, "reset")
    assert (view.parameters, view.values["slope"]) == (P, 2)


def test_a_parameter_has_the_dashboards_slider_and_help():
    own = ex.interact(line, load=(0, 0.1), temperature=True)._outline["controls"]
    ours = ex.panel("retrieval", sliders={"load": (0, 0.1)})._outline["controls"]
    assert (own["load"], own["temperature"]) == (ours["load"], ours["temperature"])


def test_parameters_may_lie_beyond_the_dashboards_sliders_and_have_a_circuit():
    p = ex.Parameters(branches=400, load=2, connectivity=0.001, placement="random", transfer=np.tanh)
    view = ex.interact(line, p, temperature=(0, 500), activity=(0.01, 0.9), placement=True)
    assert view.parameters == p
    view.set(temperature=300, activity=0.8, placement="clustered")
    assert view.parameters == p.replace(temperature=300, activity=0.8, placement="clustered")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ((1, 4), [1, 2, 3, 4]),
        ((0, 1, 0.3), [0, 0.3, 0.6, 0.9, 1]),
        ((0.0, 1.0), [at / 100 for at in range(101)]),
        ((-1e-12, 1e-12), [float(f"{2 * at}e-14") for at in range(-50, 51)]),
        ((1, 1000), [1, *range(10, 1001, 10)]),
        (range(2, 9, 3), [2, 5, 8]),
        (np.geomspace(0.01, 10, 4), [0.01, 0.1, 1, 10]),
    ],
)
def test_a_range_has_its_ends_and_round_stops(given, expected):
    view = ex.interact(line, other=given)
    assert stops(view, "other") == expected
    assert type(view.values["other"]) is (int if all(type(one) is int for one in expected) else float)


def test_menus_and_switches_pass_the_users_own_values():
    seen = []

    def plot(p, f, size, log, v):
        seen.append((f, size, log, v, p.transfer))
        return line(p)

    view = ex.interact(
        plot,
        f=[np.sin, np.cos],
        size={"few": 10, "all": None},
        log=True,
        v=[1.5, "a"],
        transfer=[None, np.tanh],
    )
    act(view, "set", values={"f": "cos", "size": "all", "log": "false", "v": "a", "transfer": "tanh"})
    assert seen == [(np.sin, 10, True, 1.5, None), (np.cos, None, False, "a", np.tanh)]
    link, values = view._status["link"], view.values
    act(view, "reset")
    act(view, "link", query=link, fragment="")  # as after a lost connection
    assert (view.values, view._status["notices"]) == (values, [])


def test_settings_are_traits():
    view, slider = ex.interact(line, slope=(1, 50)), ipywidgets.IntSlider()
    ipywidgets.link((view, "slope"), (slider, "value"))
    slider.value = 7
    assert view.charts[0].series[0].y[-1] == pytest.approx(7, abs=0.01)
    act(view, "set", values={"slope": "9"})
    assert slider.value == 9
    with pytest.raises(ValueError, match="slope must be a whole number from 1 to 50; got 51"):
        view.set(slope=51)


def test_an_error_shows_in_the_panel_and_the_next_move_recovers(capfd):
    def inverse(p, divisor):
        return line(p, 1 / divisor) if divisor != 2 else None

    view = ex.interact(inverse, divisor=[0, 1, 2])
    (error,) = view._status["errors"]
    assert error.startswith("inverse raised ZeroDivisionError in the line “return line(p, 1 / divisor)")
    assert ", in inverse" in capfd.readouterr().err, "the log has the traceback"
    act(view, "set", values={"divisor": "1"})
    assert (view._status["errors"], len(view._plots), len(view.charts)) == ([], 1, 1)
    act(view, "set", values={"divisor": "2"})
    assert view._status["errors"] == ["inverse must return a Chart, or a list of up to 6; got None"]
    assert (view._status["failed"], len(view._plots), view.charts) == (True, 1, [])


def test_a_move_on_the_page_calls_the_function_once_and_off_the_event_loop():
    threads = []

    def two(p, slope):
        threads.append(threading.get_ident())
        return [line(p, slope), line(p, -slope)]

    async def move():
        view, moved = ex.interact(two, slope=(1, 5)), asyncio.Event()
        view.observe(lambda _: moved.set(), "slope")
        act(view, "set", values={"slope": "5"})
        await moved.wait()
        return threading.get_ident(), view

    with ThreadPoolExecutor(1) as pool:  # Playwright may hold this thread's loop
        loop, view = pool.submit(asyncio.run, asyncio.wait_for(move(), 60)).result()
    assert [thread == loop for thread in threads] == [True, False]
    assert [chart.series[0].y[-1] > 0 for chart in view.charts] == [True, False]


def test_axes_hold_still_and_pins_and_exports_work():
    view = ex.interact(line, P, slope=(1, 50))
    view.set(slope=10)
    ranges = view._plots[0]["ranges"]
    act(view, "pin")
    view.set(slope=6)
    assert view._plots[0]["ranges"] == ranges
    (file,), (script,) = act(view, "export", plot=0, kind="csv"), act(view, "python", plot=0)
    table = base64.b64decode(file["content"]).decode("utf-8-sig").splitlines()
    assert table[5].startswith("pinned at slope = 10: line,1.0,10.02,")
    assert table[5].endswith('Var[w]=0.1, slope=10"')
    assert table[-1].endswith('Var[w]=0.1, slope=6"')
    assert "# Define line first" in script["text"]
    again = chart_of(script["text"], line=line).to_csv().splitlines()
    assert [row.split(",")[:3] for row in again] == [row.split(",")[:3] for row in table]


def test_a_function_needs_no_parameters_and_may_be_one_of_ours():
    plain = ex.interact(lambda power: ex.Chart("", "x", "y", [ex.Series("", X, X**power)]), power=(1, 3))
    assert plain.charts[0].series[0].y[1] == 1 / 16
    ours = ex.interact(functools.partial(ex.charts.drift, mark_destroyed=True), P, temperature=(0, 3))
    script = act(ours, "python", plot=0)[0]["text"]
    assert "Define" not in script
    assert chart_of(script).to_csv() == ours.charts[0].to_csv()


@pytest.mark.parametrize(
    ("function", "controls", "cause"),
    [
        (3, {}, "function must be a function"),
        (lambda p: None, {"lod": (0, 1)}, "unexpected keyword argument 'lod'"),
        (lambda p, k: None, {}, "missing a required argument: 'k'"),
        (lambda k: None, {"k": (0, 1), "load": (0, 1)}, "must take p"),
        (line, {"slope": 3}, "slope must be a range"),
        (line, {"slope": "ab"}, "slope must be a range"),
        (line, {"slope": (3, 1)}, "slope must run from low to a larger high"),
        (line, {"slope": (0, 1, 0)}, "at most 1000 steps"),
        (line, {"slope": range(10**12)}, "at most 1000 steps"),
        (line, {"slope": (0, np.nan)}, "each number of slope must be a finite number"),
        (line, {"slope": []}, "slope must have 1 to 1000 choices"),
        (line, {"slope": [X, X]}, "numbers, names or functions"),
        (line, {"slope": [lambda u: u, lambda u: -u]}, "A dict gives each choice a name"),
        (line, {"load": (-1, 1)}, "load must be a finite number ≥ 0; got -1"),
        (line, {"branches": (1, 2.5)}, "branches must be a whole number"),
        (line, {"placement": ["tidy"]}, "placement must be one of"),
        (line, {"p": ex.Parameters(transfer=np.tanh), "spike_strength": True}, "no effect beside .* tanh"),
    ],
)
def test_bad_controls_are_named(function, controls, cause):
    with pytest.raises(ValueError, match=cause):
        ex.interact(function, **controls)
