"""The ways in which a table gives a step a choice of machines, all written as "A or B"."""

import re

from flowshop.formats.meaning.columns import RawColumn, spare
from flowshop.formats.meaning.survey import Survey, column_of
from flowshop.formats.meaning.units import each_with_unit
from flowshop.formats.spelling.names import match_key, split_choices
from flowshop.formats.spelling.routes import is_route, split_route
from flowshop.formats.spelling.values import FLAGS, NOTHING, is_amount, split_rate
from flowshop.model.text import cite

_MARK = re.compile(r"[,;|/\n]")
_CODES = re.compile(r"[A-Z]?\d+(?: [A-Z]?\d+)+|[A-Z](?: [A-Z])+")
_SLASH = r"(?<=[\w)]) ?/ ?(?=[^\W\d])"
_BRACKETED = re.compile(r"[(\[]([^()\[\]]{1,100} (?i:or) [^()\[\]]{1,100})[)\]]")
_TIMED = re.compile(r"[(:=]| \d")


def find_choices(found: Survey) -> None:
    """A list of machines with their times, or ticks under them, become machines and times."""
    for column in found.having("route", "options"):
        if column.role == "route" or column.meaning == "route":
            _settle_route(column, found)
    lists, times = found.having("options", "machine"), found.having("time")
    if (
        len(lists) == 1
        and not found.having("duration")
        and all(_TIMED.search(t) and is_route(t) for t in lists[0].values)
    ):
        _split_times_off(lists[0], found)
    lengths = [column for column in times if column.meaning == "duration"]
    ticks = [
        c for c in [*times, *spare(found.columns)] if c.title and not c.meaning and c.holds_flags
    ]
    if len(lengths) == 1 and len(ticks) > 1 and set(times) <= {*lengths, *ticks} and not lists:
        names = [
            " or ".join(c.title for c in ticks if FLAGS.get(c.cells[row].lower()))
            for row in range(found.height)
        ]
        found.added.append(ticks[0].derived("machine", names))
        found.added[-1].absorbed += ticks
        lengths[0].role = "duration"
        found.remarks.summary.append("ticks under the machines as a choice of them")
        for column in ticks:
            column.role = None


def _settle_route(column: RawColumn, found: Survey) -> None:
    """A bar parts the steps of a route, unless something else does. A slash may be in a name."""
    texts = [
        text
        for text in dict.fromkeys(column.cells)
        if '"' not in text and ("|" in text or "/" in text or "(" in text)
    ]
    has_other_marks = any(re.search(r"[,;>→]", text) for text in column.values)
    marks = re.compile(_SLASH + (r"| ?\| ?" if has_other_marks or column.role == "options" else ""))
    example = next(filter(marks.search, texts), None)
    if example and not column.chosen:
        ways = {"a choice of machines": "options", "no choice": "route"}
        column.ask(found.remarks, f"Does {cite(example)} offer a choice of machines?", ways)
    changed = {
        t: _BRACKETED.sub(r"\1", marks.sub(" or ", t) if column.role == "options" else t)
        for t in texts
    }
    column.role = "route"
    if any(text != other for text, other in changed.items()):
        column.rewrite([changed.get(text, text) for text in column.cells])


def settle_choices(found: Survey) -> None:
    """For a table with one machine and one time in each row."""
    (machine,), (time,) = found.having("machine"), found.having("duration")
    others = [column for column in found.having("options") if column not in machine.absorbed]
    is_list = machine.meaning == "options" or machine.is_settled
    if not (is_list or machine.chosen) and (example := _first_list(machine)):
        is_list = _ask_if_list(machine, example, found)
    if is_list:
        pairs = list(map(_listed, machine.cells, time.cells))
        machine.rewrite([names for names, _ in pairs])
        time.rewrite([times for _, times in pairs])
    own_times = [column for column in spare(found.columns) if column.meaning == "other time"]
    for number, column in enumerate(others):
        _add_alternatives(
            machine, time, column, own_times[number] if number < len(own_times) else None
        )


def _split_times_off(column: RawColumn, found: Survey) -> None:
    """From "M1(3), M2(5)"."""
    steps = [[] if text in NOTHING else split_route(text) for text in column.cells]
    found.added.append(
        column.derived(
            "duration", [" or ".join(s[1] for s in each) for each in steps], column.title
        )
    )
    column.rewrite([" or ".join(step[0] for step in each) for each in steps])
    column.role = "machine"


def _items(text: str) -> list[str]:
    if text[:1] == '"' or split_choices(text):
        return split_choices(text) or [text]
    text = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}", "()") else text
    items = text.split() if _CODES.fullmatch(text) else _MARK.split(text)
    return [item for each in items if (item := each.strip(" '"))]


def _first_list(column: RawColumn) -> str | None:
    texts = (text for text in dict.fromkeys(column.cells) if text not in NOTHING)
    return next(
        (t for t in texts if _MARK.search(t) and not split_choices(t) and _items(t)[1:]), None
    )


def _ask_if_list(column: RawColumn, example: str, found: Survey) -> bool:
    """A name may have a slash, as Lathe/Mill does. It is likelier a list if its parts recur."""
    lists = [_items(text) for text in set(column.cells) - NOTHING]
    items = [match_key(item) for each in lists for item in each]
    is_list = len(set(items)) < len(items) or "/" not in example
    ways = {"a choice of machines": "options", "one machine": "machine"}
    column.ask(found.remarks, f"Is {cite(example)} a choice of machines?", ways, first=is_list)
    column.role = "machine"
    return is_list


def _listed(names: str, time: str) -> tuple[str, str]:
    """The times are a list too, if they have as many parts: "4/6" beside "A/B" is no fraction."""
    machines = [] if names in NOTHING else _items(names)
    if len(machines) < 2:
        return "".join(machines), time
    number, _, unit = time.partition(" pcs/")
    times = [each_with_unit(each, unit and f"pcs/{unit}") for each in _items(number)]
    is_decimal = bool(re.fullmatch(r"\d+,\d+", time)) and not re.search(r"\w,\w", names)
    is_list = len(times) == len(machines) and all(map(is_amount, times)) and not is_decimal
    is_list &= "/" in names or "/" not in number
    return " or ".join(machines), " or ".join(times) if is_list else time


def _add_alternatives(
    machine: RawColumn, time: RawColumn, more: RawColumn, own: RawColumn | None
) -> None:
    names, times = list(machine.cells), list(time.cells)
    unit = (split_rate(own.title)[1] or column_of(own)[1]) if own else None
    for row, text in enumerate(more.cells):
        first = [] if names[row] in NOTHING else split_choices(names[row]) or [names[row]]
        extra = [item for item in ([] if text in NOTHING else _items(text)) if item not in first]
        usual = split_choices(times[row]) or [times[row]] * len(first)
        if not extra:
            continue
        other = usual[0] if usual else times[row]
        if own and own.cells[row] not in NOTHING:
            other = each_with_unit(own.cells[row], unit)
        names[row] = " or ".join([*first, *extra])
        if times[row] not in NOTHING:
            times[row] = " or ".join([*usual, *[other] * len(extra)])
    machine.rewrite(names)
    time.rewrite(times)
    machine.absorbed.append(more)
    if own:
        own.role = None
        time.absorbed.append(own)
