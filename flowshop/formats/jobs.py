"""The rows of a frame as jobs. Nothing is guessed here, and every error names its cell."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from typing import Any

from flowshop.formats.frame import HEADING, Frame
from flowshop.formats.limits import MAX_OPERATIONS, check_limit
from flowshop.formats.names import Directory, Roster, read_machine, read_name
from flowshop.formats.routes import machine_label
from flowshop.formats.scale import Scale
from flowshop.formats.values import NOTHING
from flowshop.model.errors import CycleError, InputError
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.numbers import Number
from flowshop.model.operation import Operation
from flowshop.model.text import cite

_ONE_EACH = ("job", "release", "due", "weight", "quantity", "family")
_HOW_TO_PAIR = {
    "lag": "title it like 'Lag after Saw'. In a route, write the lag after its time, like A5+2.",
    "setup": "title it like 'Setup on Saw'.",
}


def lag_machine(title: str, machines: Directory) -> str | None:
    """The machine that a title such as "Lag after Saw" or "Wait Saw-Drill" names first."""
    if found := re.search(r'"(?:[^"\\]|\\.){0,200}"', title[:400]):
        return machines.find(found[0])
    ends = [0, *(gap.end() for gap in re.finditer(r"[\s_(-]+", title[:200]))][:8]
    stops = [len(title), *(gap.start() for gap in re.finditer(r"[\s_)>→–/-]", title[:200]))][:16]
    spans = (title[begin:stop] for begin in ends for stop in sorted(stops, reverse=True))
    return next(filter(None, map(machines.find, filter(None, spans))), None)


class JobReader:
    """Reads a frame's jobs, and collects the machines that its headings and cells describe."""

    def __init__(self, frame: Frame, scale: Scale, listed: Sequence[Machine] = ()) -> None:
        self.frame = frame
        self.scale = scale
        self.machines = {machine.name: machine for machine in listed}
        self._roster, self._families = Roster(), Roster()
        self._machine_in_cell: dict[str, str] = {}
        self._operations: dict[tuple[str, str, str, str | None], Operation] = {}
        self._operation_count = 0
        self._check_roles()
        for name in self.machines:
            self._roster.enter(name)
        self._machine_of = self._read_headings()
        self._step_of = self._pair("lag") | self._pair("setup")
        self._rows = self._read_names()
        self._directory = Directory(self._rows, "job")

    def jobs(self) -> list[Job]:
        return [self._job(name, row) for name, row in self._rows.items()]

    def located(self, cycle: CycleError) -> InputError:
        """The same error, at the "after" cell of a job on the cycle."""
        place = self.frame.locate(self._rows[cycle.job], self.frame.indices("after")[0])
        return place.error(str(cycle))

    def _check_roles(self) -> None:
        for role in _ONE_EACH:
            found = [i for i, column in enumerate(self.frame.columns) if column.role == role]
            if len(found) > 1:
                titles = " and ".join(cite(self.frame.columns[i].title) for i in found[:2])
                place = self.frame.locate(HEADING, found[1])
                raise place.error(f"{titles} both give the {role}. Keep one of them.")

    def _read_headings(self) -> dict[int, str]:
        columns: dict[str, int] = {}
        for index in self.frame.indices("time"):
            try:
                name, count = read_machine(self.frame.columns[index].title.strip())
                if not name.strip():
                    raise InputError("The machine has no name.")
                if columns.setdefault(name, index) != index:
                    raise InputError(f"Two machines are named {cite(name)}.")
                self._roster.enter(name)
                self._describe(name, count)
            except InputError as error:
                raise self.frame.locate(HEADING, index).error(error) from None
        return {index: name for name, index in columns.items()}

    def _describe(self, name: str, count: int) -> None:
        known = self.machines.get(name)
        if known and count != 1 and known.count not in (1, count):
            raise InputError(f"{cite(name)} is {count} machines here, but {known.count} elsewhere.")
        if not known or count != 1:
            self.machines[name] = Machine(name, count=count)

    def _pair(self, role: str) -> dict[int, int]:
        """For each column of lags or of setups, the column of the step that it belongs to."""
        column_of = {name: index for index, name in self._machine_of.items()}
        directory = Directory(column_of, "machine")
        partners: dict[int, int] = {}
        left = None
        for index, column in enumerate(self.frame.columns):
            if column.role in ("time", "duration"):
                left = index
            elif column.role == role:
                step = column_of.get(lag_machine(column.title, directory) or "", left)
                if step is None or partners.setdefault(step, index) != index:
                    raise self.frame.locate(HEADING, index).error(
                        f"Each {role} column needs a machine of its own: {_HOW_TO_PAIR[role]}"
                    )
        return {index: step for step, index in partners.items()}

    def _read_names(self) -> dict[str, int]:
        """Each job's row. Blank rows hold no job."""
        column = next(iter(self.frame.indices("job")), None)
        rows: dict[str, int] = {}
        for number, row in enumerate(self.frame.rows):
            if not any(row):
                continue
            if column is None:
                rows[str(len(rows) + 1)] = number
                continue
            try:
                name = read_name(row[column]) if column < len(row) else ""
                if not name.strip():
                    raise InputError("The job has no name.")
                if rows.setdefault(name, number) != number:
                    other = self.frame.locate(rows[name], column).label
                    raise InputError(f"Two jobs are named {cite(name)}. {other} is the other.")
            except InputError as error:
                raise self.frame.locate(number, column).error(error) from None
        return rows

    def _job(self, name: str, number: int) -> Job:
        row = self.frame.rows[number]
        steps: dict[int, list[Operation]] = {}
        details: dict[str, Any] = {}
        additions = []
        index, machine = 0, ""
        try:
            for index, (column, text) in enumerate(zip(self.frame.columns, row, strict=False)):
                if column.role == "time":
                    if text not in NOTHING:
                        steps[index] = [self._operation(self._machine_of[index], text, "", index)]
                elif column.role == "machine":
                    machine = "" if text in NOTHING else self._machine(text)
                elif column.role == "duration":
                    steps[index], machine = self._paired(machine, text, index), ""
                elif text in NOTHING:
                    continue
                elif column.role == "route":
                    steps[index] = self._route(text, index)
                elif index in self._step_of:
                    additions.append(index)
                elif column.role != "job":
                    self._detail(details, column.role, text, index)
            if machine:
                raise InputError(f"The time on {cite(machine)} is missing.")
            for index in additions:
                step = steps.get(self._step_of[index])
                self._add(step, row[index], index, details.get("quantity") or 1)
            if not any(steps.values()):
                index = next(iter(self.frame.indices("time", "route", "duration")), 0)
                raise InputError("The job has no time on any machine.")
            return Job(name, self._counted(steps), **details)
        except InputError as error:
            about = f"job {cite(name)[1:-1]}, {self._about(index, machine)}"
            raise self.frame.locate(number, index).error(error, about) from None

    def _counted(self, steps: dict[int, list[Operation]]) -> tuple[Operation, ...]:
        operations = tuple(chain.from_iterable(steps.values()))
        self._operation_count += len(operations)
        check_limit(self._operation_count, MAX_OPERATIONS, "operations")
        return operations

    def _about(self, index: int, machine: str) -> str:
        machine = self._machine_of.get(index, machine)
        column = self.frame.columns[index]
        return f"machine {cite(machine)[1:-1]}" if machine else column.role

    def _operation(self, machine: str, time: str, lag: str, index: int) -> Operation:
        """Equal operations are shared, which saves most of a large table's time and memory."""
        unit = self.frame.units.get(index)
        operation = self._operations.get((machine, time, lag, unit))
        if operation is None:
            lengths = self.scale.time(time, unit), self.scale.time(lag, unit) if lag else 0
            operation = self._operations[machine, time, lag, unit] = Operation(machine, *lengths)
        return operation

    def _machine(self, text: str) -> str:
        if text not in self._machine_in_cell:
            name, count = read_machine(machine_label(text))
            self._machine_in_cell[text] = name = self._roster.resolve(name, text)
            if count != 1:
                self._describe(name, count)
        return self._machine_in_cell[text]

    def _paired(self, machine: str, time: str, index: int) -> list[Operation]:
        if bool(machine) == (time in NOTHING):
            raise InputError("The time is missing." if machine else "This time has no machine.")
        return [self._operation(machine, time, "", index)] if machine else []

    def _route(self, text: str, index: int) -> list[Operation]:
        steps = self.frame.route(text)
        return [self._operation(self._machine(name), time, lag, index) for name, time, lag in steps]

    def _add(self, step: list[Operation] | None, text: str, index: int, pieces: Number) -> None:
        """A lag or a setup. Times are per piece, so the pieces share their one setup."""
        length = self.scale.time(text, self.frame.units.get(index))
        role = self.frame.columns[index].role
        if step and role == "lag":
            step[0] = Operation(step[0].machine, step[0].time, length)
        elif step:
            step[0] = replace(step[0], time=step[0].time + Fraction(length, pieces))
        elif length:
            raise InputError(f"This {role} belongs to a machine that the job does not visit.")

    def _detail(self, details: dict[str, Any], role: str, text: str, index: int) -> None:
        if role == "after":
            details[role] = [*details.get(role, ()), *self._directory.find_all(text)]
        elif role in ("release", "due"):
            unit = self.frame.units.get(index)
            details[role] = self.scale.instant(text, unit, signed=role == "due")
        elif role in ("weight", "quantity"):
            details[role] = self.scale.number(text)
        elif role == "family":
            details[role] = self._families.read(text)
