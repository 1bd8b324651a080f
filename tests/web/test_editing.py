"""Changes to the table, and what follows from them."""

import random
from dataclasses import replace

import pytest

from flowshop import InputError
from tests.shops import EXTRAS, random_shop
from tests.web.works import lines_of, work_of
from web.app.state import changeovers, editing, importing, machines, pasting, references, shapes
from web.app.state.work import Work

TWO = work_of("Job|A|B", "1|3|4", "2|5|2")
LINKED = work_of(
    "Job|Saw|Lag after Saw|Paint|After",
    "1|3|1|4|",
    "2|5||2|1",
    "3|1||1|1, 2",
    changeovers="Job changeovers on Saw\nFrom \\ to\t1\t2\n1\t0\t1\n2\t2\t0\n",
)


def renamed(work, cell, text):
    return references.after_typing(editing.with_block(work, cell, [[text]]), cell, work.text(cell))


def test_a_time_in_a_blank_row_makes_a_job_with_a_free_name():
    work = editing.with_block(work_of("Job|A", "2|1"), (1, 1), [["7"], ["8"]])
    assert lines_of(work)[1:] == ["2|1", "3|7", "4|8"]
    assert lines_of(editing.with_block(work_of("Job|A", "Door|1"), (1, 1), [["7"]]))[2] == "Job 2|7"


def test_new_machines_follow_the_naming_and_stand_before_the_optional_columns():
    assert lines_of(editing.with_machine(TWO)[0])[0] == "Job|A|B|C"
    work, column = editing.with_machine(LINKED)
    assert (column, lines_of(work)[2]) == (4, "2|5||2||1")
    assert work.shop().jobs == LINKED.shop().jobs


def test_lags_are_offered_between_machines_and_go_with_their_machine():
    work, column = editing.with_detail(editing.with_machine(TWO)[0], "lag")
    assert (column, lines_of(work)[0]) == (2, "Job|A|Lag after A|B|Lag after B|C")
    assert lines_of(editing.without_column(work, 1))[0] == "Job|B|Lag after B|C"


def test_after_and_changeovers_follow_a_renamed_job():
    shop = renamed(LINKED, (0, 0), "Base, large").shop()
    assert shop.jobs[2].after == ("Base, large", "2")
    assert shop.machines[0].setups["Base, large"] == {"Base, large": 0, "2": 1}


def test_a_name_that_is_taken_moves_no_references():
    assert lines_of(renamed(LINKED, (0, 0), "2"))[3] == "3|1||1|1, 2"


def test_lags_and_changeovers_follow_a_renamed_machine():
    work = renamed(LINKED, (-1, 1), "Big saw x2")
    saw = work.shop().machines[0]
    assert (saw.name, saw.count, saw.setups["2"]["1"]) == ("Big saw", 2, 2)
    assert work.grid.columns[2].title == "Lag after Big saw"


def test_a_removed_job_or_machine_leaves_nothing_that_refers_to_it():
    shop = references.without_job(LINKED, 0).shop()
    assert [job.after for job in shop.jobs] == [(), ("2",)]
    assert shop.machines[0].setups == {"2": {"2": 0}}
    assert [m.name for m in references.without_column(LINKED, 1).shop().machines] == ["Paint"]


@pytest.mark.parametrize("seed", range(30))
def test_times_and_routes_are_the_same_shop(seed):
    shop = random_shop(random.Random(seed), 4, 3, extras=EXTRAS)
    routes = shapes.retyped(editing.with_row(Work.of(shop), 1), "routes")
    assert routes.columns_of("route")
    assert routes.shop() == shop
    assert shapes.retyped(routes, "times").shop() == shop


def test_machines_that_are_not_in_alphabetical_order_keep_theirs():
    work = work_of("Job|B|A", "1|3|4", "2|-|2")
    assert shapes.retyped(shapes.retyped(work, "routes"), "times").shop() == work.shop()


