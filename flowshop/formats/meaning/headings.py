"""The role that a column's heading gives it. One that only resembles a known one is a question."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from flowshop.formats.account import Remarks
from flowshop.formats.fields import DETAILS, JOB_DETAILS, STEP_DETAILS
from flowshop.formats.meaning.columns import ROLE_WORDS, RawColumn, undecided, with_role
from flowshop.formats.reading import Role
from flowshop.formats.spelling.values import UNITS, split_rate, split_unit
from flowshop.formats.spelling.vocabulary import (
    meaning,
    names_machine,
    phrase_meaning,
    series_of,
    words_of,
)
from flowshop.formats.spelling.words import CONTRARY, GREATEST, NEUTRAL
from flowshop.model.text import fold

_NEUTRAL, _CONTRARY, _GREATEST = (set(words.split()) for words in (NEUTRAL, CONTRARY, GREATEST))
_NO_TIME = re.compile(
    r"%|[€$£¥]|[(\[（] ?"
    r"(?:kg|g|t|lbs?|oz|gsm|mm|cm|km|ft|m2|m²|l|ml|°c|°f|kwh?|rpm|m/min|eur|usd|gbp)\b(?!:)",
    re.IGNORECASE,
)
_DEADLINES = ("deadline", "frist", "date limite", "fecha limite", "дедлайн", "截止日期", "期限")
_OFTEN_MISTYPED = (
    "quantity",
    "release",
    "deadline",
    "due date",
    "weight",
    "priority",
    "predecessor",
    "max wait",
    "setup time",
)
_KNOWN = (*DETAILS, "priority", "outside")
_MACHINE_OR_NOT = {"a machine": "time", "not used": "ignore"}
_MISTYPED = frozenset({"?"})
_MOST_WORDS = 12
"""Of a heading. Every run of them is looked up."""
_MOST_COMPARED = 200
"""The other headings in which a machine's name is sought, which keeps wide tables quick."""


@dataclass(frozen=True)
class _Likeness:
    """A heading has the words of `role`, and the `rest` besides, which could change its meaning."""

    role: Role
    rest: frozenset[str]


def read_headings(columns: Sequence[RawColumn], remarks: Remarks) -> None:
    found = {column: _likeness(column.title) for column in undecided(columns)}
    others = [set(c.name_words) for c in columns if not found.get(c)][:_MOST_COMPARED]
    is_wide = not any(column.meaning in ("machine", "options") for column in columns)
    unsure = {}
    for column, like in found.items():
        if like and like.role in STEP_DETAILS:  # "Max wait after Saw" is as sure as "Max wait".
            machines = (words for words in others if words - _NEUTRAL <= like.rest)
            like = _Likeness(like.role, like.rest.difference(*machines))
        if column.is_numeric and _NO_TIME.search(column.title):
            column.role = "ignore"
        elif like and like.rest:
            unsure[column] = like
        elif like:
            _take(column, like.role, is_wide, remarks)
        else:
            column.role = _other_role(column, columns)
    for column, like in unsure.items():
        _ask_about(column, like, columns, is_wide, remarks)
    _settle_deadline(columns, remarks)
    _keep_one_each(columns, remarks)


@lru_cache(maxsize=4096)
def _likeness(title: str) -> _Likeness | None:
    if title[:1] == '"' or (len(title) == 1 and not meaning(title)) or split_rate(title)[1]:
        return None
    if not any(map(str.isalpha, title)) or series_of(title) == "machine":
        return None
    words = words_of(re.sub(r'".*"', "", split_unit(title)[0]))[:_MOST_WORDS]
    words = [word.rstrip("0123456789") if word[:3] in ("lag", "set") else word for word in words]
    whole = phrase_meaning(words) or phrase_meaning(words_of(title))
    in_brackets = set(re.findall(r"\w+", fold(title[:100]))) - {*words, *UNITS}
    telling = sorted(w for w in in_brackets if w in _CONTRARY or phrase_meaning([w]) == "outside")
    if whole and (whole not in _KNOWN or not telling):
        return _Likeness(whole, frozenset()) if whole in _KNOWN else None
    if like := _longest_phrase([*words, *telling]):
        return like
    if len(title) < 20 and not meaning(title) and not names_machine(title):
        for close in get_close_matches(" ".join(words), _OFTEN_MISTYPED, 1, 0.85):
            if words != ["weigh"]:
                return _Likeness(phrase_meaning(close.split()) or "", _MISTYPED)
    return None


