import re
import shutil

import pymupdf
import pytest
from playwright.sync_api import expect

from explorer.ui.panels import PANELS
from explorer.ui.panels.common.sliders import SLIDERS
from explorer.ui.panels.tour import TOUR
from tests.browser import servers
from tests.browser.driving import (
    address,
    curves,
    field,
    open_panel,
    outcomes,
    press,
    reading,
    settle,
    slider,
    type_value,
)


@pytest.mark.parametrize("name", [name for name, panel in PANELS.items() if panel.plots])
def test_every_main_slider_changes_the_panels_plots(show, name):
    page = show(f"panel={name}&size=100")
    follows = PANELS[name].automatic is not None and PANELS[name].automatic.start == "move"
    settle(page, jobs=follows)
    for setting in PANELS[name].controls:
        if slider(page, setting).count():
            before, value = curves(page), field(page, setting).input_value()
            at_the_top = slider(page, setting).evaluate("slider => slider.value === slider.max")
            slider(page, setting).press("PageDown" if at_the_top else "PageUp")
            settle(page, jobs=follows)
            servers.wait_until(lambda drawn=before: curves(page) != drawn, f"{setting} to change a plot")
            type_value(page, setting, value, jobs=follows)
    expect(page.locator(".dx-notices")).to_be_hidden()


def test_a_refusal_shows_in_the_panel_and_not_in_the_log(show, server):
    page = show("panel=capacity&branches=40")
    press(page, "at the paper's N = 4000")
    expect(page.locator(".dx-notices")).to_contain_text("What would fit: N up to")
    type_value(page, "load", "<b>much</b>")
    expect(page.locator(".dx-refusal:visible")).to_contain_text(
        "from 0 to 1; got '<b>much</b>'. It stays at 0.002"
    )
    assert "B=40 branches" not in server.log()


def test_a_field_goes_back_to_its_value_however_often_it_is_refused(show):
    page = show("panel=threshold&branches=12")
    for _ in range(3):
        type_value(page, "branches", -1)
        expect(page.locator(".dx-refusal:visible")).to_contain_text("It stays at 12")
        expect(field(page, "branches")).to_have_value("12")


def test_equations_unfold_typeset(show):
    page = show()
    for name in (name for name, panel in PANELS.items() if panel.equations):
        open_panel(page, name, jobs=False)
        page.get_by_text("Equations", exact=True).click()
        expect(page.locator(".dx-maths mjx-container")).to_have_count(
            len(PANELS[name].equations), timeout=60_000
        )
        expect(page.locator(".dx-maths mjx-merror")).to_have_count(0)


@pytest.mark.parametrize(("width", "height"), [(1366, 768), (1920, 1080), (390, 844)])
def test_sliders_and_plots_fill_a_screen_and_nothing_overflows_a_phone(show, width, height):
    page = show(width=width, height=height)
    for name in PANELS:
        open_panel(page, name, jobs=False)
        assert page.locator(".dx-app").evaluate("(app) => app.scrollWidth") <= width, name
        parts = page.locator(".dx-card:visible, .dx-sidebar:visible")
        feet = parts.evaluate_all(
            "(parts) => parts.map((part) => part.getBoundingClientRect().bottom + scrollY)"
        )
        assert width < 1000 or not feet or 0.75 * height < max(feet) <= height, name


def test_the_tour_leads_from_its_offer_to_its_end_and_each_step_has_a_link(show):
    page = show("branches=3")
    press(page, "Take the 5-minute tour", jobs=False)
    for name, step in TOUR.items():
        expect(page.locator(".dx-app h1")).to_have_text(step.claim)
        expect(page.locator(".dx-sidebar [type=range]")).to_have_count(1)
        expect(page).to_have_url(re.compile(f"tour={name}"))
        assert page.evaluate("document.documentElement.scrollHeight") <= 768
        press(page, "Explore on your own" if name == list(TOUR)[-1] else "Next", jobs=False)
    expect(field(page, "branches")).to_have_value("3")
    press(page, f"Next: {PANELS['memory'].question}", jobs=False)
    expect(page.locator(".dx-app")).to_have_attribute("data-panel", "memory")
    expect(show("tour=valley").locator(".dx-card:visible h2")).to_contain_text("Landscape")


