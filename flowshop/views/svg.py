"""The shapes that all charts share.

They use no ids, which would clash when a page holds several charts, and no CSS, which word
processors ignore: hatching and arrowheads are plain paths, and colours are attributes.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil, hypot

from flowshop.views.markup import Attribute, Markup, join, number, tag
from flowshop.views.palette import INK, MUTED, PAPER
from flowshop.views.typeset import SIZE, fit, text_width

Pixel = tuple[float, float]

_FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"
_HATCH_STEP = 5
_LINE_HEIGHT = 16


@dataclass(frozen=True)
class Scale:
    """Maps values from `low` to `high` onto `length` pixels from `start`; upwards if negative."""

    low: float
    high: float
    start: float
    length: float

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) * self.length / (self.high - self.low)

    @property
    def end(self) -> float:
        return self.start + self.length

    def shows(self, value: float) -> bool:
        return self.low <= value <= self.high

    def clamped(self, value: float) -> float:
        return self(min(max(value, self.low), self.high))


def picture(
    width: float,
    height: float,
    description: str,
    parts: Iterable[str],
    /,
    standalone: bool = False,
    **attributes: Attribute,
) -> Markup:
    """The root element. A standalone picture has its own white ground and margin."""
    margin = 12 if standalone else 0
    width, height = ceil(width) + 2 * margin, ceil(height) + 2 * margin
    attributes = {"class_": None if standalone else "fs-svg", "role": "img", **attributes}
    ground = [tag("title", description), rect(-margin, -margin, width, height, fill=PAPER)]
    return tag(
        "svg",
        *(ground if standalone else ()),
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"{-margin} {-margin} {width} {height}",
        width=width,
        height=height,
        font_family=_FONT,
        font_size=SIZE,
        aria_label=description,
        **attributes,
    )


def rect(x: float, y: float, width: float, height: float, /, **attributes: Attribute) -> Markup:
    return tag("rect", x=x, y=y, width=max(width, 0), height=height, **attributes)


def label(
    x: float, y: float, text: str, anchor: str = "middle", size: int = SIZE, /, **more: Attribute
) -> Markup:
    """Text whose middle is at the height `y`."""
    if not text:
        return Markup()
    style = {"fill": INK, "text_anchor": anchor, "font_size": None if size == SIZE else size}
    return tag("text", text, x=x, y=y + 0.35 * size, **(style | more))


def patch(x: float, y: float, text: str, size: int, colour: str, ground: str = PAPER) -> Markup:
    """Text centred at (x, y) on a ground of its own, so that no line strikes it through."""
    if not text:
        return Markup()
    wide, tall = text_width(text, size) + 2, size + 2
    box = rect(x - wide / 2, y - tall / 2, wide, tall, rx=3, fill=ground)
    return join([box, label(x, y, text, "middle", size, fill=colour)])


def stroke(path: str, colour: str, width: float = 1, /, **attributes: Attribute) -> Markup:
    if not path:
        return Markup()
    return tag("path", d=path, fill="none", stroke=colour, stroke_width=width, **attributes)


def through(points: Iterable[Pixel]) -> str:
    """The path of straight lines through `points`."""
    return "M" + "L".join(f"{number(x)} {number(y)}" for x, y in points)


def hatching(x: float, y: float, width: float, height: float) -> str:
    """The path of a rectangle and of rising diagonals inside it."""
    path = f"M{x:.1f} {y:.1f}h{width:.1f}v{height:.1f}h{-width:.1f}z"
    for reach in range(_HATCH_STEP, int(width + height), _HATCH_STEP):
        down, across = min(reach, height), min(reach, width)
        path += through([(x + reach - down, y + down), (x + across, y + reach - across)])
    return path


def diamond(x: float, y: float, radius: float, /, **attributes: Attribute) -> Markup:
    corners = [(x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius)]
    return tag("path", d=through(corners) + "z", **attributes)


def arrowhead(source: Pixel, tip: Pixel, colour: str) -> Markup:
    """The head of an arrow that reaches `tip` from the direction of `source`."""
    dx, dy = tip[0] - source[0], tip[1] - source[1]
    length = hypot(dx, dy) or 1
    dx, dy = 4 * dx / length, 4 * dy / length
    x, y = tip[0] - 2 * dx, tip[1] - 2 * dy
    return tag("path", d=through([tip, (x - dy, y + dx), (x + dy, y - dx)]) + "z", fill=colour)


def tooltip(x: float, bottom: float, lines: Sequence[str], room: float) -> Markup:
    """Details that the style sheet shows while their parent has the pointer or the focus."""
    lines = [fit(line, room - 16) for line in lines]
    width = max(map(text_width, lines)) + 16
    left = min(max(x - width / 2, 0), room - width)
    top = bottom - _LINE_HEIGHT * len(lines) - 10
    return tag(
        "g",
        rect(left, top, width, bottom - top, rx=5, fill=INK),
        *(
            label(left + width / 2, top + 13 + _LINE_HEIGHT * row, line, fill=PAPER)
            for row, line in enumerate(lines)
        ),
        class_="fs-tip",
    )


def legend(
    entries: Iterable[tuple[Markup, str]], left: float, top: float, right: float
) -> tuple[Markup, float]:
    """Keys of 18 by 12 pixels and their meanings, in as many lines as needed; and the bottom."""
    x, parts = left, []
    for key, meaning in entries:
        text = fit(meaning, right - left - 24, 11)
        width = 24 + text_width(text, 11)
        if x > left and x + width > right:
            x, top = left, top + 18
        words = label(24, 6, text, "start", 11, fill=MUTED)
        parts.append(tag("g", key, words, transform=f"translate({number(x)} {number(top)})"))
        x += width + 12
    return join(parts), top + 16 if parts else top


class Spacer:
    """Hands out room for labels, first come first served, so that no two of them touch."""

    def __init__(self, width: float, height: float = float("inf")) -> None:
        self._width, self._height = width, height
        self._taken: list[tuple[float, float, float, float]] = []

    def claim(self, x: float, y: float, width: float, height: float = SIZE) -> bool:
        """Take the box centred at (x, y), if it is free and inside the picture."""
        left, right, top, bottom = x - width / 2, x + width / 2, y - height / 2, y + height / 2
        if left < -0.01 or right > self._width + 0.01 or top < 0 or bottom > self._height:
            return False
        if any(a < right and left < b and c < bottom and top < d for a, b, c, d in self._taken):
            return False
        self._taken.append((left, right, top, bottom))
        return True

    def place(self, x: float, y: float, text: str, size: int = 11, /, **style: Attribute) -> Markup:
        """`text` centred at (x, y), nudged in from the edges; or nothing, if the room is taken."""
        width = text_width(text, size) + 4
        x = min(max(x, width / 2), self._width - width / 2)
        free = self.claim(x, y, width, size + 1)
        return label(x, y, text, "middle", size, **style) if free else Markup()
