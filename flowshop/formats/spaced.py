"""Columns set apart by spaces alone, where a name or a heading may hold a space too."""

import re
from collections import Counter

from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.table import Cells
from flowshop.formats.values import NOTHING, UNITS, is_amount
from flowshop.formats.vocabulary import SETTING, is_changeover_title, meaning

COMMENT = re.compile(r"\s*+(?:#(?:$|[\s#+*=-])|//|% )")
RULE = re.compile(r"[\s|+:]*+[-=]{2}[\s|+:=-]*+|\|[\s|:]*+-[\s|:-]*+")
"""A line drawn under a header."""

_WORD = re.compile(r'"[^"]{0,200}+"(?!\S)|\([^()]{0,80}+\)|\S+')
_COUNT = re.compile(r"(?i)\s*+(number of|no\.? of) (jobs|machines)\W++\d++\s*+$")
_SUFFIX = re.compile(r"[x×]\d+|\(\D+\)")
_SAMPLE = 300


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
    rows = [_join_headings(row) for row in rows]
    return _join_names(rows, data) if has_names else rows


def split_words(line: str) -> list[str]:
    """The words of a line. "5 min", "Saw x2" and what stands in quotes or brackets are one."""
    is_title = _COUNT.match(line) or (is_changeover_title(line) and amounts_in(line) < 2)
    if is_title or COMMENT.match(line) or SETTING.match(line):
        return [line.strip()]
    if "---" in line and RULE.fullmatch(line):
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
        numbered = repeats[last.lower()] > 1 and meaning(last) in ("job", "machine", "step")
        phrase = word.lower() in ("date", "time") and meaning(last) in ("due", "release", None)
        if numbered or (last and phrase and meaning(f"{last} {word}") not in (None, "ignore")):
            joined[-1], last = f"{last} {word}", ""
        else:
            joined.append(last := word)
    return joined


def _join_names(rows: Cells, data: list[int]) -> Cells:
    """Leading words as one name: "Job 1 5 7", or "Big frame 5 7" in a table three cells wide."""
    series = [rows[i] for i in data if len(rows[i]) > 2 and len(rows[i][1]) <= 3]
    openers = Counter(row[0].lower() for row in series)
    for row in series:
        if (
            openers[row[0].lower()] > 1
            and len(row[0]) > 1
            and meaning(row[0]) in ("job", "machine")
        ):
            row[:2] = [" ".join(row[:2])]
    width = min((len(rows[i]) for i in data), default=0)
    for row in (rows[i] for i in data):
        name = row[: len(row) - width + 1]
        if not any(
            is_amount(word) or word in NOTHING or meaning(word) == "machine" for word in name[1:]
        ):
            row[: len(name)] = [" ".join(name)]
    return rows
