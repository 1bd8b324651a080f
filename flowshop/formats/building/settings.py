"""The unit and the calendar of a shop, from the text of its settings."""

from collections.abc import Iterator
from contextlib import contextmanager

from flowshop.formats.draft import Settings
from flowshop.formats.reading import DateOrder, DoubtError, Options
from flowshop.formats.spelling.dates import as_moment, read_date, spell_date
from flowshop.formats.spelling.periods import parse_holidays, spell_holidays
from flowshop.formats.spelling.values import UNITS
from flowshop.model.calendar import Calendar
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from flowshop.model.text import cite
from flowshop.model.week import parse_hours, spell_hours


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
        raise SettingError(f"{setting.capitalize().replace('_', ' ')}: {error}", setting) from None


def unit_of(settings: Settings) -> str | None:
    word = settings.unit.strip().lower()
    if word and word not in UNITS:
        raise SettingError(f"The time unit is {cite(word)}. Use s, min, h or d.", "unit")
    return UNITS.get(word)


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
