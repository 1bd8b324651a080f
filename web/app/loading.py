"""Reads pasted text or files into the page, fetching first any package that the reader needs."""

from collections.abc import Awaitable, Callable
from dataclasses import replace

from flowshop.model.errors import InputError
from web.app.dom import by_id
from web.app.markup.controls import button
from web.app.markup.faults import answer_buttons, message_of
from web.app.markup.notices import error_html
from web.app.page import Page
from web.app.state.importing import pasted_text, read
from web.app.state.work import Origin, Work
from web.app.tasks import painted
from web.runtime.packages import DownloadError, require

_MOST_IN_BOX = 100_000
_PACKAGE_OF = {
    "openpyxl": "openpyxl",
    "charset_normalizer": "charset-normalizer",
    "defusedxml": "defusedxml",
    "python_calamine": "python-calamine",
    "xlrd": "xlrd",
}


def load(
    page: Page, origin: Origin, *, again: bool = False, then: Callable[[], None] | None = None
) -> Awaitable[None]:
    """The old answer fades at once. Reading the same input `again` is an edit like any other."""
    return _load(page, origin, page.solving.pause("Reading…"), again, then)


def refuse(page: Page, error: InputError, origin: Origin | None = None) -> None:
    """There is no table to show, so the old one stays without its answer, and text is kept."""
    if origin and 0 < len(text := pasted_text(origin)) <= _MOST_IN_BOX:
        by_id("paste").value = text
    page.fault, page.unread = error, origin
    back = button("Back to my table", "work.solve")
    page.solving.refuse(error_html(message_of(error), *answer_buttons(error), back))


async def _load(
    page: Page, origin: Origin, ticket: int, again: bool, then: Callable[[], None] | None
) -> None:
    await painted()
    try:
        work = await _read(origin)
    except (InputError, DownloadError) as error:
        if page.solving.holds(ticket):
            refuse(page, error if isinstance(error, InputError) else InputError(str(error)), origin)
        return
    if not page.solving.holds(ticket):
        return
    work = replace(work, seconds=page.work.seconds)
    if again:
        page.change(replace(work, method=page.work.method))
    else:
        page.replace(work)
        if pasted_text(origin):
            by_id("paste").value = ""
    if work.origin and work.origin.reading:
        reading = work.origin.reading
        by_id("reading-announcer").textContent = " ".join(
            [reading.summary, *reading.notes, *(doubt.question for doubt in reading.doubts)]
        )
    if then:
        then()


async def _read(origin: Origin) -> Work:
    fetched = set()
    while True:
        try:
            return read(origin)
        except ModuleNotFoundError as missing:
            package = _PACKAGE_OF.get((missing.name or "").partition(".")[0])
            if package is None or package in fetched:
                raise
            fetched.add(package)
            await require(package)
