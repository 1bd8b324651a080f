"""Takes up whatever was typed, pasted or chosen while Python was still loading."""

from js import document

from web.app.dom import by_id
from web.app.events import Hit, call
from web.app.markup.sheet import cell_of
from web.app.page import Page
from web.app.state import editing
from web.app.state.examples import FIRST, open_example
from web.app.state.work import Cell
from web.app.tasks import guarded


def take_over(page: Page) -> None:
    """Replace the prerendered example by the live page."""
    fields = by_id("sheet").querySelectorAll("textarea")
    changed = [
        (cell_of(f.id), f.defaultValue, f.value) for f in fields if f.value != f.defaultValue
    ]
    focused = document.activeElement
    if focused.id.startswith("cell_"):
        page.sheet.cursor = cell_of(focused.id)
    pasted = _take_cells(page, changed) if changed else None
    guarded(page.show)  # Saved work that trips a fault must not lock the user out.
    if pasted:
        from web.app.handlers.opening import paste_into_cells

        guarded(paste_into_cells, page, *pasted)
    elif by_id("file").files.length:
        call(page, "opening.files", Hit(by_id("file")))
    elif _holds_a_table(by_id("paste").value):
        call(page, "opening.typed_table", Hit(by_id("paste")))
    elif by_id("examples").value:
        call(page, "opening.example", Hit(by_id("examples")))


def _holds_a_table(text: str) -> bool:
    """A first line may still be being typed, and stays in the box."""
    return "\n" in text.strip() or text.strip().endswith("}")


def _take_cells(page: Page, changed: list[tuple[Cell, str, str]]) -> tuple[Cell, str] | None:
    """Record what was typed over the example, and return a block that was pasted into it."""
    from web.app.state.pasting import inserted, is_block

    work, pasted = open_example(FIRST), None
    for cell, before, after in changed:
        if is_block(after.strip()):
            pasted = cell, inserted(before, after)
        else:
            work = editing.with_block(work, cell, [[after.strip("\t\n")]])
    if page.work.example != FIRST:
        page.saving.keeper.set_aside(page.work)
        page.notices.toast("What you typed is kept. Undo brings back the work from before.")
    page.record(work)
    return pasted
