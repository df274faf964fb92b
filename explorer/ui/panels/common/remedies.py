"""The search for a change of settings that restores a failed recall. Each change is tried by simulation."""

import itertools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from explorer.model.parameters import Parameters
from explorer.patterns.outcomes import Outcome
from explorer.simulation.experiments.trial_runs import trial_network
from explorer.simulation.rules.catalogue import check_rule
from explorer.ui.panels.common.recall_film import RecallTask, is_recalled
from explorer.ui.settings import DEFAULTS
from explorer.ui.settings.model import MODEL, SPIKE

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Candidates:
    """The values to try for one setting. Some settings can help only by falling, or only by rising."""

    values: tuple[Any, ...]
    lower: bool = True
    higher: bool = True

    def nearest_first(self, now: Any) -> list[Any]:
        if isinstance(now, str):
            return [value for value in self.values if value != now]
        useful = [one for one in self.values if (self.lower and one < now) or (self.higher and one > now)]
        highest = max(self.values)  # stands in for an infinite threshold
        return sorted(useful, key=lambda value: abs(value - min(now, highest)))


# Where the visitor's own changes do not decide, the settings are tried in this order.
CANDIDATES = {
    "cue_marks": Candidates(("",)),
    "temperature": Candidates((0, 0.3, 0.5, 1, 2), higher=False),
    "neuron_threshold": Candidates((0, 0.2, 0.4, 0.8)),
    "rule": Candidates(("projection",)),
    "damage": Candidates((0, 0.1, 0.2, 0.3), higher=False),
    "load": Candidates((0, 0.002, 0.02, 0.05), higher=False),
    "spike_strength": Candidates((0.4, 1, 2, 4)),
    "dendritic_threshold": Candidates((0.02, 0.05, 0.1, 0.2)),
    "branches": Candidates((1, 2, 4)),
    "weight_variance": Candidates((0.1,), higher=False),
    "sweeps": Candidates((15, 60), lower=False),
    "picture_count": Candidates((1, 2, 3, 5, 10), higher=False),
    "grid": Candidates((32,), lower=False),
}
# If no single change helps, two of these are tried together.
_SAFEST = {
    "cue_marks": "",
    "temperature": 0,
    "rule": "projection",
    "load": 0,
    "neuron_threshold": 0,
    "damage": 0,
}
_ONLY_DENDRITIC = {"spike_strength", "dendritic_threshold", "branches", "weight_variance"}
# These leave the weights as they are, unless the rule reads them.
_KEEP_WEIGHTS = {"temperature", "damage", "cue_marks", "sweeps", "neuron_threshold", *SPIKE}
_LEAST_GAIN = 0.1  # in overlap, so that chance alone does not turn a partial recall into a whole one


@dataclass(frozen=True)
class Failure:
    """A recall that failed in ``network``.

    ``settings`` holds the values that may be changed, and ``task_at`` makes the recall for any such values.
    ``outcomes`` says how each network on the page ended.
    """

    network: str
    outcomes: Mapping[str, Outcome]
    settings: Settings
    task_at: Callable[[Settings], RecallTask]

    def changes_to_try(self, last_moved: str) -> Iterator[Settings]:
        """Single changes, then pairs.

        Marks on the cue are first, then the setting last moved, and then those off their defaults.
        """
        irrelevant = _ONLY_DENDRITIC if self.network == "linear" else set()
        names = [name for name in CANDIDATES if name in self.settings and name not in irrelevant]
        names.sort(
            key=lambda name: (
                name != "cue_marks",
                name != last_moved,
                self.settings[name] == DEFAULTS.get(name),
            )
        )
        for name in names:
            yield from ({name: value} for value in CANDIDATES[name].nearest_first(self.settings[name]))
        paired = [name for name, value in _SAFEST.items() if self.settings.get(name, value) != value]
        for pair in itertools.combinations(paired, 2):
            yield {name: _SAFEST[name] for name in pair}

    def milder_than(self, changes: Settings) -> list[Settings]:
        """Changes of the same pair of settings that do not go as far, with the mildest first.

        A single change has none, because its milder values have been tried before it.
        """
        if len(changes) == 1:
            return []
        ways = [_way(name, self.settings[name], value) for name, value in changes.items()]
        steps = sorted(itertools.product(*ways), key=lambda pair: sum(share**2 for _, share in pair))
        return [dict(zip(changes, (value for value, _ in pair), strict=True)) for pair in steps[:-1]]

    def is_mended_by(self, changes: Settings) -> bool:
        """Whether the network recalls after the changes, and a network that recalls now still does."""
        task = self.task_at({**self.settings, **changes})
        rule, now = check_rule(task.rule), self.task_at(self.settings).p
        wanted = [name for name, one in self.outcomes.items() if name == self.network or is_recalled(one)]
        if changes.keys() <= _KEEP_WEIGHTS and rule.key(task.p) == rule.key(now):
            outcomes = task.outcomes(task.record())  # the film's weights are kept, and serve again
        elif rule.is_slow:
            return False
        else:
            outcomes = {name: _with_new_weights(task, name) for name in wanted}
        before, after = self.outcomes[self.network], outcomes[self.network]
        by_chance = before.kind == "recalled" and after.likeness < before.likeness + _LEAST_GAIN
        return not by_chance and all(is_recalled(outcomes[name]) for name in wanted)


def _way(name: str, now: Any, end: Any) -> list[tuple[Any, float]]:
    """The candidates from ``now`` to ``end``, each with the share of the way that it has gone."""
    values = [one for one in CANDIDATES[name].nearest_first(now) if min(now, end) <= one <= max(now, end)]
    return [(value, count / len(values)) for count, value in enumerate(values, 1)]


def parameters_in(settings: Settings) -> Parameters:
    return Parameters(**{name: settings[name] for name in (*MODEL, "transfer") if name in settings})


def failed_network(outcomes: Mapping[str, Outcome]) -> str | None:
    """The network whose failure is to be explained. If both fail, it is the dendritic one."""
    return next((name for name in reversed(list(outcomes)) if not is_recalled(outcomes[name])), None)


def _with_new_weights(task: RecallTask, network: str) -> Outcome:
    p = task.p.linear() if network == "linear" else task.p
    run = trial_network(task.patterns, p, task.seed, task.rule).run(task.cue, task.sweeps, task.seed)
    return task.outcome(run.state)
