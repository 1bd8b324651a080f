"""A program's data as sheets: lists of rows, names with their times, and records, nested or not."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from flowshop.formats.cells.literals import Key, Program, Value
from flowshop.formats.limits import MAX_CELLS, MAX_TABLES, check_limit
from flowshop.formats.phrases import spans
from flowshop.formats.sheet import Cells, Sheet
from flowshop.formats.spelling.names import check_text
from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import (
    PAIR_TITLES,
    SETTING,
    meaning,
    names_machine,
    words_of,
)
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_Names = dict[Key, Value]
_Record = dict[str, str]

_JOB_DETAILS = ("due", "release", "weight", "priority", "quantity", "family", "deadline")
_WRAPPING = ("data", "instance", "problem", "input")


def program_sheets(program: Program) -> list[Sheet]:
    """A sheet for each table. Single values stand above the first."""
    variables = {name: value for name, value in _variables(program.values).items() if value}
    check_limit(len(variables), MAX_TABLES, "named values")
    singles = {name: value for name, value in variables.items() if isinstance(value, str)}
    flat = {name: value for name, value in variables.items() if _is_flat(value)}
    lists = {name: _texts(value) for name, value in flat.items() if not isinstance(value, dict)}
    nested = {n: value for n, value in variables.items() if n not in singles and n not in flat}
    # Beside a table, names with single values are details of its jobs, or of no use.
    idle = [
        n
        for n, value in flat.items()
        if n not in lists and nested and _said(n) not in _JOB_DETAILS and not _has_tuple_keys(value)
    ]
    tables = {
        n: rows
        for n, value in (nested | flat).items()
        if n not in (*lists, *idle) and (rows := _table(value, n))
    }
    if nested:
        _attach(lists, tables, variables)
    elif lists:
        tables, lists = {"": _side_by_side(lists), **tables}, {}
    if not tables:
        code = f" The code in {spans('line', program.code)} is never run." if program.code else ""
        raise InputError(f"The text holds no list or table of times.{code}")
    above = [
        [f"{n}: {v}" if SETTING.match(f"{n}:") and not is_amount(v) else f"{n} = {v}"]
        for n, v in singles.items()
    ]
    unread = [f"the values of {cite(name)}" for name in (*lists, *idle)]
    unread += [f"the code in {spans('line', program.code)}"] if program.code else []
    (name, rows), *others = tables.items()
    comments = sorted(set(program.comments))
    first = Sheet(
        [*above, *rows],
        name,
        cite(name),
        separator=None,
        from_code=True,
        comments=comments,
        unread=unread,
    )
    return [
        first,
        *(Sheet(rows, name, cite(name), separator=None, from_code=True) for name, rows in others),
    ]


def _depth(value: Value) -> int:
    if isinstance(value, str):
        return 0
    items = value.values() if isinstance(value, dict) else value
    return 1 + max((_depth(item) for item in items if not isinstance(item, str)), default=0)


def _is_flat(value: Value) -> bool:
    items = value.values() if isinstance(value, dict) else value
    return not isinstance(value, str) and all(isinstance(item, str) for item in items)


def _text(value: Value | tuple[str, ...]) -> str:
    if isinstance(value, str):
        return check_text(value)
    if isinstance(value, dict):
        return ", ".join(f"{_text(key)}: {_text(item)}" for key, item in value.items())
    return ", ".join(_text(each) if isinstance(each, str) else f"({_text(each)})" for each in value)


def _texts(values: Value) -> list[str]:
    return [_text(value) for value in values]


def _said(key: Key) -> str | None:
    """What a name such as `duration_matrix` or `machine_ids` stands for."""
    words = words_of(key) if isinstance(key, str) and len(key) > 1 else []
    kinds = [meaning(word) or meaning(word.removesuffix("s")) for word in words if len(word) > 1]
    whole = meaning(str(key)) if words else None
    return whole or next(
        (kind for kind in ("duration", "machine", *_JOB_DETAILS, "job") if kind in kinds), None
    )


def _variables(values: _Names) -> dict[str, Value]:
    """An object of several kinds of data stands for its fields, and jobs' routes for one table."""
    variables: dict[str, Value] = {}
    for name, value in values.items():
        if isinstance(value, dict) and _is_namespace(value):
            variables |= {
                (f"{name} {key}" if key in variables else key): each
                for key, each in _variables(value).items()
            }
        else:
            variables[_text(name)] = value
    routes = {n: v for n, v in variables.items() if _is_route(v) and n and not _said(n)}
    if len(routes) > 1:
        return {n: v for n, v in variables.items() if n not in routes} | {
            "routes": dict(routes.items())
        }
    return variables


