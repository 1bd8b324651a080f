"""The Akers picture: beside the chart for a shop of two jobs, and in a tab for any two."""

from flowshop.model.errors import InputError
from flowshop.model.result import Result
from flowshop.model.routed import Routed
from flowshop.rules import akers_diagram
from flowshop.views.akers import akers_svg, path_svg, routes_for_akers
from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import hint, input_, row, select, switch
from web.app.state.outlook import Outlook
from web.app.state.study import Study

_MOST_LISTED = 1000
_KINDS = {"schedule": "In this schedule", "alone": "Alone in the shop"}
_HOW_TO_READ = (
    "Each axis is the work done on one job. The path goes diagonally while both run, and round "
    "the rectangles, where both would need the same machine."
)
_LINKED = " Point at the path to mark that moment in the Gantt chart."


def pair_of(result: Result, outlook: Outlook) -> tuple[int, int]:
    count = result.problem.job_count
    return outlook.pair if count > 2 and max(outlook.pair) < count else (0, 1)


def picture_svg(
    result: Result, routes: Routed, outlook: Outlook, width: int, standalone: bool = False
) -> Markup:
    pair = pair_of(result, outlook)
    if outlook.alone and routes.job_count > 2:
        return akers_svg(routes, akers_diagram(routes, *pair), width=width, standalone=standalone)
    return path_svg(routes, result.schedule, pair, width=width, standalone=standalone)


def beside_chart_html(result: Result, routes: Routed, outlook: Outlook, width: int) -> Markup:
    picture = tag("div", picture_svg(result, routes, outlook, width), data_testid="akers")
    return join([tag("h2", "Akers picture"), picture, hint(_HOW_TO_READ + _LINKED)])


def panel_html(result: Result, study: Study, outlook: Outlook, width: int) -> Markup:
    try:
        routes = study.routed or routes_for_akers(result.problem)
    except InputError as error:
        return tag("p", str(error))
    pair = pair_of(result, outlook)
    tools = row(
        _chooser(result, 0, pair[0], "First job"),
        "and",
        _chooser(result, 1, pair[1], "Second job"),
        switch("Which path", "tabs.alone", _KINDS, "alone" if outlook.alone else "schedule"),
    )
    picture = tag("div", picture_svg(result, routes, outlook, min(width, 520)), data_testid="akers")
    remark = f" {akers_diagram(routes, *pair).caption}" if outlook.alone else _LINKED
    return join([tools, picture, hint(_HOW_TO_READ + remark)])


def _chooser(result: Result, side: int, job: int, label: str) -> Markup:
    """A list of names, or in a huge shop a field for the name."""
    jobs = result.shop.jobs
    if len(jobs) > _MOST_LISTED:
        return input_(
            value=jobs[job].name, data_change="tabs.pair", data_value=str(side), aria_label=label
        )
    names = {each.name: each.name for each in jobs}
    return select("tabs.pair", names, jobs[job].name, data_value=str(side), aria_label=label)
