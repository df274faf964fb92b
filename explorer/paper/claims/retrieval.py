"""What the paper says about a few patterns under noise (Figs. 5A, 6 and A8.1, App. A8)."""

import itertools

import numpy as np

from explorer.model.parameters import Parameters
from explorer.paper.captions import CLASSICAL, DENDRITIC_THRESHOLDS, MEMORY, STRENGTHS, STRONGEST
from explorer.paper.claims.verdicts import CLOSE, ROUGHLY, Finding, claim, judged, listing, near, rounded
from explorer.theory.low_load.fixed_points import fixed_points, low_load_overlap, zero_threshold_asymptote
from explorer.theory.retrieval import critical_temperature

_LINEAR = MEMORY.linear()
_UNLOADED = MEMORY.replace(load=0, temperature=2.3)
_ALWAYS_SPIKING = MEMORY.replace(dendritic_threshold=0)
_SILENCED = MEMORY.replace(neuron_threshold=0.9, temperature=1)  # Θ > BD


def _critical(p: Parameters) -> float:
    return critical_temperature(p).value


def _rising(values: list[float]) -> list[bool]:
    return [low < high for low, high in itertools.pairwise(values)]


@claim(
    "The linear network stops retrieving at a critical temperature.",
    "Fig. 6A",
    "T_c≈0.8",
    "retrieval",
    MEMORY,
    temperature=0.75,
    load=0,
)
def linear_critical(_: int) -> Finding:
    return rounded(_critical(_LINEAR), "0.8")


@claim(
    "A neuron threshold lowers the linear network's T_c from its classical value.",
    "Fig. 5A",
    "T_c=1 at Θ=0",
    "retrieval",
    MEMORY,
    load=0,
    neuron_threshold=0,
)
def classical_critical(_: int) -> Finding:
    free, biased = _critical(CLASSICAL), _critical(_LINEAR)
    return judged(f"T_c={free:.4g} at Θ=0, and T_c={biased:.4g} at Θ=0.4", round(free) == 1, biased < free)


@claim(
    "With spikes of strength D=0.4, the critical temperature is higher.",
    "Fig. 6B",
    "T_c≈2.3",
    "retrieval",
    MEMORY,
    temperature=2.3,
)
def dendritic_critical(_: int) -> Finding:
    return rounded(_critical(MEMORY), "2.3")


@claim(
    "The curve on which the stable and the unstable fixed point merge is drawn at T_c.",
    "Fig. 6B",
    "T=2.295",
    "retrieval",
    MEMORY,
    temperature=2.295,
)
def merging_curve(_: int) -> Finding:
    doubled = _critical(MEMORY.replace(load=2 * MEMORY.load))
    reason = f"The computed value is for the stated α=1/4000. At α=1/2000, T_c is {doubled:.3f}."
    return rounded(_critical(MEMORY), "2.295", reason)


@claim(
    "The dendritic network's overlap drops to 0 from a finite value.",
    "Fig. 6B",
    "m_c≈0.22",
    "retrieval",
    MEMORY,
    temperature=2.295,
)
def critical_overlap(_: int) -> Finding:
    drawn = low_load_overlap(MEMORY.replace(temperature=2.295))
    reason = f"At the figure's T=2.295, a little below T_c, the stable overlap is {drawn:.3f}."
    return rounded(critical_temperature(MEMORY).overlap, "0.22", reason)


@claim(
    "Stronger spikes raise the critical temperature.",
    "Fig. 5A",
    "linear < D=0.4 < 0.6 < 0.8",
    "retrieval",
    STRONGEST,
)
def stronger_raises_critical(_: int) -> Finding:
    values = [_critical(p) for p in (_LINEAR, *(MEMORY.replace(spike_strength=d) for d in STRENGTHS))]
    return judged(f"T_c = {listing(values)}", *_rising(values))


@claim(
    "The overlap falls to 0 continuously in the linear network, and abruptly in the dendritic one.",
    "Figs. 5A, 6",
    "second order; first order",
    "retrieval",
    MEMORY,
    temperature=2.3,
)
def orders(_: int) -> Finding:
    linear = critical_temperature(_LINEAR).order
    dendritic = [critical_temperature(MEMORY.replace(spike_strength=d)).order for d in STRENGTHS]
    return judged(
        f"The linear transition is of {linear} order. For the three values of D, the dendritic one is of "
        f"{' or '.join(dict.fromkeys(dendritic))} order.",
        linear == "second",
        set(dendritic) == {"first"},
    )


