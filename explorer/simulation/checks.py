"""Argument checks that the simulation's entry points share."""

from explorer.parameters import check_whole

MOST_SWEEPS = 10**6


def check_sweeps(sweeps: object, least: int = 0) -> int:
    return check_whole("sweeps", sweeps, least, MOST_SWEEPS)
