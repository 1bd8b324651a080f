"""What the page and a worker tell each other about one search."""

import json
from math import inf
from typing import NamedTuple

from flowshop.run import Run


class Standing(NamedTuple):
    cost: float
    bound: float
    work: int
    finished: bool


class Correspondence:
    """One side's end. A plan can be large, so it is sent only while the other side is behind."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.theirs = Standing(cost=inf, bound=-inf, work=0, finished=False)

    def write(self) -> str:
        best = self.run.best
        ours = Standing(best.cost, best.bound, best.work, self.run.finished)
        ahead = ours.cost < self.theirs.cost or ours.bound > self.theirs.bound
        return json.dumps([ours, self.run.snapshot() if ahead else None])

    def read(self, message: str) -> None:
        standing, snapshot = json.loads(message)
        self.theirs = Standing(*standing)
        if snapshot is not None:
            self.run.absorb(snapshot)
