"""Where a student's order first leaves a rule, with every tie settled in the student's favour.

Nearly all rules settle ties by the order of the table. So the rule is run on the same jobs, listed
in the student's order: that gives the student's order back just if the rule allows it.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import groupby, islice, permutations, product

from flowshop import rules
from flowshop.model.explanation import Figure, Slots, Step, Table
from flowshop.model.lowering import lower
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed, routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.rules import board, textbook
from flowshop.rules.johnson import Pairs, johnson_key
from flowshop.rules.rule import Answer, Steps
from flowshop.rules.szwarc import johnson_3, lags
from flowshop.rules.textbook import cds, moore, neh
from flowshop.rules.textbook.dispatcher import Dispatcher
from flowshop.rules.textbook.dispatching import Dispatching
from flowshop.rules.textbook.heuristic import leaving_times

Queues = Sequence[Sequence[int]]
"""For each machine, its jobs in turn."""

_MOST_TIE_BREAKS = 720
"""All the orders of six jobs that tie, which keeps marking quick."""


@dataclass(frozen=True)
class Breach:
    """`job` does not belong at `place`: in the queue of `machine`, or else in the common order.

    That goes against `steps[step]`. The steps before `hint` need not be shown to the student.
    """

    job: int
    place: int
    machine: int | None
    steps: Steps
    step: int
    hint: int


def first_breach(problem: Problem, method: str, queues: Queues) -> Breach | None:
    """None if the method, which must apply, can give these queues."""
    routes = routed(problem)
    if routes and method in textbook.DISPATCHING:
        return _of_dispatching(routes, method, queues)
    order = _common_order(queues)
    if routes and order and method in _BY_OWN_TIES:
        return _BY_OWN_TIES[method](problem, routes, order)
    return _of_relisting(problem, method, queues)


def queues_of(schedule: Schedule) -> list[list[int]]:
    """Identical machines share one queue, in the order of the starts."""
    return [
        [job for job, _ in sorted(sum(units, ()), key=lambda v: schedule.starts[v[0]][v[1]])]
        for units in schedule.queues
    ]


def first_difference(schedule: Schedule, queues: Queues) -> tuple[int, int] | None:
    """The machine and the place, earliest in the schedule, at which the queues are not its own."""
    differences = []
    for machine, (units, ours) in enumerate(zip(schedule.queues, queues_of(schedule), strict=True)):
        if (place := _parting(ours, queues[machine])) < len(ours):
            starts = sorted(schedule.starts[job][step] for job, step in sum(units, ()))
            differences.append((starts[place], machine, place))
    return min(differences)[1:] if differences else None


def _parting(one: Sequence[int], other: Sequence[int]) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((place for place, (x, y) in pairs if x != y), min(len(one), len(other)))


def _common_order(queues: Queues) -> list[int] | None:
    orders = {tuple(queue) for queue in queues if queue}
    return list(orders.pop()) if len(orders) == 1 else None


def _of_dispatching(problem: Routed, method: str, queues: Queues) -> Breach | None:
    module = import_module(f"{textbook.__name__}.{method.replace('-', '_')}")
    rule: Dispatching = module.DISPATCHING
    places = _places(problem, queues)
    if method == textbook.FCFS.id and not any(problem.releases):
        # The table itself tells who came first, so those ties are not the student's to settle.
        for machine in range(problem.machine_count):
            there = [(job, 0) for job, route in enumerate(problem.routes) if route[0] == machine]
            places |= zip(there, sorted(places[visit] for visit in there), strict=True)

    def ties(job: int, step: int) -> int:
        return places[job, step]

    served: Counter[int] = Counter()
    picks = Dispatcher(problem, rule.priority, ties).picks()
    for count, (_, machine, taken) in enumerate(picks, 1):
        place = served[machine]
        served[machine] += 1
        if queues[machine][place] != taken.job:
            steps = rule.answer(problem, ties).explain()
            step = min(count, rule.picks_told(problem) + 1)
            where = None if textbook.is_one_machine(problem) else machine
            return Breach(queues[machine][place], place, where, steps, step, step)
    return None


def _places(problem: Routed, queues: Queues) -> dict[Visit, int]:
    """Each operation's place in its machine's queue. A job may stand there more than once."""
    listed: dict[tuple[int, int], list[int]] = {}
    for machine, queue in enumerate(queues):
        for place, job in enumerate(queue):
            listed.setdefault((job, machine), []).append(place)
    return {
        (job, step): listed[job, machine].pop(0)
        for job, route in enumerate(problem.routes)
        for step, machine in enumerate(route)
    }


def _of_relisting(problem: Problem, method: str, queues: Queues) -> Breach | None:
    schedule, steps = _relisted_answer(problem, method, queues)
    difference = first_difference(schedule, queues)
    if difference is None:
        return None
    machine, place = difference
    is_common = schedule.common_order and _common_order(queues)
    caption = "" if schedule.common_order else board.queue_caption(problem, machine)
    right = queues_of(schedule)[machine]
    found = _step_that_fills(steps, right, place, caption)
    return Breach(queues[machine][place], place, None if is_common else machine, steps, *found)


def _relisted_answer(problem: Problem, method: str, queues: Queues) -> tuple[Schedule, Steps]:
    own = rules.attempt(method, problem)
    assert isinstance(own, Answer)
    jobs = _listing(problem, queues)
    shop = replace(problem.shop, jobs=tuple(problem.shop.jobs[job] for job in jobs))
    other = rules.attempt(method, lower(shop, problem.objective, not problem.same_order))
    if isinstance(other, Answer):
        schedule = _renumbered_schedule(other.schedule, jobs)
        if schedule.queues != own.schedule.queues:
            return schedule, tuple(_renumbered_step(step, jobs) for step in other.explain())
    return own.schedule, own.explain()


def _listing(problem: Problem, queues: Queues) -> list[int]:
    """The jobs as the student has them on their first machines."""
    places = [{job: place for place, job in enumerate(queue)} for queue in queues]

    def place(job: int) -> int:
        return places[problem.tasks[problem.first_tasks[job]].modes[0].machine][job]

    return sorted(range(problem.job_count), key=place)


def _renumbered_schedule(schedule: Schedule, jobs: list[int]) -> Schedule:
    rows = sorted(range(len(jobs)), key=jobs.__getitem__)
    starts, ends, machines = (
        tuple(table[row] for row in rows)
        for table in (schedule.starts, schedule.ends, schedule.machines)
    )
    queues = tuple(
        tuple(tuple((jobs[job], step) for job, step in queue) for queue in units)
        for units in schedule.queues
    )
    walks = {jobs[job]: walk for job, walk in schedule.walks.items()}
    return Schedule(starts, ends, machines, queues, walks)


def _renumbered_step(step: Step, jobs: list[int]) -> Step:
    """Its tables and orders, with the jobs' own colours. A hint can do without other figures."""
    figures: list[Figure] = [
        replace(figure, jobs=tuple(None if job is None else jobs[job] for job in figure.jobs))
        for figure in step.figures
        if isinstance(figure, Table | Slots)
    ]
    return replace(step, figures=tuple(figures))


