"""The ways in for a whole table: examples, files, drops and pastes."""

from collections.abc import Awaitable, Callable
from functools import partial

from js import document
from pyodide.ffi import JsException

from flowshop.formats import Source
from flowshop.formats.limits import MAX_BYTES, check_limit
from flowshop.model.errors import InputError
from flowshop.views.markup import join
from web.app.dom import Element, by_id, fill, is_text_field
from web.app.events import Hit, Later
from web.app.loading import load, refuse
from web.app.markup.controls import button
from web.app.markup.work import BLANKS
from web.app.page import Page
from web.app.state import editing, importing, pasting
from web.app.state.examples import open_example
from web.app.state.references import relinked
from web.app.state.work import Cell
from web.app.tasks import Timer

# Seconds. Text that is put in at once may still come as several events.
_AT_REST = 0.05
_counting, _reading = Timer(), Timer()


def example(page: Page, hit: Hit) -> None:
    if hit.text in BLANKS:
        page.replace(editing.blank("routes" if hit.text == "routes" else "times"))
    elif hit.text:
        page.replace(open_example(hit.text))
    if not hit.element.matches(":focus"):
        leave_examples(page, hit)


def leave_examples(_: Page, hit: Hit) -> None:
    """The menu keeps its place while arrow keys go through it, and then shows its title again."""
    hit.element.value = ""


def files(page: Page, hit: Hit) -> Later:
    chosen = list(hit.element.files)
    hit.element.value = ""  # Or choosing the same file again would not count as a change.
    return _open_files(page, chosen)


def allow_drop(_: Page, hit: Hit) -> None:
    if "Files" in list(hit.event.dataTransfer.types):
        hit.event.preventDefault()


def drop(page: Page, hit: Hit) -> Later:
    if dropped := list(hit.event.dataTransfer.files):
        hit.event.preventDefault()
    return _open_files(page, dropped)


def paste_anywhere(page: Page, hit: Hit) -> Later:
    """Every paste is a table, except one that goes to the text field that has the focus."""
    in_field = hit.element == document.activeElement and is_text_field(hit.element)
    return None if hit.event.defaultPrevented or in_field else paste_table(page, hit)


def paste_table(page: Page, hit: Hit) -> Later:
    """A spreadsheet also puts a picture of the cells on the clipboard, so text comes first."""
    clipboard = hit.event.clipboardData
    text = clipboard.getData("text/plain")
    box = by_id("paste")
    if document.activeElement == box and box.value.strip() and not pasting.is_block(text):
        return None  # A table is being put together in the box.
    hit.event.preventDefault()
    return open_text(page, text) if text.strip() else _open_files(page, list(clipboard.files))


def box_changed(page: Page, hit: Hit) -> None:
    """Dragged text and some phones' keyboards bring a table with no paste event: lines at once."""
    box, lines = hit.element, hit.text.strip().count("\n")
    if lines - int(box.dataset.lines) > 1:
        ticket = page.solving.pause("Reading…")
        _reading.set(_AT_REST, lambda: page.solving.holds(ticket) and typed_table(page, hit))
    else:
        _counting.set(_AT_REST, lambda: box.setAttribute("data-lines", lines))


def typed_table(page: Page, _: Hit) -> Awaitable[None]:
    box = by_id("paste")
    box.dataset.lines = 0
    box.focus(preventScroll=True)
    return open_text(page, box.value)


def open_text(page: Page, text: str) -> Awaitable[None]:
    return load(page, importing.origin_of(importing.pasted(text), page.work))


def paste_into_cells(page: Page, cell: Cell, text: str) -> Later:
    """Takes the likelier of a block and a whole table, and offers the other."""
    before = page.work

    def as_block() -> None:
        try:
            page.change(importing.settled(relinked(before, pasting.with_paste(before, cell, text))))
        except InputError as error:
            page.notices.toast(str(error))
        else:
            _offer(page, "Pasted into the cells.", "Make it the whole table", as_table)

    def as_table() -> Awaitable[None]:
        offer = partial(
            _offer, page, "Pasted as a new table.", "Put it into the old cells", as_block
        )
        return load(page, importing.origin_of(importing.pasted(text), before), then=offer)

    try:
        whole = pasting.is_whole_table(before, cell, text)
    except InputError:
        whole = True  # The reader says what is wrong with it.
    if whole:
        return as_table()
    as_block()
    return None


def _offer(page: Page, done: str, other: str, action: Callable[[], object]) -> None:
    page.offered = action
    fill("sheet-note", join([done, button(other, "work.take_offer", class_="quiet")]))


def _open_files(page: Page, chosen: list[Element]) -> Later:
    return _read_files(page, chosen, page.solving.pause("Reading…")) if chosen else None


async def _read_files(page: Page, chosen: list[Element], ticket: int) -> None:
    try:
        check_limit(sum(file.size for file in chosen), MAX_BYTES, "bytes", chosen[0].name)
        sources = [Source(file.name, (await file.arrayBuffer()).to_bytes()) for file in chosen]
    except (InputError, JsException) as error:
        unreadable = InputError(f"{chosen[0].name} cannot be opened. Is it a folder, or moved?")
        if page.solving.holds(ticket):
            refuse(page, error if isinstance(error, InputError) else unreadable)
        return
    if page.solving.holds(ticket):
        await load(page, importing.origin_of(tuple(sources), page.work))
