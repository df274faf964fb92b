import pytest


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"dendritic_threshold": "inf"}, "**No** number of branches"),
        ({"dendritic_threshold": 0}, "still rising"),
    ],
)
def test_the_sentence_stays_true_in_odd_places(visitor, values, words):
    visitor.move(**values)
    visitor.do("panel", name="branches")
    assert words in visitor.results.reading


def test_it_opens_where_its_point_shows_and_leaves_untouched_sliders_as_they_were(visitor):
    before = visitor.setup.values
    visitor.do("panel", name="branches")
    assert "**B = 30**" in visitor.results.reading
    visitor.do("panel", name="threshold")
    assert visitor.setup.values == before
