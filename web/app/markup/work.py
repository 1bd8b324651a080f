"""What stands round the table: its title, its tools, and the menu of examples."""

from itertools import groupby

from flowshop.formats import Role
from flowshop.formats.grid import TITLES
from flowshop.model.question import DUE_OBJECTIVES
from flowshop.run import METHODS, SEARCH
from flowshop.views.markup import Markup, join, tag
from flowshop.views.wording import OBJECTIVE_TITLES
from web.app.markup.controls import button, hint, row, switch, truth
from web.app.markup.sheet import row_name
from web.app.state.editing import can_remove, machines_without_lag
from web.app.state.examples import examples
from web.app.state.work import Cell, Work

BLANKS = {"times": "Blank table of times", "routes": "Blank table of routes"}
GOALS = {str(objective): title for objective, title in OBJECTIVE_TITLES.items()}

_DETAILS: dict[Role, str] = {
    "due": "When the job should be done: a time, or a date.",
    "release": "The job cannot start before this time or date.",
    "quantity": "The times are per piece, and are multiplied by this.",
    "weight": "How much the job counts when finishing times or delays are added up.",
    "after": "Names of jobs that go first on each machine that both visit. They need not be "
    "finished altogether.",
    "lag": "The least wait between two machines, such as for drying.",
    "family": "A group, such as a colour, for changeovers.",
}
_ARROWS = {
    "Undo": "M5.5 2.5 2.5 5.5l3 3M2.5 5.5h7a4 4 0 0 1 0 8H6",
    "Redo": "m10.5 2.5 3 3-3 3M13.5 5.5h-7a4 4 0 0 0 0 8H10",
}


def examples_html() -> Markup:
    def group(label: str, titles: dict[str, str]) -> Markup:
        options = (tag("option", title, value=file) for file, title in titles.items())
        return tag("optgroup", *options, label=label)

    groups = (
        group(label, {file: example.title for file, example in entries})
        for label, entries in groupby(examples().items(), key=lambda entry: entry[1].group)
    )
    return join([tag("option", "Examples", value=""), group("Start afresh", BLANKS), *groups])


def head_html(work: Work, *, can_undo: bool, can_redo: bool) -> Markup:
    modes = {"times": "Times", "routes": "Routes"}
    mode = "routes" if work.columns_of("route") else "times"
    return join(
        [
            tag("h2", work.title or "Your jobs", id="work-title", title=work.title or None),
            "" if work.draft else switch("How the jobs are typed", "table.retype", modes, mode),
            _arrow("Undo", "work.undo", can_undo),
            _arrow("Redo", "work.redo", can_redo),
        ]
    )


def _arrow(label: str, handler: str, on: bool) -> Markup:
    icon = tag("svg", tag("path", d=_ARROWS[label]), viewBox="0 0 16 16", aria_hidden="true")
    return button(icon, handler, None, on, class_="icon", aria_label=label, title=label)


def tools_html(work: Work, cursor: Cell = (0, 0), unfolded: str = "") -> Markup:
    """`unfolded` is the open list, if any: of optional "columns", or of "removals"."""

    def fold(label: str, name: str) -> Markup:
        return button(
            label, "table.unfold", name, class_="quiet", aria_expanded=truth(name == unfolded)
        )

    tools = row(
        button("+ Row" if work.draft else "+ Job", "table.add_job", class_="quiet"),
        button("+ Machine", "table.add_machine", class_="quiet") if work.columns_of("time") else "",
        "" if work.draft else fold("More columns", "columns"),
        fold("Remove", "removals"),
    )
    example = examples().get(work.example)
    return join(
        [
            tools,
            _offers(work) if unfolded == "columns" else "",
            _removals(work, cursor) if unfolded == "removals" else "",
            hint(example.note) if example else "",
        ]
    )


def _removals(work: Work, cursor: Cell) -> Markup:
    number, column = max(0, cursor[0]), cursor[1]
    title = work.grid.columns[column].title
    return tag(
        "div",
        button(f"Remove {row_name(work, number)}", "table.remove_row", number),
        button(f"Remove the column {title}", "table.remove_column", column)
        if can_remove(work, column)
        else "",
        hint("To remove another job or column, choose one of its cells."),
        class_="choices",
    )


def _offers(work: Work) -> Markup:
    offers = [
        button(join([TITLES[role], " ", tag("small", meaning)]), "table.add_detail", role)
        for role, meaning in _DETAILS.items()
        if (machines_without_lag(work) if role == "lag" else not work.columns_of(role))
    ]
    if work.columns_of("route"):
        offers.append(hint("In a route, a lag follows its time: A5+2 B3 waits 2 after A."))
    return tag("div", *offers or [hint("The table has every optional column.")], class_="choices")


def settings_summary(work: Work) -> str:
    """The settings that differ from the usual, so that none acts unseen while they are folded."""
    settings = work.settings
    parts = (
        settings.objective != "makespan" and GOALS.get(settings.objective, "").split(" (")[0],
        work.method and METHODS.get(work.method),
        settings.any_order and "any order",
        settings.start and "working hours",
        settings.changeovers.strip() and "changeovers",
    )
    return " · ".join(part for part in parts if part) or "goal, method, working hours, changeovers"


def advice_html(work: Work) -> Markup:
    """Points out a folded setting because of which a better schedule may go unsought."""
    if work.method not in (None, SEARCH):
        remark = f"The method is set to {METHODS.get(work.method or '', work.method)}."
        action = button("Find the best schedule", "work.use_method", "", class_="quiet")
    elif work.columns_of("due") and work.settings.objective not in DUE_OBJECTIVES:
        remark = "The due dates are shown, but they are not the goal."
        action = button("Aim for the least time late", "settings.aim_for_dues", class_="quiet")
    else:
        return Markup()
    return row(tag("small", remark), action)
