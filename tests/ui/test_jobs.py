from types import SimpleNamespace

import pytest

from explorer.ui.computing import jobs
from explorer.ui.declaration.panel import Job
from explorer.ui.panels import DASHBOARD
from explorer.ui.state.setup import Setup


@pytest.mark.parametrize(
    ("start", "busy", "waited", "faded"),
    [("move", True, 0, False), ("move", True, 1, True), ("move", False, 0, True), ("rest", True, 0, True)],
)
def test_an_old_result_fades_unless_its_successor_is_moments_away(monkeypatch, start, busy, waited, faded):
    clock = SimpleNamespace(monotonic=lambda: 100)
    monkeypatch.setattr(jobs, "time", clock)
    lane = SimpleNamespace(busy=busy, cancel=lambda: None)
    run = jobs.JobRun(Job(lambda seed: iter([]), start), lane, arguments={"seed": 0}, complete=True)
    run.follow(Setup(DASHBOARD).changing({"seed": 0}))
    assert not run.faded
    run.follow(Setup(DASHBOARD).changing({"seed": 1}))
    clock.monotonic = lambda: 100 + waited
    assert (run.stale, run.faded) == (True, faded)
