"""Which tracks a Gantt chart has, and where they lie."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from operator import le
from typing import Literal

from flowshop.formats.export.timetable import Station, Timetable
from flowshop.model.given import Instant
from flowshop.model.problem import Problem
from flowshop.model.schedule import Visit
from flowshop.views.nights import TimeScale, nights_of
from flowshop.views.typeset import text_width

By = Literal["machine", "job"]

WHOLE = (0.0, 1.0)

_MOST_TRACKS = 1000
_TALLEST = 2000
_RIGHT_MARGIN = 14


@dataclass(frozen=True)
class Track:
    """A station's or a job's operations in the order of time. Those `shown` are in the window.

    Operations that overlap go on further tracks, which are not `named` again.
    """

    name: str
    queue: Sequence[Visit]
    shown: slice
    top: float
    named: bool
    station: Station | None = None
    job: int | None = None

    @cached_property
    def visits(self) -> Sequence[Visit]:
        return self.queue[self.shown]

    @property
    def nearby(self) -> Sequence[Visit]:
        """With one more at each side, as what lies before or after those may reach the window."""
        return self.queue[max(self.shown.start - 1, 0) : self.shown.stop + 1]


@dataclass(frozen=True)
class ChartLayout:
    """`stride` is above 1 where only every so many tracks are drawn. `end` is the whole's end.

    `dues` and `deadlines` are by job, in ticks that need not be whole.
    """

    table: Timetable
    by: By
    tracks: list[Track]
    stride: int
    pitch: int
    scale: TimeScale
    end: float
    dues: dict[int, float]
    deadlines: dict[int, float]

    @property
    def problem(self) -> Problem:
        return self.table.problem

    @property
    def width(self) -> float:
        return self.scale.end + _RIGHT_MARGIN

    @property
    def bottom(self) -> float:
        return self.tracks[-1].top + self.pitch

    @property
    def bar_height(self) -> int:
        return self.pitch - min(self.pitch // 3, 12)

    @cached_property
    def bar_count(self) -> int:
        return sum(len(track.visits) for track in self.tracks)

    @cached_property
    def top_of(self) -> dict[Visit, float]:
        """An operation is on its operator's track too, but its machine's is meant."""
        machines, tops = self.table.schedule.machines, {}
        for track in self.tracks:
            visits = track.visits
            if track.station and self.table.has_helpers:
                visits = [v for v in visits if machines[v[0]][v[1]] == track.station.machine]
            tops.update(dict.fromkeys(visits, track.top))
        return tops

    @cached_property
    def shorter_names(self) -> dict[str, list[str]]:
        """For what is written on the bars."""
        from flowshop.views.gantt.labels import shorter_names  # The page starts sooner without it.

        shop = self.table.shop
        return shorter_names(
            [each.name for each in (shop.machines if self.by == "job" else shop.jobs)]
        )

    @cached_property
    def late(self) -> set[int]:
        lateness = self.table.lateness if self.dues else []
        return {job for job, delay in enumerate(lateness) if delay and delay > 0}

    def ticks(self, visit: Visit) -> tuple[int, int]:
        job, step = visit
        return self.table.starts[job][step], self.table.ends[job][step]

    def pixels(self, start: float, end: float) -> tuple[float, float]:
        """The left edge and the width of what the window shows of a stretch of time."""
        left = self.scale.clamped(start)
        return left, self.scale.clamped(end) - left


def lay_out(
    table: Timetable, by: By, width: int, top: int, window: tuple[float, float]
) -> ChartLayout:
    """`window` is the part of the whole to show, as shares of its length."""
    jobs = table.shop.jobs
    dues = _in_ticks(table, [job.due for job in jobs])
    deadlines = _in_ticks(table, [job.deadline for job in jobs])
    begin = table.begin
    # A date far beyond the last job would squeeze the bars to no purpose.
    dates = (*dues.values(), *deadlines.values(), table.now)
    end = max([table.makespan, *(date for date in dates if date <= 1.25 * table.makespan)])
    end = end if end > begin else 1

    subjects: Sequence[int | Station] = table.jobs_in_turn if by == "job" else table.stations
    stride = ceil(len(subjects) / _MOST_TRACKS)
    lines = [line for subject in subjects[::stride] for line in _lines(table, subject)]
    thinning = ceil(len(lines) / _MOST_TRACKS)
    lines = lines[::thinning]
    pitch = _pitch(len(lines), roomy=by == "machine" and bool(table.waits))
    names = [table.problem.job_name(s) if isinstance(s, int) else s.name for s, _, _ in lines]
    titles = ["Deadline"] if deadlines and by == "machine" else []
    widest = max(text_width(name[:40]) for name in [*names, *titles])
    left = ceil(min(max(widest, 32), width / 4, 200)) + 11
    whole = TimeScale(begin, end, left, width - left - _RIGHT_MARGIN, nights_of(table, begin, end))
    scale = whole if window == WHOLE else whole.part(*window)

    def shown(queue: Sequence[Visit]) -> slice:
        first = bisect_left(queue, scale.low, key=lambda v: table.ends[v[0]][v[1]])
        return slice(first, bisect_right(queue, scale.high, key=lambda v: table.starts[v[0]][v[1]]))

    tracks: list[Track] = []
    for name, (subject, queue, named) in zip(names, lines, strict=True):
        station, job = (None, subject) if isinstance(subject, int) else (subject, None)
        y = top + len(tracks) * pitch
        tracks.append(Track(name, queue, shown(queue), y, named, station, job))
    return ChartLayout(table, by, tracks, stride * thinning, pitch, scale, end, dues, deadlines)


def _lines(
    table: Timetable, subject: int | Station
) -> Iterator[tuple[int | Station, Sequence[Visit], bool]]:
    """Its operations in as few queues as keep them apart, and whether each is the first."""
    queue: Sequence[Visit]
    if isinstance(subject, int):
        queue = [(subject, step) for step in range(len(table.starts[subject]))]
        is_apart = all(map(le, table.ends[subject], table.starts[subject][1:]))
    else:
        queue = subject.queue
        # Only history, which comes first in a queue, and outside work can overlap.
        is_apart = not queue or not (subject.is_outside or table.row(queue[0]).operation.actual)
    if is_apart:
        yield subject, queue, True
        return
    lines: list[list[Visit]] = []
    for row in sorted(map(table.row, queue), key=lambda row: (row.start, row.end)):
        free = (line for line in lines if table.ends[line[-1][0]][line[-1][1]] <= row.start)
        if line := next(free, None):
            line.append(row.visit)
        else:
            lines.append([row.visit])
    yield from ((subject, line, line is lines[0]) for line in lines)


def _pitch(tracks: int, *, roomy: bool) -> int:
    if tracks <= 8:
        return 44 if roomy else 40
    return 28 if tracks <= 24 else max(2, min(20, _TALLEST // tracks))


def _in_ticks(table: Timetable, promises: Sequence[Instant | None]) -> dict[int, float]:
    """Due dates are shown whatever the objective, though only some put them in the problem."""
    tick, ticks = table.problem.tick, {}
    for job, promise in enumerate(promises):
        if promise is not None:
            whole, rest = divmod(table.shop.timescale.promised_time(promise, ending=True), tick)
            ticks[job] = whole + float(rest / tick) if rest else whole
    return ticks
