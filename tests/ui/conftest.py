import pytest

from explorer.ui.actions.visit import Visit
from explorer.ui.panels import DASHBOARD
from explorer.ui.state.setup import Setup


class Visitor(Visit):
    """A session without an event loop, where all work runs inline."""

    def __init__(self, home=None):
        super().__init__(home or Setup(DASHBOARD), None, lambda: None)
        self.results.show(self.home)

    def do(self, type, *buffers, **content):
        return self.handle({"type": type, **content}, [memoryview(buffer) for buffer in buffers])

    def move(self, **values):
        self.do("set", values={name: str(value) for name, value in values.items()})

    def upload(self, kind, name, content, fresh=False):
        self.do("files", fresh=fresh)
        self.do("piece", content[:10], offset=0)
        self.do("piece", content[10:], offset=len(content[:10]))
        self.do(kind, name=name)


@pytest.fixture
def visitor():
    actions = Visitor()
    actions.do("ready")
    return actions
