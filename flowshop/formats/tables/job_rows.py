"""A job in each row: its times by machine, its route, or its machines and times in pairs."""

import re
from dataclasses import replace

from flowshop.formats.frame import Frame
from flowshop.formats.jobs import lag_machine
from flowshop.formats.names import Directory, quote, read_machine
from flowshop.formats.phrases import cite
from flowshop.formats.reading import Remarks
from flowshop.formats.routes import machine_label
from flowshop.formats.tables.fields import Field, with_role
from flowshop.formats.tables.rows import is_order
from flowshop.formats.tables.survey import Survey, check_times, column_of, frame_of
from flowshop.formats.values import NOTHING, is_amount
from flowshop.formats.vocabulary import meaning, names_machine, series_of, words_of

_ORDER_MARKS = re.compile(r"[-=]+>|[,;>→|]|(?<=\S)[-–](?=\S)| [-–] ")


def job_rows_frame(found: Survey, remarks: Remarks) -> Frame:
    fields = [field for field in found.fields if field.role not in ("ignore", "step")]
    if order := _order_field(found):
        return frame_of(found, _with_routes(found, order, fields))
    check_times(found, remarks)
    _check_routes(found)
    pairs = zip(with_role(fields, "machine"), with_role(fields, "duration"), strict=False)
    for machine, duration in list(pairs):
        fields.remove(machine)
        fields.insert(fields.index(duration), machine)
    _note_missing_order(with_role(fields, "time"), remarks)
    return frame_of(found, _with_lags_placed(found, fields))


def _check_routes(found: Survey) -> None:
    """The order "M1, M2" must not pass for two visits to M, of lengths 1 and 2."""
    routes = [field for field in with_role(found.fields, "route") if not field.chosen]
    items = [item for field in routes for text in field.values for item in _items(text)]
    several = len(items) > max((len(field.values) for field in routes), default=0)
    if several and all(re.fullmatch(r"(?i)(m|machine) ?\d+", item) for item in items):
        raise found.place(0, routes[0]).error(
            "The routes name machines but no times. Write them like M1: 5, M2: 3, or give the "
            "times in a second table."
        )


def _note_missing_order(times: list[Field], remarks: Remarks) -> None:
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


def _with_lags_placed(found: Survey, fields: list[Field]) -> list[Field]:
    """A lag column that names no machine and stands outside the times must find its place."""
    times = with_role(fields, "time")
    machines = Directory({read_machine(column_of(f)[0].title)[0] for f in times}, "machine")
    for lag in with_role(fields, "lag") if len(times) > 1 else ():
        between = times[0].number < lag.number < times[-1].number
        if between or lag_machine(column_of(lag)[0].title, machines):
            continue
        gap = re.search(r"\d+", lag.title[:40])
        if len(times) > 2 and not (gap and 0 < int(gap[0]) < len(times)):
            raise found.place(-1, lag).error(
                f"Say which machine {cite(lag.title)} follows: title it like 'Lag after Saw'."
            )
        fields.remove(lag)
        fields.insert(
            fields.index(times[int(gap[0]) - 1 if gap and len(times) > 2 else 0]) + 1, lag
        )
    return fields


def _items(text: str) -> list[str]:
    text = text.strip("()[]")
    items = [item.strip(" '") for item in _ORDER_MARKS.split(text)]
    return text.split() if len(items) == 1 else items


def _order_field(found: Survey) -> Field | None:
    """A column of machine orders such as "Saw > Drill", whose times stand in other columns."""
    for field in found.fields:
        words = words_of(field.title)
        says = field.meaning in ("route", "step", "machine") or words[-1:] in (
            ["order"],
            ["sequence"],
        )
        if says and (field.role == "route" or not field.chosen) and field.role != "job":
            lists = [_items(text) for text in field.values[:50]]
            bare = not any(re.search(r"[:(=]|\s\d", item) for items in lists for item in items)
            if bare and any(len(items) > 1 for items in lists) and _times_for(found, field):
                return field
    return None


def _times_for(found: Survey, order: Field) -> list[Field]:
    """One column with a list of times in each cell, or else the columns of times."""
    others = [field for field in found.fields if field is not order and field.role != "job"]
    listed = [field for field in others if meaning(field.title) == "duration"]
    if len(listed) == 1 and all(map(is_amount, _items("".join(listed[0].values[:1])))):
        return listed
    return with_role(others, "time")


def _with_routes(found: Survey, order: Field, fields: list[Field]) -> list[Field]:
    """The fields with the order and its times merged into routes."""
    times = _times_for(found, order)
    by_title = {column_of(replace(f, role="time"), n)[0].title: f for n, f in enumerate(times, 1)}
    directory = Directory(by_title, "machine")
    routes = []
    for row, text in enumerate(order.cells):
        machines = [machine_label(item) for item in _items(text)]
        cells = [field.cells[row] for field in times if field.cells[row] not in NOTHING]
        named = [directory.find(machine) for machine in machines]
        if len(times) == 1 and not any(named):
            cells = _items("".join(cells))
        elif all(named) and len(set(named)) == len(cells):
            cells = [by_title[name].cells[row] for name in named if name]
            machines = [name for name in named if name]
        elif not all(series_of(f.title) in ("step", "duration") for f in times):
            raise found.place(row, order).error(
                f"{cite(text)} must name just the machines that have a time in this row."
            )
        if len(cells) != len(machines):
            raise found.place(row, order).error(
                f"{cite(text)} has {len(machines)} machines, but there are {len(cells)} times."
            )
        routes.append(", ".join(f"{quote(m)}: {t}" for m, t in zip(machines, cells, strict=True)))
    unit = column_of(times[0])[1]
    merged = replace(
        order, title=f"Route ({unit})" if unit else "Route", cells=routes, role="route"
    )
    order.role = "route"
    for field in times:
        field.role = "time"
    return [field for field in fields if field is not order and field not in times] + [merged]
