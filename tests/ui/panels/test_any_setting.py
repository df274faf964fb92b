import itertools
import re

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from explorer.theory.results import ConvergenceError
from explorer.ui.computing.arguments import arguments_of, unwritten
from explorer.ui.computing.held_axes import HeldAxes
from explorer.ui.computing.solved import Solved
from explorer.ui.panels import DASHBOARD, PANELS
from explorer.ui.state.setup import Setup
from tests.ui.strategies import corners, values_of

LIVE = [name for name, panel in PANELS.items() if panel.plots]
SOLVING = ["retrieval", "capacity", "phase", "fair", "circuit"]  # each move solves the refined theory
JOBS = [(name, kind) for name in LIVE for kind in ("automatic", "requested") if getattr(PANELS[name], kind)]


def assert_sound(text):
    assert not re.search(r"\bnan\b|\binf\b", text), text


def assert_theory_is_sound(setup):
    panel = PANELS[setup.panel]
    theory = Solved().at(panel, setup, HeldAxes())
    assert_sound(theory.reading)
    for plot, (arguments, chart, refusal, *_) in theory.charts.items():
        if refusal:
            plot.chart(**unwritten(arguments))  # raises it again, with its kind and its traceback
        assert np.isfinite([chart.x.low, chart.x.high, chart.y.low, chart.y.high]).all()
        assert chart.x.low < chart.x.high
        assert chart.heatmap is None or np.isfinite(chart.heatmap.values).all()
        # Lines may have gaps between their pieces, marked by NaN on both sides at once.
        for series in chart.series:
            assert np.array_equal(np.isnan(series.x), np.isnan(series.y)), (chart.title, series.label)


@pytest.mark.parametrize("name", LIVE)
def test_no_corner_of_the_sliders_breaks_the_theory(name):
    names = [*PANELS[name].controls[:6], *PANELS[name].folded[:1]]
    # The stride shares no factor with the number of corners, so every slider still takes each of its ends.
    stride = (13 if name == "circuit" else 7) if name in SOLVING else 1
    for corner in list(itertools.product(*map(corners, names)))[::stride]:
        assert_theory_is_sound(Setup(DASHBOARD, name).changing(dict(zip(names, corner, strict=True))))


@pytest.mark.parametrize("name", LIVE)
def test_no_position_of_the_sliders_breaks_the_theory(name):
    @settings(max_examples=15 if name in SOLVING else settings.default.max_examples)
    @given(values_of(PANELS[name].settings))
    def check(values):
        assert_theory_is_sound(Setup(DASHBOARD, name).changing(values))

    check()


@pytest.mark.parametrize(("name", "kind"), JOBS)
@settings(max_examples=10)
@given(data=st.data())
def test_no_position_of_the_sliders_breaks_a_job(name, kind, data):
    job, small = getattr(PANELS[name], kind), {"size": 100, "grid": 10, "small_size": 30, "all_sizes": False}
    setup = Setup(DASHBOARD, name).changing(data.draw(values_of(PANELS[name].settings)) | small)
    # The longest jobs only repeat their first steps.
    long = name in ("tree", "fair", "learning", "branches") or (name, kind) == ("convergence", "requested")
    steps = 1 if (name, kind) == ("circuit", "automatic") else 3 if long else None
    try:
        *_, last = itertools.islice(job.run(**arguments_of(job.run, setup, job.ignores)), steps)
    except ConvergenceError:  # the page shows this as it is
        reject()
    assert_sound(last.get("reading", ""))
    for chart, marks in last.get("layers", {}).items():
        assert chart in [plot.name for plot in PANELS[name].plots]
        for mark in marks:
            if hasattr(mark, "values"):
                assert np.isfinite(mark.values).all(axis=1).sum() >= (steps or len(mark.values))
            elif not (steps or mark.guide or mark.label.endswith(("simulated", "remanent overlap"))):
                # A phase boundary has a gap where T_c is infinite.
                assert np.isfinite(mark.y).all() or (name, kind) == ("phase", "automatic")
