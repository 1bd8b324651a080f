"""A role for each column, from its heading and its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flowshop.formats.dates import is_date
from flowshop.formats.names import Directory
from flowshop.formats.phrases import cite, column_letter, some
from flowshop.formats.reading import ROLES, Remarks, Role
from flowshop.formats.routes import is_route
from flowshop.formats.tables.rows import counts_up, is_corner
from flowshop.formats.tables.totals import adds_up
from flowshop.formats.values import NOTHING, is_amount, split_unit
from flowshop.formats.vocabulary import Meaning, meaning, names_machine, series_of, words_of
from flowshop.model.errors import InputError

_SAMPLE = 500
# A mistyped time, a formula or a spreadsheet's error: better refused than passed over as text.
_NEARLY_NUMBER = re.compile(r"[-+~<>]?\d[\d.,]*[oOlI?][\d.,]*|[oOlI]\d*[.,]\d+|=.*|#[A-Z/0]+[!?]|#N/A|nan|NaN|inf")


@dataclass(eq=False)
class Field:
    """A column while its role is being worked out. `number` is its place in the sheet."""

    number: int
    name: str
    title: str
    cells: list[str]
    role: Role | None = None
    chosen: bool = False
    """Whether the user gave the role."""

    @cached_property
    def meaning(self) -> Meaning | None:
        # Machines may be lettered A to J, so a lone letter is a word only in the first column.
        if len(self.title) == 1 and self.title.isascii() and self.title.isalpha() and self.number:
            return None
        return meaning(self.title) or meaning(split_unit(self.title)[0])

    @cached_property
    def values(self) -> list[str]:
        """A sample of the cells that hold something."""
        values = [text for text in self.cells if text not in NOTHING]
        return values[:: max(1, len(values) // _SAMPLE)]

    @cached_property
    def is_numeric(self) -> bool:
        numbers = sum(is_amount(t) or bool(_NEARLY_NUMBER.fullmatch(t)) for t in self.values)
        return numbers * 3 >= len(self.values) > 0

    @cached_property
    def holds_routes(self) -> bool:
        sample = self.values[:50]
        return not self.is_numeric and sum(map(is_route, sample)) * 2 >= len(sample) > 0

    @property
    def is_distinct(self) -> bool:
        return len(set(self.cells) - {""}) == len(self.cells)

    @property
    def label(self) -> str:
        return cite(self.title) if self.title else self.name

    def offer(self, remarks: Remarks, question: str, answers: dict[str, Role]) -> None:
        """Take the first of the roles, and offer the others."""
        self.role = next(iter(answers.values()))
        key = f"#{self.number + 1}"
        remarks.ask(
            question,
            {text: {"roles": {**remarks.options.roles, key: r}} for text, r in answers.items()},
        )


def assign_roles(fields: Sequence[Field], headed: bool, remarks: Remarks) -> None:
    """Give every field a role; the user's choices come first."""
    _apply_choices(fields, remarks)
    for field in _open(fields):
        _by_heading(field, remarks)
    _find_pairs(fields, headed, remarks)
    _find_names(fields, headed, remarks)
    for field in _open(fields):
        field.role = _by_cells(field, fields)
    if not with_role(fields, "time", "duration"):
        for field in fields:
            plain = field.meaning in (None, "step") or series_of(field.title)
            if field.role == "ignore" and not field.chosen and plain and field.holds_routes:
                field.role = "route"
    _doubt_times(fields, headed, remarks)


def with_role(fields: Sequence[Field], *roles: Role) -> list[Field]:
    return [field for field in fields if field.role in roles]


def _open(fields: Sequence[Field]) -> list[Field]:
    return [field for field in fields if field.role is None]


def _apply_choices(fields: Sequence[Field], remarks: Remarks) -> None:
    for key, role in remarks.options.roles.items():
        text = str(key).strip().casefold()
        found = [field for field in fields if field.title.casefold() == text] or [
            field
            for field in fields
            if text.removeprefix("#") in (str(field.number + 1), column_letter(field.number).lower())
        ]
        if not found:
            titles = some([field.label for field in fields], 12)
            raise InputError(f"There is no column {cite(str(key))} to give a role. There are {titles}.")
        for field in found:
            field.role, field.chosen = role, True


