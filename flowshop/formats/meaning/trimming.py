"""A sheet cut into its tables, without titles, comments, settings and empty rows or columns."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from flowshop.formats.account import Remarks
from flowshop.formats.limits import MAX_TABLES, check_limit
from flowshop.formats.meaning.preamble import table_start
from flowshop.formats.meaning.rows import (
    counts_up,
    extent,
    filled,
    holds_data,
    is_comment_row,
    is_corner,
    is_heading,
    is_order,
    is_units,
    setting_in,
)
from flowshop.formats.sheet import Cells, Region, Sheet, SheetTable, table_of
from flowshop.formats.spelling.names import clean
from flowshop.formats.spelling.values import UNITS, is_amount, split_unit
from flowshop.formats.spelling.vocabulary import is_changeover_title, meaning, words_of
from flowshop.model.text import cite

_WORD = re.compile(r"[^\W\d]+[.:]?")

_ORDER_LINE = re.compile(
    r"(?i)(?:(?:machine|processing|technological) )?(?:order|sequence|route|routing|reihenfolge)"
    r"(?: of (?:the )?(?:machines|processing|operations))? ?:"
)
_ORDER_IN_TITLE = re.compile(r"(?i)\bin the (?:order|sequence) ([\w ,>→-]+)")
_COUNTED = r"(?:number of |no\.? of |n(?:um|b)?_?)?(?:jobs|machines|tasks)|[nm]"
_SIZE = re.compile(rf"(?i)(?:(?:{_COUNTED})\W++\d++\W*+)++|\d+ \d+")

_Lines = list[tuple[int, list[str]]]
"""Rows with their numbers in the sheet."""


Given = dict[str, tuple[str | bool, Region]]
"""Each line of settings by its field, or by "route" for the order of the machines."""


@dataclass
class _Block:
    """Rows between blank lines or titles. `labels` are the lines of titles and repeated headers."""

    title: str = ""
    rows: Cells = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)

    def add(self, number: int, row: list[str]) -> None:
        self.rows.append(row)
        self.numbers.append(number)


def tables_in(sheet: Sheet, given: Given, remarks: Remarks) -> list[SheetTable]:
    """The sheet's tables. Its lines of settings go into `given`."""
    rows, indent = _unindented(sheet.cells)
    lines = _content(sheet, rows, given)
    sized = remarks.options.header is not False and not sheet.from_code
    start = table_start([row for _, row in lines], size_line=sized)
    above = [(number, filled(row)) for number, row in lines[:start] if row]
    title = " ".join(text for _, row in above for text in row)
    blocks = _joined(_blocks(lines[start:], title, spaced=sheet.separator == " "))
    check_limit(len(blocks), MAX_TABLES, "tables")
    tables = [_tidy(sheet, block, indent) for block in blocks]
    if tables and start:
        tables[0] = _with_upper_headings(tables[0], [""] * indent + lines[start - 1][1])
    for number, row in above:
        if order := _ORDER_IN_TITLE.search(" ".join(row)[:300]):
            given.setdefault("route", (order[1], sheet.lines([number])))
    if titles := [(number, row) for number, row in above if not _could_matter(row)]:
        text = cite(" ".join(text for _, row in titles for text in row))
        remarks.pass_over(f"{text} taken as a title", sheet.lines([number for number, _ in titles]))
    return tables


def _could_matter(row: list[str]) -> bool:
    """Whether a line above the table is more than a title: a label with a value, or a row."""
    text = " ".join(row)[:300]
    if _SIZE.fullmatch(text):
        return False
    return bool(re.search(r"\w ?[:=] ?\S", text)) or (len(row) > 1 and is_amount(row[-1]))


def _unindented(cells: Cells) -> tuple[Cells, int]:
    """The cleaned rows without the empty columns left of all tables, and the number of those."""
    rows = [list(map(str.strip if "".join(row).isascii() else clean, row)) for row in cells]
    indent = None
    for row in rows:
        if len(texts := filled(row)) > 1:
            first = row.index(texts[0])
            indent = first if indent is None else min(indent, first)
            if not indent:
                return rows, 0
    return [filled(row) if any(row[: indent or 0]) else row[indent:] for row in rows], indent or 0


def _content(sheet: Sheet, rows: Cells, given: Given) -> _Lines:
    """The rows without settings and comments. A blank row is empty."""
    marked = [
        bool(row) and (is_comment_row(row) or _is_marked_header(rows, n))
        for n, row in enumerate(rows)
    ]
    has_data = any(
        not mark and any(row) and holds_data(row) for mark, row in zip(marked, rows, strict=True)
    )
    orders = [
        n for n, row in enumerate(rows) if row and ":" in row[0] and _ORDER_LINE.match(row[0])
    ]
    lines: _Lines = []
    for number, row in enumerate(rows):
        if not any(row):
            if lines and lines[-1][1]:
                lines.append((number, []))
        elif marked[number] and _is_marked_header(rows, number) and not any(r for _, r in lines):
            lines.append((number, [row[0].lstrip("# "), *row[1:]]))
        elif marked[number] and (has_data or not holds_data(row)):
            caption = " ".join(filled(row)).lstrip("#/% ")
            if _is_caption_of_numbers(caption, rows[number + 1 : number + 2]):
                lines.append((number, [caption]))
        elif setting := setting_in(row):
            given[setting[0]] = setting[1], sheet.lines([number])
        elif orders == [number]:
            given["route"] = (
                ", ".join(filled([row[0].partition(":")[2].strip(), *row[1:]])),
                sheet.lines([number]),
            )
        else:
            lines.append((number, row))
    return lines


