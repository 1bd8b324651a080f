"""Dynamic programming over sets of jobs: proves small flow shops for any objective.

It takes what the other flow-shop tactics do not, changeovers and due dates. On such shops of a
dozen jobs it ends in a moment, where the engine takes seconds.
"""

from functools import partial
from math import factorial

from flowshop.model.routed import Routed
from flowshop.model.timing import schedule_in_order
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import HUGE, PEAK, SUM, Tasks
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Tactic, Team
from flowshop.wasm import Fields, Ints, Kernel, Longs, Zeros

MOST_JOBS = 24
JOB_BITS = 5
JOBS_A_WORD = 12
BUCKETS = 262_139  # a prime
MOST_BYTES = 40_000_000
NODE_BYTES = 40  # beside its front


class Sets(Kernel):
    """A node is an order of some jobs. Layer k has those of k jobs that no other dominates.

    Its `front` is when it leaves each machine. The two layers in use take turns in the two halves
    of the arrays, and node 0 stands for none.
    """

    tasks: Tasks
    machines: int
    capacity: int  # of a layer
    awaited: Ints  # by job: a bit for each job that it comes after
    likeness: Ints  # jobs with the same number need the same changeovers after them

    depth: int
    first: int  # of the layer that is being made
    count: int
    parent: int  # the next node to extend, and where that layer stops
    parents_stop: int
    is_full: bool
    limit: int
    least: int  # the least bound in the layer that is being made
    bound: int  # that of the last finished layer

    buckets: Ints
    older: Ints  # by node: the one before it in its bucket
    done: Ints  # a bit for each of its jobs; 0 once it is dominated
    last: Ints
    cost: Longs
    orders: Longs  # two words for each node
    front: Ints
    weight_left: int

    def begin(self) -> None:
        self.parent, self.parents_stop, self.first, self.count = 1, 2, 1 + self.capacity, 0
        self.cost[1], self.least, self.bound = self.tasks.no_cost(), HUGE, -HUGE

    def advance(self, effort: int, limit: int) -> bool:
        """Look for an order that costs less than the limit. True when all layers are made."""
        self.limit, self.tasks.work = limit, 0
        while self.tasks.work < effort and self.depth < self.tasks.jobs and not self.is_full:
            if self.parent == self.parents_stop:
                self.next_layer()
                continue
            done = self.done[self.parent]
            for job in range(self.tasks.jobs if done != 0 or self.depth == 0 else 0):
                if (done >> job) & 1 == 0 and self.awaited[job] & ~done == 0:
                    self.extend(self.parent, job)
            self.parent += 1
        return self.depth == self.tasks.jobs

    def next_layer(self) -> None:
        self.parent, self.parents_stop = self.first, self.first + self.count
        self.first, self.count = 1 if self.first > 1 else 1 + self.capacity, 0
        self.bound, self.least = min(self.least, self.limit), HUGE
        self.depth += 1
        for bucket in range(min(BUCKETS, 1 << self.tasks.jobs)):
            self.buckets[bucket] = 0

    def extend(self, parent: int, job: int) -> None:
        tasks, front, m, node = self.tasks, self.front, self.machines, self.first + self.count
        self.is_full = self.count == self.capacity - 1
        if self.is_full:
            return
        moment = tasks.earliest[job * m]
        for k in range(m):
            row = tasks.row[self.last[parent] * m + k] if self.depth > 0 else 0
            free = front[parent * m + k] + tasks.changeover[row + tasks.kind[job * m + k]]
            moment = max(moment + tasks.lag[job * m + k], free) + tasks.time[job * m + k]
            front[node * m + k] = moment
        self.done[node], self.last[node] = self.done[parent] | (1 << job), job
        self.cost[node] = tasks.add_cost(self.cost[parent], job, moment - tasks.due[job])
        bound = self.bound_of(node)
        if tasks.shape == PEAK:
            self.cost[node] = bound
        if bound < self.limit and self.joins(node):
            self.orders[2 * node], self.orders[2 * node + 1] = (
                self.orders[2 * parent],
                self.orders[2 * parent + 1],
            )
            place = JOB_BITS * (self.depth % JOBS_A_WORD)
            self.orders[2 * node + self.depth // JOBS_A_WORD] |= job << place
            self.least = min(self.least, bound)
            self.count += 1

    def bound_of(self, node: int) -> int:
        """Each job that is left, as if it came next and needed no changeover."""
        tasks, m, bound = self.tasks, self.machines, self.cost[node]
        self.weight_left = 0
        for job in range(tasks.jobs):
            if (self.done[node] >> job) & 1 == 0:
                moment = tasks.earliest[job * m]
                for k in range(m):
                    moment = max(moment + tasks.lag[job * m + k], self.front[node * m + k])
                    moment += tasks.time[job * m + k]
                bound = tasks.add_cost(bound, job, moment - tasks.due[job])
                self.weight_left += tasks.weight[job]
        tasks.work += 20 + tasks.jobs + (tasks.jobs - self.depth) * (m + 2)
        return bound

    def joins(self, node: int) -> bool:
        """Add the node to its bucket and drop those that it dominates, unless one dominates it."""
        done, likeness = self.done[node], self.likeness[self.last[node]]
        bucket, newer = done % BUCKETS, 0
        self.older[0] = self.buckets[bucket]
        while self.older[newer] != 0:
            rival = self.older[newer]
            self.tasks.work += 6
            is_alike = self.done[rival] == done and self.likeness[self.last[rival]] == likeness
            if is_alike and self.dominates(rival, node):
                self.buckets[bucket] = self.older[0]
                return False
            if is_alike and self.dominates(node, rival):
                self.older[newer], self.done[rival] = self.older[rival], 0
            else:
                newer = rival
        self.older[node], self.buckets[bucket] = self.older[0], node
        return True

    def dominates(self, node: int, rival: int) -> bool:
        """No later job is held up by more than the most that any machine is."""
        m, saving, delay = self.machines, self.cost[rival] - self.cost[node], 0
        for k in range(m if saving >= 0 else 0):
            delay = max(delay, self.front[node * m + k] - self.front[rival * m + k])
        if self.tasks.shape == SUM:
            return delay * self.weight_left <= saving
        return saving >= 0 and delay == 0

    def best_node(self) -> int:
        best = 0
        for node in range(self.parent, self.parents_stop):
            if self.done[node] != 0 and (best == 0 or self.cost[node] < self.cost[best]):
                best = node
        return best


def all_sets(team: Team, layout: Layout, problem: Routed, best: Incumbent, share: float) -> Tactic:
    sets = _load(layout, problem)
    sets.begin()
    while not sets.advance(team.effort, best.cost):
        team.spend(sets.tasks.work)
        best.raise_bound(sets.bound)
        if sets.is_full:
            return
        yield share
    if node := sets.best_node():
        words = sets.orders[2 * node : 2 * node + 2]
        jobs = [
            (word >> (JOB_BITS * k)) % 2**JOB_BITS for word in words for k in range(JOBS_A_WORD)
        ]
        order = tuple(jobs[: problem.job_count])
        best.offer(sets.cost[node], partial(schedule_in_order, problem, order), order)
    best.raise_bound(best.cost)


def _load(layout: Layout, problem: Routed) -> Sets:
    jobs, machines = problem.job_count, len(problem.routes[0])
    awaited = [0] * jobs
    for before, after in problem.arcs:
        awaited[after] |= 1 << before
    tables = [table for table in problem.changeovers if table]
    kinds = [tuple(table.kinds[job] for table in tables) for job in range(jobs)]
    capacity = min(MOST_BYTES // (2 * (NODE_BYTES + 4 * machines)), 2 + factorial(jobs))
    nodes = 1 + 2 * capacity
    fields: Fields = {
        "machines": machines,
        "capacity": capacity,
        "awaited": awaited,
        "likeness": list(map(kinds.index, kinds)),
        "buckets": Zeros(min(BUCKETS, 1 << jobs)),
        "orders": Zeros(2 * nodes),
        "front": Zeros(machines * nodes),
        **dict.fromkeys(("older", "done", "last", "cost"), Zeros(nodes)),
    }
    return layout.load(Sets, {Sets: fields})
