"""Text into cells, and back. The separator is found here, but no cell is given a meaning."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from html import unescape
from itertools import islice

from flowshop.formats.cells.plain_text import plain_rows, without_remarks
from flowshop.formats.cells.spaced import RULE, amounts_in, split_spaced, split_words
from flowshop.formats.limits import MAX_BYTES, MAX_CELLS, check_limit
from flowshop.formats.sheet import Cells, Sheet, stacked
from flowshop.formats.spelling.values import NOTHING, is_amount
from flowshop.formats.spelling.vocabulary import COMMENT, SETTING, meaning
from flowshop.model.errors import InputError

_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 300
"""Enough to outvote any titles and comments about the separator."""
_QUOTES = re.compile(r'"[^"]*"')
_BRACKETS = re.compile(r"\([^()]{0,80}\)")
_LATEX_RULE = re.compile(
    r"\\(?:hline|toprule|midrule|bottomrule|centering|c(?:mid)?(?:line|rule)\{[\d-]+\}|(?:begin|end|label)(?:\{[^{}]{0,80}\}|\[\w+\])+)"
)
_LABEL = re.compile(r"\s*+([^:=,;|\t()]{1,40})[:=]\s")
_PROGRAM = re.compile(
    r"""\A(?:\s|(?:\#|//|%).*+)*+(?:(?:\w++\.)?array\()?(?:\[(?!\w++\])|\{(?!\w++\}))
    |^(?:[^\n=,;|"\[]|\[[^\]\n]{0,40}+\]){1,80}+=\s*+(?:[\w.]{1,40}+\((?:[^\[\]{}()]{0,80}+))?\(?[\[{]""",
    re.MULTILINE | re.VERBOSE,
)
# A raised digit after a digit keeps its tag, since a 5 with the footnote 1 is not 51.
_INLINE_TAG = re.compile(r"(?!(?<=\d)<sup>\d)</?(?:sub|sup|b|i|em|strong)>")
_END = "\ue000"


def split_cells(text: str) -> Cells:
    """The cells of pasted or decoded text, a row for each line. Short rows stay short.

    >>> split_cells("Job;Saw\\nA;0,5")
    [['Job', 'Saw'], ['A', '0,5']]
    """
    return stacked(split_sheets(text))


def split_sheets(text: str) -> list[Sheet]:
    """One sheet, unless the text is a program with several tables."""
    check_limit(len(text), MAX_BYTES, "bytes")
    text = re.sub(r"\r\r?\n|[\r\x85\u2028\u2029]", "\n", text.lstrip("\ufeff").rstrip("\x1a\0"))
    check_limit(sum(map(text.count, _SEPARATORS + "\n")), 2 * MAX_CELLS, "separators")
    if is_html(text):
        from flowshop.formats.cells.html_tables import html_cells

        return [Sheet(html_cells(text))]
    if ("[" in text or "{" in text) and _PROGRAM.search(text):
        from flowshop.formats.cells.literals import parse_program
        from flowshop.formats.cells.records import program_sheets

        return program_sheets(parse_program(text))
    text, comments = without_remarks(text)
    cells, separator = _split_table(text)
    return [Sheet(cells, separator=separator, comments=comments)]


def is_html(text: str) -> bool:
    return bool(re.match(r"\s*+<", text) and re.search(r"(?i)<t[dh][\s>]", text))


def _split_table(text: str) -> tuple[Cells, str]:
    """The cells, and the separator between them: a space stands for any run of spaces."""
    lines = plain_rows(text).removesuffix("\n").split("\n") if text else []
    if lines and (declared := re.fullmatch(r'"?sep=([^"\w])"?\s*', lines[0], re.IGNORECASE)):
        return _delimited(["", *lines[1:]], declared[1]), declared[1]
    filled = (line[:2000] for line in lines if line.strip() and not COMMENT.match(line))
    sample = list(islice(filled, _SAMPLE_LINES))
    sample = [line for line in sample if not SETTING.match(line)] or sample
    if _most(sample, r".*&.*\\\\|\s*\\"):
        return [_latex_row(line) for line in lines], "&"
    if _most(sample, r"\s*[|│+]") or any("|" in line and RULE.fullmatch(line) for line in sample):
        return [_markdown_row(line) for line in lines], "|"
    if _most(sample, _LABEL.pattern) and "\t" not in text:
        return _labelled(lines), " "
    separator = _separator(sample)
    return (_delimited(lines, separator) if separator != " " else split_spaced(lines)), separator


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
    spaced = sum(best not in _separators_in(line) and amounts_in(line) > 1 for line in lines)
    # Below "Job,Route", the comma in "1,0 5 1 2" is no decimal comma.
    headed = all(best in line for line in lines) and meaning("".join(lines[:1]).split(best)[0])
    return best if counts[best] > spaced or headed == "job" else " "


def _separators_in(line: str) -> list[str]:
    """The marks that could part this line, without its decimal commas."""
    marks = [mark for mark in _SEPARATORS if mark in line]
    if "," in marks and (len(marks) > 1 or amounts_in(line) > 1):
        cells = re.split(r"[\t;|]", line) if len(marks) > 1 else line.split()
        if all("," not in cell or is_amount(cell.strip()) for cell in cells):
            marks.remove(",")
    return marks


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
    return line.count('"') % 2 == 1 and bool(COMMENT.match(line))


def _markdown_row(line: str) -> list[str]:
    line = line.strip().replace("│", "|")
    if not line or (RULE.fullmatch(line) and ("--" in line or "==" in line)):
        return []
    cells = re.split(r"(?<!\\)\|", line.removeprefix("|").removesuffix("|"))
    if "</" in line or "&" in line:
        cells = [unescape(_INLINE_TAG.sub("", cell) if "</" in cell else cell) for cell in cells]
    return [re.sub(r"^(\*\*|__|`|\*)(.+)\1$", r"\2", c.strip()).replace("\\|", "|") for c in cells]


def _latex_row(line: str) -> list[str]:
    line = _LATEX_RULE.sub("", line).strip().removesuffix("\\\\")
    cells = re.split(r"(?<!\\)&", re.sub(r"\\text(?:bf|it)|[${}]|(?<!\\)_", "", line))
    return [re.sub(r"\\(?=[&_%#])", "", cell).strip() for cell in cells] if line else []


def _labelled(lines: list[str]) -> Cells:
    """Lines such as "Job 1: 5, 7, 3" or "P: A5 B2"."""
    labels = [None if COMMENT.match(x) or SETTING.match(x) else _LABEL.match(x) for x in lines]
    rests = [
        re.sub(r"^[\[({]([\d\s.,;]+)[\])}][,;.]?$", r"\1", line[at.end() :].strip()) if at else line
        for at, line in zip(labels, lines, strict=True)
    ]
    separator = _separator([rest[:2000] for rest in rests[:_SAMPLE_LINES] if rest.strip()])
    rows = []
    for label, rest in zip(labels, rests, strict=True):
        cells = split_words(rest) if separator == " " else rest.split(separator)
        is_corner = label is not None and meaning(label[1].strip()) in ("job", "machine", "id")
        is_header = is_corner and len(cells) > 1
        if label:
            are_times = all(is_amount(cell.strip()) or cell.strip() in NOTHING for cell in cells)
            rows.append([label[1].strip(), *(cells if is_header or are_times else [rest])])
        else:
            rows.append([rest] if SETTING.match(rest) else cells)
    return rows
