"""A visitor gets the dashboard and nothing else, from the command and from plain Voila alike."""

import pytest
import voila

from tests.browser import servers
from tests.server import visitors


@pytest.fixture(scope="module", params=["command", "voila"])
def server(request, server):
    if request.param == "command":
        yield server
    else:
        with servers.voila_server("app.ipynb", cwd=servers.ROOT) as plain:
            yield plain


def test_code_sent_to_the_kernel_is_not_run(server, tmp_path):
    kernel_id = visitors.arrive(server)
    connection = visitors.connect(server, kernel_id)
    mark = tmp_path / "ran"
    visitors.send(connection, "execute_request", code=f"open({str(mark)!r}, 'w')", silent=False)
    # The kernel answers in order, so it would have run the code by the time of this reply.
    visitors.send(connection, "comm_info_request")
    visitors.wait_for(connection, "comm_info_reply")
    connection.close()
    visitors.say_goodbye(server, kernel_id)
    assert not mark.exists()
    assert '"execute_request", which is not allowed' in server.log()


@pytest.mark.parametrize(
    "path",
    [
        "pyproject.toml",
        "app.ipynb",
        "voila/files/voila.json",
        "voila/files/picture.png",  # refused before it is looked for
        "voila/render/app.ipynb",
        "voila/tree",
        "voila/api/contents",
        "api/contents",
        "api/kernels",
        "api/kernelspecs",
        "api/sessions",
        "api/terminals",
    ],
)
def test_files_and_listings_are_refused(server, path):
    assert servers.fetch(server.url + path)[0] == 403


@pytest.mark.parametrize(
    "folder",
    ["static", f"static-{voila.__version__}", "labextensions", "templates/dendrite/static", "api/themes"],
)
@pytest.mark.parametrize("encoding", ["identity", "gzip"])
def test_script_folders_lead_nowhere_else(server, folder, encoding, tmp_path):
    private = tmp_path / "private.0123456789.js"
    private.write_text("marks of the class")
    for path in ("..%2F" * 20 + private.as_posix().lstrip("/"), private.as_posix()):
        status, text = servers.fetch(
            f"{server.url}voila/{folder}/{path}", headers={"Accept-Encoding": encoding}
        )
        assert status >= 400
        assert "marks of the class" not in text


def test_kernels_cannot_be_started_through_the_api(server):
    before = set(server.kernels())
    assert servers.fetch(f"{server.url}api/kernels", "POST", b"{}", visitors.XSRF)[0] == 405
    assert set(server.kernels()) <= before


def test_a_link_cannot_swap_the_template(server):
    status, page = servers.fetch(f"{server.url}?template=lab&theme=%22%3E%3Cscript%3Eintruder")
    assert status == 200
    assert 'id="connection"' in page
    assert "https://" not in page
    assert "intruder" not in page
    visitors.say_goodbye(server, visitors.kernel_of(page))


def test_the_command_on_loopback_answers_only_to_local_names(server):
    status, _ = servers.fetch(f"{server.url}api/kernels/a-b-c-d-e", headers={"Host": "dashboard.example"})
    assert status == (404 if "voila" in server.process.args else 403)


def test_by_default_no_other_site_can_embed_the_page_or_end_a_kernel_without_its_cookie(server):
    with servers.direct.open(server.url, timeout=servers.PATIENCE) as response:
        assert response.headers["Content-Security-Policy"].startswith("frame-ancestors 'self';")
        kernel_id = visitors.kernel_of(response.read().decode())
    assert servers.fetch(f"{server.url}voila/api/shutdown/{kernel_id}", "POST", b"")[0] == 403
    assert visitors.say_goodbye(server, kernel_id) == 204


def test_a_page_of_the_command_can_leave_whatever_cookies_its_browser_holds(server):
    kernel_id = visitors.arrive(server)
    goodbye = f"{server.url}voila/api/shutdown/{kernel_id}"
    headers = {"Cookie": "_xsrf=abcd; _xsrf=ef01", "X-XSRFToken": "abcd"}
    assert servers.fetch(goodbye, "POST", b"", headers | {"Origin": "http://other.localhost"})[0] == 404
    status, _ = servers.fetch(goodbye, "POST", b"", headers | {"Origin": server.url.rstrip("/")})
    assert status == (403 if "voila" in server.process.args else 204)
    assert visitors.say_goodbye(server, kernel_id) == 204


def test_the_command_answers_a_mistyped_address_with_a_way_back(server):
    status, page = servers.fetch(f"{server.url}lesson")
    assert status == 403
    assert ('<a href="/">' in page) == ("voila" not in server.process.args)
