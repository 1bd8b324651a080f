"""A planner's week on the page, from Monday's import to the workbook that comes back.

With FLOWSHOP_PICTURES set to a folder, each step also leaves screenshots there.
"""

import os
from datetime import datetime
from itertools import pairwise
from pathlib import Path

from openpyxl import load_workbook
from playwright.sync_api import expect

from benchmarks import week
from tests.browser import user
from tests.browser.conftest import VIEWPORT
from tests.browser.harness import axe_violations, wait_until_ready, wait_until_settled

ORDERS = int(os.environ.get("FLOWSHOP_ORDERS", "32"))
NOW = "2027-01-12T10:00"
PHONE = {"width": 390, "height": 844}


def look(page, step, selector="#answer"):
    if folder := os.environ.get("FLOWSHOP_PICTURES"):
        for name, size, scheme in [("phone", PHONE, "dark"), ("desk", VIEWPORT, "light")]:
            page.set_viewport_size(size)
            page.emulate_media(color_scheme=scheme)
            page.wait_for_timeout(900)
            page.locator(selector).evaluate("element => element.scrollIntoView()")
            page.screenshot(path=Path(folder, f"{step}-{name}.png"))


def open_export(page, orders):
    files = {"orders.csv": orders, "routings.csv": week.routings()}
    chosen = [{"name": n, "mimeType": "", "buffer": text.encode()} for n, text in files.items()]
    page.set_input_files("input[type=file]", chosen)
    expect(page.locator("#reading")).to_contain_text("How it was read")


def plan(page):
    """By job and step, once the page has settled."""
    wait_until_settled(page)
    steps = {}
    for op in user.exported_json(page, "Result")["operations"]:
        steps.setdefault(op["job"], []).append(op)
    return {(job, k): op for job, ops in steps.items() for k, op in enumerate(ops)}


def times(planned):
    return {key: (op["machine"], op["start_clock"], op["end_clock"]) for key, op in planned.items()}


def moved_share(before, after):
    """Of the operations that wait in both plans, those with another place in their queue."""
    waiting = [key for key, op in before.items() if op["start_clock"] >= NOW and key in after]
    staying = [key for key in waiting if before[key]["machine"] == after[key]["machine"]]
    old, new = (
        sorted(staying, key=lambda key, each=each: (each[key]["machine"], each[key]["start_clock"]))
        for each in (before, after)
    )
    displaced = sum(a != b for a, b in zip(old, new, strict=True))
    return (len(waiting) - len(staying) + displaced) / len(waiting)


def ends(planned):
    return {job: op["end_clock"] for (job, _), op in planned.items()}


def fill_in(page, form, **fields):
    user.press(page, form)
    for label, value in fields.items():
        field = page.locator("#week-form form").get_by_label(label.replace("_", " "))
        is_list = field.first.evaluate("element => element.tagName") == "SELECT"
        field.first.select_option(value) if is_list else field.first.fill(value)
    look(page, f"form-{form}", "#week")
    user.press(page, "Plan again")


def adopt(page):
    wait_until_settled(page)
    user.press(page, "Adopt this plan")
    expect(page.locator("#week")).to_contain_text("This is the current plan")
    return plan(page)


def bar(page, planned, key):
    job = list(dict.fromkeys(name for name, _ in planned)).index(key[0])
    return page.locator(f'#gantt .fs-op[data-job="{job}"][data-step="{key[1]}"]').first


def drag(page, element, across, down=0):
    element.scroll_into_view_if_needed()
    box = element.locator("rect").first.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + across, y + down, steps=4)
    page.mouse.up()


def monday(page):
    open_export(page, week.orders(ORDERS))
    form = page.get_by_role("form", name="Start and working hours")
    form.get_by_label("The plan starts").fill(week.START.replace(" ", "T"))
    look(page, "1-import")
    assert axe_violations(page) == []
    user.press(page, "Plan with these")
    expect(form).to_have_count(0)
    expect(page.locator("#settings-summary")).to_contain_text("Time late in all")
    user.open_settings(page)
    user.set_field(page, "Time limit (s)", "2")
    page.get_by_text("More about the shop").click()
    page.get_by_label("New operator").fill("Ann")
    page.locator("#operator-post").select_option("Mill")
    user.press(page, "+ Operator")
    user.set_field(page, "Works at, Ann", "Mill, Grinder")
    expect(page.get_by_label("Works at, Ann")).to_have_value("Mill, Grinder")
    wait_until_settled(page)
    expect(page.locator("#headline")).to_contain_text("always taking the waiting job")
    look(page, "2-operator", "#setting-machine_details")
    look(page, "3-first-plan")
    planned = adopt(page)
    anns = sorted((op["start"], op["end"]) for op in planned.values() if op["uses"])
    assert len(anns) == sum(op["machine"] in ("Mill", "Grinder") for op in planned.values())
    assert all(before[1] <= after[0] for before, after in pairwise(anns))
    assert all("08:00" <= op["start_clock"][11:16] < "16:00" for op in planned.values())
    return planned


