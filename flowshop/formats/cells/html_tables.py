"""The tables in a web page's source, as rows of plain text."""

import re
from html.parser import HTMLParser

from flowshop.formats.cells.plain_text import without_math
from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.sheet import Cells
from flowshop.formats.spelling.values import is_amount

# LibreOffice writes the comment on a cell into that cell, as <comment>.
_UNSEEN = ("script", "style", "title", "annotation", "comment")
_SET_APART = ("sup", "s", "del", "strike")
_SEAM = "\ue000"
"""Marks where raised or struck text meets other text. A 5 with the footnote 1 is not 51."""
_BREAKS = ("p", "div", "br", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6", "table")


def html_cells(text: str) -> Cells:
    """A blank row stands between tables, and any other text in rows of its own."""
    parser = _Tables()
    parser.feed(text)
    parser.close()
    parser.handle_endtag("tr")  # It may be missing.
    parser.end_line()
    return parser.rows


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: Cells = []
        self._words: list[str] = []
        self._span: tuple[int, int] | None = None
        self._from_above: dict[int, tuple[str, int]] = {}
        self._is_seen = True
        self._size = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._is_seen = self._is_seen and tag not in _UNSEEN
        if tag in ("td", "th", "tr", "table"):
            self._end_cell()
        if tag == "tr" or (tag in ("td", "th") and not self.rows):
            self.end_line()
            self.rows.append([])
            self._fill_from_above()
        if tag in ("td", "th"):
            counts = (dict(attrs).get(name) or "" for name in ("rowspan", "colspan"))
            down, across = (int(n) if n.isdecimal() and len(n) < 5 else 1 for n in counts)
            self._span, self._words = (down, max(1, across)), []
        elif tag in _BREAKS:
            self._words.append(" ")
            self.end_line()
        self._part_digits(tag)

    def handle_endtag(self, tag: str) -> None:
        self._is_seen = self._is_seen or tag in _UNSEEN
        if tag in ("td", "th", "tr", "table"):
            self._end_cell()
        if tag == "table":
            self.rows.append([])
            self._from_above = {}
        elif tag in _BREAKS:
            self._words.append(" ")
        self._part_digits(tag)

    def handle_data(self, data: str) -> None:
        if self._is_seen:
            self._words.append(data)

    def _part_digits(self, tag: str) -> None:
        if tag in _SET_APART:
            self._words.append(_SEAM)

    def end_line(self) -> None:
        if self._span is None and (text := self._take_text()):
            self.rows.append([text])

    def _take_text(self) -> str:
        text, self._words = "".join(self._words), []
        text = re.sub(rf"(?<=\d){_SEAM}+(?=\d)", " | ", text).replace(_SEAM, "")
        return without_math(" ".join(text.split()))

    def _end_cell(self) -> None:
        """A cell that spans rows fills them, and so does a number that spans columns."""
        if self._span is None:
            return
        (down, across), text, row = self._span, self._take_text(), self.rows[-1]
        self._span = None
        self._size += max(1, down) * across
        check_limit(self._size, MAX_CELLS, "cells")
        for each in [text, *[text if is_amount(text) else ""] * (across - 1)]:
            self._from_above[len(row)] = each, len(self.rows) + down - 1
            row.append(each)
        self._fill_from_above()

    def _fill_from_above(self) -> None:
        row = self.rows[-1]
        while (above := self._from_above.get(len(row))) and above[1] >= len(self.rows):
            row.append(above[0])
