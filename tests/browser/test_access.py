import pytest
from axe_playwright_python.sync_playwright import Axe

from explorer.ui.panels import PANELS
from tests.browser.driving import field, open_panel, settle

CONTROLS = ".dx-app :is(button, input, select, summary, [tabindex='0']):not(:disabled)"


# The figures are pictures to a screen reader, and most of the page's nodes.
AXE = """async () => {
  const { violations } = await axe.run({ exclude: [[".bqplot"]] }, { resultTypes: ["violations"] });
  const grave = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return grave.map(({ id, nodes }) => [id, nodes[0].html]);
}"""
LOOKS = [("light", 1366), ("dark", 1366), ("light", 390)]


@pytest.mark.parametrize("view", [*(f"panel={name}" for name in PANELS), "tour=neuron"])
def test_axe_finds_nothing_serious(show, view):
    page = show(f"{view}&temperature=bad&size=100", reduced_motion="reduce")
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    settle(page, jobs=view in ("panel=overview", "panel=memory", "tour=neuron"))
    if view == "panel=paper":
        page.locator('tr[data-verdict="agrees"]').first.wait_for()
        page.locator('tr[data-verdict="partly"]').first.wait_for()
    page.evaluate("document.querySelectorAll('.dx-more').forEach((fold) => (fold.open = true))")
    for scheme, width in LOOKS:
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 768})
        settle(page, jobs=False)
        page.evaluate("Promise.allSettled(document.getAnimations().map((change) => change.finished))")
        assert page.evaluate(AXE) == [], (scheme, width)


@pytest.mark.parametrize("name", ["memory", "retrieval"])
def test_tab_reaches_every_control_with_a_visible_focus(show, name):
    page = show()
    open_panel(page, name)
    count = page.evaluate(
        """(selector) => {
          window.unreached = new Set([...document.querySelectorAll(selector)].filter((control) =>
            control.checkVisibility() && (control.type !== "radio" || control.checked)));
          document.addEventListener("focusin", ({ target }) =>
            getComputedStyle(target).outlineStyle !== "none" && unreached.delete(target));
          return unreached.size;
        }""",
        CONTROLS,
    )
    for _ in range(count + 10):
        page.keyboard.press("Tab")
    assert count > 30
    assert page.evaluate("[...unreached].map((control) => control.outerHTML)") == []


def test_a_slider_has_a_name_speaks_its_value_and_follows_the_keys(show):
    page = show()
    theta = page.get_by_role("slider", name="θ Dendritic threshold")
    theta.press("ArrowRight")
    assert (theta.get_attribute("aria-valuetext"), field(page, "dendritic_threshold").input_value()) == (
        "0.11",
        "0.11",
    )
    theta.press("End")
    assert theta.get_attribute("aria-valuetext") == "infinity"
