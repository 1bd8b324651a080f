"""One table with its header, orientation and roles settled."""

from dataclasses import dataclass, replace
from typing import NoReturn

from flowshop.formats.draft import HEADING, Column, Frame
from flowshop.formats.limits import MAX_OPERATIONS, check_limit
from flowshop.formats.meaning.columns import RawColumn, with_role
from flowshop.formats.meaning.orientation import has_header, rows_are_machines
from flowshop.formats.meaning.roles import assign_roles
from flowshop.formats.meaning.rows import counts_up, extent, is_corner
from flowshop.formats.meaning.totals import without_totals
from flowshop.formats.phrases import some
from flowshop.formats.reading import ColumnUse, Remarks
from flowshop.formats.sheet import Place, Table
from flowshop.formats.spelling.routes import machine_label
from flowshop.formats.spelling.values import NOTHING, UNITS, is_amount, split_unit, with_unit
from flowshop.formats.spelling.vocabulary import is_count_label, meaning
from flowshop.model.numbers import counted
from flowshop.model.text import cite

_SAMPLE = 200
_ROLE_WORDS = {
    "after": '"after"',
    "lag": "lags",
    "setup": "setups, once for each lot",
    "release": "release times",
    "due": "due dates",
    "weight": "weights",
    "quantity": "quantities",
    "family": "families",
    "step": "the order of the steps",
}


@dataclass(frozen=True)
class Survey:
    """`fields[i]` describes column i of `table`. `remarks` count only if the table is used."""

    table: Table
    headed: bool
    fields: list[RawColumn]
    remarks: Remarks

    @property
    def height(self) -> int:
        return len(self.table.rows) - self.headed

    @property
    def names(self) -> list[str] | None:
        return next((field.cells for field in with_role(self.fields, "job")), None)

    def place(self, row: int, field: RawColumn) -> Place:
        column = self.table.column_numbers.index(field.number)
        return self.table.place(0 if row == HEADING else row + self.headed, column)

    def uses(self) -> tuple[ColumnUse, ...]:
        return tuple(ColumnUse(f.number, f.title, f.role or "ignore") for f in self.fields)

    def describe(self, remarks: Remarks) -> None:
        """Say what each column was taken for, unless it holds times."""
        remarks.summary += self.remarks.summary
        remarks.notes += self.remarks.notes
        remarks.doubts += self.remarks.doubts
        for field in self.fields:
            if field.role in _ROLE_WORDS:
                remarks.summary.append(f"{field.label} as {_ROLE_WORDS[field.role]}")
        unused = [
            field for field in with_role(self.fields, "ignore") if any(field.cells) or field.title
        ]
        if unused:
            remarks.summary.append(f"{some([field.label for field in unused])} not used")
        if unsaid := [field.label for field in unused if not field.chosen]:
            remarks.notes.append(f"Not used: {some(unsaid, 20)}.")


def survey(table: Table, given: Remarks) -> Survey:
    remarks = Remarks(given.options)
    headed = has_header(table, remarks)
    table = without_totals(table, headed, remarks)
    if _could_be_flipped(table, headed, remarks) and rows_are_machines(table, headed, remarks):
        _check_full_rows(table, headed)
        labels = table.column(0, headed)
        labelled = not any(map(is_amount, labels)) or _numbers_rows(table, headed, labels)
        has_names, table, headed = headed, table.flip(), labelled
        table = without_totals(table, headed, remarks)
        fields = _fields(table, headed)
        fields[0].role = "job" if has_names else None
    else:
        table = _with_counts(table) if headed else table
        fields = _fields(table, headed)
    assign_roles(fields, headed, remarks)
    _apply_units(fields, remarks)
    return Survey(table, headed, fields, remarks)


def _apply_units(fields: list[RawColumn], remarks: Remarks) -> None:
    """A column of "min" and "h" gives each row's unit to the times since the last such column."""
    timed: list[RawColumn] = []
    for field in fields:
        units = [text.lower() for text in field.values] if field.role == "ignore" else []
        if field.role in ("time", "duration", "setup"):
            timed.append(field)
        elif timed and units and not field.chosen and all(u in UNITS and u != "m" for u in units):
            for each in timed:
                each.cells = list(map(with_unit, each.cells, field.cells))
            remarks.summary.append(f"{field.label} as units")
            field.role, timed = None, []


