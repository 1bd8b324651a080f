"""The solved first example as HTML. The build puts it into the page, so it shows before Python."""

from flowshop.solve import solve
from flowshop.views.chips import order_html
from flowshop.views.markup import escape
from web.app.markup import answer, sheet
from web.app.markup.work import examples_html, head_html, settings_summary, tools_html
from web.app.state.examples import FIRST, open_example
from web.app.state.outlook import Outlook
from web.app.state.study import Study

# That of the answer in a laptop's window. Elsewhere the chart is scaled until Python redraws it.
_WIDTH = 768


def first_paint() -> dict[str, str]:
    """The HTML for each placeholder of index.html."""
    work, outlook = open_example(FIRST), Outlook()
    result = solve(work.shop())
    study = Study(result.problem)
    widths = sheet.column_widths(work)
    part = sheet.part_in_view(work, widths, 0, 0, _WIDTH)
    return {
        "examples": examples_html(),
        "work_head": head_html(work, can_undo=False, can_redo=False),
        "sheet": sheet.sheet_html(work, widths, part, waiting=True),
        "sheet_tools": tools_html(work),
        "settings_summary": escape(settings_summary(work)),
        "headline": answer.summary_html(result, study, searching=False),
        "order": order_html(result),
        "chart_tools": answer.chart_tools_html(outlook),
        "gantt": answer.chart_svg(result, outlook, _WIDTH),
        "tabs": answer.tabs_html(study, outlook),
        "panel": answer.panel_html(result, study, outlook, _WIDTH),
    }
