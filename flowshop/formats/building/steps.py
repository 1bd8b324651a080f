"""The operations that one row of a frame gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from operator import itemgetter

from flowshop.formats.building.details import Cell, Details, at
from flowshop.formats.building.values import ValueReader
from flowshop.formats.draft import HEADING, Frame
from flowshop.formats.fields import STEP_DETAILS
from flowshop.formats.spelling.names import Directory, machine_in_title, read_machine, split_choices
from flowshop.formats.spelling.values import NOTHING
from flowshop.model.errors import InputError
from flowshop.model.numbers import Number, counted
from flowshop.model.operation import Operation, Option
from flowshop.model.text import cite

_HOW_TO_PAIR = "Title each like 'Lag after Saw'. In a route, a lag follows its time: A5+2."


@dataclass(eq=False)
class _Slot:
    """The columns of one step, or of a route. Equal cells share their operations, which saves
    most of a large table's time and memory."""

    time: int
    machine: int | None = None
    details: list[int] = field(default_factory=list)
    known: dict[object, list[Operation]] = field(default_factory=dict)

    def key(self) -> Callable[[Sequence[str]], object]:
        machine = () if self.machine is None else (self.machine,)
        return itemgetter(self.time, *machine, *self.details)


class StepReader:
    """`outside` are the machines whose times are clock time."""

    def __init__(self, frame: Frame, values: ValueReader, outside: set[str]) -> None:
        self._frame, self._values, self._outside = frame, values, outside
        self._details = Details(frame, STEP_DETAILS, values)
        self._headed: dict[int, str] = {}
        self._operations: dict[tuple[str, str, str, str | None], Operation] = {}
        self._for_all: list[int] = []
        self._slots = self._find_slots()
        self._share_out_details()
        self._keys = [(slot, slot.key()) for slot in self._slots.values()]

    def steps(self, number: int) -> list[Operation]:
        row = self._frame.rows[number]
        if len(row) < len(self._frame.columns):
            row = [*row, *[""] * (len(self._frame.columns) - len(row))]
        steps: list[Operation] = []
        for slot, key_of in self._keys:
            key = key_of(row)
            if key not in slot.known:
                slot.known[key] = self._detailed(
                    self._read(slot, row, number), number, slot.details
                )
            steps += slot.known[key]
        if not self._for_all:
            return steps
        return self._detailed(steps, number, self._for_all, all_of_job=True)

    def about(self, cell: Cell) -> str:
        """The machine that a cell is for, or else its role."""
        row, slot = self._frame.rows[cell[0]], self._slots.get(cell[1])
        machine = self._headed.get(cell[1], "")
        if slot and slot.machine is not None and slot.machine < len(row):
            machine = row[slot.machine]
        role = self._frame.columns[cell[1]].role
        return f"machine {cite(machine)[1:-1]}" if machine else role.replace("_", " ")

    def _find_slots(self) -> dict[int, _Slot]:
        slots: dict[int, _Slot] = {}
        machine, taken = None, set[str]()
        for index, column in enumerate(self._frame.columns):
            if column.role == "machine" and machine is not None:
                break
            if column.role == "machine":
                machine = index
            elif column.role == "duration":
                slots[index], machine = _Slot(index, machine), None
            elif column.role in ("time", "route"):
                slots[index] = _Slot(index)
            if column.role == "time":
                try:
                    self._headed[index] = self._read_heading(column.title.strip(), taken)
                except InputError as error:
                    raise self._frame.locate(HEADING, index).error(error) from None
        if machine is not None:
            raise self._frame.locate(HEADING, machine).error("These machines have no times.")
        return slots

    def _read_heading(self, title: str, taken: set[str]) -> str:
        """A choice of machines stays as it is written."""
        if split_choices(title):
            return title
        name, count = read_machine(title)
        if not name.strip():
            raise InputError("The machine has no name.")
        if name in taken:
            raise InputError(f"Two machines are named {cite(name)}.")
        taken.add(name)
        self._values.declare(name, count)
        return name

    def _share_out_details(self) -> None:
        headed = {name: self._slots[index] for index, name in self._headed.items()}
        machines, left = Directory(headed, "machine"), None
        for index, column in enumerate(self._frame.columns):
            left = self._slots.get(index, left)
            if index in self._details.fields:
                is_note = self._details.fields[index].kind == "notes"
                named = None if is_note else machine_in_title(column.title, machines)
                owner = headed[named] if named else left
                is_route = owner and self._frame.columns[owner.time].role == "route"
                (owner.details if owner and not is_route else self._for_all).append(index)
        for columns in (self._for_all, *(slot.details for slot in self._slots.values())):
            self._details.check_one_each(columns, _HOW_TO_PAIR)

    def _read(self, slot: _Slot, row: Sequence[str], number: int) -> list[Operation]:
        time, cell = row[slot.time], (number, slot.time)
        machine = "" if slot.machine is None or row[slot.machine] in NOTHING else row[slot.machine]
        try:
            if time in NOTHING:
                if machine:
                    raise InputError("The time is missing.")
                return []
            if slot.time in self._headed:
                title = self._frame.columns[slot.time].title.strip()
                if split_choices(title):
                    return [self._operation(title, time, "", slot.time)]
                name = self._headed[slot.time]
                return [Operation(name, self._time(name, time, slot.time))]
            if self._frame.columns[slot.time].role == "route":
                return [self._operation(*step, slot.time) for step in self._frame.route(time)]
            if not machine:
                raise InputError("This time has no machine.")
            return [self._operation(machine, time, "", slot.time)]
        except InputError as error:
            raise at(cell, error) from None

    def _operation(self, machine: str, time: str, lag: str, column: int) -> Operation:
        key = machine, time, lag, self._frame.units.get(column)
        if key not in self._operations:
            gap = self._values.scale.time(lag, key[-1]) if lag else 0
            if names := [self._values.machine(text) for text in split_choices(machine)]:
                times = _for_each(names, time)
                options = (Option(n, self._time(n, t, column)) for n, t in times)
                self._operations[key] = Operation(lag=gap, options=tuple(options))
            else:
                name = self._values.machine(machine)
                self._operations[key] = Operation(name, self._time(name, time, column), gap)
        return self._operations[key]

    def _time(self, machine: str, text: str, column: int) -> Number:
        scale = self._values.scale
        read = scale.clock_time if machine in self._outside else scale.time
        return read(text, self._frame.units.get(column))

    def _detailed(
        self, steps: list[Operation], number: int, columns: list[int], *, all_of_job: bool = False
    ) -> list[Operation]:
        cells = self._details.filled(number, columns)
        if not cells:
            return steps
        if not steps:
            for cell in filter(self._details.value, cells):
                what = self._details.fields[cell[1]].title.lower()
                raise at(cell, f"This {what} belongs to a machine that the job does not visit.")
            return []
        detailed = [self._with_cells(step, cells) for step in steps]
        if all_of_job and not self._frame.has_operation_rows:
            own = [cell for cell in cells if self._details.fields[cell[1]].beside != "after"]
            detailed[-1] = self._with_cells(steps[-1], own)
        return detailed

    def _with_cells(self, step: Operation, cells: list[Cell]) -> Operation:
        for cell in cells if step.options else ():
            text = self._frame.rows[cell[0]][cell[1]]
            if self._frame.columns[cell[1]].role == "setup" and (
                "+" in text[1:] or split_choices(text)
            ):
                try:
                    step = self._with_own_setups(step, text, cell[1])
                except InputError as error:
                    raise at(cell, error) from None
                cells = [other for other in cells if other != cell]
        return self._details.build(partial(replace, step), cells)

    def _with_own_setups(self, step: Operation, text: str, column: int) -> Operation:
        """From "1 or 2", a setup for each option, or "5 + 1 or 2" with one for all before them."""
        common, _, own = text.rpartition("+")
        read = partial(self._values.scale.time, column_unit=self._frame.units.get(column))
        setups = [read(text) for _, text in _for_each(step.machines, own.strip())]
        options = (replace(o, setup=setup) for o, setup in zip(step.options, setups, strict=True))
        return replace(step, options=tuple(options), setup=read(common.strip() or "0"))


def _for_each(machines: Sequence[str], text: str) -> list[tuple[str, str]]:
    """Each machine with its time, from one time for all or from "4 or 6"."""
    times = split_choices(text) or [text] * len(machines)
    if len(times) != len(machines):
        given = f"{counted(len(times), 'time')} for {counted(len(machines), 'machine')}"
        raise InputError(f"{cite(text)} gives {given}.")
    return list(zip(machines, times, strict=True))
