"""Every order of a small shop, tried in turn: for the least cost, and for all that reach it.

An order is one job order where the problem asks for that, and else a queue for each machine.
Each operation starts as early as its order allows. Partial orders that leave the shop in the same
state are followed only once.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf
from typing import NamedTuple

from flowshop.model.question import SUM_OBJECTIVES
from flowshop.model.routed import Feature, Routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.timing import precedence_visits, schedule_in_turns
from flowshop.rules.rule import Effort, TooSlowError

MOST_OPERATIONS = 200
"""The search recurses once for each, and could not finish with more anyway."""
_MOST_FOR_LEAST_COST = 16
_EFFORT_FOR_LEAST_COST = 80_000
"""This and the size above are small, because the page asks at each edit."""


class State(NamedTuple):
    """`done` and `ready` are by job; `free` and `last` by machine.

    A job is `asleep` if it was passed over and its machine has served nothing since. To let it go
    now would only repeat a set of queues that is reached another way.
    """

    done: tuple[int, ...]
    ready: tuple[int, ...]
    free: tuple[int, ...]
    last: tuple[int | None, ...]
    asleep: frozenset[int]


class Extension(NamedTuple):
    """`cost` is that of a job that it finishes, and no way on from `state` is below `bound`."""

    bound: float
    turns: list[Visit]
    cost: float
    state: State


@dataclass(frozen=True)
class Optima:
    """The `first` of `count` optimal orders. Unless the count `is_whole`, there may be more."""

    count: int
    is_whole: bool
    first: list[Schedule]


def can_try_all(problem: Routed) -> bool:
    return problem.operation_count <= MOST_OPERATIONS and Feature.TWINS not in problem.features


def least_cost(problem: Routed) -> int | None:
    """Among all schedules. None unless the shop is small enough to tell at once."""
    is_small = problem.operation_count <= _MOST_FOR_LEAST_COST and can_try_all(problem)
    return _least_cost(problem) if is_small else None


@lru_cache(maxsize=1)  # A comparison asks once for each rule.
def _least_cost(problem: Routed) -> int | None:
    wide = replace(problem, same_order=problem.common_order_suffices)
    best = best_order(wide, Effort(_EFFORT_FOR_LEAST_COST))
    return best.cost(problem) if best else None


def best_order(problem: Routed, effort: Effort) -> Schedule | None:
    """The best in the problem's class, or None if the effort runs out first."""
    tree, paid_at = _Tree(problem, effort), dict[State, float]()
    least, best = inf, list[Visit]()

    def descend(state: State, turns: list[Visit], paid: float) -> None:
        nonlocal least, best
        if len(turns) == problem.operation_count:
            least, best = paid, turns
        elif state not in paid_at or paid < paid_at[state]:
            paid_at[state] = paid
            for move in tree.moves(state):
                if tree.joined(paid, move.bound) < least:
                    descend(move.state, turns + move.turns, tree.joined(paid, move.cost))

    try:
        descend(tree.root, [], tree.nothing)
    except TooSlowError:
        return None
    return schedule_in_turns(problem, best)


def optimal_orders(problem: Routed, optimum: int, listed: int, effort: Effort) -> Optima:
    """Counts the orders that cost `optimum`, which must be the least in the problem's class."""
    tree, count, first = _Tree(problem, effort), 0, list[Schedule]()
    # An optimal order wastes nothing on its way, so only the largest allowance has any ways on.
    known: dict[State, tuple[float, int]] = {}

    def descend(state: State, turns: list[Visit], allowance: float) -> None:
        nonlocal count
        if len(turns) == problem.operation_count:
            count += 1
            if len(first) < listed:
                first.append(schedule_in_turns(problem, turns))
            return
        tried, ways = known.get(state, (-inf, 0))
        if allowance < tried:
            return
        if allowance == tried and (not ways or len(first) == listed):
            count += ways
            return
        before = count
        for move in tree.moves(state):
            if move.bound <= allowance:
                left = allowance - move.cost if tree.is_sum else allowance
                descend(move.state, turns + move.turns, left)
        known[state] = allowance, count - before

    try:
        descend(tree.root, [], optimum)
    except TooSlowError:
        return Optima(count, False, first)
    return Optima(count, True, first)


