"""A fault in the table or the settings, with the ways on from it."""

from flowshop.formats import DoubtError
from flowshop.formats.grid import SettingError
from flowshop.model.errors import InputError
from flowshop.model.question import DUE_OBJECTIVES
from flowshop.views.markup import Markup, tag
from web.app.markup.controls import button
from web.app.markup.notices import error_html
from web.app.state.work import Cell, Work


def message_of(error: InputError) -> str:
    """A doubt's own text tells how to answer it in code, which is of no use here."""
    return error.doubt.question if isinstance(error, DoubtError) else str(error)


def answer_buttons(error: InputError) -> list[Markup]:
    answers = error.doubt.answers if isinstance(error, DoubtError) else ()
    return [button(answer.label, "reading.answer", index) for index, answer in enumerate(answers)]


def _has_only_a_name(work: Work, cell: Cell) -> bool:
    """So it is with every new job, for a moment, and that is no reason for alarm."""
    return not work.draft and cell[0] >= 0 and cell[1] > 0 and not any(work.grid.rows[cell[0]][1:])


def fault_in_work_html(work: Work, error: InputError) -> Markup:
    if len(work.blank_rows) == len(work.grid.rows):
        return tag("p", "The table has no jobs yet. Type their times into it.", class_="calm")
    if error.cell and _has_only_a_name(work, error.cell):
        return tag("p", f"Row {error.cell[0] + 1} has no times yet.", class_="calm")
    ways_on = answer_buttons(error)
    if error.cell:
        ways_on.append(button("Go to the cell", "work.go_to_fault"))
    if isinstance(error, SettingError):
        ways_on.append(button("Go to the setting", "settings.go_to", error.setting))
    elif work.settings.objective in DUE_OBJECTIVES and not (work.draft or work.columns_of("due")):
        ways_on.append(button("Add a Due column", "table.add_detail", "due"))
    if work.method is not None and not ways_on:
        ways_on.append(button("Choose the method for me", "work.use_method", ""))
    return error_html(message_of(error), *ways_on)
