"""One job of the open panel: whether it runs, and the last thing it delivered."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from explorer.ui.computing.arguments import arguments_of
from explorer.ui.computing.lanes import Lane, Work, describe_error
from explorer.ui.declaration.panel import Job, Update
from explorer.ui.state.setup import Setup

STREAM_SECONDS = 0.3  # between drawings of a job that streams, which leaves the page time for the sliders
PATIENCE_SECONDS = 0.25  # for a job that follows the slider, before its last result fades


@dataclass
class JobRun:
    job: Job
    lane: Lane
    arguments: dict[str, Any] | None = None  # of the run under way or last made
    update: Update = field(default_factory=Update)
    stale: bool = False
    delivered: bool = False  # whether the update comes from that run
    complete: bool = False
    error: str = ""
    next_drawing: float = 0.0
    current_at: float = 0.0  # when the update last matched the set-up
    rest: float = 0.0  # the seconds without a move after which the sliders count as resting

    @property
    def status(self) -> str:
        if self.lane.busy:
            return "running"
        if not self.update:
            return "idle"
        return "stale" if self.stale else "done" if self.complete else "stopped"

    @property
    def unfinished(self) -> str:
        """How far a job with a progress bar has come, if its marks are not yet its final ones."""
        share = self.update.get("progress", 1)
        return f"only {share:.0%} done" if self.job.label and share < 1 else ""

    @property
    def faded(self) -> bool:
        """Fading costs the page two repaints, so a result whose successor is moments away is spared."""
        awaited = self.job.start == "move" and time.monotonic() < self.current_at + PATIENCE_SECONDS
        return self.stale and not (awaited and self.lane.busy)

    def follow(self, setup: Setup) -> None:
        """Stop if the set-up no longer matches. A slider that comes back revives a finished run."""
        current = self.arguments == arguments_of(self.job.run, setup, self.job.ignores)
        if not self.stale:
            self.current_at = time.monotonic()
        if not current:
            self.lane.cancel()
            self.error = ""
            if not self.complete:
                self.arguments = None
        self.stale = not current or (self.stale and not self.complete)

    def start(self, setup: Setup, changed: Callable[[], None], *, inline: bool = False) -> None:
        arguments = self.arguments = arguments_of(self.job.run, setup, self.job.ignores)
        self.delivered, self.complete, self.error, self.next_drawing = False, False, "", 0.0

        def deliver(update: Update) -> None:
            if self.job.start == "move" and not self.delivered and update.get("progress", 1) < 1:
                self.lane.pause(self.rest)  # this update answers the move, and what follows can wait
            self.update, self.delivered, self.stale = update, True, False
            # A job of one step is drawn once, when it finishes.
            if update.get("progress", 1) < 1 and time.monotonic() >= self.next_drawing:
                self.next_drawing = time.monotonic() + STREAM_SECONDS
                changed()

        def finish() -> None:
            self.complete = True
            changed()

        def fail(error: Exception) -> None:
            self.error = describe_error(error)
            changed()

        background = self.job.start != "move"
        self.lane.submit(
            Work(lambda: self.job.run(**arguments), deliver, fail, finish, background), inline=inline
        )
