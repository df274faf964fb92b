import warnings

import numpy as np
import pytest

import explorer as ex
from explorer.patterns.activity import warn_if_blank_scores

SPARSE = ex.random_patterns(40, 2000, activity=0.1)
BLANK = -np.ones(2000, int)


def overlap(pattern, state, activity):
    bias = 2 * activity - 1
    return np.mean((pattern - bias) * (state - bias)) / (1 - bias**2)


def test_sparse_patterns_have_an_exact_count_and_are_nested_and_unrelated():
    assert (np.sum(SPARSE == 1, axis=1) == 200).all()
    assert (np.sum(SPARSE == -1, axis=1) == 1800).all()
    np.testing.assert_array_equal(ex.random_patterns(3, 2000, activity=0.1), SPARSE[:3])
    overlaps = ex.pattern_overlaps(SPARSE, activity=0.1)
    assert overlaps[3, 7] == pytest.approx(overlap(SPARSE[3], SPARSE[7], 0.1))
    np.testing.assert_allclose(overlaps.diagonal(), 1)
    assert overlaps[np.triu_indices(40, 1)].std() == pytest.approx(2000**-0.5, rel=0.1)


@pytest.mark.parametrize(("activity", "cause"), [(0, "activity must be"), (0.001, "turns on 0 of 100")])
def test_an_impossible_activity_is_refused(activity, cause):
    with pytest.raises(ValueError, match=cause):
        ex.random_patterns(2, 100, activity=activity)


@pytest.mark.parametrize("activity", [0.1, 0.8])
@pytest.mark.parametrize("fraction", [0, 0.1, 0.25, 0.5])
def test_damage_keeps_the_activity_and_gives_the_usual_overlap(activity, fraction):
    (pattern,) = ex.random_patterns(1, 2000, activity=activity)
    cue = ex.flip_fraction(pattern, fraction, activity=activity)
    assert cue.sum() == pattern.sum()
    assert overlap(pattern, cue, activity) == pytest.approx(1 - 2 * fraction)


def test_full_damage_switches_off_every_active_neuron():
    cue = ex.flip_fraction(SPARSE[0], 1, activity=0.1)
    assert cue.sum() == SPARSE[0].sum()
    assert (cue[SPARSE[0] > 0] < 0).all()


@pytest.mark.parametrize(
    ("state", "caption"),
    [
        (SPARSE[0], "recalled"),
        (ex.flip_fraction(SPARSE[0], 0.1, activity=0.1), "recalled"),
        (ex.flip_fraction(SPARSE[0], 0.25, activity=0.1), "partly recalled"),
        (np.where(np.arange(2000) % 2, SPARSE[0], -1), "partly recalled"),
        (ex.flip_fraction(SPARSE[0], 0.5, activity=0.1), "lost"),
        (BLANK, "lost"),
        (-BLANK, "lost"),
        (-SPARSE[0], "inverted"),
        (np.maximum(SPARSE[0], SPARSE[1]), "a mixture"),
    ],
)
def test_outcomes_of_sparse_patterns(state, caption):
    outcome = ex.name_outcome(state, SPARSE, 0, activity=0.1)
    assert outcome.caption(range(40)).startswith(caption)
    assert outcome.overlap == pytest.approx(overlap(SPARSE[(*outcome.patterns, 0)[0]], state, 0.1), abs=1e-12)


@pytest.mark.parametrize(("patterns", "advice"), [(SPARSE, r"off.*0\.80.*activity=0\.1\)"), (-SPARSE, "on,")])
def test_a_blank_state_that_scores_well_is_reported(patterns, advice):
    with pytest.warns(UserWarning, match=advice):
        warn_if_blank_scores(patterns, 0.5)


def test_patterns_that_fit_the_activity_are_not_reported():
    with warnings.catch_warnings(action="error"):
        warn_if_blank_scores(SPARSE, 0.1)
        warn_if_blank_scores(ex.random_patterns(1, 2000), 0.5)
        warn_if_blank_scores(np.array([[-1, -1, -1, 1]]), 0.5)
