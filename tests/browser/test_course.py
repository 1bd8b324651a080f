"""A student's homework, and a teacher's exercises."""

import pytest
from playwright.sync_api import expect

from flowshop.course.generator import exercise_set
from flowshop.views.worksheet import key_html
from tests.browser import user
from tests.browser.harness import faults_of_states, wait_until_settled

HOMEWORK = "Job\tTime\tDue\nA\t6\t8\nB\t2\t6\nC\t8\t18\nD\t3\t15\nE\t9\t23\n"


@pytest.fixture(autouse=True)
def _leave_the_shared_page_plain(page):
    yield
    page.keyboard.press("Escape")
    if page.get_by_role("button", name="Back to my work").count():
        user.press(page, "Back to my work")
    wait_until_settled(page)
    user.open_example(page, user.WORKSHOP)
    user.open_tab(page, "Reasons")


def row(page, words):
    titles = page.locator(".comparison thead th").all_text_contents()
    cells = page.locator(".comparison tbody tr", has_text=words).locator("th, td")
    return dict(zip(titles, cells.all_text_contents(), strict=True))


def open_teaching(page):
    user.press(page, "Export")
    user.press(page, "Exercises and worksheets…")


def follow(page, address):
    page.keyboard.press("Escape")
    page.evaluate("address => location.href = address", address)
    expect(page.locator("#exercise")).to_be_visible()


def hand_in(page, order):
    page.get_by_label("Your order").filter(visible=True).fill(order)
    user.press(page, "Mark my order")
    return page.get_by_test_id("mark")


def test_the_commonest_homework(page):
    user.paste_table(page, HOMEWORK)
    user.open_tab(page, "Compare")
    expect(page.locator(".comparison")).to_be_visible()
    wanted = ("Mean flow time", "Mean tardiness", "Late jobs")
    for words, (order, *figures) in {
        "(FCFS)": ("A, B, C, D, E", "15.4", "2.2", "3"),
        "(SPT)": ("B, D, A, C, E", "13", "1.8", "3"),
        "(EDD)": ("B, A, D, C, E", "13.6", "1.2", "2"),
    }.items():
        assert list(map(row(page, words).get, wanted)) == figures
        assert row(page, words)["Method and order"].endswith(order)
    user.press(page, "Shortest time first (SPT)")
    expect(page.locator("#opened .fs-times tbody tr").nth(1)).to_have_text("D2 – 5")
    expect(page.locator("#opened svg")).to_be_visible()
    user.press(page, "Add my own order")
    page.locator("#attempt").fill("E C A D B")
    user.open_tab(page, "Compare")
    assert row(page, "Your order")["Mean flow time"] == "20.6"
    user.press(page, "Copy the table")
    expect(page.locator("#toast")).to_contain_text("Copied")
    assert "\tB, D, A, C, E\t28\t13\t1.8\t" in page.evaluate("navigator.clipboard.readText()")
    assert "text/html" in page.evaluate("navigator.clipboard.read().then(all => all[0].types)")


def test_the_optimal_orders_are_counted(page):
    user.paste_table(page, user.TABLE_1)
    user.open_tab(page, "Compare")
    user.press(page, "Count the optimal orders")
    expect(page.locator("#optima")).to_contain_text("5, 1, 4, 2, 3")


