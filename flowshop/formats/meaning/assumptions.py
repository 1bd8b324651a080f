"""What a table leaves unsaid: its decimal mark, its unit and its start. Each choice is reported."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from flowshop.formats.building.shop import build_shop
from flowshop.formats.draft import Draft, Frame, Settings
from flowshop.formats.phrases import some
from flowshop.formats.reading import DecimalMark, Options, Remarks
from flowshop.formats.sheet import Table
from flowshop.formats.spelling.dates import as_moment, read_date, spell_date
from flowshop.formats.spelling.values import (
    UNIT_NAMES,
    decimal_evidence,
    finest,
    measure,
    spell_number,
)
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from flowshop.model.text import cite, fold


def with_options(settings: Settings, options: Options) -> Settings:
    """The options take the place of what the file says."""
    names = ("unit", "start", "hours", "holidays", "date_order")
    return replace(settings, **{n: getattr(options, n) for n in names if getattr(options, n)})


def complete_shop(
    frame: Frame,
    settings: Settings,
    remarks: Remarks,
    matrices: Sequence[Table] = (),
    separator: str | None = None,
) -> Shop:
    settings = with_options(settings, remarks.options)
    mark = _decimal_mark(frame, matrices, separator, remarks)
    if not settings.start:
        settings = replace(settings, start=_start(frame, settings, remarks))
    if not settings.unit:
        settings = replace(settings, unit=_unit(frame, bool(settings.start), remarks))
    if clock := next(
        (text for text, unit in frame.amounts if text.count(":") == 1 and unit != "s"), None
    ):
        remarks.notes.append(f"Times like {clock} are taken as hours and minutes.")
    shop = build_shop(Draft(frame, settings, matrices, mark=mark), remarks.options)
    _note_changeovers(shop, remarks)
    _note_day_numbers(shop, remarks)
    _note_near_twins(shop, remarks)
    return shop


def _decimal_mark(
    frame: Frame, matrices: Sequence[Table], separator: str | None, remarks: Remarks
) -> DecimalMark | None:
    """None where every number can be read in one way only."""
    if remarks.options.decimal or separator is None:
        return remarks.options.decimal
    texts = [text for text, _ in frame.amounts]
    counts = {text for _, text in frame.texts("quantity")}
    others = {text for _, text in frame.texts("weight")}
    others |= {text for table in matrices for row in table.rows[1:] for text in row[1:]}
    proven, unsure = decimal_evidence([*texts, *sorted(counts), *sorted(others)])
    if not unsure:
        return None
    if len(proven) == 1:
        return proven.pop()
    sign = "." if "." in unsure else ","
    if (sign, separator) == (".", ",") and not proven:
        return "point"
    usual = (sign == ",") == (separator == ";")
    is_decimal = unsure not in counts and (usual or all(sign in text for text in texts))
    marks: list[DecimalMark] = (
        ["point", "comma"] if is_decimal == (sign == ".") else ["comma", "point"]
    )
    values = {spell_number((measure(unsure, mark) or (0,))[0]): {"decimal": mark} for mark in marks}
    remarks.ask(f"Is {cite(unsure)} {' or '.join(values)}?", values)
    return marks[0]


def _start(frame: Frame, settings: Settings, remarks: Remarks) -> str:
    """The first day that the table names, so that the same file always gives the same plan."""
    dates, order = Draft(frame, settings).dates(), Draft(frame, settings).date_order()
    days = []
    for text in dates:
        try:
            days.append(as_moment(read_date(text, order)).date())
        except InputError:
            # Any start will do: building the job reports this date, with its place.
            return "2000-01-01"
    if not days:
        return ""
    start = spell_date(as_moment(min(days)))
    hours = "" if settings.hours else ", and to run round the clock"
    remarks.notes.append(
        f"No start is given, so the plan is taken to begin on {start}, the table's first day"
        f"{hours}. Set the start to change that."
    )
    return start


def _unit(frame: Frame, dated: bool, remarks: Remarks) -> str:
    named = frame.units_named
    headed = finest(unit for i, unit in frame.units.items() if frame.columns[i].role != "lag")
    unit = headed or finest(named)
    if unit is None:
        if dated:
            remarks.notes.append("No time unit is given, so times are taken as minutes.")
            _offer_units("Are the times in minutes or hours?", ["min", "h"], remarks)
        return "min" if dated else ""
    timed = {frame.units.get(index) for index in frame.indices("time", "duration", "route")}
    if None in named and (None in timed or len(named) > 2):
        others = [each for each in (*named, "min", "h") if each]
        question = f"Some times name their unit. In which unit is {cite(named[None])}?"
        _offer_units(question, [unit, *others], remarks)
    return "h" if unit == "d" and dated and None not in named else unit


def _offer_units(question: str, units: list[str], remarks: Remarks) -> None:
    remarks.ask(question, {UNIT_NAMES[unit]: {"unit": unit} for unit in units})


def _note_changeovers(shop: Shop, remarks: Remarks) -> None:
    changing = [machine for machine in shop.machines if machine.setups or machine.family_setups]
    if changing:
        everywhere = len(changing) == len(shop.machines) > 1
        where = "all machines" if everywhere else some([machine.name for machine in changing])
        remarks.summary.append(f"changeovers on {where}")
    listed = {
        name for m in changing for before, row in m.family_setups.items() for name in (before, *row)
    }
    families = dict.fromkeys(job.family for job in shop.jobs if job.family)
    if listed and (missing := [cite(name) for name in families if name not in listed]):
        remarks.notes.append(
            f"No changeovers are listed for {some(missing)}, so they take no time."
        )


def _note_near_twins(shop: Shop, remarks: Remarks) -> None:
    """One machine typed in two ways, such as "CNC 1" and "CNC-1", would work twice as fast."""
    spellings: dict[str, str] = {}
    for name in (machine.name for machine in shop.machines):
        other = spellings.setdefault(re.sub(r"[\s._-]", "", fold(name)), name)
        if other != name:
            remarks.notes.append(f"{cite(other)} and {cite(name)} are taken as two machines.")
            return


def _note_day_numbers(shop: Shop, remarks: Remarks) -> None:
    """A date that has lost its format shows as a count of days, or as 20270104."""
    dues = [job.due for job in shop.jobs if job.due is not None]
    for low, high in ((40_000, 55_000), (20_000_101, 20_991_231)):
        if dues and all(not isinstance(due, date) and low < due < high for due in dues):
            remarks.notes.append(
                "The due dates look like dates without their format, but are taken as times "
                "from the start. If they are dates, write them like 2027-03-25."
            )
