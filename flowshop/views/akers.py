"""The Akers picture: the work done on one job against that on another.

A rectangle is forbidden where both would need the same machine. A schedule is a path from corner
to corner, which runs diagonally while both jobs are being worked on.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

from flowshop.model.errors import InputError
from flowshop.model.explanation import AkersDiagram, Point
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed, beyond_routes, routed
from flowshop.model.schedule import Schedule
from flowshop.model.text import listed
from flowshop.rules import akers_path
from flowshop.views.markup import Markup, join, tag
from flowshop.views.palette import ACCENT, GRID, INK, LATE, LINE, MUTED, ON_JOB, job_colour
from flowshop.views.svg import (
    Pixel,
    Scale,
    Spacer,
    label,
    legend,
    patch,
    picture,
    rect,
    stroke,
    through,
    tooltip,
)
from flowshop.views.typeset import fit, text_width
from flowshop.views.wording import duration, instant, rounded

_BAND = 16
"""The thickness of the strips along the axes that show each job's route."""
_MOST_STOPS = 80
_MOST_TAB_STOPS = 12
_MOST_RECTANGLES = 2000
_NARROWEST = 140
_SMALL = 280


@dataclass(frozen=True)
class _Plane:
    """`xs` and `ys` hold the work done on each job when its operations begin, and in the end."""

    problem: Routed
    jobs: tuple[int, int]
    xs: list[int]
    ys: list[int]
    x: Scale
    y: Scale
    spacer: Spacer

    def __call__(self, point: Point) -> Pixel:
        return self.x(point[0]), self.y(point[1])

    def show(self, ticks: int) -> str:
        return rounded(self.problem.exact_time(ticks))


def routes_for_akers(problem: Problem) -> Routed:
    """Raises InputError, which says why, if the shop has no Akers picture."""
    if routes := routed(problem):
        return routes
    raise InputError(
        "The Akers picture shows two jobs on fixed routes that wait only for each other. "
        f"It cannot show that this shop has {listed(beyond_routes(problem))}."
    )


def path_svg(
    problem: Routed,
    schedule: Schedule,
    jobs: tuple[int, int],
    *,
    width: int = 480,
    standalone: bool = False,
) -> Markup:
    """The picture of the path that two jobs take in this schedule."""
    diagram = AkersDiagram(jobs, akers_path(problem, schedule, *jobs))
    return akers_svg(problem, diagram, width=width, schedule=schedule, standalone=standalone)


def akers_svg(
    problem: Routed,
    diagram: AkersDiagram,
    *,
    width: int = 480,
    schedule: Schedule | None = None,
    standalone: bool = False,
) -> Markup:
    """Points along the path carry their moment in ticks as `data-moment`, for a Gantt chart's
    cursor. If the path is that of a `schedule`, pass it: its two jobs may also wait together.
    """
    width = max(width, _NARROWEST)
    plane = _plane(problem, diagram.jobs, width)
    colour = LATE if diagram.marked else ACCENT
    path = through(map(plane, diagram.path)) if diagram.path else ""
    trials = "".join(through(map(plane, trial)) for trial in diagram.trials if trial)
    # Labels get their room in this order.
    axes = _axes(plane)
    corners = join(_corner(plane, point, text) for point, text in diagram.labels)
    parts = [
        *_rectangles(plane),
        axes,
        stroke(trials, INK, 1.8, stroke_dasharray="4 3"),
        stroke(path, colour, 2.5, stroke_linejoin="round", stroke_linecap="round"),
        corners,
    ]
    height = plane.y.start + _BAND + 40
    if width >= _SMALL:
        keys = _keys(diagram, colour)
        key, height = legend(keys, plane.x.start - _BAND, height + 6, width)
        parts.append(key)
    linked = not standalone and width >= _SMALL and (schedule or problem.job_count == 2)
    if linked:
        parts += _stops(plane, diagram.path, schedule, width)
    first, second = map(problem.job_name, diagram.jobs)
    description = f"Akers picture of the jobs {first} and {second}"
    if diagram.path:
        description += f", with a path of length {duration(problem, _moments(diagram.path)[-1])}"
    role = "group" if linked else "img"
    return picture(width, height, description, parts, standalone, role=role)


