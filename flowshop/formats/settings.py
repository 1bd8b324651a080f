"""What a shop holds besides its jobs, as the raw text of a form."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import cast

from flowshop.formats.dates import as_moment, proven_order, read_date, spell_date
from flowshop.formats.holidays import holiday_ranges, parse_holidays, spell_holidays
from flowshop.formats.reading import CHOICES, DateOrder, DoubtError, Options
from flowshop.formats.values import UNITS
from flowshop.model.calendar import Calendar
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from flowshop.model.text import cite
from flowshop.model.week import parse_hours, spell_hours


@dataclass(frozen=True)
class Settings:
    """Empty text means "not set". `asdict` gives the JSON form.

    `machines` lists machines, as in "Saw x2, Drill", where no column gives their count or order.
    `changeovers` holds matrices as pasted text, each below a line such as "Changeovers on Saw".
    """

    name: str = ""
    unit: str = ""
    start: str = ""
    hours: str = ""
    holidays: str = ""
    date_order: str = ""
    machines: str = ""
    changeovers: str = ""
    objective: str = "makespan"
    any_order: bool = False


def calendar_settings(shop: Shop) -> Settings:
    """The shop's unit and calendar."""
    if shop.calendar is None:
        return Settings(unit=shop.unit or "")
    return Settings(
        unit=shop.unit or "",
        start=spell_date(shop.calendar.start),
        hours=spell_hours(shop.calendar.week),
        holidays=spell_holidays(shop.calendar.holidays),
    )


class SettingError(InputError):
    """The field of Settings named `setting` cannot be used."""

    def __init__(self, message: str, setting: str) -> None:
        super().__init__(message)
        self.setting = setting


@contextmanager
def reading_setting(setting: str) -> Iterator[None]:
    """Tie any error to the setting."""
    try:
        yield
    except (DoubtError, SettingError):
        raise
    except InputError as error:
        raise SettingError(f"{setting.capitalize()}: {error}", setting) from None


def unit_of(settings: Settings) -> str | None:
    word = settings.unit.strip().lower()
    if word and word not in UNITS:
        raise SettingError(f"The time unit is {cite(word)}. Use s, min, h or d.", "unit")
    return UNITS.get(word)


def date_order_of(settings: Settings, dates: Iterable[str]) -> DateOrder | None:
    """The order that is set, or else proved by one of the `dates` or of the settings' own."""
    if not settings.date_order:
        holidays = (day for days in holiday_ranges(settings.holidays) for day in days)
        return proven_order(dates) or proven_order([settings.start.strip(), *holidays])
    if settings.date_order not in CHOICES["date_order"]:
        raise SettingError("The date order must be day-first or month-first.", "date_order")
    return cast(DateOrder, settings.date_order)


def calendar_of(settings: Settings, order: DateOrder | None, options: Options) -> Calendar | None:
    if not settings.start.strip():
        if settings.hours.strip() or settings.holidays.strip():
            raise SettingError("Working hours and holidays need a start date.", "start")
        return None
    with reading_setting("start"):
        start = as_moment(read_date(settings.start.strip(), order, options))
    if unit_of(settings) in (None, "d"):
        raise SettingError("A start date needs a time unit: s, min or h.", "unit")
    with reading_setting("holidays"):
        holidays = parse_holidays(settings.holidays, order, options)
    with reading_setting("hours"):
        return Calendar(start, parse_hours(settings.hours), holidays)
