"""The constraints on when operations run, apart from their queues.

Each variable is named for what it means in a schedule. With those meanings, and its times rounded
down to ticks, every schedule that ends by the horizon meets every constraint.
"""

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise, permutations, product

from .constraints import FALSE, TRUE, Constraints, Link, Point, fixed
from .counts import Count, Counts
from .facts import Facts, Op, history

MOST_BATCHES = 1000
"""Of further transfer batches only the last two are used. Leaving a constraint out is sound."""


class Timing(Constraints):
    """`needs_ticks` is set if a constraint holds only for schedules that start on whole ticks."""

    def __init__(self, facts: Facts) -> None:
        super().__init__()
        self.facts, self.needs_ticks = facts, False
        self.counts = Counts(facts)
        self._working = self.counts.working if facts.clock.runs_on else None
        self.horizon = self._horizon()
        self.start: dict[Op, Point] = {}
        self.end: dict[Op, Point] = {}
        self.on: dict[tuple[Op, int], int] = {}
        self.follows: dict[tuple[Op, Op], int] = {}
        self._held_back = self._ends_held_back()
        for op in facts.ops:
            self._add_operation(op)
        for owner, route in enumerate(facts.jobs):
            self._add_walk(route, facts.is_open(owner))
        for first, second, gap, machine in facts.arcs:
            guard = TRUE if machine is None else self._both(first, machine, second, machine)
            if gap is None:
                self._add_transfer(first, second)
            else:
                self.link(self.end[first], self.start[second], gap, guard)
            self.add_turns(first, second, guard)
        self._add_user_links()
        self._add_cost()

    def _horizon(self) -> int:
        """Any schedule can be made to end by then, at no cost.

        Take a stretch after the last moment that the shop names, with no start or end in it. If it
        is a period longer than any one operation, wait or changeover can need, move all later work
        forward by a period. Each least gap still fits, each greatest gap shrinks, and the calendars
        look the same. So 2n such stretches are enough, and one more for the last teardown.
        """
        facts, counts, clock = self.facts, self.counts, self.facts.clock
        named, needs = [facts.now, counts.steady], [0]
        gaps = [gap for link in facts.shop.links for gap in (link.min, link.max or 0)]
        needs += (facts.length(abs(gap)) for gap in gaps)
        changing = [
            max([0, *(time for row in rows for time in row.values() if time != "never")])
            for each in facts.shop.machines
            for rows in [(each.first_setups, *each.setups.values(), *each.family_setups.values())]
        ]
        for op in facts.ops:
            step = op.step
            named.append(op.begun[1] if op.begun else op.ready)
            if step.pin and step.pin.start is not None:
                named.append(facts.ticks(clock.at(step.pin.start)))
            needs.append(counts.longest(self._working, -(-max(step.lag, step.wait) // facts.tick)))
            for machine, length in op.lengths.items():
                turnover = -(-(step.teardown + changing[machine]) // facts.tick)
                needs.append(counts.longest(counts.of(machine), turnover))
                needs.append(counts.longest(self.hours(op, machine), length))
        if clock.runs_on:
            period = counts.period
        else:  # In working time, pauses matter only to work that may not pause.
            minds_pauses = clock.pauses and not all(op.step.may_pause for op in facts.ops)
            period = counts.gain(counts.working) if minds_pauses else 1
        return max(named) + (2 * len(facts.ops) + 1) * (max(needs) + period + 1)

    def moment(self, name: str) -> Point:
        return Point(self.variable(name, self.counts.origin, self.horizon))

    def hours(self, op: Op, machine: int) -> Count:
        return self.counts.of(machine, *op.uses)

    def add_turns(self, first: Op, second: Op, guard: int) -> None:
        """Operations of no length still take turns, and cannot wait for each other in a ring."""
        if not first.begun and not first.shortest:
            self.link(self.turn(first), self.turn(second), 1, guard)

    def turn(self, op: Op) -> Point:
        return Point(self.variable(f"turn {op.number}", 0, len(self.facts.ops)))

    def _both(self, first: Op, one: int, second: Op, other: int) -> int:
        a, b = self.on[first, one], self.on[second, other]
        if TRUE in (a, b):
            return b if a == TRUE else a
        both = self.variable(f"both {first.number} {one + 1} {second.number} {other + 1}")
        self.forbid(a, b, both ^ 1)
        return both

    def _event(self, event: tuple[str, int, str]) -> tuple[Op, Point]:
        op = self.facts.job_named[event[0]][event[1] - 1]
        return op, (self.start if event[2] == "start" else self.end)[op]

    def _ends_held_back(self) -> set[Op]:
        """Only these could gain from an end that lies later than their work needs."""
        facts = self.facts
        events = [event for link in facts.shop.links for event in (link.from_, link.to)]
        held = {facts.job_named[job][step - 1] for job, step, side in events if side == "end"}
        held.update(arc.second for arc in facts.arcs if arc.gap is None)
        return held | {op for op in facts.ops if op.step.max_wait is not None}

    def _add_operation(self, op: Op) -> None:
        facts, step, clock = self.facts, op.step, self.facts.clock
        chosen = self.one_of([f"on {op.number} {machine + 1}" for machine in op.ways])
        self.on.update(zip(product([op], op.ways), chosen, strict=True))
        if op.begun:
            self.start[op], self.end[op] = map(fixed, op.begun)
            return
        start = self.start[op] = Point(self.variable(f"start {op.number}", op.ready, self.horizon))
        may_stop = step.may_pause and any(self.hours(op, machine) for machine in op.ways)
        varies = may_stop or len(set(op.lengths.values())) > 1
        end = self.end[op] = self.moment(f"end {op.number}") if varies else start.plus(op.shortest)
        if varies:
            self.link(start, end, op.shortest)
        for machine, length in op.lengths.items():
            on, hours = self.on[op, machine], self.hours(op, machine)
            unbroken = 1 if step.may_pause else max(1, length)
            if hours:  # So many ticks from its start on are all open.
                self.link(start, start.plus(unbroken), unbroken, on, hours)
            elif unbroken > 1 and clock.pauses and not clock.runs_on:
                passing = self.counts.passing
                self.add(Link(on, start.plus(length), start.plus(1), 1 - length, passing, passing))
            pausing = hours if step.may_pause and length else None
            if varies:
                self.link(start, end, length, on, pausing)
            if varies and op in self._held_back:  # A tick before its end, some work is left.
                self.link(end.plus(-1), start, 1 - length, on, pausing)
                self.needs_ticks |= pausing is not None
        if op.job.deadline is not None:
            self.link(end, fixed(facts.ticks(clock.promised(op.job.deadline, ending=True))))
        if step.pin and (pin := step.pin.start) is not None:
            pinned = clock.at(pin)
            self.link(start, fixed(facts.ticks(pinned)))
            self.link(fixed(facts.ticks(pinned)), start)
            is_worked = isinstance(pin, datetime) and not clock.runs_on
            if is_worked and clock.first_reaching(pinned + 1) - 1 != clock.on_the_clock(pin):
                self.forbid()  # It is pinned into a pause.

    def _add_walk(self, route: list[Op], is_open: bool) -> None:
        """What depends on a job's next operation. On an open route, history comes first."""
        past = history(route) if is_open else route
        follows = dict.fromkeys(pairwise(past), TRUE)
        steps = [op.step for op in route]
        if is_open and any(s.lag or s.wait or s.blocking or s.max_wait is not None for s in steps):
            for a, b in permutations([*past[-1:], *(op for op in route if not op.begun)], 2):
                follows[a, b] = (
                    FALSE if b.begun else self.variable(f"follows {a.number} {b.number}")
                )
        self.follows |= follows
        for (a, b), guard in follows.items():
            if a.step.blocking:
                self.link(self.start[b], self.leaves(a), 0, guard)
            if b.begun:
                continue
            overlaps = a.step.transfer is not None and a.step.transfer < a.job.quantity
            if (is_open or self._working) and not overlaps:
                self._add_wait(a, self.end[a], self.start[b], guard)
            if a.step.max_wait is not None:
                longest = self.facts.length(a.step.max_wait)
                if not a.begun or a.begun[1] + longest >= self.facts.now:
                    self.link(self.start[b], self.end[a], -longest, guard)

    def leaves(self, op: Op) -> Point:
        """When the job moves off the machine."""
        if not op.step.blocking:
            return self.end[op]
        if f"leaves {op.number}" not in self.views:
            self.link(self.end[op], self.moment(f"leaves {op.number}"))
        return self.moment(f"leaves {op.number}")

    def _add_wait(self, op: Op, ready: Point, needed: Point, guard: int) -> None:
        self.link(ready, needed, self.facts.length(op.step.wait), guard)
        if op.step.lag:
            self.link(ready, needed, self.facts.length(op.step.lag), guard, self._working)

    def _add_transfer(self, giver: Op, taker: Op) -> None:
        """Each batch is ready, and has waited, by the time that it is needed."""
        self.link(self.end[giver], self.end[taker])
        self._add_wait(giver, self.start[giver], self.start[taker], TRUE)
        for one, other in product(giver.ways, taker.ways):
            guard = self._both(giver, one, taker, other)
            gives, takes = self.hours(giver, one), self.hours(taker, other)
            for batch, left, done in self._batches(giver, one, taker, other):
                name = f"{giver.number} {one + 1} {other + 1} {batch + 1}"
                ready, needed = self.end[giver].plus(-left), self.start[taker].plus(done)
                if gives and left:
                    ready = self.moment(f"ready {name}")
                    self.link(self.end[giver], ready, -left, guard, gives)
                if takes and done:
                    needed = self.moment(f"needed {name}")
                    self.link(needed, self.start[taker], -done, guard, takes)
                self._add_wait(giver, ready, needed, guard)

    def _batches(self, a: Op, one: int, b: Op, other: int) -> Iterator[tuple[int, int, int]]:
        """Each batch, with the work left when it is ready and the work done when it is needed."""
        giver, taker, size, quantity = a.ways[one], b.ways[other], a.step.transfer, a.job.quantity
        count, per_cycle = -(-quantity // size), b.step.per_cycle
        is_steady = not (self.facts.clock.runs_on or per_cycle or a.step.per_cycle)
        first = range(min(count, 2 if is_steady else MOST_BATCHES))
        for batch in sorted({*first, count - 2, count - 1}):
            left = giver.run_time(quantity) - giver.run_time(min((batch + 1) * size, quantity))
            cycles = batch * size // per_cycle if per_cycle else batch * size
            done = taker.setup + taker.option.time * cycles if batch else 0
            yield batch, self.facts.length(left), self.facts.length(done)

    def _add_user_links(self) -> None:
        """History is never refused, and a greatest gap that ran out before now no longer binds."""
        for link in self.facts.shop.links:
            (first, source), (second, target) = self._event(link.from_), self._event(link.to)
            if not second.begun:
                self.link(source, target, self.facts.length(link.min))
            if link.max is not None:
                longest = self.facts.length(link.max)
                begun = first.begun and first.begun[link.from_[2] == "end"]
                if begun is None or not (second.begun or begun + longest < self.facts.now):
                    self.link(target, source, -longest)

    def _add_cost(self) -> None:
        facts, count = self.facts, self.counts.lateness
        last = count(self.horizon) if count else self.horizon
        dues = {job: due for job, due in enumerate(facts.dues) if due is not None}
        add_up = max if facts.is_peak else sum
        least, most = (add_up([int(facts.cost_of(j, end)) for j in dues]) for end in (0, last))
        self.cost = self.variable("cost", least, most)
        for job, due in dues.items():
            guard, late = TRUE, Point(self.cost)
            if not facts.is_peak:
                if not facts.weights[job]:
                    continue
                is_counted = facts.objective == "late-jobs"
                term = self.variable(f"late {job + 1}", 0, 1 if is_counted else max(0, last - due))
                guard, late = (term ^ 1, fixed(0)) if is_counted else (TRUE, Point(term))
                self.terms.append((term, facts.weights[job]))
            for op in facts.outer(facts.jobs[job], -1):
                end = fixed(max(0, op.begun[1])) if op.begun else self.end[op]
                self.add(Link(guard, end, late, -due, count, None))
