from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from tests.browser import servers
from tests.browser.driving import (
    address,
    choose,
    curves,
    download,
    drag,
    field,
    open_panel,
    outcomes,
    pixels,
    press,
    reading,
    settle,
    shown_text,
    type_value,
    upload,
)

FIXTURES = servers.ROOT / "tests" / "ui" / "fixtures"


def view(page):
    settle(page)
    return (
        outcomes(page),
        reading(page),
        curves(page),
        [pixels(page, s) for s in ("picture", "cue", "linear")],
    )


def test_a_reload_a_link_and_a_file_bring_back_the_same_run_with_its_drawings(visit, tmp_path):
    page = visit("panel=memory")
    settle(page)
    drag(page, page.locator('[data-screen="picture"] canvas'), (0.1, 0.1), (0.9, 0.2))
    drag(page, page.locator('[data-screen="cue"] canvas'), (0.1, 0.9), (0.9, 0.9))
    type_value(page, "temperature", 0.625)
    press(page, "New cue")
    original = view(page)
    assert (address(page)["temperature"], address(page)["seed"]) == ("0.625", "1")
    choose(page, "Share", "Copy link")
    link = shown_text(page)
    download(page, "Share", "Save set-up").save_as(saved := tmp_path / "mine.json")

    page.reload()
    page.wait_for_selector(servers.READY, timeout=servers.PATIENCE * 1000)
    assert view(page) == original
    assert view(visit(link.partition("?")[2])) == original
    other = visit()
    upload(other, "Share", "Open set-up", saved)
    assert view(other) == original


def test_back_and_forward_change_the_panel_and_keep_the_values(visit):
    page = visit()
    for name in ("threshold", "retrieval"):
        open_panel(page, name)
        assert address(page)["panel"] == name
    type_value(page, "spike_strength", 2)
    for step, name in (("back", "threshold"), ("back", "overview"), ("forward", "threshold")):
        page.evaluate(f"history.{step}()")
        expect(page.locator(".dx-app")).to_have_attribute("data-panel", name)
        settle(page)
        assert address(page)["spike_strength"] == "2"


def test_the_version_1_link_opens_and_its_names_stay_text(visit):
    page = visit((FIXTURES / "link-v1.txt").read_text().strip())
    settle(page)
    assert page.locator(".dx-name").all_inner_texts() == ["1 <b>left</b>", "2 θ & co"]
    assert (pixels(page, "picture"), field(page, "dendritic_threshold").input_value()) == ("###...", "∞")


def test_a_bad_value_in_a_link_falls_back_with_a_note(visit):
    page = visit("panel=retrieval&temperature=<script>&branches=3")
    expect(page.locator(".dx-notices")).to_contain_text("got '<script>'. Its default, 1, is used.")
    assert (address(page)["temperature"], address(page)["branches"]) == ("1", "3")


def test_on_binder_the_copied_link_launches_a_new_binder(new_page):
    binder = {"BINDER_LAUNCH_HOST": "https://binder.example/", "BINDER_REQUEST": "v2/gh/owner/repo/HEAD"}
    with servers.dashboard_server(env=binder) as server:
        page = new_page(server.url)
        servers.open_app(page, f"{server.url}?panel=capacity&load=0.09&token=secret")
        choose(page, "Share", "Copy link")
        link = urlsplit(shown_text(page))
        servers.leave(page)
    assert link[:3] == ("https", "binder.example", "/v2/gh/owner/repo/HEAD")
    target = urlsplit(parse_qs(link.query)["urlpath"][0])
    query = parse_qs(target.query)
    assert (target.path, query["panel"], query["load"]) == ("voila/render/app.ipynb", ["capacity"], ["0.09"])
    assert "token" not in query
