import re

from explorer.ui.panels import PANELS


def story(visitor):
    """All that the panel says in words, the recall's outcomes included."""
    update = visitor.results.automatic.update if visitor.results.automatic else {}
    return f"{visitor.results.reading} {update.get('reading')} {update.get('film', {}).get('outcomes')}"


def assert_prompts_keep(visitor, name, promises):
    """Each of the panel's prompts leads to a story that matches its regular expression."""
    assert len(PANELS[name].prompts) == len(promises) >= 2
    # The panel's own opening would only cost a run.
    visitor.results.setup = visitor.setup.on_panel(name)
    for index, promise in enumerate(promises):
        visitor.do("prompt", index=index)
        assert re.search(promise, story(visitor)), story(visitor)
