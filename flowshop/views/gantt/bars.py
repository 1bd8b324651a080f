"""The operations of a Gantt chart, in as much detail as their number allows.

A few get a tooltip each, and some more a plain title. In a crowd, the thin ones of a job share
one path. Where they are only a pixel or two wide, they merge into runs of one colour.
"""

from collections import defaultdict
from collections.abc import Iterator

from flowshop.model.schedule import Visit
from flowshop.views.gantt.layout import Layout, Row
from flowshop.views.markup import Attribute, Markup, join, tag
from flowshop.views.palette import BUSY, INK, LATE, ON_JOB, PAPER, job_colour
from flowshop.views.svg import diamond, label, rect, tooltip
from flowshop.views.typeset import SIZE, fit, text_width, wrap
from flowshop.views.wording import duration, span

_MOST_TAB_STOPS = 40
_MOST_TOOLTIPS = 240
_MOST_ELEMENTS = 1000
_MOST_COLOURED = 15_000
_HAIRLINE = 1.5
_THIN = 14
"""In a crowd, a narrower bar has no room for a label, and so no element of its own."""


def bars(layout: Layout, highlight: int | None, *, interactive: bool) -> Markup:
    """`highlight` is a job to draw in its colour even among merged runs."""
    if layout.bar_count > _MOST_ELEMENTS:
        singles, crowd = _thin_out(layout, highlight)
    else:
        singles, crowd = [(row, visit) for row in layout.rows for visit in row.visits], Markup()

    def layer(single: tuple[Row, Visit]) -> tuple[float, bool]:
        """Hairlines go last in their row, or their neighbours would hide them."""
        row, visit = single
        return row.top, layout.pixels(*layout.ticks(visit))[1] < _HAIRLINE

    stops = len(singles) if len(singles) <= _MOST_TAB_STOPS else 1
    drawn = (
        _bar(layout, row, visit, (0 if index < stops else -1) if interactive else None)
        for index, (row, visit) in enumerate(sorted(singles, key=layer))
    )
    return join([crowd, *drawn])


def is_merged(layout: Layout) -> bool:
    """Whether the jobs' colours would be mere noise."""
    if layout.by == "job" or layout.bar_count <= _MOST_ELEMENTS:
        return False
    fullest = max(len(row.visits) for row in layout.rows)
    return 3 * fullest > layout.scale.length or layout.bar_count > _MOST_COLOURED


def _thin_out(layout: Layout, highlight: int | None) -> tuple[list[tuple[Row, Visit]], Markup]:
    """The bars wide enough for an element of their own, and the drawing of all the others."""
    merged, height = is_merged(layout), layout.bar_height
    singles = []
    paths: dict[int | None, list[str]] = defaultdict(list, {None: []})
    for row in layout.rows:
        groups: dict[int | None, list[tuple[float, float]]] = defaultdict(list)
        for visit, x, width in _extents(layout, row):
            if width >= _THIN and height >= 12:
                singles.append((row, visit))
            else:
                groups[None if merged and visit[0] != highlight else visit[0]].append((x, width))
        for job, extents in groups.items():
            least = 2 if merged and job is not None else 0.6
            for x, width in _runs(extents):
                size = f"{max(width - 0.6 * (width > 4), least):.1f}"
                paths[job].append(f"M{x:.1f} {row.top}h{size}v{height}h-{size}z")
    return singles, join(_shared_path(layout, job, "".join(path)) for job, path in paths.items())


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
    left = right = extents[0][0]
    for x, width in extents:
        if x > right + 1:
            yield left, right - left
            left = x
        right = x + width
    yield left, right - left


def _shared_path(layout: Layout, job: int | None, path: str) -> Markup:
    if job is None:
        return tag("path", d=path, fill=BUSY) if path else Markup()
    title = tag("title", layout.problem.job_name(job))
    return tag("path", title, d=path, fill=job_colour(job), data_job=job)


def _bar(layout: Layout, row: Row, visit: Visit, tabindex: int | None) -> Markup:
    problem, (job, step) = layout.problem, visit
    start, end = layout.ticks(visit)
    x, width = layout.pixels(start, end)
    name = problem.job_name(job)
    machine = row.name if row.station else problem.machine_name(problem.routes[job][step])
    if start == end:
        radius, y = min(5, layout.bar_height / 2 + 1), row.top + _tier(layout, row, visit)
        parts = [diamond(x, y, radius, fill=job_colour(job), stroke=INK)]
    else:
        parts = _block(x, row.top, width, layout.bar_height, job, name if row.station else machine)
    what = f"{name} on {machine}"
    when = f"{span(problem, start, end)} (takes {duration(problem, end - start)})"
    if job in layout.late and step == len(problem.routes[job]) - 1:
        when += ", late"
        if layout.scale.shows(end) and min(width, layout.bar_height) >= 6:
            parts.append(late_flag(x + width, row.top))
    details = f"{what}: {when}"
    if tabindex is None:
        return tag("g", tag("title", details), *parts, data_job=job)
    focusable: dict[str, Attribute] = {"class_": "fs-op", "tabindex": tabindex, "role": "img"}
    if layout.bar_count > _MOST_TOOLTIPS:
        return tag("g", tag("title", details), *parts, data_job=job, **focusable)
    lines = [details] if text_width(details) < layout.width - 16 else [what, when]
    tip = tooltip(x + width / 2, row.top - 3, lines, layout.width)
    return tag("g", *parts, tip, data_job=job, aria_label=details, **focusable)


def _block(x: float, y: float, width: float, height: int, job: int, text: str) -> list[Markup]:
    gap = 1 if width > 4 else 0
    block = rect(
        x + gap / 2, y, max(width - gap, _HAIRLINE), height, rx=2 * gap, fill=job_colour(job)
    )
    if height < 12 or width < 7:
        return [block]
    # Smaller letters and a second line are better than a shortened name.
    size = SIZE if height >= 16 and text_width(text[:80]) + 4 <= width else 10
    lines = wrap(text, width - 2, size, most=2) if height >= 26 and " " in text else []
    if not lines or not all(lines) or "…" in lines[0]:
        lines = [fit(text, width - 2, size)]
    x, y = x + width / 2, y + height / 2 - 5.5 * (len(lines) - 1)
    return [
        block,
        *(
            label(x, y + 11 * row, line, "middle", size, fill=ON_JOB)
            for row, line in enumerate(lines)
        ),
    ]


def late_flag(x: float, y: float) -> Markup:
    """A red corner, whose top right is at (x, y)."""
    corner = f"M{x - 10:.1f} {y - 1}h10.5v11z"
    return tag("path", d=corner, fill=LATE, stroke=PAPER, stroke_linejoin="round")


def _tier(layout: Layout, row: Row, visit: Visit) -> float:
    """How far down its row a timeless operation sits, so that three at one moment all show."""
    turn = row.visits.index(visit)
    alike = sum(layout.ticks(other) == layout.ticks(visit) for other in row.visits[:turn])
    return layout.bar_height * (0.5, 0.85, 0.15)[alike % 3]
