"""OR-Tools CP-SAT as a peer for the shops of `weeks.py`, modelled as its own examples do.

Each mode is an optional interval. Its start's domain leaves out closed time, and where work may
pause, a Boolean for each length that a pause can give it picks the starts with that length.
"""

from collections import defaultdict
from typing import Any

from ortools.sat.python import cp_model

from flowshop.model.problem import Mode, Problem
from flowshop.model.result import Result
from flowshop.model.schedule import Schedule
from flowshop.search.listing import Listing, listing_of, schedule_of

SLACK = 1.2
"""Its horizon, over the end of the plan that it is given as a hint."""


def solve(problem: Problem, hint: Schedule, seconds: float, workers: int) -> int | None:
    """The cost of its schedule, checked, or None. Building the model is not counted."""
    peer = _Peer(problem, int(SLACK * max(hint.completions)))
    peer.hint(hint)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    if solver.solve(peer.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    starts = [solver.value(start) for start in peer.starts]
    modes = [[solver.value(each) for each in chosen].index(1) for chosen in peer.chosen]
    planned = (number for number, task in enumerate(problem.tasks) if not task.begun)
    listing = Listing(sorted(planned, key=starts.__getitem__), modes, [0] * len(modes), starts)
    return Result(problem, schedule_of(problem, listing), -peer.horizon, "any-order", "peer").cost


class _Peer:
    def __init__(self, problem: Problem, horizon: int) -> None:
        self.problem, self.horizon, self.model = problem, horizon, cp_model.CpModel()
        self.starts: list[Any] = []
        self.ends: list[Any] = []
        self.chosen: list[list[Any]] = []
        self._users: dict[int, list[tuple[Any, int]]] = defaultdict(list)
        for number in range(len(problem.tasks)):
            self._add_task(number)
        self._add_resources()
        for link in problem.links:
            source = (self.starts if link.from_start else self.ends)[link.source]
            target = (self.ends if link.to_end else self.starts)[link.target]
            self.model.add(target >= source + sum(leg.ticks for leg in link.legs))
        self.model.minimize(self._cost())

    def hint(self, schedule: Schedule) -> None:
        listing = listing_of(self.problem, schedule)
        for task in listing.sequence:
            self.model.add_hint(self.starts[task], listing.start[task])
            for mode, chosen in enumerate(self.chosen[task]):
                self.model.add_hint(chosen, mode == listing.mode[task])

    def _add_task(self, number: int) -> None:
        model, task = self.model, self.problem.tasks[number]
        if task.begun:
            start, end = task.begun
            chosen = [1]
        else:
            latest = self.horizon if task.latest_start is None else task.latest_start
            start = model.new_int_var(task.earliest, latest, "")
            end = model.new_int_var(0, self.horizon, "")
            chosen = [self._add_mode(mode, start, end) for mode in task.modes]
            model.add_exactly_one(chosen)
        self.starts.append(start)
        self.ends.append(end)
        self.chosen.append(chosen)

    def _add_mode(self, mode: Mode, start: Any, end: Any) -> Any:
        model, calendars = self.model, self.problem.calendars
        starts_by_length = defaultdict(list)
        for opens, closes in calendars[mode.start_hours].spans(0, self.horizon):
            for moment in range(opens, closes):
                length = calendars[mode.hours].finish(moment, mode.duration) - moment
                starts_by_length[length].append(moment)
        chosen, ways = model.new_bool_var(""), []
        size = model.new_int_var_from_domain(cp_model.Domain.from_values([*starts_by_length]), "")
        for length, moments in starts_by_length.items():
            ways.append(model.new_bool_var(""))
            allowed = cp_model.Domain.from_values(moments)
            model.add_linear_expression_in_domain(start, allowed).only_enforce_if(ways[-1])
            model.add(size == length).only_enforce_if(ways[-1])
        model.add_exactly_one([~chosen, *ways])
        interval = model.new_optional_interval_var(start, size, end, chosen, "")
        for resource, amount in mode.holds:
            self._users[resource].append((interval, amount))
        return chosen

    def _add_resources(self) -> None:
        for index, users in self._users.items():
            resource = self.problem.resources[index]
            for history in resource.history:
                if (busy := self.ends[history[-1]]) > 0:
                    users.append((self.model.new_fixed_size_interval_var(0, busy, ""), 1))
            intervals, amounts = zip(*users, strict=True)
            if resource.capacity == 1:
                self.model.add_no_overlap(intervals)
            else:
                self.model.add_cumulative(intervals, amounts, resource.capacity)

    def _cost(self) -> Any:
        problem, model = self.problem, self.model
        is_peak, terms = problem.objective in ("makespan", "max-lateness"), []
        peak = model.new_int_var(-self.horizon, self.horizon, "")
        for finals, due, weight in zip(problem.finals, problem.dues, problem.weights, strict=True):
            term = peak if is_peak else model.new_int_var(0, self.horizon, "")
            if problem.objective == "late-jobs":
                term = model.new_bool_var("")
                for task in finals:
                    model.add(self.ends[task] <= due).only_enforce_if(~term)
            else:
                for task in finals:
                    model.add(term >= self.ends[task] - (due or 0))
            terms.append(weight * term)
        return peak if is_peak else sum(terms)