def _by_heading(field: Field, remarks: Remarks) -> None:
    said = field.meaning
    if said == "priority":
        field.role = "weight" if field.is_numeric else "ignore"
        if field.is_numeric:
            remarks.notes.append(f"{field.label} is taken as a weight: a larger one counts more.")
    elif said == "family" and field.is_numeric and "famil" not in field.title.lower():
        field.offer(
            remarks,
            f"Do the numbers under {field.label} name families, or are they times?",
            {"families": "family", "times": "time"},
        )
    elif said == "setup" and field.is_numeric:
        field.offer(
            remarks,
            f"{field.label} is not used, as changeovers are given as a matrix. Is it a machine?",
            {"not used": "ignore", "a machine": "time"},
        )
    elif said in ("total", "setup", "count", "ignore"):
        field.role = "ignore"
    elif said == "route":
        field.role = "ignore" if field.is_numeric else "route"
    elif said in ROLES and said not in ("job", "machine", "duration", "step"):
        field.role = said
    elif words_of(field.title)[:1] == ["delivery"] and any(map(is_date, field.values[:5])):
        field.role = "due"


def _find_pairs(fields: Sequence[Field], headed: bool, remarks: Remarks) -> None:
    """Columns that name a machine, each with a column of its time."""
    if remarks.options.layout == "times":
        return
    free = _open(fields)
    times = [f for f in free if "duration" in (f.meaning, series_of(f.title)) and f.is_numeric]
    times = with_role(fields, "duration") or times
    several = len(times) > 1
    machines = with_role(fields, "machine") or [
        f for f in free if f.meaning == "machine" or (several and series_of(f.title) == "machine")
    ]
    if not machines:
        machines = [f for f in free if f.meaning == "step" or series_of(f.title) == "step"]
        if len(times) == 1:
            machines = sorted(machines, key=lambda field: field.is_numeric)[:1]
    if len(machines) == 1 and not times and machines[0] is not fields[0]:
        times = [f for f in free if f.meaning is None and f.is_numeric and f is not fields[0]]
    if len(times) == 1 and len(machines) > 1:
        machines = machines[:1]
    if len(machines) == 1 and several and machines[0].meaning == "machine":
        raise InputError(
            f"{some([f.label for f in times])} could each be the time of an operation. "
            "Give one the role duration, and the others the role ignore."
        )
    if not machines or len(machines) != len(times):
        machines, times = _alternating(free, headed, remarks)
    for machine, time in zip(machines, times, strict=True):
        machine.role, time.role = "machine", "duration"


def _alternating(
    free: list[Field], headed: bool, remarks: Remarks
) -> tuple[list[Field], list[Field]]:
    """Pairs that only their cells give away: Saw 5 Drill 2, or 0 5 1 2."""
    free = [field for field in free if field.meaning not in ("job", "id")]
    rest = free[len(free) % 2 :]
    machines, times = rest[0::2], rest[1::2]
    if not machines or not all(field.is_numeric for field in times):
        return [], []
    if remarks.options.layout == "pairs":
        return machines, times
    if not any(field.is_numeric for field in machines):
        shared = len(machines) > 1 and set(machines[0].values) & set(machines[1].values)
        repeated = len(free) == 3 and not headed and not free[0].is_distinct
        return (machines, times) if shared or repeated or (len(times) > 1 and not headed) else ([], [])
    routes = zip(*(field.cells for field in machines), strict=True)
    if headed or len(machines) < 2 or len(machines) * len(times[0].cells) < 6:
        return [], []
    if not all(counts_up(sorted(route, key=lambda text: (len(text), text))) for route in routes):
        return [], []
    remarks.ask(
        "Every other number could be a machine's. Are the rows machine-time pairs, or times?",
        {"pairs": {"layout": "pairs"}, "times": {"layout": "times"}},
    )
    return machines, times


def _find_names(fields: Sequence[Field], headed: bool, remarks: Remarks) -> None:
    if with_role(fields, "job"):
        return
    free = _open(fields)
    said = [f for f in free if f.meaning == "job" and f.values] + [f for f in free if f.meaning == "id"]
    said.sort(key=lambda field: words_of(field.title)[:1] != ["job"])
    if said:
        _best_names(said, fields).role = "job"
    elif free and free[0] is fields[0]:
        _first_as_names(fields, headed, remarks)
    elif words := [f for f in free if f.values and not f.is_numeric and not f.holds_routes]:
        words[0].role = "job"


def _best_names(said: list[Field], fields: Sequence[Field]) -> Field:
    """Of several columns that could name the jobs: the one "after" refers to, or without repeats."""
    wanted = [text for field in with_role(fields, "after") for text in field.values[:20]]
    for field in said if wanted and len(said) > 1 else ():
        directory = Directory(set(field.cells), "job")
        try:
            if all(map(directory.find_all, wanted)):
                return field
        except InputError:
            continue
    if words_of(said[0].title)[:1] == ["job"] or len(with_role(fields, "machine")) == 1:
        return said[0]
    return next((field for field in said if field.is_distinct), said[0])


