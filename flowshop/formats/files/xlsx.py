"""The sheets of an .xlsx workbook, through openpyxl. A formula gives its saved value."""

import io
import re
import warnings
from collections.abc import Iterator
from itertools import repeat
from typing import Any
from zipfile import ZipFile

import defusedxml  # noqa: F401  # openpyxl parses XML safely only if this is installed.
from openpyxl import load_workbook
from openpyxl.utils.cell import range_boundaries

from flowshop.formats.files.worksheet import UNKNOWN_FORMULA, CellBudget, Worksheet, cell_text
from flowshop.formats.limits import MAX_TABLES, check_limit

_CELL = re.compile(rb"<(?:\w+:)?c[ >]")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN = re.compile(rb'<(?:\w+:)?(?:row|col) [^<>]{0,300}hidden="(?:1|true)"')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})"')
_CALCULATES_ON_LOAD = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


def xlsx_sheets(data: bytes, archive: ZipFile, wanted: str) -> Iterator[Worksheet]:
    """Of hidden sheets, only the `wanted` one is read."""
    stored, has_formulas, zeros_are_unknown = CellBudget(), False, False
    for name in archive.namelist():
        if "worksheets/" in name:
            xml = archive.read(name)
            stored.spend(sum(1 for _ in _CELL.finditer(xml)))
            has_formulas |= bool(_FORMULA.search(xml))
        elif name.endswith("workbook.xml"):
            # A program that cannot calculate saves 0, and asks the spreadsheet to do it.
            zeros_are_unknown = bool(_CALCULATES_ON_LOAD.search(archive.read(name)))
    budget = CellBudget()
    with warnings.catch_warnings(action="ignore"):
        values: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        typed: Any = load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
        check_limit(len(values.worksheets), MAX_TABLES, "sheets")
        for page in values.worksheets:
            sheet = Worksheet(page.title, page.sheet_state != "visible")
            if not sheet.is_hidden or page.title == wanted:
                # The library does not tell these for a sheet that it reads row by row.
                _read_layout(sheet, archive.read(page._worksheet_path))
                _read_rows(sheet, page, typed and typed[page.title], zeros_are_unknown, budget)
            yield sheet


def _read_layout(sheet: Worksheet, xml: bytes) -> None:
    sheet.has_hidden_cells = bool(_HIDDEN.search(xml))
    for found in _MERGED.finditer(xml):
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(found[1].decode()))
        sheet.merged.append((range(top - 1, bottom), range(left - 1, right)))


def _read_rows(
    sheet: Worksheet, page: Any, typed: Any, zeros_are_unknown: bool, budget: CellBudget
) -> None:
    for each in filter(None, [page, typed]):
        each.reset_dimensions()  # Many programs state them wrongly.
    for cells, entries in zip(
        page.iter_rows(), typed.iter_rows() if typed else repeat(()), strict=False
    ):
        budget.spend(len(cells) + 1)
        row = [
            cell_text(c.value, is_percent=c.value is not None and "%" in c.number_format)
            for c in cells
        ]
        for index, (cell, entry) in enumerate(zip(cells, entries, strict=False)):
            is_unsaved = cell.value is None and cell.data_type != "str"
            is_zero = zeros_are_unknown and row[index] in ("0", "0%", "0:00:00")
            if entry.data_type == "f" and (is_unsaved or is_zero):
                row[index] = entry.value if isinstance(entry.value, str) else UNKNOWN_FORMULA
                sheet.uncalculated.append((len(sheet.rows), index))
        sheet.rows.append(row)
