import subprocess
import sys

import numpy as np

import explorer as ex
from explorer.simulation.dynamics import kernels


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
    ex.forget_networks()
    for kernel in (kernels.update, kernels.mark_fixed, kernels.add_rows, kernels.subtract_mismatches):
        assert len(kernel.signatures) == 1
        assert kernel.targetoptions["nogil"]
