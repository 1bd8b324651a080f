"""Due dates in a Gantt chart: a pin each, and a red line on to the end of a late job."""

from flowshop.views.gantt.layout import Layout
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import INK, LATE, MUTED, job_colour
from flowshop.views.svg import label, patch, rect, stroke
from flowshop.views.typeset import fit, text_width
from flowshop.views.wording import due_text

_MOST_PINS = 30
_MOST_LANES = 8
_LANE_PITCH = 15


def due_dates(layout: Layout) -> tuple[Markup, float]:
    """The marks, in each job's own row or else in lanes under the machines; and the lowest edge."""
    shown = _shown(layout)
    if layout.by == "machine" and shown:
        return (_lanes if len(shown) <= _MOST_PINS else _strokes)(layout, sorted(shown))
    marks = (
        _mark(layout, row.job, row.top + layout.bar_height + 1)
        for row in layout.rows
        if row.job is not None and row.job in shown and layout.pitch >= 8
    )
    return join(marks), layout.bottom


def has_pins(layout: Layout) -> bool:
    """Whether the marks need a legend. A crowd's lanes name themselves."""
    return 0 < len(_shown(layout)) <= (_MOST_PINS if layout.by == "machine" else len(layout.dues))


def _shown(layout: Layout) -> set[int]:
    scale = layout.scale
    return {
        job
        for job, due in layout.dues.items()
        if scale.shows(due) or (job in layout.late and due < scale.low <= layout.completions[job])
    }


def pin(x: float, y: float, colour: str) -> Markup:
    return tag("path", d=f"M{x:.1f} {y - 5}l5 9h-10z", fill=colour, stroke=INK, stroke_width=0.8)


def _lanes(layout: Layout, jobs: list[int]) -> tuple[Markup, float]:
    """Each mark takes the first lane that is free. When none is, it goes without its name."""
    scale, top = layout.scale, layout.bottom + 6
    parts = [label(scale.start - 10, top, "Due", "end", fill=MUTED)]
    ends: list[float] = []
    for job in sorted(jobs, key=layout.dues.__getitem__):
        x = scale.clamped(layout.dues[job])
        left, right = x - 8, max(x, scale.clamped(layout.completions[job])) + 8
        before, after = left - scale.start, scale.end - right
        name = fit(layout.problem.job_name(job), min(max(before, after), 110), 11)
        wide = text_width(name, 11)
        place = left - wide / 2 if wide <= before else right + wide / 2
        left, right = (left - wide, right) if wide <= before else (left, right + wide)
        lane = next((lane for lane, end in enumerate(ends) if end < left), len(ends))
        if lane == _MOST_LANES:
            lane, name = ends.index(min(ends)), ""
        ends[lane : lane + 1] = [max([right, *ends[lane : lane + 1]])]
        y, colour = top + lane * _LANE_PITCH, LATE if job in layout.late else MUTED
        parts.append(_mark(layout, job, y, patch(place, y, name, 11, colour)))
    return join(parts), top + len(ends) * _LANE_PITCH - 2


def _strokes(layout: Layout, jobs: list[int]) -> tuple[Markup, float]:
    """For a crowd: one lane of all the due dates, and one of the ends of the late jobs."""
    scale, y, parts = layout.scale, layout.bottom + 6, []
    dues = [layout.dues[job] for job in jobs]
    ends: list[float] = [layout.completions[job] for job in jobs if job in layout.late]
    for title, moments, colour in (("Due", dues, MUTED), ("Late", ends, LATE)):
        if pixels := sorted({round(scale(at)) for at in moments if scale.shows(at)}):
            lines = "".join(f"M{x} {y - 5}v10" for x in pixels)
            name = label(scale.start - 10, y, title, "end", fill=colour)
            parts += [name, stroke(lines, colour, 1.5)]
            y += _LANE_PITCH
    return join(parts), y - 2


def _mark(layout: Layout, job: int, y: float, name: str = "") -> Markup:
    problem, due, late = layout.problem, layout.dues[job], job in layout.late
    x, width = layout.pixels(due, layout.completions[job])
    title = f"{problem.job_name(job)}: due {due_text(problem, job)}{', late' if late else ''}"
    return tag(
        "g",
        tag("title", title),
        rect(x, y - 1, width, 2, fill=LATE) if late else "",
        pin(x, y, job_colour(job)) if layout.scale.shows(due) else "",
        name,
        data_job=job,
    )
