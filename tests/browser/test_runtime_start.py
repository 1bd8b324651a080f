"""How the site starts, what it asks the server for, and what it says when it cannot start."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.harness import PATIENCE_MS, axe_violations, wait_until_settled
from tools.page_python import run_python

FAILED_LOAD = "Failed to load resource|Failed to fetch"
MOST_MODULES_AT_START = 200
NOT_FOR_THE_FIRST_ANSWER = (
    "micropip",
    "flowshop.wasm",
    "flowshop.search.engine",
    "flowshop.search.anneal",
    "flowshop.evidence",
    "flowshop.verify.certificate",
    "flowshop.course",
    "flowshop.replan",
    "flowshop.formats.sources",
    "flowshop.formats.files",
    "flowshop.formats.export.workbook",
    "web.app.markup.week",
)


def notices(page):
    return page.locator(".start-notice:visible")


def let_the_notice_timer_run_out(page):
    page.locator("#start-slow").evaluate("notice => notice.getAnimations()[0].finish()")


def test_the_first_answer_imports_only_what_it_needs(visit):
    page = visit()
    wait_until_settled(page)
    assert notices(page).count() == 0
    loaded = run_python(page, "import sys", "list(sys.modules)")
    assert "flowshop.rules.johnson" in loaded
    assert [name for name in loaded if name.startswith(NOT_FOR_THE_FIRST_ANSWER)] == []
    assert sum(name.startswith(("flowshop", "web")) for name in loaded) <= MOST_MODULES_AT_START

    # A worker's first step, which the page's own thread is spared.
    code = """
        from importlib.metadata import distribution
        from web.runtime.packages import install_flowshop

        await install_flowshop()
    """
    assert run_python(page, code, "distribution('flowshop').read_text('INSTALLER')") == "micropip"


def test_pyscript_and_the_standard_library_come_from_a_pack(page):
    loaders = "{type(each.__loader__).__module__ for each in (pyscript.context, asyncio, json)}"
    found = run_python(page, "import asyncio, json, pyscript.context", f"list({loaders})")
    assert found == ["web.runtime.precompiled"]


def test_garbage_is_collected_once_the_page_has_started(page):
    assert run_python(page, "import gc", "gc.isenabled()")


def test_every_module_of_the_package_imports_on_the_trimmed_library(page):
    code = """
        import importlib, pkgutil, flowshop
        from web.runtime.packages import require

        await require("openpyxl", "charset-normalizer", "python-calamine", "xlrd")
        desktop_only = ("flowshop.__main__", "flowshop.cli")
        names = [found.name for found in pkgutil.walk_packages(flowshop.__path__, "flowshop.")]
        for name in names:
            if not name.startswith(desktop_only):
                importlib.import_module(name)
        import charset_normalizer, openpyxl
    """
    assert run_python(page, code, "['flowshop.solve' in names, openpyxl.DEFUSEDXML]") == [True] * 2


def test_the_browser_refuses_a_request_to_anywhere_else(page, shared_visit, site_url):
    # The same server under its other name is another origin, and is ours.
    elsewhere = site_url.replace("127.0.0.1", "localhost")
    assert (
        page.evaluate("url => fetch(url, {mode: 'no-cors'}).catch(() => 'no')", elsewhere) == "no"
    )
    visits, _ = shared_visit
    assert any("Content Security Policy" in fault for fault in visits.take_faults())


def test_optional_wheels_wait_until_needed_and_a_failed_one_can_be_retried(visit):
    visit.allow(FAILED_LOAD)
    page = visit()
    wait_until_settled(page)
    (watch,) = visit.watches
    assert not [url for url in watch.requests if re.search(r"/runtime-.*\.whl", url)]

    page.route("**/openpyxl-*", lambda route: route.abort(), times=1)
    code = """
        from web.runtime.packages import DownloadError, require

        try:
            await require("openpyxl")
        except DownloadError as error:
            message = str(error)
        await require("openpyxl")
        await require("openpyxl", "defusedxml")
        import openpyxl
    """
    assert "Check your connection" in run_python(page, code, "message")
    # The failed try, the question whether the file is gone, and the second try.
    assert sum("/openpyxl-" in url for url in watch.requests) == 3
    assert sum("/defusedxml-" in url for url in watch.requests) == 1


def test_with_scripts_off_the_solved_example_and_a_notice_show(visit):
    page = visit(wait=False, java_script_enabled=False)
    expect(page.get_by_test_id("value")).to_have_text(re.compile(r"\d"))
    expect(page.get_by_test_id("gantt").locator("svg").first).to_be_visible()
    expect(notices(page)).to_have_text([re.compile("Scripts are turned off")])


def test_opened_from_disk_it_says_how_to_serve_it(browser, site_folder):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((site_folder / "index.html").as_uri())
        expect(notices(page)).to_have_text([re.compile("python -m http.server")])


def lose_the_interpreter(page):
    page.route("**/pyodide.asm.wasm", lambda route: route.abort())


def remove_webassembly(page):
    page.add_init_script("delete globalThis.WebAssembly")


@pytest.mark.parametrize(
    ("before", "advice"),
    [(lose_the_interpreter, "a download has failed"), (remove_webassembly, "needs WebAssembly")],
)
def test_a_start_that_never_ends_gets_a_notice(visit, before, advice):
    visit.allow(FAILED_LOAD, "WebAssembly")
    page = visit(wait=False, before=before, reduced_motion="reduce")
    page.wait_for_load_state()
    let_the_notice_timer_run_out(page)
    expect(notices(page)).to_have_text([re.compile(advice)])
    assert axe_violations(page) == []


def test_a_damaged_wheel_gets_a_notice_at_once(visit):
    visit.allow("BadZipFile")
    page = visit(before=lambda page: page.route("**/*.whl", lambda r: r.fulfill(body="cut sho")))
    expect(page.locator("body")).to_have_attribute("data-state", "error", timeout=PATIENCE_MS)
    expect(notices(page)).to_have_text([re.compile("could not start")])
