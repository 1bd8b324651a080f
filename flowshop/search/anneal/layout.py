"""A problem as the arrays of the decoder's kernels."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import TypeVar

from flowshop.model.precedence import respecting
from flowshop.model.problem import ANY_MODE, Leg, Problem, TaskLink
from flowshop.model.question import DUE_OBJECTIVES, FORBIDDEN
from flowshop.model.routed import beyond_routes, routed
from flowshop.search.anneal import tasks as flags
from flowshop.search.anneal.board import Board
from flowshop.search.anneal.tasks import COUNT, NONE, PEAK, SUM, Tasks
from flowshop.search.anneal.units import Units
from flowshop.search.arrays import grouped, offsets
from flowshop.search.listing import Listing
from flowshop.search.shifts import Shifts, shifts_of
from flowshop.wasm import Fields, Kernel, Zeros, load

K = TypeVar("K", bound=Kernel)

SHAPES = {
    "makespan": PEAK,
    "max-lateness": PEAK,
    "total-completion": SUM,
    "total-tardiness": SUM,
    "late-jobs": COUNT,
}

PLAIN = {"a choice of machines", "assemblies", "first changeovers"}
"""What a plain problem may have beyond routes. Its tasks can all be timed in one quick pass."""

PEAK_BREACH_RATE = 8
"""A tick of breach weighs as much as so many of makespan; in a sum, as a tick for every job."""


class Layout:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.shape = problem, SHAPES[problem.objective]
        self.never = 2 * problem.horizon + 1
        tasks = problem.tasks
        self.planned = [number for number, task in enumerate(tasks) if not task.begun]
        self.job = [job for job, _ in problem.visits]
        self.modes = [mode for task in tasks for mode in task.modes]
        self.modes_from = offsets(task.modes for task in tasks)
        is_guarded = any(link[6:8] != (ANY_MODE, ANY_MODE) for link in problem.links)
        beyond = () if routed(problem) else beyond_routes(problem)
        self.is_plain = PLAIN.issuperset(beyond) and not is_guarded
        # Units beyond those that could be asked for would only stand idle.
        asked = [len(resource.history) for resource in problem.resources]
        for resource, amount in chain.from_iterable(mode.holds for mode in self.modes):
            asked[resource] += amount
        self.counts = [
            min(each.capacity, n) for each, n in zip(problem.resources, asked, strict=True)
        ]
        self.units_from = list(accumulate(self.counts, initial=0))
        self.units = self.units_from[-1]
        dated = problem.objective in DUE_OBJECTIVES
        far = problem.counted(self.never) + self.never
        self.due = [due if due is not None else far if dated else 0 for due in problem.dues]
        self.weight = [
            0 if dated and due is None else weight
            for weight, due in zip(problem.weights, problem.dues, strict=True)
        ]
        self.wide = 2 * far >= 1 << 30

    def load(self, kernel: type[K], parts: dict[type, Fields]) -> K:
        """`parts` has the fields of the kernel itself, and of any parts beyond the decoder's."""
        return load(kernel, self._parts | parts, wide=self.wide)

    def listing(self, tasks: Tasks, added: Sequence[int]) -> Listing:
        """What the kernel holds, after its tasks were added in this order."""
        count = len(self.job)
        start, unit, mode = tasks.start[:count], tasks.unit[:count], tasks.mode[:count]
        return self.listing_from(sorted(added, key=start.__getitem__), mode, unit, start)

    def listing_from(
        self, sequence: list[int], mode: list[int], unit: list[int], start: list[int]
    ) -> Listing:
        """From the kernels' numbers for modes and units."""
        return Listing(
            sequence,
            [number - first for number, first in zip(mode, self.modes_from, strict=False)],
            [u - self.units_from[self.modes[m].machine] for u, m in zip(unit, mode, strict=True)],
            start,
        )

    def modes_and_units(self, listing: Listing) -> tuple[list[int], list[int]]:
        """The inverse."""
        modes = [first + mode for first, mode in zip(self.modes_from, listing.mode, strict=False)]
        firsts = (self.units_from[self.modes[mode].machine] for mode in modes)
        return modes, [first + unit for first, unit in zip(firsts, listing.unit, strict=True)]

    @cached_property
    def times(self) -> list[int]:
        """Each task's shortest."""
        return [0 if t.begun else min(m.duration for m in t.modes) for t in self.problem.tasks]

    @cached_property
    def loads(self) -> list[float]:
        """The work for each unit of each resource, if every task used its modes evenly."""
        loads = [0.0] * len(self.counts)
        for task, time in zip(self.problem.tasks, self.times, strict=True):
            for mode in task.modes:
                for resource, amount in mode.holds:
                    loads[resource] += time * amount / len(task.modes) / self.counts[resource]
        return loads

    @cached_property
    def must_stay(self) -> list[int]:
        """By job: whether it, or one behind it, might breach something at the end of the plan."""
        problem = self.problem
        stays = [False] * problem.job_count
        for job, task in zip(self.job, problem.tasks, strict=True):
            stays[job] |= (task.latest_start, task.latest_end) != (None, None)
            stays[job] |= task.blocks and task.begun is not None
        for link in problem.links:
            if not link.is_order and self.job[link.source] != self.job[link.target]:
                stays[self.job[link.source]] = True
            stays[self.job[link.source]] |= problem.tasks[link.target].begun is not None
        rank = {job: k for k, job in enumerate(respecting(range(len(stays)), problem.job_arcs))}
        for before, after in sorted(problem.job_arcs, key=lambda arc: -rank[arc[1]]):
            stays[before] |= stays[after]
        return list(map(int, stays))

    @cached_property
    def _parts(self) -> dict[type, Fields]:
        links = [self._anchored(link) for link in self.problem.links]
        tasks = {**self._jobs(), **self._modes(), **self._links(links), **self._times()}
        return {
            Shifts: shifts_of(self.problem.calendars, self.never),
            Tasks: tasks,
            Units: self._units(),
            Board: self._board(links),
        }

    def _jobs(self) -> Fields:
        problem = self.problem
        earlier_from, earlier = grouped(problem.job_count, [(b, a) for a, b in problem.job_arcs])
        return {
            "count": len(problem.tasks),
            "jobs": problem.job_count,
            "shape": self.shape,
            "never": self.never,
            "is_plain": self.is_plain,
            "tasks_from": problem.first_tasks,
            "finals_from": offsets(problem.finals),
            "finals": list(chain.from_iterable(problem.finals)),
            "due": self.due,
            "due_hours": problem.calendars.index(problem.due_hours) if problem.due_hours else 0,
            "weight": self.weight,
            "earlier_from": earlier_from,
            "earlier": earlier,
            "job": self.job,
            "modes_from": self.modes_from,
            "earliest": [task.earliest for task in problem.tasks],
        }

    @cached_property
    def _changeovers(self) -> tuple[list[int], list[int], list[int], list[int]]:
        """All tables end to end; each mode's row and kind; and each unit's row for a first job."""
        tables = [resource.changeovers for resource in self.problem.resources]
        # Row 0 is all zeros, for whatever has no changeovers.
        flat = [0] * max(len(table.times) if table else 1 for table in tables)
        table_from, first_rows = [], []
        for table, count in zip(tables, self.counts, strict=True):
            table_from.append(len(flat))
            flat += chain(*table.times, table.first) if table else ()
            first_rows += [len(flat) - len(table.first) if table else 0] * count
        rows, kinds = [0] * len(self.modes), [0] * len(self.modes)
        for task, modes in enumerate(pairwise(self.modes_from) if any(tables) else ()):
            for number in range(*modes):
                machine = self.modes[number].machine
                if table := tables[machine]:
                    kinds[number] = table.kinds[self.job[task]]
                    rows[number] = table_from[machine] + kinds[number] * len(table.times)
        return [self.never if time == FORBIDDEN else time for time in flat], rows, kinds, first_rows

    def _modes(self) -> Fields:
        changeover, rows, kinds, first_rows = self._changeovers
        machines, times, _, hours, start_hours = zip(*self.modes, strict=True)
        first = self.modes_from[:-1]
        return {
            "mode_machine": machines,
            "mode_time": times,
            "mode_hours": hours,
            "mode_start_hours": start_hours,
            "mode_row": rows,
            "mode_kind": kinds,
            "changeover": changeover,
            "mode": first,
            "machine": [machines[mode] for mode in first],
            "time": [0 if t.begun else t.modes[0].duration for t in self.problem.tasks],
            "row": [*(rows[mode] for mode in first), 0, *first_rows],
            "kind": [kinds[mode] for mode in first],
            "unit": [self.units_from[machines[mode]] for mode in first],
        }

    def _anchored(self, link: TaskLink) -> TaskLink:
        """The kernels keep only the end of a task that has begun, so count its links from there."""
        source, target = (self.problem.tasks[task].begun for task in link[:2])
        if source and link.from_start:
            link = link._replace(from_start=False, legs=(Leg(0, source[0] - source[1]), *link.legs))
        if target and not link.to_end:
            link = link._replace(to_end=True, legs=(*link.legs, Leg(0, target[1] - target[0])))
        return link

    def _links(self, links: Sequence[TaskLink]) -> Fields:
        count = len(self.job)
        previous, lag, others = [count] * count, [0] * count, []
        for number, link in enumerate(links):
            if link.is_step and previous[link.target] == count:
                previous[link.target] = link.source
                lag[link.target] = link.legs[0].ticks if link.legs else 0
            else:
                others.append((link.target, number))
        inward_from, inward = grouped(count, others)
        legs = [leg for link in links for leg in link.legs]

        def numbered(task: int, mode: int) -> int:
            return NONE if mode == ANY_MODE else self.modes_from[task] + mode

        return {
            "previous": previous,
            "lag": lag,
            "inward_from": inward_from,
            "inward": inward,
            "source": [link.source for link in links],
            "target": [link.target for link in links],
            "flags": list(map(_flags, links)),
            "source_mode": [numbered(link.source, link.source_mode) for link in links],
            "target_mode": [numbered(link.target, link.target_mode) for link in links],
            "legs_from": offsets(link.legs for link in links),
            "leg_hours": [leg.hours for leg in legs],
            "leg_ticks": [max(-self.never, min(leg.ticks, self.never)) for leg in legs],
        }

    def _times(self) -> Fields:
        tasks, stand_ins = self.problem.tasks, [0] * (1 + self.units)
        return {
            "start": [-1 if task.begun else 0 for task in tasks],
            "end": [task.begun[1] if task.begun else 0 for task in tasks] + stand_ins,
            "is_timed": [int(task.begun is not None) for task in tasks] + stand_ins,
            "following": self._routes[1],
            "held_by": Zeros(len(tasks)),
        }

    @cached_property
    def _routes(self) -> tuple[list[int], list[int]]:
        """Each task's neighbours in its job, before and after. Open routes have none yet."""
        preceding, following = [NONE] * len(self.job), [NONE] * len(self.job)
        for job, tasks in enumerate(pairwise(self.problem.first_tasks)):
            for a, b in pairwise(
                self._walked(job) if job in self.problem.open_routes else range(*tasks)
            ):
                preceding[b], following[a] = a, b
        return preceding, following

    def _walked(self, job: int) -> Sequence[int]:
        """The tasks of an open route that have begun."""
        return next(iter(self.problem.resources[self.problem.open_routes[job]].history), ())

    @cached_property
    def _seats(self) -> dict[int, list[int]]:
        """The units on which each begun task is the latest, that of its machine first."""
        seats: dict[int, list[int]] = {}
        for index, resource in enumerate(self.problem.resources):
            for unit, history in enumerate(resource.history, self.units_from[index]):
                on_machine = self.problem.tasks[history[-1]].modes[0].machine == index
                taken = seats.setdefault(history[-1], [])
                taken.insert(0 if on_machine else len(taken), unit)
        return seats

    @cached_property
    def claims_from(self) -> list[int]:
        needs = [sum(amount for _, amount in mode.holds) for mode in self.modes]
        sizes = (
            len(self._seats.get(task, ())) or max(needs[first:stop])
            for task, (first, stop) in enumerate(pairwise(self.modes_from))
        )
        return list(accumulate(sizes, initial=0))

    def _units(self) -> Fields:
        problem, (_, rows, _, first_rows) = self.problem, self._changeovers
        seats, claims_from = self._seats, self.claims_from
        claims = claims_from[-1]
        blank = [0] * claims
        unit, row, frees = (
            [*blank, *range(self.units)],
            blank + first_rows,
            blank + [0] * self.units,
        )
        behind, ahead = list(range(claims + self.units)), list(range(claims + self.units))
        for task, taken in seats.items():
            mode = self.modes_from[task]
            first = self.units_from[self.modes[mode].machine]
            for claim, seat in enumerate(taken, claims_from[task]):
                is_machine = first <= seat < self.units_from[self.modes[mode].machine + 1]
                unit[claim], row[claim] = seat, rows[mode] if is_machine else 0
                frees[claim] = self._leaves(task, is_machine=is_machine)
                behind[claim] = ahead[claim] = claims + seat
                behind[claims + seat] = ahead[claims + seat] = claim
        holds = [hold for mode in self.modes for hold in mode.holds]
        owners = [task for task, run in enumerate(pairwise(claims_from)) for _ in range(*run)]
        return {
            "claims": claims,
            "units_from": self.units_from,
            "hours": [resource.hours for resource in problem.resources],
            "changes": [int(resource.changeovers is not None) for resource in problem.resources],
            "holds_from": offsets(mode.holds for mode in self.modes),
            "hold_resource": [hold.resource for hold in holds],
            "hold_amount": [hold.amount for hold in holds],
            "claims_from": claims_from,
            "claims_used": [len(seats.get(task, ())) for task in range(len(self.job))],
            "blocks": [int(self._still_blocks(task)) for task in range(len(self.job))],
            "teardown": [task.teardown for task in problem.tasks],
            "owner": owners + [len(self.job)] * self.units,
            "unit": unit,
            "opens": [-1] * (claims + self.units),
            "frees": frees,
            "row": row,
            "kind": Zeros(claims + self.units),
            "behind": behind,
            "ahead": ahead,
            "taken": [-1] * self.units,
        }

    def _still_blocks(self, task: int) -> bool:
        """Whether it keeps its machine until a start that is still to be planned."""
        tasks, following = self.problem.tasks, self._routes[1][task]
        return tasks[task].blocks and (following == NONE or not tasks[following].begun)

    def _leaves(self, task: int, *, is_machine: bool) -> int:
        """When a task that has begun lets go of a resource, as far as history tells."""
        tasks, following = self.problem.tasks, self._routes[1][task]
        times = tasks[task].begun
        assert times is not None
        leaves, machine = times[1], self.problem.resources[tasks[task].modes[0].machine]
        if not is_machine:
            return leaves
        if tasks[task].blocks and following != NONE:
            leaves = max(leaves, (tasks[following].begun or times)[0])
        return min(
            self.problem.calendars[machine.hours].finish(leaves, tasks[task].teardown), self.never
        )

    def _board(self, links: Sequence[TaskLink]) -> Fields:
        problem, count = self.problem, len(self.job)
        outward_from, outward = grouped(count, [(link.source, k) for k, link in enumerate(links)])
        walking = {self.job[link.source] for link in links if link.if_next}
        jobs = range(problem.job_count)

        def limits(moments: Iterable[int | None]) -> list[int]:
            return [
                self.never - 1 if t is None else max(-1, min(t, self.never - 1)) for t in moments
            ]

        return {
            "breach_rate": PEAK_BREACH_RATE if self.shape == PEAK else sum(self.weight) + len(jobs),
            "latest_start": limits(task.latest_start for task in problem.tasks),
            "latest_end": limits(task.latest_end for task in problem.tasks),
            "outward_from": outward_from,
            "outward": outward,
            "preceding": self._routes[0],
            "position": [NONE] * count,
            "walks": [int(job in walking) for job in jobs],
            "walked_to": [[NONE, *self._walked(j)][-1] if j in walking else NONE for j in jobs],
            **dict.fromkeys(("floor", "listed", "went_back_to", "breaches"), Zeros(count + 1)),
        }


def _flags(link: TaskLink) -> int:
    turn = flags.IF_TARGET_FOLLOWS if link.reason == "route" else flags.IF_SOURCE_FOLLOWS
    return (
        flags.FROM_START * link.from_start
        | flags.TO_END * link.to_end
        | flags.IS_ORDER * link.is_order
        | turn * link.if_next
    )
