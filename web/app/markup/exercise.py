"""An exercise: the task, the student's order, and what the marking says."""

from flowshop.formats.export.timetable import Timetable
from flowshop.model.result import Result
from flowshop.views.chips import chip, order_html
from flowshop.views.gantt import gantt_svg
from flowshop.views.markup import Markup, join, tag
from flowshop.views.steps import step_html
from flowshop.views.worksheet import figures_text, shop_html, task_text
from web.app.markup.controls import button, hint, row
from web.app.state.practice import Practice

FOR_PRACTICE = (
    "This is for practice, not for examinations: the answer is worked out in the browser, so "
    "anyone who wants to see it can."
)


def exercise_html(practice: Practice) -> Markup:
    exercise, problem = practice.exercise, practice.exercise.problem
    text = blank_order(practice)
    jobs = (
        tag(
            "button",
            chip(problem, job),
            aria_label=f"Add job {problem.job_name(job)}",
            data_click="exercise.add",
            data_value=job,
        )
        for job in range(problem.job_count)
    )
    label = "Your order on each machine:" if practice.is_by_machine else "Your order:"
    return join(
        [
            tag("h2", exercise.shop.name or "Exercise", id="exercise-title"),
            tag("p", task_text(exercise), class_="fs-headline"),
            shop_html(exercise.shop),
            tag("label", label, for_="my-order"),
            tag(
                "textarea",
                text,
                id="my-order",
                class_="attempt",
                rows=text.count("\n") + 1,
                spellcheck="false",
                placeholder="Type the jobs' names, or press them in turn",
                data_keydown="exercise.key",
            ),
            tag("div", *jobs, class_="queue", role="group", aria_label="The jobs"),
            row(
                button("Mark my order", "exercise.hand_in", class_="primary"),
                button("Clear", "exercise.clear", class_="quiet"),
            ),
            tag("div", id="mark", role="status"),
            tag("div", id="after-mark"),
            hint(FOR_PRACTICE),
        ]
    )


def blank_order(practice: Practice) -> str:
    problem = practice.exercise.problem
    visited = sorted({mode.machine for task in problem.tasks for mode in task.modes})
    lines = (f"{problem.machine_name(machine)}: " for machine in visited)
    return "\n".join(lines) if practice.is_by_machine else ""


def mark_html(is_right: bool, verdict: str) -> Markup:
    word = tag("strong", "Right." if is_right else "Not yet.")
    mood = "mark right" if is_right else "mark"
    return tag("p", word, " ", verdict, class_=mood, data_testid="mark")


def after_mark_html(practice: Practice, width: int) -> Markup:
    mark, answer = practice.mark, practice.answer
    if mark is None:
        return Markup()
    problem, more = practice.exercise.problem, practice.hints < len(mark.hints)
    offer = "Next hint" if practice.hints else "Give me a hint"
    tools = row(
        button(offer, "exercise.hint") if more and not practice.is_revealed else "",
        button("Show the worked answer", "exercise.reveal", class_="quiet")
        if answer and answer.found and not practice.is_revealed
        else "",
    )
    if answer and practice.is_revealed:
        return join([_result_html("Your schedule", mark.mine, width), _worked(answer, width)])
    hints = (step_html(problem, [step], 0, width=width) for step in mark.hints[: practice.hints])
    return join(
        [
            tag("div", *hints, id="hints", tabindex=-1),
            tools,
            _result_html("Your schedule", mark.mine, width),
        ]
    )


def _result_html(title: str, result: Result, width: int) -> Markup:
    chart = gantt_svg(Timetable.of(result), width=width)
    frame = tag("div", chart, class_="gantt-frame")
    return join([tag("h3", title, " ", tag("small", figures_text(result))), frame])


def _worked(answer: Result, width: int) -> Markup:
    steps = answer.steps
    tools = row(
        button("Play on a projector", "projector.start"),
        button("Open in the solver", "exercise.leave"),
    )
    return tag(
        "div",
        _result_html("The worked answer", answer, width),
        order_html(answer),
        tools,
        *(step_html(answer.problem, steps, index, width=width) for index in range(len(steps))),
        id="worked",
        tabindex=-1,
    )
