import json
import math
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.ui.panels import DASHBOARD, PANELS
from explorer.ui.panels.tour import TOUR
from explorer.ui.settings import DEFAULTS, SETTINGS
from explorer.ui.settings.album import Album
from explorer.ui.state import hosts, links_and_files
from explorer.ui.state.setup import Setup
from tests.ui.strategies import values_of

FIXTURES = Path(__file__).with_name("fixtures")
SAMPLE = (FIXTURES / "setup-v1.json").read_bytes()


@st.composite
def setups(draw):
    setup = Setup(DASHBOARD).on_panel(draw(st.sampled_from(list(PANELS)))).changing(draw(values_of(SETTINGS)))
    if draw(st.booleans()):
        rows, columns = draw(st.integers(2, 5)), draw(st.integers(2, 5))
        names = tuple(draw(st.lists(st.text(max_size=20), min_size=1, max_size=3)))
        pixels = [
            draw(st.text(signs, min_size=rows * columns, max_size=rows * columns)) for signs in ("#.", "#. ")
        ]
        setup = setup.with_album(Album((rows, columns), names, (pixels[0],) * len(names)), 0)
        setup = replace(setup, cue_marks=pixels[1])
    return setup


@given(setups())
def test_a_link_and_a_file_bring_back_the_whole_setup(setup):
    assert links_and_files.read_link(
        DASHBOARD, links_and_files.link_query(setup), links_and_files.link_fragment(setup)
    ) == (setup, [])
    assert links_and_files.read_file(DASHBOARD, links_and_files.write_file(setup).encode()) == (setup, [])


def test_the_version_1_file_and_link_open_whole():
    query, fragment = (FIXTURES / "link-v1.txt").read_text().strip().removeprefix("?").split("#")
    links = [
        links_and_files.read_link(DASHBOARD, query, fragment),
        links_and_files.read_link(DASHBOARD, f"{query}&{fragment}"),
    ]
    for setup, notes in (links_and_files.read_file(DASHBOARD, SAMPLE), *links):
        assert notes == []
        assert (setup.panel, setup.values["seed"], setup.values["rule"]) == ("memory", 7, "projection")
        assert (setup.parameters.dendritic_threshold, setup.parameters.temperature) == (math.inf, 0.25)
        assert setup.album == Album((2, 3), ("<b>left</b>", "θ & co"), ("#..#..", "###..."))
        assert (setup.target_index, setup.cue_marks) == (1, "  . # ")
    assert set(json.loads(SAMPLE)["values"]) <= set(SETTINGS)


@pytest.mark.parametrize("link", (FIXTURES / "links-v1-tour.txt").read_text().split())
def test_a_released_link_to_a_step_of_the_tour_opens_whole(link):
    setup, notes = links_and_files.read_link(DASHBOARD, link.removeprefix("?"))
    fields = dict(parse_qsl(link.removeprefix("?")))
    assert (notes, fields.pop("v")) == ([], "1")
    assert (setup.panel, setup.tour) == (fields.pop("panel"), fields.pop("tour"))
    assert all(setup.values[name] == SETTINGS[name].parse(text) for name, text in fields.items())


def test_a_released_file_saved_on_the_tour_opens_whole():
    content = (FIXTURES / "setup-v1-tour.json").read_bytes()
    setup, notes = links_and_files.read_file(DASHBOARD, content)
    saved = json.loads(content)
    assert (notes, setup.panel, setup.tour) == ([], saved["panel"], saved["tour"])
    assert saved["values"].items() <= setup.values.items()


def test_a_bad_value_in_a_link_falls_back_alone_and_says_so():
    setup, notes = links_and_files.read_link(
        DASHBOARD, "panel=retrieval&temperature=-3&branches=5&colour=red&figure=2&token=x"
    )
    assert (setup.panel, setup.figure, setup.values["branches"]) == ("retrieval", "", 5)
    assert setup.values["temperature"] == DEFAULTS["temperature"]
    assert [note.split()[0] for note in notes] == ["figure", "temperature", "'colour'"]


def test_a_short_link_to_a_figure_sets_its_captions_parameters():
    assert links_and_files.read_link(DASHBOARD, "panel=threshold&figure=3") == (
        Setup(DASHBOARD).on_figure("3"),
        [],
    )


