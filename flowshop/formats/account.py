"""The account of one reading: what became of each cell, and what the user must be told.

A cell is used only if a layout says so, and is set aside only together with words for the user.
Whatever is left at the end is named as not used, so no layout can lose a cell by forgetting it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from flowshop.formats.phrases import column_letter, runs, some, spans
from flowshop.formats.reading import Doubt, Options, Reading, ask
from flowshop.formats.sheet import WHOLE_ROWS, Region, Sheet
from flowshop.formats.spelling.names import clean
from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import is_comment
from flowshop.model.shop import Shop
from flowshop.model.text import cite

Answers = Mapping[str, Mapping[str, Any]]
"""For each answer in a few words, the options that it changes. The first is the one taken."""

_NONE: frozenset[int] = frozenset()
_MOST_NAMED = 20
"""The places that one note lists. It counts the others."""


@dataclass
class Remarks:
    """`summary` has the phrases of one sentence. `notes` need the user's attention."""

    options: Options
    summary: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    offers: list[Doubt] = field(default_factory=list)
    _used: list[Region] = field(default_factory=list)
    _left_out: list[Region] = field(default_factory=list)

    def use(self, *regions: Region) -> None:
        """These cells go into the shop, as values or as notes, or say how the others are read."""
        self._used += regions

    def leave_out(self, note: str, *regions: Region) -> None:
        self.notes.append(note)
        self._left_out += regions

    def pass_over(self, phrase: str, *regions: Region) -> None:
        """Like `leave_out`, for what nobody would miss, such as a title."""
        self.summary.append(phrase)
        self._left_out += regions

    def ask(self, question: str, answers: Answers, *, first: bool = True) -> None:
        """The answer that was taken is the `first`, or else the last."""
        answers = answers if first else dict(reversed(list(answers.items())))
        self.doubts.append(ask(question, self.options, answers))

    def offer(self, question: str, answers: Answers) -> None:
        self.offers.append(ask(question, self.options, answers))

    def adopt(self, trial: "Remarks") -> None:
        """Take up the account of a table that has turned out to be needed."""
        for name in ("summary", "notes", "doubts", "offers", "_used", "_left_out"):
            getattr(self, name).extend(getattr(trial, name))

    def reading(self, shop: Shop, sheets: Sequence[Sheet], /, **details: Any) -> Reading:
        """Closes the account of these sheets."""
        regions: dict[Sheet, list[Region]] = {sheet: [] for sheet in sheets}
        for region in (*self._used, *self._left_out):
            regions[region.sheet].append(region)
        for sheet, known in regions.items():
            self._name_the_rest(sheet, known)
        details.setdefault("options", self.options)
        return Reading(
            shop,
            "; ".join(self.summary) + ".",
            tuple(dict.fromkeys(self.notes)),
            tuple(self.doubts),
            offers=tuple(self.offers),
            left_out=tuple(
                ([row + r.sheet.offset for row in r.rows], r.columns) for r in self._left_out
            ),
            **details,
        )

    def _name_the_rest(self, sheet: Sheet, known: list[Region]) -> None:
        rest = dict(_rest(sheet, known))
        lines = [row for row, columns in rest.items() if columns is None]
        comments, places = [*sheet.comments], [*sheet.unread]
        for rows in runs(lines):
            if all(_is_only_words(sheet.cells[row]) for row in rows):
                comments += rows
            else:
                places += _rows_in_words(sheet, rows)
        by_column: dict[int, list[int]] = {}
        for row, columns in rest.items():
            for column in columns or ():
                by_column.setdefault(column, []).append(row)
        for column, rows in by_column.items():
            letter, text = column_letter(column), cite(sheet.cells[rows[0]][column])
            where = (
                f"column {letter} in {spans('row', rows)}"
                if rows[1:]
                else f"cell {letter}{rows[0] + 1}"
            )
            places.append(f"{where} ({text})")
        self._left_out += [
            sheet.lines(lines),
            *(Region(sheet, r, [c]) for c, r in by_column.items()),
        ]
        origin = sheet.origin and f" in {sheet.origin}"
        if comments:
            self.summary.append(f"comments in {spans('line', sorted(comments))} passed over")
        if places:
            self.notes.append(f"Not used{origin}: {some(places, _MOST_NAMED)}.")


def _rows_in_words(sheet: Sheet, rows: list[int]) -> list[str]:
    """A block is known by its first line. Lines that each have a label are all shown."""
    texts = [" ".join(sheet.cells[row][:50]) for row in rows[:_MOST_NAMED]]
    if len(rows) == len(texts) and all(":" in text or "=" in text for text in texts):
        return [f"row {row + 1} ({cite(text)})" for row, text in zip(rows, texts, strict=True)]
    return [f"{spans('row', rows)} ({cite(texts[0])})"]


def _is_only_words(row: list[str]) -> bool:
    """A comment, unless it is a row of the table that has been put out of use."""
    first, *rest = [text for text in map(clean, row) if text]
    return is_comment(first) and not any(map(is_amount, rest))


def _rest(sheet: Sheet, known: list[Region]) -> Iterator[tuple[int, list[int] | None]]:
    """Each row with filled cells outside the regions, and their columns; None for all of them."""
    covered: list[frozenset[int] | None] = [_NONE] * len(sheet.cells)
    for region in known:
        more = None if region.columns is WHOLE_ROWS else frozenset(region.columns)
        # Most rows are covered alike, and share one set.
        unions: dict[frozenset[int] | None, frozenset[int] | None] = {None: None}
        for row in region.rows:
            before = covered[row]
            if before not in unions:
                unions[before] = None if more is None or before is None else before | more
            covered[row] = unions[before]
    first_gap = {
        each: next(n for n in count() if n not in each) for each in set(covered) if each is not None
    }
    for row, (cells, columns) in enumerate(zip(sheet.cells, covered, strict=True)):
        if columns is None or len(cells) <= first_gap[columns]:
            continue
        if rest := [n for n, text in enumerate(cells) if text and n not in columns and clean(text)]:
            yield row, rest if columns else None
