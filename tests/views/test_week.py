"""What a planner reads: why a job is late, the papers for the floor, and names on crowded bars."""

from dataclasses import replace
from datetime import date, datetime

import pytest

from benchmarks import week
from flowshop import Calendar, Job, Machine, Operation, Pin, Shop, evaluate
from flowshop.formats.export.days import loads_by_day
from flowshop.formats.export.timetable import Timetable
from flowshop.model.week import parse_hours
from flowshop.views.gantt import gantt_svg
from flowshop.views.gantt.labels import shorter_names
from flowshop.views.holdups import holdup_texts
from flowshop.views.work_lists import job_sheets_html, work_tables
from tests.views.cases import texts

SAW, ANN = Operation("Saw", 5), {"Ann": 1}
DAYS = Calendar(datetime(2027, 1, 11, 8), parse_hours(week.HOURS))


def in_order(shop):
    return Timetable.of(evaluate(shop, [job.name for job in shop.jobs]))


@pytest.mark.parametrize(
    ("steps", "more", "cause"),
    [
        ([Operation("Saw", 2)], {}, "waits 5 h for the machine Saw"),
        ([Operation("Mill", 2, uses=ANN)], {}, "waits 5 h for the operator Ann"),
        (
            [Operation("Saw", 2)],
            {"release": 3},
            "waits 3 h for its material and 2 h for the machine",
        ),
        ([Operation("Plater", 7)], {}, "spends 7 h outside at Plater"),
        ([Operation("Mill", 2)], {"needs": ["A"]}, "waits 5 h for its part A"),
        ([Operation("Broken", 2)], {}, "waits 3 h for the machine Broken"),
        ([Operation("Mill", 2, pin=Pin(start=3))], {}, "waits 3 h for its pin on Mill"),
        ([Operation("Mill", 1, 4), Operation("Mill", 1)], {}, "must rest 4 h after Mill"),
        ([Operation("Mill", 2)], {}, "never waits"),
    ],
)
def test_a_late_job_is_told_with_what_holds_it_up(steps, more, cause):
    jobs = [Job("A", [replace(SAW, uses=ANN)]), Job("B", steps, due=1, **more)]
    machines = [Machine("Ann"), Machine("Plater", outside=True), Machine("Broken", down=[(1, 4)])]
    (text,) = holdup_texts(in_order(Shop(jobs, machines, unit="h"))).values()
    assert f" late. It {cause}" in text


def test_a_machine_that_waits_for_its_operator_is_not_blamed():
    steps = [replace(SAW, uses=ANN), *[Operation("Mill", 1, uses=ANN)] * 2]
    jobs = [Job(name, [step], due=6) for name, step in zip("ABC", steps, strict=True)]
    assert holdup_texts(in_order(Shop(jobs, [Machine("Ann")]))) == {
        2: "C is 1 late. It waits 6 for the operator Ann."
    }


def test_nights_are_no_cause_of_delay():
    jobs = [
        Job("A", [Operation("Saw", 10)]),
        Job("B", [Operation("Saw", 7)], due=date(2027, 1, 12)),
    ]
    shop = Shop(jobs, [Machine("Spare", down=[(0, 1)])], unit="h", calendar=DAYS)
    assert holdup_texts(in_order(shop)) == {1: "B is 1 h late. It waits 10 h for the machine Saw."}


def test_work_lists_go_by_day_and_say_all_that_the_floor_needs():
    table = in_order(week.shop(20))
    monday, tuesday, *_ = work_tables(table, table.stations[0], 100)
    assert [each.caption for each in (monday, tuesday)] == [
        "Work list: Saw, Mon 11 Jan",
        "Work list: Saw, Tue 12 Jan",
    ]
    line, job = dict(zip(monday.header, monday.rows[0], strict=True)), table.shop.jobs[0]
    assert {title: line[title] for title in ("Job", "Customer", "Part", "Operation", "Start")} == {
        "Job": "WO-2401",
        **job.notes,
        "Operation": "Cut",
        "Start": "08:00",
    }
    assert (line["Setup"], line["Next"]) == (
        f"{job.operations[0].setup} min",
        table.row((0, 1)).place,
    )
    assert (line["Quantity"], line["Due"][-3:]) == (str(job.quantity), "Jan")
    assert texts(job_sheets_html(table), ".//caption")[0] == "Job sheet: WO-2401"


def test_the_load_of_each_day():
    jobs = [Job("A", [Operation("Saw", 10), Operation("Mill", 2)])]
    shop = Shop(jobs, [Machine("Mill", down=[(date(2027, 1, 11),) * 2])], unit="h", calendar=DAYS)
    assert loads_by_day(in_order(shop), 5) == {
        date(2027, 1, 11): {0: 1, 1: None},
        date(2027, 1, 12): {0: 0.25, 1: 0.25},
    }


def test_bars_keep_the_part_of_a_name_that_tells_it_apart():
    forms = shorter_names(["WO-2401/A", "WO-2417/A", "PO-17", "PO-18", "Rush"])
    assert (forms["WO-2401/A"][1:3], forms["WO-2417/A"][-1]) == (["2401", "01"], "2417")
    labels = texts(gantt_svg(in_order(week.shop(30))), ".//*[@class='fs-op']/text")
    assert len(labels) > 30
    assert not [label for label in labels if "…" in label]


def test_many_lags_are_drawn_only_for_the_job_that_is_lit():
    def chart(count):
        jobs = [Job(str(k), [Operation("Saw", 1, 2), SAW]) for k in range(count)]
        return gantt_svg(in_order(Shop(jobs)))

    assert (chart(3).count("fs-when-lit"), chart(20).count("fs-when-lit")) == (0, 20)
