"""Doing a task as a visitor does: a prompt, a step of the tour, or a panel in a lesson."""

import re
from typing import get_args

import numpy as np

from explorer.plotting.marks import Marker
from explorer.ui.panels.common.sentences import tables_in
from explorer.ui.settings import SETTINGS

STOPS_WALKED = 4
CHECKS = {}


def checks(place, name, *, point=None, jobs=True):
    """Register the check of a panel's prompt, named by its text, or of a step of the "tour".

    The point of a plot is all its markers, guide lines and whole curves. A task that zooms in lists the
    labels that matter instead: ``point={"drift": ["dendritic, stable"]}``. Without ``jobs``, the panel's
    automatic job does not run, which spares a long simulation that the claim is not about.
    """

    def register(check):
        assert (place, name) not in CHECKS
        CHECKS[place, name] = check, point, jobs
        return check

    return register


class Task:
    """A task that has just been opened. For a lesson's widget, use ``Task(view._visit)``."""

    def __init__(self, visit, jobs=True):
        self.visit, self.results = visit, visit.results
        self.sliders = (visit.setup.prompt or visit.setup.selection).sliders
        self._start = dict(visit.setup.values)
        if jobs:
            visit.handle({"type": "ready"})
        self._assert_no_error()
        self._axes = self._axes_on_page()

    @property
    def p(self):
        return self.visit.setup.parameters

    @property
    def sentence(self):
        """All that the panel says in words, the bars of its jobs included."""
        bars = [run.update.get("reading", "") for run in self.results.runs if run.job.label]
        return " ".join([self.results.sentence, *bars])

    @property
    def tables(self):
        return tables_in(self.sentence)

    @property
    def outcomes(self):
        """How the film's recall ended, by network."""
        return self.results.automatic.update["film"]["outcomes"]

    def chart(self, name):
        (chart,) = (shown.chart for shown in self.results.shown() if shown.name == name)
        return chart

    def series(self, chart, label):
        found = {one.label: one for one in self.chart(chart).series}
        assert label in found, list(found)
        return found[label]

    def says(self, pattern):
        assert re.search(pattern, self.sentence, re.DOTALL), self.sentence

    def move(self, **values):
        """Move the task's sliders, within their ranges. No axis may change."""
        for name, value in values.items():
            assert name in self.sliders, f"the task must give the range of {name} in `sliders`"
            assert self.sliders[name][0] <= value <= self.sliders[name][1], f"{name}={value} is out of range"
        self.visit.handle({"type": "set", "values": {name: str(value) for name, value in values.items()}})
        self._assert_no_error()
        assert self._axes_on_page() == self._axes, f"an axis changes at {values}: fix it with `axes`"

    def simulate(self):
        self.results.simulate(inline=True)
        self._assert_no_error()

    def assert_axes_fit(self, point=None):
        """From end to end of each slider, the axes hold still and contain the point of each plot."""
        assert set(self.visit.setup.fixed_axes) <= set(self._axes), "`axes` names a plot that does not show"
        self._assert_point_shows(point or {})
        for name, (low, high) in self.sliders.items():
            assert low <= self._start[name] <= high, f"{name} starts outside its range"
            stops = SETTINGS[name].stops_within(low, high)
            for at in np.unique(np.linspace(0, len(stops) - 1, STOPS_WALKED).round()):
                self.move(**{name: stops[int(at)]})
                self._assert_point_shows(point or {})
            self.move(**{name: self._start[name]})

    def _assert_no_error(self):
        errors = self.results.errors + self.results.refusals
        assert [*errors, *self.visit.refusals.values(), *self.visit.notices] == []

    def _axes_on_page(self):
        return {shown.name: (shown.chart.x, shown.chart.y) for shown in self.results.on_page()}

    def _assert_point_shows(self, point):
        for shown in self.results.shown():
            own, (x, y) = shown.chart, self._axes[shown.name]
            labels = point.get(shown.name)
            assert set(labels or ()) <= {one.label for one in own.series}
            for series in (one for one in own.series if labels is None or one.label in labels):
                across, up = _must_show(series, own, x)
                shows = _within(across, x).all() and _within(up, y).all()
                assert shows, f"{series.label!r} leaves {shown.name} at {self.p}: x={across}, y={up}"


def _must_show(series, own, x):
    """The x and y values that must lie on the page's axes, of those that the chart's ``own`` axes show."""
    if series.style in get_args(Marker):
        seen = _within(series.x, own.x) & _within(series.y, own.y) & (not series.guide)
        return series.x[seen], series.y[seen]
    if series.guide:  # a vertical or horizontal line has its other ends far outside
        return series.x[_within(series.x, own.x)], series.y[_within(series.y, own.y)]
    heights = series.y[_within(series.x, x) & np.isfinite(series.y)]
    return np.zeros(0), heights if _within(heights, own.y).all() else np.zeros(0)


def _within(values, axis):
    slack = 1e-6 * (axis.high - axis.low)
    return (axis.low - slack <= values) & (values <= axis.high + slack)
