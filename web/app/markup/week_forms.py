"""The small forms of a planner's day: now, a rush order, a breakdown and overtime."""

from datetime import date, datetime, time, timedelta

from flowshop.formats.spelling.dates import as_moment
from flowshop.formats.spelling.values import spell_number
from flowshop.model.given import Instant
from flowshop.model.plan import moment_of
from flowshop.model.question import SUM_OBJECTIVES
from flowshop.model.shop import Shop
from flowshop.views.markup import Attribute, Markup, tag
from web.app.markup.controls import button, field, hint, input_, row, select
from web.app.markup.setting_fields import ticked
from web.app.state.week import CUSTOMER, RUSH_WEIGHT

FORMS = {"now": "Set now", "rush": "Rush order", "down": "Breakdown", "extra": "Overtime"}
MOST_LISTED = 1000

_HANDLERS = {"now": "week.now", "rush": "week.rush", "down": "week.down", "extra": "week.extra"}
_SATURDAY = 5
_USUAL_HOURS = "Mon-Fri 8:00-16:00"


def form_html(name: str, shop: Shop) -> Markup:
    if name == "now":
        fields = _now(shop)
    elif name == "rush":
        fields = _rush(shop)
    else:
        fields = _period(name, shop)
    buttons = row(
        tag("button", "Plan again", class_="primary"),
        button("Cancel", "week.close_form", type="button"),
    )
    parts = tag("h2", FORMS[name]), *fields, buttons
    return tag("form", *parts, class_="card", data_submit=_HANDLERS[name], aria_label=FORMS[name])


def moment_input(name: str, shop: Shop, value: Instant | None, **more: Attribute) -> Markup:
    """The browser's picker where the shop has a calendar, and else a number."""
    attributes: dict[str, Attribute] = {"id": name, "required": "", **more}
    if shop.calendar is None:
        text = None if value is None or isinstance(value, date) else spell_number(value)
        return input_(value=text, inputmode="decimal", size=8, **attributes)
    text = as_moment(value).isoformat("T", "minutes") if isinstance(value, date) else None
    return input_(type="datetime-local", value=text, **attributes)


def job_choices(shop: Shop) -> dict[str, str]:
    jobs = shop.jobs[-MOST_LISTED:]
    return {job.name: " · ".join([job.name, *job.notes.values()])[:80] for job in jobs}


def hours_html(shop: Shop, today: date) -> Markup:
    """Asked once, of a table that has dates but no working hours."""
    assert shop.calendar is not None
    first = shop.calendar.start.date()
    is_at_hand = timedelta() <= first - today <= timedelta(days=14)
    start = today if is_at_hand else first - timedelta(days=first.weekday())
    goal = input_(id="hours-goal", type="checkbox", checked="")
    return tag(
        "form",
        tag("p", tag("b", "When does your shop work? "), "Until you say, it runs round the clock."),
        field(
            "The plan starts", moment_input("hours-start", shop, datetime.combine(start, time(8)))
        ),
        field("Working hours", input_(id="hours-week", value=_USUAL_HOURS, required="")),
        ticked(goal, "Aim for the least time late", "Otherwise the due dates are only shown.")
        if shop.objective == "makespan"
        else "",
        row(
            tag("button", "Plan with these", class_="primary"),
            button("Not now", "week.skip_hours", type="button"),
        ),
        class_="card",
        data_submit="week.hours",
        aria_label="Start and working hours",
    )


def _now(shop: Shop) -> list[Markup]:
    box = input_(id="now-as-planned", type="checkbox", checked="")
    clock = button("Use this device's clock", "week.use_clock", type="button", class_="quiet")
    return [
        field("Now", moment_input("now-moment", shop, _moment_now(shop))),
        row(clock) if shop.calendar else Markup(),
        ticked(
            box,
            "All went as planned until now",
            "Otherwise all that is not marked as done or running is planned again.",
        ),
    ]


def _rush(shop: Shop) -> list[Markup]:
    names = (f"Rush {number}" for number in range(1, len(shop.jobs) + 2))
    name = next(name for name in names if name not in shop.job_index)
    has_customers = any(CUSTOMER.search(label) for job in shop.jobs for label in job.notes)
    has_quantities = any(job.quantity != 1 for job in shop.jobs)
    pieces = input_(id="rush-quantity", type="number", min=0, step="any", required="")
    is_sum = shop.objective in SUM_OBJECTIVES
    urgency = (
        f"It counts {RUSH_WEIGHT} times as much." if is_sum else "The date becomes a deadline."
    )
    urgent = input_(id="rush-urgent", type="checkbox", checked="")
    return [
        field("Name", input_(id="rush-name", value=name, required="")),
        field("Customer", input_(id="rush-customer")) if has_customers else Markup(),
        field("Same steps as", select(None, job_choices(shop), "", id="rush-like")),
        field("Quantity", pieces) if has_quantities else Markup(),
        field("Wanted by", moment_input("rush-due", shop, None, required=None)),
        ticked(urgent, "It goes before other orders", urgency),
        hint("Leave the date blank to learn when it can be promised."),
    ]


def _period(name: str, shop: Shop) -> list[Markup]:
    machines = {each.name: each.name for each in shop.machines[:MOST_LISTED] if not each.outside}
    begin, end = _moment_now(shop), None
    if name == "extra":
        machines = {"": "The whole shop"} | machines
        if isinstance(begin, datetime):
            saturday = begin.date() + timedelta(days=(_SATURDAY - begin.weekday()) % 7)
            begin, end = (datetime.combine(saturday, time(hour)) for hour in (8, 12))
    return [
        field("Machine or operator", select(None, machines, "", id="period-machine")),
        field("From", moment_input("period-from", shop, begin)),
        field("Until", moment_input("period-until", shop, end)),
    ]


def _moment_now(shop: Shop) -> Instant:
    return moment_of(shop, max(0, shop.timescale.plan_time(shop.now)))