@claim(
    "The linear transition is continuous as long as Θ is small enough.",
    "Text on Fig. 6",
    "Θ<0.448",
    "retrieval",
    MEMORY,
    neuron_threshold=0.445,
    temperature=0.6,
    load=0,
)
def continuous_until(_: int) -> Finding:
    low, high = 0.4, 0.5
    while high - low > 1e-5:
        middle = (low + high) / 2
        is_continuous = critical_temperature(_LINEAR.replace(neuron_threshold=middle)).order == "second"
        low, high = (middle, high) if is_continuous else (low, middle)
    # m=0 is unstable where sech²(Θ/T) > T, that is for Θ < T·artanh √(1 − T).
    temperature = np.linspace(0.001, 1, 1000)
    unstable = (temperature * np.arctanh(np.sqrt(1 - temperature))).max()
    reason = (
        f"The transition turns first order at Θ={low:.4f}. Up to Θ={unstable:.4f} the state m=0 is "
        "unstable at some temperature, which is another condition."
    )
    return rounded(low, "0.448", reason)


@claim(
    "The critical overlap lies where the branches start to spike, and exactly there at α=0.",
    "Text on Fig. 6",
    "m_c≈Bθ=0.2",
    "retrieval",
    _UNLOADED,
)
def overlap_at_spike_onset(_: int) -> Finding:
    loaded, unloaded = (critical_temperature(p).overlap for p in (MEMORY, _UNLOADED))
    return judged(
        f"m_c={loaded:.4g} at α=1/4000, and m_c={unloaded:.4g} at α=0",
        near(loaded, 0.2, ROUGHLY),
        near(unloaded, 0.2, 1e-6),
    )


@claim(
    "At α=0, a jump of Δm replaces its unstable zero. T_c changes little, and the overlap still drops.",
    "Fig. 6B",
    "slight change",
    "retrieval",
    _UNLOADED,
)
def without_load(_: int) -> Finding:
    end, usual = critical_temperature(_UNLOADED), _critical(MEMORY)
    zeros = sum(not (point.stable or point.jump) for point in fixed_points(_UNLOADED))
    return judged(
        f"T_c goes from {usual:.4g} to {end.value:.4g}, and the transition is of {end.order} order. "
        f"The number of unstable zeros is {zeros}.",
        near(end.value, usual, ROUGHLY),
        end.order == "first",
        zeros == 0,
    )


@claim(
    "Dendrites do more than lower the threshold: setting Θ=0 hardly changes their T_c.",
    "Fig. A8.1",
    "slight change",
    "retrieval",
    MEMORY,
    neuron_threshold=0,
)
def without_threshold(_: int) -> Finding:
    networks = {theta: MEMORY.replace(dendritic_threshold=theta) for theta in (0.1, 0.05)}
    pairs = {theta: (_critical(p.replace(neuron_threshold=0)), _critical(p)) for theta, p in networks.items()}
    return judged(
        " ".join(
            f"At θ={theta}, T_c goes from {biased:.3g} to {free:.3g}."
            for theta, (free, biased) in pairs.items()
        ),
        *(near(free, biased, ROUGHLY) for free, biased in pairs.values()),
    )


@claim(
    "A lower dendritic threshold raises the critical temperature.",
    "Fig. A8.1",
    "θ=∞ < 0.1 < 0.05 < 0",
    "retrieval",
    MEMORY,
    dendritic_threshold=0.05,
)
def lower_raises_critical(_: int) -> Finding:
    values = [_critical(MEMORY.replace(dendritic_threshold=theta)) for theta in DENDRITIC_THRESHOLDS]
    return judged(f"T_c = {listing(values)}", *_rising(values))


@claim(
    "With θ=0, the network retrieves at any temperature.",
    "Fig. A8.1",
    "no transition",
    "retrieval",
    _ALWAYS_SPIKING,
)
def no_transition(_: int) -> Finding:
    stated, unloaded = _critical(_ALWAYS_SPIKING), _critical(_ALWAYS_SPIKING.replace(load=0))
    width = np.sqrt(MEMORY.load * MEMORY.weight_variance)
    return judged(
        f"T_c={stated:.3g} at α=1/4000, and T_c={unloaded:.3g} at α=0".replace("inf", "∞"),
        np.isinf(stated),
        np.isinf(unloaded),
        reason=f"Any load smooths the jump of F̄, here over a width of {width:.3g}. Once the overlap is that "
        "small, the jump no longer sustains it.",
    )


@claim(
    "With θ=0 the overlap at high temperature follows a closed form.",
    "App. A8",
    "½tanh((BD−Θ)/T) + ½tanh(Θ/T)",
    "retrieval",
    _ALWAYS_SPIKING,
    temperature=20,
)
def asymptote(_: int) -> Finding:
    p = _ALWAYS_SPIKING.replace(temperature=20)
    solved, closed = low_load_overlap(p), zero_threshold_asymptote(p.temperature, p)
    return judged(
        f"At T=20, Eq. 30 gives m={solved:.4f}. The closed form gives m={closed:.4f}.",
        near(solved, closed, CLOSE),
    )


@claim(
    "For some parameters, moderate noise improves retrieval.",
    "Conclusion",
    "for certain parameters",
    "retrieval",
    _SILENCED,
)
def noise_helps(_: int) -> Finding:
    cold, warm = low_load_overlap(_SILENCED, [0, _SILENCED.temperature])
    return judged(f"m={cold:.2g} at T=0 and m={warm:.2g} at T=1, for Θ=0.9", warm > cold)
