"""What the paper says about the load and the number of branches (Figs. 5B, 7 and A10.1, App. A7 and A9)."""

import itertools

import numpy as np

from explorer.charts.phase import LOAD
from explorer.model.parameters import Parameters
from explorer.paper.captions import BRANCHED, CLASSICAL, MEMORY, STRENGTHS, STRONGEST
from explorer.paper.claims.verdicts import CLOSE, ROUGHLY, Finding, claim, judged, listing, near, rounded
from explorer.theory.effective_input.threshold import effective_threshold
from explorer.theory.finite_load.capacity import zero_temperature_overlap
from explorer.theory.low_load.fixed_points import critical_temperatures, delta_m
from explorer.theory.retrieval import capacity, critical_temperature, overlap, retrieval_boundary

_BRANCHES = np.arange(1, 251)
_LOADED = STRONGEST.replace(load=0.12)


def _best_branches(p: Parameters) -> int:
    return int(_BRANCHES[critical_temperatures(p, _BRANCHES)[0].argmax()])


@claim(
    "Stronger spikes raise the capacity, at which the overlap drops abruptly.",
    "Fig. 5B",
    "linear < D=0.4 < 0.6 < 0.8",
    "capacity",
    _LOADED,
)
def stronger_raises_capacity(_: int) -> Finding:
    ends = [capacity(p) for p in (MEMORY.linear(), *(MEMORY.replace(spike_strength=d) for d in STRENGTHS))]
    return judged(
        f"α_c = {listing(end.value for end in ends)}; m_c ≥ {min(end.overlap for end in ends):.2f}",
        all(low.value < high.value for low, high in itertools.pairwise(ends)),
        all(end.overlap > 0 for end in ends),
    )


@claim(
    "As spikes grow stronger, the capacity rises to that of the linear network with Θ=0.",
    "Fig. 5B",
    "α_c → its value at Θ=0",
    "capacity",
    _LOADED,
    spike_strength=10,
)
def classical_limit(_: int) -> Finding:
    strengths = np.r_[1:11, 100]
    values = np.array([capacity(MEMORY.replace(spike_strength=d)).value for d in strengths])
    limit, best = capacity(CLASSICAL).value, values.argmax()
    last = effective_threshold(MEMORY.replace(spike_strength=strengths[-1], load=values[-1]))
    return judged(
        f"α_c peaks at {values[best]:.4f} for D={strengths[best]}. The linear network has α_c={limit:.4f}.",
        near(values[best], limit, CLOSE),
        (np.diff(values) >= 0).all(),
        reason=f"The effective threshold ϑ does not stop at 0. Beyond D≈{strengths[best]} it is negative, "
        f"and α_c falls again. At D={strengths[-1]}, ϑ={last:.2f} and α_c={values[-1]:.4f}.",
    )


@claim(
    "At T=0 the dendritic network retrieves like a linear one whose threshold is ϑ.",
    "Eq. 31, App. A9",
    "same equations",
    "capacity",
    _LOADED,
)
def classical_with_threshold(_: int) -> Finding:
    """The dendritic overlap comes from App. A7 just above T=0, which uses F̄ itself and not ϑ."""
    dendritic = overlap(_LOADED.replace(temperature=1e-3))
    classical = zero_temperature_overlap(
        _LOADED.linear().replace(neuron_threshold=effective_threshold(_LOADED))
    )
    computed = f"At α=0.12, m={dendritic:.4f} with dendrites and m={classical:.4f} in that linear network."
    return judged(computed, near(dendritic, classical, 1e-4))


@claim(
    "The critical temperature is highest at an intermediate number of branches.",
    "Fig. 7B",
    "B=30",
    "branches",
    BRANCHED,
)
def best_for_memory(_: int) -> Finding:
    best = _best_branches(BRANCHED)
    highest = critical_temperature(BRANCHED.replace(branches=best)).value
    found = rounded(best, "30")
    return Finding(f"B={best}, with T_c={highest:.2f}", found.verdict, found.reason)


