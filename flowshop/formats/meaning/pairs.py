"""Finds the columns that name a machine in each cell, and the column of times for each."""

import re
from collections.abc import Sequence
from itertools import groupby

from flowshop.formats.meaning.columns import RawColumn, undecided, with_role
from flowshop.formats.meaning.rows import counts_up, is_order
from flowshop.formats.phrases import some
from flowshop.formats.reading import Remarks
from flowshop.formats.spelling.vocabulary import names_machine, series_of
from flowshop.model.errors import InputError

_Pairs = list[tuple[RawColumn, RawColumn]]


def find_pairs(fields: Sequence[RawColumn], headed: bool, remarks: Remarks) -> None:
    if remarks.options.layout == "times":
        return
    free = undecided(fields)
    pairs = _by_headings(fields, remarks) or _operations(free, headed, remarks)
    for machine, time in pairs or _alternating(free, headed, remarks):
        machine.role, time.role = "machine", "duration"
    if not remarks.options.decimal:
        _pairs_in_cells([f for f in undecided(fields) if "," in "".join(f.values[:1])], remarks)


def _pairs_in_cells(free: list[RawColumn], remarks: Remarks) -> None:
    """Cells such as "2,15" are a machine and a time if each row has every machine once."""
    rows = zip(*(field.cells for field in free), strict=True)
    paired = all(re.fullmatch(r"\d+, ?\d+", text) for field in free for text in field.values)
    if not paired or sum(len(field.cells) for field in free) < 6:
        return
    if all(is_order([text.partition(",")[0] for text in row]) for row in rows):
        for field in free:
            field.role, field.cells = "route", [f"({text})" for text in field.cells]
        if remarks.options.layout != "pairs":
            _ask_if_pairs(remarks)


def _by_headings(fields: Sequence[RawColumn], remarks: Remarks) -> _Pairs:
    free = undecided(fields)
    times = with_role(fields, "duration") or [
        f for f in free if "duration" in (f.meaning, series_of(f.title)) and f.is_numeric
    ]
    machines = with_role(fields, "machine") or _machine_fields(free, len(times))
    named = len(machines) == 1 and (machines[0].meaning == "machine" or machines[0].chosen)
    if named and not times and machines[0] is not fields[0]:
        # The times have a heading that we do not know.
        times = [f for f in free if f.meaning is None and f.is_numeric and f is not fields[0]]
    if named and len(times) > 1:
        raise InputError(
            f"{some([field.label for field in times])} could each be the time of an operation. "
            "Give one of them the role duration."
        )
    if len(machines) != len(times):
        return []
    terse = [f for f in machines if len(f.title) <= 3 and f.is_numeric and not f.chosen]
    if len(terse) > 1 and remarks.options.layout != "pairs":
        # M1, T1, M2, T2 could be four machines. Machines' numbers are small.
        small = {str(number) for number in range(2 * len(machines) + 1)}
        if not all(small.issuperset(field.values) for field in terse):
            return []
        _ask_if_pairs(remarks)
    return list(zip(machines, times, strict=True))


def _ask_if_pairs(remarks: Remarks) -> None:
    remarks.ask(
        "Every other number could be a machine's. Are the rows machine-time pairs, or times?",
        {"pairs": {"layout": "pairs"}, "times": {"layout": "times"}},
    )


def _machine_fields(free: list[RawColumn], times: int) -> list[RawColumn]:
    """Headed "Machine", or "Machine 1" and so on; without those, an operation is its machine."""
    named = [field for field in free if field.meaning == "machine"]
    steps = [field for field in free if field.meaning == "step"]
    if times > 1:
        machines = [f for f in free if "machine" in (f.meaning, series_of(f.title)) and f.values]
        return machines or [f for f in free if "step" in (f.meaning, series_of(f.title))]
    # Of "Machine no." and "Machine", the names read better.
    return sorted(named or steps, key=lambda field: field.is_numeric)[:1]


def _operations(free: list[RawColumn], headed: bool, remarks: Remarks) -> _Pairs:
    """Rows of job, perhaps step, machine and time: the jobs repeat, but not on one machine."""
    if len(free) not in (3, 4) or free[0].is_distinct or not free[-1].is_numeric:
        return []
    words = [field for field in free[1:-1] if not field.is_numeric and not field.is_distinct]
    if headed and (not words or any(names_machine(f.title) for f in free if f.is_numeric)):
        return []
    job, machine = free[0], words[0] if words else free[-2]
    if len(set(zip(job.cells, machine.cells, strict=True))) < len(job.cells) and not words:
        return []
    if not words:
        runs = [(name, len(list(rows))) for name, rows in groupby(job.cells)]
        numbered = counts_up(sorted(set(machine.cells), key=lambda text: (len(text), text)))
        if not numbered or len(runs) < 2 or min(length for _, length in runs) < 2:
            return []
        if remarks.options.layout != "pairs":
            remarks.ask(
                "The first column repeats. Is each row one operation, or a job's times?",
                {"job, machine and time": {"layout": "pairs"}, "times": {"layout": "times"}},
            )
    return [(machine, free[-1])]


def _alternating(free: list[RawColumn], headed: bool, remarks: Remarks) -> _Pairs:
    """Pairs that only their cells give away: Saw 5 Drill 2, or 0 5 1 2."""
    free = [field for field in free if field.meaning not in ("job", "id")]
    machines, times = free[len(free) % 2 :: 2], free[len(free) % 2 + 1 :: 2]
    pairs = list(zip(machines, times, strict=True))
    if not pairs or not all(field.is_numeric for field in times):
        return []
    if remarks.options.layout == "pairs":
        return pairs
    if len(pairs) > 1 and not any(field.is_numeric for field in machines):
        shared = not set(machines[0].values).isdisjoint(machines[1].values)
        return pairs if shared or not headed else []
    routes = zip(*(field.cells for field in machines), strict=True)
    if headed or len(pairs) * len(times[0].cells) < 6 or not all(map(is_order, routes)):
        return []
    _ask_if_pairs(remarks)
    return pairs
