"""Units that a cell must be told: those in a column of their own, and rates in a heading."""

from collections.abc import Sequence

from flowshop.formats.account import Remarks
from flowshop.formats.meaning.columns import RawColumn, spare, with_role
from flowshop.formats.spelling.names import split_choices
from flowshop.formats.spelling.values import UNITS, is_amount, split_rate, with_unit

_TIMED = ("time", "duration", "setup")


def apply_units(columns: Sequence[RawColumn], remarks: Remarks) -> None:
    """A column of "min" and "pcs/h" gives each row's unit to the times since the last such one."""
    for column in with_role(columns, "time", "duration"):
        if rate := split_rate(column.title)[1]:
            column.rewrite([each_with_unit(text, rate) for text in column.cells])
            remarks.summary.append(f"{column.label} turned into the time for one piece")
    timed: list[RawColumn] = []
    for column in columns:
        if column.role in _TIMED:
            timed.append(column)
        elif timed and spare([column]) and column.values and all(map(_is_unit, column.values)):
            for each in timed:
                # A setup is no rate, whatever the time beside it is.
                units = (
                    u if u.lower() in UNITS or each.role != "setup" else "" for u in column.cells
                )
                each.rewrite(list(map(each_with_unit, each.cells, units)))
                each.absorbed.append(column)
            remarks.summary.append(f"{column.label} as units")
            column.role, timed = None, []


def each_with_unit(text: str, unit: str | None) -> str:
    return " or ".join(with_unit(part, unit) for part in split_choices(text) or [text])


def _is_unit(text: str) -> bool:
    return text.lower() != "m" and not text[0].isdigit() and is_amount(f"1 {text}")
