"""Among plans of equal value, work is done earlier."""

from itertools import chain
from random import Random

import pytest

from flowshop import Job, Operation, Option, Shop, parse, solve
from flowshop.model.lowering import lower
from flowshop.model.result import Result
from flowshop.search.anneal import tidy
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tidy import tidied
from flowshop.wasm import interpreted
from tests.search.driving import poor_start, searched
from tests.wide_shops import random_wide_shop


def test_no_job_waits_at_an_idle_machine():
    shop = parse('Job,Route,Due\nA,"Mill 10, Pack 1",20\nB,Pack 1,30')
    result = solve(shop, objective="total-tardiness")
    assert [(op.job, op.start) for op in result.operations] == [("A", 0), ("A", 10), ("B", 0)]


def test_a_job_that_cannot_wait_moves_as_a_whole():
    rigid = [Operation("Pack", 1, max_wait=0), Operation("Ship", 1)]
    shop = Shop([Job("A", [Operation("Mill", 10), Operation("Pack", 1)], due=20), Job("B", rigid)])
    assert [op.start for op in solve(shop, objective="late-jobs").operations] == [0, 10, 0, 1]


def test_work_moves_to_an_idle_machine_that_can_do_it():
    either = Operation(options=[Option("Pack", 1), Option("Spare", 2)])
    first = [Operation("Mill", 5), Operation("Spare", 1)]
    jobs = [Job("A", first, due=20), Job("B", [Operation("Pack", 4)]), Job("C", [either])]
    last = solve(Shop(jobs), objective="late-jobs").operations[-1]
    assert (last.machine, last.start) == ("Spare", 0)


@pytest.mark.parametrize("is_compiled", [False, True])
def test_tidying_keeps_every_demand_and_delays_nothing(is_compiled, monkeypatch):
    monkeypatch.setattr(tidy, "MOST_GAPS_INTERPRETED", 0)
    rng, moved = Random(7), 0
    for turn in range(200 if is_compiled else 60):
        problem = lower(random_wide_shop(rng, jobs=4, operations=9, machines=3), any_order=True)
        best = searched(problem, 2) if turn % 4 == 0 else poor_start(problem)
        if best.found:
            with interpreted() if not is_compiled else monkeypatch.context():
                after = tidied(Layout(problem), best.schedule)
            assert Result(problem, after, best.bound, "any-order", "test").cost <= best.cost
            pairs = zip(chain(*after.ends), chain(*best.schedule.ends), strict=True)
            assert all(end <= before for end, before in pairs)
            moved += after != best.schedule
    assert moved >= 10
