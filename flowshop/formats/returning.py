"""An exported workbook that comes back, perhaps with progress typed into it.

The workbook carries its shop and its plan on a hidden sheet. Of the sheets that people see, only
the columns for progress are read.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import isclose
from typing import NamedTuple

from flowshop.formats.account import Remarks
from flowshop.formats.phrases import column_letter, size_of
from flowshop.formats.problem_json import dump_problem, load_problem
from flowshop.formats.reading import Reading
from flowshop.formats.sheet import Cells
from flowshop.formats.spelling.dates import is_date, read_date
from flowshop.formats.spelling.values import FLAGS, NOTHING, measure
from flowshop.formats.spelling.words import DONE, NOT_BEGUN, RUNNING
from flowshop.model.errors import InputError
from flowshop.model.given import Instant
from flowshop.model.numbers import Number, counted
from flowshop.model.operation import Actual
from flowshop.model.plan import Plan, Slot, moment_of
from flowshop.model.schedule import Visit
from flowshop.model.shop import Shop
from flowshop.model.text import cite, fold, listed

FORMAT = 1
PROGRESS_TITLES = ("Progress", "Started", "Finished", "Pieces done")

_LONGEST_CELL = 30_000
"""Below Excel's limit of 32,767 characters."""
_STATES = {
    fold(word).strip(): state
    for state, words in {"done": DONE, "running": RUNNING, "": NOT_BEGUN}.items()
    for word in words.split(",")
} | {word: "done" if is_yes else "" for word, is_yes in FLAGS.items()}

Entry = str | Instant | None


class _Typed(NamedTuple):
    entry: Entry
    place: str


def record_rows(shop: Shop, plan: Plan) -> Iterator[list[str]]:
    """The hidden sheet. The bars keep spaces at a piece's ends from being trimmed."""
    yield ["format", str(FORMAT)]
    texts = {
        "shop": json.dumps(json.loads(dump_problem(shop))),
        "plan": json.dumps(plan.operations()),
    }
    for kind, text in texts.items():
        for first in range(0, len(text), _LONGEST_CELL):
            yield [kind, f"|{text[first : first + _LONGEST_CELL]}|"]


def progress_entries(shop: Shop, visit: Visit) -> list[Entry]:
    """What stands under PROGRESS_TITLES when the workbook is made."""
    actual = shop.jobs[visit[0]].operations[visit[1]].actual
    if actual is None:
        return [None] * len(PROGRESS_TITLES)
    start = moment_of(shop, shop.timescale.plan_time(actual.start))
    if actual.end is None:
        return ["running", start, None, actual.done]
    end = moment_of(shop, shop.timescale.plan_time(actual.end, ending=True), ending=True)
    return ["done", start, end, actual.done]


def read_returning(record: Cells, sheets: Mapping[str, Cells], remarks: Remarks) -> Reading:
    shop, plan = _recorded(record)
    typed: dict[Visit, dict[str, _Typed]] = {}
    for name, cells in sheets.items():
        for visit, title, new in _changed_cells(shop, name, cells, remarks):
            known = typed.setdefault(visit, {}).setdefault(title, new)
            if known.entry != new.entry:
                raise InputError(f"{new.place} and {known.place} differ, but mean the same step.")
    remarks.summary.append(f"{size_of(shop)}, with their plan, from a workbook of flowshop")
    if typed:
        remarks.summary.append(f"new progress for {counted(len(typed), 'operation')}")
        shop = _with_progress(shop, plan, typed, remarks)
    remarks.notes.append(
        f"Of what is typed into this workbook, only the columns {listed(PROGRESS_TITLES)} are read."
    )
    return remarks.reading(shop, [], plan=plan)


def _recorded(record: Cells) -> tuple[Shop, Plan]:
    def text(kind: str) -> str:
        return "".join("".join(row[1:2])[1:-1] for row in record if row[:1] == [kind])

    version = "".join(record[0][1:2]) if record else ""
    if version.isdecimal() and version != str(FORMAT):
        raise InputError(f"The workbook is from a newer version of flowshop (format {version}).")
    try:
        return load_problem(text("shop")), Plan.from_operations(json.loads(text("plan")))
    except (ValueError, RecursionError):
        raise InputError(
            "The workbook's hidden sheet, which holds the shop and its plan, has been changed. "
            "Export the workbook again."
        ) from None


