from itertools import permutations, product
from random import Random

from flowshop import Job, Machine, Operation, Shop
from flowshop.model.lowering import lower
from flowshop.search.bounds import lower_bound
from flowshop.search.crowding import Stay, most_crowded


def least_peak(stays, units):
    def peak(order, chosen):
        free, most = [0] * units, -99
        for stay, unit in zip(order, chosen, strict=True):
            free[unit] = max(free[unit], stay.head) + stay.time
            most = max(most, free[unit] + stay.tail)
        return most

    choices = list(product(range(units), repeat=len(stays)))
    return min(peak(order, chosen) for order in permutations(stays) for chosen in choices)


def test_the_bound_is_true_and_often_met():
    rng, gaps = Random(0), []
    for _ in range(120):
        units = rng.randint(1, 3)
        times = [(rng.randint(0, 4), rng.randint(0, 6), rng.randint(-3, 3)) for _ in range(4)]
        stays = [Stay(task, *each) for task, each in enumerate(times)]
        gaps.append(least_peak(stays, units) - most_crowded(stays, units)[0])
    assert min(gaps) == 0
    assert gaps.count(0) >= 40


def test_only_one_of_two_units_can_start_with_the_earliest_job():
    releases = [0, 10, 10, 10]
    jobs = [Job(str(k), [Operation("M", 20)], release=r) for k, r in enumerate(releases)]
    jobs.append(Job("short", [Operation("M", 10)], release=11))
    problem = lower(Shop(jobs, [Machine("M", count=2)]))
    assert lower_bound(problem) == (0 + 10 + 90) // 2
