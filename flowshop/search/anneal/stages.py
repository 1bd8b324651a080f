"""Kernel: annealing on the order in which jobs enter a line that has several machines to a stage.

Each later stage takes the jobs as they come, so none of its machines waits while a job does.
"""

from flowshop.search.anneal.job_moves import JobMoves, job_move_parts
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import HUGE, PEAK
from flowshop.search.elementary import Elementary
from flowshop.wasm import Fields, Ints, Zeros

OBJECTIVES = ("makespan", "max-lateness", "total-completion")

BLUR = 0.4
"""In mean times. Jobs about this close to the greatest lateness count nearly as much as it does."""

FAINTEST = -6.0  # in blurs; a job so far below it counts for nothing
FINENESS = 16  # units of a blurred energy in a tick
WORK_PER_TASK = 7


def handles(layout: Layout) -> bool:
    """All jobs pass the same stages, some with a choice, and other links stay within a stage.

    Filling gaps job by job does better for tardiness and late jobs, where urgent jobs must
    overtake, and with changeovers, where like jobs must stay together.
    """
    problem = layout.problem
    if not layout.is_plain or problem.objective not in OBJECTIVES or problem.same_order:
        return False
    steps = [step for _, step in problem.visits]
    count, tasks = max(steps) + 1, zip(problem.tasks, steps, strict=True)
    stations = {(mode.machine, step) for task, step in tasks for mode in task.modes}
    return (
        len(steps) == problem.job_count * count
        and len(stations) == len({machine for machine, _ in stations})
        and layout.units > count
        and not any(resource.changeovers for resource in problem.resources)
        and all(steps[a] == steps[b] for a, b, reason, *_ in problem.links if reason != "route")
    )


class StageMoves(JobMoves):
    """The whole plan is timed anew for each change, without the board."""

    maths: Elementary
    steps: int
    blur: float
    queue: Ints  # the jobs, in the order of the stage in hand
    arrival: Ints  # by job
    free_at: Ints  # by unit
    cost: int
    trial_energy: int

    def clear(self) -> None:
        """Nothing stays from one timing to the next."""

    def extend(self, limit: int, last_changed: int) -> bool:
        self.time_all(self.sequence)
        self.trial_energy = self.blurred_cost()
        return self.trial_energy <= limit

    def accept(self) -> None:
        self.energy = self.trial_energy
        if self.cost < self.best_rank:
            self.best_rank = self.cost
            for position in range(self.count):
                self.best_sequence[position] = self.sequence[position]

    def lay_out_best(self) -> int:
        self.time_all(self.best_sequence)
        return self.cost

    def time_all(self, order: Ints) -> None:
        tasks = self.tasks
        for unit in range(self.jobs.unit_count):
            self.free_at[unit] = 0
        for position in range(self.count):
            self.queue[position] = order[position]
        for step in range(self.steps):
            if step > 0:
                self.sort_by_arrival(step)
            for position in range(self.count):
                task = self.queue[position] * self.steps + step
                self.board.listed[step * self.count + position] = task
                self.place_task(task)
        self.cost = tasks.total_cost()
        tasks.work += WORK_PER_TASK * tasks.count

    def sort_by_arrival(self, step: int) -> None:
        """A job stays behind those that must go before it."""
        tasks, queue, arrival = self.tasks, self.queue, self.arrival
        for position in range(self.count):
            job = queue[position]
            task = job * self.steps + step
            moment = tasks.end[task - 1] + tasks.lag[task]
            for index in range(tasks.earlier_from[job], tasks.earlier_from[job + 1]):
                moment = max(moment, arrival[tasks.earlier[index]])
            arrival[job], hole = moment, position
            while hole > 0 and arrival[queue[hole - 1]] > moment:
                queue[hole] = queue[hole - 1]
                hole -= 1
            queue[hole] = job

    def place_task(self, task: int) -> None:
        """Behind all others, on the unit where it ends first."""
        tasks, units_from, end = self.tasks, self.jobs.units.units_from, self.tasks.end
        ready = max(tasks.earliest[task], end[tasks.previous[task]] + tasks.lag[task])
        for index in range(tasks.inward_from[task], tasks.inward_from[task + 1]):
            ready = max(ready, end[tasks.source[tasks.inward[index]]])
        soonest, best_mode, best_unit = HUGE, 0, 0
        for mode in range(tasks.modes_from[task], tasks.modes_from[task + 1]):
            machine, time = tasks.mode_machine[mode], tasks.mode_time[mode]
            for unit in range(units_from[machine], units_from[machine + 1]):
                done = max(ready, self.free_at[unit]) + time
                best_mode = mode if done < soonest else best_mode
                best_unit = unit if done < soonest else best_unit
                soonest = min(soonest, done)
        tasks.mode[task], tasks.unit[task], self.free_at[best_unit] = best_mode, best_unit, soonest
        tasks.start[task], end[task] = soonest - tasks.mode_time[best_mode], soonest

    def blurred_cost(self) -> int:
        """A greatest lateness feels only one job. Blurred, it feels all that are near it."""
        if self.tasks.shape != PEAK:
            return self.cost
        total = 0.0
        for job in range(self.count):
            below = (self.tasks.lateness(job) - self.cost) / self.blur
            if below > FAINTEST:
                total += self.maths.exp(below)
                self.tasks.work += 4
        return FINENESS * self.cost + int(FINENESS * self.blur * self.maths.log(total))


def load_stage_moves(layout: Layout, seed: int) -> StageMoves:
    parts, count = job_move_parts(layout), layout.problem.job_count
    own: Fields = {
        "steps": len(layout.job) // count,
        "blur": BLUR * max(1.0, sum(layout.times) / len(layout.times)),
        "queue": Zeros(count),
        "arrival": Zeros(count),
        "free_at": Zeros(layout.units),
    }
    parts[StageMoves] = {**parts.pop(JobMoves), **own}
    kernel = layout.load(StageMoves, parts)
    kernel.dice.seed(seed)
    return kernel
