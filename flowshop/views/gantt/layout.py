"""Which rows a Gantt chart has, and where they lie."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil
from typing import Literal

from flowshop.formats.export.timetable import Station, jobs_in_turn, stations, ticks_of
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem
from flowshop.model.routed import Feature
from flowshop.model.schedule import Schedule, Visit
from flowshop.views.svg import Scale
from flowshop.views.typeset import text_width

By = Literal["machine", "job"]

_MOST_ROWS = 1000
_TALLEST = 2000
_RIGHT_MARGIN = 14


@dataclass(frozen=True)
class Row:
    """A station's or a job's operations in the order of time. Those `shown` are in the window."""

    name: str
    queue: Sequence[Visit]
    shown: slice
    top: float
    station: Station | None = None
    job: int | None = None

    @cached_property
    def visits(self) -> Sequence[Visit]:
        return self.queue[self.shown]

    @property
    def neighbours(self) -> Iterable[tuple[Visit, Visit]]:
        """The pairs of operations whose gap may be in the window."""
        return pairwise(self.queue[max(self.shown.start - 1, 0) : self.shown.stop + 1])


@dataclass(frozen=True)
class Layout:
    """`stride` is above 1 where only every so many rows are drawn. `end` is the whole's length."""

    problem: Problem
    schedule: Schedule
    by: By
    rows: list[Row]
    stride: int
    pitch: int
    scale: Scale
    end: float
    dues: dict[int, float]

    @property
    def width(self) -> float:
        return self.scale.end + _RIGHT_MARGIN

    @property
    def bottom(self) -> float:
        return self.rows[-1].top + self.pitch

    @property
    def bar_height(self) -> int:
        return self.pitch - min(self.pitch // 3, 12)

    @cached_property
    def bar_count(self) -> int:
        return sum(len(row.visits) for row in self.rows)

    @cached_property
    def top_of(self) -> dict[Visit, float]:
        return {visit: row.top for row in self.rows for visit in row.visits}

    @cached_property
    def completions(self) -> list[int]:
        return self.schedule.completions

    @cached_property
    def makespan(self) -> int:
        return max(self.completions)

    @cached_property
    def late(self) -> set[int]:
        return {job for job, due in self.dues.items() if self.completions[job] > due}

    def ticks(self, visit: Visit) -> tuple[int, int]:
        return ticks_of(self.problem, self.schedule, visit)

    def pixels(self, start: float, end: float) -> tuple[float, float]:
        """The left edge and the width of what the window shows of a stretch of time."""
        left = self.scale.clamped(start)
        return left, self.scale.clamped(end) - left


def lay_out(
    problem: Problem,
    schedule: Schedule,
    by: By,
    width: int,
    top: int,
    window: tuple[float, float] | None,
) -> Layout:
    dues = _due_ticks(problem)
    makespan = max(schedule.completions)
    # A due date far beyond the last job would squeeze the bars to no purpose.
    end = max([makespan, *(due for due in dues.values() if due <= 1.25 * makespan)]) or 1
    low, high = window if window and float(window[0]) < float(window[1]) else (0, end)

    def shown(queue: Sequence[Visit]) -> slice:
        first = bisect_left(queue, low, key=lambda visit: ticks_of(problem, schedule, visit)[1])
        last = bisect_right(queue, high, key=lambda visit: ticks_of(problem, schedule, visit)[0])
        return slice(first, last)

    def row(subject: int | Station, y: int) -> Row:
        if isinstance(subject, Station):
            return Row(subject.name, subject.queue, shown(subject.queue), y, station=subject)
        route = [(subject, step) for step in range(len(problem.routes[subject]))]
        return Row(problem.job_name(subject), route, shown(route), y, job=subject)

    subjects: list[int | Station] = []
    if by == "job":
        subjects += jobs_in_turn(problem, schedule)
    else:
        subjects += stations(problem, schedule)
    stride = ceil(len(subjects) / _MOST_ROWS)
    linked = by == "machine" and Feature.LAGS in problem.features
    pitch = _pitch(len(subjects) // stride, roomy=linked)
    rows = [row(subject, top + index * pitch) for index, subject in enumerate(subjects[::stride])]
    widest = max(text_width(row.name[:40]) for row in rows)
    left = ceil(min(max(widest, 32), width / 4, 200)) + 11
    scale = Scale(low, high, left, width - left - _RIGHT_MARGIN)
    return Layout(problem, schedule, by, rows, stride, pitch, scale, end, dues)


def _pitch(rows: int, *, roomy: bool) -> int:
    if rows <= 8:
        return 44 if roomy else 40
    return 28 if rows <= 24 else max(2, min(20, _TALLEST // rows))


def _due_ticks(problem: Problem) -> dict[int, float]:
    """Due dates are shown whatever the objective, though only some put them in the problem."""

    def in_ticks(due: Number) -> float:
        whole, rest = divmod(due, problem.tick)
        return whole + float(rest / problem.tick) if rest else whole

    dues = enumerate(map(problem.shop.due_time, problem.shop.jobs))
    return {job: in_ticks(due) for job, due in dues if due is not None}