def print_the_papers(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    for text in ["Work list: Ann, Mon 11 Jan", "Customer", "Next"]:
        expect(page.locator("#on-paper")).to_contain_text(text)
    expect(page.locator("#week")).to_be_hidden()
    if folder := os.environ.get("FLOWSHOP_PICTURES"):
        page.pdf(path=Path(folder, "4-papers.pdf"))
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    page.emulate_media(media="null")
    page.evaluate("void (window.print = () => {})")
    user.press(page, "Export")
    user.press(page, "Print a sheet for each job")
    expect(page.locator("#on-paper")).to_contain_text("Job sheet: WO-2401")
    page.evaluate("dispatchEvent(new Event('afterprint'))")


def record_progress(page, planned):
    fill_in(page, "Set now", Now=NOW)
    expect(page.locator("#week")).to_contain_text("Now is Tue 12 Jan 10:00")
    done = sum(op["end_clock"][:16] <= NOW for op in planned.values())
    expect(page.locator("#week")).to_contain_text(f"{done} of {len(planned)} operations are done")
    assert times(plan(page)) == times(planned)
    user.press(page, "Today's list")
    page.locator(".task.running").first.get_by_role("button", name="Done:").click()
    expect(page.locator("#week")).to_contain_text(f"{done + 1} of {len(planned)} operations")
    look(page, "5-today", "#tabs")
    assert axe_violations(page) == []
    after = plan(page)
    (early,) = (key for key in after if times(after)[key] != times(planned)[key])
    assert after[early]["end_clock"][:16] == NOW
    return after


def take_a_rush_order_and_a_breakdown(page, planned):
    wanted = "2027-01-13T12:00"
    fill_in(page, "Rush order", Customer="Brandt", Quantity="10", Wanted_by=wanted)
    expect(page.get_by_test_id("changes")).to_contain_text("New: Rush 1.")
    rushed = plan(page)
    look(page, "6-rush")
    look(page, "6-changes", "#tabs")
    assert axe_violations(page) == []
    assert ends(rushed)["Rush 1"][:16] <= wanted
    assert rushed["Rush 1", 0]["notes"]["Customer"] == "Brandt"
    assert moved_share(planned, rushed) <= 0.15
    begun = [key for key, op in planned.items() if op["start_clock"] < NOW]
    assert all(times(rushed)[key] == times(planned)[key] for key in begun)
    user.press(page, "Best")
    freely = plan(page)
    assert moved_share(planned, freely) > moved_share(planned, rushed)
    assert all(times(freely)[key] == times(planned)[key] for key in begun)
    user.press(page, "Calm")
    rushed = adopt(page)
    assert moved_share(planned, rushed) <= 0.15

    fill_in(page, "Overtime", From="2027-01-12T16:00", Until="2027-01-12T20:00")
    expect(page.get_by_test_id("changes")).to_contain_text("What if")
    assert any(op["end_clock"][11:16] > "16:00" for op in plan(page).values())
    user.press(page, "Throw away")
    expect(page.locator("#week")).to_contain_text("This is the current plan")
    assert times(plan(page)) == times(rushed)

    down = "2027-01-12T12:00", "2027-01-13T09:00"
    fill_in(page, "Breakdown", Machine_or_operator="Drill", From=down[0], Until=down[1])
    expect(page.get_by_test_id("changes")).to_be_visible()
    wait_until_settled(page)
    look(page, "7-breakdown")
    broken = adopt(page)
    starts = (op["start_clock"][:16] for op in broken.values() if op["machine"] == "Drill")
    assert not any(down[0] <= start < down[1] for start in starts)
    return broken


def move_bars(page, planned):
    waiting = [key for key, op in planned.items() if op["start_clock"] > NOW]
    key = max((k for k in waiting if planned[k]["machine"] == "Haas"), key=times(planned).get)
    drag(page, bar(page, planned, key), 0, -200)
    expect(page.locator("#toast")).to_contain_text("Saw cannot do this step")
    drag(page, bar(page, planned, key), -600)
    expect(page.locator("#toast")).to_contain_text("cannot start there so early")
    mazak = next(k for k, op in planned.items() if op["machine"] == "Mazak")
    rows = [bar(page, planned, k).locator("rect").first.bounding_box()["y"] for k in (key, mazak)]
    drag(page, bar(page, planned, key), 30, rows[1] - rows[0])
    expect(page.locator("#chosen")).to_contain_text("pinned")
    moved = plan(page)
    look(page, "8-drag", "#week")
    assert axe_violations(page) == []
    assert moved[key]["machine"] == "Mazak"
    assert moved[key]["start"] > planned[key]["start"]
    assert moved_share(planned, moved) <= 0.15
    page.keyboard.press("Control+Z")
    expect(page.locator("#week")).to_contain_text("This is the current plan")
    assert times(plan(page)) == times(planned)

    bar(page, planned, key).focus()
    for pressed in ["Enter", "Shift+ArrowRight", "Enter"]:
        page.keyboard.press(pressed)
    expect(page.locator("#chosen")).to_contain_text("pinned")
    pinned = adopt(page)
    assert pinned[key]["start"] > planned[key]["start"]
    user.press(page, "Close this card")
    return pinned, key


def promise_a_date(page, planned):
    fill_in(page, "Rush order", Name="Enquiry", Quantity="40")
    expect(page.get_by_test_id("changes")).to_contain_text("New: Enquiry.")
    wait_until_settled(page)
    dues = {job["name"]: job.get("due") for job in user.exported_json(page, "Problem")["jobs"]}
    user.press(page, "When can I promise it?")
    expect(page.get_by_test_id("offer-safe")).to_contain_text("No other order is then later")
    wait_until_settled(page)
    look(page, "9-promise", "#tabs")
    assert axe_violations(page) == []
    page.get_by_test_id("offer-safe").get_by_role("button").click()
    expect(page.locator("#week")).to_contain_text("This is the current plan")
    promised = plan(page)
    due = user.exported_json(page, "Problem")["jobs"][-1]["due"].replace(" ", "T")
    assert ends(promised)["Enquiry"][:16] <= due[:16]
    for job in ends(planned):
        assert ends(promised)[job] <= max(ends(planned)[job], f"{dues[job].replace(' ', 'T')}~")
    return promised


def reopen_the_workbook(page, planned, folder):
    book = load_workbook(user.export(page, "Workbook").rename(folder / "week.xlsx"))
    header, *rows = book["Bench"].values
    line = next(k for k, row in enumerate(rows, 2) if row[header.index("Progress")] is None)
    book["Bench"].cell(line, header.index("Progress") + 1).value = "done"
    book.save(folder / "week.xlsx")
    problem = user.exported_json(page, "Problem")
    user.open_example(page, user.WORKSHOP)
    page.set_input_files("input[type=file]", folder / "week.xlsx")
    expect(page.locator("#reading")).to_contain_text("new progress for 1 operation")
    expect(page.locator("#week")).to_contain_text("This is the current plan")
    assert times(plan(page)) == times(planned)
    reopened = user.exported_json(page, "Problem")
    name = rows[line - 2][header.index("Job")]
    (job,) = (each for each in reopened["jobs"] if each["name"] == name)
    assert datetime.fromisoformat(job["operations"][-1].pop("actual")["end"]) == rows[line - 2][3]
    assert reopened == problem


def paste_the_next_export(page, planned, pin):
    open_export(page, week.orders(ORDERS + 1))
    expect(page.locator("#reading")).to_contain_text(
        f"New: WO-{2401 + ORDERS}. Gone: Rush 1 and Enquiry."
    )
    expect(page.get_by_test_id("changes")).to_contain_text("Gone: Rush 1 and Enquiry.")
    after = plan(page)
    look(page, "10-next-export", "#reading")
    kept = [pin, *(key for key, op in planned.items() if op["start_clock"] < NOW)]
    assert all(times(after)[key][:2] == times(planned)[key][:2] for key in kept if key in after)
    assert all(bool(op["uses"]) == (op["machine"] in ("Mill", "Grinder")) for op in after.values())


def test_a_planner_lives_through_the_week(visit, tmp_path):
    page = visit()
    planned = monday(page)
    print_the_papers(page)
    planned = record_progress(page, planned)
    planned = take_a_rush_order_and_a_breakdown(page, planned)
    planned, pin = move_bars(page, planned)
    planned = promise_a_date(page, planned)
    page.reload()
    wait_until_ready(page)
    expect(page.locator("#week")).to_contain_text("This is the current plan")
    assert times(plan(page)) == times(planned)
    reopen_the_workbook(page, planned, tmp_path)
    paste_the_next_export(page, planned, pin)
