"""Finds the instances in a benchmark file: each a size line, then blocks of bare numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise

from flowshop.formats.meaning.rows import counts_up, holds_data, is_order
from flowshop.formats.sheet import Cells, Sheet
from flowshop.formats.spelling.names import clean
from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import meaning

_TAILLARD_CAPTION = re.compile(r"(processing )?times ?:?|machines ?:?", re.IGNORECASE)
_NAME = re.compile(r"#?\s*instance\s+(\S+)", re.IGNORECASE)
_LONGEST_PREAMBLE = 1000
"""In lines. OR-Library's files open with pages of notes."""
_SMALLEST_SEED = 1_000_000
"""A third number this large is one of Taillard's seeds, and no time."""
_MOST_EXTRA = 4
"""The columns beside the times that a table may have, such as a release, due date and weight."""

Line = tuple[int, list[str]]
"""A row that holds something, after its number in the sheet."""


@dataclass
class NumberBlock:
    """A size line and the rows of numbers below it, with their numbers in the sheet.

    `above` is the text before it, and `captions` the text before a row, by that row's index.
    `header_width` counts the cells of the line above, if that could be a table's header.
    """

    name: str
    size_lines: list[int]
    size: list[int]
    above: list[Line]
    header_width: int
    rows: Cells = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    captions: dict[int, list[Line]] = field(default_factory=dict)

    @property
    def jobs(self) -> int:
        return self.size[0]

    @property
    def machines(self) -> int:
        return self.size[1]

    @property
    def is_taillards(self) -> bool:
        return bool(_TAILLARD_CAPTION.fullmatch(self.caption(0)))

    def caption(self, index: int) -> str:
        words = (text for _, row in self.captions.get(index, ()) for text in row)
        return " ".join(words).lstrip("# ")

    def has_shape(self, height: int, width: int) -> bool:
        """Whether the rows open with such a block."""
        top = self.rows[:height]
        return len(top) == height and all(len(row) == width for row in top) and self.ends_at(height)

    def ends_at(self, height: int) -> bool:
        """Whether a block ends there: at a caption, a first blank line, or another width."""
        if not 0 < height < len(self.rows):
            return height == len(self.rows)
        widths = {len(row) for row in self.rows[:height]}
        is_unbroken = self.lines[height - 1] - self.lines[0] == height - 1
        is_gap = height > 1 and is_unbroken and self.lines[height] > self.lines[height - 1] + 1
        return (
            height in self.captions
            or is_gap
            or (len(widths) == 1 and len(self.rows[height]) not in widths)
        )


def filled_lines(sheet: Sheet) -> Iterator[Line]:
    """Without trailing blanks."""
    for number, cells in enumerate(sheet.cells):
        row = list(map(clean, cells))
        while row and not row[-1]:
            row.pop()
        if row:
            yield number, row


def find_instances(sheet: Sheet) -> list[NumberBlock]:
    """The instances of a sheet, or none if it is laid out otherwise."""
    found: list[NumberBlock] = []
    text: list[Line] = []
    lines, size_lines = _with_one_size_line(filled_lines(sheet))
    for (number, row), (_, below) in pairwise(chain(lines, [(0, [])])):
        if not found and number > _LONGEST_PREAMBLE:
            break
        if not _is_numeric(row):
            if found and sum(map(is_amount, row)) * 2 > len(row) and row[0][:1] != "#" and not text:
                return []  # Rows with names are a table's.
            text.append((number, row))
        elif not found and _holds_table(text):
            return []
        elif _opens_instance(row, below, text, found):
            numbers = size_lines if size_lines and not found else [number]
            found.append(_instance(len(found), numbers, row, text, sheet))
            text = []
        elif found:
            last = found[-1]
            if text:
                last.captions[len(last.rows)] = text
            last.rows.append(row)
            last.lines.append(number)
            text = []
        elif len(row) > 1:
            return []
    return found if found and found[0].rows and _is_sized(found[0]) else []


def _with_one_size_line(lines: Iterator[Line]) -> tuple[Iterator[Line], list[int]]:
    """Some files give the two counts on a line each. Returns the numbers of those lines too."""
    top = list(islice(lines, 3))
    widths = [len(row) for _, row in top]
    apart = len(top) == 3 and widths[:2] == [1, 1] and widths[2] > 1
    if apart and _size(both := top[0][1] + top[1][1]):
        return chain([(top[0][0], both), top[2]], lines), [top[0][0], top[1][0]]
    return chain(top, lines), []


