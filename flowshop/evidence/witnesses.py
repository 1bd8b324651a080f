"""Short arguments. Each candidate is put to the verifier, which says what it is worth."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import accumulate
from math import inf

from flowshop.evidence.attempt import Argument, line
from flowshop.evidence.series import series_and_parallels
from flowshop.model.result import Result
from flowshop.search.crowding import Stay, most_crowded
from flowshop.verify.certificate import argued
from flowshop.verify.facts import Cost, Facts, Op
from flowshop.verify.lines import FIRST_LINE, Lines
from flowshop.verify.work import BreachError

MOST_GROUPS = 40
MOST_JOBS_TRIED_AT_AN_END = 3000


def short_arguments(facts: Facts, result: Result, goal: Cost) -> Iterator[Argument]:
    """The plainest come first."""
    for lines in _candidates(facts, result):
        with suppress(BreachError):
            yield worth(facts, lines, goal)


def worth(facts: Facts, lines: list[str], goal: Cost) -> Argument:
    """Raises BreachError if the argument does not apply, or if a tree misses the goal."""
    return Argument(argued(facts, goal, Lines("\n".join([FIRST_LINE, *lines, "end"]))), lines)


def _candidates(facts: Facts, result: Result) -> Iterator[list[str]]:
    yield ["by alone"]
    groups = machine_groups(facts)
    singles = [group[0] + 1 for group in groups if facts.capacity(group) == 1]
    if facts.is_peak:
        yield from filter(None, (_busiest_set(facts, group) for group in groups))
        yield from filter(None, (_crowded_set(facts, group) for group in groups))
        for group in groups if facts.clock.runs_on else ():
            if ops := [op for op in facts.ops if facts.need(op, group) and facts.tails[op] > -inf]:
                yield _load(group, ops)
        yield from _two_machines(facts, singles)
    elif name := {"total-completion": "smith", "late-jobs": "moore"}.get(facts.objective):
        yield from ([f"by {name}", f"machines {machine}"] for machine in singles)
    if facts.route:
        yield ["by constant"]
    if facts.route and facts.objective == "makespan":
        yield from _one_order(facts, result)


def machine_groups(facts: Facts) -> list[list[int]]:
    """Each resource that is surely needed, and the sets of machines that are often chosen among."""
    planned = [op for op in facts.ops if not op.begun]
    singles = {(used,) for op in planned for used in op.uses}
    choices = Counter(tuple(sorted(op.ways)) for op in planned)
    singles.update(group for group in choices if len(group) == 1)
    sets = sorted(
        (g for g in choices if len(g) > 1), key=lambda group: -choices[group] / len(group)
    )
    groups = [*sorted(singles), tuple(sorted(set().union(*sets))), *sets[:MOST_GROUPS]]
    inside = (g for g in groups if g and not any(facts.shop.machines[m].outside for m in g))
    return list(map(list, dict.fromkeys(inside)))


def _busiest_set(facts: Facts, machines: Sequence[int]) -> list[str] | None:
    """The set with the greatest head, work and tail. Jackson's interrupting rule finds its tail."""
    capacity, tails = facts.capacity(machines), facts.tails
    work = {op: need * op.shortest for op in facts.ops if (need := facts.need(op, machines))}
    ops = sorted((op for op in work if tails[op] > -inf), key=facts.head)
    if not ops:
        return None
    heads = [capacity * facts.head(op) for op in ops]
    waiting: list[tuple[Cost, int]] = []
    peak = -inf, -inf
    for op, now, following in zip(ops, heads, [*heads[1:], inf], strict=True):
        heappush(waiting, (-tails[op], work[op]))
        while waiting and now < following:
            urgency, left = heappop(waiting)
            if now + left > following:
                heappush(waiting, (urgency, now + left - int(following)))
            else:
                peak = max(peak, (now + left - capacity * urgency, -urgency))
            now += left
    urgent: list[Op] = [op for op in reversed(ops) if tails[op] >= peak[1]]
    loads = zip(urgent, accumulate(map(work.__getitem__, urgent)), strict=True)
    ends = [capacity * facts.head(op) + load for op, load in loads]
    return _load(machines, urgent[: ends.index(max(ends)) + 1])


def _crowded_set(facts: Facts, machines: Sequence[int]) -> list[str] | None:
    stays = [
        Stay(op.number - 1, facts.head(op), op.shortest, int(facts.tails[op]))
        for op in facts.ops
        if facts.need(op, machines) == 1 and facts.tails[op] > -inf
    ]
    _, chosen = most_crowded(stays, facts.capacity(machines))
    return _load(machines, [facts.ops[task] for task in chosen]) if chosen else None


def _load(machines: Sequence[int], ops: Sequence[Op]) -> list[str]:
    numbers = sorted(op.number for op in ops)
    return ["by load", line("machines", (m + 1 for m in machines)), line("operations", numbers)]


def _two_machines(facts: Facts, singles: Sequence[int]) -> Iterator[list[str]]:
    if len(singles) == 2:
        for one, other in (singles, singles[::-1]):
            ways = [{one - 1}, {other - 1}]
            if any([op.ways.keys() for op in route] == ways for route in facts.jobs):
                yield ["by johnson", f"machines {one} {other}"]


def _one_order(facts: Facts, result: Result) -> Iterator[list[str]]:
    steps = len(facts.route)
    if result.job_order:
        yield ["by dominance", line("order", (job + 1 for job in result.job_order))]
    if steps == 2:
        yield ["by gilmore-gomory"]
    if steps in (2, 3):
        yield ["by tree", f"pair 1 {steps}"]
    if steps == 2 and result.shop.arcs and (parts := series_and_parallels(result.shop)):
        yield ["by blocks", *parts]
    if result.method == "szwarc-middle" and len(facts.jobs) <= MOST_JOBS_TRIED_AT_AN_END:
        yield ["by tree", "pair 1 2", "back 0"]
        yield ["by tree", "pair 2 3", "front 0"]
