"""The few things that the page asks of the browser's document."""

from datetime import datetime
from functools import cache
from typing import Any

from js import CSS, Date, document

Element = Any
Event = Any


def by_id(name: str) -> Element:
    return document.getElementById(name)


def fill(name: str, html: str, *, always: bool = False) -> None:
    """Set a region's content. Focus that was inside stays on the control that replaces it.

    Content that has not changed is left alone, and so are its open folds and scroll positions.
    """
    region, focused, digest = by_id(name), document.activeElement, str(hash(html))
    if region.getAttribute("data-filled") == digest and not always:
        return
    region.setAttribute("data-filled", digest)
    if outer := region.parentElement.closest("[data-filled]"):
        outer.setAttribute("data-filled", "")
    selector = _selector(focused) if focused and region.contains(focused) else ""
    region.innerHTML = html
    if selector and (successor := region.querySelector(selector)):
        successor.focus(preventScroll=True)
        if successor.tagName == "INPUT":
            successor.select()


@cache
def width_of(name: str) -> int:
    """Measuring makes the browser lay out the page, so widths are kept until they are cleared."""
    return max(280, int(by_id(name).clientWidth))


def close_menus() -> None:
    for menu in document.querySelectorAll(":popover-open"):
        menu.hidePopover()


def device_clock() -> datetime:
    at = Date.new()
    return datetime(
        at.getFullYear(), at.getMonth() + 1, at.getDate(), at.getHours(), at.getMinutes()
    )


def is_text_field(element: Element) -> bool:
    return bool(
        element.matches(
            "textarea, input:not([type]), input[type=number], input[type=datetime-local]"
        )
    )


def _selector(element: Element) -> str:
    names = ("id", "data-click", "data-change", "data-input", "data-value", "data-job")
    return "".join(
        f'[{name}="{CSS.escape(value)}"]' for name in names if (value := element.getAttribute(name))
    )