@pytest.mark.parametrize("step", TOUR)
def test_a_step_of_the_tour_has_a_link_and_a_file(step):
    setup = Setup(DASHBOARD).on_tour(step)
    assert links_and_files.read_link(DASHBOARD, f"tour={step}") == (setup, [])
    moved = setup.changing(DEFAULTS)
    assert links_and_files.read_link(DASHBOARD, links_and_files.link_query(moved)) == (moved, [])
    assert links_and_files.read_file(DASHBOARD, links_and_files.write_file(moved).encode()) == (moved, [])


def test_an_unknown_step_leaves_the_panel():
    setup, (note,) = links_and_files.read_link(DASHBOARD, "panel=capacity&tour=nowhere")
    assert (setup.panel, setup.tour) == ("capacity", "")
    assert note.endswith("The panel is shown.")


def test_a_link_without_settings_opens_the_panel_as_the_navigation_does():
    for name in PANELS:
        assert links_and_files.read_link(DASHBOARD, f"panel={name}") == (Setup(DASHBOARD).visiting(name), [])
        assert links_and_files.read_link(DASHBOARD, f"panel={name}&seed=0") == (
            Setup(DASHBOARD).on_panel(name),
            [],
        )


def test_a_link_cut_short_keeps_its_settings():
    setup, _ = links_and_files.read_file(DASHBOARD, SAMPLE)
    opened, notes = links_and_files.read_link(
        DASHBOARD, links_and_files.link_query(setup), links_and_files.link_fragment(setup)[:-24]
    )
    assert opened.parameters == setup.parameters
    assert "pictures are left out" in notes[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_an_editor_opens(encoding):
    assert links_and_files.read_file(
        DASHBOARD, SAMPLE.decode().encode(encoding)
    ) == links_and_files.read_file(DASHBOARD, SAMPLE)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not valid JSON"),
        (SAMPLE[:200], "not valid JSON .line"),
        (b"[" * 100_000, "not readable"),
        (b"\x89PNG\r\n", "not readable"),
        (b'{"cells": []}', "not a set-up"),
        (SAMPLE.replace(b'"version": 1', b'"version": 2'), "format version 2"),
        (SAMPLE.replace(b'"###"', b'"##"'), "picture 2 must be 6 pixels"),
        (SAMPLE.replace(b'"rows": 2', b'"rows": 99999'), "rows must be .* to 64"),
        (b" " * 2_000_001, "at most 2 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(ValueError, match=cause):
        links_and_files.read_file(DASHBOARD, content)


def assert_usable(setup):
    assert setup.changing(setup.values) == setup
    assert links_and_files.read_link(
        DASHBOARD, links_and_files.link_query(setup), links_and_files.link_fragment(setup)
    ) == (setup, [])


@given(
    st.lists(
        st.tuples(
            st.sampled_from([*SETTINGS, "panel", "figure", "tour", "v"]), st.text() | st.floats().map(str)
        )
    ),
    st.text() | st.text("ABCeJx_-").map("pictures={}".format),
)
def test_any_link_opens(fields, fragment):
    assert_usable(links_and_files.read_link(DASHBOARD, "&".join(map("=".join, fields)), fragment)[0])


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["name", "pixels"]), inner),
)


@given(st.data())
def test_a_file_with_any_part_replaced_opens_or_is_refused(data):
    file = json.loads(SAMPLE)
    part = data.draw(st.sampled_from([file, file["values"], file["album"], file["album"]["pictures"][0]]))
    part[data.draw(st.sampled_from(list(part)))] = data.draw(JSON)
    try:
        setup, _ = links_and_files.read_file(DASHBOARD, json.dumps(file).encode())
    except ValueError:
        return
    assert_usable(setup)


def test_on_binder_the_launch_address_is_known(monkeypatch):
    monkeypatch.setenv("BINDER_LAUNCH_HOST", "https://binder.example/")
    monkeypatch.setenv("BINDER_REQUEST", "v2/gh/owner/repo/HEAD")
    assert hosts.binder_launch_address() == "https://binder.example/v2/gh/owner/repo/HEAD"


def test_a_hub_with_a_domain_for_each_user_sends_others_to_its_own(monkeypatch):
    monkeypatch.delenv("JUPYTERHUB_USER", raising=False)
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/course/user/ada/")
    monkeypatch.setenv("JUPYTERHUB_BASE_URL", "/course/")
    monkeypatch.setenv("JUPYTERHUB_HOST", "https://hub.example")
    assert hosts.hub_addresses() is None  # a service, which all users share
    monkeypatch.setenv("JUPYTERHUB_USER", "ada")
    assert hosts.hub_addresses()["anyone"] == "https://hub.example/course/hub/user-redirect/"
