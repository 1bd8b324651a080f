"""The two ways to type a shop, as times or as routes, and its identical machines in each."""

from dataclasses import replace

from flowshop.formats.grid import HEADING, TITLES, Column, Grid
from flowshop.formats.names import case_twins, in_natural_order, read_machine, spell_machine
from flowshop.formats.routes import spell_route
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from web.app.state import editing
from web.app.state.references import after_renaming
from web.app.state.work import Work

_STEPS = ("time", "lag", "route")


def retyped(work: Work, *, routes: bool) -> Work:
    """The same shop with its steps typed the other way. Raises InputError if that cannot be."""
    if len(work.blank_rows) == len(work.grid.rows):
        return work.with_grid(editing.blank(routes=routes).grid)
    shop = work.shop()
    other = _in_routes(shop) if routes else Work.of(shop)
    if not routes and other.columns_of("route"):
        raise InputError("The jobs visit the machines in different orders, so they need routes.")
    blank = set(work.blank_rows)
    own_rows = [row for row in range(len(work.grid.rows)) if row not in blank]
    details = [k for k, c in enumerate(work.grid.columns) if c.role not in ("job", *_STEPS)]
    steps = other.columns_of("job", *_STEPS)
    grid = Grid(
        (*(other.grid.columns[k] for k in steps), *(work.grid.columns[k] for k in details)),
        tuple(
            (*(cells[k] for k in steps), *(work.text((row, k)) for k in details))
            for row, cells in zip(own_rows, other.grid.rows, strict=True)
        ),
    )
    settings = replace(work.settings, machines=other.settings.machines, unit=shop.unit or "")
    return replace(work, grid=grid, settings=settings)


def machine_counts(work: Work) -> dict[str, int]:
    """By name. Routes name their machines only if they can be read."""
    if columns := work.columns_of("time"):
        counts = (read_machine(work.text((HEADING, column)).strip()) for column in columns)
        return {name: count for name, count in counts if name}
    try:
        return {machine.name: machine.count for machine in work.shop().machines}
    except InputError:
        return {}


def with_count(work: Work, name: str, count: int) -> Work:
    for column in work.columns_of("time"):
        cell = HEADING, column
        if read_machine(work.text(cell).strip())[0] == name:
            changed = editing.with_block(work, cell, [[spell_machine(name, count)]])
            return after_renaming(changed, cell, work.text(cell))
    listed = _listed(machine_counts(work) | {name: count})
    return work.with_settings(replace(work.settings, machines=listed))


def _in_routes(shop: Shop) -> Work:
    work, twins = Work.of(shop), case_twins(machine.name for machine in shop.machines)
    columns = work.grid.columns[0], Column(TITLES["route"], "route")
    rows = tuple(
        (row[0], spell_route(job.operations, twins))
        for row, job in zip(work.grid.rows, shop.jobs, strict=True)
    )
    counts = {machine.name: machine.count for machine in shop.machines}
    visited = dict.fromkeys(step.machine for job in shop.jobs for step in job.operations)
    implied = dict.fromkeys(in_natural_order(visited), 1)
    listed = "" if list(implied.items()) == list(counts.items()) else _listed(counts)
    return Work(Grid(columns, rows), replace(work.settings, machines=listed))


def _listed(counts: dict[str, int]) -> str:
    return ", ".join(spell_machine(name, count) for name, count in counts.items())
