"""The date that can be promised, against brute force."""

from dataclasses import replace
from datetime import date, datetime
from itertools import permutations, product
from random import Random

import pytest

from benchmarks import week
from flowshop import DeadlockError, Job, Operation, Shop, evaluate, solve
from flowshop.model.changes import Changes
from flowshop.promise import Enquiry


def see_through(searches, steps=300):
    for run in searches:
        for _ in range(steps):
            run.step()
        run.close()


def ends(result):
    return [result.problem.exact_time(end) for end in result.schedule.completions]


def all_ends(shop):
    names = [job.name for job in shop.jobs]
    for a, b in product(permutations(names), repeat=2):
        try:
            yield ends(evaluate(shop, {"A": a, "B": b}))
        except DeadlockError:
            continue


@pytest.mark.parametrize("seed", range(12))
def test_the_dates_are_the_earliest_that_there_are(seed):
    rng = Random(seed)
    routes = [[Operation(m, rng.randint(0, 5)) for m in rng.sample("AB", 2)] for _ in range(3)]
    jobs = [Job(f"J{k}", route, due=rng.randint(2, 11)) for k, route in enumerate(routes)]
    jobs[-1] = replace(jobs[-1], due=None)
    shop = Shop(jobs, objective="total-tardiness", any_order=True)
    result = solve(shop)
    enquiry = Enquiry(result, 2)
    see_through(enquiry.find_dates())
    limits = [max(job.due, end) for job, end in zip(jobs[:2], ends(result), strict=False)]

    def harms_none(times):
        return all(end <= limit for end, limit in zip(times, limits, strict=False))

    possible = list(all_ends(shop))
    assert enquiry.safe.date == min(times[2] for times in possible if harms_none(times))
    assert enquiry.safe.is_proved
    assert harms_none(ends(enquiry.safe.result))
    soonest = enquiry.soonest or enquiry.safe
    assert soonest.date == ends(soonest.result)[2] == min(times[2] for times in possible)
    if soonest.date:
        see_through(enquiry.try_date(soonest.date - 1))
        assert enquiry.tried is None


def test_a_new_job_is_not_excused_for_the_delay_that_it_has_caused_itself():
    jobs = [Job("Old", [Operation("A", 5)], due=5), Job("New", [Operation("A", 2)])]
    result = evaluate(Shop(jobs, objective="total-tardiness"), ["New", "Old"])
    enquiry = Enquiry(result, 1, is_new=True)
    see_through(enquiry.find_dates())
    assert (enquiry.safe.date, enquiry.soonest.date) == (7, 2)


def test_in_a_real_week_the_soonest_date_is_met_without_a_reshuffle():
    shop = week.shop_with_an_operator(24)
    result = solve(shop, step_limit=20)
    enquiry = Enquiry(result, 23)
    see_through(enquiry.find_dates(), steps=15)
    offer = enquiry.soonest or enquiry.safe
    assert offer.date < datetime(2027, 1, 12)
    changes = Changes(enquiry.plan, offer.result.problem, offer.result.schedule)
    assert len(changes.moved) < 0.75 * len(changes.waiting)
    see_through(enquiry.try_date(date(2027, 1, 13)), steps=15)
    assert enquiry.tried.result.operations[-1].end_clock < datetime(2027, 1, 14)
