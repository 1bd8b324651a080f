"""What the fields of format 2 mean, on values worked out by hand."""

from dataclasses import replace
from datetime import date, datetime

import pytest

from flowshop import (
    Actual,
    Calendar,
    InputError,
    Job,
    Link,
    Machine,
    MethodError,
    Operation,
    Option,
    Pin,
    Shop,
    evaluate,
    solve,
)
from flowshop.model.lowering import lower
from flowshop.model.problem import Task
from flowshop.model.routed import beyond_routes, routed

FRIDAY = Calendar(datetime(2027, 1, 15, 8), [[(480, 960)]] * 5 + [[], []])
SAW = [Operation("Saw", 1)]


def dated(*jobs, machines=(), **fields):
    return Shop(jobs, machines, unit="h", calendar=FRIDAY, **fields)


def ends(shop):
    return max(operation.end_clock for operation in solve(shop).operations)


@pytest.mark.parametrize(("quantity", "value"), [(10, 70), (100, 160)])
def test_a_setup_is_once_for_the_lot(quantity, value):
    assert (
        solve(Shop([Job("A", [Operation("Saw", 1, setup=60)], quantity=quantity)])).value == value
    )


def test_cleaning_holds_up_the_machine_but_not_the_job():
    def job(name, time):
        return Job(name, [Operation("Mixer", time, teardown=3), Operation("Fill", 2)])

    assert solve(Shop([job("A", 4), job("B", 1)])).value == 10


def test_cycles_are_rounded_up():
    assert solve(Shop([Job("A", [Operation("Mould", 2, per_cycle=25)], quantity=90)])).value == 8


@pytest.mark.parametrize(
    ("times", "quantity", "batch", "value"),
    [
        ((1, 1), 10, 5, 15),
        ((3, 2), 10, 4, 36),
        ((1, 4), 10, 4, 44),
        ((2, 1), 10**6, 1, 2 * 10**6 + 1),
    ],
)
def test_the_next_operation_never_runs_out_of_pieces(times, quantity, batch, value):
    route = [Operation("Cut", times[0], transfer=batch), Operation("Drill", times[1])]
    assert solve(Shop([Job("A", route, quantity=quantity)])).value == value


def test_a_wait_runs_over_the_weekend_and_a_lag_does_not():
    def grinding(**gap):
        return dated(Job("A", [Operation("Lathe", 2, **gap), Operation("Grind", 1)]))

    assert ends(grinding(wait=72)) == datetime(2027, 1, 18, 11)
    assert ends(grinding(lag=72)) == datetime(2027, 1, 28, 11)
    assert (solve(grinding(wait=72)).value, solve(grinding(lag=72)).value) == (75, 75)


def test_own_hours_overtime_and_a_day_of_downtime():
    job = Job("A", [Operation("Mill", 11)])
    saturday = [(datetime(2027, 1, 16, 8), datetime(2027, 1, 16, 12))]
    for mill, end in [
        (Machine("Mill", hours="Mon-Fri 6:00-22:00"), datetime(2027, 1, 15, 19)),
        (Machine("Mill", extra=saturday), datetime(2027, 1, 16, 11)),
        (Machine("Mill", down=[(date(2027, 1, 18), date(2027, 1, 18))]), datetime(2027, 1, 19, 11)),
    ]:
        assert ends(dated(job, machines=[mill])) == end


def test_due_on_friday_and_done_on_monday_is_three_days_late():
    shop = dated(Job("A", [Operation("Mill", 16)], due=datetime(2027, 1, 15, 16)))
    assert solve(shop, objective="max-lateness").value == 8
    assert solve(replace(shop, lateness="clock"), objective="max-lateness").value == 72


def test_a_start_from_a_result_can_be_pinned():
    route = [Operation("Lathe", 7, wait=2), Operation("Grind", 1)]
    first = solve(dated(Job("A", route))).operations[1]
    pinned = [route[0], replace(route[1], pin={"start": first.start})]
    assert solve(dated(Job("A", pinned))).operations[1] == first


@pytest.mark.parametrize(
    ("actual", "end"),
    [
        (Actual(start=1), 13),
        (Actual(start=-20), 5),
        (Actual(start=1, done=8), 7),
        (Actual(start=4, done=0), 16),
    ],
)
def test_running_work_ends_as_its_progress_says(actual, end):
    job = Job("A", [Operation("Saw", 1, setup=2, actual=actual)], quantity=10)
    result = solve(Shop([job, Job("B", SAW)], now=5))
    assert [op.end for op in result.operations] == [end, end + 1]


