from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = ["strong 0,", "strong \\d\\d,"]
    assert_prompts_keep(visitor, "convergence", promises)
