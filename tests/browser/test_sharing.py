import html
import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from explorer.ui.panels.tour import TOUR
from tests.browser import servers
from tests.browser.driving import (
    address,
    choose,
    download,
    drag,
    field,
    open_panel,
    outcomes,
    pixels,
    plotted_values,
    press,
    reading,
    settle,
    shown_text,
    type_value,
    upload,
)

FIXTURES = servers.ROOT / "tests" / "ui" / "fixtures"


def view(page):
    settle(page)
    return (
        outcomes(page),
        reading(page),
        plotted_values(page),
        [pixels(page, s) for s in ("picture", "cue", "linear")],
    )


def test_a_reload_a_link_and_a_file_bring_back_the_same_run_with_its_drawings(visit, show, tmp_path):
    page = show("panel=memory")
    settle(page)
    drag(page, page.locator('[data-screen="picture"] canvas'), (0.1, 0.1), (0.9, 0.2))
    drag(page, page.locator('[data-screen="cue"] canvas'), (0.1, 0.9), (0.9, 0.9))
    type_value(page, "temperature", 0.625)
    press(page, "New cue")
    original = view(page)
    assert (address(page)["temperature"], address(page)["seed"]) == ("0.625", "1")
    choose(page, "Share", "Copy link")
    link = shown_text(page)
    download(page, "Share", "Save set-up").save_as(saved := tmp_path / "mine.json")

    assert page.evaluate("location.href") == link  # so a reload opens the link
    assert view(visit(link.partition("?")[2])) == original
    assert view(show()) != original
    upload(page, "Share", "Open set-up", saved)
    for dismiss in page.get_by_role("button", name="Dismiss").all():  # a notice takes room from the plots
        dismiss.click()
    assert view(page) == original


def test_pictures_and_settings_survive_reset_the_tour_a_reload_and_a_link_in_the_same_tab(visit):
    page = visit("panel=memory&picture_set=own")
    names, question = page.locator(".dx-name"), page.get_by_role("dialog", name="Replace your pictures?")
    settle(page)
    drag(page, page.locator('[data-screen="picture"] canvas'), (0.1, 0.1), (0.9, 0.2))
    mine = pixels(page, "picture")
    press(page, "Reset")
    choose(page, "Add pictures", "A blank picture")
    expect(question).to_contain_text("You would lose this picture")
    page.keyboard.press("Escape")
    settle(page)
    expect(names).to_have_text(["cat", "tree", "key"])
    choose(page, "Add pictures", "A blank picture")
    press(page, "Keep mine, and add the new picture")
    expect(names).to_have_text(["drawing 1", "drawing 2"])
    press(page, "Reset")
    choose(page, "Add pictures", "A blank picture")
    press(page, "Replace mine")
    type_value(page, "temperature", 0.625)
    before_tour = address(page)

    press(page, "Take the 5-minute tour")
    address(page)
    page.reload()
    servers.wait_for_app(page)
    press(page, "Leave the tour")
    assert address(page) == before_tour
    for _ in range(2):
        press(page, "Undo")
    page.get_by_label("Set", exact=True).select_option("own")
    settle(page)
    assert pixels(page, "picture") == mine

    address(page)
    link = page.evaluate("location.href")
    drag(page, page.locator('[data-screen="picture"] canvas'), (0.1, 0.9), (0.9, 0.9))
    page.wait_for_function("(link) => location.href !== link", arg=link)
    assert pixels(page, "picture") != mine
    page.goto(link)  # it differs only after the #
    expect(page.locator(".dx-notices")).to_contain_text("This link has replaced My pictures")
    settle(page)
    assert pixels(page, "picture") == mine


def test_back_and_forward_change_the_panel_or_the_step_and_keep_the_values(show):
    page = show()
    assert address(page)["panel"] == "overview"
    for name in ("threshold", "retrieval"):
        open_panel(page, name)
        assert address(page)["panel"] == name
    type_value(page, "spike_strength", 2)
    for step, name in (("back", "threshold"), ("back", "overview"), ("forward", "threshold")):
        page.evaluate(f"history.{step}()")
        expect(page.locator(".dx-app")).to_have_attribute("data-panel", name)
        settle(page)
        assert address(page)["spike_strength"] == "2"

    first, second, *_ = TOUR
    assert address(show(f"tour={first}"))["tour"] == first
    press(page, "Next")
    assert address(page)["tour"] == second
    page.evaluate("history.back()")
    expect(page.locator('.dx-steps [aria-current="step"]')).to_have_text("1")


def test_the_version_1_link_opens_and_its_names_stay_text(show):
    page = show((FIXTURES / "link-v1.txt").read_text().strip().removeprefix("?"))
    settle(page)
    assert page.locator(".dx-name").all_inner_texts() == ["<b>left</b>", "θ & co"]
    assert (pixels(page, "picture"), field(page, "dendritic_threshold").input_value()) == ("###...", "∞")


def test_a_bad_value_in_a_link_falls_back_with_a_note(visit):
    page = visit("panel=retrieval&temperature=<script>&branches=3")
    expect(page.locator(".dx-notices")).to_contain_text("got '<script>'. Its default, 1, is used.")
    assert (address(page)["temperature"], address(page)["branches"]) == ("1", "3")


def test_the_embedding_code_shows_one_panel_without_the_navigation(show, visit):
    page = show("panel=threshold&spike_strength=0.5")
    choose(page, "Share", "Embed this panel")
    code = shown_text(page)
    source = html.unescape(re.fullmatch(r'<iframe src="([^"]+)".*></iframe>', code)[1])
    sentence = reading(page)

    embedded = visit(source.partition("?")[2])
    assert reading(embedded) == sentence
    expect(embedded.locator(".dx-bar, button.dx-next, .dx-notices p")).to_have_count(0)
    type_value(embedded, "spike_strength", 2)
    view = address(embedded)
    assert (view.pop("embed"), view["spike_strength"]) == ("1", "2")  # so a reload stays embedded
    link = embedded.get_by_role("link", name="Open in Dendrite Explorer")
    link.focus()
    assert dict(parse_qsl(urlsplit(link.get_attribute("href")).query)) == view
