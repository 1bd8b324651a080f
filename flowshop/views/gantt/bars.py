"""The operations of a Gantt chart, in as much detail as their number allows.

A few get a tooltip each, and some more a plain title. In a crowd, the thin ones of a job share
one path. Where they are only a pixel or two wide, they merge into runs of one colour.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from flowshop.formats.export.timetable import Row
from flowshop.model.schedule import Visit
from flowshop.views.gantt import badges
from flowshop.views.gantt.layout import ChartLayout, Track
from flowshop.views.markup import Attribute, Markup, join, tag
from flowshop.views.palette import BUSY, INK, ON_JOB, job_colour
from flowshop.views.svg import diamond, label, rect, tooltip
from flowshop.views.typeset import SIZE, fit, text_width, wrap
from flowshop.views.wording import detail_texts, duration, span

_MOST_TAB_STOPS = 40
_MOST_TOOLTIPS = 240
_MOST_ELEMENTS = 1000
_MOST_COLOURED = 15_000
_MOST_PIECES = 200
_WIDEST_TOOLTIP = 420
_HAIRLINE = 1.5
_NARROWEST_WITH_GAP = 4
_THIN = 14
"""In a crowd, a narrower bar has no room for a label, and so no element of its own."""

Single = tuple[Track, Visit]
Extent = tuple[float, float]
"""A left edge and a width."""


def bars(
    layout: ChartLayout, highlight: int | None, *, interactive: bool
) -> tuple[Markup, set[str]]:
    """The drawing, and the kinds of signs in it. `highlight` is a job to draw in its colour even
    among merged runs."""
    signs: set[str] = set()
    if layout.bar_count > _MOST_ELEMENTS:
        singles, crowd = _thin_out(layout, highlight)
    else:
        singles, crowd = [(t, visit) for t in layout.tracks for visit in t.visits], Markup()

    def layer(single: Single) -> tuple[float, bool]:
        """Hairlines go last on their track, or their neighbours would hide them."""
        track, visit = single
        return track.top, layout.pixels(*layout.ticks(visit))[1] < _HAIRLINE

    stops = len(singles) if len(singles) <= _MOST_TAB_STOPS else 1
    drawn = [crowd]
    for index, (track, visit) in enumerate(sorted(singles, key=layer)):
        row = layout.table.row(visit)
        extent = layout.pixels(row.start, row.end)
        shapes = _shapes(layout, track, row, extent, signs)
        tabindex = (0 if index < stops else -1) if interactive else None
        drawn.append(_described(layout, track, row, extent, shapes, tabindex))
    return join(drawn), signs


def pieces(layout: ChartLayout, row: Row) -> list[Extent]:
    """The stretches of work that are in view. So many that they would blur are drawn as one."""
    spans = list(islice(row.spans, _MOST_PIECES))
    if len(spans) in (1, _MOST_PIECES):
        return [layout.pixels(row.start, row.end)]
    return [extent for each in spans if (extent := layout.pixels(*each))[1]]


def is_merged(layout: ChartLayout) -> bool:
    """Whether the jobs' colours would be mere noise."""
    if layout.by == "job" or layout.bar_count <= _MOST_ELEMENTS:
        return False
    fullest = max(len(track.visits) for track in layout.tracks)
    return 3 * fullest > layout.scale.length or layout.bar_count > _MOST_COLOURED


def _thin_out(layout: ChartLayout, highlight: int | None) -> tuple[list[Single], Markup]:
    """The bars wide enough for an element of their own, and the drawing of all the others."""
    merged, height = is_merged(layout), layout.bar_height
    singles = []
    paths: dict[int | None, list[str]] = defaultdict(list, {None: []})
    for track in layout.tracks:
        groups: dict[int | None, list[Extent]] = defaultdict(list)
        for visit, x, width in _extents(layout, track):
            if width >= _THIN and height >= 12:
                singles.append((track, visit))
            else:
                groups[None if merged and visit[0] != highlight else visit[0]].append((x, width))
        for job, extents in groups.items():
            least = 2 if merged and job is not None else 0.6
            for x, width in _runs(extents):
                gap = 0.6 if width > _NARROWEST_WITH_GAP else 0
                size = f"{max(width - gap, least):.1f}"
                paths[job].append(f"M{x:.1f} {track.top}h{size}v{height}h-{size}z")
    return singles, join(_shared_path(layout, job, "".join(path)) for job, path in paths.items())


def _extents(layout: ChartLayout, track: Track) -> Iterator[tuple[Visit, float, float]]:
    """Each visit's `pixels`, unrolled, since this loop is most of a large chart's cost."""
    scale, starts, ends = layout.scale, layout.table.starts, layout.table.ends
    low, high, left, zoom = scale.low, scale.high, scale.start, scale.zoom
    is_folded = bool(scale.nights.spans)
    for visit in track.visits:
        job, step = visit
        start, end = starts[job][step], ends[job][step]
        if is_folded or start < low or end > high:
            yield visit, *layout.pixels(start, end)
        else:
            yield visit, left + (start - low) * zoom, (end - start) * zoom


def _runs(extents: list[Extent]) -> Iterator[Extent]:
    """The extents, joined across gaps too narrow to see."""
    left = right = extents[0][0]
    for x, width in extents:
        if x > right + 1:
            yield left, right - left
            left = x
        right = x + width
    yield left, right - left


def _shared_path(layout: ChartLayout, job: int | None, path: str) -> Markup:
    if job is None:
        return tag("path", d=path, fill=BUSY) if path else Markup()
    title = tag("title", layout.problem.job_name(job))
    return tag("path", title, d=path, fill=job_colour(job), data_job=job)


