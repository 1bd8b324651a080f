"""Moving an operation by hand: where it lands, whether it can go there, and its pin."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from flowshop.formats.export.timetable import Row, Timetable
from flowshop.formats.grid.columns import spell_moment
from flowshop.formats.spelling.names import spell_machine
from flowshop.model.numbers import Number, simplest
from flowshop.model.plan import moment_of
from flowshop.model.problem import Mode
from flowshop.model.schedule import Visit
from flowshop.model.text import listed
from flowshop.search.bounds import unhindered
from flowshop.views.gantt.layout import ChartLayout
from flowshop.views.wording import instant
from web.app.state.progress import NO_PIN
from web.app.state.week import with_step_texts
from web.app.state.work import Work

_MAGNET_PIXELS = 5
_LEAST_STEP_PIXELS = 2
_ROUND_MINUTES = (1, 5, 15, 30, 60)


@dataclass(frozen=True)
class Move:
    """`start` is in ticks, which need not be whole."""

    visit: Visit
    machine: int
    start: Number

    def is_none(self, table: Timetable) -> bool:
        row = table.row(self.visit)
        return (self.machine, self.start) == (row.machine, row.start)


def landing(layout: ChartLayout, visit: Visit, track: int, x: float) -> Move:
    """For a bar whose left edge is at `x`: by a neighbour, or else at a round and open time."""
    table, scale, station = layout.table, layout.scale, layout.tracks[track].station
    row = table.row(visit)
    machine = station.machine if station and not station.assists else row.machine
    edges = [row.start, table.now]
    edges += (tick for other in layout.tracks[track].visits for tick in layout.ticks(other))
    start: Number = min(edges, key=lambda tick: abs(scale(tick) - x))
    if abs(scale(int(start)) - x) > _MAGNET_PIXELS:
        step = _round_step(layout)
        start = simplest(round(Fraction(scale.value_at(x)) / step) * step)
    if (mode := _mode(row, machine)) and start >= 0:
        opens = table.problem.calendars[mode.start_hours].opening(int(start))
        start = max(start, opens)
    return Move(visit, machine, start)


def refusal(table: Timetable, move: Move) -> str | None:
    """Why the operation cannot go there, if that is plain without a search."""
    problem, row = table.problem, table.row(move.visit)
    name, machine = problem.job_name(row.job), problem.machine_name(move.machine)
    if row.operation.actual:
        return f"{name} is {row.status} on {row.place}, so it cannot be moved."
    if machine not in row.operation.machines:
        able = " or ".join(row.operation.machines)
        return f"{machine} cannot do this step of {name}. It needs {able}."
    job = table.shop.jobs[row.job]
    limits = [
        (table.now, "now is" if table.now else "the plan starts at"),
        (int(table.shop.release_time(job) // problem.tick), "its material comes at"),
    ]
    ends, task = unhindered(problem).ends, problem.task_of(move.visit)
    for link in problem.links:
        if link.target == task and link.is_order and not (link.from_start or link.to_end):
            other = table.row(problem.visits[link.source])
            whose = "its step" if other.job == row.job else problem.job_name(other.job)
            before = f"even with no queue, {whose} on {other.operation.place} holds it until"
            limits.append((problem.reach(link, ends[link.source]), before))
    tick, cause = max(limits, key=lambda limit: limit[0])
    if move.start < tick:
        return f"{name} cannot start there so early: {cause} {when(table, tick)}."
    if table.hours(move.machine).opening(int(move.start)) > move.start:
        return f"{machine} is closed then."
    return _clash(table, move, row)


def pinned(work: Work, table: Timetable, move: Move) -> Work:
    row, problem = table.row(move.visit), table.problem
    start = moment_of(table.shop, simplest(move.start * problem.tick))
    machine = spell_machine(problem.machine_name(move.machine)) if row.operation.options else ""
    texts = {"pin_machine": machine, "pin_start": spell_moment(start)}
    return with_step_texts(work, {(problem.job_name(row.job), row.step): texts})


def unpinned(work: Work, row: Row) -> Work:
    return with_step_texts(work, {(row.table.problem.job_name(row.job), row.step): NO_PIN})


def when(table: Timetable, ticks: Number) -> str:
    return instant(table.problem, simplest(ticks * table.problem.tick))


def _clash(table: Timetable, move: Move, row: Row) -> str | None:
    """With work that cannot give way: what is running or pinned there, and the job's later pins."""
    problem, name = table.problem, table.problem.machine_name(move.machine)
    option = next(each for each in row.operation.choices if each.machine == name)
    pieces = row.operation.cycles(table.shop.jobs[row.job].quantity)
    work = int((option.setup + option.time * pieces) // problem.tick)
    end = table.hours(move.machine).finish(int(move.start), work)

    def is_fixed(other: Row) -> bool:
        task = problem.tasks[problem.task_of(other.visit)]
        return other.visit != row.visit and (
            task.begun is not None or task.latest_start is not None
        )

    queued = (table.row(visit) for queue in table.schedule.queues[move.machine] for visit in queue)
    fixed = [
        other
        for other in queued
        if other.start < end and other.end > move.start and is_fixed(other)
    ]
    if fixed and problem.resources[move.machine].capacity == 1:
        whose = listed([f"{problem.job_name(other.job)} ({other.status})" for other in fixed], 3)
        return f"{name} is taken then by {whose}."
    is_chain = not table.shop.jobs[row.job].any_route and row.operation.transfer is None
    for later in filter(is_fixed, table.rows_of(row.job)[row.step + 1 :] if is_chain else ()):
        if later.start < end and not later.operation.actual:
            return f"It would end after its job's step on {later.place}, which is pinned, starts."
    return None


def _mode(row: Row, machine: int) -> Mode | None:
    problem = row.table.problem
    modes = problem.tasks[problem.task_of(row.visit)].modes
    return next((mode for mode in modes if mode.machine == machine), None)


def _round_step(layout: ChartLayout) -> Fraction:
    """In ticks: the finest round length that the pointer can tell apart."""
    shop, tick = layout.table.shop, layout.problem.tick
    least = _LEAST_STEP_PIXELS / layout.scale.zoom
    if shop.calendar:
        steps = [Fraction(60 * n, shop.timescale.seconds) / tick for n in _ROUND_MINUTES]
        return next((step for step in steps if step >= least), steps[-1])
    return Fraction(next(n * 10**k for k in count() for n in (1, 2, 5) if n * 10**k >= least))
