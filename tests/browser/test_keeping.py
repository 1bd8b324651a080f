"""Nothing is lost: while loading, over a reload, through undo, or by opening a link."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import wait_until_ready
from tests.browser.user import cell
from web.app.state.keeper import OWN

LINK = (Path(__file__).parents[1] / "web/fixtures/link-1.txt").read_text().strip()


def hold_back_python(page):
    page.route("**/*.wasm", lambda route: None)


def release(page):
    page.unroute_all()
    wait_until_ready(page)


def saved(page):
    page.evaluate("dispatchEvent(new Event('pagehide'))")
    return page.evaluate("key => localStorage.getItem(key)", OWN)


def save_in_another_window(page, text):
    """An empty frame shares the storage as a tab does, and needs no second start."""
    page.evaluate(
        """([key, text]) => {
            const frame = document.body.appendChild(document.createElement('iframe'));
            frame.contentWindow.localStorage.setItem(key, text);
            frame.remove();
        }""",
        [OWN, text],
    )


def test_typing_during_the_start_is_kept_and_survives_a_reload_even_with_a_fault(visit):
    page = visit(wait=False, before=hold_back_python)
    user.expect_value(page, 43)
    expect(page.get_by_test_id("gantt")).to_be_visible()
    cell(page, 0, 3).fill("15")
    expect(page.locator("body")).to_have_attribute("data-state", "loading")
    release(page)
    user.expect_value(page, 53)
    expect(cell(page, 0, 3)).to_be_focused()

    user.paste_table(page, user.TABLE_1)
    cell(page, 1, 1).fill("five")
    page.reload()
    wait_until_ready(page)
    expect(page.locator("#sheet [aria-invalid]")).to_have_value("five")
    user.press(page, "Undo")
    user.expect_value(page, 53)


def test_a_paste_during_the_start_is_read_and_blocked_storage_is_told(visit):
    page = visit(wait=False, before=hold_back_python)
    page.evaluate(
        "() => Object.defineProperty(window, 'localStorage', "
        "{get() { throw new DOMException('denied', 'SecurityError') }})"
    )
    user.paste(page, user.TABLE_1, cell(page, 0, 0))
    release(page)
    user.expect_value(page, 21)
    expect(page.locator("#banners")).to_contain_text("blocks storage")

    hold_back_python(page)
    page.reload(wait_until="domcontentloaded")
    expect(page.get_by_label("Paste a whole table")).to_be_focused()
    page.keyboard.press("Control+V")
    release(page)
    user.expect_value(page, 21)


def test_undo_and_redo_go_through_pastes_files_and_examples(page):
    user.paste_table(page, user.TABLE_1)
    user.open_file(page, "two.tsv", user.TWO_JOBS)
    user.expect_value(page, 18)
    user.open_example(page, user.WORKSHOP)
    for button, value in [("Undo", 18), ("Undo", 21), ("Redo", 18), ("Redo", 43)]:
        user.press(page, button)
        user.expect_value(page, value)


def test_a_shared_link_opens_for_someone_else(page, visit):
    user.paste_table(page, user.TWO_JOBS)
    user.press(page, "Share")
    address = page.get_by_label("Share link").input_value()
    assert page.evaluate("navigator.clipboard.readText()") == address
    cell(page, 0, 1).fill("A1")
    expect(page.get_by_label("Share link")).to_have_count(0)
    user.expect_value(visit(address.partition("#")[2]), 18)


def test_a_link_leaves_saved_work_alone_even_when_it_is_edited(page):
    user.paste_table(page, user.TABLE_1)
    own = saved(page)
    page.evaluate("link => location.hash = link", LINK)
    user.expect_value(page, 10)
    cell(page, 2, 0).fill("Fence")
    assert saved(page) == own
    user.press(page, "Back to my work")
    user.expect_value(page, 21)
    page.go_back()
    expect(cell(page, 2, 0)).to_have_value("Fence")
    user.press(page, "Make this my work")
    assert "Fence" in saved(page)
    user.press(page, "Undo")
    user.expect_value(page, 21)


def test_a_tab_is_told_when_another_saves_over_its_work(page):
    user.paste_table(page, user.TWO_JOBS)
    theirs = saved(page)
    user.paste_table(page, user.TABLE_1)
    ours = saved(page)
    save_in_another_window(page, theirs)
    user.press(page, "Keep this one")
    assert saved(page) == ours
    expect(page.locator("#banners")).to_be_empty()
    save_in_another_window(page, theirs)
    user.press(page, "Show the other")
    user.expect_value(page, 18)
    user.press(page, "Undo")
    user.expect_value(page, 21)


def test_cut_off_and_newer_links_say_so(page):
    for fragment, message in [(LINK[:-9], "cut off"), ("v3.abc", "newer version")]:
        page.evaluate("link => location.hash = link", fragment)
        expect(page.locator("#banners")).to_contain_text(message)
    page.evaluate("location.hash = ''")
    expect(page.locator("#banners")).to_be_empty()


def test_newer_saved_work_is_not_written_over_and_full_storage_is_told(page):
    banners = page.locator("#banners")
    user.open_example(page, user.WORKSHOP)
    page.evaluate("key => localStorage.setItem(key, '{\"format\": 3}')", OWN)
    cell(page, 0, 1).fill("8")
    expect(banners).to_contain_text("newer version")
    assert saved(page) == '{"format": 3}'
    page.evaluate("""() => {
        localStorage.clear();
        for (let size = 1 << 23; size; size >>= 1)
            try { localStorage.setItem(size, 'x'.repeat(size)) } catch {}
    }""")
    cell(page, 0, 1).fill("7")
    expect(banners).to_contain_text("storage is full")
    user.press(page, "Dismiss")
    cell(page, 0, 1).fill("5")
    assert saved(page) is None
    expect(banners).to_be_empty()
    page.evaluate("localStorage.clear()")
    cell(page, 0, 1).fill("6")
    assert '["Table","6",' in saved(page)
    expect(banners).to_be_empty()
