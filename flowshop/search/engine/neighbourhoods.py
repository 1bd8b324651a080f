"""Which part of a schedule to free, and the Booleans that keep the rest in order."""

from collections.abc import Callable, Iterable
from itertools import islice, pairwise
from math import ceil
from random import Random

from flowshop.model.schedule import Schedule
from flowshop.search.engine.engine import Engine

FIRST_SIZE = 20
LEAST_SIZE = 4
GROWTH = 1.06
"""A kind's size grows by this when it is exhausted, and shrinks by it when it runs out of time."""


class Neighbourhoods:
    def __init__(self, engine: Engine, random: Random) -> None:
        self._engine, self._random = engine, random
        self._encoding, self._problem = engine.encoding, engine.encoding.problem
        self._kinds: list[Callable[[], Iterable[int]]] = [self._window, self._jobs, self._queues]
        planned = sum(not task.begun for task in self._problem.tasks)
        self._sizes = [float(min(FIRST_SIZE, planned))] * len(self._kinds)
        self._kind = 0
        pools = self._encoding.model.pools
        self._places = [{h.task: place for place, h in enumerate(pool.holders)} for pool in pools]

    def centre_on(self, schedule: Schedule) -> None:
        problem = self._problem
        self._listing = listing = self._engine.guide(schedule)
        self._choices = {task: self._engine.choices(listing, [task]) for task in listing.sequence}
        lines = [
            (k, unit, q) for k, units in enumerate(schedule.queues) for unit, q in enumerate(units)
        ]
        for job, walk in schedule.walks.items():
            lines.append((problem.open_routes[job], 0, tuple((job, step) for step in walk)))
        self._chains = []
        for resource, unit, queue in lines:
            key = resource, unit if problem.resources[resource].changeovers else 0
            tasks = [task for task in map(problem.task_of, queue) if task in self._choices]
            if tasks and key in self._encoding.pool_of:
                self._chains.append((self._encoding.pool_of[key], tasks))

    def draw(self) -> list[int]:
        self._kind = self._random.randrange(len(self._kinds))
        free = set(islice(self._kinds[self._kind](), int(self._sizes[self._kind])))
        kept = [b for task, booleans in self._choices.items() if task not in free for b in booleans]
        for pool, tasks in self._chains:
            before, place = self._encoding.model.pools[pool].before, self._places[pool]
            assert before is not None
            places = [place[task] for task in tasks if task not in free]
            kept += [before[first][second] for first, second in pairwise(places)]
        return list(dict.fromkeys(kept))

    def learn(self, *, was_exhausted: bool, has_gained: bool) -> None:
        if not has_gained:
            size = self._sizes[self._kind] * (GROWTH if was_exhausted else 1 / GROWTH)
            self._sizes[self._kind] = min(max(LEAST_SIZE, size), len(self._choices))

    def _window(self) -> Iterable[int]:
        """Tasks that start one after another."""
        sequence, size = self._listing.sequence, int(self._sizes[self._kind])
        first = self._random.randint(-size // 4, len(sequence) - 3 * size // 4)
        return sequence[max(0, min(first, len(sequence) - size)) :]

    def _jobs(self) -> Iterable[int]:
        """Whole jobs: any, or those that have a task near some moment."""
        sequence, visits = self._listing.sequence, self._problem.visits
        count = ceil(self._sizes[self._kind] * self._problem.job_count / len(sequence))
        spread = self._random.choice([len(sequence), count, 4 * count])
        first = self._random.randrange(max(1, len(sequence) - spread + 1))
        near = list(dict.fromkeys(visits[task][0] for task in sequence[first : first + spread]))
        jobs = self._random.sample(near, min(count, len(near)))
        return (task for job in jobs for task in self._problem.tasks_of(job))

    def _queues(self) -> Iterable[int]:
        """A few whole queues, from some moment on in both directions."""
        count = self._random.randint(1, max(1, min(len(self._chains), 4)))
        chains = self._random.sample(self._chains, len(self._chains))
        tasks: list[int] = []
        for number, (_, queue) in enumerate(chains):
            if number < count or len(tasks) < self._sizes[self._kind]:
                tasks += queue
        start = self._listing.start
        moment = start[self._random.choice(self._listing.sequence)]
        return sorted(dict.fromkeys(tasks), key=lambda task: abs(start[task] - moment))
