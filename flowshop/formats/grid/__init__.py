"""The page's editable form of a shop: rows of text, and a stated role for each column.

Nothing is guessed. In an error, `cell` points into `Grid.rows`; row -1 is a column's title.
"""

from dataclasses import dataclass, replace

from flowshop.formats.building.settings import SettingError, calendar_settings
from flowshop.formats.building.shop import build_shop, machines_named
from flowshop.formats.draft import HEADING, Column, Draft, Entries, Frame, Settings
from flowshop.formats.fields import DETAILS, LINK_DETAILS, MACHINE_DETAILS
from flowshop.formats.grid.changeovers import spell_changeovers
from flowshop.formats.grid.columns import Shape, Writer, spell_moment
from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.sheet import CellPlace, join_cells
from flowshop.formats.spelling.names import clean, spell_machine, spell_name
from flowshop.formats.spelling.values import finest
from flowshop.formats.spelling.vocabulary import SETTING_TITLES
from flowshop.model.collector import collector_paused
from flowshop.model.shop import Shop

__all__ = [
    "HEADING",
    "TITLES",
    "Column",
    "Grid",
    "SettingError",
    "Settings",
    "Shape",
    "grid_text",
    "grid_to_shop",
    "shop_to_grid",
    "shop_to_settings",
]

TITLES = {"job": "Job", "route": "Route", "machine": "Machine", "duration": "Time"} | {
    role: field.title for role, field in DETAILS.items()
}
"""The usual title of each role but `time`, whose title is its machine."""


@dataclass(frozen=True)
class Grid:
    """Rows may stop short, and blank rows are passed over."""

    columns: tuple[Column, ...]
    rows: tuple[tuple[str, ...], ...]


@collector_paused()
def grid_to_shop(grid: Grid, settings: Settings | None = None) -> Shop:
    """The shop, or an InputError with its `cell`, a SettingError, or a DoubtError about dates."""
    settings = settings or Settings()
    check_limit(sum(map(len, grid.rows)), MAX_CELLS, "cells")
    frame = Frame(grid.columns, [list(map(clean, row)) for row in grid.rows], _locate)
    if not settings.unit and None not in frame.units_named:
        settings = replace(settings, unit=finest(frame.units_named) or "")
    return build_shop(Draft(frame, settings))


def _locate(row: int, column: int) -> CellPlace:
    return CellPlace(f"Column {column + 1}" if row == HEADING else f"Row {row + 1}", (row, column))


@collector_paused()
def shop_to_grid(shop: Shop, shape: Shape | None = None) -> Grid:
    """The shop's jobs, in the plainest shape that holds them. Raises InputError if `shape` cannot.

    `grid_to_shop(shop_to_grid(shop), shop_to_settings(shop)) == shop`
    """
    columns = Writer(shop, shape).columns()
    rows = zip(*(cells for _, cells in columns), strict=True)
    return Grid(tuple(column for column, _ in columns), tuple(rows))


def shop_to_settings(shop: Shop, shape: Shape | None = None) -> Settings:
    """All that `shop_to_grid` leaves out."""
    writer = Writer(shop, shape)
    own = {role: field for role, field in MACHINE_DETAILS.items() if role != "count"}
    details = ((machine.name, writer.entry(machine, own)) for machine in shop.machines)
    return replace(
        calendar_settings(shop),
        name=shop.name,
        machines=_machine_list(shop, writer),
        changeovers=spell_changeovers(shop),
        objective=shop.objective,
        any_order=shop.any_order,
        no_wait="max_wait" in writer.rules,
        blocking="blocking" in writer.rules,
        any_route="any_route" in writer.rules,
        now=spell_moment(shop.now) if shop.now else "",
        lateness=shop.lateness,
        machine_details=tuple(
            {"machine": writer.machine(name)} | entry for name, entry in details if entry
        ),
        links=tuple(writer.entry(link, LINK_DETAILS) for link in shop.links),
    )


def _machine_list(shop: Shop, writer: Writer) -> str:
    """Empty where the grid alone gives the same machines in the same order."""
    implied = writer.machine_columns if writer.shape == "times" else None
    if implied is None and all(machine.count == 1 for machine in shop.machines):
        implied = machines_named(shop.jobs)
    if implied == [machine.name for machine in shop.machines]:
        return ""
    return ", ".join(spell_machine(machine.name, machine.count) for machine in shop.machines)


def grid_text(grid: Grid, settings: Settings | None = None) -> str:
    """The grid as a spreadsheet takes it, with any settings above and further tables below.

    The guessing reader reads it back.
    """
    settings = settings or Settings()
    settings = replace(settings, name=settings.name and spell_name(settings.name))
    above = [
        [f"{title}:", "yes" if value is True else value]
        for key, title in SETTING_TITLES.items()
        if (value := getattr(settings, key)) != getattr(Settings, key)
    ]
    machine_titles = {"machine": "Machine"} | {r: f.title for r, f in MACHINE_DETAILS.items()}
    blocks = [
        join_cells(above),
        join_cells([[column.title for column in grid.columns], *grid.rows]),
        _entries_text(settings.machine_details, machine_titles),
        _entries_text(settings.links, {role: f.title for role, f in LINK_DETAILS.items()}),
        settings.changeovers,
    ]
    return "\n".join(filter(None, blocks))


def _entries_text(entries: Entries, titles: dict[str, str]) -> str:
    used = [role for role in titles if any(role in entry for entry in entries)]
    rows = ([entry.get(role, "") for role in used] for entry in entries)
    return join_cells([[titles[role] for role in used], *rows]) if entries else ""
