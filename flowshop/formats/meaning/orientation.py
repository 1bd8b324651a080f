"""Whether a table has a header, and whether its rows are jobs or machines."""

import re
from collections.abc import Callable, Sequence
from string import ascii_uppercase

from flowshop.formats.account import Remarks
from flowshop.formats.meaning.rows import counts_up, filled, is_corner, is_heading
from flowshop.formats.sheet import SheetTable
from flowshop.formats.spelling.values import NOTHING, is_amount
from flowshop.formats.spelling.vocabulary import (
    SURE_CORNER,
    meaning,
    names_machine,
    series_of,
    words_of,
)

_JOB_DETAILS = (
    "route",
    "after",
    "release",
    "due",
    "weight",
    "priority",
    "quantity",
    "duration",
    "needs",
)
_SAMPLE = 200
"""The labels along each edge that have a vote."""


def has_header(table: SheetTable, remarks: Remarks) -> bool:
    if remarks.options.header is not None:
        return remarks.options.header
    first, body = table.rows[0], table.rows[1:_SAMPLE]
    if is_heading(first):
        return True
    if not body:
        return False
    if is_corner(first[0]) and series_of(body[0][0]) != "job":
        # In "Machine, 5, 7" above "Oven, 2, 6" it may be a name, but headings never repeat.
        return len(set(filled(first))) == len(filled(first))
    if not first[0] and all(row[0] for row in body):
        return True
    # An unknown word before 1, 2, 3 may be a corner, unless it fits in with the names below.
    cornered = len(first) > 3 and first[0].isalpha() and len(first[0]) > 1 and counts_up(first[1:])
    if cornered or (len(first) > 2 and counts_up(first)):
        names = [row[0] for row in body]
        serial = _trade_vote(names) or all(name[-1:].isdigit() or len(name) == 1 for name in names)
        longest_by_chance = 4 if cornered and not serial else 3
        taken = first[0] == "0" or len(first) > longest_by_chance
        answers = {"column numbers": {"header": True}, "times": {"header": False}}
        remarks.ask(
            "The first row counts up. Does it number the columns, or hold times?",
            answers,
            first=taken,
        )
        return taken
    # Words above numbers are headings, even if some other column is headed by a number.
    above_numbers = [
        text
        for index, text in enumerate(first)
        if text not in NOTHING and all(index < len(r) and is_amount(r[index]) for r in body[:3])
    ]
    return sum(text[0].isalpha() for text in above_numbers) * 2 > len(above_numbers)


def rows_are_machines(table: SheetTable, headed: bool, remarks: Remarks) -> bool:
    """The orientation. Where the labels do not settle it, the other one is offered."""
    if remarks.options.orientation:
        return remarks.options.orientation == "machines-in-rows"
    header = table.rows[0] if headed else [""]
    labels = table.column(0, headed)[:_SAMPLE]
    has_corner = headed and (header[0] in ("", "i", "j") or is_corner(header[0]))
    named = has_corner or not any(map(is_amount, labels))
    flipped, sure = judge(
        header[0], header[1:_SAMPLE], labels if named or counts_up(labels) else []
    )
    # A merged cell above the header may say what the header lists.
    spanning = meaning(table.title.rpartition(" ")[2]) if headed else None
    if not sure and {spanning, meaning(header[0])} == {"job", "machine"}:
        return spanning == "job"
    shape = len(table.rows) - headed, table.width - named
    if not sure and shape[0] != shape[1] and (jobs := _stated_jobs(table.title)) in shape:
        return jobs == shape[1]
    if not sure and table.width - named > 1:
        answers = {
            "jobs in rows": {"orientation": "jobs-in-rows"},
            "machines in rows": {"orientation": "machines-in-rows"},
        }
        remarks.ask("Is each row a job or a machine?", answers, first=not flipped)
    return flipped


def _stated_jobs(title: str) -> int | None:
    """The number of jobs in a size line: "5 3", "5 jobs, 3 machines" or "m = 3, n = 5"."""
    title = title[-200:].lower()
    worded = r"(?:jobs|\bn)\W+(\d{1,9})\b" if title[-1:].isdigit() else r"\b(\d{1,9}) jobs"
    found = re.search(worded, title) or re.search(r"(?:^| )(\d{1,9}) \d+$", title)
    return int(found[1]) if found else None


def judge(corner: str, across: Sequence[str], down: Sequence[str]) -> tuple[bool, bool]:
    """Whether the labels `down` the side are machines, and whether that is certain."""
    across = [text for text in across[:_SAMPLE] if text and meaning(text) != "total"]
    down = down[:_SAMPLE]
    has_steps = meaning(corner) == "job" and any(meaning(text) == "step" for text in across[:2])
    if corner == SURE_CORNER or has_steps or _has_details(across):
        return False, True
    if _has_details(down) and not _mostly(across, names_machine):
        return True, True
    for test in (_series_vote, _trade_vote):
        if vote := test(down) - test(across):
            return vote > 0, True
    if not across:
        return False, bool(down)
    parts = [meaning(part.strip()) for part in re.split(r"[/\\]", corner)]
    says = "machine" if parts[0] == "machine" or words_of(corner)[:1] == ["stage"] else parts[0]
    if len(parts) > 1 and says in ("job", "machine"):
        return says == "machine", True
    top, side = _enumeration(across), _enumeration(down)
    if says == "machine":
        return True, not side
    if not down:
        return False, bool(says or corner)
    if (side and not top) or (top, side) == ("letters", "numbers"):
        return False, True
    if not top:
        # Unknown words both ways: the corner heads its column, but few shops are this wide.
        return False, bool(says) and not len(across) > len(down) > 1
    # The textbooks number their jobs along the top, and have more jobs than machines.
    is_wide = len(across) > len(down) > 1
    return is_wide and side != "numbers" and (top == "numbers" or not side), False


def _has_details(labels: Sequence[str]) -> bool:
    return any(len(text) > 1 and meaning(text) in _JOB_DETAILS for text in labels)


def _mostly(labels: Sequence[str], test: Callable[[str], bool]) -> bool:
    return sum(map(test, labels)) * 2 > len(labels)


def _series_vote(labels: Sequence[str]) -> int:
    """1 for labels like M1, M2; -1 for labels like Job 1, Job 2."""
    if _mostly(labels, lambda text: series_of(text) in ("machine", "step")):
        return 1
    return -1 if _mostly(labels, lambda text: series_of(text) == "job") else 0


def _trade_vote(labels: Sequence[str]) -> int:
    return int(sum(map(names_machine, labels)) * 2 >= len(labels) > 0)


def _enumeration(labels: Sequence[str]) -> str | None:
    if len(labels) > 1 and (all(map(str.isdigit, labels)) or list(labels[:2]) == ["I", "II"]):
        return "numbers"
    letters = "".join(labels).upper()
    return "letters" if len(letters) == len(labels) > 1 and letters in ascii_uppercase else None
