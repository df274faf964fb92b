"""The cause of a failed recall in words. The cause is the setting whose change restores the recall."""

from collections.abc import Generator, Iterable

import numpy as np

from explorer.display import number
from explorer.patterns.signs import pattern_overlaps
from explorer.ui.declaration.panel import Remedy, Update
from explorer.ui.panels.common.recall_film import RecallTask, names_in_prose, unfinished
from explorer.ui.panels.common.remedies import Failure, Settings
from explorer.ui.settings import SETTINGS

_TOO_HIGH = {
    "temperature": "The noise, T = {value}, is too strong for the {network} network.",
    "damage": "The cue is too damaged for the {network} network.",
    "load": "The load, α = {value}, is too high for the {network} network.",
    "neuron_threshold": "The neuron threshold, Θ = {value}, is too high for the {network} network.",
    "spike_strength": "The dendritic spikes, of strength D = {value}, are too strong.",
    "dendritic_threshold": "The dendritic threshold, θ = {value}, is too high, so too few branches spike.",
    "branches": "The dendritic neurons share their input among too many branches, B = {value}.",
    "weight_variance": "The weight noise, Var[w] = {value}, is too strong for the dendritic network.",
    "picture_count": "The {network} network cannot store as many as {value} of these pictures.",
}
_TOO_LOW = {
    "neuron_threshold": "The neuron threshold, Θ = {value}, is too low for the {network} network.",
    "spike_strength": "The dendritic spikes, of strength D = {value}, are too weak.",
    "dendritic_threshold": "The dendritic threshold, θ = {value}, is too low, so too many branches spike.",
    "branches": "The dendritic neurons have too few branches, B = {value}.",
    "sweeps": "The {network} network needs more time than {value} sweeps.",
    "grid": "The {network} network is too small, with {value}×{value} neurons.",
}
_NO_REMEDY = "No change of one or two settings was found that restores the recall."
_SIMILAR = 0.25  # the overlap from which two pictures count as similar


def with_cause(update: Update, failure: Failure, last_moved: str) -> Generator[Update, None, Update]:
    """Returns the update with the cause and its remedy added. It yields before each change that it tries."""

    def first_that_mends(candidates: Iterable[Settings]) -> Generator[Update, None, Settings]:
        for changes in candidates:
            yield unfinished(update)
            if failure.is_mended_by(changes):
                return changes
        return {}

    changes = yield from first_that_mends(failure.changes_to_try(last_moved))
    if not changes:
        return {**update, "reading": f"{update['reading']} {_NO_REMEDY}"}
    changes = (yield from first_that_mends(failure.milder_than(changes))) or changes
    causes = " ".join(_cause(failure, name, value) for name, value in changes.items())
    if len(changes) > 1:
        causes = f"There are two causes. {causes}"
    values = {name: value for name, value in changes.items() if name != "cue_marks"}
    remedy = Remedy(_label(failure.settings, changes), values, cleans_cue="cue_marks" in changes)
    return {**update, "reading": f"{update['reading']} {causes}", "remedies": [remedy]}


def _cause(failure: Failure, name: str, better: object) -> str:
    now = failure.settings[name]
    if name == "cue_marks":
        return f"Your marks on the cue damage it too much for the {failure.network} network."
    if name == "rule":
        return _fault_of_the_rule(failure.task_at(failure.settings))
    if name == "dendritic_threshold" and now == np.inf:
        return "With θ = ∞ no branch spikes, so the dendrites give no advantage."
    if name == "damage" and now > 0.5 and failure.outcomes[failure.network].kind == "inverted":
        return "More than half of the cue's pixels are wrong, so the cue is closer to the inverted picture."
    templates = _TOO_HIGH if better < now else _TOO_LOW
    return templates[name].format(value=number(now), network=failure.network)


def _fault_of_the_rule(task: RecallTask) -> str:
    """What the projection rule copes with, and the task's own rule does not."""
    if task.rule == "trained":
        return "The trained weights do not hold this picture firmly enough."
    if np.abs(task.patterns.mean(axis=1)).mean() > 0.5:
        return "The pictures share most of their background, so Hebb's rule mixes them."
    count, size = task.patterns.shape
    overlaps = np.abs(pattern_overlaps(task.patterns)[task.target_index])
    overlaps[task.target_index] = 0
    # Among many unrelated pictures, chance alone gives overlaps of up to 4.5/√N.
    if overlaps.max() < max(_SIMILAR, min(4.5 / size**0.5, 0.6)):
        return f"With Hebb's rule, {count} pictures in {size} neurons disturb each other too much."
    target, nearest = (names_in_prose(task.names)[at] for at in (task.target_index, overlaps.argmax()))
    return (
        f"Hebb's rule mixes similar pictures, and “{target}” has an overlap of {overlaps.max():.2f} "
        f"with “{nearest}”."
    )


def _label(settings: Settings, changes: Settings) -> str:
    """The words on the remedy's button, such as "Lower T to 0.5"."""
    actions = []
    for name, value in changes.items():
        if name == "rule":
            actions.append("use the projection rule")
        elif name == "cue_marks":
            actions.append("clean the cue")
        elif name == "grid":
            actions.append(f"use {value}×{value} neurons")
        elif name == "sweeps":
            actions.append(f"run {value} sweeps")
        else:
            setting = "the damage" if name == "damage" else SETTINGS[name].label
            actions.append(f"{'lower' if value < settings[name] else 'raise'} {setting} to {number(value)}")
    words = " and ".join(actions)
    return words[0].upper() + words[1:]
