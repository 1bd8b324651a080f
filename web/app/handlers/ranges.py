"""Selecting a range of cells, and copying, cutting, pasting, filling and deleting it."""

from js import document

from flowshop.formats.grid import HEADING
from flowshop.model.errors import InputError
from web.app.dom import Element, Event
from web.app.events import Hit
from web.app.handlers.arrows import FAR, STEPS, leaves_text
from web.app.markup.sheet import ROW_HEIGHT, cell_of
from web.app.page import Drag, Page
from web.app.state import pasting, ranges
from web.app.state.importing import settled
from web.app.state.references import relinked
from web.app.state.work import Cell, Work


def press(page: Page, hit: Hit) -> None:
    """Dragging with the mouse selects, and so does a click with Shift. A finger scrolls."""
    event, cell = hit.event, _cell_of(hit.event.target)
    if cell is None or cell[0] == HEADING or event.button or event.pointerType == "touch":
        return
    if event.shiftKey and hit.element.matches(":focus-within") and page.sheet.cursor[0] != HEADING:
        event.preventDefault()
        page.sheet.select_to(cell)
        return
    page.sheet.select_to(None)

    def follow(moved: Event) -> None:
        frame = hit.element.getBoundingClientRect()
        y = min(max(moved.clientY, frame.top + 1.5 * ROW_HEIGHT), frame.bottom - ROW_HEIGHT / 2)
        if under := _cell_of(document.elementFromPoint(moved.clientX, y)):
            beyond = (moved.clientY > frame.bottom) - (moved.clientY < frame.top + ROW_HEIGHT)
            page.sheet.select_to((under[0] + beyond, under[1]))
            if page.sheet.corner:
                page.sheet.reveal(page.sheet.corner)

    page.drag = Drag(follow)


def keep_text(_: Page, hit: Hit) -> None:
    """A cell's text is selected as it is entered, and the browser would drag that into another."""
    hit.event.preventDefault()


def key(page: Page, event: Event) -> bool:
    """Whether the key was one for a range."""
    sheet, is_command = page.sheet, event.ctrlKey or event.metaKey
    if sheet.cursor[0] == HEADING or event.altKey:
        return False
    if event.key in STEPS and event.shiftKey:
        return _extend(page, event)
    if is_command and event.key.lower() in ("d", "r") and not event.shiftKey:
        if event.key.lower() == "r" and not sheet.corner:
            return False  # The browser's reload.
        _change(page, ranges.filled(page.work, sheet.selection, down=event.key.lower() == "d"))
    elif sheet.corner and event.key in ("Delete", "Backspace"):
        _change(page, ranges.cleared(page.work, sheet.selection))
    elif sheet.corner and (
        event.key == "Escape" or (event.key in STEPS and event.target.id == "sheet")
    ):
        sheet.go_to(sheet.cursor)
    else:
        return False
    return True


def copy(page: Page, hit: Hit) -> None:
    if page.sheet.corner:
        hit.event.preventDefault()
        hit.event.clipboardData.setData(
            "text/plain", ranges.as_text(page.work, page.sheet.selection)
        )


def cut(page: Page, hit: Hit) -> None:
    copy(page, hit)
    if page.sheet.corner:
        _change(page, ranges.cleared(page.work, page.sheet.selection))


def paste(page: Page, text: str) -> None:
    """A block that goes evenly into the selection fills it. Any other starts at its top left."""
    rows, columns = selected = page.sheet.selection
    try:
        block = pasting.block_of(text, numbers=False) or [[""]]
        if ranges.is_tiled_by(selected, block):
            _change(page, ranges.tiled(page.work, selected, block))
        else:
            _change(page, pasting.with_paste(page.work, (rows.start, columns.start), text))
    except InputError as error:
        page.notices.toast(str(error))


def _extend(page: Page, event: Event) -> bool:
    sheet, (down, right) = page.sheet, STEPS[event.key]
    is_in_text = event.target.tagName == "INPUT" and not sheet.corner
    if right and is_in_text and not leaves_text(page, event.target, right):
        return False
    reach = FAR if event.ctrlKey or event.metaKey else 1
    row, column = sheet.corner or sheet.cursor
    sheet.select_to((row + down * reach, column + right * reach))
    sheet.reveal(sheet.corner or sheet.cursor)
    rows, columns = sheet.selection
    page.notices.announce(f"{len(rows)} by {len(columns)} cells selected.")
    return True


def _change(page: Page, work: Work) -> None:
    page.change(settled(relinked(page.work, work)))


def _cell_of(element: Element) -> Cell | None:
    return cell_of(element.id) if element and element.id.startswith("cell_") else None
