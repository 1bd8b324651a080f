"""Changeover times as a matrix or as a list of From, To and Time, both ways.

The title says where they apply: "Changeovers" on every machine, or "Changeovers on Saw, Drill".
"Job changeovers" and "Family changeovers" also say what the labels are.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from flowshop.formats.limits import MAX_CHANGEOVERS, check_limit
from flowshop.formats.names import (
    Directory,
    case_twins,
    clean,
    quote,
    read_name,
    spell_name,
    split_list,
)
from flowshop.formats.scale import Scale
from flowshop.formats.splitting import join_cells, split_cells
from flowshop.formats.table import Cells, Sheet, Table, table_of
from flowshop.formats.values import NOTHING, UNITS, spell_number, split_unit
from flowshop.formats.vocabulary import is_changeover_title, meaning, words_of
from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import Changeover, Machine, Setups
from flowshop.model.numbers import Number
from flowshop.model.shop import Shop
from flowshop.model.text import cite

_FROM = ("from", "before", "previous", "von", "de", "da", "van")
_TO = ("to", "after", "next", "nach", "a", "vers", "naar", "para")
_ON = re.compile(r"(?:\s(?:on|for|at|auf|an|für|sur|en)\s|:)\s*(.+)", re.IGNORECASE | re.DOTALL)
_CORNER = "From \\ to"

_Found = dict[tuple[str, str], dict[str, dict[str, Number]]]
"""Changeovers by machine ("" for all) and by the Machine's field that takes them."""
_Cell = tuple[int, int]
_Entry = tuple[str, _Cell, _Cell, _Cell]
"""The text that names the machines, and the cells of the two labels and of the time."""


def matrices_in(text: str) -> list[Table]:
    """The matrices of pasted text, which blank lines or titles set apart."""
    sheet = Sheet(split_cells(text))
    blocks: list[tuple[str, Cells, list[int]]] = [("", [], [])]
    for number, cells in enumerate(sheet.cells):
        row = list(map(clean, cells))
        is_title = bool(row) and is_changeover_title(row[0])
        if is_title or (not any(row) and blocks[-1][1]):
            blocks.append((row[0] if is_title and not any(row[1:]) else "", [], []))
        if any(row[1:] if is_title else row):
            blocks[-1][1].append(row)
            blocks[-1][2].append(number)
    return [table_of(sheet, rows, numbers, title) for title, rows, numbers in blocks if rows]


def list_columns(header: Sequence[str]) -> dict[str, int] | None:
    """The columns of a list with one changeover a row, if `header` is that of one."""
    kinds: dict[str, int] = {}
    for index, text in enumerate(header[:6]):
        word, kind = next(iter(words_of(text)), ""), meaning(text)
        if word in _FROM or word in _TO:
            kinds.setdefault("from" if word in _FROM else "to", index if text != _CORNER else -1)
        elif kind in ("duration", "setup", "machine"):
            kinds["machine" if kind == "machine" else "time"] = index
    return kinds if {"from", "to", "time"} <= kinds.keys() and kinds["from"] >= 0 else None


def _entries(table: Table) -> Iterator[_Entry]:
    header = table.rows[0]
    if columns := list_columns(header):
        for number in range(1, len(table.rows)):
            where = _text(table, (number, columns["machine"])) if "machine" in columns else ""
            before, after, time = ((number, columns[key]) for key in ("from", "to", "time"))
            yield where, before, after, time
        return
    # A header without a corner cell is one short.
    shift = int(bool(header[0]) and all(len(row) == len(header) + 1 for row in table.rows[1:]))
    if len(table.rows) == 1:
        raise table.place(0, 0).error("The changeovers need labels above and beside their times.")
    backwards = words_of(header[0]) == ["to", "from"]
    for number, row in enumerate(table.rows[1:], 1):
        if any(header[len(row) - shift :]):
            raise table.place(number, len(row)).error("A changeover is missing. Write 0 for none.")
        for index in range(1, len(row)):
            beside, above = (number, 0), (0, index - shift)
            yield "", *((above, beside) if backwards else (beside, above)), (number, index)


def _text(table: Table, cell: _Cell) -> str:
    row = table.rows[cell[0]]
    return row[cell[1]] if cell[1] < len(row) else ""


def with_changeovers(
    machines: Mapping[str, Machine], jobs: Sequence[Job], tables: Sequence[Table], scale: Scale
) -> dict[str, Machine]:
    """The machines with the changeovers of the tables added.

    A table for named machines overrides one for all; two tables for the same pair must agree.
    """
    result = dict(machines)
    if not tables:
        return result
    directories = {
        "setups": Directory({job.name for job in jobs}, "job"),
        "family_setups": Directory({job.family for job in jobs if job.family}, "family"),
    }
    found: _Found = {}
    machine_names = Directory(machines, "machine")
    for table in tables:
        _collect(table, found, directories, machine_names, scale)
    size = 0
    for name, machine in machines.items():
        fields = {}
        for kind in directories:
            merged: dict[str, dict[str, Number]] = {}
            for setups in (getattr(machine, kind), found.get(("", kind)), found.get((name, kind))):
                for before, row in (setups or {}).items():
                    merged.setdefault(before, {}).update(row)
                    size += len(row) + 1
            check_limit(size, MAX_CHANGEOVERS, "changeover pairs over all its machines")
            fields[kind] = merged
        result[name] = replace(
            machine, setups=fields["setups"], family_setups=fields["family_setups"]
        )
    return result


