"""The site is published anew under a visitor, whose page then asks for files that are gone."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.conftest import Visits
from tests.browser.harness import axe_violations, wait_until_settled
from tools import server, site
from tools.page_python import run_python

WORKBOOK = Path(__file__).parents[1] / "formats" / "workbooks" / "plan.xlsx"
# The first worker may be in the middle of its start when its files go.
MISSING = "status 404|Failed to load resource|Unable to fetch"


@pytest.fixture
def host(browser, site_folder, tmp_path, monkeypatch):
    """The worst case: the page stays in the cache for ten minutes, and its files do not."""
    folder = shutil.copytree(site_folder, tmp_path / "site")
    end_headers = server._Handler.end_headers

    def end_cached(handler):
        is_page = handler.path == "/"
        handler.send_header("Cache-Control", "max-age=600" if is_page else "no-cache")
        end_headers(handler)

    def publish():
        read_files = site.read_files
        monkeypatch.setattr(site, "read_files", lambda path: read_files(path) | {"new.txt": b""})
        before = {path.name for path in folder.glob("*-*")}
        site.build_site(folder)
        assert not before & {path.name for path in folder.glob("*-*")}

    monkeypatch.setattr(server._Handler, "end_headers", end_cached)
    with server.serving(folder) as address:
        visits = Visits(browser, address)
        visits.allow(MISSING)
        yield visits, address, publish
        faults = visits.take_faults()
        visits.close()
    assert faults == []


def test_an_open_tab_and_a_cached_page_lead_to_the_new_version_with_the_work(host):
    visits, address, publish = host
    page = visits()
    user.open_file(page, "first.csv", "Job,Saw,Paint\nFrame,6,2\nDoor,3,5\n")
    user.expect_value(page, 11)
    publish()

    # The open tab wants the reader of workbooks, and then a new worker.
    page.set_input_files("input[type=file]", WORKBOOK)
    expect(page.locator("#error")).to_contain_text("This site has been updated")
    assert axe_violations(page) == []
    user.press(page, "Back to my table")
    code = """
        from web.runtime.remote import Remote, WorkerError

        try:
            await Remote(0).take_up(None, None)
        except WorkerError as error:
            message = str(error)
    """
    assert "This site has been updated" in run_python(page, code, "message")
    user.cell(page, 0, 1).fill("9")
    user.expect_value(page, 14)

    # The next visit gets the page from the cache, but not its files.
    page.goto("about:blank")
    page.goto(f"{address}#kept")
    notice = page.locator(".start-notice:visible")
    expect(notice).to_contain_text("The site may have been updated")
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        assert axe_violations(page) == []
    with page.expect_navigation():
        notice.get_by_role("button", name="Load the current version").click()
    wait_until_settled(page)
    user.expect_value(page, 14)
    assert page.url == f"{address}#kept"
    page.set_input_files("input[type=file]", WORKBOOK)
    expect(page.get_by_role("group", name="How it was read")).to_be_visible()
