"""Cells that remember where they came from, so that every error can name its place."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.phrases import column_letter
from flowshop.formats.reading import DoubtError
from flowshop.model.errors import InputError

Cells = list[list[str]]


@dataclass(frozen=True)
class Place:
    """A cell in words, and as the (row, column) that `InputError.cell` reports."""

    label: str
    cell: tuple[int, int] | None

    def error(self, cause: str | InputError, about: str = "") -> InputError:
        if isinstance(cause, DoubtError):
            question = f"{self.label}: {cause.doubt.question}"
            return DoubtError(replace(cause.doubt, question=question), self.cell)
        return InputError(f"{self.label}{f' ({about})' if about else ''}: {cause}", self.cell)


@dataclass(frozen=True, eq=False)
class Sheet:
    """The cells of one file or worksheet.

    Where there are several, they are shown one below the other, this one from row `offset` on,
    and `origin` names it in messages.
    """

    cells: Cells
    name: str = ""
    origin: str = ""
    offset: int = 0
    separator: str | None = "\t"
    """What parted the cells, which hints at the decimal mark. None for a workbook."""

    def place(self, row: int, column: int) -> Place:
        label = f"Cell {column_letter(column)}{row + 1}"
        return Place(label + (self.origin and f" of {self.origin}"), (row + self.offset, column))


@dataclass(frozen=True, eq=False)
class Table:
    """Some rows and columns of a sheet, perhaps with the two exchanged. Rows may be ragged."""

    sheet: Sheet
    rows: Cells
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    title: str = field(default="", kw_only=True)
    flipped: bool = field(default=False, kw_only=True)

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def place(self, row: int, column: int) -> Place:
        position = self.row_numbers[row], self.column_numbers[column]
        return self.sheet.place(*(position[::-1] if self.flipped else position))

    def column(self, index: int, first_row: int = 0) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows[first_row:]]

    def column_name(self, index: int) -> str:
        return f"{'row' if self.flipped else 'column'} {self.column_numbers[index] + 1}"

    @property
    def label(self) -> str:
        """The table in words, for one of several."""
        where = f"the table from row {(self.row_numbers, self.column_numbers)[self.flipped][0] + 1}"
        return f"{where} of {self.sheet.origin}" if self.sheet.origin else where

    def with_rows(self, indices: Iterable[int]) -> "Table":
        kept = list(indices)
        rows, numbers = [self.rows[i] for i in kept], [self.row_numbers[i] for i in kept]
        return replace(self, rows=rows, row_numbers=numbers)

    def with_columns(self, indices: Iterable[int]) -> "Table":
        kept = list(indices)
        rows = [[row[i] for i in kept if i < len(row)] for row in self.rows]
        return replace(self, rows=rows, column_numbers=[self.column_numbers[i] for i in kept])

    def flip(self) -> "Table":
        """Rows for columns. A short row is padded, so look for missing cells first."""
        return replace(
            self,
            rows=[self.column(index) for index in range(self.width)],
            row_numbers=self.column_numbers[: self.width],
            column_numbers=self.row_numbers,
            flipped=not self.flipped,
        )


def table_of(sheet: Sheet, rows: Cells, row_numbers: Sequence[int], title: str = "") -> Table:
    width = max(map(len, rows), default=0)
    check_limit(width * len(rows), MAX_CELLS, "cells")
    return Table(sheet, rows, row_numbers, range(width), title=title)
