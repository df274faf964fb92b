"""A course's own site: the command, the nginx block and the iframe of docs/hosting.md, on loopback.

Only the ports and the host names differ from the manual. Chromium takes every name under .localhost for
loopback, and each such name for a site of its own.
"""

import re
import shlex
import shutil
import subprocess
from types import SimpleNamespace

import pytest
import websocket
from playwright.sync_api import expect

from tests.browser import driving, servers
from tests.browser.conftest import lacking
from tests.server import visitors

MANUAL = (servers.ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
NGINX_SETTINGS = """
daemon off;
master_process off;
pid nginx.pid;
error_log stderr;
events {}
http {
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
    ssl_certificate certificate.pem;
    ssl_certificate_key key.pem;
    server {
        listen 127.0.0.1:PORT ssl;
        server_name dendrites.localhost;
        BLOCK
    }
    server {
        listen 127.0.0.1:PORT ssl default_server;
        root pages;
    }
}
"""
MAKE_CERTIFICATE = (
    "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost "
    "-keyout key.pem -out certificate.pem"
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not (nginx and shutil.which("openssl")):
        lacking("needs nginx and openssl: put them on PATH")
    folder, inner, outer = tmp_path_factory.mktemp("site"), servers.free_port(), servers.free_port()

    def from_the_manual(language):
        text = re.search(rf"(?s)## A course's own site.*?```{language}\n(.*?)```", MANUAL)[1]
        text = text.replace("8866", str(inner)).replace("example.edu", f"dendrites.localhost:{outer}")
        return text.replace("course.example.org", f"course.localhost:{outer}")

    settings = NGINX_SETTINGS.replace("PORT", str(outer)).replace("BLOCK", from_the_manual("nginx"))
    (folder / "nginx.conf").write_text(settings)
    (folder / "pages").mkdir()
    head = '<!DOCTYPE html><link rel="icon" href="data:,">'
    (folder / "pages" / "index.html").write_text(head + from_the_manual("html"))
    subprocess.run(MAKE_CERTIFICATE.split(), cwd=folder, check=True, capture_output=True)
    flags = shlex.split(from_the_manual("sh").replace("\\\n", ""))[1:]
    env = {"DENDRITE_GRACE_SECONDS": "3600"}  # so that only a page's goodbye ends its kernel

    with servers.running([*servers.COMMAND, *flags], inner, prefix="/course/dendrites/", env=env) as server:
        proxy = subprocess.Popen([nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"])
        try:
            servers.wait_until(lambda: (folder / "nginx.pid").exists() or proxy.poll(), "nginx to start")
            assert proxy.poll() is None, "nginx refuses its settings"
            yield SimpleNamespace(server=server, origin=lambda name: f"https://{name}.localhost:{outer}")
        finally:
            proxy.terminate()
            proxy.wait()


def test_the_dashboard_and_the_lessons_work_behind_nginx(new_page, site):
    url = f"{site.origin('dendrites')}/course/dendrites/"
    assert f"Students open {url}\n" in site.server.log()
    page, paths = new_page(url, ignore_https_errors=True), []
    page.on("request", lambda request: paths.append(request.url))
    servers.open_app(page, f"{url.rstrip('/')}?panel=threshold&spike_strength=1.25")
    expect(driving.field(page, "spike_strength")).to_have_value("1.25")
    before = driving.curves(page)
    driving.type_value(page, "spike_strength", 0.5)
    assert driving.curves(page) != before

    # Another server on this host sets a cookie of the same name.
    page.evaluate("document.cookie = '_xsrf=abcdef; path=/'")
    page.goto(f"{url}lessons")
    page.locator('a[href*="3-effective-threshold"]').first.click()
    page.locator(servers.READY).first.wait_for()
    page.locator("mjx-container").first.wait_for()
    assert [path for path in paths[1:] if not path.startswith((url, "blob:", "data:"))] == []
    servers.leave(page)
    servers.wait_until(lambda: not site.server.kernels(), "both kernels to end")
    assert "Traceback" not in site.server.log()


def test_only_the_named_site_can_embed_a_panel_and_it_needs_no_cookies(new_page, site):
    page = new_page(site.origin("dendrites"), ignore_https_errors=True)
    page.add_init_script("Object.defineProperty(document, 'cookie', { get: () => '', set() {} })")
    page.goto(site.origin("course"))
    (frame,) = page.main_frame.child_frames
    frame.wait_for_selector(servers.READY)
    expect(frame.locator("nav")).to_have_count(0)
    before = driving.curves(frame)
    driving.type_value(frame, "spike_strength", 0.5)
    assert driving.curves(frame) != before
    assert page.problems == [f"outside request: {site.origin('course')}/"]
    page.goto("about:blank")
    servers.wait_until(lambda: not site.server.kernels(), "the kernel to end")

    with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
        page.goto(site.origin("other"))
    expect(page.frame_locator("iframe").locator("#connection")).to_have_count(0)
    page.problems.clear()


def test_other_hosts_origins_and_paths_are_refused(site):
    server = site.server
    status, text = servers.fetch(server.url, headers={"Host": "other.localhost"})
    assert status == 403
    assert "--public-url" in text
    assert servers.fetch(server.url.replace("/dendrites/", "/other/"))[0] == 404

    kernel_id = visitors.arrive(server)
    # The embedding site may show the page, but may not speak to its kernel.
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        visitors.connect(server, kernel_id, origin=site.origin("course"))
    goodbye = f"{server.url}voila/api/shutdown/{kernel_id}"
    assert servers.fetch(goodbye, "POST", b"", {"Origin": site.origin("course")})[0] == 404
    assert visitors.alive(server, kernel_id)
    assert servers.fetch(goodbye, "POST", b"", {"Origin": site.origin("dendrites")})[0] == 204
    assert not visitors.alive(server, kernel_id)
