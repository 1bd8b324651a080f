"""An .xlsx workbook as cells of text. Formulas give their saved values."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import repeat
from typing import Any

from flowshop.formats.limits import MAX_CELLS, MAX_TABLES, MAX_UNPACKED_BYTES, check_limit
from flowshop.formats.reading import Remarks, Source
from flowshop.formats.sheet import Cells
from flowshop.formats.spelling.dates import spell_date
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN = re.compile(rb'<(?:\w+:)?(?:row|col) [^<>]{0,300}hidden="(?:1|true)"')
_CELL = re.compile(rb"<(?:\w+:)?c[ >]")
# Excel stores a duration of a day or more as a date just after the day that it counts from.
_DAY_ZERO = datetime(1899, 12, 31)


def read_workbook(source: Source, remarks: Remarks) -> dict[str, Cells]:
    """The cells of each sheet that is shown, or asked for by name."""
    try:
        has_formulas = _inspect(source, remarks)
        import defusedxml  # noqa: F401  # openpyxl parses XML safely only if this is installed.
        from openpyxl import load_workbook

        with warnings.catch_warnings(action="ignore"):
            books = [
                load_workbook(io.BytesIO(source.data), read_only=True, data_only=values)
                for values in (True, False)[: 1 + has_formulas]
            ]
            return dict(_sheets(books, remarks))
    except (InputError, ModuleNotFoundError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file.
        raise InputError(f"{source.name} is damaged, or not an .xlsx workbook.") from error


def _inspect(source: Source, remarks: Remarks) -> bool:
    """Check the limits before anything is parsed. Returns whether there are formulas."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        parts = archive.infolist()
        size = sum(part.file_size for part in parts)
        check_limit(size, MAX_UNPACKED_BYTES, "bytes when unpacked", source.name)
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(f"{source.name} is not an .xlsx workbook. Save it as .xlsx or CSV.")
        cells, has_formulas, has_hidden = 0, False, False
        for part in parts:
            if "worksheets/" in part.filename:
                with archive.open(part) as file:
                    xml = file.read(part.file_size)
                cells += sum(1 for _ in _CELL.finditer(xml))
                check_limit(cells, MAX_CELLS, "cells", source.name)
                has_formulas |= bool(_FORMULA.search(xml))
                has_hidden |= bool(_HIDDEN.search(xml))
    if has_hidden:
        remarks.notes.append(f"{source.name} has hidden rows or columns. They are read as well.")
    return has_formulas


def _sheets(books: list[Any], remarks: Remarks) -> Iterator[tuple[str, Cells]]:
    check_limit(len(books[0].worksheets), MAX_TABLES, "sheets")
    size = 0
    for sheets in zip(*(book.worksheets for book in books), strict=True):
        title = sheets[0].title
        if sheets[0].sheet_state != "visible" and title != remarks.options.sheet:
            remarks.notes.append(f"Not used: the hidden sheet {cite(title)}.")
            continue
        for sheet in sheets:
            sheet.reset_dimensions()  # Many programs state them wrongly.
        formulas = sheets[1].iter_rows(values_only=True) if len(sheets) > 1 else repeat(())
        rows = []
        for cells, typed in zip(sheets[0].iter_rows(), formulas, strict=False):
            size += len(cells) + 1
            check_limit(size, MAX_CELLS, "cells")
            row = [_text(cell, typed[i] if typed else None) for i, cell in enumerate(cells)]
            while row and not row[-1]:
                row.pop()
            rows.append(row)
        while rows and not rows[-1]:
            rows.pop()
        width = max(map(len, rows), default=0)
        check_limit(width * sum(map(bool, rows)), MAX_CELLS, "cells")
        yield title, [row and row + [""] * (width - len(row)) for row in rows]


def _text(cell: Any, formula: object) -> str:
    value = cell.value
    if value is None:
        # A formula that was never worked out must not pass for a blank, which skips a machine.
        unsaved = formula is not None and cell.data_type != "str"
        return (formula if isinstance(formula, str) else "=…") if unsaved else ""
    if isinstance(value, float):
        return format(Decimal(f"{value:.15g}"), "f")  # What a spreadsheet shows at most.
    if isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime) and value.year < 1905:
        value -= _DAY_ZERO if value.year < 1904 else datetime(1904, 1, 1)
    if isinstance(value, timedelta):
        return _clock(value)
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()  # A workbook stores a plain date as its midnight.
    return spell_date(value) if isinstance(value, date) else str(value)


def _clock(length: timedelta) -> str:
    minutes, milliseconds = divmod(round(abs(length) / timedelta(milliseconds=1)), 60_000)
    seconds = f"{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".") if milliseconds else "00"
    return f"{'-' * (length < timedelta())}{minutes // 60}:{minutes % 60:02}:{seconds}"
