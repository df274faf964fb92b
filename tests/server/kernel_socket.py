"""A kernel's websocket as a page uses it. The tests and the benchmarks share this."""

import json
import uuid

import websocket
from jupyter_server.services.kernels.connection import base

from explorer.server.resumable import ENDED, HEARTBEAT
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

    def send(self, kind, metadata=None, **content):
        header = {"msg_id": str(uuid.uuid4()), "msg_type": kind, "session": self.session, "version": "5.3"}
        message = {"header": header, "parent_header": {}, "metadata": metadata or {}, "content": content}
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
        return self.decode(self.next_frame())

    def decode(self, frame):
        if self.protocols:
            _, (header, _, _, content, *buffers) = base.deserialize_msg_from_ws_v1(frame)
            return json.loads(header)["msg_type"], json.loads(content), buffers
        message = base.deserialize_binary_message(frame) if isinstance(frame, bytes) else json.loads(frame)
        return message["header"]["msg_type"], message["content"], message["buffers"]


class ConnectionEndedError(Exception):
    """The server has said that it cannot resume."""


class ResumingSocket(KernelSocket):
    """Counts its messages as the template's socket.js does, so that ``open`` resumes after a break."""

    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.received = self.confirmed = 0
        self.unconfirmed = []

    def open(self):
        super().open(f"&received={self.received}&sent={self.confirmed}")
        for frame in self.unconfirmed:
            super().send_frame(frame)
        return self.socket

    def send_frame(self, frame):
        self.unconfirmed.append(frame)
        super().send_frame(frame)

    def next_frame(self):
        while (frame := self.poll()) is None:
            pass
        return frame

    def poll(self):
        """The next frame, or None if that was a heartbeat."""
        opcode, frame = self.socket.recv_data()
        if opcode == websocket.ABNF.OPCODE_CLOSE:
            ended = int.from_bytes(frame[:2]) == ENDED
            raise ConnectionEndedError if ended else websocket.WebSocketConnectionClosedException
        if opcode == websocket.ABNF.OPCODE_TEXT and (
            heartbeat := HEARTBEAT.fullmatch(frame := frame.decode())
        ):
            del self.unconfirmed[: int(heartbeat[1]) - self.confirmed]
            self.confirmed = int(heartbeat[1])
            self.socket.send(f"received {self.received}")
            return None
        self.received += 1
        return frame
