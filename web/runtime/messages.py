"""What the page and a worker tell each other about one search."""

import json
import pickle
from math import inf
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from flowshop.model.lowering import lower
from flowshop.run import Run
from flowshop.search.notices import Noticeboard, Subscriber

if TYPE_CHECKING:
    from flowshop.replan import Replan

AnyRun: TypeAlias = "Run | Replan"


def write_question(run: AnyRun) -> bytes:
    """The shop is smaller than the problem, and the worker has the time to lower it again."""
    problem, keep = run.problem, None if isinstance(run, Run) else (run.plan, run.stance)
    return pickle.dumps(
        (problem.shop, problem.objective, not problem.same_order, run.method, run.seed, keep)
    )


def read_question(question: bytes, role: int) -> AnyRun:
    shop, objective, any_order, method, seed, keep = pickle.loads(question)
    problem = lower(shop, objective, any_order)
    if keep is None:
        return Run(problem, method, seed, role)
    from flowshop.replan import Replan

    return Replan(problem, keep[0], keep[1], seed, role)


class Standing(NamedTuple):
    rank: float
    bound: float
    work: int
    finished: bool


class Correspondence:
    """One side's end. A plan can be large, so it is sent only while the other side is behind."""

    def __init__(self, run: AnyRun) -> None:
        self.run = run
        self.theirs = Standing(rank=inf, bound=-inf, work=0, finished=False)
        board = run.best.notices if isinstance(run, Run) else Noticeboard()
        board.is_shared, self._relay = True, Subscriber(board)

    def write(self) -> str:
        best = self.run.best
        ours = Standing(self.run.rank, best.bound, best.work, self.run.finished)
        ahead = ours.rank < self.theirs.rank or ours.bound > self.theirs.bound
        return json.dumps([ours, self.run.snapshot() if ahead else None, self._relay.news()])

    def read(self, message: str) -> None:
        standing, snapshot, notices = json.loads(message)
        self.theirs = Standing(*standing)
        if snapshot is not None:
            self.run.absorb(snapshot)
        for topic, numbers in notices:
            self._relay.post(topic, numbers)
