"""A matrix of times with a second matrix that gives each job's order of machines."""

from dataclasses import dataclass

from flowshop.formats.account import Remarks
from flowshop.formats.draft import HEADING, STEP_COLUMNS, Frame
from flowshop.formats.fields import DETAILS
from flowshop.formats.meaning.columns import with_role
from flowshop.formats.meaning.rows import counts_up
from flowshop.formats.meaning.survey import Survey, column_of
from flowshop.formats.reading import Layout
from flowshop.formats.sheet import CellPlace, SheetTable
from flowshop.formats.spelling.names import Directory, read_machine
from flowshop.formats.spelling.values import NOTHING, is_amount, with_unit
from flowshop.formats.spelling.vocabulary import meaning, names_machine, series_of, words_of
from flowshop.model.text import cite

_ORDER_WORDS = ("machine", "route", "step")
LAYOUT_WORDS: dict[Layout, str] = {
    "times-by-step": "machines in the order visited, with the times in the same order",
    "times-by-machine": "machines in the order visited, with a column of times for each machine",
    "ranks": "each machine's place in the job's order",
}


def speaks_of_order(title: str) -> bool:
    """Whether the title is like "Machines" or "Routing"."""
    meanings = {meaning(word) or meaning(word.removesuffix("s")) for word in words_of(title)}
    return "duration" not in meanings and not meanings.isdisjoint(_ORDER_WORDS)


@dataclass(frozen=True)
class OrderMatrix:
    """`body` has a row for each job and a column for each column of times."""

    whole: SheetTable
    body: SheetTable
    titles: list[str]
    names: list[str] | None


def order_matrix(times: Survey, table: SheetTable) -> OrderMatrix | None:
    """`table` as the machine order that goes with `times`, if it has the shape and content."""
    table = table.flip() if times.table.flipped else table
    width = len(with_role(times.columns, "time"))
    top, left = len(table.rows) - times.height, table.width - width
    if width < 2 or top not in (0, 1) or left not in (0, 1):
        return None
    titles = table.rows[0][left:] if top else []
    if any(len(title) > 1 and meaning(title) for title in titles):
        return None
    body = table.with_rows(range(top, len(table.rows))).with_columns(range(left, table.width))
    rows = [[text for text in row if text not in NOTHING] for row in body.rows]
    cells = {text for row in rows for text in row}
    if all(text.isdecimal() and len(text) < 7 for text in cells):
        distinct = all(len(set(row)) == len(row) for row in rows)
        fits = speaks_of_order(table.topic) or (
            distinct and counts_up(sorted(cells, key=int)) and len(cells) <= width
        )
    else:
        fits = not any(map(is_amount, cells)) and (
            len(cells) <= 2 * width or speaks_of_order(table.topic)
        )
    return (
        OrderMatrix(table, body, titles, table.column(0, top) if left else None) if fits else None
    )


def two_matrices_frame(times: Survey, order: OrderMatrix, remarks: Remarks) -> Frame:
    columns = with_role(times.columns, "time")
    described = [column_of(column, position) for position, column in enumerate(columns, 1)]
    titles = [each.title for each, _ in described]
    layout = _layout(times, order, remarks)
    remarks.summary.append(f"{order.body.label} as {LAYOUT_WORDS[layout]}")
    if layout == "times-by-step" and len({unit for _, unit in described}) > 1:
        raise times.place(HEADING, columns[0]).error("The columns of times must share one unit.")
    details = times.frame(times.having("job", *DETAILS))
    times.use(columns)
    remarks.use(order.whole.region(), *order.whole.labels)
    order_rows = _matching_rows(times, order)
    reader = OrderReader(order.body, titles, layout)
    steps = [reader.steps(order_row) for order_row in order_rows]
    rows = []
    for row, route in enumerate(steps):
        used = {time for _, _, time in route}
        for index, column in enumerate(columns):
            if index not in used and column.cells[row] not in (*NOTHING, "0"):
                raise times.place(row, column).error("The machine order has no step for this time.")
        pairs = (
            (machine, with_unit(columns[time].cells[row], described[time][1]))
            for machine, _, time in route
        )
        rows.append(
            [*(details.rows[row] if details.columns else ()), *(t for pair in pairs for t in pair)]
        )

    def locate(row: int, index: int) -> CellPlace:
        step, is_time = divmod(index - len(details.columns), 2)
        if step < 0:
            return details.locate(row, index)
        _, at, time = steps[row][step] if row != HEADING and steps[row] else ("", 0, 0)
        return times.place(row, columns[time]) if is_time else order.body.place(order_rows[row], at)

    return Frame([*details.columns, *STEP_COLUMNS * len(columns)], rows, locate, details.units)


