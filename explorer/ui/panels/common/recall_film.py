"""Both networks' recall of a cue, as the Overview and the Memory lab play it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import explorer as ex


def recall_film(
    patterns: NDArray[np.int8],
    cue: NDArray[Any],
    p: ex.Parameters,
    target_index: int,
    budget: float,
    **run: Any,
) -> dict[str, Any]:
    """Both networks' recall of the cue, and how each ended."""
    # Room for about five drawn branches; beyond them F̄ stands in, so that memory does not grow with B.
    budget = min(budget, max(36e6, 28 * patterns.shape[1] ** 2))
    recall = ex.compare_recall(patterns, cue, p, frames=150, budget=budget, **run)
    outcomes, strayed = {}, []
    for name, recording in (("linear", recall.linear), ("dendritic", recall.dendritic)):
        outcome = ex.name_outcome(recording.states[-1], patterns, target_index)
        others = ", ".join(str(index + 1) for index in sorted(outcome.patterns))
        names = {"mixture": f"a mixture of {others}", "another pattern": f"another pattern: {others}"}
        names["recalled"] = "recalled" if outcome.overlap >= 2 / 3 else "partly recalled"
        outcomes[name] = names.get(outcome.kind, outcome.kind)
        if set(outcome.patterns) - {target_index}:
            strayed.append(name)
    film = {"recall": recall, "patterns": patterns, "target_index": target_index}
    return {**film, "outcomes": outcomes, "strayed": strayed}


def averaged_note(film: dict[str, Any]) -> str:
    return "So many branches are simulated by their mean, F̄." if film["recall"].averaged else ""
