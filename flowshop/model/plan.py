"""An earlier plan, in the user's names and dates, so that it outlasts changes to the shop."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from flowshop.model.errors import InputError
from flowshop.model.given import Instant
from flowshop.model.numbers import Number, exact, plain
from flowshop.model.operation import Operation
from flowshop.model.problem import Problem
from flowshop.model.schedule import Schedule
from flowshop.model.shop import Shop

Old = TypeVar("Old")


class Slot(NamedTuple):
    """Where and when an operation was planned: on the clock, if the shop had a calendar."""

    machine: str
    start: Instant
    end: Instant
    unit: int = 1
    name: str = ""

    def suits(self, step: Operation) -> bool:
        machines = (*step.machines, step.actual and step.actual.machine)
        return self.machine in machines and self.name in ("", step.name or self.name)


class Place(NamedTuple):
    """A slot in the positions and ticks of one problem. Its unit counts from 0."""

    machine: int
    start: int
    end: int
    unit: int


@dataclass(frozen=True)
class Plan:
    """The slots of each job, by its name."""

    jobs: Mapping[str, tuple[Slot, ...]] = field(hash=False)

    @staticmethod
    def of(problem: Problem, schedule: Schedule) -> "Plan":
        shop, units = problem.shop, {}
        for machine, queues in enumerate(schedule.queues):
            for unit, queue in enumerate(queues if shop.machines[machine].count > 1 else (), 1):
                units.update({(machine, visit): unit for visit in queue})

        def slot(job: int, step: int) -> Slot:
            machine = schedule.machines[job][step]
            start, end = (
                problem.exact_time(t[job][step]) for t in (schedule.starts, schedule.ends)
            )
            began = moment_of(shop, start)
            return Slot(
                problem.machine_name(machine),
                began,
                moment_of(shop, end, ending=True) if end > start else began,
                units.get((machine, (job, step)), 1),
                shop.jobs[job].operations[step].name,
            )

        return Plan(
            {
                job.name: tuple(slot(index, step) for step in range(len(job.operations)))
                for index, job in enumerate(shop.jobs)
            }
        )

    @staticmethod
    def from_operations(operations: object) -> "Plan":
        """From the `operations` of a result's JSON."""
        if not isinstance(operations, list) or not operations:
            raise InputError("It lists no operations, so there is no plan to keep.")
        jobs: dict[str, list[Slot]] = {}
        for number, fields in enumerate(operations):
            try:
                jobs.setdefault(_typed(fields["job"], str), []).append(_read_slot(fields))
            except (KeyError, TypeError, ValueError, AttributeError):
                raise InputError(
                    f"operations[{number}] must give a job, a machine, a start and an end."
                ) from None
        plan = Plan({name: tuple(slots) for name, slots in jobs.items()})
        if len({isinstance(slot.start, date) for slots in jobs.values() for slot in slots}) > 1:
            raise InputError("Only some of its operations have clock times.")
        return plan

    def operations(self) -> list[dict[str, object]]:
        """What `from_operations` reads."""
        return [_slot_fields(job, slot) for job, slots in self.jobs.items() for slot in slots]

    def slots_for(self, shop: Shop) -> list[list[Slot | None]]:
        """By job and step of the shop as it is now. None is an operation that is new."""
        return [
            matched(self.jobs.get(job.name, ()), job.operations, Slot.suits) for job in shop.jobs
        ]

    def places_in(self, problem: Problem) -> list[Place | None]:
        """The same by task."""
        shop, ticks = problem.shop, self._ticks_in(problem)
        return [
            slot
            and Place(
                shop.machine_index[slot.machine], ticks(slot.start), ticks(slot.end), slot.unit - 1
            )
            for slots in self.slots_for(shop)
            for slot in slots
        ]

    def _ticks_in(self, problem: Problem) -> Callable[[Instant], int]:
        """If the shop has lost its calendar, dates count from the plan's first."""
        scale = problem.shop.timescale
        starts = (slot.start for slots in self.jobs.values() for slot in slots)
        first = min((start for start in starts if isinstance(start, datetime)), default=None)

        def ticks(moment: Instant) -> int:
            if scale.calendar is None and first and isinstance(moment, datetime):
                moment = Fraction(int((moment - first).total_seconds()), scale.seconds)
            return round(Fraction(scale.plan_time(moment), problem.tick))

        return ticks


def moment_of(shop: Shop, time: Number, *, ending: bool = False) -> Instant:
    """A time of the plan as the shop says it: on the clock, if it has a calendar."""
    return shop.clock(time, ending=ending) or time


def matched(
    olds: Sequence[Old], steps: Sequence[Operation], suits: Callable[[Old, Operation], bool]
) -> list[Old | None]:
    """What each of a job's steps was before. Finished steps often drop out of an export, so
    routes of unlike lengths are matched from their ends."""
    if len(olds) == len(steps):
        return [old if suits(old, step) else None for old, step in zip(olds, steps, strict=True)]
    found: list[Old | None] = []
    stop = len(olds)
    for step in reversed(steps):
        index = next((k for k in reversed(range(stop)) if suits(olds[k], step)), None)
        found.append(None if index is None else olds[index])
        stop = stop if index is None else index
    return found[::-1]


def _read_slot(fields: Mapping[str, Any]) -> Slot:
    def moment(side: str) -> Instant:
        if f"{side}_clock" not in fields:
            return exact(fields[side], side, signed=True)
        return datetime.fromisoformat(fields[f"{side}_clock"]).replace(tzinfo=None)

    start, end = moment("start"), moment("end")
    if isinstance(start, date) != isinstance(end, date):
        raise ValueError
    unit, name = _typed(fields.get("unit", 1), int), _typed(fields.get("name", ""), str)
    return Slot(_typed(fields["machine"], str), start, end, max(1, unit), name)


def _slot_fields(job: str, slot: Slot) -> dict[str, object]:
    fields: dict[str, object] = {"job": job, "machine": slot.machine}
    for side, moment in (("start", slot.start), ("end", slot.end)):
        if isinstance(moment, date):
            fields[f"{side}_clock"] = moment.isoformat()
        else:
            fields[side] = plain(moment)
    if slot.unit > 1:
        fields["unit"] = slot.unit
    if slot.name:
        fields["name"] = slot.name
    return fields


def _typed(value: object, kind: type[Old]) -> Old:
    if not isinstance(value, kind):
        raise TypeError
    return value
