"""Drives the tree search: to a proof on small shops, to a better bound on the others."""

from flowshop.model.precedence import respecting
from flowshop.search.general.layout import SUM, Field, Layout, Listing, offsets
from flowshop.search.general.memory import BUCKETS
from flowshop.search.general.tree import MOST_MOVES, JobTree, OperationTree, Tree
from flowshop.search.incumbent import Incumbent, Plan
from flowshop.wasm import Zeros, slowdown

SMALL_JOBS = 14
SMALL_OPERATIONS = 28
HOPEFUL_JOBS = 24
MOST_PAIRS = 4_000_000
MOST_OPERATIONS = 20_000
ENTRY_BITS = 18
PROFILE_BITS = 23


def can_bound(layout: Layout) -> bool:
    """Whether the bound is quick. It takes the operations of a changing machine in pairs."""
    machines = zip(layout.served, layout.problem.changeovers, strict=True)
    pairs = sum(len(served) ** 2 for served, table in machines if table)
    return pairs * slowdown() <= MOST_PAIRS and layout.operations <= MOST_OPERATIONS


class Prover:
    """A small shop gets one pass, at the best cost. Others get passes at rising limits.

    `share` is the work that the tree deserves for each unit of annealing.
    """

    def __init__(self, layout: Layout, best: Incumbent) -> None:
        self._layout, self._best = layout, best
        problem = layout.problem
        self._moves = problem.job_count if problem.same_order else layout.operations
        self.is_small = self._moves <= (SMALL_JOBS if problem.same_order else SMALL_OPERATIONS)
        if self._moves > MOST_MOVES:
            self._moves, self.share = 0, 0.0
        else:
            self.share = 4 if self.is_small else 1 if problem.job_count <= HOPEFUL_JOBS else 1 / 16
        self._tree = _load_tree(layout, self._moves)
        best.raise_bound(self._tree.bound(best.cost))
        self._rise = 0
        self._pass_work = self._last_pass_work = 0
        self._between_passes = True

    def step(self, budget: int) -> None:
        tree, best = self._tree, self._best
        if self._between_passes:
            tree.limit = best.cost if self.is_small else self._next_limit()
            tree.restart()
        tree.limit = min(tree.limit, best.cost)
        self._between_passes = tree.explore(budget)
        best.work += tree.work
        self._pass_work += tree.work
        if tree.found:
            tree.found = 0
            best.offer(self._plan(), tree.limit)
        if self._between_passes:
            best.raise_bound(tree.least_cut)

    def _next_limit(self) -> int:
        """Each pass should dwarf the one before, so that little of the work is a repeat."""
        best = self._best
        if not self._rise:
            self._rise = 1 + (best.cost - best.bound) // 64
        elif self._pass_work < 2 * self._last_pass_work:
            self._rise *= 2
        self._last_pass_work, self._pass_work = self._pass_work, 0
        return min(best.cost, best.bound + self._rise)

    def _plan(self) -> Plan:
        path = self._tree.best_path[0 : self._moves]
        if self._layout.problem.same_order:
            return Plan(order=tuple(path))
        return self._layout.plan(Listing(path, self._tree.best_unit[0 : self._moves]))


def _load_tree(layout: Layout, moves: int) -> Tree:
    problem, operations = layout.problem, layout.operations
    tail, is_last_visit = _tails(layout)
    served = [
        sorted(ops, key=lambda op: layout.due[layout.job[op]] - tail[op]) for ops in layout.served
    ]
    if layout.shape == SUM:  # Nearly Smith's order, which leaves the kernel little to sort.
        for ops in served:
            ops.sort(key=lambda op: layout.time[op] / (layout.weight[layout.job[op]] or 1e-9))
    entries = 1 << min(ENTRY_BITS, moves + 6)
    room = 1 << min(PROFILE_BITS, moves + 11)
    longest_profile = operations * (1 + max(layout.counts)) + layout.units if moves else 0
    fields: dict[str, Field] = {
        "upcoming": layout.operations_from[:-1],
        "last": list(range(operations, operations + layout.units)),
        "ranked": respecting(range(problem.job_count), problem.arcs),
        "tail": tail,
        "is_last_visit": is_last_visit,
        "served_from": offsets(served),
        "served": [op for ops in served for op in ops],
        "pending_from": Zeros(problem.machine_count + 1),
        "one_order": int(problem.same_order),
        "buckets": Zeros(BUCKETS),
        "most_entries": entries,
        "profiles": Zeros(room + longest_profile),
        "profiles_room": room,
        "moves": moves,
        "keys": Zeros(moves * moves * max(layout.counts)),
    }
    fields |= dict.fromkeys(("pending", "lead", "opening"), Zeros(operations))
    fields |= dict.fromkeys(
        ("older", "entry_done", "entry_cost", "profiles_from"), Zeros(entries + 1)
    )
    fields |= dict.fromkeys(("keys_from", "path", "best_path", "best_unit"), Zeros(moves + 1))
    if problem.same_order:
        return layout.load(JobTree, **fields)
    return layout.load(OperationTree, displaced=Zeros(moves), displaced_slot=Zeros(moves), **fields)


def _tails(layout: Layout) -> tuple[list[int], list[int]]:
    tail, is_last_visit = [0] * layout.operations, [0] * layout.operations
    for job, lags in enumerate(layout.problem.lags):
        rest, seen = 0, set()
        for op, lag in zip(reversed(layout.operations_of(job)), reversed(lags), strict=True):
            tail[op] = rest + lag
            rest += lag + layout.time[op]
            is_last_visit[op] = int(layout.machine[op] not in seen)
            seen.add(layout.machine[op])
    return tail, is_last_visit