def _layout(times: Survey, order: OrderMatrix, remarks: Remarks) -> Layout:
    if remarks.options.layout in LAYOUT_WORDS:
        return remarks.options.layout
    titles = [column.title for column in with_role(times.columns, "time")]
    cells = [text for text in order.body.rows[0] if text not in NOTHING]
    by_machine = all(map(_could_name_machine, titles))
    if not all(map(str.isdecimal, cells)):
        machines = Directory({read_machine(title)[0] for title in titles}, "machine")
        return "times-by-machine" if any(map(machines.find, cells)) else "times-by-step"
    if not by_machine:
        return "times-by-step"
    ranked = bool(order.titles) and all(map(_could_name_machine, order.titles))
    taken: Layout = "ranks" if ranked else "times-by-machine"
    remarks.ask(
        f"What do the numbers in {order.body.label} give?",
        {LAYOUT_WORDS[way]: {"layout": way} for way in (taken, *LAYOUT_WORDS)},
    )
    return taken


def _could_name_machine(title: str) -> bool:
    numbered = series_of(title) in ("step", "duration") or title[-1:].isdigit()
    return names_machine(title) or (bool(title) and not numbered)


def _matching_rows(times: Survey, order: OrderMatrix) -> list[int]:
    """For each job, its row of the order: by name where both tables have names."""
    if not times.names or not order.names:
        return list(range(times.height))
    row_of = {name.casefold(): row for row, name in enumerate(order.names)}
    if row_of.keys().isdisjoint(name.casefold() for name in times.names):
        return list(range(times.height))
    for row, name in enumerate(times.names):
        if name.casefold() not in row_of:
            place = times.place(row, with_role(times.columns, "job")[0])
            raise place.error(f"The machine order has no row for job {cite(name)}.")
    return [row_of[name.casefold()] for name in times.names]


class OrderReader:
    """`first` is the number of the first machine, if that is known."""

    def __init__(
        self, body: SheetTable, titles: list[str], layout: Layout, first: int | None = None
    ) -> None:
        self._body, self._titles, self._layout = body, titles, layout
        self._column_of = {read_machine(title)[0]: index for index, title in enumerate(titles)}
        self._machines = Directory(self._column_of, "machine")
        cells = {text for row in body.rows for text in row}
        # A 0 is the first machine, unless counting from 1 uses them all: then it is no step.
        counts_from_1 = "0" not in cells or str(len(titles)) in cells
        self._first = int(counts_from_1) if first is None else first
        self._unused = {*NOTHING, "0"} if self._first else NOTHING

    def steps(self, row: int) -> list[tuple[str, int, int]]:
        """Each step's machine, its column in the order, and its column among the times."""
        cells = [
            (i, text) for i, text in enumerate(self._body.rows[row]) if text not in self._unused
        ]
        if self._layout == "times-by-step":
            return [(text, index, index) for index, text in cells]
        if self._layout == "times-by-machine":
            pairs = [(index, self._time_column(row, index, text)) for index, text in cells]
            return [(self._titles[time], index, time) for index, time in pairs]
        ranks: dict[int, int] = {}
        for index, text in cells:
            if not text.isdecimal() or len(text) > 9 or ranks.setdefault(int(text), index) != index:
                raise self._body.place(row, index).error("Each step needs a number of its own.")
        return [(self._titles[index], index, index) for _, index in sorted(ranks.items())]

    def _time_column(self, row: int, index: int, text: str) -> int:
        if name := self._machines.find(text):
            return self._column_of[name]
        if text.isdecimal() and len(text) < 9 and int(text) - self._first < len(self._titles):
            return int(text) - self._first
        raise self._body.place(row, index).error(f"No column of times is headed {cite(text)}.")
