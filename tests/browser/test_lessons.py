"""The lessons as a student meets them: as pages with an answer sheet, and in JupyterLab."""

import json
import re

import nbformat
import pymupdf
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from explorer.server.files import PACKAGE, copy_lessons
from tests.browser import servers

FIRST = "1-hopfield-network.ipynb"
KEY = "dendrite-explorer-answers"
STORED = (servers.ROOT / "tests" / "lessons" / "fixtures" / "answers-v1.json").read_text(encoding="utf-8")
SHIMS = PACKAGE / "server" / "jupyter" / "voila" / "templates" / "dendrite" / "shims.js"
MARKUP = "<b>Yes</b> **T_c** $x$ & more"


def exercise(page, name):
    card = page.get_by_role("group", name=f"Exercise {name}")
    return card.get_by_role("textbox"), card.get_by_role("status")


def answer(page, name, reply, words):
    field, feedback = exercise(page, name)
    field.clear()
    expect(feedback).to_be_empty()
    field.press_sequentially(reply)
    field.press("Enter")
    expect(feedback).to_contain_text(words)


def prediction(page):
    return page.get_by_role("textbox", name="Your prediction").first


def open_lesson(page, title):
    page.get_by_role("link", name=title).click()
    servers.wait_for_app(page)


def sheet_text(page, path):
    with page.expect_download() as started:
        page.get_by_role("button", name="Download the answer sheet").click()
    started.value.save_as(path)
    sheet = page.context.browser.new_page(java_script_enabled=False, offline=True)
    sheet.set_content(path.read_text(encoding="utf-8"))
    with pymupdf.open(stream=sheet.pdf(format="A4", path=path.with_suffix(".pdf"))) as printed:
        words = " ".join(word for paper in printed for word in paper.get_text().split())
    sheet.close()
    return words


def try_the_first_panel(page):
    panel = page.locator('.dx-app[data-panel="memory"]').first
    outcome = panel.locator('[data-screen="linear"] .dx-caption')
    expect(outcome).to_have_text(re.compile(r"recalled, m\s=\s1\.00"))
    damage = panel.get_by_role("textbox", name="Damage to the cue")
    damage.fill("0.8")
    damage.press("Enter")
    expect(outcome).to_contain_text("inverted")
    panel.get_by_role("button", name="Reset").click()
    expect(damage).to_have_value("0.2")


def answer_wrongly_then_rightly(page):
    card, (field, _) = page.get_by_role("group", name="Exercise 1.1"), exercise(page, "1.1")
    for reply, words in [
        ("<b>a</b> **b**", "“<b>a</b> **b**” cannot be read as one number."),
        ("0.3", "0.3 is too low."),
        ("0.875", "That is the fraction of pixels that agree."),
    ]:
        answer(page, "1.1", reply, words)
        expect(field).to_have_attribute("aria-invalid", "true")
    assert "0.75" not in card.inner_text()
    answer(page, "1.1", "0,75", "0.75 is right.")
    expect(field).to_have_attribute("aria-invalid", "false")
    card.locator("summary").press("Enter")
    expect(card.get_by_text("896 pixels agree")).to_be_visible()


def assert_accessible(page, **options):
    results = Axe().run(page, **options)
    assert not results.response["violations"], results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_from_the_printed_address_across_a_restart_to_a_printed_sheet(new_page, tmp_path):
    port = servers.free_port()
    command = [*servers.COMMAND, "--no-browser", "--port", str(port), "--base-url", "/course/"]
    with servers.running(command, port, prefix="/course/") as server:
        servers.wait_until(lambda: "lessons/" in server.log(), "the address")
        page = new_page(server.url, width=390, stranger=True, color_scheme="dark", reduced_motion="reduce")
        page.goto(re.search(r"http\S+lessons/", server.log())[0])
        open_lesson(page, "1. A network that remembers")
        prediction(page).fill(MARKUP)
        try_the_first_panel(page)
        answer_wrongly_then_rightly(page)
        answer(page, "1.2", "7", "too high")
        exercise(page, "1.3")[0].fill("0.4")
        assert_accessible(page, context=".dx-exercise, .prose, .course, .course-bar")
        page.reload()
        expect(exercise(page, "1.1")[1]).to_contain_text("0.75 is right.")
        expect(prediction(page)).to_have_value(MARKUP)
        assert not page.problems

    exercise(page, "1.4")[0].fill("3")  # while the server is down
    page.goto("about:blank")
    page.problems.clear()
    with servers.running(command, port, prefix="/course/") as server:
        page.goto(f"{server.url}lessons/")
        expect(page.get_by_role("listitem").first).to_contain_text("made: 1 of 5. Exercises right: 1 of 4.")
        open_lesson(page, "4. Memory under noise")
        prediction(page).fill("A few pixels flicker.")
        answer(page, "4.1", "73%", "is right.")
        page.get_by_label("Your name").fill("<i>Zoë</i>")
        printed = sheet_text(page, tmp_path / "sheet.html")
        page.get_by_role("link", name="Dashboard").click()
        page.wait_for_selector('.dx-app[data-whole="true"][data-ready="true"]')
        page.get_by_role("link", name="Lessons").click()
        expect(page.get_by_label("Your name")).to_have_value("<i>Zoë</i>")
    for words in ("<i>Zoë</i>", MARKUP, "0,75 ✓ right", "7 ✗ not right", "0.4 not checked", "3 not checked"):
        assert words in printed
    assert re.search(r"Exercise 4\.1\. A neuron's somatic input .* 73% ✓ right .* not begun: 2\. ", printed)


