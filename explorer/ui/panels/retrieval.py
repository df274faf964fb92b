"""The overlap against temperature, and the transition that ends it (Figs. 5A, 6, A6.2A, A8.1)."""

import math
from collections.abc import Iterator
from functools import partial

from explorer import charts
from explorer.charts.common.simulated import REPEATS
from explorer.charts.common.styles import compared
from explorer.charts.common.theories import NAMES
from explorer.charts.flow import is_destroyed
from explorer.charts.retrieval import SWEEPS, simulate_temperatures
from explorer.charts.size_dependence import SIZES, fitting_sizes, simulate_sizes
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.plotting.axis import Axis
from explorer.theory.results import Transition
from explorer.theory.retrieval import Theory, critical_temperature, temperature_sweep
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.retrieval_sentences import who_retrieves
from explorer.ui.panels.common.sentences import table
from explorer.ui.panels.common.simulation_sentences import about_the_points
from explorer.ui.panels.common.warm_starts import Curves, along_temperature


def _theories(p: Parameters, paper_theory: bool, chosen_charts: tuple[str, ...] | None) -> tuple[Theory, ...]:
    """Wherever Δm shows, its own m(T) is drawn faintly behind the refined theory's."""
    if paper_theory:
        return ("refined", "low_load", "paper")
    shows_drift = chosen_charts is None or "drift" in chosen_charts
    return ("refined", "low_load") if shows_drift and p.load > 0 else ("refined",)


def _curves(p: Parameters, paper_theory: bool) -> Curves:
    networks = p.linear(), p
    return along_temperature(networks) + (along_temperature(networks, "paper") if paper_theory else [])


def _filling(x: Axis, _: Axis) -> dict[str, float]:
    return {"highest_temperature": x.high}


PLOTS = (
    Plot(
        charts.overlap_by_temperature,
        "p",
        "all_states",
        theory=_theories,
        marked=True,
        when=lambda all_sizes: not all_sizes,
        drags={"T =": lambda x, _: {"temperature": x}},
        on_axes=_filling,
        curves=_curves,
    ),
    Plot(
        charts.finite_size,
        "p",
        theory=_theories,
        seed=None,
        when=lambda all_sizes: all_sizes,
        on_axes=_filling,
        curves=lambda p: [partial(temperature_sweep, p, "refined", averaged=True)],
    ),
    Plot(charts.drift, "p", mark_destroyed=True),
)


def simulate(p: Parameters, size: int, variant: str, seed: int, all_sizes: bool) -> Iterator[Update]:
    return _simulate_sizes(p, seed) if all_sizes else _simulate_one_size(p, size, variant, seed)


def _simulate_sizes(p: Parameters, seed: int) -> Iterator[Update]:
    words = "Each neuron receives the mean input F̄."
    if left_out := sorted(set(SIZES) - set(fitting_sizes(p))):
        words += f" At this load, N = {left_out[0]:,} does not fit in memory."
    for progress, marks in simulate_sizes(p, SIZES, seed):
        yield {
            "progress": progress,
            "layers": {"finite_size": marks},
            "calls": {"finite_size": {"seed": seed}},
            "reading": words,
        }


def _simulate_one_size(p: Parameters, size: int, variant: str, seed: int) -> Iterator[Update]:
    call = {"size": size, "seed": seed, "variant": variant, "keep_load": True}
    remarks = f"Each run lasts {SWEEPS} sweeps. {_difference_from_the_lines(p, size)}".strip()
    for progress, marks in simulate_temperatures(compared(p), size, seed, variant, keep_load=True):
        yield {
            "progress": progress,
            "layers": {"overlap_by_temperature": marks},
            "calls": {"overlap_by_temperature": call},
            "reading": f"{about_the_points(REPEATS, size, progress, variant)} {remarks}",
        }


def _difference_from_the_lines(p: Parameters, size: int) -> str:
    count = pattern_count(p.load, size)
    if temperature_sweep(p, "refined").transition.value == math.inf:
        return (
            "A finite network loses the pattern once m is only a few times its own fluctuation, "
            f"1/√N = {number(size**-0.5, 2)}."
        )
    if count == 1:
        return "The networks store a single pattern, so they have no crosstalk, as in Eq. 30."
    if abs(count / size - p.load) > 0.1 * p.load:
        return f"The networks store {count} patterns, which is a load of {number(count / size)}."
    return ""


