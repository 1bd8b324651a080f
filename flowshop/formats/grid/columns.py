"""A shop's jobs as the columns of a grid, in one of three shapes."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property
from itertools import pairwise
from operator import attrgetter
from typing import Any, Literal

from flowshop.formats.draft import Column
from flowshop.formats.fields import JOB, JOB_DETAILS, MACHINE, OPERATION, STEP_DETAILS, Field
from flowshop.formats.meaning.orientation import judge
from flowshop.formats.spelling.dates import spell_date
from flowshop.formats.spelling.events import spell_event
from flowshop.formats.spelling.names import (
    case_twins,
    quote,
    spell_choices,
    spell_machine,
    spell_name,
    spell_names,
    spell_resource,
)
from flowshop.formats.spelling.routes import spell_route
from flowshop.formats.spelling.values import spell_number
from flowshop.formats.spelling.vocabulary import SURE_CORNER
from flowshop.model.errors import InputError
from flowshop.model.given import Instant
from flowshop.model.job import Job
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop
from flowshop.model.week import spell_hours

Shape = Literal["times", "routes", "steps"]
"""A job in each row with a column for each machine or with its route, or else a step in each."""

Filled = tuple[Column, list[str]]

_FIRST_DETAILS = ("quantity", "family")
_RULES = {"max_wait": 0, "blocking": True}
_MORE = [name for name in OPERATION.defaults if name not in ("machine", "time")]


def spell_moment(moment: Instant) -> str:
    return spell_date(moment) if isinstance(moment, date) else spell_number(moment)


class Writer:
    """`rules` are the fields that hold for every job, and so need no column."""

    def __init__(self, shop: Shop, shape: Shape | None) -> None:
        self._shop = shop
        self._machine_twins = case_twins(machine.name for machine in shop.machines)
        self._family_twins = case_twins(job.family for job in shop.jobs if job.family)
        self._spelt: dict[str, str] = {}
        steps = {id(step): step for job in shop.jobs for step in job.operations}.values()
        more, defaults = attrgetter(*_MORE), tuple(OPERATION.defaults[name] for name in _MORE)
        self._rich = [step for step in steps if more(step) != defaults]
        self.rules = [role for role, value in _RULES.items() if self._is_rule(role, value)]
        self.rules += ["any_route"] if all(job.any_route for job in shop.jobs) else []
        self._step_fields = [
            field
            for role, field in STEP_DETAILS.items()
            if role not in self.rules and any(self._step_cell(step, field) for step in self._rich)
        ]
        if shape and (obstacle := self._obstacle(shape)):
            raise InputError(obstacle)
        plain: list[Shape] = [] if any(step.options for step in self._rich) else ["times", "routes"]
        self.shape = shape or next((each for each in plain if not self._obstacle(each)), "steps")

    def columns(self) -> list[Filled]:
        jobs = self._shop.jobs
        if self.shape == "steps":
            twins = case_twins(job.name for job in jobs)
            names = [quote(job.name) if job.name in twins else spell_name(job.name) for job in jobs]
            first, *details = (
                (column, _in_first_rows(cells, jobs))
                for column, cells in [(Column("Job", "job"), names), *self._job_columns()]
            )
            return [first, *self._step_columns(), *details]
        if self.shape == "times":
            columns = list(self._time_columns())
        else:
            routes = [spell_route(job.operations, self._machine_twins) for job in jobs]
            columns = [(Column("Route", "route"), routes)]
        columns += self._job_columns()
        names = [spell_name(job.name) for job in jobs]
        # Pasted elsewhere and back, the grid must not be taken for machines in rows.
        flipped, _ = judge("Job", [column.title for column, _ in columns], names)
        return [(Column(SURE_CORNER if flipped else "Job", "job"), names), *columns]

    def entry(self, part: object, fields: Mapping[str, Field]) -> dict[str, str]:
        """The texts of a machine's or a link's fields that are set."""
        values = {role: getattr(part, field.name) for role, field in fields.items()}
        return {
            role: self._spell(fields[role], value)
            for role, value in values.items()
            if value is not None and value != MACHINE.defaults.get(role)
        }

    def machine(self, name: str) -> str:
        if name not in self._spelt:
            self._spelt[name] = spell_machine(name, 1, self._machine_twins)
        return self._spelt[name]

    @cached_property
    def machine_columns(self) -> list[str] | None:
        """An order of the machines that every route follows, if an obvious one fits a grid."""
        shop = self._shop
        routes = {tuple(step.machine for step in job.operations) for job in shop.jobs}
        operations = sum(len(job.operations) for job in shop.jobs)
        if len(shop.jobs) * len(shop.machines) > 4 * operations + 1000:
            return None
        only_route = list(next(iter(routes))) if len(routes) == 1 else []
        for order in ([machine.name for machine in shop.machines], only_route):
            position = {name: index for index, name in enumerate(order)}
            if order and all(position[a] < position[b] for r in routes for a, b in pairwise(r)):
                return order
        return None

    def _is_rule(self, name: str, value: object) -> bool:
        """Whether just the steps that have a next one hold the value."""
        if not any(getattr(step, name) == value for step in self._rich):
            return False
        for job in self._shop.jobs:
            for number, step in enumerate(job.operations, 1):
                has_next = job.any_route or number < len(job.operations)
                if getattr(step, name) != (value if has_next else OPERATION.defaults[name]):
                    return False
        return True

    def _obstacle(self, shape: Shape) -> str | None:
        """Why the shape cannot hold the shop."""
        if shape == "steps":
            return None
        choices = [len(step.options) for step in self._rich if step.options]
        fields = [
            f for f in self._step_fields if not (f.beside if shape == "times" else f.name == "lag")
        ]
        if fields:
            return f"The column {fields[0].title} needs a row for each step."
        if self._shop.links:
            return "Links need a row for each step."
        if 1 in choices or (choices and shape == "times"):
            return "A choice of machines needs a row for each step."
        if shape == "times" and not self.machine_columns:
            return "The jobs visit the machines in different orders, so they need routes."
        return None

    def _time_columns(self) -> Iterator[Filled]:
        jobs, counts = self._shop.jobs, {each.name: each.count for each in self._shop.machines}
        visits: dict[str, list[Operation | None]] = {
            name: [None] * len(jobs) for name in self.machine_columns or ()
        }
        for row, job in enumerate(jobs):
            for step in job.operations:
                visits[step.machine][row] = step
        for name, steps in visits.items():
            times = [spell_number(step.time) if step else "-" for step in steps]
            yield Column(spell_machine(name, counts[name]), "time"), times
            for field in self._step_fields:
                cells = [self._step_cell(step, field) if step else "" for step in steps]
                if any(cells):
                    yield column_beside(field, name), cells

    def _step_columns(self) -> Iterator[Filled]:
        steps = [step for job in self._shop.jobs for step in job.operations]
        named = [field for field in self._step_fields if field.name == "name"]
        for field in named:
            yield Column(field.title, field.role), [self._step_cell(s, field) for s in steps]
        yield Column("Machine", "machine"), list(map(self._machine_cell, steps))
        yield Column("Time", "duration"), list(map(_time_cell, steps))
        for field in self._step_fields:
            if field.kind == "notes":
                yield from _note_columns(field, steps)
            elif field not in named:
                yield Column(field.title, field.role), [self._step_cell(s, field) for s in steps]

    def _machine_cell(self, step: Operation) -> str:
        names = list(map(self.machine, step.machines))
        return spell_choices(names) if step.options else names[0]

    def _step_cell(self, step: Operation, field: Field) -> str:
        """Empty at the field's default."""
        if field.name == "setup" and any(option.setup for option in step.options):
            own = " or ".join(spell_number(option.setup) for option in step.options)
            return (
                f"{spell_number(step.setup)} + {own}"
                if step.setup or len(step.options) == 1
                else own
            )
        if field.within:
            value = getattr(getattr(step, field.within), field.name, None)
            return "" if value is None else self._spell(field, value)
        value = getattr(step, field.name)
        return "" if value == OPERATION.defaults[field.name] else self._spell(field, value)

    def _job_columns(self) -> Iterator[Filled]:
        """The optional columns that some job uses."""
        jobs = self._shop.jobs
        for role in dict.fromkeys([*_FIRST_DETAILS, *JOB_DETAILS]):
            field = JOB_DETAILS[role]
            values = list(map(attrgetter(field.name), jobs))
            if field.kind == "notes":
                yield from _note_columns(field, jobs)
            elif role not in self.rules and values.count(JOB.defaults[field.name]) < len(jobs):
                cells = ["" if value is None else self._spell(field, value) for value in values]
                yield Column(field.title, role), cells

    def _spell(self, field: Field, value: Any) -> str:
        match field.kind:
            case "jobs":
                return spell_names(value)
            case "text" | "family":
                return quote(value) if value in self._family_twins else spell_name(value)
            case "machine":
                return self.machine(value)
            case "resources":
                return ", ".join(
                    spell_resource(name, n, twins=self._machine_twins) for name, n in value.items()
                )
            case "flag":
                return "yes" if value else "no"
            case "hours":
                return spell_hours(value) or "24/7"
            case "periods":
                return "; ".join(map(_spell_period, value))
            case "event":
                return spell_event(*value)
            case "notes":
                return ", ".join(map(spell_name, value))
        text = spell_moment(value)
        # A fourth decimal, where 1.125 could be taken for 1,125 pieces.
        return f"{text}0" if field.name == "quantity" and text[-4:-3] == "." else text


def column_beside(field: Field, machine: str) -> Column:
    """Such as "Lag after Saw"."""
    title = f"{field.title} {field.beside} {spell_machine(machine)}" if machine else field.title
    return Column(title, field.role)


def _in_first_rows(cells: list[str], jobs: Sequence[Job]) -> list[str]:
    texts = zip(cells, jobs, strict=True)
    return [cell for text, job in texts for cell in [text, *[""] * (len(job.operations) - 1)]]


def _time_cell(step: Operation) -> str:
    """One time if all the step's machines share it, and otherwise each machine's."""
    times = [spell_number(option.time) for option in step.options] or [spell_number(step.time)]
    return times[0] if len(set(times)) == 1 else " or ".join(times)


def _note_columns(field: Field, owners: Sequence[Job | Operation]) -> Iterator[Filled]:
    for label in dict.fromkeys(label for owner in owners for label in owner.notes):
        cells = [spell_name(owner.notes[label]) if label in owner.notes else "" for owner in owners]
        yield Column(spell_name(label), field.role), cells


def _spell_period(period: tuple[Instant, Instant]) -> str:
    begin, end = map(spell_moment, period)
    return begin if begin == end and type(period[0]) is date else f"{begin} to {end}"