@pytest.mark.parametrize("shape", ["times", "routes", "steps"])
def test_identical_machines_are_set_in_any_shape(shape):
    work = machines.with_count(shapes.retyped(TWO, shape), "B", 3)
    assert [machine.count for machine in work.shop().machines] == [1, 3]
    assert machines.machine_counts(machines.with_count(work, "B", 1)) == {"A": 1, "B": 1}


def test_a_matrix_is_added_filled_and_removed():
    text = changeovers.with_matrix("", "Job", "B", ["1", "2"])
    text = changeovers.with_times(text, 0, (1, 1), [["", "6"], ["7"]])
    shop = TWO.with_settings(replace(TWO.settings, changeovers=text)).shop()
    assert [m.setups for m in shop.machines] == [{}, {"1": {"2": 6}, "2": {"1": 7, "2": 0}}]
    assert changeovers.without_matrix(text, 0) == ""


@pytest.mark.parametrize(
    ("cell", "text", "whole"),
    [
        ((0, 0), "3\t4\n5\t2", True),
        ((-1, 0), "Job,A\nDoor,2", True),
        ((1, 1), "Job\tA\nDoor\t2", True),
        ((1, 1), '{"format": 1,\n"jobs": []}', True),
        ((0, 0), "Door\nGate\n", False),
        ((0, 1), "3\t4\n5\t2", False),
        ((0, 1), "1,5\n2,5", False),
        ((1, 0), "Door\t4\t1\nGate\t2\t2", False),
        ((-1, 1), "Saw\tDrill\n1\t2", False),
    ],
)
def test_a_paste_is_a_block_or_a_whole_table(cell, text, whole):
    assert pasting.is_whole_table(TWO, cell, text) == whole


@pytest.mark.parametrize(
    ("work", "cell", "text", "lines"),
    [
        (TWO, (1, 2), "7\t8\r\n9\t1\r\n", ["Job|A|B|C", "1|3|4", "2|5|7|8", "3||9|1"]),
        (TWO, (0, 1), "1,5\n2,5", ["Job|A|B", "1|1,5|4", "2|2,5|2"]),
        (TWO, (0, 1), "1 2\n3 4", ["Job|A|B", "1|1|2", "2|3|4"]),
        (TWO, (-1, 1), "Saw\tDrill", ["Job|Saw|Drill", "1|3|4", "2|5|2"]),
        (
            editing.blank("routes"),
            (2, 1),
            "A5 B2\nB1, A3",
            ["Job|Route", "", "", "1|A5 B2", "2|B1, A3"],
        ),
    ],
)
def test_a_block_fills_the_cells_from_its_corner(work, cell, text, lines):
    assert lines_of(pasting.with_paste(work, cell, text)) == lines


@pytest.mark.parametrize("after", ["12a\nb", "a\nb12", "1a\nb2", "a\nb"])
def test_a_paste_is_told_from_what_the_field_held(after):
    assert pasting.inserted("12", after) == "a\nb"


def read(text, replaced=TWO):
    return importing.read(importing.origin_of(importing.pasted(text), replaced))


def test_a_table_with_a_fault_is_a_draft_until_it_is_mended():
    draft = read("Job,A,B\n1,3,4\n2,-5,2\n")
    with pytest.raises(InputError) as fault:
        draft.shop()
    assert draft.text(fault.value.cell) == "-5"
    assert importing.settled(draft).draft
    assert importing.settled(editing.with_block(draft, fault.value.cell, [["5"]])) == TWO


def test_earlier_settings_are_offered_and_fill_only_what_is_open():
    earlier = work_of("Job|A", "1|1", name="Week 1", unit="h", start="2027-01-04 8:00")
    fresh = read("Job,Saw (min)\nDoor,3\n", earlier)
    assert fresh.settings.start == ""
    kept = importing.with_earlier_settings(fresh).settings
    assert (kept.name, kept.unit, kept.start) == ("", "min", "2027-01-04 8:00")