@claim(
    "The best number of branches stays the same as the load goes to 0.",
    "Fig. 7",
    "B=30 for α≈0",
    "branches",
    BRANCHED,
    load=0,
)
def optimum_needs_load(_: int) -> Finding:
    best = [_best_branches(BRANCHED.replace(load=load)) for load in (1 / 2000, 1 / 4000, 0)]
    return judged(
        "B={} at α=1/2000, B={} at α=1/4000, and B={} at α=0".format(*best),
        *(near(count, 30, ROUGHLY) for count in best),
        reason="The best B depends on α·Var[w], the variance of the branch input. This variance lowers T_c "
        "most when there are few branches. Without it, T_c only falls as B grows.",
    )


@claim(
    "A higher dendritic threshold favours fewer branches.",
    "Text on Fig. 7",
    "best B falls with θ",
    "branches",
    BRANCHED,
    dendritic_threshold=0.02,
    branches=8,
)
def fewer_for_higher_threshold(_: int) -> Finding:
    thresholds = (0.005, 0.01, 0.02)
    best = [_best_branches(BRANCHED.replace(dendritic_threshold=theta)) for theta in thresholds]
    return judged(f"B = {listing(best)} at θ = {listing(thresholds)}", *(np.diff(best) < 0))


@claim(
    "The best number of branches can equal the number of spiking sites in real neurons.",
    "Conclusion",
    "50–100 branches",
    "branches",
    BRANCHED,
    dendritic_threshold=0.002,
    branches=75,
)
def biological_optimum(_: int) -> Finding:
    best = _best_branches(BRANCHED.replace(dendritic_threshold=0.002))
    return judged(f"B={best} at θ=0.002", 50 <= best <= 100)


@claim(
    "At T=25 the peak of Δm is highest for an intermediate number of branches.",
    "Fig. 7C",
    "non-monotonic in B",
    "branches",
    BRANCHED,
    branches=43,
)
def highest_peak(_: int) -> Finding:
    branches, m = _BRANCHES[:100], np.linspace(0, 1, 1001)
    peaks = np.array([delta_m(m, BRANCHED.replace(branches=count)).max() for count in branches])
    best = branches[peaks.argmax()]
    return judged(f"Δm={peaks.max():.3f} at B={best}", branches[0] < best < branches[-1])


@claim(
    "The critical overlap grows in proportion to the number of branches.",
    "Fig. 7D",
    "m_c≈θB",
    "branches",
    BRANCHED,
    branches=100,
)
def overlap_grows(_: int) -> Finding:
    last = critical_temperatures(BRANCHED, _BRANCHES)[1]
    upto = np.flatnonzero(last)[-1] + 1
    off = np.abs(last - BRANCHED.dendritic_threshold * _BRANCHES)[:upto].max()
    return judged(f"Up to B={upto}, m_c differs from θB by at most {off:.3f}.", off <= ROUGHLY * last.max())


@claim(
    "Once θB nears 1 the critical overlap falls to 0, and the network acts as a linear one.",
    "Fig. 7D",
    "at m_c≈1",
    "branches",
    BRANCHED,
    branches=200,
    temperature=0.7,
)
def back_to_linear(_: int) -> Finding:
    critical, last = critical_temperatures(BRANCHED, _BRANCHES)
    linear = critical_temperature(BRANCHED.linear()).value
    return judged(
        f"m_c falls from {last.max():.2f} at B={_BRANCHES[last.argmax()]}. Beyond that, "
        f"T_c={critical[-1]:.4f}. The linear network has T_c={linear:.4f}.",
        near(last.max(), 1, ROUGHLY),
        last[-1] == 0 and near(critical[-1], linear, CLOSE),
    )


@claim(
    "Dendrites enlarge the retrieval region in the plane of load and temperature.",
    "Fig. A10.1, App. A7",
    "larger region",
    "phase",
    STRONGEST,
    load=0.04,
    temperature=1,
)
def larger_region(_: int) -> Finding:
    loads = (np.arange(32) + 0.5) * LOAD.high / 32
    dendritic, linear = (retrieval_boundary(p, loads) for p in (STRONGEST, STRONGEST.linear()))
    return judged(
        f"By App. A7, the region has {dendritic.sum() / linear.sum():.0f} times the area.",
        dendritic.sum() > linear.sum(),
        (dendritic >= linear).all(),
    )
