"""What goes into a reader, and what comes out."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, Literal, get_args

from flowshop.formats.fields import DETAILS
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from flowshop.model.timescale import SECONDS_IN

if TYPE_CHECKING:
    from flowshop.model.plan import Plan

Role = str
"""What a column holds: one of ROLES."""
GRID_ROLES = ("job", "time", "route", "machine", "duration", "step", *DETAILS)
"""The roles that a shop is built from. A `time` column is headed by its machine; a `duration`
column goes with a `machine` column, and `step` orders a job's rows where each is one operation."""
ROLES = (*GRID_ROLES, "options", "outside", "status", "rank", "ignore")
"""The reader turns the others into those. A `rank` is a priority where 1 is the most urgent."""

Orientation = Literal["jobs-in-rows", "machines-in-rows"]
Layout = Literal["times", "pairs", "times-by-step", "times-by-machine", "ranks", "choices"]
"""What bare numbers are: times, or machine-time pairs. The next three say how a matrix of times
goes with a second matrix, which lists each job's machines or else ranks them. With `choices`, a
job takes just one of the machines that have a time in its row."""
RECORD_SHEET = "flowshop.plan"
"""The hidden sheet on which an exported workbook carries its shop and its plan."""

DateOrder = Literal["day-first", "month-first"]
DecimalMark = Literal["point", "comma"]

CHOICES: dict[str, tuple[str, ...]] = {
    "orientation": get_args(Orientation),
    "layout": get_args(Layout),
    "date_order": get_args(DateOrder),
    "decimal": get_args(DecimalMark),
    "unit": tuple(SECONDS_IN),
    "similar_names": ("same", "different"),
}
"""The options that take one of a few words."""


@dataclass(frozen=True)
class Source:
    """A file's name and content. The content alone decides the format."""

    name: str
    data: bytes


@dataclass(frozen=True)
class Options:
    """What the reader would otherwise work out by itself. `asdict` gives their JSON form.

    A key of `roles` is a column's heading, or its position such as "#3". `sheet` and `instance`
    are names, or numbers counted from 1. `start`, `hours` and `holidays` are text as in Settings.
    `similar_names` says whether "CNC 1" and "cnc-1" are one machine.
    """

    orientation: Orientation | None = None
    header: bool | None = None
    roles: Mapping[str, Role] = field(default_factory=dict, hash=False)
    layout: Layout | None = None
    sheet: str | int | None = None
    instance: str | int | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    unit: str | None = None
    start: str | None = None
    hours: str | None = None
    holidays: str | None = None
    no_wait: bool | None = None
    blocking: bool | None = None
    any_route: bool | None = None
    similar_names: Literal["same", "different"] | None = None

    def __post_init__(self) -> None:
        for name, words in CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in words:
                raise InputError(f"The option {name} is {value!r}. Use {', '.join(words)}.")
        for column, role in self.roles.items():
            if role not in ROLES:
                raise InputError(f"The role of {column} is {role!r}. Use {', '.join(ROLES)}.")


@dataclass(frozen=True)
class Reply:
    """One reading in a few words, and the options that select it."""

    label: str
    options: Options


@dataclass(frozen=True)
class Doubt:
    """A question about the input. In a Reading, the first answer is the one taken."""

    question: str
    answers: tuple[Reply, ...]

    def caveat(self) -> str:
        """For whoever gets the schedule while the question is still open."""
        return f"Open question: {self.question} What follows takes: {self.answers[0].label}."

    def advice(self) -> str:
        """The question, and how to give each answer in the library and on the command line."""
        ways = (
            f"{answer.label}: {_spell_options(answer.options, self.answers)}"
            for answer in self.answers
        )
        return f"{self.question} {'; '.join(ways)}."


def ask(question: str, options: Options, answers: Mapping[str, Mapping[str, Any]]) -> Doubt:
    """A doubt whose `answers` map each label to the options that it changes."""
    return Doubt(
        question,
        tuple(Reply(label, replace(options, **changes)) for label, changes in answers.items()),
    )


def _spell_options(options: Options, answers: Iterable[Reply]) -> str:
    """The options in which `options` differs from the other answers, as keywords and as flags."""
    others = [answer.options for answer in answers]
    keywords, flags = [], []
    for name in (each.name for each in fields(Options)):
        value = getattr(options, name)
        if value is None or all(getattr(other, name) == value for other in others):
            continue
        if name == "roles":
            value = {k: v for k, v in value.items() if any(o.roles.get(k) != v for o in others)}
            flags += [f"--role {_quoted(f'{column}={role}')}" for column, role in value.items()]
        elif name == "no_wait":
            flags.append("--no-wait" if value else "--may-wait")
        elif isinstance(value, bool):
            flags.append(f"--{'' if value else 'no-'}{name.replace('_', '-')}")
        else:
            word = value if re.fullmatch(r"[\w.-]+", str(value)) else _quoted(str(value))
            flags.append(f"--{name.replace('_', '-')} {word}")
        keywords.append(f"{name}={value!r}")
    return f"{' '.join(flags)} (in Python, {', '.join(keywords)})"


def _quoted(text: str) -> str:
    """As one word for a shell."""
    return "'" + text.replace("'", "'\\''") + "'"


class DoubtError(InputError):
    """The input cannot be read until `doubt` is answered."""

    def __init__(self, doubt: Doubt, cell: tuple[int, int] | None = None) -> None:
        super().__init__(doubt.advice(), cell)
        self.doubt = doubt


class ReadingWarning(UserWarning):
    """Something in the input was left out, assumed, or open to another reading."""


@dataclass(frozen=True)
class ColumnUse:
    """How a column of the cells was used; a row, if machines are in rows. `index` is from 0."""

    index: int
    title: str
    role: Role
    is_main: bool = True

    @property
    def key(self) -> str:
        """Its key in `Options.roles`. A position counts in the main table."""
        return f"#{self.index + 1}" if self.is_main else self.title


@dataclass(frozen=True)
class Reading:
    """A shop and how it was read.

    `summary` is one sentence, and `notes` say what was left out or assumed. `doubts` are open
    questions, while `offers` concern a heading that is known and has a second meaning. `cells` and
    `columns` are given for a table, and `left_out` has the rows and columns of each block of
    `cells` that was not used. `options` are those passed in, plus the orientation, sheet and
    instance that were taken. An exported workbook also holds its `plan`.
    """

    shop: Shop
    summary: str
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    sheets: tuple[str, ...] = ()
    instances: tuple[str, ...] = ()
    cells: list[list[str]] | None = None
    columns: tuple[ColumnUse, ...] = ()
    options: Options = field(default_factory=Options)
    offers: tuple[Doubt, ...] = ()
    left_out: tuple[tuple[Sequence[int], Sequence[int]], ...] = ()
    plan: "Plan | None" = None

    @property
    def remarks(self) -> list[str]:
        """The notes, and then each open question with how to answer it."""
        return [*self.notes, *(doubt.advice() for doubt in self.doubts)]
