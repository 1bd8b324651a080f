"""Shops that need more than a table of times: a row for each step, and the further settings."""

from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import wait_until_settled
from tests.browser.user import cell, cells
from tests.formats.test_benchmark_layouts import FJS
from tests.formats.test_problem_json import FORMAT_2


def exported_problem(page):
    return user.exported_json(page, "Problem")


def test_every_field_is_kept_through_an_edit_a_reload_and_a_link(visit):
    page, original = visit(), FORMAT_2.read_text("utf-8")
    user.open_file(page, "week.json", original)
    expect(cell(page, 0, 2)).to_have_value("Haas or Mazak")
    cell(page, 3, 0).fill("Lid")
    page.keyboard.press("Enter")
    user.open_settings(page)
    page.get_by_label("Name, Plater").fill("Zinc works")
    page.keyboard.press("Enter")
    expect(cell(page, 2, 2)).to_have_value("Zinc works")
    user.press(page, "Share")
    link = page.get_by_label("Share link").input_value()
    assert "#v2." in link
    edited = original.replace("Door", "Lid").replace("Plater", "Zinc works")
    page.reload()
    for opened in (page, visit(link.partition("#")[2])):
        wait_until_settled(opened)
        assert user.export(opened, "Problem").read_text("utf-8") == edited


def test_a_flexible_job_shop_opens_and_gets_another_step(page):
    user.open_file(page, "small.fjs", FJS)
    expect(cell(page, 0, 1)).to_have_value("M1 or M2")
    assert cells(page)[1:] == [
        ["1", "M1 or M2", "3 or 5"],
        ["", "M2", "4"],
        ["2", "M1 or M2", "6 or 2"],
    ]
    cell(page, 2, 1).click()
    user.press(page, "+ Step")
    page.keyboard.type("Pack")
    page.keyboard.press("Tab")
    page.keyboard.type("9")
    assert exported_problem(page)["jobs"][1]["operations"][1] == {"machine": "Pack", "time": 9}


def test_a_plain_table_gets_an_operator_and_downtime_on_request(page):
    user.paste_table(page, "Job\tSaw\tDrill\nA\t3\t4\n")
    expect(page.get_by_role("button", name="Steps", exact=True)).to_have_count(0)
    user.press(page, "More columns")
    page.get_by_role("button", name="Others…").click()
    page.get_by_role("button", name="Operator People").click()
    page.keyboard.type("Ann\n")
    user.open_settings(page)
    if page.locator(".shop-rules").get_attribute("open") is None:
        page.get_by_text("More about the shop").click()
    page.get_by_label("Downtime, Drill").fill("4 to 6")
    page.keyboard.press("Enter")
    problem = exported_problem(page)
    assert problem["jobs"][0]["operations"][0] == {"machine": "Saw", "time": 3, "uses": {"Ann": 1}}
    assert {"name": "Drill", "down": [[4, 6]]} in problem["machines"]
    page.locator("#settings-fold > summary").click()
