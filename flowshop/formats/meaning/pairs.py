"""Finds the columns that name a machine in each cell, and the column of times for each."""

import re
from collections.abc import Sequence
from itertools import groupby

from flowshop.formats.account import Remarks
from flowshop.formats.meaning.columns import RawColumn, undecided, with_role
from flowshop.formats.meaning.job_names import looks_like_ids
from flowshop.formats.meaning.rows import counts_up, is_order
from flowshop.formats.phrases import some
from flowshop.formats.spelling.values import split_rate
from flowshop.formats.spelling.vocabulary import PAIR_TITLES, names_machine, series_of
from flowshop.model.errors import InputError

_TIMES = re.compile(r"\[?[\d.]++(?:(?: ?[,;|/] ?| )[\d.]++)++\]?")
_MOST_EXTRA = 4
"""The columns beside the pairs that a table may have, such as a number, due date and weight."""
_MOST_OFFERED = 6
"""The page has a button for each answer."""

_Pairs = list[tuple[RawColumn, RawColumn]]


def find_pairs(
    columns: Sequence[RawColumn], headed: bool, stated: int | None, remarks: Remarks
) -> None:
    """`stated` is the number of machines, if a size line gives it."""
    if remarks.options.layout in ("times", "choices"):
        return
    free = undecided(columns)
    if set(PAIR_TITLES) <= {column.title for column in columns}:
        _settle_pair(columns, remarks)
    pairs = _by_headings(columns, remarks) or _operations(free, headed, remarks)
    for machine, time in pairs or _alternating(free, headed, stated, remarks):
        machine.role, time.role = "machine", "duration"
    if not remarks.options.decimal:
        _pairs_in_cells([f for f in undecided(columns) if "," in "".join(f.values[:1])], remarks)


def _pairs_in_cells(free: list[RawColumn], remarks: Remarks) -> None:
    """Cells such as "2,15" are a machine and a time if each row has every machine once."""
    rows = zip(*(column.cells for column in free), strict=True)
    paired = all(re.fullmatch(r"\d+, ?\d+", text) for column in free for text in column.values)
    if not paired or sum(len(column.cells) for column in free) < 6:
        return
    if all(is_order([text.partition(",")[0] for text in row]) for row in rows):
        for column in free:
            column.role = "route"
            column.rewrite([f"({text})" for text in column.cells])
        if remarks.options.layout != "pairs":
            _ask_if_pairs(remarks)


def _by_headings(columns: Sequence[RawColumn], remarks: Remarks) -> _Pairs:
    free = undecided(columns)
    said = {column.meaning for column in columns}
    may_list = "options" in said or {"step", "machine"} <= said
    times = with_role(columns, "duration") or [
        column
        for column in free
        if "duration" in (column.meaning, series_of(column.title))
        and (column.is_numeric or (may_list and any(map(_TIMES.fullmatch, column.values))))
    ]
    machines = with_role(columns, "machine") or _machine_columns(columns, len(times))
    named = len(machines) == 1 and (
        machines[0].meaning in ("machine", "options") or machines[0].chosen
    )
    if named and not times and machines[0] is not columns[0]:
        # The times have a heading that we do not know.
        times = [f for f in free if f.meaning is None and f.is_numeric and f is not columns[0]]
    if named and len(times) > 1:
        times = [_ask_which_time(times, remarks)]
    if (
        named
        and not times
        and (times := [c for c in columns if c.meaning == "rate" and c.is_numeric][:1])
    ):
        texts = (text for column in columns for text in column.values[:1])
        if not any("/" in text or " per " in text for text in texts):
            raise InputError(f"{times[0].label} needs its unit, like '{times[0].title} (pcs/h)'.")
    if len(machines) == len(times) == 1 and machines[0].role == "options":
        machines[0].is_settled = True
    if len(machines) != len(times):
        return []
    terse = [f for f in machines if len(f.title) <= 3 and f.is_numeric and not f.chosen]
    if len(terse) > 1 and remarks.options.layout != "pairs":
        # M1, T1, M2, T2 could be four machines. Machines' numbers are small.
        small = {str(number) for number in range(2 * len(machines) + 1)}
        if not all(small.issuperset(column.values) for column in terse):
            return []
        _ask_if_pairs(remarks)
    return list(zip(machines, times, strict=True))


def _ask_which_time(times: list[RawColumn], remarks: Remarks) -> RawColumn:
    times = sorted(times, key=lambda column: bool(split_rate(column.title)[1]))[:_MOST_OFFERED]
    remarks.ask(
        f"{some([column.label for column in times])} could each be the time of a step. Which is?",
        {c.label: {"roles": {**remarks.options.roles, c.key: "duration"}} for c in times},
    )
    return times[0]


