"""What a table leaves unsaid, such as its decimal mark, unit and start. Each choice is reported."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from flowshop.formats.account import Remarks
from flowshop.formats.draft import Draft, Frame, Settings
from flowshop.formats.fields import roles_of
from flowshop.formats.meaning.rows import filled, is_corner, setting_in
from flowshop.formats.reading import DecimalMark
from flowshop.formats.sheet import Sheet, SheetTable
from flowshop.formats.spelling.dates import as_moment, read_date, spell_date
from flowshop.formats.spelling.names import clean
from flowshop.formats.spelling.values import (
    UNIT_NAMES,
    decimal_evidence,
    finest,
    is_amount,
    measure,
    spell_number,
)
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_RULES = {
    "no_wait": (r"\bno[- ]?wait", "no-wait", "jobs never wait", "jobs may wait"),
    "blocking": (
        r"\bblocking\b|\b(?:no|zero) buffers?\b",
        "blocking",
        "there are no buffers",
        "there are buffers",
    ),
    "any_route": (
        r"\bopen[- ]?shop",
        "an open shop",
        "jobs take any route",
        "the routes are fixed",
    ),
}
_TOP_ROWS = 12
"""Where a title is looked for."""

NO_START = "No start is given"


def completed(draft: Draft, sheet: Sheet, remarks: Remarks) -> Draft:
    """The draft under the options, and with what it leaves unsaid."""
    frame, settings = draft.jobs, draft.settings.under(remarks.options)
    mark = _decimal_mark(frame, draft.changeovers, sheet.separator, remarks)
    if mark is None and sheet.separator is None:
        _note_grouped_quantity(frame, remarks)
    settings = _with_hinted_rules(settings, sheet, remarks)
    if not settings.start:
        settings = replace(settings, start=_start(replace(draft, settings=settings), remarks))
    if not settings.unit:
        settings = replace(settings, unit=_unit(frame, bool(settings.start), remarks))
    clocks = (text for text, unit in frame.amounts if text.count(":") == 1 and unit != "s")
    if clock := next(clocks, None):
        remarks.notes.append(f"Times like {clock} are taken as hours and minutes.")
    return replace(draft, settings=settings, mark=mark)


def _with_hinted_rules(settings: Settings, sheet: Sheet, remarks: Remarks) -> Settings:
    """A title such as "No-wait flow shop" may be a rule, or just a name."""
    for key, (pattern, name, yes, no) in _RULES.items():
        hint = next(
            (line for line in _titles(sheet) if re.search(pattern, line, re.IGNORECASE)), None
        )
        if hint and getattr(remarks.options, key) is None and not getattr(settings, key):
            remarks.ask(
                f"{cite(hint)} speaks of {name}. Does that hold here?",
                {yes: {key: True}, no: {key: False}},
            )
            change: dict[str, Any] = {key: True}
            settings = replace(settings, **change)
        if getattr(settings, key):
            remarks.summary.append(yes)
    return settings


def _titles(sheet: Sheet) -> Iterator[str]:
    """The lines of text at the top that are no settings."""
    for row in sheet.cells[:_TOP_ROWS]:
        cells = filled(list(map(clean, row[:20])))
        if len(cells) > 1 and (is_corner(cells[0]) or all(map(is_amount, cells[1:]))):
            return
        if cells and not setting_in(cells):
            yield " ".join(cells)[:200]


def _decimal_mark(
    frame: Frame, matrices: Sequence[SheetTable], separator: str | None, remarks: Remarks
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


def _note_grouped_quantity(frame: Frame, remarks: Remarks) -> None:
    """A workbook's own numbers have a decimal point, but text in it may group thousands by one."""
    for _, text in frame.texts("quantity"):
        if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
            remarks.notes.append(
                f"The quantity {cite(text)} is taken to have a decimal point. "
                f"If it means {text.replace('.', '')}, write it so."
            )
            return


def _start(draft: Draft, remarks: Remarks) -> str:
    """The first day that the table names, so that the same file always gives the same plan."""
    dates, order = draft.dates(), draft.date_order()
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
    hours = "" if draft.settings.hours else ", and to run round the clock"
    remarks.notes.append(
        f"{NO_START}, so the plan is taken to begin on {start}, the table's first day"
        f"{hours}. Set the start to change that."
    )
    return start


def _unit(frame: Frame, dated: bool, remarks: Remarks) -> str:
    named, waits = frame.units_named, ("lag", *roles_of("clock time"))
    headed = finest(unit for i, unit in frame.units.items() if frame.columns[i].role not in waits)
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
