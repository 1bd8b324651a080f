"""A route as text: `A5 B2 C4`, `Saw 5, Drill 2`, `M1(5) -> M2(3)` or `(M1, 5) (M2, 3)`.

A lag follows its time after a plus sign: `A5+2 B3`.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache

from flowshop.formats.names import QUOTED, clean, quote, read_machine
from flowshop.formats.values import UNIT_PATTERN, spell_number
from flowshop.model.errors import InputError
from flowshop.model.operation import Operation
from flowshop.model.text import cite

_BETWEEN = re.compile(r"(?:[\s,;|>→⇒\]]|\[(?=\s*[(\[])|[-=–—]+>|[-–—](?!\d)|then\s)*+")
_CLOCK_OR_NAME = re.compile(r"[^\W\d] \d+:[0-5]\d(?![\d.])")
_PLAIN_NAME = re.compile(r"(?:[^\W\d_]{1,40} ){0,3}[^\W_]{1,40}")


@cache
def _spellings() -> tuple[re.Pattern[str], ...]:
    """The spellings of one step, in the order to try them. The last has a dash before its time."""
    number = r"\d{1,70}(?:[.,/]\d{1,70})?"
    unit = rf" ?(?:{UNIT_PATTERN})(?![^\W\d])"
    amount = (
        rf"(?:(?:{number}{unit} ?){{0,2}}{number}{unit}(?! ?[\d:=(])|\d{{1,9}}h[0-5]\d"
        rf"|\d{{1,9}}(?::[0-5]\d){{1,2}}|{number}|\.\d{{1,70}})"
    )
    time = rf"(?P<time>-?{amount})"
    lag = rf"(?: ?\+ ?(?P<lag>{amount}))?"
    end = r"(?=$|[\s,;|>→⇒\]]|[-=–—](?!\d))"
    word = r"""[^\s,;:=|>→⇒()\[\]"+]"""
    # Only the last word of a name may end in a digit, or "A5 B:2" would be one step.
    name = rf"(?P<name>{QUOTED}|(?:{word}{{1,80}}+(?<!\d) ){{0,5}}?{word}{{1,80}}+)"
    short = r"(?P<name>[^\W\d_]{1,80}\d{0,9}+)"
    patterns = (
        rf"[(\[] ?{name} ?[,;: ] ?{time} ?[)\]]{lag}",
        rf"(?P<time>{amount}) (?:on|at) {short}{lag}{end}",
        rf"{name} ?[(\[] ?{time} ?[)\]]{lag}",
        rf"{name}(?: ?[:=] ?| for ){time}{lag}{end}",
        rf"{name} {time}{lag}{end}(?! \d)",
        rf"{name} {time}{lag}{end}",
        rf"{short} ?/ ?{time}{lag}{end}",
        rf"(?P<name>M\d{{1,9}}+)(?:-|, ?)(?P<time>{amount}){lag}{end}",
        rf"(?P<name>{QUOTED}|[^\W\d_]{{1,80}}+)(?P<time>{amount}){lag}(?:{end}|(?=[A-Z]\d))",
        rf"(?P<time>{amount}) ?\((?P<name>[^\W\d_]{word}{{0,80}}+)\){lag}",
        rf"\((?P<time>{amount}), ?{short}\){lag}",
        rf"{short}-(?P<time>{amount}){lag}{end}",
    )
    return tuple(map(re.compile, patterns))


def split_route(text: str) -> Iterator[tuple[str, str, str]]:
    """The text of each step's machine, time and lag.

    >>> list(split_route("A5+2 Big saw: 1:30"))
    [('A', '5', '2'), ('Big saw', '1:30', '')]
    """
    if '"' not in text:
        text = " ".join(text.replace("\n", ", ").split())
    position = _skip(text, 0)
    dashed = []
    while position < len(text):
        step = next(filter(None, (way.match(text, position) for way in _spellings())), None)
        if step is None:
            raise InputError(
                f"The route is unclear at {cite(text[position:])}. "
                "Write each machine with its time, like A5 B2 or Saw 5, Drill 2."
            )
        if step["name"][0] != '"' and _CLOCK_OR_NAME.search(text, position, step.end()):
            raise InputError(
                f"In {cite(step[0])}, the number before the colon could be hours or part of the "
                "machine's name. Write it like Saw: 1:30 or like Saw 1: 30."
            )
        dashed.append(step.re is _spellings()[-1])
        name = step["name"]
        yield machine_label(name.strip("'") or name), step["time"], step["lag"] or ""
        position = _skip(text, step.end())
    # In "A-5 B-2" the dashes join; in "A5 B-2" one is a minus sign.
    if any(dashed) and not (all(dashed) and len(dashed) > 1):
        raise InputError(f"{cite(text)} has a negative time, but a time must be 0 or more.")


def _skip(text: str, position: int) -> int:
    found = _BETWEEN.match(text, position)
    return found.end() if found else position


def machine_label(text: str) -> str:
    """A bare number n stands for machine Mn."""
    return f"M{text}" if text.isascii() and text.isdigit() else text


def is_route(text: str) -> bool:
    try:
        return bool(list(split_route(text)))
    except InputError:
        return False


def spell_route(operations: Sequence[Operation], quoted: Collection[str] = ()) -> str:
    """The shortest clear text that `split_route` reads back. Names in `quoted` get quotes."""
    times = [
        spell_number(step.time) + (f"+{spell_number(step.lag)}" if step.lag else "")
        for step in operations
    ]
    names = [step.machine for step in operations]
    steps = list(zip(names, times, strict=True))
    if all(
        len(n) == 1 and "A" <= n <= "Z" and n not in (*quoted, "M") and "/" not in t
        for n, t in steps
    ):
        return " ".join(name + time for name, time in steps)
    return ", ".join(_spell_step(name, time, name in quoted) for name, time in steps)


def _spell_step(name: str, time: str, quoted: bool) -> str:
    plain = _PLAIN_NAME.fullmatch(name) and read_machine(clean(name)) == (name, 1)
    if quoted or not plain or name[0].isdigit() or re.search(r"^then| for$", name):
        return f"{quote(name)}: {time}"
    return (
        f"{name} {time}"
        if name.replace(" ", "").isalpha() and name.lower() not in ("m", "machine")
        else f"{name}: {time}"
    )
