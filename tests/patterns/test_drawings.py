import string

import numpy as np
import pytest

from explorer.patterns.drawings import DRAWINGS, drawing, letters


def test_drawings_are_about_half_ink_at_every_size():
    for side in range(8, 65):
        patterns = np.array([drawing(name, side) for name in DRAWINGS])
        assert patterns.shape == (len(DRAWINGS), side * side)
        assert patterns.dtype == np.int64
        assert set(patterns.flat) == {-1, 1}
        assert patterns[0].sum() == -(side % 2)
        assert np.abs((patterns > 0).mean(1) - 0.5).max() <= 0.125


def test_the_drawings_differ():
    patterns = np.array([drawing(name, 32) for name in DRAWINGS], dtype=float)
    assert np.abs(np.triu(patterns @ patterns.T / 1024, 1)).max() < 0.45


@pytest.mark.parametrize("side", [8, 10, 33, 64])
def test_all_letters_differ(side):
    patterns = letters(string.ascii_uppercase, side)
    assert patterns.dtype == np.int64
    assert np.unique(patterns, axis=0).shape == (26, side * side)


def test_a_letter_stands_upright():
    (ink,) = letters("l", 8).reshape(1, 8, 8) > 0
    assert ink[:, 0].all()
    assert ink[-1].all()
    assert not ink[:-1, 2:].any()


@pytest.mark.parametrize("text", ["", "A B", "É", "ß", "A1", None])
def test_only_letters_are_drawn(text):
    with pytest.raises(ValueError, match="letters A to Z"):
        letters(text, 10)


@pytest.mark.parametrize(("name", "side", "message"), [("dog", 16, "'cat'"), ("cat", 7, "8 to 64")])
def test_a_bad_drawing_is_refused(name, side, message):
    with pytest.raises(ValueError, match=message):
        drawing(name, side)
