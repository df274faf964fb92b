"""The Memory lab: store your own pictures, damage one, and watch the recall."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import explorer as ex
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common.recall_film import averaged_note, recall_film
from explorer.ui.panels.shared import networks
from explorer.ui.state.album import as_patterns


def damaged(
    pattern: NDArray[np.int8], shape: tuple[int, int], kind: str, share: float, marks: str, seed: int
) -> NDArray[Any]:
    if kind == "noise":
        cue = ex.flip_fraction(pattern, share, seed)
    else:
        side = 0 if kind == "bottom" else 1
        cue = np.where(np.indices(shape)[side].ravel() < round((1 - share) * shape[side]), pattern, -1)
    drawn = as_patterns([marks.ljust(len(cue))])[0]
    return np.where(drawn == 0, cue, drawn)


def overlaps_chart(sweeps: int) -> ex.Chart:
    return ex.Chart(
        "Overlap with each picture", ex.Axis("time in sweeps", 0, sweeps), ex.Axis("overlap m", -1, 1)
    )


def energy_chart(sweeps: int) -> ex.Chart:
    return ex.Chart("Energy", ex.Axis("time in sweeps", 0, sweeps), ex.Axis("E/N", 0, 0))


def likeness_chart(pictures: tuple[str, ...]) -> ex.Chart:
    numbers = np.arange(1, len(pictures) + 1)
    axis = ex.Axis("picture", 0.5, len(pictures) + 0.5)
    grid = ex.Heatmap(
        "overlap", numbers, numbers, ex.pattern_overlaps(as_patterns(pictures)), -1, 1, "diverging"
    )
    return ex.Chart("How alike the pictures are", axis, axis, heatmap=grid)


def recall(
    p: ex.Parameters,
    pictures: tuple[str, ...],
    shape: tuple[int, int],
    target_index: int,
    damage_kind: str,
    damage: float,
    cue_marks: str,
    rule: str,
    sweeps: int,
    seed: int,
    budget: float,
) -> Iterator[Update]:
    patterns = as_patterns(pictures)
    cue = damaged(patterns[target_index], shape, damage_kind, damage, cue_marks, seed)
    film = recall_film(patterns, cue, p, target_index, budget, sweeps=sweeps, seed=seed, rule=rule)
    overlaps, energies, stable = [], [], {}
    for name, _, line, _ in networks(p):
        run = getattr(film["recall"], name)
        for index, overlap in enumerate(run.overlaps[::3].T):
            chosen = index == target_index
            label = f"{name} with picture {index + 1}"
            overlaps.append(
                ex.Series(label, run.time[::3], overlap, name, line if chosen else "thin", listed=chosen)
            )
        energies.append(ex.Series(name, run.time[::3], run.energy[::3] / len(cue), name, line))
        stable[name] = getattr(film["recall"], f"{name}_stable").tolist()
    yield {
        "film": {**film, "shape": shape, "stable": stable},
        "layers": {"overlaps_chart": overlaps, "energy_chart": energies},
        "reading": f"Stable, that is, left unchanged without noise: **{sum(stable['linear'])} of "
        f"{len(pictures)}** in the linear network and **{sum(stable['dendritic'])}** in the dendritic one. "
        f"{averaged_note(film)}",
    }


def reading(pictures: tuple[str, ...], rule: str) -> str:
    if len(pictures) == 1:
        return "One picture is stored. Add more, to see how they disturb each other."
    if rule == "projection":
        return "The projection rule, **outside the paper's theory**, corrects for what the pictures share."
    overlaps = np.abs(np.triu(ex.pattern_overlaps(as_patterns(pictures)), 1))
    first, second = np.unravel_index(overlaps.argmax(), overlaps.shape)
    if overlaps.max() < 0.25:
        return "These pictures have little in common, which suits Hebbian storage."
    return (
        f"Pictures {first + 1} and {second + 1} overlap by {overlaps.max():.2f}. Hebbian storage expects "
        "unrelated pictures: similar ones pull each other towards a blend. The projection rule undoes that."
    )


_LETTERS = {"picture_set": "letters", "picture_count": 5, "temperature": 0, "damage": 0.1}

PANEL = Panel(
    name="memory",
    title="Memory lab",
    question="Will it remember your own pictures?",
    controls=("temperature", *sliders.without("load", "temperature"), "damage", "damage_kind", "rule"),
    folded=("picture_count", "grid", "weight_variance", "sweeps", "seed"),
    elsewhere=("picture_set", "target"),
    plots=(Plot(overlaps_chart, "sweeps"), Plot(energy_chart, "sweeps"), Plot(likeness_chart, "pictures")),
    reading=reading,
    automatic=Job(recall, "move", ignores=("load",)),
    parts=("film", "album"),
    note="Thin lines are the overlaps with the other pictures. Files: PNG, JPEG, GIF, BMP, WebP or TIFF "
    "pictures, where dark ink is +1, and .npy, CSV or TSV tables with one pattern a row.",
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
            "Now every letter is stable.",
            {**_LETTERS, "rule": "projection"},
        ),
    ),
)
