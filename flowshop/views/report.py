"""One HTML file that holds the whole answer, needs nothing else, and prints well."""

from collections.abc import Sequence

from flowshop.formats import Doubt
from flowshop.formats.export.timetable import Timetable
from flowshop.model.numbers import counted
from flowshop.model.result import Result
from flowshop.model.routed import routed
from flowshop.views import tables
from flowshop.views.akers import path_svg
from flowshop.views.chips import order_html
from flowshop.views.document import WIDTH, document_html
from flowshop.views.gantt import gantt_svg
from flowshop.views.headline import headline_html, savings_html
from flowshop.views.holdups import holdups_html
from flowshop.views.markup import Markup, tag
from flowshop.views.steps import steps_html
from flowshop.views.tabular import scroller, table_html
from flowshop.views.wording import day_text, hour_text, instant
from flowshop.views.work_lists import day_loads_html, job_sheets_html, work_lists_html

_CHARACTERS = 115
_MOST_OPERATIONS = 10_000

_STYLE = """
.question { padding: .5rem .8rem; border-left: 4px solid var(--fs-accent) }
@media print {
  .lists { break-before: page }
  .lists h2 { margin-top: 0; border: 0 }
}
"""


def report_html(result: Result, questions: Sequence[Doubt] = ()) -> str:
    """Without a schedule, it says why there is none. `questions` are those still open."""
    title = result.shop.name or "Schedule"
    caveats = [tag("p", doubt.caveat(), class_="question") for doubt in questions]
    parts = [*caveats, headline_html(result)]
    if result.found:
        table = Timetable.of(result)
        parts = [_subtitle(table), *parts, *_pictures(result, table), *_details(result, table)]
    return document_html(title, parts, _STYLE)


def _subtitle(table: Timetable) -> Markup:
    problem, machines = table.problem, sum(not station.assists for station in table.stations)
    text = f"{counted(problem.job_count, 'job')} on {counted(machines, 'machine')}"
    if start := table.shop.clock(0):
        text += f", starting {day_text(start)} {start.year} at {hour_text(start)}"
    if table.now:
        text += f". Planned from {instant(problem, problem.exact_time(table.now))} on"
    return tag("p", text, class_="fs-note")


def _pictures(result: Result, table: Timetable) -> list[Markup]:
    chart = scroller(gantt_svg(table, width=WIDTH), "Gantt chart")
    parts = [holdups_html(table), savings_html(result), order_html(result), chart]
    if result.problem.job_count == 2 and (routes := routed(result.problem)):
        parts.append(path_svg(routes, result.schedule, (0, 1)))
    return parts


def _details(result: Result, table: Timetable) -> list[Markup]:
    jobs = table.jobs_in_turn[: max(1, _MOST_OPERATIONS // table.longest_route)]
    times = tables.times_in_blocks(table, jobs, _CHARACTERS, 4)
    sections = [
        _section("What limits the shop", tables.limits_html(table), day_loads_html(table)),
        _section(
            "Times",
            table_html(tables.jobs_table(table, jobs), "fs-jobs"),
            *(table_html(block, "fs-times") for block in times),
        ),
    ]
    if result.steps:
        sections.append(_section("Why", steps_html(result.problem, result.steps, width=WIDTH)))
    papers = {"Work lists": work_lists_html(table, _MOST_OPERATIONS)}
    if table.shop.calendar:
        papers["Job sheets"] = job_sheets_html(table, _MOST_OPERATIONS)
    return [
        *sections,
        *(tag("section", tag("h2", t), p, class_="lists") for t, p in papers.items()),
    ]


def _section(title: str, *content: Markup) -> Markup:
    return tag("section", tag("h2", title), *content)
