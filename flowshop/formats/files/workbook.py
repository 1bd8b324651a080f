"""A workbook as cells of text. The library for each kind of file is imported only for that kind."""

import io
import zipfile
from collections.abc import Iterator

from flowshop.formats.account import Remarks
from flowshop.formats.files.worksheet import CellBudget, Worksheet
from flowshop.formats.limits import MAX_TABLES, MAX_UNPACKED_BYTES, check_limit
from flowshop.formats.phrases import column_letter, some
from flowshop.formats.reading import RECORD_SHEET, Source
from flowshop.formats.sheet import Cells
from flowshop.formats.spelling.dates import is_date
from flowshop.formats.spelling.values import is_amount
from flowshop.model.errors import InputError
from flowshop.model.text import cite


def read_workbook(source: Source, remarks: Remarks) -> dict[str, Cells]:
    """The cells of each sheet that is shown, or asked for by name, or that flowshop has written."""
    try:
        wanted = RECORD_SHEET if remarks.options.sheet is None else str(remarks.options.sheet)
        sheets = list(_worksheets(source, wanted))
    except (InputError, ModuleNotFoundError):
        raise
    except Exception as error:  # The libraries have no one error for a damaged file.
        raise InputError(
            f"{source.name} is damaged, has a password, or is not a workbook."
        ) from error
    check_limit(len(sheets), MAX_TABLES, "sheets")
    cells, budget = {}, CellBudget()
    for sheet in sheets:
        if sheet.is_hidden and sheet.name != wanted:
            remarks.notes.append(f"Not used: the hidden sheet {cite(sheet.name)}.")
            continue
        if sheet.has_hidden_cells:
            remarks.notes.append(
                f"{source.name} has hidden rows or columns. They are read as well."
            )
        if places := [f"{column_letter(column)}{row + 1}" for row, column in sheet.uncalculated]:
            remarks.notes.append(
                f"The formulas in {some(places)} of sheet {cite(sheet.name)} were never "
                "calculated. Open the workbook in a spreadsheet and save it again."
            )
        cells[sheet.name] = _cells(sheet, budget)
    return cells


def _worksheets(source: Source, wanted: str) -> Iterator[Worksheet]:
    if not source.data.startswith(b"PK"):
        from flowshop.formats.files.xls import xls_sheets

        yield from xls_sheets(source.data)
        return
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        check_limit(size, MAX_UNPACKED_BYTES, "bytes when unpacked", source.name)
        if "[Content_Types].xml" in archive.namelist():
            from flowshop.formats.files.xlsx import xlsx_sheets

            yield from xlsx_sheets(source.data, archive, wanted)
        elif "content.xml" in archive.namelist():
            from flowshop.formats.files.ods import ods_sheets

            yield from ods_sheets(source.data, archive)
        else:
            raise InputError(f"{source.name} is an archive, and not a workbook. Unpack it first.")


def _cells(sheet: Worksheet, budget: CellBudget) -> Cells:
    """All rows that hold something are equally long."""
    rows = sheet.rows
    for row in rows:
        while row and not row[-1]:
            row.pop()
    for down, across in sheet.merged:
        _fill(rows, down, across, budget)
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=0)
    budget.spend(width * sum(map(bool, rows)))
    return [row and row + [""] * (width - len(row)) for row in rows]


def _fill(rows: Cells, down: range, across: range, budget: CellBudget) -> None:
    """A merged cell fills its range, but a title or a heading is not spread along its row."""
    if not (down and across) or down[0] >= len(rows) or across[0] >= len(rows[down[0]]):
        return
    top = rows[down[0]]
    text, others = top[across[0]], [*top[: across[0]][-50:], *top[across.stop :][:50]]
    is_value = is_amount(text) or is_date(text)
    if not any(others):
        return
    if not is_value and not (across[0] and any(map(is_amount, others))):
        across = across[:1]
    budget.spend(len(down) * across.stop)
    rows += ([] for _ in range(len(rows), down.stop))
    for number in down:
        rows[number] += [""] * (across.stop - len(rows[number]))
        rows[number][across.start : across.stop] = [text] * len(across)
