"""A column while its role is being worked out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flowshop.formats.reading import Remarks, Role
from flowshop.formats.spelling.dates import is_date
from flowshop.formats.spelling.routes import is_route
from flowshop.formats.spelling.values import NOTHING, is_amount, split_unit
from flowshop.formats.spelling.vocabulary import meaning
from flowshop.formats.spelling.words import Meaning
from flowshop.model.text import cite

DETAILS: tuple[Role, ...] = ("after", "release", "due", "weight", "quantity", "family")
"""The roles that say something of a whole job."""

_SAMPLE = 500
# A mistyped time, a formula or a spreadsheet's error: better refused than passed over as text.
_NEARLY_NUMBER = re.compile(
    r"[-+~<>]?\d[\d.,]*+[oOlI?][\d.,]*|[oOlI]\d*+[.,]\d+|[~<>]\d+|\d++ ?-+ ?\d+"
    r"|=.*|#[A-Z/0]+[!?]|#N/A|nan|NaN|inf"
)


@dataclass(eq=False)
class RawColumn:
    """`number` is the column's place in the sheet, and `name` says that place in words."""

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
    def is_dated(self) -> bool:
        return any(map(is_date, self.values[:5]))

    @property
    def is_distinct(self) -> bool:
        return len(set(self.cells) - {""}) == len(self.cells)

    @property
    def label(self) -> str:
        return cite(self.title) if self.title else self.name

    def offer(
        self, remarks: Remarks, question: str, answers: dict[str, Role], *, first: bool = True
    ) -> None:
        """Take the first of two roles, or else the second, and offer the other."""
        answers = answers if first else dict(reversed(answers.items()))
        self.role = next(iter(answers.values()))
        key = f"#{self.number + 1}"
        remarks.ask(
            question,
            {text: {"roles": {**remarks.options.roles, key: r}} for text, r in answers.items()},
        )


def with_role(fields: Sequence[RawColumn], *roles: Role) -> list[RawColumn]:
    return [field for field in fields if field.role in roles]


def undecided(fields: Sequence[RawColumn]) -> list[RawColumn]:
    return [field for field in fields if field.role is None]
