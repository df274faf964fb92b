"""The dendritic network against linear ones with its gain, or no threshold. This goes beyond the paper."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from explorer import charts
from explorer.charts.linear_controls import cueing, heated
from explorer.charts.marks import Series
from explorer.display import number
from explorer.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.theory.linear_controls import with_linear_controls
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import load_sweep
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

_TIE = 0.03
_OPENING = {"spike_strength": 0.8, "load": 0.03}
_THEORY: dict[str, Any] = {"theory": "refined", "draft": {"rough": True}}


def simulate(p: Parameters, size: int, seed: int) -> Iterator[Update]:
    for progress, marks in cueing(p, size, seed):
        words = f"Simulating cues with N = {size}, P = {pattern_count(p.load, size)}…"
        if progress == 1:
            cues = [
                mark.y[np.isfinite(mark.y)] for mark in marks if isinstance(mark, Series) and not mark.guide
            ]
            matched, unbiased, dendritic = (
                number(found.min(), 2) if found.size else "none" for found in cues
            )
            words = f"Simulated, N = {size}: least cue {dendritic}; rivals' {matched} and {unbiased}."
        yield {
            "progress": progress,
            "layers": {"cue_map": marks},
            "calls": {"cue_map": {"size": size, "seed": seed}},
            "reading": words,
        }


def _clear(course: OverlapCurve) -> float:
    """The highest T with m ≥ 0.9."""
    if not (held := np.flatnonzero(course.overlap >= 0.9)).size:
        return 0.0
    around = slice(held[-1], held[-1] + 2)
    return float(np.interp(0.9, course.overlap[around][::-1], course.along[around][::-1]))


def reading(p: Parameters, rough: bool) -> str:
    warm = [heated(one, "refined", rough) for one in with_linear_controls(p)]
    scores = {
        "noise borne": [course.transition.value for course in warm],
        "noise with m ≥ 0.9": [_clear(course) for course in warm],
        "capacity": [
            min(load_sweep(one.p, "refined", rough=rough).transition.value, 1)
            for one in with_linear_controls(p)
        ],
    }
    verdicts: dict[str, list[str]] = {"win": [], "tie": [], "lose": []}
    for name, (*others, own) in scores.items():
        best = max(others)
        verdict = "win" if own > best * (1 + _TIE) else "lose" if own < best * (1 - _TIE) else "tie"
        verdicts[verdict].append(f"{name} ({number(own, 2)} to {number(best, 2)})")
    said = [f"**{verdict}** on {' and '.join(names)}" for verdict, names in verdicts.items() if names]
    return (
        f"Beyond the paper: against the better of two linear networks with the same gain, dendrites "
        f"{', and '.join(said)}."
    )


PANEL = Panel(
    name="fair",
    title="Fair test",
    question="Do dendrites do more than amplify?",
    controls=("spike_strength", *sliders.without("spike_strength", "temperature")),
    folded=("weight_variance", "size", "seed"),
    opening=_OPENING,
    plots=(
        Plot(charts.rivals_by_temperature, "p", **_THEORY),
        Plot(charts.rivals_by_load, "p", **_THEORY),
        Plot(charts.cue_map, "p", size=None),
    ),
    reading=reading,
    automatic=Job(simulate, "rest", "Go on", ignores=("temperature",), draws=("cue_map",)),
    note="A sceptic says that dendrites only amplify, or only undo Θ. So both rivals have their weights "
    "scaled to the dendritic network's F̄(1) − F̄(−1), and one also has Θ = 0. Lines are our refined "
    "theory. The map is the overlap that simulated dendritic networks reach from each cue; markers are the "
    "least cue from which each of the three recalls.",
    equations={
        "The rivals' weights are multiplied by the gain": r"g=\tfrac12\big(\bar F(1)-\bar F(-1)\big)",
        **equations.REFINED,
    },
    prompts=(
        Prompt(
            "Weaken the spikes",
            "Dendrites still bear the most noise, but only by keeping a faint memory: a clear one lasts "
            "longer in the rival with Θ = 0.",
            {**_OPENING, "spike_strength": 0.4},
        ),
        Prompt(
            "Find a recall that needs noise",
            "With Θ above BD, no neuron turns on without noise. With some, the right ones turn on more "
            "often than the wrong ones, and a faint memory appears.",
            {"spike_strength": 0.4, "neuron_threshold": 0.9, "load": 0},
        ),
    ),
)
