"""Ranges of cells, a bar moved by a finger, and that a student sees nothing of the planner's."""

from playwright.sync_api import expect

from flowshop import Job, Operation, Shop
from flowshop.formats.problem_json import dump_problem
from tests.browser import user
from tests.browser.harness import axe_violations, wait_until_settled
from tests.browser.user import cell, cells


def test_a_student_sees_nothing_of_the_week(page):
    user.paste_table(page, user.TABLE_1)
    user.expect_value(page, 21)
    page.locator("#gantt .fs-op").first.click()
    expect(page.locator("#week *, #week-form *, #chosen *, #handle:visible")).to_have_count(0)
    expect(page.get_by_role("tab", name="Today")).to_have_count(0)


def test_ranges_are_selected_copied_pasted_filled_and_deleted(page):
    def times():
        return [row[1:] for row in cells(page)[1:]]

    user.paste_table(page, user.TABLE_1)
    cell(page, 0, 1).click()
    for key in ("Shift+ArrowDown", "Shift+ArrowRight", "Control+C"):
        page.keyboard.press(key)
    assert page.evaluate("navigator.clipboard.readText()") == "3\t4\n5\t2\n"
    assert axe_violations(page) == []
    cell(page, 2, 1).click()
    page.keyboard.press("Control+V")
    expect(cell(page, 3, 1)).to_have_value("5")

    cell(page, 1, 2).hover()
    page.mouse.down()
    cell(page, 4, 2).hover()
    page.mouse.up()
    page.keyboard.press("Control+D")
    assert times() == [["3", "4"], ["5", "2"], ["3", "2"], ["5", "2"], ["2", "2"]]
    page.evaluate("navigator.clipboard.writeText('7')")
    page.keyboard.press("Control+V")
    expect(cell(page, 4, 2)).to_have_value("7")

    cell(page, 3, 1).click()
    cell(page, 4, 1).click(modifiers=["Shift"])
    page.keyboard.press("Delete")
    assert times() == [["3", "4"], ["5", "7"], ["3", "7"], ["", "7"], ["", "7"]]
    page.keyboard.press("Control+Z")
    expect(cell(page, 4, 1)).to_have_value("2")


def test_a_finger_moves_a_bar_and_marks_work_as_done(visit):
    page = visit(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    jobs = [Job(name, [Operation("Saw", 10)], due=10 * k + 11) for k, name in enumerate("ABC")]
    shop = Shop(jobs, now=1, objective="total-tardiness", name="Saw only")
    user.open_file(page, "shop.json", dump_problem(shop))
    expect(page.locator("#work-title")).to_have_text(shop.name)
    wait_until_settled(page)
    first, last = (page.locator(f'#gantt .fs-op[data-job="{job}"] > rect').first for job in (0, 2))
    last.scroll_into_view_if_needed()
    goal, box = first.bounding_box(), last.bounding_box()
    screen = page.context.new_cdp_session(page)
    for kind, left in [
        ("Start", box["x"]),
        ("Move", box["x"] - 40),
        ("Move", goal["x"]),
        ("End", 0),
    ]:
        points = [{"x": left + 20, "y": box["y"] + 10}] * (kind != "End")
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        page.wait_for_timeout(150)  # A flick would make the browser swallow the next tap.
    expect(page.locator("#chosen")).to_contain_text("C, step 1 on Saw 1 – 11, pinned")
    expect(page.get_by_test_id("changes")).to_contain_text("Becoming late: A and B.")
    wait_until_settled(page)
    page.get_by_role("button", name="Adopt this plan").tap()
    page.locator("#panel").get_by_role("button", name="Done: C").tap()
    expect(page.locator("#week")).to_contain_text("1 of 3 operations are done")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert axe_violations(page) == []


def test_the_user_is_told_before_changes_to_old_links_are_dropped(visit):
    page = visit()
    user.paste_table(page, user.TABLE_1)
    page.wait_for_function("localStorage['flowshop.work']")
    for number in range(9):
        page.evaluate(f"localStorage['flowshop.link.{number}'] = localStorage['flowshop.work']")
    page.reload()
    expect(page.locator("#banners")).to_contain_text("1 older one will be dropped")
    assert page.locator("#banners a").get_attribute("href").startswith("#v1.")
    assert page.evaluate("'flowshop.link.0' in localStorage")
    assert axe_violations(page) == []
