import subprocess
import sys

import numpy as np

import explorer as ex
from explorer.simulation.kernels import bits, updates
from explorer.simulation.kernels.compiling import Kernel


def test_only_running_a_network_loads_numba():
    code = """
import sys
import explorer as ex
ex.Network, ex.compare_recall, ex.count_settled, ex.stream_sweep([ex.Parameters()])
patterns = ex.random_patterns(2, 9)
ex.pattern_overlaps(patterns), ex.name_outcome(patterns[0], patterns, 0)
assert not {"numba", "scipy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_each_kernel_is_compiled_once_and_releases_the_gil():
    p = ex.Parameters(temperature=1)
    for size in (1, 200):
        patterns = np.asfortranarray(ex.random_patterns(3, size), dtype=float)
        patterns.flags.writeable = False
        for rule in ("hebb", "projection"):
            assert ex.compare_recall(patterns, patterns[0], p, rule=rule).dendritic_stable.shape == (3,)
        ex.sweep([p, p.replace(temperature=0)], size=size, averaged=True, split_inhibition=True)
        for circuit in ({"connectivity": 0.5}, {"placement": "random"}, {"placement": "clustered"}):
            net = ex.Network(patterns, p.replace(temperature=0, **circuit))
            net.run(patterns[0], update="synchronous"), net.run(patterns[0]), net.stable_patterns()
    ex.forget_networks()
    for name, kernel in (vars(bits) | vars(updates)).items():
        if isinstance(kernel, Kernel):
            assert len(kernel.compiled.signatures) <= 1, name
            assert kernel.compiled.targetoptions["nogil"]
