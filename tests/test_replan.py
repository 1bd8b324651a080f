"""Planning again while staying close to an earlier plan."""

import json
from dataclasses import replace
from random import Random

import pytest

import flowshop
from benchmarks.replanning import seeded_job, with_rush_order
from flowshop import InputError, Job, Machine, Operation, Pin, Shop, flow_shop, solve
from flowshop.cli import main
from flowshop.model.changes import Changes
from flowshop.model.lowering import lower
from flowshop.model.plan import Plan
from flowshop.replan import Replan
from flowshop.views.changes import changes_text
from tests.wide_shops import random_wide_shop


def plan_of(result):
    return Plan.of(result.problem, result.schedule)


def changes(old, new):
    return Changes(plan_of(old), new.problem, new.schedule)


def queue(result, machine):
    mine = (op for op in result.operations if op.machine == machine)
    return [op.job for op in sorted(mine, key=lambda op: op.start)]


def one_machine(*jobs, **more):
    listed = [Job(name, [Operation("Saw", time)], due=due) for name, time, due in jobs]
    return Shop(listed, objective="total-tardiness", any_order=True, **more)


def test_a_rush_order_moves_few_operations_and_costs_little():
    rng = Random(5)
    first = solve(Shop([seeded_job(rng, f"J{k}") for k in range(12)]), step_limit=30)
    shop = with_rush_order(rng, first)
    calm, free = solve(shop, keep=first, step_limit=60), solve(shop, step_limit=60)
    seen = changes(first, calm)
    assert len(seen.moved) <= 0.15 * len(seen.waiting) < len(changes(first, free).moved)
    assert calm.value <= 1.08 * free.value
    assert [each.job for each in seen.jobs if each.old_end is None] == [12]


def test_the_stance_decides_between_the_old_order_and_the_value():
    first = solve(one_machine(("A", 10, 10), ("B", 10, 20), ("C", 10, 30)))
    shop = one_machine(("A", 10, 20), ("B", 10, 18), ("C", 10, 30))
    calm, best = (solve(shop, keep=first, replan=way) for way in ("calm", "best"))
    assert (queue(calm, "Saw"), calm.value, calm.status) == (["A", "B", "C"], 2, "feasible")
    assert (queue(best, "Saw"), best.value, best.status) == (["B", "A", "C"], 0, "optimal")
    assert changes_text(changes(first, best)) == (
        "2 of 3 waiting operations change their place. No longer late: B."
    )


def test_the_rest_flows_round_a_pin_and_a_breakdown_in_its_order():
    first = solve(one_machine(*((name, 2, 2 * k + 2) for k, name in enumerate("ABCD"))))
    a, b, c, d = first.shop.jobs
    pinned = replace(d, operations=[Operation("Saw", 2, pin=Pin(start=3))])
    shop = replace(first.shop, jobs=(a, b, c, pinned), machines=[Machine("Saw", down=[(5, 6)])])
    again = solve(shop, keep=first)
    assert [(op.job, op.start) for op in again.operations] == [
        ("A", 0),
        ("B", 6),
        ("C", 8),
        ("D", 3),
    ]
    assert changes(first, again).moved == [3]


def test_a_flow_shop_keeps_one_order_and_fits_the_new_job_in():
    times = [[5, 9, 2], [7, 3, 8], [2, 6, 6], [8, 8, 1], [4, 2, 9]]
    first = solve(flow_shop(times))
    again = solve(flow_shop([*times, [9, 3, 1]]), keep=first)
    assert [job for job in again.order if job != "6"] == first.order
    orders = ([*first.order[:k], "6", *first.order[k:]] for k in range(6))
    assert again.value == min(flowshop.evaluate(again.shop, order).value for order in orders)


def test_steps_that_dropped_out_of_the_export_do_not_confuse_the_rest():
    steps = [Operation("Saw", 1), Operation("Mill", 2), Operation("Saw", 3)]
    first = solve(Shop([Job("A", steps)]))
    slots = plan_of(first).slots_for(Shop([Job("A", steps[2:]), Job("B", steps[:1])]))
    assert [[slot and slot.start for slot in job] for job in slots] == [[3], [None]]


@pytest.mark.parametrize("seed", range(40))
def test_any_shop_is_planned_again_soundly(seed):
    """Against another shop's plan the verdict is the same, and its own plan stands."""
    rng = Random(seed)
    shop, other = (random_wide_shop(rng, jobs=3, operations=7) for _ in range(2))
    free, foreign = solve(shop, step_limit=400), solve(other, step_limit=20)
    if free.found:
        standing = Replan(lower(shop), Plan.from_operations(plan_of(free).operations()))
        assert standing.holds
        assert changes(free, standing.result()).is_empty
    if foreign.found and free.status in ("optimal", "infeasible"):
        calm = solve(shop, keep=foreign, step_limit=2000)
        assert (calm.status == "infeasible") == (free.status == "infeasible")
        if free.found:
            assert calm.lower_bound <= free.value <= calm.value


def test_workers_agree_on_the_calmer_schedule():
    first = solve(one_machine(("A", 1, 1), ("B", 9, 10)))
    problem = lower(one_machine(("A", 1, 1), ("B", 9, 10), ("C", 5, 15)))
    ahead, behind = (Replan(problem, plan_of(first)) for _ in range(2))
    ahead.advance(60)
    assert ahead.rank < behind.rank
    behind.absorb(ahead.snapshot())
    assert (behind.rank, queue(behind.result(), "Saw")) == (ahead.rank, ["A", "B", "C"])


def test_the_command_keeps_a_saved_result(tmp_path, capsys):
    first = solve(one_machine(("A", 10, 10), ("B", 10, 20)))
    old, new = tmp_path / "monday.json", tmp_path / "tuesday.json"
    flowshop.write(first, old)
    flowshop.write(one_machine(("A", 10, 10), ("B", 10, 20), ("Rush", 1, 11)), new)
    assert main(["solve", str(new), "--keep", str(old), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["changes"] == {
        "waiting": 2,
        "moved": [],
        "new": ["Rush"],
        "gone": [],
        "newly_late": ["B"],
    }
    assert main(["solve", str(new), "--keep", str(old)]) == 0
    assert "New: Rush." in " ".join(capsys.readouterr().out.split())
    assert main(["solve", str(new), "--keep", str(new)]) == 2
    assert "tuesday.json is not a result" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[1]", "is not a result"),
        ('{"operations": []}', "lists no operations"),
        ('{"format": 2, "operations": []}', "newer version"),
        ('{"operations": [{"job": "A", "machine": "M", "start": "x", "end": 1}]}', "operations"),
        ('{"operations": [7]}', r"operations\[0\] must give"),
    ],
)
def test_a_file_without_a_plan_is_refused(tmp_path, text, words):
    (tmp_path / "old.json").write_text(text)
    with pytest.raises(InputError, match=words):
        flowshop.read_plan(tmp_path / "old.json")


def test_wrong_arguments_are_refused():
    first = solve(flow_shop([[1, 2], [2, 1]]))
    for arguments, words in [
        ({"keep": "old.json"}, "read_plan"),
        ({"keep": first, "replan": "quiet"}, "calmest, calm or best"),
        ({"keep": first, "method": "johnson"}, "plans afresh"),
    ]:
        with pytest.raises(InputError, match=words):
            solve(first.shop, **arguments)
