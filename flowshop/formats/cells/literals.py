"""The data in a program's text: Python, JSON, MiniZinc, MATLAB and the like. Nothing is run.

One tolerant grammar serves them all. Commas may be left out, and `;` or `|` ends a row.
"""

import re
from dataclasses import dataclass, field
from itertools import groupby

from flowshop.formats.limits import MAX_NESTING, check_limit
from flowshop.formats.spelling.names import read_name
from flowshop.model.errors import InputError
from flowshop.model.text import cite

Key = str | tuple[str, ...]
Value = str | list["Value"] | tuple["Value", ...] | dict[Key, "Value"]
"""A number is its text, and nothing is the empty text."""

_TOKEN = re.compile(
    r"""(?P<space>[^\S\n]++|\\\n)|(?P<newline>\n)
    |(?P<comment>(?:\#|//|%).*+|/\*(?s:.*?)(?:\*/|\Z)|\"\"\"(?s:.*?)(?:\"\"\"|\Z))
    |(?P<text>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|[“‘][^”’\n]{0,500}+[”’])
    |(?P<word>[-+]?\.?\w(?:[\w.]|(?<=\d[eE])[-+])*+)|(?P<mark>.)""",
    re.VERBOSE,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}
_NOTHING = ("None", "null", "nan", "NaN", "np.nan", "NA", "nil")
_WRAPPERS = re.compile(
    r"(?:\w+\.)?(?:array(?:[123]d)?|asarray|matrix|tensor|DataFrame|list|tuple|dict)"
)
_CODE = ("for", "in", "if", "lambda")
_LEAST_NUMBERS = 3
"""A statement that breaks off after so many is a damaged table, and not code to pass over."""


@dataclass
class Program:
    """`values` by their names, or "" for one that has none. The others are line numbers from 0."""

    values: dict[Key, Value] = field(default_factory=dict)
    comments: list[int] = field(default_factory=list)
    code: list[int] = field(default_factory=list)


