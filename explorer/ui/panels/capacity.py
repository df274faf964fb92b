"""The overlap against load at T=0, and the critical load (Figs. 5B, A6.2B)."""

from collections.abc import Iterator

from explorer import charts
from explorer.charts.capacity import loading
from explorer.display import number
from explorer.parameters import Parameters
from explorer.theory.retrieval import load_sweep
from explorer.ui.panels.common import equations, sliders
from explorer.ui.panels.common.declaration import Job, Panel, Plot, Prompt, Update

PLOTS = (
    Plot(
        charts.overlap_by_load,
        "p",
        theory=sliders.theories,
        marked=True,
        draft={"rough": True},
        drags={"α =": lambda x, _: {"load": x}},
    ),
    Plot(charts.capacity_by_threshold, "p", theory="refined", draft={"rough": True}),
)


def simulate(p: Parameters, size: int, variant: str, seed: int) -> Iterator[Update]:
    call = {"size": size, "seed": seed, "variant": variant}
    for progress, marks in loading(p, size, seed, variant):
        words = f"N = {size}: 4 networks each, started in a stored pattern."
        yield {
            "progress": progress,
            "layers": {"overlap_by_load": marks},
            "calls": {"overlap_by_load": call},
            "reading": words,
        }


def reading(p: Parameters, paper_theory: bool, rough: bool) -> str:
    linear, dendritic = (load_sweep(one, "refined", rough=rough) for one in (p.linear(), p))
    most = [number(min(course.transition.value, 1), 2 if rough else 3) for course in (linear, dendritic)]
    words = (
        f"The linear network holds up to **α_c = {most[0]}** patterns per neuron, "
        f"and by our refined theory the dendritic one up to **{most[1]}**."
    )
    if paper_theory:
        return (
            f"{words} The paper's Eq. 31, without the weight noise, gives it "
            f"{number(load_sweep(p, 'paper').transition.value)}."
        )
    now = [course.at(p.load) for course in (linear, dendritic)]
    return f"{words} At α = {number(p.load)} their overlaps are {now[0]:.2f} and {now[1]:.2f}."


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
    note="All at T = 0. The paper takes each neuron to receive the mean F̄, so that its capacity is that of "
    "a linear network with the threshold ϑ, on the curve. Real branches are noisy, which costs a little, "
    "and gain nothing once one spike reaches Θ. Our refined theory counts both. A finite network holds on "
    "somewhat past α_c. Beyond that it freezes with a remnant of the pattern.",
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
            "Load it between the two limits",
            "Only the dendritic network still retrieves. Drag D up: ϑ falls, but one spike already turns "
            "the neuron on, so the capacity stays.",
            {"load": 0.09, "spike_strength": 0.4},
        ),
        Prompt(
            "Take the neuron's threshold away",
            "At Θ = 0 the linear network is at its best already, and dendrites only push ϑ below 0.",
            {"load": 0.09, "neuron_threshold": 0},
        ),
    ),
    figures=("5", "A6.2"),
)
