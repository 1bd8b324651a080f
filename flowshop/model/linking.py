"""Routes, waits, transfer batches, "after", assemblies and the user's links as `TaskLink`s."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise, permutations, product

from flowshop.model.calendars import Calendars
from flowshop.model.errors import InputError
from flowshop.model.job import Event, Job, Link
from flowshop.model.numbers import Number, Ruler
from flowshop.model.operation import Operation, Option
from flowshop.model.precedence import Arc
from flowshop.model.problem import Leg, Task, TaskLink
from flowshop.model.question import Rows
from flowshop.model.shop import Shop

MOST_BATCHES = 1000
"""Where hours differ or pieces are made in cycles, each transfer batch needs its own link."""

Legs = tuple[Leg, ...]


class Linker:
    """History is never refused, so no link holds back a task that has begun.

    The one exception is a greatest gap that has not yet run out.
    """

    def __init__(
        self,
        shop: Shop,
        ruler: Ruler,
        calendars: Calendars,
        tasks: Sequence[Task],
        first_tasks: Sequence[int],
    ) -> None:
        self._shop, self._ruler, self._calendars = shop, ruler, calendars
        self._tasks, self._first = tasks, first_tasks
        self._now = max(0, ruler[shop.timescale.plan_time(shop.now)])
        self._has_history = any(task.begun for task in tasks)

    def links(self, arcs: Sequence[Arc]) -> list[TaskLink]:
        """`arcs` are the jobs that come after each other on every machine that both visit."""
        links: list[TaskLink] = []
        for index, job in enumerate(self._shop.jobs):
            first = self._first[index]
            links += self._open_route(job, first) if job.has_open_route else self._route(job, first)
        links += self._after(arcs)
        for part, whole in self._shop.assembly_arcs:
            pairs = product(self.finals[part], self._initials(whole))
            links += (TaskLink(source, target, "needs") for source, target in pairs)
        for link in self._shop.links:
            links += self._user_link(link)
        return [link for link in links if self._binds(link)] if self._has_history else links

    @cached_property
    def finals(self) -> Rows:
        return tuple(
            (self._first[job + 1] - 1,) if self._is_chain(job) else tuple(self._tasks_of(job))
            for job in range(len(self._shop.jobs))
        )

    def _initials(self, job: int) -> Sequence[int]:
        return (self._first[job],) if self._is_chain(job) else self._tasks_of(job)

    def _tasks_of(self, job: int) -> range:
        return range(self._first[job], self._first[job + 1])

    def _is_chain(self, job: int) -> bool:
        """Whether its links alone keep its tasks in the order listed."""
        begun = self._has_history and any(self._tasks[t].begun for t in self._tasks_of(job))
        return not begun and not self._shop.jobs[job].any_route

    def _binds(self, link: TaskLink) -> bool:
        source, target = self._tasks[link.source].begun, self._tasks[link.target].begun
        if not target:
            return True
        if source or link.reason not in ("max_wait", "greatest_gap"):
            return False
        start, end = target
        runs_out = (end if link.to_end else start) - sum(leg.ticks for leg in link.legs)
        return runs_out >= self._now

    def _route(self, job: Job, first: int) -> Iterator[TaskLink]:
        for task, step in enumerate(job.operations[:-1], first):
            if step.transfer is not None and step.transfer < job.quantity:
                yield from self._transfers(job, task, task - first)
            elif step.lag or step.wait:
                yield from (TaskLink(task, task + 1, "route", gap) for gap in self._gaps(step))
            else:
                yield TaskLink(task, task + 1, "route")
            if step.max_wait is not None:
                yield self._greatest_wait(step.max_wait, task, task + 1)
        if self._has_history:  # A step that was skipped still goes before those that remain.
            planned = [t for t in range(first, first + len(job.operations)) if self._is_planned(t)]
            yield from (TaskLink(a, b, "route") for a, b in pairwise(planned) if b > a + 1)

    def _open_route(self, job: Job, first: int) -> Iterator[TaskLink]:
        """The job's own resource keeps its tasks apart, so only waits need links."""
        if not any(s.lag or s.wait or s.blocking or s.max_wait is not None for s in job.operations):
            return
        for (task, step), (other, _) in permutations(enumerate(job.operations, first), 2):
            links = [TaskLink(task, other, "route", gap) for gap in self._gaps(step)]
            if step.max_wait is not None:
                links.append(self._greatest_wait(step.max_wait, task, other))
            if self._is_planned(other):
                yield from (link._replace(if_next=True) for link in links)

    def _is_planned(self, task: int) -> bool:
        return not self._tasks[task].begun

    def _gaps(self, step: Operation) -> list[Legs]:
        """The least gaps after a step: one for each calendar that counts any."""
        longest = {0: self._ruler[step.wait]}
        if step.lag:
            hours = self._calendars.working_time
            longest[hours] = max(longest.get(hours, 0), self._ruler[step.lag])
        return [(Leg(hours, ticks),) for hours, ticks in longest.items() if ticks] or [()]

    def _greatest_wait(self, wait: Number, task: int, following: int) -> TaskLink:
        legs = (Leg(0, -self._ruler[wait]),)
        return TaskLink(following, task, "max_wait", legs, from_start=True, to_end=True)

    def _transfers(self, job: Job, task: int, number: int) -> Iterator[TaskLink]:
        """From the task's end back to when a batch is ready, through the wait, and back again
        from when the next task needs that batch to its start."""
        step, following = job.operations[number : number + 2]
        yield TaskLink(task, task + 1, "route", to_end=True)
        for gap in self._gaps(step):
            yield TaskLink(task, task + 1, "route", gap, from_start=True)
            for (giver, gives), (taker, takes) in product(
                self._ways(task, step), self._ways(task + 1, following)
            ):
                hours = [
                    self._tasks[task].modes[giver].hours,
                    self._tasks[task + 1].modes[taker].hours,
                ]
                is_steady = len({*hours, *(leg.hours for leg in gap)}) == 1
                batches = self._batches(job, number, gives, takes, is_steady)
                paths = [
                    (Leg(hours[0], -left), *gap, Leg(hours[1], -done)) for left, done in batches
                ]
                if is_steady:
                    paths = [(Leg(hours[0], max(sum(t for _, t in path) for path in paths)),)]
                for path in paths:
                    legs = tuple(leg for leg in path if leg.ticks)
                    yield TaskLink(
                        task, task + 1, "route", legs, source_mode=giver, target_mode=taker
                    )

    def _batches(
        self, job: Job, number: int, gives: Option, takes: Option, is_steady: bool
    ) -> Iterator[tuple[int, int]]:
        """For each batch, the work left when it is ready, and the work done when it is needed."""
        step, following = job.operations[number : number + 2]
        size, ruler = step.transfer, self._ruler
        assert size is not None
        count = -(-job.quantity // size)
        batches: Sequence[int] = range(count)
        if is_steady and not step.per_cycle and not following.per_cycle:
            batches = [0, 1, count - 2, count - 1]  # In between, both grow at a constant rate.
        elif count > MOST_BATCHES:
            raise InputError(
                f"Job {job.name} leaves {step.place} in {count:,} transfer batches. With cycles or "
                f"with different working hours, {MOST_BATCHES:,} is the most. Use larger batches."
            )
        for batch in batches:
            made = step.cycles(min((batch + 1) * size, job.quantity))
            taken = batch * size // following.per_cycle if following.per_cycle else batch * size
            done = takes.setup + takes.time * taken if batch else 0
            yield ruler[gives.time * (step.cycles(job.quantity) - made)], ruler[done]

    def _ways(self, task: int, step: Operation) -> list[tuple[int, Option]]:
        if step.actual:
            return [(0, step.option_begun)]
        option_on = {self._shop.machine_index[option.machine]: option for option in step.choices}
        return [(k, option_on[mode.machine]) for k, mode in enumerate(self._tasks[task].modes)]

    def _after(self, arcs: Sequence[Arc]) -> Iterator[TaskLink]:
        if not arcs:
            return
        tasks, first = self._tasks, self._first
        sole = [task.modes[0].machine if len(task.modes) == 1 else None for task in tasks]
        for earlier, later in arcs:
            for source in range(first[earlier], first[earlier + 1]):
                for target in range(first[later], first[later + 1]):
                    if sole[source] is None or sole[target] is None:
                        yield from self._after_by_choice(source, target)
                    elif sole[source] == sole[target]:
                        yield TaskLink(source, target, "after")

    def _after_by_choice(self, source: int, target: int) -> Iterator[TaskLink]:
        modes = (enumerate(self._tasks[task].modes) for task in (source, target))
        for (one, first), (other, second) in product(*modes):
            if first.machine == second.machine:
                yield TaskLink(source, target, "after", source_mode=one, target_mode=other)

    def _user_link(self, link: Link) -> Iterator[TaskLink]:
        (source, at_start), (target, to_start) = self._event(link.from_), self._event(link.to)
        least = (Leg(0, self._ruler[link.min]),)
        yield TaskLink(source, target, "least_gap", least, from_start=at_start, to_end=not to_start)
        if link.max is not None:
            greatest = (Leg(0, -self._ruler[link.max]),)
            yield TaskLink(
                target, source, "greatest_gap", greatest, from_start=to_start, to_end=not at_start
            )

    def _event(self, event: Event) -> tuple[int, bool]:
        job, step, side = event
        return self._first[self._shop.job_index[job]] + step - 1, side == "start"
