"""The answer for a shop with choices, operators and downtime, and for one without a schedule."""

from dataclasses import replace
from random import Random

from playwright.sync_api import expect

from flowshop import Job, Operation, Shop
from flowshop.formats.problem_json import dump_problem
from tests.browser import user
from tests.browser.harness import axe_violations, wait_until_settled
from tests.views.cases import needs_overtaking, overbooked


def open_shop(page, shop):
    user.open_file(page, "shop.json", dump_problem(shop))
    expect(page.locator("#work-title")).to_have_text(shop.name)


def test_the_gearbox_week_is_proved_drawn_listed_and_checked(page):
    user.open_example(page, "shops/gearbox-week.json")
    expect(page.get_by_test_id("status")).to_have_text("optimal")
    expect(page.locator("#headline")).to_contain_text(
        "Wed 13 Jan 14:30, 54 h 30 min after the start"
    )
    for text in ["Setter", "Closed", "Outside", "Deadline", "Tue 12 Jan"]:
        expect(page.get_by_test_id("gantt")).to_contain_text(text)
    panel = page.get_by_role("tabpanel")
    user.open_tab(page, "Times")
    expect(panel.locator("tr", has_text="Cut teeth")).to_contain_text("Setter")
    assert axe_violations(page) == []
    user.press(page, "Work lists")
    expect(panel).to_contain_text("Work list: Setter")
    user.open_tab(page, "Two jobs")
    expect(panel).to_contain_text("cannot show that this shop has a choice of machines")
    user.open_tab(page, "Check my answer")
    verdict = page.locator("#verdict").text_content()
    assert verdict.startswith("Yours gives")
    user.press(page, "An order per machine")
    expect(page.locator("#outcome")).to_contain_text("the machine that lists its job")
    expect(page.locator("#verdict")).to_contain_text("Yours gives")
    operations = user.exported_json(page, "Result")["operations"]
    assert (operations[0]["uses"], operations[0]["notes"]) == ({"Setter": [1]}, {"Order": "4720"})


def test_a_shop_without_a_schedule_says_why_and_offers_to_let_jobs_overtake(page):
    open_shop(page, replace(overbooked(), name="Overbooked"))
    wait_until_settled(page)
    expect(page.locator("body")).to_have_attribute("data-state", "done")
    expect(page.get_by_test_id("status")).to_have_text("infeasible")
    expect(page.get_by_test_id("reason")).to_contain_text("Gate and <Door> cannot both meet")
    expect(page.locator("#answer button:visible")).to_have_text(["Check this proof"])
    expect(page.locator("#answer svg:visible")).to_have_count(0)
    assert axe_violations(page) == []
    assert len(user.exported_json(page, "Result")["demands"]) == 2
    user.press(page, "Export")
    page.get_by_role("button", name="Gantt chart .svg").click()
    expect(page.locator("#toast")).to_contain_text("There is no schedule")

    open_shop(page, replace(needs_overtaking(), name="Line"))
    expect(page.locator("#headline")).to_contain_text("with one job order on all machines")
    user.press(page, "Let jobs overtake")
    user.expect_value(page, 11)
    chart = page.get_by_test_id("gantt")
    assert chart.locator("svg").bounding_box()["width"] > chart.bounding_box()["width"] - 2


def test_a_search_that_has_found_nothing_says_so_and_can_go_on(page):
    """Even times cannot fill the odd gap before the pin, but a search cannot see that."""
    rng = Random(1)
    times = [2 * rng.randint(10**4, 10**5) for _ in range(40)]
    half = sum(times) // 2 | 1
    jobs = [Job(f"J{k}", [Operation("M", t)], deadline=sum(times) + 1) for k, t in enumerate(times)]
    pinned = Job("Pinned", [Operation("M", 1, pin={"start": half})])
    open_shop(page, Shop([*jobs, pinned], name="Tight", any_order=True))
    expect(page.locator("#headline")).to_contain_text("Looking for a first schedule")
    user.press(page, "Stop")
    expect(page.locator("body")).to_have_attribute("data-state", "done")
    expect(page.get_by_test_id("status")).to_have_text("unknown")
    expect(page.get_by_test_id("reason")).to_contain_text("loosen a deadline")
    user.press(page, "Search longer")
    expect(page.locator("#search")).to_contain_text("Searching for")
    user.open_example(page, user.WORKSHOP)
    user.expect_value(page, 43)
    expect(page.get_by_test_id("gantt").locator("svg")).to_be_visible()
