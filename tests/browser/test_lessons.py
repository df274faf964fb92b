"""The lessons as a student meets them: as pages with an answer sheet, and in JupyterLab."""

import json
import re
import shutil

import nbformat
import pymupdf
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from explorer.lessons.marks.sheets import read_sheet
from explorer.server.files import LESSONS, PACKAGE, copy_lessons
from tests.browser import servers
from tests.lessons.notebooks import FIXTURES, write_homework

FIRST = "1-hopfield-network.ipynb"
KEY = "dendrite-explorer-answers"
STORED = (FIXTURES / "answers-v1.json").read_text(encoding="utf-8")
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


def prediction(page, index=0):
    return page.get_by_role("textbox", name="Your prediction").nth(index)


def expect_predictions(page, *texts):
    for index, text in enumerate(texts):
        expect(prediction(page, index)).to_have_value(text)


def open_index(page, server):
    """Open the index once the server has run the notebooks for their exercises."""
    address = f"{server.url}lessons/"
    servers.wait_until(lambda: '"is_complete": false' not in servers.fetch(address)[1], "the exercises")
    page.goto(address)


def load_sheet(page, path):
    with page.expect_file_chooser() as asked:
        page.get_by_role("button", name="Load an answer sheet").click()
    asked.value.set_files(path)


def open_lesson(page, title):
    page.get_by_role("link", name=title).click()
    servers.wait_for_app(page)


def sheet_text(page, path, button="Download the answer sheet"):
    with page.expect_download() as started:
        page.get_by_role("button", name=button).click()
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

    answer(page, "1.4", "3", "Your answer is kept, and will be checked when")  # the server is down
    page.goto("about:blank")
    page.problems.clear()
    with servers.running(command, port, prefix="/course/") as server:
        page.goto(f"{server.url}lessons/")
        expect(page.get_by_role("listitem").first).to_contain_text("made: 1 of 5. Exercises right: 1 of 4.")
        open_lesson(page, "1. A network that remembers")
        expect(exercise(page, "1.4")[1]).to_contain_text("3 is too high.")
        page.get_by_label("Your name").fill("<i>Zoë</i>")
        printed = sheet_text(page, tmp_path / "sheet.html")
        page.get_by_role("link", name="Dashboard").click()
        page.wait_for_selector('.dx-app[data-whole="true"][data-ready="true"]')
        page.get_by_role("link", name="Lessons").click()
        expect(page.get_by_label("Your name")).to_have_value("<i>Zoë</i>")
    for words in ("<i>Zoë</i>", MARKUP, "0,75 ✓ right", "7 ✗ not right", "0.4 not checked", "3 ✗ not right"):
        assert words in printed
    assert re.search(r"Exercise 1\.1\. A picture has .* not begun: 2\. ", printed)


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
    page.get_by_role("button", name="Download the answer sheet").click()
    expect(page.get_by_text("Your name is missing")).to_be_visible()
    printed = sheet_text(page, tmp_path / "sheet.html", "Download it without a name")
    assert re.search(r"More\. .* 53 ✓ right", printed)


@pytest.fixture(scope="module")
def own_course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    write_homework(folder)
    for path in (LESSONS / FIRST, FIXTURES / "own.ipynb"):
        shutil.copy(path, folder)
    with servers.dashboard_server("--lessons", str(folder)) as server:
        server.folder = folder
        yield server


def test_own_questions_go_from_the_page_to_a_sheet_and_on_to_another_computer(new_page, own_course, tmp_path):
    page, received = new_page(own_course.url, stranger=True), []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(str(frame))))
    open_index(page, own_course)
    entry = page.locator('[data-lesson="homework.ipynb"]')
    expect(entry).to_contain_text("made: 0 of 4. Exercises right: 0 of 6.")
    expect(entry.locator("a msub")).to_be_visible()
    entry.get_by_role("link").click()
    texts = ["First", "Second", "Third", "Long. " * 200]
    for index, text in enumerate(texts):
        prediction(page, index).fill(text)
    expect_predictions(page, *texts)
    answer(page, "hw1", "1", "1 is too low. Halve")
    assert "cube 3" in "".join(received)
    assert not re.search(r"1\.765|off the plot", page.content() + "".join(received))
    answer(page, "hw1", "~1.77.", "is right.")
    choice = page.get_by_role("group", name="Exercise hw2")
    for option, words in enumerate(["That is not right.", "That is right."]):
        choice.get_by_role("radio").nth(option).check()
        choice.get_by_role("button", name="Check").click()
        expect(choice.get_by_role("status")).to_contain_text(words)
    exercise(page, "cube 2")[0].fill("1,000")
    answer(page, "last", "2", "too high")
    assert_accessible(page, context=".dx-exercise, .prose, .course, .course-bar")
    page.get_by_label("Your name").fill("Ada")
    assert "frac" not in sheet_text(page, tmp_path / "sheet.html")
    rows = read_sheet(tmp_path / "sheet.html", "").rows
    assert rows == read_sheet(FIXTURES / "sheet-v2.html", "").rows
    assert rows[3].text == texts[3].strip()

    # The lecturer renames the lesson and puts another prediction first.
    source = (own_course.folder / "homework.ipynb").read_text(encoding="utf-8")
    edited = source.replace('"1. **Predict', '"1. **Predict:** New?\\n1. **Predict')
    (own_course.folder / "homework.ipynb").unlink()
    (own_course.folder / "renamed.ipynb").write_text(edited, encoding="utf-8")
    other = new_page(own_course.url, stranger=True)
    open_index(other, own_course)
    load_sheet(other, FIXTURES / "own.ipynb")
    expect(other.get_by_text("own.ipynb is not an answer sheet.")).to_be_visible()
    load_sheet(other, FIXTURES / "sheet-v2.html")
    entry = other.locator('[data-lesson="renamed.ipynb"]')
    expect(entry).to_contain_text("made: 4 of 5. Exercises right: 2 of 6.")
    entry.get_by_role("link").click()
    expect_predictions(other, "", *texts[:3])
    expect(other.get_by_role("radio").last).to_be_checked()
    expect(other.get_by_label("Your name")).to_have_value("Ada")


