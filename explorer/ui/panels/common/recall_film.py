"""Both networks' recall of a cue, as the Overview and the Memory lab play it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.model.parameters import Parameters
from explorer.patterns.outcomes import Outcome, name_outcome
from explorer.simulation.experiments.films import filmed
from explorer.simulation.experiments.recall import Comparison
from explorer.simulation.runs import compact_states
from explorer.ui.declaration.panel import Update
from explorer.ui.declaration.selection import NETWORKS
from explorer.ui.panels.common.sentences import literal

_LONGEST_NAME = 16  # in a caption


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
    outcomes, names = task.outcomes(recall), [as_prose(name) for name in task.names]
    film = {
        "recall": recall,
        "patterns": task.patterns,
        "target_index": task.target_index,
        "outcomes": {network: outcome.caption(names) for network, outcome in outcomes.items()},
        # The networks whose caption names another picture than the target.
        "strayed": [network for network, one in outcomes.items() if set(one.patterns) - {task.target_index}],
    }
    return film, {network: outcomes[network] for network in NETWORKS if network in networks}


def unfinished(update: Update) -> Update:
    """An update that the page shows at once, while the rest of the job waits for the sliders to rest."""
    return {**update, "progress": 0.0}


def as_prose(name: str) -> str:
    """A user's name for a picture, shortened, and safe from being read as markup."""
    short = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 6]}…{name[-5:]}"
    return literal(short)


def averaged_note(film: dict[str, Any]) -> str:
    if film["recall"].averaged:
        return "With so many branches, the simulation uses their mean output F̄."
    return ""
