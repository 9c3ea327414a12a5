"""Just enough of the WebDriver protocol to use a page in headless Chromium."""

import json
import os
import re
import shutil
import subprocess
import urllib.request
from pathlib import Path
from typing import Any, Optional

from harness import Json

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"]
DRIVER = shutil.which("chromedriver")


class Browser:
    def __init__(self) -> None:
        assert DRIVER is not None
        self.driver = subprocess.Popen([DRIVER, "--port=0"], stdout=subprocess.PIPE, text=True)
        assert self.driver.stdout is not None
        ports = (re.search(r"successfully on port (\d+)", line) for line in self.driver.stdout)
        self.url = f"http://127.0.0.1:{next(port for port in ports if port)[1]}"
        # Chromium refuses to start as root with its sandbox on.
        flags = FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else [])
        session = self.send("/session", {"capabilities": {"alwaysMatch": {
            "goog:chromeOptions": {"args": flags},
            "goog:loggingPrefs": {"browser": "ALL", "performance": "ALL"}}}})
        self.url += f"/session/{session['sessionId']}"

    def send(self, path: str, body: Optional[Json], method: str = "POST") -> Any:
        request = urllib.request.Request(self.url + path, method=method,
                                         data=None if body is None else json.dumps(body).encode())
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(request, timeout=120) as response:
            return json.load(response)["value"]

    def close(self) -> None:
        self.send("", None, "DELETE")
        self.driver.terminate()
        self.driver.communicate()

    def devtools(self, command: str, **parameters: object) -> Any:
        return self.send("/goog/cdp/execute", {"cmd": command, "params": parameters})

    def open(self, page: Path, width: int = 1440) -> None:
        self.devtools("Emulation.setDeviceMetricsOverride", width=width, height=900,
                      deviceScaleFactor=1, mobile=False)
        self.requests()
        self.send("/url", {"url": page.as_uri()})

    def evaluate(self, expression: str) -> Any:
        return self.send("/execute/sync", {"script": f"return {expression}", "args": []})

    def texts(self, selector: str) -> list[str]:
        return list(self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})]"
                                  ".map((element) => element.textContent)"))

    def element(self, selector: str) -> str:
        found = self.send("/element", {"using": "css selector", "value": selector})
        return f"/element/{next(iter(found.values()))}"

    def click(self, selector: str) -> None:
        self.send(self.element(selector) + "/click", {})

    def type(self, selector: str, text: str) -> None:
        self.send(self.element(selector) + "/value", {"text": text})

    def console(self) -> list[Json]:
        return list(self.send("/se/log", {"type": "browser"}))

    def requests(self) -> list[str]:
        """The addresses asked for since the last call, less data: ones."""
        events = (json.loads(entry["message"])["message"]
                  for entry in self.send("/se/log", {"type": "performance"}))
        urls = (event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent")
        return [url for url in urls if not url.startswith(("data:", "chrome:"))]
