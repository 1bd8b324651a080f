"""The Gantt chart."""

from collections.abc import Sequence

from flowshop.model.numbers import counted
from flowshop.model.problem import Problem
from flowshop.model.schedule import Schedule
from flowshop.views.axis import time_axis
from flowshop.views.gantt import marks
from flowshop.views.gantt.bars import bars, is_merged, late_flag
from flowshop.views.gantt.dues import due_dates, has_pins, pin
from flowshop.views.gantt.layout import By, Layout, lay_out
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import (
    ACCENT,
    BUSY,
    GRID,
    INK,
    JOB_COLOURS,
    LATE,
    MUTED,
    PANEL,
    PAPER,
    job_colour,
)
from flowshop.views.svg import diamond, hatching, legend, picture, rect, stroke
from flowshop.views.typeset import fit
from flowshop.views.wording import duration

_NARROWEST = 200


def gantt_svg(
    problem: Problem,
    schedule: Schedule,
    *,
    width: int = 900,
    by: By = "machine",
    window: tuple[float, float] | None = None,
    markers: Sequence[tuple[int, str]] = (),
    highlight: int | None = None,
    standalone: bool = False,
) -> Markup:
    """The chart at its real size in pixels, showing the ticks of `window` or else all.

    `markers` are labelled moments, and `highlight` is a job to keep out of merged runs.
    For zooming, the root tells the ticks shown (`data-from`, `data-to`), the whole length
    (`data-end`) and the plot's pixels (`data-left`, `data-width`). A cursor shows at the tick
    that the CSS property `--fs-moment` holds. A `standalone` chart needs no style sheet.
    """
    top = 24 + (14 if markers else 0)
    layout = lay_out(problem, schedule, by, max(width, _NARROWEST), top, window)
    scale = layout.scale
    dues, bottom = due_dates(layout)
    axis, below = time_axis(problem, scale, top - 4, bottom)
    critical, changeovers = marks.critical(layout), marks.changeovers(layout)
    lags = marks.lags(layout)
    keys = _keys(layout, critical=critical, changeovers=changeovers, lags=lags)
    key, height = legend(keys, scale.start if width > 500 else 0, below + 8, layout.width)
    # From the back to the front. What lies over the bars fades while one shows its tooltip.
    parts = [
        marks.tracks(layout),
        axis,
        key,
        marks.row_names(layout),
        marks.moments(layout, markers, bottom),
        changeovers,
        critical,
        "" if lags else marks.idle_lengths(layout),  # The links would strike them through.
        bars(layout, highlight, interactive=not standalone),
        tag("g", lags, dues, class_="fs-over"),
    ]
    if standalone:
        return picture(layout.width, height, _description(layout), parts, standalone)
    zoom = scale.length / (scale.high - scale.low)
    cursor = stroke(f"M{scale.start} {top - 6}V{bottom}", ACCENT, 2, class_="fs-cursor")
    return picture(
        layout.width,
        height,
        _description(layout),
        [*parts, cursor],
        role="group",
        style=f"--fs-from:{scale.low};--fs-zoom:{zoom:.9g};--fs-plot:{scale.length}",
        data_from=str(scale.low),
        data_to=str(scale.high),
        data_end=str(layout.end),
        data_left=scale.start,
        data_width=scale.length,
    )


def _description(layout: Layout) -> str:
    problem = layout.problem
    shop = f"{counted(problem.job_count, 'job')} on {counted(problem.machine_count, 'machine')}"
    end = duration(problem, layout.makespan)
    return f"Gantt chart by {layout.by}: {shop}, with a total time of {end}"


def _keys(
    layout: Layout, *, critical: str, changeovers: str, lags: str
) -> list[tuple[Markup, str]]:
    """The legend, of only what the chart has."""
    times = layout.problem.times
    merged = is_merged(layout)
    timeless = not merged and any(not times[job][step] for job, step in layout.top_of)
    idle = "Idle" if layout.by == "machine" else "Waiting"
    lateness = join([rect(0, 5, 12, 2, fill=LATE), late_flag(18, 1)])
    keys = [
        (True, rect(0, 0, 18, 12, rx=2, fill=PANEL, stroke=GRID), idle),
        (critical, stroke("M0 6h18", ACCENT, 2.5), "Critical path"),
        (changeovers, stroke(hatching(0, 0, 18, 12), MUTED, 0.7), "Changeover"),
        (lags, marks.lag_link((2, 2), (16, 10)), "Lag"),
        (timeless, diamond(9, 6, 5, fill=PAPER, stroke=INK), "Takes no time"),
        (has_pins(layout), pin(9, 6, PAPER), "Due"),
        (layout.late, lateness, "Late"),
        (merged, rect(0, 0, 18, 12, rx=2, fill=BUSY), "Busy: zoom in to see the jobs"),
        (layout.stride > 1, Markup(), f"One row in {layout.stride:,} is shown"),
    ]
    return [(key, meaning) for present, key, meaning in keys if present] + _job_keys(layout)


def _job_keys(layout: Layout) -> list[tuple[Markup, str]]:
    """The jobs by colour, if each has its own and some name fits on none of its bars."""
    problem = layout.problem
    if layout.by == "job" or problem.job_count > len(JOB_COLOURS):
        return []
    room: dict[int, float] = {}
    for visit in layout.top_of:
        room[visit[0]] = max(room.get(visit[0], 0), layout.pixels(*layout.ticks(visit))[1])
    names = {job: problem.job_name(job) for job in room}
    if all(fit(name, room[job] - 2, 10) == name for job, name in names.items()):
        return []
    return [
        (rect(0, 0, 18, 12, rx=2, fill=job_colour(job), data_job=job), fit(name, 260, 11))
        for job, name in names.items()
    ]
