"""A shop with a choice of machines or with assemblies, as the graph that `Transfers` searches."""

from collections.abc import Generator, Sequence
from functools import partial
from heapq import heapify, heappop, heappush
from itertools import accumulate, chain, pairwise
from random import Random
from typing import NamedTuple

from flowshop.model.precedence import respecting
from flowshop.model.problem import ANY_MODE, UNLIMITED, Problem
from flowshop.model.routed import beyond_routes
from flowshop.model.schedule import Schedule
from flowshop.search.arrays import offsets
from flowshop.search.incumbent import Incumbent
from flowshop.search.listing import Listing, listing_of, schedule_of
from flowshop.search.tabu.improve import Breeding
from flowshop.search.tabu.network import NONE
from flowshop.search.tabu.tabu import tabu_fields
from flowshop.search.tabu.transfers import Transfers
from flowshop.wasm import Zeros, load

HANDLED = frozenset({"a choice of machines", "assemblies", "outside steps"})
OPERATIONS_PER_STEP = 2_000
TENURE, TENURE_SPREAD = 4, 10


def handles(problem: Problem) -> bool:
    if problem.same_order or problem.objective not in ("makespan", "max-lateness"):
        return False
    return (
        not any(resource.changeovers for resource in problem.resources)
        and HANDLED.issuperset(beyond_routes(problem))
        and all(link.source_mode == link.target_mode == ANY_MODE for link in problem.links)
    )


class Choice(NamedTuple):
    unit: int  # among all machines' units
    time: int
    mode: int = 0


