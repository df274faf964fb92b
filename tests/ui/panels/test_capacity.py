from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = ["are 0\\.000 and 0\\.9", "α_c = 0\\.1379"]
    assert_prompts_keep(visitor, "capacity", promises)
