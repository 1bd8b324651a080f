"""The tabs that are tables: Times, What limits me, and Compare."""

from flowshop.model.result import Result
from flowshop.views import tables
from flowshop.views.headline import savings_html
from flowshop.views.markup import Markup, join
from web.app.markup.controls import row, switch
from web.app.markup.reasons import stepper
from web.app.state.outlook import Outlook
from web.app.state.study import Study

_TABLES = {"times": "In and out", "jobs": "Jobs", "lists": "Work lists"}


def times_html(result: Result, _: Study, outlook: Outlook, __: int) -> Markup:
    problem, schedule = result.problem, result.schedule
    choice = switch("Table", "tabs.table", _TABLES, outlook.table)
    if outlook.table == "lists":
        return join([row(choice), Markup(tables.work_lists_html(problem, schedule))])
    pages = tables.page_count(problem)
    page = min(outlook.table_page, pages - 1)
    place = f"Page {page + 1:,} of {pages:,}"
    pager = stepper("tabs.turn_page", page, pages, place) if pages > 1 else ""
    table = tables.times_html if outlook.table == "times" else tables.jobs_html
    return join([row(pager, choice), Markup(table(problem, schedule, page))])


def limits_html(result: Result, _: Study, __: Outlook, ___: int) -> Markup:
    return join([Markup(tables.limits_html(result.problem, result.schedule)), savings_html(result)])


def comparison_html(result: Result, study: Study, _: Outlook, __: int) -> Markup:
    return Markup(tables.comparison_html(study.comparison, result))
