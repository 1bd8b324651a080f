"""A sheet cut into its tables, without titles, comments, settings and empty rows or columns."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from flowshop.formats.limits import MAX_TABLES, check_limit
from flowshop.formats.names import clean
from flowshop.formats.phrases import cite, some
from flowshop.formats.reading import Remarks
from flowshop.formats.routes import is_route
from flowshop.formats.table import Cells, Sheet, Table, table_of
from flowshop.formats.tables.rows import (
    counts_up,
    extent,
    filled,
    is_comment,
    is_corner,
    is_heading,
    setting_in,
)
from flowshop.formats.values import UNITS, is_amount
from flowshop.formats.vocabulary import is_changeover_title, meaning

_LONGEST_PREAMBLE = 40


@dataclass
class _Block:
    """Rows between blank lines or titles."""

    title: str = ""
    rows: Cells = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)

    def add(self, number: int, row: list[str]) -> None:
        self.rows.append(row)
        self.numbers.append(number)


def tables_in(sheet: Sheet, settings: dict[str, str], remarks: Remarks) -> list[Table]:
    """The sheet's tables. Its lines of settings go into `settings`."""
    skipped: list[tuple[int, list[str]]] = []
    lines = _content(sheet, settings, skipped)
    start = _table_start(lines, remarks)
    skipped += [line for line in lines[:start] if line[1]]
    title = " ".join(" ".join(filled(row)) for _, row in lines[:start] if row)
    blocks = _joined(_blocks(lines[start:], title, skipped))
    check_limit(len(blocks), MAX_TABLES, "tables")
    tables = [_tidy(sheet, block) for block in blocks]
    if tables and start:
        tables[0] = _with_upper_headings(tables[0], lines[start - 1][1])
    titles = {table.title for table in tables[1:]}
    told = [f"{n + 1} ({cite(' '.join(filled(row)))})" for n, row in sorted(skipped) if row[0] not in titles]
    if told:
        where = f" of {sheet.origin}" if sheet.origin else ""
        remarks.notes.append(
            f"Row{'s' * (len(told) > 1)} {some(told, 3)}{where}: taken as text, not as a job."
        )
    return tables


_Lines = list[tuple[int, list[str]]]


def _content(sheet: Sheet, settings: dict[str, str], skipped: _Lines) -> _Lines:
    """The rows without settings and comments. A blank row is empty."""
    rows = [list(map(clean, cells)) for cells in sheet.cells]
    marked = [bool(row) and is_comment(row) for row in rows]
    has_data = any(not mark and any(map(is_amount, row)) for mark, row in zip(marked, rows, strict=True))
    lines: _Lines = []
    for number, row in enumerate(rows):
        if not any(row):
            lines += [(number, [])] if lines and lines[-1][1] else []
        elif marked[number] and _is_marked_header(rows, number) and not any(r for _, r in lines):
            lines.append((number, [row[0].lstrip("# "), *row[1:]]))
        elif marked[number] and (has_data or not any(map(is_amount, row[1:]))):
            skipped += [(number, row)] if any(map(is_amount, row[1:])) else []
        elif setting := setting_in(row):
            settings[setting[0]] = setting[1]
        else:
            lines.append((number, row))
    return lines


def _is_marked_header(rows: Cells, number: int) -> bool:
    """Whether a comment is the header, as in "# Job,Saw" or "#Order,Saw"."""
    row, below = rows[number], rows[number + 1 : number + 2]
    return (
        bool(below)
        and extent(below[0]) == extent(row) > 1
        and is_corner(row[0].lstrip("# "))
        and not is_heading(below[0])
    )


def _table_start(lines: _Lines, remarks: Remarks) -> int:
    """The index of the first table's first row: what stands above it is narrower, or no data."""
    rows = [(index, row) for index, (_, row) in enumerate(lines[: 4 * _LONGEST_PREAMBLE]) if row]
    widest = 0
    for (index, row), (_, below) in zip(rows[:_LONGEST_PREAMBLE], rows[1:], strict=False):
        cells = filled(row)
        if is_heading(row) and len(cells) > widest and _can_head(row, below):
            return index
        if _holds_data(row):
            if len(cells) > 2 and len(filled(below)) > 1 and not is_heading(below):
                break
            widest = max(widest, len(cells) if len(cells) > 2 or not cells[0].endswith(":") else 0)
    usual = Counter(extent(row) for _, row in rows if _holds_data(row)).most_common(1)
    width = usual[0][0] if usual else 0
    for index, row in rows:
        cells = filled(row)
        is_size = len(cells) == 2 < width and all(map(str.isdigit, cells)) and _fits(cells, rows)
        is_title = len(cells) == 1 < width or (width > 1 and _is_sentence(row, width))
        if not (is_title or (is_size and remarks.options.header is not False)):
            return index
    return 0


def _fits(size: list[str], rows: _Lines) -> bool:
    """Whether one of the two numbers counts the columns of times."""
    return str(extent(rows[-1][1]) - 1) in size or str(extent(rows[-1][1])) in size


def _holds_data(row: list[str]) -> bool:
    cells = filled(row)
    return any(map(is_amount, cells[len(cells) > 1 :])) or (
        len(cells) > 1 and not is_heading(row) and is_route(cells[-1])
    )


def _is_sentence(row: list[str], width: int) -> bool:
    """A title that the separator happened to split."""
    words = sum(text[0].isalpha() for text in filled(row))
    if len(row) == width or is_heading(row) and extent(row) >= width - 1:
        return False
    return words > 1 and not _holds_data(row[-1:] * 2) or words * 2 > len(filled(row)) + 1


