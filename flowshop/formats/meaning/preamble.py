"""Where a sheet's first table begins, below its titles, form fields and size line."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from flowshop.formats.meaning.rows import (
    Row,
    extent,
    filled,
    holds_data,
    is_corner,
    is_heading,
    is_units,
    known_headings,
)
from flowshop.formats.spelling.routes import is_route
from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import is_changeover_title, meaning

_LOOKAHEAD = 160
"""The rows among which the header is sought."""

_Numbered = list[tuple[int, Row]]


def table_start(rows: Sequence[Row], *, size_line: bool) -> int:
    """The index of the table's first row. `size_line` allows two counts above the table."""
    top = [(index, row) for index, row in enumerate(rows[:_LOOKAHEAD]) if row]
    headers = list(_headers(top))
    # "Customer, Acme" above the table looks like a header too, but a narrow one.
    sure = (i for i, row in headers if is_corner(filled(row)[0]) or not row[0] or extent(row) > 2)
    if headers:
        return next(sure, headers[0][0])
    widths = Counter(extent(row) for _, row in top if holds_data(row))
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    skippable = (_is_title(row, width) or (size_line and _is_size(row, width)) for _, row in top)
    return next((index for (index, _), skip in zip(top, skippable, strict=True) if not skip), 0)


def _headers(top: _Numbered) -> Iterator[tuple[int, Row]]:
    """The rows that could head the table: no row of data above them is as wide."""
    widest, started = 0, False
    for (index, row), (_, below) in pairwise(top):
        cells = filled(row)
        if started and is_changeover_title(cells[0]):
            return
        if is_heading(row):
            if len(cells) > widest and _can_head(row, below):
                yield index, row
        elif holds_data(row):
            if len(cells) > 2 and len(filled(below)) > 1 and not is_heading(below):
                return
            is_field = len(cells) == 2 and cells[0].endswith(":")
            widest, started = max(widest, 0 if is_field else len(cells)), True


def _can_head(row: Row, below: Row) -> bool:
    if len(filled(below)) < 2:
        return is_units(below)
    if is_heading(below) and not is_units(below):
        # Names of machines or a short route look like headings too, but like no known ones.
        full = len(filled(row)) == extent(row) >= extent(below) - 1
        is_job = bool(below[0]) and not is_corner(below[0])
        surer = known_headings(row) > known_headings(below[1:]) and extent(row) <= len(below)
        return full and surer and ("route" in map(meaning, row) or is_job)
    return is_corner(filled(row)[0]) or extent(row) <= len(below) <= len(row) + 1


def _is_size(row: Row, width: int) -> bool:
    """Two whole numbers, one of which counts the columns of times, or nearly the pairs."""
    cells = filled(row)
    counts = {str(n) for extra in range(5) for n in (width - extra, (width - extra) // 2)}
    fits = str(width) in cells or str(width - 1) in cells or cells[-1] in counts
    return len(cells) == 2 < width and fits and all(map(str.isdigit, cells))


def _is_title(row: Row, width: int) -> bool:
    """One cell, or a sentence that the separator happened to split."""
    cells = filled(row)
    if len(cells) == 1 or width < 2:
        return len(cells) < width
    if len(cells) == 2 < width and cells[0].lower().rstrip(":") in ("jobs", "machines", "n", "m"):
        return True
    if len(row) == width or (is_heading(row) and width - 1 <= extent(row) <= width):
        return False
    words = sum(text[0].isalpha() for text in cells)
    return words * 2 > len(cells) + 1 or (
        words > 1 and not (is_amount(cells[-1]) or is_route(cells[-1]))
    )
