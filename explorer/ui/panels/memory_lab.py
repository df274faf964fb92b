"""The Memory lab: store your own pictures, damage one, and watch the recall."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from explorer.charts.pictures import (
    energy_lines,
    overlap_lines,
    picture_energy,
    picture_likeness,
    picture_overlaps,
)
from explorer.model.parameters import Parameters
from explorer.patterns.damage import damaged
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Remedy, Update, Written
from explorer.ui.panels.common import equations
from explorer.ui.panels.common.causes import with_cause
from explorer.ui.panels.common.recall_film import RecallTask, averaged_note, is_recalled, recall_film
from explorer.ui.panels.common.remedies import Failure, Settings, failed_network, parameters_in
from explorer.ui.settings.album import Album, as_patterns, as_pictures, built_in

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


def _too_slow_to_train(update: Update, task: RecallTask, picture_set: str) -> Update:
    (count, size), branches = task.patterns.shape, task.p.branches
    reading = (
        f"{update['reading']} **Training {size} neurons with B = {branches} is too slow here**, so the "
        "projection rule is used instead."
    )
    side = next((side for side in (20, 16, 12, 8) if is_quick_to_train(side**2, count, branches)), None)
    if side and picture_set != "own":
        return {**update, "reading": reading, "remedies": [Remedy(f"Train on {side}×{side}", {"grid": side})]}
    return {**update, "reading": f"{reading} With B = 2, pictures of up to 28×28 pixels can be trained."}


def _stable_in_words(stable: Mapping[str, Sequence[bool]]) -> str:
    counts = {network: f"**{sum(flags)} of {len(flags)}**" for network, flags in stable.items()}
    (network, count), *others = counts.items()
    pictures = "picture" if len(stable[network]) == 1 else "pictures"
    if not others:
        return f"Without noise, the {network} network can hold {count} {pictures} unchanged."
    if counts["linear"] == counts["dendritic"]:
        return f"Without noise, each network can hold {count} {pictures} unchanged."
    return (
        f"Without noise, the linear network can hold {counts['linear']} {pictures} unchanged, and the "
        f"dendritic one {counts['dendritic']}."
    )


def _nearly_in_words(networks: Sequence[str]) -> str:
    """For the networks that end close to a picture which they cannot hold unchanged."""
    if len(networks) == 2:
        return "This picture is unstable, so both networks only **nearly recall** it."
    if networks:
        return f"This picture is unstable in the {networks[0]} network, which only **nearly recalls** it."
    return ""


def _with_nothing_to_recall(update: Update, colour: str) -> Update:
    """Any state of one colour matches such a picture, so neither a verdict nor m says anything."""
    film = update["film"]
    captions = {
        "outcomes": dict.fromkeys(film["outcomes"], "nothing to recall"),
        "remarks": dict.fromkeys(film["remarks"], ""),
    }
    reading = {
        ".": "This picture is **blank**. Draw on it, and the networks will try to recall your drawing.",
        "#": "This picture is **all ink**. Erase a part of it, and the networks will try to recall the rest.",
    }[colour]
    return {**update, "film": film | captions, "reading": reading}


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
    last_moved: str,
) -> Iterator[Update]:
    """First the film. Once the sliders rest, the cause of a failure follows."""
    shown = Album(shape, names, pictures)
    is_trainable = rule != "trained" or is_quick_to_train(shown.size, len(pictures), p.branches)
    settings = {
        **p.in_use(),
        "damage": damage,
        "sweeps": sweeps,
        "rule": rule if is_trainable else "projection",
    }
    del settings["load"]  # the pictures decide it
    if cue_marks:
        settings["cue_marks"] = cue_marks
    # Fewer or larger pictures make another task, so they are tried only if the visitor has just set them.
    resizable = {"picture_count": len(pictures), "grid": grid}
    if last_moved in resizable and picture_set != "own" and not cue_marks and target_index == 0:
        settings[last_moved] = resizable[last_moved]

    def task_at(values: Settings) -> RecallTask:
        side, count = values.get("grid", grid), values.get("picture_count", len(pictures))
        album = shown if (side, count) == (grid, len(pictures)) else built_in(picture_set, side, count, seed)
        patterns = as_patterns(album.pictures)
        cue = damaged(patterns[target_index], album.shape, damage_kind, values["damage"], seed)
        if values.get("cue_marks"):
            drawn = as_patterns([cue_marks])[0]
            cue = np.where(drawn == 0, cue, drawn)
        model, length = parameters_in(values), values["sweeps"]
        return RecallTask(
            patterns, album.names, cue, model, length, seed, budget, target_index, values["rule"]
        )

    task = task_at(settings)
    film, outcomes = recall_film(task, networks)
    stable = {network: getattr(film["recall"], f"{network}_stable").tolist() for network in outcomes}
    nearly = [name for name, one in outcomes.items() if is_recalled(one) and not stable[name][target_index]]
    film["outcomes"] |= dict.fromkeys(nearly, "nearly recalled")
    call: dict[str, object] = {
        "patterns": written_patterns(pictures, names, picture_set, grid, seed),
        "target": target_index,
        **_cue_arguments(task, shape, damage_kind, damage, is_drawn=bool(cue_marks)),
        "rule": task.rule,
        "seed": seed,
        "simulate": True,
    }
    update: Update = {
        "film": {**film, "shape": shape, "stable": stable},
        "layers": {
            "picture_overlaps": overlap_lines(film["recall"], target_index),
            "picture_energy": energy_lines(film["recall"]),
        },
        "calls": {"picture_overlaps": call, "picture_energy": call},
        "reading": f"{_stable_in_words(stable)} {_nearly_in_words(nearly)}".strip(),
    }
    if len(colours := set(pictures[target_index])) == 1:
        yield _with_nothing_to_recall(update, colours.pop())
    elif not is_trainable:
        yield _too_slow_to_train(update, task, picture_set)
    elif failed := failed_network(outcomes):
        yield (yield from with_cause(update, Failure(failed, outcomes, settings, task_at), last_moved))
    else:
        success = "" if nearly else "The damaged picture is **recalled**."
        yield {**update, "reading": " ".join(filter(None, [update["reading"], success, averaged_note(film)]))}


def _cue_arguments(
    task: RecallTask, shape: tuple[int, int], damage_kind: str, damage: float, *, is_drawn: bool
) -> dict[str, object]:
    """The arguments from which the chart functions make the task's cue."""
    if is_drawn:
        return {"cue": Written(_FROM_TEXT.format(repr(as_pictures(task.cue[None])[0])), task.cue)}
    if damage_kind == "noise":
        return {"damage": damage}
    return {"damage": damage, "damage_kind": damage_kind, "shape": shape}


