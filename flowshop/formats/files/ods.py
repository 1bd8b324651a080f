"""The sheets of an .ods workbook, through calamine.

That gives values only, and holds a sheet whole. So the XML is looked through first, for a sheet's
size, its merged ranges, and the cells whose value alone would mislead.
"""

import io
import re
from collections.abc import Iterator
from datetime import timedelta
from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from flowshop.formats.files.worksheet import UNKNOWN_FORMULA, CellBudget, Worksheet, cell_text

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"

_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_Texts = dict[tuple[int, int], str]


def ods_sheets(data: bytes, archive: ZipFile) -> Iterator[Worksheet]:
    outlines = list(_outlines(archive))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for (sheet, texts), about in zip(outlines, book.sheets_metadata, strict=True):
        sheet.is_hidden = about.visible != SheetVisibleEnum.Visible
        values = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
        sheet.rows = [list(map(cell_text, row)) for row in values]
        for (row, column), text in texts.items():
            sheet.rows += ([] for _ in range(len(sheet.rows), row + 1))
            sheet.rows[row] += [""] * (column + 1 - len(sheet.rows[row]))
            sheet.rows[row][column] = text
        yield sheet


def _outlines(archive: ZipFile) -> Iterator[tuple[Worksheet, _Texts]]:
    budget, sheet, texts = CellBudget(), Worksheet("", False), _Texts()
    top = height = width = 0
    for _, element in iterparse(archive.open("content.xml")):
        sheet.has_hidden_cells |= element.get(f"{_TABLE}visibility", "visible") != "visible"
        if element.tag == f"{_TABLE}table-row":
            rows = range(top, top + _count(element, "rows-repeated"))
            top = rows.stop
            for cell, columns in _filled_cells(element):
                area = height * width
                height, width = rows.stop, max(width, columns.stop)
                budget.spend(height * width - area)
                _note(cell, rows, columns, sheet, texts)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            sheet.name = element.get(f"{_TABLE}name", "")
            yield sheet, texts
            sheet, texts, top, height, width = Worksheet("", False), {}, 0, 0, 0


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _filled_cells(row: Element) -> Iterator[tuple[Element, range]]:
    left = 0
    for cell in row:
        columns = range(left, left + _count(cell, "columns-repeated"))
        left = columns.stop
        if len(cell) or any(name.startswith((_OFFICE, f"{_TABLE}formula")) for name in cell.attrib):
            yield cell, columns


def _note(cell: Element, rows: range, columns: range, sheet: Worksheet, texts: _Texts) -> None:
    down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
    if down * across > 1:
        sheet.merged.append(
            (range(rows[0], rows[0] + down), range(columns[0], columns[0] + across))
        )
    # Only the cell's own paragraphs count. A comment on it has others.
    paragraphs = cell.findall(_PARAGRAPH)
    shown = "".join(text for paragraph in paragraphs for text in paragraph.itertext())
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    if formula and not kind and not paragraphs:
        sheet.uncalculated += product(rows, columns)
        texts |= dict.fromkeys(product(rows, columns), UNKNOWN_FORMULA)
    elif kind == "percentage" or (formula and shown.startswith(("#", "Err:"))):
        texts |= dict.fromkeys(product(rows, columns), shown)
    elif kind == "time":
        texts |= dict.fromkeys(
            product(rows, columns), _length(cell.get(f"{_OFFICE}time-value", ""))
        )


def _length(duration: str) -> str:
    """The library reads a time such as PT26H30M00S only if it is less than a day."""
    found = re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", duration)
    if not found:
        return duration
    return cell_text(timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3])))
