"""Boxes and arrows."""

from dataclasses import dataclass
from math import hypot

from flowshop.model.explanation import Arrow, Graph, Node
from flowshop.model.precedence import find_cycle
from flowshop.views.figures.placement import in_layers, on_ring
from flowshop.views.markup import Markup, tag
from flowshop.views.palette import ACCENT, LATE, LINE, MUTED, PAPER, TINT, job_colour
from flowshop.views.svg import (
    Pixel,
    Spacer,
    arrowhead,
    label,
    patch,
    picture,
    rect,
    stroke,
    through,
)
from flowshop.views.tabular import scroller
from flowshop.views.typeset import fit, text_width, wrap

_MARGIN = 4
_STRIPE = 6
_MOST_STRIPES = 16


@dataclass(frozen=True)
class _Box:
    node: Node
    lines: list[tuple[str, int]]
    """Each line's text and font size."""
    width: float
    height: float


@dataclass(frozen=True)
class _Drawing:
    """The centre of each box, and the points that each arrow passes, from centre to centre."""

    centres: list[Pixel]
    routes: list[list[Pixel]]
    width: float
    height: float


def graph_svg(graph: Graph, width: int) -> Markup:
    """Layers run downwards, or sideways if that suits the room better."""
    if not graph.nodes:
        return Markup()
    boxes = [_box(node, min(170, width / 2 - 40)) for node in graph.nodes]
    arrows = [arrow for arrow in graph.arrows if arrow.source != arrow.target]
    arcs = [(arrow.source, arrow.target) for arrow in arrows]
    ring = graph.shape == "ring" or bool(find_cycle(len(boxes), arcs))
    if ring:
        drawing = _ring(boxes, arrows, width)
    else:
        ways = [_layers(boxes, arrows, sideways) for sideways in (False, True)]
        drawing = min(ways, key=lambda way: (max(way.width, width), max(way.height, 480)))
    spacer = Spacer(drawing.width, drawing.height)
    for box, centre in zip(boxes, drawing.centres, strict=True):
        spacer.claim(*centre, box.width, box.height)
    stress = LATE if ring else ACCENT
    lines, notes = [], []
    for arrow, route in zip(arrows, drawing.routes, strict=True):
        colour = stress if arrow.marked else MUTED
        start = _edge(boxes[arrow.source], route[0], route[1])
        points = [start, *route[1:-1], _edge(boxes[arrow.target], route[-1], route[-2])]
        head = arrowhead(points[-2], points[-1], colour)
        shaft = [*points[:-1], _toward(points[-1], points[-2], 5)]
        line = stroke(through(shaft), colour, 2.4 if arrow.marked else 1.1, stroke_linejoin="round")
        lines.append(tag("g", tag("title", _reading(graph, arrow)), line, head))
        notes.append(_note(arrow.label, points, colour, spacer))
    nodes = (_node(box, at, stress) for box, at in zip(boxes, drawing.centres, strict=True))
    readings = [_reading(graph, arrow) for arrow in arrows] or [n.label for n in graph.nodes]
    description = f"Graph: {'; '.join(readings)}"
    # A little too wide, it shrinks to fit. Much too wide, it would be illegible, so it scrolls.
    scrolls = drawing.width > 1.3 * width
    style = "max-width:none" if scrolls else None
    svg = picture(drawing.width, drawing.height, description, [*lines, *nodes, *notes], style=style)
    return scroller(svg, graph.caption or "Graph") if scrolls else svg


def _reading(graph: Graph, arrow: Arrow) -> str:
    source, target = graph.nodes[arrow.source].label, graph.nodes[arrow.target].label
    return f"{source} → {target}" + (f" ({arrow.label})" if arrow.label else "")


def _box(node: Node, room: float) -> _Box:
    lines = [(line, 12) for line in wrap(node.label, room)]
    lines += [(line, 11) for line in wrap(node.detail, room, 11)]
    width = max([20, *(text_width(*line) for line in lines)]) + 16
    return _Box(node, lines, width, 15 * len(lines) + 10 + (_STRIPE if node.jobs else 0))


