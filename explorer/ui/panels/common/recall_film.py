"""Both networks' recall of a cue, as the Overview and the Memory lab play it."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.parameters import Parameters
from explorer.patterns.outcomes import name_outcome
from explorer.simulation.films import filmed
from explorer.simulation.runs import compact_states

_LONGEST_NAME = 16  # in a caption


def recall_film(
    patterns: NDArray[np.int8],
    cue: NDArray[Any],
    p: Parameters,
    target_index: int,
    budget: float,
    names: Sequence[str] = (),
    **run: Any,
) -> dict[str, Any]:
    """Both networks' recall of the cue, and how each ended. Patterns without ``names`` are numbered."""
    recall = filmed(patterns, cue, p, budget, **run)
    names = [as_prose(name) for name in names] or [f"pattern {at + 1}" for at in range(len(patterns))]
    outcomes, strayed = {}, []
    for network, recording in (("linear", recall.linear), ("dendritic", recall.dendritic)):
        outcome = name_outcome(compact_states(recording)[-1], patterns, target_index)
        outcomes[network] = outcome.caption(names)
        if set(outcome.patterns) - {target_index}:
            strayed.append(network)
    film = {"recall": recall, "patterns": patterns, "target_index": target_index}
    return {**film, "outcomes": outcomes, "strayed": strayed}


def as_prose(name: str) -> str:
    """A user's name for a picture, shortened, with an unseen joiner after each sign that would be markup."""
    short = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 6]}…{name[-5:]}"
    return re.sub(r"[_*]", "\\g<0>\u2060", short)


def averaged_note(film: dict[str, Any]) -> str:
    return "So many branches are simulated by their mean, F̄." if film["recall"].averaged else ""
