import csv
import io
import json
import sys
from dataclasses import replace
from datetime import datetime

import pytest
from openpyxl import load_workbook

from flowshop import FlowshopError, Job, Machine, Operation, Shop, flow_shop, solve
from flowshop.formats.export.delimited import schedule_csv, schedule_tsv
from flowshop.formats.export.png import svg_to_png
from flowshop.formats.export.result_json import result_json
from flowshop.formats.export.workbook import schedule_xlsx
from flowshop.views.gantt import gantt_svg
from tests.views.cases import (
    HOSTILE,
    every_field,
    mixed_results,
    named,
    print_shop,
    timetable,
    typed,
)

PLAIN_COLUMNS = ["Job", "Step", "Machine", "Start", "End", "Time"]
FORMULAS = ["=SUM(A1)", "+1", "-1", "@x", " =1", "\t=1", "#N/A", "a;=1"]


def workbook(result):
    return load_workbook(io.BytesIO(schedule_xlsx(result)))


def test_json_has_exactly_the_published_fields():
    assert json.loads(result_json(solve(flow_shop([[0.3, 0.2], [0.1, 0.4]])))) == {
        "format": 1,
        "objective": "makespan",
        "value": 0.7,
        "lower_bound": 0.7,
        "status": "optimal",
        "scope": "any-order",
        "method": "johnson",
        "order": ["2", "1"],
        "operations": [
            {"job": "1", "machine": "M1", "start": 0.1, "end": 0.4},
            {"job": "1", "machine": "M2", "start": 0.5, "end": 0.7},
            {"job": "2", "machine": "M1", "start": 0, "end": 0.1},
            {"job": "2", "machine": "M2", "start": 0.1, "end": 0.5},
        ],
    }


def test_json_adds_units_and_clock_times_where_they_exist():
    twins = replace(named("AB", ["Saw"]), machines=[Machine("Saw", count=2)])
    answer = json.loads(result_json(typed(twins)))
    assert (answer["order"], [o["unit"] for o in answer["operations"]]) == (None, [1, 2])
    last = json.loads(result_json(typed(print_shop())))["operations"][-1]
    assert last["end_clock"] == "2026-03-09T09:30:00"


def test_csv_and_tsv_hold_every_operation():
    for result in mixed_results(20):
        expected = sorted((o.job, o.machine, str(o.start), str(o.end)) for o in result.operations)
        for write, separator in ((schedule_csv, ","), (schedule_tsv, "\t")):
            rows = csv.DictReader(io.StringIO(write(result)), delimiter=separator)
            assert sorted((r["Job"], r["Machine"], r["Start"], r["End"]) for r in rows) == expected


def test_formulas_stay_text_in_csv():
    text = schedule_csv(typed(named([*FORMULAS, 'A-1, "b"\nc'], ["=M"])))
    _, *rows = csv.reader(io.StringIO(text))
    assert [row[0] for row in rows] == [
        *("'=SUM(A1)", "'+1", "'-1", "'@x", "' =1", "' =1", "#N/A", "a;'=1"),
        'A-1, "b" c',
    ]
    assert rows[0][2] == "'=M"


def test_formulas_stay_text_in_every_sheet():
    book = workbook(typed(replace(named([*FORMULAS, HOSTILE], ["=M", HOSTILE]), name="=1+1")))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n"}
    assert [cell.value for cell in book["Jobs"]["A"]][1:-1] == FORMULAS


def test_a_workbook_has_its_views_work_lists_and_real_dates():
    book = workbook(typed(print_shop()))
    views = ["Summary", "Schedule", "In and out", "Jobs", "Machines"]
    assert book.sheetnames == [*views, "Print", "Bind", "flowshop.plan"]
    start, end = datetime(2026, 3, 6, 10, 30), datetime(2026, 3, 6, 16)
    assert list(book["Print"].values)[2][:9] == (
        2,
        "Flyers",
        start,
        end,
        300,
        30,
        datetime(2026, 3, 6),
        "Bind",
        1,
    )
    assert list(book["Jobs"].values)[2][3:] == (datetime(2026, 3, 6), 90)


def test_sheet_titles_are_legal_and_distinct():
    machines = ["jobs", "History", "a/b", "a:b", "'", "x" * 40, "x" * 41, "🪑" * 20, "Bob's"]
    assert workbook(typed(named("A", machines))).sheetnames[5:-1] == [
        *("jobs (2)", "History (2)", "a b", "a b (2)", "Machine"),
        *("x" * 31, "x" * 27 + " (2)", "🪑" * 15, "Bob's"),
    ]


def test_png_is_twice_the_size_of_the_chart():
    png = svg_to_png(gantt_svg(timetable(print_shop()), width=476, standalone=True))
    assert png.startswith(b"\x89PNG")
    assert int.from_bytes(png[16:20]) == 1000


def test_png_without_its_package_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "resvg_py", None)
    with pytest.raises(FlowshopError, match="pip install resvg-py"):
        svg_to_png("<svg/>")


def test_json_adds_operators_names_and_notes_where_a_shop_has_them():
    first, second, *_ = json.loads(result_json(solve(every_field())))["operations"]
    assert (first["machine"], first["uses"], first["name"]) == ("Haas", {"Setter": [1, 2]}, "Turn")
    assert first["notes"] == {"Customer": "R&D <b>ü", "Program": "O4711"}
    assert (second["uses"], second["name"], list(second["notes"])) == ({}, "", ["Customer"])
    assert "unit" not in first


def test_csv_of_a_plain_shop_has_just_the_published_columns():
    for result in mixed_results(20):
        header = set(schedule_csv(result).splitlines()[0].split(","))
        assert header - {"Unit", "Start clock", "End clock"} == set(PLAIN_COLUMNS)


def test_notes_stay_text_and_never_pass_for_a_column_of_ours():
    step = Operation("Saw", 2, name="=cut", notes={"Start": "soon", "=Lot": "7"})
    result = typed(Shop([Job("A", [step], notes={"=Lot": "@3"})]))
    assert list(csv.reader(io.StringIO(schedule_csv(result)))) == [
        [*PLAIN_COLUMNS, "Operation", "'=Lot", "Start (note)"],
        ["A", "1", "Saw", "0", "2", "2", "'=cut", "'@3; 7", "soon"],
    ]
    kinds = {cell.data_type for sheet in workbook(result) for row in sheet for cell in row}
    assert kinds == {"s", "n"}


def test_a_workbook_has_a_list_for_each_operator_and_the_demands():
    book = workbook(solve(every_field()))

    def lines(title):
        header, *rows = book[title].values
        return [dict(zip(header, row, strict=True)) for row in rows]

    (turn,) = lines("Setter #2")
    assert (turn["Job"], turn["Machine"], turn["Status"]) == ("Frame", "Haas", "running")
    assert [line["Changeover first"] for line in lines("Paint")] == [1, 0.5]
    assert lines("Jobs")[-1]["Deadline"] == datetime(2027, 1, 29)
    assert ("Now", datetime(2027, 1, 4, 10)) in book["Summary"].values
