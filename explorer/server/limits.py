"""How many visitors a server takes, and how long it waits for one."""

import os

MAX_VISITORS = 30
GRACE_SECONDS = 60


def max_visitors() -> int:
    from explorer.parameters import check_whole  # loads NumPy, which --help should not wait for

    return check_whole("DENDRITE_MAX_VISITORS", _setting("DENDRITE_MAX_VISITORS", MAX_VISITORS), 1)


def grace_seconds() -> float:
    from explorer.parameters import check_number

    return check_number("DENDRITE_GRACE_SECONDS", _setting("DENDRITE_GRACE_SECONDS", GRACE_SECONDS), 1)


def _setting(name: str, default: float) -> float | str:
    text = os.environ.get(name) or default
    try:
        return float(text)
    except ValueError:
        return text
