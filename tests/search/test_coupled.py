"""Flow shops with blocking, changeovers or no waiting, against every order and the brute force."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

from flowshop import Job, Machine, Operation, Shop, solve
from flowshop.model.lowering import lower
from flowshop.search.coupled import subtours
from flowshop.search.coupled.greedy import load_coupled_greedy
from flowshop.search.coupled.lineup import _beams, coupled_tactic
from flowshop.search.coupled.table import coupled_table
from flowshop.search.coupled.tours import Tours
from flowshop.search.flow.crew import Crew
from flowshop.search.flow.improving import iterated_greedy
from flowshop.search.forms import Forms
from flowshop.search.start import in_order
from flowshop.wasm import interpreted
from tests.search.driving import check, driven, poor_start, shorten_steps
from tests.wide_brute_force import wide_optimum


def coupled_shop(rng, jobs, machines, *, rigid, scale=1):
    names, ids = [f"M{k}" for k in range(machines)], [f"J{j}" for j in range(jobs)]
    blocks = [rng.random() < 0.5 for _ in names]

    def time():
        return scale * rng.choice([0, 1, 2, 2, 5, 9]) + rng.choice([0, scale > 1])

    def step(k):
        wait = rng.choice([0, 0, time()]) if k + 1 < machines else 0
        limit = wait if rigid and k + 1 < machines else None
        return Operation(names[k], time(), wait=wait, max_wait=limit, blocking=blocks[k])

    def machine(name):
        setups = {a: {b: time() for b in ids if b != a} for a in ids}
        first = {a: time() for a in ids} if rng.random() < 0.5 else {}
        return Machine(name, setups=setups, first_setups=first)

    def job(number):
        plain = Job(ids[number], tuple(map(step, range(machines))))
        after = (rng.choice(ids[:number]),) if number and rng.random() < 0.2 else ()
        return plain if rigid else replace(plain, release=rng.choice([0, 0, time()]), after=after)

    shop_machines = (machine(name) if rng.random() < 0.5 else Machine(name) for name in names)
    return Shop(tuple(map(job, range(jobs))), tuple(shop_machines))


def least_over_orders(problem):
    forms = Forms(problem)
    orders = (
        order
        for order in permutations(range(problem.job_count))
        if all(order.index(a) < order.index(b) for a, b in problem.job_arcs)
    )
    return min(in_order(forms, order).cost(problem) for order in orders)


def run(problem, tactic, steps):
    table, best = coupled_table(problem), poor_start(problem)
    driven(best, lambda team: tactic(team, table, best), steps)
    check(problem, best)
    return best


@pytest.mark.parametrize("seed", range(60))
def test_the_tree_proves_the_best_order_without_waiting(seed):
    rng = Random(seed)
    scale = rng.choice([1, 1, 10**9])
    problem = lower(
        coupled_shop(rng, rng.randint(1, 5), rng.randint(1, 3), rigid=True, scale=scale)
    )
    best = run(problem, coupled_tactic, 200)
    assert best.cost == best.bound == least_over_orders(problem)


@pytest.mark.parametrize("seed", range(20))
def test_the_tree_finds_the_shortest_tour_without_help(seed, monkeypatch):
    """Larger shops branch deeply. Held and Karp's recursion over sets is the reference."""
    monkeypatch.setattr(Tours, "_exchanging", lambda self: (share for share in ()))
    problem = lower(coupled_shop(Random(seed), 9, 4, rigid=True))
    table, jobs = coupled_table(problem), range(9)

    def begins(order):
        return table.schedule_of([*order, *set(jobs).difference(order)]).starts[order[-1]][0]

    gap = {(a, b): begins([a, b]) - begins([a]) for a, b in permutations(jobs, 2)}
    least = {(1 << a, a): begins([a]) for a in jobs}
    for done in range(1, 1 << 9):
        for a, b in gap:
            if (done, a) in least and not done >> b & 1:
                start, key = least[done, a] + gap[a, b], (done | 1 << b, b)
                least[key] = min(least.get(key, start), start)
    optimum = min(least[511, a] + sum(table.times[a]) + sum(table.lags[a]) for a in jobs)
    best = run(problem, coupled_tactic, 500)
    assert best.cost == best.bound == optimum


def test_a_tree_that_outgrows_its_memory_claims_nothing_false(monkeypatch):
    for seed in range(10):
        problem = lower(coupled_shop(Random(seed), 12, 4, rigid=True))
        optimum = run(problem, coupled_tactic, 500).cost
        with monkeypatch.context() as patch:
            patch.setattr(subtours, "MOST_SAVED_CELLS", 13)
            shorten_steps(patch, 100_000)
            best = run(problem, coupled_tactic, 20)
        assert best.bound <= optimum == best.cost


def greedy(team, table, best):
    return iterated_greedy(Crew(team, table, best), 1.0, load_coupled_greedy(table))


def beams(team, table, best):
    return _beams(Crew(team, table, best), table)


@pytest.mark.parametrize("tactic", [greedy, beams])
@pytest.mark.parametrize("seed", range(25))
def test_each_search_reaches_the_best_order_at_its_true_cost(seed, tactic, monkeypatch):
    shorten_steps(monkeypatch, 20_000)
    rng = Random(seed)
    scale = rng.choice([1, 1, 10**9])
    problem = lower(
        coupled_shop(rng, rng.randint(1, 5), rng.randint(2, 3), rigid=False, scale=scale)
    )
    assert run(problem, tactic, 90).cost == least_over_orders(problem)


@pytest.mark.parametrize("rigid", [False, True])
def test_compiled_and_interpreted_kernels_agree(rigid, monkeypatch):
    monkeypatch.setattr("flowshop.search.scheduler.slowdown", lambda: 1)
    shorten_steps(monkeypatch, 4_000)
    for seed in range(4):
        problem = lower(coupled_shop(Random(seed), 12, 3, rigid=rigid))
        compiled = run(problem, coupled_tactic, 30)
        with interpreted():
            assert run(problem, coupled_tactic, 30).schedule == compiled.schedule


@pytest.mark.parametrize("seed", range(30))
def test_the_whole_solve_agrees_with_the_brute_force(seed):
    rng = Random(seed)
    shop = coupled_shop(rng, 3, 2, rigid=seed % 2)
    result = solve(shop)
    assert (result.value, result.status) == (wide_optimum(shop), "optimal")


def test_shops_that_are_coupled_unevenly_are_left_to_the_general_search():
    def line(first, second):
        steps = [(Operation("A", 1, **fields), Operation("B", 2)) for fields in (first, second)]
        return coupled_table(lower(Shop((Job("1", steps[0]), Job("2", steps[1])))))

    assert line({"max_wait": 0}, {"max_wait": 0}).is_rigid
    assert line({"max_wait": 0}, {}) is None
    assert line({"max_wait": 1}, {"max_wait": 1}) is None
    assert line({"blocking": True}, {}) is None
    assert line({"blocking": True, "teardown": 1}, {"blocking": True}) is None
