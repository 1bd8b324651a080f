from dataclasses import replace
from functools import partial
from random import Random

import pytest

from flowshop import Job, Machine, Operation, Option, Shop
from flowshop.model.lowering import lower
from flowshop.model.result import Result
from flowshop.search.anneal import stages
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.rounds import Annealing
from flowshop.search.listing import schedule_of
from flowshop.search.start import order_as_typed
from flowshop.wasm import interpreted
from tests.search.driving import check, driven, poor_start
from tests.shops import random_shop

PLAIN_EXTRAS = ("after", "lags", "releases", "weights", "quantities", "twins")


def random_line(rng, objective):
    """Twins at the first stage, and now and then a choice of unlike machines at the end."""
    extras = ["dues", *(extra for extra in PLAIN_EXTRAS if rng.random() < 0.5)]
    shop = random_shop(rng, rng.randint(2, 7), rng.randint(1, 4), extras=extras)
    machines, jobs = [replace(shop.machines[0], count=2), *shop.machines[1:]], shop.jobs
    if "after" not in extras and rng.random() < 0.5:
        machines += [Machine("Old"), Machine("New")]
        ends = ([Option(name, rng.randint(0, 5)) for name in ("Old", "New")] for _ in jobs)
        jobs = [
            replace(job, operations=[*job.operations, Operation(options=options)])
            for job, options in zip(jobs, ends, strict=True)
        ]
    return lower(replace(shop, jobs=jobs, machines=machines), objective, True)


def annealed(problem):
    layout = Layout(problem)
    assert stages.handles(layout)
    kernel = stages.load_stage_moves(layout, 1)
    kernel.best_sequence[:] = order_as_typed(problem)
    first = kernel.restart()
    kernel.heat.temperature = 10.0
    kernel.anneal(3000, 0.1)
    cost = kernel.lay_out_best()
    listing = layout.listing(kernel.tasks, kernel.board.listed[: len(layout.job)])
    assert cost == kernel.best_rank <= first
    return cost, schedule_of(problem, listing)


@pytest.mark.parametrize("objective", stages.OBJECTIVES)
def test_each_plan_passes_the_checker_at_its_cost_compiled_or_not(objective):
    rng = Random(objective)
    for turn in range(40):
        problem = random_line(rng, objective)
        cost, schedule = annealed(problem)
        assert Result(problem, schedule, cost, "any-order", "test").cost == cost
        if turn % 4 == 0:
            with interpreted():
                assert annealed(problem) == (cost, schedule)


def test_the_annealing_polishes_what_the_stages_give():
    rng, gains = Random(5), []
    for objective in stages.OBJECTIVES * 4:
        problem = random_line(rng, objective)
        best = poor_start(problem)
        annealing = partial(Annealing, best=best, layout=Layout(problem))
        driven(best, lambda team, annealing=annealing: annealing(team).tactic(), 12)
        check(problem, best)
        gains.append(annealed(problem)[0] - best.cost)
    assert min(gains) == 0 < max(gains)


@pytest.mark.parametrize(
    ("routes", "needs"),
    [(["AB", "BA"], ()), (["AB", "A"], ()), (["ABA", "ABA"], ()), (["AB", "AB"], ("0",))],
    ids=["opposite ways", "a skipped stage", "a return", "an assembly"],
)
def test_other_shops_are_declined(routes, needs):
    jobs = [Job(str(k), [Operation(m, 2) for m in route]) for k, route in enumerate(routes)]
    jobs[1] = replace(jobs[1], needs=needs)
    problem = lower(Shop(jobs, [Machine("A", count=2), Machine("B")]), "makespan", True)
    assert not stages.handles(Layout(problem))
