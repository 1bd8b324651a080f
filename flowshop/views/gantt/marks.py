"""What a Gantt chart shows besides its operations. A function with nothing to draw gives ''."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, takewhile
from math import ceil

from flowshop.formats.export.timetable import Row, Station
from flowshop.model.hours import Span
from flowshop.views.gantt.badges import kept_box
from flowshop.views.gantt.layout import ChartLayout, Track
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import ACCENT, INK, MUTED, PANEL, job_colour
from flowshop.views.svg import Spacer, hatching, label, patch, stroke, through
from flowshop.views.typeset import fit, text_width
from flowshop.views.wording import duration, instant, span

_MOST_IDLE_LABELS = 120
_MOST_LINKS = 600
_MOST_LINKS_AT_ONCE = 12
_MOST_PIECES = 50
_NAME_HEIGHT = 14


def grounds(layout: ChartLayout) -> Markup:
    """The grey that shows through wherever a track is idle. An outside firm never is."""
    x, width = layout.pixels(0, layout.table.makespan)
    box = f"h{width:.1f}v{layout.bar_height}h{-width:.1f}z"
    inside = (track for track in layout.tracks if not (track.station and track.station.is_outside))
    path = "".join(f"M{x:.1f} {track.top}{box}" for track in inside)
    return tag("path", d=path, fill=PANEL) if path else Markup()


def track_names(layout: ChartLayout) -> Markup:
    left, middle = layout.scale.start - 10, layout.bar_height / 2
    return join(
        label(left, track.top + middle, fit(track.name, left), "end", data_job=track.job)
        for track in layout.tracks[:: ceil(_NAME_HEIGHT / layout.pitch)]
        if track.named
    )


def idle_lengths(layout: ChartLayout) -> Markup:
    """How long each wait of a machine is, where there is room to say it."""
    if layout.bar_count > _MOST_IDLE_LABELS or layout.bar_height < 12:
        return Markup()
    parts = []
    for track in layout.tracks:
        for start, end in _idle_stretches(layout, track):
            x, width = layout.pixels(start, end)
            text = f"idle {duration(layout.problem, end - start)}"
            if text_width(text, 10) + 2 <= width:
                y = track.top + layout.bar_height / 2
                parts.append(patch(x + width / 2, y, text, 10, MUTED, PANEL))
    return join(parts)


def _idle_stretches(layout: ChartLayout, track: Track) -> Iterator[Span]:
    """From now on, and in open time. Each ends where an operation starts, or with the plan."""
    table, station = layout.table, track.station
    if station is None or station.is_outside or not track.named:
        return
    hours, rows = table.hours(station.machine), list(map(table.row, track.nearby))
    first = [None] if track.shown.start == 0 else []
    last = [None] if track.shown.stop == len(track.queue) else []
    # History that overlaps lies on further tracks, and may end later than any on this one.
    since = max([table.now, *(row.frees(station.machine) for row in _history(layout, station))])
    for before, after in pairwise([*first, *rows, *last]):
        free = before.frees(station.machine) if before else 0
        if after and after.changeover_on(station.machine):
            free = _changing(after)[1]
        pieces = hours.spans(max(since, free), after.start if after else table.makespan)
        yield from (piece for piece in islice(pieces, _MOST_PIECES) if piece[0] < piece[1])


def _history(layout: ChartLayout, station: Station) -> Iterator[Row]:
    return takewhile(lambda row: row.operation.actual, map(layout.table.row, station.queue))


def _changing(row: Row) -> Span:
    """From the moment that the machine falls free, as a changeover need not wait for the job."""
    free = row.table.row(row.before).frees(row.machine) if row.before else 0
    return free, row.table.hours(row.machine).finish(free, row.changeover_on(row.machine))


def changeovers(layout: ChartLayout) -> Markup:
    table, problem, parts = layout.table, layout.problem, []
    for track in layout.tracks:
        if not (track.station and table.changes_over(track.station.machine)):
            continue
        hours = table.hours(track.station.machine)
        for row in map(table.row, track.nearby):
            change = row.changeover_on(row.machine)
            if change * layout.scale.zoom < 1:
                continue
            pieces = (layout.pixels(*each) for each in hours.spans(*_changing(row)))
            lines = "".join(
                hatching(x + 0.5, track.top + 0.5, width - 1, layout.bar_height - 1)
                for x, width in islice(pieces, _MOST_PIECES)
                if width >= 1
            )
            if lines:
                source = f"from {problem.job_name(row.before[0])} to" if row.before else "before"
                names = f"{source} {problem.job_name(row.job)}"
                title = tag("title", f"Changeover {names}: {duration(problem, change)}")
                parts.append(
                    tag("path", title, d=lines, fill=PANEL, stroke=MUTED, stroke_width=0.7)
                )
    return join(parts)


def kept_busy(layout: ChartLayout) -> Markup:
    """From an operation's end until its machine is free."""
    table, parts = layout.table, []
    if layout.by == "job" or layout.bar_height < 6 or not table.keeps_machines:
        return Markup()
    for track in layout.tracks:
        for row in map(table.row, track.nearby):
            assert track.station is not None
            x, width = layout.pixels(row.end, freed := row.frees(track.station.machine))
            if width >= 2 and not row.is_outside:
                what = f"{table.problem.job_name(row.job)} keeps {track.name} busy"
                title = tag("title", f"{what}: {span(table, row.end, freed)}")
                box = kept_box(x, track.top, width, layout.bar_height, job_colour(row.job))
                parts.append(tag("g", title, box, data_job=row.job))
    return join(parts)


