"""Which results get which evidence, and what is said where it falls short."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random

import pytest

import flowshop
from flowshop import (
    Actual,
    InputError,
    Job,
    Link,
    Machine,
    Operation,
    Shop,
    flow_shop,
    job_shop,
    solve,
)
from flowshop.evidence import making, trees
from flowshop.evidence.provers import _give_up
from flowshop.model.lowering import lower
from flowshop.search.engine import loading, solver
from flowshop.verify import sharing
from tests.certificates import argument_of, certified
from tests.shops import public_file, random_shop
from tests.wide_shops import random_wide_shop

EXAMPLES = Path(__file__).parents[2] / "examples"
JOBS = 200


def seeded_job_shop(seed, size):
    rng = Random(seed)
    routes = (rng.sample(range(size), size) for _ in range(size))
    return job_shop([(k, rng.randint(1, 99)) for k in route] for route in routes)


def with_each(shop, change):
    return replace(shop, jobs=[change(job) for job in shop.jobs])


def with_steps(shop, **fields):
    return with_each(
        shop, lambda job: replace(job, operations=[replace(s, **fields) for s in job.operations])
    )


def large_shops():
    """For each exact rule, a shop far too large for a search to certify, and its argument."""
    rng = Random(1)

    def times(*ranges):
        return flow_shop([[rng.randint(*each) for each in ranges] for _ in range(JOBS)])

    def ordered(shop, earlier):
        return with_each(shop, lambda job: replace(job, after=map(str, earlier(int(job.name)))))

    def one_machine(objective, *extras):
        shop = random_shop(rng, JOBS, 1, extras=["dues", *extras], longest=99)
        return replace(shop, objective=objective)

    any_time, short, long = (0, 99), (0, 9), (50, 99)
    pair, same = times(any_time, any_time), [rng.randint(1, 99) for _ in range(JOBS)]
    routes = (rng.sample("AB", rng.choice([1, 2, 2])) for _ in range(JOBS))
    constant = flow_shop([[time] * 5 for time in same])
    return [
        ("johnson", pair),
        ("szwarc-lags", random_shop(rng, JOBS, 2, extras=["lags"], longest=99)),
        (
            "levin-levner",
            ordered(pair, lambda k: [rng.randint(max(1, k - 9), k - 1)] if k > 1 else []),
        ),
        ("levin-levner", ordered(pair, lambda k: [j for j in (2 * k, 2 * k + 1) if j <= JOBS])),
        ("levin-levner-sp", ordered(pair, lambda k: range(max(1, k // 9 * 9 - 9), k // 9 * 9))),
        ("bolun-constant", constant),
        ("bolun-spt", replace(constant, objective="total-completion")),
        ("johnson-3", times(long, short, any_time)),
        ("szwarc-middle", times((0, 150), long, (0, 50))),
        ("szwarc-middle", times((0, 50), long, (0, 150))),
        ("szwarc-two-routes", job_shop([(m, rng.randint(0, 99)) for m in r] for r in routes)),
        ("bolun-chain", flow_shop([[t, t + 1, t + 3, t + 4][:: 1 - 2 * (t % 2)] for t in same])),
        ("gilmore-gomory", with_steps(pair, max_wait=0)),
        ("gonzalez-sahni", with_each(pair, lambda job: replace(job, any_route=True))),
        ("spt", one_machine("total-completion")),
        ("wspt", one_machine("total-completion", "weights")),
        ("edd", one_machine("max-lateness")),
        ("moore", one_machine("late-jobs")),
        ("lawler", ordered(one_machine("max-lateness"), lambda k: [k // 2] if k > 1 else [])),
    ]


@pytest.mark.parametrize(("method", "shop"), large_shops(), ids=lambda each: str(each)[:20])
def test_each_exact_rule_has_a_short_argument(method, shop, monkeypatch):
    monkeypatch.setattr(making, "provers", lambda *_: [])
    result = solve(shop, method=method)
    assert result.status == "optimal"
    assert len(certified(result).proof) < 30 * JOBS


def test_every_example_of_a_rule_is_certified():
    paths = [p for p in EXAMPLES.glob("*/*.json") if p.parent.name not in ("shops", "first-steps")]
    shops = [flowshop.read(path) for path in paths if path.name != "index.json"]
    assert len(shops) > 30
    for shop in shops:
        certified(solve(shop))
        for verdict in flowshop.checklist(shop):
            if verdict.applies and verdict.method != "szwarc-pairwise":
                try:
                    certified(solve(shop, method=verdict.method))
                except flowshop.MethodError:
                    continue


def test_the_backlog_bounds_a_large_shop_with_calendars(monkeypatch):
    monkeypatch.setattr(making, "provers", lambda *_: [partial(_give_up, "none is tried")])
    shop = random_wide_shop(Random(1), ["down", "hours"], jobs=60, operations=150, machines=3)
    result = solve(shop, objective="total-completion", step_limit=60)
    certificate = flowshop.certify(result)
    assert (argument_of(certificate.proof), certificate.check().holds) == ("backlog", True)
    assert certificate.result.bound >= 0.99 * result.bound


def test_the_classic_instances_are_certified():
    for name, argument in [("ft10", "clauses"), ("la01", "load")]:
        path = public_file(f"jobshop/{name}.txt")
        assert argument_of(certified(solve(flowshop.read(path), step_limit=5000)).proof) == argument


def test_the_engine_uses_every_rule_of_the_verifier():
    rng, words = Random(1), set()
    mixes = [["uses", "count"], ["options", "max_wait"], ["setups", "never"], ["any_route", "wait"]]
    shops = [random_wide_shop(rng, mix, jobs=4, operations=9) for mix in mixes * 10]
    jobs = [Job(name, [Operation("Oven", 3)]) for name in "ABC"]
    together = [Link(("A", 1, "start"), (name, 1, "start"), 0, 1) for name in "BC"]
    shops.append(Shop(jobs, [Machine("Oven", count=2)], links=together))
    for shop in [seeded_job_shop(1, 7), *shops]:
        proof = certified(solve(shop, step_limit=5000)).proof
        words.update(line.partition(" ")[0] for line in proof.splitlines())
    assert words >= {"given", "link", "cycle", "total", "overload", "last", "after", "room"}
    assert words >= {"crowd", "next", "nogood", "infer"}


def test_a_proof_survives_growing_arrays_and_forgotten_clauses(monkeypatch):
    monkeypatch.setattr(loading, "FIRST_LEARNT_CLAUSES", 1)
    monkeypatch.setattr(loading, "ENTRIES_PER_VIEW", 0)
    problem = lower(seeded_job_shop(5, 8), "total-completion")
    proof = certified(flowshop.Result(problem, None, 4050, "any-order", "search")).proof
    assert proof.count("nogood") > solver.CLEANING_INTERVAL


def test_a_run_without_a_proof_certifies_the_bound_that_it_has():
    for objective in ("makespan", "total-completion", "total-tardiness"):
        shop = random_shop(Random(2), 20, 8, flow=False, extras=["dues"], longest=30)
        shop = seeded_job_shop(1, 15) if objective == "makespan" else shop
        result = solve(shop, objective=objective, step_limit=0)
        assert result.status == "feasible"
        assert certified(result).result is result


def falls_short(result, words, **options):
    certificate = flowshop.certify(result, **options)
    assert not certificate.complete
    assert words in certificate.note
    assert certificate.check().holds
    assert certificate.result.status != result.status
    return certificate.result


def test_what_cannot_be_certified_is_said_and_no_longer_claimed(monkeypatch):
    result = solve(seeded_job_shop(1, 7), step_limit=5000)
    quick = falls_short(result, "as the time allowed ran out", time_limit=0)
    assert (quick.value, quick.status) == (result.value, "feasible")
    monkeypatch.setattr(making, "MOST_BYTES", len(certified(result).proof) - 1)
    assert quick.bound < falls_short(result, "too large to check").bound < result.bound
    monkeypatch.setattr(sharing, "MOST_PAIRS", 3)
    assert falls_short(result, "too large for a proof by clauses").bound == quick.bound
    clash = Shop([Job(name, [Operation("Saw", 3)], deadline=5) for name in "AB"])
    assert falls_short(solve(clash), "no schedule exists").status == "unknown"


def test_a_tree_too_large_to_check_gives_way_to_a_lower_bound(monkeypatch):
    result = solve(random_shop(Random(1), 9, 8, longest=99), step_limit=5000)
    monkeypatch.setattr(trees, "MOST_CELLS", 3000)
    assert falls_short(result, "too large to check").bound < result.bound


def test_a_false_claim_of_the_search_gets_no_certificate():
    best = solve(seeded_job_shop(1, 6), step_limit=5000)
    poor = solve(best.shop, method="fcfs")
    assert poor.cost > best.cost
    assert falls_short(replace(poor, bound=poor.cost), "do not reach it").bound == best.cost


def test_a_bound_that_rests_on_the_order_so_far_does_not_cover_overtaking():
    ran = Operation("Mill", 1, actual=Actual(start=-1, end=0))
    jobs = [
        Job("A", [Operation("Saw", 5), ran], due=9),
        Job("B", [Operation("Saw", 1), Operation("Mill", 1)], due=2),
    ]
    shop = Shop(jobs, [Machine("Saw"), Machine("Mill")], objective="max-lateness")
    kept, free = solve(shop), solve(shop, any_order=True)
    assert (kept.value, kept.scope, free.value) == (5, "same-order", 0)
    certified(kept)


def test_bad_arguments_are_refused():
    shop = flow_shop([[1, 2]])
    with pytest.raises(InputError, match="needs a Result"):
        flowshop.certify(shop)
    with pytest.raises(InputError, match="0 seconds or more"):
        flowshop.certify(solve(shop), time_limit=float("nan"))


def test_times_that_a_result_file_cannot_hold_get_no_certificate():
    with pytest.raises(InputError, match="too many digits"):
        flowshop.certify(solve(flow_shop([[1, 2], [Fraction(1, 10**25), 3]])))
    certified(solve(flow_shop([[10**25, 2], [1, 3]])))


def test_an_own_order_and_a_calm_plan_certify_their_bounds():
    shop = seeded_job_shop(1, 5)
    certified(flowshop.evaluate(shop, list(shop.job_index)))
    certified(solve(replace(shop, now=20), keep=solve(shop), step_limit=20))
