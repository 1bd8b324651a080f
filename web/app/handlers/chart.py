"""Zooming and panning the Gantt chart, and going from bar to bar."""

from js import document

from web.app.dom import Event, by_id
from web.app.events import Hit
from web.app.page import LEAST_DRAG_PIXELS, Drag, Page
from web.app.state.outlook import WHOLE, Window, panned, slid, zoomed

_ZOOM_KEYS = {"+": 2.0, "=": 2.0, "-": 0.5, "0": 0.0}
_PAN_KEYS = {"ArrowLeft": -0.25, "ArrowRight": 0.25}
_WALK_KEYS = {"ArrowLeft": -1, "ArrowUp": -1, "ArrowRight": 1, "ArrowDown": 1}
_WHEEL_PIXELS_TO_DOUBLE = 100
_MOST_WHEEL_PIXELS = 50  # A mouse's notch is far coarser than a pinch.


def rows(page: Page, hit: Hit) -> None:
    page.answer.outlook.by = "job" if hit.value == "job" else "machine"
    page.answer.draw_gantt_soon()


def zoom(page: Page, hit: Hit) -> None:
    _zoom(page, float(hit.value))


def slide(page: Page, hit: Hit) -> None:
    _look(page, slid(page.answer.outlook.window, float(hit.text) / 100))


def wheel(page: Page, hit: Hit) -> None:
    """Ctrl with the wheel zooms, as does a pinch on a touch pad. A plain wheel scrolls the page."""
    event, window = hit.event, page.answer.outlook.window
    if page.answer.shown is None:
        return
    left, width = _plot()
    if event.ctrlKey or event.metaKey:
        anchor = min(1, max(0, (event.clientX - left) / width))
        turn = max(-_MOST_WHEEL_PIXELS, min(_MOST_WHEEL_PIXELS, event.deltaY))
        _look(page, zoomed(window, 2 ** (-turn / _WHEEL_PIXELS_TO_DOUBLE), anchor))
    elif window != WHOLE and abs(event.deltaX) > abs(event.deltaY):
        _look(page, panned(window, event.deltaX / width))
    else:
        return
    event.preventDefault()


def grab(page: Page, hit: Hit) -> None:
    window, grabbed_at = page.answer.outlook.window, hit.event.clientX
    if hit.event.button:
        return
    if bar := hit.event.target.closest(".movable .fs-op"):
        from web.app.handlers import moving

        moving.choose(page, bar)
        # In a zoomed chart a finger pans, and moves only the bar that it has chosen before.
        if window == WHOLE or hit.event.pointerType != "touch":
            moving.grab(page, hit)
            return
    if window == WHOLE:
        return
    width = _plot()[1]

    def follow(event: Event) -> None:
        if abs(grabbed_at - event.clientX) >= LEAST_DRAG_PIXELS:
            # The bar that was grabbed is about to be replaced; the frame stays.
            hit.element.setPointerCapture(event.pointerId)
            _look(page, panned(window, (grabbed_at - event.clientX) / width))

    page.drag = Drag(follow)


def key(page: Page, hit: Hit) -> None:
    event = hit.event
    if event.ctrlKey or event.metaKey or event.altKey:
        return
    if event.key in ("Enter", " ") and (bar := event.target.closest(".movable .fs-op")):
        from web.app.handlers import moving

        event.preventDefault()
        moving.choose(page, bar)
        by_id("handle").focus(preventScroll=True)
        return
    if event.key in _ZOOM_KEYS:
        _zoom(page, _ZOOM_KEYS[event.key])
    elif event.shiftKey and event.key in _PAN_KEYS:
        _look(page, panned(page.answer.outlook.window, _PAN_KEYS[event.key]))
    else:
        walk(page, hit)
        return
    event.preventDefault()
    hit.element.focus(preventScroll=True)


def walk(_: Page, hit: Hit) -> None:
    """Arrow keys move the focus from bar to bar."""
    bars = hit.element.querySelectorAll(".fs-op")
    if hit.event.key in _WALK_KEYS and bars.length:
        hit.event.preventDefault()
        at = next((k for k, bar in enumerate(bars) if bar == document.activeElement), -1)
        bars.item(min(max(0, at + _WALK_KEYS[hit.event.key]), bars.length - 1)).focus()


def _zoom(page: Page, factor: float) -> None:
    _look(page, zoomed(page.answer.outlook.window, factor) if factor else WHOLE)


def _look(page: Page, window: Window) -> None:
    page.answer.outlook.window = window
    page.solving.give_way()
    page.answer.draw_gantt_soon()


def _plot() -> tuple[float, float]:
    """Where the time axis begins on the screen, and its length."""
    chart = by_id("gantt").querySelector("svg")
    left = chart.getBoundingClientRect().left + float(chart.dataset.left)
    return left, float(chart.dataset.width)
