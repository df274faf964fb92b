import pytest
from hypothesis import settings

from tests.browser import servers

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def server():
    """The ``dendrite-explorer`` command."""
    with servers.dashboard_server() as running:
        yield running
