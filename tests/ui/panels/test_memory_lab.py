from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = [
        "'linear': 'a mixture.*'dendritic': 'recalled'",
        "0 of 5.*'dendritic': 'a mixture",
        "5 of 5.*\\*\\*5\\*\\*.*'dendritic': 'recalled'",
    ]
    assert_prompts_keep(visitor, "memory", promises)
