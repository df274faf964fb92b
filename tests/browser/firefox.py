"""A stock Firefox, driven by WebDriver BiDi. Playwright drives only its own build of it."""

import contextlib
import json
import os
import shutil
import subprocess

import websocket

from tests.browser.servers import PATIENCE, free_port, wait_until

# It has no business beyond loopback.
PREFERENCES = {"network.proxy.type": 0, "network.dns.disabled": True}


def find():
    return os.environ.get("FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")


class Tab:
    def __init__(self, connection):
        self._connection, self._sent = connection, 0
        self.errors = []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.context = self.send("browsingContext.create", type="tab")["context"]
        self.send(
            "browsingContext.setViewport", context=self.context, viewport={"width": 1366, "height": 768}
        )

    def send(self, method, **parameters):
        self._sent += 1
        self._connection.send(json.dumps({"id": self._sent, "method": method, "params": parameters}))
        while (message := json.loads(self._connection.recv())).get("id") != self._sent:
            if message["params"].get("level") == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def go(self, url):
        self.send("browsingContext.navigate", context=self.context, url=url, wait="interactive")

    def evaluate(self, expression):
        text = f"JSON.stringify({expression})"
        answer = self.send(
            "script.evaluate", expression=text, target={"context": self.context}, awaitPromise=False
        )
        assert answer["type"] == "success", answer
        return json.loads(answer["result"].get("value", "null"))

    def wait_for(self, expression):
        wait_until(lambda: self.evaluate(f"Boolean({expression})"), expression)

    def click(self, selector, across=0.5):
        box = self.evaluate(f"document.querySelector({selector!r}).getBoundingClientRect()")
        x, y = round(box["x"] + across * box["width"]), round(box["y"] + box["height"] / 2)
        press = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        mouse = {
            "type": "pointer",
            "id": "mouse",
            "actions": [{"type": "pointerMove", "x": x, "y": y}, *press],
        }
        self.send("input.performActions", context=self.context, actions=[mouse])


@contextlib.contextmanager
def new_tab(profile):
    lines = [f"user_pref({json.dumps(name)}, {json.dumps(value)});" for name, value in PREFERENCES.items()]
    (profile / "user.js").write_text("\n".join(lines))
    port, log_file = free_port(), profile / "firefox.log"
    command = [find(), "--headless", "--no-remote", "--profile", profile, f"--remote-debugging-port={port}"]
    with log_file.open("wb") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log, env={**os.environ, "HOME": str(profile)})
    try:
        wait_until(lambda: b"BiDi listening" in log_file.read_bytes(), "Firefox to start")
        address = f"ws://127.0.0.1:{port}/session"
        connection = websocket.create_connection(address, PATIENCE, suppress_origin=True, http_no_proxy=["*"])
        with contextlib.closing(connection):
            yield Tab(connection)
    finally:
        process.terminate()
        process.wait()
