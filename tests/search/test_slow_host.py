from itertools import islice, pairwise
from random import Random

import pytest

from flowshop.model.lowering import lower
from flowshop.wasm import interpreted, loader, slowdown
from tests.search.driving import poor_start, steps_of
from tests.search.tabu.shops import classic_problem
from tests.shops import random_shop

PROBLEMS = {
    "flow": lower(random_shop(Random(1), 30, 10, longest=99)),
    "job shop": classic_problem(Random(1), 15, 15, 99),
    "general": lower(random_shop(Random(1), 20, 4, flow=False), "total-completion"),
}


def most_work_in_a_step(problem):
    best = poor_start(problem)
    works = [best.work for _ in islice(steps_of(problem, best), 16)]
    return max(after - before for before, after in pairwise(works))


@pytest.mark.parametrize("search", PROBLEMS)
def test_steps_shrink_where_nothing_runs_webassembly(search, monkeypatch):
    assert slowdown() == 1
    compiled = most_work_in_a_step(PROBLEMS[search])
    monkeypatch.setattr(loader, "find_host", lambda: None)
    with interpreted(checked=False):
        assert 0 < most_work_in_a_step(PROBLEMS[search]) < compiled / 20
