"""The current plan: adopting it, recording progress, and taking what the day brings."""

from collections.abc import Callable
from dataclasses import replace
from typing import cast

from flowshop.formats.grid.columns import spell_moment
from flowshop.formats.spelling.dates import read_date
from flowshop.formats.spelling.values import measure, spell_number
from flowshop.model.errors import InputError
from flowshop.model.given import Instant
from flowshop.model.numbers import Number, counted
from flowshop.model.question import SUM_OBJECTIVES
from flowshop.model.result import Result, Stance
from flowshop.model.schedule import Visit
from flowshop.model.shop import Shop
from flowshop.model.text import cite
from flowshop.model.week import parse_hours
from web.app.dom import by_id, device_clock, fill
from web.app.events import Hit, Later
from web.app.markup.faults import message_of
from web.app.markup.week_forms import form_html
from web.app.page import Page
from web.app.state import progress, week
from web.app.state.work import Work

Handler = Callable[[Page, Hit], Later]


def telling_why_not(act: Handler) -> Handler:
    def handler(page: Page, hit: Hit) -> Later:
        try:
            return act(page, hit)
        except InputError as error:
            page.notices.explain(message_of(error))
            return None

    return handler


def drawn(page: Page) -> Result:
    if page.answer.drawn is None:
        raise InputError("There is no plan on view yet.")
    return page.answer.drawn


def planned(page: Page) -> Work:
    """The work with a current plan. The first change by hand adopts the plan on view."""
    return page.work if page.work.current else week.adopted(page.work, drawn(page))


def moment_in(field: str, shop: Shop) -> Instant:
    text = by_id(field).value.strip()
    if shop.calendar:
        return read_date(text)
    number, unit = measure(text, "point") or (-1, None)
    if number < 0 or unit:
        raise InputError(
            f"{cite(text)} is not a time. Give a plain number, counted from the start."
        )
    return number


def adopt(page: Page, _: Hit) -> None:
    if page.answer.shown:
        page.answer.outlook.tab = "today"
        page.change(week.adopted(page.work, page.answer.shown[0]))
        page.notices.toast("This is the current plan now.")
        by_id("answer").focus(preventScroll=True)


def throw_away(page: Page, _: Hit) -> None:
    page.change(week.thrown_away(page.work))
    page.notices.toast("Back to the current plan. Undo brings the what-if back.")
    by_id("answer").focus(preventScroll=True)


def drop(page: Page, hit: Hit) -> None:
    close_form(page, hit)
    page.change(replace(page.work, current=None, stance="calm"))
    page.notices.toast("Planning afresh. Progress and pins stay, and Undo brings the plan back.")


def stance(page: Page, hit: Hit) -> None:
    page.change(replace(page.work, stance=cast(Stance, hit.value)))


def show_tab(page: Page, hit: Hit) -> None:
    page.answer.outlook.tab, page.answer.outlook.day = hit.value, 0
    page.answer.draw_panel()
    by_id("tabs").scrollIntoView()
    if tab := by_id(f"tab-{hit.value}"):
        tab.focus(preventScroll=True)


def station(page: Page, hit: Hit) -> None:
    page.answer.outlook.station = hit.text
    page.answer.draw_panel()


def turn_day(page: Page, hit: Hit) -> None:
    page.answer.outlook.day += int(hit.value)
    page.answer.draw_panel()


@telling_why_not
def start(page: Page, hit: Hit) -> None:
    _mark(page, hit, done=False)


@telling_why_not
def done(page: Page, hit: Hit) -> None:
    _mark(page, hit, done=True)


@telling_why_not
def take_back(page: Page, hit: Hit) -> None:
    page.change(progress.taken_back(planned(page), drawn(page).shop, _visit(hit)))


@telling_why_not
def open_form(page: Page, hit: Hit) -> None:
    shop = drawn(page).shop
    if hit.value == "extra" and not (shop.calendar and shop.calendar.pauses):
        raise InputError("The shop works round the clock. Set its working hours under Settings.")
    fill("week-form", form_html(hit.value, shop), always=True)
    by_id("week-form").querySelector("input, select").focus()


def close_form(_: Page, __: Hit) -> None:
    fill("week-form", "")
    by_id("answer").focus(preventScroll=True)


def use_clock(_: Page, __: Hit) -> None:
    by_id("now-moment").value = device_clock().isoformat("T", "minutes")


