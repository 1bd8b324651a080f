"""Opening tables as people keep them, and saying how they were read."""

import io

import openpyxl
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import wait_until_settled
from tests.shops import public_file


def how_it_was_read(page):
    return page.get_by_role("group", name="How it was read")


def test_one_click_flips_the_table_and_another_changes_a_role(page):
    user.paste_table(page, "3\t4\n5\t2\n4\t1\n6\t4\n2\t5\n")
    expect(how_it_was_read(page)).to_contain_text("5 jobs")
    user.expect_value(page, 21)
    page.get_by_role("button", name="Flip").click()
    expect(how_it_was_read(page)).to_contain_text("2 jobs")

    user.paste_table(page, "Job\tSaw\tDrill\tBay\nA\t3\t4\t7\nB\t5\t2\t9\n")
    page.get_by_text("Change what a column holds").click()
    how_it_was_read(page).get_by_label("Bay").select_option("ignore")
    user.expect_value(page, 10)
    user.press(page, "Looks right")
    expect(how_it_was_read(page)).to_have_count(0)


def test_a_pasted_table_with_a_fault_is_shown_and_can_be_mended(page):
    user.paste_table(page, user.TABLE_1.replace("5\t2\n", "5\t2x\n"))
    expect(page.get_by_test_id("error")).to_contain_text("C3")
    expect(page.locator("#sheet [aria-invalid]")).to_have_value("2x")
    user.press(page, "Go to the cell")
    page.keyboard.type("2\n")
    user.expect_value(page, 21)
    expect(user.cell(page, -1, 1)).to_have_value("A")


def test_a_file_that_is_no_table_leaves_the_work_alone(page):
    user.paste_table(page, user.TABLE_1)
    user.open_file(page, "newer.json", '{"format": 3, "jobs": []}')
    expect(page.get_by_test_id("error")).to_contain_text("format")
    expect(page.get_by_test_id("value")).to_have_count(0)
    user.press(page, "Back to my table")
    user.expect_value(page, 21)


def test_text_that_cannot_be_read_stays_in_the_box_to_be_mended(page):
    problem = '{"format": 1, "jobs": [{"name": "A", "operations": [{"machine": "M", "time": 7}]}]'
    user.paste_table(page, problem)
    box = page.get_by_label("Paste a whole table")
    expect(box).to_have_value(problem)
    box.fill(problem + "}")
    user.press(page, "Read this table")
    user.expect_value(page, 7)
    expect(box).to_have_value("")
    box.fill(user.TABLE_1)
    user.expect_value(page, 21)


def test_a_workbook_offers_its_sheets(page):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, time in [("Monday", 3), ("Tuesday", 30)]:
        sheet = book.create_sheet(title)
        for row in [("Job", "Saw", "Drill"), ("A", time, 4), ("B", 5, 2)]:
            sheet.append(row)
    book.save(data)
    user.open_file(page, "week.xlsx", data.getvalue())
    wait_until_settled(page)
    user.expect_value(page, 10)
    how_it_was_read(page).get_by_label("Sheet").select_option("Tuesday")
    user.expect_value(page, 37)


def test_a_legacy_code_page_is_read(page):
    text = "Auftrag;Säge;Fräse\nTür für Küche;1,5;2\nGehäuse größer;3;0,5\n"
    user.open_file(page, "alt.csv", text.encode("cp1252"))
    wait_until_settled(page)
    user.expect_value(page, 5)
    expect(user.cell(page, 0, 0)).to_have_value("Tür für Küche")


def test_two_files_open_together_and_an_instance_can_be_chosen(page):
    lekin = public_file("formats/lekin")
    page.set_input_files("input[type=file]", [lekin / "MT06.job", lekin / "MT06.mch"])
    user.expect_value(page, 55)
    page.set_input_files("input[type=file]", public_file("formats/orlib/jobshop1.txt"))
    how_it_was_read(page).get_by_label("Instance").select_option("la01")
    user.expect_value(page, 666)


def test_a_file_can_be_dropped_anywhere(page):
    user.open_example(page, user.WORKSHOP)
    files = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a')); return d }",
        user.TABLE_1,
    )
    page.dispatch_event("#answer", "drop", {"dataTransfer": files})
    user.expect_value(page, 21)


def test_a_date_that_could_be_read_two_ways_is_asked_about(page):
    table = "Start:\t2027-03-01 8:00\n\nJob\tSaw (h)\tDue\nA\t3\t04/05/2027\nB\t2\t05/05/2027\n"
    user.paste_table(page, table)
    expect(page.get_by_test_id("error")).to_contain_text("04/05/2027")
    expect(page.get_by_test_id("error")).not_to_contain_text("--date-order")
    page.get_by_test_id("error").get_by_role("button").first.click()
    expect(user.cell(page, 0, 2)).to_have_value("2027-05-04")
