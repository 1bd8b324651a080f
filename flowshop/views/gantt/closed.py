"""The time in which machines are closed, as shade behind the bars."""

from collections.abc import Iterator
from functools import cache
from itertools import islice
from math import ceil, floor

from flowshop.model.hours import Hours, Span
from flowshop.views.gantt.layout import ChartLayout, Track
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import INK, SHADE
from flowshop.views.svg import label, rect
from flowshop.views.typeset import text_width
from flowshop.views.wording import span

_MOST_TITLES = 200
_LEAST_PITCH = 3
"""The pixels from one closed stretch to the next, on average, below which none is drawn."""


def shade(layout: ChartLayout) -> Markup | None:
    """A job's track shows only when the whole shop is closed. None if it is too fine to draw."""
    scale = layout.scale
    if layout.by == "job":
        top, height = layout.tracks[0].top - 4, len(layout.tracks) * layout.pitch + 4
        nights = (layout.pixels(*night) for night in scale.nights.spans)
        return _path("".join(_box(x, top, width, height) for x, width in nights if width))
    most = int(scale.length / _LEAST_PITCH)

    @cache
    def closed(hours: Hours) -> list[Span]:
        return list(islice(_closed(hours, floor(scale.low), ceil(scale.high)), most))

    found = [
        (track, closed(layout.table.hours(track.station.machine)))
        for track in layout.tracks
        if track.station
    ]
    if any(len(spans) == most for _, spans in found):
        return None
    is_crowd = sum(len(spans) for _, spans in found) > _MOST_TITLES
    margin, parts, boxes = (layout.pitch - layout.bar_height) / 2, [], []
    for track, spans in found:
        for begin, end in spans:
            x, width = layout.pixels(begin, end)
            if is_crowd:
                boxes.append(_box(x, track.top - margin, width, layout.pitch))
                continue
            title = tag("title", f"{track.name} is closed: {span(layout.table, begin, end)}")
            box = rect(x, track.top - margin, width, layout.pitch, fill=SHADE)
            fits = layout.bar_height >= 12 and text_width("closed", 10) + 6 <= width
            is_free = fits and _is_bare(layout, track, begin, end)
            middle = x + width / 2, track.top + layout.bar_height / 2
            name = label(*middle, "closed", "middle", 10, fill=INK) if is_free else ""
            parts.append(tag("g", title, box, name))
    return join([*parts, _path("".join(boxes))])


def _is_bare(layout: ChartLayout, track: Track, begin: int, end: int) -> bool:
    """Whether neither a bar nor the line of "now" crosses this stretch of a track."""
    now = layout.table.now
    return not any(a < end and begin < b for a, b in [(now, now), *map(layout.ticks, track.visits)])


def _closed(hours: Hours, begin: int, end: int) -> Iterator[Span]:
    for opens, closes in hours.spans(begin, end):
        if begin < opens:
            yield begin, opens
        begin = closes
    if begin < end:
        yield begin, end


def _box(x: float, y: float, width: float, height: float) -> str:
    return f"M{x:.1f} {y}h{width:.1f}v{height}h{-width:.1f}z"


def _path(boxes: str) -> Markup:
    return tag("path", d=boxes, fill=SHADE) if boxes else Markup()
