"""The ticks of a matrix whose rows and columns have names."""

import math

from explorer.plotting.marks import Heatmap

_MOST_TICKS = 12
_LONGEST_NAME = 10
_LETTERS_ACROSS = 34  # that fit side by side under a small plot


def named_ticks(matrix: Heatmap) -> dict[str, dict[float, str]]:
    """For "x" and for "y", the text at each tick. A large matrix has a tick at every few cells.

    If the names do not fit side by side, the columns are numbered, and each row has its number and name.
    """
    shown = range(0, len(matrix.names), math.ceil(len(matrix.names) / _MOST_TICKS))
    names = [_shortened(matrix.names[at]) for at in shown]
    columns = rows = names
    if len(names) * (1 + max(map(len, names))) > _LETTERS_ACROSS:
        columns = [str(at + 1) for at in shown]
        rows = [f"{name} ({number})" for name, number in zip(names, columns, strict=True)]
    return {
        "x": dict(zip(matrix.x[shown].tolist(), columns, strict=True)),
        "y": dict(zip(matrix.y[shown].tolist(), rows, strict=True)),
    }


def _shortened(name: str) -> str:
    """The end is kept too, as the names of a set of files often differ only there."""
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 4]}…{name[-3:]}"
