"""The annealing as a tactic, in ever longer rounds: whole jobs first, then single tasks."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from math import sqrt
from typing import NamedTuple

from flowshop.model.precedence import respecting
from flowshop.search.anneal import stages
from flowshop.search.anneal.heat import UNSOUND
from flowshop.search.anneal.job_moves import JobMoves, load_job_moves
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.starts import starting_orders
from flowshop.search.anneal.task_moves import TaskMoves, load_task_moves
from flowshop.search.anneal.tasks import COUNT, HUGE, PEAK, SUM
from flowshop.search.incumbent import Incumbent
from flowshop.search.listing import Listing, listing_of, schedule_of
from flowshop.search.scheduler import Tactic, Team
from flowshop.search.traits import MOST_LINE_JOBS

EFFORT_PER_WORK = 2
"""The kernels count work in units of about four nanoseconds."""

FIRST_ROUND_WORK = 4000  # per task
FULL_HEAT_WORK = 200  # per task and item of the sequence; with less, heat only does harm
STUCK_WORK = 1000  # likewise; a round this long that finds nothing calls for a fresh start
TEMPERATURES = 8  # the fewest in a round
LARGE = 3000  # tasks, whose schedule takes Python a good part of a step to fetch
CACHED = 30_000  # tasks; with more, the same work takes several times as long


class JobShares(NamedTuple):
    """Of a round: while moving whole jobs pays, and at the least."""

    most: float
    least: float


JOB_SHARES, STAGE_SHARES = JobShares(0.4, 0.05), JobShares(0.85, 0.6)


class Cooling(NamedTuple):
    temperature: float  # at first, in units of a mean job's cost
    hot: float  # the share of the tries that go uphill, at first
    cold: float  # and at last


JOB_COOLING = {
    PEAK: Cooling(0.1, 0.02, 0.002),
    SUM: Cooling(2.0, 0.15, 0.01),
    COUNT: Cooling(0.1, 0.0006, 0.00006),
}
BLURRED_COOLING = Cooling(0.03 * stages.FINENESS, 0.03, 0.003)
TASK_COOLING = {
    PEAK: Cooling(0.2, 0.04, 0.002),
    SUM: Cooling(1.0, 0.04, 0.002),
    COUNT: Cooling(0.05, 0.005, 0.005),
}


class Annealing:
    """`worths`, if given, tells which jobs are best had on time, as well as is known by then."""

    def __init__(
        self,
        team: Team,
        best: Incumbent,
        layout: Layout,
        worths: Callable[[], Sequence[float]] | None = None,
    ) -> None:
        self._team, self._best, self._layout, self._worths = team, best, layout, worths
        self._size = len(layout.planned)
        self._mean_time = max(1.0, sum(layout.times) / max(1, self._size))
        self._mean_weight = sum(layout.weight) / len(layout.weight)
        is_short = layout.problem.job_count <= MOST_LINE_JOBS
        self._has_stages = is_short and stages.handles(layout)
        self._job_shares = STAGE_SHARES if self._has_stages else JOB_SHARES
        self._job_share = self._job_shares.most
        self._polish_gain = HUGE  # what moving tasks last took off a schedule of whole jobs
        self._offered: tuple[object, Listing] | None = None

    def tactic(self) -> Tactic:
        yield from self._start()
        best, problem = self._best, self._layout.problem
        items = problem.job_count if problem.same_order else self._size
        work = FIRST_ROUND_WORK * self._size
        while True:
            cost = best.cost
            if problem.same_order and best.cost < self._jobs.best_rank:
                self._take_order(best.order or best.schedule.common_order or (), insisting=True)
            yield from self._round(work, afresh=False)
            if best.cost == cost and work > STUCK_WORK * self._size * items:
                for _ in range(2):
                    self._take_order(self._random_order(), insisting=False)
                    yield from self._round(work // 2, afresh=True)
            work *= 2

    @cached_property
    def _jobs(self) -> JobMoves:
        load = stages.load_stage_moves if self._has_stages else load_job_moves
        return load(self._layout, self._team.new_seed())

    @cached_property
    def _tasks(self) -> TaskMoves:
        return load_task_moves(self._layout, self._team.new_seed())

    def _start(self) -> Tactic:
        tried = []
        for order in starting_orders(self._layout):
            tried.append((self._take_order(order, insisting=False), order))
            if self._size > LARGE:
                yield 1.0
        self._take_order(min(tried)[1], insisting=False)
        self._report_jobs()
        yield 1.0

    def _take_order(self, order: Sequence[int], *, insisting: bool) -> int:
        self._jobs.best_sequence[:] = order
        self._jobs.best_insists[:] = [insisting] * len(order)
        return self._jobs.restart()

    def _random_order(self) -> list[int]:
        problem = self._layout.problem
        order = self._team.random.sample(range(problem.job_count), problem.job_count)
        return respecting(order, problem.job_arcs)

    def _round(self, work: int, *, afresh: bool) -> Tactic:
        """Polishes the new job order if that promises a new best, and else the best schedule."""
        best, jobs = self._best, self._jobs
        if self._layout.problem.same_order:
            yield from self._anneal_jobs(work)
            return
        job_work, before = int(work * self._job_share), jobs.best_rank
        yield from self._anneal_jobs(job_work)
        promising = jobs.best_rank < min(before, best.cost + self._polish_gain)
        most, least = self._job_shares
        self._job_share = most if promising else max(least, self._job_share / 2)
        if promising or afresh or not best.found:
            yield from self._anneal_tasks(self._lay_out_jobs()[1], work - job_work)
            self._polish_gain = max(0, jobs.best_rank - self._tasks.list.best_rank)
        else:
            yield from self._anneal_tasks(self._listing_of_best(), work - job_work)

    def _anneal_jobs(self, work: int) -> Tactic:
        jobs, shape = self._jobs, self._layout.shape
        jobs.restart()
        scale = self._mean_weight * (1 if shape == COUNT else self._mean_time)
        cooling = BLURRED_COOLING if self._has_stages and shape == PEAK else JOB_COOLING[shape]
        return self._cool(jobs, jobs.count, cooling, scale, work, self._report_jobs)

    def _anneal_tasks(self, listing: Listing, work: int) -> Tactic:
        shape, tasks = self._layout.shape, self._tasks
        if self._size > LARGE:
            yield 1.0
        tasks.list.best_sequence[:] = listing.sequence
        tasks.list.best_mode[:], tasks.list.best_unit[:] = self._layout.modes_and_units(listing)
        tasks.restart()
        if self._worths:
            tasks.wanted.worth[:] = self._worths()
        scale = self._mean_time * (self._mean_weight if shape == SUM else 1)
        yield from self._cool(
            tasks, self._size, TASK_COOLING[shape], scale, work, self._report_tasks
        )

    def _cool(
        self,
        moves: JobMoves | TaskMoves,
        items: int,
        cooling: Cooling,
        scale: float,
        work: int,
        report: Callable[[], None],
    ) -> Tactic:
        heat = min(1.0, work / (FULL_HEAT_WORK * self._size * items))
        moves.heat.temperature = sqrt(heat) * cooling.temperature * scale
        slowness = min(1 + self._size // CACHED, 6)
        steps = 1 + work * EFFORT_PER_WORK * slowness // self._team.full_effort
        levels = max(1, TEMPERATURES // steps)
        for step in range(steps):
            for level in range(step * levels, (step + 1) * levels):
                fall = (cooling.cold / cooling.hot) ** ((level + 1) / (steps * levels))
                moves.anneal(work // (steps * levels), heat * cooling.hot * fall)
                self._team.spend(EFFORT_PER_WORK * slowness * moves.tasks.work)
            if (steps - 1 - step) % (1 + self._size // LARGE) == 0:
                report()
            yield 1.0

    def _report_jobs(self) -> None:
        if self._jobs.best_rank < min(self._best.cost, UNSOUND // 2):
            self._offer(*self._lay_out_jobs())

    def _report_tasks(self) -> None:
        best = self._tasks.list
        if best.best_rank < min(self._best.cost, UNSOUND // 2):
            start = best.best_start[:]
            sequence = sorted(best.best_sequence[:], key=start.__getitem__)
            listing = self._layout.listing_from(
                sequence, best.best_mode[:], best.best_unit[:], start
            )
            self._offer(best.best_rank, listing)

    def _offer(self, cost: int | None, listing: Listing) -> None:
        if cost is not None and cost < self._best.cost:
            self._best.offer(cost, partial(schedule_of, self._layout.problem, listing))
            self._offered = self._best.make, listing

    def _lay_out_jobs(self) -> tuple[int | None, Listing]:
        """The best order's cost, or None if it has a breach, and its tasks."""
        jobs = self._jobs
        cost = jobs.lay_out_best()
        is_sound = jobs.board.breach() == 0
        listing = self._layout.listing(jobs.tasks, jobs.board.listed[: self._size])
        jobs.clear()
        return cost if is_sound else None, listing

    def _listing_of_best(self) -> Listing:
        if self._offered and self._offered[0] is self._best.make:
            return self._offered[1]
        return listing_of(self._layout.problem, self._best.schedule)
