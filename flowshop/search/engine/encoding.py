"""A problem as the engine's model."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from flowshop.model.problem import ANY_MODE, Mode, Problem, Task, TaskLink
from flowshop.search.bounds import groups
from flowshop.search.engine.model import Holder, Model, Point, Pool, fixed
from flowshop.search.engine.sequencing import Sequencer
from flowshop.search.engine.trail import NONE, TRUE

MOST_PAIRS = 300_000
"""A larger model takes seconds to make, and the search in it is slow."""


class Placement(NamedTuple):
    """A mode, and its unit where a machine's changeovers make its units differ."""

    mode: int
    unit: int
    boolean: int


def pair_count(problem: Problem) -> int:
    """About how many Booleans the model needs. They grow with the square of a resource's tasks."""
    users, choices = [0] * len(problem.resources), 0
    for task in problem.tasks:
        for resource in {hold.resource for mode in task.modes for hold in mode.holds}:
            users[resource] += 1
    copies = [
        min(r.capacity, n) if r.changeovers else 1
        for r, n in zip(problem.resources, users, strict=True)
    ]
    for task in problem.tasks:
        choices += sum(copies[mode.machine] for mode in task.modes) ** 2
    return choices + sum(copy * count**2 for copy, count in zip(copies, users, strict=True))


