"""The operations of a Gantt chart, in as much detail as their number allows.

A few get a tooltip each, and some more a plain title. In a crowd, the thin ones of a job share
one path. Where a row has more of them than pixels, they merge into grey runs.
"""

from collections import defaultdict
from collections.abc import Iterator

from flowshop.model.schedule import Visit
from flowshop.views.gantt.layout import Layout, Row
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import INK, LATE, LINE, ON_JOB, PAPER, job_colour
from flowshop.views.svg import diamond, label, rect, tooltip
from flowshop.views.typeset import fit
from flowshop.views.wording import duration, span

_MOST_TAB_STOPS = 40
_MOST_TOOLTIPS = 240
_MOST_ELEMENTS = 600
_MOST_COLOURED = 15_000
_THIN = 16
"""In a crowd, a narrower bar has no room for a label, and so no element of its own."""


def bars(layout: Layout, highlight: int | None, *, interactive: bool) -> Markup:
    """`highlight` is a job to draw in its colour even among merged runs."""
    crowded = layout.bar_count > _MOST_ELEMENTS
    singles: list[tuple[Row, Visit]] = []
    slivers: dict[int, list[str]] = defaultdict(list)
    runs: list[str] = []
    for row in layout.rows:
        if not crowded:
            singles += ((row, visit) for visit in row.visits)
            continue
        thin = []
        merged = is_merged(layout, row)
        tail = f"v{layout.bar_height}h-"
        for visit, x, width in _extents(layout, row):
            if width >= _THIN and layout.bar_height >= 12:
                singles.append((row, visit))
            elif merged and visit[0] != highlight:
                thin.append((x, width))
            else:
                size = f"{max(width, 1.5 if merged else 0.5):.1f}"
                slivers[visit[0]].append(f"M{x:.1f} {row.top}h{size}{tail}{size}z")
        runs += (f"M{x:.1f} {row.top}h{w:.1f}{tail}{w:.1f}z" for x, w in _runs(thin))
    # Operations that take no time go last, or their neighbours would hide them.
    times = layout.problem.times
    singles.sort(key=lambda single: (single[0].top, not times[single[1][0]][single[1][1]]))
    stops = len(singles) if len(singles) <= _MOST_TAB_STOPS else 1
    return join(
        [
            tag("path", d="".join(runs), fill=LINE) if runs else "",
            *(_slivers(layout, job, paths) for job, paths in slivers.items()),
            *(
                _bar(layout, row, visit, (0 if index < stops else -1) if interactive else None)
                for index, (row, visit) in enumerate(singles)
            ),
        ]
    )


def is_merged(layout: Layout, row: Row) -> bool:
    return layout.bar_count > _MOST_ELEMENTS and (
        len(row.visits) > 2 * layout.scale.length or layout.bar_count > _MOST_COLOURED
    )


def _extents(layout: Layout, row: Row) -> Iterator[tuple[Visit, float, float]]:
    """`Layout.pixels` of each visit, unrolled, since this loop is most of a large chart's cost."""
    scale, starts, times = layout.scale, layout.schedule.starts, layout.problem.times
    low, high, left = scale.low, scale.high, scale.start
    zoom = scale.length / (high - low)
    for visit in row.visits:
        job, step = visit
        start = starts[job][step]
        end = start + times[job][step]
        if start < low or end > high:
            yield visit, *layout.pixels(start, end)
        else:
            yield visit, left + (start - low) * zoom, (end - start) * zoom


def _runs(extents: list[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """The extents, joined across gaps too narrow to see."""
    if not extents:
        return
    left = right = extents[0][0]
    for x, width in extents:
        if x > right + 0.75:
            yield left, max(right - left, 0.5)
            left = x
        right = x + width
    yield left, max(right - left, 0.5)


def _slivers(layout: Layout, job: int, paths: list[str]) -> Markup:
    title = tag("title", layout.problem.job_name(job))
    return tag("path", title, d=Markup("".join(paths)), fill=job_colour(job), data_job=job)


def _bar(layout: Layout, row: Row, visit: Visit, tabindex: int | None) -> Markup:
    problem, (job, step) = layout.problem, visit
    start, end = layout.ticks(visit)
    x, width = layout.pixels(start, end)
    height, colour = layout.bar_height, job_colour(job)
    machine = row.name if row.station else problem.machine_name(problem.routes[job][step])
    name = problem.job_name(job)
    late = job in layout.late and step == len(problem.routes[job]) - 1
    if start == end:
        radius = min(5, height / 2 + 1)
        parts = [diamond(x, row.top + _tier(layout, row, visit), radius, fill=colour, stroke=INK)]
    else:
        gap = 1 if width > 4 else 0
        size = max(width - gap, 1.5)
        parts = [rect(x + gap / 2, row.top, size, height, rx=2 * gap, fill=colour)]
        if height >= 12 and width >= 7:
            font = 12 if height >= 16 and width >= 20 else 10
            text = fit(name if row.station else machine, width - (2 if font == 10 else 5), font)
            parts.append(
                label(x + width / 2, row.top + height / 2, text, "middle", font, fill=ON_JOB)
            )
    if late and layout.scale.shows(end) and height >= 6:
        parts.append(late_flag(x + width, row.top))
    what = f"{name} on {machine}"
    when = f"{span(problem, start, end)} (takes {duration(problem, end - start)})"
    when += ", late" if late else ""
    details = f"{what}: {when}"
    if tabindex is None or layout.bar_count > _MOST_TOOLTIPS:
        parts.insert(0, tag("title", details))
    else:
        lines = [details] if fit(details, layout.width - 16) == details else [what, when]
        parts.append(tooltip(x + width / 2, row.top - 3, lines, layout.width))
    if tabindex is None:
        return tag("g", *parts, data_job=job)
    return tag(
        "g", *parts, class_="fs-op", data_job=job, tabindex=tabindex, role="img", aria_label=details
    )


def late_flag(x: float, y: float) -> Markup:
    """A red corner, whose top right is at (x, y)."""
    corner = f"M{x - 10:.1f} {y - 1}h10.5v11z"
    return tag("path", d=corner, fill=LATE, stroke=PAPER, stroke_linejoin="round")


def _tier(layout: Layout, row: Row, visit: Visit) -> float:
    """How far down its row a timeless operation sits, so that those of one moment all show."""
    turn = row.visits.index(visit)
    return layout.bar_height * (0.5, 0.85, 0.15)[turn % 3]
