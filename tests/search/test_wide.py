"""Every tactic and bound of the general search, on shops that mix all fields."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from flowshop import Job, Machine, Operation, Option, Shop, parse, solve
from flowshop.model.lowering import lower
from flowshop.model.routed import routed
from flowshop.model.shop import OBJECTIVES
from flowshop.run import Run
from flowshop.search import bounds
from flowshop.search.anneal import rounds
from flowshop.search.anneal.layout import Layout
from flowshop.search.engine.tactics import Learning
from flowshop.search.flow import sets
from flowshop.search.incumbent import NO_COST, Incumbent
from flowshop.search.obvious import obvious_reason
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.certificates import certified
from tests.search.driving import check, driven, poor_start, searched, shorten_steps, standing
from tests.search.known import known_optima
from tests.shops import EXTRAS, general, random_problems, random_shop, routes_of
from tests.wide_shops import FIELDS, random_wide_shop

CASES = json.loads((Path(__file__).parents[1] / "shops.json").read_text(encoding="utf-8"))
SOFT = [field for field in FIELDS if field not in ("pin", "deadline", "links", "never", "flow")]


def by_engine(problem, tactic="proving", steps=2000, best=None):
    best = best or Incumbent(poor_start(problem).bound)
    arguments = [100] if tactic == "resolving" else []
    return driven(
        best, lambda team: getattr(Learning(team, best, problem), tactic)(*arguments), steps
    )


def by_annealing(problem, steps, seed=0):
    best = Incumbent(poor_start(problem).bound - 1)
    tactic = lambda team: rounds.Annealing(team, best, Layout(problem)).tactic()  # noqa: E731
    return driven(best, tactic, steps, seed)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_the_checked_cases_are_proved(case):
    result = solve(parse(json.dumps(case["shop"])), step_limit=300)
    status = "infeasible" if case["best"] is None else "optimal"
    assert (result.value, result.status) == (case["best"], status)
    certified(result)


def test_solving_proves_the_optimum_or_that_there_is_none():
    statuses = []
    for problem, least in known_optima():
        result = solve(problem.shop, step_limit=2000)
        statuses.append(result.status)
        assert (result.found and result.cost) == least
        certified(result)
    assert set(statuses) == {"optimal", "infeasible"}
    assert statuses.count("infeasible") >= 15


def test_the_engine_alone_proves_the_same():
    for problem, least in known_optima():
        best = by_engine(problem)
        assert best.bound == best.cost == (NO_COST if least is None else least)
        if best.found:
            check(problem, best)


def test_the_engine_alone_proves_routed_shops():
    for problem in random_problems(Random(3), 120, jobs=3, machines=2):
        best = by_engine(general(problem))
        assert best.bound == best.cost == optimum(problem)
        check(problem, best)


@pytest.mark.parametrize("tactic", ["bounding", "resolving"])
def test_searching_under_assumptions_claims_nothing_false(tactic, monkeypatch):
    shorten_steps(monkeypatch, 200_000)
    improved = 0
    for problem, least in known_optima():
        if (best := poor_start(problem)).found:
            first = best.cost, best.bound
            by_engine(problem, tactic, 3, best)
            assert best.bound <= least <= best.cost
            check(problem, best)
            improved += (best.cost, best.bound) != first
    assert improved >= 40


def test_quick_bounds_and_plain_reasons_are_true():
    obvious = 0
    for problem, least in known_optima():
        if least is None:
            obvious += obvious_reason(problem) is not None
        else:
            assert obvious_reason(problem) is None
            assert bounds.lower_bound(problem) <= least
    assert obvious >= 5


def test_annealing_alone_finds_sound_schedules_and_nearly_always_the_best(monkeypatch):
    shorten_steps(monkeypatch, 200_000)
    monkeypatch.setattr(rounds, "FIRST_ROUND_WORK", 2000)
    met = []
    for problem, least in known_optima():
        if not all(task.begun for task in problem.tasks):
            best = by_annealing(problem, 8)
            if best.found:
                check(problem, best)
            if least is not None:
                met.append(best.cost == least)
    assert sum(met) >= 0.95 * len(met)


def test_annealing_and_the_engine_agree_beyond_brute_force(monkeypatch):
    shorten_steps(monkeypatch, 400_000)
    rng, met = Random(4), 0
    for _ in range(40):
        fields = [field for field in SOFT if rng.random() < 0.25]
        problem = lower(random_wide_shop(rng, fields, jobs=4, operations=10, machines=3))
        proved, annealed = by_engine(problem), by_annealing(problem, 12)
        assert proved.bound == proved.cost <= annealed.cost
        if annealed.found:
            check(problem, annealed)
        met += proved.cost == annealed.cost
    assert met >= 28


def test_compiled_equals_interpreted(monkeypatch):
    """The interpreter also raises on every stray index."""
    shorten_steps(monkeypatch, 6_000)
    monkeypatch.setattr(rounds, "FIRST_ROUND_WORK", 300)
    rng = Random(5)
    for turn in range(24):
        fields = ["options", "needs", "count", "families"] if turn % 4 == 0 else None
        problem = lower(random_wide_shop(rng, fields, jobs=4, operations=8, machines=3))
        compiled = [standing(by_annealing(problem, 8)), standing(by_engine(problem, steps=8))]
        with interpreted():
            assert standing(by_annealing(problem, 8)) == compiled[0]
            assert standing(by_engine(problem, steps=8)) == compiled[1]


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_larger_shop_with_every_soft_field_improves_and_repeats(objective):
    fields = [field for field in SOFT if field not in ("max_wait", "blocking")]
    shop = random_wide_shop(Random(6), fields, jobs=20, operations=70, machines=5, longest=3)
    problem = lower(shop, objective)
    best = searched(problem, 25)
    check(problem, best)
    assert best.cost < poor_start(problem).cost
    assert standing(searched(problem, 25)) == standing(best)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("longest", [2, 30, 10**11])
def test_sets_of_jobs_prove_small_flow_shops(objective, longest):
    rng = Random(longest)
    for _ in range(15):
        extras = ["dues", *(e for e in EXTRAS if e != "twins" and rng.random() < 0.5)]
        shop = random_shop(
            rng, rng.randint(1, 6), rng.randint(1, 3), extras=extras, longest=longest
        )
        problem = routes_of(shop, objective)
        best = by_sets(problem)
        assert best.bound == best.cost == optimum(problem)
        check(problem, best)


def by_sets(problem):
    layout, best = Layout(general(problem)), poor_start(problem)
    return driven(best, lambda team: sets.all_sets(team, layout, problem, best, 1), 1000)


def test_sets_that_outgrow_their_memory_leave_a_true_bound(monkeypatch):
    problem = routes_of(random_shop(Random(1), 10, 3, extras=EXTRAS[1:-1]), "total-tardiness")
    least = by_sets(problem)
    check(problem, least)
    monkeypatch.setattr(sets, "MOST_BYTES", 20_000)
    best = by_sets(problem)
    assert 0 < best.bound < least.bound == least.cost


def test_a_go_between_may_shorten_a_changeover():
    jobs = [Job(name, [Operation("Press", 1)]) for name in "ABC"]
    slow = {a: dict.fromkeys("ABC", 9) for a in "ABC"}
    press = Machine("Press", count=2, setups=slow | {"C": {"A": 9}, "B": {"C": 9}})
    assert solve(Shop(jobs, [replace(press, count=1)])).value == 3
    assert solve(Shop(jobs, [press])).value == 2


@pytest.mark.parametrize("digits", [9, 13, 25])
def test_many_digits_in_a_wide_shop_never_wrap(digits):
    rng, scale = Random(digits), 10**digits
    times = [[rng.randint(1, 9) for _ in range(3)] for _ in range(4)]

    def shop(nudge):
        def route(a, b, c):
            return [Operation(options=[Option("X", a + nudge), Option("Y", b)]), Operation("Z", c)]

        jobs = [Job(f"J{k}", route(*row), deadline=60) for k, row in enumerate(times)]
        return Shop(jobs, [Machine("Z", down=[(5, 7)])])

    exact, nudged = solve(shop(0)), solve(shop(Fraction(1, scale)), step_limit=60)
    assert routed(nudged.problem) is None
    assert nudged.lower_bound <= nudged.value == pytest.approx(exact.value, abs=1e-6)


def test_a_snapshot_carries_a_wide_schedule_to_another_run():
    fields = ["options", "uses", "any_route", "outside", "down"]
    problem = lower(random_wide_shop(Random(2), fields, jobs=8, operations=24, machines=3))
    worker, page = Run(problem), Run(problem)
    for _ in range(4):
        worker.step()
    assert worker.best.cost < page.best.cost
    page.absorb(worker.snapshot())
    assert page.result() == worker.result()
