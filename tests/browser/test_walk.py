import random
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from explorer.ui.panels import PANELS
from tests.browser.driving import address, curves, drag, reading, settle

STEPS_A_PANEL = 14
# Pins and requested runs are not part of an address, and exports have their own tests.
BUTTONS = ".dx-body button:visible:enabled:not(.dx-job *, .dx-menu *, .dx-card *, .dx-next, .dx-fold)"
FIELDS = ".dx-body input:is([type=range], [type=text]):visible:enabled"
OTHERS = ".dx-body :is(input:not([type=range], [type=text]), select, .dx-sketch):visible:not(:disabled)"


def act(page, chance):
    """One random action. Sliders and fields are used without waiting for their result."""
    if chance.random() < 2 / 3:
        control = chance.choice(page.locator(FIELDS).all())
        if control.get_attribute("type") == "range":
            control.press(chance.choice(["Home", "End", "PageUp", "PageDown", "ArrowLeft", "ArrowRight"]))
        else:
            control.fill(chance.choice(["0", "1", "0.05", "3", "12", "1e-9", "inf", "-1", "", "x"]))
            control.press("Enter")
        return
    # An answer can add, remove or disable controls, and a seed must give one walk at any speed.
    settle(page, jobs=False)
    control = chance.choice(page.locator(f"{OTHERS}, {BUTTONS}").all())
    kind = control.evaluate("(control) => control.tagName")
    if kind == "SELECT":
        control.select_option(index=chance.randrange(control.locator("option").count()))
    elif kind == "CANVAS":
        drag(page, control, *((chance.random(), chance.random()) for _ in range(3)), jobs=False)
    else:
        control.click()
    settle(page, jobs=False)


def shown(page):
    settle(page)
    values = page.locator("[data-setting] :is(input[type=text], select)").evaluate_all(
        "(all) => all.map((c) => c.value)"
    )
    return values, reading(page), curves(page)


@pytest.mark.parametrize("name", [name for name, panel in PANELS.items() if panel.plots])
def test_a_random_walk_ends_without_error_and_with_plots_that_match_the_controls(show, server, name):
    chance, logged = random.Random(name), len(server.log())
    page = show(f"panel={name}&size=100&tree_inputs=100")
    page.get_by_text("More settings").click()
    for _ in range(STEPS_A_PANEL):
        act(page, chance)
    for leftover in ("Unpin curves", "Dismiss"):
        settle(page, jobs=False)
        if page.get_by_role("button", name=leftover).is_visible():
            page.get_by_role("button", name=leftover).click()
    expect(page.get_by_text("Something went wrong")).to_have_count(0)
    # The page holds axes from earlier settings, which a link does not store. Its own link refits them.
    link = {"query": urlencode(address(page)), "fragment": page.evaluate("location.hash.slice(1)")}
    page.locator(".dx-app").evaluate("({ app }, link) => app.kernel.ask('link', link)", link)
    walked = shown(page)
    assert address(page)["panel"] == name
    # A link opens the panel anew, so nothing of the walk is left but the address.
    page = show(page.evaluate("location.search.slice(1) + location.hash"))
    page.get_by_text("More settings").click()
    assert shown(page) == walked, page.url
    assert "Traceback" not in server.log()[logged:]
