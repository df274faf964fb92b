"""A page's connection to its kernel that outlasts its websockets, so that a break loses no message.

Each side counts the messages that it has received, and keeps those that it has sent until the other side
confirms them. The template's ``socket.js`` is the page's side.

- A page opens each websocket with ``?received=R&sent=S``. It has received R messages, and it now sends its
  own again from number S on. The server sends its own again from number R on, and skips the repeats.
- The server then sends the text ``received N`` once a second, and the page answers with its own count.
  This heartbeat also lets the page notice a network that has gone silent.
- The server closes the websocket with the code ``ENDED`` if the connection can never be resumed.
"""

from __future__ import annotations

import contextlib
import re
from asyncio import Future
from collections import deque
from typing import Any, ClassVar

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from tornado.ioloop import PeriodicCallback
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from explorer.server.cells import traceback_text

HEARTBEAT = re.compile(r"received ([0-9]{1,15})")
HEARTBEAT_MS = 1000
ENDED = 4000
MOST_UNCONFIRMED_BYTES = 32_000_000

Frame = bytes | str


def write_frame(websocket: WebSocketHandler, frame: Frame) -> None:
    """Send a frame if the websocket is still open.

    This bypasses Voila's handler, which reads every binary frame as if it had the current protocol. In
    the older protocol it finds a length of 10¹⁸, and never returns.
    """
    with contextlib.suppress(WebSocketClosedError):
        sending = WebSocketHandler.write_message(websocket, frame, binary=isinstance(frame, bytes))
        # Reading the error keeps it out of the log: a websocket may close at any time.
        sending.add_done_callback(lambda sent: sent.cancelled() or sent.exception())


class Outbox:
    """The frames that the page has not yet confirmed, oldest first."""

    def __init__(self) -> None:
        self.frames: deque[Frame] = deque()
        self.confirmed = 0
        self.size = 0

    def add(self, frame: Frame) -> None:
        """Keep a frame that has been sent."""
        self.frames.append(frame)
        self.size += len(frame)

    def confirm(self, received: int) -> None:
        """Forget the frames that are among the first ``received`` of the whole connection."""
        while self.frames and self.confirmed < received:
            self.size -= len(self.frames.popleft())
            self.confirmed += 1


class ResumableConnection(ZMQChannelsWebsocketConnection):
    """Holds the sockets to one kernel while the page's websockets come and go.

    The kernel counts it as a connection only while a websocket is attached, so an absent page's kernel
    still ends.
    """

    _by_session: ClassVar[dict[str, ResumableConnection]] = {}

    def __init__(self, first: ZMQChannelsWebsocketConnection) -> None:
        super().__init__(
            parent=first.parent,
            websocket_handler=first.websocket_handler,
            session=first.session,
            session_key=first.session_key,
        )
        self._protocol = first.subprotocol
        self._websocket: WebSocketHandler | None = None
        self._outbox = Outbox()
        self._received = self._repeats = 0
        self.opening: Future[None] | None = self.connect()
        self.multi_kernel_manager.notify_disconnect(self.kernel_id)  # `attach` counts it
        self._heartbeat = PeriodicCallback(self._beat, HEARTBEAT_MS)
        self._heartbeat.start()
        self._by_session[self.session_key] = self

    @classmethod
    def resume(
        cls, opened: ZMQChannelsWebsocketConnection, received: int, sent: int
    ) -> ResumableConnection | None:
        """Attach a newly opened websocket to its page's connection, or close it and return None."""
        websocket, connection = opened.websocket_handler, cls._by_session.get(opened.session_key)
        if connection and connection.subprotocol != opened.subprotocol and not connection._received:
            connection.end()  # a proxy spoiled the first handshake, and the page tries the older protocol
            connection = None
        if connection is None and received == sent == 0:
            connection = cls(opened)
        if connection is None:
            websocket.close(ENDED)
        elif connection.subprotocol != opened.subprotocol or not connection._can_resume(received, sent):
            websocket.close()  # an attempt that the network delayed, and that the page has since given up
        else:
            connection._attach(websocket, received, sent)
            return connection
        return None

    @property
    def subprotocol(self) -> str | None:
        """The protocol of the first websocket, in which all the kept frames are written."""
        return self._protocol

    def _can_resume(self, received: int, sent: int) -> bool:
        return 0 <= received - self._outbox.confirmed <= len(self._outbox.frames) and sent <= self._received

    def _attach(self, websocket: WebSocketHandler, received: int, sent: int) -> None:
        self.detach(self._websocket)
        self._websocket = self.websocket_handler = websocket  # type: ignore[assignment]
        self.multi_kernel_manager.notify_connect(self.kernel_id)
        self._repeats = self._received - sent
        self._outbox.confirm(received)
        for frame in self._outbox.frames:
            write_frame(websocket, frame)
        self._beat()

    def detach(self, websocket: WebSocketHandler | None) -> None:
        """Go on without a websocket that has closed."""
        if websocket is not None and websocket is self._websocket:
            self._websocket = None
            self.multi_kernel_manager.notify_disconnect(self.kernel_id)

    def receive(self, websocket: WebSocketHandler, frame: Any) -> None:
        """Pass a frame from the page on to the kernel, unless it is a heartbeat or a repeat."""
        if websocket is not self._websocket:
            return
        if isinstance(frame, str) and (heartbeat := HEARTBEAT.fullmatch(frame)):
            self._outbox.confirm(int(heartbeat[1]))
        elif self._repeats:
            self._repeats -= 1
        else:
            self._received += 1
            self.handle_incoming_message(frame)

    def handle_outgoing_message(self, stream: str, outgoing_msg: list[Any]) -> None:
        """Pass a message from the kernel on to the page. Hide those that quote the notebook's cells."""
        _, (_signature, header, request, _metadata, content, *_) = self.session.feed_identities(outgoing_msg)
        kind = self.session.unpack(header)["msg_type"]
        if kind == "error":
            if self.session.unpack(request).get("msg_type") == "execute_request":
                return  # cells.py reports these
            self.log.error("A widget's function failed.\n%s", traceback_text(self.session.unpack(content)))
        if kind != "execute_input":
            super().handle_outgoing_message(stream, outgoing_msg)

    def write_message(self, frame: Frame, binary: bool = False) -> None:
        """Send a frame to the page, and keep it until the page confirms it."""
        self._outbox.add(frame)
        if self._websocket:
            write_frame(self._websocket, frame)

    def _beat(self) -> None:
        if self.kernel_id not in self.multi_kernel_manager or self._outbox.size > MOST_UNCONFIRMED_BYTES:
            self.end()
        elif self._websocket:
            write_frame(self._websocket, f"received {self._received}")

    def end(self) -> None:
        """Release the kernel's sockets and the kept frames, and tell the page."""
        self._heartbeat.stop()
        del self._by_session[self.session_key]
        if self._websocket:
            self._websocket.close(ENDED)
            self.detach(self._websocket)
        self._outbox = Outbox()
        for stream in self.channels.values():
            stream.close()
        self.channels = {}
        self.multi_kernel_manager.notify_connect(self.kernel_id)  # `disconnect` takes one off the count
        self.disconnect()
