"""The chart, the tabs, the settings and the exports."""

import openpyxl
import pytest
from playwright.sync_api import expect

import flowshop
from tests.browser import user


@pytest.fixture(autouse=True)
def table_1(page):
    user.open_example(page, "papers/szwarc-table-1.json")


def test_the_chart_zooms_pans_and_turns(page):
    chart = page.get_by_test_id("gantt").locator("svg")
    user.press(page, "Zoom in")
    expect(chart).to_have_attribute("data-to", "15.75")
    box = chart.bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 40)
    page.mouse.down()
    page.mouse.move(box["x"] + 700, box["y"] + 40, steps=3)
    page.mouse.up()
    expect(chart).to_have_attribute("data-to", "10.5")
    page.get_by_test_id("gantt").press("0")
    expect(chart).to_have_attribute("data-to", "21")
    page.keyboard.down("Control")
    page.mouse.move(box["x"] + 100, box["y"] + 40)
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    expect(chart).not_to_have_attribute("data-to", "21")
    user.press(page, "By job")
    page.wait_for_function(
        "low => document.querySelector('#gantt svg').clientHeight > low", arg=box["height"]
    )


def test_a_bar_shows_its_details_on_focus_and_lights_its_job_everywhere(page):
    page.mouse.move(0, 0)
    page.get_by_test_id("gantt").press("ArrowRight")
    bar = page.locator("#gantt .fs-op:focus")
    expect(bar.locator(".fs-tip")).to_be_visible()
    job = bar.get_attribute("data-job")
    expect(page.locator(f"#order [data-job='{job}']")).not_to_have_css("box-shadow", "none")
    expect(page.locator(f"#order [data-job]:not([data-job='{job}'])").first).to_have_css(
        "box-shadow", "none"
    )


def test_the_reasons_go_forwards_and_back_and_every_method_is_explained(page):
    panel = page.get_by_role("tabpanel")
    user.open_tab(page, "Reasons")
    for button, step in [("Next", 2), ("Next", 3), ("Back", 2)]:
        user.press(page, button)
        expect(panel).to_contain_text(f"Step {step} of")
    topics = panel.get_by_label("What to explain")
    for topic in topics.evaluate("menu => [...menu.options].map(option => option.value)"):
        topics.select_option(topic)
        expect(panel.locator(".fs-step")).to_have_count(1)
        expect(topics).to_have_value(topic)


def test_a_method_is_chosen_from_the_checklist_and_one_that_fails_says_why(page):
    user.open_tab(page, "Methods")
    page.get_by_role("button", name="Use: Palmer").click()
    expect(page.locator("#headline")).to_contain_text("Palmer")
    user.open_settings(page)
    page.locator("#setting-method").select_option("akers")
    expect(page.get_by_test_id("error")).to_contain_text("akers")
    user.press(page, "Choose the method for me")
    expect(page.locator("#headline")).to_contain_text("Johnson")


def test_the_tabs_go_by_arrow_keys_and_show_times_loads_and_rivals(page):
    user.open_tab(page, "Reasons")
    for text in ["20 – 21", "bottleneck", "Palmer"]:
        page.keyboard.press("ArrowRight")
        expect(page.get_by_role("tabpanel")).to_contain_text(text, ignore_case=True)


def test_any_two_jobs_have_an_akers_picture(page):
    user.open_tab(page, "Two jobs")
    page.get_by_label("Second job").select_option("4")
    expect(page.get_by_test_id("akers")).to_contain_text("job 4")
    user.press(page, "Alone in the shop")
    expect(page.get_by_role("tabpanel")).to_contain_text("jobs 1 and 4 need 13")
    user.paste_table(page, user.TWO_JOBS)
    expect(page.get_by_test_id("akers")).to_have_count(1)


