"""The main job in a stock Firefox, which Playwright cannot drive, over WebDriver BiDi."""

import json
import random
import re
import subprocess
from itertools import count

import pytest
from websockets.sync.client import connect

from tests.browser.harness import PATIENCE_MS
from tools.firefox import ADVICE, find_firefox

FIREFOX = find_firefox()
pytestmark = pytest.mark.skipif(not FIREFOX, reason=ADVICE)

# Remote control turns most background traffic off already. With no names resolved, none is left.
PREFERENCES = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.proxy.type": 0,
    "dom.push.connection.enabled": False,
}


class Tab:
    def __init__(self, socket):
        self.events = []
        self._socket, self._ids = socket, count()
        self.send("session.new", capabilities={})
        self.context = self.send("browsingContext.create", type="tab")["context"]
        watched = ["log.entryAdded", "network.beforeRequestSent"]
        self.send("session.subscribe", events=watched, contexts=[self.context])

    def send(self, method, **params):
        self._socket.send(json.dumps({"id": next(self._ids), "method": method, "params": params}))
        while (reply := json.loads(self._socket.recv(PATIENCE_MS / 1000)))["type"] == "event":
            self.events.append(reply["params"])
        assert reply["type"] == "success", reply
        return reply["result"]

    def evaluate(self, expression):
        target = {"context": self.context}
        reply = self.send(
            "script.evaluate", expression=expression, target=target, awaitPromise=True
        )
        assert reply["type"] == "success", reply
        return reply["result"]

    def wait_for(self, condition):
        self.evaluate(f"new Promise(met => setInterval(() => ({condition}) && met(), 50))")

    def text(self, selector):
        return self.evaluate(f"document.querySelector('{selector}').textContent")["value"]

    def open_file(self, path):
        field = {"sharedId": self.evaluate("document.querySelector('[type=file]')")["sharedId"]}
        self.send("input.setFiles", context=self.context, element=field, files=[str(path)])


@pytest.fixture
def tab(tmp_path):
    profile = tmp_path / "profile"
    profile.mkdir()
    lines = [f'user_pref("{name}", {json.dumps(value)});' for name, value in PREFERENCES.items()]
    (profile / "user.js").write_text("\n".join(lines))
    command = [FIREFOX, "--headless", "--no-remote", "--profile", profile]
    with subprocess.Popen(
        [*command, "--remote-debugging-port=0"], stderr=subprocess.PIPE, text=True
    ) as firefox:
        try:
            announced = (re.search(r"ws://127\.0\.0\.1:\d+", line) for line in firefox.stderr)
            address = next(filter(None, announced))[0]
            with connect(f"{address}/session", proxy=None, max_size=None) as socket:
                yield Tab(socket)
        finally:
            firefox.terminate()


def test_the_main_job(tab, site_url, tmp_path):
    value = "document.querySelector('[data-testid=value]')?.textContent"
    state = "document.body.dataset.state"
    tab.send("browsingContext.navigate", context=tab.context, url=site_url, wait="complete")
    tab.wait_for(f"{state} == 'done'")

    # The second machine has 907 to do, and cannot start before 1.
    two_jobs = tmp_path / "two.csv"
    two_jobs.write_text("Job,Saw,Drill\nR&D <b>ü,3,900\nLid,1,7\n", encoding="utf-8")
    tab.open_file(two_jobs)
    tab.wait_for(f"{state} == 'done' && {value} == '908'")
    assert "R&D <b>ü" in tab.text("[data-testid=gantt] svg")
    assert tab.text("[data-testid=akers]")

    # Too large to be searched on the page's own thread, so any gain comes from a worker.
    rng = random.Random(1)
    large = tmp_path / "large.csv"
    rows = [[f"J{j}", *(str(rng.randint(1, 99)) for _ in range(20))] for j in range(50)]
    large.write_text("\n".join(map(",".join, [["Job", *(f"M{k}" for k in range(20))], *rows])))
    tab.open_file(large)
    tab.wait_for(f"{state} == 'solving' && {value} > 2000")
    first = int(tab.text("[data-testid=value]"))
    tab.wait_for(f"{value} < {first}")
    tab.evaluate("document.getElementById('search-button').click()")
    tab.wait_for(f"{state} == 'done'")
    assert int(tab.text("[data-testid=value]")) < first

    requests = [event["request"]["url"] for event in tab.events if "request" in event]
    assert any(url.endswith(".whl") for url in requests)
    assert [url for url in requests if not url.startswith((site_url, "blob:", "data:"))] == []
    assert [event["text"] for event in tab.events if event.get("level") == "error"] == []