def _is_caption_of_numbers(comment: str, below: Cells) -> bool:
    """As "# Machine sequences" is above a bare matrix, where "# job 2" is not."""
    is_bare = any(map(_is_bare, below))
    return (
        is_bare
        and not re.search(r"\d", comment)
        and len(comment.split()) < 5
        and _is_topic(comment)
    )


def _is_marked_header(rows: Cells, number: int) -> bool:
    """Whether a comment is the header, as in "# Job,Saw" or "#Order,Saw"."""
    row = rows[number]
    below = rows[number + 1 : number + 2] if row[0][:1] == "#" and row[0] != "#" else []
    return (
        bool(below)
        and extent(below[0]) == extent(row) > 1
        and is_corner(row[0].lstrip("# "))
        and not is_heading(below[0])
    )


def _blocks(lines: _Lines, title: str, *, spaced: bool) -> list[_Block]:
    blocks = [_Block(title)]
    width = next((len(filled(row)) for _, row in lines if row), 0)
    is_bare = bool(lines) and _is_bare(lines[0][1])
    for (number, row), (_, below) in pairwise([*lines, (0, [])]):
        block = blocks[-1]
        if not row:
            if block.rows:
                blocks.append(_Block())
        elif block.rows and len(row) > 2 and row[0] and row[1].isdigit() and row[1] != "1":
            block.add(number, row)  # Most rows, at little cost.
        elif (is_bare and _heads_matrix(row, below)) or (
            width > 1 and _is_caption(row, attached=bool(block.rows), spaced=spaced)
        ):
            if block.rows:
                blocks.append(_Block())
            blocks[-1].title, blocks[-1].labels = " ".join(filled(row)), [number]
        elif block.rows and _opens_table(row, block):
            blocks.append(_Block("", [row], [number]))
        else:
            block.add(number, row)
    return [block for block in blocks if block.rows]


def _is_bare(row: list[str]) -> bool:
    return len(filled(row)) > 1 and all(map(is_amount, filled(row)))


def _heads_matrix(row: list[str], below: list[str]) -> bool:
    """Words between bare numbers are a caption, unless they could head the columns."""
    cells = filled(row)
    if any(map(is_amount, cells)) or not _is_bare(below):
        return False
    return len(cells) != len(filled(below)) or _is_topic(" ".join(cells))


def _is_caption(row: list[str], *, attached: bool, spaced: bool) -> bool:
    """A line of text. Right below other rows, one short name is a job without its times."""
    first, *rest = filled(row)
    if rest:
        is_prose = len(rest) > 1 and rest[0].islower() and all(map(_WORD.fullmatch, rest))
        return spaced and is_prose and not (meaning(first) or meaning(rest[0]))
    if is_amount(first):
        return False
    is_name = len(first.split()) <= 2 and ":" not in first and any(map(str.isalnum, first))
    is_name = is_name and first[0] not in "*(†"
    return not (attached and is_name) or _is_topic(first)


def _opens_table(row: list[str], block: _Block) -> bool:
    """A header straight below other rows."""
    if len(block.rows) < 2:
        return False
    same_corner = row[0] == block.rows[0][0] and (row == block.rows[0] or is_corner(row[0]))
    return (same_corner or meaning(row[0]) == "setup") and is_heading(row)


def _joined(blocks: list[_Block]) -> list[_Block]:
    """Blocks put back together where a blank line, caption or repeated header only parts jobs."""
    joined = blocks[:1]
    for block in blocks[1:]:
        last = joined[-1]
        repeats = block.rows[0] == last.rows[0] and is_heading(block.rows[0])
        if _continues(last, block, repeats=repeats, alone=len(blocks) == 2):
            header_rows = 1 if repeats else 0
            last.rows += block.rows[header_rows:]
            last.numbers += block.numbers[header_rows:]
            last.labels += block.numbers[:header_rows]
        else:
            joined.append(block)
    return joined


def _continues(last: _Block, block: _Block, *, repeats: bool, alone: bool) -> bool:
    """`repeats`: the block opens with the same header. `alone`: the sheet has no third block."""
    body = block.rows[1:] if repeats else block.rows
    if not body or (len(last.rows) == 1 and is_heading(last.rows[0]) and not is_heading(body[0])):
        return True
    if _is_topic(block.title) or (not repeats and is_heading(body[0])):
        return False
    if repeats and last.title and block.title:
        return False
    if _is_further_matrix(last, block):
        return False
    if len(body) < 2 or len(last.rows) - len(body) not in (0, 1):
        return True
    above = last.rows[-len(body) :]
    names = {row[0] for row in above}
    if len(names) == len(body) and (repeats or not is_amount(body[0][0])):
        return names != {row[0] for row in body}
    return not (alone and (_are_orders(body) or _are_orders(above)))


