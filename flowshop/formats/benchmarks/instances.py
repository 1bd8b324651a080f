"""The layouts of the benchmark sets: a size line, then bare numbers; perhaps many in one file.

Taillard's flow shops have a row of times for each machine, and his job shops a matrix of times
above one of machines. OR-Library's and Vallada's have a row of machine-time pairs for each job.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from flowshop.formats.draft import Column, Frame
from flowshop.formats.limits import MAX_OPERATIONS, check_limit
from flowshop.formats.meaning.rows import counts_up, is_order
from flowshop.formats.reading import Orientation, Remarks
from flowshop.formats.sheet import Sheet, Table, table_of
from flowshop.formats.spelling.names import clean
from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import meaning
from flowshop.model.errors import InputError
from flowshop.model.numbers import counted

OPEN_SHOP = "a row of times for each job, which may take any route"

_OPEN_NAME = re.compile(r"\dos$|open.?shop", re.IGNORECASE)
_CAPTION = re.compile(r"(processing )?times ?:?|machines ?:?", re.IGNORECASE)
_LONGEST_PREAMBLE = 1000
_SMALLEST_SEED = 1_000_000
_NAME = re.compile(r"#?\s*instance\s+(\S+)", re.IGNORECASE)


@dataclass
class Instance:
    """A size line and the rows below it. `captioned` says that Taillard's captions were there.

    `header_width` counts the cells of the line above, if that could be a table's header.
    """

    name: str
    line: int
    size: list[int]
    header_width: int
    captioned: bool = False
    has_changeovers: bool = False
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    @property
    def jobs(self) -> int:
        return self.size[0]

    @property
    def machines(self) -> int:
        return self.size[1]

    def has_shape(self, height: int, width: int) -> bool:
        return len(self.rows) == height and all(len(row) == width for row in self.rows)


def _lines(sheet: Sheet) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold something, without trailing blanks."""
    for number, cells in enumerate(sheet.cells):
        row = list(map(clean, cells))
        while row and not row[-1]:
            row.pop()
        if row:
            yield number, row