class _Tree:
    def __init__(self, problem: Routed, effort: Effort) -> None:
        self._problem, self._effort = problem, effort
        self.is_sum = problem.objective in SUM_OBJECTIVES
        self.nothing = 0 if self.is_sum else -inf
        self._required: dict[Visit, list[Visit]] = {}
        for before, after in precedence_visits(problem):
            self._required.setdefault(after, []).append(before)
        machines = problem.machine_count
        self.root = State(
            (0,) * problem.job_count,
            problem.releases,
            (0,) * machines,
            (None,) * machines,
            frozenset(),
        )

    def joined(self, one: float, other: float) -> float:
        return one + other if self.is_sum else max(one, other)

    def moves(self, state: State) -> list[Extension]:
        """The most promising first."""
        return sorted(self._moves(state), key=lambda move: move.bound)

    def _moves(self, state: State) -> Iterator[Extension]:
        problem, passed = self._problem, set(state.asleep)
        for job, step in enumerate(state.done):
            route = problem.routes[job]
            required = self._required.get((job, step), ())
            if step == len(route) or job in passed:
                continue
            if any(state.done[other] <= at for other, at in required):
                continue
            self._effort.spend(problem.operation_count)
            if problem.same_order:
                yield self._move(state, job, range(len(route)), frozenset())
            else:
                asleep = (j for j in passed if problem.routes[j][state.done[j]] != route[step])
                yield self._move(state, job, range(step, step + 1), frozenset(asleep))
                passed.add(job)

    def _move(self, state: State, job: int, steps: range, asleep: frozenset[int]) -> Extension:
        problem, route = self._problem, self._problem.routes[job]
        done, ready, free = list(state.done), list(state.ready), list(state.free)
        last = list(state.last)
        for step in steps:
            machine, before = route[step], last[route[step]]
            change = 0 if before is None else problem.changeover(machine, before, job)
            free[machine] = max(ready[job], free[machine] + change) + problem.times[job][step]
            ready[job] = free[machine] + problem.lags[job][step]
            last[machine] = job if problem.changeovers[machine] else None
        done[job] = steps.stop
        cost = self._job_cost(job, ready[job]) if steps.stop == len(route) else self.nothing
        # Forget what can no longer matter, so that more states are equal.
        for other, step in enumerate(done):
            ahead = problem.routes[other][step : step + 1]
            if not ahead or ready[other] <= free[ahead[0]]:
                ready[other] = 0
        after = State(tuple(done), tuple(ready), tuple(free), tuple(last), asleep)
        return Extension(
            self.joined(cost, self._bound(after)), [(job, s) for s in steps], cost, after
        )

    def _bound(self, state: State) -> float:
        """For the jobs that are not finished: each alone, and for the makespan each machine."""
        problem, bound, loads = self._problem, self.nothing, list(state.free)
        for job, first in enumerate(state.done):
            end, route = state.ready[job], problem.routes[job]
            for step in range(first, len(route)):
                time = problem.times[job][step]
                end = max(end, state.free[route[step]]) + time + problem.lags[job][step]
                loads[route[step]] += time
            if first < len(route):
                bound = self.joined(bound, self._job_cost(job, end))
        return max(bound, *loads) if problem.objective == "makespan" else bound

    def _job_cost(self, job: int, end: int) -> float:
        problem = self._problem
        weight, due = problem.weights[job], problem.dues[job]
        if problem.objective in ("makespan", "total-completion"):
            return weight * end
        if due is None:
            return self.nothing
        late = problem.counted(end) - due
        if problem.objective == "max-lateness":
            return late
        if late <= 0:
            return 0
        return weight * late if problem.objective == "total-tardiness" else weight
