"""The benchmark layouts in which an operation has a choice of machines.

Each operation is a count and that many machine-time pairs. An `.fjs` file has a line for each job,
which opens with its number of operations. Birgin's assemblies have a line for each arc, and then
one for each operation.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from flowshop.formats.account import Remarks
from flowshop.formats.draft import Found
from flowshop.formats.limits import MAX_OPERATIONS, check_limit
from flowshop.formats.sheet import Region, Sheet
from flowshop.formats.spelling.values import read_number
from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.numbers import counted
from flowshop.model.operation import Operation, Option
from flowshop.model.shop import Shop

_MOST_TITLES = 10
"""The lines of text that may stand above the size line."""
_MOST_MACHINES = 100_000
"""Each machine that the size line announces is made, whether it is visited or not."""


@dataclass(frozen=True)
class _Line:
    sheet: Sheet
    number: int
    words: list[str]

    def whole(self, index: int) -> int | None:
        word = self.words[index] if index < len(self.words) else ""
        return int(word) if word.isascii() and word.isdigit() and len(word) < 10 else None

    def error(self, index: int, message: str) -> InputError:
        return self.sheet.place(self.number, index).error(message)


def read_flexible(sheet: Sheet, remarks: Remarks) -> Found | None:
    """None if the sheet is laid out otherwise."""
    lines = _lines(sheet)
    size = next(lines, None)
    while size and size.number < _MOST_TITLES and size.words[0][0].isalpha():
        size = next(lines, None)
    if size is None or not (size.whole(0) and len(size.words) in (2, 3)):
        return None
    if size.whole(1) is None or not re.fullmatch(r"[0-9.,]*", "".join(size.words[2:])):
        return None
    body = [line for line in lines if not line.words[0][0].isalpha()]
    if _is_assembly(size, body):
        shop, layout = _assembly(size, body), "arcs and a choice of machines for each operation"
    elif _is_fjs(size, body):
        shop = _fjs(size, body)
        layout = "a row of operations for each job, with a choice of machines"
        if size.words[2:]:
            mean = Region(sheet, [size.number], range(2, len(sheet.cells[size.number])))
            remarks.pass_over(
                f"the mean number of choices, {size.words[2][:20]}, passed over", mean
            )
    else:
        return None
    remarks.use(sheet.lines([line.number for line in (size, *body)]))
    return Found(shop, sheet, [layout])


def _lines(sheet: Sheet) -> Iterator[_Line]:
    for number, cells in enumerate(sheet.cells):
        words = " ".join(cells).split()
        if words and not words[0].startswith("#"):
            yield _Line(sheet, number, words)


def _operation_starts(line: _Line, first: int, count: int) -> list[int] | None:
    """Where each of so many operations begins, if together they just fill the line."""
    starts, at = [], first
    for _ in range(count):
        if not (options := line.whole(at)):
            return None
        starts.append(at)
        at += 1 + 2 * options
    return starts if at == len(line.words) else None


def _is_fjs(size: _Line, body: list[_Line]) -> bool:
    """Most lines must count up right. Small rows of times may do so by chance, and go first."""
    jobs, machines = size.whole(0), size.whole(1) or 0
    fitting = sum(bool(_operation_starts(line, 1, line.whole(0) or 0)) for line in body)
    shape = len(body), {len(line.words) for line in body}
    is_plain = shape in [(jobs, {machines}), (machines, {jobs}), (jobs, {2 * machines})]
    if len(size.words) == 2:
        return not is_plain and fitting * 2 > len(body)
    return fitting * 2 >= len(body) > 0


def _fjs(size: _Line, body: list[_Line]) -> Shop:
    if len(body) != size.whole(0):
        announced = counted(size.whole(0) or 0, "job")
        raise size.error(0, f"This announces {announced}, but {counted(len(body), 'row')} follow.")
    steps = []
    for line in body:
        starts = _operation_starts(line, 1, line.whole(0) or 0)
        if not starts:
            raise line.error(
                0,
                "The row does not match its counts. It must give the number of operations, and "
                "for each a count and that many pairs of machine and time.",
            )
        steps.append([(line, at) for at in starts])
    names = _machine_names(size, 1, [step for route in steps for step in route], first=1)
    jobs = (
        Job(str(number), tuple(_operation(line, at, names) for line, at in route))
        for number, route in enumerate(steps, 1)
    )
    return Shop(tuple(jobs), tuple(map(Machine, names.values())))


def _is_assembly(size: _Line, body: list[_Line]) -> bool:
    arcs = size.whole(1) or 0
    fitting = sum(len(line.words) == 2 for line in body[:arcs])
    fitting += sum(bool(_operation_starts(line, 0, 1)) for line in body[arcs:])
    is_matrix = {len(line.words) for line in body} == {len(size.words)}
    return bool(size.whole(2)) and arcs < len(body) < fitting * 1.5 and not is_matrix


def _assembly(size: _Line, body: list[_Line]) -> Shop:
    """A job for each run of operations without a split or a join. Its name is its first's."""
    count, arcs = size.whole(0) or 0, size.whole(1) or 0
    if len(body) != arcs + count:
        announced = f"{counted(count, 'operation')} and {counted(arcs, 'arc')}"
        raise size.error(0, f"This announces {announced}, but {len(body):,} rows follow.")
    before: list[list[int]] = [[] for _ in range(count)]
    after: list[list[int]] = [[] for _ in range(count)]
    for line in body[:arcs]:
        a, b = line.whole(0), line.whole(1)
        if a is None or b is None or max(a, b) >= count or len(line.words) != 2:
            raise line.error(0, f"An arc must be two operations, from 0 to {count - 1}.")
        before[b].append(a)
        after[a].append(b)
    lines = body[arcs:]
    for line in lines:
        if not _operation_starts(line, 0, 1):
            raise line.error(0, "The row must be a count and that many pairs of machine and time.")
    names = _machine_names(size, 2, [(line, 0) for line in lines], first=0)

    def continues(step: int) -> bool:
        return len(before[step]) == 1 and len(after[before[step][0]]) == 1

    runs = [[step] for step in range(count) if not continues(step)]
    for run in runs:
        while after[run[-1]] and continues(after[run[-1]][0]):
            run.append(after[run[-1]][0])
    if sum(map(len, runs)) < count:
        raise size.error(1, "The arcs go round in a cycle.")
    ending_in = {run[-1]: f"O{run[0]}" for run in runs}
    jobs = (
        Job(
            ending_in[run[-1]],
            tuple(_operation(lines[step], 0, names) for step in run),
            needs=tuple(ending_in[step] for step in before[run[0]]),
        )
        for run in runs
    )
    return Shop(tuple(jobs), tuple(map(Machine, names.values())))


