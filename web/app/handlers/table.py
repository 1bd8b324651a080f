"""Adding and removing jobs, machines and optional columns, and typing the shop the other way."""

from typing import cast

from flowshop.formats import Role
from flowshop.formats.grid import HEADING
from flowshop.model.errors import InputError
from web.app.events import Hit
from web.app.markup.faults import message_of
from web.app.markup.sheet import row_name
from web.app.page import Page
from web.app.state import editing, machines, references
from web.app.state.importing import settled
from web.app.state.work import Cell


def add_job(page: Page, _: Hit) -> None:
    row = len(page.work.grid.rows)
    page.rearrange(editing.with_row(page.work, row))
    page.sheet.go_to((row, 0))


def add_machine(page: Page, _: Hit) -> None:
    _add_machine(page, None)


def add_detail(page: Page, hit: Hit) -> None:
    work, column = editing.with_detail(page.work, cast(Role, hit.value))
    page.unfolded = ""
    page.change(work)
    page.sheet.go_to((0, column))


def unfold(page: Page, hit: Hit) -> None:
    page.unfolded = "" if page.unfolded == hit.value else hit.value
    page.draw_frame()


def remove_row(page: Page, hit: Hit) -> None:
    _remove_row(page, int(hit.value))


def remove_column(page: Page, hit: Hit) -> None:
    _remove_column(page, int(hit.value))


def insert_at(page: Page, cell: Cell) -> None:
    """A job below this cell, or a machine after it if it is a machine's name."""
    if cell[0] != HEADING:
        page.change(editing.with_row(page.work, cell[0] + 1))
        page.sheet.go_to((cell[0] + 1, 0))
    elif cell[1] in page.work.columns_of("time"):
        _add_machine(page, cell[1])


def remove_at(page: Page, cell: Cell) -> None:
    if cell[0] != HEADING:
        _remove_row(page, cell[0])
    elif editing.can_remove(page.work, cell[1]):
        _remove_column(page, cell[1])


def retype(page: Page, hit: Hit) -> None:
    routes = hit.value == "routes"
    if routes == bool(page.work.columns_of("route")):
        return
    try:
        page.change(machines.retyped(page.work, routes=routes))
    except InputError as error:
        page.notices.toast(message_of(error))


def _add_machine(page: Page, after: int | None) -> None:
    work, column = editing.with_machine(page.work, after)
    page.change(work)
    page.sheet.go_to((HEADING, column))


def _remove_row(page: Page, row: int) -> None:
    page.notices.toast(f"Removed {row_name(page.work, row)}. Undo brings it back.")
    page.change(settled(references.without_job(page.work, row)))


def _remove_column(page: Page, column: int) -> None:
    title = page.work.grid.columns[column].title
    page.notices.toast(f"Removed the column {title}. Undo brings it back.")
    page.sheet.cursor = page.sheet.cursor[0], max(0, column - 1)
    page.change(settled(references.without_column(page.work, column)))
