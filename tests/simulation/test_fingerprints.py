import functools
import subprocess
import sys
import types

import numpy as np
import pytest
from scipy import sparse

import explorer as ex
from explorer.simulation.storage.fingerprints import fingerprint

SOURCE = """
import functools
import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline

gain, options, mask = 2, {"kinds": {"a", "b", "c"}}, sparse.eye_array(3).tocsr()
curve = CubicSpline([0, 1, 2], [0, 1, 4])

@functools.cache
def helper(x, depth=3):
    return helper(x, depth - 1) if depth else np.tanh(x)

class Scaled:
    offset = 10
    def __init__(self, factor):
        self.factor = factor
    def __call__(self, x):
        return self.factor * x + self.offset

def making(strength, scaled=Scaled(7)):
    def rule(x, *, power=1.5):
        return [strength * gain * helper(one) ** power for one in x], options, mask, curve, scaled
    return rule

rule = making(np.array([0.25, 0.5]))
"""


def defined(source, name="rule"):
    namespace = {"__name__": "__main__"}
    exec(source, namespace)
    return fingerprint(namespace[name])


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [
        ("** power", "/ power", "<code>"),
        ("= 2,", "= 3,", "gain"),
        ('"c"', '"d"', "options"),
        ("eye_array(3)", "eye_array(4)", "mask"),
        ("1, 4]", "1, 5]", "curve"),
        ("np.tanh", "np.sin", "helper"),
        ("depth=3", "depth=2", "helper"),
        ("power=1.5", "power=2", "power"),
        ("0.25", "0.26", "strength"),
        ("Scaled(7)", "Scaled(8)", "scaled"),
        ("offset = 10", "offset = 11", "scaled"),
        ("x + self", "x - self", "scaled"),
    ],
)
def test_whatever_changes_a_function_s_results_changes_its_fingerprint(old, new, changed):
    before, after = defined(SOURCE), defined(SOURCE.replace(old, new))
    assert {name.partition(".")[0] for name in before if before[name] != after[name]} == {changed}


def test_comments_and_places_do_not_count():
    explained = SOURCE.replace("1.5):", '1.5):\n        """A rule."""\n        # why\n')
    assert defined("\n\nunused = 1\n" + explained) == defined(SOURCE)


def test_another_process_finds_the_same_fingerprint():
    script = f"{SOURCE}\nfrom {fingerprint.__module__} import fingerprint\n"
    script += "print(sorted(fingerprint(rule).items()))"
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.strip() == str(sorted(defined(SOURCE).items()))


def test_a_function_in_a_user_s_module_counts():
    def calling(source):
        module = types.ModuleType("mymodel")
        exec(source, vars(module))
        return fingerprint(eval("lambda x: mymodel.helper(x)", {"mymodel": module}))

    assert calling(SOURCE) == calling(SOURCE) != calling(SOURCE.replace("np.tanh", "np.sin"))


def test_every_kind_of_callable_is_told_apart():
    def callables():
        scaled = {}
        exec(SOURCE, scaled)
        matrix = sparse.eye_array(2)
        return [
            *(np.tanh, np.sin, np.mean, np.median, abs, matrix.dot, (2 * matrix).dot),
            *(functools.partial(scaled["helper"], depth=depth) for depth in (1, 2)),
            *(scaled["Scaled"](factor) for factor in (1, 2)),
        ]

    first, second = ([str(sorted(fingerprint(one).items())) for one in callables()] for _ in range(2))
    assert first == second
    assert len(set(first)) == len(first)


BUSY = """
import dataclasses
import functools
import numpy as np
from scipy import sparse
import explorer as ex

calls, noise = [], np.random.default_rng(0)
mask = sparse.csr_array(([GAIN, 1.0], [1, 0], [0, 2, 2]))
reference = ex.Network([[1, 1, -1]], ex.Parameters(neuron_threshold=GAIN, connectivity=0.9))

def counted():
    calls.append(1)
    return GAIN

def noisy(gain=GAIN):
    return gain + noise.normal()

def tagged():
    return tagged.gain
tagged.gain = GAIN

@dataclasses.dataclass(slots=True)
class Counting:
    gain: float
    calls: int = 0
    def __call__(self):
        self.calls += 1
        return self.gain

class Indirect:
    @property
    def gain(self):
        return GAIN
    def read(self):
        return self.gain

counting, logging = Counting(GAIN), functools.partial(lambda gain, log: log.append(1) or gain, GAIN, log=[])
indirect = Indirect()
"""


@pytest.mark.parametrize(
    "call",
    [
        "mask.max()",
        "reference.energy([1, 1, 1])",
        "counted()",
        "noisy()",
        "tagged()",
        "counting()",
        "logging()",
        "indirect.read()",
    ],
)
def test_a_checkpoint_notices_a_setting_beside_a_counter_or_a_cache(call, tmp_path):
    def sweep(gain):
        namespace = {"__name__": "__main__"}
        exec(BUSY.replace("GAIN", gain), namespace)
        measure = {"x": eval(f"lambda net, run: {call}", namespace)}
        return ex.sweep([ex.Parameters()], size=20, sweeps=1, measure=measure, checkpoint=tmp_path / "a.npz")

    assert sweep("2.0").measures["x"] == sweep("2.0").measures["x"]
    with pytest.raises(ValueError, match="another measure"):
        sweep("3.0")
