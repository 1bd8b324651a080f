"""What a new plan changes, in a sentence and as before beside after."""

from flowshop.model.changes import Changes, JobChange
from flowshop.model.explanation import Table
from flowshop.model.numbers import counted
from flowshop.model.text import listed
from flowshop.views.wording import amount, instant

_MOST_NAMED = 5
_MOST_ROWS = 300


def changes_text(changes: Changes) -> str:
    if changes.is_empty:
        return "Nothing changes."
    name, jobs = changes.problem.job_name, changes.jobs
    known = [each for each in jobs if each.old_end is not None]
    groups = {
        "New": [name(each.job) for each in jobs if each.old_end is None],
        "Gone": changes.gone,
        "Becoming late": [name(each.job) for each in known if each.delay and not each.old_delay],
        "Later still": [name(each.job) for each in known if 0 < each.old_delay < each.delay],
        "No longer late": [name(each.job) for each in known if each.old_delay and not each.delay],
    }
    told = (f"{lead}: {listed(names, _MOST_NAMED)}." for lead, names in groups.items() if names)
    return " ".join([moves_text(changes), *told])


def job_changes_table(
    changes: Changes,
    jobs: list[JobChange] | None = None,
    caption: str = "Jobs that end at another time",
) -> Table:
    """These jobs, or all whose end is not what it was. Those that lose most come first."""
    problem = changes.problem
    jobs = jobs or [each for each in changes.jobs if each.end != each.old_end]
    jobs = sorted(jobs, key=lambda each: (each.old_delay - each.delay, each.end))[:_MOST_ROWS]
    has_dues = any(job.due is not None for job in problem.shop.jobs)

    def when(end: int | None) -> str:
        return "new" if end is None else instant(problem, problem.exact_time(end), ending=True)

    def outcome(each: JobChange) -> str:
        now, was = (
            f"{amount(problem, delay)} late" if delay else "on time"
            for delay in (each.delay, each.old_delay)
        )
        if problem.shop.jobs[each.job].due is None:
            return ""
        return now if now == was or each.old_end is None else f"{now}, was {was}"

    rows = (
        (problem.job_name(each.job), when(each.old_end), when(each.end), outcome(each))
        for each in jobs
    )
    width = 4 if has_dues else 3
    return Table(
        ("Job", "Done before", "Done now", "Outcome")[:width],
        tuple(row[:width] for row in rows),
        frozenset((row, 3) for row, each in enumerate(jobs) if each.delay > each.old_delay),
        tuple(each.job for each in jobs),
        caption,
    )


def moves_table(changes: Changes) -> Table:
    problem = changes.problem
    tasks = sorted(changes.moved, key=lambda task: changes.after[task])[:_MOST_ROWS]

    def row(task: int) -> tuple[str, ...]:
        job, step = problem.visits[task]
        places = (
            f"{problem.machine_name(at.machine)}, {instant(problem, problem.exact_time(at.start))}"
            for at in (changes.waiting[task], changes.after[task])
        )
        title = problem.shop.jobs[job].operations[step].name or f"Step {step + 1}"
        return problem.job_name(job), title, *places

    return Table(
        ("Job", "Operation", "Before", "Now"),
        tuple(map(row, tasks)),
        jobs=tuple(problem.visits[task][0] for task in tasks),
        caption="Operations that change their place",
    )


def changes_data(changes: Changes) -> dict[str, object]:
    """For a result's JSON."""
    problem, jobs = changes.problem, changes.jobs
    name, visits = problem.job_name, map(problem.visits.__getitem__, changes.moved)
    return {
        "waiting": len(changes.waiting),
        "moved": [{"job": name(job), "step": step + 1} for job, step in visits],
        "new": [name(each.job) for each in jobs if each.old_end is None],
        "gone": changes.gone,
        "newly_late": [name(each.job) for each in jobs if each.delay and not each.old_delay],
    }


def moves_text(changes: Changes) -> str:
    if moved := len(changes.moved):
        waiting = counted(len(changes.waiting), "waiting operation")
        return f"{moved:,} of {waiting} {'changes its' if moved == 1 else 'change their'} place."
    if changes.retimed:
        return f"The order stays, with new times for {counted(len(changes.retimed), 'operation')}."
    return "All that was planned stays as it was."
