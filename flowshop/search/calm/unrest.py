"""Kernel: what it costs to depart from the earlier plan, in the units of the objective."""

from collections.abc import Sequence
from typing import NamedTuple

from flowshop.model.plan import Place
from flowshop.model.problem import UNLIMITED, Problem
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import COUNT, HUGE, NONE, PEAK, SUM
from flowshop.search.arrays import grouped
from flowshop.wasm import Fields, Ints, Kernel, Zeros


class UnrestPrices(NamedTuple):
    """What a moved task must gain, in mean tasks of time or, for late jobs, in mean weights."""

    usual: float
    surcharge: float  # on the moves beyond those allowed


PRICES = {
    PEAK: UnrestPrices(0.02, 0.5),
    SUM: UnrestPrices(0.03, 1.0),
    COUNT: UnrestPrices(0.05, 0.5),
}

FARTHER = 0.125
"""Of a move's price, for each place that the task is away. It leads the search back home."""


class Unrest(Kernel):
    """Counts the moved tasks as `model.changes` does. A delay of the others breaks ties."""

    machines: int
    allowed: int  # the moves at the usual price
    price: float
    surcharge: float
    good_enough: int  # below this cost, no move pays
    delay_price: float  # for each tick that a task starts later

    queue_from: Ints  # by machine
    queue: Ints  # its waiting tasks, in their old order
    has_order: Ints
    old_start: Ints  # by task
    old_machine: Ints

    ranked: Ints
    rank: Ints
    moved_count: int
    moved: Ints
    belongs_at: Ints  # for each of those, the task that has its place, if it is on its machine

    def score(self, cost: int, machine: Ints, start: Ints) -> float:
        return max(cost, self.good_enough) + self.weigh(machine, start)

    def weigh(self, machine: Ints, start: Ints) -> float:
        self.moved_count = 0
        distance = delay = 0
        for home in range(self.machines):
            staying = 0
            for index in range(self.queue_from[home], self.queue_from[home + 1]):
                task = self.queue[index]
                delay += max(0, start[task] - self.old_start[task])
                if machine[task] != home:
                    self.note(task, NONE)
                    distance += 1
                elif self.has_order[home]:
                    hole = staying
                    while hole > 0 and start[self.ranked[hole - 1]] > start[task]:
                        self.ranked[hole] = self.ranked[hole - 1]
                        hole -= 1
                    self.ranked[hole], self.rank[task] = task, staying
                    staying += 1
            for place in range(staying):
                task = self.ranked[place]
                if self.rank[task] != place:
                    self.note(task, self.ranked[self.rank[task]])
                    distance += abs(self.rank[task] - place)
        beyond = max(0, self.moved_count - self.allowed)
        moves = self.price * (self.moved_count + FARTHER * distance) + self.surcharge * beyond
        return moves + self.delay_price * delay

    def note(self, task: int, other: int) -> None:
        self.moved[self.moved_count], self.belongs_at[self.moved_count] = task, other
        self.moved_count += 1


def mean_time(layout: Layout) -> float:
    return max(1.0, sum(layout.times) / max(1, len(layout.planned)))


def cost_scale(layout: Layout) -> float:
    """About what one task more or less does to the objective."""
    weight = sum(layout.weight) / max(1, sum(map(bool, layout.weight))) or 1.0
    return {PEAK: mean_time(layout), SUM: mean_time(layout) * weight, COUNT: weight}[layout.shape]


def _good_enough(problem: Problem, places: Sequence[Place | None]) -> int:
    """A move by hand is no occasion to improve on the earlier plan elsewhere."""
    olds = [old for old in places if old]
    pins = zip((task.latest_start for task in problem.tasks), olds, strict=False)
    if len(olds) < len(places) or all(start in (None, old.start) for start, old in pins):
        return -HUGE
    jobs = map(problem.tasks_of, range(problem.job_count))
    cost = problem.cost([max(0, *(olds[task].end for task in tasks)) for tasks in jobs])
    return min(cost, HUGE)


def unrest_fields(layout: Layout, places: Sequence[Place | None], share: float) -> Fields:
    """`share` of the waiting tasks may move at the usual price."""
    problem, count = layout.problem, len(places)
    waiting = {task: old for task in layout.planned if (old := places[task])}
    free = (task for task in waiting if problem.tasks[task].latest_start is None)
    in_turn = sorted(free, key=lambda task: waiting[task][1:3])
    queue_from, queue = grouped(problem.machine_count, [(waiting[t].machine, t) for t in in_turn])
    price, surcharge = (each * cost_scale(layout) for each in PRICES[layout.shape])
    return {
        "machines": problem.machine_count,
        "allowed": int(share * len(waiting)),
        "good_enough": _good_enough(layout.problem, places),
        "price": price,
        "surcharge": surcharge,
        "delay_price": price / mean_time(layout) / max(1, len(waiting)),
        "queue_from": queue_from,
        "queue": queue,
        "has_order": [int(each.capacity != UNLIMITED) for each in problem.resources],
        "old_start": [max(0, min(old.start, layout.never)) if old else 0 for old in places],
        "old_machine": [old.machine if old else NONE for old in places],
        **dict.fromkeys(("ranked", "rank", "moved", "belongs_at"), Zeros(count)),
    }
