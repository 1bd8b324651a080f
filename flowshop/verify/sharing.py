"""The constraints of resources: who holds them, and in which order."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations, permutations
from math import inf

from .constraints import FALSE, TRUE, Holder, Point, Pool, fixed
from .facts import Cost, Facts, Op, history
from .queues import changeover
from .reading import changes_over
from .timing import Timing
from .work import require

MOST_PAIRS = 300_000

Gaps = dict[tuple[int, int], Cost]


class Model(Timing):
    """All the constraints of a shop. A proof names a pool as "machine 2", "unit 2 1" or "job 3"."""

    def __init__(self, facts: Facts) -> None:
        super().__init__(facts)
        self._pairs = 0
        self._long_ago = fixed(self.counts.origin)
        for machine, each in enumerate(facts.shop.machines):
            if not each.outside:
                self._add_machine(machine)
        for job, route in enumerate(facts.jobs):
            if facts.is_open(job):
                self._add_open_route(job, route)
        if facts.same_order:
            self._add_order_so_far()

    def group(self, machines: Sequence[int]) -> Pool:
        """Machines together must have room for the operations that need some of them."""
        holders = [
            Holder(op.number, self.start[op], self.end[op], TRUE, need, op.shortest)
            for op in self.facts.ops
            if (need := self.facts.need(op, machines))
        ]
        return Pool(self.facts.capacity(machines), self.counts.common(machines), holders)

    def _add_machine(self, machine: int) -> None:
        facts, count = self.facts, self.counts.of(machine)
        visitors = [op for op in facts.ops if machine in op.ways or machine in op.uses]
        users = [self._holder(op, machine) for op in visitors if not op.begun]
        heads = [
            Holder(op.number, self._long_ago, self._until(op, machine), amount=amount)
            for op, amount in Counter(self._seated(history(visitors), machine)).items()
        ]
        name = f"machine {machine + 1}"
        pool = self.pools[name] = Pool(facts.capacity([machine]), count, heads + users)
        if not changes_over(facts.shop.machines[machine]):
            self._order(name, pool, {})
            return
        # Units without history are alike, so those that are used may as well be the first.
        unused = min(pool.capacity - len(heads), len(users))
        heads += [Holder(0, self._long_ago, fixed(0))] * unused
        on_unit = [
            self.one_of(
                [f"unit {h.op} {machine + 1} {u + 1}" for u in range(len(heads))], h.present
            )
            for h in users
        ]
        for unit, head in enumerate(heads):
            own = (h._replace(present=on[unit]) for h, on in zip(users, on_unit, strict=True))
            name = f"unit {machine + 1} {unit + 1}"
            pool = self.pools[name] = Pool(1, count, [head, *own])
            self._add_changeovers(name, pool, machine)

    def _seated(self, begun: list[Op], machine: int) -> list[Op]:
        """The last operation on each unit. Each takes unused units, or else those free longest."""

        def still_blocks(op: Op) -> bool:
            route = self.facts.jobs[op.owner]
            ahead = route if op.job.any_route else route[route.index(op) + 1 :][:1]
            return op.step.blocking and not all(each.begun for each in ahead)

        seated: list[Op] = []
        for op in begun:
            amount = op.uses.get(machine, 1)
            seated.sort(key=lambda each: (still_blocks(each), begun.index(each)))
            seated = seated[max(0, len(seated) + amount - self.facts.capacity([machine])) :]
            seated += [op] * amount
        return seated

    def _holder(self, op: Op, machine: int) -> Holder:
        present, amount = self.on.get((op, machine), TRUE), op.uses.get(machine, 1)
        length = op.lengths.get(machine, op.shortest)
        return Holder(op.number, self.start[op], self._until(op, machine), present, amount, length)

    def _until(self, op: Op, machine: int) -> Point:
        if machine in op.uses:
            return self.end[op]
        teardown, count = self.facts.length(op.step.teardown), self.counts.of(machine)
        if not (teardown and count):
            return self.leaves(op).plus(teardown)
        clean = self.moment(f"clean {op.number} {machine + 1}")
        self.link(self.leaves(op), clean, teardown, self.on[op, machine], count)
        return clean

    def _add_open_route(self, job: int, route: list[Op]) -> None:
        holders = [Holder(op.number, self._long_ago, self.end[op]) for op in history(route)[-1:]]
        holders += (
            Holder(op.number, self.start[op], self.end[op], length=op.shortest)
            for op in route
            if not op.begun
        )
        pool = self.pools[f"job {job + 1}"] = Pool(1, None, holders)
        self._order(f"job {job + 1}", pool, {})
        for a, b in permutations((holder.op for holder in holders), 2):
            if (pair := (self._op(a), self._op(b))) in self.follows:
                pool.next[a, b] = self.follows[pair]

    def _op(self, number: int) -> Op:
        return self.facts.ops[number - 1]

    def _add_changeovers(self, name: str, pool: Pool, machine: int) -> None:
        """A changeover is between neighbours. Two holders further apart need at least the shortest
        detour, by way of others and their work."""
        self._count_pairs(len(pool.holders) ** 3 // 30)
        users, direct = pool.holders[1:], Gaps()
        for a in pool.holders:
            for b in (user for user in users if user is not a):
                before = self._op(a.op).ways[machine] if a.op else None
                after = self._op(b.op).ways[machine]
                time = changeover(self.facts.shop.machines[machine], before, after)
                direct[a.op, b.op] = inf if time == "never" else self.facts.length(time)
        least = dict(direct)
        for via in users:
            for (x, y), gap in least.items():
                if x != via.op != y:
                    least[x, y] = min(gap, least[x, via.op] + via.length + least[via.op, y])
        self._order(name, pool, least)
        for first, second in permutations(pool.holders, 2):
            if (pair := (first.op, second.op)) in direct and direct[pair] > least[pair]:
                pool.next[pair] = self.variable(f"next {name} {first.op} {second.op}")
                self._demand(pool, first, second, direct[pair], pool.next[pair])

    def _count_pairs(self, pairs: int) -> None:
        self._pairs += pairs
        require(self._pairs <= MOST_PAIRS, "The shop is too large for a proof by clauses.")

    def _order(self, name: str, pool: Pool, gaps: Gaps) -> None:
        """Two holders that are too many for the pool together share a unit, so one is first."""
        self._count_pairs(len(pool.holders) ** 2)
        for a, b in combinations(pool.holders, 2):
            clash = a.amount + b.amount > pool.capacity
            if b.start == self._long_ago:  # History comes first, each on units of its own.
                forth = back = FALSE
            elif a.start == self._long_ago:
                forth = b.present if clash else self.variable(f"before {name} {a.op} {b.op}")
                back = FALSE
            elif self.facts.same_order:
                forth = self._ahead(self._op(a.op), self._op(b.op))
                back = forth ^ 1
            else:
                forth = self.variable(f"before {name} {a.op} {b.op}")
                if clash and a.present == b.present == TRUE:
                    back = forth ^ 1
                else:
                    back = self.variable(f"before {name} {b.op} {a.op}")
                    self.forbid(a.present, b.present, forth ^ 1, back ^ 1, TRUE if clash else FALSE)
            for first, second, guard in ((a, b, forth), (b, a, back)):
                pool.before[first.op, second.op] = guard
                self._demand(pool, first, second, gaps.get((first.op, second.op), 0), guard)

    def _demand(self, pool: Pool, first: Holder, second: Holder, gap: Cost, guard: int) -> None:
        if gap == inf:
            self.forbid(guard)
        elif guard != FALSE:
            self.link(first.until, second.start, int(gap), guard, pool.count if gap else None)
            if first.op:
                self.add_turns(self._op(first.op), self._op(second.op), guard)

    def _ahead(self, a: Op, b: Op) -> int:
        """Whether, in the one order, the first's job goes before the second's."""
        one, other = sorted((a.owner + 1, b.owner + 1))
        return self.variable(f"ahead {one} {other}") ^ (a.owner > b.owner)

    def _add_order_so_far(self) -> None:
        for column in zip(*self.facts.jobs, strict=True):
            past = history(column)
            for place, op in enumerate(past, 1):
                for later in [*past[place:], *(each for each in column if not each.begun)]:
                    self.forbid(self._ahead(later, op))
