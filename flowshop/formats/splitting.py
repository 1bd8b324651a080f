"""Text into cells, and back. The separator is found here, but no cell is given a meaning."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

from flowshop.formats.limits import MAX_BYTES, MAX_CELLS, check_limit
from flowshop.formats.table import Cells
from flowshop.formats.values import NOTHING, UNITS, is_amount
from flowshop.formats.vocabulary import SETTING, is_changeover_title, meaning
from flowshop.model.errors import InputError

_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 300
_QUOTES = re.compile(r'"[^"]*"')
_BRACKETS = re.compile(r"\([^()]{0,80}\)")
_RULE = re.compile(r"[\s|+:]*+[-=]{2}[\s|+:=-]*+|\|[\s|:-]*-[\s|:-]*+")
_LATEX_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|(?:begin|end)\{.*)")
_LABEL = re.compile(r"\s*+([^:,;|\t()]{1,40}):\s")
_COMMENT = re.compile(r"\s*+(?:#(?:$|[\s#+*=-])|//)")
_END = "\ue000"


def split_cells(text: str) -> Cells:
    """The cells of pasted or decoded text, a row for each line. Short rows stay short.

    >>> split_cells("Job;Saw\\nA;0,5")
    [['Job', 'Saw'], ['A', '0,5']]
    """
    return split_text(text)[0]


def split_text(text: str) -> tuple[Cells, str]:
    """The cells, and the separator between them: a space stands for any run of spaces."""
    check_limit(len(text), MAX_BYTES, "bytes")
    text = re.sub(r"\r+\n|[\r\x85\u2028\u2029]", "\n", text.lstrip("\ufeff").rstrip("\x1a\0"))
    check_limit(sum(map(text.count, _SEPARATORS + "\n")), 2 * MAX_CELLS, "separators")
    lines = text.removesuffix("\n").split("\n") if text else []
    if lines and (declared := re.fullmatch(r'"?sep=([^"\w])"?\s*', lines[0], re.IGNORECASE)):
        return _delimited(["", *lines[1:]], declared[1]), declared[1]
    filled = (line[:2000] for line in lines if line.strip() and not _COMMENT.match(line))
    sample = list(islice(filled, _SAMPLE_LINES))
    sample = [line for line in sample if not SETTING.match(line)] or sample
    if _most(sample, r".*&.*\\\\|\s*\\"):
        return [_latex_row(line) for line in lines], "&"
    if _most(sample, r"\s*[|│+]") or any("|" in line and _RULE.fullmatch(line) for line in sample):
        return [_markdown_row(line) for line in lines], "|"
    if _most(sample, _LABEL.pattern) and "\t" not in text:
        return _labelled(lines), " "
    separator = _separator(sample)
    return (_delimited(lines, separator) if separator != " " else _spaced(lines)), separator


def join_cells(cells: Iterable[Sequence[str]]) -> str:
    """The cells as tab-separated text, as a spreadsheet copies them."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(cells)
    return text.getvalue()


def _most(lines: Sequence[str], pattern: str) -> bool:
    return sum(bool(re.match(pattern, line)) for line in lines) * 3 > len(lines) * 2


def _separator(sample: Sequence[str]) -> str:
    """The separator on most lines; on a tie, the one that is least often part of a cell."""
    lines = [_BRACKETS.sub("x", _QUOTES.sub("x", line)) for line in sample]
    counts = Counter(mark for line in lines for mark in _separators_in(line))
    # Tabs are never part of a cell, though they may only indent or trail.
    if sum("\t" in line.strip() for line in lines) * 2 > max(counts.values(), default=0):
        padded = sum(bool(re.search(r"[,;|]\t|\t[,;|]", line)) for line in lines)
        if padded * 2 <= counts["\t"]:
            return "\t"
    best = max(";|,\t", key=counts.__getitem__)
    spaced = sum(best not in _separators_in(line) and _amounts_in(line) > 1 for line in lines)
    return best if counts[best] > spaced else " "


def _separators_in(line: str) -> list[str]:
    """The marks that could part this line, without its decimal commas."""
    marks = [mark for mark in _SEPARATORS if mark in line]
    if "," in marks and (len(marks) > 1 or _amounts_in(line) > 1):
        cells = re.split(r"[\t;|]", line) if len(marks) > 1 else line.split()
        if all("," not in cell or is_amount(cell.strip()) for cell in cells):
            marks.remove(",")
    return marks


def _amounts_in(line: str) -> int:
    return sum(word[-1].isdigit() and is_amount(word) for word in line.split()[:50])


def _delimited(lines: list[str], separator: str) -> Cells:
    # A quote in a comment must not open a cell. A last line of our own shows one left open.
    safe = (line.replace('"', "'") if _is_remark(line) else line for line in lines)
    reader = csv.reader(
        (line + "\n" for line in [*safe, _END]),
        delimiter=separator,
        skipinitialspace=True,
    )
    cells: Cells = []
    # One "after" cell may list every job, which is far more than the module allows by default.
    usual_limit = csv.field_size_limit(2 * MAX_BYTES)
    try:
        cells.extend(reader)
    except csv.Error as error:
        raise InputError(f"Row {len(cells) + 1} cannot be split into cells: {error}.") from None
    finally:
        csv.field_size_limit(usual_limit)
    if cells[-1] != [_END]:
        place = (len(cells) - 1, len(cells[-1]) - 1)
        raise InputError(f"Row {len(cells)} opens a quote that is never closed.", place)
    return [_close_brackets(row) for row in cells[:-1]] if separator == "," else cells[:-1]