def test_an_exercise_is_set_failed_corrected_and_passed(page, visit):
    user.paste_table(page, user.TABLE_1)
    open_teaching(page)
    expect(page.get_by_role("dialog")).to_contain_text("for practice, not for examinations")
    user.press(page, "Make the link")
    address = page.get_by_label("Link to the exercise").input_value()

    student = visit(address.partition("#")[2])
    wait_until_settled(student)
    expect(student.locator("#exercise")).to_contain_text("Johnson's rule")
    student.wait_for_timeout(800)  # The answer would have been announced by now.
    seen = student.locator("body").aria_snapshot()
    assert not any(words in seen for words in ("21", "worked answer", "Export", "optimal"))
    expect(hand_in(student, "5, 3")).to_contain_text("leaves out job 1")
    expect(student.get_by_role("button", name="Show the worked answer")).to_have_count(0)
    expect(hand_in(student, "5, 3, 1, 4, 2")).to_contain_text("Job 3 is the first to be misplaced")
    user.press(student, "Give me a hint")
    expect(student.locator("#hints")).to_contain_text("Place job 1")
    user.press(student, "Clear")
    for job in "51423":
        user.press(student, f"Add job {job}")
    user.press(student, "Mark my order")
    expect(student.get_by_test_id("mark")).to_contain_text("Right.")
    user.press(student, "Show the worked answer")
    user.press(student, "Open in the solver")
    user.expect_value(student, 21)
    expect(student.get_by_test_id("value")).to_be_visible()
    student.go_back()
    expect(student.get_by_test_id("value")).to_be_hidden()


def test_a_generated_set_is_saved_and_its_links_are_marked(page):
    open_teaching(page)
    page.locator("#set-method").select_option("szwarc-two-routes")
    page.get_by_label("Jobs in each").fill("40")
    user.press(page, "Make the set")
    expect(page.locator("#exercise-set")).to_contain_text("number of jobs is 40")
    page.get_by_label("Jobs in each").fill("4")
    page.get_by_label("Set number").fill("7")
    user.press(page, "Make the set")
    saved = {}
    for kind in ("worksheet", "key"):
        with page.expect_download() as download:
            user.press(page, f"Save the {kind}")
        saved[kind] = download.value.path().read_text(encoding="utf-8")
    assert saved["key"] == key_html(exercise_set("szwarc-two-routes", jobs=4, seed=7))
    assert "Why no schedule is faster" not in saved["worksheet"]
    address = page.get_by_role("link", name="Exercise 2").get_attribute("href")
    assert address in saved["worksheet"]
    follow(page, address)
    for job in "ABCDABCD":
        user.press(page, f"Add job {job}")
    expect(page.locator("#my-order")).to_have_value("M1: A, B, C, D\nM2: A, B, C, D")
    user.press(page, "Mark my order")
    expect(page.locator("#after-mark")).to_contain_text("Your schedule")


def test_steps_are_played_large(page):
    user.paste_table(page, user.TABLE_1)
    user.open_tab(page, "Reasons")
    expect(page.get_by_role("button", name="Projector", exact=True)).to_have_count(0)
    user.press(page, "Next")
    user.press(page, "Projector")
    page.keyboard.press("PageDown")
    title = page.locator("#slide h3")
    expect(title).to_contain_text("Place job 3")
    assert title.bounding_box()["height"] > 1.4 * page.locator("#panel h3").bounding_box()["height"]
    page.keyboard.press("End")
    expect(title).to_contain_text("Why no order is faster")


def states(page):
    """Leads the page through the states of this file, naming each."""
    user.paste_table(page, HOMEWORK)
    user.open_tab(page, "Compare")
    user.press(page, "Earliest due date first (EDD)")
    user.press(page, "Count the optimal orders")
    expect(page.locator("#optima")).to_be_visible()
    yield "comparison"
    open_teaching(page)
    page.locator("#task").select_option("critical-ratio")
    user.press(page, "Make the link")
    user.press(page, "Make the set")
    expect(page.get_by_role("link", name="Exercise 1")).to_be_visible()
    yield "teaching"
    follow(page, page.get_by_label("Link to the exercise").input_value())
    hand_in(page, "A C B D E")
    user.press(page, "Give me a hint")
    yield "hint"
    hand_in(page, "A B C D E")
    user.press(page, "Show the worked answer")
    yield "passed"
    user.press(page, "Play on a projector")
    page.keyboard.press("ArrowRight")
    yield "projector"


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_every_state_passes_axe_and_fits_the_screen(page, width, scheme):
    assert faults_of_states(page, states, width, scheme) == {}
