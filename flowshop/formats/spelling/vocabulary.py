"""What a heading or a label stands for."""

import re
from collections.abc import Sequence
from functools import lru_cache

from flowshop.formats.fields import DETAILS
from flowshop.formats.spelling.words import MACHINE_STEMS, WORDS, Meaning
from flowshop.model.text import fold

SURE_CORNER = "Job name"
"""A first heading after which rows are jobs, whatever their names suggest."""
PLAIN_CORNERS = ("Job", SURE_CORNER)

PAIR_TITLES = ("First of pair", "Second of pair")
"""The headings for a program's pairs, which may be (machine, time) or (time, machine)."""

CHANGEOVER_CORNER = "From \\ to"

_FROM = ("from", "before", "previous", "von", "de", "da", "van")
_TO = ("to", "after", "next", "nach", "a", "vers", "naar", "para")
SETTING_TITLES = {
    "name": "Name",
    "unit": "Unit",
    "start": "Start",
    "hours": "Working hours",
    "holidays": "Holidays",
    "date_order": "Date order",
    "machines": "Machines",
    "objective": "Objective",
    "any_order": "Any order",
    "no_wait": "No-wait",
    "blocking": "Blocking",
    "any_route": "Any route",
    "now": "Now",
    "lateness": "Lateness",
}
"""The usual label of each line of settings."""
_SETTING_LABELS = {
    "name": "name",
    "unit": "unit|units|time unit|einheit|zeiteinheit|unité|unidad|unità",
    "start": "start|start date|plan start|beginn|startdatum|début|inicio|inizio",
    "hours": "working hours|work hours|hours|shifts|arbeitszeit|arbeitszeiten|horaires|horario",
    "holidays": "holidays|holiday|days off|feiertage|jours fériés|festivos|festivi",
    "date_order": "date order",
    "machines": "machines",
    "objective": "objective",
    "any_order": "any order",
    "no_wait": "no[- _]?wait|no waiting|zero[- ]wait",
    "blocking": "blocking|no buffers?",
    "any_route": "any[ _]route|open[- ]?shop",
    "now": "now|jetzt",
    "lateness": "lateness",
}
SETTING = re.compile(
    "(?:" + "|".join(f"(?P<{key}>{words})" for key, words in _SETTING_LABELS.items()) + ") ?:",
    re.IGNORECASE,
)
"""A label such as "Start:" that opens a line of settings beside a table."""

COMMENT = re.compile(r"\s*+(?:#(?:$|[\s#+*=!-])|//|% )")
FOOTNOTE = re.compile(r"(?i)\s*+(?:source|notes?|legend|quelle):(?: |$)")

_MACHINE = re.compile(rf"\b(?:{'|'.join(MACHINE_STEMS.split())})")
_NUMBERED = r"([^\W\d_]+(?: [^\W\d_]{2,})??)(?:[ _.#-]*\d+|[ _-]+(?:[^\W\d_]|[IVX]+))"
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST_HEADING = 80
"""A longer text is a sentence, and is not looked up."""
_ENDS_OF_MACHINES = ("end", "start", "size", "line", "area", "out", "sheets", "buffer")
"""Words that are no machine on their own, but may end the name of one, as in "Paint line"."""


_MEANINGS = {
    fold(word): meaning
    for meaning, words in (WORDS | {role: each.headings for role, each in DETAILS.items()}).items()
    for word in words.split(",")
    if word
}


def words_of(text: str) -> list[str]:
    """The folded words of a heading, without what stands in brackets."""
    bare = _BRACKETS.sub(" ", text[: _LONGEST_HEADING * 2])
    return re.findall(r"[^\W_]+°?|∑", fold(_CAMEL.sub(" ", bare)))


