"""Voila as the command runs it: the dashboard and the lessons, on sockets that are already bound."""

import asyncio
import gzip
import ipaddress
import logging
import re
import signal
import socket
import threading
import webbrowser
from functools import cache
from pathlib import Path
from typing import Any

import voila
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPServerRequest
from tornado.routing import Matcher
from tornado.web import Application, HTTPError, RedirectHandler, RequestHandler
from traitlets.config import Config
from voila.app import Voila
from voila.handler import BaseVoilaHandler
from voila.shutdown_kernel_handler import VoilaShutdownKernelHandler
from voila.static_file_handler import MultiStaticFileHandler

from explorer.server.files import APP, BUNDLED
from explorer.server.greeting import greeting, own_url
from explorer.server.lessons import lesson_routes
from explorer.server.options import Options

# Voila's script names carry no hash, so the folder's name carries its version.
SCRIPTS = f"voila/static-{voila.__version__}"
# Warnings that ordinary visits and reloads cause, and that nobody can act on.
NEEDLESS_WARNINGS = re.compile(
    r"is not trusted|websocket_ping_timeout|Kernel does not exist|^404 GET \S*/api/kernels/|^503 GET"
)
# A browser keeps up to six idle connections for minutes, and each takes one of the server's descriptors.
IDLE_CONNECTION_SECONDS = 30


class CachedScripts(MultiStaticFileHandler):
    """Serves files that browsers may keep, because their address changes whenever their content does."""

    def get_cache_time(self, *_: Any) -> int:
        return self.CACHE_MAX_AGE

    async def get(self, path: str, include_body: bool = True) -> None:
        """Compress each file once, and not again for each visitor."""
        if not include_body or "gzip" not in self.request.headers.get("Accept-Encoding", ""):
            return await super().get(path, include_body)
        self.path = self.parse_url_path(path)
        found = self.get_absolute_path(self.root, self.path)  # this also chooses the root
        self.absolute_path = self.validate_absolute_path(self.root, found)
        if self.absolute_path is not None:
            self.modified = self.get_modified_time()
            self.set_headers()
            self.set_header("Content-Encoding", "gzip")
            self.write(_compressed(self.absolute_path))


@cache
def _compressed(path: str) -> bytes:
    return gzip.compress(Path(path).read_bytes(), compresslevel=6)


class UnknownHost(Matcher):
    """Matches a request for a host name that the server was not given.

    Without this check, any web page could point its own domain name at this computer and use the server.
    """

    def __init__(self, options: Options) -> None:
        self._options = options

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        listened_on = request.host_name.strip("[]") == self._options.host.lower()
        return None if listened_on or self._options.site.answers_to(request.host_name) else {}


class RefuseHost(RequestHandler):
    """Refuses a request for an unknown host name, and says which flag would allow it."""

    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.set_header("X-Content-Type-Options", "nosniff")
        self.finish(
            f"Dendrite Explorer does not answer to the name {self.request.host_name}.\n"
            "If you run this server behind a proxy, start it with --public-url and the address that "
            "visitors type, and let the proxy pass on the Host header.\n"
        )


class NoSuchPage(BaseVoilaHandler):
    """Answers a mistyped address with a page of ours. Voila would refuse it as a file, with a bare 403."""

    def get(self) -> None:
        raise HTTPError(403)


class Goodbye(VoilaShutdownKernelHandler):
    """Lets a page of this server give up its seat, whatever cookies its browser holds.

    An iframe in another site has none, and another server on the same host may have set one of the same name.
    """

    def check_xsrf_cookie(self) -> None:
        if "Origin" not in self.request.headers or not self.check_origin():
            super().check_xsrf_cookie()


class Server(Voila):
    """The server of the ``dendrite-explorer`` command. It keeps its temporary files in ``scratch``."""

    def __init__(self, options: Options, sockets: list[socket.socket], scratch: Path) -> None:
        config = Config(
            Classroom=Config(max_visitors=options.max_visitors or 0),
            VoilaConfiguration=Config(page_config_hook=_use_cached_scripts),
        )
        super().__init__(
            config=config,
            config_file_paths=[str(BUNDLED)],
            notebook_path=str(APP),
            base_url=options.site.base_url,
            connection_dir=str(scratch),
            log_level=logging.WARNING,
        )
        self.options, self.sockets = options, sockets

    def run(self) -> None:
        """Serve until a signal arrives, and then end every kernel."""
        self.initialize([])
        tornado_logs = (logging.getLogger(f"tornado.{name}") for name in ("general", "access", "application"))
        for log in (self.log, *tornado_logs):
            log.addFilter(lambda record: not NEEDLESS_WARNINGS.search(record.getMessage().partition("\n")[0]))
        # asyncio.run would wait for ever on a websocket that is just connecting to its kernel.
        asyncio.new_event_loop().run_until_complete(self._serve())

    async def _serve(self) -> None:
        stopped = threading.Event()
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: stopped.set())
        settings = self._settings()
        application = Application(self._routes(settings), **settings)
        server = HTTPServer(application, idle_connection_timeout=IDLE_CONNECTION_SECONDS)
        server.add_sockets(self.sockets)

        host, site = self.options.host, self.options.site
        print(greeting(host, self.sockets, site, self.kernel_manager.seats_explanation), flush=True)
        if self.options.open_browser:
            url = own_url(host, self.sockets, site)
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        try:
            # On Windows a signal does not wake a sleeping event loop, so this wakes it regularly.
            while not stopped.is_set():
                await asyncio.sleep(0.2)
        finally:
            server.stop()
            await self.kernel_manager.shutdown_all(now=True)

    def _settings(self) -> dict[str, Any]:
        site = self.options.site
        settings = self.init_settings() | {"compress_response": True, "allow_origin": site.public_origin}
        # A websocket's error page would come from jupyter_server's templates, which fail under Voila.
        settings["jinja2_env"] = settings["voila_jinja2_env"]
        if site.embedding_origins:
            ancestors = " ".join(["'self'", *site.embedding_origins])
            settings["headers"] = {"Content-Security-Policy": f"frame-ancestors {ancestors}"}
        return settings

    def _routes(self, settings: dict[str, Any]) -> list[Any]:
        base, routes = self.base_url, list[Any]()
        on_loopback = ipaddress.ip_address(self.sockets[0].getsockname()[0]).is_loopback
        # In a room, students may know this computer by any name.
        if on_loopback or self.options.site.public_origin:
            routes.append((UnknownHost(self.options), RefuseHost))
        if base != "/":
            routes.append((f"(?:/|{base.rstrip('/')})", RedirectHandler, {"url": base, "permanent": False}))
        hashed_scripts = r"voila/labextensions/(.*\.[0-9a-f]{8,}\.js)"
        *voila_routes, dashboard_route = self.init_handlers()
        return [
            *routes,
            (f"{base}{SCRIPTS}/(.*)", CachedScripts, {"paths": self.static_paths}),
            (f"{base}{hashed_scripts}", CachedScripts, {"paths": self.labextensions_path}),
            (f"{base}voila/api/shutdown/(.*)", Goodbye),
            *lesson_routes(self.options.lessons, settings, self.voila_configuration),
            *voila_routes,
            (f"{base}.+", NoSuchPage, {"voila_configuration": self.voila_configuration}),
            dashboard_route,
        ]


def _use_cached_scripts(page_config: dict[str, Any], base_url: str, **_: Any) -> dict[str, Any]:
    return page_config | {"fullStaticUrl": base_url + SCRIPTS}
