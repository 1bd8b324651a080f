"""A working week, and the short text that people write it as."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from flowshop.model.errors import InputError
from flowshop.model.text import cite, fold

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MINUTES_A_DAY = 24 * 60

Shift = tuple[int, int]
"""A stretch of work, from and to, in minutes after midnight."""

Week = tuple[tuple[Shift, ...], ...]
"""The shifts of each weekday, from Monday on."""

ALWAYS: Week = (((0, MINUTES_A_DAY),),) * 7

_MAX_HOURS_LENGTH = 10_000
"""In characters. Each break is cut from all shifts before it, so the work grows with the square."""

_DAY_NAMES = (
    "monday montag lundi lunes lunedi maandag",
    "tuesday dienstag mardi martes martedi dinsdag",
    "wednesday mittwoch mercredi miercoles mercoledi woensdag",
    "thursday donnerstag jeudi jueves giovedi donderdag",
    "friday freitag vendredi viernes venerdi vrijdag",
    "saturday samstag samedi sabado sabato zaterdag",
    "sunday sonntag dimanche domingo domenica zondag",
)
# Two letters are English or German, though other languages have days that begin alike.
_SHORT_DAYS = {"mo": 0, "di": 1, "mi": 2, "do": 3}
_DAY_GROUPS = {"daily": range(7), "weekdays": range(5), "weekend": (5, 6), "weekends": (5, 6)}
_TO = r" ?(?:[-–—]|to |bis ) ?"
_CLOCK = r"(\d\d?)(?:[:.h](\d\d)|h)? ?(am|pm)?"
_TOKEN = re.compile(
    rf"(?P<shift>{_CLOCK}{_TO}{_CLOCK})|(?P<first>[a-z]++)\.?(?:{_TO}(?P<last>[a-z]++)\.?)?"
    r"|[ ,;:&/]+",
    re.ASCII,
)
_HINT = "Write them like Mon-Fri 8:00-12:00, 12:30-16:30; Sat 8:00-12:00."


def checked_week(days: Sequence[Iterable[Shift]]) -> Week:
    """The same shifts, sorted. Raises InputError unless they make a week."""
    if len(days) != len(WEEKDAYS):
        raise InputError("The working week must list seven days, from Monday on.")
    week = tuple(tuple(sorted((begin, end) for begin, end in day)) for day in days)
    for weekday, shifts in zip(WEEKDAYS, week, strict=True):
        free_from = 0
        for begin, end in shifts:
            if not free_from <= begin < end <= MINUTES_A_DAY:
                raise InputError(
                    f"The working hours of {weekday} overlap, end before they begin, "
                    "or lie outside 0:00 to 24:00."
                )
            free_from = end
    if not any(week):
        raise InputError("The working week has no working hours.")
    return week


def parse_hours(text: str) -> Week:
    """The shifts of each weekday. No text means round the clock; no days mean every day.

    A shift that passes midnight runs into the next day, and "break 12:00-12:30" cuts a pause.

    >>> parse_hours("Mon-Fri 8-16, break 12:00-12:30")[0]
    ((480, 720), (750, 960))
    """
    if len(text) > _MAX_HOURS_LENGTH:
        raise InputError(f"The working hours are too long to read. {_HINT}")
    text = fold(text)
    if text in ("", "24/7"):
        return ALWAYS
    text = re.sub(r"; ?(?=break|lunch|pause)", "; daily ", text)
    week: list[list[Shift]] = [[] for _ in WEEKDAYS]
    days: list[int] = []
    used = pausing = False
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None:
            raise InputError(f"The working hours are unclear at {cite(text[position:])}. {_HINT}")
        position = token.end()
        if token["shift"]:
            for day, shift in _spread(days or range(7), token):
                week[day] = _cut(week[day], shift) if pausing else [*week[day], shift]
            used = True
        elif token["first"] in ("break", "breaks", "lunch", "pause"):
            pausing = True
        elif token["first"] in ("closed", "off"):
            for day in days:
                week[day] = []
            used = True
        elif token["first"] and token["first"] != "and":
            listed_before = [] if used else days
            days = sorted({*listed_before, *_days(token["first"], token["last"])})
            used = pausing = False
    if not used:
        raise InputError(f"The working hours end without a time of day. {_HINT}")
    return tuple(tuple(sorted(shifts)) for shifts in week)


def _days(first: str, last: str | None) -> Iterable[int]:
    if first in _DAY_GROUPS and not last:
        return _DAY_GROUPS[first]
    begin = _weekday(first)
    return [(begin + step) % 7 for step in range((_weekday(last or first) - begin) % 7 + 1)]


def _weekday(word: str) -> int:
    fitting = [day for day, names in enumerate(_DAY_NAMES) if f" {word}" in f" {names}"]
    if word in _SHORT_DAYS or len(fitting) == 1:
        return _SHORT_DAYS.get(word, fitting[0])
    raise InputError(f"The working hours name {cite(word)}, which is no weekday. {_HINT}")


def _spread(days: Iterable[int], token: re.Match[str]) -> Iterable[tuple[int, Shift]]:
    """The shift on each of the days, in two parts if it passes midnight."""
    begin, end = _minute(*token.group(2, 3, 4)), _minute(*token.group(5, 6, 7))
    if begin is None or end is None or begin == MINUTES_A_DAY:
        raise InputError(f"{cite(token['shift'])} is not a time of day. {_HINT}")
    end = end or MINUTES_A_DAY
    if end <= begin <= 12 * 60 and not token[7]:
        raise InputError(
            f"{cite(token['shift'])} ends before it begins. Use the 24-hour clock, or am and pm."
        )
    for day in days:
        if begin < end:
            yield day, (begin, end)
        else:
            yield day, (begin, MINUTES_A_DAY)
            yield (day + 1) % 7, (0, end)


def _minute(hour: str, minute: str | None, half: str | None) -> int | None:
    hours = int(hour)
    if half == "am" and hours > 12:
        return None
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "pm" else 0)
    total = hours * 60 + int(minute or 0)
    return total if int(minute or 0) < 60 and total <= MINUTES_A_DAY else None


def _cut(shifts: list[Shift], pause: Shift) -> list[Shift]:
    parts = (
        part
        for begin, end in shifts
        for part in ((begin, min(end, pause[0])), (max(begin, pause[1]), end))
    )
    return [(begin, end) for begin, end in parts if begin < end]


def spell_hours(week: Week) -> str:
    """The text that `parse_hours` reads back; empty for round the clock."""
    if week == ALWAYS:
        return ""
    parts = []
    for shifts, run in groupby(range(7), key=week.__getitem__):
        names = [WEEKDAYS[day][:3] for day in run]
        times = ", ".join(f"{a // 60}:{a % 60:02}-{b // 60}:{b % 60:02}" for a, b in shifts)
        if shifts:
            parts.append(f"{'-'.join(dict.fromkeys([names[0], names[-1]]))} {times}")
    return "; ".join(parts)
