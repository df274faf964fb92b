import shutil

from playwright.sync_api import expect

from explorer.ui.panels import PANELS
from explorer.ui.panels.common.sliders import SLIDERS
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


def test_every_main_slider_of_every_panel_changes_its_plots(visit):
    page = visit()
    for name, panel in PANELS.items():
        open_panel(page, name)
        for setting in panel.controls:
            if slider(page, setting).count():
                before, value = curves(page), field(page, setting).input_value()
                slider(page, setting).press("PageUp")
                settle(page, jobs=name != "tree")
                assert curves(page) != before, (name, setting)
                type_value(page, setting, value, jobs=name != "tree")
    expect(page.locator(".dx-notices")).to_be_hidden()


def test_a_refusal_shows_in_the_panel_and_the_log(visit, server):
    page = visit("panel=capacity&branches=40")
    press(page, "at the paper's N = 4000")
    expect(page.locator(".dx-notices")).to_contain_text("What would fit: N up to")
    servers.wait_until(lambda: "B=40 drawn branches" in server.log(), "the log")
    type_value(page, "load", "<b>much</b>")
    expect(page.locator(".dx-refusal:visible")).to_contain_text(
        "from 0 to 1; got '<b>much</b>'. It stays at 0.002"
    )


def test_a_field_goes_back_to_its_value_however_often_it_is_refused(visit):
    page = visit("panel=threshold&branches=12")
    for _ in range(3):
        type_value(page, "branches", -1)
        expect(page.locator(".dx-refusal:visible")).to_contain_text("It stays at 12")
        expect(field(page, "branches")).to_have_value("12")


def test_equations_unfold_typeset(visit):
    page = visit()
    for name in (name for name, panel in PANELS.items() if panel.equations):
        open_panel(page, name, jobs=False)
        page.get_by_text("Equations", exact=True).click()
        expect(page.locator(".dx-maths mjx-container")).to_have_count(
            len(PANELS[name].equations), timeout=60_000
        )
        expect(page.locator(".dx-maths mjx-merror")).to_have_count(0)


def test_sliders_and_plots_fit_a_laptop_and_nothing_overflows_a_phone(visit):
    laptop, phone = visit(), visit(width=390, height=844)
    for name in PANELS:
        open_panel(laptop, name, jobs=False)
        for part in laptop.locator(".dx-card:visible, .dx-sidebar:visible").all():
            box = part.bounding_box()
            assert box["y"] + box["height"] <= 768, name
        phone.get_by_label("Panel", exact=True).select_option(name)
        settle(phone, jobs=False)
        assert phone.locator(".dx-app").evaluate("(app) => app.scrollWidth") <= 390, name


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


def test_changing_panels_leaves_nothing_behind_in_the_page(visit):
    page = visit()
    devtools = page.context.new_cdp_session(page)

    def listeners_after(rounds):
        for name in ["memory", "phase", "capacity"] * rounds:
            open_panel(page, name)
        devtools.send("HeapProfiler.collectGarbage")
        return devtools.send("Memory.getDOMCounters")["jsEventListeners"]

    assert listeners_after(2) + 20 >= listeners_after(4)
    expect(page.locator(".heatmap:visible")).to_have_count(0)
