from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = ["3.0 of 3 branches spike", "1\\.\\d of 30 branches", "126 ± 20\\*"]
    assert_prompts_keep(visitor, "neuron", promises)
