"""The editable table. Only the rows and columns near the view are drawn, so any size is quick."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from flowshop.formats.fields import roles_of
from flowshop.formats.grid import HEADING
from flowshop.views.chips import colour_class
from flowshop.views.markup import escape
from web.app.state.editing import can_remove, is_editable
from web.app.state.work import Cell, Work

ROW_HEIGHT = 32
_ROWS_IN_VIEW, _SPARE_ROWS = 21, 8
# The drawn part moves in strides, so that most scrolling draws nothing.
_ROW_STRIDE, _COLUMN_STRIDE = 4, 4
_ALWAYS_DRAWN_ROWS, _ALWAYS_DRAWN_COLUMNS = 40, 16
_SAMPLED_ROWS = 60
_WORDY = (
    "job",
    "route",
    "machine",
    "ignore",
    *roles_of("jobs", "family", "text", "notes", "machine", "resources"),
)
_HINTS = {"route": ' placeholder="A5 B2 C4"', "time": ' inputmode="decimal"'}
# The least and the greatest width in pixels.
_WIDTHS = {
    "job": (84, 170),
    "route": (190, 900),
    "after": (84, 200),
    "time": (54, 130),
    "machine": (84, 260),
    "duration": (60, 200),
}
_OTHER_WIDTHS = (72, 160)
# For a letter, and round the text. The first column is bold, and has the job's colour too.
_COLUMN_PIXELS, _FIRST_COLUMN_PIXELS = (8, 24), (9, 44)


class Viewport(NamedTuple):
    """The rows and columns to draw. The header and the first column are drawn besides."""

    rows: range
    columns: range


class _CellParts(NamedTuple):
    """HTML: further attributes of the cell and of its field, and what stands beside the field."""

    of_cell: str
    of_field: str
    after_field: str


def column_widths(work: Work) -> list[int]:
    sample = work.grid.rows[:_SAMPLED_ROWS]
    widths = []
    for index, column in enumerate(work.grid.columns):
        bold = len(column.title) + (len(column.title) > 8)
        longest = max([bold, *(len(row[index]) for row in sample if index < len(row))])
        least, most = _WIDTHS.get(column.role, _OTHER_WIDTHS)
        letter, padding = _FIRST_COLUMN_PIXELS if index == 0 else _COLUMN_PIXELS
        widths.append(min(most, max(least, letter * longest + padding)))
    return widths


def part_in_view(work: Work, widths: list[int], top: float, left: float, width: float) -> Viewport:
    """What to draw for a view so wide, scrolled to `top` and `left`, all in pixels."""
    rows, columns = range(len(work.grid.rows)), range(1, len(widths))
    if len(rows) > _ALWAYS_DRAWN_ROWS:
        first = min(int(max(0, top)) // ROW_HEIGHT, len(rows) - _ROWS_IN_VIEW)
        first -= first % _ROW_STRIDE
        rows = rows[max(0, first - _SPARE_ROWS) : first + _ROWS_IN_VIEW + _SPARE_ROWS]
    if len(columns) > _ALWAYS_DRAWN_COLUMNS:
        edges = list(accumulate(widths))
        left = min(left, edges[-1] - width)
        first = bisect_right(edges, left) // _COLUMN_STRIDE * _COLUMN_STRIDE
        last = (bisect_left(edges, left + width) // _COLUMN_STRIDE + 2) * _COLUMN_STRIDE
        columns = range(max(1, first - 1), min(last, len(widths)))
    return Viewport(rows, columns)


def cell_id(cell: Cell) -> str:
    return f"cell_{cell[0]}_{cell[1]}"


def cell_of(identifier: str) -> Cell:
    _, row, column = identifier.split("_")
    return int(row), int(column)


def sheet_html(work: Work, widths: list[int], part: Viewport, *, waiting: bool = False) -> str:
    """While `waiting` for Python the cells are text areas, which keep a pasted table's lines."""
    grid, drawn = work.grid, part.columns
    before, after = sum(widths[1 : drawn.start]), sum(widths[drawn.stop :])
    sizes = [widths[0], *filter(None, [before]), *widths[drawn.start : drawn.stop]]
    sizes += filter(None, [after])

    def spacer(rows: int) -> str:
        cell = f'<td class="gap" colspan="{len(sizes)}" style="height:{rows * ROW_HEIGHT}px"></td>'
        return f'<tr aria-hidden="true">{cell}</tr>'

    head, body = (rows_html(work, rows, drawn, waiting) for rows in ([HEADING], part.rows))
    columns = "".join(f'<col style="width:{size}px">' for size in sizes)
    return (
        f'<table role="grid" aria-label="Jobs and their times" aria-describedby="sheet-keys" '
        f'aria-rowcount="{len(grid.rows) + 1}" aria-colcount="{len(widths)}" '
        f'style="min-width:{sum(widths)}px" spellcheck="false" data-input="cells.typed" '
        'data-change="cells.commit" data-focusin="cells.enter">'
        f"<colgroup>{columns}</colgroup><thead>{head}</thead><tbody>"
        f"{spacer(part.rows.start)}{body}"
        f"{spacer(len(grid.rows) - part.rows.stop)}</tbody></table>"
    )