def _machine_cells(line: _Line, at: int) -> range:
    return range(at + 1, at + 1 + 2 * (line.whole(at) or 0), 2)


def _machine_names(
    size: _Line, index: int, steps: list[tuple[_Line, int]], first: int
) -> dict[int, str]:
    """By number. They count from `first`, unless the file shows that they do not."""
    check_limit(len(steps), MAX_OPERATIONS, "operations")
    count = size.whole(index) or 0
    check_limit(count, _MOST_MACHINES, "machines")
    used = {line.whole(cell) for line, at in steps for cell in _machine_cells(line, at)}
    if 0 in used:
        first = 0
    elif count in used:
        first = 1
    return {number: f"M{number}" for number in range(first, first + count)}


def _operation(line: _Line, at: int, names: dict[int, str]) -> Operation:
    options: dict[str, Option] = {}
    for cell in _machine_cells(line, at):
        number = line.whole(cell)
        if number is None or number not in names:
            word, first, last = line.words[cell][:20], min(names, default=0), max(names, default=0)
            raise line.error(cell, f"{word} should be a machine's number, from {first} to {last}.")
        if names[number] in options:
            raise line.error(cell, f"The operation names machine {number} twice.")
        try:
            options[names[number]] = Option(names[number], read_number(line.words[cell + 1]))
        except InputError as error:
            raise line.error(cell + 1, str(error)) from None
    only, *others = options.values()
    return Operation(options=(only, *others)) if others else Operation(only.machine, only.time)
