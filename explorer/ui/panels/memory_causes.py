"""Why the Memory lab's pictures are not held or not recalled, found by trying what would mend it."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.display import number
from explorer.parameters import Parameters
from explorer.patterns.signs import pattern_overlaps
from explorer.simulation.stability import would_be_stable
from explorer.ui.panels.common.declaration import Remedy
from explorer.ui.panels.common.recall_film import as_prose

_ALIKE = 0.25


class Cause(NamedTuple):
    sentence: str = ""
    remedies: tuple[Remedy, ...] = ()


def stable_counts(stable: Mapping[str, Sequence[bool]]) -> str:
    (first, held), *others = ((network, sum(flags)) for network, flags in stable.items())
    total = len(stable[first])
    if all(count == held for _, count in others):
        where = ("both networks" if held else "either network") if others else f"the {first} network"
        return f"Stable without noise: **{held} of {total}** in {where}."
    dendritic = sum(stable["dendritic"])
    return f"Stable without noise: **{held} of {total}** (linear) and **{dendritic} of {total}** (dendritic)."


def why_unstable(
    patterns: NDArray[np.int8],
    names: Sequence[str],
    p: Parameters,
    rule: str,
    stable: Mapping[str, Sequence[bool]],
) -> Cause:
    """The least change that makes the most pictures stable names the cause."""

    def held(tried: str, threshold: float) -> int:
        q = p.replace(neuron_threshold=threshold)
        return sum(
            int(would_be_stable(patterns, q.linear() if one == "linear" else q, tried).sum())
            for one in stable
        )

    threshold = f"the threshold Θ = {number(p.neuron_threshold)}"
    side = "too high for their ink" if p.neuron_threshold > 0 else "too low for their paper"
    mixing = "Training found no weights for all" if rule == "trained" else _crosstalk(patterns, names)
    no_threshold, projection = {"neuron_threshold": 0}, {"rule": "projection"}
    tries: list[tuple[int, str, Remedy]] = []
    if p.neuron_threshold and rule != "trained":
        tries.append((held(rule, 0), f"The cause is {threshold}, {side}.", Remedy("Set Θ = 0", no_threshold)))
    if rule != "projection":
        remedy = Remedy("Use the projection rule", projection)
        tries.append((held("projection", p.neuron_threshold), f"{mixing}.", remedy))
    if rule != "projection" and p.neuron_threshold:
        remedy = Remedy("Use projection and Θ = 0", no_threshold | projection)
        tries.append((held("projection", 0), f"{mixing}, and {threshold} is {side}.", remedy))
    best, sentence, remedy = max(tries, key=lambda tried: tried[0], default=(0, "", Remedy("", {})))
    if best > sum(map(sum, stable.values())):
        return Cause(sentence, (remedy,))
    return Cause("Some pixels cannot be told from the others: store fewer pictures, or less alike ones.")


def why_not_recalled(
    failed: Sequence[str],
    p: Parameters,
    damage: float,
    outcomes_without_noise: Callable[[], Mapping[str, str]],
) -> Cause:
    """For a stable picture that the ``failed`` networks did not recall."""
    quiet = outcomes_without_noise() if p.temperature else {}
    if by_noise := [network for network in failed if quiet.get(network) == "recalled"]:
        sentence = f"But the noise, T = {number(p.temperature)}, spoils the recall in {_named(by_noise)}."
        return Cause(sentence, (Remedy("Set T = 0", {"temperature": 0}),))
    sentence = f"But this cue is too far from its picture for {_named(failed)}, even without noise."
    milder = Remedy("Halve the damage", {"damage": int(50 * damage) / 100})
    return Cause(sentence, (milder,) if damage else ())


def _named(networks: Sequence[str]) -> str:
    return "both" if len(networks) > 1 else f"the {networks[0]} one"


def _crosstalk(patterns: NDArray[np.int8], names: Sequence[str]) -> str:
    count, size = patterns.shape
    overlaps = np.abs(np.triu(pattern_overlaps(patterns), 1))
    # Among many unrelated pictures, some pair overlaps by up to 4.5/√N.
    if overlaps.max() < max(_ALIKE, min(4.5 / size**0.5, 0.6)):
        return f"With {count} pictures in {size} neurons, Hebb's rule lets them disturb each other"
    if np.abs(patterns.mean(axis=1)).mean() > 0.5:
        return "They share most of their background, so Hebb's rule blends them"
    first, second = (as_prose(names[at]) for at in np.unravel_index(overlaps.argmax(), overlaps.shape))
    return f"Hebb's rule blends alike pictures: “{first}” and “{second}” overlap by {overlaps.max():.2f}"
