"""Typing, pasting and moving in the table, as in a spreadsheet."""

from flowshop.formats.grid import HEADING
from web.app.dom import Element, Event, by_id
from web.app.events import Hit, Later
from web.app.handlers.arrows import FAR, STEPS, leaves_text
from web.app.markup.sheet import cell_of
from web.app.page import Page
from web.app.state import editing
from web.app.state.work import Cell


def typed(page: Page, hit: Hit) -> None:
    cell, before = cell_of(hit.event.target.id), page.work
    page.sheet.select_to(None)
    work = editing.with_block(before, cell, [[hit.event.target.value]])
    page.change(work, cell, typing=True)
    was_blank = cell[0] != HEADING and not any(before.grid.rows[cell[0]])
    if was_blank and not getattr(hit.event, "isComposing", False):
        page.sheet.draw()  # The row has become a job, with a colour and a name.


def commit(page: Page, hit: Hit) -> None:
    """The cell is left: what refers to a changed name follows it, and a mended draft is read."""
    field = hit.event.target
    if page.sheet.drawing:
        return
    cell, old, work = cell_of(field.id), field.defaultValue, page.work
    field.defaultValue = field.value
    is_name = cell[0] == HEADING or cell[1] in work.columns_of("job")
    is_unsettled = work.draft or cell[0] in work.blank_rows or work.shape == "steps"
    if is_name or is_unsettled or page.sheet.is_outgrown():
        page.sheet.draw_soon()
    if work.draft:
        from web.app.state.importing import settled

        work = settled(work)
    elif is_name or work.settings.links:
        from web.app.state.references import after_typing

        work = after_typing(work, cell, old)
    if work != page.work:
        page.change(work, cell, typing=True)
        page.draw_reading()
    page.history.end_run()


def enter(page: Page, hit: Hit) -> None:
    field = hit.event.target
    if not page.sheet.drawing and field.tagName == "INPUT":
        page.sheet.arrive(cell_of(field.id))
        field.select()
        if page.unfolded:
            page.draw_frame()


def scroll(page: Page, _: Hit) -> None:
    page.solving.give_way()
    page.sheet.follow_scroll()


def paste(page: Page, hit: Hit) -> Later:
    from web.app.handlers.opening import paste_into_cells
    from web.app.state.pasting import is_block

    text = hit.event.clipboardData.getData("text/plain")
    if not hit.element.matches(":focus-within"):
        return None
    if page.sheet.corner:
        from web.app.handlers import ranges

        hit.event.preventDefault()
        ranges.paste(page, text)
        return None
    if not is_block(text):
        return None
    hit.event.preventDefault()
    return paste_into_cells(page, page.sheet.cursor, text)


def key(page: Page, hit: Hit) -> None:
    event, field, sheet = hit.event, hit.event.target, page.sheet
    if event.isComposing:
        return
    page.solving.give_way()
    if sheet.corner or event.shiftKey or event.ctrlKey or event.metaKey:
        from web.app.handlers import ranges

        if ranges.key(page, event):
            event.preventDefault()
            return
    if field.tagName != "INPUT":
        return
    cell = cell_of(field.id)
    if event.altKey and event.key in ("Enter", "Delete"):
        from web.app.handlers import table

        if event.key == "Enter":
            table.insert_at(page, cell)
        else:
            table.remove_at(page, cell)
    elif event.key == "F2":
        sheet.editing = True
        field.setSelectionRange(field.selectionEnd, field.selectionEnd)
    elif event.key == "Escape":
        by_id("sheet-tools").querySelector("button").focus()
    elif target := _target(page, cell, field, event):
        sheet.go_to(target)
    else:
        return
    event.preventDefault()


def _target(page: Page, cell: Cell, field: Element, event: Event) -> Cell | None:
    if event.key == "Tab":
        return _after_tab(page, cell, backwards=event.shiftKey)
    if event.key == "Enter":
        return _after_enter(page, cell, backwards=event.shiftKey)
    if event.key not in STEPS or event.shiftKey or event.altKey:
        return None
    down, right = STEPS[event.key]
    if right and not leaves_text(page, field, right):
        return None
    page.sheet.tabbed_from = None
    reach = FAR if event.ctrlKey or event.metaKey else 1
    row = cell[0] + down * reach
    if abs(down * reach) > 1:  # A leap stops short of the header.
        row = max(row, 0)
    return row, cell[1] + right * reach


def _after_tab(page: Page, cell: Cell, *, backwards: bool) -> Cell | None:
    """Past either end of the table, Tab leaves it."""
    grid = page.work.grid
    width = len(grid.columns)
    row, column = divmod(cell[0] * width + cell[1] + (-1 if backwards else 1), width)
    if row != cell[0]:
        page.sheet.tabbed_from = None
    elif page.sheet.tabbed_from is None:
        page.sheet.tabbed_from = cell[1]
    return (row, column) if HEADING <= row < len(grid.rows) else None


def _after_enter(page: Page, cell: Cell, *, backwards: bool) -> Cell:
    """Below the last job, Enter opens a new row."""
    rows, row = page.work.grid.rows, cell[0] + (-1 if backwards else 1)
    column = cell[1] if page.sheet.tabbed_from is None else page.sheet.tabbed_from
    page.sheet.tabbed_from = None
    if row == len(rows) and any(rows[-1]):
        by_id("sheet").focus(preventScroll=True)  # Commits the cell that is being left.
        page.rearrange(editing.with_row(page.work, len(page.work.grid.rows)))
    return row, column
