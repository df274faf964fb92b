"""The refined theory's charts at full accuracy, side by side with another installation.

    python -m benchmarks.solver [PYTHON]

PYTHON is the interpreter of an environment that holds the release c2903cc. The two take turns, so that a busy
machine slows both. Each figure is the median CPU time over settings that all differ, so no cache can help.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from benchmarks.report import Row, run

TARGETS = {"overlap_by_temperature": 10, "overlap_by_load": 10, "phase_map": 4}
ROUNDS = 3
# It uses only what every release has. The first setting loads the modules, and is left out.
TIMING = """
import json, sys, time
import explorer as ex

times = {name: [] for name in sys.argv[1:]}
for strength, threshold in [(0.7, 0.35), (0.4, 0.4), (0.8, 0.39), (1.6, 0.3)]:
    for name in times:
        threshold += 0.001
        p = ex.Parameters(spike_strength=strength, neuron_threshold=threshold, load=0.02)
        start = time.process_time()
        getattr(ex.charts, name)(p, theory="refined")
        times[name].append(1000 * (time.process_time() - start))
print(json.dumps({name: each[1:] for name, each in times.items()}))
"""


def _milliseconds(python: str) -> dict[str, list[float]]:
    # Elsewhere than in this folder, so that each interpreter imports its own package.
    return json.loads(subprocess.check_output([python, "-c", TIMING, *TARGETS], cwd=tempfile.gettempdir()))


def measure(released: str | None = None) -> Iterator[Row]:
    pythons = [sys.executable, *([released] if released else [])]
    rounds = [[_milliseconds(python) for python in pythons] for _ in range(ROUNDS)]
    for name, factor in TARGETS.items():
        now, *before = (
            statistics.median(time for times in side for time in times[name])
            for side in zip(*rounds, strict=True)
        )
        what = f"`charts.{name}`, refined"
        if before:
            measured = f"{now:.0f} ms against {before[0]:.0f} ms: {before[0] / now:.1f}×"
            yield Row(what, f"{factor}× as fast as c2903cc", measured, before[0] / now >= factor)
        else:
            yield Row(what, "none without a release to compare with", f"{now:.0f} ms", True)


if __name__ == "__main__":
    run(lambda: measure(*sys.argv[1:2]))
