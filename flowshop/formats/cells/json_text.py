"""JSON within the limits, and a JSON list as the cells of a table."""

import json
import re
from decimal import Decimal
from itertools import accumulate
from typing import Any

from flowshop.formats.limits import MAX_BYTES, MAX_CELLS, MAX_NESTING, MAX_OPERATIONS, check_limit
from flowshop.formats.sheet import Cells
from flowshop.formats.spelling.names import check_text
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_LIST = re.compile(r"\s*+(?:\w++ ?= ?)?(?=\[(?:\s|#.*+)*+[\[{])")


def load_json(text: str) -> Any:
    """Any JSON within the limits, with exact decimals and no repeated keys."""
    check_limit(len(text), MAX_BYTES, "bytes")
    check_limit(text.count('"machine"'), MAX_OPERATIONS, "operations")
    brackets = re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text))
    check_limit(len(brackets) // 2, MAX_CELLS, "lists and objects")
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    check_limit(max(depths, default=0), MAX_NESTING, "levels of nesting")
    try:
        return json.loads(text.lstrip("\ufeff"), parse_float=Decimal, object_pairs_hook=_distinct)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is broken at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError("The JSON holds a number with too many digits.") from None


def _distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"The JSON has the field {cite(key)} twice in one object.")
            seen.add(key)
    return fields


def is_json_list(text: str) -> bool:
    return bool(_LIST.match(text))


def list_cells(text: str) -> Cells:
    """A list of rows or of records. A list within a row, such as [machine, time], is one cell."""
    if '"' not in text:  # Python's assignment, comments, tuples and trailing commas.
        text = re.sub(r"#.*", "", text[text.index("[") :])
        text = re.sub(r",(?=\s*+\])", "", text.replace("(", "[").replace(")", "]"))
    rows = load_json(text)
    if all(isinstance(row, dict) for row in rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        check_limit(len(header) * len(rows), MAX_CELLS, "cells")
        rows = [header, *([row.get(key) for key in header] for row in rows)]
    if not all(isinstance(row, list) for row in rows):
        raise InputError("A JSON list must hold rows, or records with the same fields.")
    return [[check_text(_cell(value)) for value in row] for row in rows]


def _cell(value: object) -> str:
    if isinstance(value, dict):
        raise InputError('A problem file is a JSON object with "format": 1 and "jobs".')
    if not isinstance(value, list):
        return "" if value is None else str(value)
    text = ", ".join(map(_cell, value))
    is_step = len(value) == 2 and isinstance(value[1], int | Decimal)
    return f"({text})" if is_step else text
