"""Accessibility of the states that planners, and visitors with bad luck, come to."""

import pytest
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import faults_of_states, wait_until_settled
from tools.page_python import run_python

ORDERS = "Job,Saw (h),Drill (h),Due\nA,5,2,2027-01-12\nB,4,6,2027-01-11\nC,3,3,2027-01-13\n"
UNCLEAR_DATES = "Job,Saw (h),Due\nA,5,01/02/2027\nB,4,02/03/2027\n"


def planners_states(page):
    user.paste_table(page, ORDERS)
    yield "the question of working hours"
    user.press(page, "Plan with these")
    expect(page.locator("#questions form")).to_have_count(0)
    user.open_settings(page)
    page.get_by_text("More about the shop").click()
    page.get_by_label("New operator").fill("Ann")
    user.press(page, "+ Operator")
    user.press(page, "+ Link")
    user.press(page, "More columns")
    page.get_by_role("button", name="Others…").click()
    yield "steps, rarer columns, machines, an operator and a link"
    user.press(page, "Remove link 1")
    page.locator("#settings-fold > summary").click()
    user.press(page, "Remove")
    wait_until_settled(page)
    user.open_tab(page, "Times")
    user.press(page, "Job sheets")
    yield "removals and job sheets"
    user.press(page, "Adopt this plan")
    for form in ("Set now", "Rush order", "Breakdown", "Overtime"):
        user.press(page, form)
        yield form
    user.press(page, "Plan again")
    wait_until_settled(page)
    page.locator("#gantt .fs-op").first.press("Enter")
    yield "a what-if, and a chosen bar"
    user.open_tab(page, "Promise a date")
    user.press(page, "When can I promise it?")
    expect(page.get_by_test_id("offer-safe")).to_be_visible()
    wait_until_settled(page)
    yield "a promise"
    user.open_tab(page, "What limits me")
    yield "loads by day"


def unlucky_states(page):
    user.open_example(page, user.WORKSHOP)
    user.paste(page, "7\t8\n9\t1\n", into=user.cell(page, 0, 1))
    expect(page.locator("#sheet-note")).to_contain_text("Pasted into the cells")
    user.open_tab(page, "Check my answer")
    page.locator("#attempt").fill("Nobody")
    expect(page.get_by_role("button", name="Start again")).to_be_visible()
    user.press(page, "Share")
    link = page.get_by_label("Share link").input_value()
    yield "a pasted block, and an order that cannot be read"
    user.open_settings(page)
    page.get_by_label("Method").select_option("johnson")
    page.locator("#settings-fold > summary").click()
    expect(page.get_by_role("button", name="Choose the method for me")).to_be_visible()
    yield "a method that does not apply"
    user.paste_table(page, UNCLEAR_DATES)
    yield "a question without which nothing can be read"
    page.goto(link)
    expect(page.locator("#banners")).to_contain_text("shared problem")
    yield "a shared problem"
    page.goto(link[:-20])
    expect(page.locator("#banners .warning")).to_be_visible()
    run_python(page, "from web.app.tasks import guarded; guarded(int, 'a fault')")
    yield "a link that is cut off, and a fault of our own"


@pytest.mark.parametrize("states", [planners_states, unlucky_states])
@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (360, "dark")])
def test_every_state_passes_axe_and_fits_the_screen(visit, states, width, scheme):
    visit.allow("a fault")
    assert faults_of_states(visit(), states, width, scheme) == {}
