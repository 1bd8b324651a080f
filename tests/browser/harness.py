"""What the browser tests share besides their fixtures."""

import re

from tools.downloads import AXE

PATIENCE_MS = 120_000


class Watch:
    """Records what a browser context asks for, and everything that must fail a test."""

    def __init__(self, context, site_url):
        self.requests = []
        self._faults = []
        self._site_url = site_url
        context.on("request", self._on_request)
        context.on("response", self._on_response)
        context.on("console", self._on_console)
        context.on("weberror", lambda event: self._faults.append(f"uncaught: {event.error}"))

    def take_faults(self, allowed=()):
        faults, self._faults = self._faults, []
        return [fault for fault in faults if not any(re.search(rule, fault) for rule in allowed)]

    def _on_request(self, request):
        self.requests.append(request.url)
        if not request.url.startswith((self._site_url, "blob:", "data:")):
            self._faults.append(f"left the site: {request.url}")
        elif request.method != "GET":
            self._faults.append(f"sent data: {request.method} {request.url}")

    def _on_response(self, response):
        if response.status >= 400:
            self._faults.append(f"status {response.status}: {response.url}")

    def _on_console(self, message):
        if message.type == "error":
            self._faults.append(f"console: {message.text}")


def wait_until_ready(page):
    page.wait_for_selector("body:not([data-state=loading])", state="attached", timeout=PATIENCE_MS)


def wait_until_settled(page):
    settled = "body[data-state=done], body[data-state=error]"
    page.wait_for_selector(settled, state="attached", timeout=PATIENCE_MS)


def axe_violations(page):
    """One line for each element that breaks an accessibility rule."""
    if not page.evaluate("'axe' in window"):
        page.evaluate((AXE.folder() / "axe.min.js").read_text(encoding="utf-8"))
    report = page.evaluate("axe.run({resultTypes: ['violations']})")
    return [
        f"{violation['id']}: {node['html'][:200]}\n{node['failureSummary']}"
        for violation in report["violations"]
        for node in violation["nodes"]
    ]


def faults_of_states(page, states, width, scheme):
    """What breaks an accessibility rule or overflows, in each state that `states` leads to."""
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    faults = {}
    for state in states(page):
        page.mouse.move(0, 0)
        too_wide = page.evaluate("document.documentElement.scrollWidth") > width
        if found := axe_violations(page) + ["too wide"] * too_wide:
            faults[state] = found
    return faults
