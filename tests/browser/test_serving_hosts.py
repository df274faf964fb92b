"""Links and endings on a JupyterHub and on Binder."""

import shutil
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from explorer.ui.panels import DASHBOARD
from explorer.ui.state import links_and_files
from tests.browser import driving, servers

DRAWN = (servers.ROOT / "tests" / "ui" / "fixtures" / "link-v1.txt").read_text().strip()


def setup_of(link):
    setup, notes = links_and_files.read_link(DASHBOARD, urlsplit(link).query, urlsplit(link).fragment)
    assert notes == []
    return setup


def copied_link(page):
    driving.choose(page, "Share", "Copy link")
    return driving.shown_text(page)


def sign_in_and_open(page, name, url):
    page.goto(url)
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").press("Enter")
    servers.wait_for_app(page)


def test_a_link_copied_on_a_hub_opens_in_another_users_own_server(new_page, tmp_path):
    for name in ("ada", "ben"):
        (tmp_path / name).mkdir()
        shutil.copy(servers.ROOT / "app.ipynb", tmp_path / name)
    with servers.hub_server(tmp_path, prefix="/course/") as hub:
        ada, ben = (new_page(hub.url, stranger=True) for _ in range(2))
        for_anyone = f"{hub.url}hub/user-redirect/voila/render/app.ipynb"
        fetched = []
        ada.on("response", lambda response: fetched.append(response))
        sign_in_and_open(ada, "ada", for_anyone + DRAWN)
        expect(ada.locator(".dx-notices")).to_contain_text("came without its pictures")
        driving.go_to(ada, DRAWN.removeprefix("?"))
        assert ada.url.startswith(f"{hub.url}user/ada/")
        assert all(response.url.startswith((hub.url, "blob:", "data:")) for response in fetched)
        driving.type_value(ada, "temperature", 0.375)
        link = copied_link(ada)
        assert link.startswith(for_anyone)
        (kernel,) = hub.kernels()
        servers.leave(ada)
        servers.wait_until(lambda: not kernel.is_running(), "the kernel to end")

        sign_in_and_open(ben, "ben", link)
        assert ben.url.startswith(f"{hub.url}user/ben/")
        expect(driving.field(ben, "temperature")).to_have_value("0.375")
        assert copied_link(ben) == link
        assert setup_of(link).own_album == setup_of(DRAWN).own_album
        servers.leave(ben)
    # The hub's proxy in Python, unlike the usual one, refuses the protocol that a page tries first.
    for page in (ada, ben):
        page.problems[:] = [line for line in page.problems if "Sec-WebSocket-Protocol" not in line]


def test_a_binder_gives_links_to_a_new_one_and_saves_even_when_it_has_ended(new_page):
    def opened_by(link, path):
        parts = urlsplit(link)
        assert parts[:3] == ("https", "binder.example", "/v2/gh/owner/repo/HEAD")
        (target,) = parse_qs(parts.query)["urlpath"]
        assert urlsplit(target).path == path
        assert "token" not in target
        return setup_of(target)

    binder = {"BINDER_LAUNCH_HOST": "https://binder.example/", "BINDER_REQUEST": "v2/gh/owner/repo/HEAD"}
    with servers.dashboard_server(env=binder) as server:
        page = new_page(server.url)
        servers.open_app(page, server.url + DRAWN.replace("?", "?token=secret&"))
        driving.type_value(page, "temperature", 0.375)
        view = setup_of(DRAWN).changing({"temperature": 0.375})
        assert opened_by(copied_link(page), "voila/render/app.ipynb") == view
        assert driving.address(page)["temperature"] == "0.375"
        assert not page.problems

        # mybinder.org ends an idle kernel ten minutes before its server.
        (kernel,) = server.kernels()
        kernel.kill()
        banner = page.locator("#connection")
        expect(banner.get_by_role("button", name="Reload")).to_be_visible()
        expect(banner).not_to_contain_text("Binder")

    page.evaluate("dispatchEvent(new Event('online'))")  # the page checks now, and not in ten seconds
    relaunch = banner.get_by_role("link", name="Start a new Binder")
    assert opened_by(relaunch.get_attribute("href"), "") == view  # the command serves it at the root
    expect(banner).not_to_contain_text("eload")
    with page.expect_download() as saving:
        banner.get_by_role("button", name="Save set-up").click()
    assert links_and_files.read_file(DASHBOARD, saving.value.path().read_bytes()) == (view, [])

    driving.slider(page, "temperature").press("ArrowRight")  # never answered
    driving.choose(page, "Share", "Copy link")
    expect(page.locator("dialog[open]")).to_contain_text("has had no answer")
    assert opened_by(driving.shown_text(page), "voila/render/app.ipynb") == view
    typed = view.changing({"temperature": float(driving.field(page, "temperature").input_value())})
    page.wait_for_url(lambda address: setup_of(address) == typed)
    relaunch.focus()
    assert opened_by(relaunch.get_attribute("href"), "") == typed != view
    page.goto("about:blank")
    page.problems.clear()  # requests for the stopped server fail
