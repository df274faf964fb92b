from tests.ui.panels.stories import assert_prompts_keep, story


def test_each_prompt_shows_what_it_promises(visitor):
    promises = [
        "'linear': 'recalled', 'dendritic': 'recalled'",
        "both.. networks ..lose.*'linear': 'lost', 'dendritic': 'lost'",
        "linear network ..loses.*dendritic one ..holds.*'linear': '(?!recalled).*'recalled'",
    ]
    assert_prompts_keep(visitor, "overview", promises)


def test_the_overview_opens_where_only_the_dendritic_network_recalls(visitor):
    for _ in range(10):
        assert "{'linear': 'lost', 'dendritic': 'recalled'}" in story(visitor)
        visitor.do("reseed")
