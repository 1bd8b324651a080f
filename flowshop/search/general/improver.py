"""Drives the annealers in ever longer rounds: whole jobs first, then single operations."""

from collections.abc import Callable, Sequence
from functools import cached_property
from math import sqrt
from random import Random
from typing import NamedTuple, cast

from flowshop.model.precedence import respecting
from flowshop.search.general.annealer import Annealer
from flowshop.search.general.late_annealer import LateJobsAnnealer
from flowshop.search.general.layout import COUNT, HUGE, PEAK, SUM, Layout, Listing
from flowshop.search.general.loading import load_job_annealer, load_operation_annealer
from flowshop.search.general.operation_annealer import OperationAnnealer
from flowshop.search.general.prices import Pricer
from flowshop.search.general.starts import starting_orders
from flowshop.search.incumbent import Incumbent, Plan, Search
from flowshop.wasm import slowdown

STEP_WORK = 4_000_000
FIRST_ROUND_WORK = 4000  # per operation
FULL_HEAT_WORK = 200  # per operation and item of the sequence; with less, heat only does harm
STUCK_WORK = 1000  # likewise; a round this long that finds nothing calls for a fresh start
MOST_JOB_SHARE = 0.4
LEAST_JOB_SHARE = 0.05
STAGES = 8
LARGE = 3000  # operations, which Python takes a good part of a step to make a plan of
CACHED = 30_000  # operations; with more, the same work takes several times as long


class Cooling(NamedTuple):
    temperature: float  # at first, in units of a mean job's cost
    hot: float  # the share of the tries that go uphill, at first
    cold: float  # and at last


JOB_COOLING = {
    PEAK: Cooling(0.1, 0.02, 0.002),
    SUM: Cooling(2.0, 0.15, 0.01),
    COUNT: Cooling(0.1, 0.0006, 0.00006),
}
OPERATION_COOLING = {
    PEAK: Cooling(0.2, 0.05, 0.004),
    SUM: Cooling(1.0, 0.04, 0.002),
    COUNT: Cooling(0.05, 0.005, 0.005),
}


