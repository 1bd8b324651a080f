"""From a pasted table or a file to a schedule and its picture."""

import re
from itertools import pairwise

import pytest
from playwright.sync_api import expect

import flowshop
from tests.browser import user
from tests.browser.harness import PATIENCE_MS, wait_until_settled
from tests.shops import public_file
from web.app.state.examples import examples, open_example


def test_szwarcs_table_1_gives_21(page):
    user.paste_table(page, user.TABLE_1)
    user.expect_value(page, 21)
    expect(page.get_by_test_id("status")).to_have_text("optimal")
    expect(page.locator("#order .fs-chip")).to_have_text(["5", "1", "4", "2", "3"])
    expect(page.get_by_test_id("gantt").locator(".fs-op")).to_have_count(10)
    expect(page.get_by_test_id("akers")).to_have_count(0)
    expect(page.get_by_test_id("error")).to_be_hidden()
    expect(page.locator("#announcer")).to_have_text("All done at 21. No order is faster.")
    assert page.locator("input[type=file]").count() == 1


def test_two_jobs_give_18_and_an_akers_path_that_is_linked_to_the_chart(page):
    user.paste_table(page, user.TWO_JOBS)
    user.expect_value(page, 18)
    akers, cursor = page.get_by_test_id("akers"), page.locator("#gantt .fs-cursor")
    expect(akers).to_contain_text("Forbidden")
    expect(cursor).to_have_css("opacity", "0")
    akers.locator("[data-moment='5']").hover()
    expect(cursor).to_have_css("opacity", "1")
    bar = page.locator("#gantt .fs-op[data-job='0'] > rect").first.bounding_box()
    mark = cursor.bounding_box()
    assert mark["x"] + mark["width"] / 2 == pytest.approx(bar["x"] + bar["width"], abs=3)


def test_a_name_with_markup_stays_text_in_every_tab(page):
    name = "R&D <b>ü"
    user.paste_table(page, f'Job\t<i>Saw\tDrill\n{name}\t3\t4\n2"><u>\t5\t2\nC\t1\t1\n')
    expect(user.cell(page, 0, 0)).to_have_value(name)
    expect(page.locator("#order .fs-chip[data-job='0']")).to_have_text(name)
    expect(page.get_by_test_id("gantt")).to_contain_text(name)
    for tab in page.get_by_role("tab").all():
        tab.click()
        assert page.locator("main :is(i, u), main b:text-is('ü')").count() == 0


@pytest.mark.parametrize(
    ("file", "best_known"), [("flowshop/taillard/ta051.txt", 3846), ("jobshop/ft10.txt", 930)]
)
def test_a_benchmark_file_opens_and_gives_a_sound_schedule(page, file, best_known):
    path = public_file(f"{file}")
    page.set_input_files("input[type=file]", path)
    page.wait_for_function(
        "most => +document.querySelector('[data-testid=value]')?.textContent <= most",
        arg=best_known * 1.08,
        timeout=PATIENCE_MS,
    )
    page.evaluate("document.body.dataset.state == 'solving' && window['search-button'].click()")
    wait_until_settled(page)
    result, shop = user.exported_json(page, "Result"), flowshop.read(path)
    user.expect_value(page, result["value"])
    assert result["lower_bound"] <= best_known
    assert max(step["end"] for step in result["operations"]) == result["value"]
    expect(page.get_by_test_id("gantt").locator("svg")).to_be_visible()
    for job in shop.jobs:
        steps = [step for step in result["operations"] if step["job"] == job.name]
        assert [s["end"] - s["start"] for s in steps] == [each.time for each in job.operations]
        assert all(one["end"] <= other["start"] for one, other in pairwise(steps))
    for machine in shop.machines:
        spans = [
            (s["start"], s["end"]) for s in result["operations"] if s["machine"] == machine.name
        ]
        assert all(one[1] <= other[0] for one, other in pairwise(sorted(spans)))


def test_the_page_takes_typing_while_it_searches_and_can_stop_and_go_on(page):
    body, stop = page.locator("body"), page.get_by_role("button", name="Stop", exact=True)
    page.get_by_label("Examples").select_option("first-steps/forty-jobs.json")
    expect(page.locator("#headline")).to_contain_text("Still searching")
    expect(page.locator("#search-plot svg")).to_be_visible()
    user.cell(page, 0, 0).fill("Rush")
    expect(page.locator("#order .fs-chip[data-job='0']")).to_have_text("Rush")
    stop.click()
    expect(body).to_have_attribute("data-state", "done")
    expect(page.locator("#headline")).not_to_contain_text("Still searching")
    stopped_at = int(page.get_by_test_id("value").text_content())
    page.set_viewport_size({"width": 360, "height": 700})
    expect(page.locator("#search-plot svg")).to_have_attribute("width", re.compile(r"^3\d\d$"))
    user.press(page, "Search longer")
    expect(body).to_have_attribute("data-state", "solving")
    stop.click()
    assert int(page.get_by_test_id("value").text_content()) <= stopped_at


@pytest.mark.parametrize(
    "bring",
    [
        """const clipboardData = new DataTransfer(); clipboardData.setData('text/plain', text);
        document.dispatchEvent(new ClipboardEvent('paste', {clipboardData, bubbles: true}))""",
        "box.value = text; box.dispatchEvent(new Event('input', {bubbles: true}))",
        """const chosen = new DataTransfer(); chosen.items.add(new File([text], 'jobs.tsv'));
        file.files = chosen.files; file.dispatchEvent(new Event('change', {bubbles: true}))""",
    ],
    ids=["pasted on the page", "dragged into the box", "chosen as a file"],
)
def test_the_old_answer_is_withdrawn_the_moment_that_a_table_comes(page, bring):
    user.open_example(page, user.WORKSHOP)
    page.get_by_label("Paste a whole table").focus()
    at_once = page.evaluate(
        f"""text => {{
            const box = document.activeElement;
            {bring};
            return [document.body.dataset.state, document.querySelector('[data-testid=value]')]
        }}""",
        user.TABLE_1,
    )
    assert at_once == ["solving", None]
    user.expect_value(page, 21)


def test_a_new_table_drops_the_old_search(page):
    page.get_by_label("Examples").select_option("first-steps/forty-jobs.json")
    expect(page.locator("#search")).to_be_visible()
    user.paste_table(page, user.TABLE_1)
    page.wait_for_timeout(700)  # Long enough for several reports of a search that went on.
    user.expect_value(page, 21)
    expect(page.locator("#search")).to_be_hidden()


@pytest.mark.parametrize("file", examples())
def test_each_example_opens_with_its_explanation(page, file):
    work = open_example(file)
    expected = flowshop.solve(work.shop(), method=work.method, step_limit=5)
    page.get_by_label("Examples").select_option(file)
    expect(page.locator("#work-title")).to_have_text(work.title)
    expect(page.get_by_test_id("gantt").locator("svg")).to_be_visible()
    if expected.status == "optimal" or work.method:
        user.expect_value(page, expected.value)
    page.evaluate("document.body.dataset.state == 'solving' && window['search-button'].click()")
    user.open_tab(page, "Reasons")
    expect(page.get_by_label("What to explain")).to_have_value(examples()[file].explain)
    expect(page.locator("#panel .fs-step")).to_have_count(1)
    if page.get_by_role("button", name="All steps").count():
        user.press(page, "All steps")
        count = re.search(r"Step 1 of (\d+)", page.locator("#panel").text_content())[1]
        expect(page.locator("#panel .fs-step")).to_have_count(int(count))
