"""The simulations' speed beside an earlier commit's: ``python -m benchmarks.slowdown [COMMIT] [WORD ...]``.

It needs a clone with that commit. Each side runs in a process of its own, and the two take turns. A time is
the best CPU time of several rounds, with one BLAS thread. Words choose the workloads whose names hold them.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASE = "d83b85e"
ROUNDS, ALLOWED = 7, 1.1


def workloads() -> dict[str, Callable[[], object]]:
    """These use only public names that both commits have."""
    import numpy as np

    import explorer as ex

    p = ex.Parameters(spike_strength=0.8)
    classical = p.linear().replace(neuron_threshold=0)
    temperatures = np.linspace(0.2, 3.2, 16)

    def recall(count: int, size: int, p: ex.Parameters, sweeps: int = 20, **options: object) -> Callable:
        patterns = ex.random_patterns(count, size)
        cue, update = ex.flip_fraction(patterns[0], 0.1), options.pop("update", "asynchronous")
        return lambda: ex.Network(patterns, p, **options).run(cue, sweeps, update=update)

    def swept(p: ex.Parameters, **options: object) -> Callable:
        return lambda: ex.sweep([p.replace(temperature=t) for t in temperatures], **options)

    def repeated(times: int, work: Callable[[], object]) -> Callable:
        return lambda: [work() for _ in range(times)]

    few, many = ex.random_patterns(8, 1024), ex.random_patterns(200, 2000)
    cue, hot, crowded = ex.flip_fraction(few[0], 0.2), p.replace(temperature=1), ex.Network(many, p)
    small = ex.Network(few[:, :100], hot)
    pair = {"linear": classical.replace(load=0.08), "dendritic": p.replace(load=0.08)}
    return {
        "classical recall, N=4000, P=400": repeated(5, recall(400, 4000, classical, 10)),
        "classical recall, N=2000, P=600": repeated(3, recall(600, 2000, classical, 10)),
        "noisy run, N=4000, B=2": recall(200, 4000, p.replace(temperature=3)),
        "noisy run, N=1000, B=20": recall(50, 1000, p.replace(temperature=3, branches=20)),
        "averaged run, N=10⁶": recall(8, 10**6, hot, 2, averaged=True),
        "synchronous run, N=2000": recall(100, 2000, hot, update="synchronous"),
        "projection, N=2000, P=400": recall(400, 2000, p, rule="projection"),
        "training, N=100, B=4": recall(80, 100, p.replace(branches=4), rule="trained"),
        "own branch function, N=1000": repeated(5, recall(20, 1000, hot, transfer=np.tanh)),
        "sweep of 16 temperatures, N=4000": swept(p, size=4000, repeats=1, sweeps=10),
        "sweep of 16 temperatures, N=500": swept(p, repeats=2),
        "averaged sweep, N=4000": swept(p.replace(load=0.01), size=4000, repeats=1, averaged=True),
        "two films, N=1024": repeated(10, lambda: ex.compare_recall(few, cue, hot)),
        "stable patterns, N=2000, P=200": repeated(5, crowded.stable_patterns),
        "500 runs of one sweep, N=100": lambda: [small.run(cue[:100], 1, seed) for seed in range(500)],
        "100 convergence tests, N=100": lambda: list(ex.count_settled(pair, runs=100)),
        "convergence trace, N=100": repeated(20, lambda: ex.trace_convergence(pair)),
    }


def serve() -> None:
    """Print the workloads' names, and then the time of each workload that is named on the input."""
    works = workloads()
    print(*works, sep="\t", flush=True)
    for name in sys.stdin:
        start = time.process_time()
        works[name.strip()]()
        print(time.process_time() - start, flush=True)


def measure(commit: str = RELEASE, words: Sequence[str] = ()) -> Iterator[object]:
    from benchmarks.report import Row

    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        archive = subprocess.check_output(["git", "archive", commit, "explorer"], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
        sides = [stack.enter_context(_server(package)) for package in (folder, ROOT)]
        names, _ = (side.stdout.readline().strip().split("\t") for side in sides)
        for name in names:
            if not words or any(word in name for word in words):
                rounds = [[_time(side, name) for side in sides] for _ in range(ROUNDS)]
                then, now = map(min, zip(*rounds, strict=True))
                measured = f"{now / then:.2f}× ({1e3 * now:.0f} against {1e3 * then:.0f} ms)"
                yield Row(name, f"≤ {ALLOWED}× {commit}", measured, now <= ALLOWED * then)


def _server(package: str | Path) -> subprocess.Popen:
    settings = {"PYTHONPATH": str(package), "OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    return subprocess.Popen([sys.executable, "-P", __file__, "--serve"], env=os.environ | settings, **pipes)


def _time(side: subprocess.Popen, name: str) -> float:
    print(name, file=side.stdin, flush=True)
    return float(side.stdout.readline())


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        serve()
    else:
        from benchmarks.report import run

        run(lambda: measure(*sys.argv[1:2], words=sys.argv[2:]))
