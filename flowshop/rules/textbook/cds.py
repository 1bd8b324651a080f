"""Campbell, Dudek and Smith: Johnson's rule on several two-machine stand-ins for the shop."""

from collections.abc import Iterable

from flowshop.model.explanation import Step, Table
from flowshop.model.numbers import counted
from flowshop.model.routed import Routed
from flowshop.rules import board
from flowshop.rules.johnson import Pairs, johnson_order, pairs_table
from flowshop.rules.textbook.heuristic import Ordering, heuristic, leaving_times


def arrange(problem: Routed) -> Ordering:
    """The best of the orders for 1, 2, … machines from each end. The earliest wins a tie."""
    orders = [johnson_order(stand_in(problem, k)) for k in range(1, len(problem.routes[0]))]
    makespans = [leaving_times([problem.times[job] for job in order])[-1][-1] for order in orders]
    best = makespans.index(min(makespans))
    return orders[best], lambda: _explain(problem, orders, makespans, best)


def stand_in(problem: Routed, k: int) -> Pairs:
    return [(sum(times[:k]), sum(times[-k:])) for times in problem.times]


def _explain(
    problem: Routed, orders: list[list[int]], makespans: list[int], best: int
) -> Iterable[Step]:
    rounds = range(len(orders))
    for index in rounds if len(rounds) <= board.MAX_STEPS else [best]:
        yield _round(problem, index + 1, orders[index], makespans[index])
    shown = sorted(sorted(rounds, key=makespans.__getitem__)[: board.MAX_DRAWN])
    rows = tuple(
        (str(index + 1), board.names(problem, orders[index]), problem.show_time(makespans[index]))
        for index in shown
    )
    yield Step(
        "Keep the best round",
        f"Of {counted(len(rounds), 'round')}, round {best + 1} gives the shortest schedule "
        "on the real machines. On a tie the earlier round wins.",
        (Table(("Round", "Order", "Total time"), rows, frozenset({(shown.index(best), 2)})),),
    )


def _round(problem: Routed, k: int, order: list[int], makespan: int) -> Step:
    pairs, route = stand_in(problem, k), problem.routes[0]
    first, last = (board.shortened(part, problem.machine_name) for part in (route[:k], route[-k:]))
    table = pairs_table(problem, pairs, order, (f"First {k}", f"Last {k}"))
    return Step(
        f"Round {k}",
        f"Take each job's time on {first} as one machine, and its time on {last} as another. "
        f"Johnson's rule orders that two-machine shop as {board.names(problem, order)}. On the "
        f"real machines this order takes {problem.show_time(makespan)}.",
        (table,),
    )


RULE = heuristic(
    "cds",
    "Campbell, Dudek and Smith (CDS)",
    arrange,
    work=lambda jobs, machines: jobs * machines * (machines - 1),
)
