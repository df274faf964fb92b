"""Lesson one as a student meets it, under Voila and in JupyterLab."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from explorer.server.files import copy_lessons
from tests.browser import servers

FIRST = "1-hopfield-network.ipynb"
PATIENT = {"timeout": servers.PATIENCE * 1000}


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    copy_lessons(folder)
    with servers.voila_server(folder, "--template=dendrite") as server:
        yield server


def try_the_first_panel(page):
    panel = page.locator('.dx-app[data-panel="memory"]').first
    outcome = panel.locator('[data-screen="linear"] .dx-caption')
    expect(outcome).to_have_text(re.compile(r"recalled, m\s=\s1\.00"), **PATIENT)
    damage = panel.get_by_role("textbox", name="Damage to the cue")
    damage.fill("0.8")
    damage.press("Enter")
    expect(outcome).to_contain_text("inverted", **PATIENT)
    panel.get_by_role("button", name="Reset").click()
    expect(damage).to_have_value("0.2", **PATIENT)


def answer_wrongly_then_rightly(page):
    exercise = page.get_by_role("group", name="Exercise 1.1")
    field, feedback = exercise.get_by_role("textbox", name="Overlap m"), exercise.get_by_role("status")
    for reply, words in [
        ("<b>a</b> **b**", "“<b>a</b> **b**” cannot be read as one number."),
        ("0.3", "0.3 is too low."),
        ("0.875", "That is the fraction of pixels that agree."),
        ("0.875", "That is the fraction of pixels that agree."),
    ]:
        field.clear()
        expect(feedback).to_be_empty()
        field.press_sequentially(reply)
        field.press("Enter")
        expect(feedback).to_contain_text(words, **PATIENT)
        expect(field).to_have_attribute("aria-invalid", "true")
    assert "0.75" not in exercise.inner_text()
    field.fill("0,75")
    exercise.get_by_role("button", name="Check").click()
    expect(feedback).to_contain_text("0.75 is right.", **PATIENT)
    expect(field).to_have_attribute("aria-invalid", "false")
    exercise.locator("summary").press("Enter")
    expect(exercise.get_by_text("896 pixels agree")).to_be_visible()


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 390)])
def test_lesson_one_under_voila(new_page, shelf, scheme, width):
    page = new_page(shelf.url, width=width, color_scheme=scheme, reduced_motion="reduce")
    servers.open_app(page, f"{shelf.url}voila/render/{FIRST}")
    try_the_first_panel(page)
    answer_wrongly_then_rightly(page)
    other = page.get_by_role("group", name="Exercise 1.2")
    other.get_by_role("textbox").fill("7")
    other.get_by_role("textbox").press("Enter")
    expect(other.get_by_role("status")).to_contain_text("too high", **PATIENT)
    results = Axe().run(page, context=".dx-exercise, .prose")
    assert not results.response["violations"], results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth") <= width

    page.get_by_role("link", name="2. Dendritic spikes").click()
    page.get_by_role("group", name="Exercise 2.3").wait_for(**PATIENT)
    page.wait_for_selector(servers.READY, **PATIENT)


def test_lesson_one_in_jupyterlab(new_page, lab):
    copy_lessons(lab.folder / "class")
    # Tall, as JupyterLab draws only the cells in view.
    page = new_page(lab.server.url, height=6000, reduced_motion="reduce")
    page.goto(lab.url(f"class/{FIRST}"))
    page.get_by_text("| Idle").wait_for(**PATIENT)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    try_the_first_panel(page)
    answer_wrongly_then_rightly(page)
