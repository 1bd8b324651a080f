"""The tab Check my answer."""

from flowshop.evaluate import evaluate
from flowshop.formats.export.timetable import Timetable
from flowshop.formats.orders import parse_order
from flowshop.model.errors import DeadlockError, InputError, MethodError
from flowshop.model.problem import Problem
from flowshop.model.result import Result
from flowshop.model.routed import routed
from flowshop.rules import deadlock_ring
from flowshop.views.chips import chip
from flowshop.views.figures import figure_html
from flowshop.views.gantt import gantt_svg
from flowshop.views.markup import Markup, join, tag
from flowshop.views.verdict import verdict_html
from web.app.markup.controls import button, hint, row, switch
from web.app.state.attempts import ALL_MACHINES, Queues, first_attempt, read_queues
from web.app.state.outlook import Outlook
from web.app.state.study import Study

_MOST_DRAGGED = 150
_KINDS = {"common": "One order", "machine": "An order per machine"}
_CHOICES = {
    "common": "A step with a choice takes the machine on which it ends first.",
    "machine": "A step with a choice runs on the machine that lists its job.",
}


def attempt_of(problem: Problem, outlook: Outlook) -> str:
    return first_attempt(problem) if outlook.attempt is None else outlook.attempt


def panel_html(best: Result, _: Study, outlook: Outlook, width: int) -> Markup:
    text = attempt_of(best.problem, outlook)
    lines = min(8, max(text.count("\n"), len(text) // 70) + 1)
    return join(
        [
            tag("label", "Your order, by the jobs' names:", for_="attempt"),
            tag(
                "textarea",
                text,
                id="attempt",
                class_="attempt",
                rows=lines,
                spellcheck="false",
                data_input="check.typed",
            ),
            tag("div", outcome_html(best, text, width), id="outcome"),
        ]
    )


def outcome_html(best: Result, text: str, width: int) -> Markup:
    """The order as chips to drag, and how it compares with the best."""
    problem = best.problem
    try:
        queues = read_queues(text, problem.shop)
    except InputError as error:
        return join([_failure(error), row(button("Start again", "check.reset"))])
    kind = "common" if ALL_MACHINES in queues else "machine"
    tools = row(
        switch("Kind of order", "check.regroup", _KINDS, kind),
        button("Start again", "check.reset", class_="quiet"),
    )
    has_choices = any(len(task.modes) > 1 for task in problem.tasks)
    choices = hint(_CHOICES[kind]) if has_choices else ""
    return join([tools, _queues_html(problem, queues), choices, _judgement(best, text, width)])


def _judgement(best: Result, text: str, width: int) -> Markup:
    problem = best.problem
    try:
        mine = evaluate(problem.shop, parse_order(text, problem.shop))
    except DeadlockError as error:
        routes = routed(problem)
        ring = routes and figure_html(problem, deadlock_ring(routes, error.ring), width=width)
        return join([_failure(error), ring or ""])
    except (InputError, MethodError) as error:
        return _failure(error)
    chart = gantt_svg(Timetable.of(mine), width=width)
    verdict = tag("div", verdict_html(mine, best), id="verdict")
    return join([verdict, tag("div", chart, class_="gantt-frame", data_keydown="chart.walk")])


def _failure(error: Exception) -> Markup:
    return tag("p", str(error), id="verdict", class_="wrong")


def _queues_html(problem: Problem, queues: Queues) -> Markup:
    if sum(map(len, queues.values())) > _MOST_DRAGGED:
        return Markup()
    position = {job.name: index for index, job in enumerate(problem.shop.jobs)}
    lines = (
        tag(
            "div",
            tag("b", machine) if machine else "",
            *(
                tag(
                    "button",
                    chip(problem, position[name]),
                    id=f"turn-{queue}-{place}",
                    aria_label=f"{name}, place {place + 1} of {len(jobs)}",
                    aria_describedby="drag-hint",
                    data_keydown="check.key",
                    data_pointerdown="check.grab",
                )
                for place, name in enumerate(jobs)
            ),
            class_="queue",
            role="group",
            aria_label=f"Your order on {machine or 'all machines'}",
        )
        for queue, (machine, jobs) in enumerate(queues.items())
    )
    advice = hint("Drag a job to move it, or press the left and right arrow keys on it.")
    return join([tag("div", advice, id="drag-hint"), *lines])
