"""What holds up each late job: a machine, an operator, its material or an outside step."""

from collections import defaultdict
from collections.abc import Iterator

from flowshop.formats.export.timetable import Row, Timetable
from flowshop.model.numbers import Number
from flowshop.model.text import listed
from flowshop.views.markup import Markup, join, tag
from flowshop.views.wording import amount

_MOST_UNFOLDED = 3
_MOST_TOLD = 50

Wait = tuple[str, int]
"""A cause, as the words round its length, and the tick until which it lasts."""


def holdup_texts(table: Timetable) -> dict[int, str]:
    """A sentence for each late job, the latest first."""
    delays = {job: delay for job, delay in enumerate(table.lateness) if delay and delay > 0}
    problem, texts = table.problem, {}
    for job in sorted(delays, key=lambda job: -delays[job])[:_MOST_TOLD]:
        late = f"{problem.job_name(job)} is {amount(problem, delays[job])} late"
        texts[job] = f"{late}. {_cause(table, job)}"
    return texts


def holdups_html(table: Timetable) -> Markup:
    items = [tag("li", text, data_job=job) for job, text in holdup_texts(table).items()]
    if not items:
        return Markup()
    if len(items) <= _MOST_UNFOLDED + 1:
        return tag("ul", *items, class_="fs-holdups")
    first, rest = items[:_MOST_UNFOLDED], items[_MOST_UNFOLDED:]
    more = tag("summary", f"The next {len(rest)} late jobs"), tag("ul", *rest, class_="fs-holdups")
    return join([tag("ul", *first, class_="fs-holdups"), tag("details", *more, class_="fs-fold")])


def _cause(table: Timetable, job: int) -> str:
    """What takes most of its time from now on, counted as its delay is; and a close second."""
    rows = sorted(table.rows_of(job), key=lambda row: (row.start, row.end))
    if all(row.status == "done" for row in rows):
        return "It is finished."
    shop, exact = table.shop, table.problem.exact_time
    count = shop.timescale.passed_by if shop.lateness == "clock" else shop.timescale.worked_by
    lost: dict[str, Number] = defaultdict(int)
    reached, before = table.now, None
    for row in rows:
        for cause, until in _waits(row, before):
            if until > reached:
                lost[cause] += count(exact(until)) - count(exact(reached))
                reached = until
        reached, before = max(reached, row.end), row
    if not any(lost.values()):
        return "It never waits: its own work takes longer than the time there is."
    causes = sorted(lost, key=lambda cause: -lost[cause])[:2]
    first, *others = (
        cause.replace("{}", amount(table.problem, lost[cause]), 1)
        for cause in causes
        if 2 * lost[cause] >= lost[causes[0]]
    )
    verb = "waits " if first.startswith("waits ") else ""
    return f"It {listed([first, *(other.removeprefix(verb) for other in others)])}."


def _waits(row: Row, before: Row | None) -> Iterator[Wait]:
    """In the order in which they are blamed: each gets what those before it leave of the time."""
    table, name = row.table, row.table.problem.machine_name(row.machine)
    if not row.operation.actual:
        for cause, until in _causes_before_start(row, before):
            yield cause, min(until, row.start)
        is_pinned = row.operation.pin and row.operation.pin.start is not None
        yield "waits {} for " + (f"its pin on {name}" if is_pinned else _closed(row)), row.start
    if row.is_outside:
        yield f"spends {{}} outside at {name}", row.end
    elif row.start >= table.now and row.worked < row.end - row.start:
        yield f"waits {{}} for {_closed(row)}", _after_pauses(row)


def _causes_before_start(row: Row, before: Row | None) -> Iterator[Wait]:
    table, shop = row.table, row.table.shop
    job = shop.jobs[row.job]
    yield "waits {} for its material", int(shop.release_time(job) // table.problem.tick)
    for name in job.needs:
        yield f"waits {{}} for its part {name}", max(table.ends[shop.job_index[name]])
    if before and before.waits_until > before.end:
        yield (
            f"must rest {{}} after {table.problem.machine_name(before.machine)}",
            before.waits_until,
        )
    frees = {}
    if ahead := row.before if not row.is_outside else None:
        free = table.row(ahead).frees(row.machine)
        frees[row.machine] = table.hours(row.machine).finish(free, row.changeover_on(row.machine))
    for helper in map(shop.machine_index.__getitem__, row.operation.uses):
        if ahead := table.predecessors(helper).get(row.visit):
            frees[helper] = table.row(ahead).end
    if frees:
        since = max(table.now, before.end if before else 0)
        busiest = next(iter(frees))
        if len(frees) > 1:
            busiest = max(frees, key=lambda resource: _busy(table, resource, since, row.start))
        kind = "machine" if busiest == row.machine else "operator"
        yield f"waits {{}} for the {kind} {shop.machines[busiest].name}", max(frees.values())


def _busy(table: Timetable, resource: int, begin: int, end: int) -> float:
    """For each unit. A machine that stands idle for want of its operator is not to blame."""
    visits = (visit for queue in table.schedule.queues[resource] for visit in queue)
    spans = ((table.starts[job][step], table.ends[job][step]) for job, step in visits)
    return sum(max(0, min(b, end) - max(a, begin)) for a, b in spans) / table.counts[resource]


def _closed(row: Row) -> str:
    """Who is not there when the operation could otherwise go on."""
    table = row.table

    def open_time(name: str) -> int:
        hours = table.hours(table.shop.machine_index[name])
        return hours.worked(row.end) - hours.worked(row.start - 1)

    machine = table.problem.machine_name(row.machine)
    away = min([machine, *row.operation.uses], key=open_time)
    return f"the machine {machine}" if away == machine else f"the operator {away}"


def _after_pauses(row: Row) -> int:
    """Where its pauses would end, if all of them came before its work."""
    table = row.table
    scale, exact = table.shop.timescale, table.problem.exact_time
    if table.shop.lateness == "clock" or scale.calendar is None:
        return row.end - row.worked
    worked = max(0, scale.worked_by(exact(row.end)) - exact(row.worked))
    return int(scale.clock_time(worked) // table.problem.tick)
