"""How many visitors fit on this computer: its open files, its sockets on Windows, and its memory."""

import contextlib
import sys
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import psutil

from explorer.budget import MB

# A visitor holds a websocket, up to six HTTP connections, and six zmq sockets of two descriptors each.
# A forked kernel adds one descriptor, and two more are spare.
FILES_PER_VISITOR = 22
# The event loop watches the websocket, the HTTP connections and five of the zmq sockets.
WATCHED_PER_VISITOR = 12
WINDOWS_MOST_WATCHED = 512  # the limit of select() in Python for Windows
# For the server itself, and for those who are waiting or are turned away.
SPARE_FILES = 64
MACOS_MOST_FILES = 10240  # macOS may refuse more, even where the hard limit is infinite

# A visitor typically takes about half of this. The rest is for simulations, pictures and lessons.
FORKED_VISITOR_BYTES = 120 * MB
UNFORKED_VISITOR_BYTES = 200 * MB
SERVER_BYTES = 400 * MB
MEMORY_SHARE = 0.75  # the system and other programs keep the rest


class Seats(NamedTuple):
    """The number of visitors that a server takes at a time, and the sentences that tell its owner."""

    number: int
    explanation: str


def plan_seats(wanted: int | None, forked: bool) -> Seats:
    """Raise the limit on open files, and offer the ``wanted`` number of seats or as many as fit.

    Without a ``wanted`` number, memory limits the seats too. With one, too little memory is only a warning,
    because the memory that a visitor takes is an estimate.
    """
    memory = usable_memory()
    by_memory = max(
        1, (memory - SERVER_BYTES) // (FORKED_VISITOR_BYTES if forked else UNFORKED_VISITOR_BYTES)
    )
    number = wanted or by_memory

    if sys.platform == "win32":
        by_files = (WINDOWS_MOST_WATCHED - SPARE_FILES) // WATCHED_PER_VISITOR
        limit = f"Python on Windows can watch only {WINDOWS_MOST_WATCHED} sockets"
    else:
        files = raise_file_limit(SPARE_FILES + FILES_PER_VISITOR * number)
        by_files = (files - SPARE_FILES) // FILES_PER_VISITOR
        limit = f"the system allows the server only {files} open files (see `ulimit -Hn`)"
    if by_files < 1:
        raise OSError(f"there is no room for a visitor, because {limit}")

    if by_files < number:
        number, reason = by_files, f"More do not fit, because {limit}."
    elif wanted is None:
        reason = f"That many fit into the {memory / 1e9:.1f} GB of memory that the server may use."
    else:
        reason = ""
    warning = f"The memory may run out with more than {by_memory}." if number > by_memory else ""
    room = (
        "There is room for 1 visitor." if number == 1 else f"There is room for {number} visitors at a time."
    )
    return Seats(number, " ".join(filter(None, [room, reason, warning])))


def raise_file_limit(needed: int) -> int:
    """Raise the soft limit on open files to ``needed`` or more, as far as allowed, and return it."""
    import resource  # Windows has no such module

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return needed
    for attempt in (max(needed, MACOS_MOST_FILES), MACOS_MOST_FILES):
        raised = attempt if hard == resource.RLIM_INFINITY else min(attempt, hard)
        if raised > soft:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))
                return raised
    return soft


def usable_memory() -> int:
    """Return the bytes that the server may plan with: most of the computer's, or a container's limit."""
    return min([int(MEMORY_SHARE * psutil.virtual_memory().total), *cgroup_memory_limits()])


def cgroup_memory_limits(root: Path = Path("/")) -> list[int]:
    """Return the memory limits, in bytes, of this process's control group and of the groups above it."""
    try:
        memberships = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return []
    limits = []
    for membership in memberships:
        _, controllers, group = membership.split(":", 2)
        if not controllers:  # version 2
            mount, file = root / "sys/fs/cgroup", "memory.max"
        elif "memory" in controllers.split(","):  # version 1
            mount, file = root / "sys/fs/cgroup/memory", "memory.limit_in_bytes"
        else:
            continue
        own = PurePosixPath(group.lstrip("/"))
        for folder in (own, *own.parents):
            # A container sees only some of these folders, and a group without a limit says "max".
            with contextlib.suppress(OSError, ValueError):
                limits.append(int((mount / folder / file).read_text()))
    return limits
