"""Lets the browser have its turn in the middle of long work."""

import asyncio

from js import setTimeout
from pyodide.ffi import create_once_callable

PAUSE_MILLISECONDS = 1


async def give_way() -> None:
    """Waits on a timer of the browser's, so that all messages and events get through.

    `asyncio.sleep(0)` will not do. Pyodide runs it on a message port, on which spare messages pile
    up for as long as the work goes on, and the browser takes all of them before anything else.
    """
    rung = asyncio.Event()
    setTimeout(create_once_callable(rung.set), PAUSE_MILLISECONDS)
    await rung.wait()
