"""A planner's tabs: today's work, what changed, and the date that can be promised."""

from datetime import date, datetime, time, timedelta

from flowshop.formats.export.timetable import Row, Station, Timetable
from flowshop.model.changes import Changes, JobChange
from flowshop.model.numbers import counted
from flowshop.model.result import Result
from flowshop.promise import Enquiry, Offer
from flowshop.views.changes import changes_text, job_changes_table, moves_table, moves_text
from flowshop.views.chips import colour_class
from flowshop.views.markup import Markup, join, tag
from flowshop.views.tabular import table_html
from flowshop.views.wording import amount, day_text, promise_text
from flowshop.views.work_lists import work_line
from web.app.markup.controls import button, hint, row, select
from web.app.markup.week import progress_buttons
from web.app.markup.week_forms import MOST_LISTED, job_choices, moment_input
from web.app.state.outlook import Outlook
from web.app.state.study import Study

_MOST_TASKS = 120
_MOST_UNFOLDED = 5
_LEADS = {"safe": "You can promise ", "soonest": "The soonest is ", "tried": "You asked for "}
_FACTS = {
    "Machine": "on {}",
    "With": "with {}",
    "Quantity": "{} pieces",
    "Setup": "setup {}",
    "Changeover first": "changeover {}",
    "Next": "then {}",
    "Due": "due {}",
}


