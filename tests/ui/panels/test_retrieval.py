import pytest

from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = [
        "T_c = 2\\.3353",
        "trace at ..any.. temperature",
        "linear network retrieves[^T]*T_c[^T]*first order",
    ]
    assert_prompts_keep(visitor, "retrieval", promises)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"neuron_threshold": -1}, "dendritic one retrieves only with some noise"),
        ({"load": 1}, "the truth is worse"),
    ],
)
def test_the_sentence_stays_true_in_odd_places(visitor, values, words):
    visitor.move(**values)
    visitor.do("panel", name="retrieval")
    assert words in visitor.results.reading
