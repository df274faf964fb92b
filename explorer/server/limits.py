"""The server's settings in environment variables. The command and plain Voila both read them."""

import os
import sys

GRACE_SECONDS = 60


def max_visitors() -> int | None:
    """Return how many pages may be open at once, or None if the server is to offer as many as fit."""
    from explorer.checks import check_whole  # loads NumPy, which --help should not wait for

    if not os.environ.get("DENDRITE_MAX_VISITORS"):
        return None
    return check_whole("DENDRITE_MAX_VISITORS", _number("DENDRITE_MAX_VISITORS"), 1)


def grace_seconds() -> float:
    """Return how long a kernel waits for a page that has lost its connection."""
    from explorer.checks import check_number

    if not os.environ.get("DENDRITE_GRACE_SECONDS"):
        return GRACE_SECONDS
    return check_number("DENDRITE_GRACE_SECONDS", _number("DENDRITE_GRACE_SECONDS"), 1)


def forks_kernels() -> bool:
    """Whether kernels are forked from a warm process. After such imports, only Linux forks safely."""
    choice = os.environ.get("DENDRITE_FORK_KERNELS") or "1"
    if choice not in ("0", "1"):
        raise ValueError(f"DENDRITE_FORK_KERNELS must be 0 or 1; got {choice!r}")
    return choice == "1" and sys.platform == "linux"


def _number(name: str) -> float | str:
    """Return a variable as a number. Other text is returned as it is, for the check to refuse by name."""
    try:
        return float(os.environ[name])
    except ValueError:
        return os.environ[name]
