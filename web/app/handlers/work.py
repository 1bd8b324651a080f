"""The work as a whole: undo and redo, saving, and the method."""

from dataclasses import replace

from web.app.dom import is_text_field
from web.app.events import Hit
from web.app.page import Page


def undo(page: Page, _: Hit) -> None:
    if page.history.can_undo:
        page.history.undo()
        _show_restored(page)


def redo(page: Page, _: Hit) -> None:
    if page.history.can_redo:
        page.history.redo()
        _show_restored(page)


def shortcut(page: Page, hit: Hit) -> None:
    """Text fields outside the table keep the browser's own undo, while they hold any text."""
    event, target = hit.event, hit.element
    if not (getattr(event, "ctrlKey", False) or getattr(event, "metaKey", False)) or event.altKey:
        return
    key = event.key.lower()
    if key not in ("z", "y"):
        return
    if is_text_field(target) and target.value and not target.closest("#sheet"):
        return
    event.preventDefault()
    if key == "y" or event.shiftKey:
        redo(page, hit)
    else:
        undo(page, hit)


def solve(page: Page, _: Hit) -> None:
    page.show()


def use_method(page: Page, hit: Hit) -> None:
    page.answer.outlook.topic, page.answer.outlook.step = "", 0
    page.change(replace(page.work, method=hit.value or None))


def go_to_fault(page: Page, _: Hit) -> None:
    if page.fault and page.fault.cell:
        page.sheet.go_to(page.fault.cell)


def take_offer(page: Page, _: Hit) -> object:
    return page.offered and page.offered()


def save(page: Page, _: Hit) -> None:
    page.saving.flush()


def keep(page: Page, _: Hit) -> None:
    page.saving.note(page.work)


def discard(page: Page, hit: Hit) -> None:
    """Give up saved work that is damaged, so that saving can go on."""
    page.saving.keeper.discard()
    keep(page, hit)


def saved_elsewhere(page: Page, hit: Hit) -> None:
    """An untouched example is no loss."""
    if hit.event.key == page.saving.keeper.key and hit.event.newValue and not page.work.example:
        page.saving.tell_of_other_tab()


def show_saved(page: Page, _: Hit) -> None:
    """Take up what another tab has saved. Undo leads back to this tab's own."""
    if saved := page.saving.load():
        page.replace(saved)


def _show_restored(page: Page) -> None:
    page.saving.note(page.work)
    page.show()