def _longest_phrase(words: list[str]) -> _Likeness | None:
    spans = ((at, at + n) for n in range(len(words), 0, -1) for at in range(len(words) - n + 1))
    for start, stop in spans:
        phrase, role = words[start:stop], phrase_meaning(words[start:stop])
        if role in _KNOWN and len("".join(phrase)) > 2 and not set(phrase) <= _NEUTRAL | _CONTRARY:
            # After the phrase, "min" is a unit. Before it, it is a minimum.
            rest = {*words[:start], *(word for word in words[stop:] if word not in UNITS)}
            rest = {word for word in rest - _NEUTRAL if not word.isdigit()}
            if role == "lag" and rest & _GREATEST:
                return _Likeness("max_wait", frozenset(rest - _GREATEST))
            return _Likeness(role, frozenset(rest - {"min", "minimum"} if role == "lag" else rest))
    return None


def _fits(column: RawColumn, role: Role) -> bool:
    """Whether the cells are of the role's kind."""
    if role == "outside":
        return column.is_numeric or column.holds_flags
    kind = DETAILS["weight" if role == "priority" else role].kind
    if kind == "flag":
        return column.holds_flags
    if kind in ("text", "jobs", "family", "machine", "resources"):
        return bool(column.values) and not (column.is_dated or column.is_numeric)
    return column.is_numeric or (kind == "moment" and column.is_dated)


def _take(column: RawColumn, role: Role, is_wide: bool, remarks: Remarks) -> None:
    """Cells that do not fit a common heading are refused later. A rare one may name a machine."""
    label, could_be_times = column.label, is_wide and column.is_numeric
    is_common = role == "needs" or (role in DETAILS and DETAILS[role].since == 1)
    if role == "priority":
        _take_priority(column, remarks)
    elif role == "family" and column.is_numeric and "famil" not in column.title.lower():
        question = f"Do the numbers under {label} name families, or are they times?"
        column.ask(remarks, question, {"families": "family", "times": "time"})
    elif is_common or (role in ("setup", "outside") and _fits(column, role)):
        column.role = role
    elif _fits(column, role):
        column.role = role
        if could_be_times and column.title.isalpha() and names_machine(column.title):
            column.ask(
                remarks, f"Is {label} a machine?", {"a machine": "time", ROLE_WORDS[role]: role}
            )
    elif role.startswith("actual_") and column.holds_flags:
        column.role = "status"
    elif not is_wide or (column.values and not column.is_numeric):
        column.role = "ignore"
    elif column.values and not column.title[-1].isdigit():
        are_counts = all(len(text) == 1 for text in column.values)
        column.ask(remarks, f"Is {label} a machine?", _MACHINE_OR_NOT, first=not are_counts)


def _take_priority(column: RawColumn, remarks: Remarks) -> None:
    if not column.is_numeric:
        column.role = "ignore"
        remarks.notes.append(f"{column.label} holds no numbers, so all jobs count alike.")
        return
    ways = {"a larger one counts more": "weight", "1 is the most urgent": "rank"}
    column.offer(remarks, f"Which way does {column.label} count?", ways)
    remarks.notes.append(f"{column.label} is taken as a weight: a larger one counts more.")


