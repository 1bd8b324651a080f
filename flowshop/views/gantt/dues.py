"""Due dates and deadlines in a Gantt chart, and a red line on to the end of a late job."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from flowshop.model.given import Instant
from flowshop.model.job import Job
from flowshop.views.gantt.layout import ChartLayout
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import INK, LATE, MUTED, PAPER, job_colour
from flowshop.views.svg import label, patch, rect, stroke
from flowshop.views.typeset import fit, text_width
from flowshop.views.wording import promise_text

_MOST_SIGNS = 30
_MOST_LANES = 8
_LANE_PITCH = 15


class _Dates(NamedTuple):
    """The dates of one kind that are in view, by job, and the jobs that miss theirs."""

    title: str
    given: Callable[[Job], Instant | None]
    sign: Callable[[float, float, str], Markup]
    ticks: Mapping[int, float]
    late: set[int]


def due_dates(layout: ChartLayout) -> tuple[Markup, float]:
    """The marks, on each job's own track or else in lanes under the machines; and the bottom."""
    parts, bottom = [], layout.bottom
    for dates in _in_view(layout):
        if layout.by == "machine":
            draw = _lanes if len(dates.ticks) <= _MOST_SIGNS else _strokes
            lanes, bottom = draw(layout, dates, bottom + 6)
            parts.append(lanes)
        elif layout.pitch >= 8:
            parts += (
                _mark(layout, dates, track.job, track.top + layout.bar_height + 1)
                for track in layout.tracks
                if track.job is not None and track.named and track.job in dates.ticks
            )
    return join(parts), bottom


def date_keys(layout: ChartLayout) -> list[tuple[Markup, str]]:
    """For the legend. A crowd's lanes name themselves."""
    return [
        (dates.sign(9, 6, PAPER), dates.title)
        for dates in _in_view(layout)
        if layout.by == "job" or len(dates.ticks) <= _MOST_SIGNS
    ]


def _in_view(layout: ChartLayout) -> list[_Dates]:
    scale, ends = layout.scale, layout.table.schedule.completions
    dues = {
        job: due
        for job, due in layout.dues.items()
        if scale.shows(due) or (job in layout.late and due < scale.low <= ends[job])
    }
    deadlines = {job: tick for job, tick in layout.deadlines.items() if scale.shows(tick)}
    kinds = (
        _Dates("Due", lambda job: job.due, _triangle, dues, layout.late),
        _Dates("Deadline", lambda job: job.deadline, _barrier, deadlines, set()),
    )
    return [dates for dates in kinds if dates.ticks]


def _triangle(x: float, y: float, colour: str) -> Markup:
    return tag("path", d=f"M{x:.1f} {y - 5}l5 9h-10z", fill=colour, stroke=INK, stroke_width=0.8)


def _barrier(x: float, y: float, colour: str) -> Markup:
    block = rect(x - 7, y - 3.5, 7, 7, fill=colour, stroke=INK, stroke_width=0.8)
    return join([block, stroke(f"M{x:.1f} {y - 6.5}v13", INK, 2)])


def _lanes(layout: ChartLayout, dates: _Dates, top: float) -> tuple[Markup, float]:
    """Each mark takes the first lane that is free. When none is, it goes without its name."""
    scale, completions = layout.scale, layout.table.schedule.completions
    parts = [label(scale.start - 10, top, fit(dates.title, scale.start - 10), "end", fill=MUTED)]
    ends: list[float] = []
    for job in sorted(dates.ticks, key=dates.ticks.__getitem__):
        x = scale.clamped(dates.ticks[job])
        left, right = x - 8, max(x, scale.clamped(completions[job])) + 8
        before, after = left - scale.start, scale.end - right
        name = fit(layout.problem.job_name(job), min(max(before, after), 110), 11)
        wide = text_width(name, 11)
        place = left - wide / 2 if wide <= before else right + wide / 2
        left, right = (left - wide, right) if wide <= before else (left, right + wide)
        lane = next((lane for lane, end in enumerate(ends) if end < left), len(ends))
        if lane == _MOST_LANES:
            lane, name = ends.index(min(ends)), ""
        if lane == len(ends):
            ends.append(right)
        ends[lane] = max(ends[lane], right)
        y, colour = top + lane * _LANE_PITCH, LATE if job in dates.late else MUTED
        parts.append(_mark(layout, dates, job, y, patch(place, y, name, 11, colour)))
    return join(parts), top + len(ends) * _LANE_PITCH - 2


def _strokes(layout: ChartLayout, dates: _Dates, y: float) -> tuple[Markup, float]:
    """For a crowd: one lane of all the dates, and one of the ends of the late jobs."""
    scale, completions, parts = layout.scale, layout.table.schedule.completions, []
    ends: list[float] = [completions[job] for job in dates.ticks if job in dates.late]
    for title, moments, colour in (
        (dates.title, [*dates.ticks.values()], MUTED),
        ("Late", ends, LATE),
    ):
        if pixels := sorted({round(scale(at)) for at in moments if scale.shows(at)}):
            lines = "".join(f"M{x} {y - 5}v10" for x in pixels)
            name = label(scale.start - 10, y, fit(title, scale.start - 10), "end", fill=colour)
            parts += [name, stroke(lines, colour, 1.5)]
            y += _LANE_PITCH
    return join(parts), y - 2


def _mark(layout: ChartLayout, dates: _Dates, job: int, y: float, name: str = "") -> Markup:
    table, tick, late = layout.table, dates.ticks[job], job in dates.late
    x, width = layout.pixels(tick, table.schedule.completions[job])
    when = promise_text(table, dates.given(table.shop.jobs[job]))
    title = f"{table.problem.job_name(job)}: {dates.title.lower()} {when}{', late' if late else ''}"
    return tag(
        "g",
        tag("title", title),
        rect(x, y - 1, width, 2, fill=LATE) if late else "",
        dates.sign(x, y, job_colour(job)) if layout.scale.shows(tick) else "",
        name,
        data_job=job,
    )
