"""Check my answer: typing an order, and moving its jobs by pointer or by key."""

from math import dist

from web.app.dom import Element, Event, by_id
from web.app.events import Hit
from web.app.markup.check import attempt_of
from web.app.page import Drag, Page
from web.app.panes.answer import LARGE_SHOP
from web.app.state.attempts import moved, regrouped
from web.app.tasks import Timer

_MOVES = {"ArrowLeft": -1, "ArrowRight": 1}
_pause = Timer()


def typed(page: Page, hit: Hit) -> None:
    page.answer.outlook.attempt = hit.text
    _pause.set(0.5 if page.work.size > LARGE_SHOP else 0, lambda: _judge(page))


def reset(page: Page, _: Hit) -> None:
    _rewrite(page, None)


def regroup(page: Page, hit: Hit) -> None:
    if shown := page.answer.shown:
        text = by_id("attempt").value
        _rewrite(page, regrouped(text, shown[0].shop, by_machine=hit.value == "machine"))


def key(page: Page, hit: Hit) -> None:
    if hit.event.key in _MOVES:
        hit.event.preventDefault()
        queue, place = _position(hit.element)
        if by_id(f"turn-{queue}-{place + _MOVES[hit.event.key]}"):
            _move(page, queue, place, place + _MOVES[hit.event.key])


def grab(page: Page, hit: Hit) -> None:
    held, origin = hit.element, (hit.event.pageX, hit.event.pageY)
    queue, source = _position(held)
    chips = list(held.parentElement.querySelectorAll("button"))
    centres = list(map(_centre, chips))

    def nearest(event: Event) -> int:
        return min(
            range(len(chips)), key=lambda k: dist(centres[k], (event.clientX, event.clientY))
        )

    def follow(event: Event) -> None:
        held.classList.add("held")
        held.style.translate = f"{event.pageX - origin[0]}px {event.pageY - origin[1]}px"
        target = nearest(event)
        for place, chip in enumerate(chips):
            chip.classList.toggle("lands-before", place == target < source)
            chip.classList.toggle("lands-after", place == target > source)

    def drop(event: Event) -> None:
        held.style.translate = ""
        for chip in chips:
            chip.className = ""
        if event.type == "pointerup" and nearest(event) != source:
            _move(page, queue, source, nearest(event))

    page.drag = Drag(follow, drop)


def _centre(element: Element) -> tuple[float, float]:
    box = element.getBoundingClientRect()
    return box.left + box.width / 2, box.top + box.height / 2


def _position(chip: Element) -> tuple[int, int]:
    _, queue, place = chip.id.split("-")
    return int(queue), int(place)


def _move(page: Page, queue: int, source: int, target: int) -> None:
    if shown := page.answer.shown:
        _rewrite(page, moved(by_id("attempt").value, shown[0].shop, queue, source, target))
        by_id(f"turn-{queue}-{target}").focus()


def _rewrite(page: Page, text: str | None) -> None:
    if shown := page.answer.shown:
        page.answer.outlook.attempt = text
        field = by_id("attempt")
        field.value = attempt_of(shown[0].problem, page.answer.outlook)
        field.rows = max(field.rows, min(8, field.value.count("\n") + 1))
        _judge(page)


def _judge(page: Page) -> None:
    page.answer.draw_outcome()
    if verdict := by_id("verdict"):
        page.notices.announce(verdict.textContent)
