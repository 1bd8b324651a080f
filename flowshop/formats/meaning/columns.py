"""A column while its role is being worked out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from flowshop.formats.account import Answers, Remarks
from flowshop.formats.fields import DETAILS
from flowshop.formats.reading import Role
from flowshop.formats.spelling.dates import is_date
from flowshop.formats.spelling.names import read_machine, split_choices
from flowshop.formats.spelling.routes import is_route
from flowshop.formats.spelling.values import FLAGS, NOTHING, is_amount, split_rate, split_unit
from flowshop.formats.spelling.vocabulary import meaning, words_of
from flowshop.formats.spelling.words import Meaning
from flowshop.model.text import cite

ROLE_WORDS = {role: each.title.lower() for role, each in DETAILS.items()} | {
    "after": '"after"',
    "needs": "jobs that must be finished first",
    "lag": "lags",
    "setup": "setups, once for each lot",
    "release": "release times",
    "due": "due dates",
    "weight": "weights",
    "quantity": "quantities",
    "family": "families",
    "deadline": "hard deadlines",
    "wait": "waits on the clock",
    "max_wait": "greatest waits",
    "transfer": "transfer batches",
    "actual_start": "actual starts",
    "actual_end": "actual ends",
    "step": "the order of the steps",
    "operation": "names of steps",
    "uses": "operators or tools",
    "options": "a choice of machines",
    "outside": "outside steps",
    "status": "progress",
}
"""What a column with this role holds, for a sentence."""

_SAMPLE = 500
"""About so many cells, spread down a column, show what it holds."""
# A mistyped time, a formula or a spreadsheet's error: better refused than passed over as text.
_NEARLY_NUMBER = re.compile(
    r"[-+~<>]?\d[\d.,]*+[oOlI?][\d.,]*|[oOlI]\d*+[.,]\d+|[~<>]\d+|\d++ ?-+ ?\d+"
    r"|=.*|#[A-Z/0]+[!?]|#N/A|nan|NaN|inf"
)


@dataclass(eq=False)
class RawColumn:
    """`index` is the column's place in its table, `number` that in the sheet, `name` that in words.

    `key` stands for it among the roles of the options.
    """

    index: int
    number: int
    name: str
    title: str
    cells: list[str]
    key: str
    role: Role | None = None
    chosen: bool = False
    """Whether the user gave the role."""
    is_settled: bool = False
    """Whether the role is one that the user has been asked about, and must stay."""
    absorbed: list["RawColumn"] = field(default_factory=list)
    """The other columns that have gone into its cells."""

    @cached_property
    def meaning(self) -> Meaning | None:
        # Machines may be lettered A to J, so a lone letter is a word only in the first column.
        if len(self.title) == 1 and self.title.isascii() and self.title.isalpha() and self.number:
            return None
        title, rate = split_rate(self.title)
        if rate:
            is_bare = not title or meaning(title) in ("rate", "duration")
            return "duration" if is_bare else meaning(title)
        return meaning(self.title) or meaning(split_unit(self.title)[0])

    @property
    def name_words(self) -> list[str]:
        """The words of its heading without a unit or a count, such as "saw" in "Saw x2 (min)"."""
        return words_of(read_machine(split_unit(self.title)[0])[0])

    @cached_property
    def values(self) -> list[str]:
        """A sample of the cells that hold something."""
        values = [text for text in self.cells if text not in NOTHING]
        return values[:: max(1, len(values) // _SAMPLE)]

    @cached_property
    def is_numeric(self) -> bool:
        numbers = sum(
            is_amount([text, *split_choices(text)][-1]) or bool(_NEARLY_NUMBER.fullmatch(text))
            for text in self.values
        )
        return numbers * 3 >= len(self.values) > 0

    @cached_property
    def holds_routes(self) -> bool:
        sample = self.values[:50]
        return not self.is_numeric and sum(map(is_route, sample)) * 2 >= len(sample) > 0

    @property
    def holds_flags(self) -> bool:
        return bool(self.values) and all(text.lower() in FLAGS for text in self.values)

    @property
    def is_dated(self) -> bool:
        return any(map(is_date, self.values[:5]))

    @property
    def is_distinct(self) -> bool:
        return len(set(self.cells) - {""}) == len(self.cells)

    @property
    def label(self) -> str:
        return cite(self.title) if self.title else self.name

    def ask(
        self, remarks: Remarks, question: str, roles: dict[str, Role], *, first: bool = True
    ) -> None:
        """Take the first of the roles, or else the last, and leave the question open."""
        remarks.ask(
            question, self._take(roles if first else dict(reversed(roles.items())), remarks)
        )

    def offer(self, remarks: Remarks, question: str, roles: dict[str, Role]) -> None:
        """Take the first of the roles, which is the heading's usual one, and offer the others."""
        remarks.offer(question, self._take(roles, remarks))

    def _take(self, roles: dict[str, Role], remarks: Remarks) -> Answers:
        self.role, self.is_settled = next(iter(roles.values())), True
        chosen = remarks.options.roles
        return {text: {"roles": {**chosen, self.key: role}} for text, role in roles.items()}

    def rewrite(self, cells: list[str]) -> None:
        self.cells = cells
        for name in ("values", "is_numeric", "holds_routes"):
            vars(self).pop(name, None)

    def derived(self, role: Role, cells: list[str], title: str = "") -> "RawColumn":
        """A further column that comes of this one, and has its place."""
        return RawColumn(self.index, self.number, self.name, title, cells, self.key, role)


def with_role(columns: Sequence[RawColumn], *roles: Role) -> list[RawColumn]:
    return [column for column in columns if column.role in roles]


def undecided(columns: Sequence[RawColumn]) -> list[RawColumn]:
    return [column for column in columns if column.role is None]


def spare(columns: Sequence[RawColumn]) -> list[RawColumn]:
    """Those that have no use so far, and may still get one."""
    return [c for c in columns if c.role == "ignore" and not (c.chosen or c.is_settled)]
