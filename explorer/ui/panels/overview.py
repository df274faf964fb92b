"""The landing page: two networks recall the same picture."""

from collections.abc import Iterator

import explorer as ex
from explorer import charts
from explorer.patterns.drawings import DRAWINGS
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common.recall_film import averaged_note, recall_film
from explorer.ui.panels.shared import drift_chart, networks

PICTURE = DRAWINGS[0]


def overlap_chart(p: ex.Parameters, sweeps: int) -> ex.Chart:
    predicted = [
        ex.Series(f"{name}, predicted", [0, sweeps], ex.overlap(network), name, line)
        for name, network, line, _ in networks(p)
    ]
    x, y = ex.Axis("time in sweeps", 0, sweeps), ex.Axis("overlap m", -0.2, 1)
    return ex.Chart("Likeness to the stored picture", x, y, predicted)


def recall(
    p: ex.Parameters, grid: int, damage: float, sweeps: int, seed: int, budget: float
) -> Iterator[Update]:
    patterns = ex.random_patterns(ex.pattern_count(p.load, grid * grid), grid * grid, seed)
    patterns[0] = ex.drawing(PICTURE, grid)
    cue = ex.flip_fraction(patterns[0], damage, seed)
    film = recall_film(patterns, cue, p, 0, budget, sweeps=sweeps, seed=seed)
    dots = []
    for name, *_ in networks(p):
        run = getattr(film["recall"], name)
        dots.append(
            ex.Series(f"{name}, simulated", run.time[::3], run.overlaps[::3, 0], name, "dot", listed=False)
        )
    others = len(patterns) - 1
    stored = f"Each also stores {others} random pattern{'s' * (others > 1)}." if others else ""
    yield {
        "film": {**film, "shape": (grid, grid)},
        "layers": {"overlap_chart": dots},
        "reading": f"{stored} {averaged_note(film)}",
    }


def reading(p: ex.Parameters) -> str:
    linear, dendritic = ex.overlap(p.linear()), ex.overlap(p)
    verdict = {
        (False, True): "the linear network **loses** the picture and the dendritic one **holds** it",
        (True, True): "**both** networks **hold** the picture",
        (True, False): "the linear network **holds** the picture and the dendritic one **loses** it",
        (False, False): "**both** networks **lose** the picture",
    }[linear > 0, dendritic > 0]
    return (
        "Two networks store a picture and get the same damaged cue. In one, each neuron adds up its inputs; "
        "in the other, branches (dendrites) amplify strong input. "
        f"By the theory, at these settings {verdict}: the overlap m, 1 for perfect recall and 0 for none, "
        f"settles at {linear:.2f} and {dendritic:.2f}."
        + " Reset goes back to the start."
        * (linear == dendritic == 0)
    )


PANEL = Panel(
    name="overview",
    title="Overview",
    question="Can dendrites rescue a memory from noise?",
    controls=("temperature", *sliders.without("temperature")),
    folded=("damage", "weight_variance", "grid", "sweeps", "seed"),
    plots=(Plot(overlap_chart, "p", "sweeps"), Plot(charts.effective_input, "p"), Plot(drift_chart, "p")),
    reading=reading,
    automatic=Job(recall, "move"),
    parts=("film",),
    note="Dots are the two runs above; lines are the theory of a very large network. A small one lets go of "
    "a picture earlier with noise, and keeps a remnant when overloaded. Δm leaves out the other patterns "
    "(Eq. 30).",
    equations=equations.TRANSFER | equations.EFFECTIVE_INPUT | equations.DELTA_M | equations.GLAUBER,
    prompts=(
        Prompt(
            "Turn the noise down",
            "Both recall the picture. Now drag T up: the linear network fails near 0.7, the other much "
            "later.",
            {"temperature": 0.3},
        ),
        Prompt(
            "Switch the dendritic spikes off",
            "With θ = ∞ no branch ever spikes, and the advantage is gone.",
            {"dendritic_threshold": float("inf")},
        ),
        Prompt(
            "Store a hundred patterns, without noise",
            "The patterns disturb each other. The linear network slides off to a remnant; the dendritic one "
            "bears them.",
            {"load": 0.1, "temperature": 0, "damage": 0.1, "sweeps": 40},
        ),
    ),
)
