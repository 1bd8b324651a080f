"""A timetable day by day."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from math import ceil

from flowshop.formats.export.timetable import Row, Station, Timetable


def rows_by_day(table: Timetable, station: Station) -> dict[date | None, list[Row]]:
    """By the day on which each starts. Without a calendar there is one list, under None."""
    days: dict[date | None, list[Row]] = defaultdict(list)
    for row in map(table.row, station.queue):
        start = table.shop.clock(table.problem.exact_time(row.start))
        days[start and start.date()].append(row)
    return days


def loads_by_day(table: Timetable, most: int) -> dict[date, dict[int, float | None]]:
    """For `most` days from now on which some machine is open, the share of each machine's open
    time that it works. None is a machine that is closed all day."""
    stations = [station for station in table.stations if not station.is_outside]
    rows = [(each.machine, table.row(visit)) for each in stations for visit in each.queue]
    days: dict[date, dict[int, float | None]] = {}
    for (day, begin), (_, end) in pairwise(_midnights(table)):
        if begin >= table.makespan or len(days) == most:
            break
        room, busy = defaultdict[int, int](int), defaultdict[int, int](int)
        for station in stations:
            hours = table.hours(station.machine)
            room[station.machine] += hours.worked(end) - hours.worked(begin)
        for machine, row in rows:
            if row.start < end and row.end > begin:
                busy[machine] += sum(max(0, min(b, end) - max(a, begin)) for a, b in row.spans)
        if any(room.values()):
            days[day] = {k: min(1, busy[k] / room[k]) if room[k] else None for k in room}
    return days


def _midnights(table: Timetable) -> Iterator[tuple[date, int]]:
    """Each day from today on, with its first tick."""
    now = table.shop.clock(table.problem.exact_time(table.now))
    day = now.date() if now else date.max
    while day < date.max:
        begins = table.shop.timescale.plan_time(datetime.combine(day, time()))
        yield day, max(0, ceil(begins / table.problem.tick))
        day += timedelta(days=1)
