"""The layouts of an instance's numbers.

Taillard's flow shops have a row of times for each machine, and his job shops a matrix of times
above one of machines. OR-Library's and Vallada's have a row of machine-time pairs for each job.
"""

import re
from dataclasses import dataclass, replace

from flowshop.formats.account import Remarks
from flowshop.formats.benchmarks.further_blocks import further_blocks
from flowshop.formats.benchmarks.instances import NumberBlock
from flowshop.formats.draft import STEP_COLUMNS, Column, Draft, Found, Frame, Settings
from flowshop.formats.limits import MAX_OPERATIONS, check_limit
from flowshop.formats.meaning.rows import is_order
from flowshop.formats.meaning.two_matrices import LAYOUT_WORDS, OrderReader, speaks_of_order
from flowshop.formats.phrases import choose, spans
from flowshop.formats.reading import Layout, Orientation
from flowshop.formats.sheet import CellPlace, Region, Sheet, SheetTable, table_of
from flowshop.model.errors import InputError
from flowshop.model.numbers import counted

_OPEN_NAME = re.compile(r"\dos$|open.?shop", re.IGNORECASE)


@dataclass(frozen=True)
class _Core:
    """The jobs in the first `height` rows, and their layout in words."""

    frame: Frame
    height: int
    layout: str
    orientation: Orientation | None = None
    any_route: bool = False


def read_instance(sheet: Sheet, instances: list[NumberBlock], remarks: Remarks) -> Found:
    names = tuple(instance.name for instance in instances)
    instance = instances[choose(names, remarks.options.instance, "instance")]
    size = min(instance.jobs * instance.machines, sum(map(len, instance.rows)))
    check_limit(size, MAX_OPERATIONS, "operations")
    core = _core(sheet, instance, remarks)
    captions = [
        n
        for index, text in instance.captions.items()
        if index < core.height
        for n, row in text
        if row[0][:1] != "#"
    ]
    remarks.use(
        sheet.lines([*instance.lines[: core.height], *captions]),
        Region(sheet, instance.size_lines, range(2)),
    )
    frame, changeovers = further_blocks(core.frame, sheet, instance, core.height, remarks)
    _account_for_the_rest(sheet, instance, instances, remarks)
    if 0 < (visited := len({text for _, text in frame.texts("machine")})) < instance.machines:
        note = (
            f"The size line gives {instance.machines:,} machines, but the jobs visit {visited:,}."
        )
        remarks.leave_out(note, Region(sheet, instance.size_lines, [1]))
    options = replace(
        remarks.options, orientation=core.orientation, instance=instance.name if names[1:] else None
    )
    draft = Draft(frame, Settings(any_route=core.any_route), changeovers)
    return Found(
        draft,
        sheet,
        [core.layout],
        details={"options": options, "instances": names if names[1:] else ()},
    )


def _account_for_the_rest(
    sheet: Sheet, instance: NumberBlock, instances: list[NumberBlock], remarks: Remarks
) -> None:
    if instance.size[2:]:
        more = Region(sheet, instance.size_lines, range(2, len(instance.size)))
        remarks.pass_over(
            f"the further numbers in {spans('line', instance.size_lines)} passed over", more
        )
    if instances[1:]:
        own = range(instance.size_lines[0], max([*instance.size_lines, *instance.lines]) + 1)
        others = sheet.lines([number for number in range(len(sheet.cells)) if number not in own])
        remarks.pass_over(f"instance {instance.name} of {len(instances)}", others)
    elif above := [number for number, row in instance.above if row[0][:1] != "#"]:
        remarks.pass_over(f"{spans('line', above)} taken as a title", sheet.lines(above))
    if instances[1:] and remarks.options.instance is None:
        remarks.notes.append(
            f"The file holds {len(instances)} instances, {instances[0].name} to "
            f"{instances[-1].name}, and the first is taken. Choose another by its name or number "
            "with the option instance."
        )


def _core(sheet: Sheet, instance: NumberBlock, remarks: Remarks) -> _Core:
    jobs, machines = instance.jobs, instance.machines

    def rows(start: int, stop: int) -> SheetTable:
        return table_of(
            sheet, instance.rows[start:stop], instance.lines[start:stop], instance.caption(start)
        )

    if (
        instance.rows
        and len(instance.rows[0]) == 2
        and 0 not in instance.captions
        and remarks.options.header is None
    ):
        remarks.ask(
            "Is the first line a size line, or the first job?",
            {"a size line": {"header": True}, "the first job": {"header": False}},
        )
    if instance.has_shape(2 * jobs, machines) and (
        core := _two_matrices(rows(0, jobs), rows(jobs, 2 * jobs), instance, remarks)
    ):
        return core
    has_changeovers = len(instance.rows) == jobs * (machines + 1) and all(
        len(row) == (machines if index < jobs else jobs) for index, row in enumerate(instance.rows)
    )
    by_job, by_machine = instance.has_shape(jobs, machines), instance.has_shape(machines, jobs)
    if has_changeovers and machines > 1:
        return _Core(_times(rows(0, jobs)), jobs, "a row of times for each job")
    if by_job or by_machine:
        return _matrix(rows(0, jobs if by_job else machines), instance, remarks)
    if instance.ends_at(jobs) and all(len(row) % 2 == 0 for row in instance.rows[:jobs]):
        return _Core(
            _pairs(rows(0, jobs), instance), jobs, "a row of machine-time pairs for each job"
        )
    raise _misfit(rows(0, len(instance.rows)), instance)


