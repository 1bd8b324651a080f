"""What every layout is brought to before a shop is built: text in columns with stated roles."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast

from flowshop.formats.fields import roles_of
from flowshop.formats.reading import CHOICES, DateOrder, DecimalMark, Options, Role
from flowshop.formats.sheet import CellPlace, Sheet, SheetTable
from flowshop.formats.spelling.dates import is_date, proven_order
from flowshop.formats.spelling.names import split_choices
from flowshop.formats.spelling.periods import holiday_ranges
from flowshop.formats.spelling.routes import split_route
from flowshop.formats.spelling.values import NOTHING, is_amount, loose_measure
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop

HEADING = -1
"""The row number of a column's title."""

Entries = tuple[dict[str, str], ...]
"""The rows of a small table, each with its texts by role."""


@dataclass(frozen=True)
class Column:
    """A `time` column's title is its machine, as in "Saw" or "Saw x2". A note's is its label.

    A detail of a step belongs to the machine that its title names, as in "Lag after Saw", or else
    to the steps on its left. With none there, it holds for all the row's steps.
    """

    title: str
    role: Role


STEP_COLUMNS = [Column("Machine", "machine"), Column("Time", "duration")]
"""One step of a job, where a row lists machines and times in pairs."""


@dataclass(frozen=True, eq=False)
class Frame:
    """`units` gives the unit of the bare numbers in a column. Rows may stop short."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    locate: Callable[[int, int], CellPlace]
    units: Mapping[int, str] = field(default_factory=dict)
    _routes: dict[str, list[tuple[str, str, str]]] = field(default_factory=dict, init=False)

    def indices(self, *roles: Role) -> list[int]:
        return [index for index, column in enumerate(self.columns) if column.role in roles]

    @property
    def has_operation_rows(self) -> bool:
        """Whether each row is one operation, and not a whole job."""
        roles = [column.role for column in self.columns if column.role in _STEP_ROLES]
        return "step" in roles or sorted(roles) == ["duration", "machine"]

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
            self._routes[text] = split_route(text)
        return self._routes[text]

    @cached_property
    def amounts(self) -> list[tuple[str, str | None]]:
        """Each different spelling of a length of time, with the unit of its column."""
        cells = self.texts("time", "duration", *roles_of("time", "clock time", "moment"))
        found = dict.fromkeys((text, self.units.get(index)) for index, text in cells)
        for index, text in self.texts("route"):
            try:
                steps = self.route(text)
            except InputError:
                break  # Building the job reports it, with its place.
            found.update({(t, self.units.get(index)): None for _, *both in steps for t in both})
        parts = ((part, unit) for text, unit in found for part in split_choices(text) or [text])
        return [(text, unit) for text, unit in parts if is_amount(text)]

    @cached_property
    def units_named(self) -> dict[str | None, str]:
        """An example of each unit in use. None stands for bare numbers other than 0."""
        examples: dict[str | None, str] = {}
        for text, column_unit in self.amounts:
            found = loose_measure(text)
            if found and (found[0] or found[1]):
                examples.setdefault(found[1] or column_unit, text)
        return examples


_STEP_ROLES = ("time", "route", "machine", "duration", "step")


@dataclass(frozen=True)
class Settings:
    """What a shop holds besides its jobs, as the text of a form. Empty text means "not set".

    `machines` lists machines, as in "Saw x2, Drill", where no column gives their count or order.
    `changeovers` holds matrices as pasted text, each below a line such as "Changeovers on Saw".
    `no_wait`, `blocking` and `any_route` hold for every job. `asdict` gives the JSON form.
    """

    name: str = ""
    unit: str = ""
    start: str = ""
    hours: str = ""
    holidays: str = ""
    date_order: str = ""
    machines: str = ""
    changeovers: str = ""
    objective: str = "makespan"
    any_order: bool = False
    no_wait: bool = False
    blocking: bool = False
    any_route: bool = False
    now: str = ""
    lateness: str = "working"
    machine_details: Entries = ()
    links: Entries = ()

    def __post_init__(self) -> None:
        for name in ("machine_details", "links"):  # JSON gives them as lists.
            object.__setattr__(self, name, tuple(getattr(self, name)))

    def under(self, options: Options) -> "Settings":
        """The options take the place of the settings that have their names."""
        given = {name: value for name, value in vars(options).items() if value not in (None, "")}
        return replace(self, **{name: value for name, value in given.items() if name in vars(self)})

    def proven_order(self, dates: Sequence[str] = ()) -> DateOrder | None:
        """The date order that is set, or else proved by one of the `dates` or of these."""
        if self.date_order in CHOICES["date_order"]:
            return cast(DateOrder, self.date_order)
        holidays = (day for days in holiday_ranges(self.holidays) for day in days)
        return proven_order([*dates, self.start.strip(), *holidays])


@dataclass(frozen=True)
class Draft:
    """A table of jobs with all that goes with it. `mark` is None if no number depends on it."""

    jobs: Frame
    settings: Settings = field(default_factory=Settings)
    changeovers: Sequence[SheetTable] = ()
    machines: Sequence[Frame] = ()
    links: Sequence[Frame] = ()
    mark: DecimalMark | None = None

    def dates(self) -> list[str]:
        """The text of each different date in the tables and in `now`."""
        texts = [text for _, text in self.jobs.texts(*roles_of("moment"))]
        periods = [text for frame in self.machines for _, text in frame.texts("down", "extra")]
        periods += (
            entry.get(key, "")
            for entry in self.settings.machine_details
            for key in ("down", "extra")
        )
        texts += (end for text in periods for ends in holiday_ranges(text) for end in ends)
        return list(filter(is_date, dict.fromkeys([*texts, self.settings.now.strip()])))

    def date_order(self) -> DateOrder | None:
        return self.settings.proven_order(self.dates())


@dataclass(frozen=True)
class Found:
    """What a layout has found on `sheet`: a draft, or a shop if nothing is left to settle.

    `layout` and `where` say how it lay, as in "3 jobs in rows". `details` are for the Reading.
    """

    content: Draft | Shop
    sheet: Sheet
    layout: Sequence[str]
    where: str = ""
    details: Mapping[str, Any] = field(default_factory=dict)
