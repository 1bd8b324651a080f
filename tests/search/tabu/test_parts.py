"""Each part alone, since in the whole search one part would hide another's fault."""

import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from flowshop import job_shop
from flowshop.search.tabu.dispatch import dispatch
from flowshop.search.tabu.elite import Elite, Solution
from flowshop.search.tabu.fixed import FixedNetwork
from flowshop.search.tabu.moves import UNPRICED
from flowshop.search.tabu.network import Network
from flowshop.search.tabu.overtaking import load_overtaking
from flowshop.search.tabu.preemptive import raise_to_preemptive_bound
from flowshop.search.tabu.tabu import load_tabu
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.search.driving import poor_start
from tests.search.tabu.shops import (
    classic_problem,
    mixed_problem,
    tiny_problem,
)
from tests.shops import random_shop, routes_of

PLENTY = 10**9


def makespan(network, queues):
    """By the model's own timing, which raises on a deadlock or a broken "after"."""
    return network.schedule_of(queues).cost(network.problem)


def dispatched(network, rng):
    with pytest.raises(StopIteration) as finished:
        next(dispatch(network, [rng.random() for _ in range(network.size)]))
    return finished.value.value


def entered(tabu, queues):
    tabu.queues[0 : len(queues)] = queues
    return tabu.read_queues()


def pairs_in_order(network, queues):
    return {
        pair for ops in network.machines for pair in combinations(queues[ops.start : ops.stop], 2)
    }


def test_the_preemptive_bound_is_that_of_the_worst_set_on_one_machine():
    rng = random.Random(0)
    for _ in range(60):
        problem = tiny_problem(rng, 5)
        network, best = Network(problem), poor_start(problem)
        list(raise_to_preemptive_bound(network, best))
        head, time, tail = network.head, network.time, network.tail
        worst = max(
            min(head[op] for op in ops) + sum(time[op] for op in ops) + min(tail[op] for op in ops)
            for machine in network.machines
            for count in range(1, len(machine) + 1)
            for ops in combinations(machine, count)
        )
        assert worst == best.bound <= optimum(problem)


@pytest.mark.parametrize("longest", [1, 9])
def test_every_tabu_move_keeps_a_schedule_and_its_makespan(longest):
    rng = random.Random(longest)
    moves = 0
    for _ in range(40):
        network = Network(mixed_problem(rng, 7, 5, longest))
        with interpreted():
            tabu = load_tabu(network, rng.randrange(99))
        entered(tabu, dispatched(network, rng))
        tabu.begin(100)
        for _ in range(25):
            moves += tabu.run(1, 0)
            tabu.write_queues(tabu.order)
            assert makespan(network, tabu.queues[0 : network.size]) == tabu.makespan
    assert moves > 500


def test_a_price_is_the_longest_path_through_the_operations_that_change_place():
    rng = random.Random(2)
    network = Network(classic_problem(rng, 10, 4, 20))
    with interpreted():
        tabu = load_tabu(network, 0)
    entered(tabu, dispatched(network, rng))
    tabu.begin(200)
    kinds = set()
    for _ in range(200):
        end, tail = tabu.end[0 : network.size], tabu.tail[0 : network.size]
        assert tabu.run(1, 0) == 1
        machine = network.machines[network.machine[tabu.late]]
        moved = [op for op in machine if end[tabu.early] <= end[op] <= end[tabu.late]]
        moved.sort(key=lambda op: tabu.rank[op])
        free, paths = end[tabu.machine_before[moved[0]]], []
        for op in moved:
            free = max(free, end[network.job_before[op]]) + network.time[op]
            paths.append(free + tail[network.job_after[op]])
        assert tabu.price in (UNPRICED, max(*paths, free + tail[tabu.machine_after[moved[-1]]]))
        kinds.add((tabu.price == UNPRICED, tabu.forward, len(moved) > 2))
    assert kinds >= set(product([False], [False, True], [False, True]))


def test_annealing_keeps_a_schedule_and_its_makespan():
    rng = random.Random(6)
    for _ in range(20):
        shop = random_shop(rng, rng.randint(2, 6), rng.randint(1, 5), extras=("lags", "releases"))
        shop = replace(shop, machines=rng.sample(shop.machines, len(shop.machines)))
        network = Network(routes_of(shop, any_order=True))
        with interpreted():
            kernel = load_overtaking(network, 0)
        kernel.queues[0 : network.size] = dispatched(network, rng)
        kernel.begin()
        for _ in range(10):
            kernel.anneal(5, 2.0)
            assert makespan(network, kernel.queues[0 : network.size]) == kernel.makespan
            assert makespan(network, kernel.record_queues[0 : network.size]) == kernel.record
            assert kernel.record <= kernel.makespan


def test_relinking_takes_so_many_pairs_from_the_guide_and_no_others():
    rng = random.Random(3)
    for _ in range(40):
        network = Network(mixed_problem(rng, 7, 4, 3))
        start, guide = dispatched(network, rng), dispatched(network, rng)
        from_start, from_guide = pairs_in_order(network, start), pairs_in_order(network, guide)
        swaps = rng.randint(0, len(from_guide - from_start) + 2)
        tabu = load_tabu(network, 0)
        entered(tabu, guide)
        tabu.take_as_guide()
        entered(tabu, start)
        assert tabu.approach_guide(swaps, PLENTY) == 0
        between = tabu.queues[0 : network.size]
        changed = pairs_in_order(network, between) - from_start
        assert changed <= from_guide
        assert len(changed) == min(swaps, len(from_guide - from_start))
        assert tabu.read_queues() == makespan(network, between)


def test_the_pool_keeps_the_best_that_stand_apart():
    pool = Elite(2, [])
    for cost, queues in [(9, [1, 2, 3, 4]), (8, [2, 1, 3, 4]), (10, [2, 1, 4, 3])]:
        pool.admit(
            Solution(cost, [0, *queues], sorted(range(len(queues)), key=queues.__getitem__)), 2
        )
    assert [member.makespan for member in pool.members] == [8]
    for cost, queues in [(12, [4, 3, 2, 1]), (11, [3, 4, 1, 2])]:
        pool.admit(
            Solution(cost, [0, *queues], sorted(range(len(queues)), key=queues.__getitem__)), 2
        )
    assert [member.makespan for member in pool.members] == [8, 11]


def test_only_a_shop_whose_jobs_pass_the_same_stages_in_turn_counts_as_staged():
    rng = random.Random(0)

    def network(*stages):
        routes = ([k for own in stages for k in rng.sample(own, len(own))] for _ in range(30))
        shop = job_shop([(machine, rng.randint(1, 99)) for machine in route] for route in routes)
        return FixedNetwork(routes_of(shop))

    staged = network(range(5), range(5, 10))
    assert staged.is_staged
    assert not network(range(10)).is_staged
    with pytest.raises(StopIteration) as stop:
        next(staged.dispatch(rng))
    assert makespan(staged, stop.value.value) < poor_start(staged.problem).cost