def _close_brackets(row: list[str]) -> list[str]:
    """The pair (M1, 5) is one cell, even without quotes."""
    if "(" not in "".join(row):
        return row
    parts: list[list[str]] = []
    is_open = False
    for cell in row:
        if is_open and ")" in cell.partition("(")[0]:
            parts[-1].append(cell)
        else:
            parts.append([cell])
        is_open = cell.rfind("(") > cell.rfind(")")
    return [",".join(part) for part in parts]


def _is_remark(line: str) -> bool:
    return line.count('"') % 2 == 1 and bool(_COMMENT.match(line))


def _markdown_row(line: str) -> list[str]:
    line = line.strip().replace("│", "|")
    if not line or line.startswith("```") or (_RULE.fullmatch(line) and "--" in line):
        return []
    cells = re.split(r"(?<!\\)\|", line.removeprefix("|").removesuffix("|"))
    return [re.sub(r"^(\*\*|__|`)(.+)\1$", r"\2", c.strip()).replace("\\|", "|") for c in cells]


def _latex_row(line: str) -> list[str]:
    line = _LATEX_RULE.sub("", line).strip().removesuffix("\\\\")
    cells = re.split(r"(?<!\\)&", re.sub(r"\\text(?:bf|it)|[${}]|(?<!\\)_", "", line))
    return [re.sub(r"\\(?=[&_%#])", "", cell).strip() for cell in cells] if line else []


def _labelled(lines: list[str]) -> Cells:
    """Lines such as "Job 1: 5, 7, 3" or "P: A5 B2"."""
    labels = [None if _COMMENT.match(x) or SETTING.match(x) else _LABEL.match(x) for x in lines]
    rests = [line[at.end() :] if at else line for at, line in zip(labels, lines, strict=True)]
    separator = _separator([rest[:2000] for rest in rests[:_SAMPLE_LINES] if rest.strip()])
    rows = []
    for label, rest in zip(labels, rests, strict=True):
        cells = _words(rest) if separator == " " else rest.split(separator)
        if label and not all(is_amount(c.strip()) or c.strip() in NOTHING for c in cells):
            cells = [rest]
        rows.append([label[1], *cells] if label else [rest] if SETTING.match(rest) else cells)
    return rows


def _spaced(lines: list[str]) -> Cells:
    """Columns set apart by spaces, where a name may hold a space too."""
    check_limit(sum(len(line.split(None, MAX_CELLS)) for line in lines), MAX_CELLS, "cells")
    rows = [_words(line) for line in lines]
    data = [i for i, row in enumerate(rows) if len(row) > 1 and is_amount(row[-1])]
    if all(is_amount(rows[i][0]) for i in data[1:]) and len(data) > 1:
        return [_join_series(row) for row in rows]
    # Where wider gaps give every row the same number of cells, single spaces are within cells.
    gapped = [re.split(r"\s{2,}|\t", line.strip()) if line.strip() else [] for line in lines]
    widths = {len(gapped[i]) for i in data}
    cramped = any(_amounts_in(cell) > 1 for i in data[:_SAMPLE_LINES] for cell in gapped[i])
    if len(widths) == 1 and widths != {1} and not cramped:
        top = max(0, data[0] - 1)
        if len(gapped[top]) < min(widths) - 1:
            gapped[top] = _join_series(rows[top])
        return gapped
    return _join_names([_join_series(row) for row in rows], data)


def _words(line: str) -> list[str]:
    if _COMMENT.match(line) or SETTING.match(line) or (is_changeover_title(line) and not _amounts_in(line) > 1):
        return [line.strip()]
    if _RULE.fullmatch(line) and "---" in line:
        return []
    if line.isascii() and not re.search(r'[a-z"(\[]', line):
        return line.split()
    words: list[str] = []
    for word in re.findall(r'"[^"]*+"(?!\S)|\([^()]{0,80}\)|\S+', line):
        unit = word in UNITS and words and is_amount(words[-1])
        if unit or (words and re.fullmatch(r"[x×]\d+|\(\D+\)", word) and words[-1].isalpha()):
            words[-1] += f" {word}"
        else:
            words.append(word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word)
    return words


def _join_series(row: list[str]) -> list[str]:
    """A header's "Machine 1 Machine 2" and "Due date" as two cells and as one."""
    if not row or (is_amount(row[-1]) and not any(word[:1].isalpha() for word in row[1:])):
        return row
    repeats = Counter(word.lower() for word in row[:-1])
    joined: list[str] = []
    free = False
    for word in row:
        last = joined[-1] if free else ""
        numbered = repeats[last.lower()] > 1 and meaning(last) in ("job", "machine", "step")
        phrase = word.lower() in ("date", "time", "name", "id") and meaning(last) not in _SINGLE
        free = not (last and (numbered or phrase) and meaning(f"{last} {word}") != "ignore")
        joined[-1:] = [*joined[-1:], word] if free else [f"{last} {word}"]
    return joined


_SINGLE = (None, "machine", "step", "id", "duration")


def _join_names(rows: Cells, data: list[int]) -> Cells:
    """Leading words as one name: "Job 1 5 7", or "Big frame 5 7" in a table three cells wide."""
    openers = Counter(rows[i][0].lower() for i in data)
    for i in data:
        row = rows[i]
        if openers[row[0].lower()] > 1 and meaning(row[0]) in ("job", "machine") and len(row) > 2:
            row[:2] = [" ".join(row[:2])]
    width = min((len(rows[i]) for i in data), default=0)
    for i in data:
        row = rows[i]
        extra = len(row) - width
        if extra and not any(is_amount(word) or word in NOTHING for word in row[: extra + 1]):
            row[: extra + 1] = [" ".join(row[: extra + 1])]
    return rows
