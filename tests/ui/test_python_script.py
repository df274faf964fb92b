import os
import subprocess
import sys

import pytest

from explorer.ui.panels import PANELS
from tests.ui.exporting import assert_page_and_exports_agree

SMALL = {"size": 100, "grid": 12, "tree_inputs": 100, "spike_strength": 0.7, "seed": 3, "load": 0.03}
DETAILS = {
    "neuron_details": "true",
    "show_monotonicity": "true",
    "branch_details": "true",
    "learning_branches": 1,
}


@pytest.mark.parametrize("name", [name for name, panel in PANELS.items() if panel.plots])
def test_each_plots_script_gives_the_numbers_of_its_csv(visitor, name):
    visitor.move(**SMALL, **DETAILS)
    visitor.do("panel", name=name)
    if name in ("retrieval", "capacity", "phase"):
        visitor.do("run")
    for plot in range(len(visitor.results.plots)):
        code = assert_page_and_exports_agree(visitor, plot).script
        assert "explorer." not in code, "a script may use only the public API"
        assert len(code.splitlines()) <= 25


def test_a_script_draws_on_a_windows_console_also_a_figure_and_an_infinite_threshold(visitor, tmp_path):
    visitor.move(dendritic_threshold="inf")
    scripts = []
    for action, name in (("panel", "threshold"), ("figure", "6")):
        visitor.do(action, name=name)
        scripts.append(visitor.do("python", plot=1)["text"] + "print(len(plt.gca().lines))\n")
    (script := tmp_path / "script.py").write_text("".join(scripts), encoding="cp1252")
    console = {**os.environ, "PYTHONIOENCODING": "cp1252", "MPLBACKEND": "agg"}
    assert all(
        int(count) > 2 for count in subprocess.check_output([sys.executable, script], env=console).split()
    )
