"""Random shops in small whole numbers, and the small changes that spoil a rule's condition."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import permutations
from random import Random
from string import ascii_uppercase
from typing import Any

from flowshop.model.errors import CycleError
from flowshop.model.job import Job
from flowshop.model.operation import Operation
from flowshop.model.shop import Objective, Shop

Draw = Callable[[Random, int], Shop]
Spoiler = Callable[[Shop], Iterable[Shop]]

_LONGEST = 9
"""Times have one digit, so that a student can add them up by hand."""


def _shop(routes: Iterable[Iterable[tuple[int, int]]], objective: Objective = "makespan") -> Shop:
    """Routes list (machine, time), and count machines from 0."""
    jobs = (
        Job(name, tuple(Operation(f"M{machine + 1}", time) for machine, time in route))
        for name, route in zip(ascii_uppercase, routes, strict=False)
    )
    return Shop(tuple(jobs), objective=objective)


def _line(rows: Iterable[Iterable[int]], objective: Objective = "makespan") -> Shop:
    return _shop(map(enumerate, rows), objective)


def _times(rng: Random, count: int, least: int = 1, most: int = _LONGEST) -> list[int]:
    return [rng.randint(least, most) for _ in range(count)]


def _each_job(shop: Shop, field: str, values: Iterable[Any]) -> Shop:
    pairs = zip(shop.jobs, values, strict=True)
    return replace(shop, jobs=tuple(replace(job, **{field: value}) for job, value in pairs))


def _first_step(job: Job, **fields: Any) -> tuple[Operation, ...]:
    return replace(job.operations[0], **fields), *job.operations[1:]


def line(machines: int) -> Draw:
    return lambda rng, jobs: _line(_times(rng, machines) for _ in range(jobs))


def due(objective: Objective) -> Draw:
    def draw(rng: Random, jobs: int) -> Shop:
        times = _times(rng, jobs)
        dues = [rng.randint(time, max(time, sum(times) * 4 // 5)) for time in times]
        return _each_job(_line(([time] for time in times), objective), "due", dues)

    return draw


def arrivals(rng: Random, jobs: int) -> Shop:
    releases = [0, *rng.sample(range(1, 4 * jobs), jobs - 1)]
    return _each_job(line(1)(rng, jobs), "release", rng.sample(releases, jobs))


def weighted(rng: Random, jobs: int) -> Shop:
    shop = replace(line(1)(rng, jobs), objective="total-completion")
    return _each_job(shop, "weight", _times(rng, jobs, most=5))


def _with_forest(rng: Random, shop: Shop) -> Shop:
    names = [job.name for job in shop.jobs]
    ranking = rng.sample(names, len(names))
    followers = rng.sample(range(1, len(names)), (len(names) + 1) // 2)
    after = {ranking[rank]: (rng.choice(ranking[:rank]),) for rank in followers}
    return _each_job(shop, "after", (after.get(name, ()) for name in names))


def due_with_after(rng: Random, jobs: int) -> Shop:
    return _with_forest(rng, due("max-lateness")(rng, jobs))


def forest(rng: Random, jobs: int) -> Shop:
    return _with_forest(rng, line(2)(rng, jobs))


def series_parallel(rng: Random, jobs: int) -> Shop:
    """One job, two side by side and, from five jobs on, one after both. The others are free."""
    shop = line(2)(rng, jobs)
    first, one, other, *rest = rng.sample([job.name for job in shop.jobs], jobs)
    after = {one: (first,), other: (first,)} | dict.fromkeys(rest[1:2], (one, other))
    return _each_job(shop, "after", (after.get(job.name, ()) for job in shop.jobs))


def light_middle(rng: Random, jobs: int) -> Shop:
    rows = [[rng.randint(4, 9), rng.randint(1, 4), rng.randint(2, 9)] for _ in range(jobs)]
    direction = rng.choice([1, -1])
    return _line(row[::direction] for row in rows)


def heavy_middle(rng: Random, jobs: int) -> Shop:
    return _line([rng.randint(1, 5), rng.randint(5, 9), rng.randint(1, 5)] for _ in range(jobs))


def ordered_three(rng: Random, jobs: int) -> Shop:
    """Theorem 3, case 1: a and b rise, and b + c falls."""
    a, b, sums = (sorted(_times(rng, jobs, *span)) for span in ((1, 5), (5, 9), (10, 14)))
    rows = [[x, y, total - y] for x, y, total in zip(a, b, reversed(sums), strict=True)]
    return _line(rng.sample(rows, jobs))


def constant(objective: Objective) -> Draw:
    return lambda rng, jobs: _line(([time] * 3 for time in _times(rng, jobs)), objective)


def nested(rng: Random, jobs: int) -> Shop:
    """Rising and falling jobs on four machines, whose profiles do not cross."""
    rows = []
    for direction, count in ((1, jobs // 2), (-1, jobs - jobs // 2)):
        profiles = (sorted(_times(rng, 4)) for _ in range(count))
        columns = map(sorted, zip(*profiles, strict=True))
        rows += [row[::direction] for row in zip(*columns, strict=True)]
    return _line(rng.sample(rows, jobs))


def lags(rng: Random, jobs: int) -> Shop:
    shop = line(2)(rng, jobs)
    steps = (_first_step(job, lag=rng.randint(0, 6)) for job in shop.jobs)
    return _each_job(shop, "operations", steps)


def no_wait(rng: Random, jobs: int) -> Shop:
    shop = line(2)(rng, jobs)
    return _each_job(shop, "operations", (_first_step(job, max_wait=0) for job in shop.jobs))


def open_shop(rng: Random, jobs: int) -> Shop:
    return _each_job(line(2)(rng, jobs), "any_route", [True] * jobs)


def _timed(rng: Random, routes: Iterable[Sequence[int]]) -> Shop:
    return _shop([(machine, rng.randint(1, _LONGEST)) for machine in route] for route in routes)


def two_jobs(rng: Random, size: int) -> Shop:
    """The size counts the machines here."""
    return _timed(rng, [range(size), rng.sample(range(size), size)])


def two_routes(rng: Random, jobs: int) -> Shop:
    routes = [(0, 1), (0, 1), (1, 0), (1, 0), (0,), (0, 1), (1,), (1, 0)] * jobs
    return _timed(rng, rng.sample(routes[:jobs], jobs))


def job_shop_of_three(rng: Random, jobs: int) -> Shop:
    return _timed(rng, [rng.sample(range(3), 2) for _ in range(jobs)])


def _one_job_changed(changes: Callable[[Shop, Job], Iterable[dict[str, Any]]]) -> Spoiler:
    def spoil(shop: Shop) -> Iterator[Shop]:
        for index, job in enumerate(shop.jobs):
            for fields in changes(shop, job):
                jobs = (*shop.jobs[:index], replace(job, **fields), *shop.jobs[index + 1 :])
                with suppress(CycleError):
                    yield replace(shop, jobs=jobs)

    return spoil


def _nudged(_: Shop, job: Job) -> Iterator[dict[str, Any]]:
    for place, step in enumerate(job.operations):
        for time in filter(None, (step.time - 1, step.time + 1)):
            steps = list(job.operations)
            steps[place] = replace(step, time=time)
            yield {"operations": tuple(steps)}


a_time = _one_job_changed(_nudged)
a_release = _one_job_changed(lambda _, __: ({"release": release} for release in (1, 2, 3)))
a_weight = _one_job_changed(lambda _, __: [{"weight": 2}])
a_wait = _one_job_changed(lambda _, job: [{"operations": _first_step(job, max_wait=2)}])
a_fixed_route = _one_job_changed(lambda _, __: [{"any_route": False}])
a_reversed_route = _one_job_changed(lambda _, job: [{"operations": job.operations[::-1]}])
a_return = _one_job_changed(lambda _, job: [{"operations": (*job.operations, job.operations[0])}])
an_arc = _one_job_changed(
    lambda shop, job: (
        {"after": (*job.after, other.name)}
        for other in shop.jobs
        if other.name not in (job.name, *job.after)
    )
)


def a_further_job(shop: Shop) -> Iterator[Shop]:
    for steps in permutations(shop.jobs[0].operations, 2):
        yield replace(shop, jobs=(*shop.jobs, Job(ascii_uppercase[len(shop.jobs)], steps)))
