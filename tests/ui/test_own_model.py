"""A user's branch function reaches every panel, and a circuit only the panels that name it."""

import json
from dataclasses import replace

import numpy as np
import pytest

import explorer as ex
from explorer.ui.declaration.catalogue import Catalogue
from explorer.ui.declaration.panel import Panel, Plot
from explorer.ui.panels import DASHBOARD, PANELS
from explorer.ui.settings import SETTINGS
from explorer.ui.state import links_and_files
from explorer.ui.state.setup import Setup
from tests.ui.conftest import Visitor
from tests.ui.exporting import assert_page_and_exports_agree

CIRCUIT = {"connectivity": 0.2, "activity": 0.1, "placement": "random"}


def sigmoid(u):
    return 1 / (1 + np.exp(-20 * (u - 0.1)))


OWN = ex.Parameters(transfer=sigmoid, load=0.02)


def visitor_of(panel, **values):
    visitor = Visitor(Setup(Catalogue({"": (panel,)}, SETTINGS)).changing(values))
    visitor.do("ready")
    return visitor


def test_the_branch_function_takes_the_place_of_the_spike_on_sliders_and_in_tables():
    view = ex.dashboard(OWN)
    view.set("threshold")
    assert view.parameters.in_use() == OWN.in_use()
    assert not {"dendritic_threshold", "spike_strength"} & set(view._outline["main"])
    words = view.charts[0].to_frame().attrs["parameters"]
    assert ("transfer=sigmoid" in words, "θ=" in words, "D=" in words) == (True, False, False)
    view.parameters = ex.Parameters()
    assert (view.parameters, "spike_strength" in view._outline["main"]) == (ex.Parameters(), True)


def test_the_script_asks_for_the_function():
    visitor = Visitor(Setup(DASHBOARD, "threshold").with_parameters(OWN))
    script = assert_page_and_exports_agree(visitor, 0, sigmoid=sigmoid).script
    assert "# Define sigmoid first" in script
    assert "spike_strength" not in script


@pytest.mark.parametrize("kind", ["link", "file"])
def test_links_and_files_name_the_function_and_say_when_it_is_missing(kind):
    setup = Setup(DASHBOARD, "threshold", transfer=sigmoid).changing({"load": 0.02})
    assert "spike_strength" not in links_and_files.link_query(setup.with_parameters(OWN))

    def read(transfer):
        if kind == "link":
            return links_and_files.read_link(DASHBOARD, links_and_files.link_query(setup), "", transfer)
        return links_and_files.read_file(DASHBOARD, links_and_files.write_file(setup).encode(), transfer)

    assert read(sigmoid) == (setup, [])
    for other in (None, np.tanh):
        opened, (note,) = read(other)
        assert opened == replace(setup, transfer=None)
        assert "'sigmoid', which only its own notebook has" in note


def test_the_tour_sets_the_function_aside():
    visitor = Visitor(Setup(DASHBOARD, "threshold").with_parameters(OWN))
    visitor.do("tour", name=next(iter(DASHBOARD.tour)))
    assert visitor.setup.parameters.transfer is None
    visitor.do("tour", name="")
    assert visitor.setup.parameters.transfer is sigmoid


def test_a_plot_that_refuses_shows_its_reason_beside_the_others():
    def picky(p):
        if p.load > 0.1:
            raise ValueError("the load is too high for this plot")
        return ex.charts.drift(p)

    plots = (Plot(picky, "p"), Plot(ex.charts.drift, "p"))
    panel = Panel(name="two", title="", question="", controls=("load",), plots=plots)
    visitor = visitor_of(panel, load=0.2)
    assert [one.refusal for one in visitor.results.on_page()] == ["the load is too high for this plot", ""]
    visitor.do("export", plot=0, kind="csv")
    assert (visitor.late_replies, visitor.notices) == (
        [],
        [("problem", "the load is too high for this plot")],
    )
    visitor.move(load=0.05)
    assert [one.refusal for one in visitor.results.on_page()] == ["", ""]


def test_a_circuit_reaches_only_a_panel_that_names_its_settings():
    def frame(p):
        return ex.Chart("", "x", "y", [ex.Series("", 0, 0)], about={"p": [p, p.linear()]})

    panel = Panel(name="own", title="", question="", plots=(Plot(frame, "p"),))
    assert visitor_of(panel, **CIRCUIT).setup.parameters == Setup(DASHBOARD).parameters
    visitor = visitor_of(replace(panel, controls=tuple(CIRCUIT)), **CIRCUIT)
    (row,), _ = assert_page_and_exports_agree(visitor, 0, frame=frame)
    assert row["parameters"].endswith("c=0.2, a=0.1, placement=random/shared")
    naming = [name for name, one in PANELS.items() if set(CIRCUIT) & set(one.settings)]
    assert set(naming) <= {"circuit"}


def test_links_and_files_carry_the_circuit_and_older_ones_get_the_papers():
    setup = Setup(DASHBOARD, "threshold").changing(CIRCUIT)
    assert links_and_files.read_link(DASHBOARD, links_and_files.link_query(setup)) == (setup, [])
    file = json.loads(links_and_files.write_file(setup))
    assert [file["values"].pop(name) for name in CIRCUIT] == list(CIRCUIT.values())
    older = links_and_files.read_file(DASHBOARD, json.dumps(file).encode())
    assert older == (Setup(DASHBOARD, "threshold"), [])


def test_one_of_the_papers_panels_refuses_a_circuit():
    with pytest.raises(ValueError, match=r"connectivity must be 1\.0; got 0\.2\. The panel 'circuit'"):
        ex.panel("retrieval", ex.Parameters(connectivity=0.2))
    view = ex.panel("threshold")
    with pytest.raises(ValueError, match="activity must be"):
        view.set(activity=0.1)
    with pytest.raises(ValueError, match="activity must be"):
        view.parameters = ex.Parameters(activity=0.1)
