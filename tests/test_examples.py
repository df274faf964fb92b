"""The examples of a user's own model: they use public names alone, and show what the manual says."""

import ast
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

import explorer as ex

ROOT = Path(__file__).parents[1]
EXAMPLES = sorted((ROOT / "examples").glob("*.py"))


@pytest.fixture
def results_of(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(name):
        names = runpy.run_path(ROOT / "examples" / f"{name}.py")
        assert Path(f"{name}.png").read_bytes().startswith(b"\x89PNG")
        return names

    return run


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_is_in_the_manual_and_uses_only_public_names(path):
    source = path.read_text(encoding="utf-8")
    assert f"```python\n{source}```" in (ROOT / "docs" / "own-model.md").read_text(encoding="utf-8")
    nodes = list(ast.walk(ast.parse(source)))
    imports = {ast.unparse(node) for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)}
    assert imports == {"import numpy as np", "import explorer as ex"}
    for node in (node for node in nodes if isinstance(node, ast.Attribute)):
        assert not node.attr.startswith("_")
        assert ast.unparse(node.value) != "ex" or node.attr in ex.__all__


def test_storkey_s_rule_stores_about_twice_as_much(results_of):
    names = results_of("storkey")
    hebb, storkey = (names["loads"][names[one].overlap > 0.9].max() for one in ("hebb", "own"))
    assert hebb < 0.138 < 1.8 * hebb < storkey

    patterns, expected = ex.random_patterns(3, 6), np.zeros((6, 6))
    for xi in patterns:  # Storkey's own formula, in which h[i, j] leaves out neurons i and j
        h = np.array(
            [[sum(expected[i, k] * xi[k] for k in {*range(6)} - {i, j}) for j in range(6)] for i in range(6)]
        )
        expected += (np.outer(xi, xi) - xi[:, None] * h.T - h * xi) / 6 * (1 - np.eye(6))
    np.testing.assert_allclose(names["storkey"](patterns, None, None), expected, atol=1e-12)


def test_only_the_dendritic_network_follows_the_sequence(results_of):
    linear, dendritic = results_of("sequence")["series"]
    assert np.abs(linear.y[12:]).max() < 0.2
    assert dendritic.y.min() > 0.65


def test_the_nmda_branch_from_its_threshold_to_its_phase_diagram(results_of):
    names = results_of("nmda")
    p, critical, (_, overlaps, phase) = names["p"], names["critical"].value, names["chart"]
    width = (p.load * p.weight_variance) ** 0.5
    mean_input = quad(lambda z: 2 * names["nmda"]((names["threshold"] + width * z) / 2) * norm.pdf(z), -9, 9)[
        0
    ]
    assert mean_input == pytest.approx(p.neuron_threshold)
    series = {one.label: one for one in overlaps.series}
    line, points = series["dendritic"], series["dendritic, simulated"]
    cool = points.x < 0.85 * critical
    np.testing.assert_allclose(points.y[cool], np.interp(points.x[cool], line.x, line.y), atol=0.03)
    column = phase.heatmap.values[:, np.abs(phase.heatmap.x - p.load).argmin()]
    assert phase.heatmap.y[column > 0].max() == pytest.approx(critical, abs=0.1)
