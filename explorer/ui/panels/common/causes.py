"""Why a run on the screen parts from the theory, and what would mend it."""

from collections.abc import Iterable
from typing import NamedTuple

from explorer.display import number
from explorer.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.theory.low_load.fixed_points import low_load_overlap
from explorer.theory.low_load.recall import least_cue, recall_curve
from explorer.theory.retrieval import overlap
from explorer.ui.panels.common.declaration import Remedy

FAINT = 0.3  # an overlap below which the eye, and the caption, find no picture
LARGEST_GRID, MOST_SWEEPS = 64, 60
_APART = 0.25
_CUE_MARGIN = 0.15


class Run(NamedTuple):
    """One network's recall, and whether its caption calls it one."""

    p: Parameters
    grid: int
    damage: float
    sweeps: int
    overlap: float
    recalled: bool


class Cause(NamedTuple):
    words: str
    remedy: Remedy | None = None


def cause_of(run: Run) -> Cause | None:
    """None if the run ends as Δm says that a cue would, or there is no memory to find."""
    p, cue = run.p, 1 - 2 * run.damage
    state, predicted = low_load_overlap(p), float(recall_curve(p, cue, run.sweeps))
    if run.recalled:
        return (
            _too_good(run, predicted)
            if predicted < FAINT
            else _too_poor(run, state)
            if run.overlap < predicted - _APART
            else None
        )
    if state == 0:
        return None
    if cue <= (least := least_cue(p)):
        damage = max(0.0, round((1 - least - _CUE_MARGIN) / 2, 2))
        words = f"The cue, m = {number(cue, 2)}, is below its least cue, {number(least, 2)}."
        return Cause(words, Remedy("Use a cleaner cue", {"damage": damage}))
    count = pattern_count(p.load, run.grid**2)
    if state < FAINT and count > 1 and not _holds(p, count / run.grid**2):
        return Cause("At this noise the load is too high: crosstalk ends its memory.", _cooler(p))
    if state < FAINT:
        return Cause(f"At this noise its memory is too faint to see, m = {number(state, 2)}.", _cooler(p))
    if predicted < FAINT:
        return Cause("The cue is so weak that it needs more time.", _cleaner(run))
    return _too_poor(run, state)


def _too_poor(run: Run, state: float) -> Cause:
    p, size, cue = run.p, run.grid**2, 1 - 2 * run.damage
    count = pattern_count(p.load, size)
    if count > 1 and _holds(p, count / size) < 0.8 * state:
        load = _first(
            load for load in (p.load / 2**step for step in range(2, 7)) if _holds(p, 3 * load) > 0.8 * state
        )
        return Cause(
            "The load is too high: the other patterns' crosstalk breaks its memory.",
            Remedy("Store fewer", {"load": round(load, 4)}),
        )
    crosstalk, chance = ((count - 1) / size) ** 0.5, size**-0.5
    if cue - least_cue(p) < 3 * (crosstalk + chance) and run.damage > 0.02:
        why = "crosstalk at this load" if crosstalk > chance else "chance in so small a network"
        return Cause(f"The cue is so near its least cue that {why} tips it.", _cleaner(run))
    larger = (
        Remedy("Use more neurons", {"grid": LARGEST_GRID}) if run.grid <= LARGEST_GRID // 2 else _cooler(p)
    )
    return Cause(f"The network is small: among {size} neurons, chance shakes the memory loose.", larger)


def _too_good(run: Run, predicted: float) -> Cause | None:
    if run.overlap < predicted + 0.1:
        return None
    if pattern_count(run.p.load, run.grid**2) > 1 and run.p.load > 0.02:
        return Cause("The load is high: crosstalk, which Δm leaves out, keeps part of the picture.")
    if run.grid < LARGEST_GRID:
        words = f"The network is small: among {run.grid**2} neurons, chance keeps what should fade."
        return Cause(words, Remedy("Use more neurons", {"grid": LARGEST_GRID}))
    longer = Remedy("Run longer", {"sweeps": MOST_SWEEPS}) if run.sweeps < MOST_SWEEPS else None
    return Cause("The theory lets it fade; this close to the edge, chance delays that.", longer)


def _holds(p: Parameters, load: float) -> float:
    return overlap(p.replace(load=load), "refined")


def _first(loads: Iterable[float]) -> float:
    return next(iter(loads), 0.0)


def _cooler(p: Parameters) -> Remedy | None:
    return (
        Remedy("Lower the noise", {"temperature": round(0.6 * p.temperature, 2)}) if p.temperature else None
    )


def _cleaner(run: Run) -> Remedy:
    return Remedy("Use a cleaner cue", {"damage": max(0.0, round(run.damage - 0.2, 2))})
