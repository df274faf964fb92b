"""Voila as the command runs it: one notebook, on sockets that are already bound, with cached scripts."""

import asyncio
import gzip
import logging
import signal
import socket
import threading
import webbrowser
from functools import cache
from pathlib import Path
from typing import Any

import voila
from tornado.httpserver import HTTPServer
from tornado.web import Application
from traitlets.config import Config
from voila.app import Voila
from voila.static_file_handler import MultiStaticFileHandler

from explorer.server.files import APP, BUNDLED, LESSONS
from explorer.server.lessons import lesson_routes

# Voila's script names carry no hash, so the folder's name carries its version.
SCRIPTS = f"/voila/static-{voila.__version__}"
# Warnings that every visit causes, and that nobody can act on.
NOISE = ("is not trusted", "websocket_ping_timeout")


class Unchanging(MultiStaticFileHandler):
    """Serves files whose address changes whenever their content does."""

    def get_cache_time(self, *_: Any) -> int:
        return self.CACHE_MAX_AGE

    async def get(self, path: str, include_body: bool = True) -> None:
        """Compress each file once, and not for each of thirty visitors."""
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


class Server(Voila):
    def __init__(self, sockets: list[socket.socket], scratch: Path, max_visitors: int, local: bool) -> None:
        config = Config(
            Classroom=Config(max_visitors=max_visitors),
            VoilaConfiguration=Config(page_config_hook=_use_cached_scripts),
        )
        super().__init__(
            config=config,
            config_file_paths=[str(BUNDLED)],
            notebook_path=str(APP),
            connection_dir=str(scratch),
            log_level=logging.WARNING,
        )
        self.sockets, self.local, self.max_visitors = sockets, local, max_visitors

    def run(self, url: str, open_browser: bool) -> None:
        self.initialize([])
        for log in (self.log, logging.getLogger("tornado.general")):
            log.addFilter(lambda record: not any(noise in record.getMessage() for noise in NOISE))
        # Not asyncio.run: it would wait for ever on a websocket that is just connecting to its kernel.
        asyncio.new_event_loop().run_until_complete(self._serve(url, open_browser))

    async def _serve(self, url: str, open_browser: bool) -> None:
        stopped = threading.Event()
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: stopped.set())
        server = HTTPServer(self._application())
        server.add_sockets(self.sockets)

        print(f"Dendrite Explorer is running at {url}", flush=True)
        if not self.local:
            print(f"Anyone who can reach this computer can open it, up to {self.max_visitors} at a time.")
        print("Press Ctrl-C to stop.", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        try:
            # On Windows a signal does not wake a waiting loop, so its handler runs only if something does.
            while not stopped.is_set():
                await asyncio.sleep(0.2)
        finally:
            server.stop()
            await self.kernel_manager.shutdown_all(now=True)

    def _application(self) -> Application:
        settings = self.init_settings() | {
            # On loopback, refuse a web page that points its own domain name at this computer.
            "allow_remote_access": not self.local,
            "compress_response": True,
        }
        cached = [
            (f"{SCRIPTS}/(.*)", Unchanging, {"paths": self.static_paths}),
            (r"/voila/labextensions/(.*\.[0-9a-f]{8,}\.js)", Unchanging, {"paths": self.labextensions_path}),
        ]
        lessons = lesson_routes(LESSONS, settings, self.voila_configuration)
        return Application([*cached, *lessons, *self.init_handlers()], **settings)


def _use_cached_scripts(page_config: dict[str, Any], **_: Any) -> dict[str, Any]:
    return page_config | {"fullStaticUrl": SCRIPTS}
