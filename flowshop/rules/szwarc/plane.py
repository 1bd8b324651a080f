"""The plane of work done on two jobs, in which a schedule is a path (Akers).

Two operations on one machine are a forbidden rectangle. An operation that takes no time makes
it a line, which a path may touch but not cross: that operation still waits its turn.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

from flowshop.model.explanation import AkersDiagram, Point
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.rules.rule import Effort

Corner = tuple[int, int]
"""How many operations of each job are complete."""

ORIGIN: Corner = (0, 0)
_STEPS_PER_CORNER = 20
"""The `Effort` of keeping a corner and weighing its two ways on."""


class Plane:
    """The shortest ways from the origin to the far corner, for two jobs alone in the shop.

    `needed[corner]` is the time still needed from there. `clash[corner]` holds the steps of the
    first two operations that would collide if both jobs ran on from there without pause.
    """

    def __init__(self, problem: Routed, first: int, second: int, effort: Effort | None = None):
        self.jobs = first, second
        self.routes = problem.routes[first], problem.routes[second]
        self.xs = list(accumulate(problem.times[first], initial=0))
        self.ys = list(accumulate(problem.times[second], initial=0))
        self.end: Corner = len(self.xs) - 1, len(self.ys) - 1
        self.clash: dict[Corner, Corner | None] = {}
        self.needed: dict[Corner, int] = {self.end: 0}
        waiting = [ORIGIN]
        while waiting:
            corner = waiting.pop()
            if corner not in self.clash and corner != self.end:
                clash = self.clash[corner] = self._first_clash(corner)
                waiting += self.choices(corner)
                if effort:
                    operations_passed = sum(clash or self.end) - sum(corner)
                    effort.spend(_STEPS_PER_CORNER + operations_passed)
        for corner in sorted(self.clash, reverse=True):
            self.needed[corner] = min(self.through(corner, to) for to in self.choices(corner))

    @property
    def length(self) -> int:
        return self.needed[ORIGIN]

    def point(self, corner: Corner) -> Point:
        return self.xs[corner[0]], self.ys[corner[1]]

    def choices(self, corner: Corner) -> tuple[Corner, ...]:
        """The next corner if the first job goes first and if the second does, or just the end."""
        clash = self.clash[corner]
        if clash is None:
            return (self.end,)
        return (clash[0] + 1, clash[1]), (clash[0], clash[1] + 1)

    def duration(self, corner: Corner, to: Corner) -> int:
        return max(self.xs[to[0]] - self.xs[corner[0]], self.ys[to[1]] - self.ys[corner[1]])

    def through(self, corner: Corner, to: Corner) -> int:
        """The time still needed from `corner` by way of `to`."""
        return self.duration(corner, to) + self.needed[to]

    def best_choice(self, corner: Corner) -> Corner:
        """On a tie the first job goes first."""
        return min(self.choices(corner), key=lambda to: self.through(corner, to))

    def best_corners(self) -> list[Corner]:
        corners = [ORIGIN]
        while corners[-1] != self.end:
            corners.append(self.best_choice(corners[-1]))
        return corners

    def leg(self, corner: Corner, to: Corner) -> tuple[Point, ...]:
        """Diagonal while both jobs run, then straight while one waits."""
        (x, y), (to_x, to_y) = self.point(corner), self.point(to)
        both = min(to_x - x, to_y - y)
        return tuple(dict.fromkeys([(x, y), (x + both, y + both), (to_x, to_y)]))

    def starts(self) -> tuple[list[int], list[int]]:
        """When each job's operations start along the best way."""
        first: list[int] = []
        second: list[int] = []
        for u, v in self.best_corners()[1:]:
            corner = len(first), len(second)
            now = self.length - self.needed[corner]
            x, y = self.point(corner)
            first += [now + done - x for done in self.xs[corner[0] : u]]
            second += [now + done - y for done in self.ys[corner[1] : v]]
        return first, second

    def diagram(self, caption: str = "", *, marked: bool = False) -> AkersDiagram:
        path = _trace(self.starts(), (self.xs, self.ys))
        return AkersDiagram(self.jobs, path, marked=marked, caption=caption)

    def _first_clash(self, corner: Corner) -> Corner | None:
        xs, ys, (first, second) = self.xs, self.ys, self.routes
        i, j = corner
        shift = xs[i] - ys[j]
        while i < len(first) and j < len(second):
            if first[i] == second[j] and xs[i] < ys[j + 1] + shift and ys[j] + shift < xs[i + 1]:
                return i, j
            if xs[i + 1] <= ys[j + 1] + shift:
                i += 1
            else:
                j += 1
        return None


def akers_diagram(problem: Routed, first: int, second: int) -> AkersDiagram:
    """The shortest path for any two jobs of a shop, as if only they and their times counted."""
    plane = Plane(problem, first, second)
    return plane.diagram(
        f"Alone in the shop, jobs {problem.job_name(first)} and {problem.job_name(second)} "
        f"need {problem.show_time(plane.length)}."
    )


def akers_path(problem: Routed, schedule: Schedule, first: int, second: int) -> tuple[Point, ...]:
    """The corners of the path that `schedule` takes in the plane of two jobs."""
    return _trace(
        [schedule.starts[job] for job in (first, second)],
        [list(accumulate(problem.times[job], initial=0)) for job in (first, second)],
    )


def _trace(starts: Sequence[Sequence[int]], sums: Sequence[Sequence[int]]) -> tuple[Point, ...]:
    def work_done(axis: int, moment: int) -> int:
        step = bisect_right(starts[axis], moment) - 1
        if step < 0:
            return 0
        return min(sums[axis][step] + moment - starts[axis][step], sums[axis][step + 1])

    moments = {
        start + passed
        for begins, done in zip(starts, sums, strict=True)
        for step, start in enumerate(begins)
        for passed in (0, done[step + 1] - done[step])
    }
    return _bends((work_done(0, moment), work_done(1, moment)) for moment in sorted(moments))


def _bends(points: Iterable[Point]) -> tuple[Point, ...]:
    path: list[Point] = []
    for x, y in dict.fromkeys(points):
        if len(path) > 1:
            (x0, y0), (x1, y1) = path[-2:]
            if (x1 - x0) * (y - y1) == (y1 - y0) * (x - x1):
                path.pop()
        path.append((x, y))
    return tuple(path)
