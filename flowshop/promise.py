"""When a job can be promised, and what an earlier date would cost the others."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from flowshop.model.given import Instant
from flowshop.model.job import Job
from flowshop.model.lowering import lower
from flowshop.model.numbers import Number
from flowshop.model.operation import Pin
from flowshop.model.plan import Plan, moment_of
from flowshop.model.question import DUE_OBJECTIVES
from flowshop.model.result import Result
from flowshop.model.shop import Lateness, Shop
from flowshop.replan import Replan, replanning, schedule_like
from flowshop.run import Run
from flowshop.search.calm.repair import old_listing, timed
from flowshop.search.forms import Forms

Searches = Generator[Run | Replan]
"""The caller searches with each run for as long as it likes, and then asks for the next."""


@dataclass(frozen=True)
class Offer:
    """A date for the job, and a plan that meets it. `is_proved` that none is earlier."""

    date: Instant
    result: Result
    is_proved: bool = False


class Enquiry:
    """`safe` is the earliest date that makes no other job later than its due date, or than it is
    in `result` if it is late already. `soonest` is the earliest at any cost, if that is earlier.

    `tried` is for a date that was asked for, and None if no plan was found that meets it.
    """

    def __init__(self, result: Result, job: int, *, is_new: bool = False) -> None:
        """A job that `is_new` may already have delayed others in `result`, which must not count."""
        if is_new:
            result = _with_job_last(result, job)
        self.result, self.job = result, job
        self.plan = Plan.of(result.problem, result.schedule)
        self.safe: Offer | None = None
        self.soonest: Offer | None = None
        self.tried: Offer | None = None
        self.asked: Instant | None = None

    def find_dates(self) -> Searches:
        guarded = self._others_guarded()
        safe = yield from self._earliest(guarded)
        self.safe = yield from self._calmly(guarded, safe.date, safe)
        soonest = yield from self._earliest(self.result.shop)
        if self._time(soonest.date) < self._time(safe.date):
            self.soonest = yield from self._calmly(self.result.shop, soonest.date, soonest)

    def try_date(self, date: Instant) -> Searches:
        self.asked, self.tried = date, None
        is_safe = self.safe is not None and self._time(self.safe.date) <= self._time(date)
        shop = self._others_guarded() if is_safe else self.result.shop
        self.tried = yield from self._calmly(shop, date, self.safe if is_safe else self.soonest)

    def _earliest(self, shop: Shop) -> Generator[Run | Replan, None, Offer]:
        """Only this job is due, and at once, so its lateness is its end."""
        jobs = [replace(job, due=0 if k == self.job else None) for k, job in enumerate(shop.jobs)]
        lateness: Lateness = "clock" if shop.timescale.is_clock else "working"
        alone = replace(shop, jobs=tuple(jobs), objective="max-lateness", lateness=lateness)
        run = replanning(lower(alone), self.plan, "best")
        yield run
        found = run.result() if run.best.found else self.result
        is_proved = found is not self.result and found.status == "optimal"
        return Offer(_end_of(found, self.job), found, is_proved)

    def _calmly(
        self, shop: Shop, date: Instant, known: Offer | None
    ) -> Generator[Run | Replan, None, Offer | None]:
        """The plan that meets the date with the least harm and the fewest changes."""
        jobs = list(shop.jobs)
        jobs[self.job] = replace(self._by(jobs[self.job], date), due=date)
        goal = shop.objective if shop.objective in DUE_OBJECTIVES else "total-tardiness"
        hints = self._hints(known.result) if known else []
        run = replanning(
            lower(replace(shop, jobs=tuple(jobs)), goal), self.plan, "calm", hints=hints
        )
        yield run
        is_known = known is not None and known.date == date
        if not run.best.found:
            return known if is_known else None
        return Offer(date, run.result(), bool(known and is_known and known.is_proved))

    def _hints(self, known: Result) -> list[Plan]:
        """A plan that meets the date; and the old one, round this job as it is timed in that."""
        shop, whole = self.result.shop, Plan.of(known.problem, known.schedule)
        jobs, job = list(shop.jobs), shop.jobs[self.job]
        steps = zip(job.operations, whole.jobs[job.name], strict=True)
        pinned = (s if s.actual else replace(s, pin=Pin(at.machine, at.start)) for s, at in steps)
        jobs[self.job] = replace(job, operations=tuple(pinned))
        problem = lower(replace(shop, jobs=tuple(jobs)))
        schedule = schedule_like(problem, self.plan)
        return [Plan.of(problem, schedule), whole] if schedule else [whole]

    def _others_guarded(self) -> Shop:
        jobs = list(self.result.shop.jobs)
        for index, job in enumerate(jobs):
            if index != self.job and job.due is not None:
                limit = max(job.due, _end_of(self.result, index), key=self._time)
                jobs[index] = self._by(job, limit)
        return replace(self.result.shop, jobs=tuple(jobs))

    def _by(self, job: Job, date: Instant) -> Job:
        limits = [date] if job.deadline is None else [date, job.deadline]
        return replace(job, deadline=min(limits, key=self._time))

    def _time(self, promise: Instant) -> Number:
        return self.result.shop.timescale.promised_time(promise, ending=True)


def _with_job_last(result: Result, job: int) -> Result:
    problem = result.problem
    slots = Plan.of(problem, result.schedule).jobs
    others = Plan({name: slots[name] for name in slots if name != problem.job_name(job)})
    listing = old_listing(problem, others.places_in(problem), new_last=True)
    schedule = timed(Forms(problem), listing)
    return replace(result, found=schedule) if schedule else result


def _end_of(result: Result, job: int) -> Instant:
    """On the clock it is rounded up, to the second."""
    end = result.problem.exact_time(result.schedule.completions[job])
    moment = moment_of(result.shop, end, ending=True)
    if isinstance(moment, datetime) and result.shop.timescale.plan_time(moment) < end:
        return moment + timedelta(seconds=1)
    return moment
