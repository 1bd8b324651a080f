"""A job in each row: its times by machine, its route, or its machines and times in pairs."""

import re

from flowshop.formats.account import Remarks
from flowshop.formats.draft import HEADING, Frame
from flowshop.formats.fields import DETAILS, JOB_DETAILS, STEP_DETAILS
from flowshop.formats.limits import MAX_OPERATIONS, check_limit
from flowshop.formats.meaning.columns import RawColumn, with_role
from flowshop.formats.meaning.listed_orders import items_of, with_orders_as_routes
from flowshop.formats.meaning.rows import is_order
from flowshop.formats.meaning.setups import time_of_setup
from flowshop.formats.meaning.survey import Survey, column_of, refuse_missing
from flowshop.formats.sheet import Region
from flowshop.formats.spelling.names import Directory, machine_in_title, read_machine
from flowshop.formats.spelling.routes import machine_label
from flowshop.formats.spelling.vocabulary import names_machine, series_of
from flowshop.model.numbers import counted
from flowshop.model.text import cite


def job_rows_frame(found: Survey, order: tuple[str, Region] | None) -> Frame:
    """`order` is a line that lists the machines in the order of the work."""
    if routes := with_orders_as_routes(found):
        return found.frame([*found.having("job", *DETAILS), routes])
    if any(column.holds_routes for column in found.having("route")):
        for column in found.having("time"):
            column.role = "time" if column.chosen else "ignore"
    check_times(found)
    _note_blanks(found)
    _check_routes(found)
    _note_missing_order(found.having("time"), found.remarks)
    # A frame wants each machine just before its time, and each detail just after its own.
    steps = _in_order(found, order) or found.having("time", "duration", "route")
    machines = dict(zip(found.having("duration"), found.having("machine"), strict=False))
    beside: dict[RawColumn | None, list[RawColumn]] = {}
    for column in found.having(*STEP_DETAILS):
        beside.setdefault(_step_of(column, steps, found), []).append(column)
    columns = [*found.having("job", *JOB_DETAILS), *beside.get(None, ())]
    for step in steps:
        columns += [*filter(None, [machines.get(step)]), step, *beside.get(step, ())]
    return found.frame([*columns, *(c for c in found.having("machine") if c not in columns)])


def drop_step_details(found: Survey) -> None:
    """With a job in each row, what concerns just one of its steps has no place."""
    for column in found.having("step", "options"):
        column.role = "ignore"
    for column in found.having(
        *(role for role, each in STEP_DETAILS.items() if each.within or each.kind == "text")
    ):
        column.role, column.chosen = "ignore", False
        if column.values and column.meaning != "operation":
            found.remarks.notes.append(
                f"{column.label} is not planned, as it needs a row for each operation."
            )


def _machines(times: list[RawColumn]) -> dict[str, RawColumn]:
    return {read_machine(column_of(c, n)[0].title)[0]: c for n, c in enumerate(times, 1)}


def _in_order(found: Survey, order: tuple[str, Region] | None) -> list[RawColumn] | None:
    """The columns of times in the order of a line such as "A, C, B" or "ACB", if it lists them."""
    machines = _machines(found.having("time"))
    directory = Directory(machines, "machine")
    for items in (items_of(order[0]), list(order[0])) if order and machines else ():
        names = [
            directory.find(item) or directory.find(machine_label(item)) or "" for item in items
        ]
        if order and sorted(names) == sorted(machines):
            found.remarks.use(order[1])
            found.remarks.summary.append(f"the machines in the order {', '.join(names)}")
            return [machines[name] for name in names]
    return None


def _step_of(column: RawColumn, steps: list[RawColumn], found: Survey) -> RawColumn | None:
    """The step that a detail belongs to; None if it is for all of them."""
    if column in found.added:
        return None
    if column.role == "setup" and (time := time_of_setup(column, found.columns)):
        return time
    machines = _machines(found.having("time"))
    title = column_of(column)[0].title
    if column.role != "step_note" and (
        named := machine_in_title(title, Directory(machines, "machine"))
    ):
        return machines[named]
    left = [step for step in steps if step.number < column.number]
    is_paired = bool(found.having("machine")) and column.title[-1:].isdigit()
    if left and (len(left) < len(steps) or is_paired):
        return max(left, key=lambda step: step.number)
    numbered = re.search(r"[0-9]+", title[:40])
    gap = int(numbered[0]) if numbered else int(len(steps) == 2 and column.role == "lag")
    if 0 < gap <= len(steps):
        return steps[gap - 1]
    if column.role == "lag" and len(machines) > 2:
        raise found.place(HEADING, column).error(
            f"Say which machine {cite(column.title)} follows: title it like 'Lag after Saw'."
        )
    return steps[0] if len(steps) == 1 and column.role in ("lag", "setup") else None


def check_times(found: Survey) -> None:
    """Refuse rows that are too short or too long."""
    table, times = found.table, with_role(found.columns, "time")
    if not times:
        return
    filled_cells = (len(f.cells) - f.cells.count("") - f.cells.count("-") for f in times)
    check_limit(sum(filled_cells), MAX_OPERATIONS, "operations")
    titled = any(column.title for column in times)
    for column in times:
        if titled and not column.title and not column.chosen:
            row = next(n for n, text in enumerate(column.cells) if text)
            raise found.place(row, column).error(
                f"{cite(column.cells[row])} stands in a column without a heading. "
                "Name its machine, or check the row for a separator too many."
            )
    last = found.columns.index(times[-1])
    for number, cells in enumerate(table.rows[found.headed :]):
        if len(cells) <= last:
            column = next(f for f in found.columns[len(cells) :] if f.role == "time")
            job = found.names[number] if found.names else number + 1
            about = f"job {job}" + (column.title and f", machine {column.title}")
            refuse_missing(table, number + found.headed, found.columns.index(column), about)


def _note_blanks(found: Survey) -> None:
    """A dash says that a machine is skipped; a blank or "n/a" may be a time that was forgotten."""
    times = found.having("time")
    unclear = ("", "n/a", "N/A")
    if count := sum(column.cells.count(text) for column in times for text in unclear):
        places = (found.place(n, f) for f in times for n, t in enumerate(f.cells) if t in unclear)
        found.remarks.notes.append(
            f"{next(places).label}: {counted(count, 'blank time')} taken as no visit to the "
            f"machine{', this among them' if count > 1 else ''}."
        )


def _check_routes(found: Survey) -> None:
    """The order "M1, M2" must not pass for two visits to M, of lengths 1 and 2."""
    routes = [column for column in with_role(found.columns, "route") if not column.chosen]
    items = [item for column in routes for text in column.values for item in items_of(text)]
    several = len(items) > max((len(column.values) for column in routes), default=0)
    if several and all(re.fullmatch(r"(?i)(m|machine) ?\d+", item) for item in items):
        raise found.place(0, routes[0]).error(
            "The routes name machines but no times. Write them like M1: 5, M2: 3, or give the "
            "times in a second table."
        )


def _note_missing_order(times: list[RawColumn], remarks: Remarks) -> None:
    """One half of a job shop in two matrices reads as a flow shop, which deserves a word."""
    rows = zip(*(column.cells for column in times), strict=True)
    if len(times) > 2 and len(times[0].cells) > 1 and all(map(is_order, rows)):
        remarks.notes.append(
            "Each row looks like an order of machines, but is taken as times. "
            "If the times are in another file, open both together."
        )
    elif times and all(series_of(f.title) == "step" and not names_machine(f.title) for f in times):
        remarks.notes.append(
            "Each operation is taken as a machine of its own. If the machine order is in another "
            "file, open both together."
        )
