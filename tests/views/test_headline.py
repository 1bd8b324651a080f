from dataclasses import replace
from datetime import date

import pytest

from flowshop import Job, Machine, Operation, Shop, evaluate, flow_shop, solve
from flowshop.views.headline import headline_html, headline_text, savings_text, scope_text
from flowshop.views.terminal import result_text
from flowshop.views.verdict import verdict_html, verdict_text
from tests.views.cases import (
    hard_to_start,
    needs_overtaking,
    overbooked,
    print_shop,
    shifts,
    texts,
    typed,
)

TWO = flow_shop([[3, 2], [1, 4]])


def with_dues(*dues, weight=1):
    jobs = [Job(str(due), [Operation("M", 4)], due=due, weight=weight) for due in dues]
    return Shop(jobs, unit="h")


def test_a_proof():
    assert headline_text(solve(TWO), searching=True) == "All done at 7. No order is faster."


def test_the_gap_is_rounded_up():
    result = typed(flow_shop([[3861, 1]]), gap=91)  # 2.413% above 3,771
    assert headline_text(result, searching=True) == (
        "All done at 3,862, at most 2.5% above the best possible. Still searching."
    )


@pytest.mark.parametrize(
    ("shop", "objective", "gap", "sentence"),
    [
        (with_dues(2, 5), "total-tardiness", 0, "2 jobs late, 5 h in all: jobs 5 and 2. No order"),
        (with_dues(2, 5), "total-tardiness", 5, "and 2. A better schedule may exist."),
        (
            with_dues(2, 5),
            "max-lateness",
            1,
            "the worst by 3 h: jobs 5 and 2. The best possible is at least 2 h.",
        ),
        (with_dues(2, 5), "late-jobs", 1, "in all: jobs 5 and 2. At least 1 job must be late."),
        (with_dues(2, 9), "late-jobs", 0, "2 h in all: job 2. No order has fewer late jobs."),
        (with_dues(2, 9, weight=3), "late-jobs", 0, "1 job late, with a total weight of 3: job 2."),
        (with_dues(2, 5, weight=3), "total-tardiness", 0, "5 h in all, or 15 with weights: jobs"),
        (with_dues(7, 9), "max-lateness", 0, "No job is late, and the tightest has 1 h to spare."),
        (with_dues(7, 9), "total-completion", 2, "12 h. The best possible is at least 4 h."),
        (with_dues(7, 9), "total-completion", 3, "12 h. A better schedule may exist."),
        (with_dues(7, 9), "total-completion", 0, "The finishing times add up to 12 h."),
        (print_shop(), "makespan", 0, "All done Mon 9 Mar 09:30, after 9 h 30 min of work."),
    ],
)
def test_each_objective_speaks_of_what_was_asked(shop, objective, gap, sentence):
    assert sentence in headline_text(typed(shop, objective=objective, gap=gap))


def test_the_bare_value_and_status_are_marked():
    html = headline_html(typed(flow_shop([[3861.5, 1]]), gap=1))
    assert texts(html, ".//*[@data-testid='value']") == ["3862.5"]
    assert texts(html, ".//*[@data-testid='status']") == ["feasible"]


def test_a_narrower_proof_says_so():
    assert "one job order on all machines" in headline_html(typed(TWO, scope="same-order"))
    assert "one job order" not in headline_html(typed(TWO))


def test_savings():
    assert savings_text(solve(TWO)) == "Saves 2 (22%) over the order as typed."
    assert savings_text(typed(with_dues(8, 4), objective="late-jobs")) == (
        "The order as typed is just as good. Earliest due date first is better by 1 late job."
    )
    assert savings_text(typed(flow_shop([[1]]))) == ""


def test_verdicts():
    best, worse = solve(TWO), evaluate(TWO, ["1", "2"])
    assert verdict_text(best, best) == "Yours gives 7: as good as ours, which is proved best."
    assert verdict_text(worse, best).startswith("Yours gives 9: 2 longer than ours (7)")
    assert verdict_text(best, worse) == "Yours gives 7: better than ours (9) by 2."
    assert "proved" not in verdict_text(best, replace(best, bound=6))
    assert texts(verdict_html(worse, best), ".//strong") == ["2 longer"]


def test_a_plan_in_clock_time_does_not_call_the_weekend_work():
    shop = shifts(Job("A", [Operation("Saw", 6)]), machines=[Machine("Saw", down=[(0, 4)])])
    assert headline_text(typed(shop)).startswith("All done Mon 9 Mar 10:00, 74 h after the start.")


@pytest.mark.parametrize(("lateness", "delay"), [("working", "2 h"), ("clock", "58 h")])
def test_delays_are_counted_as_the_shop_counts_them(lateness, delay):
    shop = shifts(Job("A", [Operation("Saw", 10)], due=date(2026, 3, 6)), lateness=lateness)
    assert f"1 job late, {delay} in all" in headline_text(typed(shop, objective="late-jobs"))


def test_no_schedule_is_told_with_its_proof_and_its_class():
    html = headline_html(solve(overbooked()))
    assert texts(html, ".//*[@class='fs-headline']") == ["No schedule meets every demand."]
    assert texts(html, ".//*[@data-testid='status']") == ["infeasible"]
    assert "overtake" not in html
    result = solve(needs_overtaking())
    html = headline_html(result)
    assert "No schedule with one job order on all machines" in html
    assert "jobs overtake" in html
    assert [html.count(demand) for demand in result.demands] == [1, 1]


def test_nothing_found_is_not_called_impossible():
    result = solve(hard_to_start(), step_limit=0)
    assert headline_text(result) == "No schedule found yet."
    assert "Search for longer" in headline_html(result)
    assert "Search for longer" not in headline_html(result, searching=True)
    assert savings_text(result) == savings_text(solve(hard_to_start())) == ""


def cut_then_baked(closed, **cutting):
    job = Job("A", [Operation("Saw", 20, **cutting), Operation("Oven", 10)])
    machines = [Machine("Saw", down=closed), Machine("Oven", down=[(0, 70)])]
    return solve(Shop([job], machines, unit="min"))


def test_where_a_start_between_ticks_might_gain_the_proof_is_said_to_leave_it_out():
    """Begun at 5, the cut would end at 75, which the oven could take."""
    result = cut_then_baked([(20, 70)], max_wait=0)
    caveat = (
        "The proof covers schedules in which work starts at multiples of 10 min. "
        "As work can pause here, a start in between might do better."
    )
    assert (result.value, result.status) == (90, "optimal")
    assert texts(f"<div>{headline_html(result)}</div>", ".//*[@class='fs-note']") == [caveat]
    assert caveat in result_text(result, width=200)


@pytest.mark.parametrize(
    ("closed", "cutting"),
    [([(20, 70)], {}), ([], {"max_wait": 0}), ([(20, 70)], {"max_wait": 0, "may_pause": False})],
)
def test_elsewhere_nothing_is_said_of_ticks(closed, cutting):
    assert scope_text(cut_then_baked(closed, **cutting)) == ""
