"""Everything that the user has typed or chosen, as one value that is undone, saved and shared."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from flowshop.formats import Doubt, Options, Reading, Source
from flowshop.formats.grid import (
    Grid,
    Settings,
    Shape,
    grid_to_shop,
    shop_to_grid,
    shop_to_settings,
)
from flowshop.formats.spelling.names import Roster
from flowshop.model.result import Stance
from flowshop.model.shop import Shop
from flowshop.solve import DEFAULT_TIME_LIMIT

if TYPE_CHECKING:
    from flowshop.model.plan import Plan

MAX_SECONDS = 3600.0

Cell = tuple[int, int]
"""A row and a column of the grid. Row -1 is the header."""

_CHARACTERS_A_STEP = 4


@dataclass(frozen=True)
class Origin:
    """The files that a table came from, or its cells once mended, so that it can be read again.

    `as_read` is what became of the `reading`. `earlier` are the settings of the work that it
    replaced, if that had any. `questions` are those still open. They outlast the reading, and in a
    link even the `content`. If the table turns out to be a newer export of the work that it
    `follows`, it continues that. `objective` is the goal chosen when it `asks_hours`.
    """

    content: tuple[Source, ...] | Grid
    options: Options
    reading: Reading | None = None
    as_read: tuple[Grid, Settings] | None = None
    earlier: Settings | None = None
    questions: tuple[Doubt, ...] = ()
    follows: "Work | None" = None
    asks_hours: bool | None = None
    objective: str = ""


@dataclass(frozen=True)
class Current:
    """The plan that the shop works to, with the table and the settings that it was made for."""

    plan: "Plan"
    grid: Grid
    settings: Settings


@dataclass(frozen=True)
class Work:
    """A table that could not be read is a draft: `grid` holds its raw cells, to be mended, and
    `draft` the options to read them with. `example` names the example, while it is untouched.
    `exercise` is a task that hides the answer: a method's id, or "best".
    """

    grid: Grid
    settings: Settings = field(default_factory=Settings)
    method: str | None = None
    seconds: float = DEFAULT_TIME_LIMIT
    draft: Options | None = None
    example: str = ""
    exercise: str | None = None
    current: Current | None = None
    stance: Stance = "calm"
    origin: Origin | None = field(default=None, compare=False)

    @staticmethod
    def of(shop: Shop) -> "Work":
        return Work(shop_to_grid(shop), shop_to_settings(shop))

    def shop(self) -> Shop:
        """Raises InputError, with the cell or the setting at fault."""
        if self.origin and self.origin.reading and self.is_as_read:
            return self.origin.reading.shop
        if self.draft is None:
            return grid_to_shop(self.grid, self.settings)
        from flowshop.formats.sources import interpret_cells  # The page starts without the readers.

        return interpret_cells(list(map(list, self.grid.rows)), self.draft).shop

    def with_grid(self, grid: Grid) -> "Work":
        """Once its table is changed, an example is the user's own and loses its title."""
        settings = replace(self.settings, name="") if self.example else self.settings
        return replace(self, grid=grid, settings=settings, example="")

    def with_settings(self, settings: Settings) -> "Work":
        return replace(self, settings=settings, example="")

    def columns_of(self, *roles: str) -> list[int]:
        return [index for index, column in enumerate(self.grid.columns) if column.role in roles]

    def text(self, cell: Cell) -> str:
        row, column = cell
        if row < 0:
            return self.grid.columns[column].title
        cells = self.grid.rows[row]
        return cells[column] if column < len(cells) else ""

    @cached_property
    def shape(self) -> Shape:
        if self.columns_of("machine"):
            return "steps"
        return "routes" if self.columns_of("route") else "times"

    @cached_property
    def job_rows(self) -> dict[str, list[int]]:
        """Where each row is a step, the rows of each job. One without a name continues the last."""
        jobs: dict[str, list[int]] = {}
        name, spellings, blank = "", Roster(), set(self.blank_rows)
        for row in range(len(self.grid.rows)):
            if row not in blank:
                name = spellings.read(text) if (text := self.text((row, 0)).strip()) else name
                jobs.setdefault(name, []).append(row)
        return jobs

    @cached_property
    def steps(self) -> dict[int, tuple[int, str, int]]:
        """For each such row, its job's position and name, and its step from 1; 0 if it has none."""
        found, columns = {}, self.columns_of("machine", "duration")
        for job, (name, rows) in enumerate(self.job_rows.items()):
            step = 0
            for row in rows:
                is_step = any(self.text((row, column)).strip() for column in columns)
                step += is_step
                found[row] = job, name, step if is_step else 0
        return found

    @property
    def is_as_read(self) -> bool:
        return self.origin is not None and self.origin.as_read == (self.grid, self.settings)

    @property
    def is_trial(self) -> bool:
        """Whether the shop has been changed since the current plan was adopted."""
        base = self.current
        return base is not None and (base.grid, base.settings) != (self.grid, self.settings)

    @property
    def questions(self) -> tuple[Doubt, ...]:
        return self.origin.questions if self.origin else ()

    @property
    def title(self) -> str:
        return self.settings.name

    @cached_property
    def size(self) -> int:
        """Roughly the number of operations, without reading the table."""
        rows = self.grid.rows
        routes = sum(len(row[k]) for k in self.columns_of("route") for row in rows if k < len(row))
        return len(rows) * len(self.grid.columns) + routes // _CHARACTERS_A_STEP

    @cached_property
    def blank_rows(self) -> list[int]:
        return [index for index, row in enumerate(self.grid.rows) if not "".join(row).strip()]
