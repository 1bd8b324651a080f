"""The tables beside that of the jobs: details of machines, and links."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from flowshop.formats.building.details import Cell, Details, at, located
from flowshop.formats.building.values import ValueReader
from flowshop.formats.draft import Column, Entries, Frame
from flowshop.formats.fields import LINK_DETAILS, MACHINE_DETAILS, Field
from flowshop.formats.sheet import CellPlace
from flowshop.formats.spelling.names import clean
from flowshop.formats.spelling.values import FLAGS, NOTHING
from flowshop.model.errors import InputError
from flowshop.model.job import Link
from flowshop.model.machine import Machine


def entries_frame(entries: Entries, fields: Mapping[str, Field]) -> Frame:
    """A setting's entries. Those for a machine are known by its name, and others by number."""
    columns = [Column("Machine", "machine"), *(Column(f.title, r) for r, f in fields.items())]
    rows = [[clean(entry.get(column.role, "")) for column in columns] for entry in entries]

    def locate(row: int, column: int) -> CellPlace:
        return CellPlace(f"{columns[column].title} of {rows[row][0] or f'link {row + 1}'}", None)

    return Frame(columns, rows, locate)


def outside_machines(frame: Frame, values: ValueReader) -> Iterator[str]:
    """Known before the jobs are read, as their times may be in days."""
    (names,) = frame.indices("machine")
    for column in frame.indices("outside"):
        for row in frame.rows:
            if FLAGS.get(row[column].lower()) and row[names] not in NOTHING:
                yield values.machine(row[names])


def add_machine_details(frame: Frame, machines: dict[str, Machine], values: ValueReader) -> None:
    """A machine may have several rows, and a blank name continues the one above."""
    details, (names,) = Details(frame, MACHINE_DETAILS, values), frame.indices("machine")
    cells: dict[str, list[Cell]] = {}
    name = ""
    for number, row in enumerate(frame.rows):
        try:
            name = name if row[names] in NOTHING else values.machine(row[names])
            if not name:
                raise InputError("The machine has no name.")
        except InputError as error:
            raise located(at((number, names), error), frame) from None
        cells.setdefault(name, []).extend(details.filled(number, details.fields))
    for name, given in cells.items():
        known = machines.get(name) or values.machines.get(name) or Machine(name)
        try:
            machines[name] = details.build(partial(_described, known), given)
        except InputError as error:
            raise located(error, frame) from None


def _described(known: Machine, **given: Any) -> Machine:
    count = given.get("count", known.count)
    if known.count not in (1, count):
        raise InputError(f"{known.name} is {count} machines here, but {known.count} elsewhere.")
    for key in ("down", "extra"):
        given[key] = (*getattr(known, key), *given.get(key, ()))
    return replace(known, **given)


def read_links(frame: Frame, values: ValueReader) -> Iterator[Link]:
    details = Details(frame, LINK_DETAILS, values)
    for number in range(len(frame.rows)):
        try:
            if cells := details.filled(number, details.fields):
                yield details.build(_link, cells)
        except InputError as error:
            raise located(error, frame) from None


def _link(**given: Any) -> Link:
    if not {"from_", "to"} <= given.keys():
        raise InputError("A link needs both its ends.")
    return Link(**given)
