"""Work off the event loop, where the latest request wins."""

import asyncio
import contextlib
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from explorer.theory.results import ConvergenceError

REFUSALS = (ValueError, ConvergenceError)  # the library words these for the user
_FINISHED = object()


def _give_way() -> None:
    """Let the page and the sliders have the processor first. Only Linux sets priorities by thread."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 19)


_BACKGROUND = ThreadPoolExecutor(4, initializer=_give_way)


def running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


def log_error(error: BaseException) -> None:
    # Under Voila only the process's own stderr reaches the server's log.
    traceback.print_exception(error, file=sys.__stderr__)


def describe_error(error: Exception) -> str:
    """The library words its refusals and its solvers' failures for the user. Anything else is a fault."""
    if isinstance(error, REFUSALS):
        return str(error)
    return f"Something went wrong ({type(error).__name__}: {error}). The server's log has the details."


@dataclass(frozen=True)
class Work:
    """``steps`` is advanced in a thread; the callbacks run on the loop."""

    steps: Callable[[], Iterator[Any]]
    deliver: Callable[[Any], None]
    fail: Callable[[Exception], None]
    finish: Callable[[], None] = lambda: None
    background: bool = False


class Lane:
    """Runs one piece of work at a time. Newer work supersedes it, and superseded work delivers nothing.

    Without an event loop, work runs inline to its end.
    """

    def __init__(self, loop: asyncio.AbstractEventLoop | None) -> None:
        self._loop = loop
        self._wanted: Work | None = None
        self._paused_until = 0.0
        self._changed = asyncio.Event()  # ends the wait of paused work
        self._task: asyncio.Task[None] | None = None

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    def submit(self, work: Work, *, inline: bool = False) -> None:
        self._wanted = work
        self._changed.set()
        if inline or self._loop is None:
            self._run_inline(work)
        elif self._task is None or self._task.done():
            self._task = self._loop.create_task(self._serve())

    def cancel(self) -> None:
        self._wanted = None
        self._changed.set()

    def pause(self, seconds: float) -> None:
        """Begin no step for this long from now. A later call replaces it."""
        self._paused_until = time.monotonic() + seconds
        self._changed.set()

    def _run_inline(self, work: Work) -> None:
        try:
            for result in work.steps():
                work.deliver(result)
        except Exception as error:
            self._end(work, error)
        else:
            self._end(work)

    async def _serve(self) -> None:
        while (work := self._wanted) is not None:
            try:
                await self._run(work)
            except Exception as error:
                self._end(work, error)
            else:
                self._end(work)

    async def _run(self, work: Work) -> None:
        steps = _lazily(work.steps)
        loop, threads = asyncio.get_running_loop(), _BACKGROUND if work.background else None
        try:
            while work is self._wanted:
                if (pause := self._paused_until - time.monotonic()) > 0:
                    self._changed.clear()
                    with contextlib.suppress(TimeoutError):
                        await asyncio.wait_for(self._changed.wait(), pause)
                    continue
                result = await loop.run_in_executor(threads, next, steps, _FINISHED)
                if result is _FINISHED:
                    break
                if work is self._wanted:
                    work.deliver(result)
        finally:
            if not steps.gi_running:
                steps.close()

    def _end(self, work: Work, error: Exception | None = None) -> None:
        # A refusal with a cause reports a fault in a user's own function, whose traceback they need.
        if error is not None and (not isinstance(error, REFUSALS) or error.__cause__):
            log_error(error)
        if work is self._wanted:
            self._wanted = None
            if error is None:
                work.finish()
            else:
                work.fail(error)


def _lazily(steps: Callable[[], Iterator[Any]]) -> Any:
    """Put off even the call of ``steps`` until a thread asks for the first result."""
    yield from steps()
