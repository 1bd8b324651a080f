"""A column of machine orders such as "Saw > Drill", whose times stand in other columns."""

import re
from dataclasses import replace

from flowshop.formats.meaning.columns import RawColumn, with_role
from flowshop.formats.meaning.survey import Survey, column_of
from flowshop.formats.spelling.names import Directory, quote
from flowshop.formats.spelling.routes import machine_label
from flowshop.formats.spelling.values import NOTHING, is_amount, with_unit
from flowshop.formats.spelling.vocabulary import meaning, series_of, words_of
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_MARKS = re.compile(r"[-=]{1,3}>|[,;>→|]|(?<=\S)[-–](?=\S)| [-–] ")


def items_of(text: str) -> list[str]:
    """The machines or times of a list in one cell."""
    text = text.strip("()[]")
    items = [item.strip(" '") for item in _MARKS.split(text)]
    return text.split() if len(items) == 1 else items


def with_orders_as_routes(found: Survey) -> RawColumn | None:
    """The order and its times merged into a column of routes, if there is such an order."""
    order = next(filter(_lists_machines, found.columns), None)
    times = _times_for(found, order) if order else []
    if not order or not times:
        return None
    by_title = {column_of(replace(f, role="time"), n)[0].title: f for n, f in enumerate(times, 1)}
    machines = Directory(by_title, "machine")
    by_step = meaning(times[0].title) == "duration" or all(map(_is_step, times))
    items = (machine_label(item) for text in order.values[:50] for item in items_of(text))
    if not by_step and not any(map(machines.find, items)) and order.holds_routes:
        return None
    routes = []
    for row, text in enumerate(order.cells):
        try:
            steps = (
                _by_step(text, times, row)
                if by_step
                else _by_machine(text, by_title, machines, row)
            )
        except InputError as fault:
            raise found.place(row, order).error(f"{cite(text)} must name {fault}.") from None
        routes.append(", ".join(f"{quote(machine)}: {time}" for machine, time in steps))
    order.role = "route"
    for column in times:
        column.role = "time"
    merged = order.derived("route", routes, "Route")
    merged.absorbed += [each for column in times for each in (column, *column.absorbed)]
    return merged


def _lists_machines(column: RawColumn) -> bool:
    last_word = "".join(words_of(column.title)[-1:])
    says = column.meaning in ("route", "step", "machine") or last_word in ("order", "sequence")
    if not says or column.role in ("job", "options") or (column.chosen and column.role != "route"):
        return False
    lists = [items_of(text) for text in column.values[:50]]
    timed = any(re.search(r"[:(=]|\s\d", item) for items in lists for item in items)
    return not timed and any(len(items) > 1 for items in lists)


def _times_for(found: Survey, order: RawColumn) -> list[RawColumn]:
    """One column with a list of times in each cell, or else the columns of times."""
    others = [column for column in found.columns if column is not order and column.role != "job"]
    listed = [column for column in others if meaning(column.title) == "duration"]
    if len(listed) == 1 and all(map(is_amount, items_of("".join(listed[0].values[:1])))):
        return listed
    return with_role(others, "time")


def _is_step(column: RawColumn) -> bool:
    return series_of(column.title) in ("step", "duration")


def _by_step(text: str, times: list[RawColumn], row: int) -> list[tuple[str, str]]:
    given = [column for column in times if column.cells[row] not in NOTHING]
    lengths = [
        with_unit(time, column_of(column)[1])
        for column in given
        for time in (items_of(column.cells[row]) if len(times) == 1 else [column.cells[row]])
    ]
    machines = list(map(machine_label, items_of(text)))
    if len(machines) != len(lengths):
        raise InputError(f"as many machines as there are times, {len(lengths)}")
    return list(zip(machines, lengths, strict=True))


def _by_machine(
    text: str, times: dict[str, RawColumn], machines: Directory, row: int
) -> list[tuple[str, str]]:
    names = [machines.find(machine_label(item)) or "" for item in items_of(text)]
    if set(names) != {name for name, column in times.items() if column.cells[row] not in NOTHING}:
        raise InputError("just the machines that have a time in this row")
    return [(name, with_unit(times[name].cells[row], column_of(times[name])[1])) for name in names]
