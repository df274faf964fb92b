"""The Overview without a browser: a script that sends the page's messages and keeps the widgets' state."""

import re
import time
from urllib.parse import urlencode

import numpy as np
import websocket

from tests.browser import servers
from tests.server import visitors
from tests.server.kernel_socket import ResumingSocket

# The page's own times, from the template's socket.js and session.js.
SILENCE_SECONDS = 5
RETRY_SECONDS = 1
BROKEN = (OSError, websocket.WebSocketException)


class ScriptedPage:
    """Opens the dashboard at ``url`` with these settings, and resumes its connection after any break."""

    def __init__(self, url: str, settings: dict[str, float], closing_time: float) -> None:
        self.breaks, self.widgets, self._asked = 0, {}, 0
        while (answer := servers.fetch(f"{url}?{urlencode(settings)}"))[0] == 202:
            if time.monotonic() > closing_time:
                raise RuntimeError("still on the waiting page when the class closed")
            time.sleep(visitors.seconds_until_turn(answer[1]))
        status, page = answer
        if status != 200:
            raise RuntimeError(f"the page came with the status {status}")
        self.kernel_id = visitors.kernel_of(page)
        self._dashboard_id = re.search(r'"model_id": "(\w+)"', page)[1]
        self._kernel = ResumingSocket(url, self.kernel_id)
        self._kernel.open()
        control = {"comm_id": f"control-{self._kernel.session}"}
        self._send(
            "comm_open", {"version": "1.0.0"}, **control, target_name="jupyter.widget.control", data={}
        )
        self._send("comm_msg", **control, data={"method": "request_states"})
        self.listen_until(lambda: self._dashboard_id in self.widgets)
        self.ask("ready")

    @property
    def dashboard(self) -> dict:
        return self.widgets[self._dashboard_id]

    def ask(self, kind: str, **content: object) -> None:
        """Send one of the page's messages, and wait until the kernel has drawn its result."""
        self._asked += 1
        token = f"script:{self._asked}"
        data = {"method": "custom", "content": {"type": kind, **content, "token": token}}
        self._send("comm_msg", comm_id=self._dashboard_id, data=data)
        self.listen_until(lambda: self.dashboard["_status"]["answered"] == token)

    def curve(self, plot_name: str, label: str) -> tuple[np.ndarray, np.ndarray]:
        """The points that bqplot would draw for one curve."""
        (plot,) = (plot for plot in self.dashboard["_plots"] if plot["name"] == plot_name)
        lines = self.widgets[self.widgets[plot["figure"]]["marks"][-1].removeprefix("IPY_MODEL_")]
        x, y = (
            np.frombuffer(side["value"], side["dtype"]).reshape(side["shape"])[plot["labels"].index(label)]
            for side in (lines["x"], lines["y"])
        )
        return x[np.isfinite(y)].astype(float), y[np.isfinite(y)].astype(float)

    def listen_until(self, is_done) -> None:
        """Take the kernel's messages. The heartbeat makes this look at ``is_done`` at least once a second."""
        give_up = time.monotonic() + servers.PATIENCE
        while not is_done():
            if time.monotonic() > give_up:
                raise RuntimeError(f"no answer came for {servers.PATIENCE} s")
            try:
                self._kernel.socket.settimeout(SILENCE_SECONDS)
                if (frame := self._kernel.poll()) is not None:
                    self._take(*self._kernel.decode(frame))
            except BROKEN:
                self._reconnect()

    def close(self) -> None:
        self._kernel.socket.shutdown()

    def _send(self, *arguments: object, **content: object) -> None:
        try:
            self._kernel.send(*arguments, **content)
        except BROKEN:
            self._reconnect()

    def _reconnect(self) -> None:
        self.breaks += 1
        give_up = time.monotonic() + servers.PATIENCE
        while True:
            self.close()
            try:
                self._kernel.open()
                return
            except BROKEN:
                if time.monotonic() > give_up:
                    raise
                time.sleep(RETRY_SECONDS)

    def _take(self, kind: str, content: dict, buffers: list[bytes]) -> None:
        if kind == "error":
            raise RuntimeError(f"the kernel raised {content['ename']}: {content['evalue']}")
        data = content.get("data", {})
        for (*path, last), buffer in zip(data.get("buffer_paths", []), buffers, strict=False):
            holder = data.get("states") or data["state"]
            for key in path:
                holder = holder[key]
            holder[last] = buffer
        if data.get("method") == "update_states":
            self.widgets = {name: widget["state"] for name, widget in data["states"].items()}
        elif kind == "comm_open" or data.get("method") == "update":
            self.widgets.setdefault(content["comm_id"], {}).update(data["state"])
