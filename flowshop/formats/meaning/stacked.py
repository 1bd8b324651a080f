"""Each job in two rows, its machines above its times, as textbooks set the graphical method."""

import re

from flowshop.formats.account import Remarks
from flowshop.formats.draft import STEP_COLUMNS, Column, Frame
from flowshop.formats.meaning.listed_orders import items_of
from flowshop.formats.sheet import CellPlace, Sheet
from flowshop.formats.spelling.names import clean
from flowshop.formats.spelling.values import is_amount, split_unit
from flowshop.formats.spelling.vocabulary import SETTING, series_of

_ORDER = re.compile(r"(?i)\b(?:machines? )?(?:sequence|order|route|machines?)\b(?: of \w+)?")
_TIME = re.compile(r"(?i)\b(?:processing )?(?:times?|durations?)\b.*")
_MOST_CELLS = 20_000
"""This is a textbook's layout, so a large sheet is spared the trial."""

_Cell = tuple[str, CellPlace]
_Line = list[_Cell]


def stacked_frame(sheet: Sheet, remarks: Remarks) -> Frame | None:
    """The frame, if the whole sheet below its title is such pairs of rows, for two jobs or more."""
    if sum(len(row) + 1 for row in sheet.cells) > _MOST_CELLS:
        return None
    lines = [line for number in range(len(sheet.cells)) if (line := _line(sheet, number))]
    jobs: list[_Line] = []
    units: set[str | None] = set()
    while len(lines) > 1 and (steps := _steps(lines[-2], lines[-1])):
        order, times = (_label(line[: -len(steps) // 2]) for line in lines[-2:])
        name = _ORDER.sub("", order).strip(" :") or _TIME.sub("", times).strip(" :")
        place = lines[-2][0][1]
        del lines[-2:]
        if not name and lines and len(lines[-1]) <= 2:
            name = _label(lines.pop()).strip(" :")
        jobs.append([(name, place), *steps])
        units.add(split_unit(times.rstrip(": "))[1])
    if len(jobs) < 2 or len(units) > 1 or not all(map(_is_title, lines)):
        return None
    jobs.reverse()
    remarks.use(
        sheet.lines([n for n, row in enumerate(sheet.cells) if any(map(clean, row))][len(lines) :])
    )
    columns = [Column("Job", "job"), *STEP_COLUMNS * (max(map(len, jobs)) // 2)]
    unit = units.pop()
    return Frame(
        columns,
        [[text or str(number) for text, _ in job] for number, job in enumerate(jobs, 1)],
        lambda row, column: jobs[row][column][1],
        dict.fromkeys(range(2, len(columns), 2), unit) if unit else {},
    )


def _line(sheet: Sheet, number: int) -> _Line:
    """The row's filled cells, with a list in its last cell spread out."""
    cells = enumerate(map(clean, sheet.cells[number]))
    line = [(text, sheet.place(number, index)) for index, text in cells if text]
    if len(line) == 2:
        line[1:] = [(item, line[1][1]) for item in items_of(line[1][0])]
    return line


def _is_title(line: _Line) -> bool:
    has_times = len(line) > 2 and is_amount(line[-1][0])
    return not has_times and not SETTING.match(line[0][0])


def _label(cells: _Line) -> str:
    return " ".join(text[:80] for text, _ in cells[:6])


def _steps(order: _Line, times: _Line) -> _Line:
    """Machines and times in turn, if the first line lists the one and the second the other."""
    count = next((n for n, (text, _) in enumerate(reversed(times)) if not is_amount(text)), 0)
    if count < 2 or not _TIME.search(_label(times[:-count])):
        return []
    label = _label(order[-count - 1 : -count])
    if not _ORDER.search(label) and (series_of(label) != "job" or is_amount(order[-1][0])):
        return []
    return [cell for pair in zip(order[-count:], times[-count:], strict=True) for cell in pair]
