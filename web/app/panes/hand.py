"""The operation that is chosen in the chart: its card, and the handle by which it is moved."""

from dataclasses import dataclass

from flowshop.formats.export.timetable import Row
from flowshop.model.schedule import Visit
from flowshop.views.gantt.layout import ChartLayout
from web.app.dom import Element, by_id, fill
from web.app.markup.week import chosen_html, operation_title
from web.app.state.moving import Move, landing, when
from web.app.state.week import Step

_LEAST_WIDTH = 14


@dataclass
class Hand:
    """The handle's left edge is at `x` on a `track` of the chart, as it was drawn to `layout`."""

    layout: ChartLayout
    visit: Visit
    track: int
    x: float

    @property
    def row(self) -> Row:
        return self.layout.table.row(self.visit)

    @property
    def move(self) -> Move:
        return landing(self.layout, self.visit, self.track, self.x)

    @property
    def zoom(self) -> float:
        """Pixels on the screen for one of the chart."""
        return float(_chart().getBoundingClientRect().width / self.layout.width)

    def go_to(self, x: float, track: int) -> None:
        scale = self.layout.scale
        self.x = min(max(x, min(scale.start, scale(self.row.start))), scale.end)
        self.track = min(max(track, 0), len(self.layout.tracks) - 1)
        self.draw()

    def track_at(self, client_y: float) -> int:
        y = (client_y - _chart().getBoundingClientRect().top) / self.zoom
        gap = (self.layout.pitch - self.layout.bar_height) / 2
        return int((y - self.layout.tracks[0].top + gap) // self.layout.pitch)

    def draw(self) -> None:
        layout, row, move, handle = self.layout, self.row, self.move, by_id("handle")
        table, zoom = layout.table, self.zoom
        chart = _chart().getBoundingClientRect()
        frame = handle.parentElement.getBoundingClientRect()
        left, width = layout.scale.clamped(float(move.start)), layout.pixels(row.start, row.end)[1]
        width = min(width, layout.width - left)
        machine, is_moved = layout.problem.machine_name(move.machine), not move.is_none(table)
        handle.style.cssText = (
            f"left:{chart.left - frame.left + left * zoom:.1f}px;"
            f"top:{chart.top - frame.top + layout.tracks[self.track].top * zoom:.1f}px;"
            f"width:{max(width * zoom, _LEAST_WIDTH):.1f}px;height:{layout.bar_height * zoom:.1f}px"
        )
        handle.classList.toggle("is-moved", is_moved)
        handle.classList.toggle("is-refused", machine not in row.operation.machines)
        handle.classList.toggle("at-right", left > layout.width / 2)
        place = f"{machine}, {when(table, move.start)}"
        handle.setAttribute("data-place", place)
        keys = "Arrows move it, Enter pins it, Escape lets go."
        handle.setAttribute("aria-label", f"Move {operation_title(row)}: at {place}. {keys}")
        handle.hidden = False


def take_in_hand(layout: ChartLayout, step: Step) -> Hand | None:
    """Draws the card and the handle. None if the step is not in the chart."""
    name, number = step
    job = layout.table.shop.job_index.get(name)
    if job is None or (job, number) not in layout.top_of:
        return None
    visit, tops = (job, number), [track.top for track in layout.tracks]
    left = layout.scale(layout.ticks(visit)[0])
    hand = Hand(layout, visit, tops.index(layout.top_of[visit]), left)
    links = f'.fs-when-lit[data-job="{job}"] {{ visibility: visible }}'
    fill("chosen", chosen_html(hand.row) + f"<style>{links}</style>")
    hand.draw()
    return hand


def _chart() -> Element:
    return by_id("gantt").querySelector("svg")