@lru_cache(maxsize=4096)
def _meaning(heading: str) -> Meaning | None:
    words = words_of(heading)
    if not words:
        return "id" if heading == "#" else None
    if known := phrase_meaning(words):
        return known
    first, last = _MEANINGS.get(words[0].rstrip("0123456789")), _MEANINGS.get(words[-1])
    rest = _MEANINGS.get(" ".join(words[:-1]))
    if last == "id" and len(words) > 1:
        return rest if rest in ("job", "machine", "step", "after") else "id"
    if first == "id" and _MEANINGS.get(" ".join(words[1:]).removeprefix("de ")) == "job":
        return "job"
    if first in ("lag", "total", "setup", "due", "release", "quantity") and len(words[0]) > 2:
        return first
    if last in ("due", "quantity", "weight", "priority", "family", "total", "lag", "ignore"):
        return last if len(words[-1]) > 2 and words[-1] not in _ENDS_OF_MACHINES else None
    # A unit after the word, as in "duration_min" or "Time in hours".
    if last == "duration" or words[-1] in ("h", "s", "sec", "days"):
        head = _MEANINGS.get(" ".join(words[:-1]).removesuffix(" in"))
        return "duration" if head in ("duration", "machine", "job", "step") else head
    return None


def meaning(heading: str) -> Meaning | None:
    """What a heading stands for, or None if it is no known word and so may name a machine.

    >>> meaning("Due date"), meaning("Fälligkeit"), meaning("Order no."), meaning("Saw")
    ('due', 'due', 'job', None)
    """
    return None if len(heading) > _LONGEST_HEADING or heading[:1] == '"' else _meaning(heading)


def phrase_meaning(words: Sequence[str]) -> Meaning | None:
    """What just these words stand for."""
    return _MEANINGS.get(" ".join(words)) or _MEANINGS.get("".join(words))


def series_of(label: str) -> Meaning | None:
    """What a label such as "Job 3", "M2" or "Op 1" is one of: job, machine, step, duration."""
    if part := re.fullmatch(
        r"(?i)(?:op|operation|step)[ _]?\d+[ _-]+(\w+)", label[:_LONGEST_HEADING]
    ):
        return _MEANINGS.get(fold(part[1]))  # As in "Op 1 machine".
    found = re.fullmatch(_NUMBERED, label[:_LONGEST_HEADING])
    if not found:
        return None
    word = fold(found[1])
    short: dict[str, Meaning] = {
        "m": "machine",
        "o": "step",
        "p": "duration",
        "t": "duration",
        "м": "machine",
    }
    kind = short.get(word) or _MEANINGS.get(word)
    return kind if kind in ("job", "machine", "step", "duration") else None


def is_comment(first: str) -> bool:
    """Whether a row that opens so is a comment. "#12" and "#B2" may be jobs."""
    return bool(COMMENT.match(first) or FOOTNOTE.match(first))


def is_count_label(text: str) -> bool:
    """Whether a row that opens with `text` says how many there are of each machine."""
    return meaning(text) == "count" or text.lower() == "machines"


def is_changeover_title(text: str) -> bool:
    """Whether `text` opens like "Changeovers on Saw", "Setup times" or "Colour changeovers"."""
    if len(text) < 5 or text[0] == '"':
        return False
    words = words_of(text)[:3]
    return any(_MEANINGS.get(word) == "setup" for word in [*words, " ".join(words[:2])])


def changeover_columns(header: Sequence[str]) -> dict[str, int] | None:
    """The columns of a list with one changeover a row, if `header` is that of one."""
    kinds: dict[str, int] = {}
    for index, text in enumerate(header[:6]):
        word, kind = next(iter(words_of(text)), ""), meaning(text)
        if word in _FROM or word in _TO:
            kinds.setdefault(
                "from" if word in _FROM else "to", index if text != CHANGEOVER_CORNER else -1
            )
        elif kind in ("duration", "setup", "machine"):
            kinds["machine" if kind == "machine" else "time"] = index
    return kinds if {"from", "to", "time"} <= kinds.keys() and kinds["from"] >= 0 else None


def names_machine(label: str) -> bool:
    """Whether `label` sounds like a machine: "M2", "Machine A", "Saw" or "Time on M1"."""
    words = " ".join(words_of(label))
    # The textbooks also write a machine's times as t1, p1j or Ai.
    symbol = re.search(r"\b[mм] ?\d+$|^(?:[pt] ?[ij]?\d ?[ij]?|[abc] ?[ij])$", words)
    return bool(symbol or _MACHINE.search(words)) or series_of(label) == "machine"