def _size(row: list[str]) -> list[int]:
    """The counts of jobs and machines, which seeds and bounds may follow."""
    whole = 2 <= len(row) <= 6 and all(re.fullmatch(r"[0-9]{1,12}", text) for text in row)
    return list(map(int, row)) if whole and int(row[0]) and int(row[1]) else []


def _name_in(text: list[Line]) -> str:
    names = (found[1] for _, row in reversed(text) if (found := _NAME.match(" ".join(row))))
    return next(names, "")


def _holds_table(text: list[Line]) -> bool:
    """Whether the lines above the first numbers are a table of their own."""
    return not _name_in(text) and any(
        len(header) == len(row) > 1 and meaning(header[0]) == "job" and holds_data(row)
        for (_, header), (_, row) in pairwise(text)
    )


def _last_words(text: list[Line]) -> list[str]:
    return next((row for _, row in reversed(text) if row[0][:1] != "#"), [])


def _opens_instance(
    row: list[str], below: list[str], text: list[Line], found: list[NumberBlock]
) -> bool:
    if not (size := _size(row)):
        return False
    above = _last_words(text)
    if _name_in(text) or not found:
        is_header = _could_head(above, above) and (
            not above[0] or meaning(above[0]) in ("job", "id")
        )
        return bool(_name_in(text)) or not is_header
    last = found[-1]
    if len(last.rows) not in (last.jobs, last.machines, 2 * last.jobs):
        return False
    if not above:
        return len(row) == 2 and len(last.rows[0]) > 2 and len(below) != 2
    if _TAILLARD_CAPTION.fullmatch(" ".join(below)):
        return _speaks_of_size(above) or len(row) != len(last.rows[0])
    is_like_first = len(row) == len(last.size) and len(below) in (*size[:2], 2 * size[1])
    return _speaks_of_size(above) or (is_like_first and len(below) != len(row))


def _instance(
    index: int, lines: list[int], row: list[str], text: list[Line], sheet: Sheet
) -> NumberBlock:
    name, above = _name_in(text), _last_words(text)
    headed = not name and _could_head(above, sheet.cells[lines[0]])
    return NumberBlock(name or str(index + 1), lines, _size(row), text, len(above) if headed else 0)


def _is_numeric(row: list[str]) -> bool:
    return is_amount(row[0]) and sum(map(is_amount, row[:9])) * 2 > len(row[:9])


def _speaks_of_size(row: list[str]) -> bool:
    words = " ".join(row).lower()
    return "jobs" in words and "machines" in words


def _could_head(above: list[str], below: list[str]) -> bool:
    return len(above) == len(below) > 1 and not _speaks_of_size(above)


def _is_sized(instance: NumberBlock) -> bool:
    """Whether the first line gives a size, and is not just the first row of a matrix."""
    jobs, machines, width = instance.jobs, instance.machines, len(instance.rows[0])
    is_matrix = instance.has_shape(jobs, machines) or instance.has_shape(machines, jobs)
    has_orders = instance.has_shape(2 * jobs, machines) and all(
        map(is_order, instance.rows[jobs : 2 * jobs])
    )
    if (instance.captions.get(0) and is_matrix) or instance.is_taillards or has_orders:
        return True
    if width == instance.header_width and not instance.has_shape(jobs, 2 * machines):
        return False
    if width == len(instance.size):
        is_whole = len(instance.rows) in (jobs, machines) or not instance.above
        return is_matrix and is_whole and (width == 2 or instance.size[2] >= _SMALLEST_SEED)
    if is_matrix or instance.has_shape(jobs, 2 * machines):
        return True
    # Anything else below two numbers is a damaged instance, unless it has a few columns more.
    with_ids = instance.has_shape(machines, jobs + 1) and counts_up(
        ["0", *(row[0] for row in instance.rows)]
    )
    has_more = any(0 < width - usual <= _MOST_EXTRA for usual in (machines, 2 * machines))
    are_pairs = width % 2 == 0 and all(
        t.isdecimal() and len(t) < 9 and int(t) <= machines
        for row in instance.rows
        for t in row[::2]
    )
    return (
        len(instance.size) == 2
        and not with_ids
        and not (has_more and instance.has_shape(jobs, width) and not are_pairs)
    )
