"""Calendars in ticks, and in the kernels, against walking the clock."""

from random import Random

from flowshop.model.lowering import lower
from flowshop.search.shifts import Shifts, shifts_of
from flowshop.wasm import load
from tests.wide_brute_force import Trial
from tests.wide_shops import random_wide_shop

WEEKS = 5 * 168


def test_each_machines_hours_agree_with_walking_the_clock():
    rng = Random(1)
    for _ in range(12):
        shop = random_wide_shop(rng, ["hours", "down", "extra", "wait", "outside"])
        problem, trial = lower(shop), Trial(shop)
        kernel = load(Shifts, **shifts_of(problem.calendars, 0))
        for machine, resource in zip(shop.machines, problem.resources, strict=True):
            hours = problem.calendars[resource.hours]
            ticks = [tick for tick in range(WEEKS) if trial.is_open((machine.name,), tick)]
            assert [t for span in hours.spans(0, WEEKS) for t in range(*span)] == ticks
            for count in rng.sample(range(len(ticks)), 40):
                tick = ticks[count]
                assert hours.latest(count) == kernel.latest(resource.hours, count) == tick
                assert hours.worked(tick) == kernel.worked(resource.hours, tick) == count
                assert hours.finish(0, count + 1) == tick + 1


def test_clock_time_leaps_at_each_pause_of_a_plan_in_working_time():
    rng = Random(2)
    for _ in range(8):
        shop = random_wide_shop(rng, ["lateness"])
        problem, trial = lower(shop, "total-tardiness"), Trial(shop)
        for worked in range(300):
            passed = problem.counted(worked)
            assert passed == trial.on_the_clock(worked) == shop.timescale.passed_by(worked)
            assert problem.due_hours.latest(passed) == worked
