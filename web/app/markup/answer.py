"""The parts of the answer round the views: chart tools, tabs and the state of the search."""

from importlib import import_module

from flowshop.formats.export.timetable import Timetable
from flowshop.model.result import KEEP, Result
from flowshop.run import SEARCH
from flowshop.views.gantt import gantt_svg
from flowshop.views.headline import headline_html, savings_html
from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import button, row, switch, truth
from web.app.state.outlook import WHOLE, Outlook
from web.app.state.study import Study

_MOST_EXPLAINED = 20_000

# Each tab's title, and the module and function that draw it, imported when it is first opened.
TABS = {
    "today": ("Today", "week_tabs", "today_html"),
    "changes": ("Changes", "week_tabs", "changes_html"),
    "promise": ("Promise a date", "week_tabs", "promise_html"),
    "reasons": ("Reasons", "reasons", "reasons_html"),
    "times": ("Times", "tables", "times_html"),
    "limits": ("What limits me", "tables", "limits_html"),
    "compare": ("Compare", "compare", "panel_html"),
    "methods": ("Methods", "reasons", "methods_html"),
    "pair": ("Two jobs", "pair", "panel_html"),
    "check": ("Check my answer", "check", "panel_html"),
}


def has_picture_beside(study: Study) -> bool:
    """A shop of two jobs has its Akers picture beside the chart, and needs no tab for it."""
    return study.problem.job_count == 2 and study.routed is not None


def tabs_of(study: Study) -> list[str]:
    has_pair = study.problem.job_count > 1 and not has_picture_beside(study)
    is_offered = {
        **dict.fromkeys(("today", "changes", "promise"), study.has_plan),
        **dict.fromkeys(("compare", "methods", "check"), not study.has_plan),
        "pair": has_pair and not study.has_plan,
    }
    return [tab for tab in TABS if is_offered.get(tab, True)]


def summary_html(
    result: Result, study: Study, *, searching: bool, is_checked: bool | None = None
) -> Markup:
    """`is_checked` is None until a check of the proof is asked for."""
    # A rule offers the check at the end of its reasons, so that the opening screen stays quiet.
    is_offered = is_checked is None and not searching and result.method in (SEARCH, KEEP)
    check = proof_button(result) if is_offered else ""
    headline = headline_html(result, searching=searching, is_checked=bool(is_checked), offer=check)
    if result.found:
        # A search that has only just begun is no fair match for the plain rules.
        is_early = searching and any(cost < result.cost for cost in study.plain_costs.values())
        savings = "" if is_early else savings_html(result, study.plain_costs)
        return join([headline, _late_html(result, study), savings])
    if result.scope == "any-order" or (searching and result.status == "unknown"):
        return headline
    offer = button("Let jobs overtake", "answer.let_overtake", class_="primary")
    return join([headline, row(offer)])


def proof_button(result: Result) -> Markup:
    label = "Check this bound" if result.status == "feasible" else "Check this proof"
    return Markup() if result.status == "unknown" else button(label, "proof.check", class_="quiet")


def _late_html(result: Result, study: Study) -> Markup:
    if not study.is_planners or result.problem.operation_count > _MOST_EXPLAINED:
        return Markup()
    from flowshop.views.holdups import holdups_html

    return holdups_html(Timetable.of(result))


def tabs_html(study: Study, outlook: Outlook) -> Markup:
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
        for tab in tabs_of(study)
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
    return gantt_svg(
        Timetable.of(result),
        width=width,
        by=outlook.by,
        window=outlook.window,
        highlight=highlight,
        standalone=standalone,
    )
