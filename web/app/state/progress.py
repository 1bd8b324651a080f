"""Recording what has happened. Where no time is known, that of the current plan stands in."""

from dataclasses import replace

from flowshop.formats.grid.columns import spell_moment
from flowshop.formats.spelling.names import spell_machine
from flowshop.model.given import Instant
from flowshop.model.numbers import Number
from flowshop.model.plan import Plan, Slot, moment_of
from flowshop.model.result import Result
from flowshop.model.schedule import Visit
from flowshop.model.shop import Shop
from web.app.state.week import Step, Texts, as_fact, with_step_texts
from web.app.state.work import Work

NO_PIN: Texts = {"pin_machine": "", "pin_start": ""}
_NOT_BEGUN: Texts = dict.fromkeys(
    ("actual_start", "actual_end", "actual_done", "actual_machine"), ""
)


def with_now(work: Work, shop: Shop, now: Instant, *, as_planned: bool) -> tuple[Work, int]:
    """The work at a later moment, and how many pins have lapsed, being in the past."""
    assert work.current is not None
    time, texts, lapsed = shop.timescale.plan_time, dict[Step, Texts](), 0
    for job, slots in zip(shop.jobs, work.current.plan.slots_for(shop), strict=True):
        for number, (step, slot) in enumerate(zip(job.operations, slots, strict=True)):
            is_over = slot is not None and time(slot.end, ending=True) <= time(now)
            if step.actual:
                if as_planned and slot and is_over and step.actual.end is None:
                    end = max(slot.end, step.actual.start, key=time)
                    texts[job.name, number] = {"actual_end": spell_moment(end)}
            elif as_planned and slot and time(slot.start) < time(now):
                end_or_none = slot.end if is_over else None
                texts[job.name, number] = _begun(slot, slot.start, end_or_none, bool(step.options))
            elif step.pin and step.pin.start is not None and time(step.pin.start) < time(now):
                texts[job.name, number] = {"pin_start": ""}
                lapsed += 1

    def change(work: Work) -> Work:
        work = with_step_texts(work, texts)
        return work.with_settings(replace(work.settings, now=spell_moment(now)))

    return as_fact(work, change), lapsed


def marked(work: Work, shown: Result, visit: Visit, *, done: bool) -> Work:
    """The operation is done or running, and all its job's earlier ones are done."""
    shop, (index, last) = shown.shop, visit
    job, slots = shop.jobs[index], _slots(work, shown)
    texts: dict[Step, Texts] = {}
    for number in [last] if job.any_route else range(last + 1):
        step, slot = job.operations[number], slots[index][number]
        is_done = done or number < last
        if step.actual is None:
            start, end = _times(shop, slots, (index, number), done=is_done)
            texts[job.name, number] = _begun(slot, start, end, bool(step.options))
        elif is_done and step.actual.end is None:
            time = shop.timescale.plan_time
            ends = _now(shop) if time(shop.now) > time(step.actual.start) else slot.end
            texts[job.name, number] = {
                "actual_end": spell_moment(max(ends, step.actual.start, key=time))
            }
    return as_fact(work, lambda each: with_step_texts(each, texts))


def taken_back(work: Work, shop: Shop, visit: Visit) -> Work:
    """The operation has not begun after all, and nor have its job's later ones."""
    job = shop.jobs[visit[0]]
    numbers = [visit[1]] if job.any_route else range(visit[1], len(job.operations))
    texts = {(job.name, number): _NOT_BEGUN for number in numbers}
    return as_fact(work, lambda each: with_step_texts(each, texts))


def _slots(work: Work, shown: Result) -> list[list[Slot]]:
    """The current plan's times, unless the plan on view has the operation on another machine."""
    seen = Plan.of(shown.problem, shown.schedule)
    planned = (work.current.plan if work.current else seen).slots_for(shown.shop)
    return [
        [old if old and old.machine == new.machine else new for old, new in zip(a, b, strict=True)]
        for a, b in zip(planned, seen.jobs.values(), strict=True)
    ]


def _times(
    shop: Shop, slots: list[list[Slot]], visit: Visit, *, done: bool
) -> tuple[Instant, Instant | None]:
    """Work that is next in line may be ahead of a "now" that was not kept up: it went as planned.

    Other work has started, or ended, by now.
    """
    time, slot = shop.timescale.plan_time, slots[visit[0]][visit[1]]
    now, start = time(shop.now), time(slot.start)
    if (done and time(slot.end, ending=True) <= now) or (
        start >= now and not _has_work_before(shop, slots, visit, start)
    ):
        return slot.start, slot.end if done else None
    if not done:
        return moment_of(shop, now), None
    return (slot.start if start < now else _now(shop)), _now(shop)


def _has_work_before(shop: Shop, slots: list[list[Slot]], visit: Visit, start: Number) -> bool:
    own = slots[visit[0]][visit[1]]
    return any(
        (slot.machine, slot.unit) == (own.machine, own.unit)
        and step.actual is None
        and shop.timescale.plan_time(slot.start) < start
        for index, job in enumerate(shop.jobs)
        if index != visit[0]
        for step, slot in zip(job.operations, slots[index], strict=True)
    )


def _now(shop: Shop) -> Instant:
    return moment_of(shop, shop.timescale.plan_time(shop.now))


def _begun(slot: Slot, start: Instant, end: Instant | None, has_choice: bool) -> Texts:
    return {
        **NO_PIN,
        "actual_start": spell_moment(start),
        "actual_end": "" if end is None else spell_moment(end),
        "actual_machine": spell_machine(slot.machine) if has_choice else "",
    }