def _matrix(table: SheetTable, instance: NumberBlock, remarks: Remarks) -> _Core:
    options, height = remarks.options, len(table.rows)
    by_job, by_machine = (height == instance.jobs, height == instance.machines)
    is_open = options.any_route
    # Only its name tells the file of an open shop from that of a flow shop.
    if (
        by_job
        and is_open is None
        and not options.orientation
        and _OPEN_NAME.search(table.sheet.name)
    ):
        is_open = True
        remarks.ask(
            "The file is named like an open shop. May each job visit the machines in any order?",
            {"in any order": {"any_route": True}, "from first to last": {"any_route": False}},
        )
    wanted = options.orientation or ("jobs-in-rows" if is_open and by_job else None)
    if by_job and by_machine and height > 1 and not wanted and not instance.is_taillards:
        remarks.ask(
            "The matrix is square. Is each row a machine, as in Taillard's files, or a job?",
            {
                "machines in rows": {"orientation": "machines-in-rows"},
                "jobs in rows": {"orientation": "jobs-in-rows"},
                "jobs of an open shop": {"any_route": True},
            },
        )
    if wanted == "machines-in-rows" or (by_machine and not wanted):
        return _Core(
            _times(table.flip()), height, "a row of times for each machine", "machines-in-rows"
        )
    return _Core(
        _times(table), height, "a row of times for each job", "jobs-in-rows", bool(is_open)
    )


def _two_matrices(
    first: SheetTable, second: SheetTable, instance: NumberBlock, remarks: Remarks
) -> _Core | None:
    """None if the second block has a caption of its own, and neither block is an order."""

    def likeness(table: SheetTable) -> tuple[bool, bool]:
        return speaks_of_order(table.title), all(map(is_order, table.rows))

    times, order = (second, first) if likeness(first) > likeness(second) else (first, second)
    if second.title and not any(likeness(order)):
        return None
    _check_machines(
        order, instance, [(r, c) for r in range(instance.jobs) for c in range(order.width)]
    )
    layout: Layout = (
        remarks.options.layout if remarks.options.layout in LAYOUT_WORDS else "times-by-step"
    )
    is_taillards = (
        instance.is_taillards and order.title.lower().startswith("machines")
    ) or not order.title
    if layout != remarks.options.layout and not is_taillards:
        answers = {words: {"layout": way} for way, words in LAYOUT_WORDS.items()}
        remarks.ask(f"What do the numbers in {order.label} give?", answers)
    first_number = 0 if any("0" in row for row in order.rows) else 1
    reader = OrderReader(
        order, [f"M{first_number + n}" for n in range(order.width)], layout, first_number
    )
    steps = [reader.steps(row) for row in range(instance.jobs)]
    rows = [
        [text for name, _, at in route for text in (name, times.rows[row][at])]
        for row, route in enumerate(steps)
    ]

    def locate(row: int, index: int) -> CellPlace:
        _, in_order, in_times = steps[row][index // 2]
        return times.place(row, in_times) if index % 2 else order.place(row, in_order)

    frame = Frame(STEP_COLUMNS * order.width, rows, locate)
    return _Core(frame, 2 * instance.jobs, "a matrix of times and one of machines")


def _times(table: SheetTable) -> Frame:
    columns = [Column(f"M{index + 1}", "time") for index in range(table.width)]
    return Frame(columns, table.rows, lambda row, column: table.place(max(row, 0), column))


def _pairs(table: SheetTable, instance: NumberBlock) -> Frame:
    # Some sets end each route with -1 -1.
    rows = [row[:-2] if row[-2:] == ["-1", "-1"] else row for row in table.rows]
    cells = [(r, c) for r, row in enumerate(rows) for c in range(0, len(row), 2)]
    _check_machines(table, instance, cells)
    lengths = [len(row) for row in rows]
    if lengths.count(2 * instance.machines) == len(rows) - 1 and lengths[-1] < lengths[0]:
        raise _misfit(table, instance)
    return Frame(STEP_COLUMNS * (table.width // 2), rows, table.place)


def _check_machines(table: SheetTable, instance: NumberBlock, cells: list[tuple[int, int]]) -> None:
    first = 0 if any(table.rows[row][column] == "0" for row, column in cells) else 1
    last = first + instance.machines - 1
    for row, column in cells:
        text = table.rows[row][column]
        if not re.fullmatch(r"[0-9]{1,12}", text) or int(text) > last:
            raise table.place(row, column).error(
                f"{text[:20]} should be a machine's number, from {first} to {last}."
            )


def _misfit(table: SheetTable, instance: NumberBlock) -> InputError:
    said = (
        f"Line {instance.size_lines[0] + 1} announces {counted(instance.jobs, 'job')} and "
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
    return table.sheet.place(instance.size_lines[0], 0).error(
        f"{said}, but {counted(len(table.rows), 'row')} of {counted(usual, 'number')} follow."
    )
