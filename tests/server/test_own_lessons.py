"""A lecturer's own lesson behaves on the server as it does in Jupyter."""

import html
import http.client
import re
from urllib.parse import urlsplit

import nbformat
import pytest
import websocket
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.browser import servers
from tests.server import visitors

PRIVATE = "marks of the class"
TEXT = """# Pictures

<img src="pic.png" width="200"> ![](img/my%20pic.png) ![](./img/../figure.svg?v=2) <img src='linked.png'>

[Handout](<hand out.pdf#page=2>) [notes][1] <video poster="übung.png"></video> [folder](img) [lost](lost.pdf)

![](attachment:my%20paste.png) <img src="attachment:my paste.png"> ![](attachment:gone.png)

[outside](../outside.txt) [hidden](.hidden.txt) [root](/marks.csv) [site](http://localhost/marks.csv)
`<img src="marks.csv">` <!-- [old](marks.csv) <a href="marks.csv"> --> <a href="http://[">broken</a>

[1]: notes.txt
"""
SHOWN = ["pic.png", "img/my pic.png", "figure.svg", "hand out.pdf", "notes.txt", "übung.png", "hint.png"]
LESSONS = {
    "pictures": [
        new_markdown_cell(TEXT, attachments={"my paste.png": {"image/png": "cGFzdGVk"}}),
        new_code_cell("from IPython.display import *\nImage(url='out' + 'put.png')  # <img src='marks.csv'>"),
        new_code_cell("Markdown('[data](data.csv)')"),
        new_code_cell("texts = dict(hint='![](hint.png)', note='![](marks.csv)')"),
    ],
    "imports": [
        new_code_cell(
            "import mymodel, yaml, jedi, random\nprint(mymodel.NAME, yaml.safe_load('[1]'), end='')"
        ),
        new_code_cell("from bqplot import *\nfrom bqplot import Radar as same\nprint(Radar is same)"),
        new_code_cell("print('10%', end='', flush=True)\nprint('\\rdone', end='', flush=True)\nprint('.')"),
        new_code_cell("6 * 7"),
        new_code_cell("print(Out[4], random.Random.__module__)"),
        new_code_cell("import matplotlib.pyplot as plt\nplt.plot([1, 2]);"),
    ],
    "failing": [
        new_markdown_cell("# Failing"),
        new_code_cell("answer = 1"),
        new_code_cell(""),
        new_code_cell("print('before')\nsecret_answer = 1 / 0"),
        new_markdown_cell("Later text"),
        new_code_cell("int('a')", metadata={"tags": ["raises-exception"]}),
        new_code_cell("print('after')"),
    ],
    "crashing": [
        new_code_cell("import os\nos._exit(1)"),
        new_code_cell("1"),
        new_markdown_cell("Later text"),
    ],
    "endless": [new_code_cell("import time\ntime.sleep(3600)")],
    "callback": [
        new_code_cell(
            "import comm\nline = comm.create_comm(comm_id='line', target_name='test')\n"
            "line.on_msg(lambda _: get_ipython().showtraceback((KeyError, KeyError('in a widget'), None)))"
        )
    ],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own") / "my class"
    (folder / "img").mkdir(parents=True)
    for name, cells in LESSONS.items():
        nbformat.write(new_notebook(cells=cells), folder / f"{name}.ipynb")
    for name in [*SHOWN, "output.png", "data.csv", "../linked.png"]:
        (folder / name).write_text(f"This is {name}", encoding="utf-8")
    for name in ["marks.csv", ".hidden.txt", "../outside.txt", "img/other.png"]:
        (folder / name).write_text(PRIVATE)
    (folder / "linked.png").symlink_to(folder.parent / "linked.png")
    (folder / "mymodel.py").write_text(f"NAME = 'beside'  # {PRIVATE}")
    (folder / "random.py").write_text("raise ImportError")
    return folder


@pytest.fixture(scope="module")
def course(folder):
    flags = ["--lessons", str(folder), "--base-url=/c/", "--max-visitors=2"]
    with servers.dashboard_server(*flags, prefix="/c/", env={"MPLBACKEND": ""}) as server:
        yield server


def get(course, path):
    return servers.fetch(f"{course.url}lessons/{path.replace(' ', '%20').replace('ü', '%C3%BC')}")


def read(course, lesson):
    """Return a lesson's page, and what the server logged meanwhile."""
    earlier = len(course.log())
    status, page = get(course, f"{lesson}.ipynb")
    assert (status, "</html>" in page) == (200, True)
    visitors.say_goodbye(course, visitors.kernel_of(page))
    return page, course.log()[earlier:]


def printed(page):
    return [html.unescape(text).strip() for text in re.findall(r'(?s)<pre class="printed[^>]*>(.*?)<', page)]


def test_a_lesson_of_code_alone_imports_and_prints_as_in_jupyter_and_has_its_links(course):
    page, log = read(course, "imports")
    assert (printed(page), "ERROR" in log) == (["beside [1]", "True", "done.", "42 random"], False)
    assert '"image/png"' in page
    for link in ('href="/c/lessons/"', 'rel="prev" href="./failing.ipynb"', 'href="./pictures.ipynb"'):
        assert link in page


def test_a_failing_cell_is_logged_and_named_and_the_lesson_goes_on(course, folder):
    page, log = read(course, "failing")
    assert re.findall(r"cell \[(\d+)\]", page) == ["2"]
    assert printed(page) == ["before", "ValueError: invalid literal for int() with base 10: 'a'", "after"]
    assert "Later text" in page
    assert not re.search("secret_answer|ZeroDivisionError|show_tracebacks", page)
    assert f"{folder / 'failing.ipynb'}: cell [2] failed." in log
    assert re.search(r"(?s)In\[2\], line 2.*secret_answer = 1 / 0.*ZeroDivisionError", log)
    assert "ValueError" not in log


def test_a_cell_that_kills_its_kernel_is_logged_and_the_text_still_comes(course):
    page, log = read(course, "crashing")
    assert (re.findall(r"cell \[(\d+)\]", page), "Later text" in page) == (["1"], True)
    assert "crashing.ipynb: cell [1] did not finish" in log


def test_an_error_in_a_widgets_function_is_logged(course):
    kernel_id = visitors.kernel_of(get(course, "callback.ipynb")[1])
    connection = visitors.connect(course, kernel_id, query="&received=0&sent=0")
    visitors.send(connection, "comm_msg", comm_id="line", data={})
    servers.wait_until(lambda: "in a widget" in course.log(), "the error to be logged")
    connection.close()
    visitors.say_goodbye(course, kernel_id)


@pytest.mark.parametrize("name", SHOWN)
def test_a_file_that_the_text_refers_to_is_served(course, name):
    assert get(course, name) == (200, f"This is {name}")


def test_pasted_and_linked_pictures_and_the_files_of_outputs_are_shown(course):
    page, log = read(course, "pictures")
    assert (page.count('src="data:image/png;base64,cGFzdGVk"'), "ERROR" in log) == (2, False)
    assert [get(course, name)[0] for name in ("output.png", "data.csv", "linked.png")] == [200] * 3
    assert get(course, "marks.csv")[0] == 404


@pytest.mark.parametrize(
    "name",
    [
        *("marks.csv", "mymodel.py", ".hidden.txt", "img", "img/", "img/other.png", "lost.pdf"),
        *("..%2Foutside.txt", "img/..%2Fmarks.csv", "pic.png/..%2Fmarks.csv", "%00"),
    ],
)
def test_no_other_file_is_served(course, name):
    status, page = get(course, name)
    assert (status, PRIVATE in page, 'href="/c/lessons/"' in page) == (404, False, True)


def test_a_handout_is_served_as_it_is_now_and_only_while_a_lesson_refers_to_it(course, folder):
    lesson, handout = folder / "week 2.ipynb", folder / "key.txt"
    nbformat.write(new_notebook(cells=[new_markdown_cell("[key](key.txt)")]), lesson)
    for text in ("draft", "corrected"):
        handout.write_text(text)
        assert get(course, "key.txt") == (200, text)
    lesson.unlink()
    assert get(course, "key.txt")[0] == 404


def test_visitors_who_hang_up_leave_no_seat_taken_and_nothing_in_the_log(course):
    earlier = len(course.log())
    for _ in range(2):
        with visitors.loading(course, "lessons/endless.ipynb") as (_, ended):
            pass
        servers.wait_until(lambda: not course.kernels(), "the kernel to end", 60)
    for _ in range(3):  # these do not even wait for the answer
        request = http.client.HTTPConnection(urlsplit(course.url).netloc)
        request.request("GET", "/c/lessons/endless.ipynb")
        request.close()
    with pytest.raises(websocket.WebSocketBadStatusException, match="404"):
        visitors.connect(course, ended)
    assert not visitors.alive(course, ended)

    seated = []

    def take_both_seats():
        status, page = get(course, "callback.ipynb")
        seated.extend([visitors.kernel_of(page)] if status == 200 else [])
        return len(seated) == 2

    servers.wait_until(take_both_seats, "both seats", 60)  # a seat that is kept lasts two minutes
    for kernel_id in seated:
        visitors.say_goodbye(course, kernel_id)
    assert not re.search(f"Traceback|ERROR|{ended}", course.log()[earlier:])
