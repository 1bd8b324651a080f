"""One HTML file that holds the whole answer, needs nothing else, and prints well."""

from flowshop.formats.export.timetable import Timetable
from flowshop.model.numbers import counted
from flowshop.model.result import Result
from flowshop.model.routed import routed
from flowshop.views import tables
from flowshop.views.akers import path_svg
from flowshop.views.chips import order_html
from flowshop.views.gantt import gantt_svg
from flowshop.views.headline import headline_html, savings_html
from flowshop.views.holdups import holdups_html
from flowshop.views.markup import Markup, tag
from flowshop.views.steps import steps_html
from flowshop.views.style import STYLE
from flowshop.views.tabular import scroller, table_html
from flowshop.views.wording import day_text, hour_text, instant
from flowshop.views.work_lists import day_loads_html, job_sheets_html, work_lists_html

_WIDTH = 860
_CHARACTERS = 115
_MOST_OPERATIONS = 10_000

_HEAD = Markup(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
)
_PAGE_STYLE = f"""
body {{ margin: 0; font: 15px/1.5 var(--fs-font); color: var(--fs-ink);
  background: var(--fs-paper) }}
main {{ max-width: {_WIDTH}px; margin: 0 auto; padding: 2.5rem 1rem 4rem }}
h1 {{ margin: 0; font-size: 1rem; overflow-wrap: anywhere }}
h1 + p {{ margin: 0 0 1.5rem }}
h2 {{ margin: 2.5rem 0 .75rem; padding-top: 1rem; border-top: 1px solid var(--fs-grid);
  font-size: 1.15rem; break-after: avoid }}
main > .fs-scroll {{ padding-top: .5rem }}
@media screen {{ main > .fs-scroll > .fs-svg {{ min-width: 700px }} }}
@page {{ margin: 16mm }}
@media print {{
  html {{ font-size: 13px }}
  body {{ font-size: 1rem }}
  main {{ max-width: none; padding: 0 }}
  .lists {{ break-before: page }}
  .lists h2 {{ margin-top: 0; border: 0 }}
}}
"""


def report_html(result: Result) -> str:
    """Without a schedule, it says why there is none."""
    title = result.shop.name or "Schedule"
    head = tag("head", _HEAD, tag("title", title), tag("style", Markup(STYLE + _PAGE_STYLE)))
    parts = [headline_html(result)]
    if result.found:
        table = Timetable.of(result)
        parts = [_subtitle(table), *parts, *_pictures(result, table), *_details(result, table)]
    body = tag("main", tag("h1", title), *parts)
    return f"<!doctype html>\n{tag('html', head, tag('body', body), lang='en')}\n"


def _subtitle(table: Timetable) -> Markup:
    problem, machines = table.problem, sum(not station.assists for station in table.stations)
    text = f"{counted(problem.job_count, 'job')} on {counted(machines, 'machine')}"
    if start := table.shop.clock(0):
        text += f", starting {day_text(start)} {start.year} at {hour_text(start)}"
    if table.now:
        text += f". Planned from {instant(problem, problem.exact_time(table.now))} on"
    return tag("p", text, class_="fs-note")


def _pictures(result: Result, table: Timetable) -> list[Markup]:
    chart = scroller(gantt_svg(table, width=_WIDTH), "Gantt chart")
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
        sections.append(_section("Why", steps_html(result.problem, result.steps, width=_WIDTH)))
    papers = {"Work lists": work_lists_html(table, _MOST_OPERATIONS)}
    if table.shop.calendar:
        papers["Job sheets"] = job_sheets_html(table, _MOST_OPERATIONS)
    return [
        *sections,
        *(tag("section", tag("h2", t), p, class_="lists") for t, p in papers.items()),
    ]


def _section(title: str, *content: Markup) -> Markup:
    return tag("section", tag("h2", title), *content)
