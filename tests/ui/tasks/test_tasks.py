"""Every prompt and every step of the tour: its claim is true, and its axes fit its whole task.

The checks are in the files beside this one, one for each panel and one for the tour.
"""

import importlib
import re
from dataclasses import replace
from pathlib import Path

import pytest

import explorer as ex
from explorer.ui.panels import PANELS
from explorer.ui.panels.tour import TOUR
from tests.ui.tasks.walking import CHECKS, Task

for path in Path(__file__).parent.glob("check_*.py"):
    importlib.import_module(f"tests.ui.tasks.{path.stem}")

PROMPTS = {
    (name, prompt.text): at for name, panel in PANELS.items() for at, prompt in enumerate(panel.prompts)
}
TASKS = [*PROMPTS, *(("tour", name) for name in TOUR)]


def test_no_check_has_lost_its_task():
    assert set(CHECKS) <= set(TASKS)


@pytest.mark.parametrize(("place", "name"), PROMPTS)
def test_a_prompt_declares_the_sliders_and_the_plot_that_it_speaks_of(place, name):
    panel = PANELS[place]
    prompt = panel.prompts[PROMPTS[place, name]]
    assert prompt.sliders or not re.search(r"\b([Rr]aise|[Ll]ower|[Dd]rag) (the damage|\w\b)", prompt.notice)
    assert prompt.watch in ("", *(plot.name for plot in panel.plots))


@pytest.mark.parametrize(("place", "name"), TASKS)
def test_the_task_shows_what_it_claims(visitor, place, name):
    assert (place, name) in CHECKS, "this task has no check"
    check, point, jobs = CHECKS[place, name]
    visitor.results._awake = jobs
    if place == "tour":
        visitor.do("tour", name=name)
    else:
        # Opening the panel first would only cost a run.
        visitor.results.setup = replace(visitor.setup, panel=place)
        visitor.do("prompt", index=PROMPTS[place, name])
    task = Task(visitor, jobs)
    task.assert_axes_fit(point)
    check(task)


@pytest.mark.parametrize(
    ("axes", "fault"),
    [(None, "an axis changes"), ({"dendritic_transfer": {"y": (-1, 2)}}, "leaves dendritic_transfer")],
)
def test_axes_that_move_or_lose_the_point_are_noticed(axes, fault):
    view = ex.panel("threshold", charts=["dendritic_transfer"], sliders={"spike_strength": (1, 5)}, axes=axes)
    with pytest.raises(AssertionError, match=fault):
        Task(view._visit).assert_axes_fit()
