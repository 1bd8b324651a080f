"""What stands round the table: its title, its tools, and the menu of examples."""

from itertools import groupby

from flowshop.formats import Role
from flowshop.formats.fields import DETAILS, JOB_DETAILS, STEP_DETAILS
from flowshop.model.errors import InputError
from flowshop.model.question import DUE_OBJECTIVES
from flowshop.run import METHODS, SEARCH
from flowshop.views.markup import Markup, join, tag
from flowshop.views.wording import OBJECTIVE_TITLES
from web.app.markup.controls import button, hint, row, switch, truth
from web.app.markup.sheet import job_name, row_name
from web.app.state.editing import NOTES, can_remove, machines_without
from web.app.state.examples import examples
from web.app.state.work import Cell, Work

BLANKS = {"times": "Blank table of times", "routes": "Blank table of routes"}
GOALS = {str(objective): title for objective, title in OBJECTIVE_TITLES.items()}

_USUAL_DETAILS = ("due", "release", "quantity", "weight", "after", "lag", "family")
_MOST_REVIEWED = 1000
_LONG_ROUTES = 60
_SHAPES = {"times": "Times", "routes": "Routes", "steps": "Steps"}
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
    mode = work.shape
    has_steps = mode == "steps" or (mode == "routes" and work.size > _LONG_ROUTES)
    modes = {shape: title for shape, title in _SHAPES.items() if shape != "steps" or has_steps}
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
    """`unfolded` is the open list: of optional "columns", of "rarer" ones, or of "removals"."""

    def fold(label: str, name: str) -> Markup:
        return button(
            label,
            "table.unfold",
            name,
            class_="quiet",
            aria_expanded=truth(name == unfolded.replace("rarer", "columns")),
        )

    tools = row(
        button("+ Row" if work.draft else "+ Job", "table.add_job", class_="quiet"),
        button("+ Machine", "table.add_machine", class_="quiet") if work.columns_of("time") else "",
        button("+ Step", "table.add_step", class_="quiet") if work.shape == "steps" else "",
        "" if work.draft else fold("More columns", "columns"),
        fold("Remove", "removals"),
    )
    example = examples().get(work.example)
    return join(
        [
            tools,
            _offers(work) if unfolded == "columns" else "",
            _rarer_offers(work) if unfolded == "rarer" else "",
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
        button(f"Remove {job_name(work, number)}", "table.remove_job", number)
        if job_name(work, number) != row_name(work, number)
        else "",
        button(f"Remove the column {title}", "table.remove_column", column)
        if can_remove(work, column)
        else "",
        hint("To remove another job or column, choose one of its cells."),
        class_="choices",
    )


def _offers(work: Work) -> Markup:
    in_routes = work.shape == "routes"
    offers = _detail_buttons(work, [r for r in _USUAL_DETAILS if not (in_routes and r == "lag")])
    if in_routes:
        offers.append(hint("In a route, a lag follows its time: A5+2 B3 waits 2 after A."))
    rarer = _offer(
        "Others…", "Setups, operators, assemblies, notes and more.", "table.unfold", "rarer"
    )
    return tag("div", *offers, rarer, class_="choices")


def _rarer_offers(work: Work) -> Markup:
    choice = "A row for each step, whose machine may be a choice: Haas or Mazak."
    return tag(
        "div",
        tag("h3", "For each job"),
        *_detail_buttons(work, [role for role in JOB_DETAILS if role not in _USUAL_DETAILS]),
        tag("h3", "For each step"),
        _offer("Choice of machines", choice, "table.retype", "steps")
        if work.shape != "steps"
        else "",
        *_detail_buttons(work, [role for role in STEP_DETAILS if role not in _USUAL_DETAILS]),
        class_="choices",
    )


def _detail_buttons(work: Work, roles: list[Role]) -> list[Markup]:
    def is_open(role: Role) -> bool:
        if work.shape == "times" and DETAILS[role].beside:
            return bool(machines_without(work, role))
        return role in NOTES or not work.columns_of(role)

    fields = (DETAILS[role] for role in roles if is_open(role))
    return [_offer(each.title, each.about, "table.add_detail", each.role) for each in fields]


def _offer(title: str, meaning: str, handler: str, value: str) -> Markup:
    return button(join([title, " ", tag("small", meaning)]), handler, value)


def settings_summary(work: Work) -> str:
    """The settings that differ from the usual, so that none acts unseen while they are folded."""
    settings = work.settings
    parts = (
        settings.objective != "makespan" and GOALS.get(settings.objective, "").split(" (")[0],
        work.method and METHODS.get(work.method),
        settings.any_order and "any order",
        settings.no_wait and "no-wait",
        settings.blocking and "blocking",
        settings.any_route and "any route",
        settings.now.strip() and f"now is {settings.now}",
        settings.machine_details and "machines' own hours",
        settings.links and "links",
        settings.start and "working hours",
        settings.changeovers.strip() and "changeovers",
    )
    return " · ".join(part for part in parts if part) or "goal, method, working hours, changeovers"


def advice_html(work: Work) -> Markup:
    """Points out a setting or a column that may not do what the user expects."""
    if work.method not in (None, SEARCH):
        remark = f"The method is set to {METHODS.get(work.method or '', work.method)}."
        action = button("Find the best schedule", "work.use_method", "", class_="quiet")
    elif pairs := _idle_afters(work):
        remark = f"After has no effect for {pairs}, as they share no machine."
        action = button("Wait until they are finished", "table.need_afters", class_="quiet")
        action = Markup() if work.columns_of("needs") else action
    elif work.columns_of("due") and work.settings.objective not in DUE_OBJECTIVES:
        remark = "The due dates are shown, but they are not the goal."
        action = button("Aim for the least time late", "settings.aim_for_dues", class_="quiet")
    else:
        return Markup()
    return row(tag("small", remark), action)


def _idle_afters(work: Work) -> str:
    """A large table has come through the reader, which sees to this."""
    if work.size > _MOST_REVIEWED or not work.columns_of("after"):
        return ""
    from flowshop.formats.review import idle_afters, pairs_in_words

    try:
        return pairs_in_words(idle_afters(work.shop()))
    except InputError:
        return ""
