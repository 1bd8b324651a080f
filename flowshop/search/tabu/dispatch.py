"""A first schedule, by dispatching: a free machine takes the most urgent operation that waits."""

from collections.abc import Generator, Sequence
from heapq import heapify, heappop, heappush

from flowshop.search.tabu.network import NONE, Network

EVENTS_PER_STEP = 5_000

_ARRIVAL, _CHOICE = 0, 1  # At the same moment, operations arrive before machines choose.


def dispatch(network: Network, urgency: Sequence[float]) -> Generator[float, None, list[int]]:
    """The queues of a schedule in which no machine idles while an operation waits for it."""
    blockers = [int(before != NONE) for before in network.job_before]
    for followers in network.followers.values():
        for follower in followers:
            blockers[follower] += 1
    ready = list(network.head)
    events = [(ready[op], _ARRIVAL, op) for op in network.operations if not blockers[op]]
    heapify(events)
    waiting: list[list[tuple[float, int]]] = [[] for _ in network.machines]
    free = [0] * len(waiting)
    order: list[int] = []

    def unblock(op: int, moment: int) -> None:
        ready[op] = max(ready[op], moment)
        blockers[op] -= 1
        if not blockers[op]:
            heappush(events, (ready[op], _ARRIVAL, op))

    def arrive(op: int, now: int) -> None:
        machine = network.machine[op]
        if not waiting[machine]:
            heappush(events, (max(now, free[machine]), _CHOICE, machine))
        heappush(waiting[machine], (-urgency[op], op))

    def choose(machine: int, now: int) -> None:
        _, op = heappop(waiting[machine])
        order.append(op)
        free[machine] = end = now + network.time[op]
        if waiting[machine]:
            heappush(events, (end, _CHOICE, machine))
        if (after := network.job_after[op]) != NONE:
            unblock(after, end + network.wait[after])
        for follower in network.followers.get(op, ()):
            unblock(follower, end)

    for handled in range(1, 2 * len(network.operations) + 1):
        now, kind, subject = heappop(events)
        (arrive if kind == _ARRIVAL else choose)(subject, now)
        if handled % EVENTS_PER_STEP == 0:
            yield 1.0
    return network.queues_in_order(order)
