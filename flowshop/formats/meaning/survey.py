"""One table with its header, orientation and roles settled."""

import re
from dataclasses import dataclass, field, replace
from typing import NoReturn

from flowshop.formats.account import Remarks
from flowshop.formats.draft import HEADING, Column, Frame
from flowshop.formats.fields import DETAILS
from flowshop.formats.meaning.columns import ROLE_WORDS, RawColumn, with_role
from flowshop.formats.meaning.orientation import has_header, rows_are_machines
from flowshop.formats.meaning.roles import assign_roles
from flowshop.formats.meaning.rows import counts_up, extent, is_corner
from flowshop.formats.meaning.totals import without_totals
from flowshop.formats.meaning.units import apply_units
from flowshop.formats.phrases import some
from flowshop.formats.reading import ColumnUse, Options
from flowshop.formats.sheet import CellPlace, SheetTable
from flowshop.formats.spelling.routes import machine_label
from flowshop.formats.spelling.values import NOTHING, is_amount, split_rate, split_unit
from flowshop.formats.spelling.vocabulary import is_count_label, meaning

_SAMPLE = 200
"""The rows that show whether a table could lie the other way."""
_NOTES = ("note", "step_note")
_TIMED_KINDS = ("time", "clock time", "moment")


@dataclass(frozen=True)
class Survey:
    """`columns[i]` is column i of `table`. `remarks` count only if the table is used.

    `added` are columns that come of the others, and `machines` what they say of machines.
    """

    table: SheetTable
    headed: bool
    columns: list[RawColumn]
    remarks: Remarks
    added: list[RawColumn] = field(default_factory=list)
    machines: list[Frame] = field(default_factory=list)

    @property
    def height(self) -> int:
        return len(self.table.rows) - self.headed

    @property
    def names(self) -> list[str] | None:
        return next((column.cells for column in with_role(self.columns, "job")), None)

    def having(self, *roles: str) -> list[RawColumn]:
        """The columns with these roles. An added one stands in for that with its role and place."""
        found = with_role([*self.columns, *self.added], *roles)
        return list({(column.index, column.role): column for column in found}.values())

    def place(self, row: int, column: RawColumn) -> CellPlace:
        return self.table.place(0 if row == HEADING else row + self.headed, column.index)

    def uses(self) -> list[ColumnUse]:
        """With the role that the user chose, even where that has been turned into another."""
        chosen = self.remarks.options.roles
        return [
            ColumnUse(c.number, c.title, chosen.get(c.key, c.role or "ignore"), c.key != c.title)
            for c in self.columns
        ]

    def frame(self, columns: list[RawColumn]) -> Frame:
        """The frame with these columns in this order, which are thereby used."""
        described, units, position = [], {}, 0
        for index, column in enumerate(columns):
            position += column.role == "time"
            plain, unit = column_of(column, position)
            described.append(plain)
            if unit:
                units[index] = unit
        self.use(columns)
        rows = list(zip(*(column.cells for column in columns), strict=True)) or [()] * self.height
        return Frame(described, rows, lambda row, index: self.place(row, columns[index]), units)

    def use(self, columns: list[RawColumn]) -> None:
        indices = {each.index for column in columns for each in (column, *column.absorbed)}
        self.remarks.use(self.table.region(indices), *self.table.labels)

    def describe(self, remarks: Remarks) -> None:
        """Say what each column was taken for, unless it holds times."""
        remarks.adopt(self.remarks)
        notes = with_role(self.columns, *_NOTES)
        for column in self.columns:
            is_ours = column.role == "step" and self.table.sheet.from_code
            if column.role in ROLE_WORDS and column.role not in _NOTES and not is_ours:
                remarks.summary.append(f"{column.label} as {ROLE_WORDS[column.role]}")
        if notes:
            remarks.summary.append(f"{some([column.label for column in notes])} kept as notes")
        unused = [c for c in with_role(self.columns, "ignore") if any(c.cells) or c.title]
        if unused:
            phrase = f"{some([column.label for column in unused], 20)} not used"
            remarks.pass_over(phrase, self.table.region(column.index for column in unused))
        if unsaid := [c.label for c in unused if not (c.chosen or c.is_settled)]:
            remarks.notes.append(f"Not used: {some(unsaid, 20)}.")


