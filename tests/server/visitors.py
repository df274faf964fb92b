"""A visitor without a browser."""

import contextlib
import json
import re
import threading
import uuid

import websocket

from tests.browser.servers import PATIENCE, direct, fetch, wait_until

XSRF = {"Cookie": "_xsrf=abcd", "X-XSRFToken": "abcd"}


def arrive(server):
    """Fetch the page and return its kernel's id."""
    status, page = fetch(server.url)
    assert status == 200, server.log()
    return kernel_of(page)


@contextlib.contextmanager
def loading(server, path=""):
    """Read the page until its kernel runs, and give the response and the kernel's id. Then hang up."""
    others = set(server.kernels())
    with direct.open(server.url + path, timeout=PATIENCE) as response:
        settings = next(line for line in response if b'"kernelId"' in line)
        wait_until(lambda: set(server.kernels()) - others, "the kernel to start")  # the page begins first
        yield response, kernel_of(settings.decode())


def kernel_of(page):
    return re.search(r'"kernelId": "([^"]+)"', page)[1]


def seconds_until_turn(waiting_page):
    return int(re.search(r"location\.reload\(\), (\d+)\)", waiting_page)[1]) / 1000


def connect(server, kernel_id, query="", **options):
    url = f"{server.url}api/kernels/{kernel_id}/channels?session_id={uuid.uuid4()}{query}"
    return websocket.create_connection(
        url.replace("http", "ws", 1), timeout=PATIENCE, http_no_proxy=["*"], **options
    )


@contextlib.contextmanager
def keeping_open(server, kernel_id):
    """Answer the server's pings and send nothing else, as the browser of someone reading does."""
    connection = connect(server, kernel_id)

    def listen():
        with contextlib.suppress(OSError, websocket.WebSocketException):
            while True:
                connection.recv()

    listener = threading.Thread(target=listen)
    listener.start()
    try:
        yield
    finally:
        connection.abort()
        listener.join()
        connection.shutdown()


def say_goodbye(server, kernel_id):
    return fetch(f"{server.url}voila/api/shutdown/{kernel_id}", "POST", b"", XSRF)[0]


def alive(server, kernel_id):
    return fetch(f"{server.url}api/kernels/{kernel_id}")[0] == 200


def send(connection, kind, **content):
    header = {"msg_id": str(uuid.uuid4()), "msg_type": kind, "session": "test", "version": "5.3"}
    message = {"header": header, "parent_header": {}, "metadata": {}, "content": content, "channel": "shell"}
    connection.send(json.dumps(message))


def wait_for(connection, kind):
    while True:
        message = connection.recv()
        if isinstance(message, str) and json.loads(message)["msg_type"] == kind:
            return
