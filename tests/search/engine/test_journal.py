"""The engine's log is a proof: each inference holds, and each clause follows from those before."""

from random import Random

import pytest

from flowshop import Job, Machine, Operation, Shop, job_shop
from flowshop.model.lowering import lower
from flowshop.search.engine import loading, solver, trail
from flowshop.search.engine.encoding import Encoding
from flowshop.search.engine.engine import Engine
from flowshop.search.engine.journal import LEARNT, Inference
from tests.wide_shops import random_wide_shop

ON_ONE_RESOURCE = (trail.OVERLOAD, trail.LAST_OF_SET, trail.AFTER_SET, trail.TIMETABLE)


def refutation(problem, log=None):
    """The model, the optimum, the limits that were set on the way to it, and the engine."""
    encoding = Encoding(problem)
    list(encoding.build())
    engine, limits, cost = Engine(encoding, log), [], None
    while (outcome := engine.search(10**6)) != solver.REFUTED:
        if outcome == solver.FOUND:
            cost = engine.schedule().cost(problem)
            limits.append((encoding.model.objective ^ 1, 2 - cost))
            engine.limit(cost)
    return encoding.model, cost, limits, engine


def propagated(low, nogoods):
    """The bounds after unit propagation, or None on a contradiction."""
    low, changed = list(low), True
    while changed:
        changed = False
        for literals in nogoods:
            if any(value + low[view ^ 1] > 1 for view, value in literals):
                continue
            left = {(view, value) for view, value in literals if low[view] < value}
            if not left:
                return None
            if len({view for view, _ in left}) == 1:
                view, value = max(left)
                low[view ^ 1], changed = 2 - value, True
    return low


def assuming(low, literals):
    low = list(low)
    for view, value in literals:
        low[view] = max(low[view], value)
    return low


def has_room(pool, low):
    """Whether the holders that are there fit their windows, by trying every start of the tight."""
    windows = [
        (low[h.start.view] + h.start.offset, 1 - low[h.until.view ^ 1] + h.until.offset, h)
        for h in pool.holders
        if low[h.present] > 0
    ]
    sure = [
        (1 - low[h.start.view ^ 1] + h.start.offset, low[h.until.view] + h.until.offset)
        for *_, h in windows
    ]

    def fits(index, use):
        if index == len(order):
            return True
        (first, last, holder), (by, until) = order[index]
        for start in range(first, min(by, last - holder.length) + 1):
            ticks = range(start, max(start + holder.length, until))
            if all(use.get(tick, 0) + holder.amount <= pool.capacity for tick in ticks):
                more = {tick: use.get(tick, 0) + holder.amount for tick in ticks}
                if fits(index + 1, use | more):
                    return True
        return False

    order = sorted(zip(windows, sure, strict=True), key=lambda pair: pair[0][1] - pair[0][0])
    return fits(0, {})


def is_sound(model, step, root, given):
    low = assuming(root, step.literals)
    if any(low[view] + low[view ^ 1] > 1 for view, _ in step.literals):
        return True
    if step.rule == trail.DECIDED:
        [(view, value)] = step.literals
        return any(fact == view ^ 1 and at_least >= 2 - value for fact, at_least in given)
    if step.rule in (trail.EDGE, trail.GUARD):
        link = step.subject >> 1
        source, mirror = model.ends[2 * link : 2 * link + 2]
        return low[model.guard[link]] > 0 and low[source] + model.weight[link] + low[mirror] > 1
    if step.rule == trail.TERM:
        return (
            sum(low[view] * weight for view, weight in model.terms) > 1 - low[model.objective ^ 1]
        )
    if step.rule in ON_ONE_RESOURCE:
        return not all(has_room(pool, low) for pool in model.pools)
    return True


def replay(model, log, limits):
    """Returns the rules that were used. Fails at the first step that does not hold."""
    root, nogoods = list(model.low), [[(b ^ 1, 1) for b in clause] for clause in model.clauses]
    for step in log:
        if step.rule in (LEARNT, trail.CLAUSE):
            assert propagated(assuming(root, step.literals), nogoods) is None or _is_void(
                root, step
            ), step
        else:
            assert is_sound(model, step, root, model.facts + limits), step
        nogoods.append(step.literals)
        root = propagated(root, nogoods[-1:])
        if root is None:
            return {step.rule for step in log}
    assert propagated(root, nogoods) is None
    return {step.rule for step in log}


def _is_void(root, step):
    low = assuming(root, step.literals)
    return any(low[view] + low[view ^ 1] > 1 for view, _ in step.literals)


def tight_job_shop(rng, jobs, machines):
    routes = (rng.sample(range(machines), machines) for _ in range(jobs))
    return job_shop([(k, rng.randint(1, 5)) for k in route] for route in routes)


def test_the_log_of_a_refutation_can_be_replayed():
    rng, used = Random(1), set()
    shops = [tight_job_shop(rng, 4, 3) for _ in range(12)]
    for fields in [["uses"], ["count", "release"], ["options", "max_wait"]] * 4:
        shops.append(random_wide_shop(rng, fields, jobs=4, operations=7))
    shops.append(
        Shop([Job(n, [Operation("Oven", 2)]) for n in "ABCDE"], [Machine("Oven", count=2)])
    )
    for shop in shops:
        log = []
        model, _, limits, _ = refutation(lower(shop), log)
        used |= replay(model, log, limits)
    assert used >= {LEARNT, trail.EDGE, trail.GUARD, trail.TERM, *ON_ONE_RESOURCE}


@pytest.mark.parametrize("rule", [LEARNT, trail.EDGE, trail.AFTER_SET])
def test_the_replay_rejects_a_step_that_claims_too_much(rule):
    log = []
    model, _, limits, _ = refutation(lower(tight_job_shop(Random(2), 4, 3)), log)
    too_much = Inference(rule, 0, ((model.pools[0].holders[0].start.view, 1),))
    with pytest.raises(AssertionError):
        replay(model, [too_much, *log], limits)


def test_arrays_that_fill_up_grow_and_nothing_is_lost(monkeypatch):
    problem = lower(tight_job_shop(Random(3), 8, 6), "total-completion")
    _, least, _, roomy = refutation(problem)
    monkeypatch.setattr(loading, "FIRST_LEARNT_CLAUSES", 1)
    monkeypatch.setattr(loading, "ENTRIES_PER_VIEW", 0)
    _, cost, _, cramped = refutation(problem)
    assert cost == least
    assert min(roomy.conflicts, cramped.conflicts) > 200
