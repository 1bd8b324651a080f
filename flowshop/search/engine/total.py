"""Kernel: an objective that is at least a weighted sum of variables."""

from flowshop.search.engine.trail import KINDS, TERM, Trail
from flowshop.wasm import Ints, Kernel, Longs


class Total(Kernel):
    """In a cause, term number `count` stands for the objective itself."""

    trail: Trail
    objective: int
    count: int
    view: Ints  # by term
    weight: Longs

    def propagate(self) -> None:
        trail, low, total = self.trail, self.trail.low, 0
        for term in range(self.count):
            total += self.weight[term] * low[self.view[term]]
        slack = 1 - low[self.objective ^ 1] - total
        trail.work += 3 * self.count
        if slack < 0 or (trail.level == 0 and total > low[self.objective]):
            trail.push(self.objective, total, TERM + KINDS * self.count)
        for term in range(self.count if slack >= 0 else 0):
            view = self.view[term]
            if (1 - low[view ^ 1] - low[view]) * self.weight[term] > slack:
                trail.push(
                    view ^ 1, 1 - low[view] - slack // self.weight[term], TERM + KINDS * term
                )

    def explain(self, pushed: int, value: int, entry: int) -> None:
        """The other terms need add up to no more than makes the push true."""
        trail, needed = self.trail, value
        if pushed < self.count:
            limit = trail.low_before(self.objective ^ 1, entry)
            trail.say(self.objective ^ 1, limit)
            needed = 2 - limit - self.weight[pushed] * (2 - value)
        spare = -needed
        for term in range(self.count):
            if term != pushed:
                spare += self.weight[term] * trail.low_before(self.view[term], entry)
        for term in range(self.count):
            view, weight = self.view[term], self.weight[term]
            if term != pushed:
                low = trail.low_before(view, entry)
                eased = min(low - trail.root[view], spare // weight) if spare >= weight else 0
                spare -= eased * weight
                trail.say(view, low - eased)
        trail.work += 8 * self.count
