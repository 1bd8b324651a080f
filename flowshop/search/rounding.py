"""Times with too many digits for a kernel, rounded for the search and timed again exactly.

Times and weights round down and due dates up. Where every demand is a least gap, no schedule then
costs more than it does in the real problem, so bounds carry over, though proofs do not.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from flowshop.model.hours import FOREVER, ROUND_THE_CLOCK, Hours
from flowshop.model.problem import Leg, Problem, Task
from flowshop.model.question import FORBIDDEN, Changeovers
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_from_queues
from flowshop.search.arrays import COST_BITS, largest_time
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Tactic
from flowshop.search.start import first_bound, offer_plain_orders

_WEIGHT_BITS = 24


def on_rounded_times(
    forms: Forms, best: Incumbent, search: Callable[[Forms, Incumbent], Tactic]
) -> Tactic:
    problem = forms.problem
    per_weight = (sum(problem.weights) >> _WEIGHT_BITS) + 1
    weights = tuple(weight // per_weight for weight in problem.weights)
    per_tick = (largest_time(problem) * max(1, sum(weights)) >> (COST_BITS - 2)) + 1
    cost_factor = per_weight * (1 if problem.objective == "late-jobs" else per_tick)
    rough = Forms(replace(_rounded(problem, per_tick), weights=weights))
    inner, known = Incumbent(first_bound(rough)), None
    offer_plain_orders(rough, inner)
    for share in chain([1.0], search(rough, inner)):
        if inner.make is not known:
            known = inner.make
            if schedule := _timed_exactly(forms, rough, inner.schedule):
                best.offer_made(schedule, schedule.cost(problem))
        if forms.routed or forms.layout.is_plain:
            best.raise_bound(inner.bound * cost_factor)
        if inner.proved:
            return
        yield share


def _timed_exactly(forms: Forms, rough: Forms, schedule: Schedule) -> Schedule | None:
    if forms.routed:
        return schedule_from_queues(forms.routed, schedule.queues)
    from flowshop.search.anneal.given import tasks_in_order
    from flowshop.search.listing import listing_of

    return tasks_in_order(forms.layout, listing_of(rough.problem, schedule), keeps_units=True)


def _rounded(problem: Problem, per_tick: int) -> Problem:
    def down(ticks: int) -> int:
        return ticks if abs(ticks) == FOREVER else ticks // per_tick

    def up(ticks: int | None) -> int | None:
        return None if ticks is None else -(-ticks // per_tick)

    def row(times: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(time if time == FORBIDDEN else down(time) for time in times)

    def changeovers(table: Changeovers | None) -> Changeovers | None:
        return table and Changeovers(table.kinds, tuple(map(row, table.times)), row(table.first))

    def task(real: Task) -> Task:
        return real._replace(
            modes=tuple(mode._replace(duration=down(mode.duration)) for mode in real.modes),
            earliest=down(real.earliest),
            latest_start=up(real.latest_start),
            latest_end=up(real.latest_end),
            begun=real.begun and (down(real.begun[0]), down(real.begun[1])),
        )

    def hours(real: Hours) -> Hours:
        if real == ROUND_THE_CLOCK:
            return real
        opens, closes = tuple(map(down, real.opens)), tuple(map(down, real.closes))
        if real == problem.due_hours:  # Only costs read it, so its leaps may stay.
            totals, period, gain = tuple(map(down, real.totals)), down(real.period), down(real.gain)
            return Hours(opens, closes, totals, real.repeat_from, period, gain)
        return Hours.of(list(zip(opens, closes, strict=True)), real.repeat_from, down(real.period))

    return replace(
        problem,
        dues=tuple(map(up, problem.dues)),
        due_hours=problem.due_hours and hours(problem.due_hours),
        tasks=tuple(map(task, problem.tasks)),
        resources=tuple(
            r._replace(changeovers=changeovers(r.changeovers)) for r in problem.resources
        ),
        links=tuple(
            link._replace(legs=tuple(Leg(leg.hours, down(leg.ticks)) for leg in link.legs))
            for link in problem.links
        ),
        calendars=tuple(map(hours, problem.calendars)),
    )
