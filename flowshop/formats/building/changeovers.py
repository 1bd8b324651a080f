"""Changeover times as a matrix or as a list of From, To and Time.

The title says where they apply: "Changeovers" on every machine, or "Changeovers on Saw, Drill".
"Job changeovers" and "Family changeovers" also say what the labels are. A row labelled "Start"
gives the changeovers before a machine's first job, and "never" forbids a pair.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from flowshop.formats.building.values import Conventions
from flowshop.formats.limits import MAX_CHANGEOVERS, check_limit
from flowshop.formats.sheet import Cells, Sheet, SheetTable, table_of
from flowshop.formats.spelling.names import (
    FIRST,
    Directory,
    clean,
    read_name,
    split_list,
)
from flowshop.formats.spelling.values import NOTHING, split_unit
from flowshop.formats.spelling.vocabulary import (
    changeover_columns,
    is_changeover_title,
    meaning,
    words_of,
)
from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import NEVER, Changeover, Machine
from flowshop.model.text import cite, fold

_ON = re.compile(r"(?:\s(?:on|for|at|auf|an|für|sur|en)\s|:)\s*(.+)", re.IGNORECASE | re.DOTALL)
_STARTS = (
    "start",
    "first",
    "initial",
    "idle",
    "empty",
    "none",
    "begin",
    "anfang",
    "debut",
    "inicio",
)
_NEVER = ("never", "forbidden", "not allowed", "impossible", "no", "inf", "∞", "nie", "verboten")

_Found = dict[tuple[str, str], dict[str, dict[str, Changeover]]]
"""Changeovers by machine ("" for all) and by the Machine's field that takes them. First
changeovers are one row, named ""."""
_Cell = tuple[int, int]
_Entry = tuple[str, _Cell, _Cell, _Cell]
"""The text that names the machines, and the cells of the two labels and of the time."""


def matrices_in(text: str) -> list[SheetTable]:
    """The matrices of pasted text, which blank lines or titles set apart."""
    if not text:
        return []
    from flowshop.formats.cells.splitting import split_cells  # The page starts without it.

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


def _entries(table: SheetTable) -> Iterator[_Entry]:
    header = table.rows[0]
    if columns := changeover_columns(header):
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


def _text(table: SheetTable, cell: _Cell) -> str:
    row = table.rows[cell[0]]
    return row[cell[1]] if cell[1] < len(row) else ""


def with_changeovers(
    machines: Mapping[str, Machine],
    jobs: Sequence[Job],
    tables: Sequence[SheetTable],
    scale: Conventions,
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
        for kind in (*directories, "first_setups"):
            merged: dict[str, dict[str, Changeover]] = {}
            for setups in (found.get(("", kind)), found.get((name, kind))):
                for before, row in (setups or {}).items():
                    merged.setdefault(before, {}).update(row)
                    size += len(row) + 1
            check_limit(size, MAX_CHANGEOVERS, "changeover pairs over all its machines")
            fields[kind] = merged
        if machine.outside and not any((name, kind) in found for kind in fields):
            continue  # Changeovers for all machines are for those in the shop.
        result[name] = replace(
            machine,
            setups=fields["setups"],
            family_setups=fields["family_setups"],
            first_setups=fields["first_setups"].get("", {}),
        )
    return result


def _collect(
    table: SheetTable,
    found: _Found,
    directories: Mapping[str, Directory],
    machines: Directory,
    scale: Conventions,
) -> None:
    entries = list(_entries(table))
    labels = {_text(table, cell): cell for entry in entries for cell in entry[1:3]}
    labels.pop("", None)
    title, unit = _title_and_unit(table)
    afters = {_text(table, entry[2]) for entry in entries}
    starts = {text for text in labels.keys() - afters if _is_start(text, title, directories)}
    labels = {text: cell for text, cell in labels.items() if text not in starts}
    if starts and all(_text(table, entry[1]) in starts for entry in entries):
        kind, known = "first_setups", list(directories.values())
    else:
        kind = _kind(title, labels, directories, table)
        known = [directories[kind]]
    names = {t: next(filter(None, (each.find(t) for each in known)), read_name(t)) for t in labels}
    names |= dict.fromkeys(starts, "")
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
                field = "first_setups" if first in starts else kind
                row = found.setdefault((machine, field), {}).setdefault(names[first], {})
                if text in NOTHING or (first == second and text.lower() == "x"):
                    continue
                time: Changeover = NEVER if text.lower() in _NEVER else scale.time(text, unit)
                if row.setdefault(names[second], time) != time:
                    raise InputError(f"From {cite(first)} to {cite(second)} has two changeovers.")
    except InputError as error:
        raise table.place(*cell).error(error, "changeovers") from None


def _is_start(label: str, title: str, directories: Mapping[str, Directory]) -> bool:
    """A matrix of families may list one that no job has, so there only FIRST will do."""
    is_taken = _says_families(title) or any(each.find(label) for each in directories.values())
    return label == FIRST or (fold(label).strip("()") in _STARTS and not is_taken)


def _says_families(title: str) -> bool:
    return title.lower().startswith("famil")


def _title_and_unit(table: SheetTable) -> tuple[str, str | None]:
    """The title may stand above the table or in its corner, or be the name of its sheet."""
    header = table.rows[0]
    corner = header[0] if is_changeover_title(header[0]) else ""
    title, unit = split_unit(table.title or corner or table.sheet.name)
    columns = changeover_columns(header)
    return title, unit or split_unit(header[columns["time"] if columns else 0])[1]


def _in_corner(table: SheetTable, machines: Directory) -> list[str]:
    header = table.rows[0]
    is_label = changeover_columns(header) or len(header) < table.width
    return [name] if not is_label and (name := machines.find(header[0])) else []


def _kind(
    title: str, labels: Mapping[str, _Cell], directories: Mapping[str, Directory], table: SheetTable
) -> str:
    """Whether the labels are jobs or families, as the name of the Machine's field."""
    said = meaning(next(iter(words_of(title)), ""))
    strangers = [text for text in labels if not directories["setups"].find(text)]
    families = [text for text in labels if directories["family_setups"].find(text)]
    if _says_families(title):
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
        general = names_all(text) or (about_labels and '"' not in text and "," not in text)
        return [] if general else machines.find_all(text)
    words = re.findall(r"[^\W_]+", title[:200])
    words = [word for word in words if meaning(word) not in ("setup", "family", "job")]
    phrases = (" ".join(words[i : i + n]) for n in (3, 2, 1) for i in range(len(words) - n + 1))
    return list(dict.fromkeys(filter(None, map(machines.find, [title, *phrases]))))


def names_all(text: str) -> bool:
    """Whether the text is like "all machines"."""
    return text[:1] != '"' and words_of(text)[:1] in (["all"], ["every"], ["alle"])