class Encoding:
    """The model, and by task where its start, rank and placements are in it.

    `pool_of` gives the number of the pool for a resource and a unit; for most, only unit 0.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self._horizon = problem, problem.horizon
        self.model = Model(reach=2 * problem.counted(self._horizon) + 3 * self._horizon + 2)
        self.starts: list[Point] = []
        self.placements: list[list[Placement]] = []
        self.ranks: list[int] = []
        self.task_views = 0  # The views below this number are all that a schedule is read from.
        self.pool_of: dict[tuple[int, int], int] = {}
        self.on_time: dict[int, int] = {}
        self._ends: list[Point] = []
        self.modes: list[list[int]] = []
        self._leaves: dict[int, Point] = {}
        self._sequencer = Sequencer(problem, self.model)

    def build(self) -> Iterator[int]:
        """Yields now and then, with the number of Booleans and links made since the last time."""
        model, made = self.model, 0
        for _ in self._parts():
            size = len(model.may_branch) + len(model.weight)
            yield size - made
            made = size

    def _parts(self) -> Iterator[None]:
        problem = self.problem
        held_back = {link.target for link in problem.links if link.to_end}
        for number, task in enumerate(problem.tasks):
            self._add_task(task, has_exact_end=number in held_back)
        self.task_views = len(self.model.low)
        yield
        for link in problem.links:
            self._add_link(link)
        self._add_objective()
        yield
        for index in range(len(problem.resources)):
            yield from self._add_resource(index)
        self._add_groups()
        yield

    def _add_task(self, task: Task, *, has_exact_end: bool) -> None:
        model = self.model
        is_ranked = self.problem.has_instant_tasks and not task.begun
        self.ranks.append(model.variable(0, len(self.problem.tasks)) if is_ranked else TRUE)
        if task.begun:
            start, end = map(fixed, task.begun)
            placements, modes = [Placement(0, 0, TRUE)], [TRUE]
        else:
            start = Point(model.variable(0, self._horizon))
            placements, modes = self._place(task)
            end = self._end_of(task, start, modes, is_exact=has_exact_end)
            model.keep_within(start, task.earliest, task.latest_start)
            model.keep_within(end, None, task.latest_end)
        self.starts.append(start)
        self.placements.append(placements)
        self._ends.append(end)
        self.modes.append(modes)

    def _place(self, task: Task) -> tuple[list[Placement], list[int]]:
        """The placements, the shortest first, and a Boolean for each mode."""
        by_time = sorted(enumerate(task.modes), key=lambda pair: pair[1].duration)
        ways = [(k, unit) for k, mode in by_time for unit in range(self._copies[mode.machine])]
        booleans = self.model.one_of(len(ways))
        placements = [Placement(*way, boolean) for way, boolean in zip(ways, booleans, strict=True)]
        if len(task.modes) == 1:
            return placements, [TRUE]
        modes = range(len(task.modes))
        return placements, [
            self.model.any_of([p.boolean for p in placements if p.mode == k]) for k in modes
        ]

    @cached_property
    def _copies(self) -> list[int]:
        """By resource, the pools that stand for it."""
        users = [len(resource.history) for resource in self.problem.resources]
        for task in self.problem.tasks:
            for mode in task.modes:
                users[mode.machine] += not task.begun
        resources = zip(self.problem.resources, users, strict=True)
        return [min(each.capacity, count) if each.changeovers else 1 for each, count in resources]

    def _end_of(self, task: Task, start: Point, modes: Sequence[int], *, is_exact: bool) -> Point:
        """An end may lie later than the work needs, unless something could gain from that."""
        model, shortest = self.model, min(mode.duration for mode in task.modes)
        for mode, chosen in zip(task.modes, modes, strict=True):
            if mode.start_hours:  # The tick at its start is an open one.
                model.counted_link(start, start.plus(1), 1, (mode.start_hours,) * 2, chosen)
        if all(mode.duration == shortest and not _pauses(mode) for mode in task.modes):
            return start.plus(shortest)
        end = Point(model.variable(0, self._horizon))
        model.link(start, end, shortest)
        for mode, chosen in zip(task.modes, modes, strict=True):
            hours = (mode.hours, mode.hours) if _pauses(mode) else (0, 0)
            if _pauses(mode) or mode.duration > shortest:
                model.counted_link(start, end, mode.duration, hours, chosen)
            if is_exact:  # By the tick before its end, less than all its work is done.
                model.counted_link(end.plus(-1), start, 1 - mode.duration, hours, chosen)
        return end

    def _add_link(self, link: TaskLink) -> None:
        model = self.model
        sides = ((link.source, link.source_mode), (link.target, link.target_mode))
        conditions = [self.modes[task][mode] for task, mode in sides if mode != ANY_MODE]
        if link.if_next:
            conditions.append(self._sequencer.follows(*link.turn))
        guard = model.implied_by(conditions)
        source = (self.starts if link.from_start else self._ends)[link.source]
        target = (self._ends if link.to_end else self.starts)[link.target]
        points = [source, *(model.moment() for _ in link.legs[1:]), target]
        for (a, b), (hours, ticks) in zip(pairwise(points), link.legs or [(0, 0)], strict=True):
            model.counted_link(a, b, ticks, (hours, hours), guard)
        if link.is_order and self._may_be_instant(link.source):
            model.link(Point(self.ranks[link.source]), Point(self.ranks[link.target]), 1, guard)

    def _may_be_instant(self, number: int) -> bool:
        task = self.problem.tasks[number]
        return not task.begun and any(not mode.duration for mode in task.modes)

    def _add_objective(self) -> None:
        problem, model = self.problem, self.model
        hours = problem.calendars.index(problem.due_hours) if problem.due_hours else 0
        is_dated = any(due is not None for due in problem.dues)
        dues = {
            job: due or 0 for job, due in enumerate(problem.dues) if due is not None or not is_dated
        }
        model.objective = model.variable(
            problem.cost([0] * problem.job_count),
            problem.cost([2 * self._horizon] * problem.job_count),
        )
        for job, due in dues.items():
            guard, late = TRUE, Point(model.objective)
            if not problem.weights[job]:
                continue
            if problem.objective == "late-jobs":
                guard, late = model.one_of(2)[0], fixed(0)
                self.on_time[job] = guard
                model.terms.append((guard ^ 1, problem.weights[job]))
            elif problem.objective in ("total-completion", "total-tardiness"):
                late = Point(model.variable(0, max(0, problem.counted(2 * self._horizon) - due)))
                model.terms.append((late.view, problem.weights[job]))
            for task in problem.finals[job]:
                begun = problem.tasks[task].begun
                end = fixed(max(0, begun[1])) if begun else self._ends[task]
                model.counted_link(end, late, -due, (hours, 0), guard)

    def _add_resource(self, index: int) -> Iterator[None]:
        resource, users = self.problem.resources[index], self._users[index]
        if not users:
            return
        heads = [self._head(history[-1], index) for history in resource.history]
        pools = [Pool(resource.capacity, resource.hours, heads + users)]
        if resource.changeovers:
            heads += [Holder(NONE, self._long_ago, fixed(0))] * (self._copies[index] - len(heads))
            if len(heads) > 1:
                self.model.pools.append(pools[0])
            pools = [
                Pool(
                    1, resource.hours, [head, *(self._on_unit(user, index, unit) for user in users)]
                )
                for unit, head in enumerate(heads)
            ]
        for unit, pool in enumerate(pools):
            self.pool_of[index, unit] = len(self.model.pools)
            self.model.pools.append(pool)
            yield from self._sequencer.order(index, pool)

    @cached_property
    def _users(self) -> list[list[Holder]]:
        users: list[list[Holder]] = [[] for _ in self.problem.resources]
        for number, task in enumerate(self.problem.tasks):
            for resource, amount in dict.fromkeys(
                hold for mode in task.modes for hold in mode.holds
            ):
                ways = [k for k, mode in enumerate(task.modes) if (resource, amount) in mode.holds]
                present = TRUE if len(ways) == len(task.modes) else self.modes[number][ways[0]]
                length = min(task.modes[way].duration for way in ways)
                until, rank = self._until(number, resource), self.ranks[number]
                users[resource].append(
                    Holder(number, self.starts[number], until, present, amount, length, rank)
                )
        return users

    def _on_unit(self, user: Holder, machine: int, unit: int) -> Holder:
        way = self.problem.mode_on(user.task, machine), unit
        return user._replace(
            present=next(p.boolean for p in self.placements[user.task] if p[:2] == way)
        )

    @property
    def _long_ago(self) -> Point:
        return fixed(-self._horizon - 1)

    def _head(self, task: int, resource: int) -> Holder:
        """Work that has begun holds its unit from before all else."""
        return Holder(task, self._long_ago, self._until(task, resource))

    def _until(self, number: int, resource: int) -> Point:
        task, hours = self.problem.tasks[number], self.problem.resources[resource].hours
        if all(mode.machine != resource for mode in task.modes):
            return self._ends[number]
        if not (task.teardown and hours):
            return self._leaves_machine(number).plus(task.teardown)
        clean = self.model.moment()
        guard = self.modes[number][self.problem.mode_on(number, resource)]
        self.model.counted_link(
            self._leaves_machine(number), clean, task.teardown, (hours, hours), guard
        )
        return clean

    def _leaves_machine(self, number: int) -> Point:
        problem, model = self.problem, self.model
        task, (job, _) = problem.tasks[number], problem.visits[number]
        if not task.blocks:
            return self._ends[number]
        if number not in self._leaves:
            self._leaves[number] = leaves = model.moment()
            model.link(self._ends[number], leaves)
            if job in problem.open_routes:
                for other in problem.tasks_of(job):
                    model.link(
                        self.starts[other], leaves, 0, self._sequencer.follows(number, other)
                    )
            else:
                model.link(self.starts[number + 1], leaves)
        return self._leaves[number]

    def _add_groups(self) -> None:
        """Machines among which tasks choose must together have room for them."""
        for group in groups(self.problem):
            if len(group.resources) > 1 and len(group.work) > group.capacity:
                holders = [
                    Holder(task, self.starts[task], self._ends[task], length=work)
                    for task, work in group.work.items()
                ]
                self.model.pools.append(Pool(group.capacity, group.hours, holders))


def _pauses(mode: Mode) -> bool:
    return bool(mode.hours and mode.duration)