def rows_html(work: Work, rows: Iterable[int], columns: range, waiting: bool = False) -> str:
    gap = '<td class="gap" aria-hidden="true"></td>'
    before = gap if columns.start > 1 else ""
    after = gap if columns.stop < len(work.grid.columns) else ""
    lines = []
    for row in rows:
        name = escape(row_name(work, row))
        first, *rest = (_cell(work, (row, column), name, waiting) for column in (0, *columns))
        opens_job = work.shape == "steps" and row > 0 and work.text((row, 0)).strip()
        attributes = f'aria-rowindex="{row + 2}"' + (' class="opens-job"' if opens_job else "")
        lines.append(f"<tr {attributes}>{first}{before}{''.join(rest)}{after}</tr>")
    return "".join(lines)


def row_name(work: Work, row: int) -> str:
    if work.shape == "steps" and row in work.steps and work.steps[row][2]:
        return f"step {work.steps[row][2]} of {job_name(work, row)}"
    return job_name(work, row)


def job_name(work: Work, row: int) -> str:
    name = work.text((row, 0)).strip() if work.grid.columns[0].role == "job" else ""
    if work.shape == "steps" and row in work.steps:
        name = work.steps[row][1]
    return f"job {name[:60]}" if name else f"row {row + 1}"


def _cell(work: Work, cell: Cell, name: str, waiting: bool) -> str:
    row, index = cell
    is_wordy = work.grid.columns[index].role in _WORDY
    classes = ("first " if index == 0 else "") + ("words" if is_wordy else "")
    element = "th" if row == HEADING else "td"
    parts = _heading_parts(work, index) if row == HEADING else _body_parts(work, cell, name)
    text, attributes = escape(work.text(cell)), f'id="{cell_id(cell)}" {parts.of_field}'
    if waiting:
        field = f'<textarea {attributes} rows="1" autocomplete="off">{text}</textarea>'
    else:
        field = f'<input {attributes} value="{text}" tabindex="-1" autocomplete="off">'
    opening = f'class="{classes}" aria-colindex="{index + 1}"{parts.of_cell}'
    return f"<{element} {opening}>{field}{parts.after_field}</{element}>"


def _heading_parts(work: Work, index: int) -> _CellParts:
    column, remover = work.grid.columns[index], ""
    if can_remove(work, index):
        label = f"Remove the column {escape(column.title[:60])}"
        remover = _remover("table.remove_column", index, label)
    if is_editable(work, (HEADING, index)):
        named = "machine" if column.role == "time" else "note"
        of_field = f'aria-label="Name of the {named} in column {index + 1}"'
    else:
        of_field = f'aria-label="Column {index + 1}" readonly'
    return _CellParts(' scope="col"', of_field, remover)


def _body_parts(work: Work, cell: Cell, name: str) -> _CellParts:
    row, index = cell
    column = work.grid.columns[index]
    of_field = f'aria-label="{escape(column.title[:60])}, {name}"{_HINTS.get(column.role, "")}'
    if index > 0:
        return _CellParts("", of_field, "")
    extras, job = _remover("table.remove_row", row, f"Remove {name}"), _job_in(work, row)
    if job is None:
        if work.draft:  # Its errors name cells as a spreadsheet does, such as B3.
            extras += f'<span class="row-number" aria-hidden="true">{row + 1}</span>'
        return _CellParts("", of_field, extras)
    if work.shape != "steps" or work.text(cell).strip():
        extras += f'<span class="swatch {colour_class(job)}"></span>'
    elif step := work.steps[row][2]:
        of_field += f' placeholder="step {step}"'
    return _CellParts(f' data-job="{job}"', of_field, extras)


def _job_in(work: Work, row: int) -> int | None:
    """Blank rows hold no job, and do not count."""
    if work.shape == "steps":
        return work.steps[row][0] if row in work.steps else None
    blanks = bisect_left(work.blank_rows, row)
    is_blank = bisect_right(work.blank_rows, row) > blanks
    return None if work.draft or is_blank else row - blanks


def _remover(handler: str, position: int, label: str) -> str:
    return (
        f'<button class="remove" tabindex="-1" data-click="{handler}" data-value="{position}" '
        f'aria-label="{label}" title="{label}">×</button>'
    )
