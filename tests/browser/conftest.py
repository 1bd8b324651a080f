"""The built site in Chromium, from a plain file server, under a sub-path.

A test fails if its page sends a request elsewhere, misses a file, or reports an error.
"""

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.harness import PATIENCE_MS, Watch, wait_until_ready
from tools.chromium import launch_chromium
from tools.server import serving
from tools.site import build_site

SUB_PATH = "some/sub-path/"
VIEWPORT = {"width": 1280, "height": 900}


class Visits:
    """Opens the site in fresh browser contexts. Each start costs seconds."""

    def __init__(self, browser, site_url):
        self.watches = []
        self._browser = browser
        self._site_url = site_url
        self._contexts = []
        self._allowed = []

    def __call__(self, fragment="", *, wait=True, before=None, **context_options):
        """`before(page)` runs ahead of the navigation."""
        defaults = {"viewport": VIEWPORT, "permissions": ["clipboard-read", "clipboard-write"]}
        context = self._browser.new_context(**defaults | context_options)
        context.set_default_navigation_timeout(PATIENCE_MS)
        self._contexts.append(context)
        self.watches.append(Watch(context, self._site_url))
        page = context.new_page()
        if before:
            before(page)
        address = self._site_url + (f"#{fragment.removeprefix('#')}" if fragment else "")
        page.goto(address, wait_until="domcontentloaded")
        if wait:
            wait_until_ready(page)
        return page

    def allow(self, *patterns):
        """Tolerates the faults that match one of these regular expressions."""
        self._allowed += patterns

    def take_faults(self):
        return [fault for watch in self.watches for fault in watch.take_faults(self._allowed)]

    def close(self):
        for context in self._contexts:
            context.close()


@pytest.fixture(scope="session")
def site_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server") / SUB_PATH
    build_site(folder)
    return folder


@pytest.fixture(scope="session")
def site_url(site_folder):
    with serving(site_folder.parents[1]) as address:
        yield address + SUB_PATH


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright, launch_chromium(playwright) as launched:
        yield launched


@pytest.fixture
def visit(browser, site_url):
    visits = Visits(browser, site_url)
    yield visits
    faults = visits.take_faults()
    visits.close()
    assert faults == []


@pytest.fixture(scope="session")
def shared_visit(browser, site_url):
    visits = Visits(browser, site_url)
    yield visits, visits()
    visits.close()


@pytest.fixture
def page(shared_visit):
    """A page that is started once and shared, so it holds whatever the last test left in it."""
    visits, shared = shared_visit
    shared.set_viewport_size(VIEWPORT)
    shared.emulate_media(
        media="null", color_scheme="light", reduced_motion="null", forced_colors="null"
    )
    yield shared
    assert visits.take_faults() == []
