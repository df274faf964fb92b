import subprocess
import sys

import pytest

from explorer.ui.panels import PANELS

SMALL = {"size": 100, "grid": 12, "tree_inputs": 100, "spike_strength": 0.7, "seed": 3, "load": 0.03}


@pytest.mark.parametrize("name", [name for name, panel in PANELS.items() if panel.plots])
def test_each_plots_snippet_prints_the_numbers_of_its_csv(visitor, name, capsys):
    visitor.move(**SMALL)
    visitor.do("panel", name=name)
    if name in ("retrieval", "capacity", "phase"):
        visitor.do("run")
    for plot in range(len(PANELS[name].plots)):
        code = visitor.do("python", plot=plot)["text"]
        assert "explorer." not in code, "a snippet may use only the public API"
        exec(code, {})
        assert capsys.readouterr().out.strip() == visitor.do("csv", plot=plot)["text"].strip()


def test_a_snippet_runs_as_a_script_also_for_a_figure_and_an_infinite_threshold(visitor, tmp_path):
    visitor.move(dendritic_threshold="inf")
    for action, name in (("panel", "threshold"), ("figure", "6")):
        visitor.do(action, name=name)
        (script := tmp_path / "snippet.py").write_text(visitor.do("python", plot=1)["text"], encoding="utf-8")
        printed = subprocess.check_output([sys.executable, "-X", "utf8", script], encoding="utf-8")
        assert printed.strip() == visitor.do("csv", plot=1)["text"].strip()
