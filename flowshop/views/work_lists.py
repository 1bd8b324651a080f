"""The papers for the shop floor: a list for each machine and operator, and a sheet for each job."""

from collections.abc import Mapping
from datetime import date, datetime

from flowshop.formats.export.days import loads_by_day, rows_by_day
from flowshop.formats.export.timetable import Row, Station, Timetable, note_title
from flowshop.model.explanation import Table
from flowshop.views.markup import Markup, tag
from flowshop.views.tables import filled_table, start_and_end
from flowshop.views.tabular import table_html
from flowshop.views.wording import (
    amount,
    clock_text,
    day_text,
    detail_texts,
    duration,
    hour_text,
    promise_text,
    rounded,
)

_MOST_LINES = 1000
_MOST_DAYS = 15
_OFF_THE_FLOOR = ("Paused for", "Least wait after")


def work_tables(table: Timetable, station: Station, most: int) -> list[Table]:
    """The first `most` lines of a station's work list, day by day. Earlier days' finished work is
    left out."""
    now = table.shop.clock(table.problem.exact_time(table.now))
    days = [
        (day, row)
        for day, rows in rows_by_day(table, station).items()
        for row in rows
        if not (now and day and day < now.date() and row.status == "done")
    ]
    cut = f", the first {most:,} of {len(days):,}" if len(days) > most else ""
    days = days[:most]
    if not days:
        return []
    lines = {row.visit: work_line(row, station, day) for day, row in days}
    whole = filled_table([row for _, row in days], lambda row: lines[row.visit], "")
    tables = []
    for day in dict.fromkeys(day for day, _ in days):
        own = [k for k, (each, _) in enumerate(days) if each == day]
        caption = f"Work list: {station.name}{f', {day_text(day)}' if day else ''}{cut}"
        rows, jobs = tuple(whole.rows[k] for k in own), tuple(whole.jobs[k] for k in own)
        tables.append(Table(whole.header, rows, jobs=jobs, caption=caption))
    return tables


def work_line(row: Row, station: Station, day: date | None) -> dict[str, str]:
    """All that someone at the station needs to know, by the titles of the columns."""
    table, problem = row.table, row.table.problem
    job, is_own = table.shop.jobs[row.job], row.machine == station.machine
    start, end = start_and_end(table, row.start, row.end)
    if clocks := table.clock_span(row.start, row.end):
        start, end = (_on(day, moment) for moment in clocks)
    change, details = row.changeover_on(station.machine), detail_texts(row)
    if not is_own:
        details["With"] = ", ".join(name for name in row.helpers if name != station.name)
    return {
        "Job": job.name,
        **dict.fromkeys(map(note_title, table.job_labels), ""),
        "Operation": "",
        "Machine": "" if is_own else row.place,
        "Quantity": rounded(job.quantity) if table.has_quantities else "",
        "Changeover first": duration(problem, change) if change else "",
        "Setup": amount(problem, row.setup) if row.setup else "",
        "Start": start,
        "End": end,
        "Takes": duration(problem, row.worked),
        "Due": promise_text(table, job.due),
        "Next": table.row(row.next).place if row.next and table.shop.is_planners else "",
        **{title: text for title, text in details.items() if title not in _OFF_THE_FLOOR},
    }


def work_lists_html(table: Timetable, most: int = _MOST_LINES) -> Markup:
    """A list for each machine and operator, of about `most` lines in all."""
    stations = table.busy_stations
    fits = sum(len(station.queue) for station in stations) <= most
    each = most if fits else max(1, most // len(stations))
    lists = (work_tables(table, station, each) for station in stations)
    papers = (tag("div", *map(table_html, days)) for days in lists if days)
    return tag("div", *papers, class_="fs-work fs-by-day" if table.shop.calendar else "fs-work")


def job_sheets_html(table: Timetable, most: int = _MOST_LINES) -> Markup:
    """A sheet to travel with each job that is not finished, of about `most` lines in all."""
    jobs = table.jobs_in_turn[: max(1, most // table.longest_route)]
    open_jobs = (job for job in jobs if any(row.status != "done" for row in table.rows_of(job)))
    return tag("div", *(_job_sheet(table, job) for job in open_jobs), class_="fs-sheets")


def day_loads_html(table: Timetable) -> Markup:
    days = loads_by_day(table, _MOST_DAYS)
    if not days:
        return Markup()

    def cell(share: float | None) -> str:
        if share is None:
            return tag("span", "closed", class_="fs-load fs-note")
        return tag("span", f"{share:.0%}", class_="fs-load", style=f"--fs-share:{share:.0%}")

    rows = tuple(
        (table.problem.machine_name(machine), *(cell(loads[machine]) for loads in days.values()))
        for machine in next(iter(days.values()))
    )
    header = ("Machine", *map(day_text, days))
    return table_html(Table(header, rows, caption="Load by day"), "fs-loads")


def _job_sheet(table: Timetable, index: int) -> Markup:
    problem, job, delay = table.problem, table.shop.jobs[index], table.lateness[index]
    facts = {
        **job.notes,
        "Quantity": rounded(job.quantity) if table.has_quantities else "",
        "Due": promise_text(table, job.due),
        "Planned to be done": start_and_end(table, *table.span_of(index))[1],
        "Late by": amount(problem, delay) if delay and delay > 0 else "",
    }

    def line(row: Row) -> Mapping[str, str]:
        start, end = start_and_end(table, row.start, row.end)
        return {
            "Step": str(row.step + 1),
            "Operation": row.operation.name,
            "Machine": row.place,
            "With": ", ".join(row.helpers),
            "Start": start,
            "End": end,
            "Status": row.status,
        }

    steps = filled_table(table.rows_of(index), line, f"Job sheet: {job.name}")
    told = " · ".join(f"{label}: {text}" for label, text in facts.items() if text)
    unkeyed = Table(steps.header, steps.rows, caption=steps.caption)
    return tag("div", table_html(unkeyed), tag("p", told, class_="fs-note"))


def _on(day: date | None, moment: datetime) -> str:
    return hour_text(moment) if moment.date() == day else clock_text(moment)
