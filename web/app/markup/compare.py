"""The tab Compare: the rules side by side, one of them opened, and the other optimal orders."""

from contextlib import suppress
from dataclasses import replace

from flowshop.course.comparison import OPTIMUM, Rival, compared
from flowshop.course.optimum import EFFORT, why_not_counted
from flowshop.evaluate import evaluate
from flowshop.formats.export.timetable import Timetable
from flowshop.formats.orders import parse_order
from flowshop.model.errors import DeadlockError, InputError, MethodError
from flowshop.model.result import Result
from flowshop.run import METHODS, SEARCH
from flowshop.views import comparison, tables
from flowshop.views.gantt import gantt_svg
from flowshop.views.markup import Markup, join, tag
from flowshop.views.tabular import table_html
from web.app.markup.controls import button, hint, row, truth
from web.app.state.outlook import Outlook
from web.app.state.study import Study

# Each press of "Count further" takes so many times longer, and the page waits meanwhile.
_EFFORTS = (EFFORT, 4 * EFFORT, 16 * EFFORT)


def entries_of(result: Result, study: Study, outlook: Outlook) -> list[Rival]:
    is_best = result.status == "optimal" or result.method == SEARCH
    mine = None
    if outlook.attempt is not None:
        with suppress(DeadlockError, InputError, MethodError):  # Check my answer tells the fault.
            mine = evaluate(result.shop, parse_order(outlook.attempt, result.shop))
    return compared(result if is_best else study.optimum, study.rivals, mine)


def panel_html(result: Result, study: Study, outlook: Outlook, width: int) -> Markup:
    entries = entries_of(result, study, outlook)
    table = comparison.comparison_table(entries)
    # The order goes under the title, to leave room for the numbers.
    header = ("Method and order", *table.header[2:])
    marked = frozenset((line, column - 1) for line, column in table.marked)
    rows = tuple(
        (join([_opener(entry, outlook), tag("small", order)]), *cells)
        for entry, (_, order, *cells) in zip(entries, table.rows, strict=True)
    )
    opened = next((entry for entry in entries if entry.key == outlook.opened), None)
    best = entries[0].result if entries[0].key == OPTIMUM else None
    tools = row(
        button("Copy the table", "compare.copy"),
        button("Add my own order", "compare.own_order") if outlook.attempt is None else "",
        "" if best else button("Search for the optimum", "work.use_method", ""),
        button("Count the optimal orders", "compare.count") if best and not outlook.counts else "",
    )
    return join(
        [
            table_html(replace(table, header=header, rows=rows, marked=marked), "comparison"),
            hint(f"Choose a row for its times and chart. {comparison.comparison_note(entries)}"),
            tools,
            _opened_html(opened, width) if opened else "",
            _optima_html(best, study, outlook.counts) if best and outlook.counts else "",
        ]
    )


def _opener(entry: Rival, outlook: Outlook) -> Markup:
    is_open = truth(entry.key == outlook.opened)
    return button(entry.title, "compare.open_row", entry.key, aria_expanded=is_open)


def _opened_html(entry: Rival, width: int) -> Markup:
    table = Timetable.of(entry.result)
    steps = button("Show its steps", "tabs.explain", entry.key, class_="quiet")
    return tag(
        "div",
        row(tag("h3", entry.title), steps if entry.key in METHODS else ""),
        tag("div", gantt_svg(table, width=width), class_="gantt-frame", data_keydown="chart.walk"),
        tag("div", tables.times_html(table), tables.jobs_html(table), class_="side-by-side"),
        id="opened",
        class_="below-comparison",
    )


def _optima_html(best: Result, study: Study, counts: int) -> Markup:
    if reason := why_not_counted(best):
        parts = [tag("p", reason)]
    else:
        optima = study.optima(best, _EFFORTS[min(counts, len(_EFFORTS)) - 1])
        may_go_on = not optima.is_whole and counts < len(_EFFORTS)
        parts = [
            tag("p", comparison.optima_text(best, optima)),
            row(button("Count further", "compare.count")) if may_go_on else Markup(),
            table_html(comparison.optima_table(best, optima)) if optima.first else Markup(),
        ]
    return tag("div", *parts, id="optima", class_="below-comparison", tabindex=-1)
