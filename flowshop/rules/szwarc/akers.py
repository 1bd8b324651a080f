"""Akers's graphical method for two jobs, by the recursion of Szwarc 1967, section 3."""

from collections.abc import Iterable
from itertools import pairwise

from flowshop.model.explanation import AkersDiagram, Figure, Point, Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.timing import schedule_from_queues, schedule_in_order
from flowshop.rules import board
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps
from flowshop.rules.szwarc.plane import ORIGIN, Corner, Plane, akers_path

_MAX_DRAWN_OPERATIONS = 120
"""With more, the rectangles are too small to tell apart."""


def check(problem: Routed, effort: Effort) -> Fit | Declined:
    if problem.job_count != 2:
        return Declined(f"It needs exactly 2 jobs, and this shop has {problem.job_count:,}.")
    plane = Plane(problem, 0, 1, effort)
    return Fit("There are exactly two jobs.", lambda: _answer(problem, plane))


def turns(problem: Routed, plane: Plane) -> list[Visit]:
    """The operations of both jobs in the order of the best path.

    Among operations of no length at one moment the first job's go first, on every machine alike,
    so that they cannot wait for each other.
    """
    timed = [
        (start, start + problem.times[job][step], axis, step)
        for axis, (job, starts) in enumerate(zip(plane.jobs, plane.starts(), strict=True))
        for step, start in enumerate(starts)
    ]
    return [(plane.jobs[axis], step) for _, _, axis, step in sorted(timed)]


def _answer(problem: Routed, plane: Plane) -> Answer:
    queues: list[list[Visit]] = [[] for _ in problem.counts]
    for job, step in turns(problem, plane):
        queues[problem.routes[job][step]].append((job, step))
    schedule = schedule_from_queues(problem, [[queue] for queue in queues])
    if problem.is_flow_shop and schedule.common_order is None:
        # Overtake only where it gains something.
        common = [schedule_in_order(problem, order) for order in ((0, 1), (1, 0))]
        schedule = min([*common, schedule], key=lambda tried: tried.cost(problem))
    return RULE.optimal(problem, schedule, lambda: _explain(problem, plane, schedule))


def _explain(problem: Routed, plane: Plane, schedule: Schedule) -> Steps:
    first, second = map(problem.job_name, plane.jobs)
    show = problem.show_time
    width, height = plane.point(plane.end)
    opening = Step(
        "Draw the plane",
        f"Across runs the work done on job {first}, {show(width)} in all; upwards the work done "
        f"on job {second}, {show(height)}. Where both would need the same machine stands a "
        "forbidden rectangle. A schedule is a path from corner to corner round the rectangles: "
        "diagonal while both jobs run, straight while one waits.",
        _drawn(problem, AkersDiagram(plane.jobs, ())),
    )
    path = akers_path(problem, schedule, *plane.jobs)
    bends = board.shortened(range(len(path)), lambda bend: board.numbers(problem, path[bend]))
    closing = Step(
        "Follow the shortest path",
        f"The shortest path runs through {bends}. It takes {show(plane.length)}: job {first} "
        f"works for {show(width)} and is held up or finished for {show(plane.length - width)}. "
        "Every schedule must pass each rectangle on one side or the other, and both sides were "
        "tried, so none is faster.",
        (
            *_drawn(problem, AkersDiagram(plane.jobs, path, labels=_values(problem, plane))),
            *board.chart(problem, schedule),
        ),
        source="Szwarc 1967, section 3, recursion (2), corrected",
    )
    if len(plane.clash) > board.MAX_STEPS:
        return opening, _summary(problem, plane), closing
    return opening, *_forwards(problem, plane), *_backwards(problem, plane), closing


def _forwards(problem: Routed, plane: Plane) -> Iterable[Step]:
    first, second = map(problem.job_name, plane.jobs)
    for corner, clash in sorted(plane.clash.items()):
        ways = [
            f"{_place(problem, plane, to)} after {problem.show_time(plane.duration(corner, to))}"
            for to in plane.choices(corner)
        ]
        if clash is None:
            text = f"The diagonal meets no rectangle: both jobs run to the end, {ways[0]}."
        else:
            text = (
                f"The diagonal runs into {problem.machine_name(plane.routes[0][clash[0]])}. "
                f"Either job {first} goes first, passing below the rectangle to {ways[0]}, or "
                f"job {second} does, passing left of it to {ways[1]}."
            )
        legs = tuple(plane.leg(corner, to) for to in plane.choices(corner))
        yield Step(
            f"Set out from {_place(problem, plane, corner)}",
            text,
            _drawn(problem, AkersDiagram(plane.jobs, (), legs)),
        )


def _backwards(problem: Routed, plane: Plane) -> Iterable[Step]:
    show = problem.show_time
    known = [corner for corner, clash in plane.clash.items() if clash is None]
    for corner in sorted(plane.clash.keys() - known, reverse=True):
        known.append(corner)
        choices, best = plane.choices(corner), plane.best_choice(corner)
        sums = [
            f"{show(plane.duration(corner, to))} + {show(plane.needed[to])} = "
            f"{show(plane.through(corner, to))} if job {problem.job_name(job)} goes first"
            for job, to in zip(plane.jobs, choices, strict=True)
        ]
        legs = tuple(plane.leg(corner, to) for to in choices if to != best)
        labels = _values(problem, plane, known)
        yield Step(
            f"Work back to {_place(problem, plane, corner)}",
            f"Each corner is labelled with the time still needed from it. From here that is "
            f"{sums[0]}, and {sums[1]}. Keep {show(plane.needed[corner])}.",
            _drawn(problem, AkersDiagram(plane.jobs, plane.leg(corner, best), legs, labels)),
        )


def _summary(problem: Routed, plane: Plane) -> Step:
    corners = plane.best_corners()
    others = tuple(
        plane.leg(corner, to)
        for corner, best in pairwise(corners)
        for to in plane.choices(corner)
        if to != best
    )
    return Step(
        "Try both sides of each rectangle",
        "From the start, follow the diagonal until it runs into a rectangle, pass that on either "
        f"side, and set out again from the corner reached. That visits {len(plane.clash):,} "
        "corners. Then work back from the end, keeping at each corner the side that needs less "
        f"time. From the start that is {problem.show_time(plane.needed[ORIGIN])}.",
        _drawn(problem, AkersDiagram(plane.jobs, plane.diagram().path, others)),
    )


def _place(problem: Routed, plane: Plane, corner: Corner) -> str:
    return board.numbers(problem, plane.point(corner))


def _values(
    problem: Routed, plane: Plane, corners: Iterable[Corner] = ()
) -> tuple[tuple[Point, str], ...]:
    """The time still needed at these corners, or else along the best path."""
    chosen = list(corners) or plane.best_corners()
    needed = {plane.point(corner): problem.show_time(plane.needed[corner]) for corner in chosen}
    return tuple(needed.items())


def _drawn(problem: Routed, diagram: AkersDiagram) -> tuple[Figure, ...]:
    return (diagram,) if problem.operation_count <= _MAX_DRAWN_OPERATIONS else ()


# However long the two routes, a search would need far longer to prove its answer.
RULE = Rule("akers", "Akers's path for two jobs", check, flow_shops_only=False, patience=25)
