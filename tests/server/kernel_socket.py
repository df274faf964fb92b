"""A kernel's websocket as a page uses it. The tests and the benchmarks share this."""

import json
import uuid

import websocket
from jupyter_server.services.kernels.connection import base

from tests.browser.servers import PATIENCE

PROTOCOL = "v1.kernel.websocket.jupyter.org"


class KernelSocket:
    """Each call of ``open`` makes a new websocket for the same session, as a page does after a break."""

    def __init__(self, url, kernel_id, *, protocols=(PROTOCOL,)):
        self.session, self.protocols = str(uuid.uuid4()), list(protocols)
        self.address = (
            f"ws{url.removeprefix('http')}api/kernels/{kernel_id}/channels?session_id={self.session}"
        )
        self.socket = None

    def open(self, query=""):
        self.socket = websocket.create_connection(
            self.address + query, timeout=PATIENCE, http_no_proxy=["*"], subprotocols=self.protocols
        )
        return self.socket

    def send(self, kind, **content):
        header = {"msg_id": str(uuid.uuid4()), "msg_type": kind, "session": self.session, "version": "5.3"}
        message = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
        if self.protocols:
            self.send_frame(
                base.serialize_msg_to_ws_v1(message, "shell", lambda part: json.dumps(part).encode())
            )
        else:
            self.send_frame(json.dumps({**message, "channel": "shell"}))

    def send_frame(self, frame):
        (self.socket.send_binary if isinstance(frame, bytes) else self.socket.send)(frame)

    def next_frame(self):
        return self.socket.recv()

    def receive(self):
        """The kind, the content and the buffers of the kernel's next message."""
        frame = self.next_frame()
        if self.protocols:
            _, (header, _, _, content, *buffers) = base.deserialize_msg_from_ws_v1(frame)
            return json.loads(header)["msg_type"], json.loads(content), buffers
        message = base.deserialize_binary_message(frame) if isinstance(frame, bytes) else json.loads(frame)
        return message["header"]["msg_type"], message["content"], message["buffers"]
