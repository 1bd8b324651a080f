"""The rows of a frame as jobs: a row for each job, or a row for each operation."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

from flowshop.formats.building.details import Cell, Details, at, located
from flowshop.formats.building.steps import StepReader
from flowshop.formats.building.values import ValueReader
from flowshop.formats.draft import HEADING, Frame, Settings
from flowshop.formats.fields import JOB_DETAILS, OPERATION
from flowshop.formats.limits import MAX_OPERATIONS, check_limit
from flowshop.formats.spelling.names import Directory, Roster, read_name
from flowshop.formats.spelling.values import step_position
from flowshop.model.errors import CycleError, InputError
from flowshop.model.job import Job
from flowshop.model.operation import Operation, Option
from flowshop.model.text import cite

_OF_AN_OPTION = ("machine", "time", "setup", "options")


def rows_by_job(frame: Frame) -> dict[str, list[int]]:
    """Blank rows hold no job. Among operations, a blank name continues the job above."""
    column, *others = frame.indices("job") or [-1]
    if others:
        raise frame.locate(HEADING, others[0]).error("Two columns name the jobs. Keep one of them.")
    filled = [number for number, row in enumerate(frame.rows) if any(row)]
    if column < 0:
        if frame.indices("step"):
            return {"1": filled} if filled else {}
        return {str(job): [number] for job, number in enumerate(filled, 1)}
    rows: dict[str, list[int]] = {}
    grouped, spellings, name, before = frame.has_operation_rows, Roster(), "", None
    for number in filled:
        row = frame.rows[number]
        text = row[column] if column < len(row) else ""
        try:
            if not grouped:
                name = read_name(text)
            elif text and text != before:
                name, before = spellings.read(text), text
            if not name.strip():
                raise InputError("The operation has no job." if grouped else "The job has no name.")
            if name in rows and not grouped:
                other = frame.locate(rows[name][0], column).label
                raise InputError(f"Two jobs are named {cite(name)}. {other} is the other.")
        except InputError as error:
            raise frame.locate(number, column).error(error) from None
        rows.setdefault(name, []).append(number)
    return rows


class JobReader:
    def __init__(
        self, frame: Frame, settings: Settings, values: ValueReader, outside: set[str]
    ) -> None:
        self._frame, self._settings = frame, settings
        self._details = Details(frame, JOB_DETAILS, values)
        self._details.check_one_each(self._details.fields)
        self._steps = StepReader(frame, values, outside)
        self._step_column = next(iter(frame.indices("step")), None)
        self._rows = rows_by_job(frame)
        self._operation_count = 0
        values.jobs = Directory(self._rows, "job")

    def jobs(self) -> list[Job]:
        return [self._job(name, rows) for name, rows in self._rows.items()]

    def located(self, cycle: CycleError) -> InputError:
        """The same error, at the cell where a job on the cycle names another."""
        columns = self._frame.indices("after", "needs")
        cells = (
            cell for row in self._rows[cycle.job] for cell in self._details.filled(row, columns)
        )
        return self._frame.locate(*next(cells)).error(str(cycle))

    def _job(self, name: str, rows: list[int]) -> Job:
        try:
            steps = self._operations(rows)
            if not steps:
                column = self._frame.indices("time", "route", "duration")[0]
                raise at((rows[0], column), "The job has no time on any machine.")
            job = self._details.build(partial(Job, name, steps), self._agreed_cells(rows))
            return under_rules(job, self._settings)
        except InputError as error:
            cell = error.cell or (rows[0], 0)
            about = f"job {cite(name)[1:-1]}, {self._steps.about(cell)}"
            raise located(at(cell, error), self._frame, about) from None

    def _operations(self, rows: list[int]) -> tuple[Operation, ...]:
        if self._step_column is not None:
            steps = tuple(self._in_steps(rows, self._step_column))
        elif len(rows) == 1:
            steps = tuple(self._steps.steps(rows[0]))
        else:
            steps = tuple(step for row in rows for step in self._steps.steps(row))
        self._operation_count += len(steps)
        check_limit(self._operation_count, MAX_OPERATIONS, "operations")
        return steps

    def _in_steps(self, rows: list[int], column: int) -> Iterator[Operation]:
        """In the order of their numbers. All that is given for one step is a choice."""
        numbered = []
        for row in rows:
            for step in self._steps.steps(row):
                text = "".join(self._frame.rows[row][column : column + 1])
                if not (position := step_position(text)):
                    raise at((row, column), f"The step is {cite(text)}, but must be a number.")
                numbered.append((position, row, step))
        numbered.sort(key=lambda entry: entry[0])
        for _, group in groupby(numbered, key=lambda entry: entry[0]):
            choices = [((row, column), step) for _, row, step in group]
            yield choices[0][1] if len(choices) == 1 else self._as_choice(choices)

    def _as_choice(self, choices: list[tuple[Cell, Operation]]) -> Operation:
        options: dict[str, Option] = {}
        shared: dict[str, Any] = {}
        for cell, step in choices:
            twice = f"The job has step {cite(self._frame.rows[cell[0]][cell[1]])} twice"
            other = f"{self._frame.locate(*choices[0][0]).label} is the other."
            for option in step.choices:
                if options.setdefault(option.machine, option) is not option:
                    raise at(cell, f"{twice} on {option.machine}; {other}")
            for name, default in OPERATION.defaults.items():
                value = getattr(step, name)
                if name in _OF_AN_OPTION or value == default:
                    continue
                if name in ("name", "notes"):
                    shared[name] = _joined_labels(shared.get(name), value)
                elif shared.setdefault(name, value) != value:
                    raise at(
                        cell,
                        f"{twice}, as a choice of machines; {other} Only the time and the setup "
                        f"can depend on the machine, but the rows differ in {name}.",
                    )
        return Operation(options=tuple(options.values()), **shared)

    def _agreed_cells(self, rows: list[int]) -> list[Cell]:
        """The cell that gives each detail of the job. Its other rows must agree or be blank."""
        if len(rows) == 1:
            return self._details.filled(rows[0], self._details.fields)
        first: dict[int, int] = {}
        for row in rows if self._details.fields else ():
            for _, column in self._details.filled(row, self._details.fields):
                here, there = (
                    self._frame.rows[r][column] for r in (row, first.setdefault(column, row))
                )
                if here != there:
                    raise at(
                        (row, column),
                        f"{cite(self._frame.columns[column].title)} is {cite(here)} here, but "
                        f"{cite(there)} in another row of the same job. It holds for a whole job: "
                        "make them agree, or leave the column out.",
                    )
        return [(row, column) for column, row in sorted(first.items())]


def _joined_labels(earlier: Any, given: Any) -> Any:
    """A name, or notes, with those of the step's earlier rows."""
    if isinstance(given, str):
        is_new = earlier and given not in earlier.split("; ")
        return f"{earlier}; {given}" if is_new else earlier or given
    earlier = earlier or {}
    return earlier | {
        label: _joined_labels(earlier.get(label), text) for label, text in given.items()
    }


def under_rules(job: Job, settings: Settings) -> Job:
    """The job with what the settings say of all jobs. A step's own greatest wait stays."""
    if settings.any_route:
        job = replace(job, any_route=True)
    if not (settings.no_wait or settings.blocking):
        return job
    steps = list(job.operations)
    for index, step in enumerate(steps if job.any_route else steps[:-1]):
        max_wait = 0 if settings.no_wait and step.max_wait is None else step.max_wait
        steps[index] = replace(step, max_wait=max_wait, blocking=step.blocking or settings.blocking)
    return replace(job, operations=tuple(steps))
