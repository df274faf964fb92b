from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = ["ϑ = 2\\.46", "no effective threshold", "crosses Θ twice"]
    assert_prompts_keep(visitor, "threshold", promises)
