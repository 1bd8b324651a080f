"""Measurements that run inside the page. `benchmarks.browser` sends this file there."""

import asyncio
import gc
from contextlib import nullcontext
from time import monotonic

from js import interpreter

import flowshop
from flowshop.model.lowering import lower
from flowshop.model.routed import routed
from flowshop.run import Run
from flowshop.search.flow.greedy import load_greedy
from flowshop.search.flow.line import NEVER
from flowshop.search.flow.table import LineTable
from flowshop.wasm import interpreted
from web.runtime.solver import BackgroundSearch

# The size of C's `struct mallinfo`, and the place in it of the bytes that are allocated.
MALLINFO_BYTES, MALLINFO_IN_USE = 40, 7


def insertion_speed(text: str, compiled: bool, seconds: float) -> float:
    """Table cells a second, in iterated greedy: Taillard's insertion and next to nothing else."""
    problem = routed(lower(flowshop.parse(text)))
    assert problem is not None
    with nullcontext() if compiled else interpreted(checked=False):
        kernel = load_greedy(LineTable(problem))
    effort = 5_000_000 if compiled else 50_000
    began = monotonic()
    while monotonic() - began < seconds:
        kernel.advance(effort, NEVER)
    return kernel.work / (monotonic() - began)


async def search_speed(text: str, seconds: float) -> float:
    """The work a second that reaches the page from a new worker."""
    run, solver = Run(lower(flowshop.parse(text))), BackgroundSearch(workers=1)
    ended: asyncio.Future[None] = asyncio.Future()
    solver.start(
        run,
        seconds,
        on_progress=lambda: None,
        on_done=lambda: ended.set_result(None),
        on_error=lambda message: ended.set_exception(RuntimeError(message)),
    )
    await ended
    return run.best.work / solver.elapsed


def python_memory() -> dict[str, int]:
    """The heap never shrinks, and grows by a fifth at a time, so what is in use says more."""
    gc.collect()
    runtime = interpreter._module
    figures = runtime._malloc(MALLINFO_BYTES)
    runtime._mallinfo(figures)
    in_use = runtime.HEAPU32[figures // 4 + MALLINFO_IN_USE]
    runtime._free(figures)
    return {"objects": len(gc.get_objects()), "in use": in_use, "heap": runtime.HEAPU8.length}