def _with_counts(table: Table) -> Table:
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
            table = replace(table, rows=[header, *table.rows[1:]])
            return table.with_rows(n for n in range(len(table.rows)) if n != number)
    return table


def _could_be_flipped(table: Table, headed: bool, remarks: Remarks) -> bool:
    """Only a plain matrix can lie either way; routes and pairs are a job's."""
    if remarks.options.orientation:
        return True
    fields = _fields(table.with_rows(range(min(len(table.rows), _SAMPLE))), headed)
    assign_roles(fields, headed, Remarks(replace(remarks.options, roles={})))
    plain = with_role(fields, "time") and not with_role(fields, "machine", "route")
    return bool(plain) or any(meaning(text) == "duration" for text in fields[0].cells)


def _numbers_rows(table: Table, headed: bool, labels: list[str]) -> bool:
    corner = table.rows[0][0]
    return (not corner or is_corner(corner)) if headed else counts_up(labels) and len(labels) > 2


def _fields(table: Table, headed: bool) -> list[RawColumn]:
    header = [*table.rows[0], *[""] * table.width] if headed else [""] * table.width
    return [
        RawColumn(table.column_numbers[i], table.column_name(i), header[i], table.column(i, headed))
        for i in range(table.width)
    ]


def _check_full_rows(table: Table, headed: bool) -> None:
    width = extent(table.rows[0]) if headed else table.width
    for number, row in enumerate(table.rows):
        if len(row) < width:
            _refuse_missing(table, number, len(row), "")


def _refuse_missing(table: Table, row: int, column: int, about: str) -> NoReturn:
    raise table.place(row, column).error(
        "The time is missing, as the row ends early. Write a dash to skip a machine.", about
    )


def check_times(found: Survey, remarks: Remarks) -> None:
    """Refuse rows that are too short or too long, and note blank times."""
    table, times = found.table, with_role(found.fields, "time")
    if not times:
        return
    filled_cells = (len(f.cells) - f.cells.count("") - f.cells.count("-") for f in times)
    check_limit(sum(filled_cells), MAX_OPERATIONS, "operations")
    titled = any(field.title for field in times)
    for field in times:
        if titled and not field.title and not field.chosen:
            row = next(n for n, text in enumerate(field.cells) if text)
            raise found.place(row, field).error(
                f"{cite(field.cells[row])} stands in a column without a heading. Name its machine, "
                "or check the row for a separator too many."
            )
    last = found.fields.index(times[-1])
    for number, cells in enumerate(table.rows[found.headed :]):
        if len(cells) <= last:
            field = next(f for f in found.fields[len(cells) :] if f.role == "time")
            job = found.names[number] if found.names else number + 1
            about = f"job {job}" + (field.title and f", machine {field.title}")
            _refuse_missing(table, number + found.headed, found.fields.index(field), about)
    _note_blanks(found, times, remarks)


def _note_blanks(found: Survey, times: list[RawColumn], remarks: Remarks) -> None:
    """A dash says that a machine is skipped; a blank or "n/a" may be a time that was forgotten."""
    unclear = ("", "n/a", "N/A")
    if count := sum(field.cells.count(text) for field in times for text in unclear):
        places = (found.place(n, f) for f in times for n, t in enumerate(f.cells) if t in unclear)
        remarks.notes.append(
            f"{next(places).label}: {counted(count, 'blank time')} taken as no visit to the "
            f"machine{', this among them' * (count > 1)}."
        )


def column_of(field: RawColumn, position: int = 0) -> tuple[Column, str | None]:
    """The field as a frame's column, and its unit. `position` numbers a nameless machine."""
    title, unit = split_unit(field.title)
    unit = unit or split_unit(f"({field.title})")[1] if len(field.title) > 1 else None
    if field.role in ("job", "machine", "after", "family", "weight", "quantity"):
        unit = None  # "Predecessor(s)" is not in seconds.
    if field.role == "time":
        title = machine_label(title or str(position))
    return Column(title, field.role or "ignore"), unit


def frame_of(found: Survey, fields: list[RawColumn]) -> Frame:
    """The frame of a table with a job in each row, with these fields in this order."""
    columns, units, position = [], {}, 0
    for index, field in enumerate(fields):
        position += field.role == "time"
        column, unit = column_of(field, position)
        columns.append(column)
        if unit:
            units[index] = unit
    rows = list(zip(*(field.cells for field in fields), strict=True))
    return Frame(columns, rows, lambda row, column: found.place(row, fields[column]), units)
