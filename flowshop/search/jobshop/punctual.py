"""The least weight of late jobs: tabu search decides whether a set of jobs can all be on time.

An attempt wants one more job on time, and gives up others while no schedule is found. If it would
have to give up too much, it returns to the schedule that it set out from.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

from flowshop.model.problem import Feature, Problem
from flowshop.search.incumbent import Incumbent, Plan, Search
from flowshop.search.jobshop.lateness import delivery_queues, last_end, with_deliveries
from flowshop.search.jobshop.network import NONE, Network
from flowshop.search.jobshop.tabu import Tabu, load_tabu_as
from flowshop.wasm import Floats, Ints, Longs, Zeros, slowdown

STEP_EFFORT = 5_000_000
TURN_EFFORT = 30  # per operation, between two runs

PATIENCE = 200
NEAR_PATIENCE = 2_000  # for a run that comes near
NEAR = 0.5  # of a mean operation
TOLERANCE = 0.25  # of a mean weight
NOISE = 3.0


class Punctual(Tabu):
    """A wanted job ends with the wait that takes its due date to `limit`, and others with none."""

    limit: int
    near: int
    job: Ints  # by operation
    due_wait: Ints  # by job
    weight: Longs
    worth: Floats  # 0 if it cannot be on time
    wanted: Ints
    tolerance: float  # the mean weight that an attempt may lose

    newcomer: int
    credit: int  # the weight that this attempt may still give up
    home_order: Ints
    best_order: Ints
    best_cost: int

    def attempt(self, effort: int) -> int:
        """Go on for about this much effort, and return it."""
        spent = 0
        while spent < effort:
            self.run(effort - spent, self.limit)
            spent += self.effort
            if self.moves_left == 0:
                spent += TURN_EFFORT * self.size
                self.write_record()
                self.take_turn(self.read_queues() - self.limit)
        return spent

    def take_turn(self, lateness: int) -> None:
        if lateness <= 0:
            self.set_out()
        elif lateness <= self.near and self.patience == PATIENCE:
            self.begin(NEAR_PATIENCE)
        else:
            self.give_up(lateness)

    def set_out(self) -> None:
        """Make the present solution home, and want one more job than it has on time."""
        cost = 0
        best_score = 0.0
        self.newcomer = -1
        for job in range(self.job_count):
            end = self.end[self.job_before[self.job_last[job]]]
            is_late = end + self.due_wait[job] > self.limit
            self.wanted[job] = 0 if is_late or self.weight[job] == 0 else 1
            cost += self.weight[job] if is_late else 0
            score = self.worth[job] * self.chance() * self.chance()
            if is_late and score > best_score:
                best_score, self.newcomer = score, job
        for place in range(self.size):
            self.home_order[place] = self.order[place]
            if cost < self.best_cost:
                self.best_order[place] = self.order[place]
        self.best_cost = min(self.best_cost, cost)
        if self.newcomer >= 0:
            self.wanted[self.newcomer] = 1
            odds = self.chance()
            self.credit = self.weight[self.newcomer] + int(self.tolerance * odds / (1.1 - odds) / 2)
        self.resume()

    def give_up(self, lateness: int) -> None:
        """Give up a job of little worth that is much in the way, or else go home."""
        chosen = -1
        best_score = 0.0
        op = self.last_to_end
        while op != NONE:
            job = self.job[op]
            if self.wanted[job] == 1 and job != self.newcomer and self.weight[job] <= self.credit:
                relief = 1 + min(self.time[op], lateness)
                score = relief * (1 + NOISE * self.chance()) / self.worth[job]
                if score > best_score:
                    best_score, chosen = score, job
            before = self.machine_before[op]
            queued = before != NONE and self.end[before] + self.time[op] == self.end[op]
            op = before if queued else self.job_before[op]
        if chosen < 0:
            self.write_queues(self.home_order)
            self.read_queues()
            self.set_out()
        else:
            self.wanted[chosen] = 0
            self.credit -= self.weight[chosen]
            self.resume()

    def resume(self) -> None:
        """Send to the back each operation that no wanted job waits for, and begin a run."""
        needed, order = self.is_held_back, self.order
        for job in range(self.job_count):
            self.wait[self.job_last[job]] = self.wanted[job] * self.due_wait[job]
        back = self.size
        for place in range(self.size - 1, 0, -1):
            op = order[place]
            needed[op] = self.wanted[self.job[op]] | needed[self.job_after[op]]
            for index in range(self.follower_start[op], self.follower_start[op + 1]):
                needed[op] |= needed[self.followers[index]]
            if needed[op] == 0:
                back -= 1
                self.held_back[back] = op
        front = 1
        for place in range(1, self.size):
            if needed[order[place]] == 1:
                needed[order[place]] = 0
                self.held_back[front] = order[place]
                front += 1
        self.write_queues(self.held_back)
        self.read_queues()
        self.begin(PATIENCE)

    def write_best(self) -> None:
        self.write_queues(self.best_order)


def handles(problem: Problem) -> bool:
    kept = {Feature.PRECEDENCE, Feature.LAGS, Feature.RELEASES, Feature.WEIGHTS}
    return not problem.same_order and problem.objective == "late-jobs" and problem.features <= kept


def search(
    problem: Problem, best: Incumbent, seed: int, worths: Callable[[], Sequence[float]]
) -> Search:
    """`worths` tells, as well as is known by then, which jobs should be on time."""
    network, kernel = _load(problem, seed)
    size, least_seen = network.size, inf
    while True:
        kernel.worth[:] = worths()
        if best.cost < least_seen:
            plan = replace(best.plan, queues=best.plan.queues + delivery_queues(problem))
            kernel.queues[0:size] = network.queues_of(plan)
            kernel.read_queues()
            kernel.best_cost = best.cost
            kernel.set_out()
        best.work += kernel.attempt(STEP_EFFORT // slowdown())
        if kernel.best_cost < best.cost:
            kernel.write_best()
            queues = network.plan_of(kernel.queues[0:size]).queues[: problem.machine_count]
            best.offer(Plan(queues=queues), kernel.best_cost)
        least_seen = best.cost
        yield


def _load(problem: Problem, seed: int) -> tuple[Network, Punctual]:
    limit = last_end(problem)
    waits = [0 if due is None else max(0, limit - due) for due in problem.dues]
    network = Network(with_deliveries(problem, waits))
    job_of = {op: job for job, ops in enumerate(network.jobs) for op in ops}
    weights = [weight if wait else 0 for weight, wait in zip(problem.weights, waits, strict=True)]
    fields: dict[str, Sequence[float] | Zeros] = {
        "job": [job_of.get(op, 0) for op in range(network.size)],
        "due_wait": waits,
        "weight": weights,
    }
    fields |= dict.fromkeys(("worth", "wanted"), Zeros(problem.job_count))
    fields |= dict.fromkeys(("home_order", "best_order"), Zeros(network.size))
    kernel = load_tabu_as(Punctual, network, seed, fields)
    kernel.limit = limit
    kernel.near = int(NEAR * sum(network.time) / problem.operation_count)
    kernel.tolerance = TOLERANCE * sum(weights) / problem.job_count
    return network, kernel
