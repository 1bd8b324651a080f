from contextlib import nullcontext
from itertools import islice
from random import Random

import pytest
from flowshop.search.general.improver import Improver
from flowshop.search.general.layout import Layout
from flowshop.search.general.proof import Prover

from flowshop.model.job import Job
from flowshop.model.lowering import lower
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation
from flowshop.model.precedence import respecting
from flowshop.model.result import Result
from flowshop.model.shop import OBJECTIVES, Shop
from flowshop.search import general
from flowshop.search.general import improver, proof
from flowshop.search.incumbent import Incumbent, Plan
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.shops import EXTRAS, random_problems, random_shop


def poor_start(problem):
    plan = Plan(order=tuple(respecting(range(problem.job_count), problem.arcs)))
    return Incumbent(plan, plan.schedule(problem).cost(problem), -problem.horizon - 1)


def check(problem, best):
    """The plan passes the checker, is of the problem's class, and costs what was claimed."""
    result = Result(problem, best.plan.schedule(problem), best.bound, "any-order", "search")
    assert result.cost == best.cost
    assert best.plan.order is not None or not problem.same_order


def prove(problem, budget=10**6):
    best = poor_start(problem)
    prover = Prover(Layout(problem), best)
    while not best.proved:
        prover.step(budget)
    return best


def anneal(problem, steps, seed=0, best=None):
    best = best or poor_start(problem)
    for _ in islice(Improver(Layout(problem), best, seed).run(), steps):
        check(problem, best)
    return best


def rich_problem(seed, jobs, machines, objective, kind, longest=9):
    extras = [extra for extra in EXTRAS if kind != "same-order" or extra != "twins"]
    shop = random_shop(
        Random(seed), jobs, machines, flow=kind != "job", extras=extras, longest=longest
    )
    return lower(shop, objective, any_order=kind != "same-order")


each_objective = pytest.mark.parametrize("objective", OBJECTIVES)
each_kind = pytest.mark.parametrize("kind", ["same-order", "any-order", "job"])


@pytest.fixture(scope="module")
def solved():
    rng = Random(1)
    problems = [
        *random_problems(rng, 100, jobs=3, machines=2),
        *random_problems(rng, 40, jobs=2, machines=4),
        *random_problems(rng, 30, jobs=5, machines=1),
        *(p for p in random_problems(rng, 30, jobs=3, machines=3) if max(p.counts) == 1),
        *(p for p in random_problems(rng, 80, jobs=6, machines=3) if p.same_order),
    ]
    return [(problem, optimum(problem)) for problem in problems]


@pytest.fixture
def short_rounds(monkeypatch):
    monkeypatch.setattr(improver, "FIRST_ROUND_WORK", 200)
    monkeypatch.setattr(improver, "FULL_HEAT_WORK", 5)
    monkeypatch.setattr(improver, "STUCK_WORK", 5)
    monkeypatch.setattr(improver, "STEP_WORK", 20_000)


def test_the_search_ends_with_the_optimum(solved):
    for problem, least in solved:
        best = poor_start(problem)
        for _ in general.search(problem, best, 0, 0):
            check(problem, best)
        assert best.cost == best.bound == least


@pytest.mark.parametrize("rising_limits", [False, True])
def test_a_tree_stopped_anywhere_has_a_true_bound(solved, monkeypatch, rising_limits):
    if rising_limits:
        monkeypatch.setattr(proof, "SMALL_JOBS", 0)
        monkeypatch.setattr(proof, "SMALL_OPERATIONS", 0)
    rng = Random(2)
    for problem, least in solved:
        best = poor_start(problem)
        prover = Prover(Layout(problem), best)
        while not best.proved:
            prover.step(rng.randint(1, 3000))
            assert best.bound <= least <= best.cost
        check(problem, best)
        assert best.cost == best.bound == least


def test_a_tree_whose_memory_overflows_proves_the_same(monkeypatch):
    problems = list(random_problems(Random(3), 40, jobs=5, machines=2))
    optima = [prove(problem).cost for problem in problems]
    monkeypatch.setattr(proof, "ENTRY_BITS", 3)
    monkeypatch.setattr(proof, "PROFILE_BITS", 6)
    assert [prove(problem).cost for problem in problems] == optima


