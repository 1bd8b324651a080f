"""A pause for Python's cycle collector while a large shop is built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """The collector walks all objects again and again as their number grows. A shop holds no
    cycles for it to find, and the walks make the time grow faster than the jobs."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
