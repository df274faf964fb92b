"""Both networks' recall of a picture, frame by frame, as the dashboard plays it."""

from typing import Any, NamedTuple

import numpy as np

from explorer.budget import memory_budget
from explorer.checks import check_whole
from explorer.model.parameters import Parameters
from explorer.patterns.drawings import DRAWINGS, LEAST_SIDE, MOST_SIDE, drawing
from explorer.patterns.signs import flip_fraction, pattern_count, random_signs
from explorer.simulation.experiments.recall import Comparison, compare_recall

FRAMES = 150


class Scene(NamedTuple):
    patterns: np.ndarray
    cue: np.ndarray


def cat_scene(load: float, grid: int, damage: float, seed: int) -> Scene:
    """The cat among as many random patterns as the load asks for, and the damaged cat."""
    cat = drawing(DRAWINGS[0], check_whole("grid", grid, LEAST_SIDE, MOST_SIDE))
    patterns = random_signs(pattern_count(load, cat.size), cat.size, seed)
    patterns[0] = cat
    return Scene(patterns, flip_fraction(cat, damage, seed).astype(np.int8))


def filmed(
    patterns: np.ndarray, cue: np.ndarray, p: Parameters, budget: float | None = None, **run: Any
) -> Comparison:
    """``compare_recall`` with memory for about five sampled branches. With more, F̄ is used."""
    room = min(memory_budget(budget), max(36e6, 28 * patterns.shape[1] ** 2))
    return compare_recall(patterns, cue, p, frames=FRAMES, budget=room, **run)