def _with_one_size_line(lines: Iterator[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
    """Some files give the two counts on a line each."""
    top = list(islice(lines, 3))
    apart = len(top) == 3 and len(top[0][1]) == len(top[1][1]) == 1 < len(top[2][1])
    if apart and _size(both := top[0][1] + top[1][1]):
        top[:2] = [(top[0][0], both)]
    return chain(top, lines)


def _size(row: list[str]) -> list[int]:
    """The counts of jobs and machines, which seeds and bounds may follow."""
    whole = 2 <= len(row) <= 6 and all(re.fullmatch(r"[0-9]{1,12}", text) for text in row)
    return list(map(int, row)) if whole and int(row[0]) and int(row[1]) else []


def find_instances(sheet: Sheet) -> list[Instance]:
    """The instances of a sheet, or none if it is laid out otherwise."""
    found: list[Instance] = []
    above: list[str] = []
    name, is_open = "", False
    for number, row in _with_one_size_line(_lines(sheet)):
        if not found and number > _LONGEST_PREAMBLE:
            break
        if _is_numeric(row):
            if is_open and not (len(row) == 2 and _size(row) and _is_complete(found[-1])):
                found[-1].rows.append(row)
                found[-1].lines.append(number)
            elif _size(row) and (name or not _opens_with_names(above)):
                headed = not name and _could_head(above, sheet.cells[number])
                label = name or str(len(found) + 1)
                found.append(Instance(label, number, _size(row), len(above) if headed else 0))
                name, is_open = "", True
            elif len(row) > 1:
                return []
        elif is_open and _CAPTION.fullmatch(" ".join(row)):
            found[-1].captioned |= not found[-1].rows
        elif is_open and sum(map(is_amount, row)) * 2 > len(row):
            return []  # Rows with names are a table's.
        elif (named := _NAME.match(" ".join(row))) or not row[0].startswith("#"):
            name, above, is_open = named[1] if named else name, row, False
    return found if found and found[0].rows and _is_sized(found[0]) else []


def _is_numeric(row: list[str]) -> bool:
    return is_amount(row[0]) and sum(map(is_amount, row[:9])) * 2 > len(row[:9])


def _opens_with_names(above: list[str]) -> bool:
    """Whether the line above some numbers is a header like "Job, Saw", not "jobs machines"."""
    return _could_head(above, above) and (not above[0] or meaning(above[0]) in ("job", "id"))


def _could_head(above: list[str], below: list[str]) -> bool:
    words = " ".join(above).lower()
    return len(above) == len(below) > 1 and not ("jobs" in words and "machines" in words)


def _is_complete(instance: Instance) -> bool:
    return len(instance.rows) in (instance.jobs, instance.machines) and len(instance.rows[0]) > 2


def _is_sized(instance: Instance) -> bool:
    """Whether the first line gives a size, and is not just the first row of a matrix."""
    jobs, machines, width = instance.jobs, instance.machines, len(instance.rows[0])
    is_matrix = instance.has_shape(jobs, machines) or instance.has_shape(machines, jobs)
    has_orders = instance.has_shape(2 * jobs, machines) and all(map(is_order, instance.rows[jobs:]))
    if instance.captioned or has_orders:
        return True
    if width == instance.header_width and not instance.has_shape(jobs, 2 * machines):
        return False
    if width == len(instance.size):
        return is_matrix and (width == 2 or instance.size[2] >= _SMALLEST_SEED)
    if is_matrix or instance.has_shape(jobs, 2 * machines):
        return True
    # Anything else below two numbers is a damaged instance, unless its rows open with an id.
    with_ids = instance.has_shape(jobs, machines + 1) or instance.has_shape(machines, jobs + 1)
    with_ids &= counts_up(["0", *(row[0] for row in instance.rows)])
    return len(instance.size) == 2 and not with_ids


def instance_frame(
    sheet: Sheet, instance: Instance, remarks: Remarks
) -> tuple[Frame, str, Orientation | None]:
    """The instance's jobs, its layout in words, and its orientation if it has one to flip."""
    jobs, machines = instance.jobs, instance.machines
    check_limit(min(jobs * machines, sum(map(len, instance.rows))), MAX_OPERATIONS, "operations")
    table = table_of(sheet, instance.rows, instance.lines)
    if table.width == 2 and not instance.captioned and remarks.options.header is None:
        remarks.ask(
            "Is the first line a size line, or the first job?",
            {"a size line": {"header": True}, "the first job": {"header": False}},
        )
    by_job, by_machine = instance.has_shape(jobs, machines), instance.has_shape(machines, jobs)
    if by_job or by_machine:
        wanted = remarks.options.orientation
        if by_job and _is_open_shop(sheet, remarks):
            return _times(table), OPEN_SHOP, None
        if instance.has_changeovers:
            wanted = "jobs-in-rows"
        if by_job and by_machine and jobs > 1 and not wanted and not instance.captioned:
            remarks.ask(
                "The matrix is square. Is each row a machine, as in Taillard's files, or a job?",
                {
                    "machines in rows": {"orientation": "machines-in-rows"},
                    "jobs in rows": {"orientation": "jobs-in-rows"},
                    "jobs of an open shop": {"layout": "open-shop"},
                },
            )
        if wanted == "machines-in-rows" or (by_machine and not wanted):
            return _times(table.flip()), "a row of times for each machine", "machines-in-rows"
        return _times(table), "a row of times for each job", "jobs-in-rows"
    if instance.has_shape(2 * jobs, machines):
        return _two_matrices(table, instance), "a matrix of times and one of machines", None
    if len(table.rows) == jobs and all(len(row) % 2 == 0 for row in table.rows):
        return _pairs(table, instance), "a row of machine-time pairs for each job", None
    raise _misfit(table, instance)


def _is_open_shop(sheet: Sheet, remarks: Remarks) -> bool:
    """Only its name tells the file of an open shop from that of a flow shop."""
    options = remarks.options
    if options.layout or options.orientation or not _OPEN_NAME.search(sheet.name):
        return options.layout == "open-shop"
    remarks.ask(
        "The file is named like an open shop. May each job visit the machines in any order?",
        {"in any order": {"layout": "open-shop"}, "from first to last": {"layout": "times"}},
    )
    return True


def take_changeovers(sheet: Sheet, instance: Instance) -> list[Table]:
    """Moves a matrix of changeovers for each machine, if those follow the times, out of it."""
    jobs, machines, rows = instance.jobs, instance.machines, instance.rows
    if len(rows) != jobs * (machines + 1) or machines < 2:
        return []
    if any(len(row) != (machines if n < jobs else jobs) for n, row in enumerate(rows)):
        return []
    names = [str(number + 1) for number in range(jobs)]
    matrices = []
    for machine in range(1, machines + 1):
        part = slice(machine * jobs, (machine + 1) * jobs)
        cells = [["", *names], *([n, *row] for n, row in zip(names, rows[part], strict=True))]
        lines, title = [instance.line, *instance.lines[part]], f"Job changeovers on M{machine}"
        matrices.append(Table(sheet, cells, lines, [0, *range(jobs)], title=title))
    del rows[jobs:], instance.lines[jobs:]
    instance.has_changeovers = True
    return matrices


def _times(table: Table) -> Frame:
    columns = [Column(f"M{index + 1}", "time") for index in range(table.width)]
    return Frame(columns, table.rows, lambda row, column: table.place(max(row, 0), column))


def _pair_columns(steps: int) -> list[Column]:
    return [Column("Machine", "machine"), Column("Time", "duration")] * steps


def _pairs(table: Table, instance: Instance) -> Frame:
    # Some sets end each route with -1 -1.
    rows = [row[:-2] if row[-2:] == ["-1", "-1"] else row for row in table.rows]
    cells = [(r, c) for r, row in enumerate(rows) for c in range(0, len(row), 2)]
    _check_machines(table, instance, cells)
    lengths = [len(row) for row in rows]
    if lengths.count(2 * instance.machines) == len(rows) - 1 and lengths[-1] < lengths[0]:
        raise _misfit(table, instance)
    return Frame(_pair_columns(table.width // 2), rows, table.place)


def _two_matrices(table: Table, instance: Instance) -> Frame:
    jobs, steps = instance.jobs, instance.machines
    _check_machines(table, instance, [(jobs + r, c) for r in range(jobs) for c in range(steps)])
    rows = [
        [text for pair in zip(machines, times, strict=True) for text in pair]
        for times, machines in zip(table.rows[:jobs], table.rows[jobs:], strict=True)
    ]
    return Frame(
        _pair_columns(steps), rows, lambda r, c: table.place(r + (0 if c % 2 else jobs), c // 2)
    )


def _check_machines(table: Table, instance: Instance, cells: list[tuple[int, int]]) -> None:
    first = 0 if any(table.rows[row][column] == "0" for row, column in cells) else 1
    last = first + instance.machines - 1
    for row, column in cells:
        text = table.rows[row][column]
        if not re.fullmatch(r"[0-9]{1,12}", text) or int(text) > last:
            raise table.place(row, column).error(
                f"{text[:20]} should be a machine's number, from {first} to {last}."
            )


def _misfit(table: Table, instance: Instance) -> InputError:
    said = (
        f"Line {instance.line + 1} announces {counted(instance.jobs, 'job')} and "
        f"{counted(instance.machines, 'machine')}"
    )
    widths = [len(row) for row in table.rows] or [0]
    fitting = (instance.jobs, instance.machines, 2 * instance.machines)
    usual = next((width for width in widths if width in fitting), widths[0])
    for row, width in enumerate(widths):
        if width != usual:
            return table.place(row, min(width, usual, table.width - 1)).error(
                f"{said}, but this row has {counted(width, 'number')} where others have {usual}."
            )
    return table.sheet.place(instance.line, 0).error(
        f"{said}, but {counted(len(table.rows), 'row')} of {counted(usual, 'number')} follow."
    )
