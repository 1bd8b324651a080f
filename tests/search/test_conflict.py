"""Shops that have no schedule, and what is said of them."""

from dataclasses import replace
from datetime import datetime

import pytest

from flowshop import Calendar, Job, Link, Machine, Operation, Pin, Shop, solve
from flowshop.model.lowering import lower
from flowshop.run import Run
from flowshop.search import shares
from flowshop.search.demands import demands_of, with_only
from tests.search.known import known_optima
from tests.wide_brute_force import wide_optimum

OFFICE = Calendar(datetime(2027, 1, 4, 8), [[(480, 960)]] * 5 + [[], []])
NOON = datetime(2027, 1, 4, 12)


def mill(time, **fields):
    return [Operation("Mill", time, **fields)]


@pytest.mark.parametrize(
    ("shop", "reason", "demands"),
    [
        (
            Shop(
                [Job("Gate", mill(9), deadline=10), Job("Post", mill(1), deadline=99)],
                [Machine("Mill", down=[(2, 5)])],
                unit="h",
            ),
            "Gate cannot meet its deadline: it needs 9 h on Mill, which is open for 7 h",
            ["Gate must end by 10 h"],
        ),
        (
            Shop(
                [
                    Job(name, mill(4), deadline=due)
                    for name, due in zip("ABC", (7, 30, 6), strict=True)
                ]
            ),
            "A and C cannot both meet their deadlines: they need 8 on Mill, which is open for 7",
            ["A must end by 7", "C must end by 6"],
        ),
        (
            Shop([Job("Cure", mill(9, may_pause=False))], unit="h", calendar=OFFICE),
            "Cure cannot be done: it needs 9 h without a pause on Mill, which is never open",
            ["Cure may not pause on Mill"],
        ),
        (
            Shop(
                [Job("A", mill(1, pin=Pin(start=datetime(2027, 1, 9, 9))))],
                unit="h",
                calendar=OFFICE,
            ),
            "A is pinned to Mill at 2027-01-09 09:00, but it cannot start there before 2027-01-11",
            ["A is pinned to Mill at 2027-01-09 09:00"],
        ),
        (
            Shop(
                [
                    Job("Leg", mill(5)),
                    Job("Table", [Operation("Bench", 1)], needs=["Leg"], deadline=NOON),
                ],
                unit="h",
                calendar=OFFICE,
            ),
            "Table cannot meet its deadline: even with no queue it ends at 2027-01-04 14:00.",
            ["Table must end by 2027-01-04 12:00"],
        ),
        (
            Shop(
                [Job("Black", mill(1), deadline=1), Job("White", mill(1), deadline=9)],
                [Machine("Mill", setups={"Black": {"White": "never"}})],
            ),
            "These 2 demands cannot both hold: Black must end by 1; White never directly follows",
            ["Black must end by 1", "White never directly follows Black on Mill"],
        ),
        (
            Shop(
                [Job("A", mill(2)), Job("B", mill(2))],
                links=[Link(("A", 1, "start"), ("B", 1, "start"), 0, 1)],
            ),
            "This demand cannot hold: The start of B on Mill comes 0 to 1 after the start of A",
            ["The start of B on Mill comes 0 to 1 after the start of A on Mill"],
        ),
        (
            Shop([Job("A", mill(1) * 2)], [Machine("Mill", first_setups={"A": "never"})]),
            "This demand cannot hold: A never goes first on Mill.",
            ["A never goes first on Mill"],
        ),
    ],
)
def test_the_conflict_is_told_in_the_users_words(shop, reason, demands):
    result = solve(shop)
    assert (result.status, result.value, result.lower_bound) == ("infeasible", None, None)
    assert result.reason.startswith(reason)
    assert (list(result.demands), result.operations, result.order) == (demands, (), None)


def test_the_demands_that_are_named_conflict_by_themselves():
    sizes = []
    for problem, least in known_optima():
        if least is None:
            shop, named = problem.shop, solve(problem.shop).demands
            kept = {demand.place for demand in demands_of(shop) if demand.words in named}
            part = replace(
                with_only(shop, kept), objective="makespan", any_order=not problem.same_order
            )
            assert wide_optimum(part) is None
            sizes.append(len(named))
    assert max(sizes) <= 4


def test_a_conflict_within_one_order_says_so():
    def job(name, *pins):
        return Job(
            name, [Operation(m, 1, pin=Pin(start=at)) for m, at in zip("XY", pins, strict=True)]
        )

    shop = Shop([job("A", 0, 5), job("B", 1, 2)])
    assert (solve(shop).status, solve(shop).scope) == ("infeasible", "same-order")
    assert solve(shop, any_order=True).value == 6


def crossing_jobs():
    """Each fits alone, and no machine is overloaded, but the pin leaves room for only one."""
    routes = {"A": [("X", 2), ("Y", 2)], "B": [("X", 2), ("Y", 2)]}
    jobs = [
        Job(name, [Operation(*step) for step in route], deadline=6)
        for name, route in routes.items()
    ]
    return [*jobs, Job("C", [Operation("Y", 1, pin=Pin(start=3))])]


def test_without_a_proof_or_a_schedule_the_status_is_unknown():
    shop = Shop(
        [Job("A", mill(2)), Job("B", mill(2))], links=[Link(("B", 1, "end"), ("A", 1, "start"))]
    )
    result = solve(shop, step_limit=0)
    assert (result.status, result.value, result.lower_bound) == ("unknown", None, 4)
    assert "Search for longer" in result.reason
    assert solve(shop).order == ["B", "A"]


def test_a_shop_too_large_for_the_engine_is_refuted_by_its_hard_jobs(monkeypatch):
    monkeypatch.setattr(shares, "MOST_PAIRS", 100)
    others = [Job(f"J{k}", [Operation("X", 1), Operation("Z", 1)]) for k in range(30)]
    result = solve(Shop([*others, *crossing_jobs()]))
    assert result.status == "infeasible"
    assert 2 <= len(result.demands) <= 3


def test_a_snapshot_carries_the_conflict_to_another_run():
    problem = lower(Shop(crossing_jobs()))
    worker, page = Run(problem), Run(problem)
    assert page.result().status == "unknown"
    worker.advance(60)
    page.absorb(worker.snapshot())
    assert page.result().conflict == worker.result().conflict is not None
