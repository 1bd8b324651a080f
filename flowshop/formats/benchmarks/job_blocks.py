"""The layout of some sets with due dates: the two sizes and perhaps a seed on lines of their own,
then for each job a line or two of one number, and a line of its times."""

from itertools import islice

from flowshop.formats.account import Remarks
from flowshop.formats.benchmarks.instances import filled_lines
from flowshop.formats.draft import Column, Draft, Found, Frame
from flowshop.formats.meaning.rows import counts_up
from flowshop.formats.sheet import CellPlace, Sheet

_ROLES = {"due dates": "due", "releases": "release", "weights": "weight", "not used": "ignore"}


def read_job_blocks(sheet: Sheet, remarks: Remarks) -> Found | None:
    """None if the sheet is laid out otherwise."""
    top = [row for _, row in islice(filled_lines(sheet), 3)]
    if len(top) < 3 or not all(
        len(row) == 1 and row[0].isdecimal() and len(row[0]) < 12 for row in top
    ):
        return None
    lines, jobs, machines = list(filled_lines(sheet)), int(top[0][0]), int(top[1][0])
    ends = [index for index, (_, row) in enumerate(lines) if len(row) > 1]
    height = ends[1] - ends[0] if ends[1:] else min(3, len(lines) - 2)
    first = len(lines) - jobs * height
    if (
        len(ends) != jobs
        or not ends
        or first < 2
        or ends != list(range(first + height - 1, len(lines), height))
    ):
        return None
    blocks = [lines[end + 1 - height : end + 1] for end in ends]
    for number, row in (block[-1] for block in blocks):
        if len(row) != machines:
            raise sheet.place(number, 0).error(
                f"The file announces {machines:,} machines, but this row has {len(row):,} times."
            )
    singles = {}
    for index in range(height - 1):
        role = _role(index, [block[index][1][0] for block in blocks], remarks)
        if role != "ignore":
            singles[index] = role
    cells = [
        [*((block[index], 0) for index in singles), *((block[-1], n) for n in range(machines))]
        for block in blocks
    ]

    def locate(row: int, column: int) -> CellPlace:
        (number, _), index = cells[row][column]
        return sheet.place(number, index)

    remarks.use(
        sheet.lines([lines[0][0], lines[1][0], *{line[0] for row in cells for line, _ in row}])
    )
    columns = [Column(role.title(), role) for role in singles.values()]
    columns += (Column(f"M{number + 1}", "time") for number in range(machines))
    frame = Frame(columns, [[line[1][index] for line, index in row] for row in cells], locate)
    return Found(Draft(frame), sheet, ["a block of lines for each job"])


def _role(index: int, texts: list[str], remarks: Remarks) -> str:
    key, chosen = f"#{index + 1}", remarks.options.roles
    if key in chosen and chosen[key] in _ROLES.values():
        return chosen[key]
    if index == 0 and counts_up(texts):
        return "job"
    ways = _ROLES if index < 2 and not remarks.doubts else dict(reversed(_ROLES.items()))
    answers = {label: {"roles": {**chosen, key: role}} for label, role in ways.items()}
    remarks.ask(f"What does line {index + 1} of each job's block hold?", answers)
    return next(iter(ways.values()))
