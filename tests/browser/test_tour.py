"""The tour, followed word by word: each step's task is read from the page and done as it is written."""

import re

from playwright.sync_api import expect

from explorer.ui.panels.tour import TOUR
from tests.browser.driving import field, pixels, plotted_values, press, settle, slider

ORDER = re.compile(r"\b(press|raise|lower|change) (the damage|\w+)(?: to ([\d.]*\d))?", re.IGNORECASE)
SETTINGS = {"the damage": "damage", "T": "temperature", "D": "spike_strength"}
# What a task may say about the pictures, and the captions that bear it out.
CAPTIONS = {
    "The cat still comes back": {"linear": "recalled"},
    "The cat dissolves": {"linear": "lost"},
    "both networks lose the cat": {"linear": "lost", "dendritic": "lost"},
    "the dendritic network loses the cat too": {"linear": "lost", "dendritic": "lost"},
}


def value(page, name):
    return float(field(page, name).input_value())


def move(page, verb, name, goal):
    """With the step's own slider, stop by stop, or to its end if the task names no value."""
    key, sign = ("ArrowLeft", -1) if verb == "lower" else ("ArrowRight", 1)
    if not goal:
        slider(page, name).press("End")
    else:
        assert sign * (float(goal) - value(page, name)) > 0, "the slider starts on the wrong side"
        for _ in range(int(slider(page, name).get_attribute("max"))):
            if value(page, name) != float(goal):
                slider(page, name).press(key)
        assert value(page, name) == float(goal), "the slider has no stop at the value that the task names"
    settle(page)


def test_doing_what_each_step_says_shows_what_it_says(show):
    page = show(f"tour={next(iter(TOUR))}")
    borne_out = set()
    for step in TOUR.values():
        settle(page)
        expect(page.locator("h1")).to_have_text(step.claim)
        task, before = page.locator(".dx-sentence .dx-task").inner_text(), plotted_values(page)
        orders = ORDER.findall(task.replace("\xa0", " "))
        assert orders, task
        for verb, thing, goal in orders:
            if verb.lower() == "press":
                press(page, thing)
                assert pixels(page, "linear") == pixels(page, "dendritic") == pixels(page, "cue")
            else:
                move(page, verb.lower(), SETTINGS[thing], goal)
        claims = {words for words in CAPTIONS if words in task}
        assert bool(claims) == ("film" in step.parts), task
        for network, outcome in (pair for words in claims for pair in CAPTIONS[words].items()):
            expect(page.locator(f'[data-screen="{network}"] strong')).to_have_text(outcome)
        assert not step.charts or plotted_values(page) != before
        borne_out |= claims
        page.locator(".dx-guide .dx-primary").click()
    assert borne_out == set(CAPTIONS)
