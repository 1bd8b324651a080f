"""Changes to the table. Each takes work and gives new work; unchanged rows are shared."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from string import ascii_uppercase

from flowshop.formats import Role
from flowshop.formats.fields import JOB_DETAILS, STEP_DETAILS
from flowshop.formats.grid import HEADING, TITLES, Column, Grid, Shape
from flowshop.formats.grid.columns import column_beside
from flowshop.formats.phrases import column_letter
from flowshop.formats.spelling.names import read_machine
from web.app.state.work import Cell, Work

NOTES = ("note", "step_note")

_BLANK_ROWS = 4


def blank(shape: Shape) -> Work:
    roles = {"routes": ["route"], "steps": ["machine", "duration"]}.get(shape, [])
    steps = [Column(TITLES[role], role) for role in roles] or [Column(n, "time") for n in "AB"]
    return Work(Grid((Column(TITLES["job"], "job"), *steps), ((),) * _BLANK_ROWS))


def is_editable(work: Work, cell: Cell) -> bool:
    """Of the header, only the machines' names and the labels of notes can be typed over."""
    return cell[0] != HEADING or work.grid.columns[cell[1]].role in ("time", *NOTES)


def with_block(work: Work, corner: Cell, block: Sequence[Sequence[str]]) -> Work:
    """The texts written from this cell on, adding rows as needed. A new job gets a name."""
    top, left = corner
    if top == HEADING:
        for column, title in enumerate(block[0], left):
            work = _with_title(work, column, title)
        top, block = 0, block[1:]
    rows = [*work.grid.rows, *[()] * (top + len(block) - len(work.grid.rows))]
    name_column = next(iter(work.columns_of("job")), None)
    names = _free_job_names(work, name_column or 0)
    for number, texts in enumerate(block, top):
        was_blank = not any(rows[number])
        cells = _padded(rows[number], len(work.grid.columns))
        cells[left : left + len(texts)] = texts
        continues = work.shape == "steps" and any(map(any, rows[:number]))
        is_new = was_blank and any(cells) and not continues
        if name_column is not None and is_new and not cells[name_column]:
            cells[name_column] = next(names)
        rows[number] = tuple(cells)
    return work.with_grid(replace(work.grid, rows=tuple(rows)))


def with_row(work: Work, position: int) -> Work:
    rows = work.grid.rows
    return work.with_grid(replace(work.grid, rows=(*rows[:position], (), *rows[position:])))


def with_job(work: Work) -> Work:
    """A row at the end. Among steps it needs a name, or it would continue the last job."""
    row = len(work.grid.rows)
    name = next(_free_job_names(work, 0)) if work.shape == "steps" else ""
    return with_block(work, (row, 0), [[name]]) if name else with_row(work, row)


def without_rows(work: Work, positions: Collection[int]) -> Work:
    rows = tuple(row for number, row in enumerate(work.grid.rows) if number not in positions)
    return work.with_grid(replace(work.grid, rows=rows or ((),)))


def with_column(work: Work, position: int, column: Column) -> Work:
    columns = work.grid.columns
    rows = (
        (*row[:position], "", *row[position:]) if position < len(row) else row
        for row in work.grid.rows
    )
    return _regridded(work, (*columns[:position], column, *columns[position:]), rows)


def with_machine(work: Work, after: int | None = None) -> tuple[Work, int]:
    """A new machine after this column, or after the last machine, and its own column."""
    machines = work.columns_of("time")
    last = max(machines, default=len(work.grid.columns) - 1) if after is None else after
    position = _beside(work, last).stop
    taken = [read_machine(work.grid.columns[index].title)[0] for index in machines]
    lettered = bool(taken) and all(len(name) == 1 for name in taken)
    candidates = (
        ascii_uppercase[k] if lettered and k < len(ascii_uppercase) else f"M{k + 1}"
        for k in count(len(taken))
    )
    name = next(name for name in candidates if name not in taken)
    return with_column(work, position, Column(name, "time")), position


def with_detail(work: Work, role: Role) -> tuple[Work, int]:
    """An optional column: a job's at the end, and a step's before those or beside each machine."""
    if role in STEP_DETAILS and work.shape == "times":
        position = 0
        for machine in reversed(machines_without(work, role)):
            position = machine + 1
            work = with_column(work, position, _column_beside(work.grid.columns[machine], role))
        return work, position
    if (
        role.startswith("actual_")
        and role != "actual_start"
        and not work.columns_of("actual_start")
    ):
        work = with_detail(work, "actual_start")[0]
    end = len(work.grid.columns)
    position = min(work.columns_of(*JOB_DETAILS), default=end) if role in STEP_DETAILS else end
    return with_column(work, position, Column(TITLES[role], role)), position


def machines_without(work: Work, role: Role) -> list[int]:
    """The columns of the machines that could have this detail beside them, and do not."""
    machines, columns = work.columns_of("time"), work.grid.columns
    return [
        machine
        for machine in (machines[:-1] if STEP_DETAILS[role].beside == "after" else machines)
        if all(columns[index].role != role for index in _beside(work, machine))
    ]


def _beside(work: Work, machine: int) -> range:
    """The columns of details that follow a machine's."""
    columns, end = work.grid.columns, machine + 1
    while end < len(columns) and columns[end].role in STEP_DETAILS:
        end += 1
    return range(machine + 1, end)


def can_remove(work: Work, position: int) -> bool:
    role = work.grid.columns[position].role
    if role in ("time", "ignore"):
        return len(work.columns_of(role)) > 1
    return role not in ("job", "route", "machine", "duration")


def without_column(work: Work, position: int) -> Work:
    """A machine takes the details beside it along."""
    columns = work.grid.columns
    end = _beside(work, position).stop if columns[position].role == "time" else position + 1
    rows = (row[:position] + row[end:] for row in work.grid.rows)
    return _regridded(work, columns[:position] + columns[end:], rows)


def _regridded(work: Work, columns: tuple[Column, ...], rows: Iterable[tuple[str, ...]]) -> Work:
    if work.draft:
        columns = tuple(Column(column_letter(index), "ignore") for index in range(len(columns)))
    return work.with_grid(Grid(columns, tuple(rows)))


def _with_title(work: Work, position: int, title: str) -> Work:
    if not is_editable(work, (HEADING, position)):
        return work
    columns = list(work.grid.columns)
    columns[position] = replace(columns[position], title=title)
    for index in _beside(work, position) if columns[position].role == "time" else ():
        columns[index] = _column_beside(columns[position], columns[index].role)
    return work.with_grid(replace(work.grid, columns=tuple(columns)))


def _column_beside(machine: Column, role: Role) -> Column:
    return column_beside(STEP_DETAILS[role], read_machine(machine.title.strip())[0])


def _padded(row: Sequence[str], width: int) -> list[str]:
    return [*row, *[""] * (width - len(row))]


def _free_job_names(work: Work, column: int) -> Iterator[str]:
    """Numbers, or "Job 7" among names that are not numbers."""
    taken = {row[column].strip() for row in work.grid.rows if column < len(row)} - {""}
    prefix = "" if all(map(str.isdigit, taken)) else "Job "
    yield from (name for k in count(len(taken) + 1) if (name := f"{prefix}{k}") not in taken)
