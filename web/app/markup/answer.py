"""The parts of the answer round the views: chart tools, tabs and the state of the search."""

from importlib import import_module

from flowshop.model.result import Result
from flowshop.views.gantt import gantt_svg
from flowshop.views.headline import headline_html, savings_html
from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import button, switch, truth
from web.app.state.outlook import WHOLE, Outlook
from web.app.state.study import Study

# Each tab's title, and the module and function that draw it, imported when it is first opened.
TABS = {
    "reasons": ("Reasons", "reasons", "reasons_html"),
    "times": ("Times", "tables", "times_html"),
    "limits": ("What limits me", "tables", "limits_html"),
    "compare": ("Compare", "tables", "comparison_html"),
    "methods": ("Methods", "reasons", "methods_html"),
    "pair": ("Two jobs", "pair", "panel_html"),
    "check": ("Check my answer", "check", "panel_html"),
}


def tabs_of(result: Result) -> list[str]:
    """A shop of two jobs has its Akers picture beside the chart, and needs no tab for it."""
    return [tab for tab in TABS if tab != "pair" or result.problem.job_count > 2]


def summary_html(result: Result, *, searching: bool) -> Markup:
    return join([headline_html(result, searching=searching), savings_html(result)])


def tabs_html(result: Result, outlook: Outlook) -> Markup:
    return join(
        button(
            TABS[tab][0],
            "tabs.show",
            tab,
            id=f"tab-{tab}",
            role="tab",
            aria_selected=truth(tab == outlook.tab),
            aria_controls="panel",
            tabindex=0 if tab == outlook.tab else -1,
        )
        for tab in tabs_of(result)
    )


def panel_html(result: Result, study: Study, outlook: Outlook, width: int) -> Markup:
    _, module, function = TABS[outlook.tab]
    draw = getattr(import_module(f"web.app.markup.{module}"), function)
    return Markup(draw(result, study, outlook, width))


def chart_tools_html(outlook: Outlook) -> Markup:
    zoomed = outlook.window != WHOLE
    return join(
        [
            tag("h2", "Gantt chart"),
            switch("Rows", "chart.rows", {"machine": "By machine", "job": "By job"}, outlook.by),
            tag(
                "div",
                button("−", "chart.zoom", "0.5", zoomed, aria_label="Zoom out", title="Zoom out"),
                button("+", "chart.zoom", "2", aria_label="Zoom in", title="Zoom in"),
                button("Fit", "chart.zoom", "0", zoomed, title="Show the whole schedule"),
                class_="switch",
            ),
        ]
    )


def chart_svg(
    result: Result,
    outlook: Outlook,
    width: int,
    highlight: int | None = None,
    standalone: bool = False,
) -> str:
    problem, schedule = result.problem, result.schedule
    window = None
    if outlook.window != WHOLE:
        end = max(1, *schedule.completions)
        window = outlook.window[0] * end, outlook.window[1] * end
    return gantt_svg(
        problem,
        schedule,
        width=width,
        by=outlook.by,
        window=window,
        highlight=highlight,
        standalone=standalone,
    )
