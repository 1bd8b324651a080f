"""First plans of large shops with closed time, operators and greatest waits."""

from benchmarks.weeks import mixed_shop
from flowshop import solve
from flowshop.model.lowering import lower
from flowshop.search.anneal.board import Board
from flowshop.search.foreman import dispatched
from flowshop.search.forms import Forms
from flowshop.search.start import as_typed, order_by_due_date


def test_a_dispatched_order_that_contradicts_greatest_waits_is_given_up_soon(monkeypatch):
    timed, time = [], Board.time
    monkeypatch.setattr(Board, "time", lambda board, task: timed.append(task) or time(board, task))
    forms = Forms(lower(mixed_shop("long", 200, "total-tardiness")))
    assert dispatched(forms, order_by_due_date(forms.problem)) is None
    assert 0 < len(timed) < 20 * len(forms.problem.tasks)


def test_a_large_first_plan_fills_the_gaps_that_closed_time_leaves():
    shop = mixed_shop("long", 400, "makespan")
    forms = Forms(lower(shop))
    assert solve(shop, time_limit=0).cost < as_typed(forms).cost(forms.problem) / 2
