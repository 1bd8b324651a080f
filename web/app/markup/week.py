"""The bar of the current plan, and the card of the operation that is chosen in the chart."""

from flowshop.formats.export.timetable import Row, Timetable
from flowshop.model.plan import moment_of
from flowshop.model.result import Result
from flowshop.views.changes import changes_text
from flowshop.views.markup import Markup, join, tag
from flowshop.views.wording import instant, span
from web.app.markup.controls import button, row, select, switch
from web.app.markup.week_forms import FORMS, moment_input
from web.app.state.study import Study

_STANCES = {"calmest": "Calmest", "calm": "Calm", "best": "Best"}


def bar_html(result: Result, study: Study) -> Markup:
    if study.work is None or study.work.current is None:
        offer = button("Adopt this plan", "week.adopt", id="adopt")
        why = tag("small", "Then record progress, take rush orders and promise dates.")
        return row(offer, why) if result.found else Markup()
    tools = (button(title, "week.open_form", name, class_="quiet") for name, title in FORMS.items())
    today = button("Today's list", "week.show_tab", "today", class_="quiet")
    lines = [*_standing(result, study), row(*tools, today) if result.found else ""]
    is_open = study.work.is_trial or not (result.found and study.changes(result).is_empty)
    kind = "plan-bar is-open" if is_open else "plan-bar"
    return tag("div", *lines, class_=kind, role="group", aria_label="The current plan")


def _standing(result: Result, study: Study) -> list[Markup]:
    assert study.work is not None
    is_trial = study.work.is_trial
    away = button("Throw away", "week.throw_away") if is_trial else Markup()
    if result.found is None:
        lead = tag("b", "What if: " if is_trial else "The current plan no longer holds. ")
        words = tag("p", lead, "There is no plan for the shop as it is now.")
        return [words, row(button("Undo", "work.undo"), away)]
    changes = study.changes(result)
    stance = switch("How much may change", "week.stance", _STANCES, study.work.stance)
    if changes.is_empty and not is_trial:
        drop = button("Plan afresh", "week.drop", class_="quiet", title="Give up the current plan")
        words = tag("p", tag("b", "This is the current plan. "), _progress(Timetable.of(result)))
        return [tag("div", words, stance, drop, class_="row")]
    lead = tag("b", "What if: " if is_trial else "Planned again: ")
    choices = [
        button("Adopt this plan", "week.adopt", class_="primary", id="adopt"),
        away,
        button("See the changes", "week.show_tab", "changes", class_="quiet"),
    ]
    words = tag("p", lead, changes_text(changes), data_testid="changes")
    return [words, tag("div", *choices, stance, class_="row")]


def _progress(table: Timetable) -> str:
    problem, steps = table.problem, (s for job in table.shop.jobs for s in job.operations)
    done = sum(step.actual is not None and step.actual.end is not None for step in steps)
    now = f"Now is {instant(problem, problem.exact_time(table.now))}. " if table.now else ""
    return now + (f"{done:,} of {problem.operation_count:,} operations are done." if done else "")


def operation_title(line: Row) -> str:
    what = line.operation.name or f"step {line.step + 1}"
    return f"{line.table.problem.job_name(line.job)}, {what} on {line.place}"


def progress_buttons(line: Row) -> Markup:
    """Each is named in full, as a list has many of them."""

    def one(label: str, handler: str, class_: str | None = None) -> Markup:
        name = f"{label}: {operation_title(line)}"
        return button(label, handler, f"{line.job} {line.step}", aria_label=name, class_=class_)

    if line.status == "done":
        return one("Not done", "week.take_back", class_="quiet")
    if line.status == "running":
        return join(
            [one("Not started", "week.take_back", class_="quiet"), one("Done", "week.done")]
        )
    return join([one("Start", "week.start"), one("Done", "week.done")])


def chosen_html(line: Row) -> Markup:
    table, status = line.table, f", {line.status}" if line.status else ""
    head = tag(
        "p", tag("b", operation_title(line)), f" {span(table, line.start, line.end)}{status}"
    )
    close = button("×", "moving.close", class_="quiet", aria_label="Close this card")
    parts = [tag("div", head, close, class_="card-head")]
    unpin = button("Unpin", "moving.unpin") if line.status == "pinned" else ""
    actions = row(progress_buttons(line), unpin)
    if line.operation.actual:
        return tag("div", *parts, actions, class_="card")
    machines = {name: name for name in line.operation.machines}
    here = table.problem.machine_name(line.machine)
    start = moment_of(table.shop, table.problem.exact_time(line.start))
    form = tag(
        "form",
        select(None, machines, here, id="move-machine", aria_label="Machine to pin it to"),
        moment_input("move-start", table.shop, start, aria_label="Start to pin it to"),
        tag("button", "Pin here"),
        class_="row",
        data_submit="moving.pin",
    )
    return tag("div", *parts, tag("div", actions, form, class_="card-actions"), class_="card")