class _Parser:
    def __init__(self, text: str) -> None:
        self.program = Program()
        self._tokens = _TOKEN.finditer(text)
        self._kind = self._text = ""
        self._line = self._last_line = self._numbers = 0
        self._is_too_deep = False
        self._opens_line = True
        self._advance()

    def statements(self) -> None:
        """What is no literal is passed over as code, unless it has begun like a table."""
        while self._kind:
            first, self._numbers = self._line, 0
            is_all_data = self._text in _CLOSERS and not (self.program.values or self.program.code)
            try:
                self._statement()
            except InputError:
                if is_all_data or self._numbers >= _LEAST_NUMBERS or self._is_too_deep:
                    raise
                while self._kind and not (self._opens_line and self._line > first):
                    self._advance()
                self.program.code += range(first, max(first, self._last_line) + 1)

    def _advance(self) -> str:
        """Moves on to the next token, and returns the one that was passed."""
        passed, self._last_line, self._opens_line = self._text, self._line, not self._kind
        for token in self._tokens:
            kind = token.lastgroup or ""
            if kind == "comment":
                self.program.comments.append(self._line)
            if kind not in ("space", "newline", "comment"):
                self._kind, self._text = kind, token[0]
                return passed
            if lines := token[0].count("\n"):
                self._line, self._opens_line = self._line + lines, True
        self._kind = self._text = ""
        return passed

    def _unexpected(self, text: str = "") -> InputError:
        if not self._kind:
            return InputError("The text ends before its brackets are closed.")
        return InputError(
            f"Line {self._line + 1}: {cite(text or self._text)} is not a plain value. "
            "Code is never run, so write out the numbers."
        )

    def _statement(self) -> None:
        line = self._line
        name = "" if self._text in _CLOSERS else self._name(line)
        value = self._value(0) if name is not None else self._call(0)
        if self._text in (";", ","):
            self._advance()
        elif self._kind and not self._opens_line:
            raise self._unexpected()
        key = name or ""
        if key in self.program.values:
            key = f"{key} in line {line + 1}".strip()
        self.program.values[key] = value

    def _name(self, line: int) -> str | None:
        """From `times =`, `times: list[int] =` or `array[J] of int: times =`. None for `array(`."""
        words, depth = [], 0
        while self._kind and self._line == line and (depth or self._text != "="):
            if self._kind == "word" and not depth:
                words.append(self._text)
            elif self._text == "(" and words and _WRAPPERS.fullmatch(words[0]):
                return None
            elif self._text == ":" and len(words) == 1 and words[0] not in ("int", "float", "set"):
                words += [":"]
            depth += (self._text in _CLOSERS) - (self._text in _CLOSERS.values())
            self._advance()
        if self._text != "=" or not words:
            raise self._unexpected()
        self._advance()
        if ":" in words:
            return words[0]
        return " ".join(words) if words[-1].isdigit() else words[-1]

    def _value(self, depth: int) -> Value:
        self._is_too_deep = depth > MAX_NESTING
        check_limit(depth, MAX_NESTING, "levels of nesting")
        if self._text in _CLOSERS:
            return self._bracketed(depth + 1)
        if self._kind == "text":
            text = self._advance()
            return read_name(text) if text[0] == '"' else text[1:-1].replace("\\'", "'")
        if self._text == "-":
            return self._advance()
        if self._kind != "word" or self._text in _CODE:
            raise self._unexpected()
        word = self._advance()
        self._numbers += word[0].isdigit()
        if self._text == "(" and not self._opens_line and not word[0].isdigit():
            if not _WRAPPERS.fullmatch(word):
                raise self._unexpected(f"{word}(")
            return self._call(depth)
        return "" if word in _NOTHING else word.removeprefix("+")

    def _call(self, depth: int) -> Value:
        """The literal in `np.array(…)`, or in `array2d(1..2, 1..3, […])` cut into its rows."""
        given = self._bracketed(depth + 1, is_call=True)
        if isinstance(given, dict):
            return given.get("data", given)
        data = next((each for each in given if not isinstance(each, str)), "")
        sizes = [self._size(each) for each in given if isinstance(each, str)]
        if (
            isinstance(data, list)
            and len(sizes) > 1
            and all(isinstance(each, str) for each in data)
        ):
            for size in reversed(sizes[1:]):
                if not size:
                    size = len(data) // sizes[0] if len(sizes) == 2 and sizes[0] else 0
                if not size or len(data) % size:
                    line = self._last_line + 1
                    raise InputError(f"Line {line}: the sizes of the array do not fit its numbers.")
                data = [data[at : at + size] for at in range(0, len(data), size)]
        return data

    def _size(self, index_set: str) -> int:
        """Of a range such as 1..n, or 0 if it is not known."""
        values = self.program.values
        first, _, last = str(values.get(index_set, index_set)).partition("..")
        if not last:  # The set JOBS is declared in the model, and its size in the data.
            word = index_set.lower().removesuffix("s")
            sizes = (
                name
                for name in values
                if word in str(name).lower() and isinstance(values[name], str)
            )
            first, last = "1", str(next(sizes, "n" if word == "job" else "m"))
        ends = [str(values.get(end, end)) for end in (first, last)]
        is_known = all(end.isdecimal() and len(end) < 9 for end in ends)
        return max(0, int(ends[1]) - int(ends[0]) + 1) if is_known else 0

    def _bracketed(self, depth: int, *, is_call: bool = False) -> Value:
        opener = self._advance()
        items: list[tuple[int, int, Value]] = []
        named: dict[Key, Value] = {}
        row, has_commas = 0, False
        while self._text != _CLOSERS[opener]:
            if self._text in (",", ";", "|"):
                has_commas |= self._text == ","
                row += self._advance() != ","
                continue
            line, item = self._line, self._value(depth)
            if self._text in (":", "="):
                self._advance()
                key = item if isinstance(item, str) else tuple(map(str, item))
                if key in named:
                    raise InputError(f"Line {line + 1}: {cite(str(key))} is given twice.")
                named[key] = self._value(depth)
            else:
                items.append((row, line, item))
        self._advance()
        if named and items and not (is_call and named.keys() == {"dtype"}):
            raise InputError(
                f"Line {self._last_line + 1}: values with and without names are mixed."
            )
        if named and not items:
            return named
        values = [item for _, _, item in items]
        by_lines = not has_commas and not row and len({line for _, line, _ in items}) < len(items)
        numbered = ((line if by_lines else in_row, item) for in_row, line, item in items)
        rows = [[item for _, item in run] for _, run in groupby(numbered, key=lambda each: each[0])]
        if (row or (by_lines and rows[1:])) and all(isinstance(value, str) for value in values):
            return list(rows)
        return tuple(values) if opener in "(<" else values


def parse_program(text: str) -> Program:
    parser = _Parser(text)
    parser.statements()
    return parser.program
