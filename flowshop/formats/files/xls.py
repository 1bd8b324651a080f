"""The sheets of an old .xls workbook, through xlrd. A formula gives its saved value."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from flowshop.formats.files.worksheet import CellBudget, Worksheet, cell_text

# A date before this is a length of time.
_LONGEST_DAYS = 1500


def xls_sheets(data: bytes) -> Iterator[Worksheet]:
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
    )
    budget = CellBudget()
    for page in book:
        sheet = Worksheet(page.name, bool(page.visibility))
        sheet.merged = [(range(a, b), range(c, d)) for a, b, c, d in page.merged_cells]
        lines = [*page.rowinfo_map.values(), *page.colinfo_map.values()]
        sheet.has_hidden_cells = any(line.hidden for line in lines)
        for cells in page.get_rows():
            budget.spend(len(cells) + 1)
            sheet.rows.append([_text(cell, book) for cell in cells])
        book.unload_sheet(page.number)
        yield sheet


def _text(cell: Any, book: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_DATE:
        if cell.value < _LONGEST_DAYS:
            return cell_text(timedelta(days=cell.value))
        return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    shown_as = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return cell_text(cell.value, is_percent=bool(shown_as) and "%" in (shown_as.format_str or ""))
