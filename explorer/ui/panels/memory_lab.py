"""The Memory lab: store your own pictures, damage one, and watch the recall."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.charts.pictures import (
    energy_lines,
    overlap_lines,
    picture_energy,
    picture_likeness,
    picture_overlaps,
)
from explorer.parameters import Parameters
from explorer.patterns.damage import damaged
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Remedy, Update, Written
from explorer.ui.panels.common.recall_film import averaged_note, recall_film
from explorer.ui.panels.memory_causes import Cause, stable_counts, why_not_recalled, why_unstable
from explorer.ui.state.album import as_patterns, as_pictures

_QUICK_TRAINING = 2.7e8  # N²·B·(P + 200): ten 28×28 digits with B=2, in about two seconds
_FROM_TEXT = '[1 if pixel == "#" else -1 for pixel in {}]'


def written_patterns(
    pictures: tuple[str, ...], names: tuple[str, ...], picture_set: str, grid: int, seed: int
) -> Written:
    if picture_set == "drawings":
        source = f"[ex.drawing(name, {grid}) for name in {list(names)}]"
    elif picture_set == "letters":
        source = f"ex.letters({''.join(names)!r}, {grid})"
    elif picture_set == "random":
        source = f"ex.random_patterns({len(pictures)}, {grid * grid}, seed={seed})"
    else:
        source = f"[{_FROM_TEXT.format('picture')} for picture in {list(pictures)}]"
    return Written(source, as_patterns(pictures))


def is_quick_to_train(size: int, count: int, branches: int) -> bool:
    return size**2 * branches * (count + 200) <= _QUICK_TRAINING


def too_slow_to_train(size: int, count: int, branches: int, picture_set: str) -> Cause:
    sentence = f"**Training {size} neurons with B = {branches} is too slow here**, so projection stands in."
    side = next((side for side in (20, 16, 12, 8) if is_quick_to_train(side**2, count, branches)), None)
    if side and picture_set != "own":
        return Cause(sentence, (Remedy(f"Train on {side}×{side}", {"grid": side}),))
    return Cause(f"{sentence} With B = 2 it trains pictures of up to 28×28.")


def recall(
    p: Parameters,
    pictures: tuple[str, ...],
    names: tuple[str, ...],
    shape: tuple[int, int],
    picture_set: str,
    grid: int,
    target_index: int,
    damage_kind: str,
    damage: float,
    cue_marks: str,
    rule: str,
    sweeps: int,
    seed: int,
    budget: float,
    networks: tuple[str, ...],
) -> Iterator[Update]:
    written, patterns = written_patterns(pictures, names, picture_set, grid, seed), as_patterns(pictures)
    count, size = patterns.shape
    cue = damaged(patterns[target_index], shape, damage_kind, damage, seed)
    made: dict[str, object] = {"damage": damage}
    if cue_marks:
        drawn = as_patterns([cue_marks])[0]
        cue = np.where(drawn == 0, cue, drawn)
        made = {"cue": Written(_FROM_TEXT.format(repr(as_pictures(cue[None])[0])), cue)}
    elif damage_kind != "noise":
        made |= {"damage_kind": damage_kind, "shape": shape}

    stands_in = rule == "trained" and not is_quick_to_train(size, count, p.branches)
    rule = "projection" if stands_in else rule
    run = partial(recall_film, patterns, cue, target_index=target_index, budget=budget, names=names)
    run = partial(run, sweeps=sweeps, seed=seed, rule=rule)
    film = run(p)
    stable = {network: getattr(film["recall"], f"{network}_stable").tolist() for network in networks}
    failed = [network for network in networks if film["outcomes"][network] != "recalled"]
    if stands_in:
        cause = too_slow_to_train(size, count, p.branches, picture_set)
    elif not all(map(all, stable.values())):
        cause = why_unstable(patterns, names, p, rule, stable)
    elif failed:
        cause = why_not_recalled(failed, p, damage, lambda: run(p.replace(temperature=0))["outcomes"])
    else:
        cause = Cause("The damaged picture is recalled.")

    call = {"patterns": written, "target": target_index, **made, "rule": rule, "seed": seed, "simulate": True}
    yield {
        "film": {**film, "shape": shape, "stable": stable},
        "layers": {
            "picture_overlaps": overlap_lines(film["recall"], target_index),
            "picture_energy": energy_lines(film["recall"]),
        },
        "calls": {"picture_overlaps": call, "picture_energy": call},
        "reading": f"{stable_counts(stable)} {cause.sentence} {averaged_note(film)}".strip(),
        "remedies": cause.remedies,
    }


def reading(rule: str) -> str:
    return "" if rule == "hebb" else f"The {rule} rule is beyond the paper."


_LETTERS = {"picture_set": "letters", "picture_count": 5, "temperature": 0, "damage": 0.1}

PANEL = Panel(
    name="memory",
    title="Memory lab",
    question="Will it remember your own pictures?",
    controls=("damage", "temperature", "spike_strength", "neuron_threshold", "damage_kind", "rule"),
    folded=("dendritic_threshold", "branches", "picture_count", "grid", "weight_variance", "sweeps", "seed"),
    elsewhere=("picture_set", "target"),
    plots=(
        Plot(picture_overlaps, "p", "sweeps", simulate=False),
        Plot(picture_energy, "p", "sweeps", simulate=False),
        Plot(picture_likeness, patterns=written_patterns),
    ),
    reading=reading,
    automatic=Job(recall, "move", ignores=("load",)),
    parts=("film", "album"),
    note="A picture is stable if no pixel of it changes at T = 0; noise can still wash it out. Files: photos "
    "and drawings, tables (CSV, xlsx), text art, and arrays (.npy, .npz, .mat, MNIST's idx).",
    equations={
        "Hebbian storage (Eq. 16):": r"w_{n,m}=\frac1N\sum_p\xi^p_n\xi^p_m",
        "The projection rule, with the pictures' overlaps Q:": r"w_{n,m}=\frac1N\sum_{p,q}"
        r"\xi^p_n(Q^{-1})_{pq}\xi^q_m",
        **equations.GLAUBER,
        **equations.ENERGY,
    },
    prompts=(
        Prompt(
            "Hide the lower part of a picture",
            "The dendritic network fills in the rest; the linear one ends in a blend. Click another picture "
            "above to recall that one.",
            {"picture_count": 2, "damage_kind": "bottom", "damage": 0.4, "temperature": 0},
        ),
        Prompt(
            "Store five letters",
            "Letters share most of their pixels, so the recall ends in a blend.",
            _LETTERS,
        ),
        Prompt(
            "Store them by the projection rule",
            "This rule, which is not the paper's, corrects for what they share: every letter is stable.",
            {**_LETTERS, "rule": "projection"},
        ),
        Prompt(
            "Let the networks learn them",
            "Training, which is beyond the paper, adjusts each branch until the letters are recalled.",
            {**_LETTERS, "rule": "trained", "grid": 16},
        ),
    ),
)
