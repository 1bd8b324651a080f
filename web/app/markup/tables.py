"""The tabs that are tables: Times, and What limits me."""

from flowshop.formats.export.timetable import Timetable
from flowshop.model.result import Result
from flowshop.views import tables
from flowshop.views.headline import savings_html
from flowshop.views.markup import Markup, join
from flowshop.views.work_lists import day_loads_html, job_sheets_html, work_lists_html
from web.app.markup.controls import row, switch
from web.app.markup.reasons import stepper
from web.app.state.outlook import Outlook
from web.app.state.study import Study

_PAGED = {
    "times": tables.times_html,
    "operations": tables.operations_html,
    "jobs": tables.jobs_html,
}


def times_html(result: Result, _: Study, outlook: Outlook, __: int) -> Markup:
    """Where operations have details, a line for each of them comes first."""
    table = Timetable.of(result)
    titles = {"operations": "Operations"} if table.details else {}
    titles |= {"times": "In and out", "jobs": "Jobs", "lists": "Work lists"}
    titles |= {"sheets": "Job sheets"} if table.shop.calendar else {}
    chosen = outlook.table if outlook.table in titles else next(iter(titles))
    choice = switch("Table", "tabs.table", titles, chosen)
    if chosen == "lists":
        return join([row(choice), work_lists_html(table)])
    if chosen == "sheets":
        return join([row(choice), job_sheets_html(table)])
    pages = tables.page_count(table)
    page = min(outlook.table_page, pages - 1)
    place = f"Page {page + 1:,} of {pages:,}"
    pager = stepper("tabs.turn_page", page, pages, place) if pages > 1 else ""
    return join([row(pager, choice), _PAGED[chosen](table, page)])


def limits_html(result: Result, study: Study, _: Outlook, __: int) -> Markup:
    savings = savings_html(result, study.plain_costs)
    table = Timetable.of(result)
    return join([tables.limits_html(table), day_loads_html(table), savings])
