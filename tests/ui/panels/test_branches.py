import pytest

from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = ["B = 30\\*\\* resists noise best, up to T_c = 53\\.84", "B = 1\\*\\* resists"]
    assert_prompts_keep(visitor, "branches", promises)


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