def _keys(diagram: AkersDiagram, colour: str) -> Iterator[tuple[Markup, str]]:
    yield rect(0, 0, 18, 12, fill=GRID, stroke=LINE), "Forbidden: both need the machine"
    if diagram.path:
        yield stroke("M0 6h18", colour, 2.5), "Path"
    if diagram.trials:
        yield stroke("M0 6h18", INK, 1.8, stroke_dasharray="4 3"), "Tried"


def _plane(problem: Routed, jobs: tuple[int, int], width: int) -> _Plane:
    xs, ys = (list(accumulate(problem.times[job], initial=0)) for job in jobs)
    across, up = xs[-1] or 1, ys[-1] or 1
    widest = max(text_width(rounded(problem.exact_time(y)), 10) for y in ys)
    left = min(widest, width / 5) + _BAND + 26
    room = width - left - 14
    # One scale keeps the diagonals at 45 degrees, unless one job dwarfs the other.
    wide = room * min(1, max(1.15 * across / up, 0.5))
    tall = min(max(wide * up / across, 0.35 * room), 1.15 * room)
    x, y = Scale(0, across, left, wide), Scale(0, up, tall + 18, -tall)
    return _Plane(problem, jobs, xs, ys, x, y, Spacer(width, y.start + _BAND + 40))


def _rectangles(plane: _Plane) -> Iterator[Markup]:
    problem, x, y = plane.problem, plane.x, plane.y
    grid = [f"M{x(at):.1f} {y.start:.1f}V{y.end:.1f}" for at in plane.xs]
    grid += [f"M{x.start:.1f} {y(at):.1f}H{x.end:.1f}" for at in plane.ys]
    yield stroke("".join(dict.fromkeys(grid)), GRID, 0.7)
    first, second = (problem.routes[job] for job in plane.jobs)
    shared = [(i, k) for i, a in enumerate(first) for k, b in enumerate(second) if a == b]
    for i, k in shared[:_MOST_RECTANGLES]:
        if problem.counts[first[i]] > 1:
            continue
        (left, top), (right, bottom) = (
            plane((plane.xs[i], plane.ys[k + 1])),
            plane((plane.xs[i + 1], plane.ys[k])),
        )
        wide, tall = right - left, bottom - top
        name = problem.machine_name(first[i])
        box = rect(left, top, max(wide, 1), max(tall, 1), fill=GRID, stroke=LINE)
        text = fit(name, wide - 4) if tall >= 13 else ""
        middle = left + wide / 2, top + tall / 2
        shown = label(*middle, text) if plane.spacer.claim(*middle, text_width(text)) else ""
        yield tag("g", tag("title", f"Both jobs need {name}"), box, shown)


def _axes(plane: _Plane) -> Markup:
    x, y, spacer = plane.x, plane.y, plane.spacer
    # The upright strip is the lying one, turned about the origin.
    turn = f"translate({x.start - _BAND - 3:.1f} {y.start:.1f}) rotate(-90)"
    upright = Scale(y.low, y.high, 0, -y.length)
    parts = [
        tag("g", _route(plane, 0, x, y.start + 3, y.start + _BAND + 31)),
        tag("g", _route(plane, 1, upright, 0, _BAND + 10 - x.start), transform=turn),
    ]
    for at in dict.fromkeys([plane.xs[-1], *plane.xs]):
        parts.append(spacer.place(x(at), y.start + _BAND + 13, plane.show(at), 10, fill=MUTED))
    for at in dict.fromkeys([plane.ys[-1], *plane.ys]):
        right, wide = x.start - _BAND - 7, text_width(plane.show(at), 10)
        if right - wide > 16 and spacer.claim(right - wide / 2, y(at), wide):
            parts.append(label(right, y(at), plane.show(at), "end", 10, fill=MUTED))
    return join(parts)


