"""Columns that say something of a job in another way than the shop's own fields do."""

import re

from flowshop.formats.draft import Settings
from flowshop.formats.meaning.columns import RawColumn, spare
from flowshop.formats.meaning.rows import counts_up
from flowshop.formats.meaning.survey import Survey, column_of
from flowshop.formats.phrases import some
from flowshop.formats.reading import DoubtError, ask
from flowshop.formats.spelling.names import Directory, read_name, spell_names, split_choices
from flowshop.formats.spelling.values import NOTHING, loose_measure, spell_number
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_WORKING = re.compile(r"work|business|arbeit|ouvr", re.IGNORECASE)
_UNLIMITED = ("none", "inf", "∞", "no limit", "unlimited")


def settle_details(found: Survey, jobs: dict[str, list[int]]) -> None:
    """`jobs` has the rows of each job, by the text that names it."""
    _settle_precedence(found, jobs)
    for column in found.having("rank"):
        _reverse(column, found)
    for column in found.having("quantity"):
        _check_quantities(column, found, jobs)
    for column in found.having("max_wait"):
        column.rewrite(["" if text.lower() in _UNLIMITED else text for text in column.cells])
    for column in found.having("transfer", "per_cycle"):
        # Exports write 0 for "none".
        column.rewrite(["" if text == "0" else text for text in column.cells])
    for column in found.having("uses"):
        _settle_operators(column, found)


def settle_waits(found: Survey, settings: Settings) -> None:
    """Where work is counted in shorter units, a wait in days runs over nights and weekends."""
    units = {settings.unit, *(column_of(c)[1] for c in found.having("time", "duration"))}
    for column in found.having("lag") if settings.hours or units - {"", None, "d"} else ():
        amounts = (loose_measure(text) for text in column.values)
        in_days = column_of(column)[1] == "d" or any(each and each[1] == "d" for each in amounts)
        if in_days and not column.chosen and not _WORKING.search(column.title):
            column.role = "wait"
            found.remarks.notes.append(
                f"{column.label} is in days, so nights and weekends count too."
            )


def keep_notes(found: Survey, jobs: dict[str, list[int]]) -> None:
    """Text and identifying numbers are carried along: for the job, unless its rows differ."""
    for column in spare(found.columns):
        is_label = column.meaning in ("job", "id", "machine") and not counts_up(column.cells)
        if column.values and (is_label or not column.is_numeric) and column.meaning != "total":
            column.role = "note"
    for column in found.having("note") if len(jobs) < found.height else ():
        texts = ({column.cells[row] for row in rows} - NOTHING for rows in jobs.values())
        is_first = all(
            column.cells[rows[0]] or not any(column.cells[r] for r in rows)
            for rows in jobs.values()
        )
        if not is_first or any(len(each) > 1 for each in texts):
            column.role = "step_note"


def _settle_precedence(found: Survey, jobs: dict[str, list[int]]) -> None:
    remarks = found.remarks
    turned = [
        c for c in spare(found.columns) if c.meaning in ("before", "parent") and not c.is_dated
    ]
    if not turned and not found.having("after", "needs"):
        return
    directory = Directory({read_name(name) for name in jobs}, "job")
    for column in found.having("needs"):
        if column.values and not column.chosen and not _names_jobs(column, directory):
            column.role = "ignore"
            remarks.notes.append(
                f"{column.label} names no job of the table, so no job waits for it."
            )
    for column in found.having("after"):
        if column.values and not (column.chosen or column.is_settled):
            ways = {"only go first on shared machines": "after", "be wholly finished": "needs"}
            column.offer(remarks, f"What must the jobs under {column.label} do?", ways)
    for column in turned:
        if column.meaning == "before":
            _turn(column, found, jobs, directory, "after")
            remarks.notes.append(
                f"The jobs under {column.label} are taken to come after their row's."
            )
        elif _names_jobs(column, directory):
            _turn(column, found, jobs, directory, "needs")
            remarks.notes.append(f"The jobs under {column.label} are taken to need their row's.")


def _names_jobs(column: RawColumn, directory: Directory) -> bool:
    for text in column.values[:50]:
        try:
            if directory.find_all(text):
                return True
        except InputError:
            continue
    return False


def _turn(
    column: RawColumn, found: Survey, jobs: dict[str, list[int]], directory: Directory, role: str
) -> None:
    """The column lists the jobs to come later. Make it list those that go before."""
    earlier: dict[str, dict[str, None]] = {}
    for name, rows in jobs.items():
        for row in rows:
            try:
                for later in directory.find_all(column.cells[row]):
                    earlier.setdefault(later, {})[read_name(name)] = None
            except InputError as error:
                raise found.place(row, column).error(error, column.title) from None
    cells = [""] * found.height
    for name, rows in jobs.items():
        cells[rows[0]] = spell_names(earlier.get(read_name(name), ()))
    column.rewrite(cells)
    column.role = role


def _reverse(column: RawColumn, found: Survey) -> None:
    """The least urgent gets the weight 1, and each step up one more."""
    ranks = {}
    for row, text in enumerate(column.cells):
        if text not in NOTHING and text not in ranks:
            rank = loose_measure(text)
            if rank is None or rank[1]:
                raise found.place(row, column).error(f"The priority {cite(text)} is not a number.")
            ranks[text] = rank[0]
    last = max(ranks.values(), default=0)
    column.rewrite([spell_number(last + 1 - ranks[t]) if t in ranks else "" for t in column.cells])
    column.role = "weight"
    found.remarks.summary.append(f"{column.label} reversed, so that the least counts most")


def _check_quantities(column: RawColumn, found: Survey, jobs: dict[str, list[int]]) -> None:
    if column.chosen or not any(column.cells):
        return
    cells = column.cells
    if missing := [
        (n, rows[0]) for n, rows in jobs.items() if all(cells[r] in NOTHING for r in rows)
    ]:
        row = missing[0][1]
        raise found.place(row, column).error(
            no_quantity([name for name, _ in missing], cells[row], column, found)
        )


def no_quantity(jobs: list[str], text: str, column: RawColumn, found: Survey) -> DoubtError:
    options = found.remarks.options
    state = cite(text) if text else "blank"
    question = f"{column.label} is {state} for {some(jobs)}. Fill it in, or choose:"
    ways = {"take 1 where it is missing": "quantity", "use no quantities": "ignore"}
    answers = {
        label: {"roles": {**options.roles, column.key: role}} for label, role in ways.items()
    }
    return DoubtError(ask(question, options, answers))


def _settle_operators(column: RawColumn, found: Survey) -> None:
    if column.chosen:
        return
    if choice := next((text for text in dict.fromkeys(column.cells) if split_choices(text)), None):
        column.role = "ignore"
        found.remarks.notes.append(
            f"{column.label} is not planned, as a step cannot choose between {cite(choice)}. "
            "Name a crew, and give its count in a table of machines."
        )
    elif not column.is_settled:
        ways = {"each does one step at a time": "uses", "only a note": "note"}
        column.offer(found.remarks, f"Does {column.label} limit the plan?", ways)
