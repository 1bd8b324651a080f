import random
from datetime import date, datetime, timedelta

import pytest

from flowshop import Calendar, InputError, Job, Operation, Shop, solve

OFFICE = (((480, 720), (750, 990)),) * 5 + ((), ())
FRIDAY = datetime(2027, 1, 8, 15, 30)


def test_agrees_with_walking_the_clock_hour_by_hour():
    rng = random.Random(3)
    for _ in range(20):
        hours = [sorted(rng.sample(range(25), rng.choice([0, 2, 4]))) for _ in range(6)] + [[0, 24]]
        week = [[(a * 60, b * 60) for a, b in zip(h[::2], h[1::2], strict=True)] for h in hours]
        start = datetime(2027, 1, 1) + timedelta(hours=rng.randrange(200))
        holidays = [date(2027, 1, rng.randint(1, 28)) for _ in range(5)]
        calendar, worked = Calendar(start, week, holidays), 0
        for hour in (start + timedelta(hours=count) for count in range(500)):
            assert calendar.seconds_worked(hour) == worked
            shifts = [] if hour.date() in holidays else week[hour.weekday()]
            if any(begin <= hour.hour * 60 < end for begin, end in shifts):
                assert calendar.moment(worked) == hour
                worked += 3600
                assert calendar.moment(worked, ending=True) == hour + timedelta(hours=1)


def test_work_pauses_over_the_weekend_and_a_holiday():
    job = Job("A", [Operation("Saw", 1), Operation("Paint", 4.5)], due=FRIDAY.date())
    shop = Shop([job], unit="h", calendar=Calendar(FRIDAY, OFFICE, [date(2027, 1, 11)]))
    result = solve(shop, objective="total-tardiness")
    assert [(each.start_clock, each.end_clock) for each in result.operations] == [
        (FRIDAY, datetime(2027, 1, 8, 16, 30)),
        (datetime(2027, 1, 12, 8), datetime(2027, 1, 12, 13)),
    ]
    assert result.value == 4.5


def test_dates_before_the_start_are_released_and_overdue():
    job = Job("A", [Operation("Saw", 1)], release=date(2026, 1, 1), due=date(2027, 1, 7))
    shop = Shop([job], unit="h", calendar=Calendar(FRIDAY, OFFICE))
    assert (shop.release_time(job), shop.due_time(job)) == (0, -7)


@pytest.mark.parametrize(
    ("week", "message"),
    [
        (((),) * 7, "no working hours"),
        ((((0, 60), (30, 90)),) * 7, "Monday"),
        (OFFICE[:5], "seven"),
    ],
)
def test_an_impossible_week_is_refused(week, message):
    with pytest.raises(InputError, match=message):
        Calendar(FRIDAY, week)


def test_a_plan_past_the_last_date_is_refused():
    with pytest.raises(InputError, match="9999"):
        Calendar(FRIDAY).moment(10**15)
