"""The paper's twelve figures that hold data. Figs. 1 and A3.1 are schematics."""

import re
from collections import deque
from concurrent.futures import Executor

from explorer.charts.figure import Charts
from explorer.display import with_progress
from explorer.paper import captions
from explorer.paper.figures import neuron, phase, retrieval, threshold
from explorer.paper.figures.declaration import Figure, FigureData
from explorer.parameters import check_choice, check_flag

__all__ = ["FIGURES", "Figure", "FigureData", "find_figure", "paper_figure"]

_FIGURES = (
    Figure(
        "2",
        "Somatic input of one neuron",
        "More synapses drive the input from its linear limit to saturation, and a middling number of "
        "branches makes it largest.",
        "B=10 (A), S=100 (B), θ=10, D=20, E[w]=1, Var[w]=2, 2000 samples a point",
        None,
        neuron.somatic_input,
    ),
    Figure(
        "3",
        "The effective threshold",
        "With dendritic spikes the somatic input reaches Θ at a much smaller field ϑ, and stronger spikes "
        "lower it further.",
        "θ=1, B=2, Θ=6, α·Var[w]=0.8",
        captions.THRESHOLD,
        threshold.effective_threshold,
    ),
    Figure(
        "4",
        "Networks settle",
        "From one start, all come to rest. Weak spikes change nothing, but weight noise does; the split "
        "network sends inhibition to the soma.",
        "N=100, P=8, B=2, Θ=0.4, Var[w]=0.1; θ=0.6, D=1 (weak); θ=0.1, D=2 (strong, split)",
        captions.STRONG,
        threshold.convergence,
    ),
    Figure(
        "5",
        "Noise and load",
        "Stronger spikes keep a memory under more noise and at a higher load. Simulated networks (N=4000 in "
        "the paper) let go before T_c, and keep some overlap past α_c.",
        "θ=0.1, B=2, Θ=0.4, Var[w]=0.1, α=1/4000 (A), T=0 (B)",
        captions.STRONGEST,
        retrieval.memory,
        sized=True,
    ),
    Figure(
        "6",
        "How a memory is lost",
        "The overlap rests where Δm crosses zero. With more noise that point slides to 0 in the linear "
        "network, but meets an unstable one and vanishes in the dendritic one.",
        "θ=0.1, D=0.4, B=2, Θ=0.4, α=1/4000, Var[w]=0.1",
        captions.MEMORY.replace(temperature=2.295),
        retrieval.graphical_solution,
    ),
    Figure(
        "7",
        "The best number of branches",
        "A middling number of branches withstands the most noise, while the overlap at which a memory breaks "
        "grows as θB until that nears 1.",
        "θ=0.005, D=0.6, Θ=0.4, α=1/4000, Var[w]=0.1",
        captions.BRANCHED,
        retrieval.branch_number,
    ),
    Figure(
        "A3.2",
        "Two levels of branches",
        "The input peaks at middling branch numbers on both levels, in samples and in the Gaussian "
        "recursion.",
        "θ₁=100, D₁=200, θ₂=5, D₂=10, S=1000, E[w]=1, Var[w]=2, 400 multinomial samples a cell",
        None,
        neuron.two_levels,
    ),
    Figure(
        "A5.1",
        "When F̄ only rises",
        "Where a spike is weaker than the input that sets it off (D<θ), the somatic input overshoots and "
        "falls back; elsewhere it only rises.",
        "B=2, α·Var[w]=0.8",
        captions.THRESHOLD.replace(dendritic_threshold=5, spike_strength=3),
        threshold.monotonicity,
    ),
    Figure(
        "A6.1",
        "Settling with noisier weights",
        "Less symmetric weights make the energy rise more often, yet nearly every run still comes to rest.",
        "N=100, P=8, θ=0.1, D=2, B=2, Θ=0.4, Var[w]=0.5",
        captions.ASYMMETRIC,
        threshold.asymmetric_convergence,
    ),
    Figure(
        "A6.2",
        "Noise and load with noisier weights",
        "Retrieval under noise is much as in Fig. 5, but simulated networks (N=4000 in the paper) fail at a "
        "lower load, which the theory of symmetric weights misses.",
        "θ=0.1, B=2, Θ=0.4, Var[w]=0.5, α=1/4000 (A), T=0 (B)",
        captions.ASYMMETRIC_MEMORY,
        retrieval.asymmetric_memory,
        sized=True,
    ),
    Figure(
        "A8.1",
        "Which threshold matters",
        "Lowering the dendritic threshold θ raises T_c, off this scale at θ=0, while the neuron's own Θ "
        "hardly moves it once there are spikes. The paper simulates N=4000.",
        "D=0.4, B=2, α=1/4000, Var[w]=0.1, Θ=0 (A), Θ=0.4 (B)",
        captions.MEMORY.replace(dendritic_threshold=0.05, neuron_threshold=0),
        retrieval.thresholds,
        sized=True,
    ),
    Figure(
        "A10.1",
        "The load–temperature plane",
        "Dendrites widen the region of retrieval. The paper only simulates it, with 20 networks of N=4000 a "
        "cell; C and D solve the equations of App. A7.",
        "θ=0.1, D=0.8, B=2, Θ=0.4, Var[w]=0.1",
        captions.STRONGEST.replace(load=0.04, temperature=1),
        phase.phase_diagrams,
        sized=True,
    ),
)
FIGURES = {figure.name: figure for figure in _FIGURES}


def find_figure(name: str | int) -> Figure:
    """The figure that "5", 5, "fig5", "Fig. 5" or "a3.2" names."""
    bare = re.sub(r"^FIG(URE)?[\s._-]*", "", str(name).strip().upper())
    return FIGURES[bare if bare in FIGURES else check_choice("figure", name, tuple(FIGURES))]


def paper_figure(
    name: str | int,
    size: int = 600,
    seed: int = 0,
    executor: Executor | None = None,
    *,
    progress: bool = False,
) -> Charts:
    """The finished charts of one of the paper's figures: "2" to "7", "A3.2", "A5.1", … "A10.1".

    ``size`` is the N of the networks simulated for Figs. 5, A6.2, A8.1 and A10.1, which is 4000 in the
    paper. ``executor`` runs them, and does not change the numbers.

    >>> import explorer as ex
    >>> ex.paper_figure("6")
    <2 charts: A  Linear; B  Dendritic>
    """
    frames = find_figure(name).stream(size, seed, executor)
    return Charts(
        deque(with_progress(frames, check_flag("progress", progress), f"Fig. {name}"), maxlen=1)[0].charts
    )