def reading(p: Parameters, paper_theory: bool, all_sizes: bool) -> str:
    linear = temperature_sweep(p.linear(), "refined")
    dendritic = temperature_sweep(p, "refined", averaged=all_sizes)  # as in the plot
    sentences = [_critical_temperatures(linear.transition.value, dendritic.transition.value)]
    if dendritic.transition.value > 0 and dendritic.overlap[0] == 0:
        sentences.append("With dendrites, retrieval needs some noise: it fails at T = 0.")
    if paper_theory:
        sentences.append("This is the refined theory. The paper's figures use Eq. 30.")
        return " ".join(sentences) + _theories_compared(p, linear.transition, dendritic.transition)
    now = f"T = {number(p.temperature)}"
    if is_destroyed(p) and not linear.at(p.temperature):
        sentences.append(
            f"At {now} a single pattern would survive, but **the other stored patterns destroy it**."
        )
    elif linear.transition.value or dendritic.transition.value:
        sentences.append(who_retrieves(now, linear.at(p.temperature), dendritic.at(p.temperature)))
    return " ".join(sentences)


def _theories_compared(p: Parameters, linear: Transition, dendritic: Transition) -> str:
    """The table of the refined theory's two transitions beside those of the paper's theories."""
    rows: list[list[str | float]] = [["refined", linear.value, dendritic.value, f"{dendritic.overlap:.2f}"]]
    for theory in ("paper", "low_load"):
        without, end = (critical_temperature(one, theory) for one in (p.linear(), p))
        rows.append([NAMES[theory], without.value, end.value, f"{end.overlap:.2f}"])
    return table("Three theories", ["Theory", "linear T_c", "dendritic T_c", "dendritic m_c"], rows)


def _critical_temperatures(linear: float, dendritic: float) -> str:
    if linear == dendritic == 0:
        return "Neither network retrieves at **any** temperature."
    if linear == 0 or dendritic in (0, math.inf):
        return f"{_limit('dendritic', dendritic)} {_limit('linear', linear)}"
    return (
        f"The critical temperature is **T_c = {number(dendritic)}** with dendrites and **{number(linear)}** "
        "without them."
    )


def _limit(network: str, critical: float) -> str:
    if critical == 0:
        return f"The {network} network retrieves at **no** temperature."
    if critical == math.inf:
        return f"The {network} network keeps some overlap at **every** temperature."
    return f"The {network} network retrieves up to **T_c = {number(critical)}**."


PANEL = Panel(
    name="retrieval",
    title="Retrieval",
    question="How much noise does a memory tolerate?",
    controls=("temperature", *sliders.without("temperature")),
    folded=sliders.SWEEP_SETTINGS,
    switches=("paper_theory", "all_states", "all_sizes"),
    plots=PLOTS,
    reading=reading,
    requested=Job(
        simulate,
        "request",
        "Simulate",
        ignores=("temperature",),
        draws=("overlap_by_temperature", "finite_size"),
    ),
    note="The bold lines are the refined theory, which includes the crosstalk of the other stored patterns. "
    "The drift Δm and the faint lines are the paper's Eq. 30, which holds for a single pattern. Crosstalk "
    "lowers T_c at every network size. A cross marks a stable fixed point of Δm that the crosstalk "
    "destroys. The paper's App. A7 leaves out the thermal fluctuations of the crosstalk, so it "
    "overestimates T_c with dendrites. A small network has no sharp transition: it can fail below T_c, "
    "or hold its pattern for a while above T_c.",
    equations=equations.REFINED | equations.DELTA_M | equations.EFFECTIVE_INPUT | equations.ZERO_THRESHOLD,
    prompts=(
        Prompt(
            "Watch the transition happen",
            "The network stores a single pattern. Raise T to 2.6. The stable and the unstable fixed point of "
            "Δm meet and vanish, and the overlap drops to 0.",
            {"spike_strength": 0.4, "load": 0, "temperature": 1.8, "all_states": True},
            sliders={"temperature": (1.8, 2.6)},
            axes={"overlap_by_temperature": {"x": (0, 3)}, "drift": {"x": (0, 0.5), "y": (-0.2, 0.1)}},
            watch="drift",
        ),
        Prompt(
            "Let other patterns destroy a memory",
            "A single pattern would survive at this T. Raise α to 0.02. The crosstalk pulls T_c below T, "
            "and the stable fixed point of Δm becomes a cross.",
            {"spike_strength": 0.8, "load": 0.002, "temperature": 2.6},
            sliders={"load": (0.002, 0.02)},
            axes={"overlap_by_temperature": {"x": (0, 5)}, "drift": {"y": (-0.3, 0.15)}},
            watch="drift",
        ),
        Prompt(
            "Let every positive input spike",
            "With θ = 0 and a single pattern, the overlap of an infinite network falls as 1/T and never "
            "reaches 0. Press Simulate. A finite network follows the line until its own fluctuations "
            "outweigh the small overlap.",
            {"spike_strength": 0.4, "dendritic_threshold": 0, "load": 0, "weight_variance": 0, "size": 4000},
        ),
        Prompt(
            "Compare four network sizes",
            "Press Simulate. A larger network fails closer to the refined theory's T_c. The "
            "faint line for a single pattern goes on much further.",
            {"all_sizes": True},
        ),
    ),
    figures=("5", "6", "A6.2", "A8.1"),
)
