"""Anyone's table on the page: what comes of it, and the questions that it leaves open."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import axe_violations, wait_until_ready, wait_until_settled
from tests.formats.cases import CASES, FAULTY_CELL

TWO_SAWS = "Job,Machine,Time\nA,Saw 1,5\nB,Saw-1,4\n"
WORKBOOKS = Path(__file__).parents[1] / "formats" / "workbooks"


def questions(page):
    return page.get_by_role("group", name="Open questions")


def check_outcome(page, case):
    if "error" in case:
        expect(page.get_by_test_id("error")).to_contain_text(FAULTY_CELL)
    elif "names" in case:
        said = page.locator("#reading, #questions, #error").all_inner_texts()
        assert case["names"] in " ".join(said)
    elif "ends" in case:
        operations = user.exported_json(page, "Result")["operations"]
        assert max(each["end_clock"] for each in operations) == case["ends"]
    else:
        user.expect_value(page, case["makespan"])


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_everyday_inputs_have_their_known_values_pasted_and_opened(page, case):
    user.paste_table(page, case["text"])
    check_outcome(page, case)
    user.open_file(page, case["file"], case["text"])
    wait_until_settled(page)
    check_outcome(page, case)


def test_a_question_stands_above_the_headline_until_it_is_answered(visit):
    page = visit()
    user.paste_table(page, TWO_SAWS)
    user.expect_value(page, 5)
    question, headline = questions(page).bounding_box(), page.locator("#headline").bounding_box()
    assert 0 <= headline["y"] - question["y"] - question["height"] < 40
    assert axe_violations(page) == []

    user.press(page, "Looks right")
    expect(questions(page)).to_be_visible()
    assert "Open question: " in user.export(page, "Report").read_text("utf-8")
    page.reload()
    wait_until_ready(page)
    user.press(page, "one machine")
    user.expect_value(page, 9)
    expect(questions(page)).to_have_count(0)
    user.press(page, "Undo")
    user.expect_value(page, 5)
    expect(questions(page)).to_be_visible()


def test_confirming_an_answer_keeps_the_changes_made_since(page):
    user.paste_table(page, TWO_SAWS)
    user.cell(page, 0, 1).fill("7")
    user.expect_value(page, 7)
    expect(questions(page)).to_be_visible()
    user.press(page, "two machines")
    expect(questions(page)).to_have_count(0)
    user.expect_value(page, 7)


def test_the_stricter_meaning_of_a_heading_is_one_click_away(page):
    user.paste_table(page, "Job,Saw,Drill,After\nA,2,5,\nB,3,1,A\n")
    user.expect_value(page, 8)
    expect(questions(page)).to_have_count(0)
    user.press(page, "be wholly finished")
    user.expect_value(page, 11)

    user.paste_table(page, "Job,Saw,Priority\nA,2,1\nB,3,2\nC,1,3\n")
    user.press(page, "1 is the most urgent")
    expect(user.cell(page, 0, 2)).to_have_value("3")


def test_a_typed_after_without_effect_is_pointed_out(page):
    user.paste_table(page, "Job,Saw,Drill,After\nA,2,-,\nB,1,4,A\n")
    user.cell(page, 1, 1).fill("-")
    user.expect_value(page, 4)
    expect(page.locator("#advice")).to_contain_text("A and B")
    user.press(page, "Wait until they are finished")
    user.expect_value(page, 6)


def test_orders_and_routings_open_as_two_files(page):
    files = {
        "orders.csv": "Order,Part,Qty,Customer\nW1,Pin,10,Acme\nW2,Pin,5,Bolt\n",
        "routings.csv": "Part,Op,Work centre,Setup,Run\nPin,10,Saw,5,1\nPin,20,Drill,0,2\n",
    }
    page.set_input_files(
        "input[type=file]",
        [{"name": name, "mimeType": "", "buffer": text.encode()} for name, text in files.items()],
    )
    user.expect_value(page, 45)
    user.open_tab(page, "Times")
    with_notes = user.export(page, "Report").read_text(encoding="utf-8")
    assert "Acme" in with_notes


def test_data_that_is_not_understood_lands_in_the_grid(page):
    user.paste_table(page, '[{"what": "A", "how long": "soon"}, {"what": "B", "how long": "?"}]')
    expect(page.get_by_test_id("error")).to_contain_text("No times were found")
    assert ["A", "soon"] in user.cells(page)
    expect(page.get_by_text("Change what a column holds")).to_be_visible()


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_workbooks_give_the_table_of_the_xlsx(page, kind):
    tables = []
    for each in ("xlsx", kind):
        user.open_example(page, user.WORKSHOP)
        page.set_input_files("input[type=file]", WORKBOOKS / f"plan.{each}")
        expect(page.locator("#reading")).to_contain_text("2 jobs, 4 machines")
        tables.append(user.cells(page))
    assert tables[0] == tables[1]
