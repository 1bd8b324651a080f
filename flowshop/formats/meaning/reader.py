"""Finds the main table among all the sheets, and reads it with those that go with it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flowshop.formats.draft import Frame, Settings
from flowshop.formats.limits import MAX_TABLES, check_limit
from flowshop.formats.meaning.assumptions import complete_shop
from flowshop.formats.meaning.columns import with_role
from flowshop.formats.meaning.companions import (
    holds_details,
    is_changeover_table,
    machine_counts,
    with_details,
)
from flowshop.formats.meaning.job_rows import job_rows_frame
from flowshop.formats.meaning.operation_rows import has_operation_rows, operation_rows_frame
from flowshop.formats.meaning.size import check_operations
from flowshop.formats.meaning.stacked import stacked_frame
from flowshop.formats.meaning.successors import turn_successors
from flowshop.formats.meaning.survey import Survey, survey
from flowshop.formats.meaning.totals import without_named_totals
from flowshop.formats.meaning.trimming import tables_in
from flowshop.formats.meaning.two_matrices import order_matrix, speaks_of_order, two_matrices_frame
from flowshop.formats.phrases import choose, size_of, some
from flowshop.formats.reading import Options, Reading, Remarks
from flowshop.formats.sheet import Sheet, Table
from flowshop.formats.spelling.values import UNIT_NAMES, split_unit
from flowshop.formats.spelling.vocabulary import is_changeover_title
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from flowshop.model.text import cite

_MOST_COMPARED = 12


def read_tables(sheets: Sequence[Sheet], remarks: Remarks) -> Reading:
    if len(sheets) == 1 and (stacked := stacked_frame(sheets[0])):
        shop = complete_shop(stacked, Settings(), remarks, separator=sheets[0].separator)
        remarks.summary.append(f"{size_of(shop)}, each job's machines above its times")
        return remarks.reading(shop)
    for sheet in sheets:
        check_operations(sheet, remarks)
    given: dict[str, str] = {}
    tables = [table for sheet in sheets for table in tables_in(sheet, given, remarks)]
    check_limit(len(tables), MAX_TABLES, "tables")
    tables, matrices = _set_aside(tables, given)
    matrices = [without_named_totals(table, remarks) for table in matrices]
    surveys = {table: _survey_or_none(table) for table in tables} if len(tables) > 1 else {}
    mains, partners = _main_tables(tables, surveys)

    sheet_names = list({table.sheet: table.sheet.name for table in mains}.values())
    _ask_which(sheet_names, "sheet", remarks)
    sheet = mains[0].sheet
    if remarks.options.sheet is not None:
        sheet = sheets[choose([each.name for each in sheets], remarks.options.sheet, "sheet")]
    mains = [t for t in mains if t.sheet is sheet] or [t for t in tables if t.sheet is sheet]
    if not mains:
        raise InputError(f"The sheet {cite(sheet.name)} holds no table of jobs.")
    titles = _titles(mains)
    _ask_which(titles, "instance", remarks)
    main = mains[choose(titles, remarks.options.instance, "instance")]

    found = survey(main, remarks)
    turn_successors(found, remarks)
    frame = _frame(found, partners.get(main), remarks)
    found.describe(remarks)
    for table in tables:
        if table is not main and table is not partners.get(main):
            frame = _with_companion(frame, table, surveys[table], remarks)
    shop = complete_shop(frame, _settings(given, main), remarks, matrices, sheet.separator)
    _summarise(shop, found, remarks)
    options = replace(
        remarks.options,
        orientation="machines-in-rows" if found.table.flipped else "jobs-in-rows",
        sheet=sheet.name if sheets[1:] else None,
        instance=titles[mains.index(main)] if titles[1:] else None,
    )
    return remarks.reading(
        shop,
        columns=found.uses(),
        options=options,
        sheets=tuple(sheet_names) if sheet_names[1:] else (),
        instances=tuple(titles) if titles[1:] else (),
    )


def _set_aside(tables: list[Table], given: dict[str, str]) -> tuple[list[Table], list[Table]]:
    """The tables of jobs, and those of changeovers. Counts of machines go into `given`."""
    if not tables:
        raise InputError("There is no table: the input is empty or holds only text.")
    jobs, matrices = [], []
    for table in tables:
        if is_changeover_table(table):
            matrices.append(table)
        elif len(tables) > 1 and (counts := machine_counts(table)):
            given["machines"] = counts
        else:
            jobs.append(table)
    if jobs:
        return jobs, matrices
    first = tables[0]
    if is_changeover_title(first.title or first.rows[0][0]):
        raise first.place(0, 0).error("These are changeovers. Open them with the table of jobs.")
    return [first], [table for table in matrices if table is not first]


def _settings(given: dict[str, str], main: Table) -> Settings:
    """A title such as "Processing times (hours)" gives the unit, unless a setting does."""
    texts: dict[str, Any] = {"unit": split_unit(main.title.rstrip(".: "))[1] or "", **given}
    any_order = texts.pop("any_order", "") == "yes"
    return Settings(**texts, any_order=any_order)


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
    solid = [table for table in mains if timed[table].headed or table.width > 2]
    return solid or mains or tables[:1], partners


def _titles(tables: list[Table]) -> list[str]:
    titles = [table.title[:60] for table in tables]
    distinct = len(set(titles) - {""}) == len(titles)
    return titles if distinct else [str(number + 1) for number in range(len(titles))]


def _ask_which(names: list[str], option: str, remarks: Remarks) -> None:
    if getattr(remarks.options, option) is None and len(names) > 1:
        question = f"There are several tables of times. Which {option} is meant?"
        remarks.ask(question, {name: {option: name} for name in names[:_MOST_COMPARED]})


def _frame(found: Survey, partner: Table | None, remarks: Remarks) -> Frame:
    if partner:
        order = order_matrix(found, partner)
        if order is None:
            raise partner.place(0, 0).error(
                "The machine order does not match the columns of times."
            )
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


def _summarise(shop: Shop, found: Survey, remarks: Remarks) -> None:
    if has_operation_rows(found):
        size = f"{size_of(shop)}, one operation a row"
    else:
        size = size_of(shop, " in columns" if found.table.flipped else " in rows")
    names, origin = with_role(found.fields, "job"), found.table.sheet.origin
    remarks.summary[:0] = [
        f"{size}, in {origin}" if origin else size,
        f"{names[0].name} taken as names" if names else "jobs numbered in order",
    ]
    if twins := [f"{each.name} x{each.count}" for each in shop.machines if each.count > 1]:
        remarks.summary.append(f"{some(twins)} as identical machines")
    if shop.unit:
        remarks.summary.append(f"times in {UNIT_NAMES[shop.unit]}")
