"""Drives the annealers in ever longer rounds: whole jobs first, then single operations."""

from collections.abc import Callable, Iterator, Sequence
from math import log
from typing import TypeVar

from flowshop.search.general.annealer import LUCK_LEVELS, Annealer
from flowshop.search.general.job_annealer import GapFillingAnnealer, JobAnnealer, SameOrderAnnealer
from flowshop.search.general.layout import COUNT, PEAK, SUM, Layout, sources
from flowshop.search.general.operation_annealer import OperationAnnealer
from flowshop.search.general.starts import starting_orders
from flowshop.search.incumbent import Incumbent, Plan, Search
from flowshop.wasm import Zeros

# From hot to cold, in what a delay of one mean operation costs a job of mean weight.
JOB_HEAT = {PEAK: (0.2, 0.02), SUM: (1.5, 0.05), COUNT: (0.25, 0.05)}
OPERATION_HEAT = {PEAK: (0.2, 0.02), SUM: (1.0, 0.05), COUNT: (0.25, 0.05)}
JOB_SHARE = 0.4
STAGES = 8
OPERATIONS_PER_REPORT = 3000

A = TypeVar("A", bound=Annealer)


class Improver:
    def __init__(self, layout: Layout, best: Incumbent, seed: int) -> None:
        self._layout, self._best, self._seed = layout, best, seed
        problem = layout.problem
        self._mean_time = max(1.0, sum(layout.time) / layout.operations)
        self._mean_weight = sum(problem.weights) / problem.job_count

    def run(self, step_work: int) -> Search:
        layout = self._layout
        self._step_work = step_work
        self._jobs = self._load_job_annealer()
        if not layout.problem.same_order:
            self._operations = self._load_operation_annealer()
        yield from self._start()
        work = 2000 * layout.operations
        while True:
            yield from self._round(work)
            work *= 2

    def _start(self) -> Search:
        jobs, best_order, best_cost = self._jobs, [], None
        for order in starting_orders(self._layout):
            jobs.best_sequence[0 : len(order)] = order
            cost = jobs.restart()
            if best_cost is None or cost < best_cost:
                best_order, best_cost = order, cost
                self._report_jobs()
            if self._layout.operations > OPERATIONS_PER_REPORT:
                yield
        jobs.best_sequence[0 : len(best_order)] = best_order

    def _round(self, work: int) -> Search:
        layout, best, jobs = self._layout, self._best, self._jobs
        same_order = layout.problem.same_order
        if same_order and best.plan.order and best.cost < jobs.best_cost:
            jobs.best_sequence[0 : len(best.plan.order)] = best.plan.order
        jobs.restart()
        scale = self._mean_weight * (1 if layout.shape == COUNT else self._mean_time)
        share = work if same_order else int(work * JOB_SHARE)
        yield from self._cool(jobs, JOB_HEAT[layout.shape], scale, share, self._report_jobs)
        if not same_order:
            self._hand_over()
            scale = self._mean_weight * self._mean_time
            yield from self._cool(
                self._operations,
                OPERATION_HEAT[layout.shape],
                scale,
                work - share,
                self._report_operations,
            )

    def _cool(
        self,
        annealer: Annealer,
        heat: tuple[float, float],
        scale: float,
        work: int,
        report: Callable[[], None],
    ) -> Search:
        hot, cold = heat
        steps = -(-work // self._step_work)
        stages = max(STAGES, steps)
        for stage in range(stages):
            annealer.temperature = scale * hot * (cold / hot) ** (stage / (stages - 1))
            annealer.anneal(work // stages)
            self._best.work += annealer.work
            if (stage + 1) * steps // stages > stage * steps // stages:
                if annealer.best_cost < self._best.cost:
                    report()
                yield

    def _report_jobs(self) -> None:
        if self._layout.problem.same_order:
            jobs = self._jobs
            cost = jobs.lay_out_best()
            self._best.offer(Plan(order=tuple(jobs.kept[0 : jobs.jobs])), cost)
            jobs.clear_best()
        else:
            self._hand_over()
            self._report_operations()

    def _hand_over(self) -> None:
        layout, jobs, count = self._layout, self._jobs, self._layout.operations
        jobs.lay_out_best()
        sequence = [op for job in jobs.kept[0 : jobs.jobs] for op in layout.operations_of(job)]
        starts = [end - time for end, time in zip(jobs.end[0:count], layout.time, strict=True)]
        self._operations.best_sequence[0:count] = sorted(sequence, key=starts.__getitem__)
        self._operations.best_unit[0:count] = jobs.unit[0:count]
        jobs.clear_best()
        self._operations.restart()

    def _report_operations(self) -> None:
        annealer, count = self._operations, self._layout.operations
        if annealer.best_cost < self._best.cost:
            plan = self._layout.plan(annealer.best_sequence[0:count], annealer.best_unit[0:count])
            self._best.offer(plan, annealer.best_cost)

    def _load(self, kernel: type[A], length: int, **fields: int | Sequence[int] | Zeros) -> A:
        luck = [round(-LUCK_LEVELS * log((k + 0.5) / LUCK_LEVELS)) for k in range(LUCK_LEVELS)]
        fields |= dict.fromkeys(("sequence", "kept", "place", "best_sequence"), Zeros(length))
        annealer = self._layout.load(kernel, luck=luck, **fields)
        annealer.seed(self._seed)
        return annealer

    def _load_job_annealer(self) -> JobAnnealer:
        layout, problem = self._layout, self._layout.problem
        count = problem.job_count
        leaders = {before for before, _ in problem.arcs}
        fields: dict[str, int | Sequence[int] | Zeros] = dict.fromkeys(
            ("costs", "set_aside", "kept_lateness", "rest_cost", "rest_rate"), Zeros(count + 1)
        )
        fields["leads"] = [int(job in leaders) for job in range(count)]
        if problem.same_order:
            return self._load(SameOrderAnnealer, count, below_it=Zeros(count), **fields)
        rings = range(layout.operations + layout.units)
        return self._load(GapFillingAnnealer, count, behind=rings, ahead=rings, **fields)

    def _load_operation_annealer(self) -> OperationAnnealer:
        layout, problem = self._layout, self._layout.problem
        later_from, later = sources(problem.job_count, [(b, a) for a, b in problem.arcs])
        by_operation = ("kept_end", "kept_unit", "best_unit", "critical", "dragged")
        return self._load(
            OperationAnnealer,
            layout.operations,
            grace=round(2 * self._mean_time),
            last=Zeros(layout.units),
            job_stamp=Zeros(problem.job_count),
            machine_stamp=Zeros(problem.machine_count),
            later_from=later_from,
            later=later,
            **dict.fromkeys(by_operation, Zeros(layout.operations)),
        )
