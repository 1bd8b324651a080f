"""Dates and clock times in their usual spellings. Day-first or month-first is never guessed."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time

from flowshop.formats.limits import MAX_VALUE_LENGTH
from flowshop.formats.reading import DateOrder, DoubtError, Options, ask
from flowshop.model.errors import InputError
from flowshop.model.text import cite, fold

# English first, then German, French, Spanish, Italian, Portuguese, Dutch and Polish.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari stycznia",
    "february februar fevrier febrero febbraio fevereiro februari lutego",
    "march marz maerz mrz mars marzo marco maart mrt marca",
    "april avril abril aprile kwietnia",
    "may mai mayo maggio maio mei maja",
    "june juni juin junio giugno junho czerwca",
    "july juli juillet julio luglio julho lipca",
    "august aout agosto augustus sierpnia",
    "september septembre septiembre settembre setembro wrzesnia",
    "october oktober octobre octubre ottobre outubro pazdziernika",
    "november novembre noviembre novembro listopada",
    "december dezember decembre diciembre dicembre dezembro grudnia",
)
_TIME = re.compile(
    r"(?:[ ,]+(?:at |um )?|(?<=\d)t)(\d\d?)"
    r"(?:[:h](\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?|uhr|h)?| ?([ap])\.?m\.?)"
    r" ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$",
    re.ASCII,
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)\.?", re.ASCII)
_WEEKDAY = re.compile(r"[a-z]{2,10}\.?,? ")
_WORDS = r"(?:st|nd|rd|th|er)?[-/., ]*(?:(?:of|de) )?"
_NAMED = (
    re.compile(rf"(?P<d>\d\d?){_WORDS}(?P<m>[a-z]{{3,}}){_WORDS}(?P<y>\d{{4}}|\d\d)", re.ASCII),
    re.compile(rf"(?P<m>[a-z]{{3,}}){_WORDS}(?P<d>\d\d?)(?!\d){_WORDS}(?P<y>\d{{4}})", re.ASCII),
    re.compile(rf"(?P<y>\d{{4}}){_WORDS}(?P<m>[a-z]{{3,}}){_WORDS}(?P<d>\d\d?)", re.ASCII),
)

_Day = tuple[int, int, int]


def _days(text: str) -> dict[DateOrder | None, _Day]:
    """The (year, month, day) that `text` spells, under each order if that matters."""
    if found := _YEAR_FIRST.fullmatch(text):
        return {None: (int(found[1]), int(found[2]), int(found[3]))}
    if found := _YEAR_LAST.fullmatch(text):
        first, second, year = int(found[1]), int(found[2]), _year(found[3])
        if first == second:
            return {None: (year, first, first)}
        return {"day-first": (year, second, first), "month-first": (year, first, second)}
    for pattern in _NAMED:
        if found := pattern.fullmatch(text):
            months = [n for n, names in enumerate(_MONTHS, 1) if f" {found['m']}" in f" {names}"]
            if len(months) == 1:
                return {None: (_year(found["y"]), months[0], int(found["d"]))}
    return {}


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)


def _clock(found: re.Match[str]) -> time:
    hour, minute, second, fraction, half, bare_half, _zone = found.groups("")
    hours = int(hour)
    if (half or bare_half) and hours <= 12:
        hours = hours % 12 + (12 if "p" in (half, bare_half) else 0)
    return time(hours, int(minute or 0), int(second or 0), int(fraction[:6].ljust(6, "0")))


def _split(text: str) -> tuple[dict[DateOrder | None, _Day], re.Match[str] | None]:
    if len(text) > MAX_VALUE_LENGTH or text.isdigit():
        return {}, None
    text = fold(text)
    clock = _TIME.search(text)
    day = text[: clock.start()] if clock else text
    weekday = _WEEKDAY.match(day)
    return _days(day) or (_days(day[weekday.end() :]) if weekday else {}), clock


def is_date(text: str) -> bool:
    """Whether `text` has the shape of a date."""
    return bool(_split(text)[0])


def _readings(text: str) -> dict[DateOrder | None, date]:
    days, clock = _split(text)
    readings: dict[DateOrder | None, date] = {}
    for order, day in days.items():
        try:
            readings[order] = datetime.combine(date(*day), _clock(clock)) if clock else date(*day)
        except ValueError:
            continue
    return readings


def proven_order(texts: Iterable[str]) -> DateOrder | None:
    """The order shown by the first date that can be read in one way only, as 25/03/2027 can."""
    for text in texts:
        orders = list(_readings(text))
        if len(orders) == 1 and orders[0]:
            return orders[0]
    return None


def read_date(text: str, order: DateOrder | None = None, options: Options | None = None) -> date:
    """A date, or a datetime if `text` has a time. `options` are the base of a doubt's answers.

    >>> read_date("4 Jan 2027 2:30 pm")
    datetime.datetime(2027, 1, 4, 14, 30)
    """
    days, clock = _split(text)
    if not days:
        raise InputError(f"{cite(text)} is not a date. Write it like 2027-03-25 14:30.")
    if clock and clock[7]:
        raise InputError(f"{cite(text)} has a time zone. Give it in the shop's local time.")
    readings = _readings(text)
    if not readings:
        raise InputError(f"{cite(text)} is not a day and time that exists.")
    if order and None not in readings:
        if order not in readings:
            raise InputError(f"{cite(text)} cannot be {order}, as the other dates are.")
        return readings[order]
    if len(readings) > 1:
        answers = {_in_words(day): {"date_order": way} for way, day in readings.items()}
        question = f"Is {cite(text)} day-first or month-first?"
        raise DoubtError(ask(question, options or Options(), answers))
    return next(iter(readings.values()))


def _in_words(day: date) -> str:
    return f"{day.day} {_MONTHS[day.month - 1].split()[0].title()} {day.year}"


def spell_date(moment: date) -> str:
    """The ISO form, without seconds where there are none."""
    if not isinstance(moment, datetime):
        return moment.isoformat()
    return moment.isoformat(" ", "auto" if moment.second or moment.microsecond else "minutes")


def as_moment(day: date) -> datetime:
    """A date's first moment; a datetime as it is."""
    return day if isinstance(day, datetime) else datetime.combine(day, time())
