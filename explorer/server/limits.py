"""How many visitors a server takes, and how long it waits for one."""

import os
import sys

MAX_VISITORS = 30
GRACE_SECONDS = 60


def max_visitors() -> int:
    from explorer.parameters import check_whole  # loads NumPy, which --help should not wait for

    return check_whole("DENDRITE_MAX_VISITORS", _setting("DENDRITE_MAX_VISITORS", MAX_VISITORS), 1)


def grace_seconds() -> float:
    from explorer.parameters import check_number

    return check_number("DENDRITE_GRACE_SECONDS", _setting("DENDRITE_GRACE_SECONDS", GRACE_SECONDS), 1)


def forks_kernels() -> bool:
    """Whether kernels are forked from a warm process. After such imports, only Linux forks safely."""
    choice = os.environ.get("DENDRITE_FORK_KERNELS") or "1"
    if choice not in ("0", "1"):
        raise ValueError(f"DENDRITE_FORK_KERNELS must be 0 or 1; got {choice!r}")
    return choice == "1" and sys.platform == "linux"


def _setting(name: str, default: float) -> float | str:
    text = os.environ.get(name) or default
    try:
        return float(text)
    except ValueError:
        return text
