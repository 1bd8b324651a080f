"""Seeded small shops that mix every field of format 2, rich in ties and zeros."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from flowshop import Actual, Calendar, Job, Link, Machine, Operation, Option, Pin, Shop
from flowshop.model.shop import OBJECTIVES

FIELDS = (
    *("options", "setup", "wait", "max_wait", "blocking", "uses", "may_pause", "transfer"),
    *("per_cycle", "pin", "actual", "notes", "needs", "deadline", "any_route", "hours", "down"),
    *("extra", "first_setups", "never", "outside", "now", "links", "lateness", "calendar"),
    *("lag", "after", "release", "count", "setups", "families", "zeros", "flow"),
    "teardown",
)
START = datetime(2027, 1, 8, 1)  # A Friday.


def random_wide_shop(rng, fields=None, *, jobs=3, operations=6, machines=2, longest=4):
    """A shop with at most so many operations, and the given FIELDS or else a random mix."""
    if fields is None:
        chance = rng.choice([0.08, 0.2, 0.4])
        fields = [name for name in FIELDS if rng.random() < chance]
    return _Maker(rng, set(fields), machines, longest).shop(jobs, operations)


class _Maker:
    def __init__(self, rng, fields, machines, longest):
        self.rng, self.fields, self.longest = rng, fields, longest
        self.names = [f"M{k + 1}" for k in range(machines)]
        self.is_dated = bool(fields & {"calendar", "hours", "lateness"})
        self.history_left = 2

    def has(self, field, chance=0.5):
        return field in self.fields and self.rng.random() < chance

    def time(self):
        return 0 if self.has("zeros", 0.35) else self.rng.randint(1, self.longest)

    def moment(self, low, high):
        """A number, or in a shop with a calendar often a date."""
        hours = self.rng.randint(low, high)
        return (
            START + timedelta(hours=hours) if self.is_dated and self.rng.random() < 0.6 else hours
        )

    def week(self):
        """Short days, so that a few hours of work meet several pauses."""
        day = self.rng.choice([[(2, 6), (7, 12)], [(0, 5), (8, 24)], [(1, 4), (6, 11), (14, 22)]])
        shifts = [(60 * begin, 60 * end) for begin, end in day]
        return [shifts] * 5 + [self.rng.choice([shifts, []]), shifts]

    def periods(self, field):
        if not self.has(field, 0.6):
            return []
        begins = self.rng.sample(range(14), self.rng.randint(1, 2))
        return [(begin, begin + self.rng.randint(1, 4)) for begin in begins]

    def shop(self, jobs, operations):
        rng = self.rng
        self.span = self.longest * operations * (2 if self.is_dated else 1)
        self.job_names = [chr(ord("A") + k) if jobs <= 26 else f"J{k}" for k in range(jobs)]
        sizes = [1] * jobs
        for _ in range(operations - jobs):
            sizes[rng.randrange(jobs)] += 1
        if "flow" in self.fields:
            sizes = [min(len(self.names), operations // jobs)] * jobs
        self.ranked = rng.sample(self.job_names, jobs)
        made = [self.job(name, size) for name, size in zip(self.job_names, sizes, strict=True)]
        machines = [self.machine(name) for name in self.names]
        if "uses" in self.fields:
            down = self.periods("down")
            machines.append(Machine("Crew", count=2, down=down, hours=self.own_week()))
        if "outside" in self.fields:
            machines.append(Machine("Plater", outside=True))
        holidays = [date(2027, 1, 9)] if rng.random() < 0.2 else []
        return Shop(
            made,
            machines,
            unit="h" if self.is_dated else None,
            calendar=Calendar(START, self.week(), holidays) if self.is_dated else None,
            objective=rng.choice(OBJECTIVES),
            any_order=rng.random() < 0.3,
            now=self.moment(0, 5) if self.has("now", 1) or self.has("actual", 0.8) else 0,
            links=[self.link(made) for _ in range(2) if self.has("links", 0.7)],
            lateness="clock" if "lateness" in self.fields else "working",
        )

    def own_week(self):
        return self.week() if self.has("hours") else None

    def machine(self, name):
        def changeover():
            return "never" if self.has("never", 0.25) else self.rng.randint(0, self.longest + 1)

        def row(keys):
            return {key: changeover() for key in keys if self.rng.random() < 0.7}

        by_job = self.has("setups", 0.7) or self.has("never", 0.7)
        colours = ["red", "blue"]
        return Machine(
            name,
            count=2 if self.has("count", 0.6) else 1,
            setups={job: row(self.job_names) for job in self.job_names} if by_job else {},
            family_setups={a: row(colours) for a in colours} if self.has("families", 0.7) else {},
            first_setups=row([*self.job_names[:2], "red"]) if self.has("first_setups", 0.7) else {},
            hours=self.own_week(),
            down=self.periods("down"),
            extra=self.periods("extra"),
        )

    def job(self, name, size):
        rng, earlier = self.rng, self.ranked[: self.ranked.index(name)]
        any_route = self.has("any_route")
        has_lot = bool(self.fields & {"transfer", "per_cycle", "setup"})
        quantity = rng.randint(1, 4) if has_lot else 1
        route = self.names[:size] if "flow" in self.fields else rng.choices(self.names, k=size)
        few = min(0.35, 1.5 / len(self.ranked))
        return Job(
            name,
            [self.operation(machine, quantity, any_route) for machine in route],
            after=[other for other in earlier if self.has("after", few)],
            needs=[other for other in earlier if self.has("needs", few)],
            release=self.moment(0, 6) if self.has("release") else 0,
            due=self.moment(0, self.span // 2)
            if name == self.job_names[0] or rng.random() < 0.85
            else None,
            deadline=self.moment(self.span // 4, self.span) if self.has("deadline") else None,
            weight=rng.randint(0, 3),
            quantity=quantity,
            family=rng.choice(["red", "blue", None]),
            any_route=any_route,
            notes={"Customer": "<North> & =South"} if self.has("notes") else {},
        )

    def operation(self, machine, quantity, any_route):
        rng = self.rng

        def option(name):
            setup = rng.randint(0, 2) if self.has("setup") else 0
            return Option(name, -(-self.time() // (1 + quantity // 2)), setup)

        names = ["Plater"] if self.has("outside", 0.25) else [machine]
        if self.has("options"):
            names = list(dict.fromkeys([*names, *rng.sample(self.names, min(2, len(self.names)))]))
        options = list(map(option, names))
        where = {"machine": names[0], "time": options[0].time, "setup": options[0].setup}
        step = Operation(
            **({"options": options} if len(options) > 1 else where),
            lag=rng.randint(0, 3) if self.has("lag") else 0,
            wait=rng.randint(0, 3) if self.has("wait") else 0,
            blocking=self.has("blocking", 0.6),
            uses={"Crew": rng.randint(1, 2)} if self.has("uses", 0.6) else {},
            may_pause=not self.has("may_pause"),
            transfer=rng.randint(1, 3) if self.has("transfer", 0.7) and not any_route else None,
            teardown=rng.randint(1, 3) if self.has("teardown", 0.6) else 0,
            per_cycle=rng.randint(2, 3) if self.has("per_cycle") else None,
            name="Cut <1>" if self.has("notes") else "",
            notes={"Drawing": "@7"} if self.has("notes") else {},
        )
        if self.has("max_wait", 0.6):
            step = replace(step, max_wait=max(step.wait, step.lag) + rng.choice([0, 0, 1, 3]))
        if self.has("pin", 0.2):
            pins = [Pin(rng.choice(names)), Pin(start=self.moment(0, self.span // 2))]
            step = replace(step, pin=rng.choice([*pins, Pin(pins[0].machine, pins[1].start)]))
        if self.history_left and self.has("actual", 0.35):
            self.history_left -= 1
            step = replace(step, actual=self.actual(rng.choice(names), quantity))
        return step

    def actual(self, machine, quantity):
        start = self.rng.randint(-3, 3)
        done = Actual(machine=machine, start=start, end=start + self.rng.randint(0, 3))
        running = replace(done, end=None)
        return self.rng.choice(
            [done, done, running, replace(running, done=self.rng.randint(0, quantity))]
        )

    def link(self, jobs):
        def event():
            job = self.rng.choice(jobs)
            return (
                job.name,
                self.rng.randint(1, len(job.operations)),
                self.rng.choice(["start", "end"]),
            )

        least = self.rng.randint(-3, 3)
        return Link(event(), event(), least, self.rng.choice([None, least, least + 3, least + 8]))
