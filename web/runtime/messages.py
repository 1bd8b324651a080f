"""What the page and a worker tell each other about one search."""

import json
import pickle
from math import inf
from typing import NamedTuple

from flowshop.model.lowering import lower
from flowshop.run import Run


def write_question(run: Run) -> bytes:
    """The shop is smaller than the problem, and the worker has the time to lower it again."""
    problem = run.problem
    return pickle.dumps(
        (problem.shop, problem.objective, not problem.same_order, run.method, run.seed)
    )


def read_question(question: bytes, role: int) -> Run:
    shop, objective, any_order, method, seed = pickle.loads(question)
    return Run(lower(shop, objective, any_order), method, seed, role)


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
