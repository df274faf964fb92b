"""Kernels forked from one warm process, and kernels that start as new processes."""

import json
import re
import sys
from html import unescape

import nbformat
import psutil
import pytest

from explorer.server import limits
from tests.browser import servers
from tests.server import visitors

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its kernels")

# Prints what the kernel finds, and then leaves marks that the next visitor must not find.
REPORT = """
import json, os, random, sys, ipywidgets, numpy, explorer
print(json.dumps({
    "query": os.environ["QUERY_STRING"],
    "marks": [os.environ.get("MARK"), vars(explorer).get("mark")],
    "widgets": len(ipywidgets.widgets.widget._instances),
    "draws": [random.random(), numpy.random.random(), numpy.random.default_rng().random()],
    "pid": os.getpid(),
    "session": os.getsid(0),
    "folder": os.getcwd(),
    "warm": "numba" in sys.modules,
}))
os.environ["MARK"] = explorer.mark = "left behind"
slider = ipywidgets.IntSlider()
"""


@pytest.fixture(scope="module")
def reporting(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forking")
    with servers.notebook_server(folder, cells=[nbformat.v4.new_code_cell(REPORT)]) as server:
        yield server


def report(server, query=""):
    page = servers.fetch(f"{server.url}?{query}")[1]
    found = json.loads(unescape(re.search(r'(?s)<pre class="printed[^>]*>(.*?)</pre>', page)[1]))
    return found | {"id": visitors.kernel_of(page)}


def test_forked_visitors_share_no_environment_state_or_random_numbers(reporting, tmp_path_factory):
    long_query = "pictures=" + "x" * 60_000
    first, second = report(reporting, long_query), report(reporting, "temperature=2")
    assert (first["query"], second["query"]) == (long_query, "temperature=2")
    assert len({*first["draws"], *second["draws"]}) == 6
    for found in (first, second):
        assert found["warm"]
        assert (found["marks"], found["widgets"]) == ([None, None], 0)
        assert found["session"] == found["pid"]
        assert found["folder"].startswith(str(tmp_path_factory.getbasetemp()))

    warm = psutil.Process(first["pid"]).parent()
    assert warm.num_threads() == 1
    assert warm.num_fds() == 4  # the three standard streams, and the server's requests


def test_a_killed_warm_process_ends_no_kernel_and_stops_no_visitor(reporting):
    seated = report(reporting)
    kernel = psutil.Process(seated["pid"])
    warm = kernel.parent()
    warm.kill()
    servers.wait_until(lambda: not servers.is_running(warm), "the warm process to end")

    assert report(reporting)["warm"]
    connection = visitors.connect(reporting, seated["id"])
    visitors.send(connection, "comm_info_request")
    visitors.wait_for(connection, "comm_info_reply")
    connection.close()
    assert visitors.say_goodbye(reporting, seated["id"]) == 204
    servers.wait_until(lambda: not servers.is_running(kernel), "the kernel to end")


def test_visitors_are_served_when_the_warm_process_cannot_start(tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('this numba is broken')")
    cells = [nbformat.v4.new_code_cell(REPORT)]
    with servers.notebook_server(tmp_path, cells=cells, env={"PYTHONPATH": str(tmp_path)}) as server:
        assert [report(server)["warm"] for _ in range(2)] == [False, False]
        assert server.log().count("ImportError: this numba is broken") == 1
        assert "could not be forked" in server.log()


@pytest.mark.parametrize(
    ("system", "choice", "forks"),
    [("linux", "", True), ("linux", "0", False), ("darwin", "", False), ("win32", "1", False)],
)
def test_only_linux_forks(monkeypatch, system, choice, forks):
    monkeypatch.setenv("DENDRITE_FORK_KERNELS", choice)
    monkeypatch.setattr(sys, "platform", system)
    assert limits.forks_kernels() is forks