@telling_why_not
def now(page: Page, hit: Hit) -> None:
    shop = drawn(page).shop
    moment = moment_in("now-moment", shop)
    if shop.timescale.plan_time(moment) < 0:
        raise InputError("That is before the start of the plan.")
    as_planned = bool(by_id("now-as-planned").checked)
    work, lapsed = progress.with_now(planned(page), shop, moment, as_planned=as_planned)
    page.answer.outlook.day = 0
    _submit(page, hit, work)
    if lapsed:
        page.notices.toast(f"Lifted {counted(lapsed, 'pin')} that would lie in the past.")


@telling_why_not
def rush(page: Page, hit: Hit) -> None:
    shop, work, name = drawn(page).shop, planned(page), by_id("rush-name").value.strip()
    if not name:
        raise InputError("The order needs a name.")
    texts = {"quantity": field.value} if (field := by_id("rush-quantity")) else {}
    if by_id("rush-due").value.strip():
        texts["due"] = spell_moment(moment_in("rush-due", shop))
        if by_id("rush-urgent").checked and shop.objective in SUM_OBJECTIVES:
            texts["weight"] = spell_number(week.RUSH_WEIGHT * _usual_weight(shop))
        elif by_id("rush-urgent").checked:
            texts["deadline"] = texts["due"]
    customer = field.value.strip() if (field := by_id("rush-customer")) else ""
    work = week.with_rush_order(work, name, by_id("rush-like").value, texts, customer)
    page.answer.outlook.promised = name
    page.answer.outlook.tab = "changes" if "due" in texts else "promise"
    _submit(page, hit, work)


@telling_why_not
def down(page: Page, hit: Hit) -> None:
    _add_period(page, hit, "down")


@telling_why_not
def extra(page: Page, hit: Hit) -> None:
    _add_period(page, hit, "extra")


@telling_why_not
def hours(page: Page, _: Hit) -> Later:
    """A table as it was read is read again, since a time such as "2 d" depends on the hours."""
    from web.app.loading import load

    work, week_text, goal = page.work, by_id("hours-week").value, by_id("hours-goal")
    begins = spell_moment(read_date(by_id("hours-start").value))
    parse_hours(week_text)
    objective = "total-tardiness" if goal and goal.checked else work.settings.objective
    assert work.origin is not None
    options = replace(work.origin.options, start=begins, hours=week_text)
    origin = replace(work.origin, options=options, objective=objective, asks_hours=False)
    by_id("answer").focus(preventScroll=True)
    if work.is_as_read:
        return load(page, origin, again=True)
    settings = replace(work.settings, start=begins, hours=week_text, objective=objective)
    page.change(replace(work.with_settings(settings), origin=origin))
    return None


def skip_hours(page: Page, _: Hit) -> None:
    if origin := page.work.origin:
        page.rearrange(replace(page.work, origin=replace(origin, asks_hours=False)))
        by_id("answer").focus(preventScroll=True)


def _mark(page: Page, hit: Hit, *, done: bool) -> None:
    shown, (job, step) = drawn(page), _visit(hit)
    page.change(progress.marked(planned(page), shown, (job, step), done=done))
    order = shown.shop.jobs[job]
    earlier = sum(
        each.actual is None or each.actual.end is None for each in order.operations[:step]
    )
    if earlier and not order.any_route:
        page.notices.toast(
            f"Also marked as done: {counted(earlier, 'earlier step')} of {order.name}."
        )


def _add_period(page: Page, hit: Hit, role: str) -> None:
    shop, chosen = drawn(page).shop, by_id("period-machine").value
    begin, end = (moment_in(f"period-{side}", shop) for side in ("from", "until"))
    if shop.timescale.clock_time(end) <= shop.timescale.clock_time(begin):
        raise InputError("Until must be later than From.")
    names = [chosen] if chosen else [each.name for each in shop.machines if not each.outside]
    page.answer.outlook.tab = "changes"
    _submit(page, hit, week.with_period(planned(page), names, role, (begin, end)))


def _submit(page: Page, hit: Hit, work: Work) -> None:
    close_form(page, hit)
    page.change(work)


def _usual_weight(shop: Shop) -> Number:
    return sorted(job.weight for job in shop.jobs)[len(shop.jobs) // 2] or 1


def _visit(hit: Hit) -> Visit:
    job, step = map(int, hit.value.split())
    return job, step
