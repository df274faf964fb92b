import numpy as np
import pytest

import explorer as ex

RANDOM = ex.random_patterns(10, 1024)


def block_letters():
    """E, F, H, L and T, dark on a mostly white 32×32 page."""
    left, right, stem = np.s_[6:26, 9:12], np.s_[6:26, 20:23], np.s_[6:26, 15:18]
    top, middle, bottom = np.s_[6:9, 9:23], np.s_[15:18, 9:23], np.s_[23:26, 9:23]
    letters = [
        [left, top, middle, bottom],
        [left, top, middle],
        [left, right, middle],
        [left, bottom],
        [top, stem],
    ]
    pages = -np.ones((5, 32, 32), int)
    for page, strokes in zip(pages, letters, strict=True):
        for stroke in strokes:
            page[stroke] = 1
    return pages.reshape(5, -1)


LETTERS = block_letters()


def test_random_patterns_are_fair_seeded_and_nested():
    assert set(np.unique(RANDOM)) == {-1, 1}
    assert abs(RANDOM.mean()) < 0.04
    assert RANDOM[0] @ RANDOM[0] == 1024
    np.testing.assert_array_equal(ex.random_patterns(3, 77), ex.random_patterns(8, 77)[:3])
    assert abs(np.mean(RANDOM * ex.random_patterns(10, 1024, seed=1))) < 0.04


@pytest.mark.parametrize(("fraction", "flips"), [(0, 0), (0.1, 102), (1, 1024)])
def test_flip_fraction_flips_an_exact_count(fraction, flips):
    assert np.sum(ex.flip_fraction(RANDOM[0], fraction) != RANDOM[0]) == flips


def test_pattern_overlaps_are_dot_products():
    patterns = ex.random_patterns(6, 203)
    np.testing.assert_array_equal(ex.pattern_overlaps(patterns), patterns @ patterns.T / 203)


def test_pattern_count_rounds_and_is_at_least_one():
    assert [ex.pattern_count(load, 100) for load in (0, 0.004, 0.07, 0.29, 1)] == [1, 1, 7, 29, 100]


@pytest.mark.parametrize("patterns", [RANDOM, LETTERS], ids=["random", "letters"])
@pytest.mark.parametrize("noise", [0, 0.02, 0.15, 0.25])
def test_a_noisy_copy_is_named_after_its_pattern(patterns, noise):
    for seed in range(10):
        state = ex.flip_fraction(patterns[1], noise, seed)
        outcome = ex.name_outcome(state, patterns, 1)
        assert (outcome.kind, outcome.patterns) == ("recalled", (1,))
        assert outcome.overlap == pytest.approx(1 - 2 * noise, abs=0.001)
        assert ex.name_outcome(-state, patterns, 1).kind == "inverted"
        for sign in (1, -1):
            other = ex.name_outcome(sign * state, patterns, 0)
            assert (other.kind, other.patterns) == ("another pattern", (1,))


@pytest.mark.parametrize("noise", [0, 0.15])
def test_a_majority_of_three_is_a_mixture(noise):
    state = ex.flip_fraction(np.sign(RANDOM[2] - RANDOM[5] + RANDOM[7]), noise)
    outcome = ex.name_outcome(state, RANDOM, 2)
    assert (outcome.kind, set(outcome.patterns)) == ("mixture", {2, 5, 7})


def test_two_letters_on_top_of_each_other_are_a_mixture():
    outcome = ex.name_outcome(np.maximum(LETTERS[2], LETTERS[4]), LETTERS, 2)
    assert (outcome.kind, set(outcome.patterns)) == ("mixture", {2, 4})


def test_the_background_does_not_make_a_fragment_recalled():
    patterns = -np.ones((2, 784))
    patterns[0, :110] = patterns[1, 110:220] = 1
    kept = {
        count: ex.name_outcome(np.where(np.arange(784) < count, 1, -1), patterns, 0)
        for count in (45, 65, 100)
    }
    assert [outcome.caption("ab") for outcome in kept.values()] == ["lost", "partly recalled", "recalled"]
    assert (kept[45].overlap, kept[45].likeness) == pytest.approx((1 - 130 / 784, 45 / 110))


def test_a_blend_of_sparse_pictures_is_a_mixture_named_after_them():
    patterns = -np.ones((4, 784))
    for at, pattern in enumerate(patterns):
        pattern[110 * at : 110 * (at + 1)] = 1
    state = patterns[0].copy()
    state[np.r_[:30, 110:122, 220:232, 330:342]] *= -1  # 66 wrong, and no other picture stands out
    assert ex.name_outcome(state, patterns, 0).kind in ("mixture", "lost")
    state = np.maximum(patterns[0], patterns[2] * (np.arange(784) < 286) - (np.arange(784) >= 286))
    assert ex.name_outcome(state, patterns, 0).caption("7142") == "a mixture of “7” and “4”"
    assert ex.name_outcome(patterns[1], patterns, 0).caption("7142") == "another picture: “1”"


def test_blank_states_are_lost_however_much_they_overlap():
    blank = -np.ones(1024)
    specks = blank.copy()
    specks[np.flatnonzero(LETTERS[3] > 0)[:10]] = 1
    for state in (blank, specks, ex.flip_fraction(blank, 0.05)):
        outcome = ex.name_outcome(state, LETTERS, 3)
        assert (outcome.kind, outcome.patterns) == ("lost", ())
        assert outcome.overlap > 0.7
    assert ex.name_outcome(-blank, LETTERS, 3).kind == "lost"


@pytest.mark.parametrize(("count", "size"), [(3, 36), (10, 100), (500, 1024)])
def test_noise_is_lost(count, size):
    patterns = ex.random_patterns(count, size)
    kinds = [ex.name_outcome(state, patterns, 0).kind for state in ex.random_patterns(100, size, seed=1)]
    assert kinds.count("lost") >= 99


def test_the_spin_glass_past_capacity_is_lost():
    p = ex.Parameters(neuron_threshold=0).linear()
    for seed in range(5):
        patterns = ex.random_patterns(300, 1024, seed)
        assert (
            ex.name_outcome(ex.Network(patterns, p).run(patterns[0], 100).state, patterns, 0).kind == "lost"
        )


def test_duplicates_inverses_and_blanks_among_the_patterns():
    patterns = np.vstack([RANDOM[0], RANDOM[0], -RANDOM[0], -np.ones(1024)])
    for target in range(4):
        assert ex.name_outcome(patterns[target], patterns, target).kind == "recalled"
    assert ex.name_outcome(ex.flip_fraction(RANDOM[0], 0.2), patterns, 1).patterns == (1,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ex.random_patterns(0, 5), "count"),
        (lambda: ex.random_patterns(10**6, 10**6), "memory budget"),
        (lambda: ex.flip_fraction([1, -1], 1.5), "fraction"),
        (lambda: ex.pattern_count(-0.1, 5), "load"),
        (lambda: ex.name_outcome(RANDOM[0], RANDOM, 10), "target"),
        (lambda: ex.name_outcome([1, 1], RANDOM, 0), "state"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