def _step_that_fills(steps: Steps, order: list[int], place: int, caption: str) -> tuple[int, int]:
    """That step, and the first hint. If it gives the whole order away, hints start at the top."""
    for index, step in enumerate(steps):
        for figure in step.figures:
            if not isinstance(figure, Slots) or len(figure.jobs) != len(order):
                continue
            if figure.jobs[place] == order[place] and caption in ("", figure.caption):
                return index, index if figure.marked == {place} else 0
    return max(0, len(steps) - 2), 0


def _johnson_orders(pairs: Pairs, order: Sequence[int]) -> Iterator[list[int]]:
    """Those nearest to `order`. A job with two equal times may stand in either group."""
    for cut in range(len(order) + 1):
        early = {job for job in order[:cut] if pairs[job][0] == pairs[job][1]}
        keys = {
            job: (0, pairs[job][0]) if job in early else johnson_key(*pairs[job]) for job in order
        }
        yield sorted(order, key=keys.__getitem__)


def _nearest(
    problem: Problem, method: str, allowed: Iterable[list[int]], order: list[int]
) -> Breach | None:
    right = max(allowed, key=lambda each: _parting(each, order))
    place = _parting(right, order)
    if place == len(order):
        return None
    _, steps = _relisted_answer(problem, method, [right] * problem.machine_count)
    return Breach(order[place], place, None, steps, *_step_that_fills(steps, right, place, ""))