def _route(plane: _Plane, which: int, scale: Scale, top: float, title_y: float) -> Markup:
    problem, job = plane.problem, plane.jobs[which]
    name = problem.job_name(job)
    title = f"Work done on job {name}" if scale.length > _SMALL - 80 else f"Job {name}"
    parts = [label(scale.start + scale.length / 2, title_y, fit(title, scale.length))]
    edges = pairwise(map(scale, (plane.xs, plane.ys)[which]))
    for machine, (left, right) in zip(problem.routes[job], edges, strict=True):
        text = fit(problem.machine_name(machine), right - left - 3, 10)
        parts += [
            rect(left + 0.5, top, max(right - left - 1, 0.5), _BAND, rx=2, fill=job_colour(job)),
            label((left + right) / 2, top + _BAND / 2, text, "middle", 10, fill=ON_JOB),
        ]
    return tag("g", *parts, data_job=job)


def _corner(plane: _Plane, point: Point, text: str) -> Markup:
    x, y = plane(point)
    dot = tag("circle", tag("title", text), cx=x, cy=y, r=3, fill=INK)
    wide = text_width(text, 11) + 4
    for across, down in ((-1, -1), (1, 1), (1, -1), (-1, 1)):
        cx, cy = x + across * (wide / 2 + 3), y + down * 10
        inside = cx - wide / 2 >= plane.x.start and cy + 6 <= plane.y.start
        if inside and plane.spacer.claim(cx, cy, wide, 13):
            return join([dot, patch(cx, cy, text, 11, INK)])
    return dot


def _moments(path: tuple[Point, ...]) -> list[int]:
    """When the path reaches each of its corners, if the two jobs never wait together."""
    lengths = (max(x - a, y - b) for (a, b), (x, y) in pairwise(path))
    return list(accumulate(lengths, initial=0))


def _stops(
    plane: _Plane, path: tuple[Point, ...], schedule: Schedule | None, width: int
) -> Iterator[Markup]:
    problem = plane.problem
    corners = (
        _scheduled(plane, schedule) if schedule else dict(zip(_moments(path), path, strict=False))
    )
    stride = max(1, max(corners, default=0) // _MOST_STOPS)
    stops: dict[Point, int] = {}
    for (since, (a, b)), (until, (x, y)) in pairwise(corners.items()):
        if (a, b) != (x, y):
            for gone in range(0, until - since, stride):
                stops[min(a + gone, x), min(b + gone, y)] = since + gone
            stops[x, y] = until
    tab_stops = list(corners)[:: -(-len(corners) // _MOST_TAB_STOPS) or 1]
    first, second = (fit(problem.job_name(job), 90) for job in plane.jobs)
    for point, moment in stops.items():
        cx, cy = plane(point)
        when = f"At {instant(problem, problem.exact_time(moment))}"
        done = f"{plane.show(point[0])} done on job {first}, {plane.show(point[1])} on job {second}"
        yield tag(
            "g",
            tag("circle", cx=cx, cy=cy, r=5, fill=ACCENT, stroke="transparent", stroke_width=18),
            tooltip(cx, cy - 12 if cy > 56 else cy + 56, [when, done], width),
            class_="fs-stop",
            data_moment=moment,
            tabindex=0 if moment in tab_stops else -1,
            role="img",
            aria_label=f"{when}: {done}",
        )


def _scheduled(plane: _Plane, schedule: Schedule) -> dict[int, Point]:
    """The point reached at each moment when one of the two jobs starts or stops."""
    first, second = (
        list(zip(schedule.starts[job], plane.problem.times[job], strict=True)) for job in plane.jobs
    )

    def done(work: list[tuple[int, int]], moment: int) -> int:
        return sum(min(max(moment - start, 0), time) for start, time in work)

    events = sorted({at for start, time in first + second for at in (start, start + time)})
    return {moment: (done(first, moment), done(second, moment)) for moment in events}
