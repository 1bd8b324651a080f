import random
from dataclasses import replace

from flowshop import flow_shop
from flowshop.model.bounds import lower_bound
from tests.brute_force import optimum
from tests.shops import random_problems, random_shop, routes_of


def test_no_schedule_beats_the_bound():
    for problem in random_problems(random.Random(5), 150, jobs=3, machines=2):
        assert lower_bound(problem) <= optimum(replace(problem, same_order=False))


def test_the_bound_is_exact_on_one_machine():
    rng = random.Random(6)
    for objective in ["makespan", "total-completion"] * 20:
        problem = routes_of(random_shop(rng, 4, 1, extras=["weights"]), objective)
        assert lower_bound(problem) == optimum(problem)


def test_the_machine_bound_adds_the_way_in_and_the_way_out():
    assert lower_bound(routes_of(flow_shop([[1, 9, 4], [2, 9, 3]]))) == 1 + 18 + 3


def test_a_common_order_suffices_wherever_we_say_so():
    rng = random.Random(7)
    for objective, machines in [("makespan", 3), ("total-tardiness", 2), ("late-jobs", 2)] * 15:
        shop = random_shop(rng, 3, machines, extras=["after", "dues", "weights"])
        problem = routes_of(shop, objective)
        assert problem.common_order_suffices
        assert optimum(problem) == optimum(replace(problem, same_order=False))