def _settle_pair(columns: Sequence[RawColumn], remarks: Remarks) -> None:
    """Programs write (machine, time) or (time, machine). Machines are few, and count up."""
    pair = [column for column in columns if column.title in PAIR_TITLES][:2]
    if any(column.chosen for column in pair):
        return
    places = [c.cells for c in columns if c.title in ("Job", "Step")]

    def doubts(column: RawColumn) -> tuple[bool, bool, bool, bool, int]:
        names = sorted(set(column.cells), key=lambda text: (len(text), text))
        repeats = len(set(zip(*places, column.cells, strict=True))) < len(column.cells)
        return column.is_numeric, repeats, not counts_up(names), names[0] != "0", len(names)

    machine, time = sorted(pair, key=doubts)
    is_number, _, has_gaps, lacks_zero, _ = doubts(machine)
    is_odd = (has_gaps and lacks_zero) if machine is pair[0] else (has_gaps or lacks_zero)
    if doubts(machine)[:4] == doubts(time)[:4] or (is_number and is_odd):
        machine, time = pair if has_gaps else (machine, time)
        ways = {"the machine first": pair, "the time first": pair[::-1]}
        remarks.ask(
            "Does each pair give the machine first, or the time?",
            {
                label: {"roles": {**remarks.options.roles, a.key: "machine", b.key: "duration"}}
                for label, (a, b) in sorted(ways.items(), key=lambda way: way[1][0] is not machine)
            },
        )
    machine.role, time.role = "machine", "duration"


def ask_about_extra(column: RawColumn, reason: str, remarks: Remarks) -> None:
    """A column of numbers without a heading, beside the times."""
    if not column.chosen:
        ways = {
            "not used": "ignore",
            "due dates": "due",
            "releases": "release",
            "weights": "weight",
            "names of jobs": "job",
        }
        column.ask(remarks, f"{reason} What does {column.label} hold?", ways)


def _ask_if_pairs(remarks: Remarks) -> None:
    remarks.ask(
        "Every other number could be a machine's. Are the rows machine-time pairs, or times?",
        {"pairs": {"layout": "pairs"}, "times": {"layout": "times"}},
    )


def _machine_columns(columns: Sequence[RawColumn], times: int) -> list[RawColumn]:
    """Headed "Machine", or "Machine 1" and so on; without those, an operation is its machine."""
    free = undecided(columns)
    named = [c for c in free if c.meaning == "machine"] or with_role(columns, "options")
    steps = [column for column in free if column.meaning == "step"]
    if times > 1:
        machines = [f for f in free if "machine" in (f.meaning, series_of(f.title)) and f.values]
        return machines or [f for f in free if "step" in (f.meaning, series_of(f.title))]
    if times and not named and not steps:
        return [column for column in with_role(columns, "uses") if not column.chosen][:1]
    # Of "Machine no." and "Machine", the names read better.
    return sorted(named or steps, key=lambda column: column.is_numeric)[:1]


def _operations(free: list[RawColumn], headed: bool, remarks: Remarks) -> _Pairs:
    """Rows of job, perhaps step, machine and time: the jobs repeat, but not on one machine."""
    if len(free) not in (3, 4) or free[0].is_distinct or not free[-1].is_numeric:
        return []
    words = [column for column in free[1:-1] if not column.is_numeric and not column.is_distinct]
    if words and words[0].meaning == "step" and sum(c.is_numeric for c in free[1:]) > 1:
        return []  # A time under each machine that can do the step.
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


def _alternating(
    free: list[RawColumn], headed: bool, stated: int | None, remarks: Remarks
) -> _Pairs:
    """Pairs that only their cells give away: Saw 5 Drill 2, or 0 5 1 2."""
    free = [column for column in free if column.meaning not in ("job", "id")]
    machines, times = free[len(free) % 2 :: 2], free[len(free) % 2 + 1 :: 2]
    pairs = list(zip(machines, times, strict=True))
    if not pairs or not all(column.is_numeric for column in times):
        return []
    if remarks.options.layout == "pairs" and (headed or not _numbered_pairs(free, stated)):
        return pairs
    if len(pairs) > 1 and not any(column.is_numeric for column in machines):
        shared = not set(machines[0].values).isdisjoint(machines[1].values)
        return pairs if shared or not headed else []
    if headed or not (pairs := _numbered_pairs(free, stated)):
        return []
    if remarks.options.layout != "pairs":
        _ask_if_pairs(remarks)
    paired = {column for pair in pairs for column in pair}
    extra = [column for column in free if column not in paired and column.is_numeric]
    if extra != free[:1] or not looks_like_ids(free[0], free[1:]):
        for column in extra:
            ask_about_extra(column, "The pairs leave some numbers over.", remarks)
    return pairs


def _numbered_pairs(free: list[RawColumn], stated: int | None) -> _Pairs:
    """The longest run of pairs in which each row has every machine once."""
    for extra in range(len(free) % 2, _MOST_EXTRA + 1, 2):
        for first in range(extra, -1, -1):
            run = free[first : len(free) - extra + first]
            routes = zip(*(column.cells for column in run[::2]), strict=True)
            is_telling = len(run) * len(free[0].cells) >= 12 and len(run) > max(2, extra)
            is_telling = len(run) == 2 * stated if stated else is_telling
            is_telling &= len({text for c in run[::2] for text in c.cells}) == len(run) // 2
            if is_telling and all(c.is_numeric for c in run) and all(map(is_order, routes)):
                return list(zip(run[::2], run[1::2], strict=True))
    return []