def test_annealing_nearly_meets_but_never_beats_proofs_too_large_for_brute_force():
    problems = list(random_problems(Random(4), 50, jobs=6, machines=3))
    gaps = [anneal(problem, 11).cost - prove(problem).cost for problem in problems]
    assert min(gaps) == 0
    assert gaps.count(0) >= 45


@each_objective
def test_small_shops_are_proved_in_few_steps(objective):
    for jobs, kind in ((6, "any-order"), (6, "job"), (12, "same-order")):
        problem = rich_problem(5, jobs, 3, objective, kind, longest=50)
        best = poor_start(problem)
        list(islice(general.search(problem, best, 0, 0), 50))
        check(problem, best)
        assert best.proved


def test_a_go_between_may_shorten_a_changeover():
    jobs = [Job(name, [Operation("M", time)]) for name, time in (("a", 1), ("b", 1), ("c", 0))]
    setups = {"a": {"b": 9}, "b": {"a": 9, "c": 9}, "c": {"a": 9}}
    for any_order in (False, True):
        problem = lower(Shop(jobs, [Machine("M", setups=setups)]), any_order=any_order)
        assert prove(problem).cost == 2


@each_objective
@each_kind
@pytest.mark.usefixtures("short_rounds")
def test_compiled_equals_interpreted(objective, kind):
    def run(mode):
        with mode:
            larger = rich_problem(6, 8, 3, objective, kind, longest=20)
            return anneal(larger, 8), prove(rich_problem(6, 4, 2, objective, kind), 500)

    assert run(nullcontext()) == run(interpreted())


@each_objective
@each_kind
@pytest.mark.usefixtures("short_rounds")
def test_wide_times_do_not_wrap(objective, kind):
    problem = rich_problem(7, 3, 2, objective, kind, longest=10**12)
    least = optimum(problem)
    assert prove(problem).cost == least <= anneal(problem, 8).cost


@each_objective
@each_kind
@pytest.mark.usefixtures("short_rounds")
def test_annealing_improves_a_larger_shop_and_repeats(objective, kind):
    shop = random_shop(Random(8), 30, 4, flow=kind != "job", extras=["dues", "families", "lags"])
    problem = lower(shop, objective, any_order=kind != "same-order")
    best = anneal(problem, 30)
    assert best.cost < poor_start(problem).cost
    assert best == anneal(problem, 30)
    assert best.work != anneal(problem, 30, seed=1).work


@pytest.mark.parametrize("kind", ["same-order", "job"])
def test_annealing_goes_on_from_another_workers_plan(monkeypatch, kind):
    shop = random_shop(Random(9), 60, 4, flow=kind != "job", extras=["setups"], longest=50)
    problem = lower(shop, "total-completion")
    theirs = anneal(problem, 4, seed=1)
    monkeypatch.setattr(improver, "FIRST_ROUND_WORK", 60 if problem.same_order else 300)
    alone = anneal(problem, 8)
    shared = anneal(problem, 8, best=Incumbent(theirs.plan, theirs.cost, 0))
    assert shared.cost < theirs.cost < alone.cost


def test_a_plan_survives_its_listing():
    for problem in random_problems(Random(9), 40, jobs=5, machines=3):
        layout, plan = Layout(problem), prove(problem).plan
        copy = layout.plan(layout.listing(plan))
        assert copy.schedule(problem).starts == plan.schedule(problem).starts


@each_objective
@pytest.mark.parametrize("role", [0, 1])
@pytest.mark.usefixtures("short_rounds")
def test_degenerate_shops(objective, role):
    idle = Machine("Idle", count=3, setups={"a": {"a": 10**25}})
    lone = Shop([Job("a", [Operation("M", 2), Operation("M", 3)], due=-4)], [idle])
    zeros = [Operation("M", 0), Operation("N", 0)]
    instant = Shop([Job(name, zeros, due=0, weight=0) for name in "abc"], [Machine("M", count=999)])
    for shop in (lone, instant):
        problem = lower(shop, objective)
        best = poor_start(problem)
        with interpreted():
            list(islice(general.search(problem, best, 0, role), 8))
        check(problem, best)
        assert best.proved == (role == 0)
