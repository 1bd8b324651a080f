"""Each flow-shop kernel by itself, against brute force and against its interpreted form."""

from functools import cache
from itertools import count, permutations
from math import exp, log
from random import Random

import pytest

from flowshop.model.job import Job
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop
from flowshop.model.timing import schedule_in_order
from flowshop.search.elementary import Elementary
from flowshop.search.flow import completion_tree
from flowshop.search.flow.annealing import load_annealing
from flowshop.search.flow.blurred_beam import load_blurred_beam
from flowshop.search.flow.completion_beam import load_completion_beam
from flowshop.search.flow.completion_tree import load_completion_tree
from flowshop.search.flow.greedy import load_greedy
from flowshop.search.flow.guides import blurred_guide, makespan_guide
from flowshop.search.flow.halves import load_halves
from flowshop.search.flow.insertion import Insertion, insertion_fields
from flowshop.search.flow.line import BACK, FRONT, NEVER
from flowshop.search.flow.makespan_beam import load_makespan_beam
from flowshop.search.flow.makespan_tree import load_makespan_tree
from flowshop.search.flow.table import LineTable
from flowshop.wasm import interpreted, load
from tests.brute_force import optimum
from tests.search.driving import poor_start
from tests.search.flow.harness import EXTRAS, cost_of, random_problem, run_kernel
from tests.shops import random_shop, routes_of

MAKESPAN, COMPLETION = "makespan", "total-completion"


@cache
def solved_problems(objective):
    rng = Random(objective)
    problems = [random_problem(rng, objective) for _ in range(120)]
    return [(problem, optimum(problem)) for problem in problems]


def begun(load):
    def start(table, ceiling):
        kernel = load(table)
        kernel.begin(ceiling)
        return kernel

    return start


def beam(load, width):
    def start(table, _):
        kernel = load(table, width)
        kernel.idle_weight = 1.0
        kernel.machine_weights[0 : table.machines] = [1.0] * table.machines
        kernel.begin()
        return kernel

    return start


def annealing(table, _):
    kernel = load_annealing(table)
    kernel.best_order[0 : table.jobs] = poor_start(table.problem).order
    kernel.adopt()
    return kernel


EXACT = {
    "halves": (MAKESPAN, lambda table, _: load_halves(table)),
    "makespan tree": (MAKESPAN, begun(load_makespan_tree)),
    "completion tree": (COMPLETION, begun(load_completion_tree)),
    "wide makespan beam": (MAKESPAN, beam(load_makespan_beam, 720)),
    "wide blurred beam": (MAKESPAN, beam(load_blurred_beam, 720)),
    "wide completion beam": (COMPLETION, beam(load_completion_beam, 720)),
}
NARROW = {
    "makespan beam": (MAKESPAN, beam(load_makespan_beam, 2)),
    "blurred beam": (MAKESPAN, beam(load_blurred_beam, 2)),
    "completion beam": (COMPLETION, beam(load_completion_beam, 2)),
}
LOCAL = {
    "iterated greedy": (MAKESPAN, lambda table, _: load_greedy(table)),
    "annealing": (COMPLETION, annealing),
}


@pytest.mark.parametrize("name", EXACT)
def test_an_exact_kernel_finds_the_optimum_and_nothing_below_it(name):
    objective, start = EXACT[name]
    for problem, least in solved_problems(objective):
        for ceiling in (NEVER, least + 1, least):
            kernel = start(LineTable(problem), ceiling)
            assert run_kernel(problem, kernel, ceiling) == least
            assert kernel.finished


@pytest.mark.parametrize(
    "names",
    [("halves", "makespan tree"), ("completion tree", "completion beam")],
    ids=[MAKESPAN, COMPLETION],
)
def test_two_exact_kernels_agree_beyond_brute_force(names):
    kernels = EXACT | {"completion beam": (COMPLETION, beam(load_completion_beam, 20_000))}
    rng = Random(1)
    for _ in range(25):
        problem = random_problem(rng, kernels[names[0]][0], jobs=rng.randint(8, 9))
        one, other = (run_kernel(problem, kernels[n][1](LineTable(problem), NEVER)) for n in names)
        assert one == other


def test_the_completion_tree_stays_exact_when_its_memory_overflows(monkeypatch):
    monkeypatch.setattr(completion_tree, "MEMORY_CELLS", 50)
    for problem, least in solved_problems(COMPLETION):
        assert run_kernel(problem, begun(load_completion_tree)(LineTable(problem), NEVER)) == least


@pytest.mark.parametrize("name", NARROW)
def test_a_beam_that_misses_the_optimum_has_cut_a_bound_no_higher(name):
    objective, start = NARROW[name]
    misses = 0
    for problem, least in solved_problems(objective):
        kernel = start(LineTable(problem), NEVER)
        if run_kernel(problem, kernel) > least:
            misses += 1
            assert kernel.least_cut <= least
    assert misses > 0


