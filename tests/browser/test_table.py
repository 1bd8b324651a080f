"""The editable table."""

import pytest
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import PATIENCE_MS, wait_until_settled
from tests.browser.user import cell, cells


@pytest.fixture(autouse=True)
def table_1(page):
    user.open_example(page, "papers/szwarc-table-1.json")


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def test_typing_replaces_a_cell_and_the_answer_follows(page):
    cell(page, 2, 2).click()
    page.keyboard.type("11")
    expect(cell(page, 2, 2)).to_have_value("11")
    user.expect_value(page, 28)
    keys(page, "Control+Z")
    user.expect_value(page, 21)
    expect(cell(page, 2, 2)).to_have_value("1")
    keys(page, "Control+Y")
    user.expect_value(page, 28)


def test_keys_move_as_in_a_spreadsheet(page):
    cell(page, 0, 0).click()
    for key, target in [
        ("ArrowRight", (0, 1)),
        ("ArrowDown", (1, 1)),
        ("Tab", (1, 2)),
        ("Enter", (2, 1)),
        ("Shift+Tab", (2, 0)),
        ("Shift+Tab", (1, 2)),
        ("Control+ArrowUp", (0, 2)),
        ("ArrowUp", (-1, 2)),
        ("F2", (-1, 2)),
        ("ArrowLeft", (-1, 2)),
    ]:
        keys(page, key)
        expect(cell(page, *target)).to_be_focused()
    keys(page, "Escape")
    expect(page.get_by_role("button", name="+ Job")).to_be_focused()


def test_a_table_can_be_typed_from_blank(page):
    user.open_example(page, "times")
    expect(page.get_by_test_id("error")).to_contain_text("no jobs yet")
    cell(page, 0, 1).click()
    for first, second in ["34", "52", "41", "64", "25"]:
        keys(page, first, "Tab", second, "Enter")
    user.expect_value(page, 21)
    assert cells(page)[5] == ["5", "2", "5"]


@pytest.mark.parametrize(
    ("place", "text", "cause"),
    [((1, 1), "-5", "negative"), ((1, 2), "two", "two"), ((1, 0), "1", "Two jobs are named")],
)
def test_a_fault_names_and_marks_its_cell_and_hides_the_old_answer(page, place, text, cause):
    field = cell(page, *place)
    sound = field.input_value()
    field.fill(text)
    expect(page.locator("body")).to_have_attribute("data-state", "error")
    expect(page.get_by_test_id("error")).to_contain_text("Row 2")
    expect(page.get_by_test_id("error")).to_contain_text(cause)
    expect(field).to_have_attribute("aria-invalid", "true")
    expect(field).to_have_value(text)
    expect(page.get_by_test_id("value")).to_have_count(0)
    expect(page.get_by_test_id("gantt")).to_be_hidden()
    user.press(page, "Go to the cell")
    page.keyboard.type(sound)
    user.expect_value(page, 21)
    expect(page.locator("[aria-invalid]")).to_have_count(0)


def test_jobs_and_machines_are_added_renamed_and_removed(page):
    user.press(page, "+ Machine")
    page.keyboard.type("Paint")
    user.press(page, "+ Job")
    page.keyboard.type("Rush")
    expect(page.get_by_test_id("error")).to_contain_text("Row 6 has no times yet")
    keys(page, "Tab", "1", "Tab", "1", "Tab", "3", "0")
    user.expect_value(page, 32)
    expect(page.get_by_test_id("gantt")).to_contain_text("Paint")
    user.press(page, "Remove")
    page.locator("#sheet-tools").get_by_role("button", name="Remove the column Paint").click()
    user.expect_value(page, 22)
    page.locator("#sheet-tools").get_by_role("button", name="Remove job Rush").click()
    user.expect_value(page, 21)
    cell(page, 2, 1).hover()
    page.locator("#sheet").get_by_role("button", name="Remove job 3").click()
    user.expect_value(page, 18)


def test_a_block_is_pasted_into_cells_or_else_made_the_whole_table(page):
    user.paste(page, "7\t8\n9\t10\n", cell(page, 4, 1))
    expect(cell(page, 5, 2)).to_have_value("10")
    assert cells(page)[4:] == [["4", "6", "4"], ["5", "7", "8"], ["6", "9", "10"]]
    user.press(page, "Make it the whole table")
    user.expect_value(page, 26)
    user.paste(page, user.TWO_JOBS, cell(page, 0, 0))
    user.expect_value(page, 18)


def test_times_become_routes_and_back(page):
    before = cells(page)
    user.press(page, "Routes")
    expect(cell(page, 0, 1)).to_have_value("A3 B4")
    cell(page, 0, 1).fill("B4 A3")
    user.press(page, "Times")
    expect(page.locator("#toast")).to_contain_text("need routes")
    cell(page, 0, 1).fill("A3 B4")
    user.press(page, "Times")
    assert cells(page) == before


def test_after_is_explained_obeyed_and_follows_a_new_name(page):
    user.press(page, "More columns")
    offer = page.get_by_role("button", name="After")
    expect(offer).to_contain_text("on each machine that both visit")
    offer.click()
    cell(page, 4, 3).fill("3")
    cell(page, 2, 0).fill("Base")
    keys(page, "Enter")
    expect(cell(page, 4, 3)).to_have_value("Base")
    order = page.locator("#order .fs-chip").all_text_contents()
    assert order.index("Base") < order.index("5")
    cell(page, 2, 3).fill("5")
    expect(page.get_by_test_id("error")).to_contain_text("cycle")


def test_renaming_a_machine_by_mouse_leaves_the_next_cell_ready_for_typing(page):
    cell(page, -1, 1).click()
    page.keyboard.type("Saw")
    cell(page, 2, 2).click(delay=60)
    page.keyboard.type("11")
    assert [cells(page)[row] for row in (0, 3)] == [["Job", "Saw", "B"], ["3", "4", "11"]]


def test_a_long_table_draws_few_rows_and_takes_edits_at_its_end(page):
    jobs = 5000
    user.open_file(page, "long.csv", "Job,A,B\n" + "".join(f"J{k},2,1\n" for k in range(jobs)))
    wait_until_settled(page)
    user.expect_value(page, 2 * jobs + 1)
    assert len(cells(page)) < 50
    page.locator("#sheet").evaluate("frame => frame.scrollTo(0, 32 * 2000)")
    expect(cell(page, 2001, 0)).to_be_in_viewport()
    for top, row in [(2008, 2020), (1995, 1996), (2000, 2001)]:
        page.locator("#sheet").evaluate("(frame, top) => frame.scrollTo(0, 32 * top)", top)
        expect(cell(page, row, 0)).to_be_in_viewport()
        assert cell(page, row, 0).input_value() == f"J{row}"
    assert len(cells(page)) < 50
    cell(page, 2001, 1).click()
    keys(page, "Control+ArrowDown", "7")
    expect(cell(page, jobs - 1, 1)).to_be_in_viewport()
    assert page.locator(f"[data-testid=value]:text-is('{2 * jobs + 1}')").count() == 0
    expect(page.get_by_test_id("value")).to_have_text(str(2 * jobs + 6), timeout=PATIENCE_MS)


def test_a_wide_table_scrolls_sideways(page):
    header = ",".join(["Job", *(f"M{k}" for k in range(1, 61))])
    user.paste_table(page, f"{header}\nOnly{',1' * 60}\n")
    assert len(cells(page)[0]) < 30
    cell(page, 0, 1).click()
    keys(page, "Control+ArrowRight", "5")
    expect(cell(page, -1, 60)).to_be_in_viewport()
    user.expect_value(page, 64)
