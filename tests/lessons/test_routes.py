"""What the server gives out under lessons/, and what it refuses."""

import re
import sys

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from explorer.lessons.course import check_folder, read_course
from explorer.lessons.storage import answer_owner
from tests.browser import servers
from tests.lessons.notebooks import write_lesson
from tests.server import visitors

PRIVATE = "marks of the class"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course") / "my class"
    code = "print(open('greeting.txt').read())"
    write_lesson(folder / "9 première.ipynb", new_markdown_cell("# One <&> two"), new_code_cell(code))
    exercises = '# ex.exercise("1.1")\nex.exercise(\'2.1\')\nex.exercise("9.9")'
    write_lesson(folder / "10.ipynb", new_code_cell(exercises))
    for hidden in (".draft.ipynb", "keys/key.ipynb", "../beside.ipynb"):
        write_lesson(folder / hidden, new_markdown_cell(PRIVATE))
    (folder / "broken.ipynb").write_text("{")
    (folder / "greeting.txt").write_text("Hello from the folder")
    (folder / "marks.csv").write_text(PRIVATE)
    return folder


@pytest.fixture(scope="module")
def course(folder):
    with servers.dashboard_server("--lessons", str(folder), "--base-url", "/c/", prefix="/c/") as server:
        yield server


def test_a_folder_is_described_in_the_order_of_its_numbers(folder):
    first, second, broken = read_course(folder)
    assert (first.title, second.title) == ("One <&> two", "10")
    assert [question.name for question in second.questions] == ["2.1"]
    assert "broken.ipynb cannot be read" in broken.problem


def test_a_folder_without_notebooks_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"holds no \.ipynb file"):
        check_folder(tmp_path)
    with pytest.raises(ValueError, match="missing' is not a folder"):
        check_folder(tmp_path / "missing")


def test_the_index_starts_no_kernel_and_leads_to_a_lesson_that_runs_in_its_folder(course):
    status, index = servers.fetch(f"{course.url}lessons")
    assert (status, course.kernels()) == (200, [])
    assert '<a href="/c/">Dashboard</a>' in index
    (link,) = re.findall(r'<a href="([^"]+)">One &lt;&amp;&gt; two</a>', index)
    status, page = servers.fetch(f"{course.url}lessons/{link.removeprefix('./')}")
    visitors.say_goodbye(course, visitors.kernel_of(page))
    assert status == 200
    assert "Hello from the folder" in page
    assert '<a rel="next" href="./10.ipynb">' in page


def test_an_edited_lesson_needs_no_restart(course, folder):
    assert "Edited" not in servers.fetch(f"{course.url}lessons/")[1]
    write_lesson(folder / "added.ipynb", new_markdown_cell("# Edited"))
    assert "Edited" in servers.fetch(f"{course.url}lessons/")[1]
    (folder / "added.ipynb").unlink()


@pytest.mark.parametrize(
    "path", ["marks.csv", ".draft.ipynb", "keys/key.ipynb", "keys/", "..%2Fbeside.ipynb", "broken.ipynb"]
)
def test_nothing_but_the_listed_notebooks_is_served(course, path):
    status, text = servers.fetch(f"{course.url}lessons/{path}")
    assert status == 404
    assert PRIVATE not in text


def test_the_settings_for_binder_and_hubs_serve_the_same_lessons(tmp_path):
    write_lesson(tmp_path / "app.ipynb", new_code_cell("1"))
    port, settings = servers.free_port(), servers.ROOT / "binder" / "jupyter_server_config.json"
    command = [
        *(sys.executable, "-m", "jupyter_server", "--allow-root", f"--config={settings}", f"--port={port}"),
        *("--ServerApp.base_url=/user/ada/", f"--IdentityProvider.token={servers.TOKEN}"),
    ]
    signed_in = {"Authorization": f"token {servers.TOKEN}"}
    with servers.running(command, port, prefix="/user/ada/", cwd=tmp_path) as server:
        stranger = servers.fetch(f"{server.url}lessons/")[1]
        index, lesson, dashboard = (
            servers.fetch(server.url + path, headers=signed_in)[1]
            for path in ("lessons/", "lessons/2-dendritic-spikes.ipynb", "voila/render/app.ipynb")
        )
    assert "Dendritic spikes" not in stranger
    assert '<a href="/user/ada/voila/render/app.ipynb">Dashboard</a>' in index
    assert "<Exercise 2.3>" in lesson.replace(r"\u003c", "<").replace(r"\u003e", ">")
    assert '"lessonsUrl": "/user/ada/lessons/"' in dashboard


def test_answers_belong_to_the_user_on_a_hub_and_to_the_browser_on_binder(monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_USER", "ada")
    assert answer_owner() == "ada"
    monkeypatch.setenv("BINDER_LAUNCH_HOST", "https://binder.example/")
    monkeypatch.setenv("BINDER_REQUEST", "v2/gh/owner/repo/HEAD")
    assert answer_owner() == ""