def _collect(
    table: Table,
    found: _Found,
    directories: Mapping[str, Directory],
    machines: Directory,
    scale: Scale,
) -> None:
    entries = list(_entries(table))
    labels = {_text(table, cell): cell for entry in entries for cell in entry[1:3]}
    labels.pop("", None)
    title, unit = _title_and_unit(table)
    kind = _kind(title, labels, directories, table)
    names = {text: directories[kind].find(text) or read_name(text) for text in labels}
    cell = (0, 0)
    try:
        targets = {"": _machines_named(title, machines) or _in_corner(table, machines)}
        for where, before, after, cell in entries:
            if where not in targets:
                targets[where] = machines.find_all(where)
            first, second, text = _text(table, before), _text(table, after), _text(table, cell)
            if text not in NOTHING and not (first and second):
                raise InputError("This changeover has no label to say from what, or to what.")
            for machine in (targets[where] or [""]) if first else ():
                row = found.setdefault((machine, kind), {}).setdefault(names[first], {})
                if text in NOTHING or (first == second and text.lower() == "x"):
                    continue
                time = scale.time(text, unit)
                if row.setdefault(names[second], time) != time:
                    raise InputError(f"From {cite(first)} to {cite(second)} has two changeovers.")
    except InputError as error:
        raise table.place(*cell).error(error, "changeovers") from None


def _title_and_unit(table: Table) -> tuple[str, str | None]:
    """The title may stand above the table or in its corner, or be the name of its sheet."""
    header = table.rows[0]
    corner = header[0] if is_changeover_title(header[0]) else ""
    title, unit = split_unit(table.title or corner or table.sheet.name)
    columns = list_columns(header)
    return title, unit or split_unit(header[columns["time"] if columns else 0])[1]


def _in_corner(table: Table, machines: Directory) -> list[str]:
    header = table.rows[0]
    is_label = list_columns(header) or len(header) < table.width
    return [name] if not is_label and (name := machines.find(header[0])) else []


def _kind(
    title: str, labels: Mapping[str, _Cell], directories: Mapping[str, Directory], table: Table
) -> str:
    """Whether the labels are jobs or families, as the name of the Machine's field."""
    said = meaning(next(iter(words_of(title)), ""))
    strangers = [text for text in labels if not directories["setups"].find(text)]
    families = [text for text in labels if directories["family_setups"].find(text)]
    if said == "family" and title.lower().startswith("famil"):
        return "family_setups"
    if said != "job" and families and (strangers or len(families) == len(labels)):
        return "family_setups"
    if strangers:
        what = "job" if said == "job" else "job or family"
        raise table.place(*labels[strangers[0]]).error(
            f"No {what} is named {cite(strangers[0])}.", "changeovers"
        )
    return "setups"


def _machines_named(title: str, machines: Directory) -> list[str]:
    """The machines that a title names; none stands for all."""
    if is_changeover_title(title) and (found := _ON.search(title)):
        text = found[1].strip().removesuffix(":")
        if whole := machines.find(text) or machines.find(re.sub(r"(?i)^(the|machine) ", "", text)):
            return [whole] if len(split_list(text)) == 1 else machines.find_all(text)
        about_labels = any(meaning(word) in ("family", "job") for word in words_of(text))
        general = _is_all(text) or (about_labels and '"' not in text and "," not in text)
        return [] if general else machines.find_all(text)
    words = re.findall(r"[^\W_]+", title[:200])
    words = [word for word in words if meaning(word) not in ("setup", "family", "job")]
    phrases = (" ".join(words[i : i + n]) for n in (3, 2, 1) for i in range(len(words) - n + 1))
    return list(dict.fromkeys(filter(None, map(machines.find, [title, *phrases]))))


def spell_changeovers(shop: Shop) -> str:
    """The shop's changeovers as text that `matrices_in` reads back."""
    blocks = []
    families = {job.family for job in shop.jobs if job.family}
    for word, kind in (("Family", "family_setups"), ("Job", "setups")):
        sharing: dict[str, list[str]] = {}
        for machine in shop.machines:
            if setups := getattr(machine, kind):
                text = join_cells(_matrix_cells(setups, families))
                sharing.setdefault(text, []).append(machine.name)
        for text, names in sharing.items():
            plain = (name if _is_plain(name) else quote(name) for name in names)
            where = "" if len(names) == len(shop.machines) else f" on {', '.join(plain)}"
            blocks.append(join_cells([[f"{word} changeovers{where}"]]) + text)
    return "\n".join(blocks)


def _spell(time: Changeover) -> str:
    return time if isinstance(time, str) else spell_number(time)


def _is_plain(name: str) -> bool:
    return (
        name.isalnum() and name == clean(name) and not _is_all(name) and name.lower() not in UNITS
    )


def _is_all(text: str) -> bool:
    return text[:1] != '"' and words_of(text)[:1] in (["all"], ["every"], ["alle"])


def _matrix_cells(setups: Setups, families: set[str]) -> Cells:
    afters = dict.fromkeys(after for row in setups.values() for after in row)
    columns = [
        *(name for name in setups if name in afters),
        *(n for n in afters if n not in setups),
    ]
    twins = case_twins([*setups, *columns, *families])
    label = {n: quote(n) if n in twins else spell_name(n) for n in [*setups, *columns]}
    listed = sum(map(len, setups.values()))
    if columns and len(setups) * len(columns) <= 4 * listed + 100:
        return [[_CORNER, *(label[name] for name in columns)]] + [
            [label[before], *(_spell(row[n]) if n in row else "-" for n in columns)]
            for before, row in setups.items()
        ]
    cells = [["From", "To", "Time"]]
    for before, row in setups.items():
        pairs = [[label[after], _spell(time)] for after, time in row.items()]
        cells += ([label[before], *pair] for pair in pairs or [["", "-"]])
    return cells
