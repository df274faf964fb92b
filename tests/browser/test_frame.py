"""What all panels share: the column on a phone, axes that hold still, and a sentence's table."""

import re

import pytest
from playwright.sync_api import expect

from explorer.ui.panels import PANELS
from explorer.ui.panels.common.sentences import literal, table
from tests.browser import servers
from tests.browser.driving import field, open_panel, press, settle, slider, type_value

PHONE = {"width": 390, "height": 844}
IS_ON_TOP = """(element) => {
  const { left, width, top, bottom } = element.getBoundingClientRect();
  return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint(left + width / 2, y)));
}"""
FITS_WITH_CLEAR_TICKS = """(root) => {
  const boxes = [...root.querySelectorAll(".dx-card .tick text")].map((tick) => tick.getBoundingClientRect());
  const ticks = boxes.filter((box) => box.width);
  const touch = (a, b) =>
    a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const clear = ticks.length >= 16 && !ticks.some((one) => ticks.some((other) => touch(one, other)));
  return clear && root.scrollHeight <= root.clientHeight;
}"""


@pytest.mark.parametrize("name", [name for name, panel in PANELS.items() if panel.prompts])
def test_on_a_phone_a_prompt_shows_its_words_its_slider_and_what_it_changes(show, name):
    page, prompt = show(f"panel={name}&size=100", **PHONE), PANELS[name].prompts[0]
    page.get_by_role("button", name=prompt.text).click()
    settle(page, jobs=False)
    words = page.locator(".dx-prompt-above")
    expect(words).to_contain_text(prompt.text)
    assert words.evaluate(IS_ON_TOP)
    for setting in [one for one in prompt.sliders if one in PANELS[name].controls][:1]:
        expect(slider(page, setting)).to_be_in_viewport()
    watched = ".dx-to-watch .dx-figure" if prompt.watch else '[data-screen="linear"] canvas, .dx-figure'
    expect(page.locator(watched).first).to_be_in_viewport(ratio=0.5)


def test_on_a_phone_one_slider_stays_in_reach_and_covers_no_button(show):
    page = show(**PHONE)
    expect(page.locator(".dx-sidebar [type=range]:visible")).to_have_count(1)
    page.locator('[data-picks="spike_strength"]').click()
    type_value(page, "spike_strength", 0.5)  # waits for the result, whose sentence moves the buttons down
    expect(page.locator('[data-picks="spike_strength"]')).to_have_text("D 0.5")
    page.locator(".dx-card:visible").last.scroll_into_view_if_needed()
    assert field(page, "spike_strength").evaluate(IS_ON_TOP)
    for edge in ("start", "end"):
        restart = page.get_by_role("button", name="Restart")
        restart.evaluate("(button, block) => button.scrollIntoView({ block })", edge)
        assert restart.evaluate(IS_ON_TOP), edge


@pytest.mark.parametrize(("width", "height"), [(390, 720), (844, 340)])
def test_a_phone_shows_a_slider_with_both_pictures_and_the_slider_holds_still(show, width, height):
    page = show(width=width, height=height)
    settle(page)
    for network in ("linear", "dendritic"):
        expect(page.locator(f'[data-screen="{network}"]')).to_be_in_viewport(ratio=1)
    place, sentence = slider(page, "temperature").bounding_box(), page.locator(".dx-words").bounding_box()
    type_value(page, "temperature", 0.625)
    assert page.locator(".dx-words").bounding_box()["height"] > sentence["height"]
    assert slider(page, "temperature").bounding_box() == place
    page.locator(".dx-card:visible").last.scroll_into_view_if_needed()
    expect(slider(page, "temperature")).to_be_in_viewport(ratio=1)

    show("tour=neuron", width, height).evaluate("scrollTo(0, 0)")
    settle(page)
    for part in (slider(page, "spike_strength"), page.locator('[data-screen="dendritic"] canvas')):
        expect(part).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("width", [1366, 1310, 1160, 390])
def test_the_navigation_fits_with_the_longest_title(show, width):
    longest = max(PANELS.values(), key=lambda panel: len(panel.title))
    page = show(f"panel={longest.name}", width=width)
    assert not page.locator(".dx-bar > :visible, .dx-bar nav > :visible").evaluate_all(
        "(parts) => parts.some((part) => part.scrollWidth > part.clientWidth + 1)"
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_presenting_fits_the_screen_and_answers_to_a_clicker(show):
    page = show(width=1920, height=1080)
    root, chooser = page.locator(".dx-app"), page.locator(".dx-present-tools .dx-menu")
    press(page, "Present")
    chooser.locator("summary").click()
    page.get_by_label("The sentence").check()
    page.keyboard.press("Escape")
    expect(chooser).not_to_have_attribute("open", "")
    expect(root).to_have_class(re.compile("dx-presenting"))
    type_value(page, "temperature", 0.625)  # the sentence gets longer
    servers.wait_until(lambda: root.evaluate(FITS_WITH_CLEAR_TICKS), "the plots to fit", seconds=30)

    slider(page, "temperature").press("PageDown")
    expect(root).to_have_attribute("data-panel", "memory")
    expect(field(page, "temperature")).to_have_value("0.625")
    press(page, "Tour")
    page.keyboard.press("PageDown")
    expect(page.locator('.dx-steps [aria-current="step"]')).to_have_text("2")
    page.keyboard.press("Escape")
    expect(root).not_to_have_class(re.compile("dx-presenting"))


def test_a_plot_says_when_its_axis_changes(show):
    page = show("panel=retrieval&spike_strength=0.8")
    page.evaluate("""() => {
      const note = document.querySelector(".dx-x-label .dx-axis-note");
      window.axisNotes = new Set();
      const record = () => note.hidden || axisNotes.add(note.textContent);
      new MutationObserver(record).observe(note, { childList: true });
    }""")
    type_value(page, "spike_strength", 0.5)
    assert page.evaluate("[...axisNotes]") == []
    type_value(page, "spike_strength", 3)
    assert page.evaluate("[...axisNotes]") == ["extended"]


def test_a_map_that_fills_its_empty_frame_is_no_change_of_axes(show):
    page = show("panel=threshold")
    page.locator(".dx-app").evaluate("""(root) => {
      window.sawAxisNote = false;
      const record = () => (sawAxisNote ||= root.querySelector(".dx-axis-note:not([hidden])") !== null);
      new MutationObserver(record).observe(root, { subtree: true, attributeFilter: ["hidden"] });
    }""")
    open_panel(page, "tree")
    expect(page.locator(".dx-card .heatmap:visible")).to_have_count(2)
    assert not page.evaluate("sawAxisNote")


def test_a_table_is_a_table_whose_text_stays_text_also_when_presenting(show):
    name = "<b>a|b</b> **my_ab** \\"
    sentence = "Words." + table("Overlaps", ["Picture", "m_c"], [[literal(name), 0.5]])
    page = show("panel=threshold")
    press(page, "Present")
    try:
        page.locator(".dx-app").evaluate(
            "({ app }, sentence) => app.showSentence({ ...app.status, sentence })", sentence
        )
        shown = page.get_by_role("table", name="Overlaps")
        expect(shown.get_by_role("columnheader")).to_have_text(["Picture", "mc"])
        expect(shown.get_by_role("rowheader")).to_have_text(name)
        expect(shown.get_by_role("cell")).to_have_text("0.5")
    finally:
        press(page, "Exit")
