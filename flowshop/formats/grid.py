"""The page's editable form of a shop: a job in each row, and a stated role for each column.

Nothing is guessed. In an error, `cell` points into `Grid.rows`; row -1 is a column's title.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from flowshop.formats.building import build_shop
from flowshop.formats.changeovers import spell_changeovers
from flowshop.formats.dates import spell_date
from flowshop.formats.frame import HEADING, Column, Frame
from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.names import (
    case_twins,
    clean,
    in_natural_order,
    quote,
    spell_machine,
    spell_name,
    spell_names,
)
from flowshop.formats.reading import Role
from flowshop.formats.routes import spell_route
from flowshop.formats.settings import SettingError, Settings, calendar_settings
from flowshop.formats.splitting import join_cells
from flowshop.formats.table import Place
from flowshop.formats.tables.orientation import judge
from flowshop.formats.values import finest, spell_number
from flowshop.formats.vocabulary import SURE_CORNER
from flowshop.model.job import Job
from flowshop.model.numbers import Number
from flowshop.model.shop import Shop

__all__ = [
    "HEADING",
    "TITLES",
    "Column",
    "Grid",
    "SettingError",
    "Settings",
    "grid_text",
    "grid_to_shop",
    "shop_to_grid",
    "shop_to_settings",
]

TITLES: dict[Role, str] = {
    "job": "Job",
    "route": "Route",
    "after": "After",
    "lag": "Lag",
    "release": "Release",
    "due": "Due",
    "weight": "Weight",
    "quantity": "Quantity",
    "family": "Family",
}
"""The usual title of each role but `time`, whose title is its machine."""


@dataclass(frozen=True)
class Grid:
    """Rows may stop short, and blank rows are passed over."""

    columns: tuple[Column, ...]
    rows: tuple[tuple[str, ...], ...]


def grid_to_shop(grid: Grid, settings: Settings | None = None) -> Shop:
    """The shop, or an InputError with its `cell`, a SettingError, or a DoubtError about dates."""
    settings = settings or Settings()
    frame = grid_frame(grid)
    if not settings.unit and None not in frame.units_named:
        settings = replace(settings, unit=finest(frame.units_named) or "")
    return build_shop(frame, settings)


def grid_frame(grid: Grid) -> Frame:
    check_limit(sum(map(len, grid.rows)), MAX_CELLS, "cells")
    return Frame(grid.columns, [list(map(clean, row)) for row in grid.rows], _locate)


def _locate(row: int, column: int) -> Place:
    return Place(f"Column {column + 1}" if row == HEADING else f"Row {row + 1}", (row, column))


def shop_to_grid(shop: Shop) -> Grid:
    """The shop's jobs: a column for each machine if all routes run one way, or else routes.

    `grid_to_shop(shop_to_grid(shop), shop_to_settings(shop)) == shop`
    """
    machines = _machine_columns(shop)
    columns = [*(_times(shop, machines) if machines else [_routes(shop)]), *_details(shop)]
    names = [spell_name(job.name) for job in shop.jobs]
    # Pasted elsewhere and back, the grid must not be taken for machines in rows.
    flipped, _ = judge(TITLES["job"], [column.title for column, _ in columns], names)
    columns.insert(0, (Column(SURE_CORNER if flipped else TITLES["job"], "job"), names))
    rows = zip(*(cells for _, cells in columns), strict=True)
    return Grid(tuple(column for column, _ in columns), tuple(rows))


def shop_to_settings(shop: Shop) -> Settings:
    """All that `shop_to_grid` leaves out."""
    return replace(
        calendar_settings(shop),
        name=shop.name,
        machines=_machine_list(shop),
        changeovers=spell_changeovers(shop),
        objective=shop.objective,
        any_order=shop.any_order,
    )


def grid_text(grid: Grid, settings: Settings | None = None) -> str:
    """The grid as a spreadsheet takes it, with any settings above and changeovers below.

    The guessing reader reads it back.
    """
    settings = settings or Settings()
    above = [
        [f"{label}:", text]
        for label, text in {
            "Name": settings.name and spell_name(settings.name),
            "Unit": settings.unit,
            "Start": settings.start,
            "Working hours": settings.hours,
            "Holidays": settings.holidays,
            "Date order": settings.date_order,
            "Machines": settings.machines,
            "Objective": "" if settings.objective == "makespan" else settings.objective,
            "Any order": "yes" if settings.any_order else "",
        }.items()
        if text
    ]
    table = [[column.title for column in grid.columns], *grid.rows]
    blocks = [join_cells(above), join_cells(table), settings.changeovers]
    return "\n".join(filter(None, blocks))


_Filled = tuple[Column, list[str]]


def _machine_columns(shop: Shop) -> list[str] | None:
    """An order of the machines that every route follows, if an obvious one fits a grid."""
    routes = {tuple(step.machine for step in job.operations) for job in shop.jobs}
    operations = sum(len(job.operations) for job in shop.jobs)
    if len(shop.jobs) * len(shop.machines) > 4 * operations + 1000:
        return None
    for order in ([m.name for m in shop.machines], list(next(iter(routes))) * (len(routes) == 1)):
        position = {name: index for index, name in enumerate(order)}
        if order and all(position[a] < position[b] for r in routes for a, b in pairwise(r)):
            return order
    return None


def _machine_list(shop: Shop) -> str:
    """Empty where the grid alone gives the same machines in the same order."""
    names = [machine.name for machine in shop.machines]
    implied = _machine_columns(shop)
    if implied is None and all(machine.count == 1 for machine in shop.machines):
        visited = dict.fromkeys(step.machine for job in shop.jobs for step in job.operations)
        implied = in_natural_order(visited)
    if implied == names:
        return ""
    return ", ".join(spell_machine(machine.name, machine.count) for machine in shop.machines)


def _times(shop: Shop, machines: Sequence[str]) -> list[_Filled]:
    counts = {machine.name: machine.count for machine in shop.machines}
    times = {name: ["-"] * len(shop.jobs) for name in machines}
    lags: dict[str, list[str]] = {}
    for row, job in enumerate(shop.jobs):
        for step in job.operations:
            times[step.machine][row] = spell_number(step.time)
            if step.lag:
                if step.machine not in lags:
                    lags[step.machine] = [""] * len(shop.jobs)
                lags[step.machine][row] = spell_number(step.lag)
    columns = []
    for name in machines:
        columns.append((Column(spell_machine(name, counts[name]), "time"), times[name]))
        if name in lags:
            columns.append((Column(f"Lag after {spell_machine(name)}", "lag"), lags[name]))
    return columns


def _routes(shop: Shop) -> _Filled:
    twins = case_twins(machine.name for machine in shop.machines)
    return Column(TITLES["route"], "route"), [spell_route(j.operations, twins) for j in shop.jobs]


def _details(shop: Shop) -> list[_Filled]:
    """The optional columns that some job uses."""
    twins = case_twins(job.family for job in shop.jobs if job.family)

    def family(job: Job) -> str:
        return (quote if job.family in twins else spell_name)(job.family) if job.family else ""

    spellings: dict[Role, tuple[Callable[[Job], str], str]] = {
        "quantity": (_quantity, "1"),
        "family": (family, ""),
        "after": (lambda job: spell_names(job.after), ""),
        "release": (lambda job: _instant(job.release), "0"),
        "due": (lambda job: "" if job.due is None else _instant(job.due), ""),
        "weight": (lambda job: spell_number(job.weight), "1"),
    }
    columns = []
    for role, (spell, default) in spellings.items():
        cells = list(map(spell, shop.jobs))
        if any(text != default for text in cells):
            columns.append((Column(TITLES[role], role), cells))
    return columns


def _quantity(job: Job) -> str:
    """With a fourth decimal where 1.125 could be taken for 1,125 pieces."""
    text = spell_number(job.quantity)
    return f"{text}0" if text[-4:-3] == "." else text


def _instant(value: Number | date) -> str:
    return spell_date(value) if isinstance(value, date) else spell_number(value)
