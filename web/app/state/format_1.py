"""Saved work of format 1: what it can hold, and what its text meant."""

import re
from dataclasses import asdict, replace

from flowshop.formats import Options
from flowshop.formats.grid import Column, Grid, Settings
from flowshop.formats.spelling.names import (
    quote,
    read_machine,
    read_name,
    spell_machine,
    split_choices,
)
from flowshop.formats.spelling.routes import split_route
from flowshop.model.errors import InputError
from web.app.state.work import Work

_ROLES = (
    "job",
    "time",
    "route",
    "after",
    "lag",
    "release",
    "due",
    "weight",
    "quantity",
    "family",
    "ignore",
)
_DRAFT_ROLES = (*_ROLES, "machine", "duration", "step", "setup")
_LAYOUTS = (None, "times", "pairs", "times-by-step", "times-by-machine", "ranks")
_SETTINGS = (
    "name",
    "unit",
    "start",
    "hours",
    "holidays",
    "date_order",
    "machines",
    "changeovers",
    "objective",
    "any_order",
)
_OPTIONS = (
    "orientation",
    "header",
    "roles",
    "layout",
    "sheet",
    "instance",
    "encoding",
    "decimal",
    "date_order",
    "unit",
    "start",
    "hours",
    "holidays",
)
_NEWER_CHANGEOVERS = re.compile(r"(?im)^\(?start\)?\t|\bnever\b")


def holds(work: Work) -> bool:
    draft, routes = work.draft or Options(), work.columns_of("route")
    return (
        not work.exercise
        and work.current is None
        and all(column.role in _ROLES for column in work.grid.columns)
        and _sets_only(work.settings, Settings(), _SETTINGS)
        and _sets_only(draft, Options(), _OPTIONS)
        and draft.layout in _LAYOUTS
        and all(role in _DRAFT_ROLES for role in draft.roles.values())
        and not _NEWER_CHANGEOVERS.search(work.settings.changeovers)
        and upgraded(work).grid == work.grid
        and not any(split_choices(row[k]) for k in routes for row in work.grid.rows if row[k:])
    )


def _sets_only(
    given: Settings | Options, usual: Settings | Options, names: tuple[str, ...]
) -> bool:
    return all(
        name in names or value == getattr(usual, name) for name, value in asdict(given).items()
    )


def upgraded(work: Work) -> Work:
    """Format 1 knew no choice of machines, so a name such as Lathe or Mill gets quotes."""
    columns, rows = tuple(map(_one_machine, work.grid.columns)), work.grid.rows
    if routes := work.columns_of("route"):
        rows = tuple(
            tuple(_one_machine_each(text) if k in routes else text for k, text in enumerate(row))
            for row in rows
        )
    return replace(work, grid=Grid(columns, rows))


def _one_machine(column: Column) -> Column:
    if column.role != "time" or not split_choices(column.title.strip()):
        return column
    return Column(spell_machine(*read_machine(column.title.strip())), "time")


def _one_machine_each(route: str) -> str:
    if not (split_choices(route) or re.search("(?i)any of|one of|either", route)):
        return route
    try:
        steps = split_route(route.strip(), choices=False)
    except InputError:
        return route
    return ", ".join(
        f"{quote(read_name(name))}: {time}" + (f"+{lag}" if lag else "")
        for name, time, lag in steps
    )
