"""The tables of a result as rows of typed cells. The first row of each is its header."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from flowshop.formats.export.spreadsheet import Cell
from flowshop.formats.export.timetable import Ending, Length, Row, Station, Timetable, note_title
from flowshop.formats.reading import Doubt
from flowshop.formats.returning import PROGRESS_TITLES, progress_entries
from flowshop.model.given import Instant
from flowshop.model.numbers import Number, plain
from flowshop.model.result import Result

Rows = Iterator[Sequence[Cell]]


def summary_rows(result: Result, questions: Sequence[Doubt] = ()) -> Rows:
    shop, table = result.shop, Timetable.of(result)
    facts: dict[str, Cell] = {
        "Shop": shop.name or None,
        "Objective": result.objective,
        "Value": result.value,
        "Lower bound": result.lower_bound,
        "Status": result.status,
        "Scope": result.scope,
        "Method": result.method,
        "Time unit": shop.unit,
        "Start": shop.clock(0),
        "Times count": "clock time" if shop.calendar and shop.timescale.is_clock else None,
        "Now": _span(table, table.now, table.now)[0] if table.now else None,
    }
    yield ["Item", "Value"]
    yield from ([name, fact] for name, fact in facts.items() if fact is not None)
    for doubt in questions:
        yield ["Open question", doubt.question]
        yield ["Answer taken", doubt.answers[0].label]


def schedule_rows(table: Timetable, *, with_progress: bool = False) -> Rows:
    """An operation a row; the jobs in the order in which they start."""
    problem, unit = table.problem, ["Unit"] if table.has_twins else []
    clocks = ["Start clock", "End clock"] if table.shop.calendar else []
    details = [detail.title for detail in table.details]
    yield [
        "Job",
        "Step",
        "Machine",
        *unit,
        "Start",
        "End",
        "Time",
        *clocks,
        *details,
        *(PROGRESS_TITLES if with_progress else ()),
    ]
    for job in table.jobs_in_turn:
        name = problem.job_name(job)
        for row in table.rows_of(job):
            yield [
                *(name, row.step + 1, problem.machine_name(row.machine)),
                *([row.unit] if unit else []),
                *(_time(table, row.start), _time(table, row.end), _time(table, row.worked)),
                *(table.clock_span(row.start, row.end) or ()),
                *(_details(row) if details else []),
                *(_progress(row) if with_progress else []),
            ]


def in_out_rows(table: Timetable) -> Rows:
    """A job a row, with when it enters and leaves each machine of a flow shop."""
    names = map(table.problem.machine_name, table.common_route)
    yield ["Job", *(f"{name} {way}" for name in names for way in ("in", "out"))]
    for job in table.jobs_in_turn:
        times = (time for row in table.rows_of(job) for time in _span(table, row.start, row.end))
        yield [table.problem.job_name(job), *times]


def job_rows(table: Timetable) -> Rows:
    jobs = table.shop.jobs
    dues = ["Due", "Late by"] if any(job.due is not None for job in jobs) else []
    deadlines = ["Deadline"] if any(job.deadline is not None for job in jobs) else []
    yield ["Job", "Start", "End", *dues, *deadlines, *map(note_title, table.job_labels)]
    for index in table.jobs_in_turn:
        job, delay = jobs[index], table.lateness[index]
        late_by = None if delay is None else plain(max(delay, 0))
        yield [
            *(job.name, *_span(table, *table.span_of(index))),
            *([_promise(table, job.due), late_by] if dues else []),
            *([_promise(table, job.deadline)] if deadlines else []),
            *map(job.notes.get, table.job_labels),
        ]


def machine_rows(table: Timetable) -> Rows:
    closed = ["Closed"] if table.shop.timescale.is_clock else []
    yield ["Machine", "Count", "Busy", "Changeovers", "Idle", *closed, "Load %"]
    for load in table.loads:
        yield [
            table.problem.machine_name(load.machine),
            table.counts[load.machine],
            *(_time(table, ticks) for ticks in (load.busy, load.changing, load.idle)),
            *([_time(table, load.closed)] if closed else []),
            round(100 * float(load.share), 1),
        ]


def work_lists(table: Timetable) -> list[tuple[str, Rows]]:
    """The name and the rows of each station that has work."""
    return [(station.name, _work_rows(table, station)) for station in table.busy_stations]


def _work_rows(table: Timetable, station: Station) -> Rows:
    rows = list(map(table.row, station.queue))
    places = ["Machine"] if any(row.machine != station.machine for row in rows) else []
    changes = [row.changeover_on(station.machine) for row in rows]
    changing, batches = any(changes), table.has_quantities
    extras = (["Changeover first"] if changing else []) + (["Quantity"] if batches else [])
    details = [detail.title for detail in table.details]
    offered = _FURTHER if table.shop.is_planners else {}
    further = {title: cell for title, cell in offered.items() if any(map(cell, rows))}
    progress = PROGRESS_TITLES if further else ()
    yield ["Turn", "Job", *places, "Start", "End", "Time", *extras, *details, *further, *progress]
    for turn, (row, change) in enumerate(zip(rows, changes, strict=True), 1):
        job = table.shop.jobs[row.job]
        yield [
            *(turn, job.name),
            *([row.place] if places else []),
            *(*_span(table, row.start, row.end), _time(table, row.worked)),
            *([_time(table, change)] if changing else []),
            *([plain(job.quantity)] if batches else []),
            *(_details(row) if details else []),
            *(cell(row) for cell in further.values()),
            *(_progress(row) if progress else []),
        ]


_NO_PROGRESS = (None,) * len(PROGRESS_TITLES)
_FURTHER: dict[str, Callable[[Row], Cell]] = {
    "Setup": lambda row: plain(row.setup),
    "Due": lambda row: _promise(row.table, row.table.shop.jobs[row.job].due),
    "Next": lambda row: row.table.row(visit).place if (visit := row.next) else None,
    "Step": lambda row: row.step + 1,
}


def _progress(row: Row) -> Sequence[Cell]:
    if row.operation.actual is None:
        return _NO_PROGRESS
    entries = progress_entries(row.table.shop, row.visit)
    return [plain(entry) if isinstance(entry, Number) else entry for entry in entries]


def _details(row: Row) -> Iterator[Cell]:
    for detail in row.table.details:
        value = detail.of(row)
        if isinstance(value, Ending):
            yield row.table.shop.clock(value.time, ending=True) or plain(value.time)
        else:
            yield plain(value.time) if isinstance(value, Length) else value or None


def _promise(table: Timetable, promise: Instant | None) -> Cell:
    shown: Number | date | None = None if promise is None else table.promised(promise)
    return shown if shown is None or isinstance(shown, date) else plain(shown)


def _time(table: Timetable, ticks: int) -> Cell:
    time = ticks * table.problem.tick
    return time if type(time) is int else plain(table.problem.exact_time(ticks))


def _span(table: Timetable, start: int, end: int) -> Sequence[Cell]:
    return table.clock_span(start, end) or (_time(table, start), _time(table, end))