class FlexibleNetwork:
    """Task t is operation t + 1. Further operations, of no length, keep the graph a job shop's.

    A link between two jobs is a pair of them on a machine of their own: one after its source, and
    one before its target. For the lateness, each job ends with one that waits from its due date
    to the last due date, which adds that `shift` to every cost.
    """

    breeding = Breeding(capacity=5, fruitless_runs=15)

    def __init__(self, problem: Problem, least_cost: int) -> None:
        self.problem, self.wide = problem, problem.horizon >= 2**26
        self._units_from = list(accumulate((r.capacity for r in problem.resources), initial=0))
        self._unit_count = self._units_from[-1]
        self.choices = [[Choice(0, 0)], *map(self._choices_of, range(len(problem.tasks)))]
        self.wait = [0] * len(self.choices)
        for first in problem.first_tasks[:-1]:
            self.wait[first + 1] = problem.tasks[first].earliest
        self.followers: dict[int, list[int]] = {}
        self.jobs = self._linked_jobs()
        self.shift = self._add_deliveries(least_cost) if problem.objective != "makespan" else 0
        self.size = len(self.choices)
        self.job_before, self.job_after = [NONE] * self.size, [NONE] * self.size
        arcs = [pair for ops in self.jobs for pair in pairwise(ops)]
        for before, after in arcs:
            self.job_before[after], self.job_after[before] = before, after
        self._arcs = arcs + [(op, after) for op, (after,) in self.followers.items()]
        self._options = list(chain.from_iterable(self.choices))
        self._options_from = offsets(self.choices)
        self._tail = self._tails()

    def _new_unit(self) -> int:
        self._unit_count += 1
        return self._unit_count - 1

    def _choices_of(self, task: int) -> list[Choice]:
        choices: list[Choice] = []
        for number, mode in enumerate(self.problem.tasks[task].modes):
            is_outside = self.problem.resources[mode.machine].capacity == UNLIMITED
            own = self._units_from[mode.machine : mode.machine + 2]
            units = [self._new_unit()] if is_outside else range(*own)
            choices += (Choice(unit, mode.duration, number) for unit in units)
        return choices

    def _instant(self, unit: int, wait: int = 0) -> int:
        self.choices.append([Choice(unit, 0)])
        self.wait.append(wait)
        return len(self.wait) - 1

    def _linked_jobs(self) -> list[list[int]]:
        problem = self.problem
        runs = [[task + 1] for task in range(len(problem.tasks))]
        for link in problem.links:
            if link.reason == "route":
                self.wait[link.target + 1] = sum(leg.ticks for leg in link.legs)
        for link in problem.links:
            if link.reason != "route":
                unit, first = self._new_unit(), runs[link.target][0]
                leaves, arrives = self._instant(unit), self._instant(unit, self.wait[first])
                self.wait[first], self.followers[leaves] = 0, [arrives]
                runs[link.source].append(leaves)
                runs[link.target].insert(0, arrives)
        return [list(chain(*runs[a:b])) for a, b in pairwise(problem.first_tasks)]

    def _add_deliveries(self, least_cost: int) -> int:
        far = self.problem.horizon - least_cost  # A job due then cannot decide the cost.
        dues = [far if due is None else min(due, far) for due in self.problem.dues]
        last = max(dues)
        for ops, due in zip(self.jobs, dues, strict=True):
            ops.append(self._instant(self._new_unit(), last - due))
        return last

    def _tails(self) -> list[int]:
        """By operation, the least time from its start to the end."""
        tail = [0] * self.size
        for op in reversed(respecting(range(self.size), self._arcs)):
            rests = (self.wait[after] + tail[after] for after in self._successors(op))
            tail[op] = min(choice.time for choice in self.choices[op]) + max(rests, default=0)
        return tail

    def _successors(self, op: int) -> list[int]:
        return [after for after in (self.job_after[op], *self.followers.get(op, ())) if after]

    def load(self) -> Transfers:
        by_operation = ("machine", "time", "option", "record_option", "guide_option")
        fields = tabu_fields(self, self.size) | dict.fromkeys(by_operation, Zeros(self.size))
        return load(
            Transfers,
            wide=self.wide,
            **fields | {"queues": Zeros(2 * self.size)},
            first=[0],
            tenure=TENURE,
            tenure_spread=TENURE_SPREAD,
            options_from=self._options_from,
            option_machine=[option.unit for option in self._options],
            option_time=[option.time for option in self._options],
            option_banned_until=Zeros(len(self._options)),
            machine_count=self._unit_count,
            member=Zeros(self._unit_count),
        )

    def dispatch(self, rng: Random) -> Generator[float, None, list[int]]:
        """Operations go on as they become ready, those with much behind them somewhat sooner.

        Each takes the machine on which it ends first, counting its time there twice.
        """
        blockers, ready = [0] * self.size, [0] * self.size
        for _, after in self._arcs:
            blockers[after] += 1
        urgency, free = rng.random(), [0] * self._unit_count

        def entry(op: int) -> tuple[float, int]:
            ready[op] = max(ready[op], self.wait[op] if self.job_before[op] == NONE else 0)
            return ready[op] - urgency * rng.uniform(0.8, 1) * self._tail[op], op

        waiting = [entry(op) for op in range(1, self.size) if not blockers[op]]
        heapify(waiting)
        order, options = [NONE], [0] * self.size
        while waiting:
            _, op = heappop(waiting)
            ends = [max(ready[op], free[unit]) + time for unit, time, _ in self.choices[op]]
            scores = [end + each.time for end, each in zip(ends, self.choices[op], strict=True)]
            chosen = scores.index(min(scores))
            free[self.choices[op][chosen].unit] = ends[chosen]
            options[op] = self._options_from[op] + chosen
            order.append(op)
            for after in self._successors(op):
                lag = self.wait[after] if self.job_before[after] == op else 0
                ready[after], blockers[after] = (
                    max(ready[after], ends[chosen] + lag),
                    blockers[after] - 1,
                )
                if not blockers[after]:
                    heappush(waiting, entry(after))
            if len(order) % OPERATIONS_PER_STEP == 0:
                yield 1.0
        return order + options

    def places(self, queues: Sequence[int]) -> list[int]:
        """By operation, its place on its machine; then, by option, whether it is taken."""
        options, counts = queues[self.size :], [0] * self._unit_count
        places = [0] * (self.size + len(self._options))
        for op in queues[1 : self.size]:
            unit = self._options[options[op]].unit
            places[op], places[self.size + options[op]] = counts[unit], 1
            counts[unit] += 1
        return places

    def queues_of(self, best: Incumbent) -> list[int]:
        problem, listing = self.problem, listing_of(self.problem, best.schedule)
        options = self._options_from[:-1]
        for task, (mode, unit) in enumerate(zip(listing.mode, listing.unit, strict=True)):
            own = [k for k, each in enumerate(self.choices[task + 1]) if each.mode == mode]
            options[task + 1] += own[min(unit, len(own) - 1)]
        instants = range(len(problem.tasks) + 1, self.size)
        tasks = [task + 1 for task in listing.sequence]
        return [*respecting([NONE, *instants, *tasks], self._arcs), *options]

    def offer(self, best: Incumbent, queues: Sequence[int], makespan: int) -> None:
        best.offer(makespan - self.shift, partial(self.schedule_of, queues))

    def schedule_of(self, queues: Sequence[int]) -> Schedule:
        chosen = [self._options[option] for option in queues[self.size :]]
        start, end, free = [0] * self.size, [0] * self.size, [0] * self._unit_count
        for op in queues[1 : self.size]:
            unit, time, _ = chosen[op]
            start[op] = max(end[self.job_before[op]] + self.wait[op], free[unit])
            end[op] = free[unit] = start[op] + time
        count = len(self.problem.tasks)
        tasks = [op - 1 for op in queues[1 : self.size] if op <= count]
        modes, starts = [each.mode for each in chosen[1 : count + 1]], start[1 : count + 1]
        sequence = sorted(tasks, key=starts.__getitem__)
        return schedule_of(self.problem, Listing(sequence, modes, [0] * count, starts))