def today_html(result: Result, _: Study, outlook: Outlook, __: int) -> Markup:
    table = Timetable.of(result)
    stations = {station.name: station for station in table.busy_stations[:MOST_LISTED]}
    chosen = outlook.station if outlook.station in stations else ""
    choices = {"": "All machines"} | {name: name for name in stations}
    choice = select("week.station", choices, chosen, aria_label="Whose list", id="station")
    now = table.shop.clock(table.problem.exact_time(table.now))
    day = now.date() + timedelta(days=outlook.day) if now else None
    shown = [stations[chosen]] if chosen else [s for s in stations.values() if not s.assists]
    most = max(3, _MOST_TASKS // len(shown))
    lists = join(_station_list(table, station, day, most) for station in shown[:_MOST_TASKS])
    return join(
        [row(_days(day, outlook) if day else "", choice), lists or hint("Nothing is planned.")]
    )


def _days(day: date, outlook: Outlook) -> Markup:
    return tag(
        "div",
        button("‹", "week.turn_day", -1, aria_label="The day before"),
        tag("b", f"{'Today, ' if outlook.day == 0 else ''}{day_text(day)}", aria_live="polite"),
        button("›", "week.turn_day", 1, aria_label="The day after"),
        class_="stepper days",
    )


def _station_list(table: Timetable, station: Station, day: date | None, most: int) -> Markup:
    rows = list(map(table.row, station.queue))
    if day:
        begin, end = _midnight(table, day), _midnight(table, day + timedelta(days=1))
        begun = (each for each in rows if each.start < end)
        rows = [each for each in begun if each.end > begin or each.start >= begin]
    if not rows:
        return Markup()
    # What has only just been marked stays in its place.
    earlier = [each for each in rows if each.status == "done" and each.end < table.now]
    rows = [each for each in rows if each.status != "done" or each.end >= table.now]

    def tasks(listed: list[Row]) -> Markup:
        return tag("ul", *(_task(each, station, day) for each in listed), class_="tasks")

    summary = tag("summary", f"{len(earlier):,} done earlier")
    fold = tag("details", summary, tasks(earlier[-most:]), class_="done-earlier") if earlier else ""
    more = hint(f"{len(rows) - most:,} more are not shown.") if len(rows) > most else ""
    return join([tag("h2", station.name, class_="station"), fold, tasks(rows[:most]), more])


def _midnight(table: Timetable, day: date) -> float:
    """The tick at which the day begins."""
    return float(table.shop.timescale.plan_time(datetime.combine(day, time())) / table.problem.tick)


def _task(each: Row, station: Station, day: date | None) -> Markup:
    line = work_line(each, station, day)
    facts = [
        *each.notes.values(),
        *(words.format(line[t]) for t, words in _FACTS.items() if line.get(t)),
    ]
    key = tag("span", class_=f"fs-key {colour_class(each.job)}")
    status = tag("span", each.status, class_="fs-status") if each.status else ""
    head = key, tag("b", line["Job"]), f" {line['Operation']} ", status
    text = tag(
        "div",
        tag("div", *head),
        tag("div", f"{line['Start']} – {line['End']}", class_="task-time"),
        tag("small", " · ".join(facts)),
    )
    return tag("li", text, row(progress_buttons(each)), class_=f"task {each.status}".strip())


def changes_html(result: Result, study: Study, _: Outlook, __: int) -> Markup:
    changes = study.changes(result)
    if changes.is_empty:
        return hint("The plan on view is the current plan. Any change to the shop is shown here.")
    tables = (each for each in (job_changes_table(changes), moves_table(changes)) if each.rows)
    return join(
        [tag("p", changes_text(changes)), *(table_html(each, "fs-jobs") for each in tables)]
    )


def promise_html(result: Result, study: Study, outlook: Outlook, _: int) -> Markup:
    shop, enquiry = result.shop, study.enquiry
    name = outlook.promised if outlook.promised in shop.job_index else shop.jobs[-1].name
    choice = select("promising.choose", job_choices(shop), name, id="promised", aria_label="Order")
    ask = button("When can I promise it?", "promising.ask", class_="primary")
    parts = [row(choice, ask)]
    if enquiry is None or shop.jobs[enquiry.job].name != name:
        return join(
            [*parts, hint("The earliest date that makes no other order later than promised.")]
        )
    offers = {"safe": enquiry.safe, "soonest": enquiry.soonest, "tried": enquiry.tried}
    parts += (_offer(enquiry, kind, offer) for kind, offer in offers.items() if offer)
    if study.is_enquiring:
        return join([*parts, tag("p", "Working it out…", class_="hint", role="status")])
    if enquiry.asked is not None and enquiry.tried is None:
        asked = promise_text(Timetable.of(result), enquiry.asked)
        parts.append(tag("p", f"No plan was found that has it done by {asked}.", class_="wrong"))
    if enquiry.safe and not enquiry.soonest:
        parts.append(hint("No earlier date was found, even at the cost of other orders."))
    other = moment_input("promise-date", shop, enquiry.asked, aria_label="Another date")
    tries = tag("button", "What would this date cost?")
    return join([*parts, tag("form", other, tries, class_="row", data_submit="promising.try_date")])


def _offer(enquiry: Enquiry, kind: str, offer: Offer) -> Markup:
    when = promise_text(Timetable.of(enquiry.result), offer.date)
    changes = Changes(enquiry.plan, offer.result.problem, offer.result.schedule)
    harmed = [j for j in changes.jobs if j.delay > j.old_delay and j.job != enquiry.job]
    words = ["No other order is then later than promised, or than it is already."]
    if harmed:
        loss = amount(changes.problem, sum(each.delay - each.old_delay for each in harmed))
        words = [f"It makes {counted(len(harmed), 'other order')} late or later, by {loss} in all."]
    if kind != "tried":
        words.append("It is proved the earliest." if offer.is_proved else "None earlier was found.")
    words.append(moves_text(changes))
    return tag(
        "div",
        tag("p", _LEADS[kind], tag("b", when), ".", class_="offer-date"),
        tag("p", " ".join(words)),
        _harm_html(changes, harmed) if harmed else "",
        row(button(f"Promise {when}", "promising.promise", kind)),
        class_="card",
        data_testid=f"offer-{kind}",
    )


def _harm_html(changes: Changes, harmed: list[JobChange]) -> Markup:
    table = table_html(job_changes_table(changes, harmed, "Orders that lose by it"), "fs-jobs")
    if len(harmed) <= _MOST_UNFOLDED:
        return table
    return tag("details", tag("summary", "Which orders"), table, class_="fs-fold")
