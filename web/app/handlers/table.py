"""Adding and removing jobs, machines and optional columns, and typing the shop another way."""

from typing import cast

from flowshop.formats.fields import JOB_DETAILS, STEP_DETAILS
from flowshop.formats.grid import HEADING, Column, Grid, Shape
from flowshop.model.errors import InputError
from web.app.events import Hit
from web.app.markup.faults import message_of
from web.app.markup.sheet import job_name, row_name
from web.app.page import Page
from web.app.state import editing, references, shapes
from web.app.state.importing import settled
from web.app.state.work import Cell


def add_job(page: Page, _: Hit) -> None:
    row, longer = len(page.work.grid.rows), editing.with_job(page.work)
    if page.work.shape == "steps":  # There the new job has a name, and so changes the shop.
        page.change(longer)
    else:
        page.rearrange(longer)
    page.sheet.go_to((row, 0))


def add_step(page: Page, _: Hit) -> None:
    insert_at(page, (max(0, page.sheet.cursor[0]), 0))


def add_machine(page: Page, _: Hit) -> None:
    _add_machine(page, None)


def add_detail(page: Page, hit: Hit) -> None:
    """A detail of a step that cannot stand beside a machine's times gives each step a row."""
    work, field = page.work, STEP_DETAILS.get(hit.value)
    try:
        if field and work.shape != "steps" and not (field.beside and work.shape == "times"):
            work = shapes.retyped(work, "steps")
    except InputError as error:
        page.notices.toast(f"Mend the table first. {message_of(error)}")
        return
    work, column = editing.with_detail(work, hit.value)
    page.unfolded = ""
    page.change(work)
    page.sheet.go_to((0, column))


def need_afters(page: Page, _: Hit) -> None:
    """The column After becomes Needs."""
    grid, needs = page.work.grid, Column(JOB_DETAILS["needs"].title, "needs")
    columns = tuple(needs if column.role == "after" else column for column in grid.columns)
    page.change(page.work.with_grid(Grid(columns, grid.rows)))


def unfold(page: Page, hit: Hit) -> None:
    is_open = hit.value in (page.unfolded, page.unfolded.replace("rarer", "columns"))
    page.unfolded = "" if is_open else hit.value
    page.draw_frame()


def remove_row(page: Page, hit: Hit) -> None:
    _remove_row(page, int(hit.value))


def remove_job(page: Page, hit: Hit) -> None:
    row = int(hit.value)
    page.notices.toast(f"Removed {job_name(page.work, row)}. Undo brings it back.")
    page.change(references.without_job(page.work, row))


def remove_column(page: Page, hit: Hit) -> None:
    _remove_column(page, int(hit.value))


def insert_at(page: Page, cell: Cell) -> None:
    """A job or a step below this cell, or a machine after it if it is a machine's name."""
    if cell[0] != HEADING:
        page.change(editing.with_row(page.work, cell[0] + 1))
        page.sheet.go_to((cell[0] + 1, next(iter(page.work.columns_of("machine")), 0)))
    elif cell[1] in page.work.columns_of("time"):
        _add_machine(page, cell[1])


def remove_at(page: Page, cell: Cell) -> None:
    if cell[0] != HEADING:
        _remove_row(page, cell[0])
    elif editing.can_remove(page.work, cell[1]):
        _remove_column(page, cell[1])


def retype(page: Page, hit: Hit) -> None:
    if hit.value == page.work.shape:
        return
    try:
        page.unfolded = ""
        page.change(shapes.retyped(page.work, cast(Shape, hit.value)))
    except InputError as error:
        page.notices.toast(message_of(error))


def _add_machine(page: Page, after: int | None) -> None:
    work, column = editing.with_machine(page.work, after)
    page.change(work)
    page.sheet.go_to((HEADING, column))


def _remove_row(page: Page, row: int) -> None:
    page.notices.toast(f"Removed {row_name(page.work, row)}. Undo brings it back.")
    page.change(settled(references.without_row(page.work, row)))


def _remove_column(page: Page, column: int) -> None:
    title = page.work.grid.columns[column].title
    page.notices.toast(f"Removed the column {title}. Undo brings it back.")
    page.sheet.cursor = page.sheet.cursor[0], max(0, column - 1)
    page.change(settled(references.without_column(page.work, column)))
