"""Reading the same input another way, and answering the reader's questions."""

from dataclasses import replace
from typing import Any

from flowshop.formats import DoubtError, Options
from web.app.dom import by_id
from web.app.events import Hit, Later
from web.app.loading import load
from web.app.page import Page
from web.app.state.importing import current_origin, with_earlier_settings
from web.app.state.work import Origin


def accept(page: Page, _: Hit) -> None:
    """Open questions stay open, as each has its own buttons."""
    origin = page.work.origin
    origin = replace(origin, reading=None) if origin and origin.questions else None
    page.rearrange(replace(page.work, origin=origin))
    page.sheet.go_to(page.sheet.cursor)


def keep(page: Page, _: Hit) -> None:
    page.change(with_earlier_settings(page.work))


def start_afresh(page: Page, _: Hit) -> Later:
    """The table is no newer export of the work before it."""
    origin = page.work.origin
    if origin is None:
        return None
    return load(page, replace(origin, follows=None, asks_hours=None), again=True)


def flip(page: Page, _: Hit) -> Later:
    """The roles were those of columns, and would now fall on rows."""
    origin = current_origin(page.work)
    flipped = origin is not None and _options_taken(origin).orientation == "machines-in-rows"
    return _amend(page, orientation="jobs-in-rows" if flipped else "machines-in-rows", roles={})


def choose(page: Page, hit: Hit) -> Later:
    """Another sheet or instance has its own columns."""
    afresh: dict[str, Any] = {"orientation": None, "header": None, "roles": {}, "instance": None}
    return _amend(page, **afresh | {hit.value: hit.text or None})


def header(page: Page, hit: Hit) -> Later:
    return _amend(page, header={"yes": True, "no": False}.get(hit.text))


def role(page: Page, hit: Hit) -> Later:
    origin = current_origin(page.work)
    if origin is None or not hit.text:
        return None
    taken = _options_taken(origin)
    return _amend(page, orientation=taken.orientation, roles={**taken.roles, hit.value: hit.text})


def resolve(page: Page, hit: Hit) -> Later:
    """Answer a question that the reader has settled for the time being."""
    origin, (number, choice) = page.work.origin, map(int, hit.value.split())
    if origin is None:
        return None
    by_id("answer").focus(preventScroll=True)
    if choice or (origin.reading and page.work.is_as_read):
        return _read_again(page, origin.questions[number].answers[choice].options)
    # The table stands as it was taken, and reading it again would undo the user's changes.
    others = origin.questions[:number] + origin.questions[number + 1 :]
    page.rearrange(replace(page.work, origin=replace(origin, questions=others)))
    return None


def take_offer(page: Page, hit: Hit) -> Later:
    """Give a known heading its other meaning."""
    origin, (number, choice) = page.work.origin, map(int, hit.value.split())
    if origin is None or origin.reading is None or not choice:
        return None
    return _read_again(page, origin.reading.offers[number].answers[choice].options)


def answer(page: Page, hit: Hit) -> Later:
    """Answer a question without which nothing could be read."""
    if not isinstance(page.fault, DoubtError):
        return None
    options, work = page.fault.doubt.answers[int(hit.value)].options, page.work
    if page.unread:
        return load(page, replace(page.unread, options=options))
    if work.draft:
        return _read_again(page, options)
    given = {name: getattr(options, name) for name in ("date_order", "unit", "start")}
    changes = {name: value for name, value in given.items() if value}
    page.change(work.with_settings(replace(work.settings, **changes)))
    return None


def _options_taken(origin: Origin) -> Options:
    """Those that were given, and what the reader has worked out besides."""
    return origin.reading.options if origin.reading else origin.options


def _amend(page: Page, **changes: Any) -> Later:
    origin = current_origin(page.work)
    return _read_again(page, replace(origin.options, **changes)) if origin else None


def _read_again(page: Page, options: Options) -> Later:
    origin = current_origin(page.work)
    if origin is None:
        return None
    if not (page.work.draft or page.work.is_as_read):
        page.notices.toast("Read again from the original. Undo brings back your changes.")
    return load(page, replace(origin, options=options), again=True)
