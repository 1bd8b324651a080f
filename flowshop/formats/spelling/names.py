"""Names in cells and lists. A name that could be misread stands in quotes, as a JSON string."""

import json
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from unicodedata import is_normalized, normalize

from flowshop.formats.spelling.dates import is_date
from flowshop.formats.spelling.values import NOTHING, is_amount, split_rate, split_unit
from flowshop.formats.spelling.vocabulary import (
    FOOTNOTE,
    PLAIN_CORNERS,
    SETTING,
    is_changeover_title,
    is_count_label,
    meaning,
)
from flowshop.model.errors import InputError
from flowshop.model.text import cite

QUOTED = r'"(?:[^"\\]|\\.)*+"'

FIRST = "(start)"
"""Stands for the job before a machine's first, among the labels of changeovers."""

_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"
_ITEM = re.compile(rf"\s*+((?:{QUOTED})?[^,;|\n]*+)")
_COUNT = re.compile(
    r"(?:\sx|(?<![Mm]achine)\sX|[×*])\s?(\d{1,9})$"
    r"|(?i:[(\[](?:[x×]\s?(\d{1,9})|(\d{1,9})\s?(?:[x×]|machines?|units|off))[)\]]$)"
)
OR = r"(?:(?i:or|oder|ou|lub|или|veya)|o|或)"
_ANY_OF = re.compile(r"(?:any of|one of|either):? ", re.IGNORECASE)
_CHOICE_MARK = re.compile(rf"({QUOTED})|\s{OR}\s")
_RESOURCE_MARK = re.compile(rf"({QUOTED})|[,;+&\n]|\sand\s")
_COUNT_FIRST = re.compile(r"(\d{1,9})\s?[xX×]\s")


def clean(text: str) -> str:
    """The text without spaces and invisible marks at its ends, and with accents composed."""
    if text.isascii():
        return text.strip()
    return normalize("NFC", text).replace("\xa0", " ").strip().strip(_INVISIBLE).strip()


def match_key(name: str) -> str:
    """The same for names that differ only in letter case or width."""
    return name.lower() if name.isascii() else normalize("NFKC", name).casefold()


def quote(name: str) -> str:
    return json.dumps(name, ensure_ascii=not (name.isprintable() and is_normalized("NFC", name)))


def read_name(text: str) -> str:
    if text.startswith('"') and re.fullmatch(QUOTED, text):
        try:
            return check_text(json.loads(text))
        except json.JSONDecodeError:
            return text[1:-1]
    return text


def check_text(text: str) -> str:
    """Refuse half a character, which JSON escapes can spell but no file or page can hold."""
    if not text.isascii() and re.search("[\ud800-\udfff]", text):
        raise InputError(f"The text {text[:60]!a} has a broken character.")
    return text


def spell_name(name: str) -> str:
    """The name for a cell of its own."""
    awkward = (
        name != clean(name)
        or name in NOTHING
        or not name.isprintable()
        or name.startswith(('"', "#", "//"))
        or meaning(name) == "total"
        or is_count_label(name)
        or name.lower() == "max"
        or name in (*PLAIN_CORNERS, FIRST)
        or is_changeover_title(name)
        or SETTING.match(name)
        or FOOTNOTE.match(name)
    )
    return quote(name) if awkward else name


def spell_names(names: Iterable[str]) -> str:
    """The names as a list in one cell."""
    return ", ".join(quote(n) if re.search("[,;|]", n) else spell_name(n) for n in names)


def split_list(text: str) -> list[str]:
    """The items of a list, still in their quotes."""
    return [item for found in _ITEM.findall(text.strip()) if (item := found.strip())]


def _split_at(marks: re.Pattern[str], text: str) -> list[str]:
    """The parts between the marks. The pattern's group finds what is quoted, and holds none."""
    cuts = [found for found in marks.finditer(text) if not found[1]]
    begins, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)]
    return [text[begin:end].strip() for begin, end in zip(begins, ends, strict=True)]


def split_choices(text: str) -> list[str]:
    """The alternatives in a cell, still in their quotes; none if it offers no choice.

    >>> split_choices("Haas or Mazak"), split_choices("any of A, B"), split_choices("Haas")
    (['Haas', 'Mazak'], ['A', 'B'], [])
    """
    if " " not in text:
        return []
    if opening := _ANY_OF.match(text):
        parts = _split_at(_CHOICE_MARK, text[opening.end() :])
        return [item for part in parts for item in split_list(part)]
    parts = _split_at(_CHOICE_MARK, text)
    return parts if len(parts) > 1 else []


def spell_choices(texts: Sequence[str]) -> str:
    return " or ".join(texts) if len(texts) > 1 else f"any of {texts[0]}"


def split_resources(text: str) -> list[str]:
    """Such as "Crew x2, Jig" or "2 Crew + Jig", each as `read_machine` takes it."""
    return [
        re.sub(r"^(\d+) (?![x×] )", r"\1x ", item)
        for item in _split_at(_RESOURCE_MARK, text)
        if item
    ]