def _first_as_names(fields: Sequence[Field], headed: bool, remarks: Remarks) -> None:
    first = fields[0]
    if names_machine(first.title) and first.meaning is None and not is_corner(first.title):
        if first.is_numeric or series_of(first.title):
            return
    if not first.is_numeric or not all(is_amount(text) for text in first.values):
        is_step = first.holds_routes and not any(f.is_numeric for f in fields) and (
            len(fields) == 1 or not series_of(first.values[0]) and _same_shape(first, fields[1])
        )
        mistyped = first.is_numeric and not headed and not any(t[0].isalpha() for t in first.values)
        first.role = None if is_step or mistyped else "job"
    elif len(fields) > 1 and (
        (headed and (not first.title or is_corner(first.title))) or with_role(fields, "machine")
    ):
        first.role = "job"
    elif len(fields) > 1 and not any(f.is_numeric for f in fields[1:]):
        first.role = "job"
    elif len(fields) > 1 and _looks_like_ids(first, fields[1:]):
        odd_one = all(series_of(field.title) == "machine" for field in _open(fields)[1:])
        if (len(first.cells) > 3 and not headed) or (headed and odd_one) or not fields[1].is_numeric:
            first.role = "job"
        else:
            answers: dict[str, Role] = {"job numbers": "job", "times": "time"}
            likely = len(fields) > 2 and (len(first.cells) > 2 or len(fields) > 3 and not headed)
            question = f"Does {first.label} hold job numbers, or times?"
            first.offer(remarks, question, dict(list(answers.items())[:: 1 if likely else -1]))


def _same_shape(first: Field, second: Field) -> bool:
    """Whether the first column is a step like the second: their machines overlap."""

    def machines(field: Field) -> set[str]:
        return {re.sub(r"[\d.,]+\)?$", "", text) for text in field.values}

    return bool(machines(first) & machines(second))


def _looks_like_ids(field: Field, others: Sequence[Field]) -> bool:
    """Numbers that count up, or long rising ones that dwarf the rest."""
    if len(field.cells) < 2 or not all(t.isdecimal() and len(t) < 20 for t in field.cells):
        return False
    numbers = list(map(int, field.cells))
    if sorted(numbers) == list(range(numbers[0], numbers[0] + len(numbers))) == numbers:
        return numbers[0] <= 1 or numbers[0] > 99 or len(numbers) > 4
    longest = max((len(text) for other in others if other.is_numeric for text in other.values), default=0)
    lengths = set(map(len, field.cells))
    return field.is_distinct and len(lengths) == 1 and min(lengths) >= max(4, longest + 2)


def _by_cells(field: Field, fields: Sequence[Field]) -> Role:
    if field.meaning in ("job", "id", "step", "machine") or with_role(fields[:50], "machine"):
        return "ignore"
    if field.is_numeric or (field.title and not field.values and any(field.cells)):
        return "time"
    if series_of(field.title) == "machine" and field.values:
        return "time"
    return "time" if names_machine(field.title) and any(map(is_amount, field.values)) else "ignore"


def _doubt_times(fields: Sequence[Field], headed: bool, remarks: Remarks) -> None:
    """Second thoughts on columns of numbers that may not be a machine's."""
    times = with_role(fields, "time")
    unsure = [f for f in times if not f.chosen and not names_machine(f.title) and f.title[:1] != '"']
    if len(times) > 2 and unsure and unsure[-1] is times[-1]:
        last = times[-1]
        if adds_up([field.cells for field in times[:-1]], last.cells):
            question = f"Is {last.label}, the sum of the others, a total or a machine?"
            last.offer(remarks, question, {"a total": "ignore", "a machine": "time"})
    known = sum(series_of(field.title) == "machine" for field in times)
    for field in unsure if headed and len(unsure) <= 3 else ():
        question = f"Is {field.label} a machine?"
        if field.role != "time" or not field.title:
            continue
        if field.meaning == "duration" and len(unsure) < len(times) or (
            len(field.cells) > 3 and _looks_like_ids(field, [f for f in times if f is not field]) and len(times) > 2 and len(field.cells[0]) > 2
        ):
            field.offer(remarks, question, {"not used": "ignore", "a machine": "time"})
        elif known > 1 and not series_of(field.title):
            field.offer(remarks, question, {"a machine": "time", "not used": "ignore"})
