"""The landing page: two networks recall the same picture."""

from collections.abc import Iterator, Mapping

from explorer import charts
from explorer.charts.common.styles import compared
from explorer.charts.flow import ball_on_landscape
from explorer.charts.recall_in_time import load_matters, mean_legend, mean_lines, run_dots
from explorer.model.parameters import Parameters
from explorer.patterns.outcomes import Outcome
from explorer.simulation.experiments.films import cat_scene
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.causes import with_cause
from explorer.ui.panels.common.recall_film import (
    RecallTask,
    averaged_note,
    is_recalled,
    recall_film,
    unfinished,
)
from explorer.ui.panels.common.remedies import Failure, Settings, failed_network, parameters_in
from explorer.ui.panels.threshold import EFFECTIVE_INPUT_PLOT
from explorer.ui.settings import DEFAULTS

REPEATS = 16  # networks in the mean that replaces Eq. 30 where the load matters
_ONE_NETWORK = {
    "recalled": "The {} network **recalls** the cat.",
    "partly recalled": "The {} network **partly recalls** the cat.",
    "inverted": "The {} network ends in the **inverted** cat.",
    "mixture": "The {} network **mixes** the cat with other patterns.",
    "lost": "The {} network **loses** the cat.",
}
_BOTH_NETWORKS = {
    "recalled": "Both networks **recall** the cat.",
    "partly recalled": "Both networks **partly recall** the cat.",
    "inverted": "Both networks end in the **inverted** cat.",
    "mixture": "Both networks **mix** the cat with other patterns.",
    "lost": "Both networks **lose** the cat.",
}
_INTRODUCTION = "Only the dendritic network has branches that spike."
_NOTE = (
    "Both networks store the cat together with random patterns, α·N patterns in all. Each pixel is one "
    "neuron. A linear neuron adds up its inputs. {} A branch with negative input is drawn in blue. In the "
    "first plot, the dots are the two runs above. At a low load the lines are the single-pattern theory "
    "(Eq. 30), which assumes a very large network. At a higher load they are the mean of simulated networks. "
    "The drift Δm is then drawn faintly, because it holds only at a low load. When a recall fails, the page "
    "tries changes of the settings, and names the one that restores it."
)

PLOTS = (
    Plot(charts.recall, "p", "damage", "sweeps", predicted=lambda p: not load_matters(p)),
    EFFECTIVE_INPUT_PLOT,
    Plot(
        charts.drift,
        "p",
        "landscape",
        cue=lambda damage: 1 - 2 * damage,
        ball=False,
        faint=load_matters,
        drags={"cue": lambda x, _: {"damage": (1 - x) / 2}},
    ),
)


def _end(outcome: Outcome) -> str:
    """What became of the cat, which is pattern 0. It agrees with the caption under the picture."""
    if 0 not in outcome.patterns:
        return "lost"
    return "partly recalled" if outcome.kind == "recalled" and not is_recalled(outcome) else outcome.kind


def _in_words(outcomes: Mapping[str, Outcome]) -> str:
    ends = {name: _end(outcome) for name, outcome in outcomes.items()}
    if len(ends) == 2 and ends["linear"] == ends["dendritic"]:
        return _BOTH_NETWORKS[ends["linear"]]
    return " ".join(_ONE_NETWORK[end].format(name) for name, end in ends.items())


def recall(
    p: Parameters,
    grid: int,
    damage: float,
    sweeps: int,
    seed: int,
    landscape: bool,
    networks: tuple[str, ...],
    budget: float,
    last_moved: str,
    tour: str,
) -> Iterator[Update]:
    """First the film. Once the sliders rest, the cause of a failure and the mean of many networks follow."""

    def task_at(values: Settings) -> RecallTask:
        patterns, cue = cat_scene(values["load"], values["grid"], values["damage"], seed)
        names = ["cat", *(f"random {at}" for at in range(1, len(patterns)))]
        return RecallTask(patterns, names, cue, parameters_in(values), values["sweeps"], seed, budget)

    settings = {**p.in_use(), "grid": grid, "damage": damage, "sweeps": sweeps}
    film, outcomes = recall_film(task_at(settings), networks)
    balls = [
        ball_on_landscape(one, getattr(film["recall"], one.label).overlaps[:, 0])
        for one in compared(p)
        if landscape and one.label in networks
    ]
    untouched = all(value == DEFAULTS.get(name) for name, value in settings.items())
    verdicts = _in_words(outcomes)
    failed = failed_network(outcomes)
    note = _INTRODUCTION if untouched and len(networks) == 2 else "" if failed else averaged_note(film)
    marks, call = run_dots(film["recall"]), {"grid": grid, "seed": seed}
    if load_matters(p):  # already now, so that the plot keeps its size when the lines come
        marks.insert(0, mean_legend(grid, REPEATS))
    update: Update = {
        "film": {**film, "shape": (grid, grid), "p": p},
        "layers": {"recall": marks, "drift": balls},
        "calls": {"recall": call},
        "reading": f"{verdicts} {note}".strip(),
    }
    # The opening page makes its point without a remedy, and a step of the tour has its own words.
    if failed and not (untouched or tour):
        update = yield from with_cause(update, Failure(failed, outcomes, settings, task_at), last_moved)
    if load_matters(p):
        yield unfinished(update)
        for snapshot in mean_lines(p, grid, damage, sweeps, seed, REPEATS):
            lines = snapshot.marks
            yield unfinished(update)
        update = {
            **update,
            "layers": {"recall": [*marks, *lines], "drift": balls},
            "calls": {"recall": {**call, "repeats": REPEATS}},
        }
    yield update


PANEL = Panel(
    name="overview",
    title="Overview",
    question="Can dendrites rescue a memory from noise?",
    controls=("temperature", *sliders.without("temperature"), "damage"),
    folded=("weight_variance", "grid", "sweeps", "seed"),
    switches=("landscape",),
    plots=PLOTS,
    reading=lambda: "",
    automatic=Job(recall, "move"),
    parts=("film", "mechanism"),
    note=_NOTE.format("In a dendritic neuron, a branch whose input reaches θ spikes and passes on D."),
    own_branch_note=_NOTE.format(
        "In a dendritic neuron, a branch with the input u passes on your branch function f(u). The small "
        "graph shows f, with a point for each drawn branch."
    ),
    equations=equations.TRANSFER | equations.EFFECTIVE_INPUT | equations.DELTA_M | equations.GLAUBER,
    prompts=(
        Prompt(
            "Turn the noise down",
            "Both networks recall the cat. Now raise T. The linear network loses the cat between T = 0.6 "
            "and 0.8. The dendritic network keeps part of it beyond T = 3.",
            {"temperature": 0.3},
            sliders={"temperature": (0.3, 5)},
            axes={"drift": {"y": (-0.8, 0.8)}},
        ),
        Prompt(
            "Switch the dendritic spikes off",
            "The dendritic neurons now add up their inputs like the linear ones, and do no better.",
            {"dendritic_threshold": float("inf")},
        ),
        Prompt(
            "Give each neuron eight branches",
            "Each branch gets an eighth of the input, so this cue no longer makes it spike. Lower the damage "
            "to 0.05, and the dendritic network recalls the cat again.",
            {"branches": 8},
            sliders={"damage": (0, 0.2)},
        ),
        Prompt(
            "Store a hundred patterns, without noise",
            "The stored patterns disturb each other. The linear network drifts away from the cat, and keeps "
            "only a small remanent overlap. The dendritic network still recalls the cat.",
            {"load": 0.1, "temperature": 0, "damage": 0.1, "sweeps": 40},
        ),
    ),
)
