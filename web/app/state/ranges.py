"""What a spreadsheet does with a selected range of cells."""

import csv
import io

from web.app.state import editing
from web.app.state.pasting import Block
from web.app.state.work import Work

Range = tuple[range, range]
"""Its rows and its columns."""


def block_in(work: Work, selected: Range) -> Block:
    rows, columns = selected
    return [[work.text((row, column)) for column in columns] for row in rows]


def as_text(work: Work, selected: Range) -> str:
    """With tabs, as a spreadsheet takes it. What it would take for a formula stays text."""
    text = io.StringIO()
    rows = ([_as_plain_text(cell) for cell in row] for row in block_in(work, selected))
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def tiled(work: Work, selected: Range, block: Block) -> Work:
    """The block, repeated to fill the range."""
    rows, columns = selected
    lines = (block[row % len(block)] for row in range(len(rows)))
    texts = [[line[column % len(line)] for column in range(len(columns))] for line in lines]
    return editing.with_block(work, (rows.start, columns.start), texts)


def is_tiled_by(selected: Range, block: Block) -> bool:
    rows, columns = selected
    return len(rows) % len(block) == 0 and all(len(columns) % len(line) == 0 for line in block)


def cleared(work: Work, selected: Range) -> Work:
    return tiled(work, selected, [[""]])


def filled(work: Work, selected: Range, *, down: bool) -> Work:
    """From the first row or column. A range of one row or column takes the one before it."""
    rows, columns = selected
    along = rows if down else columns
    first = max(0, along.start - (len(along) == 1))
    source = range(first, first + 1)
    return tiled(work, selected, block_in(work, (source, columns) if down else (rows, source)))


def _as_plain_text(cell: str) -> str:
    is_formula = cell.lstrip().startswith(("=", "+", "@")) or (
        cell.lstrip().startswith("-") and any(map(str.isalpha, cell))
    )
    return f"'{cell}" if is_formula else cell
