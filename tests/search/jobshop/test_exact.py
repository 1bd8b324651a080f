"""The exact search alone, without the tabu search to find what it might wrongly rule out."""

import random
from itertools import permutations

import pytest
from flowshop.search.jobshop import tree as tree_module
from flowshop.search.jobshop.network import Network
from flowshop.search.jobshop.prove import Prover
from flowshop.search.jobshop.tree import FOUND, OPEN, REFUTED, load_tree

from flowshop.model.lowering import lower
from flowshop.model.shorthand import job_shop
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.search.jobshop.shops import (
    benchmark,
    classic_problem,
    poor_start,
    tiny_problem,
)

PLENTY = 10**9


def test_propagation_keeps_every_start_that_some_order_can_have():
    """One shared machine, with private ones before and after it that set heads and tails."""
    rng = random.Random(0)
    narrowed = 0
    for _ in range(250):
        jobs = [(rng.randint(0, 9), rng.randint(0, 5), rng.randint(0, 9)) for _ in range(5)]
        routes = [zip((f"in{j}", "M", f"out{j}"), job, strict=True) for j, job in enumerate(jobs)]
        network = Network(lower(job_shop(routes)))
        schedules = []
        for order in permutations(range(5)):
            starts, free = [0] * 5, 0
            for j in order:
                starts[j] = max(free, jobs[j][0])
                free = starts[j] + jobs[j][1]
            schedules.append((max(starts[j] + sum(jobs[j][1:]) for j in order), starts))
        limit = min(schedules)[0] + rng.randrange(2)
        tree = load_tree(network, limit + 1)
        tree.aim(limit)
        while tree.raised_count or tree.stale_count:
            tree.run(1)
        assert not tree.failed
        heads = tree.head[0 : network.size]
        for j, (_, op, _) in enumerate(network.jobs):
            assert heads[op] <= min(starts[j] for end, starts in schedules if end <= limit)
            narrowed += heads[op] > jobs[j][0]
    assert narrowed > 200


def test_lessons_keep_their_moments_when_the_limit_falls():
    network = Network(benchmark("ft10"))
    tree = load_tree(network, 930)

    def moments():
        count = tree.lesson_start[0 : tree.lesson_count + 1][-1]
        steps = zip(tree.lesson_node[0:count], tree.lesson_head[0:count], strict=True)
        return [(node, head if node < network.size else tree.limit - head) for node, head in steps]

    tree.aim(929)
    assert tree.run(10_000_000) == OPEN
    learned = moments()
    assert any(node >= network.size for node, _ in learned)
    tree.aim(920)
    assert moments()[: len(learned)] == learned
    tree.aim(925)
    assert moments() == []


@pytest.mark.parametrize("longest", [1, 6, 10**12])
def test_the_exact_search_alone_finds_and_proves_the_optimum(longest):
    rng = random.Random(longest + 1)
    for _ in range(60):
        problem = tiny_problem(rng, longest)
        best, least = poor_start(problem), optimum(problem)
        prover = Prover(Network(problem), best, 1.0)
        for _ in range(500):
            prover.step(rng.choice([1, 500, 50_000]))
            assert best.bound <= least <= best.cost
        assert best.proved


def test_restarts_and_lowered_limits_lose_no_schedule(monkeypatch):
    """The reference bisects, keeps no lesson between limits, and is done before a restart."""
    rng = random.Random(4)
    cases = []
    for _ in range(8):
        network = Network(classic_problem(rng, 6, 5, 30))
        least = poor_start(network.problem).cost
        tree = load_tree(network, least)
        low = 0
        while low < least:
            middle = (low + least) // 2
            tree.limit = 0
            tree.aim(middle)
            low, least = (low, middle) if tree.run(PLENTY) == FOUND else (middle + 1, least)
        cases.append((network, least))
    monkeypatch.setattr(tree_module, "FIRST_RESTART", 1)
    lessons = 0
    for network, least in cases:
        with interpreted():
            tree = load_tree(network, least + 9)
        for limit in (least + 8, least, least - 1):
            tree.aim(limit)
            assert tree.run(PLENTY) == (FOUND if limit >= least else REFUTED)
            lessons += tree.lesson_count
    assert lessons > 10


@pytest.mark.parametrize(("name", "value"), [("la19", 842), ("orb02", 888), ("abz6", 943)])
def test_the_tree_finds_a_published_optimum_after_many_restarts(name, value):
    tree = load_tree(Network(benchmark(name)), value + 6)
    tree.aim(value + 5)
    assert tree.run(1_000_000) == OPEN
    for limit, outcome in ((value, FOUND), (value - 1, REFUTED)):
        tree.aim(limit)
        assert tree.run(PLENTY) == outcome
