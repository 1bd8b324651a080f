"""Editing a shop that uses the fields of format 2."""

import random
from dataclasses import replace

import pytest

from flowshop import InputError, Link, Operation, Pin
from flowshop.formats.fields import DETAILS
from flowshop.formats.problem_json import dump_problem, load_problem
from flowshop.formats.spelling.names import spell_name
from tests.formats.every_field import EVERY_FIELD
from tests.formats.hostile import rich_shop
from tests.web.test_editing import TWO, renamed
from tests.web.works import lines_of
from web.app.markup import sheet
from web.app.markup.settings import settings_html
from web.app.markup.work import head_html, tools_html
from web.app.state import editing, machines, references, shapes
from web.app.state.stored import dump_work, load_work
from web.app.state.work import Work

WORK = Work.of(EVERY_FIELD)
MACHINE, TIME = WORK.columns_of("machine", "duration")
DOOR = WORK.job_rows["Door"]


def with_text_replaced(shop, old, new):
    return load_problem(dump_problem(shop).replace(f'"{old}"', f'"{new}"'))


def test_any_shop_is_saved_and_opened_unchanged():
    for seed in range(150):
        shop = rich_shop(random.Random(seed))
        work = load_work(dump_work(Work.of(shop)), "It")
        assert work.shop() == shapes.retyped(work, "steps").shop() == shop


@pytest.mark.parametrize("job", ["Frame", "Door", "Cabinet"])
def test_needs_and_links_follow_a_renamed_job(job):
    work = renamed(WORK, (WORK.job_rows[job][0], 0), "Top, step 2")
    assert work.shop() == with_text_replaced(EVERY_FIELD, job, "Top, step 2")


@pytest.mark.parametrize("machine", EVERY_FIELD.machine_index)
def test_all_that_names_a_machine_follows_its_new_name(machine):
    work = machines.renamed(WORK, machine, "This or that")
    assert work.shop() == with_text_replaced(EVERY_FIELD, machine, "This or that")


def test_renaming_or_removing_any_job_leaves_a_sound_shop():
    for seed in range(150):
        shop = rich_shop(random.Random(seed))
        work, old = Work.of(shop), shop.jobs[0].name
        there = renamed(work, (0, 0), "Novel")
        assert there.shop().jobs[0].name == "Novel"
        assert renamed(there, (0, 0), work.text((0, 0)) or spell_name(old)).shop() == shop
        if len(shop.jobs) > 1:
            left = references.without_job(work, 0).shop()
            assert [job.operations for job in left.jobs] == [j.operations for j in shop.jobs[1:]]
            assert left.links == tuple(x for x in shop.links if old not in (x.from_[0], x.to[0]))


def test_a_removed_machine_takes_its_steps_choices_and_uses_along():
    shop = machines.removed(machines.removed(WORK, "Setter"), "Mazak").shop()
    frame, door, cabinet = (job.operations for job in shop.jobs)
    assert (frame[0].machine, frame[0].setup, frame[0].uses) == ("Haas", 1.25, {})
    assert ([step.machine for step in door], cabinet) == (
        ["Paint", "Haas"],
        (Operation("Haas", 2),),
    )
    assert shop.links == (Link(("Door", 2, "end"), ("Cabinet", 1, "start"), -1, 400),)
    assert door[0].pin == Pin("Paint", EVERY_FIELD.jobs[1].operations[1].pin.start)
    with pytest.raises(InputError, match="Frame has run on Haas"):
        machines.removed(WORK, "Haas")


def test_a_link_follows_its_step_as_others_come_and_go():
    longer = renamed(editing.with_row(WORK, DOOR[1]), (DOOR[1], MACHINE), "Haas")
    assert renamed(longer, (DOOR[1], TIME), "2").shop().links[0].from_ == ("Door", 4, "end")
    shorter = references.without_row(WORK, DOOR[0]).shop()
    assert shorter.links[0].from_ == ("Door", 2, "end")
    assert shorter.jobs[1] == replace(
        EVERY_FIELD.jobs[1], operations=EVERY_FIELD.jobs[1].operations[1:]
    )
    assert references.without_row(WORK, DOOR[2]).shop().links == ()


def test_details_of_a_machine_follow_its_heading():
    work = machines.with_detail(editing.with_detail(TWO, "setup")[0], "A", "down", "2 to 5")
    work = renamed(editing.with_block(work, (0, 2), [["9"]]), (-1, 1), "Saw")
    assert lines_of(work)[0] == "Job|Saw|Setup on Saw|B|Setup on B"
    assert (work.shop().machines[0].down, work.shop().jobs[0].operations[0].setup) == (((2, 5),), 9)
    assert [m.name for m in references.without_column(work, 1).shop().machines] == ["B"]


@pytest.mark.parametrize("role", DETAILS)
def test_an_empty_column_changes_nothing(role):
    work, column = editing.with_detail(shapes.retyped(TWO, "steps"), role)
    assert work.grid.columns[column].role == role
    assert work.shop() == TWO.shop()


def test_a_shape_that_would_lose_something_is_refused():
    with pytest.raises(InputError, match="needs a row for each step"):
        shapes.retyped(WORK, "routes")


def test_a_plain_table_shows_nothing_of_this_unasked():
    shown = head_html(TWO, can_undo=False, can_redo=False) + tools_html(TWO)
    assert "Step" not in shown
    assert '<details class="shop-rules">' in settings_html(TWO)
    assert '<details class="shop-rules" open' in settings_html(WORK)


def test_names_stay_text():
    work = Work.of(
        with_text_replaced(with_text_replaced(EVERY_FIELD, "Door", "<i>"), "Haas", "<i>")
    )
    part = sheet.Viewport(range(len(work.grid.rows)), range(1, len(work.grid.columns)))
    for html in (sheet.sheet_html(work, sheet.column_widths(work), part), settings_html(work)):
        assert "&lt;i&gt;" in html
        assert "<i>" not in html