def _is_namespace(value: _Names) -> bool:
    if _is_flat(value):
        return False
    kinds = [_said(key) for key in value if not str(key)[-1:].isdigit()]
    mixed = len({isinstance(each, str) for each in value.values()}) > 1
    wraps = len(value) == 1 and next(iter(value)) in _WRAPPING
    return (
        mixed
        or wraps
        or any(
            kind in ("job", "machine", "duration", "route")
            for kind in kinds
            if len(set(kinds)) > 1 or len(value) == 1
        )
    )


def _is_route(value: Value) -> bool:
    return (
        isinstance(value, list)
        and bool(value)
        and all(isinstance(s, tuple) and len(s) == 2 for s in value)
    )


def _side_by_side(lists: dict[str, list[str]]) -> Cells:
    """Flat lists are columns if their names are headings, and otherwise rows."""
    rows = [[name, *texts] if name else texts for name, texts in lists.items()]
    are_symbols = "p" in lists and lists.keys() <= set("prdw")
    if not (are_symbols or any(map(_said, lists))) or len(set(map(len, rows))) > 1:
        return rows
    return [list(row) for row in zip(*rows, strict=True)]


def _attach(
    lists: dict[str, list[str]], tables: dict[str, Cells], variables: dict[str, Value]
) -> None:
    """Moves the lists of names to the tables' edges, and those of details into one more table."""
    matrices = [rows for name, rows in tables.items() if _is_matrix(variables[name])]
    main = next((variables[name] for name in tables if _depth(variables[name]) > 1), ())
    height, width = len(main), len(matrices[0][0]) if matrices else 0
    names = [_text(key) for key in main] if isinstance(main, dict) else []
    labels = {
        _said(name): name
        for name, texts in lists.items()
        if matrices and len(texts) in (height, width)
    }
    jobs, machines = (
        lists.pop(labels[kind]) if kind in labels else [] for kind in ("job", "machine")
    )
    if jobs or machines:
        is_flipped = len(jobs) not in (0, height) or len(machines) not in (0, width)
        down, across = (machines, jobs) if is_flipped else (jobs, machines)
        corner = "Machine" if is_flipped else "Job name"
        for rows in matrices:
            sides = [corner, *(down or map(str, range(1, len(rows) + 1)))]
            header = across or [str(n + 1) for n in range(len(rows[0]))]
            rows[:] = [
                [side, *row]
                for side, row in zip([*sides, *[""] * len(rows)], [header, *rows], strict=False)
            ]
    details = [
        n
        for n, texts in lists.items()
        if _said(n) in _JOB_DETAILS and len(texts) in (height, width)
    ]
    if details := [name for name in details if len(lists[name]) == len(lists[details[0]])]:
        numbers = [str(n + 1) for n in range(len(lists[details[0]]))]
        rows_of = zip(jobs or names or numbers, *map(lists.pop, details), strict=False)
        tables[", ".join(details)] = [["Job", *details], *map(list, rows_of)]


def _is_matrix(value: Value) -> bool:
    return isinstance(value, list | tuple) and all(
        _is_flat(row) and not isinstance(row, dict) for row in value
    )


def _has_tuple_keys(value: Value) -> bool:
    return isinstance(value, dict) and any(isinstance(key, tuple) for key in value)


def _table(value: Value, name: str) -> Cells:
    if isinstance(value, dict) and _has_tuple_keys(value):
        return _cells([_keyed_step(key, each) for key, each in value.items()])
    if isinstance(value, dict) and _is_flat(value):
        rows = [[_text(key), _text(each)] for key, each in value.items()]
        return [["Job", name or "Time"], *rows] if rows else []
    if _is_matrix(value):
        return list(map(_texts, value))
    entries = list(_entries(value))
    if all(_is_flat(each) and not isinstance(each, dict) for _, each in entries):
        return [[key, *_texts(each)] for key, each in entries]
    are_records = all(isinstance(each, dict) and _is_flat(each) for _, each in entries)
    if are_records and not _orders_differ(entries):
        return _cells([({"": key} if key else {}) | _record(each) for key, each in entries])
    return _cells(
        [row for number, entry in enumerate(entries, 1) for row in _job_rows(*entry, number)]
    )


def _entries(value: Value) -> Iterator[tuple[str, Value]]:
    """Each job with its name, if it has one: as a key, or as the first item of its list."""
    if isinstance(value, dict):
        yield from ((_text(key), each) for key, each in value.items())
        return
    for each in value:
        if (
            isinstance(each, list | tuple)
            and each[1:]
            and isinstance(each[0], str)
            and not _is_flat(each)
        ):
            yield each[0], each[1] if len(each) == 2 else each[1:]
        else:
            yield "", [each] if isinstance(each, str) else each


def _orders_differ(entries: Sequence[tuple[str, Value]]) -> bool:
    """Whether the keys are machines that the jobs list in orders of their own."""
    orders = {tuple(each) for _, each in entries if isinstance(each, dict)}
    longest_first = sorted(orders, key=len, reverse=True)
    all_keys = dict.fromkeys(key for keys in longest_first for key in keys)
    if any(map(_said_exactly, all_keys)):
        return False
    position = {key: place for place, key in enumerate(all_keys)}
    return any(list(keys) != sorted(keys, key=position.__getitem__) for keys in orders)