def _by_johnson(
    method: str, pairs_of: Callable[[Routed], Pairs]
) -> Callable[[Problem, Routed, list[int]], Breach | None]:
    return lambda problem, routes, order: _nearest(
        problem, method, _johnson_orders(pairs_of(routes), order), order
    )


def _tie_breaks(jobs: Iterable[int], key: Callable[[int], tuple[int, ...]]) -> Iterator[list[int]]:
    groups = [list(group) for _, group in groupby(sorted(jobs, key=key), key)]
    ways = product(*(islice(permutations(group), _MOST_TIE_BREAKS) for group in groups))
    return ([job for group in way for job in group] for way in islice(ways, _MOST_TIE_BREAKS))


def _of_cds(problem: Problem, routes: Routed, order: list[int]) -> Breach | None:
    """A round's order can win if ties can make every other round come out no shorter."""

    def makespan(jobs: list[int]) -> int:
        return leaving_times([routes.times[job] for job in jobs])[-1][-1]

    def orders(pairs: Pairs) -> list[list[int]]:
        others = _tie_breaks(order, lambda job: johnson_key(*pairs[job]))
        return [*_johnson_orders(pairs, order), *others]

    rounds = [orders(cds.stand_in(routes, k)) for k in range(1, len(routes.routes[0]))]
    to_beat = min(max(map(makespan, each)) for each in rounds)
    winners = (jobs for each in rounds for jobs in each if makespan(jobs) <= to_beat)
    return _nearest(problem, "cds", winners, order)


def _of_neh(problem: Problem, routes: Routed, order: list[int]) -> Breach | None:
    """The student's order tells where each job was inserted among those before it."""

    def first_wrong(ranking: list[int]) -> int:
        for count in range(1, len(ranking)):
            placed = sorted(ranking[: count + 1], key=order.index)
            place = placed.index(ranking[count])
            makespans = neh.insertions(routes, placed[:place] + placed[place + 1 :], placed[place])
            if makespans[place] > min(makespans):
                return count
        return len(ranking)

    rankings = _tie_breaks(range(len(order)), lambda job: (-sum(routes.times[job]),))
    ranking = max(rankings, key=first_wrong)
    if (count := first_wrong(ranking)) == len(order):
        return None
    before = sorted(ranking[:count], key=order.index)
    told = tuple(neh.steps_until(routes, ranking, before))
    last = len(told) - 1
    return Breach(ranking[count], order.index(ranking[count]), None, told, last, last)


def _of_moore(problem: Problem, _: Routed, order: list[int]) -> Breach | None:
    """A job that should have been set aside breaks the step that does so."""
    breach = _of_relisting(problem, "moore", [order] * problem.machine_count)
    if breach is None:
        return None
    titles = [step.title for step in breach.steps]
    title = moore.removal_title(problem, breach.job)
    return replace(breach, step=titles.index(title)) if title in titles else breach


_BY_OWN_TIES = {
    "johnson": _by_johnson("johnson", lambda routes: routes.times),
    "johnson-3": _by_johnson("johnson-3", johnson_3.summed_pairs),
    "szwarc-lags": _by_johnson("szwarc-lags", lags.lengthened),
    "cds": _of_cds,
    "neh": _of_neh,
    "moore": _of_moore,
}