def _changed_cells(
    shop: Shop, sheet: str, cells: Cells, remarks: Remarks
) -> Iterator[tuple[Visit, str, _Typed]]:
    top = next((k for k, row in enumerate(cells) if {"Job", "Step"} <= set(row)), None)
    if top is None:
        if any(set(row) & set(PROGRESS_TITLES) for row in cells[:10]):
            raise InputError(f"Sheet {cite(sheet)} has progress, but no columns Job and Step.")
        return
    header = cells[top]
    columns = {title: header.index(title) for title in PROGRESS_TITLES if title in header}
    for number, row in enumerate(cells[top + 1 :] if columns else (), top + 2):
        texts = {title: row[column].strip() for title, column in columns.items() if row}
        visit = _visit(shop, row[header.index("Job")], row[header.index("Step")]) if row else None
        if visit is None:
            if any(texts.values()):
                raise InputError(f"Row {number} of sheet {cite(sheet)} names no job and step.")
            continue
        before = dict(zip(PROGRESS_TITLES, progress_entries(shop, visit), strict=True))
        for title, text in texts.items():
            place = f"{column_letter(columns[title])}{number} of sheet {cite(sheet)}"
            try:
                entry = _entry(shop, title, text, remarks)
            except InputError as error:
                raise InputError(f"Cell {place}: {error}") from None
            if not _is_same(entry, before[title]):
                yield visit, title, _Typed(entry, place)


def _is_same(entry: Entry, before: Entry) -> bool:
    """A workbook rounds a fraction, and gives a midnight back as its date."""
    if isinstance(entry, Number) and isinstance(before, Number):
        return isclose(entry, before, rel_tol=1e-12)
    return str(entry).removesuffix(" 00:00:00") == str(before).removesuffix(" 00:00:00")


def _visit(shop: Shop, name: str, step: str) -> Visit | None:
    job = shop.job_index.get(name)
    if job is None or not (step.isdecimal() and 1 <= int(step) <= len(shop.jobs[job].operations)):
        return None
    return job, int(step) - 1


def _entry(shop: Shop, title: str, text: str, remarks: Remarks) -> Entry:
    if text in NOTHING:
        return None
    if title == "Progress":
        if (state := _STATES.get(text.lower(), _STATES.get(fold(text)))) is None:
            raise InputError(f"{cite(text)} is neither done nor running.")
        return state or None
    if title != "Pieces done" and shop.calendar:
        if not is_date(text):
            raise InputError(f"{cite(text)} has no date. Write it like 2027-03-25 14:30.")
        return read_date(text, remarks.options.date_order, remarks.options)
    number, unit = measure(text, "point") or (None, None)
    if number is None or unit:
        raise InputError(f"{cite(text)} is not a plain number.")
    return number


def _with_progress(
    shop: Shop, plan: Plan, typed: Mapping[Visit, Mapping[str, _Typed]], remarks: Remarks
) -> Shop:
    """Now moves on to the latest moment that was typed."""
    jobs, slots, scale = list(shop.jobs), plan.slots_for(shop), shop.timescale
    now = scale.plan_time(shop.now)
    for (job, step), cells in typed.items():
        entries = dict(zip(PROGRESS_TITLES, progress_entries(shop, (job, step)), strict=True))
        entries |= {title: cell.entry for title, cell in cells.items()}
        if "Progress" in cells and entries["Progress"] != "done":
            taken_back = ("Finished",) if entries["Progress"] else PROGRESS_TITLES
            entries |= {title: None for title in taken_back if title not in cells}
        steps, slot = list(jobs[job].operations), slots[job][step]
        try:
            if slot is None:
                raise InputError("The workbook's plan does not have this step.")
            steps[step] = replace(steps[step], actual=_actual(shop, slot, *entries.values()))
        except InputError as error:
            raise InputError(f"Cell {next(iter(cells.values())).place}: {error}") from None
        jobs[job] = replace(jobs[job], operations=tuple(steps))
        for title in ("Started", "Finished"):
            if title in cells and not isinstance(moment := cells[title].entry, str | None):
                now = max(now, scale.plan_time(moment))
    if now > scale.plan_time(shop.now):
        shop = replace(shop, now=moment_of(shop, now))
        remarks.notes.append(f"Now is taken to be {shop.now}, the latest time that was typed.")
    return replace(shop, jobs=tuple(jobs))


def _actual(shop: Shop, slot: Slot, *entries: Entry) -> Actual | None:
    """A time that is not typed is the planned one."""
    if all(entry is None for entry in entries):
        return None
    start, end, done = (None if isinstance(entry, str) else entry for entry in entries[1:])
    if end is None and entries[0] == "done":
        end = slot.end
    time = shop.timescale.plan_time
    if start is None:
        start = end if end is not None and time(end, ending=True) < time(slot.start) else slot.start
    if end is not None and time(end, ending=True) < time(start):
        raise InputError(f"The step starts at {start}, after its end at {end}. Fill in both.")
    pieces = done if isinstance(done, Number) else None
    return Actual(machine=slot.machine, start=start, end=end, done=pieces)