def spell_resource(name: str, count: int, *, twins: Collection[str] = ()) -> str:
    is_plain = split_resources(name) == [name]
    return spell_machine(name, count, twins if is_plain else [name])


def read_machine(text: str) -> tuple[str, int]:
    """The name and count in a heading such as "Saw x2".

    >>> read_machine("Saw x2"), read_machine("Box2"), read_machine('"Saw x2"')
    (('Saw', 2), ('Box2', 1), ('Saw x2', 1))
    """
    if (found := _COUNT.search(text)) and found.start():
        return read_name(text[: found.start()].strip()), int(found[found.lastindex or 1])
    if found := _COUNT_FIRST.match(text):
        return read_name(text[found.end() :].strip()), int(found[1])
    return read_name(text), 1


def spell_machine(name: str, count: int = 1, twins: Collection[str] = ()) -> str:
    """The heading that `read_machine` and the guessing reader take for this machine."""
    awkward = (
        name in twins
        or meaning(name)
        or split_choices(f"{name} ")
        or (" " in name and re.match(rf"{OR} ", name))
        or _COUNT.search(name)
        or _COUNT_FIRST.match(name)
        or split_unit(f"after {name}")[1]
        or split_rate(name)[1]
        or is_amount(name)
        or is_date(name)
        or re.search(r'[,;|()\[\]"]', name)
    )
    text = quote(name) if awkward else spell_name(name)
    return f"{text} x{count}" if count > 1 else text


def in_natural_order(names: Iterable[str]) -> list[str]:
    """A, B, C or M1, M2, M10 in that order; any other names as they come."""
    names = list(names)
    if all(len(name) == 1 for name in names):
        return sorted(names)
    numbered = [re.fullmatch(r"(\D*+)([0-9]{1,9})", name) for name in names]
    if len({found and found[1] for found in numbered}) == 1 and all(numbered):
        return [found[0] for found in sorted(filter(None, numbered), key=lambda f: int(f[2]))]
    return names


def case_twins(names: Iterable[str]) -> set[str]:
    """The names that differ from another only in letter case, and so need quotes."""
    distinct = set(names)
    counts = Counter(match_key(name) for name in distinct)
    return {name for name in distinct if counts[match_key(name)] > 1}


class Roster:
    """Collects the machines or families that cells name. Letter case counts only in quotes."""

    def __init__(self) -> None:
        self._first_spelling: dict[str, str] = {}

    def enter(self, name: str) -> str:
        return self._first_spelling.setdefault(match_key(name), name)

    def read(self, text: str) -> str:
        return self.resolve(read_name(text), text)

    def resolve(self, name: str, text: str) -> str:
        """The name to use for `name`, which was read from `text`."""
        first = self.enter(name)
        return name if text.startswith('"') else first


class Directory:
    """Finds the jobs, machines or families that a cell refers to, in any letter case."""

    def __init__(self, names: Collection[str], kind: str) -> None:
        self._names = names
        self._kind = kind

    @cached_property
    def _by_case(self) -> dict[str, str | None]:
        folded: dict[str, str | None] = {}
        for name in self._names:
            folded[match_key(name)] = None if match_key(name) in folded else name
        return folded

    def find(self, text: str) -> str | None:
        name = read_name(text)
        if name in self._names:
            return name
        return self._by_case.get(match_key(name)) if name == text else None

    def find_all(self, text: str) -> list[str]:
        """The names of a list such as "A, B" or "A B"; none for a dash."""
        if text in NOTHING:
            return []
        if text.isalnum() and text in self._names:
            return [text]
        items = split_list(text)
        names = [self.find(item) for item in items]
        if None in names:
            if whole := self.find(text):
                return [whole]
            if text.casefold() in ("none", "0", "keine", "aucun"):
                return []
            return [name for item in items for name in self._find_joined(item)]
        return [name for name in names if name]

    def _find_joined(self, item: str) -> list[str]:
        for parts in ([item], re.split(r" and |[&+/]", item), item.split()):
            names = [name for part in parts if (name := self.find(part.strip()))]
            if len(names) == len(parts):
                return names
        raise InputError(f"No {self._kind} is named {cite(item)}.")


def machine_in_title(title: str, machines: Directory) -> str | None:
    """The machine that a title such as "Lag after Saw" or "Wait Saw-Drill" names first."""
    if found := re.search(r'"(?:[^"\\]|\\.){0,200}"', title[:400]):
        return machines.find(found[0])
    if (found := re.match(r"[^\n]{1,40}? (?:after|on) ", title)) and (
        name := machines.find(title[found.end() :])
    ):
        return name
    ends = [0, *(gap.end() for gap in re.finditer(r"[\s_(-]+", title[:200]))][:8]
    stops = [len(title), *(gap.start() for gap in re.finditer(r"[\s_)>→–/-]", title[:200]))][:16]
    spans = (title[begin:stop] for begin in ends for stop in sorted(stops, reverse=True))
    return next(filter(None, map(machines.find, filter(None, spans))), None)
