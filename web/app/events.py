"""One listener for each kind of event, bound once. Elements name their handlers in attributes.

A listener bound to an element would hold a proxy that is never freed, so none is.
"""

from collections.abc import Awaitable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from js import document, window
from pyodide.ffi import create_proxy

from web.app.dom import Element, Event, by_id
from web.app.tasks import guarded

if TYPE_CHECKING:
    from web.app.page import Page

_NAMED_BY_ELEMENTS = (
    "click",
    "change",
    "input",
    "keydown",
    "paste",
    "focusin",
    "focusout",
    "pointerdown",
    "toggle",
    "submit",
    "copy",
    "cut",
)
_ON_WINDOW = (
    ("keydown", "work.shortcut"),
    ("paste", "opening.paste_anywhere"),
    ("dragover", "opening.allow_drop"),
    ("drop", "opening.drop"),
    ("pointerover", "pointing.point"),
    ("focusin", "pointing.point"),
    ("pointermove", "pointing.drag"),
    ("pointerup", "pointing.release"),
    ("pointercancel", "pointing.release"),
    ("resize", "answer.resize"),
    ("hashchange", "sharing.follow"),
    ("storage", "work.saved_elsewhere"),
    ("pagehide", "work.save"),
    ("visibilitychange", "work.save"),
    ("beforeprint", "exports.before_print"),
    ("afterprint", "exports.after_print"),
)
_ON_REGIONS = (
    ("sheet", "scroll", "cells.scroll"),
    ("sheet", "dragstart", "ranges.keep_text"),
    ("gantt", "wheel", "chart.wheel"),
)

Later = Awaitable[None] | None
"""What a handler returns if it may have more to do after the event."""


@dataclass(frozen=True)
class Hit:
    """An event, and the element whose handler it reached."""

    element: Element
    event: Event = None

    @property
    def value(self) -> str:
        """The element's `data-value`."""
        return str(self.element.getAttribute("data-value") or "")

    @property
    def text(self) -> str:
        """What the field holds."""
        return str(self.element.value)


def listen(page: "Page") -> None:
    for kind in _NAMED_BY_ELEMENTS:
        # Capturing also catches the events that do not bubble.
        document.addEventListener(kind, create_proxy(partial(_delegate, page, kind)), True)
    for kind, handler in _ON_WINDOW:
        window.addEventListener(kind, create_proxy(partial(_direct, page, handler)))
    for region, kind, handler in _ON_REGIONS:
        by_id(region).addEventListener(kind, create_proxy(partial(_direct, page, handler)))


def call(page: "Page", handler: str, hit: Hit) -> None:
    module, _, function = handler.partition(".")
    guarded(lambda: getattr(import_module(f"web.app.handlers.{module}"), function)(page, hit))


def _delegate(page: "Page", kind: str, event: Event) -> None:
    target = event.target
    element = target.closest(f"[data-{kind}]") if hasattr(target, "closest") else None
    if kind == "submit":
        event.preventDefault()  # Nothing is ever sent.
    if element and element.getAttribute("aria-disabled") != "true":
        call(page, element.getAttribute(f"data-{kind}"), Hit(element, event))


def _direct(page: "Page", handler: str, event: Event) -> None:
    call(page, handler, Hit(event.target, event))
