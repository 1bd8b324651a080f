import pytest

from flowshop import DeadlockError, InputError, Job, Machine, Operation, Shop, evaluate, job_shop
from flowshop.formats.orders import parse_order

RING = job_shop([[("A", 1), ("B", 1)], [("B", 1), ("C", 1)], [("C", 1), ("A", 1)]])


def one_saw(*names, count=1, **after):
    jobs = [Job(name, [Operation("Saw", 2)], after=after.get(name, ())) for name in names]
    return Shop(jobs, [Machine("Saw", count=count)])


def test_orders_for_each_machine_are_timed_or_shown_to_deadlock():
    assert evaluate(RING, parse_order("A: 1, 3\nB: 2 1; c = 3>2", RING)).value == 2
    with pytest.raises(DeadlockError, match=r"1 on A waits for 3 on A, .* for 1 on A\.") as caught:
        evaluate(RING, {"A": ["3", "1"], "B": ["1", "2"], "C": ["2", "3"]})
    assert len(caught.value.ring) == 6


def test_a_job_that_returns_is_named_twice():
    shop = job_shop([[("A", 2), ("B", 3), ("A", 2)], [("B", 2), ("A", 4)]])
    assert evaluate(shop, {"A": ["1", "2", "1"], "B": ["2", "1"]}).value == 8


def test_identical_machines_share_their_queue():
    result = evaluate(one_saw(*"ABC", count=2), {"Saw": list("CBA")})
    assert [(each.start, each.unit) for each in result.operations] == [(2, 1), (0, 2), (0, 1)]


def test_names_may_hold_spaces_commas_and_each_other():
    shop = one_saw("Door, left", "Door", "A-1", "A", "a")
    assert parse_order("door, LEFT → A-1-a Door,A", shop) == ["Door, left", "A-1", "a", "Door", "A"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A, B", "leaves out job C"),
        ("A, B, C, A", "A twice instead of once"),
        ("A, B, Cc", "lists Cc, but no job"),
        ("B, A, C", "puts job B before job A"),
        ("Saw: B, A, C", "order for Saw puts job B before job A"),
        ("Drill: A, B, C", "machine Drill"),
        ("Saw: A, B Saw: C", "two orders for Saw"),
        ("A Saw: B, C", "before the first machine"),
        (" , ", "empty"),
    ],
)
def test_a_faulty_order_is_explained(text, message):
    shop = one_saw(*"ABC", B=["A"])
    with pytest.raises(InputError, match=message):
        evaluate(shop, parse_order(text, shop))
