"""One kernel for each visitor: who gets one, and when it ends. ``voila.json`` names these classes."""

import asyncio
import math
import os
import time
import uuid
from contextvars import ContextVar
from datetime import UTC, datetime
from importlib import metadata
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from packaging.version import Version
from tornado.ioloop import IOLoop, PeriodicCallback
from tornado.web import Finish, HTTPError
from traitlets import Float, Integer

from explorer.server import kernel, limits
from explorer.server.forking import WARM_PROCESS, ForkingProvisioner
from explorer.server.seats import plan_seats

# A reload asks for its new seat at the moment it gives up the old one, and either may arrive first.
SEAT_WAIT_SECONDS = 2.0
# Each request costs the server about 30 ms, so visitors who wait are told to come back this far apart.
SECONDS_BETWEEN_TURNS = 0.25
# If too many kernels start together, all of them are slow, and Voila gives up on each after a minute.
STARTING_AT_ONCE = max(4, 2 * (os.cpu_count() or 1))
# An older ipykernel would not answer an encrypted connection.
ENCRYPTS = Version(metadata.version("ipykernel")) >= Version("7.4")
UNTOUCHED_SECONDS = 4 * 3600  # a tab left open and forgotten
ZMQ_SOCKETS_PER_VISITOR = 12  # six, and up to as many again while a page connects
SECONDS_BETWEEN_FULL_WARNINGS = 60

# The HTTP connection of the visitor who asks for a kernel. Voila does not pass it on to its kernel manager.
_visitor: ContextVar[Any] = ContextVar("visitor", default=None)


class WaitForTurn(HTTPError):
    """Too many kernels are starting. error.html shows a page that asks again after ``seconds``."""

    def __init__(self, seconds: float) -> None:
        super().__init__(202)
        self.seconds = seconds