def reading(rule: str) -> str:
    return {
        "hebb": "",
        "projection": "The projection rule goes beyond the paper.",
        "trained": "Training goes beyond the paper.",
    }[rule]


_LETTERS = {"picture_set": "letters", "picture_count": 5, "temperature": 0, "damage": 0.1}

PANEL = Panel(
    name="memory",
    title="Memory lab",
    question="Can the networks remember your own pictures?",
    controls=("damage", "temperature", "spike_strength", "neuron_threshold", "damage_kind", "rule"),
    folded=("dendritic_threshold", "branches", "picture_count", "grid", "weight_variance", "sweeps", "seed"),
    elsewhere=("picture_set", "target"),
    plots=(
        Plot(picture_overlaps, "p", "sweeps", simulate=False),
        Plot(picture_energy, "p", "sweeps", simulate=False),
        Plot(picture_likeness, "names", patterns=written_patterns),
    ),
    reading=reading,
    automatic=Job(recall, "move", ignores=("load",)),
    parts=("film", "album"),
    note="A picture that a network holds unchanged at T = 0 is called stable. Noise can still destroy it. "
    "In an unstable picture, some pixels flip even without noise. "
    "When a recall fails, the page tries changes of the settings, and names the one that restores it. You "
    "can load photos and drawings, tables (CSV or xlsx), text art, and arrays (.npy, .npz, .mat or MNIST's "
    "idx).",
    equations={
        "Hebb's rule (Eq. 16):": r"w_{n,m}=\frac1N\sum_p\xi^p_n\xi^p_m",
        "The projection rule, where Q holds the overlaps between the pictures:": r"w_{n,m}=\frac1N\sum_{p,q}"
        r"\xi^p_n(Q^{-1})_{pq}\xi^q_m",
        **equations.GLAUBER,
        **equations.ENERGY,
    },
    prompts=(
        Prompt(
            "Hide the lower part of a picture",
            "The dendritic network fills in the rest. The linear network ends in a mixture of the two "
            "pictures. Click the other picture to recall that one.",
            {"picture_count": 2, "damage_kind": "bottom", "damage": 0.4, "temperature": 0},
            sliders={"target": (1, 2)},
        ),
        Prompt(
            "Store five letters",
            "The letters share most of their pixels, so both networks end in a mixture of them.",
            _LETTERS,
        ),
        Prompt(
            "Store them by the projection rule",
            "The projection rule corrects for the pixels that the letters share, so every letter is stable.",
            {**_LETTERS, "rule": "projection"},
        ),
        Prompt(
            "Let the networks learn them",
            "Training adjusts the weights of each branch. Afterwards every letter is stable.",
            {**_LETTERS, "rule": "trained", "grid": 16},
        ),
    ),
)
