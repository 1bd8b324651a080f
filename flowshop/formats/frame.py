"""The one form that every table is brought to: a job in each row, and a role for each column."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from flowshop.formats.reading import Role
from flowshop.formats.routes import split_route
from flowshop.formats.table import Place
from flowshop.formats.values import NOTHING, is_amount, measure
from flowshop.model.errors import InputError

HEADING = -1
"""The row number of a column's title."""


@dataclass(frozen=True)
class Column:
    """A `time` column's title is its machine, as in "Saw" or "Saw x2".

    A `lag` column belongs to the machine that its title names, as in "Lag after Saw", or else
    to the step on its left; a `setup` column likewise. Other titles are only labels.
    """

    title: str
    role: Role


@dataclass(frozen=True, eq=False)
class Frame:
    """`units` gives the unit of the bare numbers in a column. Rows may stop short."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    locate: Callable[[int, int], Place]
    units: Mapping[int, str] = field(default_factory=dict)
    _routes: dict[str, list[tuple[str, str, str]]] = field(default_factory=dict, init=False)

    def indices(self, *roles: Role) -> list[int]:
        return [index for index, column in enumerate(self.columns) if column.role in roles]

    def texts(self, *roles: Role) -> list[tuple[int, str]]:
        """The different values in the columns with these roles, each with its column."""
        wanted = self.indices(*roles)
        cells = (
            (index, row[index])
            for row in self.rows
            for index in wanted[: bisect_left(wanted, len(row))]
        )
        return [cell for cell in dict.fromkeys(cells) if cell[1] not in NOTHING] if wanted else []

    def route(self, text: str) -> list[tuple[str, str, str]]:
        if text not in self._routes:
            self._routes[text] = list(split_route(text))
        return self._routes[text]

    @cached_property
    def amounts(self) -> list[tuple[str, str | None]]:
        """Each different spelling of a length of time, with the unit of its column."""
        cells = self.texts("time", "duration", "setup", "lag", "release", "due")
        found = dict.fromkeys((text, self.units.get(index)) for index, text in cells)
        for index, text in self.texts("route"):
            try:
                steps = self.route(text)
            except InputError:
                break  # Building the job reports it, with its place.
            found.update({(t, self.units.get(index)): None for _, *both in steps for t in both})
        return [(text, unit) for text, unit in found if is_amount(text)]

    @cached_property
    def units_named(self) -> dict[str | None, str]:
        """An example of each unit in use. None stands for bare numbers other than 0."""
        examples: dict[str | None, str] = {}
        for text, column_unit in self.amounts:
            found = measure(text, "point") or measure(text, "comma")
            if found and (found[0] or found[1]):
                examples.setdefault(found[1] or column_unit, text)
        return examples
