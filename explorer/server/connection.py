"""The websocket between a page and its kernel. ``voila.json`` names this class."""

from asyncio import Future
from http import HTTPStatus
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from tornado.web import Finish
from tornado.websocket import WebSocketHandler


class Undelayed(ZMQChannelsWebsocketConnection):
    """Sends each message at once, and lets a page replace a websocket that it has lost."""

    _opening: Future[None] | None = None  # set while the kernel counts this among its connections

    async def prepare(self) -> None:
        # jupyter_server only asks the old websocket to close, and nobody is there to answer.
        if stale := self._open_sessions.get(f"{self.kernel_id}:{self.session.session}"):
            stale.on_connection_close()
        await super().prepare()
        if self.websocket_handler.connection is None:  # closed or replaced while it waited for the kernel
            self.websocket_handler.set_status(HTTPStatus.CONFLICT)
            raise Finish

    def connect(self) -> Any:
        # Nagle's algorithm would hold a move's later plots back by about 40 ms.
        self.websocket_handler.set_nodelay(True)
        self._opening = super().connect()
        return self._opening

    def disconnect(self) -> None:
        """Release the connection. One that never opened must not lower the kernel's count."""
        if self._open_sessions.get(self.session_key) is self.websocket_handler:
            del self._open_sessions[self.session_key]
        if self._opening and not self._opening.done():
            self._opening.add_done_callback(lambda _: self.disconnect())
        elif self._opening:
            self._opening = None
            super().disconnect()

    def write_message(self, message: bytes | str, binary: bool = False) -> None:
        """Send a message, unless the websocket is closing.

        Voila reads every binary message as if it had the current protocol. In the older one, which a
        closing websocket also falls back to, it finds a length of 10¹⁸ and never returns.
        """
        handler = self.websocket_handler
        if handler.ws_connection is None or handler.ws_connection.is_closing():
            return
        if self.subprotocol:
            handler.write_message(message, binary)
        else:
            WebSocketHandler.write_message(handler, message, binary)