class Improver:
    def __init__(
        self, layout: Layout, best: Incumbent, seed: int, pricer: Pricer | None = None
    ) -> None:
        self._layout, self._best, self._seed = layout, best, seed
        self._pricer = pricer
        self._jobs = load_job_annealer(layout, seed)
        self._mean_time = max(1.0, sum(layout.time) / layout.operations)
        self._mean_weight = sum(layout.weight) / len(layout.weight)
        self._random = Random(seed)
        self._job_share = MOST_JOB_SHARE
        self._polish_gain = HUGE  # what moving operations last took off a schedule of whole jobs
        self._offered: tuple[Plan, Listing] | None = None

    def run(self) -> Search:
        yield from self._start()
        layout, best = self._layout, self._best
        items = layout.problem.job_count if layout.problem.same_order else layout.operations
        work = FIRST_ROUND_WORK * layout.operations
        while True:
            cost = best.cost
            if best.plan.order is not None and best.cost < self._jobs.best_cost:
                self._take_order(best.plan.order, insisting=True)
            yield from self._round(work, afresh=False)
            if best.cost == cost and work > STUCK_WORK * layout.operations * items:
                for _ in range(2):
                    self._take_order(self._random_order(), insisting=False)
                    yield from self._round(work // 2, afresh=True)
            work *= 2

    @cached_property
    def _operations(self) -> OperationAnnealer:
        return load_operation_annealer(self._layout, self._seed)

    def _start(self) -> Search:
        tried = []
        for order in starting_orders(self._layout):
            tried.append((self._take_order(order, insisting=False), order))
            if self._layout.operations > LARGE:
                yield
        self._take_order(min(tried)[1], insisting=False)
        yield
        self._report_jobs()
        yield

    def _take_order(self, order: Sequence[int], *, insisting: bool) -> int:
        self._jobs.best_sequence[:] = order
        self._jobs.best_insists[:] = [insisting] * len(order)
        return self._jobs.restart()

    def _random_order(self) -> list[int]:
        problem = self._layout.problem
        order = sorted(range(problem.job_count), key=lambda _: self._random.random())
        return respecting(order, problem.arcs)

    def _round(self, work: int, *, afresh: bool) -> Search:
        """Polishes the new job order if that promises a new best, and else the best schedule."""
        best, jobs = self._best, self._jobs
        if self._layout.problem.same_order:
            yield from self._anneal_jobs(work)
            return
        job_work, job_cost = int(work * self._job_share), jobs.best_cost
        yield from self._anneal_jobs(job_work)
        promising = jobs.best_cost < min(job_cost, best.cost + self._polish_gain)
        self._job_share = MOST_JOB_SHARE if promising else max(LEAST_JOB_SHARE, self._job_share / 2)
        if promising or afresh:
            yield from self._anneal_operations(self._listing_of_jobs(), work - job_work)
            self._polish_gain = jobs.best_cost - self._operations.best_cost
        else:
            yield from self._anneal_operations(self._listing_of_best(), work - job_work)

    def _anneal_jobs(self, work: int) -> Search:
        jobs, shape = self._jobs, self._layout.shape
        jobs.restart()
        scale = self._mean_weight * (1 if shape == COUNT else self._mean_time)
        return self._cool(jobs, jobs.jobs, JOB_COOLING[shape], scale, work, self._report_jobs)

    def _anneal_operations(self, listing: Listing, work: int) -> Search:
        shape, count = self._layout.shape, self._layout.operations
        yield  # A large shop's listing has taken a step's time to make.
        self._take_listing(listing)
        if self._pricer and self._pricer.guides:
            cast(LateJobsAnnealer, self._operations).worth[:] = self._pricer.worths()
        scale = self._mean_time * (self._mean_weight if shape == SUM else 1)
        cooling = OPERATION_COOLING[shape]
        yield from self._cool(
            self._operations, count, cooling, scale, work, self._report_operations
        )

    def _cool(
        self,
        annealer: Annealer,
        items: int,
        cooling: Cooling,
        scale: float,
        work: int,
        report: Callable[[], None],
    ) -> Search:
        operations, best = self._layout.operations, self._best
        heat = min(1.0, work / (FULL_HEAT_WORK * operations * items))
        annealer.temperature = sqrt(heat) * cooling.temperature * scale
        steps = 1 + work * min(1 + operations // CACHED, 6) * slowdown() // STEP_WORK
        stages = max(1, STAGES // steps)
        for step in range(steps):
            for stage in range(step * stages, (step + 1) * stages):
                fall = (cooling.cold / cooling.hot) ** ((stage + 1) / (steps * stages))
                annealer.anneal(work // (steps * stages), heat * cooling.hot * fall)
                best.work += annealer.work
            is_due = (steps - 1 - step) % (1 + operations // LARGE) == 0
            if is_due and annealer.best_cost < best.cost:
                report()
            yield

    def _report_jobs(self) -> None:
        if self._layout.problem.same_order:
            cost = self._jobs.lay_out_best()
            self._best.offer(Plan(order=tuple(self._jobs.kept[:])), cost)
            self._jobs.clear_best()
        else:
            # Filling a gap can shorten a changeover, so only timing it afresh gives the cost.
            self._take_listing(self._listing_of_jobs())
            self._report_operations()

    def _report_operations(self) -> None:
        annealer = self._operations
        if annealer.best_cost < self._best.cost:
            listing = Listing(annealer.best_sequence[:], annealer.best_unit[:])
            self._offered = self._layout.plan(listing), listing
            self._best.offer(self._offered[0], annealer.best_cost)

    def _take_listing(self, listing: Listing) -> None:
        self._operations.best_sequence[:], self._operations.best_unit[:] = listing
        self._operations.restart()

    def _listing_of_jobs(self) -> Listing:
        layout, jobs = self._layout, self._jobs
        jobs.lay_out_best()
        sequence = [op for job in jobs.kept[:] for op in layout.operations_of(job)]
        starts = [end - time for end, time in zip(jobs.end[:], layout.time, strict=False)]
        unit = jobs.unit[: layout.operations]
        jobs.clear_best()
        return Listing(sorted(sequence, key=starts.__getitem__), unit)

    def _listing_of_best(self) -> Listing:
        if self._offered and self._offered[0] is self._best.plan:
            return self._offered[1]
        return self._layout.listing(self._best.plan)
