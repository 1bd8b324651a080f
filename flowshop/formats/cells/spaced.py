"""Columns set apart by spaces alone, where a name or a heading may hold a space too."""

import re
from collections import Counter

from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.sheet import Cells
from flowshop.formats.spelling.values import NOTHING, UNITS, is_amount
from flowshop.formats.spelling.vocabulary import (
    COMMENT,
    FOOTNOTE,
    SETTING,
    is_changeover_title,
    meaning,
    names_machine,
    series_of,
)

RULE = re.compile(r"[\s|+:]*+[-=]{2}[\s|+:=-]*+|\|[\s|:]*+-[\s|:-]*+")
"""A line drawn under a header."""

_WORD = re.compile(r'"[^"]{0,200}+"(?!\S)|\([^()]{0,80}+\)|\S+')
_COUNT = re.compile(r"(?i)\s*+(number of|no\.? of) (jobs|machines)\W++\d++\s*+$")
_SUFFIX = re.compile(r"[x×]\d+|\(\D+\)")
_SERIAL = re.compile(r"((?:[JM]|[^\W\d]{2,40})\.?(?: [a-z]{4,40}| Cent\w\w)?) \S{1,3}(?= \S)")
"""A name such as "Job 1" or "Work centre A", with more to follow."""
_PHRASES = {
    **dict.fromkeys(("date", "time"), ("due", "release", None)),
    **dict.fromkeys(("no", "number", "name"), ("job",)),
}
"""The second words of headings, and what the first word means."""
_SAMPLE = 300
"""The rows that show whether wide gaps part the columns."""


def amounts_in(line: str) -> int:
    """How many of the line's first words are numbers."""
    return sum(word[-1].isdigit() and is_amount(word) for word in line.split(None, 50)[:50])


def split_spaced(lines: list[str]) -> Cells:
    check_limit(sum(len(line.split(None, MAX_CELLS)) for line in lines), MAX_CELLS, "cells")
    rows = [split_words(line) for line in lines]
    data = [i for i, row in enumerate(rows) if len(row) > 1 and is_amount(row[-1])]
    has_names = len(data) < 2 or not all(is_amount(rows[i][0]) for i in data[1:])
    if has_names and (aligned := _aligned(lines, rows, data)):
        return aligned
    words, rows = rows, [_join_headings(row) for row in rows]
    near = range(max(0, data[0] - 1), data[0] + 1) if data else ()
    top = next((i for i in near if _is_header(rows[i], rows[i + 1 : i + 2])), None)
    body = [rows[i] for i in data if i != top]
    if top is not None and [meaning(text) for text in rows[top][1:]] == ["route"]:
        return [[row[0], " ".join(row[1:])] if row[1:] else row for row in rows]
    if has_names:
        _join_series(body, 0)
        _join_series(body, 1)
        _join_names(body, len(rows[top]) if top is not None else 0)
    if top is not None and body and len(rows[top]) > (width := max(map(len, body))) > 1:
        rows[top] = _fit_headings(words[top], width) or rows[top]
    return rows


def _is_header(row: list[str], below: Cells) -> bool:
    """Whether the row opens with "Job" or the like, and the next row does not."""
    return bool(row) and meaning(row[0]) in ("job", "id") and [row[:1]] != [r[:1] for r in below]


def split_words(line: str) -> list[str]:
    """The words of a line. "5 min", "Saw x2" and what stands in quotes or brackets are one."""
    is_title = _COUNT.match(line) or (is_changeover_title(line) and amounts_in(line) < 2)
    if is_title or COMMENT.match(line) or FOOTNOTE.match(line) or SETTING.match(line):
        return [line.strip()]
    if ("---" in line or "===" in line) and RULE.fullmatch(line):
        return []
    if line.isascii() and not re.search(r'[a-z"(]', line):
        return line.split()
    words: list[str] = []
    for word in _WORD.findall(line):
        last = words[-1] if words else ""
        if (word in UNITS and is_amount(last)) or (
            _SUFFIX.fullmatch(word) and last[:1].isalpha() and len(last) < 80
        ):
            words[-1] += f" {word}"
        else:
            words.append(word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word)
    return words


def _aligned(lines: list[str], rows: Cells, data: list[int]) -> Cells | None:
    """The cells between wider gaps, if that gives every row of `data` the same number."""
    cells = [
        row and re.split(r"\s{2,}|\t", line.strip()) for line, row in zip(lines, rows, strict=True)
    ]
    widths = {len(cells[i]) for i in data}
    cramped = any(amounts_in(cell) > 1 for i in data[:_SAMPLE] for cell in cells[i])
    if len(widths) != 1 or widths == {1} or cramped:
        return None
    width = widths.pop()
    for index in range(data[0]):
        if len(cells[index]) < width and len(headings := _join_headings(rows[index])) == width:
            cells[index] = headings
    return cells


def _join_headings(row: list[str]) -> list[str]:
    """Puts "Machine 1 Machine 2" and "Due date" back together."""
    if not any(word[:1].isalpha() for word in row[1:]):
        return row
    repeats = Counter(word.lower() for word in row[:-1])
    joined: list[str] = []
    last = ""
    for word in row:
        numbered = repeats[last.lower()] > 1 and series_of(f"{last} {word}")
        phrase = meaning(last) in _PHRASES.get(word.lower().rstrip("."), ())
        if numbered or (last and phrase and meaning(f"{last} {word}") not in (None, "ignore")):
            joined[-1], last = f"{last} {word}", ""
        else:
            joined.append(last := word)
    return joined


def _fit_headings(words: list[str], width: int) -> list[str] | None:
    """Too many words as `width` headings: "Time on M1 Time on M2", or "Band saw Drill"."""
    size, extra = divmod(len(words) - 1, width - 1)
    groups = [words[start : start + size] for start in range(1, len(words), size)]
    if not extra and any(len(set(same)) == 1 for same in zip(*groups, strict=True)):
        return [words[0], *map(" ".join, groups)]
    phrases = re.split(r" (?![a-z\d])", " ".join(words))
    return phrases if len(phrases) == width else None


def _join_series(body: Cells, column: int) -> None:
    """Puts "Job 1" and "Work centre A" back together, where several rows open alike."""
    series = [(row, _SERIAL.match(" ".join(row[column : column + 6]))) for row in body]
    openers = Counter(found[1].lower() for _, found in series if found)
    joining = {
        words
        for words, count in openers.items()
        if count > (1 if len(words) > 1 else max(1, len(body) - 1))
        and (series_of(f"{words} 1") or (not column and names_machine(words)))
        and meaning(words) != "duration"
    }
    for row, found in series:
        if found and found[1].lower() in joining:
            row[column : column + found[0].count(" ") + 1] = [found[0]]


def _join_names(body: Cells, headings: int) -> None:
    """Leading words as one name, such as "Big frame 5 7" in a table three cells wide."""
    width = min(map(len, body), default=0)
    if 1 < headings < width:
        # Every row is too long. A number may end a name if the words alone would repeat.
        names = [row[: len(row) - headings + 1] for row in body]
        repeats = len({tuple(name[:-1]) for name in names}) < len(names)
        timed = all(is_amount(row[1 - headings]) or row[1 - headings] in NOTHING for row in body)
        if timed and not any(
            is_amount(word) for name in names for word in name[: -1 if repeats else None]
        ):
            for row, name in zip(body, names, strict=True):
                row[: len(name)] = [" ".join(name)]
            return
    for row in body:
        name = row[: len(row) - width + 1]
        if not any(is_amount(w) or w in NOTHING or meaning(w) == "machine" for w in name[1:]):
            row[: len(name)] = [" ".join(name)]
