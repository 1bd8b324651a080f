"""A job in each row: its times by machine, its route, or its machines and times in pairs."""

import re
from collections.abc import Iterator

from flowshop.formats.draft import HEADING, Frame
from flowshop.formats.meaning.columns import RawColumn, with_role
from flowshop.formats.meaning.listed_orders import items_of, with_orders_as_routes
from flowshop.formats.meaning.rows import is_order
from flowshop.formats.meaning.setups import time_of_setup
from flowshop.formats.meaning.survey import Survey, check_times, column_of, frame_of
from flowshop.formats.reading import Remarks
from flowshop.formats.spelling.names import Directory, machine_in_title, read_machine
from flowshop.formats.spelling.vocabulary import names_machine, series_of
from flowshop.model.text import cite


def job_rows_frame(found: Survey, remarks: Remarks) -> Frame:
    if merged := with_orders_as_routes(found):
        return frame_of(found, merged)
    if any(field.holds_routes for field in with_role(found.fields, "route")):
        for field in with_role(found.fields, "time"):
            field.role = "time" if field.chosen else "ignore"
    check_times(found, remarks)
    _check_routes(found)
    _note_missing_order(with_role(found.fields, "time"), remarks)
    # A frame wants each machine just before its time, and each lag or setup just after its own.
    fields = [field for field in found.fields if field.role not in ("ignore", "step")]
    place = {field: float(field.number) for field in fields}
    for machine, time in zip(
        with_role(fields, "machine"), with_role(fields, "duration"), strict=False
    ):
        place[machine] = time.number - 0.5
    for lag, time in _stray_lags(found):
        place[lag] = time.number + 0.25
    for setup in with_role(fields, "setup"):
        place[setup] = (time_of_setup(setup, fields) or setup).number + 0.1
    return frame_of(found, sorted(fields, key=place.__getitem__))


def _check_routes(found: Survey) -> None:
    """The order "M1, M2" must not pass for two visits to M, of lengths 1 and 2."""
    routes = [field for field in with_role(found.fields, "route") if not field.chosen]
    items = [item for field in routes for text in field.values for item in items_of(text)]
    several = len(items) > max((len(field.values) for field in routes), default=0)
    if several and all(re.fullmatch(r"(?i)(m|machine) ?\d+", item) for item in items):
        raise found.place(0, routes[0]).error(
            "The routes name machines but no times. Write them like M1: 5, M2: 3, or give the "
            "times in a second table."
        )


def _note_missing_order(times: list[RawColumn], remarks: Remarks) -> None:
    """One half of a job shop in two matrices reads as a flow shop, which deserves a word."""
    rows = zip(*(field.cells for field in times), strict=True)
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


def _stray_lags(found: Survey) -> Iterator[tuple[RawColumn, RawColumn]]:
    """Each lag column that names no machine and stands outside the times, with its machine's."""
    times = with_role(found.fields, "time")
    machines = Directory({read_machine(column_of(f)[0].title)[0] for f in times}, "machine")
    for lag in with_role(found.fields, "lag") if len(times) > 1 else ():
        between = times[0].number < lag.number < times[-1].number
        if between or machine_in_title(column_of(lag)[0].title, machines):
            continue
        numbered = re.search(r"[0-9]+", lag.title[:40])
        gap = 1 if len(times) == 2 else int(numbered[0]) if numbered else 0
        if not 0 < gap < len(times):
            raise found.place(HEADING, lag).error(
                f"Say which machine {cite(lag.title)} follows: title it like 'Lag after Saw'."
            )
        yield lag, times[gap - 1]
