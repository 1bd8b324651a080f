"""The answer as a whole."""

from dataclasses import replace

from js import document, window

from web.app.dom import by_id
from web.app.events import Hit
from web.app.page import Page
from web.app.tasks import Timer

_resizing = Timer()


def jump(_: Page, __: Hit) -> None:
    by_id("answer").focus()


def stop_or_resume(page: Page, _: Hit) -> None:
    if page.solving.searching:
        page.solving.stop()
    else:
        page.solving.search(page.work.seconds)


def let_overtake(page: Page, hit: Hit) -> None:
    work = page.work
    page.change(work.with_settings(replace(work.settings, any_order=True)))
    jump(page, hit)  # The button that had the focus is gone.


def widen(page: Page, hit: Hit) -> None:
    """Give the table most of the window, or give it back to the answer."""
    wide = document.querySelector("main").classList.toggle("wide-table")
    hit.element.textContent = "Narrow the table" if wide else "Widen the table"
    page.sheet.follow_scroll()
    page.solving.refit()


def resize(page: Page, _: Hit) -> None:
    """Charts are drawn to the pixel. A change of height alone, as by a keyboard, is no cause."""

    def redraw() -> None:
        if page.width != window.innerWidth:
            page.width = window.innerWidth
            page.solving.refit()
        page.sheet.follow_scroll()

    _resizing.set(0.1, redraw)
