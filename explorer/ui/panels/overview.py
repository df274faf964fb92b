"""The landing page: two networks recall the same picture."""

from collections.abc import Iterator

from explorer import charts
from explorer.charts.flow import rolling
from explorer.charts.recall_course import run_dots
from explorer.charts.styles import compared
from explorer.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.simulation.films import cat_scene
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.causes import Run, cause_of
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common.recall_film import averaged_note, recall_film

_VERBS = {"recalled": "recalls", "partly recalled": "partly recalls", "inverted": "inverts"}

PLOTS = (
    Plot(charts.recall, "p", "damage", "sweeps"),
    Plot(charts.effective_input, "p", drags={"Θ": lambda _, y: {"neuron_threshold": y}}),
    Plot(
        charts.drift,
        "p",
        "landscape",
        cue=lambda damage: 1 - 2 * damage,
        ball=False,
        drags={"cue": lambda x, _: {"damage": (1 - x) / 2}},
    ),
)


def _in_words(outcomes: dict[str, str], *, brief: bool) -> str:
    """The same verdicts as the captions under the pictures."""
    verbs = {name: _VERBS.get(outcome, "loses") for name, outcome in outcomes.items()}
    if brief or len(verbs) == 1:
        return " ".join(f"The {name} network **{verb}** the cat." for name, verb in verbs.items())
    return (
        f"From the same damaged cue, the linear network **{verbs['linear']}** the stored cat. The dendritic "
        f"network, whose neurons have branches that spike, **{verbs['dendritic']}** it."
    )


def recall(
    p: Parameters,
    grid: int,
    damage: float,
    sweeps: int,
    seed: int,
    landscape: bool,
    networks: tuple[str, ...],
    budget: float,
) -> Iterator[Update]:
    names = ["cat", *(f"random {at}" for at in range(1, pattern_count(p.load, grid * grid)))]
    film = recall_film(*cat_scene(p.load, grid, damage, seed), p, 0, budget, names, sweeps=sweeps, seed=seed)
    shown = [one for one in compared(p) if one.label in networks]
    overlaps = {one.label: getattr(film["recall"], one.label).overlaps[:, 0] for one in shown}
    outcomes = film["outcomes"]
    runs = {
        one.label: Run(
            one.p, grid, damage, sweeps, overlaps[one.label][-1], outcomes[one.label].endswith("recalled")
        )
        for one in shown
    }
    causes = {name: cause for name, run in runs.items() if (cause := cause_of(run))}
    why = [f"{name.title()}: {cause.words[0].lower()}{cause.words[1:]}" for name, cause in causes.items()]
    yield {
        "film": {**film, "shape": (grid, grid), "p": p},
        "layers": {
            "recall": run_dots(film["recall"]),
            "drift": [rolling(one, overlaps[one.label]) for one in shown if landscape],
        },
        "calls": {"recall": {"grid": grid, "seed": seed}},
        "reading": " ".join(
            [
                _in_words({name: outcomes[name] for name in overlaps}, brief=bool(why)),
                *(why or [averaged_note(film)]),
            ]
        ).strip(),
        "remedies": [cause.remedy for cause in causes.values() if cause.remedy][-1:],
    }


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
    note="Both networks store the cat among α·N random patterns, a neuron a pixel. In the linear one a "
    "neuron adds up its inputs; in the other, a branch whose input reaches θ spikes and passes on D. A blue "
    "branch gets negative input. Dots are the two runs. Lines are the theory of a large network with few "
    "patterns (Eq. 30), so at a real load they are too hopeful: Retrieval has the theory for that. A cue "
    "below the unstable point of Δm fades.",
    equations=equations.TRANSFER | equations.EFFECTIVE_INPUT | equations.DELTA_M | equations.GLAUBER,
    prompts=(
        Prompt(
            "Turn the noise down",
            "Both recall the picture. Now drag T up: the linear network fails near 0.7, the other past 3.",
            {"temperature": 0.3},
        ),
        Prompt(
            "Switch the dendritic spikes off",
            "With θ = ∞ no branch ever spikes, and the advantage is gone.",
            {"dendritic_threshold": float("inf")},
        ),
        Prompt(
            "Give it eight branches",
            "Each gets an eighth of the input, so this cue no longer makes them spike. Drag the cue's line "
            "on Δm to the right.",
            {"branches": 8},
        ),
        Prompt(
            "Store a hundred patterns, without noise",
            "The patterns disturb each other. The linear network slides off to a remnant; the dendritic one "
            "bears them.",
            {"load": 0.1, "temperature": 0, "damage": 0.1, "sweeps": 40},
        ),
    ),
)
