"""What a Gantt chart shows besides its operations. A function with nothing to draw gives ''."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from flowshop.model.insight import critical_path
from flowshop.model.routed import Feature
from flowshop.model.schedule import Visit
from flowshop.views.gantt.layout import Layout, Row
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import ACCENT, INK, MUTED, PANEL
from flowshop.views.svg import Spacer, hatching, label, patch, stroke, through
from flowshop.views.typeset import fit, text_width
from flowshop.views.wording import duration, instant

_MOST_IDLE_LABELS = 120
_MOST_LINKS = 600


def tracks(layout: Layout) -> Markup:
    """The grey ground that shows through wherever a row is idle."""
    x, width = layout.pixels(0, layout.makespan)
    box = f"h{width:.1f}v{layout.bar_height}h{-width:.1f}z"
    return tag("path", d="".join(f"M{x:.1f} {row.top}{box}" for row in layout.rows), fill=PANEL)


def row_names(layout: Layout) -> Markup:
    left = layout.scale.start - 10
    return join(
        label(left, row.top + layout.bar_height / 2, fit(row.name, left), "end", data_job=row.job)
        for row in layout.rows[:: -(-14 // layout.pitch)]
    )


def idle_lengths(layout: Layout) -> Markup:
    """How long each wait of a machine is, where there is room to say it."""
    if layout.bar_count > _MOST_IDLE_LABELS or layout.bar_height < 12 or layout.by == "job":
        return Markup()
    parts = []
    for row in layout.rows:
        for start, end in _idle_stretches(layout, row):
            x, width = layout.pixels(start, end)
            text = f"idle {duration(layout.problem, end - start)}"
            if text_width(text, 10) + 2 <= width:
                y = row.top + layout.bar_height / 2
                parts.append(patch(x + width / 2, y, text, 10, MUTED, PANEL))
    return join(parts)


def _idle_stretches(layout: Layout, row: Row) -> Iterator[tuple[int, int]]:
    if row.queue:
        yield 0, layout.ticks(row.queue[0])[0]
    for before, after, change in _gaps(layout, row):
        yield layout.ticks(before)[1] + change, layout.ticks(after)[0]
    yield layout.ticks(row.queue[-1])[1] if row.queue else 0, layout.makespan


def changeovers(layout: Layout) -> Markup:
    """Hatched from the moment that the machine falls free, as they need not wait for the job."""
    problem, parts = layout.problem, []
    for row in layout.rows:
        if row.station and problem.changeovers[row.station.machine]:
            for before, after, change in _gaps(layout, row):
                free = layout.ticks(before)[1]
                x, width = layout.pixels(free, free + change)
                if width >= 1:
                    names = f"{problem.job_name(before[0])} to {problem.job_name(after[0])}"
                    title = tag("title", f"Changeover from {names}: {duration(problem, change)}")
                    lines = hatching(x + 0.5, row.top + 0.5, width - 1, layout.bar_height - 1)
                    parts.append(
                        tag("path", title, d=lines, fill=PANEL, stroke=MUTED, stroke_width=0.7)
                    )
    return join(parts)


def _gaps(layout: Layout, row: Row) -> Iterator[tuple[Visit, Visit, int]]:
    """Neighbours on a station, and the changeover between them."""
    if row.station:
        for before, after in row.neighbours:
            yield before, after, layout.problem.changeover(row.station.machine, before[0], after[0])


def lags(layout: Layout) -> Markup:
    """A thin link from an operation's end to the moment at which its job may go on."""
    if layout.bar_count > _MOST_LINKS or Feature.LAGS not in layout.problem.features:
        return Markup()
    parts, scale, height = [], layout.scale, layout.bar_height
    for (job, step), top in layout.top_of.items():
        end, lag = layout.ticks((job, step))[1], layout.problem.lags[job][step]
        target = layout.top_of.get((job, step + 1))
        if lag and target is not None and scale.shows(end) and scale.shows(end + lag):
            leaves, lands = (height, 0) if target > top else (0, height)
            if target == top:
                leaves = lands = height // 2
            link = lag_link((scale(end), top + leaves), (scale(end + lag), target + lands))
            parts.append(tag("g", link, data_job=job))
    return join(parts)


def lag_link(source: tuple[float, float], target: tuple[float, float]) -> Markup:
    dots = (tag("circle", cx=x, cy=y, r=1.8, fill=INK) for x, y in (source, target))
    return join([stroke(through([source, target]), INK, 0.8), *dots])


def critical(layout: Layout) -> Markup:
    """A line under the chain of operations that decides the makespan."""
    if layout.problem.objective != "makespan" or layout.stride > 1 or layout.pitch < 12:
        return Markup()
    stretches: list[list[float]] = []
    for visit in critical_path(layout.problem, layout.schedule):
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


def moments(layout: Layout, markers: Sequence[tuple[int, str]], bottom: float) -> Markup:
    """Dashed lines at the given moments and at the end of the last job, labelled at the top."""
    problem, scale, top = layout.problem, layout.scale, layout.rows[0].top
    end = layout.makespan
    closing = instant(problem, problem.exact_time(end), ending=True)
    spacer, parts = Spacer(layout.width), []
    for tick, text in ({end: closing} | dict(markers)).items():
        if scale.shows(tick):
            x, shown = scale(tick), fit(text, layout.width / 2, 11)
            levels = (spacer.place(x, y, shown) for y in range(int(top) - 15, 0, -14))
            line = stroke(f"M{x:.1f} {top - 7}V{bottom}", INK, 1, stroke_dasharray="3 3")
            parts += [line, next(filter(None, levels), Markup())]
    return join(parts)
