"""Finds the main table among all the sheets, and reads it with those that go with it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flowshop.formats.account import Remarks
from flowshop.formats.draft import Draft, Found, Frame, Settings
from flowshop.formats.limits import MAX_TABLES, check_limit
from flowshop.formats.meaning import further_tables as further
from flowshop.formats.meaning.choices import find_choices, settle_choices
from flowshop.formats.meaning.columns import with_role
from flowshop.formats.meaning.details import keep_notes, settle_details, settle_waits
from flowshop.formats.meaning.job_rows import check_times, drop_step_details, job_rows_frame
from flowshop.formats.meaning.joining import join_of, joined
from flowshop.formats.meaning.operation_rows import (
    has_operation_rows,
    operation_rows_frame,
    rows_by_job,
    settle_steps,
)
from flowshop.formats.meaning.outside import settle_outside_machines, settle_outside_steps
from flowshop.formats.meaning.progress import settle_progress
from flowshop.formats.meaning.roles import columns_for
from flowshop.formats.meaning.size import check_operations
from flowshop.formats.meaning.stacked import stacked_frame
from flowshop.formats.meaning.survey import Survey, survey
from flowshop.formats.meaning.trimming import Given, tables_in
from flowshop.formats.meaning.two_matrices import order_matrix, speaks_of_order, two_matrices_frame
from flowshop.formats.phrases import choose, some, spans
from flowshop.formats.reading import Options, Orientation
from flowshop.formats.sheet import Sheet, SheetTable
from flowshop.formats.spelling.values import split_unit
from flowshop.formats.spelling.vocabulary import (
    SETTING_TITLES,
    is_changeover_title,
    meaning,
    words_of,
)
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_MOST_COMPARED = 12
"""Tables are compared two by two, so only the first few take part."""


def read_tables(sheets: Sequence[Sheet], remarks: Remarks) -> Found:
    if len(sheets) == 1 and (stacked := stacked_frame(sheets[0], remarks)):
        return Found(Draft(stacked), sheets[0], ["each job's machines above its times"])
    for sheet in sheets:
        check_operations(sheet, remarks)
    given: Given = {}
    tables = [table for sheet in sheets for table in tables_in(sheet, given, remarks)]
    check_limit(len(tables), MAX_TABLES, "tables")
    kinds = _kinds(tables)
    jobs = [table for table in tables if kinds[table] == "jobs"]
    surveys = {
        t: found for t in jobs if jobs[1:] and (found := _survey_or_none(t, remarks.options))
    }
    mains, partners = _main_tables(jobs, surveys)
    main, details = _choose_main(sheets, jobs, mains, remarks)

    # An order that fits the times row by row shows which way they lie.
    is_upright = (
        main in partners and not surveys[main].table.flipped and not remarks.options.orientation
    )
    found = survey(
        main,
        replace(remarks.options, orientation="jobs-in-rows") if is_upright else remarks.options,
    )
    _check_role_keys(found, tables, remarks.options)
    others = (surveys[t] for t in jobs if t in surveys and t not in (main, partners.get(main)))
    joins = [join for other in others if (join := join_of(other, found))]
    settings = _settings(given, main, remarks)
    has_quantities = any(each.having("quantity") for each in (found, *(j.table for j in joins)))
    rows, by_step = _settle_columns(found, settings, has_quantities)
    frame = _frame(found, partners.get(main), given, by_step)
    found.describe(remarks)
    uses = found.uses()
    # Details are by the main table's names, which orders replace by their own.
    for join in sorted(joins, key=lambda join: join.orders is not None):
        frame = joined(frame, rows, join, found, settings.now, remarks)
        uses += [use for use in join.table.uses() if use.title]
        if join.orders:
            break

    def each(kind: str) -> list[SheetTable]:
        return [table for table in tables if kinds[table] == kind]

    draft = Draft(
        frame,
        settings,
        [further.used_changeovers(table, remarks) for table in each("changeovers")],
        [*found.machines, *(further.machines_frame(table, remarks) for table in each("machines"))],
        [further.links_frame(table, remarks) for table in each("links")],
    )
    orientation: Orientation = "machines-in-rows" if found.table.flipped else "jobs-in-rows"
    details |= {
        "columns": tuple(uses),
        "options": replace(details["options"], orientation=orientation),
    }
    lying = " in columns" if found.table.flipped else " in rows"
    where = "" if by_step else lying
    return Found(draft, main.sheet, _layout_in_words(found, by_step), where, details)


def _kinds(tables: list[SheetTable]) -> dict[SheetTable, str]:
    if not tables:
        raise InputError("There is no table: the input is empty or holds only text.")
    tests = {
        "links": further.is_link_table,
        "changeovers": further.is_changeover_table,
        "machines": further.is_machine_table,
    }
    kinds = {t: next((kind for kind, test in tests.items() if test(t)), "jobs") for t in tables}
    kinds |= {t: "other" for t in tables if kinds[t] != "jobs" and further.is_beside_the_point(t)}
    if "jobs" not in kinds.values():
        first = tables[0]
        if is_changeover_title(first.title or first.rows[0][0]):
            raise first.place(0, 0).error(
                "These are changeovers. Open them with the table of jobs."
            )
        kinds[first] = "jobs"
    return kinds


def _survey_or_none(table: SheetTable, options: Options) -> Survey | None:
    try:
        return survey(table, options, is_main=False)
    except InputError:
        return None


def _main_tables(
    tables: list[SheetTable], surveys: dict[SheetTable, Survey]
) -> tuple[list[SheetTable], dict[SheetTable, SheetTable]]:
    """The tables that could each be a shop, and the machine order that goes with any of them."""
    timed = {
        t: found
        for t, found in surveys.items()
        if found.having("time", "route", "duration", "options")
    }
    first_few = list(timed.items())[:_MOST_COMPARED]
    for table, found in first_few:
        # A column of numbers that we do not know does not make the orders a shop of their own.
        if any(
            other in timed and other is not table and join_of(found, main)
            for other, main in first_few
        ):
            del timed[table]
    timed = {t: found for t, found in timed.items() if not further.is_beside_the_point(t)} or timed
    partners: dict[SheetTable, SheetTable] = {}
    times_first = sorted(timed, key=lambda t: (speaks_of_order(t.topic), not _speaks_of_times(t)))
    for table in times_first[:_MOST_COMPARED]:
        taken = {table, *partners, *partners.values()}
        others = (other for other in tables[:_MOST_COMPARED] if other not in taken)
        order = next((other for other in others if order_matrix(timed[table], other)), None)
        if order and table not in partners.values():
            partners[table] = order
    mains = [table for table in timed if table not in partners.values()]
    # A cover sheet may hold a number or two, but hardly a header and several columns of them.
    solid = [
        table for table in mains if timed[table].headed or table.width > 2 or table in partners
    ]
    mains = solid or mains or tables[:1]
    if mains[0].sheet.from_code:
        mains.sort(key=lambda table: not (table in partners or _speaks_of_times(table)))
    return mains, partners


def _speaks_of_times(table: SheetTable) -> bool:
    return meaning(table.topic) == "duration" or "processing" in words_of(table.topic)


def _choose_main(
    sheets: Sequence[Sheet], tables: list[SheetTable], mains: list[SheetTable], remarks: Remarks
) -> tuple[SheetTable, dict[str, Any]]:
    """The table to read, and for the Reading what there was to choose from."""
    sheet_names = list({table.sheet: table.sheet.name for table in mains}.values())
    _ask_which(sheet_names, "sheet", remarks)
    sheet = mains[0].sheet
    if remarks.options.sheet is not None:
        sheet = sheets[choose([each.name for each in sheets], remarks.options.sheet, "sheet")]
    mains = [t for t in mains if t.sheet is sheet] or [t for t in tables if t.sheet is sheet]
    if not mains:
        raise InputError(f"The sheet {cite(sheet.name)} holds no table of jobs.")
    titles = [table.title[:60] for table in mains]
    if len(set(titles) - {""}) < len(titles):
        titles = [str(number + 1) for number in range(len(titles))]
    _ask_which(titles, "instance", remarks)
    index = choose(titles, remarks.options.instance, "instance")
    options = replace(
        remarks.options,
        sheet=sheet.name if sheets[1:] else None,
        instance=titles[index] if titles[1:] else None,
    )
    return mains[index], {
        "options": options,
        "sheets": tuple(sheet_names) if sheet_names[1:] else (),
        "instances": tuple(titles) if titles[1:] else (),
    }


def _ask_which(names: list[str], option: str, remarks: Remarks) -> None:
    if getattr(remarks.options, option) is None and len(names) > 1:
        question = f"There are several tables of times. Which {option} is meant?"
        remarks.ask(question, {name: {option: name} for name in names[:_MOST_COMPARED]})


def _check_role_keys(found: Survey, tables: list[SheetTable], options: Options) -> None:
    for key in options.roles:
        elsewhere = (title.casefold() for t in tables if len(tables) > 1 for title in t.rows[0])
        if not columns_for(key, found.columns) and str(key).strip().casefold() not in elsewhere:
            titles = some([column.label for column in found.columns], 12)
            raise InputError(
                f"There is no column {cite(str(key))} to give a role. There are {titles}."
            )


def _settings(given: Given, main: SheetTable, remarks: Remarks) -> Settings:
    """A title such as "Processing times (hours)" gives the unit, unless a setting does."""
    values: dict[str, Any] = {"unit": split_unit(main.title.rstrip(".: "))[1] or ""}
    for key, (value, line) in given.items():
        chosen = getattr(remarks.options, key, None)
        if chosen not in (None, "", value):
            remarks.pass_over(
                f"{SETTING_TITLES[key].lower()} as chosen, not as in {spans('row', line.rows)}",
                line,
            )
        elif key != "route":
            values[key] = value
            remarks.use(line)
    return Settings(**values).under(remarks.options)


def _settle_columns(
    found: Survey, settings: Settings, has_quantities: bool
) -> tuple[dict[str, list[int]], bool]:
    """Brings the columns to the roles that a shop is built from.

    Returns the rows of each job, and whether each row is one step.
    """
    find_choices(found)
    if by_step := has_operation_rows(found):
        jobs = rows_by_job(found)
        settle_steps(found, jobs)
    else:
        names = found.names or [str(number + 1) for number in range(found.height)]
        jobs = {name: [row] for row, name in enumerate(names)}
        drop_step_details(found)
    if by_step and found.having("machine"):
        settle_choices(found)
        settle_outside_steps(found, has_quantities=has_quantities)
    else:
        settle_outside_machines(found)
    settle_waits(found, settings)
    settle_details(found, jobs)
    settle_progress(found, jobs, settings.now, by_step=by_step)
    keep_notes(found, jobs)
    return jobs, by_step


def _frame(found: Survey, partner: SheetTable | None, given: Given, by_step: bool) -> Frame:
    if partner:
        order = order_matrix(found, partner)
        if order is None:
            raise partner.place(0, 0).error(
                "The machine order does not match the columns of times."
            )
        return two_matrices_frame(found, order, found.remarks)
    if by_step:
        check_times(found)
        return operation_rows_frame(found)
    text, line = given.get("route", ("", None))
    frame = job_rows_frame(found, (str(text), line) if line else None)
    if not frame.indices("time", "route", "duration"):
        titles = some([column.label for column in found.columns])
        raise found.place(0, found.columns[-1]).error(
            f"No times were found in {titles}. Give each job a row, with a time for each machine "
            "or a route like A5 B2."
        )
    return frame


def _layout_in_words(found: Survey, by_step: bool) -> list[str]:
    names, origin = with_role(found.columns, "job"), found.table.sheet.origin
    layout = ", ".join(
        filter(None, ["one operation a row" if by_step else "", origin and f"in {origin}"])
    )
    named = f"{names[0].name} taken as names" if names else "jobs numbered in order"
    return [layout, named] if layout else [named]
