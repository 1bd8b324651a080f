"""The one-machine bound: each machine alone, free to interrupt its operations."""

from heapq import heappop, heappush

from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Tactic
from flowshop.search.tabu.network import Network

OPERATIONS_PER_STEP = 5_000


def raise_to_preemptive_bound(network: Network, best: Incumbent) -> Tactic:
    """Jackson's rule solves each relaxation: always run the operation with the longest tail."""
    head, tail, left = network.head, network.tail, list(network.time)
    bound = finished = 0
    for machine in network.machines:
        coming = sorted(machine, key=head.__getitem__, reverse=True)
        waiting: list[tuple[int, int]] = []
        now = 0
        while coming or waiting:
            if not waiting:
                now = max(now, head[coming[-1]])
            while coming and head[coming[-1]] <= now:
                op = coming.pop()
                heappush(waiting, (-tail[op], op))
            _, op = waiting[0]
            spell = min(left[op], head[coming[-1]] - now) if coming else left[op]
            now += spell
            left[op] -= spell
            if left[op] == 0:
                heappop(waiting)
                bound = max(bound, now + tail[op])
                finished += 1
                if finished % OPERATIONS_PER_STEP == 0:
                    yield 1.0
    best.raise_bound(bound)
