from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction

import pytest

from flowshop import Calendar, InputError, Job, Machine, Operation, Shop, flow_shop, solve
from flowshop.model.numbers import show
from flowshop.model.routed import Feature
from tests.shops import routes_of

SAW = (Operation("Saw", 1),)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: flow_shop([[1, -2]]), "job 1 on M2 is -2, but it cannot be negative"),
        (lambda: flow_shop([[1, "2"]]), "job 1 on M2 is '2', which is not a number"),
        (lambda: flow_shop([[True]]), "not a number"),
        (lambda: flow_shop([[float("nan")]]), "not a finite number"),
        (lambda: flow_shop([[Decimal("1e999999999")]]), "more than 30 digits"),
        (lambda: flow_shop([[1, 2], [3]]), "Job 2 has 1 times, but job 1 has 2"),
        (lambda: flow_shop([[None]]), "Job 1 visits no machine"),
        (lambda: flow_shop([]), "no jobs"),
        (lambda: Job(" ", SAW), "not empty"),
        (lambda: Shop([Job("A", SAW), Job("A", SAW)]), "Two jobs are named A"),
        (lambda: Shop([Job("A", SAW, after=["B"])]), "A comes after B, but no job"),
        (lambda: Shop([Job("A", SAW, after=["A"])]), "A comes after A"),
        (lambda: Machine("Saw", count=0), "count of machine Saw"),
        (lambda: Shop([Job("A", SAW)], [Machine("Saw", setups={"A": {"B": 1}})]), "list B"),
        (lambda: Shop([Job("A", SAW, due=date(2027, 1, 1))]), "needs a start date"),
        (lambda: Job("A", SAW, due=datetime(2027, 1, 1, tzinfo=UTC)), "time zone"),
        (lambda: Shop([Job("A", SAW)], calendar=Calendar(datetime(2027, 1, 1))), "time unit"),
        (lambda: routes_of(flow_shop([[1]]), "late-jobs"), "needs due dates"),
        (lambda: routes_of(flow_shop([[1]]), "speed"), "no objective 'speed'"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_a_cycle_is_named_job_by_job_without_its_followers():
    after = {"D": "A", "A": "C", "B": "A", "C": "B"}
    with pytest.raises(InputError, match=r"A comes after C, which comes after B, which .* A\.$"):
        Shop([Job(name, SAW, after=[before]) for name, before in after.items()])


def test_decimals_are_exact():
    assert solve(flow_shop([[0.1, 0.2]])).value == 0.3


def test_scaling_a_table_leaves_its_ticks_alone():
    plain, scaled = (routes_of(flow_shop([[3 * k, 2 * k], [k, 0]])) for k in (1, 1440))
    assert (scaled.times, scaled.tick) == (plain.times, 1440)


def test_a_zero_waits_its_turn_and_a_blank_does_not():
    assert solve(flow_shop([[1, 9, 1], [2, 0, 8]])).value == 13
    assert solve(flow_shop([[1, 9, 1], [2, None, 8]])).value == 12


def test_what_changes_no_schedule_is_no_feature():
    jobs = [Job(name, [Operation("Saw", 2, lag=5)], weight=3, due=1) for name in "AB"]
    machines = [Machine("Saw", setups={"A": {"B": 0}}), Machine("Spare", count=2)]
    assert routes_of(Shop(jobs, machines), "total-completion").features == set()


def test_a_pair_of_jobs_overrides_their_families():
    jobs = [Job(name, SAW, family=family) for name, family in zip("ABC", "xyy", strict=True)]
    saw = Machine("Saw", setups={"A": {"B": 1}}, family_setups={"x": {"y": 4}})
    problem = routes_of(Shop(jobs, [saw]))
    assert [problem.changeover(0, 0, job) for job in range(3)] == [0, 1, 4]
    assert problem.features == {Feature.CHANGEOVERS}


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (3862, "3,862"),
        (Fraction(39, 20), "1.95"),
        (Fraction(-1, 3), "-0.333333"),
        (Fraction(1, 10**9), "0.000000001"),
    ],
)
def test_numbers_as_people_read_them(number, text):
    assert show(number) == text