def _said_exactly(key: Key) -> bool:
    return isinstance(key, str) and len(key) > 1 and bool(meaning(key))


def _record(value: Value) -> _Record:
    return (
        {_text(key): _text(each) for key, each in value.items()} if isinstance(value, dict) else {}
    )


def _cells(records: list[_Record]) -> Cells:
    header = list(dict.fromkeys(key for record in records for key in record))
    check_limit(len(header) * len(records), MAX_CELLS, "cells")
    return (
        [header, *([record.get(key, "") for key in header] for record in records)] if header else []
    )


def _keyed_step(key: Key, value: Value) -> _Record:
    """From {(job, machine): time}, {(job, step, machine): time} or {(job, step): pair}."""
    parts = [key] if isinstance(key, str) else list(key)
    if len(parts) == 2 and names_machine(parts[0]):
        parts.reverse()
    titles = (
        ("Job", "Machine")
        if isinstance(value, str) and len(parts) == 2
        else ("Job", "Step", "Machine")
    )
    record = dict(zip(titles, parts, strict=False)) | {
        f"Key {n}": t for n, t in enumerate(parts[3:], 4)
    }
    return record | ({"Time": value} if isinstance(value, str) else _plain_option(value))


def _job_rows(name: str, job: Value, number: int) -> Iterator[_Record]:
    """A row for each machine of each step. What the job says of itself stands in all of them."""
    own, steps = _own_and_inner(job)
    if name or not any(meaning(key) in ("job", "id") for key in own):
        own = {"Job": name or str(number), **own}
    if not steps:
        yield own
    for position, step in enumerate(steps, 1):
        for option in _options(step):
            is_numbered = any(
                meaning(key) == "step" and is_amount(text) for key, text in option.items()
            )
            option = {
                f"Operation {key}" if key in own or meaning(key) in ("job", "id") else key: text
                for key, text in option.items()
            }
            yield own | ({} if is_numbered else {"Step": str(position)}) | option


def _own_and_inner(value: Value) -> tuple[_Record, Sequence[Value]]:
    """What a job or a step says of itself, and the list of its steps or of its machines."""
    if not isinstance(value, dict):
        return {}, [value] if isinstance(value, str) else value
    if not any(map(_said, value)):
        return {}, [
            {"Machine": _text(k), "Time": each} if isinstance(each, str) else each
            for k, each in value.items()
        ]
    nested = {key: each for key, each in value.items() if not isinstance(each, str) and each}
    lists = {
        _said(key): key
        for key, each in nested.items()
        if _is_flat(each) and not isinstance(each, dict)
    }

    def holds_steps(key: Key, each: Value) -> bool:
        return not _is_flat(each) or (isinstance(each, dict) and _said(key) != "ignore")

    inner = next((key for key, each in nested.items() if holds_steps(key, each)), None)
    machines = next(
        (lists[kind] for kind in ("machine", "options", "route") if kind in lists), None
    )
    taken, steps = [], list[Value]()
    if inner is not None:
        found = nested[inner]
        steps = list(_own_and_inner(found)[1] if isinstance(found, dict) else found)
        taken = [inner] if steps else []
    elif "duration" in lists:
        times = _texts(nested[lists["duration"]])
        names = _texts(nested[machines]) if machines else [f"M{n + 1}" for n in range(len(times))]
        taken = [lists["duration"], *filter(None, [machines])]
        steps = [
            {"Machine": name, "Time": time}
            for name, time in zip_longest(names, times, fillvalue="")
        ]
    own = {_text(key): _text(each) for key, each in value.items() if key not in taken}
    return own, steps


def _options(step: Value) -> list[_Record]:
    if isinstance(step, str) or (_is_flat(step) and not isinstance(step, dict)):
        return [_plain_option(step)]
    own, inner = _own_and_inner(step)
    if inner:
        return [own | _plain_option(option) for option in inner]

    def title(key: str) -> str:
        is_list = isinstance(step, dict) and not isinstance(step.get(key, ""), str)
        return "Eligible machines" if is_list and _said(key) == "machine" else key

    return [{title(key): text for key, text in own.items()}]


def _plain_option(value: Value) -> _Record:
    if isinstance(value, dict):
        return _record(value)
    if isinstance(value, str):
        return {"Time": value}
    texts = _texts(value)
    if len(texts) == 2 or isinstance(value, tuple):
        titles = [*PAIR_TITLES, *(f"Item {n + 1}" for n in range(2, len(texts)))]
        return dict(zip(titles, texts, strict=False))
    return {f"M{n + 1}": text for n, text in enumerate(texts)}