def _is_further_matrix(last: _Block, block: _Block) -> bool:
    """Bare numbers below bare numbers, with another width or under a title of their own."""
    widths, first = {extent(row) for row in block.rows}, filled(block.rows[0])
    if not all(map(is_amount, [*first, *filled(last.rows[-1])])) or is_heading(last.rows[0]):
        return False
    if len(widths) == 1 and widths != {extent(last.rows[-1])}:
        return bool(block.title) or len(block.rows) > 1
    return bool(block.title) and len(block.rows) == len(last.rows) > 1


def _is_topic(title: str) -> bool:
    """Whether the title says what a further table holds."""
    topics = ("machine", "duration", "route", "step")
    words = words_of(title)[:4]
    is_plural = any(
        meaning(word.removesuffix("s")) in topics and word.endswith("s") for word in words
    )
    return meaning(title) in topics or is_plural or is_changeover_title(title)


def _are_orders(rows: Cells) -> bool:
    """Whether each row is an order of machines, perhaps after a name."""
    return any(all(is_order(filled(row)[skip:]) for row in rows) for skip in (0, 1))


def _tidy(sheet: Sheet, block: _Block, indent: int) -> SheetTable:
    """The block without its empty columns, with a full header in one row."""
    rows = _without_colons(block.rows)
    if _lacks_corner(rows):
        rows[0] = ["", *rows[0]]
    labels = [sheet.lines(block.labels)]
    if meaning(rows[0][-1]) in ("after", "needs", "options"):
        # A list of jobs without quotes runs on past the last heading.
        last = len(rows[0]) - 1
        labels.append(
            Region(sheet, block.numbers, range(indent + last + 1, indent + max(map(len, rows))))
        )
        rows = [
            [*row[:last], ", ".join(filled(row[last:]))] if row[last + 1 :] else row for row in rows
        ]
    if len(rows) > 2 and is_heading(rows[0]) and is_units(rows[1]):
        units = [text.strip("()[]") for text in ["", *rows.pop(1)[1:]]] + [""] * len(rows[0])
        pairs = zip(rows[0], units, strict=False)
        rows[0] = [
            f"{split_unit(title)[0]} ({unit})" if unit in UNITS else title for title, unit in pairs
        ]
        labels.append(sheet.lines([block.numbers.pop(1)]))
    table = table_of(sheet, rows, block.numbers, block.title)
    table = replace(table, column_numbers=range(indent, indent + table.width), labels=tuple(labels))
    used = [i for i in range(table.width) if any(i < len(row) and row[i] for row in rows)]
    if len(used) > 2 and _has_side_title(table, used[0], used[1]):
        table = replace(table, labels=(*labels, table.region([used.pop(0)])))
    return table if len(used) == table.width else table.with_columns(used)


def _without_colons(rows: Cells) -> Cells:
    """Where all the labels down the side or along the top end in a colon."""
    if len(rows) > 1 and all(row[0].endswith(":") for row in rows[1:]):
        rows = [[row[0].removesuffix(":").rstrip(), *row[1:]] for row in rows]
    if all(text.endswith(":") for text in filled(rows[0][1:]) or [""]):
        rows[0] = [text.removesuffix(":").rstrip() for text in rows[0]]
    return rows


def _has_side_title(table: SheetTable, first: int, second: int) -> bool:
    """Whether one merged cell, such as "Machines", stands beside the names of all the rows."""
    if len(table.rows) < 3 or any(table.rows[0][first : first + 1]):
        return False
    titles = list(set(filled(table.column(first))))
    kinds = ("job", "machine", "duration")
    return len(titles) == 1 and meaning(titles[0]) in kinds and all(table.column(second, 1))


def _lacks_corner(rows: Cells) -> bool:
    header, body = rows[0], rows[1:]
    if not body or not header[0] or is_corner(header[0]):
        return False
    if any(len(row) != len(header) + 1 or not row[-1] for row in body):
        return False
    names = [row[0] for row in body]
    are_names = counts_up(names) or not any(map(is_amount, names))
    return are_names and (counts_up(header) or not any(map(is_amount, header)))


def _with_upper_headings(table: SheetTable, above: list[str]) -> SheetTable:
    """A header's blanks filled from the row above, as merged cells leave them."""
    if len(filled(above)) < 2 or not is_heading(table.rows[0]):
        return table
    upper = [above[n] if n < len(above) else "" for n in table.column_numbers]
    header = [text or top for text, top in zip(table.rows[0], upper, strict=False)]
    return replace(table, rows=[header, *table.rows[1:]])
