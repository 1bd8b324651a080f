"""The columns that each give one field of a job, a step, a machine or a link."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from flowshop.formats.building.values import ValueReader
from flowshop.formats.draft import HEADING, Frame
from flowshop.formats.fields import Field
from flowshop.formats.spelling.names import read_name
from flowshop.formats.spelling.values import NOTHING
from flowshop.model.errors import InputError
from flowshop.model.text import cite

T = TypeVar("T")

Cell = tuple[int, int]
"""A row and a column of the frame. While a shop is built, an error's `cell` is one of these."""

_ADDING_UP = ("jobs", "notes", "resources", "periods")


def at(cell: Cell, cause: str | InputError) -> InputError:
    """The error at a cell of the frame, unless it has one already."""
    error = InputError(cause) if isinstance(cause, str) else cause
    error.cell = error.cell or cell
    return error


def located(error: InputError, frame: Frame, about: str = "") -> InputError:
    """The error at the place that its cell came from."""
    return frame.locate(*error.cell).error(error, about) if error.cell else error


class Details:
    """The frame's columns whose roles are among `fields`."""

    def __init__(self, frame: Frame, fields: Mapping[str, Field], values: ValueReader) -> None:
        self._frame, self._values = frame, values
        self.fields = {i: fields[c.role] for i, c in enumerate(frame.columns) if c.role in fields}

    def check_one_each(self, columns: Iterable[int], advice: str = "Keep one of them.") -> None:
        """Refuse two columns for a field that has one value."""
        first: dict[str, int] = {}
        for column in columns:
            field = self.fields[column]
            if first.setdefault(field.role, column) != column and field.kind not in _ADDING_UP:
                one, other = (
                    cite(self._frame.columns[i].title) for i in (first[field.role], column)
                )
                message = f"{one} and {other} both give the {field.title.lower()}. {advice}"
                raise self._frame.locate(HEADING, column).error(message)

    def filled(self, row: int, columns: Iterable[int]) -> list[Cell]:
        texts = self._frame.rows[row]
        return [(row, i) for i in columns if i < len(texts) and texts[i] not in NOTHING]

    def value(self, cell: Cell) -> Any:
        row, column = cell
        text, unit = self._frame.rows[row][column], self._frame.units.get(column)
        try:
            return self._values.read(self.fields[column], text, unit)
        except InputError as error:
            raise at(cell, error) from None

    def build(self, make: Callable[..., T], cells: Sequence[Cell]) -> T:
        """`make` with the fields that the cells give. What the model refuses is laid at a cell."""
        given = self._given(cells)
        try:
            return make(**given)
        except InputError as error:
            if not cells:
                raise
            culprits = (
                cell for cell in reversed(cells[-50:]) if self._does_without(cell, make, cells)
            )
            raise at(next(culprits, cells[0]), error) from None

    def _does_without(self, cell: Cell, make: Callable[..., T], cells: Sequence[Cell]) -> bool:
        try:
            make(**self._given([other for other in cells if other != cell]))
        except InputError:
            return False
        return True

    def _given(self, cells: Sequence[Cell]) -> dict[str, Any]:
        given: dict[str, Any] = {}
        for cell in cells:
            field, value = self.fields[cell[1]], self.value(cell)
            if field.within:
                given.setdefault(field.within, {})[field.name] = value
            elif field.kind == "notes":
                notes = given.setdefault(field.name, {})
                label = read_name(self._frame.columns[cell[1]].title.strip())
                notes[label] = f"{notes[label]}; {value}" if label in notes else value
            elif field.kind == "resources":
                given.setdefault(field.name, {}).update(value)
            elif field.kind in _ADDING_UP:
                given.setdefault(field.name, []).extend(value)
            elif given.setdefault(field.name, value) != value:
                raise at(cell, f"Another row gives other {field.title.lower()}. Make them agree.")
        if "actual" in given and "start" not in given["actual"]:
            begun = next(cell for cell in cells if self.fields[cell[1]].within == "actual")
            raise at(begun, "Say also when the step started, in the column Started.")
        return given
