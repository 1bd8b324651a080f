"""The small signs on a bar, which the legend repeats."""

from flowshop.formats.export.timetable import Status
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import INK, LATE, PAPER, SHADE
from flowshop.views.svg import rect, stroke

STATUS_TITLES: dict[Status, str] = {"done": "Done", "running": "Running", "pinned": "Pinned"}


def status_badge(status: Status, x: float, y: float) -> Markup:
    """A tick, a play sign or a lock, in a disc round (x, y)."""
    at = f"M{x:.1f} {y:.1f}"
    signs = {
        "done": stroke(f"{at}m-3 0l2.2 2.4 3.8-4.6", PAPER, 1.6),
        "running": tag("path", d=f"{at}m-2-3.2l5.4 3.2-5.4 3.2z", fill=PAPER),
        "pinned": join(
            [
                rect(x - 3, y - 1, 6, 4.5, rx=1, fill=PAPER),
                stroke(f"{at}m-1.7-1v-1a1.7 1.7 0 0 1 3.4 0v1", PAPER, 1.1),
            ]
        ),
    }
    return join([tag("circle", cx=x, cy=y, r=6, fill=INK, stroke=PAPER), signs[status]])


def veil(x: float, y: float, width: float, height: float) -> Markup:
    """Greys a bar that is done."""
    return rect(x, y, width, height, fill=SHADE, fill_opacity=0.6)


def late_flag(x: float, y: float) -> Markup:
    """A red corner, whose top right is at (x, y)."""
    corner = f"M{x - 10:.1f} {y - 1}h10.5v11z"
    return tag("path", d=corner, fill=LATE, stroke=PAPER, stroke_linejoin="round")


def outside_frame(x: float, y: float, width: float, height: float) -> Markup:
    return rect(x, y, width, height, rx=2, fill="none", stroke=INK, stroke_dasharray="3 2")


def pause_band(x: float, y: float, width: float, height: float, colour: str) -> Markup:
    """What joins the parts of a bar of this height."""
    band = min(4, height / 2)
    return rect(x, y + (height - band) / 2, width, band, fill=colour)


def kept_box(x: float, y: float, width: float, height: float, colour: str) -> Markup:
    """A hollow bar: the machine is taken, but not working."""
    return rect(
        x + 1, y + 1, max(width - 2, 0.1), height - 2, fill=PAPER, stroke=colour, stroke_width=2
    )
