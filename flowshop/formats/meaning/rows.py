"""What a row of cells looks like, before any column has a role."""

import re
from collections.abc import Callable, Sequence

from flowshop.formats.spelling.dates import is_date
from flowshop.formats.spelling.names import read_name, split_list
from flowshop.formats.spelling.periods import holiday_ranges
from flowshop.formats.spelling.routes import is_route
from flowshop.formats.spelling.values import FLAGS, NOTHING, UNITS, is_amount
from flowshop.formats.spelling.vocabulary import (
    PLAIN_CORNERS,
    SETTING,
    is_comment,
    meaning,
    series_of,
    words_of,
)
from flowshop.model.shop import OBJECTIVES

Row = Sequence[str]

_BRACKETED = re.compile(r"[(\[]\D{1,12}[)\]]")


def filled(row: Row) -> list[str]:
    return [text for text in row if text]


def extent(row: Row) -> int:
    """The length without trailing blanks."""
    return next((index + 1 for index in reversed(range(len(row))) if row[index]), 0)


def counts_up(labels: Row) -> bool:
    """Whether the labels are 1, 2, 3, … or 0, 1, 2, …."""
    first = labels[0] if labels else ""
    return first in ("0", "1") and all(t == str(n) for n, t in enumerate(labels, int(first)))


def is_order(cells: Row) -> bool:
    """Whether the cells are the numbers 1 to m, or 0 to m - 1, in any order."""
    return len(cells) > 1 and counts_up(sorted(cells, key=lambda text: (len(text), text)))


def is_corner(text: str) -> bool:
    """Whether `text` labels a row or column of names, like "Job" or "Job/Machine"."""
    kinds = ("job", "id", "machine", "step", "duration", "setup")
    parts = re.split(r"[/\\]", text[:80])
    return len(text) > 1 and any(meaning(part.strip()) in kinds for part in parts)


def is_heading(row: Row) -> bool:
    """Whether the row holds headings: words, or numbered columns after a corner."""
    cells = filled(row)
    if len(cells) < 2:
        return False
    if any(is_amount(text) or text in NOTHING for text in cells):
        labels = cells if not row[0] and is_amount(cells[0]) else cells[1:]
        numbered = counts_up([text for text in labels if meaning(text) != "total"])
        cornered = labels is cells or is_corner(cells[0]) or cells[0] in ("i", "j")
        return numbered and len(labels) > 1 and cornered
    if cells[0] in PLAIN_CORNERS:
        return True
    if any(is_date(text) or _is_surely_route(text) for text in cells[:9]):
        return False
    if is_corner(cells[0]) or any(len(t) > 1 and meaning(t) for t in cells[1:9]):
        return True
    # "M1, M2" are headings, though each could be a route.
    series = {series_of(text) for text in cells[1:9]}
    return (len(series) == 1 and None not in series) or not any(map(is_route, cells[1:9]))


def _is_surely_route(text: str) -> bool:
    """More than a word and a number, which could be a heading such as "Op 1"."""
    return bool(re.search(r'[:,"+]|\d\W++\w', text)) and is_route(text)


def known_headings(row: Row) -> int:
    return sum(len(text) > 1 and meaning(text) is not None for text in row[:50])


def holds_data(row: Row) -> bool:
    """Whether the row has a time or a route after its first cell."""
    cells = filled(row)
    if len(cells) == 1:
        return is_amount(cells[0])
    return any(map(is_amount, cells[1:])) or (not is_heading(row) and is_route(cells[-1]))


def is_units(row: Row) -> bool:
    """A row such as "min, min, h" below the header. Other units may stand in brackets."""
    cells = filled(row[1:])
    allowed = UNITS.keys() if row[0] else {*UNITS, *NOTHING}
    return bool(cells) and all(text in allowed or _BRACKETED.fullmatch(text) for text in cells)


def is_total(row: Row) -> bool:
    label = next(filter(None, row), "")
    # "Total 12" or "Sum Corp" may be a job, so only a few words may follow.
    if (len(label) < 2 and label not in ("Σ", "∑")) or label[-1].isdigit():
        return False
    return meaning(label) == "total" and len(words_of(label)) <= 4


def is_comment_row(row: Row) -> bool:
    """A row after #, // or "Note:". "#" alone may head a column, and "#B2" names a job."""
    first = row[0]
    if first == "#":
        return len(filled(row)) == 1
    return is_comment(first) or (
        first[:1] == "#" and not first[1].isdigit() and not holds_data(row)
    )


def setting_in(row: Row) -> tuple[str, str | bool] | None:
    """The field of Settings and its text, for a row such as "Start:, 2027-01-04 8:00"."""
    cells = filled(row)
    if len(cells) > 2 and ":" not in cells[0]:
        return None
    found = SETTING.match(cells[0] if len(cells) != 2 or ":" in cells[0] else f"{cells[0]}:")
    if not found or not found.lastgroup:
        return None
    key, marked = found.lastgroup, ":" in cells[0]
    text = ", ".join(filled([cells[0][found.end() :].strip(), *cells[1:]]))
    word = text.lower().replace(" ", "-").rstrip(".")
    fits: dict[str, Callable[[], object]] = {
        "name": lambda: marked and len(cells) <= 2,
        "unit": lambda: text.lower() in UNITS,
        "start": lambda: is_date(text),
        "hours": lambda: marked or re.search(r"\d ?(am)? ?[-–] ?\d", text),
        "holidays": lambda: marked or any(is_date(days[0]) for days in holiday_ranges(text)),
        "date_order": lambda: True,
        "machines": lambda: marked and not any(map(is_amount, split_list(text))),
        "objective": lambda: word in OBJECTIVES,
        "now": lambda: is_date(text) or (marked and is_amount(text)),
        "lateness": lambda: word in ("working", "clock"),
    }
    if key not in fits:  # The others are yes or no.
        return (key, FLAGS[word]) if word in FLAGS and (marked or len(word) > 1) else None
    if not text or not fits[key]():
        return None
    if key in ("objective", "lateness"):
        return key, word
    return key, read_name(text) if key == "name" else text