def waits(layout: ChartLayout, *, interactive: bool) -> Markup:
    """A thin link from an operation's end to the moment at which its job may go on.

    Many would hide the bars, so they then show only for the job that is highlighted.
    """
    is_crowded = len(layout.table.waits) > _MOST_LINKS_AT_ONCE
    if layout.bar_count > _MOST_LINKS or not layout.table.waits or (is_crowded and not interactive):
        return Markup()
    parts, scale, height = [], layout.scale, layout.bar_height
    for visit, top in layout.top_of.items():
        row = layout.table.row(visit)
        end, until = row.end, row.waits_until
        target = layout.top_of.get(row.next) if row.next else None
        if until > end and target is not None and scale.shows(end) and scale.shows(until):
            leaves, lands = (height, 0) if target > top else (0, height)
            if target == top:
                leaves = lands = height // 2
            link = wait_link((scale(end), top + leaves), (scale(until), target + lands))
            parts.append(
                tag("g", link, data_job=row.job, class_="fs-when-lit" if is_crowded else None)
            )
    return join(parts)


def wait_link(source: tuple[float, float], target: tuple[float, float]) -> Markup:
    dots = (tag("circle", cx=x, cy=y, r=1.8, fill=INK) for x, y in (source, target))
    return join([stroke(through([source, target]), INK, 0.8), *dots])


def critical(layout: ChartLayout) -> Markup:
    """A line under the chain of operations that decides the makespan."""
    if layout.problem.objective != "makespan" or layout.stride > 1 or layout.pitch < 12:
        return Markup()
    stretches: list[list[float]] = []
    for visit in layout.table.critical_path:
        if (top := layout.top_of.get(visit)) is not None:
            start, end = layout.ticks(visit)
            if stretches and stretches[-1][0] == top:
                stretches[-1][2] = end
            else:
                stretches.append([top, start, end])
    at, drop = layout.scale.clamped, layout.bar_height + 3
    under = "".join(f"M{at(a):.1f} {top + drop}H{at(b):.1f}" for top, a, b in stretches if a < b)
    if not under:
        return Markup()
    links = "".join(
        f"M{at(end):.1f} {above + drop}H{at(start):.1f}V{below + drop}"
        for (above, _, end), (below, start, _) in pairwise(stretches)
    )
    return join([stroke(links, ACCENT, 1, stroke_dasharray="2 2"), stroke(under, ACCENT, 2.5)])


def now_line(layout: ChartLayout, bottom: float) -> Markup:
    table, top = layout.table, layout.tracks[0].top
    if not (table.now or table.begin) or not layout.scale.shows(table.now):
        return Markup()
    return stroke(f"M{layout.scale(table.now):.1f} {top - 7}V{bottom}", INK, 2, class_="fs-now")


def moments(layout: ChartLayout, markers: Sequence[tuple[int, str]], bottom: float) -> Markup:
    """Dashed lines at the given moments and at the end of the last job, labelled at the top."""
    problem, scale, top = layout.problem, layout.scale, layout.tracks[0].top
    end = layout.table.makespan
    closing = instant(problem, problem.exact_time(end), ending=True)
    spacer, parts = Spacer(layout.width), []
    for tick, text in ({end: closing} | dict(markers)).items():
        if scale.shows(tick):
            x, shown = scale(tick), fit(text, layout.width / 2, 11)
            levels = (spacer.place(x, y, shown) for y in range(int(top) - 15, 0, -14))
            line = stroke(f"M{x:.1f} {top - 7}V{bottom}", INK, 1, stroke_dasharray="3 3")
            parts += [line, next(filter(None, levels), Markup())]
    return join(parts)
