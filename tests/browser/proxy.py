"""A TCP proxy on loopback that fails as poor networks do. The tests and the benchmarks share this."""

import asyncio
import contextlib
import socket
import struct
import threading
from dataclasses import dataclass
from urllib.parse import urlsplit

REFUSAL = b"HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"


@dataclass(eq=False)
class Link:
    browser: asyncio.StreamWriter
    server: asyncio.StreamWriter
    server_end_stays = False
    silent = False


def _reset(end):
    if not end.is_closing():
        end.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        end.transport.abort()


class Proxy:
    """Stands before the server at ``url`` while its ``with`` block runs. Browsers go to ``self.url``.

    ``websockets`` is "pass", "refuse" (answer 403 to an upgrade) or "ignore" (never answer it).
    """

    def __init__(self, url):
        self._target = urlsplit(url)
        self.websockets = "pass"
        self._links = set()
        self._flowing = {"up": asyncio.Event(), "down": asyncio.Event()}

    def __enter__(self):
        listening = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{listening.getsockname()[1]}{self._target.path}"
        self._loop, self._stopped = asyncio.new_event_loop(), asyncio.Event()
        self._thread = threading.Thread(target=self._loop.run_until_complete, args=[self._serve(listening)])
        self._thread.start()
        self.resume()
        return self

    def __exit__(self, *_):
        self._loop.call_soon_threadsafe(self._stopped.set)
        self._thread.join()
        self._loop.close()

    def stall(self, directions=("up", "down")):
        """Hold all traffic back without a word. "up" is from the browser, and "down" is to it."""
        self._on_loop(lambda: [self._flowing[direction].clear() for direction in directions])

    def resume(self):
        """Let the traffic flow again, with what was held back on the connections that still exist."""
        self._on_loop(lambda: [flowing.set() for flowing in self._flowing.values()])

    def reset(self):
        """Break every connection at both ends. What was held back is lost."""
        self._on_loop(lambda: [_reset(end) for link in self._links for end in (link.browser, link.server)])

    def cut_browser_end(self):
        """Break every connection for the browser alone, as a change of Wi-Fi does."""

        def cut():
            for link in self._links:
                link.server_end_stays = True
                _reset(link.browser)

        self._on_loop(cut)

    def silence(self):
        """Swallow all traffic on the present connections, as a router does that has forgotten them."""

        def forget():
            for link in self._links:
                link.silent = True

        self._on_loop(forget)

    def _on_loop(self, act):
        async def run():
            act()

        asyncio.run_coroutine_threadsafe(run(), self._loop).result()

    async def _serve(self, listening):
        server = await asyncio.start_server(self._carry, sock=listening)
        await self._stopped.wait()
        server.close()
        for flowing in self._flowing.values():
            flowing.set()
        while others := asyncio.all_tasks() - {asyncio.current_task()}:
            for link in self._links:
                _reset(link.browser)
                _reset(link.server)
            await asyncio.wait(others, timeout=0.1)

    async def _carry(self, from_browser, to_browser):
        try:
            from_server, to_server = await asyncio.open_connection("127.0.0.1", self._target.port)
        except OSError:
            return _reset(to_browser)
        link = Link(to_browser, to_server)
        self._links.add(link)
        await asyncio.gather(
            self._pump(link, "up", from_browser, to_server), self._pump(link, "down", from_server, to_browser)
        )
        to_browser.close()
        to_server.close()
        self._links.remove(link)

    async def _pump(self, link, direction, source, sink):
        with contextlib.suppress(OSError):
            while data := await source.read(2**16):
                await self._flowing[direction].wait()
                if direction == "up" and self.websockets != "pass" and b"upgrade: websocket" in data.lower():
                    if self.websockets == "refuse":
                        link.browser.write(REFUSAL)
                        link.browser.close()
                elif not sink.is_closing() and not link.silent:
                    sink.write(data)
                    await sink.drain()
        await self._flowing[direction].wait()
        if not link.server_end_stays and not link.silent:
            sink.close()