def test_an_order_is_checked_as_it_is_typed_dragged_or_moved_by_key(page):
    user.open_tab(page, "Check my answer")
    order, verdict = page.locator("#attempt"), page.locator("#verdict")
    expect(verdict).to_contain_text("6 longer")
    page.get_by_role("button", name="5, place 5").drag_to(page.locator("#turn-0-0"))
    expect(order).to_have_value("5, 1, 2, 3, 4")
    page.get_by_role("button", name="3, place 4").press("ArrowRight")
    expect(page.get_by_role("button", name="3, place 5")).to_be_focused()
    expect(verdict).to_contain_text("as good as ours")
    user.press(page, "An order per machine")
    expect(order).to_have_value("A: 5, 1, 2, 4, 3\nB: 5, 1, 2, 4, 3")
    order.fill("5, 1, 9")
    expect(verdict).to_contain_text("no job has that name")


def test_a_deadlock_is_drawn_as_a_ring(page):
    user.paste_table(page, "Job\tRoute\nP\tA1 B1\nQ\tB1 A1\n")
    user.open_tab(page, "Check my answer")
    page.locator("#attempt").fill("A: Q, P\nB: P, Q")
    expect(page.locator("#verdict")).to_contain_text("deadlock")
    expect(page.locator("#outcome svg")).to_contain_text("waits for")


def test_a_planner_sets_due_dates_hours_twins_and_changeovers(page):
    user.paste_table(page, "Job\tSaw\tFamily\nDoor\t5\twhite\nGate\t5\tblack\n")
    user.open_settings(page)
    user.press(page, "+ Between families")
    user.set_field(page, "Family changeovers, white to black", "1")
    user.set_field(page, "Family changeovers, black to white", "3")
    user.expect_value(page, 11)

    user.set_field(page, "Hours", "Mon-Fri 8:00-16:00")
    expect(page.get_by_test_id("error")).to_contain_text("start date")
    user.press(page, "Go to the setting")
    page.keyboard.type("2027-01-08 8:00\n")
    page.get_by_label("Time unit").select_option("h")
    expect(page.locator("#headline")).to_contain_text("Mon 11 Jan 11:00")

    page.get_by_label("Goal").select_option("total-tardiness")
    user.press(page, "Add a Due column")
    page.keyboard.type("2027-01-08 12:00\n2027-01-08\n")
    expect(page.locator("#headline")).to_contain_text("2 jobs late, 4 h in all")
    user.set_field(page, "Saw", "2")
    expect(user.cell(page, -1, 1)).to_have_value("Saw x2")
    expect(page.locator("#headline")).to_contain_text("1 job late, 1 h in all")

    user.paste_table(page, "Job\tSaw\tFamily\nLid\t2\twhite\nBox\t2\tblack\n")
    user.press(page, "Keep my earlier settings")
    expect(page.locator("#setting-hours")).to_have_value("Mon-Fri 8:00-16:00")


def test_every_export_holds_the_schedule_and_names_stay_text(page):
    user.cell(page, 0, 0).fill("=SUM(A1)")
    shop = flowshop.parse(user.export(page, "Problem").read_text(encoding="utf-8"))
    assert [job.name for job in shop.jobs] == ["=SUM(A1)", "2", "3", "4", "5"]
    assert user.exported_json(page, "Result")["value"] == 21
    assert "'=SUM(A1)" in user.export(page, "Table .csv").read_text(encoding="utf-8-sig")
    assert "No order is faster" in user.export(page, "Report").read_text(encoding="utf-8")
    assert "xmlns=" in user.export(page, "Gantt chart .svg").read_text(encoding="utf-8")
    assert user.export(page, "Gantt chart .png").read_bytes().startswith(b"\x89PNG")
    with user.export(page, "Workbook").open("rb") as file:
        book = openpyxl.load_workbook(file)
    kinds = {c.data_type for s in book for row in s for c in row if c.value == "=SUM(A1)"}
    assert kinds == {"s"}
    user.press(page, "Export")
    user.press(page, "Copy for a spreadsheet")
    expect(page.locator("#toast")).to_contain_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()").count("\n") >= 10
    user.paste_table(page, user.TWO_JOBS)
    assert "Forbidden" in user.export(page, "Akers picture .svg").read_text(encoding="utf-8")


def test_paper_has_the_chart_and_the_work_lists_but_no_controls(page):
    user.open_tab(page, "Reasons")
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.get_by_test_id("gantt")).to_be_visible()
    expect(page.locator("#on-paper table")).to_have_count(2)
    expect(page.locator("button:visible")).to_have_count(0)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
