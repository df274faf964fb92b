from functools import cache

import numpy as np
import pytest

import explorer as ex
from explorer.paper.claims import retrieval, threshold
from explorer.paper.claims.catalogue import CLAIMS
from explorer.paper.claims.verdicts import judged, rounded
from explorer.paper.experiments import Experiment, Measurement
from explorer.paper.figures.catalogue import FIGURES
from explorer.ui.panels import PANELS, paper
from explorer.ui.settings import SETTINGS
from tests.ui.conftest import Visitor

# Where the computation differs from the paper. The theory's numbers are from a separate implementation.
DISAGREEMENTS = {
    "gaussian_agrees": ("partly", "128.5", "125.9", "23.7"),
    "rule_of_thumb": ("partly", "B=11"),
    "step_function": ("differs", "reversed"),
    "empty_branches": ("partly", "x=0"),
    "recursion_agrees": ("partly", "B₁=5, B₂=10"),
    "covariance_between_levels": ("partly",),
    "never_raised": ("partly", "8.72"),
    "small_fluctuations": ("partly",),
    "correction_scaling": ("differs", "0.50"),
    "weak_changes_nothing": ("partly", "in 50 of 50"),
    "asymmetric_settles": ("partly",),
    "merging_curve": ("partly", "2.335", "T_c is 2.295"),
    "critical_overlap": ("partly", "0.2112"),
    "continuous_until": ("partly", "0.4390", "0.4477"),
    "no_transition": ("partly", "64.3", "∞"),
    "classical_limit": ("partly", "D≈5", "0.1379"),
    "optimum_needs_load": ("partly", "B=33", "B=1 at α=0"),
    "noise_agrees": ("partly", "Above T_c"),  # by chance: seeds 1 and 2 agree
    "load_agrees": ("partly", "Above α_c"),
}
# Where a claim is one number, the panel's own sentence or table has it too.
ON_THE_PANEL = {
    "lowered_threshold": ["ϑ = 2.46"],
    "lowest_threshold": ["ϑ = 1.87"],
    "never_raised": ["ϑ = 8.72"],
    "best_tree": ["B₁ = 11", "B₂ = 27"],
    "linear_critical": ["**0.774** without them"],
    "classical_critical": ["**1** without them"],
    "dendritic_critical": ["(Eq. 30) | 0.774 | 2.34 |"],
    "critical_overlap": ["(Eq. 30) | 0.774 | 2.34 | 0.21 |"],
    "no_transition": ["| 64.3 |"],
    "stronger_raises_capacity": ["Eq. 31", "0.13 with dendrites"],
    "best_for_memory": ["best, B = 30", "53.8"],
    "optimum_needs_load": ["best, B = 1"],
    "fewer_for_higher_threshold": ["best, B = 8"],
    "biological_optimum": ["best, B = 75"],
    "back_to_linear": ["| 0.774 |"],
}


def name(claim):
    return claim.test.__name__


@cache
def finding(claim):
    return claim.check()


@pytest.mark.parametrize("claim", CLAIMS, ids=name)
def test_verdicts(claim):
    verdict, *numbers = DISAGREEMENTS.get(name(claim), ("agrees",))
    found = finding(claim)
    assert found.verdict == verdict
    assert bool(found.reason) == (verdict != "agrees")
    assert "nan" not in found.computed.split()
    for number in numbers:
        assert number in f"{found.computed} {found.reason}"


@pytest.mark.parametrize("claim", CLAIMS, ids=name)
def test_each_claim_opens_a_panel_that_has_its_settings(claim):
    for setting, value in claim.settings.items():
        assert SETTINGS[setting].check(value) == value
        assert setting in PANELS[claim.panel].settings or hasattr(ex.Parameters(), setting)


@pytest.mark.parametrize("claim", CLAIMS, ids=name)
def test_each_link_shows_the_number_of_its_claim(claim, monkeypatch):
    found = finding(claim)
    known = {claim.statement: vars(found)} if claim.slow else {}
    monkeypatch.setattr(paper, "_findings", lambda seed: known)
    visitor = Visitor()
    visitor.do("claim", index=CLAIMS.index(claim))
    ((kind, quoted),) = visitor.notices
    assert (kind, visitor.setup.panel, visitor.results.error) == ("claim", claim.panel, "")
    assert visitor.results.refusals == []
    assert claim.printed in quoted
    assert found.computed.removesuffix(".") in quoted
    for number in ON_THE_PANEL.get(name(claim), ()):
        assert number in visitor.results.sentence
    visitor.do("panel", name="threshold")
    assert visitor.notices == []


def test_claims_cover_every_figure():
    assert set().union(*(claim.figures for claim in CLAIMS)) == set(FIGURES)
    assert retrieval.orders.figures == {"5", "6"}
    assert len({claim.statement for claim in CLAIMS}) == len(CLAIMS)
    assert {*DISAGREEMENTS, *ON_THE_PANEL} <= set(map(name, CLAIMS))


def test_a_verdict_follows_the_computation(monkeypatch):
    monkeypatch.setattr(threshold, "effective_threshold", lambda p: 3.0)
    found = threshold.lowered_threshold.check()
    assert (found.computed, found.verdict, found.reason) == ("3", "differs", "It rounds to 3.0.")


@pytest.mark.parametrize(
    ("value", "printed", "verdict"),
    [(2.46, "2.5", "agrees"), (2.46, "2.50", "partly"), (0.76, "0.8", "agrees"), (0.74, "0.8", "differs")],
)
def test_a_number_is_judged_at_its_printed_digits(value, printed, verdict):
    assert rounded(value, printed).verdict == verdict


def test_a_claim_in_parts():
    verdicts = [judged("", *parts).verdict for parts in ((True, True), (True, False), (False, False))]
    assert verdicts == ["agrees", "partly", "differs"]


def test_a_bad_seed_is_refused():
    with pytest.raises(ValueError, match="seed must be"):
        CLAIMS[0].check(seed=-1)


def test_gaps_leave_out_the_points_near_a_transition():
    points = [ex.Parameters(temperature=t) for t in (0.1, 0.5, 0.9, 1.1, 1.5)]
    experiment = Experiment("", points, lambda p: float(p.temperature < 1))
    held, lost = Measurement(experiment, 1, np.array([0.99, 0.9, 0, 1, -0.02]), np.zeros(5)).gaps()
    assert held == pytest.approx((0.1, 1, 2))
    assert lost == pytest.approx((0.02, 0, 1))
