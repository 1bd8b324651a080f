"""The answer as a whole."""

from js import window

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


def resize(page: Page, _: Hit) -> None:
    """Charts are drawn to the pixel. A change of height alone, as by a keyboard, is no cause."""

    def redraw() -> None:
        if page.width != window.innerWidth:
            page.width = window.innerWidth
            page.answer.draw_charts()
            page.answer.draw_panel()
        page.sheet.follow_scroll()

    _resizing.set(0.1, redraw)
