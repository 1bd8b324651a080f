"""Each rule of inference, on random bounds, keeps every solution that enumeration finds."""

from collections import Counter
from itertools import combinations, pairwise, permutations, product
from random import Random

import pytest

from flowshop.verify import inferences as rules
from flowshop.verify.constraints import FALSE, TRUE, Constraints, Holder, Link, Point, Pool
from flowshop.verify.work import BreachError


def solutions(low, holds):
    """As the value of each view."""
    ranges = (range(low[view], 2 - low[view + 1]) for view in range(0, len(low), 2))
    views = ([v for x in values for v in (x, 1 - x)] for values in product(*ranges))
    return list(filter(holds, views))


def narrows(inference, low, found):
    """Whether it did anything. Fails if it lost a solution."""
    after = list(low)
    try:
        inference(after)
    except rules.NoSolutionError:
        assert not found
        return True
    assert all(value >= bound for each in found for value, bound in zip(each, after, strict=True))
    return after != low


def at(values, point, count=None):
    tick = values[point.view] + point.offset
    return count(tick) if count else tick


def some_count(rng):
    closed = rng.sample(range(7), 2)
    return rng.choice([None, lambda tick: tick - sum(each < tick for each in closed)])


def some_boolean(rng, model, name):
    return model.variable(name, *rng.choice([(0, 1), (1, 1), (1, 1), (1, 1), (0, 0)]))


def some_moment(rng, model, name, width=3):
    least = rng.randint(0, 4)
    return Point(model.variable(name, least, least + rng.randint(0, width)), rng.randint(-1, 1))


def some_pool(rng):
    model, capacity, holders = Constraints(), rng.choice([1, 1, 2]), []
    for op in (1, 2, 3):
        start, length = some_moment(rng, model, f"start {op}", 4), rng.choice([0, 1, 2, 2, 3])
        until = start.plus(length + rng.choice([0, 0, 1]))
        if op == 1 and rng.random() < 0.3:
            until = some_moment(rng, model, "until").plus(3)
        present, amount = some_boolean(rng, model, f"on {op}"), rng.randint(1, capacity)
        holders.append(Holder(op, start, until, present, amount, length))
    return model.low, Pool(capacity, some_count(rng), holders)


def has_room(pool, values):
    """Holders of no length are given room anywhere, which only leaves more solutions to keep."""
    use = Counter()
    for h in (holder for holder in pool.holders if values[holder.present]):
        start, until = at(values, h.start), at(values, h.until)
        work = at(values, h.until, pool.count) - at(values, h.start, pool.count)
        if work < h.length or until < start:
            return False
        use.update(dict.fromkeys(range(start, until), h.amount))
    return max(use.values(), default=0) <= pool.capacity


def test_the_rules_on_pools():
    rng, acted = Random(1), Counter()
    for _ in range(300):
        low, pool = some_pool(rng)
        found = solutions(low, lambda values, pool=pool: has_room(pool, values))
        for side, sign in ((pool, 1), (rules.mirrored(pool), -1)):
            for holder, tick in product(side.holders, range(0, 10 * sign, sign)):
                tried = {
                    "overload": rules.overload(side, tick),
                    "room": rules.room(side, holder, tick),
                }
                if pool.capacity == 1 and holder.length:
                    tried |= {
                        "last": rules.last(side, holder, tick),
                        "after": rules.after(side, holder),
                    }
                for name, inference in tried.items():
                    acted[name, sign, bool(found)] += narrows(inference, low, found)
    assert all(acted[name, sign, True] for name in ("room", "last", "after") for sign in (1, -1))
    assert acted["overload", 1, False] > 0 < acted["overload", -1, False]


def test_links_cycles_sums_and_nogoods():
    rng, acted = Random(2), Counter()
    for _ in range(1500):
        model = Constraints()
        guards = [some_boolean(rng, model, name) for name in "gh"]
        a, b, cost = (some_moment(rng, model, name) for name in "abc")
        there = Link(guards[0], a, b, rng.randint(-3, 3), some_count(rng), some_count(rng))
        back = Link(guards[1], b.plus(1), a, rng.randint(-3, 3), None, None)

        def keeps(v, *links):
            return all(
                not v[guard] or at(v, y, late) >= at(v, x, early) + gap
                for guard, x, y, gap, early, late in links
            )

        low, ticks = model.low, [rng.randint(0, 5), rng.randint(-5, 0)]
        terms = [(a.view, 2), (guards[0], 3)]
        cases = {
            "link": (rules.links([there]), lambda v, there=there: keeps(v, there)),
            "total": (
                rules.total(cost.view, terms),
                lambda v, c=cost, terms=terms: v[c.view] >= sum(v[t] * w for t, w in terms),
            ),
            "nogood": (
                rules.nogood([a.view, b.view ^ 1], ticks),
                lambda v, a=a, b=b, t=ticks: v[a.view] < t[0] or v[b.view ^ 1] < t[1],
            ),
        }
        try:
            ring = rules.cycle([[there], [back]])
            cases["cycle"] = ring, lambda v, links=(there, back): keeps(v, *links)
        except BreachError:
            pass
        for name, (inference, holds) in cases.items():
            acted[name] += narrows(inference, low, solutions(low, holds))
    assert min(acted[name] for name in ("link", "total", "nogood", "cycle")) > 50


def test_the_rules_on_queues():
    rng, acted = Random(3), Counter()
    for _ in range(600):
        model, ops = Constraints(), (1, 2, 3, 4)
        holders = [Holder(op, Point(TRUE), Point(TRUE), model.variable(f"on {op}")) for op in ops]
        pool = Pool(1, None, holders)
        for pair in permutations(ops, 2):
            pool.before[pair], pool.next[pair] = (model.variable(f"{k} {pair}") for k in "bn")
        queue = rng.sample(ops, rng.randint(1, 4))
        true = [TRUE, *(holders[op - 1].present for op in queue)]
        true += (pool.before[pair] for pair in combinations(queue, 2))
        true += (pool.next[pair] for pair in pairwise(queue))
        values = [int((view & ~1 in true) != view & 1) for view in range(len(model.low))]
        low = [v if view <= FALSE or rng.random() < 0.8 else 0 for view, v in enumerate(values)]
        for a, b in permutations(holders, 2):
            acted["next"] += narrows(rules.neighbours(pool, a, b), low, [values])
            acted["crowd"] += narrows(rules.crowd(pool, [a, b]), low, [values])
    assert min(acted.values()) > 50


def test_a_rule_refuses_what_it_does_not_cover():
    holders = [Holder(op, Point(TRUE), Point(TRUE)) for op in (1, 2)]
    twins, a, b = Pool(2, None, holders), Point(2), Point(4)
    for wrong in (
        lambda: rules.last(twins, holders[0], 5),
        lambda: rules.after(twins, holders[0]),
        lambda: rules.crowd(twins, holders),
        lambda: rules.cycle([[Link(TRUE, a, b, 1, None, None)]]),
        lambda: rules.cycle([[Link(TRUE, a, a, 0, None, None)]]),
    ):
        with pytest.raises(BreachError):
            wrong()