def test_words_explain_themselves_on_hover_focus_and_tap(show):
    page = show("panel=retrieval")
    settle(page)
    word, tip = page.locator(".dx-term", has_text="critical temperature"), page.get_by_role("tooltip")
    for ask in (word.hover, word.focus, lambda: word.dispatch_event("pointerdown", {"pointerType": "touch"})):
        ask()
        expect(tip).to_contain_text("highest temperature at which")
        page.locator(".dx-app h1").press("Escape")
        expect(tip).to_be_hidden()
        page.mouse.move(0, 0)


def test_present_fills_the_screen_with_what_is_chosen_in_large_type(show):
    page = show("panel=retrieval", width=1920, height=1080)
    press(page, "Present", jobs=False)
    try:
        page.get_by_label("Choose what to show").click()
        page.get_by_label("Drift (single-pattern theory)", exact=True).uncheck()
        settle(page, jobs=False)
        (card,) = page.locator(".dx-card:visible").all()
        assert card.bounding_box()["width"] > 1700
        assert card.locator(".tick text").first.bounding_box()["height"] > 22
        expect(page.locator(".dx-sidebar [type=range]:visible")).to_have_count(3)
        box = page.locator(".dx-sidebar").bounding_box()
        assert 1000 < box["y"] + box["height"] <= 1080
    finally:
        press(page, "Exit", jobs=False)


def test_printing_gives_whole_plots_on_a4(show):
    page = show("panel=threshold", width=1920, height=1080)
    page.emulate_media(media="print")
    sheet = pymupdf.open(stream=page.pdf(format="A4"))[0]
    curves = [
        one["rect"]
        for one in sheet.get_drawings()
        if one["color"] and one["color"][0] > 0.8 > one["color"][1] and one["rect"].width > 150
    ]
    assert len(curves) == 2
    assert all(sheet.rect.contains(curve) for curve in curves)
    assert {"branch", "summed"} <= {word[4] for word in sheet.get_text("words")}


def test_the_app_runs_in_jupyterlab(lab, new_page):
    shutil.copy(servers.ROOT / "app.ipynb", lab.folder)
    page = new_page(lab.server.url, 1600, 1000)
    page.goto(lab.url("app.ipynb"))
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for(timeout=servers.PATIENCE * 1000)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_selector(servers.READY, timeout=servers.PATIENCE * 1000)
    settle(page)
    assert outcomes(page) == ["lost", "recalled"]
    for name in SLIDERS:
        before = curves(page)
        slider(page, name).press("PageUp")
        settle(page)
        assert curves(page) != before, name
    open_panel(page, "threshold")
    type_value(page, "neuron_threshold", 10)
    type_value(page, "branches", 1)
    assert "no effective threshold" in reading(page)
    assert address(page)["panel"] == "threshold"
    page.evaluate("""() => {
      window.commands = [];
      jupyterapp.commands.commandExecuted.connect((_, { id }) => commands.push(id));
    }""")
    for element in (field(page, "branches"), slider(page, "branches"), page.locator(".dx-figure").first):
        for key in ("x", "ArrowDown", "Control+s"):
            element.press(key)
    field(page, "branches").press("Control+z")
    assert page.evaluate("commands") == ["docmanager:save"] * 3, "JupyterLab gets Ctrl+S, and no other key"


def test_changing_panels_leaves_nothing_behind_in_the_page(show):
    page = show()
    devtools = page.context.new_cdp_session(page)

    def listeners_after(rounds):
        for name in ["overview", "memory", "phase", "capacity"] * rounds:
            open_panel(page, name, jobs=name in ("overview", "memory"))
        devtools.send("HeapProfiler.collectGarbage")
        return devtools.send("Memory.getDOMCounters")["jsEventListeners"]

    assert listeners_after(1) + 20 >= listeners_after(3)
    expect(page.locator(".heatmap:visible")).to_have_count(0)
