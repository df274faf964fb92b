import os

import pytest
from playwright.sync_api import Error, sync_playwright

from tests.browser import driving, servers


# Playwright's event loop counts as running while this lives, and a dashboard made then would wait on it.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = servers.launch_chromium(playwright)
        except Error as error:
            reason = (
                "needs Chromium: put it on PATH, name it in CHROMIUM, or run `playwright install chromium` "
                f"({error.message.splitlines()[0]})"
            )
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server():
    with servers.dashboard_server() as running:
        yield running


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    with servers.lab_server(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture
def new_page(browser):
    """Make blank pages that may talk to the server at ``url`` only, and must show no error.

    A test that expects errors clears ``page.problems``.
    """
    pages = []

    def make(url, width=1366, height=768, **context_options):
        context = browser.new_context(viewport={"width": width, "height": height}, **context_options)
        page = context.new_page()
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

    def open_page(query="", width=1366, height=768, **context_options):
        page = new_page(server.url, width, height, **context_options)
        servers.open_app(page, f"{server.url}?{query.removeprefix('?')}".removesuffix("?"))
        return page

    return open_page


@pytest.fixture(scope="module")
def shared_page(browser, server):
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.problems = servers.watch(page, server.url)
    servers.open_app(page, server.url)
    yield page
    servers.leave(page)


@pytest.fixture
def show(shared_page):
    """Like ``visit``, but on one page that the tests share, which saves starting a kernel."""

    def show_link(query="", width=1366, height=768, color_scheme="light", reduced_motion="no-preference"):
        shared_page.set_viewport_size({"width": width, "height": height})
        shared_page.emulate_media(media="screen", color_scheme=color_scheme, reduced_motion=reduced_motion)
        driving.go_to(shared_page, query)
        return shared_page

    yield show_link
    shared_page.mouse.up()
    shared_page.keyboard.press("Escape")
    problems, shared_page.problems[:] = list(shared_page.problems), []
    assert not problems, "\n".join(problems)
