"""A route as text: `A5 B2 C4`, `Saw 5, Drill 2`, `M1(5) -> M2(3)` or `(M1, 5) (M2, 3)`.

A lag follows its time after a plus sign: `A5+2 B3`. A choice of machines is written
`Haas 5 or Mazak 7`, or with one time `Haas or Mazak 5`.
"""

import re
from collections.abc import Collection, Sequence
from functools import cache

from flowshop.formats.spelling.names import OR, QUOTED, clean, quote, read_machine, split_choices
from flowshop.formats.spelling.values import UNIT_PATTERN, spell_number
from flowshop.model.errors import InputError
from flowshop.model.operation import Operation
from flowshop.model.text import cite

_BETWEEN = re.compile(r"(?:[\s,;|>→⇒\]]|\[(?=\s*[(\[])|[-=–—]+>|[-–—](?!\d)|then\s)*+")
_OR = re.compile(rf"{OR} (?![\d:=(])")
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
    several = rf"{word}{{1,80}}+(?: {OR} {word}{{1,80}}+){{1,99}}"
    patterns = (
        rf"(?P<name>{several})(?: ?[:=] ?| ){time}{lag}{end}",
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


def split_route(text: str, *, choices: bool = True) -> list[tuple[str, str, str]]:
    """The text of each step's machine, time and lag. Without `choices`, "or" is part of a name.

    >>> split_route("A5+2 Big saw: 1:30, C1 or D2")
    [('A', '5', '2'), ('Big saw', '1:30', ''), ('C or D', '1 or 2', '')]
    """
    if '"' not in text:
        text = " ".join(text.replace("\n", ", ").split())
    position = _skip(text, 0)
    ways = _spellings() if choices and " " in text else _spellings()[1:]
    steps: list[list[tuple[str, str, str]]] = []
    dashed = []
    while position < len(text):
        if choices and steps and (joint := _OR.match(text, position)):
            position = joint.end()
        else:
            steps.append([])
        step = next(filter(None, (way.match(text, position) for way in ways)), None)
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
        steps[-1].append((machine_label(name.strip("'") or name), step["time"], step["lag"] or ""))
        position = _skip(text, step.end())
    # In "A-5 B-2" the dashes join; in "A5 B-2" one is a minus sign.
    if any(dashed) and not (all(dashed) and len(dashed) > 1):
        raise InputError(f"{cite(text)} has a negative time, but a time must be 0 or more.")
    return [step[0] if len(step) == 1 else _as_choice(step) for step in steps]


def _as_choice(options: list[tuple[str, str, str]]) -> tuple[str, str, str]:
    if any(lag for _, _, lag in options[:-1]):
        raise InputError("A lag follows the last of a step's machines, like A5 or B7+2.")
    timed = [(each, time) for name, time, _ in options for each in split_choices(name) or [name]]
    return " or ".join(n for n, _ in timed), " or ".join(t for _, t in timed), options[-1][2]


def _skip(text: str, position: int) -> int:
    found = _BETWEEN.match(text, position)
    return found.end() if found else position


def machine_label(text: str) -> str:
    """A bare number n stands for machine Mn."""
    return f"M{text}" if text.isascii() and text.isdigit() else text


def is_route(text: str) -> bool:
    try:
        return bool(split_route(text))
    except InputError:
        return False


def spell_route(operations: Sequence[Operation], quoted: Collection[str] = ()) -> str:
    """The shortest clear text that `split_route` reads back. Names in `quoted` get quotes."""
    steps = []
    for step in operations:
        options = [(each.machine, spell_number(each.time)) for each in step.options]
        options = options or [(step.machine, spell_number(step.time))]
        steps.append((options, f"+{spell_number(step.lag)}" if step.lag else ""))
    if all(
        len(name) == 1
        and "A" <= name <= "Z"
        and name not in (*quoted, "M")
        and "/" not in time + lag
        for options, lag in steps
        for name, time in options
    ):
        return " ".join(" or ".join(map("".join, options)) + lag for options, lag in steps)
    return ", ".join(
        " or ".join(_spell_step(name, time, name in quoted) for name, time in options) + lag
        for options, lag in steps
    )


def _spell_step(name: str, time: str, quoted: bool) -> str:
    plain = _PLAIN_NAME.fullmatch(name) and read_machine(clean(name)) == (name, 1)
    if (
        quoted
        or not plain
        or name[0].isdigit()
        or re.search(rf"^then| for$|\b{OR}\b|^(?i:any of|one of|either)", name)
    ):
        return f"{quote(name)}: {time}"
    return (
        f"{name} {time}"
        if name.replace(" ", "").isalpha() and name.lower() not in ("m", "machine")
        else f"{name}: {time}"
    )
