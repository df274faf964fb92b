import os

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser import driving, servers
from tests.browser.firefox import find, new_tab

expect.set_options(timeout=servers.PATIENCE * 1000 / 3)


def lacking(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


# Playwright's event loop counts as running while this lives, and a dashboard made then would wait on it.
@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="package")
def browser(playwright):
    try:
        chromium = servers.launch_chromium(playwright)
    except Error as error:
        lacking(
            "needs Chromium: put it on PATH, name it in CHROMIUM, or run `playwright install chromium` "
            f"({error.message.splitlines()[0]})"
        )
    yield chromium
    chromium.close()


@pytest.fixture
def firefox(tmp_path):
    if not find():
        lacking("needs Firefox: put it on PATH, or name it in FIREFOX")
    with new_tab(tmp_path) as tab:
        yield tab


@pytest.fixture(scope="package")
def profile(browser):
    """One browser profile, whose cache spares each new page the fetching and compiling of scripts."""
    return browser.new_context()


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    with servers.lab_server(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture
def new_page(browser, profile):
    """Make blank pages that may talk to the server at ``url`` only, and must show no error.

    A page has a profile of its own if it is a ``stranger``, or has options that only a profile can have.
    A test that expects errors clears ``page.problems``.
    """
    pages = []

    def make(url, width=1366, height=768, *, stranger=False, **options):
        media = {name: options.pop(name) for name in ("color_scheme", "reduced_motion") if name in options}
        page = browser.new_page(**options) if stranger or options else profile.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(**media)
        page.problems = servers.watch(page, url)
        pages.append(page)
        return page

    yield make
    problems = [problem for page in pages for problem in page.problems]
    for page in pages:
        servers.leave(page)
    assert not problems, "\n".join(problems)


@pytest.fixture
def visit(new_page, server):
    """Open the dashboard as a new visitor, and return the page once its first plots are drawn."""

    def open_page(query="", width=1366, height=768, **options):
        page = new_page(server.url, width, height, **options)
        servers.open_app(page, f"{server.url}?{query.removeprefix('?')}".removesuffix("?"))
        return page

    return open_page


@pytest.fixture(scope="package")
def shared_page(profile, server):
    page = profile.new_page()
    page.set_viewport_size({"width": 1366, "height": 768})
    page.problems = servers.watch(page, server.url)
    servers.open_app(page, server.url)
    yield page
    servers.leave(page)


@pytest.fixture
def show(shared_page):
    """Like ``visit``, but on one page that the tests share, which saves starting a kernel."""

    def show_link(query="", width=1366, height=768, color_scheme="light", reduced_motion="reduce"):
        shared_page.bring_to_front()
        shared_page.set_viewport_size({"width": width, "height": height})
        shared_page.emulate_media(media="screen", color_scheme=color_scheme, reduced_motion=reduced_motion)
        driving.go_to(shared_page, query)
        return shared_page

    yield show_link
    shared_page.mouse.up()
    shared_page.keyboard.press("Escape")
    shared_page.evaluate("""() => {
      for (const dialog of document.querySelectorAll("dialog")) dialog.close();
      for (const fold of document.querySelectorAll(".dx-app details[open]")) fold.open = false;
      scrollTo(0, 0);
    }""")
    problems, shared_page.problems[:] = list(shared_page.problems), []
    assert not problems, "\n".join(problems)
