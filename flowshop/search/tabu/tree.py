"""Kernel: a complete search for a schedule that ends by `limit`, made to fail fast.

It is failure-directed. A choice cuts an operation's window in two, each half is rated by how
little it has left open before, and the choice with the lowest ratings goes first. Restarts bring
the choices that prove good to the top of the tree.
"""

from flowshop.search.arrays import offsets
from flowshop.search.tabu.decisions import MOST_LESSON_STEPS, Decisions
from flowshop.search.tabu.network import NONE, Network
from flowshop.search.tabu.one_machine import LANES
from flowshop.wasm import Floats, Ints, Zeros, load

OPEN, REFUTED, FOUND = 0, 1, 2

MOST_SAVED_HEADS = 1 << 21
MOST_CUTS = 40
FIRST_RESTART = 100
RESTART_GROWTH = 1.15

UNRATED = -1
FIRST_RATING = 0.3  # Lower than most turn out, so that every choice gets tried.
RATING_MEMORY = 30
HALF_SCORE_LOSS = 10.0


class Tree(Decisions):
    """Choice c asks whether its operation starts before `cut[c]`, branch 2c, or not, 2c + 1."""

    job_head: Ints
    cut_start: Ints
    cut: Ints
    rating: Floats
    trials: Ints
    first_branch: Ints
    to_rate: int  # The branch that is being propagated.
    deepest: int
    failures: int
    restart_after: float

    def aim(self, limit: int) -> None:
        """Start from the root. Ratings stay, and lessons too if the limit is lower than before."""
        if limit < self.limit:
            self.restart()
            for index in range(self.lesson_start[self.lesson_count]):
                if self.lesson_node[index] >= self.size:  # The same deadline is a shorter tail.
                    self.lesson_head[index] -= self.limit - limit
        else:
            self.depth = self.lesson_count = 0
        self.drop_pending()
        self.limit, self.to_rate = limit, UNRATED
        self.failures, self.restart_after = 0, float(FIRST_RESTART)
        for machine in range(self.machine_count):
            self.mark_stale(machine)
        for node in range(2 * self.size):
            self.head[node] = self.job_head[node]
            self.is_raised[node] = 1
            self.raised[node] = node
        self.raised_count = 2 * self.size
        for op in range(1, self.size):
            self.failed = self.failed or self.slack(op) < 0

    def run(self, effort: int) -> int:
        """Go on for about this much effort. If FOUND, the heads are the schedule's starts."""
        self.effort = 0
        while self.effort < effort:
            if self.failed:
                self.rate()
                self.failures += 1
                if not self.backtrack():
                    return REFUTED
                first = self.first_branch[self.depth - 1]
                self.to_rate = UNRATED if first == UNRATED else first ^ 1
            elif self.raised_count > 0:
                self.follow_arcs()
            elif self.stale_count > 0:
                self.revise(self.take_stale())
            elif not self.apply_lessons():
                self.rate()
                if self.failures >= self.restart_after or self.depth == self.deepest:
                    self.restart()
                    self.failures = 0
                    self.restart_after *= RESTART_GROWTH
                elif not self.branch_on_rating() and not self.branch_on_clash():
                    return FOUND
        return OPEN

    def branch_on_rating(self) -> bool:
        head, cut, rating = self.head, self.cut, self.rating
        chosen, chosen_op, least = 0, NONE, 3.0
        self.effort += self.cut_start[self.size] + 12 * self.size
        for op in range(1, self.size):
            earliest, latest = head[op], self.limit - head[self.size + op] - self.time[op]
            for choice in range(self.cut_start[op], self.cut_start[op + 1]):
                both = rating[2 * choice] + rating[2 * choice + 1]
                if both < least and earliest < cut[choice] <= latest:
                    chosen, chosen_op, least = choice, op, both
        if chosen_op == NONE:
            return False
        early = rating[2 * chosen] < rating[2 * chosen + 1]
        self.to_rate = self.first_branch[self.depth] = 2 * chosen + (0 if early else 1)
        self.decide(chosen_op, cut[chosen], early)
        return True

    def branch_on_clash(self) -> bool:
        """With no cut left, halve the wider window of the longest pair whose heads clash."""
        head, time = self.head, self.time
        chosen, longest = NONE, 0
        for one in range(1, self.size):
            stop = self.first[self.machine[one] + 1]
            self.effort += stop - one
            for other in range(one + 1, stop):
                both = time[one] + time[other]
                if head[one] - time[other] < head[other] < head[one] + time[one] and both > longest:
                    chosen, longest = one if self.slack(one) > self.slack(other) else other, both
        if chosen == NONE:
            return False
        self.first_branch[self.depth] = UNRATED
        self.decide(chosen, head[chosen] + (self.slack(chosen) + 1) // 2, True)
        return True

    def rate(self) -> None:
        """A failure scores 0, and a branch that narrows nothing scores 1."""
        branch, self.to_rate = self.to_rate, UNRATED
        if branch != UNRATED:
            score = 0.0 if self.failed else HALF_SCORE_LOSS / (HALF_SCORE_LOSS + self.loss())
            self.trials[branch] = min(self.trials[branch] + 1, RATING_MEMORY)
            self.rating[branch] += (score - self.rating[branch]) / (self.trials[branch] + 1)

    def loss(self) -> float:
        """The shares of their windows that the operations lost by the last decision, added up."""
        head, saved, size = self.head, self.saved_heads, self.size
        level = 2 * size * (self.depth - 1)
        loss = 0.0
        for op in range(1, size):
            outside_before = saved[level + op] + saved[level + size + op]
            starts_before = self.limit + 1 - self.time[op] - outside_before
            loss += (head[op] + head[size + op] - outside_before) / starts_before
        return loss


def load_tree(network: Network, cost: int) -> Tree:
    """A tree for limits below `cost`."""
    size, arcs, cuts = network.size, _arcs(network), _cuts(network, cost)
    branches = 2 * sum(map(len, cuts))
    deepest = min(size * (MOST_CUTS + cost.bit_length()), MOST_SAVED_HEADS // (2 * size))
    blank = (
        (2 * size, ("head", "raised", "is_raised")),
        (len(network.machines), ("stale", "is_stale")),
        (network.longest_queue + LANES, ("release", "deadline", "length", "new_release")),
        (network.longest_queue + LANES, ("set_end", "running_end", "joint_end")),
        (deepest, ("decided_node", "decided_head", "is_second", "first_branch")),
        (MOST_LESSON_STEPS + 1, ("lesson_start", "lesson_node", "lesson_head", "lesson_is_forced")),
    )
    return load(
        Tree,
        wide=network.wide,
        size=size,
        machine_count=len(network.machines),
        time=network.time,
        machine=network.machine,
        first=network.first,
        arc_start=offsets(arcs),
        arc_target=[target for row in arcs for target, _ in row],
        arc_gap=[gap for row in arcs for _, gap in row],
        by_head=[*range(size)] * 2,
        job_head=network.head + network.tail,
        cut_start=offsets(cuts),
        cut=[cut for row in cuts for cut in row],
        rating=[FIRST_RATING] * branches,
        trials=Zeros(branches),
        deepest=deepest,
        saved_heads=Zeros(2 * size * deepest),
        **{name: Zeros(length) for length, names in blank for name in names},
    )


def _arcs(network: Network) -> list[list[tuple[int, int]]]:
    """Each node's (target, gap) pairs."""
    size, time = network.size, network.time
    arcs: list[list[tuple[int, int]]] = [[] for _ in range(2 * size)]
    for op in network.operations:
        waits = [(follower, 0) for follower in network.followers.get(op, ())]
        if (after := network.job_after[op]) != NONE:
            waits.append((after, network.wait[after]))
        for later, wait in waits:
            arcs[op].append((later, time[op] + wait))
            arcs[size + later].append((size + op, time[later] + wait))
    return arcs


def _cuts(network: Network, cost: int) -> list[range]:
    """Each operation's cuts, about the length of an operation apart."""
    spacing = max(sum(network.time) // network.size, cost // MOST_CUTS + 1)
    windows = (
        (network.head[op], cost - network.tail[op] - network.time[op]) for op in network.operations
    )
    return [range(0), *(range(start + spacing // 2 + 1, stop, spacing) for start, stop in windows)]
