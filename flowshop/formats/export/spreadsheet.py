"""Rows of cells as an .xlsx file.

openpyxl makes an object and an XML element for each cell, and takes half a minute over a million.
The little that we need of the format is written here as text.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from functools import cache, lru_cache
from html import escape
from itertools import chain, islice, starmap
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from flowshop.formats.phrases import column_letter

Cell = str | int | float | date | None

NOT_XML = "\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_NOT_IN_CELLS = re.compile(f"[{NOT_XML}]")

_MOST_UPRIGHT = 8
"""A sheet with more columns is printed in landscape."""
_ROWS_SAMPLED = 200
"""For the columns' widths, which the file must give before its first row."""
_ROWS_A_WRITE = 1000
_DAY_ZERO = datetime(1899, 12, 30)
_LONGEST_TEXT = 32_767
"""Excel's limit for a cell."""

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

_BOLD, _QUOTED, _DAY, _MINUTE, _SECOND = range(1, 6)
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts count="3">'
    '<numFmt numFmtId="164" formatCode="ddd yyyy-mm-dd"/>'
    '<numFmt numFmtId="165" formatCode="ddd yyyy-mm-dd hh:mm"/>'
    '<numFmt numFmtId="166" formatCode="ddd yyyy-mm-dd hh:mm:ss"/></numFmts>'
    '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="6"><xf/><xf fontId="1" applyFont="1"/><xf quotePrefix="1"/>'
    '<xf numFmtId="164" applyNumberFormat="1"/><xf numFmtId="165" applyNumberFormat="1"/>'
    '<xf numFmtId="166" applyNumberFormat="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)


class ExportedSheet(NamedTuple):
    """The first row is its header, which is bold, stays in view and is printed on every page."""

    title: str
    rows: Iterable[Sequence[Cell]]
    is_hidden: bool = False


def xlsx_bytes(sheets: Sequence[ExportedSheet]) -> bytes:
    """The titles must be legal and distinct."""
    names = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    parts = dict.fromkeys(names, "worksheet") | {"styles.xml": "styles"}
    texts = {
        "[Content_Types].xml": _content_types(parts | {"workbook.xml": "sheet.main"}),
        "_rels/.rels": _relations({"xl/workbook.xml": "officeDocument"}),
        "xl/_rels/workbook.xml.rels": _relations(parts),
        "xl/workbook.xml": _workbook(sheets),
        "xl/styles.xml": _STYLES,
    }
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in texts.items():
            archive.writestr(name, _PROLOG + text)
        for name, sheet in zip(names, sheets, strict=True):
            with archive.open(f"xl/{name}", "w") as part:
                for piece in _worksheet(iter(sheet.rows)):
                    part.write(piece.encode())
    return file.getvalue()


def _content_types(parts: dict[str, str]) -> str:
    own = (
        f'<Override PartName="/xl/{n}" ContentType="{_TYPE}.{k}+xml"/>' for n, k in parts.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{"".join(own)}</Types>'
    )


def _relations(parts: dict[str, str]) -> str:
    relations = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATION}/{kind}" Target="{name}"/>'
        for number, (name, kind) in enumerate(parts.items(), 1)
    )
    space = f"{_SCHEMAS}/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{relations}</Relationships>'


def _workbook(sheets: Sequence[ExportedSheet]) -> str:
    listed, headers = "", ""
    for index, (title, _, is_hidden) in enumerate(sheets):
        state, number = "hidden" if is_hidden else "visible", index + 1
        listed += (
            f'<sheet name="{escape(title)}" sheetId="{number}" state="{state}" r:id="rId{number}"/>'
        )
        quoted = escape(title.replace("'", "''"))
        headers += (
            f'<definedName name="_xlnm.Print_Titles" localSheetId="{index}">'
            f"'{quoted}'!$1:$1</definedName>"
        )
    return (
        f'<workbook {_MAIN} xmlns:r="{_RELATION}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{listed}</sheets><definedNames>{headers}</definedNames></workbook>"
    )


def _worksheet(rows: Iterator[Sequence[Cell]]) -> Iterator[str]:
    header, *sample = islice(rows, _ROWS_SAMPLED)
    yield (
        f'{_PROLOG}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" '
        'topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>'
    )
    for index in range(len(header)):
        longest = max(len(str(row[index])) for row in [header, *sample] if index < len(row))
        width = min(max(longest + 3, 9), 50)
        yield f'<col min="{index + 1}" max="{index + 1}" width="{width}" customWidth="1"/>'
    titles = (
        f'<c r="{column_letter(k)}1"{_text(str(text), _BOLD)}' for k, text in enumerate(header)
    )
    yield f'</cols><sheetData><row r="1">{"".join(titles)}</row>'
    numbered = enumerate(chain(sample, rows), 2)
    while some := list(islice(numbered, _ROWS_A_WRITE)):
        yield "".join(starmap(_row, some))
    orientation = "landscape" if len(header) > _MOST_UPRIGHT else "portrait"
    # &A prints the sheet's title, so a list on paper names its machine.
    yield (
        f'</sheetData><pageSetup orientation="{orientation}"/>'
        "<headerFooter><oddHeader>&amp;L&amp;A</oddHeader></headerFooter></worksheet>"
    )


def _row(number: int, row: Sequence[Cell]) -> str:
    digits = str(number)
    cells = [
        f'<c r="{letters}{digits}"><v>{value}</v></c>'
        if type(value) in (int, float)
        else f'<c r="{letters}{digits}"{_content(value)}'
        for letters, value in zip(_columns(len(row)), row, strict=True)
        if value is not None
    ]
    return f'<row r="{number}">{"".join(cells)}</row>'


@cache
def _columns(count: int) -> list[str]:
    return list(map(column_letter, range(count)))


@lru_cache(maxsize=1 << 14, typed=True)
def _content(value: str | float | date) -> str:
    """A cell's element, from after its address."""
    if isinstance(value, str):
        # The prefix keeps it text even after the cell has been edited.
        return _text(value, _QUOTED if value.startswith(("=", "+", "-", "@", "#")) else 0)
    if not isinstance(value, date):
        return f"><v>{value}</v></c>"
    if isinstance(value, datetime):
        moment, style = value, _SECOND if value.second else _MINUTE
    else:
        moment, style = datetime.combine(value, time()), _DAY
    return f' s="{style}"><v>{(moment - _DAY_ZERO).total_seconds() / 86_400}</v></c>'


def _text(text: str, style: int) -> str:
    text = text[:_LONGEST_TEXT]
    if not text.isalnum():
        text = escape(_NOT_IN_CELLS.sub("\ufffd", text), quote=False).replace("\r", "&#13;")
    return f' s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
