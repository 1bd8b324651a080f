"""Cells that remember where they came from, so that every error can name its place."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.phrases import column_letter
from flowshop.formats.reading import DoubtError
from flowshop.model.errors import InputError

Cells = list[list[str]]

WHOLE_ROWS = range(2 * MAX_CELLS)


@dataclass(frozen=True)
class CellPlace:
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
    """What parted the cells, which hints at the decimal mark. None for a workbook or code."""
    from_code: bool = False
    comments: Sequence[int] = ()
    """The lines whose comments are in no cell."""
    unread: Sequence[str] = ()
    """In words, whatever else is in no cell."""

    def lines(self, rows: Sequence[int]) -> "Region":
        return Region(self, rows, WHOLE_ROWS)

    def place(self, row: int, column: int) -> CellPlace:
        label = f"Cell {column_letter(column)}{row + 1}"
        return CellPlace(
            label + (self.origin and f" of {self.origin}"), (row + self.offset, column)
        )


@dataclass(frozen=True, eq=False)
class Region:
    """The cells where some rows and columns of a sheet meet."""

    sheet: Sheet
    rows: Sequence[int]
    columns: Sequence[int]


@dataclass(frozen=True, eq=False)
class SheetTable:
    """Some rows and columns of a sheet, perhaps with the two exchanged. Rows may be ragged."""

    sheet: Sheet
    rows: Cells
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    title: str = field(default="", kw_only=True)
    flipped: bool = field(default=False, kw_only=True)
    labels: tuple[Region, ...] = field(default=(), kw_only=True)
    """Cells that have gone into its title or its other cells, such as a row of units."""

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def place(self, row: int, column: int) -> CellPlace:
        position = self.row_numbers[row], self.column_numbers[column]
        return self.sheet.place(*(position[::-1] if self.flipped else position))

    def region(
        self, columns: Iterable[int] | None = None, rows: Iterable[int] | None = None
    ) -> Region:
        """Some of its columns and rows, or else all."""
        down = self.row_numbers if rows is None else [self.row_numbers[i] for i in rows]
        across = (
            self.column_numbers if columns is None else [self.column_numbers[i] for i in columns]
        )
        return Region(self.sheet, *((across, down) if self.flipped else (down, across)))

    def column(self, index: int, first_row: int = 0) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows[first_row:]]

    def column_name(self, index: int) -> str:
        return f"{'row' if self.flipped else 'column'} {self.column_numbers[index] + 1}"

    @property
    def topic(self) -> str:
        """Its title, or else the name of its sheet. In code, single values stand above it."""
        return self.sheet.name if self.sheet.from_code else self.title or self.sheet.name

    @property
    def label(self) -> str:
        """The table in words, for one of several."""
        down = self.column_numbers if self.flipped else self.row_numbers
        where = f"the table from row {down[0] + 1}"
        return f"{where} of {self.sheet.origin}" if self.sheet.origin else where

    def with_rows(self, indices: Iterable[int]) -> "SheetTable":
        kept = list(indices)
        rows, numbers = [self.rows[i] for i in kept], [self.row_numbers[i] for i in kept]
        return replace(self, rows=rows, row_numbers=numbers)

    def with_columns(self, indices: Iterable[int]) -> "SheetTable":
        kept = list(indices)
        rows = [[row[i] for i in kept if i < len(row)] for row in self.rows]
        return replace(self, rows=rows, column_numbers=[self.column_numbers[i] for i in kept])

    def flip(self) -> "SheetTable":
        """Rows for columns. A short row is padded, so look for missing cells first."""
        return replace(
            self,
            rows=[self.column(index) for index in range(self.width)],
            row_numbers=self.column_numbers[: self.width],
            column_numbers=self.row_numbers,
            flipped=not self.flipped,
        )


def table_of(sheet: Sheet, rows: Cells, row_numbers: Sequence[int], title: str = "") -> SheetTable:
    width = max(map(len, rows), default=0)
    check_limit(width * len(rows), MAX_CELLS, "cells")
    return SheetTable(sheet, rows, row_numbers, range(width), title=title)


def stacked(sheets: Sequence[Sheet]) -> Cells:
    """The cells that an error's `cell` points into: several sheets, each under its name."""
    if len(sheets) == 1:
        return sheets[0].cells
    return [row for sheet in sheets for row in ([sheet.name], *sheet.cells, [])][:-1]


def join_cells(cells: Iterable[Sequence[str]]) -> str:
    """The cells as tab-separated text, as a spreadsheet copies them."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(cells)
    return text.getvalue()
