from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = [
        r"recalled up to \*\*0\.2\d?\*\* with trained dendrites, 0\.[34] trained",
        r"stored up to \*\*1\.4 or more",
    ]
    assert_prompts_keep(visitor, "learning", promises)