def _layers(boxes: list[_Box], arrows: list[Arrow], sideways: bool) -> _Drawing:
    sizes = [(box.height, box.width) if sideways else (box.width, box.height) for box in boxes]
    arcs = [(arrow.source, arrow.target) for arrow in arrows]
    places, routes = in_layers([breadth for breadth, _ in sizes], arcs, 12)
    note = max((text_width(arrow.label, 10) for arrow in arrows), default=0)
    gap = 30 + (min(note, 120) if sideways else 16 * bool(note))
    pitch = max(depth for _, depth in sizes) + gap
    points = [(layer * pitch, at) if sideways else (at, layer * pitch) for at, layer in places]
    return _framed(boxes, points[: len(boxes)], [[points[n] for n in route] for route in routes])


def _ring(boxes: list[_Box], arrows: list[Arrow], width: int) -> _Drawing:
    note = max((text_width(arrow.label, 10) for arrow in arrows), default=0)
    sizes = [(box.width, box.height) for box in boxes]
    centres = on_ring(sizes, 30 + min(note, 60), width - 2 * _MARGIN)
    arcs = [(arrow.source, arrow.target) for arrow in arrows]
    routes = []
    for source, target in arcs:
        (a, b), (x, y) = centres[source], centres[target]
        # Two arrows between the same boxes bend apart.
        bend = 16 / hypot(x - a, y - b) if (target, source) in arcs else 0
        middle = [((a + x) / 2 + (y - b) * bend, (b + y) / 2 - (x - a) * bend)] if bend else []
        routes.append([(a, b), *middle, (x, y)])
    return _framed(boxes, centres, routes)


def _framed(boxes: list[_Box], centres: list[Pixel], routes: list[list[Pixel]]) -> _Drawing:
    extents = [(*at, box.width / 2, box.height / 2) for box, at in zip(boxes, centres, strict=True)]
    extents += [(x, y, 8, 8) for route in routes for x, y in route]
    left = min(x - reach for x, _, reach, _ in extents) - _MARGIN
    top = min(y - reach for _, y, _, reach in extents) - _MARGIN
    return _Drawing(
        [(x - left, y - top) for x, y in centres],
        [[(x - left, y - top) for x, y in route] for route in routes],
        max(x + reach for x, _, reach, _ in extents) + _MARGIN - left,
        max(y + reach for _, y, _, reach in extents) + _MARGIN - top,
    )


def _edge(box: _Box, centre: Pixel, other: Pixel) -> Pixel:
    """Where the line from the box's centre to `other` leaves it."""
    dx, dy = other[0] - centre[0], other[1] - centre[1]
    share = 1 / max(abs(dx) / (box.width / 2 + 2), abs(dy) / (box.height / 2 + 2), 1)
    return centre[0] + dx * share, centre[1] + dy * share


def _toward(point: Pixel, other: Pixel, distance: float) -> Pixel:
    dx, dy = other[0] - point[0], other[1] - point[1]
    share = distance / (hypot(dx, dy) or 1)
    return point[0] + dx * share, point[1] + dy * share


def _note(text: str, points: list[Pixel], colour: str, spacer: Spacer) -> Markup:
    """An arrow's label, on its middle or else on the first free place along it."""
    text = fit(text, 120, 10)
    wide = text_width(text, 10) + 4
    (a, b), (c, d) = points[(len(points) - 1) // 2], points[len(points) // 2]
    for share in (0.45, 0.3, 0.6, 0.2, 0.7) if text else ():
        x, y = a + (c - a) * share, b + (d - b) * share
        if spacer.claim(x, y, wide, 13):
            return patch(x, y, text, 10, colour)
    return Markup()


def _node(box: _Box, centre: Pixel, stress: str) -> Markup:
    node = box.node
    left, top = centre[0] - box.width / 2, centre[1] - box.height / 2
    fill = TINT if node.marked and stress == ACCENT else PAPER
    edge, thickness = (stress, 2) if node.marked else (LINE, 1)
    parts = [
        tag("title", f"{node.label} {node.detail}".strip()),
        rect(
            left, top, box.width, box.height, rx=6, fill=fill, stroke=edge, stroke_width=thickness
        ),
    ]
    jobs = node.jobs[:_MOST_STRIPES]
    for index, job in enumerate(jobs):
        wide = (box.width - 8) / len(jobs)
        x, y = left + 4 + index * wide, top + box.height - _STRIPE - 4
        parts.append(rect(x, y, wide - 0.5, _STRIPE, rx=2, fill=job_colour(job), data_job=job))
    for row, (text, size) in enumerate(box.lines):
        tone = {} if size == 12 else {"fill": MUTED}
        parts.append(label(centre[0], top + 12 + 15 * row, text, "middle", size, **tone))
    return tag("g", *parts)
