"""The checker accepts every earliest schedule, and nothing that starts a tick sooner."""

import random
from dataclasses import replace

import pytest

from flowshop import Job, Operation, Result, Shop, flow_shop
from flowshop.model.errors import CheckError
from flowshop.model.insight import critical_path, machine_loads
from flowshop.model.timing import schedule_at, schedule_from_queues, schedule_in_order
from flowshop.search.start import order_as_typed
from flowshop.verify.schedules import checked_value
from flowshop.verify.work import BreachError
from tests.shops import general, random_problems, routes_of


def as_typed(problem):
    return schedule_in_order(problem, order_as_typed(problem))


def check(problem, schedule):
    return checked_value(problem.shop, schedule, problem.tick, problem.objective)


def test_every_start_is_as_early_as_the_checker_allows():
    for problem in random_problems(random.Random(1), 150, jobs=4, machines=3):
        schedule = as_typed(problem)
        assert schedule_from_queues(problem, schedule.queues) == schedule
        assert check(problem, schedule) == problem.exact_cost(schedule.cost(problem))
        for job, row in enumerate(schedule.starts):
            for step in range(len(row)):
                starts = [list(each) for each in schedule.starts]
                starts[job][step] -= 1
                with pytest.raises(BreachError):
                    check(problem, schedule_at(problem, starts, schedule.queues))


@pytest.mark.parametrize(
    ("queue", "message"),
    [
        ([[(0, 0)]], "in no queue"),
        ([[(0, 0), (0, 0), (1, 0)]], "twice"),
        ([[(0, 0)], [(1, 0)]], "more of Saw"),
        ([[(1, 0), (0, 0)]], "serves A after"),
    ],
)
def test_wrong_queues_are_caught_even_when_no_time_passes(queue, message):
    saw = [Operation("Saw", 0)]
    problem = routes_of(Shop([Job("A", saw), Job("B", saw, after=["A"])]))
    with pytest.raises(BreachError, match=message):
        check(problem, replace(as_typed(problem), queues=[queue]))


def test_a_result_refuses_a_false_bound_and_overtaking():
    problem = routes_of(flow_shop([[1, 2], [3, 4]]))
    with pytest.raises(CheckError, match="bound"):
        Result(general(problem), as_typed(problem), 9, "any-order", "test")
    overtaking = schedule_from_queues(problem, [[[(0, 0), (1, 0)]], [[(1, 1), (0, 1)]]])
    with pytest.raises(CheckError, match="one order"):
        Result(general(problem), overtaking, 0, "same-order", "test")


def test_the_critical_path_runs_from_a_release_to_the_end_and_loads_fill_the_time():
    for problem in random_problems(random.Random(2), 100, jobs=4, machines=3):
        schedule = as_typed(problem)
        (first, first_step), *_ = path = critical_path(general(problem), schedule)
        last, last_step = path[-1]
        makespan = max(schedule.completions)
        assert schedule.starts[first][first_step] == problem.releases[first]
        assert schedule.starts[last][last_step] + problem.times[last][last_step] == makespan
        loads = machine_loads(general(problem), schedule)
        assert sum(load.busy for load in loads) == sum(map(sum, problem.times))
        assert all(load.idle >= 0 and 0 <= load.share <= 1 for load in loads)
