"""Work that happens later, and what the page does if its own code fails."""

import asyncio
import traceback
from collections.abc import Callable, Coroutine
from inspect import iscoroutine
from typing import Any

from js import console, document

from web.app.dom import by_id, fill
from web.app.markup.notices import fault_html

_running: set[asyncio.Future[None]] = set()

# Two frames, of which the browser is sure to draw one.
PAINT_SECONDS = 0.03


def guarded(action: Callable[..., object], *arguments: object) -> None:
    """Call a plain or an async function. A fault in it is shown, never lost in the console."""
    try:
        outcome = action(*arguments)
    except Exception as fault:
        _report(fault)
        return
    if iscoroutine(outcome):
        task = asyncio.ensure_future(_finish(outcome))
        _running.add(task)
        task.add_done_callback(_running.discard)


async def painted() -> None:
    """Let the browser draw and take input before long work goes on."""
    await asyncio.sleep(PAINT_SECONDS)


class Timer:
    """One pending call. Setting it again drops the call before."""

    def __init__(self) -> None:
        self._handle: asyncio.Handle | None = None

    def set(self, seconds: float, action: Callable[[], object]) -> None:
        self.cancel()
        self._handle = asyncio.get_event_loop().call_later(seconds, guarded, action)

    def cancel(self) -> None:
        if self._handle:
            self._handle.cancel()
        self._handle = None


async def _finish(coroutine: Coroutine[Any, Any, object]) -> None:
    try:
        await coroutine
    except Exception as fault:
        _report(fault)


def _report(fault: Exception) -> None:
    console.error("".join(traceback.format_exception(fault)))
    fill("error", fault_html(fault))
    by_id("error").hidden = False
    by_id("solution").hidden = True
    document.body.dataset.state = "error"
