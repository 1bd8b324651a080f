"""JSON within the limits."""

import json
import re
from decimal import Decimal
from itertools import accumulate
from typing import Any

from flowshop.formats.limits import MAX_BYTES, MAX_CELLS, MAX_NESTING, MAX_OPERATIONS, check_limit
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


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