class ThisPython(KernelSpecManager):
    """Offers one kernel, the Python that runs the server, whatever kernelspecs are installed."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self._metadata: dict[str, Any] = {"supported_encryption": ["curve"]} if ENCRYPTS else {}
        if limits.forks_kernels():
            self._metadata["kernel_provisioner"] = {"provisioner_name": ForkingProvisioner.register()}
            WARM_PROCESS.start()

    def find_kernel_specs(self) -> dict[str, str]:
        return {"python3": ""}

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        return KernelSpec(
            argv=[*kernel.COMMAND, "-f", "{connection_file}"],
            env=kernel.ENVIRONMENT,
            display_name="Python 3",
            language="python",
            metadata=self._metadata,
        )


class Classroom(AsyncMappingKernelManager):
    """The kernel manager. It gives a kernel to a limited number of visitors, and ends it when they have gone.

    A visitor counts as present while the page's websocket is open. Someone who only reads therefore keeps
    the seat, and a kernel that computes for a closed page loses it.
    """

    max_visitors = Integer(min=0, help="How many pages may be open; 0 is as many as fit.").tag(config=True)
    starting_at_once = Integer(STARTING_AT_ONCE, min=1, help="How many pages may load.").tag(config=True)
    loading_seconds = Float(120, min=1, help="How long a new page may take to connect.").tag(config=True)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.max_visitors, self.seats_explanation = plan_seats(
            self.max_visitors or limits.max_visitors(), limits.forks_kernels()
        )
        self.log.info(self.seats_explanation)
        # zmq stops at 1023 sockets by default, which is about 150 visitors.
        sockets = self.context.get(zmq.MAX_SOCKETS) + ZMQ_SOCKETS_PER_VISITOR * self.max_visitors
        self.context.set(zmq.MAX_SOCKETS, min(sockets, self.context.get(zmq.SOCKET_LIMIT)))
        self.grace_seconds = limits.grace_seconds()
        self.cull_idle_timeout = self.cull_idle_timeout or UNTOUCHED_SECONDS
        self.cull_connected = self.cull_busy = True
        self.config.KernelRestarter.restart_limit = 0  # a restarted kernel would have no dashboard in it
        self.transport_encryption = "auto" if zmq.has("curve") else "disabled"
        self._seats: dict[str, float] = {}  # when each kernel ends, unless its page is connected
        self._loading: set[str] = set()  # kernels whose page is still being sent
        self._last_turn = 0.0  # when the last of the waiting visitors asks again
        self._last_warning = -math.inf
        self._checks = PeriodicCallback(self._end_abandoned, 1000 * min(self.grace_seconds / 4, 5))
        if voila := getattr(self.parent, "voila_configuration", None):
            voila.prelaunch_hook = _noting_the_visitor(voila.prelaunch_hook)

    async def start_kernel(self, **kwargs: Any) -> str:  # type: ignore[override]
        visitor = _visitor.get()
        give_up = time.monotonic() + SEAT_WAIT_SECONDS
        while len(self._seats) >= self.max_visitors or len(self._loading) >= self.starting_at_once:
            if time.monotonic() > give_up:
                raise self._refusal()
            await asyncio.sleep(0.05)
        if visitor and visitor.stream.closed():
            raise Finish
        # Nothing is awaited between counting the seats and taking one, so two arrivals cannot share it.
        kernel_id = str(uuid.uuid4())
        self._seats[kernel_id] = time.monotonic() + self.loading_seconds
        if request := asyncio.current_task():
            self._loading.add(kernel_id)
            request.add_done_callback(lambda _: self._loading.discard(kernel_id))
        if not self._checks.is_running():
            self._checks.start()
        try:
            await super().start_kernel(**{**kwargs, "kernel_id": kernel_id})
        except BaseException:
            self._seats.pop(kernel_id, None)
            raise
        if visitor:
            self._end_on_hang_up(kernel_id, visitor)
        return kernel_id

    def _end_on_hang_up(self, kernel_id: str, visitor: Any) -> None:
        """End the kernel if its page cannot be sent in full. Tornado drops the callback once it has been."""

        def end() -> None:
            IOLoop.current().add_callback(self.shutdown_kernel, kernel_id)

        if visitor.stream.closed():
            end()
        else:
            visitor.set_close_callback(end)

    def _refusal(self) -> HTTPError:
        """Return the reason why no kernel can start now. error.html has a page for each status."""
        now = time.monotonic()
        if len(self._seats) >= self.max_visitors:
            if now - self._last_warning > SECONDS_BETWEEN_FULL_WARNINGS:  # waiting pages keep asking
                self._last_warning = now
                self.log.warning("A visitor is waiting, because all seats (%d) are taken.", self.max_visitors)
            return HTTPError(503)
        self._last_turn = max(self._last_turn, now) + SECONDS_BETWEEN_TURNS
        return WaitForTurn(self._last_turn - now)

    async def shutdown_kernel(  # type: ignore[override]
        self, kernel_id: str, now: bool = False, restart: bool = False
    ) -> None:
        self._loading.discard(kernel_id)
        # A page may ask for this twice, or after its kernel has ended.
        if self._seats.pop(kernel_id, None) is not None and kernel_id in self:
            # The kernel has nothing to save, and a busy one would take seconds to stop by itself.
            await super().shutdown_kernel(kernel_id, now=True)

    def start_watching_activity(self, kernel_id: str) -> None:
        """Note only the time of each message from the kernel.

        jupyter_server also verifies and parses each one, which is a third of its work for a slider's move.
        """
        super().start_watching_activity(kernel_id)
        manager: Any = self.get_kernel(kernel_id)

        def note_activity(_message: list[bytes]) -> None:
            manager.last_activity = datetime.now(UTC)
            manager.execution_state = "idle"  # a websocket waits for as long as the state is "starting"

        manager._activity_stream.on_recv(note_activity)

    def notify_disconnect(self, kernel_id: str) -> None:
        super().notify_disconnect(kernel_id)
        if kernel_id in self._seats:
            self._seats[kernel_id] = time.monotonic() + self.grace_seconds

    async def _end_abandoned(self) -> None:
        for kernel_id in list(self._seats):
            # The time is checked first, because a kernel that is just starting has no model yet.
            is_due = time.monotonic() > self._seats.get(kernel_id, math.inf)
            if is_due and not (kernel_id in self and self.kernel_model(kernel_id)["connections"]):
                await self.shutdown_kernel(kernel_id)


def _noting_the_visitor(earlier_hook: Any) -> Any:
    """Return a hook for Voila, which calls it in each request before it asks for a kernel."""

    def note(handler: Any, **context: Any) -> Any:
        _visitor.set(handler.request.connection)
        return earlier_hook(handler, **context) if earlier_hook else None

    return note
