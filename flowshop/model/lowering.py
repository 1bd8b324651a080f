"""From the user's `Shop` to the solver's `Problem`."""

from collections.abc import Iterable
from itertools import accumulate

from flowshop.model.calendars import Calendars
from flowshop.model.collector import collector_paused
from flowshop.model.errors import InputError
from flowshop.model.history import order_so_far, seats
from flowshop.model.hours import FOREVER, MOST_TICK_BITS
from flowshop.model.job import Job
from flowshop.model.linking import Linker
from flowshop.model.machine import NEVER, Machine
from flowshop.model.numbers import Number, Ruler, common_measure
from flowshop.model.operation import Operation, Option
from flowshop.model.problem import UNLIMITED, Hold, Mode, Problem, Resource, Task
from flowshop.model.question import DUE_OBJECTIVES, FORBIDDEN, SUM_OBJECTIVES, Changeovers
from flowshop.model.shop import Objective, Shop, check_objective
from flowshop.model.ticks import times_of


@collector_paused()
def lower(shop: Shop, objective: Objective | None = None, any_order: bool | None = None) -> Problem:
    """The problem that `shop` poses. None takes the shop's own setting."""
    objective = shop.objective if objective is None else objective
    check_objective(objective)
    dues = _dues(shop, objective)
    scale = shop.timescale
    counts_apart = objective in DUE_OBJECTIVES and scale.is_clock != (shop.lateness == "clock")
    times = times_of(shop, needs_calendar=counts_apart).union(filter(None, dues))
    ruler = Ruler(_measure(times, "times"))
    lowering = _Lowering(shop, ruler)
    tasks, calendars = lowering.tasks(), lowering.calendars
    first_tasks = tuple(accumulate((len(job.operations) for job in shop.jobs), initial=0))
    resources = lowering.resources(tasks)
    linker = Linker(shop, ruler, calendars, tasks, first_tasks)
    may_overtake = shop.any_order if any_order is None else any_order
    order = None if may_overtake or not _is_line(shop) else order_so_far(shop, resources)
    links = tuple(linker.links(shop.arcs if order is None else order))
    due_hours = (calendars.working_time or calendars.clock_time) if counts_apart else 0
    weights = [job.weight if objective in SUM_OBJECTIVES else 1 for job in shop.jobs]
    weight_unit = _measure(weights, "weights")
    return Problem(
        shop=shop,
        objective=objective,
        same_order=order is not None,
        tick=ruler.tick,
        dues=tuple([None if due is None else ruler[due] for due in dues]),
        due_hours=calendars.all[due_hours] if due_hours else None,
        weights=tuple([weight // weight_unit for weight in weights]),
        weight_unit=weight_unit,
        tasks=tasks,
        first_tasks=first_tasks,
        finals=linker.finals,
        resources=resources,
        open_routes=lowering.open_routes,
        links=links,
        calendars=calendars.all,
    )


def _measure(numbers: Iterable[Number], kind: str) -> Number:
    measure = common_measure(numbers)
    if measure.denominator.bit_length() > MOST_TICK_BITS:
        raise InputError(f"The {kind} are too many unlike fractions to add exactly. Round them.")
    return measure


def _dues(shop: Shop, objective: Objective) -> list[Number | None]:
    if objective not in DUE_OBJECTIVES:
        return [None] * len(shop.jobs)
    if all(job.due is None for job in shop.jobs):
        raise InputError(f"The objective {objective} needs due dates, but no job has one.")
    scale = shop.timescale
    count = scale.clock_time if shop.lateness == "clock" else scale.working_time
    return [None if job.due is None else count(job.due, ending=True) for job in shop.jobs]


def _is_line(shop: Shop) -> bool:
    """Whether all jobs pass the same single machines in the same order, and need nothing else."""
    route = [step.place for step in shop.jobs[0].operations]
    if len(set(route)) < len(route):
        return False
    for job in shop.jobs:
        if job.any_route or len(job.operations) != len(route):
            return False
        for step, name in zip(job.operations, route, strict=True):
            if not (step.machine == name if step.is_simple else _needs_only(step, name)):
                return False
    machines = (shop.machines[shop.machine_index[name]] for name in route)
    return all(machine.count == 1 and not machine.outside for machine in machines)


def _needs_only(step: Operation, machine: str) -> bool:
    ran_there = not step.actual or step.actual.machine in (None, machine)
    return step.machines == (machine,) and not step.uses and ran_there


class _Lowering:
    """Makes the tasks and the resources."""

    def __init__(self, shop: Shop, ruler: Ruler) -> None:
        self._shop, self._ruler = shop, ruler
        self._now = max(0, ruler[shop.timescale.plan_time(shop.now)])
        steps = (step for job in shop.jobs for step in job.operations)
        begins = (shop.timescale.plan_time(step.actual.start) for step in steps if step.actual)
        self.calendars = Calendars(shop, ruler.__getitem__, ruler[min([0, *begins])])
        jobs = (index for index, job in enumerate(shop.jobs) if job.has_open_route)
        self.open_routes = {job: own for own, job in enumerate(jobs, len(shop.machines))}

    def tasks(self) -> tuple[Task, ...]:
        # A large shop has few distinct tasks. Each is made once, which saves time and memory.
        known: dict[tuple[str, Number, int], Task] = {}
        shop, tasks = self._shop, []
        for index, job in enumerate(shop.jobs):
            earliest = max(self._now, self._ruler[shop.release_time(job) if job.release else 0])
            is_chain = not job.any_route and job.deadline is None
            for number, step in enumerate(job.operations):
                if is_chain and step.is_simple:
                    key = step.machine, step.setup + step.time * job.quantity, earliest
                    if (task := known.get(key)) is None:
                        task = known[key] = self._task(index, number, earliest)
                    tasks.append(task)
                else:
                    tasks.append(self._task(index, number, earliest))
        return tuple(tasks)

    def resources(self, tasks: tuple[Task, ...]) -> tuple[Resource, ...]:
        machines = (
            Resource(
                UNLIMITED if machine.outside else machine.count,
                self.calendars.of_machines([index]),
                self._changeovers(machine),
            )
            for index, machine in enumerate(self._shop.machines)
        )
        resources = [*machines, *(Resource(1) for _ in self.open_routes)]
        for index, history in seats(self._shop, tasks, resources, self.open_routes).items():
            resources[index] = resources[index]._replace(history=history)
        return tuple(resources)

    def _task(self, index: int, number: int, earliest: int) -> Task:
        job, scale, ruler = self._shop.jobs[index], self._shop.timescale, self._ruler
        step = job.operations[number]
        has_next = job.has_open_route or number + 1 < len(job.operations)
        blocks, teardown = step.blocking and has_next, ruler[step.teardown]
        if step.actual:
            return self._begun_task(job, step)._replace(blocks=blocks, teardown=teardown)
        pinned_to = step.pin.machine if step.pin else None
        options = (option for option in step.choices if pinned_to in (None, option.machine))
        task = Task(
            tuple(self._mode(index, step, option) for option in options),
            earliest,
            blocks=blocks,
            teardown=teardown,
        )
        if job.deadline is not None:
            task = task._replace(latest_end=ruler[scale.promised_time(job.deadline, ending=True)])
        if step.pin and step.pin.start is not None:
            start = ruler[scale.plan_time(step.pin.start)]
            latest = start if scale.has_place_for(step.pin.start) else start - 1
            task = task._replace(earliest=max(earliest, start), latest_start=latest)
        return task

    def _mode(self, job: int, step: Operation, option: Option) -> Mode:
        shop = self._shop
        amounts = {option.machine: 1, **step.uses}
        needed = [Hold(shop.machine_index[name], amount) for name, amount in amounts.items()]
        holds = [hold for hold in needed if not shop.machines[hold.resource].outside]
        if job in self.open_routes:
            holds.append(Hold(self.open_routes[job], 1))
        hours = self.calendars.of_machines(hold.resource for hold in needed)
        duration = self._ruler[option.setup + option.time * step.cycles(shop.jobs[job].quantity)]
        mode = Mode(needed[0].resource, duration, tuple(holds), hours, hours)
        if step.may_pause or not duration:
            return mode
        return mode._replace(hours=0, start_hours=self.calendars.unbroken_starts(hours, duration))

    def _begun_task(self, job: Job, step: Operation) -> Task:
        actual, shop, ruler = step.actual, self._shop, self._ruler
        assert actual is not None
        option = step.option_begun
        machines = [shop.machine_index[name] for name in (option.machine, *step.uses)]
        number = self.calendars.of_machines(machines)
        hours, start = self.calendars.all[number], ruler[shop.timescale.plan_time(actual.start)]
        duration = ruler[option.setup + option.time * step.cycles(job.quantity)]
        if actual.end is not None:
            end = ruler[shop.timescale.plan_time(actual.end, ending=True)]
        elif actual.done is None:
            end = max(self._now, hours.finish(start, duration))
        else:
            pieces = ruler[option.time * step.cycles(max(0, job.quantity - actual.done))]
            set_up = start if actual.done else hours.finish(start, ruler[option.setup])
            end = hours.finish(max(self._now, set_up), pieces)
        if end >= FOREVER:
            raise InputError(
                f"Job {job.name} is running on {option.machine}, but that and what it uses are "
                "never again open together."
            )
        return Task((Mode(machines[0], duration, (), number),), begun=(start, end))

    def _changeovers(self, machine: Machine) -> Changeovers | None:
        kinds, table = machine.changeover_table(self._shop.jobs)
        if not any(map(any, table)):
            return None
        *times, first = (
            tuple(FORBIDDEN if time == NEVER else self._ruler[time] for time in row)
            for row in table
        )
        return Changeovers(tuple(kinds), tuple(times), first)
