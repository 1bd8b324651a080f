"""Changes to the table. Each takes work and gives new work; unchanged rows are shared."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from string import ascii_uppercase

from flowshop.formats import Role
from flowshop.formats.grid import HEADING, TITLES, Column, Grid
from flowshop.formats.names import read_machine, spell_machine
from flowshop.formats.phrases import column_letter
from web.app.state.work import Cell, Work

_BLANK_ROWS = 4


def blank(*, routes: bool) -> Work:
    steps = [Column(TITLES["route"], "route")] if routes else [Column(n, "time") for n in "AB"]
    return Work(Grid((Column(TITLES["job"], "job"), *steps), ((),) * _BLANK_ROWS))


def is_editable(work: Work, cell: Cell) -> bool:
    """Of the header, only the machines' names can be typed over."""
    return cell[0] != HEADING or work.grid.columns[cell[1]].role == "time"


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
        if name_column is not None and was_blank and any(cells) and not cells[name_column]:
            cells[name_column] = next(names)
        rows[number] = tuple(cells)
    return work.with_grid(replace(work.grid, rows=tuple(rows)))


def with_row(work: Work, position: int) -> Work:
    rows = work.grid.rows
    return work.with_grid(replace(work.grid, rows=(*rows[:position], (), *rows[position:])))


def without_row(work: Work, position: int) -> Work:
    rows = work.grid.rows[:position] + work.grid.rows[position + 1 :]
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
    position = last + 1 + (last + 1 in work.columns_of("lag"))
    taken = [read_machine(work.grid.columns[index].title)[0] for index in machines]
    lettered = bool(taken) and all(len(name) == 1 for name in taken)
    candidates = (
        ascii_uppercase[k] if lettered and k < len(ascii_uppercase) else f"M{k + 1}"
        for k in count(len(taken))
    )
    name = next(name for name in candidates if name not in taken)
    return with_column(work, position, Column(name, "time")), position


def with_detail(work: Work, role: Role) -> tuple[Work, int]:
    """An optional column at the end; for lags, one after each machine but the last."""
    if role != "lag":
        position = len(work.grid.columns)
        return with_column(work, position, Column(TITLES[role], role)), position
    position = 0
    for machine in reversed(machines_without_lag(work)):
        position = machine + 1
        work = with_column(work, position, _lag_after(work.grid.columns[machine]))
    return work, position


def machines_without_lag(work: Work) -> list[int]:
    lags = work.columns_of("lag")
    return [machine for machine in work.columns_of("time")[:-1] if machine + 1 not in lags]


def can_remove(work: Work, position: int) -> bool:
    role = work.grid.columns[position].role
    if role in ("time", "ignore"):
        return len(work.columns_of(role)) > 1
    return role not in ("job", "route")


def without_column(work: Work, position: int) -> Work:
    """A machine takes its lags along."""
    columns = work.grid.columns
    end = (
        position + 1 + (columns[position].role == "time" and position + 1 in work.columns_of("lag"))
    )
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
    columns[position] = Column(title, "time")
    if position + 1 in work.columns_of("lag"):
        columns[position + 1] = _lag_after(columns[position])
    return work.with_grid(replace(work.grid, columns=tuple(columns)))


def _lag_after(machine: Column) -> Column:
    name = read_machine(machine.title.strip())[0]
    return Column(f"Lag after {spell_machine(name)}" if name else TITLES["lag"], "lag")


def _padded(row: Sequence[str], width: int) -> list[str]:
    return [*row, *[""] * (width - len(row))]


def _free_job_names(work: Work, column: int) -> Iterator[str]:
    """Numbers, or "Job 7" among names that are not numbers."""
    taken = {row[column].strip() for row in work.grid.rows if column < len(row)} - {""}
    prefix = "" if all(map(str.isdigit, taken)) else "Job "
    yield from (name for k in count(len(taken) + 1) if (name := f"{prefix}{k}") not in taken)
