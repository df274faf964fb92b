"""The websocket between a page and its kernel. ``voila.json`` names this class."""

from __future__ import annotations

import asyncio
import re
from asyncio import Future
from http import HTTPStatus
from typing import Any, NoReturn

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from tornado.web import Finish

from explorer.server.resumable import Frame, ResumableConnection, write_frame


class Undelayed(ZMQChannelsWebsocketConnection):
    """A kernel websocket that sends each message at once, and that a page can replace after a break.

    Name this class as ``kernel_websocket_connection_class`` in the settings of Voila or of a Jupyter
    server, which then makes one for each websocket. Our own pages resume their connection without losing
    a message. Other clients, such as JupyterLab, get Jupyter's usual connection.
    """

    _counts: tuple[int, int] | None = None  # the messages that a resuming page has received and sent
    _resumable: ResumableConnection | None = None
    _opening: Future[None] | None = None  # set while the kernel counts this among its connections

    async def prepare(self) -> None:
        """Release the websocket that this one replaces, and wait for the kernel."""
        self._counts = self._read_counts()
        # jupyter_server only asks the old websocket to close, and nobody is there to answer.
        if stale := self._open_sessions.get(f"{self.kernel_id}:{self.session.session}"):
            stale.on_connection_close()
        await self._wait_for_kernel()
        if self.websocket_handler.connection is None:  # closed or replaced while it waited for the kernel
            self._refuse(HTTPStatus.CONFLICT, "A newer websocket has replaced this one")

    async def _wait_for_kernel(self) -> None:
        """jupyter_server would wait a minute for a kernel that has ended, and then log a traceback."""
        answered = asyncio.ensure_future(super().prepare())
        while not answered.done():
            await asyncio.wait([answered], timeout=0.5)
            if self.kernel_id not in self.multi_kernel_manager:
                self._finish_kernel_info({})  # releases the other websockets that wait
                answered.cancel()
                if self.kernel_info_channel is not None:
                    self.kernel_info_channel.close()
                self.disconnect()
                self._refuse(HTTPStatus.NOT_FOUND, "The kernel has ended")
        await answered

    def _refuse(self, status: HTTPStatus, reason: str) -> NoReturn:
        # An HTTPError would look for an error page, which Voila does not have for this address.
        self.websocket_handler.set_status(status)
        raise Finish(reason)

    def _read_counts(self) -> tuple[int, int] | None:
        received, sent = (
            self.websocket_handler.get_query_argument(name, "") for name in ("received", "sent")
        )
        if not received and not sent:
            return None
        if not all(re.fullmatch("[0-9]{1,15}", count) for count in (received, sent)):
            self._refuse(HTTPStatus.BAD_REQUEST, "received and sent must both be whole numbers ≥ 0")
        return int(received), int(sent)

    def connect(self) -> Future[None]:
        """Join the opened websocket to the kernel.

        Returns
        -------
        asyncio.Future
            Done once the kernel can take messages.
        """
        # Nagle's algorithm would hold a move's later plots back by about 40 ms.
        self.websocket_handler.set_nodelay(True)
        if self._counts is None:
            opening = self._opening = super().connect()
        else:
            self._resumable = ResumableConnection.resume(self, *self._counts)
            opening = self._resumable.opening if self._resumable else None
        if opening is None:  # refused, but the handler still awaits the result
            opening = Future()
            opening.set_result(None)
        return opening

    def disconnect(self) -> None:  # type: ignore[override]
        """Release the websocket. One that never opened does not lower the kernel's count of connections."""
        if self._open_sessions.get(self.session_key) is self.websocket_handler:
            del self._open_sessions[self.session_key]
        if self._resumable:
            self._resumable.detach(self.websocket_handler)
        elif self._opening and not self._opening.done():
            self._opening.add_done_callback(lambda _: self.disconnect())
        elif self._opening:
            self._opening = None
            super().disconnect()

    def handle_incoming_message(self, incoming_msg: Any) -> None:
        """Pass a frame from the page on to the kernel.

        Parameters
        ----------
        incoming_msg : bytes or str
            The frame, as the websocket delivered it.
        """
        if self._resumable:
            self._resumable.receive(self.websocket_handler, incoming_msg)
        else:
            super().handle_incoming_message(incoming_msg)

    def write_message(self, frame: Frame, binary: bool = False) -> None:
        """Send a frame to the page, unless the websocket is closing.

        Parameters
        ----------
        frame : bytes or str
            A message from the kernel, in the websocket's protocol.
        binary : bool
            Whether the frame is binary.
        """
        handler = self.websocket_handler
        if handler.ws_connection is None or handler.ws_connection.is_closing():
            return
        if self.subprotocol:
            handler.write_message(frame, binary)
        else:
            write_frame(handler, frame)
