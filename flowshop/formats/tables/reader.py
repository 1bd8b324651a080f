"""Finds the main table among all the sheets, and reads it with those that go with it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flowshop.formats.frame import Frame
from flowshop.formats.phrases import choose, size_of, some
from flowshop.formats.reading import Options, Orientation, Reading, Remarks
from flowshop.formats.settings import Settings
from flowshop.formats.table import Sheet, Table
from flowshop.formats.tables.assumptions import complete_shop
from flowshop.formats.tables.companions import (
    holds_details,
    is_changeover_table,
    machine_counts,
    with_details,
)
from flowshop.formats.tables.job_rows import job_rows_frame
from flowshop.formats.tables.operation_rows import has_operation_rows, operation_rows_frame
from flowshop.formats.tables.roles import with_role
from flowshop.formats.tables.survey import Survey, survey
from flowshop.formats.tables.trimming import tables_in
from flowshop.formats.tables.two_matrices import order_matrix, speaks_of_order, two_matrices_frame
from flowshop.formats.values import UNIT_NAMES, split_unit
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop

_MOST_COMPARED = 12


def read_tables(sheets: Sequence[Sheet], remarks: Remarks) -> Reading:
    given: dict[str, str] = {}
    tables = [table for sheet in sheets for table in tables_in(sheet, given, remarks)]
    if not tables:
        raise InputError("There is no table: the input is empty or holds only text.")
    matrices = [table for table in tables if is_changeover_table(table)]
    if len(matrices) == len(tables):
        matrices = matrices[1:]
    tables = [table for table in tables if table not in matrices]
    for table in tables[:] if len(tables) > 1 else ():
        if len(tables) > 1 and (counts := machine_counts(table)):
            given["machines"] = counts
            tables.remove(table)

    surveys = {table: _survey_or_none(table) for table in tables} if len(tables) > 1 else {}
    mains, partners = _main_tables(tables, surveys)
    main, choices = _choose_main(mains, remarks)
    found = survey(main, remarks)
    frame = _frame(found, partners.get(main), remarks)
    found.describe(remarks)
    for table in tables:
        if table is not main and table is not partners.get(main):
            frame = _with_companion(frame, table, surveys[table], remarks)

    if unit := split_unit(main.title.rstrip(".: "))[1]:
        given.setdefault("unit", unit)
    any_order = given.pop("any_order", "") == "yes"
    settings = Settings(**given, any_order=any_order)
    shop = complete_shop(frame, settings, remarks, matrices, main.sheet.separator)
    remarks.summary[:0] = _opening(shop, found)
    remarks.summary += [f"times in {UNIT_NAMES[shop.unit]}"] if shop.unit else []
    orientation: Orientation = "machines-in-rows" if found.table.flipped else "jobs-in-rows"
    options = replace(choices.pop("options"), orientation=orientation)
    return remarks.reading(shop, columns=found.uses(), options=options, **choices)


def _survey_or_none(table: Table) -> Survey | None:
    """A first look, without the options, which are meant for the main table."""
    try:
        return survey(table, Remarks(Options()))
    except InputError:
        return None


def _main_tables(
    tables: list[Table], surveys: dict[Table, Survey | None]
) -> tuple[list[Table], dict[Table, Table]]:
    """The tables that could each be a shop, and the machine order that goes with any of them."""
    timed = {
        table: found
        for table, found in surveys.items()
        if found and with_role(found.fields, "time", "route", "duration")
    }
    partners: dict[Table, Table] = {}
    for table in sorted(timed, key=speaks_of_order)[:_MOST_COMPARED]:
        taken = {table, *partners, *partners.values()}
        others = (other for other in tables[:_MOST_COMPARED] if other not in taken)
        order = next((other for other in others if order_matrix(timed[table], other)), None)
        if order and table not in partners.values():
            partners[table] = order
    mains = [table for table in timed if table not in partners.values()]
    # A cover sheet may hold a number or two, but hardly a header and several columns of them.
    mains.sort(key=lambda table: not timed[table].headed and table.width < 3)
    return mains or tables[:1], partners


def _choose_main(mains: list[Table], remarks: Remarks) -> tuple[Table, dict[str, Any]]:
    options = remarks.options
    sheets = list(dict.fromkeys(table.sheet for table in mains))
    sheet_names = [sheet.name for sheet in sheets]
    sheet = sheets[choose(sheet_names, options.sheet, "sheet")]
    mains = [table for table in mains if table.sheet is sheet]
    titles = [table.title[:60] or str(number) for number, table in enumerate(mains, 1)]
    if len(set(titles)) < len(titles):
        titles = [str(number) for number in range(1, len(mains) + 1)]
    index = choose(titles, options.instance, "instance")
    choices: dict[str, Any] = {}
    for option, names, taken in (("sheet", sheet_names, sheet.name), ("instance", titles, titles[index])):
        if len(names) > 1:
            choices[f"{option}s"] = tuple(names)
            if getattr(options, option) is None:
                question = f"There are several tables of times. Which {option} is meant?"
                remarks.ask(question, {name: {option: name} for name in names[:_MOST_COMPARED]})
            options = replace(options, **{option: taken})
    return mains[index], {**choices, "options": options}


def _frame(found: Survey, partner: Table | None, remarks: Remarks) -> Frame:
    if partner:
        order = order_matrix(found, partner)
        if order is None:
            raise partner.place(0, 0).error("The machine order does not match the columns of times.")
        return two_matrices_frame(found, order, remarks)
    if has_operation_rows(found):
        return operation_rows_frame(found, remarks)
    frame = job_rows_frame(found, remarks)
    if not frame.indices("time", "route", "duration"):
        titles = some([field.label for field in found.fields])
        raise found.place(0, found.fields[-1]).error(
            f"No times were found in {titles}. Give each job a row, with a time for each machine "
            "or a route like A5 B2."
        )
    return frame


def _with_companion(frame: Frame, table: Table, found: Survey | None, remarks: Remarks) -> Frame:
    if found and holds_details(found) and (joined := with_details(frame, found)):
        found.describe(remarks)
        return joined
    remarks.notes.append(f"Not used: {table.label}.")
    return frame


def _opening(shop: Shop, found: Survey) -> list[str]:
    if has_operation_rows(found):
        size = f"{size_of(shop)}, one operation a row"
    else:
        size = size_of(shop, " in columns" if found.table.flipped else " in rows")
    names = with_role(found.fields, "job")
    origin = found.table.sheet.origin
    return [
        f"{size}, in {origin}" if origin else size,
        f"{names[0].name} taken as names" if names else "jobs numbered in order",
    ]
