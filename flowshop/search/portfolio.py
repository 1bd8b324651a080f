"""Gives each problem to the most specialised search whose assumptions hold."""

from dataclasses import replace
from itertools import islice

from flowshop.model.bounds import lower_bound
from flowshop.model.problem import Feature, Problem
from flowshop.search.incumbent import Incumbent, Search
from flowshop.search.rounding import fits_kernels, rounded
from flowshop.search.start import first_incumbent

# With free orders, a flow shop first looks for a common order, and later now and then again.
COMMON_ORDER_FIRST_STEPS = 80
COMMON_ORDER_EVERY = 4


def improve(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    """Improves `best` until it is proved, or until rounded times can tell no more."""
    if not fits_kernels(problem):
        return _on_rounded_times(problem, best, seed, role)
    if not problem.same_order and problem.is_flow_shop and Feature.TWINS not in problem.features:
        return _from_common_order(problem, best, seed, role)
    return _specialised(problem, best, seed, role)


def _specialised(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    # Imported here because the page starts sooner without them, and a shop needs only one.
    if problem.same_order:
        from flowshop.search import flow

        if flow.handles(problem):
            return flow.search(problem, best, seed, role)
    else:
        from flowshop.search import jobshop

        if jobshop.handles(problem):
            return jobshop.search(problem, best, seed, role)
    from flowshop.search import general

    return general.search(problem, best, seed, role)


def _from_common_order(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    restricted = replace(problem, same_order=True)
    common = first_incumbent(restricted, best.bound)

    def common_order_search() -> Search:
        steps = _specialised(restricted, common, seed, role)
        while not common.proved:
            if best.plan.order is not None:
                common.offer(best.plan, best.cost)
            next(steps, None)
            best.offer(common.plan, common.cost)
            best.work, common.work = best.work + common.work, 0
            if problem.common_order_suffices:
                best.raise_bound(common.bound)
            yield

    best.offer(common.plan, common.cost)
    if problem.common_order_suffices:
        yield from common_order_search()
        return
    common_steps = common_order_search()
    yield from islice(common_steps, COMMON_ORDER_FIRST_STEPS)
    for count, _ in enumerate(_specialised(problem, best, seed, role), 1):
        yield
        if count % COMMON_ORDER_EVERY == 0:
            yield from islice(common_steps, 1)


def _on_rounded_times(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    rough = rounded(problem)
    plan = best.plan
    cost = plan.schedule(rough.problem).cost(rough.problem)
    inner = Incumbent(plan, cost, lower_bound(rough.problem))
    steps = improve(rough.problem, inner, seed, role)
    while not inner.proved:
        next(steps, None)
        if inner.plan is not plan:
            plan = inner.plan
            best.offer(plan, plan.schedule(problem).cost(problem))
        best.raise_bound(inner.bound * rough.cost_factor)
        best.work, inner.work = best.work + inner.work, 0
        yield
