"""Every view, export and tab, on seeded shops that mix all fields."""

import csv
import io
import json
from collections import Counter
from random import Random

import pytest
from openpyxl import load_workbook

from flowshop import explain, solve
from flowshop.formats.export.delimited import schedule_csv
from flowshop.formats.export.result_json import result_json
from flowshop.formats.export.timetable import Timetable
from flowshop.formats.export.workbook import schedule_xlsx
from flowshop.views.gantt import gantt_svg
from flowshop.views.headline import headline_text
from flowshop.views.notebook import notebook_html
from flowshop.views.report import report_html
from flowshop.views.terminal import result_text
from tests.views.cases import assert_labels_keep_apart, texts, tree
from tests.wide_shops import random_wide_shop
from web.app.markup import answer
from web.app.state import attempts
from web.app.state.outlook import Outlook
from web.app.state.study import Study

SEEDS = range(80)


@pytest.fixture(scope="module")
def results():
    found = []
    for seed in SEEDS:
        rng = Random(seed)
        size = {"jobs": rng.randint(1, 4), "operations": rng.randint(4, 9), "machines": 3}
        found.append(solve(random_wide_shop(rng, **size), step_limit=rng.choice([0, 0, 6])))
    assert {result.status for result in found} == {"optimal", "feasible", "infeasible", "unknown"}
    return found


@pytest.fixture(scope="module")
def plans(results):
    return [result for result in results if result.found]


def test_every_document_opens_with_the_headline(results):
    for result in results:
        sentence, report = headline_text(result), report_html(result)
        body = report[report.index("<body>") : report.index("</html>")]
        assert texts(body, ".//*[@class='fs-headline']") == [sentence]
        assert texts(notebook_html(result), ".//strong") == [sentence]
        assert result_text(result, width=300).startswith(sentence)
        assert result.steps[0].title in explain(result)
        assert json.loads(result_json(result))["status"] == result.status


def test_every_export_holds_the_checked_operations(plans):
    for result in plans:
        expected = [(o.job, o.machine, o.start, o.end) for o in result.operations]
        written = json.loads(result_json(result))["operations"]
        assert [(o["job"], o["machine"], o["start"], o["end"]) for o in written] == expected
        for fields, operation in zip(written, result.operations, strict=True):
            assert fields.get("uses", {}) == {name: [*k] for name, k in operation.uses.items()}
            assert fields.get("unit", 1) == operation.unit
        lines = csv.DictReader(io.StringIO(schedule_csv(result)))
        read = [(o["Job"], o["Machine"], float(o["Start"]), float(o["End"])) for o in lines]
        assert sorted(read) == sorted(expected)
        book = load_workbook(io.BytesIO(schedule_xlsx(result)))
        lists = book.worksheets[book.sheetnames.index("Machines") + 1 : -1]
        held = sum(1 + sum(map(len, o.uses.values())) for o in result.operations)
        assert sum(sheet.max_row - 1 for sheet in lists) == held


def test_names_and_notes_reach_every_output(plans):
    noted = [result for result in plans if Timetable.of(result).labels == ["Customer", "Drawing"]]
    assert noted
    for result in noted:
        chart = gantt_svg(Timetable.of(result))
        for output in (
            chart,
            report_html(result),
            result_text(result),
            schedule_csv(result),
        ):
            assert "South" in output
            assert "@7" in output


def test_rows_agree_with_the_shop_and_with_the_loads(plans):
    for result in plans:
        table, busy = Timetable.of(result), Counter()
        for station in table.stations:
            hours = table.hours(station.machine)
            held = set()
            for row in map(table.row, station.queue):
                assert sum(end - start for start, end in row.spans) == row.worked
                if not row.operation.actual:
                    option = next(
                        o for o in row.operation.choices if row.place.startswith(o.machine)
                    )
                    cycles = row.operation.cycles(result.shop.jobs[row.job].quantity)
                    assert table.length(row.worked).time == option.setup + option.time * cycles
                freed = row.frees(station.machine)
                for span in hours.spans(max(row.start, table.now), min(freed, table.makespan)):
                    held.update(range(*span))
            busy[station.machine] += len(held)
        for load in table.loads:
            assert load.busy == busy[load.machine]
            assert min(load.changing, load.idle, load.closed) >= 0


@pytest.mark.parametrize(("width", "by"), [(328, "machine"), (900, "machine"), (600, "job")])
def test_charts_hold_every_operation_and_keep_their_labels_apart(plans, width, by):
    for result in plans:
        table = Timetable.of(result)
        svg = gantt_svg(table, width=width, by=by)
        extra = sum(sum(map(len, o.uses.values())) for o in result.operations) * (by == "machine")
        assert len(tree(svg).findall(".//g[@class='fs-op']")) == len(result.operations) + extra
        assert_labels_keep_apart(svg)
        assert_labels_keep_apart(gantt_svg(table, width=width, by=by, window=(0.3, 0.55)))


def test_every_tab_of_the_page_has_something_to_say(plans):
    for result in plans:
        study = Study(result.problem)
        outlooks = [Outlook(tab, all_steps=True) for tab in answer.tabs_of(study)]
        outlooks += [Outlook("times", table=table) for table in ("times", "jobs", "lists")]
        for outlook in outlooks:
            assert len(answer.panel_html(result, study, outlook, 600)) > 60
        text = attempts.regrouped(
            attempts.first_attempt(result.problem), result.shop, by_machine=True
        )
        html = answer.panel_html(result, study, Outlook("check", attempt=text), 600)
        assert "Yours gives" in html or "No timing of this order" in html or not text, text