def _can_head(row: list[str], below: list[str]) -> bool:
    if _is_units(below):
        return True
    if is_heading(below) and _holds_names_only(below) and extent(below) == extent(row):
        return is_corner(row[0]) and len(filled(row)) == extent(row) and not is_corner(below[0])
    if is_heading(below) or len(filled(below)) < 2:
        return False
    return is_corner(filled(row)[0]) or len(below) - 1 <= len(row) and extent(row) <= len(below)


def _holds_names_only(row: list[str]) -> bool:
    return bool(row[0]) and not any(is_amount(text) or meaning(text) for text in row[1:])


def _is_units(row: list[str]) -> bool:
    cells = filled(row[1:])
    return bool(cells) and all(text.strip("()[]") in UNITS for text in cells)


def _blocks(lines: _Lines, title: str, skipped: _Lines) -> list[_Block]:
    blocks = [_Block(title)]
    width = next((len(filled(row)) for _, row in lines if row), 0)
    for number, row in lines:
        block = blocks[-1]
        if not row:
            blocks += [_Block()] if block.rows else []
        elif width > 1 and _is_caption(row, attached=bool(block.rows)):
            skipped.append((number, filled(row)))
            blocks += [_Block()] if block.rows else []
            blocks[-1].title = " ".join(filled(row))
        elif block.rows and _opens_table(row, block):
            blocks.append(_Block("", [row], [number]))
        else:
            block.add(number, row)
    return [block for block in blocks if block.rows]


def _is_caption(row: list[str], *, attached: bool) -> bool:
    """A line of text. Right below other rows, one short name is a job without its times."""
    cells = filled(row)
    if len(cells) > 1:
        is_prose = len(cells) > 2 and all(re.fullmatch(r"[^\W\d]+[.:]?", text) for text in cells)
        return is_prose and cells[1].islower() and not any(map(meaning, cells[:2]))
    text = cells[0]
    if is_amount(text):
        return False
    is_topic = meaning(text) in ("machine", "duration", "route", "step") or is_changeover_title(text)
    return not attached or is_topic or len(text.split()) > 2 or ":" in text or not re.search(r"\w", text)


def _opens_table(row: list[str], block: _Block) -> bool:
    """A header straight below other rows."""
    if len(row) < 2 or len(block.rows) < 2 or row[1].isdigit() and row[1] != "1":
        return False
    return (row == block.rows[0] or is_changeover_title(row[0]) or is_corner(row[0])) and is_heading(row)


def _joined(blocks: list[_Block]) -> list[_Block]:
    """Blocks put back together where a blank line, caption or repeated header only parts jobs."""
    joined = blocks[:1]
    for block in blocks[1:]:
        last = joined[-1]
        repeats = block.rows[0] == last.rows[0] and is_heading(block.rows[0])
        if _continues(last, block, repeats=repeats, alone=len(blocks) == 2):
            last.rows += block.rows[repeats:]
            last.numbers += block.numbers[repeats:]
        else:
            joined.append(block)
    return joined


def _continues(last: _Block, block: _Block, *, repeats: bool, alone: bool) -> bool:
    first = block.rows[repeats : repeats + 1]
    if not first or (len(last.rows) == 1 and is_heading(last.rows[0]) and not is_heading(first[0])):
        return True
    if is_changeover_title(block.title) or meaning(block.title) in ("machine", "duration", "route"):
        return False
    names = [row[0] for row in last.rows[:2]]
    if (repeats or not is_amount(first[0][0])) and first[0][0] in names and len(block.rows) > 1:
        # The same jobs again, unless each row is an operation.
        return any(meaning(text) == "machine" for text in last.rows[0][1:])
    if repeats:
        return True
    if is_heading(block.rows[0]):
        return False
    twin = alone and len(block.rows) > 1 and 0 <= len(last.rows) - len(block.rows) <= 1
    return not (twin and (_are_orders(block.rows) or _are_orders(last.rows)))


def _are_orders(rows: Cells) -> bool:
    """Whether each row lists the numbers 1 to m, perhaps after a name."""

    def is_order(cells: list[str]) -> bool:
        return len(cells) > 1 and counts_up(sorted(cells, key=lambda text: (len(text), text)))

    return any(all(is_order(filled(row)[skip:]) for row in rows) for skip in (0, 1))


def _tidy(sheet: Sheet, block: _Block) -> Table:
    """The block without its empty columns, with a full header in one row."""
    rows = block.rows
    if _lacks_corner(rows):
        rows[0] = ["", *rows[0]]
    if len(rows) > 2 and is_heading(rows[0]) and _is_units(rows[1]):
        units = [text.strip("()[]") for text in ["", *rows.pop(1)[1:]]] + [""] * len(rows[0])
        rows[0] = [f"{t} ({unit})" if unit else t for t, unit in zip(rows[0], units, strict=False)]
        del block.numbers[1]
    table = table_of(sheet, rows, block.numbers, block.title)
    used = [i for i in range(table.width) if any(i < len(row) and row[i] for row in rows)]
    return table if len(used) == table.width else table.with_columns(used)


def _lacks_corner(rows: Cells) -> bool:
    header, body = rows[0], rows[1:]
    if not body or not header[0] or is_corner(header[0]):
        return False
    if any(len(row) != len(header) + 1 or not row[-1] for row in body):
        return False
    names = [row[0] for row in body]
    are_names = counts_up(names) or not any(map(is_amount, names))
    return are_names and (counts_up(header) or not any(map(is_amount, header)))


def _with_upper_headings(table: Table, above: list[str]) -> Table:
    """A header's blanks filled from the row above, as merged cells leave them."""
    if len(filled(above)) < 2 or not is_heading(table.rows[0]):
        return table
    upper = [above[n] if n < len(above) else "" for n in table.column_numbers]
    header = [text or top for text, top in zip(table.rows[0], upper, strict=False)]
    return replace(table, rows=[header, *table.rows[1:]])
