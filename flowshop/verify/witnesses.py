"""Short arguments for a bound. Each forgets some of the shop's demands, which can only lower the
least cost, and solves what is left. Each takes the rest of the proof, and returns its bound."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from heapq import heappop, heappush, nsmallest
from math import inf

from .counts import Counts
from .facts import Cost, Facts, Op
from .lines import Lines, numbers, pick
from .work import require


def machines_numbered(facts: Facts, chosen: Sequence[int]) -> list[int]:
    return pick(range(len(facts.shop.machines)), chosen)


def _single_machines(facts: Facts, lines: Lines) -> list[int]:
    machines = machines_numbered(facts, numbers(lines.take("machines")))
    require(all(facts.capacity([each]) == 1 for each in machines), "A machine has several units.")
    return machines


def completions(facts: Facts) -> list[int]:
    """On an open route, the operations still to come run one at a time."""
    ends = [max(0, *(facts.ends[op] for op in route)) for route in facts.jobs]
    for job, route in enumerate(facts.jobs):
        if facts.is_open(job) and (left := [op for op in route if not op.begun]):
            ends[job] = max(ends[job], min(map(facts.head, left)) + sum(op.shortest for op in left))
    return ends


def alone(facts: Facts, _: Lines) -> Cost:
    """No job ends sooner than if it had the shop to itself."""
    ends = [0] * len(facts.jobs) if facts.skips_pauses else completions(facts)
    costs = [facts.cost_of(job, end) for job, end in enumerate(ends)]
    return max(costs) if facts.is_peak else sum(costs)


def load(facts: Facts, lines: Lines) -> Cost:
    """Some machines must do all the work of these operations after the least of their heads, while
    they are open. The last to end still has the least of their tails to go."""
    machines = machines_numbered(facts, numbers(lines.take("machines")))
    ops = pick(facts.ops, numbers(lines.take("operations")))
    require(all(facts.need(op, machines) for op in ops), "An operation need not run there.")
    work = sum(facts.need(op, machines) * op.shortest for op in ops)
    busy = -(-work // facts.capacity(machines))
    end = min(map(facts.head, ops)) + busy
    if facts.clock.runs_on:
        ready, _ = (counts := Counts(facts)).unhindered()
        end = counts.finish(counts.common(machines), min(ready[op] for op in ops), busy)
    return max(end + min(facts.tails[op] for op in ops), _crowded(facts, machines, ops))


def _crowded(facts: Facts, machines: Sequence[int], ops: Sequence[Op]) -> Cost:
    """With an operation or more for each unit, it cannot hurt to use all units. Each then has a
    head and a tail of its own (Carlier and Pinson)."""
    units = facts.capacity(machines)
    tails = nsmallest(units, (facts.tails[op] for op in ops))
    takes_one = all(facts.need(op, machines) == 1 for op in ops)
    if len(ops) < units or not takes_one or tails[0] == -inf or facts.skips_pauses:
        return -inf
    heads = nsmallest(units, map(facts.head, ops))
    return -(-(sum(heads) + sum(op.shortest for op in ops) + sum(tails)) // units)


def johnson_key(a: int, b: int) -> tuple[int, int]:
    """Neighbours against this order can swap without delaying either machine (Johnson)."""
    return (0, a) if a < b else (1, -b)


def two_machines(jobs: Iterable[tuple[int, int, int]], first: int, second: int) -> int:
    """When the second machine is done with jobs (a, lag, b), if the two are free at these ticks."""
    for a, lag, b in jobs:
        first += a
        second = max(second, first + lag) + b
    return second


def johnson(facts: Facts, lines: Lines) -> Cost:
    """Take the operations that go straight from one machine to another. The first machine can copy
    the second's order at no cost, and then Johnson's order is best."""
    one, other = _single_machines(facts, lines)
    pairs = [
        (a, b)
        for a, b, gap, _ in facts.arcs
        if gap is not None and a.owner == b.owner and b.number == a.number + 1
        if not a.begun and list(a.ways) == [one] and list(b.ways) == [other]
    ]
    require(pairs, "No job goes straight from the one machine to the other.")
    times = sorted(((a.shortest, b.shortest) for a, b in pairs), key=lambda job: johnson_key(*job))
    end = two_machines(((a, 0, b) for a, b in times), 0, 0)
    return min(facts.head(a) for a, _ in pairs) + end + min(facts.tails[b] for _, b in pairs)


def _stays(facts: Facts, machine: int) -> dict[int, list[Op]]:
    """By job, its operations that surely need this machine."""
    stays = ([op for op in route if facts.need(op, [machine])] for route in facts.jobs)
    found = {job: ops for job, ops in enumerate(stays) if ops}
    require(found, "No operation needs this machine.")
    return found


def _rest_after(facts: Facts, stays: dict[int, list[Op]]) -> dict[int, int]:
    """By job, the work and waits that surely follow all these operations of its own."""
    gaps = {
        a: gap for a, b, gap, _ in facts.arcs if a.owner == b.owner and b.number == a.number + 1
    }
    rests = dict.fromkeys(stays, 0)
    for job, ops in stays.items():
        # Any of them may end last, unless sure gaps lead from each to the next.
        chain = facts.ops[ops[0].number - 1 : facts.jobs[job][-1].number]
        if all(gaps.get(op) is not None for op in chain[:-1]):
            later = chain[chain.index(ops[-1]) :]
            rests[job] = sum((gaps[op] or 0) for op in later[:-1])
            rests[job] += sum(op.shortest for op in later[1:])
    return rests


def smith(facts: Facts, lines: Lines) -> Cost:
    """On one machine, the least weighted sum of ends comes from taking the least time per weight
    first (Smith). Interrupting a job gains nothing, so its visits count as one."""
    require(facts.objective == "total-completion", "This argument is for total completion time.")
    stays = _stays(facts, *_single_machines(facts, lines))
    rests, weights = _rest_after(facts, stays), facts.weights
    total = sum(
        weights[job] * end for job, end in enumerate(completions(facts)) if job not in stays
    )
    work = {job: sum(op.shortest for op in ops) for job, ops in stays.items() if weights[job]}
    end = min(facts.head(op) for ops in stays.values() for op in ops)
    for job in sorted(work, key=lambda job: Fraction(work[job], weights[job])):
        end += work[job]
        total += weights[job] * (end + rests[job])
    return total


def moore(facts: Facts, lines: Lines) -> Cost:
    """On one machine, take jobs by due date, and drop the longest so far whenever one is late. No
    order has fewer late jobs (Moore and Hodgson), and so many weigh at least as the lightest do."""
    require(facts.objective == "late-jobs", "This argument is for late jobs.")
    stays = _stays(facts, *_single_machines(facts, lines))
    rests = _rest_after(facts, stays)
    dues = [(due - rests[job], job) for job in stays if (due := facts.dues[job]) is not None]
    end = min(facts.head(op) for ops in stays.values() for op in ops)
    kept: list[int] = []
    for due, job in sorted(dues):
        work = sum(op.shortest for op in stays[job])
        end += work
        heappush(kept, -work)
        if end > due:
            end += heappop(kept)
    return sum(sorted(facts.weights[job] for _, job in dues)[: len(dues) - len(kept)])
