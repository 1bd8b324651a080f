"""The blocks that may follow an instance's times: due dates and the like, or changeovers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from flowshop.formats.account import Remarks
from flowshop.formats.benchmarks.instances import NumberBlock
from flowshop.formats.draft import Column, Frame
from flowshop.formats.fields import JOB_DETAILS
from flowshop.formats.sheet import CellPlace, Sheet, SheetTable, table_of
from flowshop.formats.spelling.vocabulary import is_changeover_title, meaning, words_of
from flowshop.model.text import cite

_DETAILS = ("release", "due", "weight", "quantity")
# Ruiz's sets have four numbers for each job, and -1 for none.
_RELDUE = {0: "release", 1: "due", 3: "weight"}


def further_blocks(
    frame: Frame, sheet: Sheet, instance: NumberBlock, first: int, remarks: Remarks
) -> tuple[Frame, list[SheetTable]]:
    """The frame with the details in the rows from `first` on, and any changeovers there."""
    cuts = sorted(
        {first, *(index for index in instance.captions if index > first), len(instance.rows)}
    )
    squares: list[SheetTable] = []
    for start, stop in pairwise(cuts):
        captions = sheet.lines([number for number, _ in instance.captions.get(start, ())])
        block = table_of(
            sheet, instance.rows[start:stop], instance.lines[start:stop], instance.caption(start)
        )
        if details := dict(_details(block, instance.jobs)):
            block = block.flip() if len(block.rows) != instance.jobs else block
            frame = _with_details(frame, block, details)
            remarks.use(block.region(details), captions)
            remarks.summary.append(f"{cite(block.title)} as {', '.join(details.values())}")
        elif _are_changeovers(block, instance, follows=bool(squares)):
            starts = range(0, len(block.rows), instance.jobs)
            squares += (block.with_rows(range(top, top + instance.jobs)) for top in starts)
            squares[-1] = replace(squares[-1], labels=(captions,))
    if len(squares) not in (1, instance.machines) or not (squares[0].title or squares[1:]):
        return frame, []
    remarks.use(*(region for square in squares for region in (square.region(), *square.labels)))
    zero_based = any(text in ("0", "M0") for _, text in frame.texts("machine"))
    return frame, [
        _labelled(square, f" on M{number - zero_based}" if squares[1:] else "")
        for number, square in enumerate(squares, 1)
    ]


def _details(block: SheetTable, jobs: int) -> Iterator[tuple[int, str]]:
    """The roles of its columns, if it has a row for each job; or of its only row."""
    shape, words = (len(block.rows), block.width), words_of(block.title)
    if any(len(row) != block.width for row in block.rows):
        return
    if words == ["reldue"] and shape == (jobs, 4):
        yield from _RELDUE.items()
    elif meaning(block.title) in _DETAILS and shape in ((jobs, 1), (1, jobs)):
        yield 0, meaning(block.title) or ""


def _with_details(frame: Frame, block: SheetTable, roles: dict[int, str]) -> Frame:
    indices, width = list(roles), len(frame.columns)

    def locate(row: int, column: int) -> CellPlace:
        return (
            frame.locate(row, column)
            if column < width
            else block.place(row, indices[column - width])
        )

    rows = [
        [*row, *[""] * (width - len(row)), *("" if more[i] == "-1" else more[i] for i in indices)]
        for row, more in zip(frame.rows, block.rows, strict=False)
    ]
    columns = [Column(JOB_DETAILS[role].title, role) for role in roles.values()]
    return Frame([*frame.columns, *columns], [*rows, *frame.rows[len(rows) :]], locate)


def _are_changeovers(block: SheetTable, instance: NumberBlock, *, follows: bool) -> bool:
    """Square matrices without a caption, or under one such as "Setup times", "SSD" or then "M1"."""
    words = words_of(block.title)
    is_named = (
        not words
        or "ssd" in words
        or is_changeover_title(block.title)
        or (follows and len(words) <= 2 and words[-1][-1].isdigit())
    )
    return (
        is_named
        and len(block.rows) % instance.jobs == 0
        and all(len(r) == instance.jobs for r in block.rows)
    )


def _labelled(square: SheetTable, where: str) -> SheetTable:
    names = [str(number + 1) for number in range(len(square.rows))]
    cells = [["", *names], *([name, *row] for name, row in zip(names, square.rows, strict=True))]
    lines, columns = [square.row_numbers[0], *square.row_numbers], [0, *range(len(names))]
    return SheetTable(square.sheet, cells, lines, columns, title=f"Job changeovers{where}")