def test_history_may_break_every_rule():
    def done(machine, **fields):
        return Operation(machine, 9, actual={"machine": "Saw", "start": 0, "end": 2}, **fields)

    jobs = [
        Job("A", [done("Saw", max_wait=0), Operation("Pack", 1)], release=1),
        Job("B", [done("Drill", pin=Pin(start=7))], deadline=1, needs=["A"]),
    ]
    machines = [Machine("Saw", down=[(0, 1)], setups={"A": {"B": "never"}, "B": {"A": "never"}})]
    assert solve(Shop(jobs, machines, now=4)).value == 5


def test_a_shop_that_only_spells_things_differently_keeps_its_rules():
    jobs = [
        Job(name, [Operation(options=[Option("Saw", time, 1)], wait=0), Operation("Pack", 2)])
        for name, time in (("A", 4), ("B", 1))
    ]
    assert solve(Shop(jobs)).method == "johnson"


def test_rules_refuse_what_they_do_not_know():
    shop = Shop([Job("A", [Operation("Saw", 1, max_wait=0), Operation("Pack", 2)], deadline=9)])
    with pytest.raises(MethodError, match="ignore that this shop has deadlines and greatest waits"):
        solve(shop, method="johnson")


@pytest.mark.parametrize("name", [name for name in Task._field_defaults if name != "earliest"])
def test_no_field_of_a_task_passes_for_routed(name):
    problem = lower(Shop([Job("A", SAW)]))
    unusual = replace(problem, tasks=(problem.tasks[0]._replace(**{name: (1, 2)}),))
    assert routed(problem) is not None
    assert (routed(unusual), len(beyond_routes(unusual))) == (None, 1)


def test_an_order_of_ones_own_chooses_the_machines():
    either = Operation(options=[Option("Haas", 4), Option("Mazak", 6)])
    shop = Shop([Job("A", [either], deadline=7), Job("B", [either])])
    assert evaluate(shop, ["A", "B"]).value == 6
    assert evaluate(shop, {"Haas": ["A", "B"]}).value == 8
    with pytest.raises(MethodError, match="deadlines"):
        evaluate(shop, {"Haas": ["B", "A"]})
    with pytest.raises(InputError, match="No order lists job B for its step on Haas or Mazak"):
        evaluate(shop, {"Haas": ["A"]})
    with pytest.raises(InputError, match="more often than it has steps"):
        evaluate(shop, {"Haas": ["A", "B"], "Mazak": ["B"]})


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Operation("Saw"), "time on Saw is None"),
        (lambda: Operation("Saw", 1, options=[Option("Mill", 1)]), "options, so no machine"),
        (lambda: Operation(options=[Option("Saw", 1), Option("Saw", 2)]), "one machine twice"),
        (lambda: Operation(options=[{"machine": "Saw"}]), "needs the field 'time'"),
        (
            lambda: Operation("Saw", 1, pin={"machine": "Mill"}),
            "pinned to Mill, but it runs on Saw",
        ),
        (lambda: Operation("Saw", 1, transfer=0), "transfer batch on Saw is 0"),
        (lambda: Operation("Saw", 1, uses={"Saw": 1}), "uses its own machine"),
        (lambda: Operation("Saw", 1, blocking="no"), "true or false"),
        (lambda: Job("A", [Operation("Saw", 1, transfer=1)], any_route=True), "transfer batch"),
        (lambda: Shop([Job("A", [Operation("Saw", 1, uses={"Crew": 1})])]), "Crew, which is not"),
        (
            lambda: Shop([Job("A", [Operation("Saw", 1, uses={"Crew": 2})])], [Machine("Crew")]),
            "has 1",
        ),
        (lambda: Shop([Job("A", SAW, needs="B"), Job("B", SAW, after="A")]), '"Needs" goes round'),
        (
            lambda: Shop([Job("A", SAW)], links=[Link(("A", 2, "end"), ("A", 1, "end"))]),
            "has 1 step",
        ),
        (lambda: Link(("A", 1, "end"), ("B", 1, "end"), 3, 2), "below its least gap"),
        (lambda: Machine("Plater", outside=True, count=2), "no count"),
        (lambda: Machine("Saw", hours="sometimes"), "Saw: The working hours"),
        (lambda: Shop([Job("A", SAW)], [Machine("Saw", down=[(5, 2)])]), "ends at 2, before"),
        (lambda: Shop([Job("A", SAW)], [Machine("Saw", hours="8-16")]), "needs a start date"),
        (
            lambda: lower(dated(Job("A", SAW), machines=[Machine("Saw", down=[(0, date.max)])])),
            "year",
        ),
    ],
)
def test_bad_input_names_the_place_and_the_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()
