"""An exported workbook opens again as the same shop and plan, with the progress typed into it."""

import io
from datetime import datetime
from pathlib import Path
from random import Random

import pytest
from openpyxl import load_workbook

import flowshop
from benchmarks import week
from flowshop import Actual, InputError, solve
from flowshop.cli import main
from flowshop.formats import Options, Source
from flowshop.formats.export.workbook import schedule_xlsx
from flowshop.formats.sources import interpret
from flowshop.model.plan import Plan
from tests.views.cases import every_field, named
from tests.wide_shops import random_wide_shop


@pytest.fixture(scope="module")
def monday():
    return solve(week.shop(6), step_limit=5)


def reopened(result, *typed, **options):
    """`typed` are (sheet, row, column's title, value)."""
    book = load_workbook(io.BytesIO(schedule_xlsx(result)))
    for sheet, row, title, value in typed:
        book[sheet].cell(row, next(book[sheet].values).index(title) + 1).value = value
    book.save(file := io.BytesIO())
    return interpret([Source("week.xlsx", file.getvalue())], Options(**options))


def first_on(result, machine):
    return min((op for op in result.operations if op.machine == machine), key=lambda op: op.start)


def test_any_shop_comes_back_whole():
    shops = [every_field(), named(["R&D <b>ü ", " =1"], ["flowshop.plan"])]
    shops += (random_wide_shop(Random(seed)) for seed in range(25))
    for result in (solve(shop, step_limit=30) for shop in shops):
        if result.found:
            reading = reopened(result)
            assert reading.shop == result.shop
            assert (
                reading.plan.operations() == Plan.of(result.problem, result.schedule).operations()
            )


def test_progress_is_read_from_the_work_lists_and_the_schedule(monday):
    first, ended = first_on(monday, "Saw"), datetime(2027, 1, 11, 9, 40)
    reading = reopened(
        monday,
        ("Saw", 2, "Progress", "x"),
        ("Schedule", 3, "Finished", ended),
        ("Saw", 3, "Pieces done", 2),
    )
    jobs = {job.name: job for job in reading.shop.jobs}
    cut, second, third, *_ = jobs[first.job].operations
    assert cut.actual == Actual(machine="Saw", start=first.start_clock, end=first.end_clock)
    assert (second.actual.end, third.actual, reading.shop.now) == (ended, None, ended)
    assert [s.actual.done for j in jobs.values() if (s := j.operations[0]).actual].count(2) == 1
    assert "new progress for 3 operations" in reading.summary

    again = solve(reading.shop, keep=reading.plan, step_limit=0)
    assert reopened(again).shop == again.shop
    taken_back = reopened(again, ("Saw", 2, "Progress", None)).shop
    assert taken_back.jobs[taken_back.job_index[first.job]].operations[0].actual is None


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ([("Saw", 2, "Progress", "soon")], "Cell .2 of sheet 'Saw': 'soon' is neither done nor"),
        ([("Saw", 2, "Finished", "9:30")], "has no date"),
        ([("Saw", 2, "Pieces done", -1)], "Cell .2 of sheet 'Saw'"),
        ([("Saw", 2, "Progress", "done"), ("Schedule", 2, "Progress", "running")], "differ"),
        ([("Saw", 2, "Progress", "done"), ("Saw", 2, "Job", "Other")], "names no job and step"),
        (
            [("Saw", 2, "Progress", "done"), ("Saw", 2, "Started", "2027-02-01 8:00")],
            "after its end",
        ),
        ([("flowshop.plan", 1, "1", "2")], "newer version"),
        ([("flowshop.plan", 2, "1", "|{|")], "hidden sheet"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(monday, typed, words):
    with pytest.raises(InputError, match=words):
        reopened(monday, *typed)


def test_a_sheet_that_is_asked_for_is_read_as_a_table(monday):
    assert reopened(monday, sheet="Schedule").plan is None


def test_the_command_and_the_library_keep_a_workbook_s_plan(monday, tmp_path, capsys):
    flowshop.write(monday, path := tmp_path / "week.xlsx")
    assert flowshop.read_plan(path) == Plan.of(monday.problem, monday.schedule)
    assert main(["solve", str(path), "--step-limit", "0"]) == 0
    assert "Beside the earlier plan: Nothing changes." in capsys.readouterr().out


def test_a_workbook_of_format_1_opens_for_good():
    path = Path(__file__).parent / "workbooks" / "exported-1.xlsx"
    plan = flowshop.read_plan(path)
    assert [len(slots) for slots in plan.jobs.values()] == [5, 5]
    assert min(slots[0].start for slots in plan.jobs.values()) == datetime(2027, 1, 11, 8)