def test_stored_answers_open_whole_and_are_cleared_in_every_tab(new_page, server, tmp_path):
    page, other = new_page(server.url), new_page(server.url)
    other.goto(f"{server.url}lessons/")
    other.evaluate("([key, stored]) => localStorage.setItem(key, stored)", [KEY, STORED])
    other.reload()
    page.goto(f"{server.url}lessons/")
    page.bring_to_front()
    printed, stored = sheet_text(page, tmp_path / "sheet.html"), json.loads(STORED)
    for entry in [*stored["predictions"].values(), *stored["exercises"].values()]:
        assert entry["text"] in printed
    expect(page.get_by_role("listitem").first).to_contain_text("made: 1 of 5. Exercises right: 1 of 4.")
    assert_accessible(page)

    for choice, name in (("Keep them", stored["name"]), ("Yes, clear them", "")):
        page.get_by_role("button", name="Clear all answers").click()
        page.get_by_role("button", name=choice).click()
        expect(other.get_by_label("Your name")).to_have_value(name)
    assert page.evaluate("(key) => localStorage.getItem(key)", KEY) is None
    expect(page.get_by_role("listitem").first).to_contain_text("made: 0 of 5. Exercises right: 0 of 4.")


@pytest.mark.parametrize(
    ("stored", "is_kept"),
    [('{"version": 2}', False), ("{", True), ('{"version": 1, "name": 5, "exercises": {"1.1": 3}}', True)],
)
def test_newer_answers_are_left_alone_and_damaged_ones_do_no_harm(new_page, server, stored, is_kept):
    page = new_page(server.url, stranger=True)
    page.add_init_script(f"localStorage.setItem({KEY!r}, {stored!r})")
    page.goto(f"{server.url}lessons/")
    page.get_by_label("Your name").fill("Ada")
    assert ("Ada" in page.evaluate("(key) => localStorage.getItem(key)", KEY)) == is_kept
    assert ("will not be kept" in page.inner_text("body")) != is_kept


def test_a_lesson_works_where_the_browser_refuses_storage(new_page, server, tmp_path):
    page = new_page(server.url)
    page.add_init_script("""Object.defineProperty(window, "localStorage", {
      get() { throw new DOMException("Access is denied", "SecurityError") } })""")
    page.goto(f"{server.url}lessons/2-dendritic-spikes.ipynb")
    answer(page, "2.1", "53", "is right.")
    prediction(page).fill("More.")
    expect(page.locator("#not-kept")).to_contain_text("your answers will not be kept")
    assert re.search(r"More\. .* 53 ✓ right", sheet_text(page, tmp_path / "sheet.html"))


def test_lesson_one_in_jupyterlab_is_saved_with_its_answers(new_page, lab):
    copy_lessons(lab.folder / "class")

    def saved_exercise():
        try:
            cells = nbformat.read(lab.folder / "class" / FIRST, 4).cells
        except nbformat.reader.NotJSONError:  # it is being written
            return ""
        (cell,) = (cell for cell in cells if cell.source == 'ex.exercise("1.1")')
        return cell.outputs[-1].data["text/html"] if cell.outputs else ""

    def save_from_the_box(words):
        expect(page.locator(".dx-saved-exercise").first).to_contain_text(words)
        exercise(page, "1.1")[0].press("Control+s")
        servers.wait_until(
            lambda: words in saved_exercise(), "the save", 30, lambda _: page.wait_for_timeout(100)
        )

    # Tall, as JupyterLab draws only the cells in view.
    page = new_page(lab.server.url, height=6000, stranger=True, reduced_motion="reduce")
    page.add_init_script(path=SHIMS)  # so that the test does not depend on anywidget's two seconds
    page.goto(lab.url(f"class/{FIRST}"))
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    try_the_first_panel(page)
    prediction(page).press_sequentially("a dd m y 1")  # each is a shortcut outside a box
    answer_wrongly_then_rightly(page)
    save_from_the_box("0,75")
    assert re.search(r"A picture has 1024 pixels.*0,75</code> \(right\)", saved_exercise())

    expect(prediction(page)).to_have_value("a dd m y 1")
    # As after a reload, JupyterLab no longer knows which outputs the kernel may update.
    page.evaluate(
        "jupyterapp.shell.currentWidget.sessionContext.session.kernel._displayIdToParentIds.clear()"
    )
    answer(page, "1.1", "0.5", "too low")
    save_from_the_box("0.5")
