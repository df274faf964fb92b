"""Websockets that break, on ``voila`` with the project's ``voila.json`` and a notebook that only echoes."""

import json
import random

import nbformat
import psutil
import pytest
import websocket

from explorer.server.resumable import MOST_UNCONFIRMED_BYTES
from tests.browser import servers
from tests.server import visitors
from tests.server.kernel_socket import PROTOCOL, ConnectionEndedError, KernelSocket, ResumingSocket

# Each answer has a buffer, as the messages that draw a plot have.
ECHO = """
import comm
def echo(channel, _):
    def answer(message):
        data = message["content"]["data"]
        channel.send(data, buffers=[b"plot" * data.get("plots", 1)])
    channel.on_msg(answer)
comm.get_comm_manager().register_target("echo", echo)
"""


@pytest.fixture(scope="module")
def echoing(tmp_path_factory):
    folder, cells = tmp_path_factory.mktemp("echo"), [nbformat.v4.new_code_cell(ECHO)]
    with servers.notebook_server(folder, cells=cells, env={"DENDRITE_GRACE_SECONDS": "3600"}) as server:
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


@pytest.mark.parametrize("protocols", [[PROTOCOL], []], ids=["current protocol", "older protocol"])
def test_every_message_arrives_once_and_in_order_wherever_the_breaks_fall(echoing, kernel_id, protocols):
    page, chance = ResumingSocket(echoing.url, kernel_id, protocols=protocols), random.Random(0)
    sockets, heard = [page.open()], []
    start_echo(page)
    for number in range(60):
        say(page, number)
        while len(heard) <= number and chance.random() < 0.4:
            heard.append(next_echo(page))
        if chance.random() < 0.4:
            if chance.random() < 0.5:  # otherwise the server's end stays open
                page.socket.shutdown()
            sockets.append(page.open())
    say(page, "last")
    while "last" not in heard:
        heard.append(next_echo(page))
    assert heard == [*range(60), "last"]
    assert connections(echoing, kernel_id) == 1

    for socket in sockets:
        socket.shutdown()
    servers.wait_until(lambda: connections(echoing, kernel_id) == 0, "the kernel to count as abandoned")


def test_an_attempt_that_the_network_delayed_does_not_end_the_connection(echoing, kernel_id):
    page = ResumingSocket(echoing.url, kernel_id)
    first = page.open()
    start_echo(page)
    say(page, "before")
    assert next_echo(page) == "before"
    second = page.open()  # this confirms what was received, so the server forgets it
    page.poll()
    delayed = KernelSocket.open(page, "&received=0&sent=0")
    with pytest.raises(websocket.WebSocketConnectionClosedException):
        page.poll()
    page.open()
    say(page, "after")
    assert next_echo(page) == "after"
    for socket in (first, second, delayed, page.socket):
        socket.shutdown()


def read_to_the_end(page):
    with pytest.raises(ConnectionEndedError):
        any(page.receive() is None for _ in range(100))
    page.socket.shutdown()


def test_a_page_is_told_when_its_kernel_has_ended_and_no_socket_is_left(echoing, kernel_id):
    page = ResumingSocket(echoing.url, kernel_id)
    page.open()
    start_echo(page)
    say(page, "hello")
    assert next_echo(page) == "hello"
    server = psutil.Process(echoing.process.pid)
    with_kernel = server.num_fds() - sockets_to_kernel(echoing)
    visitors.say_goodbye(echoing, kernel_id)
    read_to_the_end(page)
    servers.wait_until(lambda: server.num_fds() < with_kernel, "the kernel's sockets to close")


def test_the_server_keeps_only_so_much_for_a_page_that_confirms_nothing(echoing, kernel_id):
    page = ResumingSocket(echoing.url, kernel_id)
    page.open()
    page.poll()
    start_echo(page)
    page.send("comm_msg", comm_id="echo", data={"plots": MOST_UNCONFIRMED_BYTES // len(b"plot")})
    servers.wait_until(lambda: connections(echoing, kernel_id) == 0, "the server to give up")
    page.socket.shutdown()
    page.received = 1
    page.unconfirmed.clear()
    page.open()
    read_to_the_end(page)


@pytest.mark.parametrize("query", ["&received=1", "&received=-1&sent=0", "&received=0&sent=many"])
def test_bad_counts_are_refused(echoing, kernel_id, query):
    with pytest.raises(websocket.WebSocketBadStatusException, match="400"):
        KernelSocket(echoing.url, kernel_id).open(query)
