"""A bound on the sum objectives, from what the kernel in `prices.py` makes of a problem."""

from functools import cached_property
from math import ceil
from typing import NamedTuple

from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import COUNT, PEAK
from flowshop.search.arrays import offsets
from flowshop.search.bounds import Group, groups, sure_links, unhindered
from flowshop.search.incumbent import Incumbent
from flowshop.search.prices import NEVER, SPLIT, Prices
from flowshop.search.scheduler import Tactic, Team
from flowshop.wasm import Zeros, load, slowdown

MOST_OPERATIONS = 10_000
MOST_CELLS = 3_000_000  # operations times slots
MOST_GROUPS_PER_TASK = 2  # the busiest; a third seldom holds it up

# Slots for an operation of mean length.
MOST_SLOTS = 50  # more would add little
LEAST_SLOTS = 2

SHARE = 0.7
GUIDING_SHARE = 1.0

FIRST_STRIDE = 0.1
FIRST_TRIALS, TRIALS = 300, 150  # at the first grain, and at each finer one


class Claim(NamedTuple):
    row: int
    opens: int
    closes: int
    amount: int


class Pricing:
    """It `guides` where its `worths` serve the search for late jobs. Changeovers mislead them."""

    def __init__(self, layout: Layout, best: Incumbent) -> None:
        self._layout, self._best = layout, best
        problem, count = layout.problem, len(layout.job)
        self.applies = layout.shape != PEAK and not problem.due_hours and count <= MOST_OPERATIONS
        self.guides = False
        if not self.applies:
            return
        self._alone = unhindered(problem)
        span = ceil(max(layout.loads)) + max(self._alone.completions)
        if layout.shape == COUNT:
            span = max(0, min(span, max(layout.due)))
        mean_time = sum(layout.times) // count
        cells = span * (count + problem.machine_count + len(self.links)) * slowdown()
        self.grain = max(mean_time // MOST_SLOTS, 1 + cells // MOST_CELLS)
        self._first_grain = self.grain
        while SPLIT * self._first_grain * LEAST_SLOTS <= mean_time:
            self._first_grain *= SPLIT
        self._span = self._first_grain * (1 + span // self._first_grain)
        self.slots = self._span // self.grain
        self.applies = self.grain <= max(1, mean_time // LEAST_SLOTS)
        is_free = not problem.same_order and not any(each.changeovers for each in problem.resources)
        self.guides = self.applies and is_free and layout.shape == COUNT

    def tactic(self, team: Team) -> Tactic:
        best = self._best
        while not best.found:
            yield SHARE
        prices, until = self._prices, FIRST_TRIALS
        while prices.trials < until or prices.grain > self.grain:
            if prices.trials >= until:
                prices.refine()
                until = prices.trials + TRIALS
            prices.improve(team.effort, float(best.cost))
            team.spend(prices.work)
            if prices.grain == self.grain:
                best.raise_bound(ceil(prices.bound))
            yield GUIDING_SHARE if self.guides else SHARE

    def worths(self) -> list[float]:
        """High for the jobs that weigh most for what it takes to have them on time."""
        worths = []
        for job, weight in enumerate(self._layout.weight):
            fee = max(0.0, self._prices.quote(job, NEVER))
            worths.append((weight / (fee + weight / 20)) ** 2 if weight and fee < NEVER else 0.0)
        return worths

    def quotes(self) -> list[list[float]]:
        """The prices of each of the `groups`, and then of each of the `links`."""
        prices, row = self._prices.price[:], self.slots + 1
        return [prices[first : first + self.slots] for first in range(0, len(prices), row)]

    @cached_property
    def groups(self) -> list[Group]:
        """Each with only the tasks that pay for it, as it is among the busiest that they need."""
        needed = groups(self._layout.problem)
        left = dict.fromkeys(self._chained, MOST_GROUPS_PER_TASK)
        priced = []
        for group in sorted(needed, key=lambda each: -sum(each.work.values()) / each.capacity):
            work = {task: ticks for task, ticks in group.work.items() if ticks and left.get(task)}
            for task in work:
                left[task] -= 1
            if work:
                priced.append(Group(group.resources, group.capacity, group.hours, work))
        return priced

    @cached_property
    def links(self) -> list[tuple[int, int]]:
        """The pairs of tasks in two jobs' chains, of which the first must end before the second.

        More of them than tasks would cost more in coarser slots than they add.
        """
        layout, chained = self._layout, set(self._chained)
        between = (link for link in sure_links(layout.problem) if link.reason != "route")
        pairs = dict.fromkeys(link[:2] for link in between if chained.issuperset(link[:2]))
        return list(pairs)[: len(chained)]

    @cached_property
    def _prices(self) -> Prices:
        layout, alone, chains, row = self._layout, self._alone, self._chains, self.slots + 1
        claims = [self._claims[task] for task in self._chained]
        flat = [claim for own in claims for claim in own]
        capacities = [group.capacity for group in self.groups]
        cells = Zeros((len(self.groups) + len(self.links)) * row)
        first_row = self._span // self._first_grain + 1
        priced = len(self.groups) * first_row
        # From prices of 0, which any job can dodge, no single step leads uphill.
        price = (self._best.cost if self._best.found else 1) / (sum(capacities, 1) * first_row)
        return load(
            Prices,
            jobs=len(chains),
            rows=len(self.groups) + len(self.links),
            slots=first_row - 1,
            grain=self._first_grain,
            counts_late_jobs=layout.shape == COUNT,
            operations_from=offsets(chains),
            release=[alone.starts[c[0]] if c else self._span for c in chains],
            soonest=[min(end, layout.never) for end in alone.completions],
            last_time=[layout.times[c[-1]] if c else -self._span for c in chains],
            due=layout.due,
            weight=layout.weight,
            wait=[layout.times[task] + self._gaps.get(task + 1, 0) for task in self._chained],
            claims_from=offsets(claims),
            **{name: [getattr(claim, name) for claim in flat] for name in Claim._fields},
            capacity=capacities + [1] * len(self.links),
            finest_grain=self.grain,
            stride=FIRST_STRIDE,
            bound=-NEVER,
            price=[price] * priced + [0.0] * (cells.length - priced),
            fees=Zeros(row),
            wide=False,
            **dict.fromkeys(("trial", "paid", "arrivals", "excess"), cells),
            **dict.fromkeys(("least", "choice"), Zeros((1 + max(map(len, chains))) * row)),
        )

    @cached_property
    def _claims(self) -> list[list[Claim]]:
        """By task. A link is a row with room for one: its source claims all the time until the
        target may start, and its target all the time from its start on."""
        times = self._layout.times
        claims: list[list[Claim]] = [[] for _ in times]
        for row, group in enumerate(self.groups):
            for task, work in group.work.items():
                claims[task].append(Claim(row, 0, times[task], work // times[task]))
        for row, (source, target) in enumerate(self.links, len(self.groups)):
            claims[source].append(Claim(row, -self._span, times[source], 1))
            claims[target].append(Claim(row, 0, self._span, 1))
        return claims

    @cached_property
    def _chains(self) -> list[range]:
        """By job, the last run of its tasks that surely follow each other. Others are left out."""
        problem, chains = self._layout.problem, []
        for job in range(problem.job_count):
            first = stop = problem.first_tasks[job + 1]
            if job not in problem.open_routes and not problem.tasks[stop - 1].begun:
                first -= 1
                while first in self._gaps and not problem.tasks[first - 1].begun:
                    first -= 1
            chains.append(range(first, stop))
        return chains

    @cached_property
    def _chained(self) -> list[int]:
        return [task for chain in self._chains for task in chain]

    @cached_property
    def _gaps(self) -> dict[int, int]:
        """By task, the least wait after the one before it, where it follows that one's end."""
        return {
            link.target: link.legs[0].ticks if link.legs else 0
            for link in self._layout.problem.links
            if link.is_step and link.target == link.source + 1
        }
