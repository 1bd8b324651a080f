"""Phrases and figures that explanations share. Each stays small however large the shop."""

from collections.abc import Callable, Iterable, Sequence

from flowshop.model.explanation import Chart, Figure, Slots, Step, Table
from flowshop.model.question import Question
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.text import listed

MAX_STEPS = 12
"""A longer run of like steps is summed up."""
MAX_DRAWN = 30
"""The most jobs in a table, a row of slots or a graph."""
MAX_COLUMNS = 12
"""The most machines or jobs across a table that stands beside a text."""
_MAX_NAMED = 12
_MAX_BARS = 300


def shortened(items: Sequence[int], word: Callable[[int], str]) -> str:
    """The items with commas, leaving out the middle of a long list."""
    if len(items) <= _MAX_NAMED:
        return ", ".join(map(word, items))
    return ", ".join([*map(word, items[:6]), "…", *map(word, items[-3:])])


def names(problem: Routed, jobs: Sequence[int]) -> str:
    return shortened(jobs, problem.job_name) or "none"


def jobs_named(problem: Routed, jobs: Sequence[int]) -> str:
    """Such as "job A" or "jobs A, B and C"."""
    some = listed(list(map(problem.job_name, jobs)), _MAX_NAMED)
    return f"job{'s' if len(jobs) > 1 else ''} {some}"


def queue_caption(problem: Question, machine: int) -> str:
    return f"The queue of {problem.machine_name(machine)}"


def numbers(problem: Routed, ticks: Sequence[int]) -> str:
    """Times as "(3, 4)"."""
    return f"({shortened(ticks, problem.show_time)})"


def stage_name(problem: Routed, step: int) -> str:
    """The name of a flow shop's machine, by its place on the route."""
    return problem.machine_name(problem.routes[0][step])


def stage_names(problem: Routed) -> list[str]:
    return list(map(problem.machine_name, problem.routes[0]))


def takes(problem: Routed, job: int, step: int) -> str:
    """The phrase "job 4 takes 9 on Drill"."""
    time = problem.show_time(problem.times[job][step])
    machine = problem.machine_name(problem.routes[job][step])
    return f"job {problem.job_name(job)} takes {time} on {machine}"


def capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def job_table(
    problem: Routed,
    jobs: Sequence[int],
    header: Iterable[str],
    cells: Callable[[int], Iterable[int | str]],
    marked: Callable[[int], Iterable[int]] = lambda _: (),
) -> Table:
    """A row for each job. Whole numbers are ticks; `marked` gives places among a job's cells."""
    shown = tuple(jobs[:MAX_DRAWN])

    def text(cell: int | str) -> str:
        return cell if isinstance(cell, str) else problem.show_time(cell)

    return Table(
        ("Job", *header),
        tuple((problem.job_name(job), *map(text, cells(job))) for job in shown),
        frozenset((row, place + 1) for row, job in enumerate(shown) for place in marked(job)),
        shown,
        f"The first {len(shown)} of {len(jobs):,} jobs." if len(shown) < len(jobs) else "",
    )


def slots(
    order: Sequence[int | None],
    groups: Iterable[tuple[int, str]] = (),
    marked: Iterable[int] = (),
    caption: str = "",
) -> tuple[Figure, ...]:
    """The order, if it is short enough to draw. `groups` gives the length and label of each
    stretch in turn."""
    if not 0 < len(order) <= MAX_DRAWN:
        return ()
    brackets, start = [], 0
    for length, label in groups:
        if length and label:
            brackets.append((start, start + length, label))
        start += length
    return (Slots(tuple(order), frozenset(marked), tuple(brackets), caption),)


def chart(
    problem: Routed,
    schedule: Schedule,
    markers: Iterable[tuple[int, str]] = (),
    caption: str = "",
) -> tuple[Figure, ...]:
    """The Gantt chart, if it is small enough to read beside a text."""
    if problem.operation_count > _MAX_BARS:
        return ()
    return (Chart(schedule, tuple(markers), caption),)


def makespan(problem: Routed, schedule: Schedule) -> str:
    return problem.show_time(max(schedule.completions))


def bounds_table(problem: Routed, bounds: Sequence[tuple[str, int]]) -> Table:
    """Times that no schedule can beat, each with what needs it. The largest is marked."""
    ticks = [time for _, time in bounds]
    rows = tuple((capitalised(what), problem.show_time(time)) for what, time in bounds)
    return Table(("Needed for", "Time"), rows, frozenset({(ticks.index(max(ticks)), 1)}))


def timed_step(problem: Routed, order: Sequence[int], schedule: Schedule, remark: str) -> Step:
    """The step that puts an order on the real machines."""
    return Step(
        "Time the order",
        f"Every machine takes the jobs in the order {names(problem, order)}, each as early as it "
        f"can. All is done at {makespan(problem, schedule)}. {remark}",
        chart(problem, schedule),
    )
