"""An exercise as the student sees it, and a set of them as a worksheet and as its key."""

from collections.abc import Callable, Iterator

from flowshop.course.comparison import measures_of
from flowshop.course.generator import ExerciseSet, Solved
from flowshop.course.syllabus import BEST, Exercise
from flowshop.formats.grid import TITLES, Column, Grid, shop_to_grid, shop_to_settings
from flowshop.formats.spelling.names import spell_machine
from flowshop.model.explanation import Table
from flowshop.model.result import Result
from flowshop.model.shop import Shop
from flowshop.rules import textbook
from flowshop.views.chips import order_html
from flowshop.views.document import document_html
from flowshop.views.markup import Markup, join, tag
from flowshop.views.steps import step_html
from flowshop.views.tabular import table_html
from flowshop.views.wording import cost_amount, method_title, objective_title, rounded

_WIDTH = 700
_STYLE = """
.exercise { break-inside: avoid }
.answer-line { margin: 1.6rem 0 0; border-bottom: 1px solid var(--fs-line); color: var(--fs-muted) }
.key + .key { break-before: page }
.key .fs-order { margin-bottom: 1.5rem }
.key .fs-step { break-inside: avoid }
a { color: var(--fs-accent) }
"""
_FLAGS = {
    "no_wait": "No job may wait between its machines.",
    "blocking": "A job keeps its machine until the next one takes it.",
    "any_route": "Each job may visit its machines in any order.",
    "any_order": "Jobs may overtake each other.",
}
_COLUMNS = {
    "route": "A route lists the job's machines in turn, each with its time.",
    "after": "On each machine, a job must follow those named under After.",
    "lag": "A lag is the least wait before the job's next machine.",
}
_TEXTS = {
    "unit": "Unit",
    "machines": "Machines",
    "start": "Start",
    "now": "Now",
    "hours": "Working hours",
    "holidays": "Holidays",
}


def task_text(exercise: Exercise) -> str:
    goal = objective_title(exercise.problem).lower()
    if exercise.method == BEST:
        return f"Find an order with the least {goal}."
    is_single = exercise.problem.operation_count == exercise.problem.job_count
    title = method_title(exercise.method)
    if exercise.method not in textbook.DISPATCHING:
        return f"Order the jobs by {title}."
    return f"{'Order the jobs' if is_single else 'Let each machine pick'} by this rule: {title}."


def figures_text(result: Result) -> str:
    """The value; and on one machine, where the makespan says little, the books' measures."""
    problem, measures = result.problem, measures_of(result)
    text = f"{objective_title(problem)}: {cost_amount(problem, result.cost)}."
    if problem.operation_count > problem.job_count:
        return text
    text += f" Mean flow time: {rounded(measures.mean_flow_time)}."
    if any(job.due is not None for job in result.shop.jobs):
        text += f" Mean tardiness: {rounded(measures.mean_tardiness)}."
    return text


def shop_html(shop: Shop) -> Markup:
    """The table, and all else that the shop says."""
    grid, settings = shop_to_grid(shop), shop_to_settings(shop)
    facts = [words for name, words in _FLAGS.items() if getattr(settings, name)]
    facts += (
        f"{title}: {text}." for name, title in _TEXTS.items() if (text := getattr(settings, name))
    )
    roles = [column.role for column in grid.columns]
    if roles.count("time") > 1 and not settings.any_route:
        facts.insert(0, "Each job takes the machines from left to right.")
    facts += (words for role, words in _COLUMNS.items() if role in roles)
    entries = (*settings.machine_details, *settings.links)
    details = ("; ".join(f"{TITLES.get(k, k)}: {v}" for k, v in each.items()) for each in entries)
    return join(
        [
            table_html(_jobs_table(shop, grid)),
            tag("p", " ".join(facts), class_="fs-note") if facts else "",
            *(tag("p", text, class_="fs-note") for text in details),
            tag("pre", "Changeovers\n", settings.changeovers) if settings.changeovers else "",
        ]
    )


def _jobs_table(shop: Shop, grid: Grid) -> Table:
    """The grid, without the quotes that keep a name from being read as something else."""

    names = {spell_machine(m.name, m.count): m.name for m in shop.machines}

    def title(column: Column) -> str:
        if column.role != "time":
            return column.title
        if len(shop.machines) == 1:
            return f"Time ({shop.unit})" if shop.unit else "Time"
        return names.get(column.title, column.title)

    header = tuple(map(title, grid.columns))
    if len(grid.rows) != len(shop.jobs):
        return Table(header, grid.rows)
    rows = tuple((job.name, *row[1:]) for job, row in zip(shop.jobs, grid.rows, strict=True))
    return Table(header, rows, jobs=tuple(range(len(rows))))


def worksheet_html(exercises: ExerciseSet, link: Callable[[Exercise], str] | None = None) -> str:
    """`link` gives the address at which a student can have an exercise marked."""

    def section(solved: Solved) -> Markup:
        exercise = solved.exercise
        goal = objective_title(exercise.problem)
        blanks = (["Condition"] if solved.objection else []) + [*_queue_names(solved), goal]
        online = tag("p", tag("a", "Check your order online", href=link(exercise))) if link else ""
        return tag(
            "section",
            *_task(exercises, solved),
            *(tag("p", f"{blank}:", class_="answer-line") for blank in blanks),
            online,
            class_="exercise",
        )

    return _document(exercises, "Worksheet", map(section, exercises.items))


def key_html(exercises: ExerciseSet) -> str:
    def section(solved: Solved) -> Markup:
        answer, problem = solved.answer, solved.answer.problem
        return tag(
            "section",
            *_task(exercises, solved),
            tag("p", tag("b", "The condition fails. "), solved.objection)
            if solved.objection
            else "",
            tag(
                "p",
                tag("b", "Optimal. " if answer.status == "optimal" else ""),
                figures_text(answer),
            ),
            order_html(answer),
            *(step_html(problem, answer.steps, k, width=_WIDTH) for k in range(len(answer.steps))),
            class_="key",
        )

    return _document(exercises, "Key", map(section, exercises.items))


def _task(exercises: ExerciseSet, solved: Solved) -> list[Markup]:
    exercise = solved.exercise
    text = task_text(exercise)
    if solved.objection:
        title = method_title(exercises.method)
        text = f"Is {title} sure to give the best order here? Say why. {text}"
    return [tag("h2", exercise.shop.name), tag("p", text), shop_html(exercise.shop)]


def _queue_names(solved: Solved) -> list[str]:
    if solved.answer.job_order is not None:
        return ["Order"]
    return [f"Order on {machine.name}" for machine in solved.exercise.shop.machines]


def _document(exercises: ExerciseSet, kind: str, sections: Iterator[Markup]) -> str:
    note = tag("p", f"Set {exercises.seed}", class_="fs-note")
    return document_html(f"{kind}: {method_title(exercises.method)}", [note, *sections], _STYLE)