def _other_role(column: RawColumn, columns: Sequence[RawColumn]) -> Role | None:
    said = column.meaning
    if said in ("total", "count", "before", "parent", "rate", "other time", "ignore"):
        return "ignore"
    if said == "route":
        return "ignore" if column.is_numeric else "route"
    if said == "status":
        return "ignore" if column.is_numeric and not column.holds_flags else "status"
    if said == "options":
        return said if _lists_machines(column, columns) else None
    return "due" if words_of(column.title)[:1] == ["delivery"] and column.is_dated else None


def _lists_machines(column: RawColumn, columns: Sequence[RawColumn]) -> bool:
    """A bare "Alternative" may also number a routing, or stand among the machines' times."""
    if len(words_of(column.title)) > 1:
        return True
    if machines := [each for each in columns if each.meaning == "machine"]:
        return machines[0].is_numeric or not column.is_numeric
    return not any(each.is_numeric and names_machine(each.title) for each in columns)


def _ask_about(
    column: RawColumn,
    like: _Likeness,
    columns: Sequence[RawColumn],
    is_wide: bool,
    remarks: Remarks,
) -> None:
    role = "weight" if like.role == "priority" else like.role
    could_be_times = is_wide and column.is_numeric
    is_likely = (
        column.meaning == like.role
        or like.rest == _MISTYPED
        or (is_wide and role in ("setup", "outside"))
    )
    is_machine = (
        could_be_times and not is_likely and names_machine(column.title) and role in JOB_DETAILS
    )
    if is_machine or not _fits(column, role):
        column.role = _other_role(column, columns)
        return
    answers = {role: ROLE_WORDS[role]}
    answers |= {"ignore": "not used"} if column.is_numeric else {"note": "only a note"}
    unused = list(answers)[1]
    answers |= {"time": "a machine"} if could_be_times else {}
    if like.rest & _CONTRARY or (role in JOB_DETAILS and with_role(columns, role)):
        taken = unused
    elif is_likely:
        taken = role
    elif could_be_times and (role in JOB_DETAILS or names_machine(column.title)):
        taken = "time"
    else:
        taken = unused
    ways = {answers[each]: each for each in (taken, *answers)}
    column.ask(remarks, f"What does {column.label} hold?", ways)


def _settle_deadline(columns: Sequence[RawColumn], remarks: Remarks) -> None:
    """On its own, "Deadline" is a due date that a job may miss."""
    dues = with_role(columns, "due")
    for column in dues if not with_role(columns, "deadline") else ():
        if " ".join(words_of(split_unit(column.title)[0])) in _DEADLINES and not column.chosen:
            if len(dues) > 1:
                ways = {"it must be met": "deadline", "not used": "ignore"}
                column.ask(remarks, f"Is {column.label} a hard deadline?", ways)
            else:
                ways = {"it may be late": "due", "it must be met": "deadline"}
                column.offer(remarks, f"May a job miss its {column.label}?", ways)
            return


def _keep_one_each(columns: Sequence[RawColumn], remarks: Remarks) -> None:
    """Of two columns for one detail of a job, the second is a question."""
    for role, field in JOB_DETAILS.items():
        rivals = with_role(columns, role) if field.kind not in ("jobs", "notes") else []
        rivals.sort(
            key=lambda column: (
                not column.chosen,
                column.is_settled,
                "size" in column.title.lower(),
            )
        )
        for column in rivals[1:]:
            if not column.chosen:
                _ask_which(column, rivals[0], role, remarks)


def _ask_which(column: RawColumn, taken: RawColumn, role: Role, remarks: Remarks) -> None:
    column.role, column.is_settled = "ignore", True
    if taken.chosen:
        return
    given = remarks.options.roles
    remarks.ask(
        f"{taken.label} and {column.label} could each hold the {ROLE_WORDS[role]}. Which does?",
        {
            one.label: {"roles": {**given, one.key: role, other.key: "ignore"}}
            for one, other in ((taken, column), (column, taken))
        },
    )
