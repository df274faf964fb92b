"""How far a draft's T_c or α_c is from the final value: ``python -m benchmarks drafts``.

Each seeded drag starts at random stops of some sliders, and moves one slider up to four times by the same
number of stops. Every draft is guided by the one before, as on the page. It takes a few minutes.
"""

import random
from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.report import Row
from explorer.model.parameters import Parameters
from explorer.theory.drafts import Guides, drafts
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import Theory, load_sweep, temperature_sweep
from explorer.ui.state.controls import Number
from explorer.ui.state.settings import SETTINGS

DRAGS, MOST_ERROR = 1200, 0.01
SLIDERS = ("dendritic_threshold", "spike_strength", "branches", "neuron_threshold", "load", "weight_variance")
STOPS = {name: slider.stops for name in SLIDERS if isinstance(slider := SETTINGS[name], Number)}
THEORIES: tuple[Theory, ...] = ("refined", "refined", "paper")  # the page mostly shows the refined theory


def random_drag(chance: random.Random) -> list[Parameters]:
    changed = chance.sample(SLIDERS, chance.choice([1, 2, 3, 6]))
    start = Parameters(spike_strength=0.8, load=0.02).replace(
        **{name: chance.choice(STOPS[name]) for name in changed}
    )
    moved = chance.choice(SLIDERS)
    first, stride = chance.randrange(len(STOPS[moved])), chance.choice([-8, -3, -2, -1, 1, 2, 3, 8])
    return [start.replace(**{moved: stop}) for stop in STOPS[moved][first::stride][:5]]


def errors_along(
    drag: list[Parameters], sweep: Callable[[Parameters, Theory], OverlapCurve], theory: Theory
) -> Iterator[float]:
    """The relative error at each stop that gets a draft. A stop whose final curve is known gets none."""
    guides: Guides = {}
    for p in drag:
        with drafts(allowed=True, guides=guides) as given:
            draft = sweep(p, theory).transition.value
        guides = given.guides
        if given.used:
            final = sweep(p, theory).transition.value
            if draft == final:  # also where both are 0 or inf
                yield 0
            else:
                yield abs(draft / final - 1) if final else np.inf


def measure() -> Iterator[Row]:
    errors: list[float] = []
    for seed in range(DRAGS):
        chance = random.Random(seed)
        drag = random_drag(chance)
        for sweep in (temperature_sweep, load_sweep):
            errors += errors_along(drag, sweep, chance.choice(THEORIES))
    usual, worst = np.percentile(errors, 99), max(errors)
    measured = f"99% of {len(errors)} curves within {usual:.2%}; at most {worst:.2%}"
    yield Row(f"drafts in {DRAGS} drags, against the final value", "within 1%", measured, worst <= MOST_ERROR)
