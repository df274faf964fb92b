"""Both networks' recall of a cue, as the Overview and the Memory lab play it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.model.parameters import Parameters
from explorer.patterns.outcomes import CLEAR, Outcome, name_outcome
from explorer.simulation.experiments.films import filmed
from explorer.simulation.experiments.recall import Comparison
from explorer.simulation.runs import compact_states
from explorer.ui.declaration.panel import Update
from explorer.ui.declaration.selection import NETWORKS
from explorer.ui.panels.common.sentences import literal

_LONGEST_NAME = 16  # in a caption
_MISLEADING_OVERLAP = 0.25  # from here on, an overlap beside a failure needs its explanation


@dataclass(frozen=True, eq=False)
class RecallTask:
    """All that decides how both networks recall ``patterns[target_index]`` from the cue."""

    patterns: NDArray[np.int8]
    names: Sequence[str]
    cue: NDArray[Any]
    p: Parameters
    sweeps: int
    seed: int
    budget: float
    target_index: int = 0
    rule: str = "hebb"

    def record(self) -> Comparison:
        return filmed(
            self.patterns, self.cue, self.p, self.budget, sweeps=self.sweeps, seed=self.seed, rule=self.rule
        )

    def outcome(self, state: NDArray[Any]) -> Outcome:
        return name_outcome(state, self.patterns, self.target_index)

    def outcomes(self, recall: Comparison) -> dict[str, Outcome]:
        return {name: self.outcome(compact_states(getattr(recall, name))[-1]) for name in NETWORKS}


def recall_film(task: RecallTask, networks: Sequence[str]) -> tuple[dict[str, Any], dict[str, Outcome]]:
    """The film for the page, and how the recall ended in each of the ``networks`` that it shows."""
    recall = task.record()
    outcomes, names = task.outcomes(recall), names_in_prose(task.names)
    film = {
        "recall": recall,
        "patterns": task.patterns,
        "target_index": task.target_index,
        "outcomes": {network: outcome.caption(names) for network, outcome in outcomes.items()},
        "remarks": {
            network: _remark(task, outcome, compact_states(getattr(recall, network))[-1])
            for network, outcome in outcomes.items()
        },
    }
    return film, {network: outcomes[network] for network in NETWORKS if network in networks}


def is_recalled(outcome: Outcome) -> bool:
    """Whether the caption under the picture says "recalled", and not "partly recalled" or worse."""
    return outcome.kind == "recalled" and outcome.likeness >= CLEAR


def _remark(task: RecallTask, outcome: Outcome, state: NDArray[Any]) -> str:
    """What follows the outcome in a caption. The page puts the overlap in the place of {m}."""
    if set(outcome.patterns) - {task.target_index}:
        return ""  # beside the names of other pictures, m would read as the overlap with them
    from_background = task.patterns[task.target_index].mean() * state.mean()
    if not is_recalled(outcome) and _MISLEADING_OVERLAP <= outcome.overlap <= 2 * from_background:
        return ", {m} comes mostly from the background"
    return ", {m}"


def unfinished(update: Update) -> Update:
    """An update that the page shows at once, while the rest of the job waits for the sliders to rest."""
    return {**update, "progress": 0.0}


def names_in_prose(names: Sequence[str]) -> list[str]:
    """The user's names for the pictures: shortened, numbered where two are alike, and safe from markup."""
    short = [one if len(one) <= _LONGEST_NAME else f"{one[: _LONGEST_NAME - 6]}…{one[-5:]}" for one in names]
    counts = Counter(short)
    return [literal(one if counts[one] == 1 else f"{one} ({at})") for at, one in enumerate(short, 1)]


def averaged_note(film: dict[str, Any]) -> str:
    if film["recall"].averaged:
        return "With so many branches, the simulation uses their mean output F̄."
    return ""
