"""Text pasted into a cell: a block for the cells from there on, or a whole new table."""

import csv
import io

from flowshop.formats.cells.splitting import split_cells
from flowshop.formats.grid import HEADING
from flowshop.formats.limits import MAX_BYTES, MAX_CELLS, check_limit
from flowshop.formats.spelling.values import NOTHING, is_amount
from flowshop.model.errors import InputError
from web.app.state import editing
from web.app.state.work import Cell, Work

Block = list[list[str]]

_GROWING = ("time", "ignore")
_MOST_NEW_COLUMNS = 100


def is_block(text: str) -> bool:
    """Whether the text is more than one cell's worth."""
    return any(mark in text.strip("\r\n") for mark in "\t\r\n")


def block_of(text: str, *, numbers: bool) -> Block:
    """Without tabs each line is one cell, since words hold spaces and commas; `numbers` do not."""
    check_limit(len(text), MAX_BYTES, "bytes")
    if numbers and "\t" not in text and not all(map(_is_time, text.splitlines())):
        return split_cells(text.rstrip())
    try:
        lines = csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t")
        return [[" ".join(cell.split()) for cell in line] or [""] for line in lines]
    except csv.Error:
        raise InputError("The pasted text has a cell that is too long.") from None


def is_whole_table(work: Work, cell: Cell, text: str) -> bool:
    """It is one if it lands in the corner, has words where times belong, or cannot fit."""
    if text.lstrip().startswith(("{", "<", "|")):
        return True
    block = _block_at(work, cell, text)
    if cell[0] <= 0 and cell[1] == 0:
        cells = split_cells(text)
        if len(cells) > 1 and max(map(len, cells)) > 1:
            return True
    times = set(work.columns_of("time"))
    wordy = any(
        column in times and not _is_time(value)
        for row in block[cell[0] == HEADING :][:2]
        for column, value in enumerate(row, cell[1])
    )
    return (wordy and len(block) > 1 and len(block[-1]) > 1) or not _fits(work, cell, block)


def with_paste(work: Work, cell: Cell, text: str) -> Work:
    """The block in the cells from this one on, with more rows and machines as needed."""
    block = _block_at(work, cell, text)
    if not _fits(work, cell, block):
        raise InputError("The pasted block is wider than the columns from that cell on.")
    width = cell[1] + max(map(len, block))
    height = max(len(work.grid.rows), cell[0] + len(block))
    check_limit(height * max(width, len(work.grid.columns)), MAX_CELLS, "cells")
    while len(work.grid.columns) < width:
        work = editing.with_machine(work)[0]
    return editing.with_block(work, cell, block)


def _is_time(text: str) -> bool:
    """A negative one counts too, and gets its message in the cell."""
    return text.strip() in NOTHING or is_amount(text.strip().removeprefix("-"))


def _block_at(work: Work, cell: Cell, text: str) -> Block:
    return block_of(text, numbers=cell[0] != HEADING and cell[1] in work.columns_of("time")) or [[]]


def _fits(work: Work, cell: Cell, block: Block) -> bool:
    missing = cell[1] + max(map(len, block)) - len(work.grid.columns)
    return missing <= (_MOST_NEW_COLUMNS if work.grid.columns[-1].role in _GROWING else 0)


def inserted(before: str, after: str) -> str:
    """What was put into a field, given its text before and after."""
    for split in range(len(before), -1, -1):
        if after.startswith(before[:split]) and after[split:].endswith(before[split:]):
            return after[split : len(after) - len(before) + split]
    return after
