"""A role for each column, from its heading and its cells."""

import re
from collections.abc import Sequence

from flowshop.formats.meaning.columns import RawColumn, undecided, with_role
from flowshop.formats.meaning.job_names import find_names, looks_like_ids
from flowshop.formats.meaning.pairs import find_pairs
from flowshop.formats.meaning.rows import counts_up
from flowshop.formats.meaning.setups import settle_setups
from flowshop.formats.meaning.totals import adds_up
from flowshop.formats.phrases import column_letter, some
from flowshop.formats.reading import ROLES, Remarks, Role
from flowshop.formats.spelling.values import is_amount
from flowshop.formats.spelling.vocabulary import (
    is_changeover_title,
    names_machine,
    series_of,
    words_of,
)
from flowshop.model.errors import InputError
from flowshop.model.text import cite

_SYMBOLS: dict[str, Role] = {"r": "release", "rd": "release", "d": "due", "w": "weight"}


def assign_roles(fields: Sequence[RawColumn], headed: bool, remarks: Remarks) -> None:
    """Give every field a role; the user's choices come first."""
    _apply_choices(fields, remarks)
    if any(field.chosen for field in with_role(fields, "job")):
        for field in with_role(fields, "job"):
            field.role = "job" if field.chosen else "ignore"
    for field in undecided(fields):
        _by_heading(field, remarks)
    find_pairs(fields, headed, remarks)
    find_names(fields, headed, remarks)
    paired = bool(with_role(fields, "machine"))
    for field in undecided(fields):
        is_index = headed and not field.title and counts_up(field.cells)
        field.role = "time" if not paired and not is_index and _holds_times(field) else "ignore"
    times = with_role(fields, "time")
    for field in times if len(times) > 1 else ():
        # Beside other times, "Machine" holds machines' numbers, and we cannot tell what for.
        if field.meaning == "machine" and not field.chosen and not series_of(field.title):
            field.role = "ignore"
    if not with_role(fields, "time", "duration"):
        for field in fields:
            plain = field.meaning in (None, "step") or series_of(field.title)
            if field.role == "ignore" and not field.chosen and plain and field.holds_routes:
                field.role = "route"
    if not with_role(fields, "time", "duration", "route"):
        for field in fields:
            # A pivot table heads every machine "Sum of Saw".
            if field.meaning == "total" and not field.chosen and len(words_of(field.title)) > 2:
                field.role = "time"
    _doubt_symbols(fields, remarks)
    _doubt_times(fields, headed, remarks)
    settle_setups(fields, remarks)


def _apply_choices(fields: Sequence[RawColumn], remarks: Remarks) -> None:
    for key, role in remarks.options.roles.items():
        text = str(key).strip().casefold()
        found = [field for field in fields if field.title.casefold() == text] or [
            field
            for field in fields
            if text.removeprefix("#")
            in (str(field.number + 1), column_letter(field.number).lower())
        ]
        if not found:
            titles = some([field.label for field in fields], 12)
            raise InputError(
                f"There is no column {cite(str(key))} to give a role. There are {titles}."
            )
        for field in found:
            field.role, field.chosen = role, True


def _by_heading(field: RawColumn, remarks: Remarks) -> None:
    said = field.meaning
    if said == "weight" and re.search(r"\b(kg|g|t|lbs?|oz|gsm)\b", field.title.lower()):
        field.role = "ignore"
    elif said == "priority":
        field.role = "weight" if field.is_numeric else "ignore"
        if field.is_numeric:
            remarks.notes.append(f"{field.label} is taken as a weight: a larger one counts more.")
    elif said == "family" and field.is_numeric and "famil" not in field.title.lower():
        field.offer(
            remarks,
            f"Do the numbers under {field.label} name families, or are they times?",
            {"families": "family", "times": "time"},
        )
    elif (said == "setup" or (not said and is_changeover_title(field.title))) and field.is_numeric:
        field.role = "setup"
    elif said in ("total", "setup", "count", "before", "ignore"):
        field.role = "ignore"
    elif said == "route":
        field.role = "ignore" if field.is_numeric else "route"
    elif said in ROLES and said not in ("job", "machine", "duration", "step"):
        field.role = said
    elif words_of(field.title)[:1] == ["delivery"] and field.is_dated:
        field.role = "due"


def _holds_times(field: RawColumn) -> bool:
    if field.meaning in ("job", "id", "step"):
        return False
    if not field.values:
        return bool(field.title) and any(field.cells)  # Dashes: a machine that no job visits.
    if field.is_numeric or (series_of(field.title) == "machine" and not field.holds_routes):
        return True
    if len(field.title) == 1 and field.title.isalpha() and not field.holds_routes:
        return True
    return names_machine(field.title) and any(map(is_amount, field.values))


def _doubt_symbols(fields: Sequence[RawColumn], remarks: Remarks) -> None:
    """The textbooks' r, d and w, unless the machines are lettered too."""
    times = with_role(fields, "time")
    numbered = _are_numbered(times)
    lettered = {"a", "b"} <= {field.title.lower() for field in times}
    for field in times[1:] if not numbered else times:
        role = None if field.chosen else _SYMBOLS.get(field.title.lower())
        if role and (numbered or (field.title.islower() and not lettered)):
            answers: dict[str, Role] = {f"the {role} column": role, "a machine": "time"}
            field.offer(remarks, f"Is {field.label} a machine?", answers)


def _are_numbered(times: Sequence[RawColumn]) -> bool:
    return sum(series_of(field.title) in ("machine", "duration") for field in times) > 1


def _doubt_times(fields: Sequence[RawColumn], headed: bool, remarks: Remarks) -> None:
    """Second thoughts on the few columns of numbers that may not be a machine's."""
    times = with_role(fields, "time")
    unsure = [f for f in times if not (f.chosen or names_machine(f.title) or f.title[:1] == '"')]
    if len(times) > 2 and (
        times[-1] in unsure or ("+" in times[-1].title and not times[-1].chosen)
    ):
        *parts, last = times
        if adds_up([field.cells for field in parts], last.cells):
            question = f"Is {last.label}, the sum of the others, a total or a machine?"
            last.offer(remarks, question, {"a total": "ignore", "a machine": "time"})
    numbered = _are_numbered(times)
    unsure = [
        field for field in with_role(unsure, "time") if field.title and not series_of(field.title)
    ]
    for field in unsure if headed and len(unsure) <= 3 <= len(times) else ():
        others = [other for other in times if other is not field]
        is_id = len(field.cells) > 2 and len(field.cells[0]) > 2 and looks_like_ids(field, others)
        question = f"Is {field.label} a machine?"
        if is_id or numbered or (len(unsure) == 1 and _stands_out(field, others)):
            answers: dict[str, Role] = {"a machine": "time", "not used": "ignore"}
            field.offer(remarks, question, answers, first=not is_id and field.meaning is None)


def _stands_out(field: RawColumn, others: Sequence[RawColumn]) -> bool:
    """Unlike the machines beside it: headed "Hours", all 0 or 1, or with longer numbers."""
    longest = max((len(text) for other in others for text in other.values), default=0)
    is_large = all(text.isdigit() and len(text) > longest for text in field.values)
    return field.meaning == "duration" or set(field.values) == {"0", "1"} or is_large