def survey(table: SheetTable, options: Options, *, is_main: bool = True) -> Survey:
    """Of the options, only roles that are given by heading hold for a further table."""
    remarks = Remarks(options)
    if not is_main:
        remarks.options = Options(roles=options.roles)
    headed = has_header(table, remarks)
    table = without_totals(table, headed, remarks)
    if _could_be_flipped(table, headed, remarks) and rows_are_machines(table, headed, remarks):
        _check_full_rows(table, headed)
        labels = table.column(0, headed)
        labelled = not any(map(is_amount, labels)) or _numbers_rows(table, headed, labels)
        has_names, table, headed = headed, table.flip(), labelled
        table = without_totals(table, headed, remarks)
        columns = _columns(table, headed, is_main)
        columns[0].role = "job" if has_names else None
    else:
        table = _with_counts(table) if headed else table
        columns = _columns(table, headed, is_main)
    if not is_main:
        # No option can answer what has been asked so far, and later answers must keep them all.
        remarks.doubts.clear()
        remarks.options = replace(options, layout=None)
    assign_roles(columns, headed, _stated_machines(table, headed), remarks)
    apply_units(columns, remarks)
    return Survey(table, headed, columns, remarks)


def _stated_machines(table: SheetTable, headed: bool) -> int | None:
    size = re.search(r"(?:^| )(\d{1,9}) (\d{1,9})$", table.title[-40:])
    return int(size[2]) if size and int(size[1]) == len(table.rows) - headed else None


def _with_counts(table: SheetTable) -> SheetTable:
    """A row called "Count", first or last, moves into the header as "Saw x2"."""
    for number in (1, len(table.rows) - 1):
        counts = table.rows[number]
        if len(table.rows) > 2 and counts and is_count_label(counts[0]):
            header = list(table.rows[0])
            for index, count in enumerate(counts[1 : len(header)], 1):
                if count not in NOTHING:
                    if not count.isdecimal():
                        raise table.place(number, index).error("A count must be a whole number.")
                    title, unit = split_unit(header[index])
                    header[index] = f"{title} x{count}" + (f" ({unit})" if unit else "")
            labels = (*table.labels, table.region(range(len(header)), [number]))
            table = replace(table, rows=[header, *table.rows[1:]], labels=labels)
            return table.with_rows(n for n in range(len(table.rows)) if n != number)
    return table


def _could_be_flipped(table: SheetTable, headed: bool, remarks: Remarks) -> bool:
    """Only a plain matrix can lie either way; routes and pairs are a job's."""
    if remarks.options.orientation:
        return True
    columns = _columns(table.with_rows(range(min(len(table.rows), _SAMPLE))), headed, True)
    assign_roles(columns, headed, None, Remarks(replace(remarks.options, roles={})))
    plain = with_role(columns, "time") and not with_role(columns, "machine", "route")
    return bool(plain) or any(meaning(text) == "duration" for text in columns[0].cells)


def _numbers_rows(table: SheetTable, headed: bool, labels: list[str]) -> bool:
    corner = table.rows[0][0]
    return (not corner or is_corner(corner)) if headed else counts_up(labels) and len(labels) > 2


def _columns(table: SheetTable, headed: bool, is_main: bool) -> list[RawColumn]:
    header = [*table.rows[0], *[""] * table.width] if headed else [""] * table.width
    return [
        RawColumn(
            i,
            n,
            table.column_name(i),
            header[i],
            table.column(i, headed),
            f"#{n + 1}" if is_main else header[i],
        )
        for i, n in enumerate(table.column_numbers[: table.width])
    ]


def _check_full_rows(table: SheetTable, headed: bool) -> None:
    width = extent(table.rows[0]) if headed else table.width
    for number, row in enumerate(table.rows):
        if len(row) < width:
            refuse_missing(table, number, len(row), "")


def refuse_missing(table: SheetTable, row: int, column: int, about: str) -> NoReturn:
    raise table.place(row, column).error(
        "The time is missing, as the row ends early. Write a dash to skip a machine.", about
    )


def column_of(column: RawColumn, position: int = 0) -> tuple[Column, str | None]:
    """The column as a frame has it, and its unit. `position` numbers a nameless machine."""
    role = column.role or "ignore"
    if role in _NOTES:
        return Column(column.title or "Note", role), None
    title, unit = split_unit(split_rate(column.title)[0])
    unit = unit or split_unit(f"({column.title})")[1] if len(column.title) > 1 else None
    if role in ("job", "machine", "step") or (
        role in DETAILS and DETAILS[role].kind not in _TIMED_KINDS
    ):
        unit = None  # "Predecessor(s)" is not in seconds.
    return Column(machine_label(title or str(position)) if role == "time" else title, role), unit
