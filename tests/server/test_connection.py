"""Websockets that break, on ``voila`` with the project's ``voila.json`` and a notebook that only echoes."""

import json

import nbformat
import psutil
import pytest

from tests.browser import servers
from tests.server import visitors
from tests.server.kernel_socket import KernelSocket

# Each answer has a buffer, as the messages that draw a plot have.
ECHO = """
import comm
def echo(channel, _):
    channel.on_msg(lambda message: channel.send(message["content"]["data"], buffers=[b"plot"]))
comm.get_comm_manager().register_target("echo", echo)
"""


@pytest.fixture(scope="module")
def echoing(tmp_path_factory):
    notebook = tmp_path_factory.mktemp("echo") / "echo.ipynb"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(ECHO)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), notebook)
    with servers.voila_server(notebook, cwd=servers.ROOT, env={"DENDRITE_GRACE_SECONDS": "3600"}) as server:
        yield server
        assert "Traceback" not in server.log()


@pytest.fixture
def kernel_id(echoing):
    started = visitors.arrive(echoing)
    yield started
    visitors.say_goodbye(echoing, started)


def start_echo(page):
    page.send("comm_open", comm_id="echo", target_name="echo", data={})


def say(page, word):
    page.send("comm_msg", comm_id="echo", data={"word": word})


def next_echo(page):
    while True:
        kind, content, buffers = page.receive()
        if kind == "comm_msg":
            assert buffers == [b"plot"]
            return content["data"]["word"]


def connections(server, kernel_id):
    return json.loads(servers.fetch(f"{server.url}api/kernels/{kernel_id}")[1])["connections"]


def sockets_to_kernel(server):
    (kernel,) = server.kernels()
    ports = {one.laddr.port for one in kernel.net_connections() if one.status == psutil.CONN_LISTEN}
    return sum(
        one.raddr.port in ports for one in psutil.Process(server.process.pid).net_connections() if one.raddr
    )


def test_a_new_websocket_replaces_one_that_only_the_browser_has_lost(echoing, kernel_id):
    page = KernelSocket(echoing.url, kernel_id)
    lost = [page.open()]
    start_echo(page)
    say(page, "first")
    assert next_echo(page) == "first"
    with_one_websocket = sockets_to_kernel(echoing)

    for word in ("second", "third"):
        lost.append(page.open())
        say(page, word)
        assert next_echo(page) == word
        assert connections(echoing, kernel_id) == 1
    servers.wait_until(lambda: sockets_to_kernel(echoing) <= with_one_websocket, "the old sockets to close")

    for socket in lost:
        socket.shutdown()
    servers.wait_until(lambda: connections(echoing, kernel_id) == 0, "the kernel to count as abandoned")


def test_a_page_whose_proxy_refuses_the_binary_protocol_gets_its_plots(echoing, kernel_id):
    page = KernelSocket(echoing.url, kernel_id, protocols=())
    socket = page.open()
    start_echo(page)
    say(page, "older protocol")
    assert next_echo(page) == "older protocol"
    socket.shutdown()
