"""The paper's twelve figures that hold data. Figs. 1 and A3.1 are schematics."""

from __future__ import annotations

import re
from collections import deque
from concurrent.futures import Executor

from explorer.checks import check_choice, check_flag
from explorer.display import with_progress
from explorer.paper import captions
from explorer.paper.figures import neuron, phase, retrieval, threshold
from explorer.paper.figures.declaration import Figure, FigureData
from explorer.plotting.figure import Charts
from explorer.simulation.checks import check_executor

__all__ = ["FIGURES", "Figure", "FigureData", "find_figure", "paper_figure"]

_FIGURES = (
    Figure(
        "2",
        "Somatic input of one neuron",
        "With more synapses, the somatic input goes from its linear limit to saturation. It is largest at an "
        "intermediate number of branches.",
        "B=10 (A), S=100 (B), θ=10, D=20, E[w]=1, Var[w]=2, 2000 samples a point",
        None,
        neuron.somatic_input,
    ),
    Figure(
        "3",
        "The effective threshold",
        "With dendritic spikes the somatic input reaches Θ at a much smaller local field, the effective "
        "threshold ϑ. Stronger spikes lower ϑ further.",
        "θ=1, B=2, Θ=6, α·Var[w]=0.8",
        captions.THRESHOLD,
        threshold.effective_threshold,
    ),
    Figure(
        "4",
        "Convergence to a fixed point",
        "From the same start, all networks reach a fixed point. Weak spikes change nothing if the branch "
        "weights have no variance. The split network sends inhibition to the soma.",
        "N=100, P=8, B=2, Θ=0.4, Var[w]=0.1; θ=0.6, D=1 (weak); θ=0.1, D=2 (strong, split)",
        captions.STRONG,
        threshold.convergence,
    ),
    Figure(
        "5",
        "Overlap against temperature and load",
        "Stronger spikes raise the critical temperature T_c and the capacity α_c. In panel A the lines "
        "are for α=1/4000, and a simulated network of up to 4000 neurons stores one pattern.",
        "θ=0.1, B=2, Θ=0.4, Var[w]=0.1, α=1/4000 in the theory (A), T=0 (B)",
        captions.STRONGEST,
        retrieval.memory,
        sized=True,
    ),
    Figure(
        "6",
        "How retrieval ends",
        "The fixed points of the overlap are the zeros of Δm. As T rises, the stable one moves to 0 in the "
        "linear network. In the dendritic network it meets the unstable one, and both vanish.",
        "θ=0.1, D=0.4, B=2, Θ=0.4, α=1/4000, Var[w]=0.1",
        captions.MEMORY.replace(temperature=2.295),
        retrieval.graphical_solution,
    ),
    Figure(
        "7",
        "The best number of branches",
        "The critical temperature is highest at an intermediate number of branches. The critical overlap "
        "m_c grows as θB until it nears 1.",
        "θ=0.005, D=0.6, Θ=0.4, α=1/4000, Var[w]=0.1",
        captions.BRANCHED,
        retrieval.branch_number,
    ),
    Figure(
        "A3.2",
        "Two levels of branches",
        "The somatic input is largest at intermediate numbers of branches on both levels. Samples and the "
        "Gaussian recursion agree on this.",
        "θ₁=100, D₁=200, θ₂=5, D₂=10, S=1000, E[w]=1, Var[w]=2, 400 multinomial samples a cell",
        None,
        neuron.two_levels,
    ),
    Figure(
        "A5.1",
        "When F̄ is monotonic",
        "If a spike is weaker than the input that triggers it (D<θ), the mean somatic input F̄ has a maximum. "
        "Otherwise it is monotonic.",
        "B=2, α·Var[w]=0.8",
        captions.THRESHOLD.replace(dendritic_threshold=5, spike_strength=3),
        threshold.monotonicity,
    ),
    Figure(
        "A6.1",
        "Convergence with more asymmetric weights",
        "With more asymmetric weights the energy rises more often. Nearly every run still reaches a fixed "
        "point.",
        "N=100, P=8, θ=0.1, D=2, B=2, Θ=0.4, Var[w]=0.5",
        captions.ASYMMETRIC,
        threshold.asymmetric_convergence,
    ),
    Figure(
        "A6.2",
        "Overlap with more asymmetric weights",
        "The overlap depends on T much as in Fig. 5. But simulated networks fail at a lower load than the "
        "theory predicts, since it assumes symmetric weights.",
        "θ=0.1, B=2, Θ=0.4, Var[w]=0.5, α=1/4000 in the theory (A), T=0 (B)",
        captions.ASYMMETRIC_MEMORY,
        retrieval.asymmetric_memory,
        sized=True,
    ),
    Figure(
        "A8.1",
        "Which threshold matters",
        "A lower dendritic threshold θ raises T_c, which at θ=0 is beyond the axis. With spikes, the neuron "
        "threshold Θ hardly changes T_c.",
        "D=0.4, B=2, α=1/4000 in the theory, Var[w]=0.1, Θ=0 (A), Θ=0.4 (B)",
        captions.MEMORY.replace(dendritic_threshold=0.05, neuron_threshold=0),
        retrieval.thresholds,
        sized=True,
    ),
    Figure(
        "A10.1",
        "The phase diagram",
        "Dendrites enlarge the retrieval region. The paper shows only simulations (A and B), with 20 "
        "networks of N=4000 in each cell. C and D solve the equations of App. A7.",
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
    """Compute one of the paper's figures from the parameters in its caption.

    Parameters
    ----------
    name : str or int
        The figure: "2" to "7", "A3.2", "A5.1", "A6.1", "A6.2", "A8.1" or "A10.1".
    size : int, default 600
        The number of neurons N in the networks that are simulated for Figs. 5, A6.2, A8.1 and A10.1. The
        paper has 4000. Smaller networks are quicker, and lose retrieval earlier than the theory predicts.
    seed : int, default 0
        The seed of the simulations.
    executor : concurrent.futures.Executor, optional
        Runs the simulations in parallel. It does not change the numbers.
    progress : bool, default False
        Whether to show a progress bar.

    Returns
    -------
    Charts
        The panels of the figure.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.paper_figure("6")
    <2 charts: A  Linear; B  Dendritic>
    """
    check_executor(executor)
    frames = find_figure(name).stream(size, seed, executor)
    return Charts(
        deque(with_progress(frames, check_flag("progress", progress), f"Fig. {name}"), maxlen=1)[0].charts
    )