@pytest.mark.parametrize("name", LOCAL)
def test_local_search_reaches_the_optimum_of_nearly_all_small_shops(name):
    objective, start = LOCAL[name]
    misses = [
        run_kernel(problem, start(LineTable(problem), NEVER), effort=500_000) > least
        for problem, least in solved_problems(objective)
    ]
    assert sum(misses) <= 2


@pytest.mark.parametrize("name", EXACT | NARROW | LOCAL)
def test_compiled_equals_interpreted(name):
    objective, start = (EXACT | NARROW | LOCAL)[name]

    def outcome(problem):
        kernel = start(LineTable(problem), NEVER)
        cost = run_kernel(problem, kernel, effort=15_000)
        return cost, kernel.work, kernel.finished, kernel.best_order[0 : problem.job_count]

    rng = Random(name)
    problems = [random_problem(rng, objective) for _ in range(6)]
    if name in NARROW | LOCAL:
        problems.append(random_problem(rng, objective, jobs=35, machines=3))
    for problem in problems:
        with interpreted():
            expected = outcome(problem)
        assert outcome(problem) == expected


@cache
def nearly_wide(objective, jobs):
    """A problem whose times could hardly grow without needing wide arrays."""
    sizes = (int(2**30 * 0.97**power) for power in count())
    shops = (random_shop(Random(jobs), jobs, 2, extras=EXTRAS, longest=size) for size in sizes)
    problems = (routes_of(shop, objective) for shop in shops)
    return next(problem for problem in problems if not LineTable(problem).wide)


@pytest.mark.parametrize("name", EXACT | NARROW | LOCAL)
def test_nothing_wraps_just_below_the_switch_to_wide_arrays(name):
    objective, start = (EXACT | NARROW | LOCAL)[name]
    problem = nearly_wide(objective, 10 if name == "halves" else 50)
    outcomes = []
    for wide in (False, True):
        table = LineTable(problem)
        table.wide = wide
        kernel = start(table, NEVER)
        outcomes.append((run_kernel(problem, kernel, effort=10**6), kernel.work, kernel.finished))
    assert outcomes[0] == outcomes[1]


def test_insertion_finds_the_least_makespan_as_jobs_come_and_go():
    rng = Random(2)
    for _ in range(15):
        shop = random_shop(rng, 7, rng.randint(1, 5), extras=["lags", "releases"], longest=9)
        problem = routes_of(shop)
        table = LineTable(problem)
        kernel = table.load(Insertion, **insertion_fields(table))
        order = list(range(7))
        for job in order:
            kernel.insert(job, job)
        for job in rng.choices(order, k=10):
            kernel.remove(job)
            order.remove(job)
            costs = [cost_of(problem, [*order[:i], job, *order[i:]]) for i in range(7)]
            assert costs[kernel.best_position(job)] == kernel.makespan == min(costs)
            position = rng.randrange(7)
            kernel.insert(job, position)
            order.insert(position, job)


def test_on_many_machines_the_blurred_guide_beats_the_plain_one():
    problem = routes_of(random_shop(Random(4), 150, 40, longest=99))
    table, costs = LineTable(problem), []
    for load_beam, make in (
        (load_blurred_beam, blurred_guide),
        (load_makespan_beam, makespan_guide),
    ):
        kernel, guide = load_beam(table, 8), make(table, 0.75, 0.5)
        kernel.idle_weight, kernel.machine_weights[:] = guide.idle_weight, guide.machine_weights
        kernel.begin()
        costs.append(run_kernel(problem, kernel))
    assert costs[0] < 0.98 * costs[1]


def test_the_exponential_and_the_logarithm_are_good_to_three_digits():
    maths = load(Elementary)
    for x in (-20.0, -3.3, 0.0, 0.7, 20.0):
        assert maths.exp(x) == pytest.approx(exp(x), rel=1e-3)
    for x in (1.0, 1.49, 1.5, 2.0, 59.9, 1e6):
        assert maths.log(x) == pytest.approx(log(x), abs=1e-4)


def test_smiths_order_tells_apart_ratios_that_floats_confuse():
    weights, times = (2**30, 2**30 + 1), (2**30 + 1, 2**30 + 2)
    assert times[0] / weights[0] == times[1] / weights[1]
    jobs = [Job(str(j), [Operation("A", times[j])], weight=weights[j]) for j in range(2)]
    problem = routes_of(Shop(jobs), COMPLETION)
    order = LineTable(problem).smith_order(times)
    assert schedule_in_order(problem, order).cost(problem) == optimum(problem)


def test_a_beam_keeps_dictated_ends_and_then_claims_no_bound():
    problem = routes_of(random_shop(Random(3), 7, 4, longest=99))
    kernel = beam(load_makespan_beam, 24)(LineTable(problem), NEVER)
    kernel.moves[0:3], kernel.fixed = [2 * 5 + FRONT, 2 * 6 + BACK, 2 * 4 + FRONT], 3
    least = min(cost_of(problem, [5, 4, *middle, 6]) for middle in permutations(range(4)))
    assert run_kernel(problem, kernel) == least > optimum(problem)
    assert kernel.least_cut == 0
