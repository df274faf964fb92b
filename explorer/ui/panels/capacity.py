"""The overlap against load at T=0, and the capacity (Figs. 5B, A6.2B)."""

from collections.abc import Iterator

from explorer import charts
from explorer.charts.capacity import simulate_loads
from explorer.charts.common.simulated import REPEATS
from explorer.display import number
from explorer.model.parameters import Parameters
from explorer.theory.effective_input.threshold import threshold_crossings
from explorer.theory.retrieval import load_sweep
from explorer.ui.declaration.panel import Job, Panel, Plot, Prompt, Update
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.retrieval_sentences import who_retrieves
from explorer.ui.panels.common.simulation_sentences import about_the_points
from explorer.ui.panels.common.warm_starts import along_load

PLOTS = (
    Plot(
        charts.overlap_by_load,
        "p",
        theory=sliders.theories,
        marked=True,
        drags={"α =": lambda x, _: {"load": x}},
        on_axes=lambda x, _: {"highest_load": x.high},
        curves=lambda p: along_load([p.linear(), p]),
    ),
    Plot(
        charts.capacity_by_threshold,
        "p",
        theory="refined",
        on_axes=lambda _x, _y: {},
        curves=lambda p: along_load([p], "paper"),
    ),
)


def simulate(p: Parameters, size: int, variant: str, seed: int) -> Iterator[Update]:
    call = {"size": size, "seed": seed, "variant": variant}
    for progress, marks in simulate_loads(p, size, seed, variant):
        yield {
            "progress": progress,
            "layers": {"overlap_by_load": marks},
            "calls": {"overlap_by_load": call},
            "reading": f"{about_the_points(REPEATS, size, progress, variant)} Each run starts in a stored "
            "pattern.",
        }


def reading(p: Parameters, paper_theory: bool) -> str:
    linear, dendritic = (load_sweep(one, "refined") for one in (p.linear(), p))
    words = _capacities(p.neuron_threshold, linear.transition.value, dendritic.transition.value)
    if paper_theory:
        return f"{words} {_by_the_paper(p, dendritic.transition.value)}"
    if linear.transition.value == dendritic.transition.value == 0:
        return words
    return f"{words} {who_retrieves(f'α = {number(p.load)}', linear.at(p.load), dendritic.at(p.load))}"


def _by_the_paper(p: Parameters, critical: float) -> str:
    crossings = threshold_crossings(p.replace(load=min(critical, 1) or p.load))
    if not crossings:
        return "The paper's Eq. 31 needs an effective threshold ϑ, and this network has none."
    value = number(load_sweep(p, "paper").transition.value)
    if len(crossings) > 1:
        return f"Here F̄ crosses Θ more than once. Extended to that case, the paper's Eq. 31 gives {value}."
    return f"The paper's Eq. 31 leaves out the noise of the branch weights, and gives {value} with dendrites."


def _capacities(threshold: float, linear: float, dendritic: float) -> str:
    if linear == dendritic == 0:
        return "At T = 0 neither network retrieves at **any** load."
    shown = "α_c > 1" if dendritic > 1 else f"α_c = {number(dendritic)}"
    return (
        f"At Θ = {number(threshold)} the capacity is **{shown}** patterns per neuron with dendrites and "
        f"**{number(linear)}** without them."
    )


PANEL = Panel(
    name="capacity",
    title="Capacity",
    question="How many memories fit?",
    controls=("load", *sliders.without("load", "temperature")),
    folded=sliders.SWEEP_SETTINGS,
    switches=("paper_theory",),
    plots=PLOTS,
    reading=reading,
    requested=Job(simulate, "request", "Simulate", ignores=("load", "temperature")),
    note="Both plots are for T = 0. The curve in the second plot is the capacity of a linear network "
    "against its threshold. It is highest at threshold 0. Dendrites replace the threshold Θ by the "
    "effective threshold ϑ, which moves the network along the curve. This is the paper's Eq. 31, in which "
    "each neuron receives the mean input F̄. The random branch weights scatter the real input around F̄, "
    "which moves the network off the curve. The refined theory includes this weight noise. A finite network "
    "retrieves a little beyond α_c. At higher loads it freezes in a spin-glass state with a small remanent "
    "overlap.",
    equations={
        "The overlap at T = 0, with ϑ taken at each load (Eq. 31):": r"m=\tfrac12\operatorname{erf}"
        r"\frac{m-\vartheta}{\sqrt{2\alpha r}}+\tfrac12\operatorname{erf}"
        r"\frac{m+\vartheta}{\sqrt{2\alpha r}}",
        "where αr is the variance of the other patterns' crosstalk:": r"\sqrt r=1+"
        r"\frac{e^{-(m-\vartheta)^2/2\alpha r}+e^{-(m+\vartheta)^2/2\alpha r}}{\sqrt{2\pi\alpha}}",
        **equations.REFINED,
        **equations.EFFECTIVE_INPUT,
    },
    prompts=(
        Prompt(
            "Choose a load between the two capacities",
            "Only the dendritic network retrieves. Raise D to 2. The effective threshold ϑ falls, but the "
            "capacity soon stops growing, because one spike already turns the neuron on.",
            {"load": 0.09, "spike_strength": 0.4},
            sliders={"spike_strength": (0.4, 2)},
            watch="capacity_by_threshold",
        ),
        Prompt(
            "Remove the neuron's threshold",
            "At Θ = 0 the linear network already has the highest capacity, 0.138. Dendrites move ϑ away from "
            "0 and add weight noise, so they lower the capacity.",
            {"load": 0.09, "neuron_threshold": 0},
            watch="capacity_by_threshold",
        ),
    ),
    figures=("5", "A6.2"),
)