def _shapes(
    layout: ChartLayout, track: Track, row: Row, extent: Extent, signs: set[str]
) -> list[Markup]:
    """One operation's drawing. The kinds of signs that it uses are added to `signs`."""
    x, width = extent
    top, height, colour = track.top, layout.bar_height, job_colour(row.job)
    if row.start == row.end:
        signs.add("timeless")
        y = top + _tier(layout, track, row.visit)
        return [diamond(x, y, min(5, height / 2 + 1), fill=colour, stroke=INK)]
    problem = layout.problem
    text = problem.job_name(row.job) if track.station else problem.machine_name(row.machine)
    extents = [extent] if row.worked == row.end - row.start else pieces(layout, row)
    shapes = [_block(left, top, wide, height, colour) for left, wide in extents]
    left, wide = extent
    if extents != [extent]:
        signs.add("paused")
        shapes.append(badges.pause_band(x, top, width, height, colour))
        left, wide = max(extents, key=lambda each: each[1], default=(x, 0))
    shapes += _telling(layout, text, left, top, wide)
    if row.is_outside and height >= 6:
        signs.add("outside")
        shapes.append(badges.outside_frame(x + 0.5, top, width - 1, height))
    if (status := row.status) == "done":
        signs.add(status)
        shapes.append(badges.veil(x, top, width, height))
    # Ticks on thin bars would run into each other.
    has_room = height >= 12 and (status != "done" or width >= _THIN)
    if status and has_room and layout.scale.shows(row.start):
        signs.add(status)
        shapes.append(badges.status_badge(status, x + min(4, width / 2), top + 1))
    if _ends_late(layout, row) and layout.scale.shows(row.end) and min(width, height) >= 6:
        shapes.append(badges.late_flag(x + width, top))
    return shapes


def _ends_late(layout: ChartLayout, row: Row) -> bool:
    if row.job not in layout.late:
        return False
    ends = layout.table.ends[row.job]
    return row.step == max(range(len(ends)), key=lambda step: (ends[step], step))


def _described(
    layout: ChartLayout,
    track: Track,
    row: Row,
    extent: Extent,
    shapes: list[Markup],
    tabindex: int | None,
) -> Markup:
    problem, job = layout.problem, row.job
    place = row.place if track.station else problem.machine_name(row.machine)
    what = f"{problem.job_name(job)} on {place}"
    when = f"{span(layout.table, row.start, row.end)} (takes {duration(problem, row.worked)})"
    when += ", late" if _ends_late(layout, row) else ""
    summary = f"{what}: {when}"
    more = [f"{title}: {text}" for title, text in detail_texts(row).items() if text]
    everything = ". ".join([summary, *more])
    if tabindex is None:
        return tag("g", tag("title", everything), *shapes, data_job=job)
    focusable: dict[str, Attribute] = {"class_": "fs-op", "tabindex": tabindex, "role": "img"}
    focusable["data_step"] = row.step
    if layout.bar_count > _MOST_TOOLTIPS:
        return tag("g", tag("title", everything), *shapes, data_job=job, **focusable)
    lines = [summary] if text_width(summary) < layout.width - 16 else [what, when]
    lines += wrap(" · ".join(more), min(layout.width - 16, _WIDEST_TOOLTIP)) if more else []
    tip = tooltip(extent[0] + extent[1] / 2, track.top - 3, lines, layout.width)
    return tag("g", *shapes, tip, data_job=job, aria_label=everything, **focusable)


def _block(x: float, y: float, width: float, height: int, colour: str) -> Markup:
    gap = 1 if width > _NARROWEST_WITH_GAP else 0
    return rect(x + gap / 2, y, max(width - gap, _HAIRLINE), height, rx=2 * gap, fill=colour)


def _telling(layout: ChartLayout, name: str, x: float, y: float, width: float) -> list[Markup]:
    """The fullest form of the name that fits, upright if need be; or what tells it apart."""
    height = layout.bar_height
    fits = width < 7 or text_width(name[:80], 10) + 2 <= width
    forms = [] if fits else layout.shorter_names.get(name)
    if not forms:
        return _name(x, y, width, height, name)
    if form := next((each for each in forms if text_width(each, 10) + 2 <= width), None):
        return _name(x, y, width, height, form)
    if form := next((each for each in forms if text_width(each, 9) + 2 <= height), None):
        x, y = x + width / 2, y + height / 2
        turn = f"rotate(-90 {x:.1f} {y:.1f})"
        return [label(x, y, form, "middle", 9, fill=ON_JOB, transform=turn)] if width >= 8 else []
    return _name(x, y, width, height, forms[-1])


def _name(x: float, y: float, width: float, height: int, text: str) -> list[Markup]:
    if height < 12 or width < 7:
        return []
    # Smaller letters and a second line are better than a shortened name.
    size = SIZE if height >= 16 and text_width(text[:80]) + 4 <= width else 10
    lines = wrap(text, width - 2, size, most=2) if height >= 26 and " " in text else []
    if not lines or not all(lines) or "…" in lines[0]:
        lines = [fit(text, width - 2, size)]
    x, y = x + width / 2, y + height / 2 - 5.5 * (len(lines) - 1)
    return [label(x, y + 11 * k, line, "middle", size, fill=ON_JOB) for k, line in enumerate(lines)]


def _tier(layout: ChartLayout, track: Track, visit: Visit) -> float:
    """How far down its track a timeless operation sits, so that three at one moment all show."""
    turn = track.visits.index(visit)
    alike = sum(layout.ticks(other) == layout.ticks(visit) for other in track.visits[:turn])
    return layout.bar_height * (0.5, 0.85, 0.15)[alike % 3]
