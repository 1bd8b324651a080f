"""The optimum of any small shop of whole numbers, with no code of the solver or the checker.

Every choice of machines, units and queues is tried. Each is timed by moving whatever breaks a rule
one tick later, until nothing does. Time is looked at tick by tick.
"""

from datetime import date, datetime, timedelta
from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import ceil
from types import SimpleNamespace

BEFORE = -60
LAST = 260


def wide_optimum(shop):
    """The least value, or None if there is no schedule."""
    return min((value for value, _ in Trial(shop).schedules()), default=None)


class Trial:
    def __init__(self, shop):
        self.shop, self.machines = shop, {machine.name: machine for machine in shop.machines}
        steps = [step for job in shop.jobs for step in job.operations]
        week = shop.calendar and shop.calendar.week
        is_own = any(m.down or m.extra or m.hours not in (None, week) for m in shop.machines)
        waits = any(step.wait or step.max_wait is not None for step in steps)
        outside = any(machine.outside for machine in shop.machines)
        self.on_clock = not shop.calendar or is_own or waits or bool(shop.links) or outside
        self.working = [tick for tick in range(4 * BEFORE, 5 * LAST) if self.in_week(week, tick)]
        self.worked, self.is_open, self.finish = map(
            cache, (self.worked, self.is_open, self.finish)
        )
        self.now = max(0, self.moment(shop.now))

    def in_week(self, week, tick):
        calendar = self.shop.calendar
        if calendar is None:
            return True
        at = calendar.start + timedelta(hours=tick)
        shifts = () if at.date() in calendar.holidays else week[at.weekday()]
        return any(begin <= 60 * at.hour < end for begin, end in shifts)

    def worked(self, tick):
        return sum(t < tick for t in self.working) - sum(t < 0 for t in self.working)

    def clock_of(self, worked):
        """The tick that is the next to be worked."""
        return self.working[worked + sum(t < 0 for t in self.working)]

    def on_the_clock(self, instant):
        if isinstance(instant, date):
            return (instant - self.shop.calendar.start) // timedelta(hours=1)
        return instant and self.clock_of(instant - 1) + 1

    def moment(self, instant):
        if not isinstance(instant, date):
            return instant
        return (
            self.on_the_clock(instant) if self.on_clock else self.worked(self.on_the_clock(instant))
        )

    def promise(self, instant):
        return self.on_the_clock(instant) if self.on_clock else self.moment(instant)

    def is_open(self, names, tick):
        def within(periods):
            return any(self.moment(begin) <= tick < self.moment(end) for begin, end in periods)

        week = self.shop.calendar and self.shop.calendar.week
        return not self.on_clock or all(
            (m.outside or within(m.extra) or self.in_week(m.hours or week, tick))
            and not within(m.down)
            for m in map(self.machines.get, names)
        )

    def finish(self, names, tick, work):
        while work > 0 and tick <= LAST:
            work -= self.is_open(names, tick)
            tick += 1
        return tick

    def schedules(self):
        """The value and the operations of the earliest schedule for each choice that has one."""
        visits = [(job, k) for job in self.shop.jobs for k in range(len(job.operations))]
        for options in product(*(self.options(job.operations[k]) for job, k in visits)):
            self.ops = [
                self.op(*visit, option) for visit, option in zip(visits, options, strict=True)
            ]
            for queues, walks in self.arrangements():
                if self.time(queues, walks):
                    yield self.value(), self.ops

    def options(self, step):
        wanted = step.actual.machine if step.actual else step.pin and step.pin.machine
        return [option for option in step.options or [step] if wanted in (None, option.machine)]

    def op(self, job, number, option):
        step = job.operations[number]
        op = SimpleNamespace(job=job, number=number, step=step, machine=option.machine)
        op.each, op.setup, op.names = option.time, option.setup, (option.machine, *step.uses)
        op.run = lambda pieces: op.each * ceil(pieces / (step.per_cycle or 1))
        op.length = op.setup + op.run(job.quantity)
        if actual := step.actual:
            op.start = self.moment(actual.start)
            if actual.end is not None:
                op.end = self.moment(actual.end)
            elif actual.done is None:
                op.end = max(self.now, self.finish(op.names, op.start, op.length))
            else:
                ready = self.finish(op.names, op.start, 0 if actual.done else op.setup)
                op.end = self.finish(
                    op.names, max(self.now, ready), op.run(job.quantity - actual.done)
                )
        return op

    def arrangements(self):
        """Each distinct set of queues and routes that some order of all operations gives."""
        ops = self.ops
        begun = sorted(
            (k for k, op in enumerate(ops) if op.step.actual),
            key=lambda k: (ops[k].end, ops[k].start),
        )
        planned = [k for k in range(len(ops)) if k not in begun]
        orders, seen = [], set()
        for order in permutations(planned):
            if not any(self.must_precede(ops[b], ops[a]) for a, b in combinations(order, 2)):
                orders.append([*begun, *order])
        keeps_one_order = self.keeps_one_order(orders)
        for seats in product(*(self.seats(k, begun) for k in range(len(ops)))):
            for order in filter(self.is_one_order, orders) if keeps_one_order else orders:
                queues, walks = {}, {}
                for k in order:
                    walks.setdefault(ops[k].job.name, []).append(k)
                    for seat in seats[k]:
                        queues.setdefault(seat, []).append(k)
                walks = sorted(w if ops[w[0]].job.any_route else sorted(w) for w in walks.values())
                key = repr((sorted((name, queue) for (name, _), queue in queues.items()), walks))
                if key not in seen:
                    seen.add(key)
                    yield queues, walks

    def must_precede(self, a, b):
        if a.job is b.job:
            return a.number < b.number and not a.job.any_route
        return a.job.name in b.job.needs or (a.job.name in b.job.after and a.machine == b.machine)

    def keeps_one_order(self, orders):
        shop = self.shop
        routes = {tuple(step.machine for step in job.operations) for job in shop.jobs}
        route = routes.pop()
        is_line = not routes and len(set(route)) == len(route) and all(route)
        if (
            shop.any_order
            or not is_line
            or any(op.step.uses or op.job.any_route for op in self.ops)
        ):
            return False
        if any(self.machines[name].count > 1 or self.machines[name].outside for name in route):
            return False
        return any(map(self.is_one_order, orders))

    def is_one_order(self, order):
        by_machine = {}
        for op in map(self.ops.__getitem__, order):
            by_machine.setdefault(op.machine, []).append(op.job.name)
        first, *others = by_machine.values()
        is_allowed = all(
            first.index(name) < first.index(job.name)
            for job in self.shop.jobs
            for name in job.after + job.needs
        )
        return is_allowed and all(other == first for other in others)

    def seats(self, k, begun):
        """The units that an operation may take. Two that have begun take different ones."""
        op, choices = self.ops[k], []
        for name, amount in {op.machine: 1, **op.step.uses}.items():
            machine = self.machines[name]
            units = list(combinations(range(machine.count), amount))
            if k in begun:
                units = [units[-1 if k == begun[-1] else 0]]
            choices.append(
                [[]] if machine.outside else [[(name, u) for u in some] for some in units]
            )
        return [[seat for some in choice for seat in some] for choice in product(*choices)]

    def time(self, queues, walks):
        ops = self.ops
        for op in ops:
            op.next = None
            if not op.step.actual:
                self.move(op, max(self.now, self.promise(op.job.release)))
        for walk in walks:
            for a, b in pairwise(walk):
                ops[a].next = ops[b]
        while (op := next(self.too_early(queues, walks), None)) is not None:
            if op.step.actual or op.end >= LAST:
                return False
            self.move(op, op.start + 1)
            if self.is_too_late(op):
                return False
        return not any(self.is_too_late(op) for op in ops if not op.step.actual)

    def move(self, op, start):
        op.start, op.end = start, self.finish(op.names, start, op.length)

    def is_too_late(self, op):
        pinned, deadline = op.step.pin and op.step.pin.start, op.job.deadline
        if pinned is not None and op.start > self.moment(pinned):
            return True
        return op.end >= LAST or (deadline is not None and op.end > self.promise(deadline))

    def too_early(self, queues, walks):
        """Operations that must start later, whatever becomes of the others."""
        ops = self.ops
        planned = [op for op in ops if not op.step.actual]
        for op in planned:
            if not self.may_start(op):
                yield op
            if any(
                self.must_precede(a, op) and a.job is not op.job and a.end > op.start for a in ops
            ):
                yield op
        for walk in walks:
            for a, b in pairwise(map(ops.__getitem__, walk)):
                if not b.step.actual:
                    yield from self.between_steps(a, b)
            left = [(place, ops[k]) for place, k in enumerate(walk) if not ops[k].step.actual]
            yield from (b for (i, a), (j, b) in pairwise(left) if j > i + 1 and b.start < a.end)
        for (name, _), queue in queues.items():
            for a, b in pairwise([None, *map(ops.__getitem__, queue)]):
                if not b.step.actual and b.start < self.unit_ready(name, a, b):
                    yield b
        for link in self.shop.links:
            yield from self.against_link(link)

    def may_start(self, op):
        pinned = op.step.pin and op.step.pin.start
        if pinned is not None and op.start < self.moment(pinned):
            return False
        is_dated = isinstance(pinned, datetime) and not self.on_clock
        if is_dated and self.clock_of(op.start) != self.on_the_clock(pinned):
            return False
        if not op.step.may_pause and op.length:
            ticks = op.start, op.end - 1
            first, last = ticks if self.on_clock else map(self.clock_of, ticks)
            if last - first >= op.length:
                return False
        return self.is_open(op.names, op.start)

    def between_steps(self, a, b):
        step, quantity = a.step, a.job.quantity
        handovers = [(a.end, b.start)]
        if step.transfer and step.transfer < quantity:
            given, taken = (
                [tick for tick in range(op.start, op.end) if self.is_open(op.names, tick)]
                for op in (a, b)
            )
            handovers = []
            for first in range(0, quantity, step.transfer):
                left = a.run(quantity) - a.run(min(first + step.transfer, quantity))
                done = first and b.setup + b.each * (first // (b.step.per_cycle or 1))
                ready = given[-left - 1] + 1 if left < len(given) else a.start
                handovers.append((ready if left else a.end, [*taken, b.end][done]))
            if b.end < a.end:
                yield b
        for ready, needed in handovers:
            lag = self.worked(needed) - self.worked(ready) if self.on_clock else needed - ready
            if needed < ready + step.wait or lag < step.lag:
                yield b
        latest = LAST if step.max_wait is None else a.end + step.max_wait
        if b.start > latest and (not step.actual or latest >= self.now):
            yield a

    def unit_ready(self, name, a, b):
        machine, free = self.machines[name], 0
        by_job = by_family = machine.first_setups
        if a is not None:
            by_job = machine.setups.get(a.job.name, {})
            by_family = machine.family_setups.get(a.job.family, {})
            is_blocked = a.step.blocking and a.next is not None and a.machine == name
            free = max(a.end, a.next.start) if is_blocked else a.end
        change = by_job.get(b.job.name, by_family.get(b.job.family, 0))
        if a is not None and a.machine == name:
            free = self.finish((name,), free, a.step.teardown)
        return LAST + 1 if change == "never" else self.finish((name,), free, change)

    def against_link(self, link):
        a, b = (
            next(op for op in self.ops if (op.job.name, op.number + 1) == event[:2])
            for event in (link.from_, link.to)
        )
        begin, end = getattr(a, link.from_[2]), getattr(b, link.to[2])
        if end < begin + link.min and not b.step.actual:
            yield b
        latest = LAST if link.max is None else begin + link.max
        if end > latest and (not a.step.actual or (not b.step.actual and latest >= self.now)):
            yield a

    def value(self):
        shop = self.shop
        ends = [(job, max(0, *(op.end for op in self.ops if op.job is job))) for job in shop.jobs]
        if shop.objective == "makespan":
            return max(end for _, end in ends)
        if shop.objective == "total-completion":
            return sum(job.weight * end for job, end in ends)
        late = [(job.weight, self.lateness(job, end)) for job, end in ends if job.due is not None]
        if shop.objective == "max-lateness":
            return max(by for _, by in late)
        if shop.objective == "total-tardiness":
            return sum(weight * by for weight, by in late if by > 0)
        return sum(weight for weight, by in late if by > 0)

    def lateness(self, job, end):
        due = self.on_the_clock(job.due)
        if self.shop.lateness == "clock":
            return (end if self.on_clock else self.on_the_clock(end)) - due
        return (self.worked(end) if self.on_clock else end) - self.worked(due)