def test_answers_without_ids_open_from_the_browser_and_from_a_sheet(new_page, own_course, tmp_path):
    def answers_on_the_sheet():
        sheet_text(page, tmp_path / "sheet.html")
        return [(row.name, row.text) for row in read_sheet(tmp_path / "sheet.html", "").rows]

    stored = (FIXTURES / "answers-v1-own.json").read_text(encoding="utf-8")
    page = new_page(own_course.url, stranger=True)
    open_index(page, own_course)
    page.evaluate("([key, stored]) => localStorage.setItem(key, stored)", [KEY, stored])
    page.reload()
    own = page.locator('[data-lesson="own.ipynb"]')
    expect(own).to_contain_text("made: 5 of 6. Exercises right: 1 of 1.")
    # That sheet lists one answer under two predictions that differ only in a formula.
    expected = {(row.name, row.text) for row in read_sheet(FIXTURES / "sheet-v1.html", "").rows}
    expected.remove(("4", "Lower than before"))
    assert set(answers_on_the_sheet()) >= expected

    page.evaluate("localStorage.clear()")
    page.reload()
    page.get_by_label("Your name").fill("Ben")
    load_sheet(page, FIXTURES / "sheet-v1.html")
    expect(page.get_by_text("this browser holds the answers of Ben")).to_be_visible()
    page.get_by_role("button", name="Prefer the sheet").click()
    expect(page.get_by_label("Your name")).to_have_value("Zoë O'Neill")
    expect(own).to_contain_text("made: 5 of 6. Exercises right: 1 of 1.")
    assert set(answers_on_the_sheet()) == expected


def test_the_page_says_where_a_browser_may_lose_the_answers(new_page, server):
    page = new_page(server.url, stranger=True)
    page.goto(f"{server.url}lessons/")
    page.get_by_label("Your name").wait_for()
    expect(page.locator(".course-risks")).to_have_count(0)
    page.add_init_script('Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." })')
    page.evaluate("document.body.append(Object.assign(document.createElement('iframe'), { src: location }))")
    risks = page.frame_locator("iframe").locator(".course-risks")
    expect(risks).to_contain_text(re.compile("after seven days.*inside another site"))


def run_in_jupyterlab(page, lab, path):
    page.add_init_script(path=SHIMS)  # so that the test does not depend on anywidget's two seconds
    page.goto(lab.url(path))
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()


def saved_text(page, path, *awaited):
    """Save the open notebook once its outputs have these words, and return the text of its file's outputs."""
    page.wait_for_function(
        """(words) => words.every((each) => [...jupyterapp.shell.currentWidget.context.model.cells]
             .some((cell) => JSON.stringify(cell.toJSON().outputs ?? "").includes(each)))""",
        arg=awaited,
    )
    page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    outputs = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
    return "\n".join(output.data["text/plain"] for output in outputs)


def test_a_notebook_keeps_its_answers_in_a_browser_that_holds_others(new_page, lab):
    first, handed_in = (lab.folder / name for name in ("saved-v1.ipynb", "handed in.ipynb"))
    notebook = nbformat.read(FIXTURES / first.name, 4)
    notebook.cells.append(
        nbformat.v4.new_code_cell("import ipywidgets\nipywidgets.VBox([ex.exercise('1.4')])")
    )
    nbformat.write(notebook, first)
    student = new_page(lab.server.url, height=1600, stranger=True)
    run_in_jupyterlab(student, lab, first.name)
    expect(exercise(student, "1.1")[1]).to_contain_text("0.75 is right.")
    prediction(student).fill("It falls.")
    answer(student, "1.4", "2", "is right.")
    answers = ["0,75 (right)", "<7 (not a number)", "It falls.", "2 (right)"]
    saved = saved_text(student, first, *answers)
    assert re.findall("Answer: (.*)", saved) == [*answers[:2], "(none yet)", *answers[2:]]

    shutil.copy(first, handed_in)
    marker = new_page(lab.server.url, height=400, stranger=True)  # most cells are out of view
    own = {name: {"question": "?", "text": "9", "result": "wrong"} for name in ("1.1", "1.3", "1.4")}
    held = json.dumps({"version": 1, "name": "", "predictions": {}, "exercises": own})
    marker.add_init_script(f"localStorage[{KEY!r}] ??= {held!r}")
    run_in_jupyterlab(marker, lab, handed_in.name)
    marker.wait_for_function("jupyterapp.shell.currentWidget.context.model.dirty")
    marker.locator(".dx-exercise").first.wait_for(state="attached")
    assert saved_text(marker, handed_in, *answers) == saved
    assert marker.evaluate("(key) => localStorage[key]", KEY) == held
    marker.set_viewport_size({"width": 1366, "height": 1600})
    marker.get_by_role("group", name="Exercise 1.3").get_by_role("button", name="Use it").click()
    expect(exercise(marker, "1.3")[0]).to_have_value("9")
    for page in (student, marker):  # the saved widgets have no kernel until the cells are run
        page.problems[:] = [problem for problem in page.problems if "widget model not found" not in problem]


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
    run_in_jupyterlab(page, lab, f"class/{FIRST}")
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
